"""Directed trees as an array: each node names the next one downstream."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np

from .arrays import Array, Bools, Floats, Ints, Numbers


class Forest:
    """A set of directed trees.

    `down[v]` is the node that v drains to, or -1 at a root. Node v also stands for its outgoing pipe.
    """

    def __init__(self, down: Ints) -> None:
        self.down = down

    def __len__(self) -> int:
        return len(self.down)

    @cached_property
    def next(self) -> list[int]:
        """`down` as a list, which is quicker in loops."""
        return self.down.tolist()

    @cached_property
    def children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.next]
        for node, below in enumerate(self.next):
            if below >= 0:
                children[below].append(node)
        return children

    @cached_property
    def downstream_first(self) -> list[int]:
        """The nodes, depth first from the roots, so that each subtree is one run. Nodes on a loop are left out."""
        order, children = [], self.children
        stack = np.flatnonzero(self.down < 0).tolist()[::-1]
        while stack:
            node = stack.pop()
            order.append(node)
            stack += children[node]
        return order

    @cached_property
    def upstream_first(self) -> list[int]:
        return self.downstream_first[::-1]

    @cached_property
    def inlets(self) -> Ints:
        return np.bincount(self.down[self.down >= 0], minlength=len(self))

    @cached_property
    def inlet_table(self) -> Ints:
        """A row of inlets for each node, padded with -1."""
        piped = np.flatnonzero(self.down >= 0)
        piped = piped[np.argsort(self.down[piped], kind="stable")]
        below, table = self.down[piped], np.full((len(self), self.inlets.max(initial=1)), -1)
        table[below, np.arange(len(below)) - np.searchsorted(below, below)] = piped
        return table

    @cached_property
    def height(self) -> Ints:
        """The most pipes on any route that ends at each node."""
        height = np.zeros(len(self) + 1, int)
        for doubling, hop in enumerate(self._hops):
            np.maximum.at(height, hop, height + 2**doubling)
        return height[:-1]

    @cached_property
    def root(self) -> Ints:
        return self.sum_down(np.where(self.down < 0, np.arange(len(self)), 0))

    def within(self, joined: Bools) -> Forest:
        """The forest cut wherever `joined[v]` is false: there v becomes a root."""
        return forest_of(np.where(joined, self.down, -1))

    def at_next(self, values: Array, at_root: float = 0) -> Array:
        return np.where(self.down >= 0, values[self.down], at_root)

    def sum_up(self, values: Numbers) -> Numbers:
        """For each node, the sum over it and all upstream."""
        total, down = (values + 0).tolist(), self.next
        for node in self.upstream_first:
            if down[node] >= 0:
                total[down[node]] += total[node]
        return np.array(total, dtype=(values + 0).dtype)

    def max_up(self, values: Numbers, step: Floats | None = None) -> Numbers:
        """For each node, the greatest value at or above it, after adding the `step` of each pipe on the way."""
        most, down = values.tolist(), self.next
        steps = [0] * len(most) if step is None else step.tolist()
        for node in self.upstream_first:
            below = down[node]
            if below >= 0 and most[node] + steps[node] > most[below]:
                most[below] = most[node] + steps[node]
        return np.array(most, dtype=values.dtype)

    @cached_property
    def _hops(self) -> list[Ints]:
        """The node 1, 2, 4 and so on below each; past a root, one more row that leads to itself."""
        count = len(self)
        hop, hops = np.append(np.where(self.down < 0, count, self.down), count), list[Ints]()
        while (hop < count).any() and len(hops) <= count.bit_length():
            hops.append(hop)
            hop = hop[hop]
        return hops

    def any_up(self, marked: Bools) -> Bools:
        """For each node, whether it or any upstream is marked."""
        found = np.append(marked, False)
        for hop in self._hops:
            found[hop[found]] = True
        return found[:-1]

    def sum_down(self, values: Numbers) -> Numbers:
        """For each node, the sum from it down to its root."""
        total = np.append(values, np.zeros(1, values.dtype))
        for hop in self._hops:
            total = total + total[hop]
        return total[:-1]

    def max_down(self, values: Array, step: Floats | None = None) -> Array:
        """For each node, its own value, or the result at the next node plus its `step`, whichever is greater."""
        most, down = values.tolist(), self.next
        steps = [0] * len(most) if step is None else step.tolist()
        for node in self.downstream_first:
            below = down[node]
            if below >= 0 and most[below] + steps[node] > most[node]:
                most[node] = most[below] + steps[node]
        return np.array(most, dtype=values.dtype)

    @cached_property
    def _runs(self) -> tuple[Ints, Ints, Ints]:
        """The nodes depth first; and by node, its place in that order and the size of its subtree."""
        order, place = np.array(self.downstream_first, int), np.zeros(len(self), int)
        place[order] = np.arange(len(order))
        return order, place, self.sum_up(np.ones(len(self), int))

    def upstream_of(self, node: int) -> Ints:
        """Return the node and all that drain through it."""
        order, place, size = self._runs
        return order[place[node] : place[node] + size[node]]

    def route(self, node: int) -> list[int]:
        nodes = [node]
        while self.next[nodes[-1]] >= 0:
            nodes.append(self.next[nodes[-1]])
        return nodes


def forest_of(down: Ints) -> Forest:
    """Return the `Forest` of `down`, from a small cache.

    Sizing asks for the same few forests again and again, and putting one in order is what takes the time.
    """
    return _cached_forest(down.astype(np.int64).tobytes())


@lru_cache(maxsize=12)
def _cached_forest(down: bytes) -> Forest:
    return Forest(np.frombuffer(down, np.int64))


def totals(index: Ints, values: Floats | Ints | Bools | float, count: int) -> Floats:
    """Sums of `values` by `index`; an index of -1 counts nowhere."""
    return np.bincount(index + 1, np.broadcast_to(values, index.shape), count + 1)[1:].astype(float)


def greatest(index: Ints, values: Floats | Ints, count: int, empty: float = -np.inf) -> Floats:
    most = np.full(count + 1, empty, dtype=float)
    np.maximum.at(most, index + 1, values)
    return most[1:]


def smallest(index: Ints, values: Floats, count: int, empty: float = np.inf) -> Floats:
    return -greatest(index, -values, count, -empty)


def members(index: Ints, count: int) -> list[Ints]:
    """For each value of `index` from 0 to count - 1, the positions that hold it."""
    order = np.argsort(index, kind="stable")
    bounds = np.searchsorted(index[order], np.arange(count + 1))
    return [order[start:end] for start, end in zip(bounds[:-1], bounds[1:])]


def best_of_each(index: Ints, scores: Floats, most: int = 1) -> Ints:
    """Return the positions of the `most` lowest scores for each value of `index`, by rising value.

    Of equal scores, the first is taken.
    """
    order = np.lexsort((scores, index))
    rank = np.arange(len(order)) - np.searchsorted(index[order], index[order])
    return order[rank < most]
