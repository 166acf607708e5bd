"""A few exchanges at random, to get out of a plan that no single one improves (iterated local search)."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.kinds import System
from ..exchanges import Routes, on_separate_loops
from ..loops import Loops
from ..problem import Premises, Proposal
from ..state import SearchState

KICKS_A_LOOP = 3
"""After so many for each loop of streets have found nothing better, more would not."""
HANDICAPPED = (System.PRESSURE, System.ONSITE)
MOST_IN_A_ROW = 3
NODES_AN_EXCHANGE = 150
"""A kick makes one exchange at a time for each this many nodes."""


def kick(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield the plan after random exchanges, which are the same in every run.

    Where many houses are pumped or on-site, the kick often handicaps that, or no change of route would matter to them.
    """
    for _ in range(KICKS_A_LOOP * len(Loops(Routes(plan)).all())):
        kicked, premises = plan, plan.premises
        if state.problem.system == System.NONE and (system := state.random.choice(plan.plan.house)) in HANDICAPPED:
            premises = premises._replace(system=System.NONE, expected=plan.plan.house, handicap=System(system))
        for _ in range(state.random.integers(MOST_IN_A_ROW) + 1):
            kicked = _kicked(state, kicked, premises)
        yield kicked


def _kicked(state: SearchState, plan: Proposal, premises: Premises) -> Proposal:
    loops, exchanges = Loops(Routes(plan)), []
    every = loops.all()
    for number in state.random.permutation(len(every))[: 1 + len(plan.tree.network) // NODES_AN_EXCHANGE]:
        if found := loops.exchanges(every[number]):
            exchanges.append(found[state.random.integers(len(found))])
    fitting = [exchanges[number] for number in on_separate_loops(exchanges)]
    return state.propose(loops.routes.after(fitting), premises)
