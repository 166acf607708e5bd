"""The graph's segments as arcs along which sewage may flow, and the tree that a choice of arcs makes."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..base.arrays import Floats, Ints, Objects
from ..base.forest import Forest, totals
from ..base.geometry import lines_between
from ..model.kinds import NodeKind, System
from ..model.network import Network
from ..model.tree import Tree
from .graph import Graph
from .segments import OFF_STREET, PRICE, WEIGHT

AT_OUTLET = -1
OFF_TREE = -2
"""In place of the arc that leaves a node."""


class Arcs:
    """Two for each segment: arc a runs from its first node to its second, and arc a + (number of segments) back."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        ends = graph.segments.ends
        self.tail, self.head = np.vstack([ends, ends[:, ::-1]]).T
        self.segment = np.tile(np.arange(len(ends)), 2)
        self.length = graph.segments.lengths()[self.segment]

    @cached_property
    def lines(self) -> Objects:
        return lines_between(self.graph.segments.xy[self.tail], self.graph.segments.xy[self.head])

    @cached_property
    def crossings(self) -> Objects:
        return self.graph.surroundings.barriers.crossings(self.lines, bridges=True)

    @cached_property
    def easements(self) -> Objects:
        return self.graph.surroundings.plots.easements(
            self.lines, self.graph.segments.traits[self.segment, OFF_STREET] > 0
        )

    @cached_property
    def digs(self) -> Floats:
        """By segment."""
        segments = self.graph.segments
        return self.graph.surroundings.soil.along(self.lines[: len(segments.ends)], segments.traits[:, PRICE])

    def onward(self, tree: Tree) -> Ints:
        """Return the next node in a tree of each node of the graph, or else AT_OUTLET or OFF_TREE."""
        onward = np.full(len(self.graph.segments.xy), OFF_TREE)
        onward[tree.graph_node] = np.append(tree.graph_node, AT_OUTLET)[tree.network.down]
        return onward

    def between(self, tails: Ints, heads: Ints) -> Ints:
        """Return the arc from each tail to its head. A head of AT_OUTLET or OFF_TREE is passed on."""
        keys, arcs = self._by_ends
        found = arcs.take(np.searchsorted(keys, tails * len(self.graph.ground) + heads), mode="clip")
        return np.where(heads >= 0, found, heads)

    @cached_property
    def _by_ends(self) -> tuple[Ints, Ints]:
        return np.unique(self.tail.astype(np.int64) * len(self.graph.ground) + self.head, return_index=True)

    @property
    def distinct(self) -> Ints:
        """One arc for each pair of a tail and a head."""
        _, arcs = self._by_ends
        return arcs

    def bare_tree(self, nodes: Ints, arc: Ints, down: Ints) -> Tree:
        """Return a tree with no houses or plants, of these nodes of the graph, which may repeat, and their arcs."""
        graph, piped, segment = self.graph, arc != AT_OUTLET, self.segment[arc]
        profile = self._profiles[arc]
        profile[~piped] = graph.ground[nodes[~piped], None]
        network = Network(
            graph.segments.xy[nodes],
            graph.ground[nodes],
            down,
            profile,
            place=np.arange(len(nodes)),
            length=self.length[arc] * piped,
            dig=self.digs[segment],
            off_street=(graph.segments.traits[segment, OFF_STREET] > 0) & piped,
            crossings=np.where(piped, self.crossings[arc], np.array(None)),
            easements=np.where(piped, self.easements[arc], np.array(None)),
        )
        weight = graph.segments.traits[segment, WEIGHT]
        vacuum_site, on_plot = np.isin(nodes, graph.vacuum_sites), np.isin(nodes, graph.station_plots)
        return Tree(network, graph.houses.take(slice(0)), nodes, vacuum_site, on_plot, weight, self)

    @cached_property
    def _profiles(self) -> Floats:
        return np.vstack([self.graph.profiles, self.graph.profiles[:, ::-1]])

    def tree(self, leaving: Ints) -> Tree:
        """Return the tree that has these arcs out of the nodes of the graph."""
        graph = self.graph
        nodes = np.flatnonzero(leaving != OFF_TREE)
        number = np.full(len(leaving) + 1, -1)
        number[nodes] = np.arange(len(nodes))
        arc = leaving[nodes]
        tree = self.bare_tree(nodes, arc, np.where(arc != AT_OUTLET, number[self.head[arc]], -1))
        network = tree.network
        for outlet in np.flatnonzero(leaving[graph.outlets] == AT_OUTLET):
            node = number[graph.outlets[outlet]]
            network.kind[node] = NodeKind.PLANT
            network.inlet[node] = graph.outlet_inverts[outlet]
            network.outlet[node] = graph.plants[outlet]
        tree.houses = houses = graph.houses.take()
        houses.leave_out((houses.node >= 0) & (leaving[houses.node] == OFF_TREE), System.ONSITE, graph.unreached)
        houses.node = number[houses.node]
        return tree

    def tree_of(self, onward: Ints) -> Tree:
        """Return the tree that has these next nodes, less the branches that lead to no house."""
        graph, count = self.graph, len(onward)
        is_wanted = totals(np.append(graph.houses.node, graph.sites), 1.0, count) > 0
        is_kept = Forest(np.maximum(onward, -1)).any_up(is_wanted) | (onward == AT_OUTLET)
        return self.tree(self.between(np.arange(count), np.where(is_kept, onward, OFF_TREE)))
