"""Links across country that might pay: down the fall from a hollow, and straight where the street goes round."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.forest import best_of_each
from ...base.geometry import distances
from ...layout.fields import Fields, climbing_cost
from ...layout.graph import with_link
from ...layout.trees import Arcs
from ...model.kinds import System
from ...model.plan import TO_NEXT, TO_STATION
from ..budget import PASS_OVERHEAD
from ..exchanges import Path, Routes
from ..loops import Usage
from ..problem import Proposal
from ..router import WANTED_FALL
from ..savings import savings
from ..state import SearchState
from .reroute import Offer, after_best

SHORTEST_RUN = 120.0
RUN_STEP = 400.0
"""Metres of pipe with no house that are worth a short cut, and between the points of it from which one is sought."""
LEAST_SHORTER = 40.0
DEEPER_AT_END = 1.5
"""Metres by which a link may deepen the sewer that it joins."""
MOST_STARTS = 300


class Start(NamedTuple):
    node: int
    cut: int
    """The top of the main that a link down the fall would replace; the node itself for a short cut."""
    is_hollow: bool


def link(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield the plan with the best links that save, if the planner allows links. One can make room for the next."""
    if not state.problem.settings.parameters.cross_country:
        return
    links: list[tuple[Path, int]] = state.known.setdefault(("links",), [])
    links += _new_links(state, plan)
    routes = Routes(plan, state.arcs)
    unused = [(path, cut) for path, cut in links if routes.could_take(path)]
    exchanges = [exchange for path, cut in unused if (exchange := routes.exchange(path, cut))]
    saved = savings(routes, exchanges, state.budget).tolist()
    yield from after_best(state, routes, plan, [Offer(each, saving) for each, saving in zip(exchanges, saved)])


def _new_links(state: SearchState, plan: Proposal) -> list[tuple[Path, int]]:
    """Draw links from the places not yet tried into the stage's graph. Return each with the nodes that it may cut."""
    tree, transits, graph, links = plan.tree, _Transits(plan), state.arcs.graph, []
    network, on_graph = tree.network, tree.graph_node.tolist()
    starts = (_hollows(plan) + transits.starts())[:MOST_STARTS]
    starts = [each for each in starts if state.is_new("link", on_graph[each.node], on_graph[each.cut], each.is_hollow)]
    if not starts:
        return []
    fields = Fields(network.xy, network.ground, np.array([start.node for start in starts]), graph.surroundings)
    for start in starts:
        state.budget.spend(PASS_OVERHEAD)
        cost, before = fields.ways_from(start.node)
        is_above_cut = tree.forest.max_down(np.arange(len(network)) == start.cut)
        cost = np.where(is_above_cut, np.inf, cost[: len(network)])
        end = _down_the_fall(plan, start.node, cost) if start.is_hollow else transits.short_cut(start.node, cost)
        if end is None or end == network.down[start.node]:
            continue
        line, site = fields.link(end, before), state.problem.site
        graph, path = with_link(graph, on_graph[start.node], on_graph[end], line, site, plan.estimates.parameters)
        links += [(tuple(path), on_graph[cut]) for cut in sorted({start.node, start.cut}) if path]
    state.arcs = Arcs(graph) if links else state.arcs
    return links


def _hollows(proposal: Proposal) -> list[Start]:
    """Return each pump station, the lowest ground that drains to it, and the lowest house pump on each main."""
    plan, tree = proposal.plan, proposal.tree
    network, pumps = tree.network, tree.houses.node[plan.house == System.PRESSURE]
    mains = tree.forest.within(plan.main & plan.main[network.down] & (network.down[network.down] >= 0))
    pumps = pumps[plan.main[pumps]]
    is_sewer = plan.collector == System.GRAVITY
    stations = np.flatnonzero((plan.drains == TO_STATION) & is_sewer)
    well = tree.forest.within(is_sewer & (plan.drains == TO_NEXT)).root
    drained = np.flatnonzero(np.isin(well, stations))
    lowest = drained[best_of_each(well[drained], network.ground[drained])]
    lows = np.append(np.union1d(stations, lowest), pumps[best_of_each(mains.root[pumps], network.ground[pumps])])
    return [
        Start(node, max(mains.route(well.item(node)), key=network.ground.item), True)
        for node in lows[network.down[well[lows]] >= 0].tolist()
    ]


def _down_the_fall(proposal: Proposal, node: int, cost: Floats) -> int | None:
    """Return the sewer or outlet that a link from the node reaches best by gravity, given its cost to each node."""
    network = proposal.tree.network
    fall = network.ground[node] - network.ground - WANTED_FALL * distances(network.xy, network.xy[node])
    takes_sewer = (proposal.plan.collector == System.GRAVITY) | (network.down < 0)
    cost = np.where(takes_sewer & (fall > -DEEPER_AT_END), climbing_cost(cost, -fall), np.inf)
    return int(cost.argmin()) if np.isfinite(cost.min()) else None


class _Transits:
    """The stretches that serve no house of their own, and would go if their sewage left another way."""

    def __init__(self, proposal: Proposal) -> None:
        plan, tree = proposal.plan, proposal.tree
        self.network = network = tree.network
        self.is_piped = proposal.is_piped | (network.down < 0)
        self.is_used, is_busy = Usage.of(proposal)
        self.is_busy = is_busy | (plan.drains == TO_STATION)
        self.forest = tree.forest.within(~self.is_busy[network.down] & (self.is_piped == self.is_piped[network.down]))
        self.length = self.forest.sum_down(network.length)
        self.cost = self.forest.sum_down(climbing_cost(network.length, network.profile[:, -1] - network.profile[:, 0]))

    def starts(self) -> list[Start]:
        """Return the places from which a short cut is sought, those with the longest transit first."""
        steps = self.length // RUN_STEP
        is_start = self.is_used & (self.length >= SHORTEST_RUN) & (self.is_busy | (steps > self.forest.at_next(steps)))
        nodes = np.flatnonzero(is_start)
        return [Start(node, node, False) for node in nodes[np.argsort(-self.length[nodes], kind="stable")].tolist()]

    def short_cut(self, node: int, cost: Floats) -> int | None:
        """Return the pipe that a link from the node would shorten its way most by, given its cost to each node."""
        freed, route = np.full(len(cost), self.cost[node]), self.forest.route(node)
        freed[route] -= self.cost[route]
        can_join = self.is_piped.copy()
        can_join[route] = True
        gain = np.where(can_join, freed - cost, -np.inf)
        return int(gain.argmax()) if gain.max() > LEAST_SHORTER else None
