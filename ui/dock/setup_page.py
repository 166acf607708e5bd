"""The first page: layers, system, tables and parameters."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsFieldComboBox, QgsFileWidget
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QFormLayout, QGridLayout, QMessageBox, QVBoxLayout, QWidget

from ...core.base.text import joined, tr
from ...core.model.choices import FACTS
from ...core.result.rescue import home_folder
from ...core.settings.catalogue_tables import LAYOUTS
from ...core.settings.parameters import DECLARED, FIELD_OF
from ..compat import shown
from .catalogue_dialog import CatalogueDialog
from .existing_box import ExistingBox
from .guess import fitting_layers, guess_layer, guess_persons_field, named_layers, results_layers
from .parameter_form import ParameterForm
from .widgets import LayerChecklist, button, choose_layer, layer_box, link, narrow, row

NEEDED = ("buildings", "streets", "dem")


class SetupPage(QWidget):
    changed, table_changed = pyqtSignal(), pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.layers = {
            "buildings": layer_box("Point", "Polygon"),
            "streets": layer_box("LineString"),
            "dem": layer_box("Raster", "LineString", "Point"),
            "plant": layer_box("Point", "Polygon"),
            "parcels": layer_box("Polygon"),
            "existing": layer_box("LineString"),
            "existing_nodes": layer_box("Point", "Polygon"),
        }
        self.fields = {name: narrow(QgsFieldComboBox()) for name in FIELD_OF}
        self.tiles, self.selected_only = narrow(LayerChecklist()), QCheckBox(shown(tr("Selected buildings only")))
        self.barriers = narrow(LayerChecklist())
        self.barriers.setToolTip(shown(tr("Rivers, railways, main roads and water to cross")))
        self.facts = {name: narrow(LayerChecklist()) for name in FACTS}
        """The planner's layers of each fact. The page of facts shows these lists."""
        self.parameters, self.folder = ParameterForm(), QgsFileWidget()
        self.folder.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        self.existing = ExistingBox(self.layers, self.parameters.widgets["network_fields"])
        self.catalogues: dict[str, str | None] = dict.fromkeys(LAYOUTS)
        self.guessed: dict[str, str | None] = {}
        self.offered: dict[str, set[str]] = {}
        self.sample_button = button(tr("Load sample village"), icon="/mActionAddOgrLayer.svg")
        self.where_from = link(tr("Where to get buildings, streets and terrain"), self._show_sources)
        self.plant_button = button(
            "",
            icon="/mActionCapturePoint.svg",
            tip=tr("Click the map to place the plant. Shift-click adds another outlet."),
        )
        self._lay_out()
        for name, role in FIELD_OF.items():
            self.fields[name].setAllowEmptyFieldName(True)
            self.layers[role].layerChanged.connect(self.fields[name].setLayer)
        self.layers["buildings"].layerChanged.connect(
            lambda layer: self.fields["population_field"].setField(guess_persons_field(layer))
        )
        signals = [box.layerChanged for box in self.layers.values()] + [
            box.fieldChanged for box in self.fields.values()
        ]
        for signal in (
            *signals,
            self.tiles.checkedItemsChanged,
            self.barriers.checkedItemsChanged,
            *(each.checkedItemsChanged for each in self.facts.values()),
            self.selected_only.toggled,
            self.parameters.changed,
            self.folder.fileChanged,
            self.existing.model.fileChanged,
        ):
            signal.connect(self.changed)

    def _lay_out(self) -> None:
        form, settings = QFormLayout(), self.parameters.widgets
        for name, words in (
            ("homes_only", tr("Leave out sheds")),
            ("new_plant", tr("It is still to be built")),
            ("local_plants", tr("Allow local plants")),
        ):
            settings[name].setText(shown(words))
            settings[name].setToolTip(shown(tr(DECLARED[name].help)))
        settings["persons"].setToolTip(shown(tr(DECLARED["persons"].help)))
        for label, widget in (
            (tr("Buildings"), self.layers["buildings"]),
            (tr("Persons field"), self.fields["population_field"]),
            (tr("Persons a building"), settings["persons"]),
            ("", settings["homes_only"]),
            (tr("Streets"), self.layers["streets"]),
            (tr("Terrain model"), self.layers["dem"]),
            (tr("Plant"), row(self.layers["plant"], self.plant_button)),
            ("", settings["new_plant"]),
            ("", settings["local_plants"]),
            (tr("Country"), settings["country"]),
            (tr("System"), settings["system"]),
        ):
            form.addRow(shown(label), widget)
        tables = QGridLayout()
        self.table_buttons = {
            kind: button(tr(layout.label), partial(self._edit, kind), "/mActionOpenTable.svg")
            for kind, layout in LAYOUTS.items()
        }
        for number, each in enumerate(self.table_buttons.values()):
            tables.addWidget(each, *divmod(number, 2))
        self.advanced = QgsCollapsibleGroupBoxBasic(shown(tr("Advanced")))
        inner = QFormLayout(self.advanced)
        inner.addRow(shown(tr("Results folder")), self.folder)
        inner.addRow(self.selected_only)
        inner.addRow(shown(tr("Cost field")), self.fields["street_cost_field"])
        inner.addRow(shown(tr("More terrain tiles")), self.tiles)
        inner.addRow(self.parameters)
        self.advanced.setCollapsed(True)
        layout = QVBoxLayout(self)
        layout.addWidget(self.sample_button)
        layout.addWidget(self.where_from)
        layout.addLayout(form)
        layout.addLayout(tables)
        layout.addWidget(self.existing)
        layout.addWidget(self.advanced)
        layout.addStretch()

    def _show_sources(self) -> None:
        sources = (
            tr("In Poland: BDOT10k and the terrain model NMT, from geoportal.gov.pl. NMPT has the roofs in it."),
            tr(
                "Elsewhere: an OpenStreetMap extract from openstreetmap.org or download.geofabrik.de, "
                "and the national terrain model, with cells of 5 m or less."
            ),
            tr("Drag the downloads onto the map. SewerPlan picks the right layers."),
        )
        QMessageBox.information(self, "SewerPlan", shown(joined(sources, "\n\n")))

    def _edit(self, kind: str) -> None:
        dialog = CatalogueDialog(kind, self.catalogues[kind], self.values(), self)
        if dialog.exec():
            self.catalogues[kind] = dialog.text
            self.changed.emit()
            self.table_changed.emit()

    def follow_project(
        self,
        tiles: list[str] | None = None,
        barriers: list[str] | None = None,
        facts: dict[str, list[str]] | None = None,
    ) -> None:
        """Offer the project's layers but no result's, and guess those that are not chosen."""
        project = QgsProject.instance()
        for role, box in self.layers.items():
            chosen = box.currentLayer()
            box.setExceptedLayerList(results_layers(project))
            guess = guess_layer(project, role)
            # A guess is made once, so that a box which was emptied stays so.
            if chosen is None and guess and guess.id() != self.guessed.get(role):
                chosen = guess
            self.guessed[role] = guess and guess.id()
            if chosen is not box.currentLayer():
                choose_layer(box, chosen)
        self.tiles.offer(fitting_layers(project, "dem"), tiles)
        self.where_from.setVisible(not all(self.layers[role].currentLayer() for role in NEEDED))
        self._offer(self.barriers, "barriers", barriers)
        for name, checklist in self.facts.items():
            self._offer(checklist, name, None if facts is None else facts.get(name, []))
        self.folder.lineEdit().setPlaceholderText(str(self.results_folder()))

    def _offer(self, checklist: LayerChecklist, role: str, ticked: list[str] | None) -> None:
        """List the fitting layers. One whose name says that it is for this role is ticked, once."""
        project = QgsProject.instance()
        named = {layer.id() for layer in named_layers(project, role)}
        if ticked is None:
            ticked = [*checklist.checkedItemsData(), *(named - self.offered.get(role, set()))]
        self.offered[role] = named
        checklist.offer(fitting_layers(project, role), ticked)

    def results_folder(self) -> Path:
        home = QgsProject.instance().homePath()
        return Path(self.folder.filePath() or (Path(home) / "sewerplan" if home else home_folder()))

    def terrain_layers(self) -> list[Any]:
        return list(filter(None, dict.fromkeys([self.layers["dem"].currentLayer(), *self.tiles.layers()])))

    def values(self) -> dict[str, Any]:
        return {**self.parameters.values(), **{name: box.currentField() for name, box in self.fields.items()}}

    def state(self) -> dict[str, Any]:
        return {
            "parameters": self.values(),
            "catalogues": dict(self.catalogues),
            "tiles": self.tiles.checkedItemsData(),
            "barriers": self.barriers.checkedItemsData(),
            "facts": {name: each.checkedItemsData() for name, each in self.facts.items()},
            "selected_only": self.selected_only.isChecked(),
            "model": QgsProject.instance().writePath(self.existing.model.filePath()),
            "folder": QgsProject.instance().writePath(self.folder.filePath()),
        }

    def restore(self, state: dict[str, Any]) -> None:
        """Restore the page from a saved `state`. The layers must have been chosen first."""
        guesses = {role: guess_layer(QgsProject.instance(), role) for role in self.layers} if state else {}
        self.guessed = {role: layer and layer.id() for role, layer in guesses.items()}
        self.follow_project(state.get("tiles", []), state.get("barriers", []), state.get("facts", {}))
        values = state.get("parameters", {})
        self.parameters.set_values(values)
        for name in self.fields.keys() & values.keys():
            self.fields[name].setField(values[name])
        self.catalogues = {kind: state.get("catalogues", {}).get(kind) for kind in LAYOUTS}
        self.selected_only.setChecked(state.get("selected_only", False))
        self.existing.model.setFilePath(QgsProject.instance().readPath(state.get("model", "")))
        self.folder.setFilePath(QgsProject.instance().readPath(state.get("folder", "")))
