"""Zones and the comparison of systems."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from .kinds import System


class TippingPoint(NamedTuple):
    """The value of one price at which a zone's runner-up would win."""

    price: str
    value: float


@dataclass
class Zone:
    """What stays of a zone when its design is checked again. Its members name it by position."""

    system: System
    outline: Any = None
    reason: str | None = None
    alt_system: System | None = None
    alt_annual: float | None = None
    alt_sized: bool = False
    """Whether the runner-up's cost comes from sizing it, not from the estimate."""
    tipping_point: TippingPoint | None = None
    close_call: bool | None = None


@dataclass
class Variant:
    variant: str
    buildings: int
    persons: float
    sewered: int
    length_m: float
    stations: int
    capex: float
    annual: float
    per_person: float
    kwh_year: float
    errors: int
    as_named: int | None = None
    """The buildings that have the very system that the variant is named for."""
    plants: int | None = None
    pers_km: float | None = None
    rough: bool = False
    """Sized on its first routes, and not verified."""
    co2_build: float | None = None
    co2_year: float | None = None
    """Tonnes."""
    reason: str | None = None
    """Its gravest error, if it has any."""
