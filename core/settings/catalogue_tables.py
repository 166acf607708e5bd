"""The four editable tables (pipes, pumps, prices, vacuum): reading them, and laying a user's over the defaults."""

from __future__ import annotations

import csv
import io
import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from pathlib import Path

from ..base.errors import Problems, refusal
from ..base.languages import RESOURCES
from ..base.spreadsheet import Row, decimal_mark, is_blank, parse_rows, read_text, to_amount
from ..base.text import tr
from ..base.workbooks import WORKBOOKS, sheets_of, the_sheet


@dataclass(frozen=True)
class Layout:
    label: str
    columns: tuple[str, ...]
    required: int
    identity: tuple[str, ...]
    """A user's rows replace the default rows that agree with them in these columns."""
    extras: tuple[str, ...] = ()
    """Optional further columns.

    A user's column whose name is only near one of these is taken for a note, not a slip.
    """

    @property
    def all_columns(self) -> tuple[str, ...]:
        return self.columns + self.extras


LAYOUTS = {
    "pipes": Layout("Pipes", ("series", "od_mm", "wall_mm", "class_m", "price"), 3, ("series", "od_mm")),
    "pumps": Layout(
        "Pumps",
        ("model", "kind", "flow_ls", "head_m", "efficiency", "head_max", "price", "upkeep"),
        4,
        ("model",),
        ("price_factor", "upkeep_factor"),
    ),
    "prices": Layout(
        "Prices", ("key", "value", "meaning"), 2, ("key",), ("low", "high", "year", "source", "book_rate")
    ),
    "vacuum": Layout(
        "Vacuum tables",
        ("table", "length_m", "persons_per_m", "ratio_low", "ratio_high", "od_mm", "capacity_ls"),
        1,
        ("table",),
    ),
    "carbon": Layout("Carbon", ("key", "value", "meaning"), 2, ("key",), ("source",)),
    "unit_loads": Layout(
        "Unit loads", ("kind", "litres", "pe", "beds", "months", "meaning"), 1, ("kind",), ("source",)
    ),
}
COLUMN_NAMES = {
    "series": "Series",
    "od_mm": "Outer diameter [mm]",
    "wall_mm": "Wall [mm]",
    "class_m": "Pressure class [m]",
    "price": "Price",
    "model": "Model",
    "kind": "Kind",
    "flow_ls": "Output [l/s]",
    "head_m": "Pump head [m]",
    "efficiency": "Efficiency",
    "head_max": "Limit head [m]",
    "upkeep": "Upkeep a year",
    "price_factor": "Price, times the usual",
    "upkeep_factor": "Upkeep, times the usual",
    "key": "Key",
    "value": "Value",
    "meaning": "Item",
    "low": "Low",
    "high": "High",
    "source": "Source",
    "table": "Table",
    "length_m": "Length [m]",
    "persons_per_m": "Persons a metre",
    "ratio_low": "Air to sewage, low",
    "ratio_high": "Air to sewage, high",
    "capacity_ls": "Capacity [l/s]",
    "litres": "Litres a day",
    "pe": "PE",
    "beds": "Beds",
    "months": "Months in use",
}
"""The columns' headings in the dock."""
WORDS = ("series", "model", "kind", "key", "meaning", "table", "year", "source")
NOTES = ("meaning", "unit", "note", "notes", "comment", "description", "opis", "uwagi", "source")
UNIT_COLUMNS = ("unit", "currency", "jednostka", "waluta")
CURRENCY_SIGNS = {"€": "EUR", "EURO": "EUR", "ZŁ": "PLN", "ZL": "PLN"}
CURRENCY_WORDS = re.compile(r"(?i)€|\b(?:euro?|pln|z[łl]|czk|huf|chf|gbp|usd|dkk|nok)\b")
THOUSANDS = re.compile(r"(?i)\b(?:tys|tis|tsd|mln|mio|000|thousands?|[kt](?:eur|pln|z[łl]|czk))\b|\b[kt]€")
GROSS = re.compile(r"(?i)\b(?:brutto|gross|ttc|(?:in[ck]l\w*\.?|with|z) (?:vat|mwst|btw))\b")
Table = list[dict[str, str]]


def parse(kind: str, text: str, name: str) -> Table:
    """Parse CSV text into a table with every column present and every number written with a decimal point."""
    layout = LAYOUTS[kind]
    required = layout.columns[: layout.required]
    rows, delimiter = parse_rows(name, text, lambda cells: cells >= set(required), ", ".join(required))
    if not rows:
        raise refusal(name, tr("The table has no rows."), tr("Add some, or leave the table out."))
    decimal = decimal_mark([cell for _, row in rows for column, cell in row.items() if column not in WORDS])
    decimal = decimal or "." * (delimiter == ",")
    problems, found = Problems(), rows[0][1]
    # Other columns are the user's own notes, but a misspelt one would silently leave a default in force.
    for column in found.keys() - set(layout.all_columns):
        absent = [each for each in layout.columns if each not in found]
        if near := [each for each in absent if column.startswith(each)] or get_close_matches(column, absent, 1, 0.75):
            cause = tr("There is no column “{name}” in such a table.", name=column)
            problems.add(name, cause, tr("Did you mean {name}?", name=near[0]))
    if delimiter == ",":
        _check_split_numbers(layout, rows, name, problems)
    _check_units(rows, name, problems)
    table = [_tidy(layout, row, decimal, name, problems) for row in rows]
    if kind == "prices" and all(row["key"] != "currency" for row in table):
        table += _currency_in_notes(rows, name)
    if kind in ("pipes", "prices"):
        seen: dict[tuple[str, ...], dict[str, str]] = {}
        for (line, _), row in zip(rows, table):
            if seen.setdefault(_identity(layout, row), row) != row:
                problems.add(name, tr("Line {line} contradicts an earlier one.", line=line), tr("Remove one."))
    problems.raise_any()
    return list({tuple(row.values()): row for row in table}.values())


def _currency_in_notes(rows: list[Row], name: str) -> Table:
    """Return a row for the key "currency", if a column of units or currencies names one."""
    cells = " ".join(row.get(column, "") for _, row in rows for column in UNIT_COLUMNS)
    named = {CURRENCY_SIGNS.get(word.upper(), word.upper()) for word in CURRENCY_WORDS.findall(cells)}
    if len(named) > 1:
        cause = tr("Its prices are in several currencies: {names}.", names=", ".join(sorted(named)))
        raise refusal(name, cause, tr("Convert them to one."))
    return [{**dict.fromkeys(LAYOUTS["prices"].all_columns, ""), "key": "currency", "value": each} for each in named]


def _check_units(rows: list[Row], name: str, problems: Problems) -> None:
    for line, row in rows:
        for column in UNIT_COLUMNS:
            if THOUSANDS.search(cell := row.get(column, "")) or GROSS.search(cell):
                cause = tr("Line {line}: {column} is “{value}”.", line=line, column=column, value=cell)
                problems.add(name, cause, tr("Give the price in full, not in thousands, and net of VAT."))


def _check_split_numbers(layout: Layout, rows: list[Row], name: str, problems: Problems) -> None:
    """Add a problem for each number that the separator has split.

    In 1,200 or 0,35 the comma is also the separator, and the digits after it land in the notes column.
    """
    for line, row in rows:
        for (column, cell), (after, spilt) in zip(row.items(), list(row.items())[1:]):
            is_number = column in layout.all_columns and column not in WORDS and cell.isdecimal()
            if is_number and after in NOTES and spilt.isdecimal():
                cause = tr("Line {line}: {column} is “{value}”.", line=line, column=column, value=f"{cell},{spilt}")
                problems.add(name, cause, tr("Quote cells that hold the separator, or use semicolons."))


def _tidy(layout: Layout, numbered: Row, decimal: str, name: str, problems: Problems) -> dict[str, str]:
    line, row = numbered
    tidy = {column: "" if is_blank(row.get(column)) else " ".join(row[column].split()) for column in layout.all_columns}
    for position, (column, cell) in enumerate(tidy.items()):
        if not cell and position < layout.required and column != "kind":
            problems.add(name, tr("Line {line} has no {column}.", line=line, column=column), tr("Fill it in."))
        elif column in ("kind", "key", "table"):
            tidy[column] = cell.lower()
        elif cell and column not in WORDS and tidy.get("key") != "currency":
            try:
                amount = to_amount(cell, decimal, 1 if tidy.get("key", "").endswith("_percent") else 0.01)
            except ValueError:
                amount = -1
            if amount < 0:
                cause = tr("Line {line}: {column} is “{value}”.", line=line, column=column, value=cell)
                problems.add(name, cause, tr("Write a number of 0 or more, with no unit or thousands separator."))
            tidy[column] = f"{amount:.12g}"
            if column == "value" and cell.endswith("%") and not tidy["source"]:
                tidy["source"] = cell
    return tidy


def _identity(layout: Layout, row: dict[str, str]) -> tuple[str, ...]:
    return tuple(row[column].lower() for column in layout.identity)


@cache
def default_table(kind: str) -> Table:
    return parse(kind, read_text(RESOURCES / "catalogues" / f"{kind}.csv"), kind)


def read_table(kind: str, source: str | Path | None, encoding: str = "") -> Table:
    """Read a user's table of this kind. `source` is a path, or CSV text of several lines."""
    if source is None:
        return []
    if "\n" in str(source):
        return parse(kind, str(source), kind)
    path, _, sheet = str(source).partition("|layername=")
    name = f"{kind} ({Path(path).name})"
    if Path(path).suffix.lower() in WORKBOOKS and Path(path).is_file():
        return the_sheet(sheets_of(path, name), name, lambda text: parse(kind, text, name), sheet or None)
    return parse(kind, read_text(source, encoding), name)


def merged(kind: str, source: str | Path | None, encoding: str = "") -> Table:
    """The shipped table with the user's laid over it. Prices are merged by `economics/price_book.py`."""
    layout, given = LAYOUTS[kind], read_table(kind, source, encoding)
    replaced = {_identity(layout, row) for row in given}
    return [row for row in default_table(kind) if _identity(layout, row) not in replaced] + given


def as_csv(kind: str, table: Table) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, LAYOUTS[kind].all_columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(table)
    return text.getvalue()
