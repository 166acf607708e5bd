"""Editing the pipes, pumps, prices or vacuum table."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import QLocale, Qt
from qgis.PyQt.QtWidgets import (
    QDialog,
    QFileDialog,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ...core.base.errors import InputError
from ...core.base.text import joined, tr
from ...core.economics.price_book import by_key
from ...core.economics.priced_settings import PricedSettings
from ...core.economics.prices import MEANINGS
from ...core.model.names import model_name, name_of
from ...core.result.wording import price_source
from ...core.settings.catalogue_tables import COLUMN_NAMES, LAYOUTS, WORDS, Table, as_csv
from ..compat import shown
from .widgets import button, ok_or_cancel, plain_label, row, tooltip

PRICE_COLUMNS = ("key", "value", "low", "high", "meaning", "source")
WIDEST_COLUMN = 330


class CatalogueDialog(QDialog):
    """A dialog to edit one of the four tables.

    `text` is the user's own rows as CSV, or None while there are none. Only those outlive a change of country.
    """

    def __init__(self, kind: str, text: str | None, parameters: dict[str, Any], parent: QWidget) -> None:
        super().__init__(parent)
        self.kind, self.text = kind, text
        self.parameters = {name: parameters[name] for name in ("country", "exchange_rate", "encoding")}
        self.columns = PRICE_COLUMNS if kind == "prices" else LAYOUTS[kind].all_columns
        self.setWindowTitle(f"SewerPlan – {shown(tr(LAYOUTS[kind].label))}")
        self.resize(1100, 540)
        self.table, self.problem = QTableWidget(0, len(self.columns)), plain_label()
        self.table.setHorizontalHeaderLabels([shown(tr(COLUMN_NAMES[name])) for name in self.columns])
        if is_fixed := "key" in self.columns:  # Every key has its row, and the item says it in words.
            self.table.hideColumn(self.columns.index("key"))
            self.table.horizontalHeader().moveSection(self.columns.index("meaning"), 0)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.problem.setStyleSheet("color: #b03a00")
        answers = ok_or_cancel(self)
        layout = QVBoxLayout(self)
        layout.addWidget(
            plain_label(
                tr("Your rows add to the shipped ones, or replace them. A shipped row that you remove comes back.")
            )
        )
        layout.addWidget(self.table)
        layout.addWidget(self.problem)
        of_rows = (
            button(tr("Add a row"), self._add_row, "/symbologyAdd.svg"),
            button(tr("Remove the row"), lambda: self.table.removeRow(self.table.currentRow()), "/symbologyRemove.svg"),
        )
        importing = button(tr("Import…"), self._import, "/mActionFileOpen.svg")
        defaults = button(tr("Defaults"), lambda: self._show(None), "/mActionUndo.svg")
        layout.addLayout(row(*of_rows[is_fixed:], importing, defaults, answers))
        self.rows: Table = []
        self.codes: dict[tuple[str, str], str] = {}
        """What each shown word stands for, by its column."""
        self._show(text)

    def _merged(self, source: str | None) -> Table:
        return PricedSettings.create(self.parameters, **{self.kind: source}).tables[self.kind]

    def _show(self, source: str | None) -> None:
        try:
            self.rows = self._merged(source)
        except InputError as error:
            self.problem.setText(shown(error.text))
        else:
            self._fill(self.rows)

    def _fill(self, rows: Table) -> None:
        self.table.setRowCount(len(rows))
        mark = QLocale().decimalPoint()
        for line, cells in enumerate(rows):
            for column, name in enumerate(self.columns):
                item = QTableWidgetItem(
                    self._in_words(name, cells) if name in WORDS else cells[name].replace(".", mark)
                )
                if name in WORDS:
                    self.codes[name, item.text()] = cells[name]
                if name == "meaning" and "key" in cells:
                    item.setFlags(Qt.ItemFlag.ItemIsEnabled)
                item.setToolTip(tooltip(joined([item.text(), cells.get("key", "") * (name == "meaning")], ": ")))
                self.table.setItem(line, column, item)
        self.table.horizontalHeader().setMaximumSectionSize(WIDEST_COLUMN)
        self.table.resizeColumnsToContents()

    def _in_words(self, column: str, cells: dict[str, str]) -> str:
        """Return a cell of text as it is shown. What the user wrote has no translation, and stays as it is."""
        if column == "meaning" and self.kind == "prices":
            return shown(tr(MEANINGS[cells["key"]]))
        words: dict[str, Callable[[str], str]]
        words = {"source": price_source, "meaning": tr, "model": model_name, "kind": name_of, "table": name_of}
        return shown(words.get(column, str)(cells[column]))

    def _add_row(self) -> None:
        self.table.insertRow(self.table.rowCount())
        self.table.setCurrentCell(self.table.rowCount() - 1, 0)

    def _import(self) -> None:
        path, _ = QFileDialog.getOpenFileName(
            self, shown(tr("Import…")), "", "CSV, XLSX, ODS (*.csv *.txt *.xlsx *.ods)"
        )
        if path:
            self._show(path)

    def accept(self) -> None:
        def cell(line: int, column: int) -> str:
            item = self.table.item(line, column)
            text = item.text() if item else ""
            return self.codes.get((self.columns[column], text), text)

        rows = [
            {name: cell(line, column) for column, name in enumerate(self.columns)}
            for line in range(self.table.rowCount())
        ]
        try:
            text = as_csv(self.kind, self._own_prices(rows) if self.kind == "prices" else rows)
            text_or_none = text if text.count("\n") > 1 else None
            self._merged(text_or_none)
            self.text = text_or_none
        except InputError as error:
            self.problem.setText(shown(error.text))
        else:
            super().accept()

    def _own_prices(self, typed: Table) -> Table:
        """The rows that were the user's already, or that were changed here, with the currency that they are in."""
        before, mark, own = by_key(self.rows), QLocale().decimalPoint(), []
        for cells in typed:
            was = before.get(cells["key"], {})
            changed = {
                name: cell
                for name, cell in cells.items()
                if cell not in (was.get(name), was.get(name, "").replace(".", mark))
            }
            changed.pop("meaning", None)
            if was and not was["book_rate"] and "value" not in changed:
                own.append({**was, **changed})
            elif changed:  # A new price drops the old one's range and source, unless those were typed too.
                own.append({"key": cells["key"], "value": cells["value"], **changed})
        if own and "currency" not in by_key(own):
            own.insert(0, {"key": "currency", "value": before["currency"]["value"]})
        return own
