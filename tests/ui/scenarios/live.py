"""The live plan: bans, undo, why, dragging, prices, Keep, and closing."""

from pathlib import Path

import shapely
from driver import at
from qgis.core import QgsPointXY, QgsVectorLayer

from sewerplan.ui.result_layers import result_groups

RIDGE_ROAD, MAIN_STREET = at(1150, 1090), at(800, 668)


def annual(dock):
    return float(dock.variant.tables.pairs("summary")["annual"])


def names(desktop):
    return [group.name() for group in result_groups(desktop.project)]


def ban(desktop, place):
    if not desktop.dock.choices.buttons["forbid"].isChecked():
        desktop.press(desktop.dock.choices.buttons["forbid"])
    desktop.click_map(*place)


def bans_and_undo(desktop, first):
    dock = desktop.dock
    ban(desktop, RIDGE_ROAD)
    desktop.settle()
    assert names(desktop) == ["1 gravity", "Live plan"] and annual(dock) > first, dock.problem.text()
    assert dock.live.line.text().startswith("+") and "EUR a year" in dock.live.line.text() and dock.live.marks.bands
    assert dock.choices.buttons["forbid"].isChecked()
    banned, layers = annual(dock), len(desktop.project.mapLayers())

    dock.history.undo.trigger()
    desktop.settle()
    assert names(desktop) == ["1 gravity"] and annual(dock) == first and dock.live.line.text().startswith("−")
    dock.history.redo.trigger()
    desktop.settle()
    assert annual(dock) == banned

    # A newer change cancels the older one's work.
    for _ in range(3):
        ban(desktop, MAIN_STREET)
        desktop.pause(0.05)
    desktop.settle()
    assert len(dock.variant.tables["choice_routes"]) == 2 and not dock.problem.text()
    assert abs(len(desktop.project.mapLayers()) - layers) <= 2 and len(names(desktop)) == 2


def why_and_try(desktop):
    dock, houses = desktop.dock, desktop.dock.variant.tables["buildings"]
    row = houses["system"].index("gravity")
    before, asked = houses["system"].count("pressure"), []

    def try_a_pump(dialog):
        asked.append(set(dialog.buttons))
        dialog.buttons["pressure"].click()

    desktop.answer(try_a_pump)
    desktop.canvas.zoomScale(2000)
    desktop.canvas.setCenter(QgsPointXY(*shapely.get_coordinates(houses.shapes[row])[0]))
    desktop.press(dock.results.buttons["why"])
    desktop.click_map(*shapely.get_coordinates(houses.shapes[row])[0])
    desktop.wait(lambda: asked)
    desktop.settle()
    assert dock.variant.tables["buildings"]["system"].count("pressure") == before + 1
    assert "1 house now pumped" in dock.live.line.text()


def drag(desktop, layer, offset):
    dock = desktop.dock
    start = shapely.get_coordinates(dock.variant.tables[layer].shapes[0])[0]
    desktop.canvas.setCenter(QgsPointXY(*start))
    dock.tools.release()
    desktop.press(dock.choices.buttons["drag"])
    desktop.drag_map(start, start + offset)
    desktop.settle()
    assert shapely.distance(dock.variant.tables[layer].shapes, shapely.Point(start + offset)).min() < 3, (
        dock.problem.text()
    )


def main(desktop, folder):
    desktop.sample("gravity")
    dock = desktop.dock
    dock.setup.folder.setFilePath(f"{folder}/results")
    dock.live.switch.setChecked(True)
    desktop.run()
    first = annual(dock)
    assert len(dock.group().children()) <= 8
    bans_and_undo(desktop, first)
    why_and_try(desktop)
    drag(desktop, "stations", (12, -14))
    drag(desktop, "plants", (25, 30))
    before = annual(dock)
    desktop.set_price("manhole", "2000")
    desktop.settle()
    assert annual(dock) > before and dock.live.line.text().startswith("+")

    desktop.press(dock.live.keep_button)
    kept, kept_annual = dock.variant.path, annual(dock)
    desktop.settle()
    assert names(desktop) == ["1 gravity", "2 revised"] and not dock.live.keep_button.isEnabled()
    assert dock.variants.table.item(0, 0).text().startswith("−") and dock.variants.table.item(1, 0).text() == "0"
    desktop.set_price("manhole", "3000")
    desktop.settle()
    assert names(desktop)[1:] == ["2 revised", "Live plan"] and kept.exists() and annual(dock) > kept_annual

    live = annual(dock)
    assert desktop.project.write(f"{folder}/live.qgz")
    desktop.new_project()
    assert len(list(Path(folder, "results").glob("Live*.gpkg"))) == 2
    assert desktop.project.read(f"{folder}/live.qgz")
    desktop.wait(lambda: desktop.dock.variant is not None)
    desktop.settle()
    assert annual(dock) == live
    desktop.run()
    assert "Live plan" not in names(desktop)

    barriers = desktop.project.addMapLayer(QgsVectorLayer("LineString", "barriers", "memory"))
    desktop.settle()
    assert dock.setup.barriers.layers() == [barriers]
    Path(folder, "finished").touch()
