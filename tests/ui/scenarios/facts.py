"""A commune's order for three villages, done in the dock alone; and the sample's facts."""

import json
from pathlib import Path

import shapely
from qgis.core import QgsProcessingFeedback, QgsRectangle

import sewerplan


def typed(**values):
    def fill(dialog):
        ok = dialog.buttons.buttons()[0]
        assert not ok.isEnabled()
        for name, value in values.items():
            widget = dialog.widgets[name]
            widget.setCurrentIndex(widget.findData(value)) if hasattr(widget, "findData") else widget.setText(
                str(value)
            )
        ok.click()

    return fill


def mark(desktop, button, corners, **values):
    """Zoom to a place, and click or draw it with one of the page's tools."""
    desktop.canvas.setExtent(QgsRectangle(*shapely.MultiPoint(corners).buffer(150).bounds))
    desktop.dock.tools.release()
    if values:
        desktop.answer(typed(**values))
    if len(corners) > 1:
        return desktop.draw(desktop.dock.facts.buttons[button], corners)
    desktop.press(desktop.dock.facts.buttons[button])
    desktop.click_map(*corners[0])
    return desktop.settle()


def the_order(desktop, folder, site, order):
    desktop.open_site(site)
    dock = desktop.dock
    desktop.choose(dock.setup.parameters.widgets["effort"], "quick")
    assert dock.facts.sample_button.isHidden()
    for name, (persons, corners) in order["villages"].items():
        mark(desktop, "border", corners, name=name, persons=persons)
        mark(desktop, "pick", [shapely.Polygon(corners).centroid.coords[0]])
    mark(desktop, "load", [order["school"]], kind="school", units=60)
    mark(desktop, "load", [order["hotel"]], kind="hotel", units=150, months=5)
    mark(desktop, "land", order["land"], units=20, year=2035)
    mark(desktop, "kept", [order["kept"]])
    mark(desktop, "ground", order["rock"], rock_depth="0,8")
    mark(desktop, "ground", order["wet"], water_depth=1, soakaway="no")
    mark(desktop, "must", [order["plot"]])
    tables = desktop.run()
    assert_the_order_is_met(tables, order)

    assert desktop.project.write(f"{folder}/order.qgz")
    desktop.new_project()
    assert desktop.project.read(f"{folder}/order.qgz")
    desktop.wait(lambda: desktop.dock.variant is not None)
    assert desktop.run().pairs("summary")["annual"] == tables.pairs("summary")["annual"]


def assert_the_order_is_met(tables, order):
    villages = {row["name"]: round(row["persons"], 2) for row in tables["settlements"].rows()}
    assert villages == {name: persons for name, (persons, _) in order["villages"].items()}, villages
    assert {"school", "hotel", "housing"} <= set(tables["buildings"]["use"]) and "kept" in tables["buildings"]["onsite"]
    assert {"rock", "dewatering", "surface"} <= set(tables["quantities"]["kind"]) and 1 in tables["stations"]["on_plot"]
    assert tables.pairs("summary")["errors"] == "0"


def the_sample(desktop, folder):
    desktop.sample()
    desktop.press(desktop.dock.facts.sample_button)
    desktop.settle()
    tables = desktop.run()
    assert {"Brookside", "Ridge End"} <= set(tables["settlements"]["name"]) and len(tables["choice_ground"]) == 3
    desktop.press(desktop.dock.facts.sample_button)
    assert sum(len(each.layers()) for each in desktop.dock.setup.facts.values()) == 8

    facts = {name.upper(): each.layers() for name, each in desktop.dock.setup.facts.items()}
    facts = {name: layers if name in ("LOADS", "GROUND") else layers[0] for name, layers in facts.items()}
    layers = {role.upper(): box.currentLayer() for role, box in desktop.dock.setup.layers.items()}
    out = Path(folder, "facts.gpkg")
    form = {**layers, **facts, "POPULATION_FIELD": "persons", "EFFORT": "quick", "OUTPUT": str(out)}
    succeeded, _ = desktop.in_background("sewerplan:design", form, QgsProcessingFeedback())
    assert succeeded and sewerplan.load(out).summary["capex"] == float(tables.pairs("summary")["capex"])
    return out


def main(desktop, folder, site, order):
    the_order(desktop, folder, site, json.loads(Path(order).read_text()))
    out = the_sample(desktop, folder)

    # A result brings its facts into a project that has none of their layers.
    desktop.sample()
    desktop.dock.open(out)
    desktop.wait(lambda: desktop.dock.variant is not None and desktop.dock.jobs.task is None)
    assert float(desktop.run().pairs("summary")["capex"]) == sewerplan.load(out).summary["capex"]
    Path(folder, "finished").touch()
