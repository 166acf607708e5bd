"""The differences between variants as a report or a workbook."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ...base.text import capitalised, joined, number, tr
from ...model.names import name_of
from ...result.palette import SYSTEM_COLOURS
from ..drawings.drawing import INK, Drawing, Pen, Symbol
from ..drawings.overview import overview_picture
from ..drawings.plan import Theme, background
from ..drawings.rendering import as_png
from ..report.document import TEXT_WIDTH, Amount, Heading, Paragraph, Table
from ..report.page import Blocks, Page, prose
from ..request import Request
from ..tables.workbook import style_of
from ..tables.xlsx import Column, Picture, Sheet, Style, Styled, write_xlsx
from .differences import ABSENT, Changes, Differences

MAP = (TEXT_WIDTH, 165.0)


def _system(code: str) -> str:
    return tr("not in the variant") if code == ABSENT else name_of(code)


def _changes_map(request: Request, changes: Changes) -> Drawing:
    def shown(scale: int) -> list[Theme]:
        tables, size = request.tables, float(np.clip(22_000 / scale, 1.0, 2.6))
        themes = [
            *background(tables, scale),
            Theme(
                tr("building with no change"), Symbol("circle", size / 2.5, "#999999", ""), tables["buildings"].shapes
            ),
            Theme(tr("network of the first variant"), Pen("#555555", 0.2), tables["pipes"].shapes),
        ]
        for code in sorted(set(changes.after)):
            places = shapely.points(changes.xy[np.array(changes.after, object) == code])
            themes.append(
                Theme(
                    tr("now: {system}", system=_system(code)),
                    Symbol("circle", size, SYSTEM_COLOURS.get(code, INK), ""),
                    places,
                )
            )
        return [theme for theme in themes if len(theme.shapes)]

    return overview_picture(request, MAP, shown)


def _change_rows(changes: Changes) -> list[tuple[str, str, int]]:
    return [
        (capitalised(_system(before)), capitalised(_system(after)), count)
        for (before, after), count in changes.counted()
    ]


def write_comparison_report(request: Request, differences: Differences, path: Path) -> None:
    page = Page(request)
    page.write(_report(page, differences), path)


def _report(page: Page, differences: Differences) -> Blocks:
    first, *others = names = differences.names
    yield from page.heading(tr("Comparison of variants"))
    yield Heading(tr("Figures"))
    if not differences.has_one_currency:
        yield Paragraph(
            tr("The variants are priced in different currencies, so their costs cannot be compared."), "alarm"
        )
    yield prose(tr("In brackets is the difference from the first variant."))
    rows = []
    for field, unit, values, changes in differences.figures():
        decimals, cells = 2 * field.unit.endswith("/m³"), []
        for value, change in zip(values, [None, *changes]):
            text = value if isinstance(value, str) else page.amount(value, decimals).text
            if change and round(change, decimals):
                percent = (
                    f"; {page.amount(100 * change / values[0], 1, '+').text}%"
                    if values[0] and field.type is float
                    else ""
                )
                text += f" ({page.amount(change, decimals, '+').text}{percent})"
            cells.append(Amount(text))
        rows.append((joined([tr(field.label), f"[{unit}]" * bool(unit)]), *cells))
    yield Table("", (tr("Item"), *names), rows)
    yield Heading(tr("Settings that differ"))
    settings = [
        (name, *(each if isinstance(each, str) else number(each, ",.8g", page.language) for each in values))
        for name, values in differences.settings()
    ]
    yield (
        Table("", (tr("Parameter"), *names), settings)
        if settings
        else prose(tr("No setting differs. The contents of the layers may."))
    )
    for done, (name, changed) in enumerate(zip(others, differences.changes)):
        page.request.progress.tick(done / len(others))
        title = tr("Buildings that change system: {second} against {first}", first=first, second=name)
        yield Heading(title)
        if changed.after:
            counts = [(before, after, page.amount(count)) for before, after, count in _change_rows(changed)]
            yield Table("", (first, name, tr("Buildings")), counts)
            yield page.picture(title, _changes_map(page.request, changed))
        else:
            yield prose(tr("No building changes its system."))


def write_comparison_workbook(request: Request, differences: Differences, path: Path) -> None:
    first, *others = names = differences.names
    columns, rows = [Column(name, 20) for name in names], []
    for field, unit, values, changes in differences.figures():
        cells: list[Any] = [None if each is None else Styled(each, style_of(field)) for each in (*values, *changes)]
        rows.append((tr(field.label), unit or None, *cells))
    less_first = [Column(tr("{second} less {first}", first=first, second=name), 20) for name in others]
    sheets = [
        Sheet(tr("Figures"), [Column(tr("Item"), 38), Column(tr("Unit")), *columns, *less_first], rows),
        Sheet(
            tr("Settings that differ"),
            [Column(tr("Parameter"), 70, Style(wraps=True)), *columns],
            [(name, *values) for name, values in differences.settings()],
        ),
    ]
    for count, (name, changed) in enumerate(zip(others, differences.changes), 2):
        picture = Picture(as_png(_changes_map(request, changed)), *MAP) if changed.after else None
        headings = [Column(first, 22), Column(name, 22), Column(tr("Buildings"))]
        sheets.append(
            Sheet(tr("Changes in variant {number:d}", number=count), headings, _change_rows(changed), picture=picture)
        )
    write_xlsx(sheets, path, request.language, request.progress)
