"""The concept study, the comparison of variants, and the words in them."""

import copy
import html
import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made import layer, points, street

import sewerplan
from sewerplan.core.result.digest import apportioned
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


def chapter(page, number):
    return re.search(rf'<h2 id="s{number}".*?(?=<h2|</body)', page, re.DOTALL)[0]


def tables_with_totals(page):
    for table in re.findall(r'<table class="total">.*?</table>', page, re.DOTALL):
        rows = [re.findall(r"<td[^>]*>(.*?)</td>", row) for row in re.findall(r"<tr>(<td.*?)</tr>", table)]
        if rows[-1][0] == "Total":
            yield rows


def amount(cell):
    return float(cell.replace(",", "").replace("−", "-"))


def test_the_council_learns_what_it_must_find_in_its_own_words(sample, tmp_path):
    result = sample("auto", grant=40)
    summary, page = result.summary, study(result, tmp_path, title="Sewers <here>", investor="A commune", date="May")
    council, to_find = words(chapter(page, 1)), {row["kind"]: row["public"] for row in result.rows("finance")}
    sewered = summary["buildings_gravity"] + summary["buildings_pressure"]
    assert f"We recommend building {summary['length_m'] / 1000:.1f} km of sewers for {sewered} buildings" in council
    assert all(each in words(page) for each in ("Sewers <here>", "A commune", "May"))
    headline = amount(re.search(r"The commune must find about ([\d,]+)", council)[1])
    assert headline == pytest.approx(to_find["own_funds"], abs=15_000) and headline % 10_000 == 0
    connected = sum(row["persons"] for row in result.rows("buildings") if row["node"])
    assert f"Total {connected:,.0f} {headline:,.0f}" in " ".join(council.split())
    assert all(each in council for each in ("Who pays", "Alternatives", "The ground has not been surveyed"))
    assert not re.search(r"\b(PE|DGC|field|parameter|layer)\b|“", council)
    assert (
        f"the tariff is {summary['tariff']:.2f} EUR/m³" in page and f"{summary['pers_km']:.0f} persons per km" in page
    )


@pytest.mark.parametrize("system", ["auto", "vacuum"])
def test_rounded_parts_add_up_to_their_rounded_total(sample, tmp_path, system):
    tables = list(tables_with_totals(study(sample(system), tmp_path)))
    assert len(tables) >= 8
    for *parts, total in (column for rows in tables for column in list(zip(*rows))[1:] if column[-1]):
        assert sum(map(amount, parts)) == pytest.approx(amount(total), abs=1e-6), (parts, total)


@given(st.lists(st.floats(0, 1e7), min_size=1, max_size=12), st.sampled_from([0.1, 1, 1000]))
def test_an_apportioned_part_is_within_a_step_of_its_amount(parts, step):
    rounded = apportioned(parts, step)
    assert sum(rounded) == pytest.approx(round(sum(parts) / step) * step)
    assert all(abs(shown - part) <= step * 1.001 for shown, part in zip(rounded, parts))


def test_the_running_costs_and_the_balance_are_those_of_the_result(sample, tmp_path):
    result = sample("gravity", growth=1.2)
    page, summary = study(result, tmp_path), result.summary
    _, running = tables_with_totals(chapter(page, 9))
    (of_result,) = (row for row in result.rows("finance") if row["kind"] == "running")
    assert amount(running[-1][-1]) == pytest.approx(of_result["total"], rel=0.005)
    power = float(
        re.search(
            r"\nenergy,([\d.]+)", {row["key"]: row["value"] for row in result.rows("parameters")}["table.prices"]
        )[1]
    )
    assert amount({row[0]: row[-1] for row in running}["Electricity"]) == pytest.approx(
        power * summary["kwh_year"], rel=0.02
    )
    (balance,) = tables_with_totals(chapter(page, 4))
    _, persons, now, future, then = balance[-1]
    assert (amount(persons), amount(future)) == (summary["persons"], round(1.2 * summary["persons"]))
    assert amount(then) == pytest.approx(1.2 * amount(now), abs=0.11)


@pytest.mark.slow
def test_the_appendix_has_each_station_and_can_be_left_out(sample, tmp_path):
    result = sample("gravity")
    short, whole = study(result, tmp_path, appendix=False), study(result, tmp_path)
    assert "As the planner chose it" in short and "We recommend" not in short
    assert result.rows("stations") and all(f">{row['flow_ls']:.2f}<" in whole for row in result.rows("stations"))
    assert "Czech decree" in whole and "Czech decree" not in short


def test_an_alternative_says_why_it_fails_and_one_that_serves_nobody_is_none(sample, tmp_path):
    tables = copy.deepcopy(sample("auto")._tables)
    comparison = tables["comparison"].columns
    pressure, vacuum, tanks = map(comparison["variant"].index, ("pressure", "vacuum", "tanks"))
    assert comparison["errors"][tanks] == 0
    comparison["errors"][pressure], comparison["reason"][pressure], comparison["as_named"][vacuum] = 2, "Too high.", 0
    council = words(chapter(study(sewerplan.Result(tables), tmp_path), 1))
    assert "It would not work as it is, with 2 errors. Too high." in council and "Vacuum" not in council


def test_the_worst_finding_of_a_kind_comes_first(real):
    lengths = [
        amount(re.search(r"link of ([\d,]+) m", row["message"])[1])
        for row in real("commune", "auto").rows("findings")
        if row["code"] == "off_street"
    ]
    assert len(set(lengths)) > 1 and lengths == sorted(lengths, reverse=True)


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "pl"])
@pytest.mark.parametrize("system", ["auto", "pressure", "vacuum"])
def test_no_code_name_reaches_a_reader(sample, tmp_path, system, language):
    assert re.findall(CODE_NAME, words(study(sample(system), tmp_path, language=language))) == []
    book = openpyxl.load_workbook(sewerplan.export(sample(system), "xlsx", tmp_path / "a.xlsx", language=language)[0])
    cells = {cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, str)}
    assert re.findall(CODE_NAME, " ".join(cells)) == []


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
        ([*paths, "--out", paths[1], "--overwrite"], ".docx, .html or .xlsx"),
    ):
        assert main(["compare", *map(str, arguments)]) == 2
        assert told in capsys.readouterr().err


def test_costs_in_different_currencies_are_not_subtracted(tmp_path):
    results = [street(200).design(tmp_path, "gravity", country=country) for country in ("generic", "pl")]
    book = openpyxl.load_workbook(sewerplan.compare(results, tmp_path / "both.xlsx"))
    figures = {row[0]: row[-1] for row in book["Figures"].values}
    assert (figures["Capital cost"], figures["Buildings"]) == (None, 0)
