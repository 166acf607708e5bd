"""The loops that unused streets would close in a plan, and the places on each that are worth a cut."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ..base.arrays import Bools
from ..base.forest import best_of_each, totals
from ..estimates.estimated_plan import EstimatedPlan
from ..layout.segments import WEIGHT
from ..model.kinds import System, is_sewered
from ..model.plan import TO_STATION
from .exchanges import Exchange, Path, Routes, Sides

STATION_METRES, PUMP_METRES = 900.0, 40.0
"""The lengths of sewer that cost about as much as a station, and as a house pump does more than a drain."""
HOPELESS = -250.0
"""An exchange is not tried if even the most that it could save, in metres of pipe, is below this."""
MOST_CUTS = 5
"""On each side of a loop."""


class Loop(NamedTuple):
    path: Path
    length: float
    sides: Sides


class Usage(NamedTuple):
    """What each node of a tree is to its plan."""

    is_used: Bools
    """It has a pipe, or it leads to a hamlet that might get one by a better way."""
    is_busy: Bools
    """Houses or a branch join there, so that its pipe would stay if that from above went."""

    @classmethod
    def of(cls, plan: EstimatedPlan) -> Usage:
        tree, is_piped, count = plan.tree, plan.is_piped, len(plan.tree.network)
        down, nodes = tree.network.down, tree.houses.node
        is_hamlet = tree.forest.sum_up(totals(nodes, 1.0, count)) >= plan.estimates.parameters.min_zone
        is_used = is_piped | is_hamlet | (down < 0)
        houses = totals(nodes, is_sewered(plan.plan.house) | ~is_piped[nodes], count)
        branches = np.where(is_piped, totals(down, is_piped, count), totals(down, is_used, count))
        return cls(is_used, (houses > 0) | (branches > 1) | (down < 0))


class Loops:
    """Arrays are by node of the graph."""

    def __init__(self, routes: Routes) -> None:
        self.routes, estimated, on_graph = routes, routes.plan, routes.by_graph_node
        tree, plan = estimated.tree, estimated.plan
        self.is_used, self.is_busy = map(on_graph, Usage.of(estimated))
        self.is_pumped = on_graph(plan.main & estimated.is_piped & (tree.network.down >= 0))
        self.is_locked = on_graph(estimated.constraints.locked != System.NONE)
        self.length = on_graph(tree.network.length * tree.weight)
        pumps = totals(tree.houses.node, plan.house == System.PRESSURE, len(tree.network))
        self.pumping = on_graph(STATION_METRES * (plan.drains == TO_STATION) + PUMP_METRES * pumps)

    def all(self) -> list[Loop]:
        """Return a loop for the shortest unused way between each two used nodes whose surroundings meet (Mehlhorn)."""
        arcs, onward, count = self.routes.arcs, self.routes.onward, len(self.is_used)
        length = arcs.length * arcs.graph.segments.traits[arcs.segment, WEIGHT]
        unused = arcs.distinct[~self.is_used[arcs.head[arcs.distinct]]]
        streets = csr_matrix((length[unused] + 1e-6, (arcs.tail[unused], arcs.head[unused])), shape=(count, count))
        far, before, nearest = dijkstra(
            streets, indices=np.flatnonzero(self.is_used), min_only=True, return_predecessors=True
        )
        is_on_tree = (onward[arcs.tail] == arcs.head) | (onward[arcs.head] == arcs.tail)
        is_laid = self.is_used[arcs.tail] & self.is_used[arcs.head] & is_on_tree
        meeting = np.flatnonzero((nearest[arcs.tail] >= 0) & (nearest[arcs.tail] < nearest[arcs.head]) & ~is_laid)
        tail, head = arcs.tail[meeting], arcs.head[meeting]
        total = far[tail] + length[meeting] + far[head]
        back, loops = before.tolist(), []

        def to_tree(node: int) -> list[int]:
            nodes = [node]
            while (node := back[node]) >= 0:
                nodes.append(node)
            return nodes

        for row in best_of_each(nearest[tail].astype(np.int64) * count + nearest[head], total).tolist():
            path = (*to_tree(tail.item(row))[::-1], *to_tree(head.item(row)))
            loops.append(Loop(path, total.item(row), self.routes.sides(path)))
        return loops

    def exchanges(self, loop: Loop) -> list[Exchange]:
        """Return the likeliest exchanges on a loop, in both directions."""
        path, length, (one, other, meeting) = loop
        found = []
        for way, sides in ((path, loop.sides), (path[::-1], Sides(other, one, meeting))):
            # An outlet has no pipe to cut.
            side = sides.from_start if meeting else sides.from_start[:-1]
            found += [Exchange.of(way, sides, turned) for turned in self._cuts(side, length)]
        return found

    def _cuts(self, side: list[int], new_length: float) -> list[int]:
        """Return how many nodes each of the likeliest cuts of one side turns.

        A cut is at the top of a run of pipe with no house or branch, since all of that run then goes.
        """
        nodes = np.array(side, int)
        nodes = nodes[: np.append(self.is_locked[nodes], True).argmax()]
        if not len(nodes):
            return []
        is_top = self.is_busy[nodes]
        is_top[0] = True
        tops, length, is_pumped = np.flatnonzero(is_top), self.length[nodes], self.is_pumped[nodes]
        freed, crest = np.add.reduceat(length, tops), np.maximum.reduceat(self.routes.arcs.graph.ground[nodes], tops)
        # Sewage that is pumped over this side might fall the other way.
        pumping = np.cumsum(self.pumping[nodes])[tops] + length @ is_pumped / 2
        promise = freed - new_length + np.logical_or.reduceat(is_pumped, tops) * pumping
        rank = promise + STATION_METRES * ((crest == crest.max()) | (tops == 0) | (freed == freed.max()))
        best = np.argsort(-rank, kind="stable")[:MOST_CUTS]
        return [tops.item(run) + 1 for run in best.tolist() if promise[run] > HOPELESS]
