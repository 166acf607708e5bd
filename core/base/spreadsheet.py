"""CSV tables and numbers as spreadsheets save them."""

from __future__ import annotations

import codecs
import csv
import io
import math
import numbers
import re
import unicodedata
from collections.abc import Callable
from pathlib import Path

from .errors import InputError, Problem, refusal
from .text import tr

DELIMITERS = (",", ";", "\t", "|")
FALLBACK_ENCODING = "cp1250"
SPREADSHEET_ERROR = re.compile(r"#(N/?[ADV]|\S+[!?])")
Row = tuple[int, dict[str, str]]


class NoHeader(InputError):
    """The text is not a table of the kind that was looked for."""


def is_blank(value: object) -> bool:
    if isinstance(value, str):
        return value.strip().lower() in ("", "null", "nan", "n/a", "na", "-")
    return value is None or (isinstance(value, float) and math.isnan(value))


def to_number(value: object, decimal: str = ".") -> float:
    """Read a number written with a decimal point or comma. Raises ValueError.

    `decimal` is the mark that the rest of the file uses. With any other, "1,250" and "1.250" are ambiguous.

    >>> to_number("3,5"), to_number("1 234,5"), to_number("1,234.5"), to_number("1,250", ",")
    (3.5, 1234.5, 1234.5, 1.25)
    """
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        result = float(value)
    else:
        text = re.sub(r"(?<=\d)[\s'’](?=\d{3}(\D|$))", "", str(value).strip().replace("−", "-"))
        if "," in text and "." in text:
            text = text.replace("," if text.rfind(",") < text.rfind(".") else ".", "")
        elif (grouped := re.fullmatch(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", text)) and grouped[1] != decimal:
            raise ValueError(text)
        if "_" in text:
            raise ValueError(text)
        result = float(text.replace(",", "."))
    if not math.isfinite(result):
        raise ValueError(value)
    return result


def to_amount(value: object, decimal: str = ".", per_cent: float = 0.01) -> float:
    """Read a number that may be written with a per cent sign, which then stands for `per_cent`.

    >>> to_amount("40 %"), to_amount("6%", per_cent=1), to_amount("0.4")
    (0.4, 6.0, 0.4)
    """
    if isinstance(value, str) and value.rstrip().endswith("%"):
        return to_number(value.rstrip()[:-1], decimal) * per_cent
    return to_number(value, decimal)


def decimal_mark(values: list[object]) -> str:
    """The mark used by those values that leave no doubt; empty if none does."""
    for mark in ",.":
        plain = re.compile(rf"\s*[+-]?(\d+[{mark}](\d{{1,2}}|\d{{4,}})|(0|\d{{4,}})[{mark}]\d+)\s*")
        if any(isinstance(value, str) and plain.fullmatch(value) for value in values):
            return mark
    return ""


def decode(raw: bytes, encoding: str = "") -> str:
    for mark, marked in (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF8, "utf-8-sig"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
    ):
        if raw.startswith(mark):
            return raw.decode(marked, "replace").lstrip("\ufeff")
    if b"\0" in raw[:200]:
        return raw.decode("utf-16-le" if raw[1:200:2].count(0) > raw[:200:2].count(0) else "utf-16-be", "replace")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode(encoding or FALLBACK_ENCODING, "replace")


def as_text(raw: bytes, encoding: str = "") -> str:
    return unicodedata.normalize("NFC", decode(raw, encoding)).rstrip("\x1a\0")


def read_text(path: str | Path, encoding: str = "") -> str:
    try:
        return as_text(Path(path).read_bytes(), encoding)
    except OSError as error:
        cause = tr("The file cannot be read ({why}).", why=error.strerror)
        raise refusal(str(path), cause, tr("Check the path.")) from error


def column_name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.strip().lower())


def _is_comment(cells: list[str], header: list[str], is_header: Callable[[set[str]], bool]) -> bool:
    """Return whether a row is a note, or is switched off by a # in a needed column.

    An id such as #12, or a spreadsheet's error, is data.
    """
    if not cells[0].startswith("#"):
        return False
    if not any(cells[1:]):
        return True
    if SPREADSHEET_ERROR.fullmatch(cells[0]):
        return False
    is_prose = len(cells) != len(header) and not any(cell[:1].isdecimal() for cell in cells[1:])
    return is_prose or not is_header(set(header[1:]))


def parse_rows(name: str, text: str, is_header: Callable[[set[str]], bool], wanted: str) -> tuple[list[Row], str]:
    """Rows under the first line that `is_header` accepts, each with its line number; and the delimiter."""
    for delimiter in DELIMITERS:
        reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
        header: list[str] = []
        rows = []
        try:
            for cells in reader:
                cells = [cell.strip() for cell in cells]
                if not header:
                    if is_header({column_name(cell) for cell in cells}):
                        header = [column_name(cell) for cell in cells]
                elif (
                    any(cells) and not _is_comment(cells, header, is_header) and list(map(column_name, cells)) != header
                ):
                    if any(cells[len(header) :]):
                        cause = tr("Line {line} has more cells than the header.", line=reader.line_num)
                        raise refusal(name, cause, tr("Quote cells that hold the separator, or use semicolons."))
                    rows.append((reader.line_num, dict(zip(header, cells + [""] * len(header)))))
        except csv.Error:
            continue
        if header:
            named = [column for column in header if column]
            if len(set(named)) < len(named):
                raise refusal(name, tr("Two columns have the same name."), tr("Rename or remove one."))
            return rows, delimiter
    raise NoHeader(Problem(name, tr("No header row was found."), tr("Give it the columns {columns}.", columns=wanted)))
