"""Making the blocks of a document from a result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...base.errors import refusal
from ...base.text import capitalised, joined, number, tr
from ...result.digest import apportioned
from ...result.schema import LAYERS
from ...result.tables import Row
from ...result.wording import IDENTIFIERS, NODE_FIELDS, in_words
from ..drawings.drawing import Drawing
from ..drawings.rendering import as_png
from ..request import Request
from .as_html import write_html
from .document import Amount, Block, Cell, Document, Paragraph, Picture, Table
from .money import Money

Blocks = Iterator[Block]
Fields = Mapping[str, int]
"""Fields of a layer, each with the decimals that a reader needs of it. −3 rounds to thousands."""
DOTS_AN_INCH = 220


class Page:
    def __init__(self, request: Request) -> None:
        self.request, self.language, self.tables = request, request.language, request.tables
        self.parameters, self.summary = request.analysis.parameters, request.tables.pairs("summary")
        self.money = Money(request.tables)

    def write(self, blocks: Iterable[Block], path: Path) -> None:
        """Write a Word file if the path's suffix asks for one, and else HTML."""
        write = _word_writer() if path.suffix.lower() == ".docx" else write_html
        write(Document(self.request.titles.title, self.request.titles.author, self.language, list(blocks)), path)

    def figure(self, key: str) -> float:
        return float(self.summary.get(key) or 0)

    def heading(self, kind_of_document: str) -> Blocks:
        titles = self.request.titles
        yield Paragraph(kind_of_document, "subtitle")
        yield Paragraph(titles.title, "title")
        yield Paragraph(
            joined([joined([label, value], ": ") for label, value in titles.credits() if value], "; "), "note"
        )

    def amount(self, value: float | None, decimals: int = 0, sign: str = "") -> Amount:
        if value is None:
            return Amount("–")
        rounded = round(value, decimals) + 0.0
        spec = f"{sign if rounded else ''},.{max(decimals, 0)}f"
        return Amount(number(rounded, spec, self.language).replace("-", "−"))

    def in_currency(self, label: str) -> str:
        return joined([label, f"[{self.tables.currency}]"])

    def cell(self, name: str, value: Any, decimals: int) -> Cell:
        if name in NODE_FIELDS:
            return self.request.label_of.get(value)
        shown = in_words(name, value)
        if isinstance(shown, (int, float)):
            return str(shown) if name in IDENTIFIERS else self.amount(shown, decimals)
        return capitalised(shown) if shown and name in ("kind", "item", "variant") else shown

    def layer(
        self, caption: str, layer: str, fields: Fields, rows: Sequence[Row] | None = None, has_total: bool = False
    ) -> Table:
        """Return a table of a layer's rows. A row's reason goes under it, and an empty column is left out."""
        rows = self.tables[layer].rows() if rows is None else rows
        fields = {name: digits for name, digits in fields.items() if any(row.get(name) is not None for row in rows)}
        headings = [LAYERS[layer].field(name).alias(self.tables.currency) for name in fields]
        cells = [[self.cell(name, row.get(name), decimals) for name, decimals in fields.items()] for row in rows]
        return Table(caption, headings, cells, has_total, [row.get("reason") or "" for row in rows])

    def picture(self, caption: str, drawing: Drawing) -> Picture:
        return Picture(caption, as_png(drawing, DOTS_AN_INCH))


def _word_writer() -> Callable[[Document, Path], None]:
    """Import python-docx only now, since some builds of QGIS lack it, or the lxml that it needs."""
    try:
        from .as_docx import write_docx
    except ImportError as error:
        cause = tr("A Word file needs the Python package python-docx ({why}).", why=str(error))
        raise refusal(tr("Export"), cause, tr("Export it from the dock, which offers to install that.")) from error
    return write_docx


def prose(*sentences: str) -> Paragraph:
    return Paragraph(joined(sentences))


def with_total(rows: Sequence[Row], label: str, summed: Fields, totals: Mapping[str, float] | None = None) -> list[Row]:
    """Return rows rounded so that they add up, and their total as a last one.

    `totals` has those that stand elsewhere in the document. One that is not the sum of its column is passed over.
    """
    rounded = [dict(row) for row in (*rows, {label: tr("Total")})]
    for name, decimals in summed.items():
        parts, step, total = [row[name] or 0 for row in rows], 10.0**-decimals, (totals or {}).get(name)
        parts = apportioned(parts, step, total if total and abs(total - sum(parts)) < 2 * step else None)
        for row, part in zip(rounded, (*parts, sum(parts))):
            row[name] = part
    return rounded


def largest(rows: Sequence[Row], most: int, label: str, summed: Iterable[str]) -> list[Row]:
    """Return the `most` rows with most persons, and the others as one."""
    ranked = sorted(rows, key=lambda row: -row["persons"])
    if len(rest := ranked[most:]) < 2:
        return ranked
    others = {name: sum(row[name] or 0 for row in rest) for name in summed}
    return [*ranked[:most], {label: tr("{count:d|other|others}", count=len(rest)), **others}]
