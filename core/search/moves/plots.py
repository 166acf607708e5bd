"""A station on an offered plot. The estimates do not know how far from the street it would otherwise stand."""

from __future__ import annotations

from collections.abc import Iterator

from ...systems.overlays import empty_plots
from ..problem import Proposal
from ..state import SearchState


def use_plots(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield the plan with a station on each plot in turn that the best design leaves empty."""
    best = state.incumbent
    for plot in empty_plots(best.design, best.plan.tree, state.problem.graph.station_plots).tolist():
        if state.is_new("plot", plot):
            yield state.propose(plan.tree, plan.premises._replace(plots=plan.premises.plots | {plot}))
