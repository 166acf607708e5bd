"""A document as one self-contained, printable HTML file. Every text is escaped where it enters a tag."""

from __future__ import annotations

import base64
from html import escape
from itertools import zip_longest
from pathlib import Path

from ...base.languages import RESOURCES
from .document import Amount, Blank, Block, Bullets, Cell, Contents, Document, Heading, KeyFigures, Picture, Table


def write_html(document: Document, path: Path) -> None:
    html, style = _Html(document), (RESOURCES / "report.css").read_text(encoding="utf-8")
    head = f'<meta charset="utf-8">{html.tag("title", document.title)}<style>{style}</style>'
    body = "\n".join(html.block(number, block) for number, block in document.numbered())
    page = f'<!DOCTYPE html>\n<html lang="{document.language}"><head>{head}</head><body>\n{body}\n</body></html>\n'
    path.write_text(page, encoding="utf-8")


class _Html:
    def __init__(self, document: Document) -> None:
        self.document = document

    def tag(self, name: str, cell: Cell, attributes: str = "") -> str:
        kind = ' class="n"' * isinstance(cell, Amount) + ' class="blank"' * isinstance(cell, Blank)
        return f"<{name}{kind}{attributes}>{escape(self.document.shown(cell))}</{name}>"

    def block(self, number: str, block: Block) -> str:
        say = self.document.say
        if isinstance(block, Heading):
            attributes = f' id="s{number}"' + ' class="page"' * block.on_new_page
            return self.tag(f"h{block.level + 1}", f"{number} {say(block.text)}", attributes)
        if isinstance(block, Blank):
            return self.tag("p", block)
        if isinstance(block, Bullets):
            return f"<ul>{''.join(self.tag('li', text) for text in block.texts)}</ul>"
        if isinstance(block, Table):
            return self._table(number, block)
        if isinstance(block, KeyFigures):
            boxes = ("".join(map(self.tag, ("span", "b", "span"), figure)) for figure in block.figures)
            return f'<div class="figures"><div>{"</div><div>".join(boxes)}</div></div>'
        if isinstance(block, Picture):
            source, described = base64.b64encode(block.png).decode(), escape(say(block.caption))
            caption = self.tag("figcaption", self._caption(number, block))
            return f'<figure><img src="data:image/png;base64,{source}" alt="{described}">{caption}</figure>'
        if isinstance(block, Contents):
            links = (
                self.tag("a", f"{each} {say(heading.text)}", f' href="#s{each}" class="level{heading.level}"')
                for each, heading in self.document.headings()
            )
            return f"<nav>{self.tag('h2', block.title)}{''.join(links)}</nav>"
        return self.tag("h1" if block.style == "title" else "p", block.text, f' class="{block.style}"')

    def _caption(self, number: str, block: Table | Picture) -> str:
        return f"{self.document.word_for(block)} {number}. {self.document.say(block.caption)}"

    def _table(self, number: str, table: Table) -> str:
        parts = [self.tag("caption", self._caption(number, table))] if number else []
        if table.headings:
            cells = (
                Amount(text) if is_amount else text for text, is_amount in zip(table.headings, table.amount_columns())
            )
            parts.append(f"<thead><tr>{''.join(self.tag('th', cell) for cell in cells)}</tr></thead>")
        for row, note in zip_longest(table.rows, table.notes):
            line = f"<tr>{''.join(self.tag('td', cell) for cell in row)}</tr>"
            below = self.tag("td", note, f' colspan="{len(row)}"')
            parts.append(f'<tbody class="noted">{line}<tr>{below}</tr></tbody>' if note else line)
        return f'<table class="{"total" * table.has_total}">{"".join(parts)}</table>'
