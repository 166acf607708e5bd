"""Finding room for a map's labels, on a raster of what is taken."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.geometry import chainage
from .drawing import CENTRE, HAIR, INK, LEFT, Drawing
from .lettering import PITCH, SIZE, width_of

CELL = 0.5
"""Millimetres."""
FREE, CROSSED, TAKEN = 0, 1, 1000
"""A label keeps off lines if it can, and never covers a symbol or another label."""
DIRECTIONS = [
    (math.cos(angle), math.sin(angle))
    for angle in np.radians([45, 135, -45, -135, 90, -90, 0, 180, 22, 158, -22, -158])
]
DISTANCES = (1.8, 4.0, 7.0, 11.0, 16.0, 22.0, 30.0)
"""Millimetres from a point to its label. Beyond the first it gets a leader."""
PER_MILLIMETRE = 2.0
"""Cells of line under a label that are as bad as moving it that much farther off."""


@lru_cache(maxsize=512)
def _lattice(across: int, up: int) -> Floats:
    """Points that cover a box of so many cells, and close enough to miss none when it is turned."""
    xs, ys = (np.linspace(-count / 2, count / 2, math.ceil(1.5 * count) + 1) for count in (across, up))
    return np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)


class LabelSpace:
    def __init__(self, drawing: Drawing, frame: tuple[float, float, float, float]) -> None:
        self.drawing, self.origin = drawing, np.array(frame[:2])
        self.cells = np.full(((np.array(frame[2:]) - self.origin) / CELL).astype(int), FREE, np.int32)
        self.cells[[0, -1], :] = self.cells[:, [0, -1]] = TAKEN

    def _index(self, cells: Floats) -> tuple[Ints, Ints]:
        columns, rows = np.clip(cells.astype(int), 0, np.array(self.cells.shape) - 1).T
        return columns, rows

    def _box(self, centre: Sequence[float], width: float, height: float, angle: float = 0) -> tuple[Ints, Ints]:
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        turned = _lattice(math.ceil(width / CELL), math.ceil(height / CELL)) @ np.array([[cos, sin], [-sin, cos]])
        return self._index(turned + (centre - self.origin) / CELL)

    def avoid(self, paths: Iterable[Floats]) -> None:
        for path in paths:
            along = chainage(path)
            steps = np.arange(0, along[-1], CELL / 2)
            xy = np.column_stack([np.interp(steps, along, axis) for axis in path.T])
            cells = self._index((xy - self.origin) / CELL)
            self.cells[cells] = np.maximum(self.cells[cells], CROSSED)

    def keep_clear(self, places: Iterable[Sequence[float]], width: float, height: float | None = None) -> None:
        for place in places:
            self.cells[self._box(place, width, height or width)] = TAKEN

    def taken(self, place: Sequence[float], width: float, height: float) -> int:
        """Return how much of a box is taken by symbols and labels, in points of its lattice."""
        return int((self.cells[self._box(place, width, height)] >= TAKEN).sum())

    def along(self, path: Floats, lines: Sequence[str], aside: float, size: float = SIZE, colour: str = INK) -> bool:
        """Write a label along a straight stretch. Return whether it was long enough and there was room."""
        (start, end), width, height = path, max(width_of(line, size) for line in lines), len(lines) * PITCH * size
        if math.dist(start, end) < width:
            return False
        dx, dy = end - start
        angle = (math.degrees(math.atan2(dy, dx)) + 90) % 180 - 90
        normal = np.array([-math.sin(math.radians(angle)), math.cos(math.radians(angle))])
        slack = (1 - width / math.dist(start, end)) / 2
        centres = [
            start + (0.5 + shift) * (end - start) + side * normal * (aside + height / 2)
            for shift in (0, slack / 2, -slack / 2)
            for side in (1, -1)
        ]
        costs = [self.cells[self._box(centre, width, height, angle)].sum() for centre in centres]
        if min(costs) >= TAKEN:
            return False
        centre = centres[int(np.argmin(costs))]
        self.cells[self._box(centre, width, height, angle)] = TAKEN
        for count, line in enumerate(lines):
            x, y = centre + normal * ((len(lines) - 1) / 2 - count) * PITCH * size
            self.drawing.text(x, y, line, CENTRE, size, angle, colour=colour)
        return True

    def beside(
        self,
        point: Floats,
        lines: Sequence[str],
        clear: float = 0,
        size: float = SIZE,
        bold: bool = False,
        colour: str = INK,
        with_leader: bool = False,
    ) -> bool:
        """Write a level label as near a point as there is room, and return whether there was any.

        `bold` is for the first line.
        """
        width = max(width_of(line, size, bold and not count) for count, line in enumerate(lines))
        half = np.array([width, len(lines) * PITCH * size]) / 2
        best, least = None, math.inf
        for distance in DISTANCES[with_leader:]:
            if PER_MILLIMETRE * distance >= least:
                break
            for direction in DIRECTIONS:
                touch = point + (distance + clear) * np.array(direction)
                centre = touch + half * np.sign(np.round(direction, 1))
                (left, bottom), (right, top) = np.maximum(
                    (centre + np.outer([-1, 1], half) - self.origin) / CELL, 0
                ).astype(int)
                under = self.cells[left : right + 1, bottom : top + 1]
                if under.size and under.max() < TAKEN and (cost := under.sum() + PER_MILLIMETRE * distance) < least:
                    best, least = (touch, centre, distance), cost
        if best is None:
            return False
        touch, centre, distance = best
        self.keep_clear([centre], *(2 * half))
        if distance > DISTANCES[0]:
            self.drawing.line(point + (touch - point) * (clear + 0.8) / (distance + clear), touch, pen=HAIR)
            self.avoid([np.array([point, touch])])
        for count, line in enumerate(lines):
            x, y = centre + half * (-1, 1) - (0, (count + 0.5) * PITCH * size)
            self.drawing.text(x, y, line, LEFT, size, bold=bold and not count, colour=colour)
        return True
