"""Two fields that hold one thing for both ends of a pipe: they agree where pipes meet."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ....base.arrays import Floats, Ints
from ....base.forest import best_of_each, smallest
from .columns import middle, share

MEET_WITHIN = 1.0
MOST_MEETINGS = 3000
MOST_MISFIT = 0.5
"""The step between two pipes, over the change along one."""
SAME_VALUE = 0.011
LEAST_STEPPED = 0.1
"""The share of its manholes at which an invert steps down. The ground never does."""


class Pair(NamedTuple):
    up: str
    """The field with the higher values."""
    down: str
    values: Floats
    """By pipe and end."""
    misfit: float

    @property
    def names(self) -> str:
        return f"{self.up}, {self.down}"

    @property
    def fall(self) -> Floats:
        upper, lower = self.values.T
        return upper - lower

    @property
    def falling_share(self) -> float:
        return share(self.fall > 0, np.where(self.fall == 0, np.nan, self.fall))

    @property
    def is_whole(self) -> bool:
        return bool(np.nanmax(self.values % 1) == 0)


class Meetings:
    """The pipes that share an end, as pairs of rows in both orders."""

    def __init__(self, tips: Floats) -> None:
        """`tips` are by pipe, end and axis; NaN for a feature with no line."""
        placed = np.flatnonzero(np.isfinite(tips).all(axis=(1, 2)))
        near = cKDTree(tips[placed].reshape(-1, 2)).query_pairs(MEET_WITHIN, output_type="ndarray")
        pairs = placed[near // 2]
        pairs = pairs[np.not_equal(*pairs.T)]
        pairs = np.unique(np.vstack([pairs, pairs[:, ::-1]]), axis=0)
        self.own, self.other = pairs[pairs[:, 0] % (len(pairs) // MOST_MEETINGS + 1) == 0].T
        self.pipes, self._place = np.unique(self.own, return_inverse=True)

    def _gaps(self, first: Floats, second: Floats) -> Floats:
        """Return, by meeting, how far the second value of one pipe is from the first of the other."""
        return np.nan_to_num(np.abs(second[self.own] - first[self.other]), nan=np.inf)

    def misfit(self, first: Floats, second: Floats) -> float:
        """Return how badly two fields agree where pipes meet, against how much they differ along a pipe."""
        gaps = np.minimum(self._gaps(first, second), self._gaps(second, first))
        change = middle(np.abs(first - second)[self.pipes])
        return middle(smallest(self._place, gaps, len(self.pipes))) / change if change > 0 else np.inf

    def pairs(self, columns: dict[str, Floats]) -> list[Pair]:
        """Return the pairs that agree, the best first. A field is in one at most."""
        varied = {name: values for name, values in columns.items() if np.isfinite(values).sum() > 1}
        fits = {names: self.misfit(*map(varied.__getitem__, names)) for names in combinations(varied, 2)}
        found, taken = [], set[str]()
        for names in sorted((names for names in fits if fits[names] < MOST_MISFIT), key=fits.__getitem__):
            if taken.isdisjoint(names):
                taken.update(names)
                first, second = map(varied.__getitem__, names)
                up, down = names if np.sum(first > second) >= np.sum(first < second) else names[::-1]
                found.append(Pair(up, down, np.column_stack([varied[up], varied[down]]), fits[names]))
        return found

    def onward(self, pair: Pair) -> tuple[Ints, Ints]:
        """Return the pipes that run on into another, and that one, as a pair of levels shows."""
        upper, lower = pair.values.T
        gaps, at_own_top = self._gaps(upper, lower), self._gaps(lower, upper)
        best = best_of_each(self.own, gaps)
        best = best[gaps[best] < np.minimum(at_own_top[best], np.abs(pair.fall[self.own[best]]))]
        return self.own[best], self.other[best]

    def steps_down(self, pair: Pair) -> bool:
        """Return whether the levels step down at enough manholes, and seldom up, as only inverts do."""
        (own, following), (upper, lower) = self.onward(pair), pair.values.T
        step = lower[own] - upper[following]
        down, up = share(step > SAME_VALUE, step), share(step < -SAME_VALUE, step)
        return down >= LEAST_STEPPED and up < down / 3

    def at_nodes(self, pair: Pair, columns: dict[str, Floats]) -> Iterator[Pair]:
        """Yield the fields that have one value for each manhole, in the order of the ends of `pair`."""
        own, following = self.onward(pair)
        for up, upper in columns.items():
            for down, lower in columns.items():
                gap = lower[own] - upper[following]
                if up != down and share(np.abs(gap) <= SAME_VALUE, gap) > 2 / 3:
                    yield Pair(up, down, np.column_stack([upper, lower]), middle(np.abs(gap)))
