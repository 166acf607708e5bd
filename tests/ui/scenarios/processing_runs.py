"""The Processing algorithms, the styles that they load, and unloading."""

import sys
from pathlib import Path

import processing
import pyproj
import pytest
import qgis.utils
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsExpressionContext,
    QgsFeatureRequest,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsRasterLayer,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEvent
from qgis.PyQt.QtWidgets import QDockWidget

import sewerplan


def assert_styled(group):
    (pipes,) = (node.layer() for node in group.findLayers() if node.name() == "Pipes")
    assert pipes.attributeAlias(pipes.fields().indexOf("flow_ls")) == "Design flow [l/s]"
    assert set(pipes.styleManager().styles()) == {
        "By diameter",
        "By velocity",
        "By pressure",
        "By depth",
        "By fill",
        "By shear",
        "By sulphide",
        "By surge",
        "By vacuum",
        "By stage",
    }
    for style in ("By velocity", "By pressure", "By diameter"):
        pipes.styleManager().setCurrentStyle(style)
        renderer, context = pipes.renderer().clone(), QgsRenderContext()
        context.setExpressionContext(QgsExpressionContext(pipes.createExpressionContext()))
        renderer.startRender(context, pipes.fields())
        for feature in pipes.getFeatures():
            context.expressionContext().setFeature(feature)
            labels = [rule.label() for rule in renderer.rootRule().rulesForFeature(feature, context)]
            assert len(set(labels) - {"other"}) == 1, (style, labels)
        renderer.stopRender(context)
        assert pipes.labelsEnabled()


def other_layers(desktop, folder, inputs):
    """Memory, filtered and selected-only layers, a point for the plant, and a basemap for the terrain."""
    whole = QgsVectorLayer(inputs["BUILDINGS"], "houses")
    filtered, memory = whole.clone(), whole.materialize(QgsFeatureRequest().setFilterExpression("persons = 3"))
    filtered.setSubsetString("persons = 3")
    whole.selectByExpression("persons = 3")
    desktop.project.addMapLayer(whole)
    rest = {**inputs, "PLANT": None, "PLANT_POINT": "561850,265420 [EPSG:2180]", "LOAD": False, "LOCAL_LOSSES": 0}
    costs = set()
    for number, source in enumerate((filtered, memory, QgsProcessingFeatureSourceDefinition(whole.id(), True))):
        result = sewerplan.load(
            processing.run("sewerplan:design", {**rest, "BUILDINGS": source, "OUTPUT": f"{folder}/part{number}.gpkg"})[
                "OUTPUT"
            ]
        )
        assert result.summary["buildings"] == whole.selectedFeatureCount()
        assert {"key": "local_losses", "value": "0.0", "geometry": None} in result.rows("parameters")
        costs.add(result.summary["annual"])
    assert len(costs) == 1
    basemap = QgsRasterLayer(
        f"type=xyz&url=file://{folder}/%7Bz%7D/%7Bx%7D/%7By%7D.png&zmax=3&zmin=0", "basemap", "wms"
    )
    with pytest.raises(QgsProcessingException, match="not both"):
        processing.run("sewerplan:design", {**rest, "PLANT": inputs["PLANT"], "OUTPUT": f"{folder}/none.gpkg"})
    with pytest.raises(QgsProcessingException, match="holds no heights"):
        processing.run("sewerplan:design", {**inputs, "DEM": basemap, "OUTPUT": f"{folder}/none.gpkg"})


def curved_types(folder, inputs, annual):
    """National data sets are typed as curves, though they hold no arc."""
    for kinds in (("MULTISURFACE", "MULTICURVE"), ("CURVEPOLYGON", "COMPOUNDCURVEZ")):
        curved = {role: f"{folder}/{kind}.gpkg" for role, kind in zip(("BUILDINGS", "STREETS"), kinds)}
        for (role, path), kind in zip(curved.items(), kinds):
            gdal.VectorTranslate(path, inputs[role], geometryType=kind)
        given = {**inputs, **curved, "LOAD": False, "OUTPUT": "TEMPORARY_OUTPUT"}
        assert processing.run("sewerplan:design", given)["ANNUAL"] == annual


def inputs_stay(folder, inputs):
    """A file is an input even if only a part of it is used, or if QGIS reads it as delimited text."""
    houses, table = Path(folder, "houses.gpkg"), Path(folder, "buildings.csv")
    processing.run("native:savefeatures", {"INPUT": inputs["BUILDINGS"], "OUTPUT": str(houses)})
    filtered = QgsVectorLayer(str(houses), "houses")
    filtered.setSubsetString("persons = 3")
    centres = [feature.geometry().centroid().asPoint() for feature in filtered.getFeatures()]
    table.write_text("x,y,persons\n" + "".join(f"{point.x()},{point.y()},3\n" for point in centres))
    text = QgsVectorLayer(f"{table.as_uri()}?xField=x&yField=y&crs={filtered.crs().authid()}", "text", "delimitedtext")
    given = {**inputs, "LOAD": False, "OVERWRITE": True}
    with pytest.raises(QgsProcessingException, match="one of the inputs"):
        processing.run("sewerplan:design", {**given, "BUILDINGS": filtered, "OUTPUT": str(houses)})
    result = processing.run("sewerplan:design", {**given, "BUILDINGS": text, "OUTPUT": f"{folder}/text.gpkg"})["OUTPUT"]
    with pytest.raises(QgsProcessingException, match="one of the inputs"):
        processing.run("sewerplan:export", {"INPUT": result, "FORMAT": "csv", "OUTPUT": folder, "OVERWRITE": True})


def too_many_features(folder, inputs):
    count = QgsVectorLayer(inputs["BUILDINGS"]).featureCount()
    with pytest.MonkeyPatch.context() as patch, pytest.raises(QgsProcessingException, match=f"has {count} features"):
        patch.setattr("sewerplan.core.site.files.ogr_reader.MAX_FEATURES", 10)
        processing.run("sewerplan:design", {**inputs, "OUTPUT": f"{folder}/none.gpkg"})


def main(desktop, folder, annual):
    assert pyproj.__version__.startswith("3.7") and folder in sewerplan.__file__
    inputs = {role.upper(): str(path) for role, path in sewerplan.sample_site().items()} | {
        "SYSTEM": "pressure",
        "EFFORT": "quick",
        "POPULATION_FIELD": "persons",
    }
    for number in range(5):
        feedback = QgsProcessingFeedback()
        succeeded, results = desktop.in_background(
            "sewerplan:design", {**inputs, "OUTPUT": f"{folder}/run{number}.gpkg"}, feedback
        )
        assert succeeded, feedback.textLog()
        assert (results["ANNUAL"], feedback.progress()) == (float(annual), 100)
    groups = desktop.project.layerTreeRoot().findGroups()
    assert [group.name() for group in groups] == [f"run{number}" for number in range(4, -1, -1)]
    assert_styled(groups[0])

    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 10 and feedback.cancel())
    assert not desktop.in_background(
        "sewerplan:design", {**inputs, "SYSTEM": "auto", "OUTPUT": f"{folder}/cancelled.gpkg"}, feedback
    )[0]
    assert not Path(folder, "cancelled.gpkg").exists()
    with pytest.raises(QgsProcessingException, match="exists already"):
        processing.run("sewerplan:design", {**inputs, "OUTPUT": f"{folder}/run0.gpkg"})

    assert processing.run("sewerplan:check", {"INPUT": f"{folder}/run0.gpkg", "OUTPUT": "TEMPORARY_OUTPUT"})[
        "ANNUAL"
    ] == float(annual)
    own = {
        "NETWORK": f"{folder}/run0.gpkg|layername=pipes",
        "BUILDINGS": inputs["BUILDINGS"],
        "DEM": inputs["DEM"],
        "OUTPUT": f"{folder}/own.gpkg",
    }
    assert processing.run("sewerplan:check", own)["CAPEX"] > 1e6
    for to in ("shp", "epanet", "csv", "xlsx", "dxf", "report", "docx"):
        files = processing.run(
            "sewerplan:export", {"INPUT": f"{folder}/run0.gpkg", "FORMAT": to, "OUTPUT": f"{folder}/as_{to}"}
        )["FILES"]
        assert all(Path(file).stat().st_size for file in files.splitlines())
    shapefile = QgsVectorLayer(f"{folder}/as_shp/pipes.shp")
    assert shapefile.renderer().type() == "RuleRenderer"
    other_layers(desktop, folder, inputs)
    curved_types(folder, inputs, float(annual))
    inputs_stay(folder, inputs)
    too_many_features(folder, inputs)
    for name in ("design", "check", "export", "compare"):
        dialog = processing.createAlgorithmDialog(f"sewerplan:{name}")
        assert len(dialog.algorithm().shortHelpString()) > 80
        dialog.close()

    # The form, with everything that is optional left as it comes.
    dialog = processing.createAlgorithmDialog("sewerplan:design", {**inputs, "OUTPUT": f"{folder}/by_form.gpkg"})
    dialog.show()
    dialog.runButton().click()
    desktop.wait(lambda: desktop.project.layerTreeRoot().findGroup("by_form"), 60)
    assert sewerplan.load(f"{folder}/by_form.gpkg").summary["annual"] == float(annual)
    dialog.close()

    desktop.plugin.actions[0].trigger()
    desktop.settle()
    # Qt deletes closed windows only when it is back in its main loop, which it never is during this script.
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert qgis.utils.unloadPlugin("sewerplan")
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    desktop.pause(0.5)
    desktop.project.clear()
    desktop.pause(0.5)
    assert QgsApplication.processingRegistry().providerById("sewerplan") is None
    assert not [dock for dock in desktop.window.findChildren(QDockWidget) if "SewerPlan" in dock.objectName()]
    # QGIS forgets a plugin's modules, but not the packages between them.
    assert not [
        name for name, module in sys.modules.items() if name.startswith("sewerplan") and not hasattr(module, "__path__")
    ]
    assert qgis.utils.loadPlugin("sewerplan") and qgis.utils.startPlugin("sewerplan")
    desktop.sample("gravity")
    assert len(desktop.run()["pipes"]) > 100
    assert not desktop.exceptions, desktop.exceptions[0]
    Path(folder, "finished").touch()
