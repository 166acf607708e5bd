"""The planner's own facts: each from layers of the project, drawn on the map, or both."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from qgis.core import QgsGeometry, QgsProject
from qgis.PyQt.QtWidgets import QFormLayout, QGridLayout, QGroupBox, QVBoxLayout, QWidget

from ...core.base.text import joined, tr
from ...core.model.choices import FACTS, GROUND_FIELDS, LAND_FIELDS, LOAD_FIELDS, SETTLEMENT_FIELDS, ChoiceField
from ...core.model.design import ZONED_LAND
from ...core.model.names import name_of
from ...core.settings.catalogue_tables import merged
from ...core.settings.parameters import DECLARED
from ..compat import GEOMETRY, shown
from .choices_page import ChoicesPage
from .fact_dialog import FactDialog
from .parameter_form import LABEL_WIDTH, OF_THE_ORDER
from .sample import add_sample_facts, is_sample
from .setup_page import SetupPage
from .widgets import button, plain_label, transformed


class FactsPage(QWidget):
    def __init__(self, setup: SetupPage, choices: ChoicesPage, found_villages: Callable[[], Any]) -> None:
        """`found_villages` gives the layer of villages of the result that is shown, if there is one."""
        super().__init__()
        self.setup, self.choices, self.found_villages = setup, choices, found_villages
        draw = choices.drawing
        village = partial(
            self._ask, "settlements", SETTLEMENT_FIELDS, ["name"], tr("Its persons are spread over its homes.")
        )
        ground = partial(self._ask, "ground", GROUND_FIELDS, [], tr("Fill in what you know."))
        pick = button(
            tr("Pick a village"), icon="/mActionSelect.svg", tip=tr("Click a village of a layer or of a result.")
        )
        self.groups = {
            "area": {
                "area": draw(tr("Draw an area"), "area"),
                "pick": choices.tools.picking(pick, self._village_layers, self._pick),
            },
            "settlements": {
                "village": draw(tr("Name a village"), "settlements.point", village),
                "border": draw(tr("Draw a border"), "settlements", village),
            },
            "loads": {
                "load": draw(tr("School, hotel…"), "loads.point", self._ask_for_load),
                "land": draw(tr("Zoned land"), "loads", self._ask_for_land),
            },
            "kept_onsite": {
                "kept": draw(tr("Click a house"), "kept_onsite.point"),
                "kept_area": draw(tr("Draw an area"), "kept_onsite"),
            },
            "ground": {
                "ground": draw(tr("Draw an area"), "ground", ground),
                "road": draw(tr("Along a street"), "ground.linestring", ground),
            },
            "station_sites": {
                "plot": draw(tr("Offer a plot"), "station_sites", lambda: {"must": "no"}),
                "must": draw(tr("Must be used"), "station_sites", lambda: {"must": "yes"}),
            },
        }
        self.buttons = {name: each for group in self.groups.values() for name, each in group.items()}
        self.buttons["erase"] = choices.erasing(tr("Erase what you drew"))
        self.sample_button = button(tr("Load the sample's facts"), self._load_sample, "/mActionAddOgrLayer.svg")
        self._lay_out()
        self.sample_button.hide()
        setup.layers["buildings"].layerChanged.connect(lambda layer: self.sample_button.setVisible(is_sample(layer)))

    def _lay_out(self) -> None:
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(tr("All are optional. Tick your layers, or draw on the map.")))
        layout.addWidget(self.sample_button)
        for name, buttons in self.groups.items():
            box = QGroupBox(shown(tr(FACTS[name].label)))
            grid = QGridLayout(box)
            grid.addWidget(self.setup.facts[name], 0, 0, 1, 2)
            for column, each in enumerate(buttons.values()):
                grid.addWidget(each, 1, column)
                grid.setColumnStretch(column, 1)
            layout.addWidget(box)
        layout.addWidget(self.buttons["erase"])
        form, settings = QFormLayout(), self.setup.parameters.widgets
        form.addRow(shown(tr("Barriers")), self.setup.barriers)
        form.addRow(shown(tr("Parcels")), self.setup.layers["parcels"])
        for name in OF_THE_ORDER:
            label = plain_label(tr(DECLARED[name].help))
            label.setFixedWidth(LABEL_WIDTH)
            form.addRow(label, settings[name])
        layout.addLayout(form)
        layout.addStretch()

    def _load_sample(self) -> None:
        layers = add_sample_facts(QgsProject.instance())
        self.setup.follow_project(facts={name: [layer.id() for layer in own] for name, own in layers.items()})

    def _ask(self, name: str, fields: Sequence[ChoiceField], needed: Sequence[str], hint: str) -> dict[str, Any] | None:
        dialog = FactDialog(tr(FACTS[name].label), fields, needed, hint, self)
        return dialog.values() if dialog.exec() else None

    def _ask_for_load(self) -> dict[str, Any] | None:
        table = [row for row in merged("unit_loads", self.setup.catalogues["unit_loads"]) if row["kind"] != ZONED_LAND]
        kind, *others = (field for field in LOAD_FIELDS if field.name != "year")
        units = [joined([name_of(row["kind"]), tr(row["meaning"])], ": ") for row in table if row["meaning"]]
        hint = tr(
            "Figures left empty come from the table of unit loads. The units are: {units}.", units=joined(units, "; ")
        )
        fields = [kind._replace(words=tuple(row["kind"] for row in table)), *others]
        return self._ask("loads", fields, ["kind", "units"], hint)

    def _ask_for_land(self) -> dict[str, Any] | None:
        values = self._ask(
            "loads", LAND_FIELDS, ["units"], tr("The network reserves capacity for it, and reaches its edge.")
        )
        return values and {**values, "kind": ZONED_LAND}

    def _village_layers(self) -> list[Any]:
        layers = [self.choices.layers["settlements"].currentLayer(), *self.setup.facts["settlements"].layers()]
        areas = [layer for layer in layers if layer and layer.geometryType() == GEOMETRY["Polygon"]]
        return [*areas, self.found_villages()]

    def _pick(self, layer: Any, village: Any, _: QgsGeometry) -> None:
        self.choices.add("area", dict, transformed(village.geometry(), layer.crs(), self.choices.tools.crs))
