"""What each plan sheet shows: one tile, or up to four that would each leave a sheet nearly blank."""

from __future__ import annotations

import math
from string import ascii_lowercase
from typing import NamedTuple

import numpy as np
import shapely

from ...base.arrays import Floats, Objects
from ...base.geometry import as_complex
from .paper import BLOCK_TOP, FRAME_LEFT
from .tiles import MAP_SIZE, MARGIN, Tiles
from .view import View

ORIGIN = (FRAME_LEFT, BLOCK_TOP)
FIRST_PLAN = 2
"""The number of the first plan sheet. The overview is sheet 1."""
SQUARE, LEAST_FILLED = 20.0, 0.13
"""A tile is nearly blank if it has anything in under this share of its squares of so many millimetres."""
GUTTER = 3.0
LAYOUTS = {
    1: [(0, 0, 2, 2)],
    2: [(0, 0, 1, 2), (1, 0, 1, 2)],
    3: [(0, 0, 1, 2), (1, 1, 1, 1), (1, 0, 1, 1)],
    4: [(0, 1, 1, 1), (1, 1, 1, 1), (0, 0, 1, 1), (1, 0, 1, 1)],
}
"""By their number: the column, the row, the width and the height of each panel, in halves of the map."""
REDUCTIONS = (1, 2, 2.5)


class Panel(NamedTuple):
    name: str
    view: View
    box: shapely.Geometry
    """The ground that it is there for."""


def whole_sheets(boxes: Objects, scale: int) -> list[list[Panel]]:
    views = [View(box.bounds[:2], scale, ORIGIN, MAP_SIZE) for box in boxes]
    return [[Panel(str(sheet), view, box)] for sheet, (view, box) in enumerate(zip(views, boxes), FIRST_PLAN)]


def packed_sheets(tiles: Tiles, shapes: Objects) -> list[list[Panel]]:
    """Return a sheet for each tile that fills one, and then the others together."""
    square = SQUARE * tiles.scale / 1000
    contents = [
        shapely.get_coordinates(shapely.segmentize(shapely.intersection(shapes[rows], box), square / 2))
        for box in tiles.boxes
        for rows in [shapely.intersects(shapes, box)]
    ]
    filled = np.array([len(np.unique(as_complex(xy // square))) for xy in contents]) * SQUARE**2 / math.prod(MAP_SIZE)
    sheets = whole_sheets(tiles.boxes[filled >= LEAST_FILLED], tiles.scale)
    sparse = np.flatnonzero((filled > 0) & (filled < LEAST_FILLED))
    for group in np.array_split(sparse, math.ceil(len(sparse) / len(LAYOUTS))) if len(sparse) else ():
        panels, sheet = [], FIRST_PLAN + len(sheets)
        for tile, letter, place in zip(group, ascii_lowercase, LAYOUTS[len(group)]):
            view = _view_of(contents[tile], tiles.scale, *np.reshape(place, (2, 2)))
            box = shapely.intersection(tiles.boxes[tile], shapely.box(*view.window))
            panels.append(Panel(f"{sheet}{letter * (len(group) > 1)}", view, box))
        sheets.append(panels)
    return sheets


def _view_of(xy: Floats, usual_scale: int, place: Floats, halves: Floats) -> View:
    """Return the closest view of these points in a panel."""
    pitch = (np.array(MAP_SIZE) + GUTTER) / 2
    size, low, high = halves * pitch - GUTTER, xy.min(axis=0), xy.max(axis=0)
    needed = (1000 * (high - low) / (size - 4 * MARGIN)).max()
    scale = round(usual_scale * next((each for each in REDUCTIONS if each * usual_scale >= needed), REDUCTIONS[-1]))
    (x, y), (left, bottom), (width, height) = (low + high - size * scale / 1000) / 2, ORIGIN + place * pitch, size
    return View((x, y), scale, (left, bottom), (width, height), usual_scale)
