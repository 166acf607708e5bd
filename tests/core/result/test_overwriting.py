"""What asking to overwrite may replace, and what it may not."""

import subprocess
import sys
import time

import geopandas
import pandas
import pytest
import shapely
from made import CORNER, CRS, placed, points, street, write_dem

import sewerplan
from sewerplan import InputError

SITE = street(200)


def saved(shapes, path, **fields):
    options = {"VERSION": "1.2"} if path.suffix == ".gpkg" else {}
    geopandas.GeoDataFrame(fields, geometry=[placed(shape) for shape in shapes], crs=CRS).to_file(path, **options)
    return path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def assert_refused(folder, write):
    before = contents(folder)
    with pytest.raises(InputError, match="one of the inputs"):
        write()
    assert contents(folder) == before


def pipe_table(folder):
    (folder / "pipes.csv").write_text("series,od_mm,wall_mm\nown,200,6\n")
    return {"pipes": folder / "pipes.csv"}


def zone_file(path):
    return {"zones": saved([shapely.box(0, -50, 250, 50)], path, system=["gravity"])}


def test_a_result_does_not_replace_an_input(tmp_path):
    choices, inputs = zone_file(tmp_path / "zones.gpkg"), SITE.inputs(tmp_path)
    inputs["buildings"] = saved(points(*SITE.houses), tmp_path / "houses.gpkg")
    result = sewerplan.design(**inputs, choices=choices, system="gravity")
    for out in (inputs["buildings"], choices["zones"]):
        assert_refused(tmp_path, lambda out=out: sewerplan.design(**inputs, choices=choices, out=out, overwrite=True))
        assert_refused(tmp_path, lambda out=out: result.save(out, overwrite=True))


@pytest.mark.usefixtures("bindings")
@pytest.mark.linux
def test_a_result_does_not_replace_the_file_behind_a_terrain_model(tmp_path):
    from osgeo import gdal

    inputs, out = SITE.inputs(tmp_path), write_dem(tmp_path / "dem.gpkg", *SITE.grid(), 5, driver="GPKG", version="1.2")
    gdal.BuildVRT(str(tmp_path / "all.vrt"), [str(out)]).FlushCache()
    for dem in (f"GPKG:{out}:dem", tmp_path / "all.vrt"):
        assert_refused(
            tmp_path,
            lambda dem=dem: sewerplan.design(**{**inputs, "dem": dem}, system="gravity", out=out, overwrite=True),
        )


@pytest.mark.slow
@pytest.mark.parametrize("given", ["buildings.shp", "buildings.csv", "zones.shp", "pipes.csv"])
def test_an_export_into_the_inputs_folder_does_not_replace_one(tmp_path, given):
    path, inputs = tmp_path / given, SITE.inputs(tmp_path)
    if given == "buildings.shp":
        inputs["buildings"] = saved(points(*SITE.houses), path)
    elif given == "buildings.csv":
        pandas.DataFrame(CORNER + SITE.houses, columns=["x", "y"]).to_csv(path)
        inputs["buildings"] = path
    elif given == "zones.shp":
        inputs["choices"] = zone_file(path)
    else:
        inputs["catalogues"] = pipe_table(tmp_path)
    sewerplan.design(**inputs, system="gravity", parameters={"vector_crs": CRS}, out=tmp_path / "result.gpkg")
    assert_refused(
        tmp_path, lambda: sewerplan.export(tmp_path / "result.gpkg", path.suffix[1:], tmp_path, overwrite=True)
    )


def test_a_folder_given_as_a_layer_guards_the_shapefiles_that_it_held(tmp_path):
    saved(points(*SITE.houses), tmp_path / "buildings.shp")
    result = SITE.design(tmp_path, "gravity", replace={"buildings": tmp_path})
    assert_refused(tmp_path, lambda: sewerplan.export(result, "shp", tmp_path, overwrite=True))


def test_a_check_and_a_redesign_remember_the_inputs(tmp_path):
    first = SITE.design(tmp_path, "gravity", choices=zone_file(tmp_path / "zones.shp"))
    checked = sewerplan.check(first, catalogues=pipe_table(tmp_path))
    redesigned = sewerplan.design(**SITE.inputs(tmp_path), redesign=checked)
    for result in (checked, redesigned):
        for to in ("shp", "csv"):
            assert_refused(
                tmp_path, lambda result=result, to=to: sewerplan.export(result, to, tmp_path, overwrite=True)
            )


@pytest.mark.slow
@pytest.mark.parametrize(("to", "name"), [("csv", ""), ("shp", ""), ("epanet", "plan.inp")])
def test_nothing_of_an_earlier_export_is_left_beside_a_new_one(sample, tmp_path, to, name):
    first = sample("vacuum") if to == "epanet" else SITE.design(tmp_path, "gravity", zone_file(tmp_path / "own.shp"))
    folder = tmp_path / "out"
    earlier = sewerplan.export(first, to, folder / name)
    (folder / "notes.txt").touch()
    if to == "shp":
        (folder / "pipes.qix").touch()  # A spatial index, which QGIS would go on trusting.
    written = sewerplan.export(sample("pressure"), to, folder / name, overwrite=True)
    assert set(earlier) - set(written)
    assert set(folder.iterdir()) == {*written, folder / "notes.txt"}


def test_a_read_only_result_is_not_replaced(sample, tmp_path):
    sample("gravity").save(path := tmp_path / "signed.gpkg")
    path.chmod(0o444)
    with pytest.raises(sewerplan.InputError, match="read-only"):
        sample("gravity").save(path, overwrite=True)


@pytest.mark.linux
@pytest.mark.slow
def test_a_terminated_run_leaves_nothing_behind(sample, tmp_path):
    sample("gravity").save(tmp_path / "result.gpkg")
    command = ["export", "result.gpkg", "--to", "profiles", "--out", "profiles.pdf"]
    with subprocess.Popen([sys.executable, "-m", "sewerplan", *command], cwd=tmp_path) as run:
        while not list(tmp_path.glob(".sewerplan-*")) and run.poll() is None:
            time.sleep(0.01)
        run.terminate()
    assert run.returncode == 143 and [path.name for path in tmp_path.iterdir()] == ["result.gpkg"]
