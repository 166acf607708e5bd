"""What a PDF page holds, in millimetres from its lower left corner, read with none of the product's code."""

from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pymupdf
import shapely

MM = 25.4 / 72


class Text(NamedTuple):
    text: str
    outline: shapely.Polygon
    x: float
    y: float
    """Of its middle."""


def pages(path):
    return list(pymupdf.open(stream=Path(path).read_bytes()))  # On Windows, an open file could not be replaced.


def texts(page):
    """Each with the box of its capitals and descenders."""
    found = []
    # Newer versions of matplotlib write one text in several spans.
    for _, spans in groupby(page.get_texttrace(), lambda span: (span["seqno"], span["size"], span["dir"])):
        span, *others = spans
        along, size = np.array(span["dir"]) * (1, -1), span["size"] * MM
        up, runs = along[::-1] * (-1, 1), []
        for code, _, (x, y), _ in [letter for each in (span, *others) for letter in each["chars"]]:
            start = np.array([x, page.rect.height - y]) * MM
            step = start - runs[-1][-1][1] if runs else None
            if step is None or abs(step @ up) > 0.01 or not 0 <= step @ along < 1.4 * size:
                runs.append([])
            runs[-1].append((chr(code), start))
        for run in runs:
            start, end = run[0][1], run[-1][1] + 0.3 * size * along
            outline = shapely.Polygon(
                [start - 0.2 * size * up, end - 0.2 * size * up, end + 0.73 * size * up, start + 0.73 * size * up]
            )
            found.append(Text("".join(letter for letter, _ in run), outline, outline.centroid.x, outline.centroid.y))
    return found


def overlaps(page):
    found = texts(page)
    outlines = [each.outline for each in found]
    return [
        (found[a].text, found[b].text) for a, b in shapely.STRtree(outlines).query(outlines, "intersects").T if a < b
    ]


def _sides(item):
    kind, first, *rest = item
    if kind == "l":
        return [(first, *rest)]
    quad = first.quad if kind == "re" else first
    return [(quad.ul, quad.ur), (quad.ur, quad.lr), (quad.lr, quad.ll), (quad.ll, quad.ul)]


def strokes(page, colour):
    """The straight pieces drawn in a colour such as "#0072b2", as pairs of points."""
    wanted, height = [int(colour[start : start + 2], 16) / 255 for start in (1, 3, 5)], page.rect.height
    paths = [path for path in page.get_drawings() if path["color"] and np.allclose(path["color"], wanted, atol=0.003)]
    sides = [side for path in paths for item in path["items"] for side in _sides(item)]
    return np.array([[(point.x * MM, (height - point.y) * MM) for point in side] for side in sides]).reshape(-1, 2, 2)


def band(page, heading):
    """The texts in the row of a profile's table that has this heading, from the left."""
    found = texts(page)
    (row,) = (each for each in found if each.text == heading)
    return [each.text for each in sorted(found, key=lambda each: each.x) if abs(each.y - row.y) < 5 and each.x > 66]
