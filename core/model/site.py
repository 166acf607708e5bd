"""A site: clean layers in one metric CRS."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import shapely

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.geometry import inside
from .barriers import Barriers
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


@dataclass(frozen=True)
class ChoiceKind:
    label: str
    shape: str
    field: str = ""
    words: tuple[str, ...] = ()
    """What `field` may hold; empty for a number."""
    since: int = 1
    """The result format that first had it."""


CHOICES = {
    "routes": ChoiceKind("Route choices", "LineString", "action", ("route", "forbid", "prefer")),
    "no_go": ChoiceKind("No-go areas", "Polygon"),
    "zones": ChoiceKind(
        "Zone choices", "Polygon", "system", ("gravity", "pressure", "vacuum", "sewer", "none", "onsite")
    ),
    "vacuum_stations": ChoiceKind("Vacuum station sites", "Point"),
    "inflows": ChoiceKind("Extra inflows", "Point", "flow_ls"),
    "catchments": ChoiceKind("Rain catchments", "Polygon", "runoff"),
    "plant_sites": ChoiceKind("Sites for plants", "Point", since=2),
    "no_onsite": ChoiceKind("Areas with no on-site plants", "Polygon", since=2),
}


@dataclass
class Drawn:
    """Single-part shapes, each with the value of its layer's one field."""

    shapes: Objects = field(default_factory=lambda: np.empty(0, object))
    values: Objects = field(default_factory=lambda: np.empty(0, object))

    def equals(self, other: Drawn) -> bool:
        same_values = list(map(str, self.values)) == list(map(str, other.values))
        return same_values and bool(shapely.equals_exact(self.shapes, other.shapes).all())

    def marked(self, *words: str) -> Objects:
        return self.shapes[np.array([value in words for value in self.values], bool)]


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
    choices: dict[str, Drawn] = field(default_factory=lambda: {name: Drawn() for name in CHOICES})
    locks: list[Lock] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    sources: dict[str, str] = field(default_factory=dict)
    barriers: Barriers = field(default_factory=Barriers.none)
    parcels: Parcels | None = None
    """The private parcels, if a layer was given."""
    existing: Existing | None = None
