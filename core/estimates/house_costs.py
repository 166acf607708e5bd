"""What each house costs by each system, in each situation that the pipes at its node can put it in."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..base.arrays import Floats, Ints
from ..model.kinds import System
from ..systems.pressure.state import TRUNK_BUILDINGS
from .constraints import Constraints
from .estimates import Estimates

LAST_RESORT = 1e7
"""Yardsticks, on a house that is not served as the planner wishes: more than any way to serve it, less than NEVER."""
UNWANTED = 3.0
"""What a house pump weighs where gravity or vacuum was asked for: it is then a way out, not a saving."""
STATION_SHARES = 2
"""Where vacuum was asked for, all its houses together forfeit this many stations by doing without."""
HANDICAP = 1.2
HOUSE_OPTIONS = (System.GRAVITY, System.PRESSURE, System.VACUUM, System.ONSITE)


class Beside(IntEnum):
    """What passes a house. A collector that is HIGH lies too shallow, or has too little lift left, to take it in."""

    NOTHING = 0
    MAIN = 1
    TRUNK = 2
    """A main that a station feeds."""
    SEWER = 3
    HIGH_SEWER = 4
    VACUUM = 5
    HIGH_VACUUM = 6
    VACUUM_AND_MAIN = 7
    HIGH_VACUUM_AND_MAIN = 8


def house_costs(estimates: Estimates, constraints: Constraints, houses: Ints) -> Floats:
    """Return a year's costs by `Beside`, by `HOUSE_OPTIONS` and by house, with the constraints as penalties."""
    sizes, node = estimates.sizes, estimates.tree.houses.node[houses]
    wanted, is_exact = constraints.house[houses], constraints.is_exact[houses]
    is_open, wants_gravity, wants_vacuum = wanted == System.NONE, wanted == System.GRAVITY, wanted == System.VACUUM
    never, last_resort = estimates.never, LAST_RESORT * estimates.yardstick
    drain, pump, pit = estimates.drain[houses], estimates.pump[houses], estimates.pit[houses]
    onsite = estimates.onsite[houses] + constraints.person_price * estimates.tree.houses.registered[houses]

    # An obliged house stays on-site only where it cannot be served, and that is made no bargain.
    connections = np.array([drain, pump, pit])
    dearest_connection = np.where(connections < never, connections, 0).max(axis=0) + estimates.yardstick

    station_share = estimates.unit_costs.vacuum_station().annual / max((constraints.house == System.VACUUM).sum(), 1)
    instead_of_vacuum = np.maximum((UNWANTED - 1) * np.minimum(pump, onsite), STATION_SHARES * station_share)
    onsite = onsite + constraints.must_connect[houses] * np.where(
        wants_vacuum & ~is_exact, instead_of_vacuum, last_resort
    )
    obliged = np.where(is_open & sizes.is_beside_street[houses], np.maximum(onsite, dearest_connection), onsite)

    to_manhole = pump + np.select(
        [wanted == System.ONSITE, is_exact & (wants_gravity | wants_vacuum), wants_vacuum],
        [never, last_resort / 2, instead_of_vacuum],
    )
    # A few low houses on a spur may be pumped even where gravity was asked for.
    to_main = to_manhole + (wants_gravity & ~sizes.is_spur[node]) * (UNWANTED - 1) * pump
    may_be_trunk = (sizes.buildings[node] >= TRUNK_BUILDINGS) & estimates.parameters.protect_mains
    to_trunk = to_main + may_be_trunk * estimates.unit_costs.fitting("trunk_connection").annual
    may_drain = (is_open | wants_gravity) & (drain < never)

    costs = np.full((len(Beside), len(HOUSE_OPTIONS), len(houses)), np.inf)
    by_gravity, by_pressure, by_vacuum, by_onsite = costs.swapaxes(0, 1)
    by_onsite[:] = obliged
    by_onsite[Beside.NOTHING] = onsite
    by_onsite[[Beside.MAIN, Beside.TRUNK]] = np.where(constraints.collecting[node], obliged, onsite)
    by_gravity[Beside.SEWER] = np.where(may_drain, drain, np.inf)
    # A house that can drain gets no pump, even where that would be cheaper.
    by_pressure[Beside.SEWER] = np.where(may_drain, np.inf, to_manhole)
    by_pressure[Beside.HIGH_SEWER] = to_manhole
    by_pressure[[Beside.MAIN, Beside.VACUUM_AND_MAIN, Beside.HIGH_VACUUM_AND_MAIN]] = to_main
    by_pressure[Beside.TRUNK] = to_trunk
    by_vacuum[[Beside.VACUUM, Beside.VACUUM_AND_MAIN]] = np.where(is_open | wants_vacuum, pit, np.inf)
    if constraints.handicap != System.NONE:
        costs[:, HOUSE_OPTIONS.index(constraints.handicap)] *= HANDICAP
    return costs
