"""Joining an existing network elsewhere. Only a sized design shows which of its pipes and pumps must be replaced."""

from __future__ import annotations

from collections.abc import Iterator
from operator import itemgetter

import numpy as np

from ...base.arrays import Ints
from ...base.geometry import distances
from ...economics.items import STATION_ITEMS, Item
from ...model.design import Design
from ...model.kinds import NodeKind, System
from ..evaluate import Candidate
from ..problem import Proposal
from ..state import SearchState
from .regrow import first_tree

AT_JOIN, AROUND_JOIN = 150.0, 400.0
"""Metres: a station this near a manhole is there to reach it, and manholes this near are then looked at together."""


def other_joins(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield plans that do without the manholes at which the best design pays for an upgrade or a station."""
    problem, placed = state.problem, np.count_nonzero(plan.tree.houses.node >= 0)
    for avoided in _joins_to_avoid(state.incumbent, problem.today) if problem.today else ():
        outlets = frozenset(each for each in plan.premises.outlets if problem.graph.plants[each].joins not in avoided)
        if outlets and outlets != plan.premises.outlets and state.is_new("joins", outlets):
            premises = plan.premises._replace(outlets=outlets, expected=None)
            tree = first_tree(problem, premises)
            # A house that no outlet is left for goes on-site, which no saving may buy.
            if np.count_nonzero(tree.houses.node >= 0) == placed:
                yield state.propose(tree, premises)


def _joins_to_avoid(candidate: Candidate, today: Design) -> list[Ints]:
    """Return sets of existing nodes that it may pay to do without, the most promising first.

    They are those above an upgrade, and those too high for a sewer that is pumped to them.
    """
    network, forest = candidate.design.network, today.network.forest()
    rows = np.flatnonzero(network.existing)
    upgrades = candidate.bill.by_row("annual", len(network), Item.NEW_PIPE, Item.NEW_PUMPS)[rows]
    is_upgraded = np.isfinite(network.old_od[rows]) | np.isfinite(network.old_output[rows])
    lowest = np.flatnonzero(is_upgraded & ~forest.at_next(is_upgraded, False))
    saved = forest.sum_up(upgrades * is_upgraded)
    found = [(saved[node], np.flatnonzero(forest.max_down(np.arange(len(rows)) == node))) for node in lowest]

    stations = candidate.bill.by_row("annual", len(network), *STATION_ITEMS)
    mains = network.runs(System.PRESSURE)
    for station in np.flatnonzero((network.kind == NodeKind.PUMP_STATION) & ~network.existing):
        join = network.down[mains.root[station]]
        if network.existing[join] and mains.sum_down(network.length)[station] <= AT_JOIN:
            is_near = distances(today.network.xy, network.xy[join]) <= AROUND_JOIN
            found.append((stations[station], np.flatnonzero(is_near & (today.network.intake > network.inlet[station]))))
    return [nodes for _, nodes in sorted(found, key=itemgetter(0), reverse=True)]
