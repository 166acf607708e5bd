"""The concept study, the comparison of variants, and the words in them."""

import html
import re

import openpyxl
import pytest
from made import layer, points, street

import sewerplan
from sewerplan.core.base.text import localise, tr
from sewerplan.ui.cli import main

CODE_NAME = r"\b[a-z]+_[a-z_]+\b|\b(?:daily|babbitt|onsite|auto|True|False|None|nan)\b|“grinder”"


def words(page):
    return " ".join(
        html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", page, flags=re.DOTALL)).split(" ")
    ).replace("  ", " ")


def study(result, folder, **options):
    return sewerplan.export(result, "report", folder / "study.html", overwrite=True, **options)[0].read_text(
        encoding="utf-8"
    )


def test_the_council_gets_the_recommendation_and_its_figures_on_two_pages(sample, tmp_path):
    result = sample("auto")
    summary, page = result.summary, study(result, tmp_path, title="Sewers <here>", investor="A commune", date="May")
    first, second = map(words, re.findall(r'<section class="council">(.*?)</section>', page, re.DOTALL))
    sewered = summary["buildings_gravity"] + summary["buildings_pressure"]
    assert f"We recommend building {summary['length_m'] / 1000:.1f} km of sewers for {sewered} buildings" in first
    assert all(
        each in first for each in ("Sewers <here>", "A commune", "May", f"{round(summary['capex_high'], -5):,.0f}")
    )
    assert (
        f"the tariff is {summary['tariff']:.2f} EUR/m³" in second
        and f"{summary['pers_km']:.0f} persons per km" in second
    )
    assert all(each in second for each in ("Who pays", "Stages", "Alternatives", "Prices come from a price book"))


@pytest.mark.slow
def test_the_body_has_a_sheet_for_each_station_and_the_appendix_can_be_left_out(sample, tmp_path):
    result = sample("gravity")
    short, whole = study(result, tmp_path, appendix=False), study(result, tmp_path)
    assert "As the planner chose it" in short and "We recommend" not in short
    sheets = re.findall(r'<div class="station">.*', short)
    assert len(sheets) == len(result.rows("stations")) > 0
    assert all(any(f">{station['flow_ls']:.2f}<" in sheet for sheet in sheets) for station in result.rows("stations"))
    assert "Czech decree" in short and "section by section" not in short and "section by section" in whole


def test_on_site_houses_are_summed_up(real, tmp_path):
    result = real("commune", "auto", "dem", "daily")
    page = study(result, tmp_path, appendix=False)
    assert f"On-site treatment for {result.summary['buildings_onsite']:,} buildings" in page
    assert page.count('class="noted"') <= 31 and page.count("<tr>") < 1100


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "pl"])
@pytest.mark.parametrize("system", ["auto", "pressure", "vacuum"])
def test_no_code_name_reaches_a_reader(sample, tmp_path, system, language):
    assert re.findall(CODE_NAME, words(study(sample(system), tmp_path, language=language))) == []
    book = openpyxl.load_workbook(sewerplan.export(sample(system), "xlsx", tmp_path / "a.xlsx", language=language)[0])
    cells = {cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, str)}
    assert re.findall(CODE_NAME, " ".join(cells)) == []


@pytest.mark.parametrize(
    ("count", "noun"),
    [
        (0, "pompowni"),
        (1, "pompownię"),
        (2, "pompownie"),
        (5, "pompowni"),
        (12, "pompowni"),
        (22, "pompownie"),
        (112, "pompowni"),
    ],
)
def test_counts_and_their_nouns_agree(count, noun):
    text = tr("The network has {count:.0f|pump station|pump stations}.", count=count)
    assert localise(text, "pl") == f"Sieć ma {count} {noun}."
    assert text.endswith("station." if count == 1 else "stations.")


def test_ground_that_rises_is_not_said_to_fall(tmp_path):
    (zone,) = street(300, ground=lambda x, y: 100.3 - 0.003 * x).design(tmp_path, "gravity").rows("zones")
    assert "The ground rises 0.3% along" in zone["reason"]


def test_the_command_line_names_the_setting_to_type(tmp_path, capsys):
    site = street(200, house_fields={"building": ["house"] * 8 + ["garage"] * 2})
    site = site.design(tmp_path, "gravity", every_building=True)
    (remedy,) = (row["remedy"] for row in site.rows("findings") if row["code"] == "maybe_sheds")
    assert remedy == "Turn “Leave out sheds” on."
    site.save(tmp_path / "a.gpkg")
    assert main(["check", str(tmp_path / "a.gpkg")]) == 0
    assert "“Leave out sheds” (homes_only)" in capsys.readouterr().out


@pytest.fixture
def variants(tmp_path):
    """The second has pumps, dearer manholes, one building fewer, and its buildings in another order."""
    site = street(300)
    site.design(tmp_path, "gravity").save(tmp_path / "first.gpkg")
    fewer = {"buildings": layer(points(*site.houses[:0:-1]), "buildings")}
    second = site.design(
        tmp_path, "pressure", catalogues={"prices": "key,value\nmanhole,1234\n"}, replace=fewer, max_depth=4
    )
    second.save(tmp_path / "second.gpkg")
    return [tmp_path / "first.gpkg", tmp_path / "second.gpkg"], len(site.houses)


def test_a_comparison_in_a_workbook(variants, tmp_path):
    paths, houses = variants
    book = openpyxl.load_workbook(sewerplan.compare(paths, tmp_path / "both.xlsx", names=["=A", "B"]))
    first, second = (sewerplan.load(path).summary["capex"] for path in paths)
    assert {row[0]: row[2:] for row in book["Figures"].values}["Capital cost"] == pytest.approx(
        (first, second, second - first)
    )
    assert {row[0]: row[2] for row in book["Settings that differ"].values} == {
        "Parameter": "B",
        "Sewer system": "pressure",
        "Greatest depth to the invert [m]": 4,
        "Price: A manhole": 1234,
    }
    changes = book["Changes in variant 2"]
    assert list(changes.values) == [
        ("=A", "B", "Buildings"),
        ("Gravity", "Pressure", houses - 1),
        ("Gravity", "Not in the variant", 1),
    ]
    assert changes["A1"].data_type != "f" and len(changes._images) == 1


def test_a_comparison_in_a_report_from_the_command_line(variants, tmp_path, capsys):
    paths, _ = variants
    assert (
        main(["compare", *map(str, paths), str(paths[0]), "--out", str(tmp_path / "all.html"), "--language", "pl"]) == 0
    )
    page = (tmp_path / "all.html").read_text(encoding="utf-8")
    assert page.count("<img") == 1 and "Żaden budynek nie zmienia systemu" in page and "(−1)" in page
    for arguments, told in (
        ([paths[0], "--out", "x.html"], "two results"),
        ([*paths, "--out", paths[1], "--overwrite"], ".html or .xlsx"),
    ):
        assert main(["compare", *map(str, arguments)]) == 2
        assert told in capsys.readouterr().err


def test_costs_in_different_currencies_are_not_subtracted(tmp_path):
    results = [street(200).design(tmp_path, "gravity", country=country) for country in ("generic", "pl")]
    book = openpyxl.load_workbook(sewerplan.compare(results, tmp_path / "both.xlsx"))
    figures = {row[0]: row[-1] for row in book["Figures"].values}
    assert (figures["Capital cost"], figures["Buildings"]) == (None, 0)
