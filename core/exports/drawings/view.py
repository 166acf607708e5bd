"""A rectangle of the ground on a rectangle of paper, with north up."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ...base.arrays import Bools, Floats, Objects
from ...base.text import number
from .drawing import CENTRE, INK, WHITE, Drawing, Pen

ROUND_SCALES = [int(step * 10**power) for power in range(2, 8) for step in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5)]
FILLED = 0.94
"""The share of its frame that what is shown may take."""
CLOSEST = 1000
DETAILED = 2000
"""Up to this scale a plan has its manholes, devices and connections."""


@dataclass(frozen=True)
class View:
    corner: tuple[float, float]
    """The south-west corner, on the ground."""
    scale: int
    origin: tuple[float, float]
    size: tuple[float, float]
    """The lower left corner and the size on paper."""
    stands_for: int | None = None
    """The scale whose details it shows, where it is drawn smaller than the other sheets."""

    @property
    def is_detailed(self) -> bool:
        return (self.stands_for or self.scale) <= DETAILED

    @classmethod
    def around(
        cls, shapes: Objects, origin: tuple[float, float], size: tuple[float, float], is_round: bool = True
    ) -> View:
        """Return the view at the largest scale that shows all these shapes."""
        low, high = np.reshape(shapely.total_bounds(shapes), (2, 2))
        needed = max(*(1000 * (high - low) / size / FILLED), CLOSEST)
        scale = next(each for each in ROUND_SCALES if each >= needed) if is_round else round(needed)
        x, y = (low + high - np.array(size) * scale / 1000) / 2
        return cls((x, y), scale, origin, size)

    @property
    def window(self) -> Floats:
        return np.append(self.corner, self.corner + np.array(self.size) * self.scale / 1000)

    @property
    def frame(self) -> tuple[float, float, float, float]:
        (left, bottom), (width, height) = self.origin, self.size
        return left, bottom, left + width, bottom + height

    def on_paper(self, xy: Any) -> Floats:
        return (np.asarray(xy) - self.corner) * 1000 / self.scale + self.origin

    def shows(self, xy: Floats) -> Bools:
        return np.asarray(((xy >= self.window[:2]) & (xy < self.window[2:])).all(axis=1))

    def points(self, shapes: Objects) -> Floats:
        xy = shapely.get_coordinates(shapes)
        return self.on_paper(xy[self.shows(xy)])

    def paths(self, shapes: Objects) -> list[Floats]:
        """Return as paths on paper what is within the frame of these lines, or of these areas' rings."""
        parts = shapely.get_parts(shapely.clip_by_rect(shapes[self.meets(shapes)], *self.window))
        is_area = shapely.get_dimensions(parts) == 2
        lines = np.append(parts[~is_area], shapely.get_rings(shapely.normalize(parts[is_area])))
        xy, owner = shapely.get_coordinates(lines, return_index=True)
        return np.split(self.on_paper(xy), np.flatnonzero(np.diff(owner)) + 1) if len(xy) else []

    def meets(self, shapes: Objects) -> Bools:
        bounds = shapely.bounds(shapes).reshape(-1, 4)
        return ((bounds[:, 2:] >= self.window[:2]) & (bounds[:, :2] <= self.window[2:])).all(axis=1)


def draw_scale_bar(drawing: Drawing, scale: int, left: float, y: float, room: float, language: str) -> None:
    lengths = [step * 10**power for power in range(7) for step in (1, 2, 4, 5)]
    metres = max(each for each in lengths if 1000 * each / scale <= room)
    half = 500 * metres / scale
    for count, fill in enumerate((INK, WHITE)):
        drawing.box(left + count * half, y, left + (count + 1) * half, y + 1.2, Pen(fill=fill))
    drawing.text(left, y + 3.4, "0", CENTRE)
    drawing.text(left + 2 * half, y + 3.4, f"{number(metres, ',d', language)} m", CENTRE)


def draw_north(drawing: Drawing, x: float, bottom: float) -> None:
    """Draw an arrow to the grid's north."""
    for side, fill in ((-2.2, INK), (2.2, WHITE)):
        drawing.line((x, bottom + 9), (x + side, bottom), (x, bottom + 2), (x, bottom + 9), pen=Pen(fill=fill))
    drawing.text(x, bottom + 11.5, "N", CENTRE, 3.2, bold=True)
