"""The form that asks for the values of a fact that has just been drawn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from ...core.base.spreadsheet import to_number
from ...core.base.text import joined, tr
from ...core.model.choices import ChoiceField
from ...core.model.names import name_of, unit_name
from ..compat import shown
from .widgets import choice_box, ok_or_cancel, plain_label


class FactDialog(QDialog):
    """OK waits until the `needed` fields are filled, or else any one, and every number can be read."""

    def __init__(
        self, title: str, fields: Sequence[ChoiceField], needed: Sequence[str], hint: str, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(shown(title))
        self.fields, self.needed, self.widgets = fields, needed, dict[str, Any]()
        form = QFormLayout(self)
        form.addRow(plain_label(hint))
        for field in fields:
            if field.words:
                blank = {} if field.name in needed else {None: ""}
                widget = choice_box({**blank, **{word: name_of(word) for word in field.words}})
                widget.currentIndexChanged.connect(self._check)
            else:
                widget = QLineEdit()
                widget.textChanged.connect(self._check)
            unit = joined(["[", unit_name(field.unit), "]"], "") if field.unit else ""
            form.addRow(shown(joined([tr(field.label), unit])), widget)
            self.widgets[field.name] = widget
        self.buttons = ok_or_cancel(self)
        form.addRow(self.buttons)
        self._check()

    def values(self) -> dict[str, Any]:
        """Return the values that are filled in. Raises ValueError if a number cannot be read."""
        found: dict[str, Any] = {}
        for field in self.fields:
            widget = self.widgets[field.name]
            if text := widget.currentData() if isinstance(widget, QComboBox) else widget.text().strip():
                found[field.name] = text if field.type is str else to_number(text)
        return found

    def _check(self) -> None:
        try:
            values = self.values()
        except ValueError:
            values = {}
        is_sound = all(isinstance(value, str) or value >= 0 for value in values.values())
        is_complete = bool(values) and is_sound and all(name in values for name in self.needed)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(is_complete)
