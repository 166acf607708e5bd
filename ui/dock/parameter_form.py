"""A widget for each declared parameter."""

from __future__ import annotations

import math
from dataclasses import asdict
from typing import Any

from qgis.core import QgsApplication
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsDoubleSpinBox
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from ...core.base.errors import InputError
from ...core.base.text import tr
from ...core.model.names import choice_name, name_of, unit_name
from ...core.settings.countries import GENERIC, countries
from ...core.settings.parameters import (
    DECLARED,
    FIELD_OF,
    GROUPS,
    PRESET_WORDS,
    PRESETS,
    Declaration,
    Parameters,
    set_by_country,
)
from ..compat import language, shown
from .widgets import choice_box, plain_label

LABEL_WIDTH = 165
PLAIN = ("system", "country", "persons", "homes_only", "new_plant", "local_plants")
OF_THE_ORDER = ("total_persons", "budgets", "grant", "threshold", "threshold_binds")


class ParameterForm(QWidget):
    """The form of the advanced parameters, folded away by group.

    The `PLAIN` widgets, and those `OF_THE_ORDER`, are made here and shown by the pages.
    """

    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.widgets = {name: self._widget(declared) for name, declared in DECLARED.items() if name not in FIELD_OF}
        self.preset = DECLARED["preset"].default
        self.preset_words = plain_label(tr(PRESET_WORDS[DECLARED["preset"].default]))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for group in GROUPS:
            box = QgsCollapsibleGroupBoxBasic(shown(tr(group)))
            form = QFormLayout(box)
            for name, widget in self.widgets.items():
                if DECLARED[name].group == group and name not in (*PLAIN, *OF_THE_ORDER):
                    label = plain_label(tr(DECLARED[name].help))
                    label.setFixedWidth(LABEL_WIDTH)
                    label.setToolTip(name)
                    form.addRow(label, widget)
                    if name == "preset":
                        form.addRow(self.preset_words)
            box.setCollapsed(True)
            layout.addWidget(box)
        self.set_values({})
        self.widgets["preset"].currentIndexChanged.connect(self._apply_preset)
        self.widgets["country"].currentIndexChanged.connect(lambda: self._reset(set_by_country()))

    def _widget(self, declared: Declaration) -> Any:
        if declared.name == "country":
            widget = choice_box({code: name_of(code) for code in countries()})
            signal = widget.currentIndexChanged
        elif declared.choices:
            widget = choice_box({code: choice_name(declared.name, code) for code in declared.choices})
            signal = widget.currentIndexChanged
        elif isinstance(declared.default, bool):
            widget = QCheckBox()
            signal = widget.toggled
        elif isinstance(declared.default, str):
            widget = QLineEdit()
            signal = widget.textChanged
        else:
            widget = QgsDoubleSpinBox()
            fine = -math.floor(math.log10(min(filter(None, (declared.default, declared.span[0], 1))))) + 1
            widget.setDecimals(0 if isinstance(declared.default, int) else max(fine, 2))
            widget.setRange(*declared.span)
            widget.setSingleStep(
                1 if isinstance(declared.default, int) or declared.default >= 5 else 10 ** -max(fine - 1, 1)
            )
            widget.setSuffix(f" {shown(unit_name(declared.unit))}" * bool(declared.unit))
            widget.setMinimumWidth(90)
            signal = widget.valueChanged
        signal.connect(self.changed)
        return widget

    def defaults(self, country: str, preset: str) -> dict[str, Any]:
        try:
            return asdict(Parameters.create({"country": country, "preset": preset, "language": language()}))
        except InputError:  # A run will say what is wrong with that country's rules.
            return asdict(Parameters(language=language()))

    def values(self) -> dict[str, Any]:
        return {name: _value(widget) for name, widget in self.widgets.items()}

    def set_values(self, values: dict[str, Any]) -> None:
        """Set the widgets to these values, and those not given to their defaults.

        Country and preset are declared first, and override nothing.
        """
        country = values.get("country") or _country_of_locale()
        if self.widgets["country"].findData(country) < 0:  # Rather a refusal than another country's prices.
            self.widgets["country"].addItem(country, country)
        defaults = self.defaults(country, values.get("preset", DECLARED["preset"].default))
        for name, widget in self.widgets.items():
            _set(widget, values.get(name, defaults[name]), defaults[name])

    def _apply_preset(self) -> None:
        self.preset_words.setText(shown(tr(PRESET_WORDS[self.widgets["preset"].currentData()])))
        before, self.preset = self.preset, self.widgets["preset"].currentData()
        self._reset({*PRESETS[before], *PRESETS[self.preset]})

    def _reset(self, names: set[str]) -> None:
        defaults = self.defaults(self.widgets["country"].currentData(), self.widgets["preset"].currentData())
        for name in names & self.widgets.keys():
            _set(self.widgets[name], defaults[name], defaults[name])


def _country_of_locale() -> str:
    """Return the country of QGIS's locale, such as "pl_PL" or "pl", if it has a price book."""
    code = QgsApplication.locale().rpartition("_")[-1].lower()
    return code if code in countries() else GENERIC


def _value(widget: Any) -> Any:
    if isinstance(widget, QComboBox):
        return widget.currentData()
    return (
        widget.isChecked()
        if isinstance(widget, QCheckBox)
        else widget.text()
        if isinstance(widget, QLineEdit)
        else widget.value()
    )


def _set(widget: Any, value: Any, default: Any) -> None:
    if isinstance(widget, QComboBox):
        widget.setCurrentIndex(widget.findData(value))
    elif isinstance(widget, QCheckBox):
        widget.setChecked(value)
    elif isinstance(widget, QLineEdit):
        widget.setText(value)
    else:
        widget.setClearValue(default)
        widget.setValue(value)
