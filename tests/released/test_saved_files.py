"""Results, parameters and prices that a release saved open, whole, in every later release.

Versions 1.0 (commit b983d07), 2.0 (81ebecf) and 3.0 wrote the files beside this one, on made-up sites. Never regenerate
or edit them: they stand for those that users have saved. If a test here fails, mend the code.
"""

import csv
import io
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import docx
import pytest
import shapely
from released.hamlet import layer, write_inputs
from released.surface import RELEASES

import sewerplan
from sewerplan.core.exports.export import EXPORTS as TODAYS_EXPORTS
from sewerplan.core.result.schema import FORMAT_VERSION, LAYERS
from sewerplan.core.result.summary import product_version
from sewerplan.ui.cli import main

HERE = Path(__file__).parent
SAVED = sorted(path.stem for path in HERE.glob("format_*.sql"))
EXPORTS = RELEASES["1.0"]["exports"]
MAY_DIFFER = ("format_version", "written_by")
# No format has an envelope, so the WKB follows a header of fixed length.
HEADER_BYTES = 8


def unpack(name, folder):
    """The file, and its layers as SQLite alone reads them."""
    path = folder / f"{name}.gpkg"
    with closing(sqlite3.connect(path)) as db:
        db.execute("PRAGMA synchronous = OFF")
        db.executescript((HERE / f"{name}.sql").read_text(encoding="utf-8"))
        db.row_factory = sqlite3.Row
        names = [row[0] for row in db.execute("SELECT table_name FROM gpkg_contents") if row[0] != "layer_styles"]
        layers = {each: [dict(row) for row in db.execute(f'SELECT * FROM "{each}" ORDER BY fid')] for each in names}
    for row in (row for rows in layers.values() for row in rows):
        del row["fid"]
        blob = row.pop("geom", None)
        row["geometry"] = blob and shapely.from_wkb(blob[HEADER_BYTES:])
    return path, layers


@pytest.fixture(params=SAVED)
def saved(request, tmp_path):
    return unpack(request.param, tmp_path)


def pairs(rows):
    return {row["key"]: row["value"] for row in rows}


def csv_rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def cut_to(old, new):
    """The new rows, less any fields added since."""
    return [{field: row[field] for field in old[0]} for row in new] if old else new


def assert_settings_kept(result, layers, skip=()):
    now = pairs(result.rows("parameters"))
    for key, value in pairs(layers["parameters"]).items():
        if key.startswith("table."):  # It may gain rows and columns.
            rows = cut_to(csv_rows(value), csv_rows(now[key]))
            for row in csv_rows(value):
                assert {**row, "meaning": ""} in [{**each, "meaning": ""} for each in rows], key
        elif not key.startswith(skip):
            assert now[key] == value, key


def assert_whole(result, layers):
    assert "2180" in result.crs
    assert_settings_kept(result, layers)
    for key, value in pairs(layers["summary"]).items():
        now = result.summary[key]
        assert key in MAY_DIFFER or now == (value if isinstance(now, str) else float(value) if value else None), key
    assert all(row in cut_to(layers["texts"], result.rows("texts")) for row in layers["texts"])
    for name in layers.keys() - {"summary", "parameters", "texts"}:
        assert cut_to(layers[name], result.rows(name)) == layers[name], name


def errors(findings):
    return sorted(str((row["code"], row["layer"], row["feature"])) for row in findings if row["severity"] == "error")


def test_a_result_of_format_1_still_opens_and_checks(tmp_path):
    old = sewerplan.load(unpack("format_1", tmp_path)[0])
    assert {row["system"] for row in old.rows("pipes")} == {"gravity", "pressure", "vacuum", "rising"}
    assert sewerplan.check(old).summary["capex"] == old.summary["capex"]


def test_it_opens_whole_and_is_left_as_it_was(saved):
    path, layers = saved
    before = path.read_bytes()
    assert_whole(sewerplan.load(path), layers)
    assert path.read_bytes() == before


def test_it_is_whole_when_saved_again(saved, tmp_path):
    path, layers = saved
    sewerplan.load(path).save(tmp_path / "again.gpkg")
    assert_whole(sewerplan.load(tmp_path / "again.gpkg"), layers)


@pytest.mark.slow
def test_a_check_gives_the_stored_costs_and_errors(saved, tmp_path):
    path, layers = saved
    stored = pairs(layers["summary"])
    sewerplan.load(path).save(tmp_path / "again.gpkg")
    assert main(["check", str(path), "--out", str(tmp_path / "checked.gpkg")]) == 0
    # What the costs rest on must also outlive a save or a check in the newer format.
    for source in (path, tmp_path / "again.gpkg", tmp_path / "checked.gpkg"):
        checked = sewerplan.check(source)
        assert checked.summary["currency"] == stored["currency"]
        for key in ("capex", "annual"):
            assert checked.summary[key] == pytest.approx(float(stored[key]), abs=0.011), (source.name, key)
        assert errors(checked.rows("findings")) == errors(layers["findings"])


@pytest.mark.slow
@pytest.mark.parametrize("to", EXPORTS)
def test_it_exports(saved, tmp_path, to):
    # SWMM models only gravity sewers and EPANET only the others, and every release has refused a result with none.
    path, layers = saved
    out = tmp_path / f"export{EXPORTS[to]}"
    is_gravity = {row["system"] == "gravity" for row in layers["pipes"]}
    if (to, is_gravity) in (("swmm", {False}), ("epanet", {True})):
        with pytest.raises(sewerplan.InputError):
            sewerplan.export(path, to, out)
        return
    files = sewerplan.export(path, to, out)
    assert out.exists() and files and all(file.stat().st_size for file in files)


@pytest.mark.slow
def test_a_redesign_keeps_the_locks_the_choices_and_the_settings(tmp_path):
    path, layers = unpack("format_1_locks", tmp_path)
    again = sewerplan.design(**write_inputs(tmp_path), redesign=path, out=tmp_path / "again.gpkg")

    def twin(pipe):
        (found,) = (row for row in again.rows("pipes") if row["geometry"].hausdorff_distance(pipe["geometry"]) < 0.5)
        return found

    wider, deeper = (row for row in layers["pipes"] if row["locked"])
    assert sum(bool(row["locked"]) for row in again.rows("pipes")) == 2
    assert (twin(wider)["locked"], twin(wider)["od_mm"]) == (1, 315)
    for field in ("locked", "od_mm", "invert_up", "invert_dn"):
        assert twin(deeper)[field] == pytest.approx(deeper[field], abs=0.001)
    choices = [name for name in layers if name.startswith("choice_")]
    assert len(choices) == 6 and all(layers[name] for name in choices)
    for name in choices:
        assert cut_to(layers[name], again.rows(name)) == layers[name]
    assert_settings_kept(again, layers, "input.")
    # They are obeyed, not just copied.
    assert {row["system"] for row in again.rows("zones")} == {"gravity", "pressure", "vacuum", "onsite"}
    assert sum(row["inflow_ls"] or 0 for row in again.rows("nodes")) == pytest.approx(1.5)
    assert any(row["runoff_m2"] for row in again.rows("nodes"))
    assert not {row["code"] for row in again.rows("findings")} & {"lock_lost", "site_unused", "crosses_no_go"}
    assert again.summary["errors"] == 0


@pytest.mark.slow
def test_the_parameter_file_and_the_price_list_drive_a_design(tmp_path):
    parameters, prices, out = HERE / "parameters_1.0.json", HERE / "prices_1.0.csv", tmp_path / "new.gpkg"
    inputs = [f"--{role}={path}" for role, path in write_inputs(tmp_path).items()]
    assert main(["design", *inputs, f"--params={parameters}", f"--prices={prices}", f"--out={out}"]) == 0
    result = sewerplan.load(out)
    used = pairs(result.rows("parameters"))
    for name, value in json.loads(parameters.read_text(encoding="utf-8")).items():
        assert (used[name] or "").lower() == str(value).lower(), name
    assert pairs(csv_rows(prices.read_text(encoding="utf-8"))).items() <= pairs(csv_rows(used["table.prices"])).items()
    assert (result.summary["currency"], result.summary["persons"], result.summary["errors"]) == ("PLN", 184, 0)
    # The list was complete then. Prices added since must be converted, so that none in euros slips in beside it.
    added = {row["key"]: row for row in csv_rows(used["table.prices"])}["sealed_tank"]
    assert float(added["book_rate"]) > 3 and float(added["value"]) > 10_000
    assert "prices_converted" in {row["code"] for row in result.rows("findings")}
    pumped = sewerplan.design(redesign=out, system="pressure")
    assert {row["cost"] for row in pumped.rows("devices") if row["model"] == "grinder"} == {17_500}


def test_the_format_of_this_release_is_frozen_with_every_layer_filled(tmp_path):
    """A format comes with the major version of its number, which needs saved files of its own."""
    released = int(product_version().partition(".")[0])
    files = [unpack(name, tmp_path)[1] for name in SAVED if name.startswith(f"format_{released}")]
    frozen = {name: set(rows[0]) - {"geometry"} for layers in files for name, rows in layers.items() if rows}
    schemas = {name: schema for name, schema in LAYERS.items() if schema.since <= released}
    assert frozen == {
        name: {each.name for each in own.fields if each.since <= released} for name, own in schemas.items()
    }
    assert FORMAT_VERSION - released in (0, 1)


@pytest.mark.slow
@pytest.mark.parametrize("to", ["maps", "profiles"])
@pytest.mark.parametrize("name", ["format_1_locks", "format_2", "format_3"])
def test_it_is_drawn(tmp_path, name, to):
    (sheets,) = sewerplan.export(unpack(name, tmp_path)[0], to, tmp_path / "sheets.pdf")
    assert sheets.read_bytes().startswith(b"%PDF")


@pytest.mark.slow
def test_a_redesign_of_format_2_keeps_the_lock_the_choices_and_the_settings(tmp_path):
    path, layers = unpack("format_2", tmp_path)
    parcels = layer([shapely.box(-30, -30, 700, -3)])
    again = sewerplan.design(**write_inputs(tmp_path), barriers=[], parcels=parcels, redesign=path)
    assert sum(bool(row["locked"]) for row in again.rows("pipes")) == 1
    for name in [name for name in layers if name.startswith("choice_")]:
        assert cut_to(layers[name], again.rows(name)) == layers[name] != []
    assert_settings_kept(again, layers, "input.")


@pytest.mark.slow
def test_a_redesign_of_format_3_keeps_the_facts_the_choices_and_the_settings(tmp_path):
    path, layers = unpack("format_3", tmp_path)
    parcels = layer([shapely.box(300, -30, 360, 30)])
    again = sewerplan.design(**write_inputs(tmp_path), barriers=[], parcels=parcels, redesign=path)
    for name in [name for name in layers if name.startswith("choice_")]:
        assert cut_to(layers[name], again.rows(name)) == layers[name] != []
    assert_settings_kept(again, layers, "input.")
    assert {"Dolna", "Górna"} <= {row["name"] for row in again.rows("settlements")}


@pytest.mark.slow
def test_its_study_is_written_for_word_in_another_language(saved, tmp_path):
    (study,) = sewerplan.export(saved[0], "docx", tmp_path / "study.docx", language="fr")
    headings = [each.text for each in docx.Document(study).paragraphs if each.style.name == "Heading 1"]
    assert "Risques" in headings


def test_every_released_export_keeps_its_name_and_its_suffix():
    for release in RELEASES.values():
        assert release["exports"].items() <= {name: each.suffix for name, each in TODAYS_EXPORTS.items()}.items()


@pytest.mark.parametrize("version", ["2.0", "3.0"])
def test_a_later_parameter_file_and_price_list_drive_a_design(tmp_path, version):
    parameters, prices, out = HERE / f"parameters_{version}.json", HERE / "prices_2.0.csv", tmp_path / "new.gpkg"
    inputs = [f"--{role}={path}" for role, path in write_inputs(tmp_path).items()]
    assert main(["design", *inputs, f"--params={parameters}", f"--prices={prices}", f"--out={out}"]) == 0
    used = pairs(sewerplan.load(out).rows("parameters"))
    for name, value in json.loads(parameters.read_text(encoding="utf-8")).items():
        assert (used[name] or "").lower() == str(value).lower(), name
    _, manhole = csv_rows(prices.read_text(encoding="utf-8"))
    assert manhole in cut_to([manhole], csv_rows(used["table.prices"]))
