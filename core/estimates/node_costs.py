"""The cost of each node with its houses under each kind of pipe, laid out for the programme."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.forest import smallest, totals
from ..model.kinds import System
from ..programme.states import Collector, NodeCosts
from .constraints import Constraints
from .estimates import Estimates
from .house_costs import HOUSE_OPTIONS, LAST_RESORT, Beside, house_costs
from .presizing import Presizing
from .station_plots import Lead

LOCK_BROKEN = 10 * LAST_RESORT


class Reach(NamedTuple):
    """How one collector reaches the houses."""

    collector: Collector
    system: System
    levels: int
    needed: Ints
    """By house: the least level at which it can join."""
    reached: Beside
    too_high: Beside


def reaches(sizes: Presizing, collectors: int) -> Iterator[Reach]:
    """Yield how each of the first few collectors reaches the houses."""
    yield Reach(
        Collector.GRAVITY, System.GRAVITY, len(sizes.depths), sizes.drain_level, Beside.SEWER, Beside.HIGH_SEWER
    )
    if collectors > Collector.VACUUM:
        vacuum = System.VACUUM, len(sizes.lifts), sizes.pit_level
        yield Reach(Collector.VACUUM, *vacuum, Beside.VACUUM, Beside.HIGH_VACUUM)
        yield Reach(Collector.VACUUM_BESIDE_MAIN, *vacuum, Beside.VACUUM_AND_MAIN, Beside.HIGH_VACUUM_AND_MAIN)


def node_costs(estimates: Estimates, constraints: Constraints, nodes: Ints, houses: Ints, collectors: int) -> NodeCosts:
    """Return the costs of the sorted `nodes`. `houses` are all those at them, and each takes its cheapest option."""
    sizes, count = estimates.sizes, len(nodes)
    options = house_costs(estimates, constraints, houses)
    beside, row = options.min(axis=1), np.searchsorted(nodes, estimates.tree.houses.node[houses])

    collected = np.full((count, collectors, max(len(sizes.depths), len(sizes.lifts))), np.inf)
    for collector, system, levels, needed, reached, too_high in reaches(sizes, collectors):
        cell = np.where(needed[houses] < levels, row * levels + needed[houses], -1)
        saved = totals(cell, beside[too_high] - beside[reached], count * levels).reshape(count, levels)
        fixed = totals(row, beside[too_high], count) + estimates.plant_fixed[nodes]
        fixed[~constraints.allows(system)[nodes]] = np.inf
        collected[:, collector, :levels] = fixed[:, None] - saved.cumsum(axis=1)
    collected[:, Collector.GRAVITY, : len(sizes.depths)] += sizes.manholes[nodes, None] * estimates.manhole

    locked, lock_broken = constraints.locked[nodes], LOCK_BROKEN * estimates.yardstick
    is_led = constraints.leads[nodes] != Lead.FREE
    holds_collector = (locked == System.GRAVITY) | (locked == System.VACUUM) | is_led
    on_main = totals(row, beside[Beside.MAIN], count) + estimates.plant_fixed[nodes] + estimates.isolation[nodes]
    has_pump = beside[Beside.MAIN] < options[Beside.MAIN, HOUSE_OPTIONS.index(System.ONSITE)]
    return NodeCosts(
        idle=totals(row, beside[Beside.NOTHING], count) + ((locked != System.NONE) | is_led) * lock_broken,
        pumped=on_main + holds_collector * lock_broken,
        on_trunk=totals(row, beside[Beside.TRUNK] - beside[Beside.MAIN], count),
        collected=collected,
        ceiling=smallest(np.where(has_pump, row, -1), sizes.pump_ceiling[houses], count),
        main=main_costs(estimates, constraints)[nodes],
    )


def main_costs(estimates: Estimates, constraints: Constraints) -> Floats:
    """Return the cost of a pumped main on each stretch."""
    # Where gravity was asked for, sewage is pumped because it lies low, not because a main is the cheaper pipe.
    main = np.where(
        constraints.node == System.GRAVITY, np.maximum(estimates.main, estimates.plain_sewer), estimates.main
    )
    return np.where(estimates.tree.network.down >= 0, main + pipe_charges(estimates, constraints), 0)


def pipe_charges(estimates: Estimates, constraints: Constraints) -> Floats:
    """Return what steers any pipe on each stretch, though it is no cost: its street's welcome, and the threshold."""
    persons_asked = estimates.tree.network.length * estimates.parameters.threshold / 1000
    return estimates.reluctance + constraints.person_price * persons_asked
