"""A run takes all it needs from the project as it starts, so changing the project afterwards changes nothing.

A worker that reaches into the project crashes QGIS only now and then, but it fails these checks every time.
"""

from pathlib import Path

from qgis.core import (
    QgsExpressionContextUtils,
    QgsFeatureRequest,
    QgsField,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QVariant

import sewerplan

FILES = {role.upper(): str(path) for role, path in sewerplan.sample_site().items()}


def open_sample(desktop):
    layers = {role: (QgsRasterLayer if role == "DEM" else QgsVectorLayer)(path, role) for role, path in FILES.items()}
    desktop.project.addMapLayers(list(layers.values()))
    return layers, {role: layer.id() for role, layer in layers.items()}


def summary_of(desktop, algorithm, parameters, while_queued=None):
    feedback = QgsProcessingFeedback()
    given = {"SYSTEM": "pressure", "EFFORT": "quick", "LOAD": False, "OUTPUT": "TEMPORARY_OUTPUT", **parameters}
    succeeded, results = desktop.in_background(algorithm, given, feedback, while_queued)
    assert succeeded, feedback.textLog()
    return sewerplan.load(results["OUTPUT"]).summary


def layers_removed_while_queued(desktop, folder):
    expected = sewerplan.design(
        **sewerplan.sample_site(), system="pressure", parameters={"effort": "quick"}, out=f"{folder}/expected.gpkg"
    ).summary
    _, ids = open_sample(desktop)
    assert summary_of(desktop, "sewerplan:design", ids, desktop.project.clear)["annual"] == expected["annual"]

    own = {"NETWORK": f"{folder}/expected.gpkg|layername=pipes", "BUILDINGS": FILES["BUILDINGS"], "DEM": FILES["DEM"]}
    expected = summary_of(desktop, "sewerplan:check", own)
    _, ids = open_sample(desktop)
    pipes = desktop.project.addMapLayer(QgsVectorLayer(own["NETWORK"], "pipes"))
    own = {"NETWORK": pipes.id(), "BUILDINGS": ids["BUILDINGS"], "DEM": ids["DEM"]}
    assert summary_of(desktop, "sewerplan:check", own, desktop.project.clear)["annual"] == expected["annual"]


def parts_of_a_layer(desktop):
    layers, ids = open_sample(desktop)
    houses = layers["BUILDINGS"]
    houses.selectByIds([feature.id() for feature in houses.getFeatures(QgsFeatureRequest().setLimit(40))])
    for part, count in (((True,), 40), ((False, 25), 25)):
        given = {**ids, "BUILDINGS": QgsProcessingFeatureSourceDefinition(houses.id(), *part)}
        assert summary_of(desktop, "sewerplan:design", given, houses.removeSelection)["buildings"] == count


def virtual_fields(desktop):
    def set_household(size):
        QgsExpressionContextUtils.setProjectVariable(desktop.project, "household", size)

    def household_of_5():
        set_household(5)

    desktop.sample("pressure")
    houses = desktop.dock.setup.layers["buildings"].currentLayer()
    houses.addExpressionField("@household", QgsField("residents", QVariant.Int))
    set_household(2)
    given = {**FILES, "BUILDINGS": houses.id(), "POPULATION_FIELD": "residents"}
    summary = summary_of(desktop, "sewerplan:design", given, household_of_5)
    assert summary["pe"] == 2 * summary["buildings"]

    set_household(2)
    desktop.dock.setup.restore(
        {**desktop.dock.setup.state(), "parameters": {"system": "pressure", "population_field": "residents"}}
    )
    desktop.dock.jobs.busy_changed.connect(household_of_5)
    desktop.run()
    summary = sewerplan.load(desktop.dock.variant.path).summary
    assert summary["pe"] == 2 * summary["buildings"]


def inside_a_model(desktop, folder):
    model, step = QgsProcessingModelAlgorithm("plan"), QgsProcessingModelChildAlgorithm("sewerplan:design")
    for name, value in {**FILES, "SYSTEM": "pressure", "EFFORT": "quick", "OUTPUT": f"{folder}/by_model.gpkg"}.items():
        step.addParameterSources(name, [QgsProcessingModelChildParameterSource.fromStaticValue(value)])
    model.addChildAlgorithm(step)
    feedback = QgsProcessingFeedback()
    assert desktop.in_background(model, {}, feedback)[0], feedback.textLog()
    desktop.wait(lambda: desktop.project.layerTreeRoot().findGroup("by_model"), 10)
    layers = [node.layer() for node in desktop.project.layerTreeRoot().findGroup("by_model").findLayers()]
    assert {layer.thread() for layer in layers} == {desktop.project.thread()}


def a_layer_that_is_gone(desktop, folder):
    for name, missing in (("BUILDINGS", "gone.gpkg"), ("PLANT", "gone.gpkg"), ("DEM", "gone.tif")):
        feedback = QgsProcessingFeedback()
        given = {**FILES, name: missing, "OUTPUT": f"{folder}/never.gpkg"}
        assert not desktop.in_background("sewerplan:design", given, feedback)[0]
        assert name in feedback.textLog() and missing in feedback.textLog(), feedback.textLog()


def main(desktop, folder):
    layers_removed_while_queued(desktop, folder)
    parts_of_a_layer(desktop)
    a_layer_that_is_gone(desktop, folder)
    virtual_fields(desktop)
    inside_a_model(desktop, folder)
    assert not desktop.exceptions, desktop.exceptions[0]
    Path(folder, "finished").touch()
