"""How sure the recommendation is: planning its tree again at other prices."""

from __future__ import annotations

import math

import numpy as np

from ..base.arrays import Floats
from ..base.progress import Progress
from ..economics.priced_settings import PricedSettings
from ..economics.uncertainty import drawn, positions, price_ranges
from ..estimates.estimated_plan import EstimatedPlan, solved_together
from ..estimates.estimates import Estimates
from ..model.design import Design
from ..model.kinds import System
from ..model.tree import Tree
from ..model.zone import TippingPoint
from ..programme.margins import Margins
from ..programme.programme import Programme
from ..search.problem import Problem
from .margins import planned_systems
from .runners_up import Switch, SwitchCosts

NODES_TO_DRAW = {"quick": 40_000, "normal": 60_000, "thorough": 400_000}
"""By effort, summed over the draws of the prices."""
FEWEST_DRAWS = 12
"""A large site gets fewer draws than were asked for, but no fewer than these."""
PRICE_STEP = 0.25
"""The rise by which each price's effect on a runner-up is measured."""
FARTHEST_RISE = 5
"""Times the usual price. Beyond it the measured effect says little."""
DECISIVE_PRICES = {
    "gravity_main": System.GRAVITY,
    "gravity_connection": System.GRAVITY,
    "pressure_main": System.NONE,
    "pump_station": System.NONE,
    "house_pump": System.PRESSURE,
    "house_pump_upkeep": System.PRESSURE,
    "valve_pit": System.VACUUM,
    "vacuum_station": System.VACUUM,
    "onsite_plant": System.ONSITE,
    "onsite_plant_upkeep": System.ONSITE,
}
"""The prices that are tried, each with the system that it bears on; NONE for all."""


def draws_for(problem: Problem, tree: Tree) -> int:
    """Return how many draws of the prices the effort allows on a tree. They come in opposite pairs."""
    parameters = problem.settings.parameters
    affordable = max(NODES_TO_DRAW[parameters.effort] // len(tree.network) // 2 * 2, FEWEST_DRAWS)
    return min(parameters.price_draws, affordable)


def certainty(problem: Problem, plan: EstimatedPlan, design: Design, with_vacuum: bool, progress: Progress) -> Floats:
    """Return, by house, the share of the draws in which it keeps its system.

    Where the plan on estimates differs from the design even at the usual prices, as when a small zone was given
    away, a draw that leaves it so is no change.
    """
    settings, tree, system = problem.settings, plan.tree, design.houses.system
    constraints, count = problem.constraints(tree).taking_inflows(tree, problem.site), draws_for(problem, tree)
    constraints = constraints if with_vacuum else constraints.without_vacuum()
    prices = [settings.unit_costs, *(drawn(settings, each) for each in positions(count, settings.parameters.seed))]
    plans = [EstimatedPlan(Estimates(plan.estimates.sizes, unit_costs), constraints) for unit_costs in prices]
    usual, *others = solved_together(plans, lambda _, batch: [each.plan.house for each in batch], progress)
    kept = np.sum([(found == system) | (found == usual) for found in others], axis=0)
    return np.where((system == System.SKIPPED) | design.houses.existing, np.nan, kept / count)


def tipping_points(
    settings: PricedSettings,
    plan: EstimatedPlan,
    design: Design,
    systems: list[System],
    rivals: list[Switch],
    progress: Progress,
) -> dict[int, TippingPoint]:
    """Return, by zone, the single price that would make its runner-up win and strays least for its range."""
    rivals, ranges = [switch for switch in rivals if switch.extra > 0], price_ranges(settings)
    in_play = {System.NONE, *systems, *(switch.system for switch in rivals)}
    keys = [key for key, system in DECISIVE_PRICES.items() if system in in_play and getattr(settings.prices, key)]
    if not rivals:
        return {}
    # With every house held, the plan cannot dodge a dearer price, and so each switch's cost stays linear in it.
    held = plan.constraints.holding(plan.houses, planned_systems(design)[plan.houses])
    held = held if System.VACUUM in in_play else held.without_vacuum()
    dearer = [
        settings.unit_costs.with_prices(**{key: (1 + PRICE_STEP) * getattr(settings.prices, key)}) for key in keys
    ]
    plans = [EstimatedPlan(Estimates(plan.estimates.sizes, each), held) for each in (settings.unit_costs, *dearer)]
    at_usual, *at_dearer = _switch_costs(plans, rivals, progress)

    found: dict[int, dict[TippingPoint, float]] = {}
    for key, extras in zip(keys, at_dearer):
        usual, (low, high) = getattr(settings.prices, key), ranges[key]
        for switch, slope in zip(rivals, ((extras - at_usual) / PRICE_STEP).tolist()):
            value = usual * (1 - switch.extra / slope) if slope else math.nan
            if 0 < value < FARTHEST_RISE * usual:
                room = high - usual if value > usual else usual - low
                found.setdefault(switch.zone, {})[TippingPoint(key, value)] = abs(value - usual) / max(
                    room, 1e-3 * usual
                )
    return {zone: min(points, key=points.__getitem__) for zone, points in found.items()}


def _switch_costs(plans: list[EstimatedPlan], switches: list[Switch], progress: Progress) -> list[Floats]:
    """Return what the switches cost in each of the plans, which differ in their prices only."""
    costs, count = SwitchCosts(plans[0], switches), len(plans[0].tree.network)

    def read(together: Programme, batch: list[EstimatedPlan]) -> list[Floats]:
        rest = Margins(together).remainders
        return [costs.at(plan, rest.at(slice(number * count, None))) for number, plan in enumerate(batch)]

    return solved_together(plans, read, progress)
