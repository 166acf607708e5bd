"""Which on-site treatment each house would have: the cheapest that is allowed, and that it has room for."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats, Ints
from ..model.design import Houses
from ..model.kinds import OnsiteKind
from ..settings.settings import YEAR
from .earthworks import ONSITE_PIT, rock_in_pit
from .unit_costs import UnitCosts

FEWEST_PERSONS = 5
"""A soakaway is built for at least this many, as the house may change hands. Assumed."""


def onsite_choice(houses: Houses, unit: UnitCosts) -> tuple[Ints, Floats]:
    """Return each house's `OnsiteKind`, and what that costs a year."""
    units, volume = unit.onsite_units(houses.load), houses.yearly_load * unit.settings.flow_per_person * YEAR
    costs = np.array([units * unit.onsite(kind).annual for kind in OnsiteKind])
    costs[: OnsiteKind.KEPT] += units * unit.rock().annual * rock_in_pit(ONSITE_PIT, houses.rock)
    costs[OnsiteKind.SEALED_TANK] += volume * unit.haulage().annual
    needed = unit.settings.parameters.soakaway_area * np.maximum(houses.load, FEWEST_PERSONS)
    is_cramped = (houses.room < needed) | ~houses.may_soak
    costs[OnsiteKind.ONSITE_PLANT, houses.plant_barred | is_cramped] = np.inf
    # A discharge needs a permit and a ditch, so it is for those who cannot soak away.
    costs[OnsiteKind.COMPACT_PLANT, houses.plant_barred | ~is_cramped] = np.inf
    costs[OnsiteKind.KEPT, ~houses.keeps_plant] = np.inf
    costs[: OnsiteKind.KEPT, houses.keeps_plant] = np.inf
    return costs.argmin(axis=0), costs.min(axis=0)
