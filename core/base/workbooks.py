"""The sheets of a workbook as CSV text, so that one parser reads both."""

from __future__ import annotations

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar
from zipfile import BadZipFile

from .errors import refusal
from .gdal import quiet_osgeo, use_osgeo
from .percentages import with_percent_signs
from .spreadsheet import NoHeader, is_blank
from .text import tr

WORKBOOKS = (".xlsx", ".xlsm", ".ods", ".xls")
Parsed = TypeVar("Parsed")
Sheet = tuple[str, list[str], list[Any]]
"""A sheet's name, what GDAL took for its headings, and its rows."""


def sheets_of(path: str | Path, name: str) -> dict[str, str]:
    try:
        with TemporaryDirectory() as scratch:
            shown = str(with_percent_signs(Path(path), Path(scratch)))
            sheets = list(_with_osgeo(shown) if use_osgeo() else _with_pyogrio(shown))
    except (RuntimeError, OSError, ValueError, BadZipFile) as error:
        raise refusal(name, tr("The workbook cannot be read."), tr("Save it again as XLSX or CSV.")) from error
    return {title: _as_text(headings, rows) for title, headings, rows in sheets}


def the_sheet(sheets: dict[str, str], name: str, parse: Callable[[str], Parsed], wanted: str | None = None) -> Parsed:
    """Parse the `wanted` sheet, or else the only one that `parse` accepts."""
    parsed, refusals = {}, []
    for title, text in sheets.items():
        if wanted in (None, title):
            try:
                parsed[title] = parse(text)
            except NoHeader as error:
                refusals.append(error)
    if len(parsed) == 1:
        return parsed.popitem()[1]
    if refusals and not parsed:
        raise refusals[0]
    cause = tr("It is not clear which of its sheets is meant.")
    raise refusal(
        name, cause, tr("Pick one with FILE|layername=NAME from: {names}.", names=", ".join(parsed or sheets) or "–")
    )


def _as_text(headings: list[str], rows: list[Any]) -> str:
    def shown(cell: Any) -> str:
        return "" if is_blank(cell) else f"{cell:.15g}" if isinstance(cell, float) else str(cell)

    text, own = io.StringIO(), [re.sub(r"^Field\d+$", "", heading) for heading in headings]
    csv.writer(text, lineterminator="\n").writerows([own] * any(own) + [list(map(shown, row)) for row in rows])
    return text.getvalue()


def _with_osgeo(path: str) -> Iterator[Sheet]:
    with quiet_osgeo() as gdal:
        if (book := gdal.OpenEx(path, gdal.OF_VECTOR)) is None:
            raise RuntimeError(gdal.GetLastErrorMsg())
        for sheet in map(book.GetLayer, range(book.GetLayerCount())):
            headings = [each.GetName() for each in sheet.schema]
            yield sheet.GetName(), headings, [list(map(row.GetField, range(len(headings)))) for row in sheet]


def _with_pyogrio(path: str) -> Iterator[Sheet]:
    import pyogrio

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for title, _ in pyogrio.list_layers(path):
            meta, _, _, columns = pyogrio.raw.read(path, layer=title)
            yield str(title), list(meta["fields"]), list(zip(*(column.tolist() for column in columns)))
