"""The dry-weather tree of a network with splits, overflows, loops and pumps, and lines drawn either way.

Sewage leaves each manhole by the way whose highest invert is lowest. Those ways together are the minimum spanning tree
of the pipes, each weighing its higher invert, with the outlets and the wells joined at no weight.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ...base.arrays import Bools, Floats, Ints
from ...base.errors import refusal
from ...base.forest import Forest, greatest, smallest, totals
from ...base.text import tr
from ...model.kinds import System
from .records import Links

SINK = -1
"""The node to which every outlet and well is joined."""
USUAL_SLOPE = 0.005
POND = 0.3
"""Metres. A dead end that lies this far below the way out of its network is an outlet itself."""
NEARLY_LOWEST = 0.5


@dataclass
class Tangle:
    links: Links
    ends: Ints
    ground: Floats
    """The ground level by node; NaN where it is unknown."""
    is_outlet: Bools
    """Whether each node is an outlet, as far as anything says."""

    def ways_out(self) -> Ints:
        """By node: the link that leaves it, or -1."""
        as_drawn = self._as_drawn()
        return self._untangled() if as_drawn is None else as_drawn

    def _as_drawn(self) -> Ints | None:
        """Return the link that leaves each node if the lines are a tree along the flow already, or else None.

        That needs no NetworkX, which QGIS may lack.
        """
        tail, head = self.ends.T
        leaving = np.full(len(self.ground), -1)
        leaving[tail] = np.arange(len(tail))
        forest = Forest(np.append(head, -1)[leaving])
        fall = np.nan_to_num(-np.diff(self.links.invert).ravel())[self.links.system == System.GRAVITY]
        is_tree = len(np.unique(tail)) == len(tail) and len(forest.downstream_first) == len(forest)
        ends_at_outlets = (leaving[self.is_outlet] < 0).all()
        return leaving if is_tree and ends_at_outlets and fall.sum() >= 0 and not self.links.is_overflow.any() else None

    def _graph(self, rows: Ints) -> Any:
        graph = _networkx().MultiGraph()
        lengths = shapely.length(self.links.line)
        graph.add_edges_from((*self.ends[row].tolist(), row, {"length": lengths[row]}) for row in rows.tolist())
        return graph

    def _untangled(self) -> Ints:
        is_usable = self.ends[:, 0] != self.ends[:, 1]
        while True:
            leaving = np.full(len(self.ground), -1)
            for system in (System.VACUUM, System.PRESSURE):
                self._lead_mains(leaving, np.flatnonzero(is_usable & (self.links.system == system)))
            self._lead_sewers(leaving, np.flatnonzero(is_usable & (self.links.system == System.GRAVITY)))
            onward = onward_nodes(self.ends, leaving)
            pointing = _networkx().DiGraph((node, below) for node, below in enumerate(onward.tolist()) if below >= 0)
            # A pump may lift sewage back to where it came from, as one that empties a basin does.
            looped = [leaving[node] for loop in _networkx().simple_cycles(pointing) for node in loop]
            if not looped:
                return leaving
            is_usable[[row for row in looped if self.links.system[row] != System.GRAVITY]] = False

    def _lead_mains(self, leaving: Ints, rows: Ints) -> None:
        """Set `leaving` so that each connected set of mains leads to the node that looks most like its discharge.

        Each node takes the shortest way there.
        """
        networkx, graph, count = _networkx(), self._graph(rows), len(self.ground)
        is_level = np.diff(self.links.invert).ravel() == 0
        sewers = np.flatnonzero((self.links.system == System.GRAVITY) & ~is_level)
        fall = -np.diff(self.links.invert[sewers]).ravel()
        tail, head = np.where((fall < 0)[:, None], self.ends[sewers, ::-1], self.ends[sewers]).T
        falls_away, is_fed = (totals(nodes, 1.0, count) > 0 for nodes in (tail, head))
        is_drawn_end = totals(self.ends[rows, 0], 1.0, count) == 0
        is_pumped_from = totals(self.ends[rows, 0], self.links.output[rows], count) > 0
        has_pumps = totals(self.ends[self.links.system == System.PRESSURE].ravel(), 1.0, count) > 0
        is_vacuum = bool(len(rows)) and self.links.system[rows[0]] == System.VACUUM
        level = np.nan_to_num(
            greatest(self.ends[rows].ravel(), np.nan_to_num(self.links.invert[rows].ravel(), nan=-np.inf), count)
        )

        def likeness(node: int) -> tuple[Any, ...]:
            is_tip = graph.degree(node) == 1
            signs = (self.is_outlet[node], is_vacuum and has_pumps[node], not is_pumped_from[node])
            return (
                *signs,
                is_tip and falls_away[node],
                not is_fed[node],
                is_drawn_end[node],
                is_tip,
                level[node],
                node,
            )

        for nodes in networkx.connected_components(graph):
            before, _ = networkx.dijkstra_predecessor_and_distance(graph, max(nodes, key=likeness), weight="length")
            for node, nearer in before.items():
                if nearer:
                    leaving[node] = min(graph[node][min(nearer)])

    def _lead_sewers(self, leaving: Ints, rows: Ints) -> None:
        networkx, graph = _networkx(), self._graph(rows)
        level = smallest(
            self.ends[rows].ravel(), np.nan_to_num(self.links.invert[rows].ravel(), nan=np.inf), len(self.ground)
        )
        sinks = {node for node in graph if self.is_outlet[node] or leaving[node] >= 0}
        for nodes in networkx.connected_components(graph):
            if not nodes & sinks:
                sinks.add(self._likely_outlet(graph, nodes, level))
            known = [node for node in nodes if np.isfinite(level[node])] or [*nodes & sinks]
            if len(known) < len(nodes):
                for node, (far, path) in _from_nearest(graph, known).items():
                    level[node] = np.nan_to_num(level[path[0]], posinf=0) + USUAL_SLOPE * far
        crest = np.where(np.isnan(self.links.invert), level[self.ends], self.links.invert).max(axis=1).round(3)
        # Of ways at one level, the wider pipe takes the sewage, and then the one that falls more.
        width = np.nan_to_num(np.fmax(self.links.od, self.links.bore))
        order = np.lexsort((*np.sort(self.ends).T, level[self.ends].min(axis=1), -width, self.links.is_overflow, crest))
        rank = np.argsort(order).tolist()
        networkx.set_edge_attributes(graph, {(one, other, row): rank[row] for one, other, row in graph.edges}, "rank")

        for _ in range(2):
            graph.add_edges_from((SINK, node, SINK, {"rank": -1}) for node in sorted(sinks))
            tree, spill = networkx.minimum_spanning_tree(graph, "rank"), {SINK: -np.inf}
            link_out = {}
            for below, node in networkx.bfs_edges(tree, SINK) if sinks else ():
                (row,) = tree[node][below]
                spill[node] = -np.inf if row == SINK else max(spill[below], crest[row])
                if row != SINK:
                    link_out[node] = row
            ponds = {node for node in link_out if graph.degree(node) == 1 and spill[node] - level[node] > POND}
            if not ponds:
                break
            sinks |= ponds
        leaving[list(link_out)] = list(link_out.values())

    def _likely_outlet(self, graph: Any, nodes: set[int], level: Floats) -> int:
        """Return the likeliest outlet among these nodes: the lowest dead end.

        With no levels, it is the one that the lines point to, or that on the lowest ground.
        """
        tips = sorted(node for node in nodes if graph.degree(node) == 1) or sorted(nodes)
        drawn_toward = [
            node for node in sorted(nodes) if all(self.ends[row, 1] == node for *_, row in graph.edges(node, keys=True))
        ]
        lowest, lowest_tip = min(sorted(nodes), key=level.item), min(tips, key=level.item)
        if np.isfinite(level[lowest_tip]) and level[lowest_tip] <= level[lowest] + NEARLY_LOWEST:
            return lowest_tip
        if len(drawn_toward) == 1:
            return drawn_toward[0]
        if np.isfinite(level[lowest]):
            distance = _networkx().single_source_dijkstra_path_length(graph, lowest, weight="length")
            return min([node for node in tips if np.isinf(level[node])] or [lowest], key=distance.get)
        return min(tips, key=lambda node: (np.nan_to_num(self.ground[node], nan=np.inf), node not in drawn_toward))


def _networkx() -> Any:
    try:
        import networkx
    except ImportError as error:
        cause = tr("Its lines are no tree along the flow, and untangling them needs the Python package networkx.")
        raise refusal("network", cause, tr("Install it, and restart QGIS.")) from error
    return networkx


def _from_nearest(graph: Any, starts: list[int]) -> dict[int, tuple[float, list[int]]]:
    distance, paths = _networkx().multi_source_dijkstra(graph, set(starts), weight="length")
    return {node: (far, paths[node]) for node, far in distance.items()}


def onward_nodes(ends: Ints, leaving: Ints) -> Ints:
    """By node: the other end of the link that leaves it, or -1."""
    return np.where(leaving >= 0, ends[leaving].sum(axis=1) - np.arange(len(leaving)), -1)
