"""The cells of a workbook that are shown as per cent. GDAL gives 6% as 0.06, and does not say that it was one."""

from __future__ import annotations

import re
import zipfile
from pathlib import Path

BUILT_IN = {"9", "10"}
"""The number formats that XLSX has for per cent."""
XLSX_CELL = re.compile(r"<c( [^>]*[^/])>(?:<f\b[^<]*(?:</f>)?)?<v>([-+.\deE]+)</v></c>")
ODS_CELL = re.compile(r'(?s)<table:table-cell ([^>]*value-type="percentage"[^>]*[^/])>.*?</table:table-cell>')


def with_percent_signs(path: Path, folder: Path) -> Path:
    """Return a copy of an XLSX or ODS workbook in which such cells hold the text that they show, such as 6%."""
    if not zipfile.is_zipfile(path):
        return path
    with zipfile.ZipFile(path) as book, zipfile.ZipFile(folder / path.name, "w") as copy:
        styles = _percent_styles(book)
        for name in book.namelist():
            content = book.read(name)
            if name == "content.xml":
                content = ODS_CELL.sub(_ods_text, content.decode()).encode()
            elif styles and re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                content = XLSX_CELL.sub(lambda cell: _xlsx_text(cell, styles), content.decode()).encode()
            copy.writestr(name, content)
    return folder / path.name


def _attribute(tag: str, name: str) -> str:
    found = re.search(rf'(?<![\w-]){name}="([^"]*)"', tag)
    return found[1] if found else ""


def _shown(value: str) -> str:
    return f"{100 * float(value):.12g}%"


def _ods_text(cell: re.Match[str]) -> str:
    repeated = _attribute(cell[1], "table:number-columns-repeated") or "1"
    text = f"<text:p>{_shown(_attribute(cell[1], 'office:value'))}</text:p>"
    attributes = f'table:number-columns-repeated="{repeated}" office:value-type="string"'
    return f"<table:table-cell {attributes}>{text}</table:table-cell>"


def _percent_styles(book: zipfile.ZipFile) -> set[str]:
    styles = book.read("xl/styles.xml").decode() if "xl/styles.xml" in book.namelist() else ""
    own = [tag for tag in re.findall(r"<numFmt [^>]*>", styles) if re.search(r"[0#] ?%", _attribute(tag, "formatCode"))]
    formats = BUILT_IN | {_attribute(tag, "numFmtId") for tag in own}
    _, _, of_cells = styles.partition("<cellXfs")
    tags = re.findall(r"<xf [^>]*>", of_cells)
    return {str(style) for style, tag in enumerate(tags) if _attribute(tag, "numFmtId") in formats}


def _xlsx_text(cell: re.Match[str], styles: set[str]) -> str:
    whole, tag, value = cell.group(0, 1, 2)
    if _attribute(tag, "s") not in styles or _attribute(tag, "t") not in ("", "n"):
        return whole
    return f'<c r="{_attribute(tag, "r")}" t="inlineStr"><is><t>{_shown(value)}</t></is></c>'
