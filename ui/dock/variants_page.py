"""The project's results side by side."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QAbstractItemView, QInputDialog, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from ...core.model.errors import InputError
from ...core.model.names import name_of
from ...core.model.text import tr
from ...core.result.digest import headline
from ...core.result.geopackage import read_summary
from ..compat import language, shown
from ..result_layers import path_of, result_groups
from .widgets import button, plain_label, row, tooltip


class VariantsPage(QWidget):
    chosen = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.table = QTableWidget()
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectColumns)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        # Half a column would show a cost without its millions.
        self.table.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerItem)
        self.table.cellClicked.connect(self._choose)
        self.table.horizontalHeader().sectionClicked.connect(self._choose)
        self.open_button = button(tr("Open…"), icon="/mActionFileOpen.svg")
        remove = button(tr("Remove"), self._remove, "/mActionRemoveLayer.svg", tr("From the project. Its file stays."))
        self.compare_button = button(
            tr("Compare…"), tip=tr("Write all of them side by side, as a report or a workbook.")
        )
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(tr("Every run is a variant. Click one to show it on the map.")))
        layout.addWidget(self.table)
        layout.addLayout(row(self.open_button, button(tr("Rename"), self._rename), remove, self.compare_button))

    def refresh(self, current: Any) -> None:
        groups = result_groups(QgsProject.instance())
        self.compare_button.setEnabled(len(groups) > 1)
        self.table.clear()
        self.table.setColumnCount(len(groups))
        self.table.setHorizontalHeaderLabels([group.name() for group in groups])
        for column, group in enumerate(groups):
            try:
                summary = read_summary(path_of(group) or Path())
            except InputError:
                continue
            lines = [
                (tr("System"), name_of(summary["system"])),
                *headline(summary, language()),
                (tr("Errors"), summary["errors"]),
            ]
            self.table.setRowCount(len(lines))
            self.table.setVerticalHeaderLabels([shown(label) for label, _ in lines])
            for line, (_, figure) in enumerate(lines):
                item = QTableWidgetItem(shown(figure).replace(", ", "\n").replace(" (", "\n("))
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                item.setToolTip(tooltip(str(path_of(group))))
                self.table.setItem(line, column, item)
        self.table.resizeColumnsToContents()
        self.table.resizeRowsToContents()
        if current in groups:
            self.table.selectColumn(groups.index(current))

    def _current(self) -> Any:
        groups, column = result_groups(QgsProject.instance()), self.table.currentColumn()
        return groups[column] if 0 <= column < len(groups) else None

    def _choose(self) -> None:
        if group := self._current():
            self.chosen.emit(group)

    def _rename(self) -> None:
        if group := self._current():
            name, accepted = QInputDialog.getText(self, "SewerPlan", shown(tr("Variant name")), text=group.name())
            if accepted and name.strip():
                group.setName(name.strip())

    def _remove(self) -> None:
        if group := self._current():
            QgsProject.instance().removeMapLayers(group.findLayerIds())
            group.parent().removeChildNode(group)
