"""Checking and extending the sewers that are there, in the dock and in Processing."""

from pathlib import Path

from qgis.core import QgsFeature, QgsProcessingFeedback, QgsVectorLayer

import sewerplan


def add_old_sewers(desktop):
    """The sample's sewers nearest to its plant, under an owner's own names."""
    designed = desktop.run()
    pipes = next(node.layer() for node in desktop.dock.group().findLayers() if node.name() == "Pipes")
    fields = "field=numer:string&field=przekroj:string&field=rzedna_dna_pocz:double&field=rzedna_dna_kon:double"
    fields += "&field=po_remoncie:string"
    layer = QgsVectorLayer(f"LineString?crs={pipes.crs().authid()}&{fields}", "Kanalizacja", "memory")
    leaving = {row["from_node"]: row for row in designed["pipes"].rows()}

    def falls_to_plant(node):
        return node not in leaving or (
            leaving[node]["system"] == "gravity" and falls_to_plant(leaving[node]["to_node"])
        )

    for pipe in pipes.getFeatures():
        if falls_to_plant(pipe["from_node"]):
            feature = QgsFeature(layer.fields())
            feature.setGeometry(pipe.geometry())
            feature.setAttributes([f"K{pipe['id']}", "PVC 315", pipe["invert_up"], pipe["invert_dn"], "PVC 250"])
            layer.dataProvider().addFeatures([feature])
    desktop.project.addMapLayer(layer, False)
    desktop.project.layerTreeRoot().addLayer(layer).setItemVisibilityChecked(False)
    desktop.settle()
    desktop.dock.setup.layers["existing"].setLayer(layer)
    return layer


def main(desktop, folder):
    desktop.sample("gravity")
    setup = desktop.dock.setup
    assert setup.existing.isCollapsed() and not setup.existing.check_button.isEnabled()
    layer = add_old_sewers(desktop)
    assert not setup.existing.isCollapsed()
    assert set(desktop.run(setup.existing.check_button)["pipes"]["od_mm"]) == {315}

    def correct(dialog):
        assert dialog.boxes["invert_up"].currentData() == "rzedna_dna_pocz"
        assert dialog.boxes["diameter"].currentData() == "przekroj"
        desktop.choose(dialog.boxes["diameter"], "po_remoncie")
        dialog.accept()

    desktop.answer(correct)
    desktop.press(setup.existing.fields_button)
    assert setup.values()["network_fields"] == "diameter=po_remoncie"
    checked = desktop.run(setup.existing.check_button)
    assert set(checked["pipes"]["od_mm"]) == {250} and len(checked["pipes"]) == layer.featureCount() > 20

    extended = desktop.run()
    assert sum(extended["pipes"]["existing"]) == layer.featureCount() < len(extended["pipes"])
    capex = float(extended.pairs("summary")["capex"])

    out, model = Path(folder, "extended.gpkg"), Path(folder, "old.inp")
    form = {role.upper(): box.currentLayer() for role, box in setup.layers.items()}
    form |= {
        "SYSTEM": "gravity",
        "EFFORT": "quick",
        "POPULATION_FIELD": "persons",
        "NETWORK_FIELDS": "diameter=po_remoncie",
    }
    succeeded, results = desktop.in_background(
        "sewerplan:design", {**form, "OUTPUT": str(out)}, QgsProcessingFeedback()
    )
    assert succeeded and results["CAPEX"] == capex

    sewerplan.export(out, "swmm", model)
    form = {"EXISTING_MODEL": str(model), "OUTPUT": str(Path(folder, "model.gpkg"))}
    succeeded, results = desktop.in_background("sewerplan:check", form, QgsProcessingFeedback())
    assert succeeded and results["ERRORS"] == 0

    desktop.settle()
    assert setup.existing.model.filePath() == str(model) and setup.layers["existing"].currentLayer() is None
    setup.layers["existing"].setLayer(layer)
    desktop.press(setup.existing.check_button)
    assert "not both" in desktop.dock.problem.text()
    setup.layers["existing"].setCurrentIndex(0)
    assert len(desktop.run(setup.existing.check_button)["pipes"]) > layer.featureCount()
    Path(folder, "finished").touch()
