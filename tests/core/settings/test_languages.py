"""Plural rules, number formats, and a language that a translator adds."""

import shutil
import subprocess
import sys

import pytest
from messages import ROOT

import sewerplan
from sewerplan.core.base.text import localise, number, tr

STATIONS = "The network has {count:.0f|pump station|pump stations}."
CZECH = f"""
msgid ""
msgstr ""
"Plural-Forms: nplurals=3; plural=(n==1) ? 0 : (n>=2 && n<=4) ? 1 : 2;\\n"
"X-Language-Name: Čeština\\n"
"X-Decimal-Mark: ,\\n"
"X-Thousands-Mark: space\\n"

msgid "{STATIONS}"
msgstr ""
"Síť má "
"{{count:.0f|stanici|stanice|stanic}}."

#, fuzzy
msgid "Pipes"
msgstr "Dýmky"
"""


@pytest.mark.parametrize(
    ("language", "counts", "ending"),
    [
        ("en", [1], "station."),
        ("en", [0, 2, 21], "stations."),
        ("pl", [1], "pompownię."),
        ("pl", [2, 22], "pompownie."),
        ("pl", [0, 5, 12, 112], "pompowni."),
        ("de", [1], "Pumpwerk."),
        ("de", [0, 2], "Pumpwerke."),
        ("fr", [0, 1], "poste de refoulement."),
        ("fr", [2], "postes de refoulement."),
    ],
)
def test_counts_and_their_nouns_agree(language, counts, ending):
    assert all(localise(tr(STATIONS, count=count), language).endswith(ending) for count in counts)


def test_numbers_are_written_as_each_language_does():
    shown = [number(12345.6, ",.1f", language) for language in ("en", "pl", "de", "fr")]
    assert shown == ["12,345.6", "12\u00a0345,6", "12.345,6", "12\u00a0345,6"]


def test_a_saved_result_keeps_its_texts_in_every_language(sample, tmp_path):
    sample("gravity", language="de").save(tmp_path / "result.gpkg")
    reason = sewerplan.load(tmp_path / "result.gpkg").rows("zones")[0]["reason"]
    assert reason.startswith("Das Gelände") and localise(reason, "fr").startswith("Le terrain")
    assert localise(reason, "en").startswith("The ground")


@pytest.mark.slow
@pytest.mark.linux
def test_one_file_adds_a_language_and_no_column(sample, tmp_path):
    shutil.copytree(ROOT, tmp_path / "sewerplan", ignore=shutil.ignore_patterns(".*", "tests", "docs", "build"))
    (tmp_path / "sewerplan" / "resources" / "translations" / "cs.po").write_text(CZECH, encoding="utf-8")
    script = f"""
import sewerplan
from sewerplan.core.base.text import localise, tr
given = {{"language": "cs", "effort": "quick", "system": "gravity"}}
sewerplan.design(**sewerplan.sample_site(), parameters=given, out="a.gpkg")
print(localise(tr("{STATIONS}", count=3), "cs"), localise(tr("Pipes"), "cs"))
print(*sewerplan.load("a.gpkg").rows("texts")[0])
"""
    ran = subprocess.run([sys.executable, "-X", "utf8", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert ran.stdout.split() == ["Síť", "má", "3", "stanice.", "Pipes", *sample("gravity").rows("texts")[0]], (
        ran.stderr
    )
