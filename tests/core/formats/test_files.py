"""The result file, the exports, and what a failed write leaves behind."""

import csv
import os
import re
import resource
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import geopandas
import openpyxl
import pytest
from made import plain, street
from osgeo_utils.samples import validate_gpkg

import sewerplan
from sewerplan import InputError
from sewerplan.core.formats.export import EXPORTS
from sewerplan.core.model.schema import LAYERS

NASTY = "=1+1<b>'\";$x_$ż"


@pytest.fixture
def nasty(tmp_path):
    """A result in which the user's own words are as awkward as words can be."""
    quoted = '"' + NASTY.replace('"', '""') + '"'
    tables = {
        "prices": f"key,value\ncurrency,{quoted}\n",
        "pumps": f"model,kind,flow_ls,head_m\n{quoted},grinder,1,0\n{quoted},,0.5,60\n",
    }
    return street(200).design(tmp_path, "pressure", catalogues=tables, device_model=NASTY)


def test_the_geopackage_is_valid_and_reads_back_whole(sample, tmp_path):
    path = tmp_path / "wynik #1 100%.gpkg"
    sample("auto").save(path)
    validate_gpkg.check(str(path))
    assert plain(sewerplan.load(path), ()) == plain(sample("auto"), ())
    pipes = geopandas.read_file(path, layer="pipes")
    assert pipes.crs.to_epsg() == 2180 and pipes.length.sum() == pytest.approx(
        sample("auto").summary["length_m"], abs=0.1
    )
    assert max(len(field.name) for schema in LAYERS.values() for field in schema.fields) <= 10
    assert [each.name for each in tmp_path.iterdir()] == [path.name]


def test_a_result_of_format_1_still_opens_and_checks(tmp_path):
    """Never regenerate this file: it stands for those that users have saved."""
    with closing(sqlite3.connect(tmp_path / "old.gpkg")) as db:
        db.executescript((Path(__file__).parent / "format_1.sql").read_text(encoding="utf-8"))
    old = sewerplan.load(tmp_path / "old.gpkg")
    assert {row["system"] for row in old.rows("pipes")} == {"gravity", "pressure", "vacuum", "rising"}
    assert sewerplan.check(old).summary["capex"] == old.summary["capex"]


@pytest.mark.usefixtures("bindings")
def test_shapefiles_lose_nothing(sample, tmp_path):
    result = sample("auto")
    files = sewerplan.export(result, "shp", tmp_path / "shp", language="pl")
    assert {path.suffix for path in files if path.stem == "pipes"} == {".shp", ".shx", ".dbf", ".prj", ".cpg", ".qml"}
    pipes, zones = (geopandas.read_file(tmp_path / "shp" / f"{name}.shp") for name in ("pipes", "zones"))
    assert pipes.crs.to_epsg() == 2180
    for name in ("id", "flow_ls", "invert_dn", "fill"):
        assert pipes[name].fillna(-1).tolist() == pytest.approx(
            [-1 if row[name] is None else row[name] for row in result.rows("pipes")]
        )
    assert " ".join(zones.filter(regex="^reason").iloc[0].dropna()) == result.rows("zones")[0]["reason"].versions["pl"]


@pytest.mark.usefixtures("bindings")
def test_dxf_has_layers_levels_and_labels(sample, tmp_path):
    result = sample("auto")
    drawing = geopandas.read_file(sewerplan.export(result, "dxf", tmp_path / "plan.dxf")[0])
    pipes = drawing[drawing.Layer.str.match(r"PIPE_\w+_\d+")]
    assert len(pipes) == len(result.rows("pipes"))
    assert pipes.geometry.iloc[0].coords[0][2] == pytest.approx(result.rows("pipes")[0]["invert_up"])
    assert drawing[drawing.Layer == "PIPE_LABELS"].Text.str.startswith("D200").any()


@pytest.mark.usefixtures("bindings")
def test_the_workbook_keeps_numbers_as_numbers_and_text_as_text(nasty, tmp_path):
    book = openpyxl.load_workbook(sewerplan.export(nasty, "xlsx", tmp_path / "plan.xlsx")[0])
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert NASTY in [cell.value for cell in cells]
    assert sum(row[-1].value for row in book["Bill of quantities"].iter_rows(min_row=2)) == pytest.approx(
        nasty.summary["capex"]
    )


def test_csv_tables_defuse_formulas_and_give_the_day_hour_by_hour(nasty, sample, tmp_path):
    def table(folder, name, **options):
        return list(csv.DictReader((tmp_path / folder / name).read_text(encoding="utf-8-sig").splitlines(), **options))

    sewerplan.export(nasty, "csv", tmp_path / "pl", language="pl")
    assert table("pl", "devices.csv", delimiter=";")[0]["model"] == f"'{NASTY}"
    assert table("pl", "devices.csv", delimiter=";")[0]["cost"] == "3500,0"
    sewerplan.export(sample("gravity"), "csv", tmp_path / "en")
    pipe = max(
        (row for row in sample("gravity").rows("pipes") if row["system"] == "gravity"), key=lambda row: row["persons"]
    )
    day = [float(row["flow_ls"]) for row in table("en", "hours.csv") if row["pipe"] == str(pipe["id"])]
    assert 3600 * sum(day) == pytest.approx(100 * pipe["persons"], rel=1e-3)
    assert max(day) / min(day) == pytest.approx(6, rel=1e-3)


def test_users_text_stays_text_in_the_report_and_out_of_the_models(nasty, tmp_path):
    report = sewerplan.export(nasty, "report", tmp_path / "plan.html")[0].read_text(encoding="utf-8")
    assert "1+1<b>" not in report and "1+1&lt;b&gt;" in report
    assert "1+1" not in sewerplan.export(nasty, "epanet", tmp_path / "plan.inp")[0].read_text()


@pytest.mark.parametrize(
    ("language", "words"), [("en", ["Bill of quantities", "The ground falls"]), ("pl", ["Przedmiar", "Teren opada"])]
)
def test_the_report_is_whole_and_self_contained_in_either_language(sample, tmp_path, language, words):
    sample("auto").save(tmp_path / "result.gpkg")
    report = sewerplan.export(tmp_path / "result.gpkg", "report", tmp_path / "plan.html", language=language)[
        0
    ].read_text(encoding="utf-8")
    assert all(word in report for word in words)
    assert all(source.startswith("data:") for source in re.findall(r'(?:src|href)="([^"]*)', report))
    assert report.count("<img") >= 3 and report.count("<tr") > len(sample("auto").rows("pipes"))


def test_nothing_is_replaced_unless_asked(sample, tmp_path):
    for to in EXPORTS:
        out = tmp_path / f"{to}{EXPORTS[to].suffix}"
        files = sewerplan.export(sample("auto"), to, out)
        with pytest.raises(InputError, match="exists already"):
            sewerplan.export(sample("auto"), to, out)
        assert sewerplan.export(sample("auto"), to, out, overwrite=True) == files
    assert not list(tmp_path.rglob(".sewerplan*"))


@pytest.fixture
def earlier(sample, tmp_path):
    """A saved result that must be untouched, and alone in its folder, when the test ends."""
    path = tmp_path / "result.gpkg"
    sample("gravity").save(path)
    before = path.read_bytes()
    yield path
    assert path.read_bytes() == before
    assert [each for each in tmp_path.iterdir() if each != path] == []


@contextmanager
def full_disk(size):
    handler, limits = signal.signal(signal.SIGXFSZ, signal.SIG_IGN), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


def test_a_full_disk(sample, earlier):
    result = sample("pressure")
    with pytest.raises(InputError, match="could not be written"), full_disk(50_000):
        result.save(earlier, overwrite=True)


@pytest.mark.usefixtures("bindings")
@pytest.mark.parametrize("to", EXPORTS)
def test_a_full_disk_during_an_export(earlier, to):
    with pytest.raises(InputError, match="could not be written"), full_disk(4000):
        sewerplan.export(earlier, to, earlier.parent / f"out{EXPORTS[to].suffix}")


def test_a_read_only_folder(earlier):
    # Root may write anywhere, so the child gives that up once it has loaded its code.
    script = (
        "import os, sys, sewerplan; result = sewerplan.load(sys.argv[1]); os.chdir(os.path.dirname(sys.argv[1]))\n"
        "os.geteuid() or os.setuid(65534)\n"
        "try: result.save('result.gpkg', overwrite=True)\nexcept sewerplan.InputError as error: print(error)"
    )
    earlier.parent.chmod(0o555)
    ran = subprocess.run([sys.executable, "-c", script, earlier], capture_output=True, text=True)
    earlier.parent.chmod(0o755)
    assert "cannot be written to" in ran.stdout, ran.stderr


def test_an_output_that_is_open(sample, tmp_path):
    sample("gravity").save(tmp_path / "result.gpkg")
    with closing(sqlite3.connect(tmp_path / "result.gpkg")) as db:
        db.executescript("PRAGMA journal_mode = WAL; UPDATE pipes SET locked = 1")
        with pytest.raises(InputError, match="open in QGIS"):
            sample("pressure").save(tmp_path / "result.gpkg", overwrite=True)
        assert sewerplan.load(tmp_path / "result.gpkg").rows("pipes")[0]["locked"] == 1


@pytest.mark.parametrize("after", [0.3, 1.0])
def test_a_cancelled_run(earlier, after):
    shares = []

    def cancel(share, _):
        shares.append(share)
        if share >= after:
            raise sewerplan.Cancelled

    with pytest.raises(sewerplan.Cancelled):
        sewerplan.design(**sewerplan.sample_site(), system="pressure", out=earlier, overwrite=True, progress=cancel)
    assert len(shares) > 3


def test_a_run_killed_while_it_writes(sample, tmp_path):
    path = tmp_path / "result.gpkg"
    sample("gravity").save(path)
    before = path.read_bytes()
    script = (
        "import resource, signal, sys, sewerplan; result = sewerplan.load(sys.argv[1])\n"
        "signal.signal(signal.SIGXFSZ, signal.SIG_DFL); resource.setrlimit(resource.RLIMIT_CORE, (0, 0))\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)); result.save(sys.argv[1], overwrite=True)"
    )
    assert subprocess.run([sys.executable, "-B", "-c", script, path], env=os.environ).returncode == -signal.SIGXFSZ
    assert path.read_bytes() == before
    sample("pressure").save(path, overwrite=True)
