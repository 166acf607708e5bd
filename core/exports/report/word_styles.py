"""An empty Word document with our page and styles. All formatting is in these, so a template can replace it."""

from __future__ import annotations

from typing import Any, NamedTuple

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from .document import TEXT_WIDTH

FONT, A4 = "Arial", (210, 297)
INK, BLUE, GREY, RED, PALE, YELLOW = "222222", "0B4F77", "555555", "C00000", "EEF5FA", "FFF2A8"
TABLE_STYLE, BLANK_STYLE = "Study Table", "To Fill In"
HEADING_LIST = "90"
"""The id of the headings' numbering. Those of python-docx's own template are lower."""


class Look(NamedTuple):
    """Sizes and spaces are in points."""

    size: float
    colour: str = INK
    bold: bool | None = False
    before: float = 0
    after: float = 0
    keeps_with_next: bool = False


LOOKS = {
    "Normal": Look(10),
    "Body Text": Look(10, after=6),
    "Title": Look(26, BLUE, True, 6, 24),
    "Subtitle": Look(14, GREY, before=36),
    "Heading 1": Look(15, BLUE, True, 18, 6, True),
    "Heading 2": Look(11.5, BLUE, True, 10, 4, True),
    "TOC Heading": Look(15, BLUE, True, 0, 8, True),
    "toc 1": Look(10, bold=True, before=4),
    "toc 2": Look(10),
    "List Bullet": Look(10, after=3),
    "Caption": Look(8.5, GREY, True, 6, 4),
    "Footer": Look(8, GREY),
    "Lead": Look(12, bold=True, after=6),
    "Alarm": Look(10, RED, True, after=6),
    "Note": Look(8.5, GREY, before=4, after=6),
    "Picture": Look(10, before=6, keeps_with_next=True),
    "After Table": Look(4),
    "Table Text": Look(8, bold=None),
    "Table Number": Look(8, bold=None),
    "Table Note": Look(7.5, GREY),
    "Key Figure": Look(12, BLUE, True),
}


def element(tag: str, inside: str = "", **attributes: object) -> Any:
    """Return an element of Word's XML. No text of a user's may go into it."""
    pairs = "".join(f' w:{name}="{value}"' for name, value in attributes.items())
    return parse_xml(f"<w:{tag} {nsdecls('w')}{pairs}>{inside}</w:{tag}>")


def empty_document(language: str) -> Any:
    word = docx.Document()
    (section,), styles = word.sections, word.styles
    section.page_width, section.page_height = map(Mm, A4)
    section.left_margin = section.right_margin = Mm((A4[0] - TEXT_WIDTH) / 2)
    section.top_margin, section.bottom_margin, section.footer_distance = Mm(18), Mm(20), Mm(10)
    for lang in styles.element.xpath("w:docDefaults//w:lang"):
        lang.set(qn("w:val"), language)
    for name, look in LOOKS.items():
        _set_look(
            styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, name.startswith("toc")),
            look,
        )
    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["TOC Heading"].paragraph_format.page_break_before = True
    styles["TOC Heading"].base_style = styles["Normal"]
    styles["Footer"].paragraph_format.tab_stops.clear_all()
    styles["Footer"].paragraph_format.tab_stops.add_tab_stop(Mm(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    for name in ("toc 1", "toc 2"):
        stops = styles[name].paragraph_format.tab_stops
        stops.add_tab_stop(Mm(12))
        stops.add_tab_stop(Mm(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    marked = styles.add_style(BLANK_STYLE, WD_STYLE_TYPE.CHARACTER)
    marked.font.italic = True
    marked.element.rPr.append(element("shd", val="clear", color="auto", fill=YELLOW))
    styles.element.append(_table_style())
    _number_headings(word)
    return word


def _set_look(style: Any, look: Look) -> None:
    style.element._remove_rPr()  # The template's would name the fonts of its theme.
    style.font.name, style.font.size, style.font.bold = FONT, Pt(look.size), look.bold or None
    style.font.color.rgb = RGBColor.from_string(look.colour)
    own = style.paragraph_format
    own.space_before, own.space_after, own.line_spacing = Pt(look.before), Pt(look.after), 1.05
    own.keep_with_next, own.widow_control = look.keeps_with_next, True


def _table_style() -> Any:
    rules = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="CCCCCC"/>' for side in ("top", "bottom", "insideH"))
    margins = "".join(
        f'<w:{side} w:w="{twips}" w:type="dxa"/>'
        for side, twips in {"top": 25, "left": 80, "bottom": 25, "right": 80}.items()
    )
    strong = "".join(
        f'<w:tblStylePr w:type="{row}"><w:rPr><w:b/></w:rPr>'
        f'<w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{PALE}"/></w:tcPr></w:tblStylePr>'
        for row in ("firstRow", "lastRow")
    )
    properties = f"<w:tblPr><w:tblBorders>{rules}</w:tblBorders><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>"
    inside = f'<w:name w:val="{TABLE_STYLE}"/><w:basedOn w:val="TableNormal"/>{properties}{strong}'
    return element("style", inside, type="table", customStyle=1, styleId="StudyTable")


def _number_headings(word: Any) -> None:
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="decimal"/><w:pStyle w:val="Heading{level + 1}"/>'
        f'<w:lvlText w:val="{pattern}"/><w:pPr><w:ind w:left="680" w:hanging="680"/></w:pPr></w:lvl>'
        for level, pattern in enumerate(("%1", "%1.%2"))
    )
    numbering = word.part.numbering_part.element
    numbering.insert(0, element("abstractNum", levels, abstractNumId=HEADING_LIST))
    numbering.append(element("num", f'<w:abstractNumId w:val="{HEADING_LIST}"/>', numId=HEADING_LIST))
    for level in (0, 1):
        own = word.styles[f"Heading {level + 1}"].element.pPr.get_or_add_numPr()
        own.get_or_add_ilvl().val, own.get_or_add_numId().val = level, int(HEADING_LIST)
