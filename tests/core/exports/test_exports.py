"""Shapefiles, DXF, tables and the report."""

import csv
import re

import ezdxf
import geopandas
import openpyxl
import pytest
from made import street

import sewerplan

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


def test_the_workbook_keeps_numbers_as_numbers_and_text_as_text(nasty, tmp_path):
    book = openpyxl.load_workbook(sewerplan.export(nasty, "xlsx", tmp_path / "plan.xlsx")[0])
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    formulas = {(cell.parent.title, cell.column_letter) for cell in cells if cell.data_type == "f"}
    assert formulas == {("Bill of quantities", "F"), *(("Cash flow", column) for column in "BIJKLMN")}
    assert NASTY in [cell.value for cell in cells]
    lines = [row for row in book["Bill of quantities"].values if isinstance(row[0], int)]
    assert sum(quantity * price for _, _, quantity, _, price, _ in lines) == pytest.approx(nasty.summary["capex"])


def test_csv_tables_defuse_formulas_and_give_the_day_hour_by_hour(nasty, sample, tmp_path):
    def table(folder, name, **options):
        return list(csv.DictReader((tmp_path / folder / name).read_text(encoding="utf-8-sig").splitlines(), **options))

    sewerplan.export(nasty, "csv", tmp_path / "pl", language="pl")
    assert table("pl", "devices.csv", delimiter=";")[0]["model"] == f"'{NASTY}"
    assert table("pl", "devices.csv", delimiter=";")[0]["cost"] == "6000,0"
    tight = sample("gravity", infiltration=0)
    sewerplan.export(tight, "csv", tmp_path / "en")
    pipe = max((row for row in tight.rows("pipes") if row["system"] == "gravity"), key=lambda row: row["persons"])
    day = [float(row["flow_ls"]) for row in table("en", "hours.csv") if row["pipe"] == str(pipe["id"])]
    assert 3600 * sum(day) == pytest.approx(100 * pipe["pe"], rel=1e-3)
    assert max(day) / min(day) == pytest.approx(6, rel=1e-3)


def test_users_text_stays_text_in_the_report_and_out_of_the_models(nasty, tmp_path):
    report = sewerplan.export(nasty, "report", tmp_path / "plan.html")[0].read_text(encoding="utf-8")
    assert "1+1<b>" not in report and "1+1&lt;b&gt;" in report
    assert "1+1" not in sewerplan.export(nasty, "epanet", tmp_path / "plan.inp")[0].read_text()


@pytest.mark.parametrize(
    ("language", "words"),
    [("en", ["Running costs a year", "The ground falls"]), ("pl", ["Roczne koszty eksploatacji", "Teren opada"])],
)
def test_the_report_is_whole_and_self_contained_in_either_language(sample, tmp_path, language, words):
    sample("auto").save(tmp_path / "result.gpkg")
    report = sewerplan.export(tmp_path / "result.gpkg", "report", tmp_path / "plan.html", language=language)[
        0
    ].read_text(encoding="utf-8")
    assert all(word in report for word in words)
    assert all(source.startswith(("data:", "#")) for source in re.findall(r'(?:src|href)="([^"]*)', report))
    assert report.count("<img") >= 3 and report.count("<table") > 15


def test_the_dxf_keeps_the_signs_in_a_users_text(tmp_path):
    name, site = r'50% {A} "B" \P 2^3 %%d', street(200)
    site.street_fields = {"name": [name]}
    (path,) = sewerplan.export(site.design(tmp_path, "gravity"), "dxf", tmp_path / "plan.dxf", title=name)
    texts = [ezdxf.decode_dxf_unicode(each.plain_text()) for each in ezdxf.readfile(path).modelspace().query("MTEXT")]
    assert any(name in text for text in texts)
