"""What stands in the way of a line on the ground."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.geometry import distances
from ..model.barriers import Barriers
from ..model.choices import Drawn
from ..model.design import Houses
from ..model.land import Parcels
from ..model.site import Site
from ..model.soil import Soil
from .crossings import BarrierIndex
from .plots import Plots

NOTHING = np.empty(0, object)
AXIS_STEP = 2.0
WALL = 0.1
"""Metres by which a line may cut into a footprint: it starts on one, and neighbours share theirs."""
HALF_CARRIAGEWAY, JUNCTION = 2.0, 6.0
THROUGH_BUILDING = 2000.0
THROUGH_NO_GO = 1000.0
ACROSS_BARRIER = 400.0
INTO_PLOT = 60.0
"""The metres of detour that a connection takes to avoid each."""


class Surroundings:
    def __init__(
        self,
        ground: Callable[[Floats], Floats],
        outlines: Objects = NOTHING,
        no_go: Objects = NOTHING,
        streets: Objects = NOTHING,
        barriers: Barriers | None = None,
        parcels: Parcels | None = None,
        forbidden: Objects = NOTHING,
        soil: Soil | None = None,
        outside: Houses | None = None,
    ) -> None:
        self.soil = soil or Soil(Drawn.none("ground"))
        self.outside = outside or Houses(np.empty((0, 2)))
        self.ground, self.streets = ground, streets
        outlines = outlines[~shapely.is_missing(outlines)]
        self.insides = shapely.STRtree(shapely.buffer(outlines, -WALL, join_style="mitre"))
        self.no_go = shapely.STRtree(no_go)
        # A forbidden street's ends are left open, as connections to the streets that it meets pass there.
        middles = shapely.difference(forbidden, shapely.buffer(shapely.boundary(forbidden), JUNCTION))
        self.forbidden = shapely.STRtree(shapely.buffer(middles, HALF_CARRIAGEWAY, cap_style="flat"))
        self.barriers = BarrierIndex(barriers or Barriers.none())
        self.plots = Plots(parcels)

    @classmethod
    def of(cls, site: Site) -> Surroundings:
        return cls(
            site.ground,
            site.all_buildings.outline,
            site.choices["no_go"].shapes,
            np.append(site.streets.lines, site.choices["routes"].marked("route")),
            site.barriers,
            site.parcels,
            site.choices["routes"].marked("forbid"),
            Soil(site.choices["ground"]),
            site.outside,
        )

    @cached_property
    def _axes(self) -> cKDTree:
        return cKDTree(shapely.get_coordinates(shapely.segmentize(self.streets, AXIS_STEP)), balanced_tree=False)

    def to_street(self, xy: Floats) -> Floats:
        """The distance to the nearest street's axis, a little overstated."""
        distance, _ = self._axes.query(xy)
        return distance

    def strays(self, starts: Floats, ends: Floats, most: float) -> Bools:
        """Return whether each straight line is anywhere farther than `most` from the nearest street's axis."""
        samples = int(distances(starts, ends).max(initial=0) / AXIS_STEP) + 2
        distance, _ = self._axes.query(np.linspace(starts, ends, samples), distance_upper_bound=most)
        return np.isinf(distance).any(axis=0)

    def in_buildings(self, shapes: Objects) -> Bools:
        return _hits(self.insides, shapes) > 0

    def blocked(self, shapes: Objects) -> Bools:
        return self.in_buildings(shapes) | (_hits(self.no_go, shapes) > 0)

    def on_barriers(self, shapes: Objects) -> Bools:
        return _hits(self.barriers.index, shapes) > 0

    def barriers_met(self, lines: Objects) -> Ints:
        line, _ = self.barriers.meetings(lines)
        return np.bincount(line, minlength=len(lines))

    def hindrance(self, lines: Objects) -> Floats:
        """Return what the obstacles on each line weigh for a connection, in metres of detour."""
        return (
            THROUGH_BUILDING * _hits(self.insides, lines)
            + THROUGH_NO_GO * (_hits(self.no_go, lines) + _hits(self.forbidden, lines))
            + ACROSS_BARRIER * self.barriers_met(lines)
            + INTO_PLOT * self.plots.boundaries_crossed(lines)
        )


def _hits(index: shapely.STRtree, shapes: Objects) -> Ints:
    """How many of the index's shapes each of these meets."""
    hit, _ = index.query(shapes, "intersects")
    return np.bincount(hit, minlength=len(shapes))
