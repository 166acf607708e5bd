"""The steps after the answer: margins, runners-up, other prices, the comparison of systems, and reasons."""

from __future__ import annotations

from dataclasses import replace

from ..base.arrays import Ints
from ..base.progress import Progress
from ..base.text import tr
from ..economics.bill import Bill
from ..estimates.estimated_plan import EstimatedPlan
from ..model.kinds import System
from ..model.zone import Variant, Zone
from ..search.evaluate import Candidate
from ..search.problem import Problem
from ..search.solve import Solution
from .certainty import certainty, draws_for, tipping_points
from .comparison import compare
from .margins import as_designed, house_alternatives, pipe_alternatives
from .outcome import Outcome
from .reasons import Reasons
from .runners_up import Switch, costed_switches, runners_up
from .station_reasons import explain_stations

SURE = 0.9
"""A zone whose certainty is below this is a close call."""
VACUUM_IN_REACH = 1.5
"""Where vacuum costs more than this many times as much, in each zone and as a whole, other prices are tried without it.
That takes half the time."""


def explained(answer: Outcome, problem: Problem, solution: Solution, progress: Progress) -> Outcome:
    """Return the answer with its explanations. It has the same pipes, devices and costs."""
    chosen, zones = _copy_for_notes(answer, solution), [replace(zone) for zone in answer.zones]
    comparison = compare(problem, solution, progress.part(0, 0.5, tr("Comparing the systems")))
    draws = 0
    if problem.system == System.NONE:
        draws = _weigh_alternatives(problem, chosen, zones, comparison.rows, progress.part(0.5, 1))
    _give_reasons(problem, chosen, zones, comparison.gravity_wells)
    rows = [*comparison.rows, *answer.comparison]
    return replace(answer, analysis=chosen.analysis, zones=zones, comparison=rows, price_draws=draws)


def with_reasons(answer: Outcome, problem: Problem, solution: Solution) -> Outcome:
    """Return the answer with the reasons of its zones and stations, but with nothing that takes another plan."""
    chosen, zones = _copy_for_notes(answer, solution), [replace(zone) for zone in answer.zones]
    _give_reasons(problem, chosen, zones, None)
    return replace(answer, analysis=chosen.analysis, zones=zones)


def _copy_for_notes(answer: Outcome, solution: Solution) -> Candidate:
    return replace(solution.best, bill=Bill(answer.analysis.for_notes(), answer.settings.unit_costs))


def _give_reasons(problem: Problem, chosen: Candidate, zones: list[Zone], gravity_wells: Ints | None) -> None:
    asked = problem.constraints(chosen.plan.tree)
    explain_stations(chosen.bill, asked)
    reasons = Reasons(chosen, asked, len(zones), gravity_wells)
    for number, zone in enumerate(zones):
        zone.reason = reasons.of(number, zone)


def _weigh_alternatives(
    problem: Problem, chosen: Candidate, zones: list[Zone], rows: list[Variant], progress: Progress
) -> int:
    """Note the margins and the certainty on a mix's design, and the runners-up on its zones. Return the draws made."""
    progress.part(0, 0.2, tr("Finding the margins"))
    design, plan, systems = chosen.design, as_designed(problem, chosen), [zone.system for zone in zones]
    design.houses.alt_system, design.houses.margin = house_alternatives(plan, design)
    design.network.alt_system, design.network.margin = pipe_alternatives(plan, chosen)
    switches = costed_switches(plan, design, systems, problem.constraints(plan.tree))
    rivals, annual, tipping = runners_up(switches), chosen.bill.by_zone("annual", len(zones)), {}

    def is_in_reach(switch: Switch) -> bool:
        return (
            switch.system != System.VACUUM or annual[switch.zone] + switch.extra < VACUUM_IN_REACH * annual[switch.zone]
        )

    if draws := draws_for(problem, plan.tree):
        step = progress.part(0.2, 1, tr("Trying other prices"))
        plan = EstimatedPlan(plan.estimates, plan.constraints)  # This frees its solution and its margins.
        tried = list(filter(is_in_reach, rivals))
        tipping = tipping_points(problem.settings, plan, design, systems, tried, step.part(0, 0.4))
        (vacuum_alone,) = (row.annual for row in rows if row.variant == System.VACUUM.code)
        with_vacuum = System.VACUUM in {*systems, *(switch.system for switch in filter(is_in_reach, switches))}
        with_vacuum |= vacuum_alone < VACUUM_IN_REACH * chosen.bill.annual
        design.houses.certainty = certainty(problem, plan, design, with_vacuum, step.part(0.4, 1))
    for rival in rivals:
        zone = zones[rival.zone]
        # A zone that is the whole site has its runner-up sized in the comparison.
        (row,) = (row for row in rows if row.variant == rival.system.code)
        if len(zones) == 1 and row.as_named == row.buildings and not (row.rough or row.errors):
            rival, zone.alt_sized = rival._replace(extra=row.annual - chosen.bill.annual), True
        zone.alt_system, zone.alt_annual = rival.system, round(annual[rival.zone] + rival.extra, 2)
        zone.tipping_point = tipping.get(rival.zone)
        if draws:
            zone.close_call = bool(design.houses.certainty[design.houses.zone == rival.zone].round(3).mean() < SURE)
        else:
            zone.close_call = zone.alt_annual * (1 - problem.settings.parameters.close_call / 100) < annual[rival.zone]
    return draws
