"""Countries, plants and own prices in the dock and in Processing."""

from pathlib import Path

from driver import at
from qgis.core import QgsProcessingFeedback


def main(desktop, folder):
    desktop.sample()
    dock, widgets = desktop.dock, desktop.dock.setup.parameters.widgets
    assert (
        all(widgets[name].isVisible() for name in ("country", "persons", "homes_only"))
        and not widgets["preset"].isVisible()
    )

    desktop.choose(widgets["country"], "pl")
    desktop.set_price("manhole", "6000")
    assert [line.split(",")[:2] for line in dock.setup.catalogues["prices"].splitlines()[1:]] == [
        ["currency", "PLN"],
        ["manhole", "6000"],
    ]
    widgets["new_plant"].setChecked(True)
    desktop.press(dock.choices.buttons["plant_site"])
    desktop.click_map(*at(1750, 470))
    desktop.draw(dock.choices.buttons["no_onsite"], [at(170, 50), at(2240, 50), at(2240, 1650), at(170, 1650)])
    tables = desktop.run()
    assert (tables.currency, tables.pairs("parameters")["vat"], tables.pairs("summary")["plants_new"]) == (
        "PLN",
        "23.0",
        "1",
    )
    assert len(tables["choice_plant_sites"]) == 1 and "onsite_plant" not in tables["buildings"]["onsite"]
    (buildings,) = (node.layer() for node in dock.group().findLayers() if node.name() == "Buildings")
    assert "By certainty" in buildings.styleManager().styles()

    layers = {role.upper(): dock.setup.layers[role].currentLayer() for role in ("buildings", "streets", "dem")}
    form = {**layers, "COUNTRY": "nl", "SYSTEM": "gravity", "EFFORT": "quick", "OUTPUT": str(Path(folder, "nl.gpkg"))}
    succeeded, _ = desktop.in_background("sewerplan:design", form, feedback := QgsProcessingFeedback())
    assert succeeded and "Netherlands" in feedback.textLog() and "permit" in feedback.textLog()
    Path(folder, "finished").touch()
