"""A document as a Word file. Its contents, captions and page numbers are fields, so they follow the planner's edits."""

from __future__ import annotations

import datetime
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count, zip_longest
from pathlib import Path
from typing import Any

import numpy as np
from docx.oxml import parse_xml
from docx.shared import Mm

from ..drawings.lettering import shortened, width_of
from ..tables.xlsx import NOT_XML
from .document import (
    LEVELS_IN_CONTENTS,
    TEXT_WIDTH,
    Amount,
    Blank,
    Block,
    Bullets,
    Cell,
    Contents,
    Document,
    Heading,
    KeyFigures,
    Picture,
    Table,
)
from .word_styles import BLANK_STYLE, TABLE_STYLE, element, empty_document

STYLES = {"body": "Body Text"}
LETTERS, CELL_MARGINS = 2.5, 3.2
"""Millimetres: a size at which our font is as wide as a table's, and what a cell needs beside its text."""
FOR_WORD_ONLY = (
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
    ' xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
)
SHORT_TABLE = 14
"""Rows. A table with no more stays on one page."""


def write_docx(document: Document, path: Path) -> None:
    writer = _Writer(document)
    for number, block in document.numbered():
        writer.add(number, block)
    data = io.BytesIO()  # A zip file that meets a full disk raises again as it is closed.
    writer.word.save(data)
    path.write_bytes(data.getbuffer())


@contextmanager
def _field(paragraph: Any, code: str) -> Iterator[None]:
    """Make a field of the runs that are added meanwhile. They are its value until it is worked out again."""
    _add_marks(paragraph, _opening(code))
    yield
    _add_marks(paragraph, [_mark("end")])


def _opening(code: str) -> list[Any]:
    return [_mark("begin"), element("instrText", code), _mark("separate")]


def _mark(kind: str) -> Any:
    return element("fldChar", fldCharType=kind)


def _add_marks(paragraph: Any, marks: Iterable[Any]) -> None:
    for mark in marks:
        paragraph.add_run().element.append(mark)


def _for_word_only(mark: Any) -> Any:
    choice, _ = alternatives = parse_xml(FOR_WORD_ONLY)
    choice.append(mark)
    return alternatives


def _bookmark(number: str) -> str:
    return f"_Toc{number.replace('.', '_')}"


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.word, self.bookmarks = document, empty_document(document.language), count()
        # Looking a style up by its name for each cell would take most of the time.
        self.style_ids = {style.name: style.style_id for style in self.word.styles}
        facts, now = self.word.core_properties, datetime.datetime.now(datetime.timezone.utc)
        facts.title, facts.author = (self._plain(text)[:255] for text in (document.title, document.author))
        facts.comments = facts.last_modified_by = ""
        facts.language, facts.created, facts.modified = document.language, now, now
        self._footer()

    def _plain(self, cell: Cell) -> str:
        return NOT_XML.sub(" ", self.document.shown(cell))

    def _write(self, paragraph: Any, cell: Cell, style: str) -> Any:
        paragraph._p.style = self.style_ids[style]
        if text := self._plain(cell):
            paragraph.add_run(text, BLANK_STYLE if isinstance(cell, Blank) else None)
        return paragraph

    def _paragraph(self, cell: Cell, style: str) -> Any:
        return self._write(self.word.add_paragraph(), cell, style)

    def _footer(self) -> None:
        (section,), title = self.word.sections, " ".join(self._plain(self.document.title).split())
        section.different_first_page_header_footer = any(isinstance(each, Contents) for each in self.document.blocks)
        line = self._write(section.footer.paragraphs[0], shortened(title, TEXT_WIDTH - 20, LETTERS) + "\t", "Footer")
        for code, after in (("PAGE", " / "), ("NUMPAGES", "")):
            with _field(line, code):
                line.add_run("1")
            line.add_run(after)

    def add(self, number: str, block: Block) -> None:
        if isinstance(block, Heading):
            self._heading(number, block)
        elif isinstance(block, Blank):
            self._paragraph(block, "Body Text")
        elif isinstance(block, Bullets):
            for text in block.texts:
                self._paragraph(text, "List Bullet")
        elif isinstance(block, Table):
            self._table(number, block)
        elif isinstance(block, KeyFigures):
            self._key_figures(block)
        elif isinstance(block, Picture):
            shape = self._paragraph("", "Picture").add_run().add_picture(io.BytesIO(block.png), Mm(TEXT_WIDTH))
            shape._inline.attrib.update(dict.fromkeys(("distL", "distR"), "0"))
            shape._inline.docPr.set("descr", self._plain(block.caption))
            self._caption(number, block)
        elif isinstance(block, Contents):
            self._contents(block)
        else:
            self._paragraph(block.text, STYLES.get(block.style, block.style.capitalize()))

    def _heading(self, number: str, heading: Heading) -> None:
        paragraph, own_id = self._paragraph(heading.text, f"Heading {heading.level}"), next(self.bookmarks)
        paragraph.paragraph_format.page_break_before = heading.on_new_page or None
        paragraph.runs[0].element.addprevious(element("bookmarkStart", id=own_id, name=_bookmark(number)))
        paragraph.runs[0].element.addnext(element("bookmarkEnd", id=own_id))

    def _contents(self, contents: Contents) -> None:
        """Add the contents. Only a word processor knows the pages, so Word is told to work them out on opening.

        LibreOffice would leave the pages in a table of contents as they are. It sees only the references to them.
        """
        self._paragraph(contents.title, "TOC Heading")
        for place, (number, heading) in enumerate(self.document.headings()):
            line = self._paragraph("", f"toc {heading.level}")
            if not place:
                _add_marks(line, map(_for_word_only, _opening(rf'TOC \o "1-{LEVELS_IN_CONTENTS}" \h \z')))
            line.add_run(f"{number}\t{self._plain(heading.text)}\t")
            with _field(line, rf"PAGEREF {_bookmark(number)} \h"):
                line.add_run("–")
        _add_marks(line, [_for_word_only(_mark("end"))])
        (before,) = self.word.settings.element.xpath("w:compat")
        before.addprevious(element("updateFields", val="true"))

    def _caption(self, number: str, block: Table | Picture) -> None:
        word = self.document.word_for(block)
        line = self._paragraph(f"{word} ", "Caption")
        with _field(line, rf"SEQ {word} \* ARABIC"):
            line.add_run(number)
        line.add_run(f". {self._plain(block.caption)}")
        line.paragraph_format.keep_with_next = isinstance(block, Table) or None

    def _grid(self, widths: Sequence[float], has_head: bool, has_total: bool) -> Any:
        grid = self.word.add_table(0, len(widths), TABLE_STYLE)
        grid.autofit = False
        for column, width in zip(grid.columns, widths):
            column.width = Mm(width)
        (look,) = grid._tbl.tblPr.xpath("w:tblLook")
        bits = f"{0x20 * has_head + 0x40 * has_total + 0x600:04X}"  # What older programs read instead.
        grid._tbl.tblPr.replace(look, element("tblLook", val=bits, firstRow=int(has_head), lastRow=int(has_total)))
        self._paragraph("", "After Table")
        return grid

    def _row(self, grid: Any, cells: Sequence[Cell], is_kept: bool, style: str = "Table Text") -> Any:
        row = grid.add_row()
        row._tr.get_or_add_trPr().append(element("cantSplit"))
        boxes = row.cells
        if len(cells) < len(boxes):
            boxes[0].merge(boxes[-1])
        for box, cell in zip(boxes, cells):
            paragraph = self._write(box.paragraphs[0], cell, "Table Number" if isinstance(cell, Amount) else style)
            paragraph.paragraph_format.keep_with_next = is_kept or None
        return row

    def _table(self, number: str, table: Table) -> None:
        if number:
            self._caption(number, table)
        grid, last = self._grid(self._widths(table), bool(table.headings), table.has_total), len(table.rows) - 1
        if table.headings:
            cells = [
                Amount(text) if is_amount else text for text, is_amount in zip(table.headings, table.amount_columns())
            ]
            self._row(grid, cells, True)._tr.trPr.append(element("tblHeader"))
        is_short = last < SHORT_TABLE and not any(table.notes)
        for place, (row, note) in enumerate(zip_longest(table.rows, table.notes)):
            self._row(grid, row, bool(note) or (place < last and (is_short or place in (0, last - 1))))
            if note:
                self._row(grid, [note], False, "Table Note")

    def _widths(self, table: Table) -> list[float]:
        """Give each column room for its longest word or number, and share the rest by the length of the texts."""
        least, wanted = [], []
        for heading, column in zip_longest(table.headings, zip(*table.rows), fillvalue=""):
            texts = [self._plain(cell) for cell in column]
            words = [word for text in (self._plain(heading), *texts) for word in text.split(" ")]
            least.append(CELL_MARGINS + min(max(width_of(word, LETTERS, True) for word in words), TEXT_WIDTH / 4))
            wanted.append(CELL_MARGINS + max(width_of(text, LETTERS) for text in texts))
        more = np.sqrt(np.maximum(np.subtract(wanted, least), 0)) + 0.5
        widths = least + more * max(TEXT_WIDTH - sum(least), 0) / more.sum()
        return (widths * TEXT_WIDTH / widths.sum()).tolist()

    def _key_figures(self, block: KeyFigures) -> None:
        grid = self._grid([TEXT_WIDTH / len(block.figures)] * len(block.figures), False, False)
        for box, figure in zip(self._row(grid, [each.label for each in block.figures], False).cells, block.figures):
            self._write(box.add_paragraph(), figure.value, "Key Figure")
            self._write(box.add_paragraph(), figure.remark, "Table Note")
