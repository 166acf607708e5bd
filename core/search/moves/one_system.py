"""One system for the whole site. The programme has weighed each already, but only by the estimates."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.kinds import SEWERED, System
from ..problem import Premises, Proposal
from ..state import SearchState
from .regrow import regrown

SINGLE_SYSTEMS = (*SEWERED, System.ONSITE)


def one_system(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield each system alone on the best design's routes, if it may win."""
    if state.problem.system != System.NONE:
        return
    tree, (own_system, outlets, *_) = state.incumbent.proposal.tree, plan.premises
    for system in _within_reach(state, plan):
        if system != own_system and state.is_new("one system", system, tree.shape):
            proposal = state.propose(tree, Premises(system, outlets))
            if state.may_win(proposal):
                yield proposal


def one_system_anew(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield each system alone on its own first trees. These are the plans that the comparison of systems will show."""
    for system in _within_reach(state, plan):
        yield from regrown(state, system, plan)


def _within_reach(state: SearchState, plan: Proposal) -> list[System]:
    """Return the single systems that do not cost more than the best design in their houses' devices alone."""
    estimates, houses, best = plan.estimates, plan.houses, state.incumbent
    is_open = state.problem.constraints(plan.tree).house[houses] == System.NONE
    least = {System.PRESSURE: estimates.pump, System.ONSITE: estimates.onsite}
    return [
        system
        for system in SINGLE_SYSTEMS
        if system not in least
        or best.merit.errors
        or best.lost_inflows
        or least[system][houses[is_open & (least[system][houses] < estimates.never)]].sum() < best.annual
    ]
