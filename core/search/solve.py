"""The search's one loop: leap to a start, step down by the estimates, and size the plan if it may win."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from ..base.lru import LruCache
from ..base.progress import SILENT, Progress
from ..model.kinds import System
from ..model.tree import Tree
from .budget import Budget, pass_work
from .evaluate import Candidate, evaluate
from .moves.plants import change_plants
from .moves.regrow import first_tree
from .problem import Premises, Problem, Proposal
from .stages import Stage
from .state import LEAST_GAIN, Move, SearchState
from .statistics import SIZING, Statistics


class Solution(NamedTuple):
    best: Candidate
    central: Candidate
    """The best with no local plants. It is `best` itself where none is on offer, or none pays."""
    statistics: Statistics


def solve(
    problem: Problem,
    stages: list[Stage],
    progress: Progress = SILENT,
    start: Tree | None = None,
    branches: LruCache | None = None,
) -> Solution:
    """Return the best design that the stages find, from `start` or else from the likeliest of the first trees."""
    premises = Premises(problem.system, problem.given or frozenset([min(problem.offered)]))
    first = problem.propose(start or first_tree(problem, premises), premises)
    return solve_from(problem, stages, first, LruCache() if branches is None else branches, progress)


def solve_from(
    problem: Problem, stages: list[Stage], first: Proposal, branches: LruCache, progress: Progress
) -> Solution:
    statistics = Statistics()

    def run(stage: Stage, best: Candidate | None, step: Progress) -> Candidate:
        tree = (best.proposal if best else first).tree
        budget = Budget(stage.work + stage.passes * pass_work(tree), step)
        state = SearchState(problem, budget, tree.arcs, statistics, branches, best)
        return _improve(state, stage, _restarted(state, best) if best else first)

    best = central = run(stages[0], None, progress.part(0, 1 / len(stages)))
    for number, stage in enumerate(stages[1:], 1):
        step = progress.part(number / len(stages), (number + 1) / len(stages), stage.title)
        if best is not central:
            # The central plan goes on as it would with no sites on offer, so that they can never cost more.
            best, central = run(stage, best, step.part(0, 0.5)), run(stage, central, step.part(0.5, 1))
        else:
            best = run(stage, best, step)
            central = central if change_plants in stage.steps else best
    return Solution(min(central, best, key=lambda candidate: candidate.merit), central, statistics)


def _improve(state: SearchState, stage: Stage, first: Proposal) -> Candidate:
    """Run one stage of the search, and return the best design so far."""
    for leap, plan in _starts(state, stage, first):
        for step in stage.steps:
            plan = _descended(state, step, plan)
        if state.may_win(plan) and state.is_new(SIZING, plan.layout):
            with state.statistics.counting(SIZING, state.budget):
                candidate = evaluate(state.problem, plan, state.budget, state.branches)
            if state.best is None or candidate.merit < state.best.merit:
                saved = state.best.bill.annual - candidate.bill.annual if state.best else 0
                state.statistics.gained(SIZING, saved)
                state.statistics.gained(leap, saved)
                state.best = candidate
    return state.incumbent


def _starts(state: SearchState, stage: Stage, first: Proposal) -> Iterator[tuple[str, Proposal]]:
    """Yield the plans to step down from, each after its leap's name: `first`, then leaps from the best design."""
    leapt_from, leaps = state.best, deque((leap.__name__, leap(state, first)) for leap in stage.leaps)
    if leapt_from:
        state.is_new(SIZING, leapt_from.proposal.layout)
    if stage.steps:
        yield "start", first
    while state.budget.left and stage.leaps:
        if state.best is not leapt_from:
            leapt_from, plan = state.best, _restarted(state, state.incumbent)
            leaps = deque((leap.__name__, leap(state, plan)) for leap in stage.leaps)
        if not leaps:
            return
        name, proposals = leaps.popleft()
        with state.statistics.counting(name, state.budget):
            proposal = next(proposals, None)
        if proposal:
            leaps.append((name, proposals))
            yield name, proposal


def _descended(state: SearchState, step: Move, plan: Proposal) -> Proposal:
    """Take one kind of step for as long as it lowers the estimate, leads somewhere new, and there is work left."""
    least_gain, proposals = LEAST_GAIN * plan.estimates.yardstick, step(state, plan)
    while True:
        with state.statistics.counting(step.__name__, state.budget):
            proposal = next(proposals, None)
        if proposal is None:
            return plan
        if proposal.cost < plan.cost - least_gain:
            if not state.is_new("descent", proposal.layout):
                return plan
            state.statistics.gained(step.__name__, plan.annual - proposal.annual)
            plan, proposals = proposal, step(state, proposal)
        if not state.budget.left:
            return plan


def _restarted(state: SearchState, best: Candidate) -> Proposal:
    """Return the plan to search on from: the best one's routes and flows, with every house at its own street."""
    tree, premises = best.proposal.tree, best.proposal.premises
    if premises.system == System.NONE:
        premises = premises._replace(expected=best.design.houses.system)
    return state.problem.propose(tree.arcs.tree_of(tree.arcs.onward(tree)), premises)
