"""Clicking a house, a pipe or a station to see why it is as it is, and trying an alternative."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsGeometry
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QVBoxLayout, QWidget

from ...api import Result
from ...core.base.text import capitalised, joined, tr
from ...core.model.names import name_of
from ...core.result.asking import ID_FIELDS
from ...core.result.changes import signed
from ...core.result.schema import LAYERS
from ..compat import language, shown
from ..result_layers import layer_of, role_in
from .host import Host
from .widgets import button, plain_label, transformed

REACH = {"buildings": 1.0, "pipes": 35.0, "stations": 60.0}
"""Metres round the feature that a zone takes in, to try an alternative."""
ARC_STEPS = 4


class WhyDialog(QDialog):
    def __init__(self, title: str, why: dict[str, Any], currency: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(shown(title))
        self.chosen, self.buttons = "", dict[str, Any]()
        layout, grid = QVBoxLayout(self), QGridLayout()
        for text in (capitalised(name_of(why["system"])), why["reason"], *why["binds"].values()):
            if text:
                layout.addWidget(plain_label(text))
        for line, alternative in enumerate(why["alternatives"]):
            system, extra = alternative["system"], alternative["extra"]
            cost = tr("not possible")
            if extra is not None:
                cost = tr("{amount} {currency} a year", amount=signed(extra, language()), currency=currency)
                self.buttons[system] = button(tr("Try"), partial(self._try, system))
                grid.addWidget(self.buttons[system], line, 2)
            grid.addWidget(plain_label(name_of(system)), line, 0)
            grid.addWidget(plain_label(cost), line, 1)
        layout.addLayout(grid)
        if why["alternatives"]:
            layout.addWidget(plain_label(tr("These are estimates for the whole plan, on its present routes.")))
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.button(QDialogButtonBox.StandardButton.Close).setText(shown(tr("Close")))
        close.rejected.connect(self.reject)
        layout.addWidget(close)
        self.setMinimumWidth(360)

    def _try(self, system: str) -> None:
        self.chosen = system
        self.accept()


class WhyTool:
    def __init__(self, dock: Host) -> None:
        self.dock = dock
        self.asked: Result | None = None
        """It keeps the solved programme, so that a second question is answered at once."""
        dock.tools.picking(dock.results.buttons["why"], self._layers, self._ask)

    def _layers(self) -> list[Any]:
        return [layer_of(self.dock.group(), role) for role in ("stations", "buildings", "pipes")]

    def _ask(self, layer: Any, feature: Any, _: QgsGeometry) -> None:
        dock, role = self.dock, role_in(layer)
        if dock.variant is None or dock.live.is_busy:
            return
        tables, own = dock.variant.tables, feature[ID_FIELDS[role]]
        with_layers = dock.runs.asking(tables)

        def work(_: Any) -> dict[str, Any]:
            if self.asked is None or self.asked._tables is not tables:
                self.asked = with_layers()
            return self.asked.why(role, own)

        area = transformed(feature.geometry().buffer(REACH[role], ARC_STEPS), layer.crs(), dock.tools.crs)
        title = joined([tr(LAYERS[role].label), str(own)])
        dock.jobs.start(work, partial(self._answer, title, tables.currency, area))

    def _answer(self, title: str, currency: str, area: QgsGeometry, why: dict[str, Any]) -> None:
        dialog = WhyDialog(title, why, currency, self.dock)
        if dialog.exec():
            self.dock.choices.add("zones", lambda: {"system": dialog.chosen.replace("onsite", "none")}, area)
