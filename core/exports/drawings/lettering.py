"""How much room text takes. Sizes are those of the em, in millimetres."""

from __future__ import annotations

from functools import cache

import matplotlib
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.ft2font import FT2Font

FAMILY = "DejaVu Sans"
"""The font. It comes with matplotlib, and has Polish letters."""
SIZE = 2.5
"""The usual size of text, whose capitals are 1.8 mm high."""
CAPITALS, DESCENT, PITCH = 0.73, 0.24, 1.22
"""As shares of the size: above the baseline, below it, and from one line to the next."""
MEASURED_AT = 200
"""The size in points at which letters are measured: so large that hinting changes nothing."""


@cache
def font(bold: bool, points: float = 10) -> FontProperties:
    return FontProperties(family=FAMILY, style="normal", weight="bold" if bold else "normal", size=points)


@cache
def _advance(letter: str, bold: bool) -> float:
    # Before version 3.11, matplotlib stretches a face eightfold unless it is told not to.
    unstretched = {"hinting_factor": 1} if matplotlib.__version_info__ < (3, 11) else {}
    face = FT2Font(findfont(font(bold)), **unstretched)
    face.set_size(MEASURED_AT, 72)
    if not face.get_char_index(ord(letter)):
        return 1.0
    return face.load_char(ord(letter)).linearHoriAdvance / 2**16 / MEASURED_AT


def width_of(text: str, size: float = SIZE, bold: bool = False) -> float:
    return size * sum(_advance(letter, bold) for letter in text)


def shortened(text: str, width: float, size: float = SIZE, bold: bool = False) -> str:
    if width_of(text, size, bold) <= width:
        return text
    while text and width_of(text + "…", size, bold) > width:
        text = text[:-1]
    return text + "…"


def wrapped(text: str, width: float, size: float = SIZE, bold: bool = False, most: int = 3) -> list[str]:
    """Wrap text into up to `most` lines. What is left over is cut off."""
    lines: list[str] = []
    for word in filter(
        None, "".join(each if each.isprintable() or each == "\u00a0" else " " for each in text).split(" ")
    ):
        if lines and (len(lines) == most or width_of(f"{lines[-1]} {word}", size, bold) <= width):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [shortened(line, width, size, bold) for line in lines]
