"""Making a plan use the plots that must get a station: a collector leads to each from the house best placed for it."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..base.arrays import Bools, Ints
from ..model.tree import Tree
from ..programme.states import StretchCosts

METRE_TOO_LOW = 200.0
"""What a house weighs more, in metres of way, for each metre that it lies lower than a sewer to the plot needs."""
LEAST_FALL = 0.005


class Lead(IntEnum):
    """What the collector at a node must do."""

    FREE = 0
    ONWARD = 1
    """Run on toward the outlet."""
    TURN = 2
    """Run back into the inlet that is BACK or STATION."""
    BACK = 3
    """The same, and take in the collector of the next node."""
    STATION = 4
    """End here, with the collector of the next node if that must run back."""


def leads_to_plots(tree: Tree, needs_station: Bools, may_connect: Bools) -> tuple[Ints, list[int]]:
    """Return each node's `Lead`, and the houses that must be connected for the stations to have sewage."""
    network, houses, forest = tree.network, tree.houses, tree.forest
    leads, feeders = np.full(len(network), Lead.FREE), []
    to_outlet = forest.sum_down(network.length)
    for plot in np.flatnonzero(needs_station & (network.down >= 0)):
        below = np.array(forest.route(plot))
        meets = forest.within(~np.isin(np.arange(len(network)), below)).root
        # Nothing runs back from an outlet, and no way may cross that to another plot.
        is_blocked = (leads != Lead.FREE) | (network.down < 0) | (needs_station & (np.arange(len(network)) != plot))
        if is_blocked[plot]:
            continue
        is_open = np.isin(meets, below[: is_blocked[below].argmax()])
        is_open &= forest.sum_down(is_blocked.astype(int)) == forest.sum_down(is_blocked.astype(int))[meets]
        candidates = np.flatnonzero((houses.node >= 0) & may_connect & is_open[houses.node])
        if not len(candidates):
            continue
        node = houses.node[candidates]
        way = to_outlet[node] + to_outlet[plot] - 2 * to_outlet[meets[node]]
        too_low = np.maximum(network.ground[plot] + LEAST_FALL * way - network.ground[node], 0)
        best = (way + METRE_TOO_LOW * too_low).argmin()
        turn, from_house = meets[node[best]], forest.route(node[best])
        leads[from_house[: from_house.index(turn)]] = Lead.ONWARD
        leads[below[: below.tolist().index(turn)]] = Lead.BACK
        leads[turn], leads[plot] = Lead.TURN, Lead.STATION
        feeders.append(int(candidates[best]))
    return leads, feeders


def hold_to_leads(costs: StretchCosts, leads: Ints, down: Ints, penalty: float) -> None:
    """Add the penalty to every way on that a node's lead does not allow."""
    is_led = leads != Lead.FREE
    costs.station[is_led & (leads != Lead.STATION)] += penalty
    costs.forward.cost[is_led & (leads != Lead.ONWARD)] += penalty
    is_wanted = (leads >= Lead.BACK) & np.isin(leads[down], (Lead.TURN, Lead.BACK))
    costs.backward.cost[is_led[down] & ~is_wanted] += penalty
