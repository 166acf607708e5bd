"""The kinds of pipe, node and on-site treatment."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..base.arrays import Bools, Ints, Objects


class System(IntEnum):
    """How a pipe carries sewage, or how a building is served. Arrays hold the numbers."""

    NONE = 0
    """No pipe; or, of a building, not yet decided."""
    GRAVITY = 1
    PRESSURE = 2
    """Rising mains too."""
    VACUUM = 3
    ONSITE = 4
    SKIPPED = 5

    @property
    def code(self) -> str:
        """The system's name as results and users write it."""
        return self.name.lower()

    @classmethod
    def of(cls, code: str) -> System:
        return cls[code.upper()]


class NodeKind(IntEnum):
    PLAIN = 0
    """A manhole, or a joint in a main."""
    PUMP_STATION = 1
    VACUUM_STATION = 2
    PLANT = 3


class OnsiteKind(IntEnum):
    """How a building with no sewer is served."""

    ONSITE_PLANT = 0
    """With a soakaway."""
    COMPACT_PLANT = 1
    """With a discharge to a ditch or a drain."""
    SEALED_TANK = 2
    KEPT = 3
    """A plant that it has already."""

    @property
    def code(self) -> str:
        return self.name.lower()


class Edit(IntEnum):
    """What the planner changed in a pipe: nothing, its diameter only, or an invert."""

    UNEDITED = 0
    RESIZED = 1
    RELAID = 2


SEWERED = (System.GRAVITY, System.PRESSURE, System.VACUUM)
HOUSE_SYSTEMS = {system.code: system for system in System if system != System.NONE}
PIPE_SYSTEMS = {
    "gravity": System.GRAVITY,
    "pressure": System.PRESSURE,
    "rising": System.PRESSURE,
    "vacuum": System.VACUUM,
}
VALVE_PIT = -1
"""The `model` of a device that is no pump."""


def is_sewered(systems: Ints) -> Bools:
    return np.isin(systems, SEWERED)


def system_codes(systems: Ints) -> Objects:
    return np.array([system.code for system in System], object)[systems]


def alternative_codes(systems: Ints) -> Objects:
    """Return the codes of the systems, with None where there is no alternative."""
    return np.where(systems == System.NONE, np.array(None), system_codes(systems))
