"""A document as a list of blocks that know nothing of HTML or Word. Every text in them is plain text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Union

from ...base.text import localise, tr

TEXT_WIDTH = 170.0
"""Millimetres."""
LEVELS_IN_CONTENTS = 2


class Amount(NamedTuple):
    """A number as it is shown, which stands to the right in its cell."""

    text: str


class Blank(NamedTuple):
    """A place that only the planner can fill, with what belongs there. It is a block, or a cell."""

    text: str


Cell = Union[str, Amount, Blank, None]


class Heading(NamedTuple):
    text: str
    level: int = 1
    on_new_page: bool = False


class Paragraph(NamedTuple):
    text: str
    style: str = "body"
    """One of body, title, subtitle, lead, note and alarm."""


class Bullets(NamedTuple):
    texts: Sequence[str]


class Table(NamedTuple):
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]
    """Of cells."""
    has_total: bool = False
    notes: Sequence[str] = ()
    """For each row, words to go under it."""

    def amount_columns(self) -> list[bool]:
        return [any(isinstance(cell, Amount) for cell in column) for column in zip(*self.rows)]


class KeyFigure(NamedTuple):
    label: str
    value: str
    remark: str


class KeyFigures(NamedTuple):
    figures: Sequence[KeyFigure]


class Picture(NamedTuple):
    caption: str
    png: bytes


class Contents(NamedTuple):
    """The list of the headings, on a page of its own."""

    title: str


Block = Union[Heading, Paragraph, Blank, Bullets, Table, KeyFigures, Picture, Contents]


@dataclass
class Document:
    title: str
    author: str
    language: str
    blocks: list[Block]

    def say(self, text: str) -> str:
        return str(localise(text, self.language))

    def shown(self, cell: Cell) -> str:
        if isinstance(cell, Blank):
            return f"[{self.say(cell.text)}]"
        return self.say(cell.text if isinstance(cell, Amount) else cell or "")

    def word_for(self, block: Table | Picture) -> str:
        return self.say(tr("Table") if isinstance(block, Table) else tr("Figure"))

    def numbered(self) -> Iterator[tuple[str, Block]]:
        """Yield each block with its number, such as "3.2" for a heading. Most have none."""
        chapters: list[int] = []
        captions = Counter[type]()
        for block in self.blocks:
            number = ""
            if isinstance(block, Heading):
                *above, own = [*chapters, 0, 0][: block.level]
                chapters = [*above, own + 1]
                number = ".".join(map(str, chapters))
            elif isinstance(block, (Table, Picture)) and block.caption:
                captions[type(block)] += 1
                number = str(captions[type(block)])
            yield number, block

    def headings(self) -> list[tuple[str, Heading]]:
        """Return the numbered headings that the contents list."""
        found = [(number, block) for number, block in self.numbered() if isinstance(block, Heading)]
        return [(number, heading) for number, heading in found if heading.level <= LEVELS_IN_CONTENTS]
