"""Room for the labels of a CAD drawing. It has no edge and no scale, so none is ever left out: it moves aside."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import count, product

import numpy as np
import shapely

from ...base.arrays import Floats
from .lettering import CAPITALS, width_of

SQUARE = 25.0
"""Metres. Labels are looked up by the squares of this size that they touch."""
LINE_PITCH = 1.5
"""From one line of text to the next, in heights of its capitals."""


class CadLabels:
    def __init__(self, height: float) -> None:
        self.height = height
        self.taken: dict[tuple[int, int], list[shapely.Geometry]] = defaultdict(list)

    def place(self, xy: Floats, text: str, angle: float, share: float, clear: float) -> Floats:
        """Return where a label's baseline starts: on the nearest free line above or below a point.

        The point lies `share` of the way along the text, and the label keeps `clear` metres from it.
        """
        along = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
        up, pitch = along[::-1] * (-1, 1), LINE_PITCH * self.height
        width, below = width_of(text, self.height / CAPITALS), (pitch - self.height) / 2
        corners = np.array([(0, 0), (width, 0), (width, pitch), (0, pitch)]) @ (along, up)
        for tried in count():
            lines_away, is_below = divmod(tried, 2)
            offset = -clear - pitch * (lines_away + 1) if is_below else clear + pitch * lines_away
            corner = xy - share * width * along + offset * up
            if self._take(corner + corners):
                break
        return corner + below * up

    def _take(self, corners: Floats) -> bool:
        box = shapely.polygons(corners)
        west, south, east, north = (int(edge // SQUARE) for edge in box.bounds)
        squares = list(product(range(west, east + 1), range(south, north + 1)))
        if shapely.intersects(box, [other for square in squares for other in self.taken[square]]).any():
            return False
        for square in squares:
            self.taken[square].append(box)
        return True
