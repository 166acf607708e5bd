"""Public data as QGIS opens it, and as paths given to Processing."""

from pathlib import Path

import processing
from qgis.core import QgsVectorLayer


def homes(tables):
    return sum(system != "skipped" for system in tables["buildings"]["system"])


def codes(tables):
    return set(tables["findings"]["code"])


def design(desktop, *sources):
    """With every layer guessed."""
    desktop.new_project()
    for source, name in sources:
        assert desktop.project.addMapLayer(QgsVectorLayer(str(source), name)), source
    desktop.settle()
    settings = desktop.dock.setup.parameters.widgets
    settings["homes_only"].setChecked(True)
    desktop.choose(settings["system"], "gravity")
    desktop.choose(settings["effort"], "quick")
    return desktop.run()


def main(desktop, folder):
    folder = Path(folder)
    data = folder / "data"
    desktop.new_project()
    link = desktop.dock.setup.where_from
    assert link.isVisible()

    def read_the_page(dialog):
        assert "geoportal.gov.pl" in dialog.text()
        dialog.accept()

    desktop.answer(read_the_page)
    link.linkActivated.emit("#")

    plant = (data / "plant.gpkg", "plant")
    raw = [(f"{data}/map.osm|layername={name}", f"map — {name}") for name in ("points", "lines", "multipolygons")]
    tables = design(desktop, *raw, (data / "warstwice.gpkg", "warstwice"), plant)
    assert homes(tables) == 4 and {"recognised", "dem_interpolated"} <= codes(tables)
    assert max(tables["nodes"]["ground_m"]) < 105.5 and not link.isVisible()

    for archive, suffix in (("1234_GPKG", "gpkg"), ("1234_SHP", "shp")):
        names = [f"PL.PZGiK.330.1234__OT_{kind}" for kind in ("PTTR_A", "SWRS_L", "BUBD_A", "SKJZ_L")]
        members = [(f"/vsizip/{data}/{archive}.zip/data/{name}.{suffix}", name) for name in names]
        assert homes(design(desktop, *members, (data / "pikiety.shp", "pikiety"), plant)) == 4

    for download in ("map.osm.gz", "export.json", "region-latest-free.shp.zip"):
        given = {"BUILDINGS": str(data / download), "STREETS": str(data / download), "BARRIERS": [str(data / download)]}
        given |= {"PLANT": str(data / "plant.gpkg"), "SYSTEM": "gravity", "EFFORT": "quick", "HOMES_ONLY": "true"}
        given |= (
            {"CONTOURS": str(data / "warstwice.gpkg")}
            if download == "export.json"
            else {"DEM": str(data / "tiles.zip")}
        )
        out = processing.run("sewerplan:design", {**given, "LOAD": False, "OUTPUT": str(folder / f"{download}.gpkg")})
        buildings, crossings = (
            QgsVectorLayer(f"{out['OUTPUT']}|layername={name}") for name in ("buildings", "crossings")
        )
        assert sum(each["system"] != "skipped" for each in buildings.getFeatures()) == 4
        assert [each["kind"] for each in crossings.getFeatures()] == ["stream"]
    (folder / "finished").touch()
