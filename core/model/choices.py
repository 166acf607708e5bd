"""The planner's own layers: choices, which steer a plan, and facts, which the public data lacks."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Floats, Objects
from ..base.geometry import as_wkb
from .dig import Surface

POINTS, LINES, AREAS = ("Point",), ("LineString",), ("Polygon",)
YES_OR_NO = ("yes", "no")


class ChoiceField(NamedTuple):
    name: str
    type: type = float
    words: tuple[str, ...] = ()
    """What it may hold, if it is one of a few words."""
    label: str = "Value"
    unit: str = ""

    @property
    def stored(self) -> str:
        """Its name in a result, which must fit a Shapefile."""
        return self.name[:10]


@dataclass(frozen=True)
class ChoiceKind:
    label: str
    shapes: tuple[str, ...]
    """The dock draws the first."""
    fields: tuple[ChoiceField, ...] = ()
    since: int = 1
    """The result format that first had it."""

    @property
    def shape(self) -> str:
        return self.shapes[0]

    @property
    def geometry(self) -> str:
        """The type of its layer in a result."""
        return self.shape if len(self.shapes) == 1 else "Geometry"


ACTION = ChoiceField("action", str, ("route", "forbid", "prefer"))
ZONE_SYSTEM = ChoiceField("system", str, ("gravity", "pressure", "vacuum", "sewer", "none", "onsite"))
STEERING = {
    "routes": ChoiceKind("Route choices", LINES, (ACTION,)),
    "no_go": ChoiceKind("No-go areas", AREAS),
    "zones": ChoiceKind("Zone choices", AREAS, (ZONE_SYSTEM,)),
    "vacuum_stations": ChoiceKind("Vacuum station sites", POINTS),
    "inflows": ChoiceKind("Extra inflows", POINTS, (ChoiceField("flow_ls"),)),
    "catchments": ChoiceKind("Rain catchments", AREAS, (ChoiceField("runoff"),)),
    "plant_sites": ChoiceKind("Sites for plants", POINTS, since=2),
    "no_onsite": ChoiceKind("Areas with no on-site plants", AREAS, since=2),
}
SETTLEMENT_FIELDS = (
    ChoiceField("name", str, label="Name"),
    ChoiceField("persons", label="Persons"),
    ChoiceField("growth", label="Growth"),
)
LOAD_FIELDS = (
    ChoiceField("kind", str, label="Kind"),
    ChoiceField("units", label="Units"),
    ChoiceField("litres", label="Sewage of a unit", unit="l/d"),
    ChoiceField("pe", label="Load of a unit", unit="PE"),
    ChoiceField("months", label="Months in use"),
    ChoiceField("year", label="Year"),
)
LAND_FIELDS = (ChoiceField("units", label="Building plots"), ChoiceField("year", label="Year"))
"""Those that zoned land needs."""
GROUND_FIELDS = (
    ChoiceField("rock_depth", label="Depth of rock", unit="m"),
    ChoiceField("water_depth", label="Depth of the groundwater", unit="m"),
    ChoiceField("surface", str, tuple(each.code for each in Surface if each != Surface.USUAL), "Surface"),
    ChoiceField("soakaway", str, YES_OR_NO, "Soakaways work"),
    ChoiceField("factor", label="Cost factor"),
)
FACTS = {
    "area": ChoiceKind("Study area", AREAS, since=3),
    "settlements": ChoiceKind("Villages", AREAS + POINTS, SETTLEMENT_FIELDS, 3),
    "loads": ChoiceKind("Other loads", AREAS + POINTS, LOAD_FIELDS, 3),
    "kept_onsite": ChoiceKind("Kept on-site plants", AREAS + POINTS, since=3),
    "ground": ChoiceKind("Ground", AREAS + LINES, GROUND_FIELDS, 3),
    "station_sites": ChoiceKind(
        "Plots for stations", POINTS, (ChoiceField("must", str, YES_OR_NO, "Must be used"),), 3
    ),
}
CHOICES = {**STEERING, **FACTS}


@dataclass
class Drawn:
    """The shapes of one of these layers, and their fields. A missing number is NaN, and a missing text None."""

    shapes: Objects = field(default_factory=lambda: np.empty(0, object))
    fields: dict[str, Objects] = field(default_factory=dict)

    @classmethod
    def of(cls, kind: ChoiceKind, shapes: Objects, columns: dict[str, list]) -> Drawn:
        fields = {
            each.name: np.array(columns.get(each.name, []), object if each.type is str else float).astype(object)
            for each in kind.fields
        }
        return cls(shapes, fields)

    @classmethod
    def none(cls, name: str) -> Drawn:
        return cls.of(CHOICES[name], np.empty(0, object), {})

    def __len__(self) -> int:
        return len(self.shapes)

    @property
    def values(self) -> Objects:
        """The values of a layer that has one field."""
        (values,) = self.fields.values()
        return values

    def numbers(self, name: str) -> Floats:
        return self.fields[name].astype(float)

    def keys(self) -> list[tuple[bytes, str]]:
        """Return for each shape a value that is the same only for the same shape with the same fields."""
        return [(as_wkb(shape), repr(values)) for shape, *values in zip(self.shapes, *self.fields.values())]

    def equals(self, other: Drawn) -> bool:
        own, others = ([list(map(str, values)) for values in each.fields.values()] for each in (self, other))
        return own == others and len(self) == len(other) and bool(shapely.equals_exact(self.shapes, other.shapes).all())

    def marked(self, *words: str) -> Objects:
        return self.shapes[np.array([value in words for value in self.values], bool)]


def nothing_drawn() -> dict[str, Drawn]:
    return {name: Drawn.none(name) for name in CHOICES}
