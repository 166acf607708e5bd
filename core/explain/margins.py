"""For every house and pipe: the next best system, and what the plan would cost more with it on the same routes."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..estimates.estimated_plan import EstimatedPlan
from ..estimates.estimates import Estimates
from ..estimates.house_costs import HOUSE_OPTIONS, LAST_RESORT, Beside, house_costs
from ..estimates.node_costs import reaches
from ..model.design import Design
from ..model.kinds import System, is_sewered
from ..programme.states import Collector
from ..search.evaluate import Candidate
from ..search.problem import Problem

IMPOSSIBLE = LAST_RESORT / 4
"""Yardsticks. A margin this large holds a penalty for something that cannot be built."""


class Alternatives(NamedTuple):
    system: Ints
    """System.NONE where there is no other."""
    margin: Floats


def as_designed(problem: Problem, chosen: Candidate) -> EstimatedPlan:
    """Return the programme posed so that its cheapest plan is the chosen one, with true costs and every system open."""
    return held_to(problem, chosen.plan, is_sewered(chosen.design.houses.system), planned_systems(chosen.design))


def held_to(problem: Problem, plan: EstimatedPlan, connected: Bools, systems: Ints) -> EstimatedPlan:
    """Return the programme on a plan's tree whose houses have these systems.

    A house is held to its system only where a rule, or its sized cost, overrode the estimates.
    """
    tree = plan.tree
    estimates = Estimates.of(replace(tree, weight=np.ones_like(tree.weight)), problem.settings, connected)
    asked = problem.constraints(tree).taking_inflows(tree, problem.site)
    free = EstimatedPlan(estimates, replace(asked, collecting=plan.constraints.collecting))
    overridden = free.houses[(free.plan.house != systems)[free.houses]]
    return (
        EstimatedPlan(estimates, free.constraints.holding(overridden, systems[overridden])) if len(overridden) else free
    )


def planned_systems(design: Design) -> Ints:
    """Return the houses' systems as the programme sees them. It has no pipe to those that were obliged to connect."""
    return np.where(design.houses.obliged, System.ONSITE, design.houses.system)


def house_alternatives(plan: EstimatedPlan, design: Design) -> Alternatives:
    """Return the cheapest other system of each house, and its margin."""
    extra = house_margins(plan) - _for_obliged(plan.estimates, design)
    return _cheapest_other(extra, design.houses.system, plan.estimates)


def house_margins(plan: EstimatedPlan) -> Floats:
    """Return what the plan would cost more, by `HOUSE_OPTIONS` and by house."""
    houses, estimates, constraints = plan.houses, plan.estimates, plan.constraints
    without_house = _margins_beside(plan) - house_costs(estimates, constraints, houses).min(axis=1)
    extra = np.full((len(HOUSE_OPTIONS), len(plan.tree.houses)), np.inf)
    for option, system in enumerate(HOUSE_OPTIONS):
        forced = house_costs(estimates, constraints.holding(houses, np.full(len(houses), system)), houses)
        extra[option, houses] = (without_house + forced[:, option]).min(axis=0)
    return extra


def _margins_beside(plan: EstimatedPlan) -> Floats:
    """Return the margin of each situation that a house's node could put it in, by `Beside` and by house."""
    margins, houses, node = plan.margins.nodes, plan.houses, plan.tree.houses.node[plan.houses]
    found = np.full((len(Beside), len(houses)), np.inf)
    found[Beside.NOTHING] = margins.idle[node]
    found[np.where(plan.programme.is_trunk[node], Beside.TRUNK, Beside.MAIN), np.arange(len(houses))] = margins.pumped[
        node
    ]
    for reach in reaches(plan.estimates.sizes, plan.collectors):
        by_level = margins.collected[node, reach.collector]
        is_reached = np.arange(by_level.shape[1]) >= reach.needed[houses, None]
        found[reach.reached] = by_level.min(axis=1, where=is_reached, initial=np.inf)
        found[reach.too_high] = by_level.min(axis=1, where=~is_reached, initial=np.inf)
    return found


def _for_obliged(estimates: Estimates, design: Design) -> Floats:
    """Return what each house that was obliged to connect costs more than on-site, where the programme has it."""
    houses = design.houses
    drain = estimates.drains_of(np.arange(len(houses)), np.maximum(design.drain_lengths(), estimates.sizes.reach))
    connected = np.select(
        [houses.system == System.GRAVITY, houses.system == System.PRESSURE], [drain, estimates.pump], estimates.pit
    )
    return np.where(
        houses.obliged & (estimates.tree.houses.node >= 0) & (connected < estimates.never),
        connected - estimates.onsite,
        0,
    )


def pipe_alternatives(plan: EstimatedPlan, chosen: Candidate) -> Alternatives:
    """Return, for each pipe, what its stretch has in the cheapest plan with no pipe of its system there."""
    network = chosen.design.network
    is_main, place = network.system == System.PRESSURE, np.where(network.existing, 0, network.place)
    runs_back_to = chosen.plan.plan.drains[place]
    stretch = np.where(~is_main & (runs_back_to >= 0), runs_back_to, place)
    is_planned = (network.down >= 0) & ~network.existing & (plan.tree.network.down[stretch] >= 0)
    extra = np.where(is_planned, stretch_margins(plan, stretch, is_main), np.inf)
    return _cheapest_other(extra, network.system, plan.estimates)


def stretch_margins(plan: EstimatedPlan, stretch: Ints, is_main: Bools) -> Floats:
    """Return what the plan would cost more, by `HOUSE_OPTIONS` and for the pipes on these stretches."""
    margins = plan.margins.stretches
    # A collector that runs back has a main beside it, and so is no alternative to a main.
    by_collector = np.minimum(margins.forward[stretch], np.where(is_main[:, None], np.inf, margins.backward[stretch]))
    by_collector[is_main, Collector.VACUUM_BESIDE_MAIN :] = np.inf
    by_system = {
        System.GRAVITY: by_collector[:, Collector.GRAVITY],
        System.PRESSURE: margins.pumped[stretch],
        System.VACUUM: by_collector[:, Collector.VACUUM :].min(axis=1, initial=np.inf),
        System.ONSITE: margins.idle[stretch],
    }
    return np.array([by_system[system] for system in HOUSE_OPTIONS])


def _cheapest_other(extra: Floats, own: Ints, estimates: Estimates) -> Alternatives:
    """Return the best of `HOUSE_OPTIONS` but each thing's own. One that only a rule keeps out has a margin of 0."""
    extra = np.where(np.array(HOUSE_OPTIONS)[:, None] == own, np.inf, extra)
    least = extra.min(axis=0)
    is_possible = least < IMPOSSIBLE * estimates.yardstick
    system = np.where(is_possible, np.take(HOUSE_OPTIONS, extra.argmin(axis=0)), System.NONE)
    return Alternatives(system, np.where(is_possible, np.maximum(least, 0).round(2), np.nan))
