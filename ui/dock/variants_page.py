"""The project's results side by side."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QAbstractItemView, QInputDialog, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from ...core.base.errors import InputError
from ...core.base.text import tr
from ...core.model.names import name_of
from ...core.result.changes import signed
from ...core.result.digest import headline
from ...core.result.geopackage import read_summary
from ...core.result.palette import SEVERITY_COLOURS
from ..compat import language, shown
from ..result_layers import is_draft, path_of, remove_result, result_groups
from .widgets import button, plain_label, row, tooltip

NAME_WIDTH = 130


class VariantsPage(QWidget):
    chosen = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.table, self.unticked = QTableWidget(), set[Any]()
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        # Half a column would show a cost without its millions.
        self.table.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerItem)
        self.table.cellClicked.connect(self._choose)
        self.table.verticalHeader().sectionClicked.connect(self._choose)
        self.table.verticalHeader().setMaximumWidth(NAME_WIDTH)
        self.table.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.copy_button = button(
            tr("Copy to edit"),
            icon="/mActionEditCopy.svg",
            tip=tr("A variant never changes. QGIS's tools can edit a copy."),
        )
        self.open_button = button(tr("Open…"), icon="/mActionFileOpen.svg")
        remove = button(tr("Remove"), self._remove, "/mActionRemoveLayer.svg", tr("From the project. Its file stays."))
        self.compare_button = button(
            tr("Compare…"), tip=tr("Write the ticked ones side by side, as a report or a workbook.")
        )
        layout = QVBoxLayout(self)
        layout.addWidget(
            plain_label(tr("Click a variant to show it, to bring back its settings, and to set the others against it."))
        )
        layout.addWidget(self.table)
        layout.addLayout(row(self.open_button, button(tr("Rename"), self._rename), remove))
        layout.addLayout(row(self.copy_button, self.compare_button))

    def refresh(self, current: Any) -> None:
        groups = result_groups(QgsProject.instance())
        self.compare_button.setEnabled(len(self.ticked()) > 1)
        self.copy_button.setEnabled(current is not None)
        self.table.clear()
        self.table.setRowCount(len(groups))
        self.table.setVerticalHeaderLabels([group.name() for group in groups])
        self.unticked &= set(map(path_of, groups))
        shown_summary = None
        with suppress(InputError):
            shown_summary = read_summary(path_of(current) or Path()) if current and not is_draft(current) else None
        for line, group in enumerate(groups):
            self.table.verticalHeaderItem(line).setToolTip(tooltip(f"{group.name()}: {path_of(group)}"))
            with suppress(InputError):
                self._fill(line, read_summary(path_of(group) or Path()), shown_summary, is_draft(group))
                if not is_draft(group):
                    is_ticked = path_of(group) not in self.unticked
                    self.table.item(line, 0).setCheckState(
                        Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked
                    )
        self.table.resizeColumnsToContents()
        self.table.resizeRowsToContents()
        if current in groups:
            self.table.selectRow(groups.index(current))

    def _fill(
        self, line: int, summary: dict[str, str], shown_summary: dict[str, str] | None, is_unchecked: bool
    ) -> None:
        def against_shown(key: str) -> str:
            if shown_summary is None or shown_summary["currency"] != summary["currency"]:
                return "–"
            return signed(float(summary[key]) - float(shown_summary[key]), language())

        capital, annual, *others = headline(summary, language())
        figures = [
            (tr("± a year"), against_shown("annual")),
            (tr("± capital"), against_shown("capex")),
            capital,
            annual,
            (tr("Errors"), summary["errors"]),
            (tr("System"), name_of(summary["system"])),
            *others,
        ]
        self.table.setColumnCount(len(figures))
        self.table.setHorizontalHeaderLabels([shown(label) for label, _ in figures])
        for column, (_, figure) in enumerate(figures):
            without_remark, _, _ = shown(figure).partition(" (")
            item = QTableWidgetItem(shown(tr("not checked")) if is_unchecked else without_remark)
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            item.setToolTip("" if is_unchecked else tooltip(figure))
            if summary["errors"] != "0":
                item.setForeground(QColor(SEVERITY_COLOURS["error"]))
            self.table.setItem(line, column, item)

    def _current(self) -> Any:
        groups, line = result_groups(QgsProject.instance()), self.table.currentRow()
        return groups[line] if 0 <= line < len(groups) else None

    def ticked(self) -> list[Any]:
        """Return the variants that are ticked to be compared."""
        groups = result_groups(QgsProject.instance())
        return [group for group in groups if not is_draft(group) and path_of(group) not in self.unticked]

    def _choose(self, line: int, *_: Any) -> None:
        """Show the variant that was clicked, unless the click only ticked or unticked it."""
        groups, first = result_groups(QgsProject.instance()), self.table.item(line, 0)
        if not 0 <= line < len(groups):
            return
        is_ticked = first is not None and first.checkState() == Qt.CheckState.Checked
        if first is None or is_ticked == (groups[line] in self.ticked()):
            self.chosen.emit(groups[line])
        else:
            self.unticked ^= {path_of(groups[line])}
            self.compare_button.setEnabled(len(self.ticked()) > 1)

    def _rename(self) -> None:
        if group := self._current():
            name, accepted = QInputDialog.getText(self, "SewerPlan", shown(tr("Variant name")), text=group.name())
            if accepted and name.strip():
                group.setName(name.strip())

    def _remove(self) -> None:
        if group := self._current():
            remove_result(QgsProject.instance(), group)
