"""Growing a tree afresh, with another trade-off between length, directness and climb."""

from __future__ import annotations

from collections.abc import Iterator

from ...base.arrays import Bools
from ...model.kinds import System, is_sewered
from ...model.tree import Tree
from ..budget import pass_work
from ..problem import Premises, Problem, Proposal
from ..router import RouteWeights
from ..state import SearchState

ROUTES_TO_TRY = {
    System.PRESSURE: [RouteWeights(*pair) for pair in ((0.15, 40), (0.4, 20), (0.15, 10), (0, 0), (1, 10))],
    System.GRAVITY: [RouteWeights(*pair) for pair in ((0.1, 60), (0.3, 150), (0.1, 400), (0, 20), (1, 60))],
    System.VACUUM: [RouteWeights(*pair) for pair in ((0.3, 150), (0.15, 10), (0.5, 500), (0, 0), (1, 60))],
    System.NONE: [RouteWeights(*pair) for pair in ((0.3, 150), (0.1, 400), (0.1, 60), (0.15, 10), (0, 20))],
    System.ONSITE: [RouteWeights(0.3, 150)],
}
"""Pumps mind a climb little, and collectors much. The likeliest come first, since the work may run out."""
FIRST_TREES_WORK = 20_000


def first_tree(problem: Problem, premises: Premises, wanted: Bools | None = None) -> Tree:
    """Grow a tree by the premises' weights. With none, grow the likeliest, on the last run's routes if it has any."""
    weights = premises.weights or ROUTES_TO_TRY[premises.system][0]._replace(
        keeps_last=premises.system == problem.system
    )
    return problem.router.route(weights, premises.outlets, wanted)


def regrow(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield a plan on each of the first trees that has not been tried for the plan's system and outlets."""
    yield from regrown(state, plan.premises.system, plan)


def regrown(state: SearchState, system: System, plan: Proposal) -> Iterator[Proposal]:
    """Yield plans for `system` on the first trees toward the plan's outlets, as many as the first stage could plan."""
    outlets, most = plan.premises.outlets, max(FIRST_TREES_WORK // pass_work(plan.tree) // 2, 1)
    for weights in ROUTES_TO_TRY[system][:most]:
        if state.is_new("regrow", system, outlets, weights):
            tree = state.problem.router.route(weights, outlets)
            if state.is_new("regrow", system, tree.shape):
                yield state.propose(tree, Premises(system, outlets, weights=weights))


def trim(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield a newly grown mix routed and sized again for the houses that it connects.

    A first tree runs out to farms that stay on-site, and its pipes expect their sewage.
    """
    premises = plan.premises
    if premises.system == System.NONE and premises.expected is None:
        tree = first_tree(state.problem, premises, is_sewered(plan.plan.house))
        yield state.propose(tree, premises._replace(expected=plan.plan.house))
