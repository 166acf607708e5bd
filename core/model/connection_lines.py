"""The lines of connections, kept so that their ends can follow the pipes that they join."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.columns import Columns, column
from ..base.geometry import chainage, distances, lines_between

ASIDE = 3.0
"""Metres. A connection that ends farther than this from its foot goes there first, and then along the street."""
MOST_ON_A_DRAIN = 3
"""Houses. A pipe that serves more is a public sewer. Assumed."""


@dataclass
class ConnectionLines(Columns):
    """The line from each house or device to its street.

    `xy` is the last bend before the street; with no bend, the start.
    """

    before: Objects = column(None)
    """The vertices before `xy`, from the start; None if there are none."""
    lead: Floats = column(0.0)
    """The length up to the last bend."""
    foot: Floats = column((np.nan, np.nan))
    """Where it reaches the street. NaN lets it run straight to its end."""
    ground: Floats = column(np.nan)
    """The ground level at the foot."""
    tee: Floats = column(0.0)
    """How far down the pipe from its node it joins."""
    joins: Ints = column(0)
    """The id of the building whose line it joins, at its foot; 0 for none."""
    onward: Floats = column(0.0)
    """Metres from where it joins a neighbour's line to the sewer."""

    def lay(self, row: int, vertices: Floats) -> None:
        """Set the vertices of one connection, from its start to its last bend."""
        self.xy[row] = vertices[-1]
        self.before[row] = vertices[:-1] if len(vertices) > 1 else None
        self.lead[row] = chainage(vertices)[-1]

    def vertices(self, row: int) -> Floats:
        """Return the vertices of one connection, from its start to its last bend."""
        return self.xy[[row]] if self.before[row] is None else np.vstack([self.before[row], self.xy[row]])

    @property
    def has_bends(self) -> Bools:
        return self.lead > 0

    def starts(self) -> Floats:
        starts = self.xy.copy()
        for row in np.flatnonzero(self.has_bends):
            starts[row] = self.before[row][0]
        return starts

    def by_foot(self, ends: Floats) -> Bools:
        return distances(self.foot, ends) > ASIDE

    def direct_lengths(self, ends: Floats) -> Floats:
        """Return the length of each connection if it runs straight from its last bend to its end."""
        return self.lead + distances(self.xy, ends)

    def lengths(self, ends: Floats) -> Floats:
        by_foot = self.direct_lengths(self.foot) + distances(self.foot, ends)
        return np.where(self.by_foot(ends), by_foot, self.direct_lengths(ends))

    def lines(self, ends: Floats) -> Objects:
        lines, by_foot = lines_between(self.xy, ends), self.by_foot(ends)
        for row in np.flatnonzero(by_foot | self.has_bends):
            turn = [self.foot[row]] if by_foot[row] else []
            lines[row] = shapely.linestrings(np.vstack([self.vertices(row), *turn, ends[row]]))
        return lines

    def leave_tees(self, rows: Bools) -> None:
        """Make these connections run on up the street to their node, in place of joining at a tee."""
        self.onward[rows] += np.where(self.joins[rows] > 0, self.tee[rows], 0)
        self.tee[rows] = 0
