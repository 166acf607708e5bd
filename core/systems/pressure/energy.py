"""Each pump's energy in the likeliest state in which it runs (Ways, chapter 10)."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ...hydraulics.friction import pumping_energy
from ...settings.settings import YEAR
from .state import PumpedState
from .verification import Placements, solve_in_batches


def likely_energy(state: PumpedState, quick: bool) -> Floats:
    """Return each source's kWh a year, at its operating point with the usual number of others running.

    `quick` solves the stations only, and takes house pumps at their nominal flow. The per-capita method
    prescribes its flows, and has no operating points.
    """
    sources = state.sources
    head = state.heads_against(state.mains.grade_line(state.mains.loss(state.flows.likely)))
    solved = np.arange(sources.houses if quick else 0, len(sources))
    if len(solved) and not state.settings.parameters.per_capita:
        sets = [[source] for source in solved.tolist()]
        if not quick and state.flows.usual.any():
            placements = Placements(state)
            rises = placements.rises(state.flows.usual)
            for running in sets:
                if sources.in_main[running[0]]:
                    placements.down_route(sources.node[running[0]], running, state.flows.usual, rises)
        for start, solution in solve_in_batches(state, sets, 0.1):
            batch = sets[start : start + solution.state.max() + 1]
            head[solved[start : start + len(batch)]] = solution.pump_head[np.cumsum([0, *map(len, batch[:-1])])]
    return pumping_energy(sources.yearly * YEAR, head, sources.efficiency(head))
