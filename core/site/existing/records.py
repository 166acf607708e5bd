"""An owner's lines and manholes, as arrays."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ...base.arrays import Bools, Floats, Ints, Objects
from ...base.rows import Rows
from ...model.existing import SetAside

AT_MANHOLE = 2.0
"""Metres within which a pipe ends at a manhole."""


@dataclass
class Links(Rows):
    """An owner's lines, one to a row. Arrays of two columns are for the start and the end of the line."""

    line: Objects
    source: Objects
    system: Ints
    is_rising: Bools
    """Whether it was called a rising main, and so starts at a station."""
    is_overflow: Bools
    is_built: Bools
    od: Floats
    bore: Floats
    barrels: Ints
    length: Floats
    """The stated length; NaN where it is that of the line."""
    invert: Floats
    ground: Floats
    depth: Floats
    names: Objects
    """The names of the nodes at its ends."""
    persons: Floats
    inflow: Floats
    output: Floats
    own_n: Floats
    most_flow: Floats
    """A model's own Manning's n for it, and its limit on the flow; NaN for none."""
    inferred: Objects
    """Sets of the names of what was not given."""

    def __len__(self) -> int:
        return len(self.line)

    def tips(self) -> Floats:
        """Return the coordinates of the links' ends, by link, end and axis."""
        return np.stack([shapely.get_coordinates(shapely.get_point(self.line, end)) for end in (0, -1)], axis=1)

    def inverts_at(self, xy: Floats) -> Floats:
        """Return the lower invert of the pipe that ends nearest to each point; NaN if none ends there."""
        distance, tip = cKDTree(self.tips().reshape(-1, 2)).query(xy)
        return np.where(distance <= AT_MANHOLE, np.fmin(*self.invert[tip // 2].T), np.nan)

    def turn(self, rows: Bools) -> None:
        """Reverse these links, and swap the values of their two ends."""
        self.line[rows] = shapely.reverse(self.line[rows])
        for pairs in (self.invert, self.ground, self.depth, self.names):
            pairs[rows] = pairs[rows][:, ::-1]

    def mark(self, rows: Bools | Ints, what: str) -> None:
        self.inferred[rows] = self.inferred[rows] | np.array(frozenset([what]))

    def without(self, rows: Bools, reason: str, set_aside: list[SetAside]) -> Links:
        set_aside += [SetAside(line, source, reason) for line, source in zip(self.line[rows], self.source[rows])]
        return self.at(np.delete(np.arange(len(self)), rows))


@dataclass
class Manholes(Rows):
    xy: Floats
    name: Objects
    invert: Floats
    cover: Floats
    depth: Floats
    is_well: Bools
    is_outlet: Bools
    output: Floats
    mean: Floats
    """A model's dry-weather flow."""
    inflow: Floats
