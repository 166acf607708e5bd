"""The plan that the programme makes if one system is a little dearer, as sizing may show it to be."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.kinds import System
from ..problem import Proposal
from ..state import SearchState


def handicap(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield the mix for the plan's own flows; then with each system that the plan uses handicapped in turn."""
    if state.problem.system != System.NONE:
        return
    mix = plan.premises._replace(system=System.NONE, expected=plan.plan.house)
    for system in (System.NONE, System.PRESSURE, System.ONSITE, System.GRAVITY):
        if (system == System.NONE or system in plan.plan.house) and state.is_new("handicap", system, plan.layout):
            yield state.propose(plan.tree, mix._replace(handicap=system))
