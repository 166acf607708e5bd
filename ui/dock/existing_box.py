"""The sewers that are there: their layers or their model, and what their fields mean."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import shapely
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsFileWidget
from qgis.PyQt.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from ...core.base.errors import InputError
from ...core.base.text import tr
from ...core.settings.field_roles import ROLES, read_roles, write_roles
from ...core.settings.parameters import Parameters
from ...core.site.existing.alone import guessed_fields
from ...core.site.layer import Z_END, Z_START
from ..compat import shown
from ..sources import from_layer
from .widgets import button, choice_box, ok_or_cancel, row, scrolling

LAYER_OF = {"pipes": "existing", "nodes": "existing_nodes", "buildings": "buildings"}
"""The dock's layer for each kind of role."""
Guess = Callable[[dict[str, str]], dict[str, str]]
"""From the fields that are given for some roles to those of all."""


class ExistingBox(QgsCollapsibleGroupBoxBasic):
    def __init__(self, layers: dict[str, Any], corrections: QLineEdit) -> None:
        """`corrections` is the widget of the parameter network_fields."""
        super().__init__(shown(tr("Existing sewers")))
        self.layers, self.corrections, self.model = layers, corrections, QgsFileWidget()
        self.model.setFilter("SWMM, EPANET (*.inp)")
        self.fields_button = button(tr("Fields"), self._edit_fields, "/mSourceFields.svg")
        self.check_button = button(
            tr("Check"), icon="/mIconSuccess.svg", tip=tr("Check these sewers as they are. Run extends them.")
        )
        form = QFormLayout(self)
        form.addRow(shown(tr("Pipes")), layers["existing"])
        form.addRow(shown(tr("Manholes")), layers["existing_nodes"])
        form.addRow(shown(tr("Or a model")), self.model)
        form.addRow(row(self.fields_button, self.check_button))
        self.setCollapsed(True)
        layers["existing"].layerChanged.connect(self._follow)
        self.model.fileChanged.connect(self._follow)
        self._follow()

    def _follow(self, *_: Any) -> None:
        has_pipes = self.layers["existing"].currentLayer() is not None
        is_given = has_pipes or bool(self.model.filePath())
        self.fields_button.setEnabled(has_pipes)
        self.check_button.setEnabled(is_given)
        if is_given:  # It changes every run, so it must be seen.
            self.setCollapsed(False)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self.setCollapsed(self.isCollapsed())  # While it is hidden, QGIS only notes the change.

    def _edit_fields(self) -> None:
        chosen = {role: layer for role in LAYER_OF.values() if (layer := self.layers[role].currentLayer())}
        layers = {
            role: from_layer(layer, role, [] if role == "buildings" else None)() for role, layer in chosen.items()
        }

        def guess(given: dict[str, str]) -> dict[str, str]:
            with suppress(InputError):  # A run says what is wrong with the layers.
                return guessed_fields(layers, Parameters.create({"network_fields": write_roles(given)}))
            return given

        given: dict[str, str] = {}
        with suppress(ValueError):  # The dialog then writes them afresh.
            given = read_roles(self.corrections.text())
        offered = (Z_START, Z_END)
        names = {
            kind: [*layers[role].fields, *(offered if shapely.has_z(layers[role].shapes).any() else ())]
            for kind, role in LAYER_OF.items()
            if role in layers
        }
        dialog = FieldsDialog(names, guess, given, self)
        if dialog.exec():
            self.corrections.setText(write_roles(dialog.corrections()))


class FieldsDialog(QDialog):
    """A dialog that shows the guess at each role's field, to be corrected."""

    def __init__(self, names: dict[str, list[str]], guess: Guess, given: dict[str, str], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(shown(tr("Fields")))
        self.guess, self.boxes, page, chosen = guess, {}, QWidget(), guess(given)
        form = QFormLayout(page)
        for kind, fields in names.items():
            for role in [role for role, own in ROLES.items() if own.layer == kind]:
                self.boxes[role] = box = choice_box({name: name for name in ("", *fields)})
                box.setCurrentIndex(max(box.findData(chosen.get(role, "")), 0))
                box.setToolTip(role)
                form.addRow(shown(tr(ROLES[role].label)), box)
        answers = ok_or_cancel(self)
        layout = QFormLayout(self)
        layout.addRow(scrolling(page))
        layout.addRow(answers)
        self.resize(420, 600)

    def corrections(self) -> dict[str, str]:
        """Return the roles and fields that must be stated for the guess to come out as chosen.

        A field that is set free may fit another role.
        """
        found, chosen = dict[str, str](), {role: box.currentData() for role, box in self.boxes.items()}
        while True:
            guessed = self.guess(found)
            wrong = {role: name for role, name in chosen.items() if guessed.get(role, "") != name and role not in found}
            if not wrong:
                return found
            found |= wrong
