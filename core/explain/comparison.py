"""The chosen design beside each system alone, and beside doing nothing."""

from __future__ import annotations

from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from ..base.arrays import Ints
from ..base.progress import Progress
from ..economics.bill import Bill
from ..economics.carbon import Carbon
from ..model.design import Design
from ..model.findings import Finding
from ..model.kinds import OnsiteKind, System
from ..model.tree import Tree
from ..model.zone import Variant
from ..search.budget import DRAFT, PLAN, SIZING, Budget, pass_work
from ..search.evaluate import Candidate, evaluate_roughly
from ..search.moves.one_system import SINGLE_SYSTEMS
from ..search.moves.regrow import first_tree
from ..search.problem import Premises, Problem
from ..search.solve import Solution, solve
from ..search.stages import FIRST_TREES, ROUTES_BY_EFFORT
from ..systems.analysis import Analysis
from .local_plants import with_local_plants

RECOMMENDED = "recommended"
AS_CHOSEN = "chosen"
"""A single system, but for the planner's zones of another."""
CENTRAL = "central"
"""The variant with no local plants."""
LOCAL = "local"
"""The variant with local plants, where the planner did not ask for them."""
DO_NOTHING = "tanks"
NAMED_SYSTEMS = {system.code: system for system in SINGLE_SYSTEMS}
WORK_A_SYSTEM = {"quick": FIRST_TREES.work, "normal": FIRST_TREES.work, "thorough": 20 * FIRST_TREES.work}
IN_FULL = PLAN + DRAFT + 2 * SIZING
"""The passes that one design takes, with its stations sited."""


def variant_of(name: str, bill: Bill, errors: list[Finding]) -> Variant:
    design, carbon = bill.analysis.design, Carbon(bill)
    houses = design.houses
    served = (houses.system != System.SKIPPED) & design.counted_houses & ~houses.is_zoned_land
    persons = float(houses.persons[served].sum())
    return Variant(
        variant=name,
        buildings=int(served.sum()),
        persons=persons,
        sewered=int((served & (houses.node >= 0)).sum()),
        length_m=design.counted_length,
        stations=design.counted_stations,
        capex=bill.capex,
        annual=bill.annual,
        per_person=bill.annual / persons if persons else np.nan,
        kwh_year=bill.energy,
        errors=len(errors),
        reason=errors[0].message if errors else None,
        as_named=int((served & (houses.system == NAMED_SYSTEMS[name])).sum()) if name in NAMED_SYSTEMS else None,
        plants=sum(balance.load > 0 for balance in bill.analysis.balances.values()),
        pers_km=design.persons_per_km(),
        co2_build=carbon.tonnes_built,
        co2_year=carbon.tonnes_a_year,
    )


class Comparison(NamedTuple):
    rows: list[Variant]
    """All but that of the chosen design."""
    gravity_wells: Ints | None = None
    """By house: the station that it would drain to if all were gravity, or -1."""


def own_row(problem: Problem, chosen: Candidate) -> Variant:
    """Return the row of the chosen design, which comes last."""
    drawn = set(problem.site.choices["zones"].values) & NAMED_SYSTEMS.keys()
    if problem.system == System.NONE:
        return _row(RECOMMENDED, chosen)
    return _row(AS_CHOSEN if drawn - {problem.system.code, System.ONSITE.code} else problem.system.code, chosen)


def compare(problem: Problem, solution: Solution, progress: Progress) -> Comparison:
    """Design each system alone toward the chosen plants: on the chosen routes if improved, else on its own."""
    others = [_row(CENTRAL, solution.central)] if problem.offered else []
    if problem.system != System.NONE:
        return Comparison(others)
    chosen, step = solution.best.proposal, 1 / len(SINGLE_SYSTEMS)
    alone = {
        system: _alone(problem.alone(system, chosen.premises.outlets), chosen.tree, progress.part(start, start + step))
        for system, start in zip(SINGLE_SYSTEMS, count(0, step))
    }
    if not problem.offered and (local := with_local_plants(problem, solution.best, Budget(0, progress.part(1, 1)))):
        others.append(replace(_row(LOCAL, local), rough=True))
    rows = [each.row for each in alone.values()]
    return Comparison([*rows, *others, *alone[System.ONSITE].doing_nothing], alone[System.GRAVITY].wells)


class _Alone(NamedTuple):
    """What is kept of one system's design. A large site has memory for only one whole design at a time."""

    row: Variant
    wells: Ints
    doing_nothing: list[Variant]


def _alone(problem: Problem, chosen: Tree, progress: Progress) -> _Alone:
    candidate = _design(problem, chosen, progress)
    doing_nothing = [_do_nothing(problem, candidate)] if problem.system == System.ONSITE else []
    return _Alone(_row(problem.system.code, candidate), _wells(candidate.design), doing_nothing)


def _design(problem: Problem, chosen: Tree, progress: Progress) -> Candidate:
    """Return the design of one system alone: in full if the comparison's work pays for that, and else a rough one."""
    effort = problem.settings.parameters.effort
    routes, budget = chosen if ROUTES_BY_EFFORT[effort] else None, Budget(WORK_A_SYSTEM[effort], progress)
    if budget.left >= IN_FULL * pass_work(chosen):
        return solve(problem, [FIRST_TREES._replace(leaps=()) if routes else FIRST_TREES], progress, routes).best
    premises = Premises(problem.system, problem.given)
    return evaluate_roughly(problem, problem.propose(routes or first_tree(problem, premises), premises), budget)


def _row(name: str, candidate: Candidate) -> Variant:
    row = variant_of(name, candidate.bill, candidate.errors + candidate.lost_inflows)
    return replace(row, rough=candidate.analysis.quick and row.sewered > 0)


def _wells(design: Design) -> Ints:
    """Return the first station that each house drains to, or -1."""
    network = design.network
    well = network.forest().within(~network.is_station).root[design.houses.node]
    return np.where((design.houses.node >= 0) & network.is_station[well], well, -1)


def _do_nothing(problem: Problem, onsite: Candidate) -> Variant:
    """Return the row in which every building keeps a sealed tank. Nothing is built, but the tanks are renewed."""
    design = onsite.design.copy()
    design.houses.onsite[:] = OnsiteKind.SEALED_TANK
    bill = Bill(Analysis(design, problem.settings, quick=True), problem.settings.unit_costs)
    return replace(_row(DO_NOTHING, replace(onsite, bill=bill, errors=[], lost_inflows=[])), capex=0.0, co2_build=0.0)
