"""Cancelling, and losing layers, the project or the plugin during a run."""

from pathlib import Path

import qgis.utils


def start(desktop):
    desktop.press(desktop.dock.run_button)
    desktop.wait(lambda: desktop.dock.progress.value() > 5)


def main(desktop, folder):
    desktop.new_project()
    dock = desktop.dock
    desktop.press(dock.run_button)
    desktop.settle()
    assert dock.problem.text().count("It was not given") == 3
    dock.setup.parameters.widgets["persons"].setValue(4)
    assert not dock.problem.isVisible()

    desktop.sample()
    start(desktop)
    desktop.press(dock.cancel_button)
    desktop.settle()
    assert "Cancelled" in dock.problem.text() and dock.variant is None
    assert not list(Path(folder).rglob("*.gpkg"))

    desktop.press(dock.run_button)
    desktop.project.removeMapLayers(
        [dock.setup.layers[role].currentLayer().id() for role in ("buildings", "streets", "dem")]
    )
    desktop.settle()
    assert dock.variant.tables.pairs("summary")["errors"] == "0"
    assert dock.setup.layers["buildings"].currentLayer() is None

    desktop.project.layerTreeRoot().removeChildNode(dock.group())
    desktop.settle()
    assert dock.variant is None and not dock.results.buttons["check"].isEnabled()

    # The results folder turns into a file while the design runs.
    desktop.sample("gravity")
    dock.setup.folder.setFilePath(f"{folder}/gone")
    start(desktop)
    Path(folder, "gone").touch()
    desktop.settle()
    assert "saved here instead" in dock.problem.text() and dock.variant.path.parent == Path(folder, "SewerPlan")

    # A drawing tool is in use as its layers and then the project go.
    desktop.iface.setActiveLayer(dock.setup.layers["streets"].currentLayer())
    desktop.press(dock.choices.buttons["route"])
    desktop.click_map(*desktop.canvas.center())
    desktop.project.removeMapLayer(desktop.iface.activeLayer())
    desktop.click_map(*desktop.canvas.center())

    desktop.sample()
    start(desktop)
    desktop.new_project()
    desktop.pause(2)
    assert not desktop.project.mapLayers()

    desktop.sample()
    start(desktop)
    assert qgis.utils.unloadPlugin("sewerplan")
    desktop.pause(2)
    assert not desktop.exceptions, desktop.exceptions[0]
    Path(folder, "finished").touch()
