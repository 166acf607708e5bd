"""CSV tables."""

from __future__ import annotations

import csv
import io
import re
from pathlib import Path
from typing import Any

from ...base.languages import language_of
from ...result.schema import INPUT_KEY, TABLE_KEY
from ...result.tables import Table, Tables
from ...result.wording import NUMBER_LISTS
from ...settings.catalogue_tables import WORDS
from ...settings.parameters import DECLARED, PAIRS
from ...systems.analysis import Analysis

SHEETS = (
    "summary",
    "comparison",
    "settlements",
    "zones",
    "quantities",
    "finance",
    "stages",
    "stage_bills",
    "cash_flow",
    "agglomerations",
    "carbon",
    "plants",
    "pipes",
    "nodes",
    "stations",
    "devices",
    "buildings",
    "connections",
    "crossings",
    "plots",
    "easements",
    "remedies",
    "set_aside",
    "findings",
    "parameters",
)
Columns = dict[str, list[Any]]
HOURS_FILE = "hours.csv"


def hourly_table(analysis: Analysis) -> Columns:
    """Return the flow, fill, depth and velocity of every gravity sewer in each hour of an average day."""
    gravity, columns = analysis.gravity, Columns(pipe=[], hour=[], flow_ls=[], fill=[], depth_m=[], vel_ms=[])
    for hour in range(24):
        flow = gravity.hourly_flow(hour)
        fill, velocity = gravity.at(flow)
        columns["pipe"] += analysis.network.pipe_id[gravity.pipes].tolist()
        columns["hour"] += [hour] * len(fill)
        for name, values in (
            ("flow_ls", 1000 * flow[gravity.pipes]),
            ("fill", fill),
            ("depth_m", fill * gravity.bore),
            ("vel_ms", velocity),
        ):
            columns[name] += values.round(4).tolist()
    return columns


def _as_text(cell: Any, comma: bool) -> Any:
    if isinstance(cell, float):
        return repr(cell).replace(".", ",") if comma else cell
    # A spreadsheet would run such text as a formula.
    is_formula = isinstance(cell, str) and cell.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r", "\n"))
    return f"'{cell}" if is_formula else cell


def write_csv(columns: Columns, path: Path, language: str) -> None:
    """Write a CSV file. With a decimal comma it has semicolons, as spreadsheets then expect."""
    comma = has_decimal_comma(language)
    with path.open("w", newline="", encoding="utf-8-sig") as file:
        writer = csv.writer(file, delimiter=";" if comma else ",")
        writer.writerow(columns)
        writer.writerows([_as_text(cell, comma) for cell in row] for row in zip(*columns.values()))


def has_decimal_comma(language: str) -> bool:
    return language_of(language).decimal_mark == ","


def with_decimal_commas(text: str) -> str:
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text)


def _with_numbers_in_text(table: Table) -> Columns:
    """Return a table's columns, with decimal commas in the numbers that a result holds as text."""
    columns = dict(table.columns)
    for name in columns.keys() & NUMBER_LISTS:
        columns[name] = [cell and with_decimal_commas(cell) for cell in columns[name]]
    if "key" in columns:
        columns["value"] = list(map(_value_with_commas, table["key"], table["value"]))
    return columns


def _value_with_commas(key: str, value: str) -> Any:
    if key.startswith(TABLE_KEY):
        text, (header, *rows) = io.StringIO(), csv.reader(io.StringIO(value))
        cells = [
            [cell if name in WORDS else with_decimal_commas(cell) for name, cell in zip(header, row)] for row in rows
        ]
        csv.writer(text, delimiter=";", lineterminator="\n").writerows([header, *cells])
        return text.getvalue()
    if key in PAIRS:
        return with_decimal_commas(value)
    is_text = key.startswith(INPUT_KEY) or (key in DECLARED and isinstance(DECLARED[key].default, str))
    return float(value) if not is_text and re.fullmatch(r"-?\d+\.\d+(e[+-]\d+)?", value) else value


def write_csv_tables(tables: Tables, analysis: Analysis, folder: Path) -> None:
    for name in SHEETS:
        columns = _with_numbers_in_text(tables[name]) if has_decimal_comma(tables.language) else tables[name].columns
        write_csv(columns, folder / f"{name}.csv", tables.language)
    if len(analysis.gravity.pipes):
        write_csv(hourly_table(analysis), folder / HOURS_FILE, tables.language)
