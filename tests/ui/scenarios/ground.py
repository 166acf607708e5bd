"""Barriers and parcels in the dock and in Processing."""

from pathlib import Path

from driver import at
from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsProcessingFeedback, QgsProject, QgsVectorLayer

import sewerplan


def add_layer(name, kind, crs, field, value, geometry):
    layer = QgsVectorLayer(f"{kind}?crs={crs.authid()}&field={field}:string", name, "memory")
    feature = QgsFeature(layer.fields())
    feature.setGeometry(geometry)
    feature[field] = value
    layer.dataProvider().addFeatures([feature])
    return QgsProject.instance().addMapLayer(layer)


def main(desktop, folder):
    desktop.sample()
    setup = desktop.dock.setup
    crs = setup.layers["streets"].currentLayer().crs()
    corners = [QgsPointXY(*at(x, y)) for x, y in ((700, 0), (700, 1700), (1100, 1700), (1100, 0))]
    river = add_layer("Rivers", "LineString", crs, "waterway", "river", QgsGeometry.fromPolylineXY(corners[:2]))
    plots = add_layer("Plots", "Polygon", crs, "numer", "7/2", QgsGeometry.fromPolygonXY([corners]))
    setup.follow_project()
    assert setup.layers["parcels"].currentLayer() is None and not setup.barriers.layers()

    setup.barriers.toggleItemCheckState(setup.barriers.findData(river.id()))
    setup.layers["parcels"].setLayer(plots)
    tables = desktop.run()
    assert set(tables["crossings"]["kind"]) == {"river"} and tables["plots"]["plot"] == ["7/2"]
    assert {"Crossings", "Easements", "Plots crossed"} <= {node.name() for node in desktop.dock.group().findLayers()}

    layers = {role.upper(): box.currentLayer() for role, box in setup.layers.items()}
    out = Path(folder, "ground.gpkg")
    form = {**layers, "BARRIERS": [river], "POPULATION_FIELD": "persons", "EFFORT": "quick", "OUTPUT": str(out)}
    succeeded, _ = desktop.in_background("sewerplan:design", form, QgsProcessingFeedback())
    assert succeeded and sewerplan.load(out).summary["capex"] == float(tables.pairs("summary")["capex"])
    succeeded, _ = desktop.in_background(
        "sewerplan:design", {**form, "BARRIERS": ["absent.shp"], "OVERWRITE": True}, QgsProcessingFeedback()
    )
    assert not succeeded
    Path(folder, "finished").touch()
