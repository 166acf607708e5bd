"""Moving corner houses to their other street, where that spares the end of a pipe."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.forest import totals
from ...base.geometry import distances
from ...layout.connections import lay_connections
from ...layout.segments import Segments
from ...model.design import Houses
from ...model.kinds import System, is_sewered
from ..budget import PLAN
from ..problem import Proposal
from ..state import LEAST_GAIN, SearchState

AS_NEAR = 9.0
"""Metres. A street that is at most this much farther from a house than its own is its own too."""
FARTHEST = 50.0
"""Metres, from the middle of a house."""
HOUSES_AT_END = (1, 2, 4, 8)
"""The ends of pipes that are tried, by the most houses on them."""


def reconnect(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield the plan without each end of a pipe whose houses would connect elsewhere for less; then without fewer.

    The houses move in this tree alone, so a plan that is rerouted has them at their own streets again.
    """
    for most_houses in HOUSES_AT_END:
        yield from _without_ends(state, plan, most_houses)
        if not state.budget.left:
            return


def rejoin(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield the plan with the houses at pipes that the plan in hand did without joined to those that it had."""
    tree, arcs = plan.tree, state.problem.router.arcs
    onward = np.append(tree.graph_node, -1)[tree.network.down]
    was_piped = state.problem.router.in_last[arcs.between(tree.graph_node, onward)] & (tree.network.down >= 0)
    is_new_end = ~tree.forest.any_up(was_piped) & (tree.network.down >= 0)
    rows = np.flatnonzero(is_sewered(plan.plan.house) & is_new_end[tree.houses.node])
    if len(rows) and (was_piped & plan.is_piped).any() and state.is_new("rejoin"):
        moved, length = _at_other_pipes(plan, rows, was_piped & plan.is_piped)
        # An end goes only if all its houses do.
        end = tree.forest.within(is_new_end & is_new_end[tree.network.down]).root[tree.houses.node[rows]]
        moving, houses = rows[~np.isin(end, end[np.isnan(length)])], tree.houses.take()
        houses.put(moving, moved.take(moving))
        yield state.propose(replace(tree, houses=houses), plan.premises)


def _without_ends(state: SearchState, plan: Proposal, most_houses: int) -> Iterator[Proposal]:
    tree, estimates, count = plan.tree, plan.estimates, len(plan.tree.network)
    sewered = np.where(is_sewered(plan.plan.house), tree.houses.node, -1)
    is_piped = plan.is_piped & (tree.network.down >= 0)
    has_few_houses = tree.forest.sum_up(totals(sewered, 1.0, count)) <= most_houses
    is_end = is_piped & has_few_houses & (plan.constraints.locked == System.NONE)
    rows = np.flatnonzero((sewered >= 0) & is_end[sewered])
    if not len(rows) or not (is_piped & ~is_end).any():
        return
    state.budget.spend_passes(PLAN / 2, tree)
    moved, length = _at_other_pipes(plan, rows, is_piped & ~is_end)
    end = tree.forest.within(is_end & is_end[tree.network.down]).root
    pipes = np.where(plan.plan.collector == System.NONE, estimates.main, estimates.plain_sewer)
    drains = np.where(np.isnan(length), np.inf, estimates.drains_of(rows, length) - estimates.drain[rows])
    saving = totals(end, pipes * is_end, count) - totals(end[sewered[rows]], drains, count)
    paying = np.argsort(-saving, kind="stable")[: np.count_nonzero(saving > LEAST_GAIN * estimates.yardstick)]
    while len(paying):
        moving, houses = rows[np.isin(end[sewered[rows]], paying)], tree.houses.take()
        houses.put(moving, moved.take(moving))
        yield state.propose(replace(tree, houses=houses), plan.premises)
        paying = paying[: len(paying) // 2]


def _at_other_pipes(plan: Proposal, rows: Ints, is_open: Bools) -> tuple[Houses, Floats]:
    """Return the houses with these connected to the open pipes, and the length of each line: NaN if none is as near."""
    tree, parameters, surroundings = plan.tree, plan.estimates.parameters, plan.tree.arcs.graph.surroundings
    houses, network, pipes = tree.houses.take(), tree.network, np.flatnonzero(is_open)
    streets = Segments(network.xy, np.column_stack([pipes, network.down[pipes]]), np.empty(0))
    segment = lay_connections(houses, rows, streets, FARTHEST, surroundings, parameters, is_open=False)[rows]
    connections, ends = houses.connection.take(rows), streets.ends[segment]
    lines = connections.lines(connections.foot)
    houses.crossings[rows] = surroundings.barriers.crossings(lines)
    to_ends = np.column_stack([distances(network.xy[node], connections.foot) for node in ends.T])
    houses.node[rows] = ends[np.arange(len(rows)), to_ends.argmin(axis=1)]
    length = connections.direct_lengths(connections.foot)
    is_as_near = (segment >= 0) & (length <= houses.to_street[rows] + AS_NEAR) & (surroundings.hindrance(lines) == 0)
    return houses, np.where(is_as_near, length, np.nan)
