"""A site: clean layers in one metric CRS."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import shapely

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.geometry import inside
from .barriers import Barriers
from .choices import Drawn, nothing_drawn
from .design import Houses
from .existing import Existing
from .findings import Finding
from .kinds import System
from .land import Parcels
from .outlet import Outlet

SAME_NODE = 0.01
"""Metres. Nodes are rounded to the millimetre, so the same input puts them this near again."""
BESIDE_PIPE = 2.6


@dataclass(frozen=True)
class Crs:
    wkt: str
    name: str
    epsg: int | None = None


@dataclass
class Streets:
    lines: Objects
    weight: Floats
    """How unwelcome a pipe is, for routing only."""
    price_factor: Floats
    level: Ints
    """0 on the ground; lines on different levels cross without joining."""
    names: Objects


@dataclass(frozen=True)
class Lock:
    """A pipe of an earlier result that a redesign keeps."""

    id: int
    start: tuple[float, float]
    end: tuple[float, float]
    system: System
    od: float
    bore: float
    inverts: tuple[float, float] | None
    persons: float

    def starts_at(self, xy: Floats) -> Bools:
        return np.abs(xy - self.start).max(axis=1) < SAME_NODE

    def ends_at(self, xy: Floats) -> Bools:
        return np.abs(xy - self.end).max(axis=1) < SAME_NODE

    def passes(self, xy: Floats) -> Bools:
        """Return whether each point lies on the locked pipe: its ends, and street nodes that got no manhole."""
        return (
            inside(shapely.buffer(shapely.linestrings([self.start, self.end]), BESIDE_PIPE, cap_style="flat"), xy)
            | self.starts_at(xy)
            | self.ends_at(xy)
        )


@dataclass
class Site:
    crs: Crs
    houses: Houses
    streets: Streets
    ground: Callable[[Floats], Floats]
    """Heights at an array of points; NaN where there is no terrain."""
    outlets: Floats
    outlet_inverts: Floats
    plants: list[Outlet]
    """What each of the outlets is."""
    choices: dict[str, Drawn] = field(default_factory=nothing_drawn)
    locks: list[Lock] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    sources: dict[str, str] = field(default_factory=dict)
    barriers: Barriers = field(default_factory=Barriers.none)
    parcels: Parcels | None = None
    """The private parcels, if a layer was given."""
    existing: Existing | None = None
    outside: Houses = field(default_factory=lambda: Houses(np.empty((0, 2))))
    """The buildings beyond the study area. They get no sewer, but pipes and stations keep clear of them."""
    data_sets: list[str] = field(default_factory=list)
    """The public data sets that its layers were recognised as."""

    @property
    def all_buildings(self) -> Houses:
        """Those of the study area, and then the others."""
        if not len(self.outside):
            return self.houses
        buildings = self.houses.take()
        buildings.extend(self.outside)
        return buildings
