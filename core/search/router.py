"""Growing trees from the outlets to the buildings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Floats, Ints, Objects
from ..economics.unit_costs import REFERENCE_DEPTH, REFERENCE_OD, UnitCosts
from ..estimates.estimates import crossing_costs, yardstick
from ..layout.graph import Graph
from ..layout.segments import WEIGHT
from ..layout.trees import AT_OUTLET, OFF_TREE, Arcs
from ..model.dig import Dig
from ..model.land import easement_lengths
from ..model.site import Lock
from ..model.tree import Tree

WANTED_FALL = 0.005
"""The least slope of a 200 mm sewer. Ground that falls less counts as a climb."""
LAST_ROUTE_WEIGHT = 0.001
PIPE_STEP, BESIDE_PIPE = 2.0, 3.0
"""Metres. A pipe runs straight from manhole to manhole, and so a little beside its street."""
LEAST_DEARNESS = 0.1
LOCKED_WEIGHT = 0.2
"""A locked pipe's street weighs as little as one that the planner prefers."""


class RouteWeights(NamedTuple):
    directness: float
    """0 seeks the shortest tree, 1 the shortest way from each building."""
    climb: float
    """The metres of detour worth taking to avoid one metre of climb."""
    keeps_last: bool = False
    """Whether the last run's routes are followed wherever they are still open."""


def _dearness(dig: Dig, unit_costs: UnitCosts) -> Floats:
    """Return what a usual sewer costs in this ground, as a multiple of its price in a usual street."""
    usual = unit_costs.sewer(REFERENCE_OD, REFERENCE_DEPTH).capital or 1.0
    extra = unit_costs.for_ground(REFERENCE_OD, REFERENCE_DEPTH, dig).capital
    return dig.factor * np.maximum(1 + extra / usual, LEAST_DEARNESS)


class Router:
    def __init__(self, graph: Graph, unit_costs: UnitCosts, locks: Sequence[Lock] = ()) -> None:
        self.graph, self.arcs = graph, Arcs(graph)
        segments = graph.segments
        weight = segments.traits[:, WEIGHT] * _dearness(Dig.of(self.arcs.digs), unit_costs)
        self.weighted_length = self.arcs.length * weight[self.arcs.segment]
        easements = easement_lengths(self.arcs.easements, self.arcs.length) * unit_costs.easement().annual
        self.weighted_length += (crossing_costs(self.arcs.crossings, unit_costs) + easements) / yardstick(unit_costs)
        for lock in locks:
            at_lock = lock.passes(segments.xy)
            is_locked = np.all(at_lock[segments.ends], axis=1)
            self.weighted_length[is_locked[self.arcs.segment]] *= LOCKED_WEIGHT
        self.in_last = np.zeros(len(self.arcs.length), bool)
        self.arriving: list[list[int]] = [[] for _ in segments.xy]
        for arc, head in enumerate(self.arcs.head.tolist()):
            self.arriving[head].append(arc)

    def arc_costs(self, weights: RouteWeights) -> Floats:
        ground, arcs = self.graph.ground, self.arcs
        rise = ground[arcs.head] - ground[arcs.tail] + WANTED_FALL * arcs.length
        cost = self.weighted_length + weights.climb * np.maximum(rise, 0)
        return np.where(self.in_last & weights.keeps_last, LAST_ROUTE_WEIGHT * arcs.length, cost)

    def after(self, pipes: Objects) -> Router:
        """Return a router that can keep to the streets along which these pipes of an earlier plan run."""
        router, segments = copy(self), self.graph.segments
        thirds = [
            segments.at(np.arange(len(segments.ends)), np.full(len(segments.ends), share)) for share in (1 / 3, 2 / 3)
        ]
        along = cKDTree(shapely.get_coordinates(shapely.segmentize(pipes, PIPE_STEP)).reshape(-1, 2))
        is_followed = np.all(
            [along.query(xy, distance_upper_bound=BESIDE_PIPE)[0] <= BESIDE_PIPE for xy in thirds], axis=0
        )
        router.in_last = is_followed[self.arcs.segment]
        return router

    def toward(self, graph: Graph) -> Router:
        """Return this router on the same streets with other outlets."""
        router = copy(self)
        router.graph, router.arcs = graph, copy(self.arcs)
        router.arcs.graph = graph
        return router

    def route(self, weights: RouteWeights, outlets: Iterable[int], wanted: Bools | None = None) -> Tree:
        """Grow a tree from the outlets to every building. `wanted` ones shape it, and the others join it after."""
        graph, cost = self.graph, self.arc_costs(weights)
        placed = graph.houses.node >= 0
        first = placed if wanted is None else placed & wanted
        rounds = [
            np.concatenate([graph.houses.node[first], graph.vacuum_sites, graph.needed_plots]),
            graph.houses.node[placed],
        ]
        rounds.append(graph.station_plots)
        leaving = self._grow(cost.tolist(), weights.directness, graph.outlets[sorted(outlets)].tolist(), rounds)
        # An existing network has hundreds of manholes, of which few are joined.
        manholes = graph.outlets[[outlet for outlet in sorted(outlets)[1:] if graph.plants[outlet].joins >= 0]]
        leaving[np.setdiff1d(manholes, np.append(self.arcs.head[leaving[leaving >= 0]], graph.houses.node))] = OFF_TREE
        return self.arcs.tree(leaving)

    def _grow(self, cost: list[float], directness: float, roots: list[int], rounds: list[Ints]) -> Ints:
        """Return the arc that leaves each node, in a tree that joins the nodes of each round in turn.

        The nearest waiting node joins next (Takahashi and Matsuyama's Steiner tree). A node of the tree counts as
        `directness` times its own way to the outlet away, which blends in Dijkstra's tree.
        """
        count = len(self.arriving)
        tails, heads = self.arcs.tail.tolist(), self.arcs.head.tolist()
        leaving = [OFF_TREE] * count
        to_outlet = [0.0] * count
        distance = [np.inf] * count
        toward_tree = [-1] * count
        for outlet in roots:
            leaving[outlet] = AT_OUTLET
            distance[outlet] = 0.0

        def path_to_tree(node: int) -> list[int]:
            path = []
            while leaving[node] == OFF_TREE:
                path.append(node)
                node = heads[toward_tree[node]]
            return path

        for nodes in rounds:
            waiting = {node for node in nodes.tolist() if leaving[node] == OFF_TREE}
            queue = sorted((far, node) for node, far in enumerate(distance) if far < np.inf) if waiting else []
            while queue and waiting:
                far, nearest = heappop(queue)
                if far != distance[nearest]:
                    continue
                if nearest in waiting:
                    for node in reversed(path_to_tree(nearest)):
                        arc = leaving[node] = toward_tree[node]
                        to_outlet[node] = to_outlet[heads[arc]] + cost[arc]
                        distance[node] = directness * to_outlet[node]
                        waiting.discard(node)
                        heappush(queue, (distance[node], node))
                    continue
                for arc in self.arriving[nearest]:
                    tail, farther = tails[arc], far + cost[arc]
                    if farther < distance[tail] and leaving[tail] == OFF_TREE:
                        distance[tail] = farther
                        toward_tree[tail] = arc
                        heappush(queue, (farther, tail))
        return np.array(leaving)
