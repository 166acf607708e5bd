"""The pieces of a self-contained, printable HTML page. Every text is escaped where it enters a tag."""

from __future__ import annotations

import base64
import io
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from ...base.languages import RESOURCES
from ...base.text import capitalised, joined, localise, number
from ...result.schema import LAYERS
from ...result.tables import Row
from ...result.wording import IDENTIFIERS, NODE_FIELDS, in_words
from ..drawings.drawing import Drawing
from ..drawings.rendering import as_png
from ..request import Request

TEXT_WIDTH = 182.0
"""Millimetres."""


class Amount(NamedTuple):
    """A number as it is shown, which stands to the right in its cell."""

    text: str


class Page:
    def __init__(self, request: Request) -> None:
        self.request, self.language = request, request.language

    def tag(self, name: str, text: Any, kind: str = "") -> str:
        attribute = f' class="{kind}"' * bool(kind)
        return f"<{name}{attribute}>{escape(str(localise(text, self.language)))}</{name}>"

    def document(self, title: str, pieces: Iterable[str]) -> str:
        style = (RESOURCES / "report.css").read_text(encoding="utf-8")
        head = f'<meta charset="utf-8">{self.tag("title", title)}<style>{style}</style>'
        body = "\n".join(pieces)
        return f'<!DOCTYPE html>\n<html lang="{self.language}"><head>{head}</head><body>\n{body}\n</body></html>\n'

    def heading(self, kind_of_document: str) -> str:
        titles = self.request.titles
        credits = "".join(
            f"<span>{self.tag('i', label)} {self.tag('b', value)}</span>" for label, value in titles.credits() if value
        )
        return (
            f"<header>{self.tag('p', kind_of_document, 'kind')}{self.tag('h1', titles.title)}<p "
            f'class="credits">{credits}</p></header>'
        )

    def amount(self, value: float | None, decimals: int = 0, sign: str = "") -> Amount:
        if value is None:
            return Amount("–")
        rounded = round(value, decimals) + 0.0
        return Amount(number(rounded, f"{sign if rounded else ''},.{decimals}f", self.language).replace("-", "−"))

    def _cell(self, name: str, value: Any) -> str:
        return (
            self.tag(name, value.text, "n")
            if isinstance(value, Amount)
            else self.tag(name, "" if value is None else value)
        )

    def table(
        self, headings: Sequence[str], rows: Sequence[Sequence[Any]], kind: str = "", notes: Sequence[str] = ()
    ) -> str:
        """Return an HTML table.

        Each row may have a note in words below it. `kind` may be "dense", and "total" for a strong last row.
        """
        has_amounts = [any(isinstance(row[column], Amount) for row in rows) for column in range(len(headings))]
        head = "".join(self.tag("th", text, "n" * is_number) for text, is_number in zip(headings, has_amounts))
        bodies = []
        for count, row in enumerate(rows):
            body = f"<tr>{''.join(self._cell('td', cell) for cell in row)}</tr>"
            if notes and notes[count]:
                note = escape(localise(notes[count], self.language))
                body = f'<tbody class="noted">{body}<tr><td></td><td colspan="{len(row) - 1}">{note}</td></tr></tbody>'
            bodies.append(body)
        return (
            f'<table class="{kind}">'
            + f"<thead><tr>{head}</tr></thead>" * bool(headings)
            + "".join(bodies)
            + "</table>"
        )

    def field(self, name: str, value: Any, decimals: int) -> Any:
        if name in NODE_FIELDS:
            return self.request.label_of.get(value)
        shown = in_words(name, value)
        if isinstance(shown, (int, float)):
            return Amount(str(shown)) if name in IDENTIFIERS else self.amount(shown, decimals)
        return capitalised(shown) if shown and name in ("kind", "item", "variant") else shown

    def layer(self, layer: str, fields: dict[str, int], rows: Sequence[Row] | None = None, kind: str = "") -> str:
        """Return an HTML table of a layer's rows. `fields` has the decimals that a reader needs of each."""
        tables = self.request.tables
        rows = tables[layer].rows() if rows is None else rows
        headings = [LAYERS[layer].field(name).alias(tables.currency) for name in fields]
        cells = [[self.field(name, row.get(name), decimals) for name, decimals in fields.items()] for row in rows]
        return self.table(headings, cells, kind, [row.get("reason") or "" for row in rows])

    def bullets(self, texts: Iterable[str]) -> str:
        return f"<ul>{''.join(self.tag('li', text) for text in texts)}</ul>"

    def prose(self, *sentences: str) -> str:
        return self.tag("p", joined(sentences))

    def drawing(self, drawing: Drawing, caption: str) -> str:
        return self._figure("png", as_png(drawing), caption)

    def chart(self, inches: tuple[float, float], draw: Callable[[Any], None], caption: str) -> str:
        figure, data = Figure(figsize=inches, layout="tight"), io.BytesIO()
        draw(figure.subplots())
        figure.savefig(data, format="svg")
        return self._figure("svg+xml", data.getvalue(), caption)

    def _figure(self, kind: str, data: bytes, caption: str) -> str:
        source, described = base64.b64encode(data).decode(), escape(localise(caption, self.language))
        return (
            f'<figure><img src="data:image/{kind};base64,{source}" alt="{described}">'
            f"{self.tag('figcaption', caption)}</figure>"
        )
