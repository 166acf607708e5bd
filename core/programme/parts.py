"""Solving again only the part of a tree that a change touches, for many changes at once."""

from __future__ import annotations

from heapq import heapify, heappop, heappush

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.forest import Forest, totals
from .margins import Remainders
from .programme import Programme
from .states import NodeCosts, StretchCosts, Subtrees

NODES_PER_BATCH = 6_000
"""Times their collectors. The arrays of a larger batch would not stay in the processor's cache."""


class Parts:
    """A forest of copied nodes, with one part for each change. Their other inlets are the subtrees as first solved.

    A part has at most one root in each tree, so that what lies below that root is not changed.
    """

    def __init__(self, forest: Forest, nodes: Ints, part: Ints, down: Ints) -> None:
        """Each copy has the node of `forest` that it stands for, or -1 if it is new; its part; and the next copy."""
        self.nodes, self.part, self.roots = nodes, part, np.flatnonzero(down < 0)
        copy, column = np.nonzero((forest.inlet_table[nodes] >= 0) & (nodes >= 0)[:, None])
        inlet, stride = forest.inlet_table[nodes[copy], column], len(forest) + 1
        is_known = ~np.isin(part[copy] * stride + inlet, part * stride + nodes)
        self.known, self.forest = inlet[is_known], Forest(np.append(down, copy[is_known]))

    @classmethod
    def along_tree(cls, forest: Forest, node_sets: list[Ints]) -> Parts:
        """Return the parts that copy these sorted, joined sets of nodes, with the pipes between them as they are."""
        nodes, stride = np.concatenate(node_sets), len(forest) + 1
        part = np.repeat(np.arange(len(node_sets)), list(map(len, node_sets)))
        keys, onward = part * stride + nodes, part * stride + forest.down[nodes]
        return cls(forest, nodes, part, np.where(np.isin(onward, keys), np.searchsorted(keys, onward), -1))

    def copies(self, part: int, nodes: Ints) -> Ints:
        """Return the copies of these nodes in one of the parts that were made along the tree."""
        first, last = np.searchsorted(self.part, [part, part + 1])
        return first + np.searchsorted(self.nodes[first:last], nodes)

    def extra_costs(self, known: Subtrees, rest: Remainders, nodes: NodeCosts, stretches: StretchCosts) -> Floats:
        """Return what the best plan costs more with each part's change, given the known subtrees and the copies."""
        after = Programme(self.forest, nodes, stretches, known).subtrees
        extras = rest.at(self.nodes[self.roots]).extra_costs(after.at(self.roots))
        return totals(self.part[self.roots], extras, self.part.max() + 1)


def joined_up(forest: Forest, nodes: Ints) -> Ints:
    """Return these nodes with those below them, down to where their routes meet in each tree."""
    down, height, root = forest.next, forest.height, forest.root
    joined = set(nodes.tolist())
    for tree in np.unique(root[nodes]):
        ends = [(height.item(node), node) for node in nodes[root[nodes] == tree].tolist()]
        heapify(ends)
        while len(ends) > 1:
            _, node = heappop(ends)
            if down[node] not in joined:
                joined.add(down[node])
                heappush(ends, (height.item(down[node]), down[node]))
    return np.array(sorted(joined))


def batches(sizes: list[int], collectors: int) -> list[slice]:
    """Divide parts with these numbers of nodes into runs that are solved together."""
    batch = np.cumsum(sizes) * collectors // NODES_PER_BATCH
    starts = np.flatnonzero(np.diff(batch, prepend=-1)).tolist()
    return [slice(start, end) for start, end in zip(starts, [*starts[1:], len(sizes)])]
