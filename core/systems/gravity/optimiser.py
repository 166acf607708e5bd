"""Least-cost diameters, inverts, drops and lifts: a dynamic programme over (node, depth, diameter).

Costs grow with depth, so from a given start a pipe is best laid as shallow as its slope and cover allow. Only the
depths that arise that way are tried; they are exact to the millimetre, not steps of a grid.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.forest import Forest
from ...base.geometry import sags
from ...base.lru import Entry, LruCache
from ..fronts import ANY_SIZE, Front, Label, cheapest, demands, merged, pruned, up_to, with_all_above

LEVEL_NOISE = 1e-9
LEAST_DIP = 1e-4
"""Metres. Ground that sags less between two nodes is straight."""
SAG_WORTH_A_DROP = 0.005
"""Metres. Past this, starting deep enough to clear a sag or a tee is tried as well as tilting the pipe under it."""
FORCED_STATION = 1e12
"""The cost of a station where none is allowed, but no sewer can go on."""
NETWORKS_REMEMBERED, LEAST_REMEMBERED = 2, 10_000
"""How many pipes' fronts are kept: times the problem's own, and at least."""


@dataclass
class Problem:
    """Row v is a node and its outgoing pipe; a root only receives. Depths are from the ground to the invert."""

    forest: Forest
    profile: Floats
    length: Floats
    diameters: Floats
    """Outer, for cover."""
    min_slope: Floats
    """By pipe and size; infinite where a size is not allowed."""
    max_slope: Floats
    cover: float
    shallowest: Floats
    """What houses and incoming mains ask of each node."""
    deepest: Floats
    pipe_cost: Callable[[int, int, float], float]
    """Of pipe, size and mean depth."""
    node_cost: Callable[[int, int, float], float]
    lift_cost: Floats
    """Of a station at each node; infinite where there may be none."""
    pumped_depth: float | None = None
    """If given, a station's outgoing pipe is a rising main that ends at this depth. If not, it lifts on the spot."""
    fixed: dict[int, tuple[float, float] | None] = field(default_factory=dict)
    """Pipes that keep their one allowed size whatever their neighbours', and their two depths if given."""
    most_labels: int = 24
    bores: Floats | None = None
    """By size. If given, crowns meet where a pipe grows; if not, inverts may."""
    along: dict[int, list[tuple[float, float]]] = field(default_factory=dict)
    """Shares of a pipe's length, each with the least depth there below the line between the ground at its ends."""
    crowns: dict[int, list[tuple[float, float]]] = field(default_factory=dict)
    """The same, for the top of the pipe."""
    ground: Floats | None = None
    """All else that a pipe's costs depend on, from one problem to the next."""


@dataclass
class Layout:
    size: Ints
    depth_up: Floats
    depth_dn: Floats
    lifted: Bools
    cost: float


class Laying(NamedTuple):
    """One pipe's part in a layout."""

    size: int
    depth_up: float
    depth_dn: float
    lifted: bool
    inlets: tuple[Laying, ...]


def _up_to_mm(depth: float) -> float:
    return math.ceil(depth * 1000 - 1e-6) / 1000


class _Optimiser:
    def __init__(self, problem: Problem) -> None:
        self.problem, profile = problem, problem.profile
        self.shares = np.linspace(0, 1, profile.shape[1])
        self.sag = sags(profile)
        self.greatest_sag = self.sag.max(axis=1).tolist()
        self.mean_sag = (self.sag.sum(axis=1) / (len(self.shares) - 1)).tolist()
        self.rise = (profile[:, -1] - profile[:, 0]).tolist()
        self.floors = (problem.cover + problem.diameters).tolist()
        self.bores = [] if problem.bores is None else problem.bores.tolist()
        # A size is worth trying if it allows a flatter pipe than every smaller one, or if an inlet has it.
        self.allowed = np.isfinite(problem.min_slope) & (problem.min_slope <= problem.max_slope)
        least = np.where(self.allowed, problem.min_slope, np.inf)
        flattest = np.minimum.accumulate(least, axis=1)
        self.useful = least < np.pad(flattest[:, :-1], ((0, 0), (1, 0)), constant_values=np.inf) * (1 - 1e-9)

    def fronts(self, node: int, inlets: list[dict[int, Front]]) -> dict[int, Front]:
        """Return the ways to build this pipe and all above it, by size. A label's demand is its lower depth."""
        problem, most = self.problem, self.problem.most_labels
        is_fixed = node in problem.fixed
        sizes = set(np.flatnonzero(self.useful[node]).tolist())
        if not is_fixed:
            sizes.update(size for inlet in inlets for size in inlet if self.allowed[node, size])
        by_size = {}
        for size in sorted(sizes):
            offered = [self._below_crowns(inlet, size) for inlet in inlets]
            arriving = merged([up_to(inlet, math.inf if is_fixed else size, most) for inlet in offered])
            held = problem.fixed.get(node)
            labels = self._held(node, size, *held, arriving) if held else self._laid(node, size, arriving)
            if labels:
                by_size[ANY_SIZE if is_fixed else size] = pruned(labels, most)

        may_pump = bool(inlets) and math.isfinite(problem.lift_cost[node])
        if problem.pumped_depth is not None and (may_pump or not by_size):
            depth, cost, above = cheapest(merged([up_to(inlet, math.inf, most) for inlet in inlets]))
            cost += min(problem.lift_cost.item(node), FORCED_STATION)
            station = Laying(ANY_SIZE, max(depth, self.floors[0]), 0.0, True, above)
            by_size[ANY_SIZE] = pruned([*by_size.get(ANY_SIZE, []), (problem.pumped_depth, cost, station)], most)
        return by_size

    def _below_crowns(self, inlet: dict[int, Front], size: int) -> dict[int, Front]:
        """Return the inlet's fronts, each label demanding the depth at which a `size` has its crown no higher."""
        bores = self.bores
        if not bores or not size:
            return inlet

        def lowered(label: Label) -> Label:
            depth, cost, laying = label
            step = 0 if laying.lifted and self.problem.pumped_depth else bores[size] - bores[laying.size]
            return (_up_to_mm(depth + step), cost, laying) if step > 0 else label

        most = self.problem.most_labels
        return {own: front if own >= size else pruned([*map(lowered, front)], most) for own, front in inlet.items()}

    def _held(self, node: int, size: int, up: float, down: float, arriving: Front) -> Front:
        """Lay a pipe at its given depths, behind the cheapest inlets that arrive high enough, or else the highest."""
        high_enough = bisect_right(demands(arriving), up + LEVEL_NOISE)
        _, cost, above = cheapest(arriving[: max(high_enough, 1)])
        return [(down, cost, Laying(size, up, down, False, above))]

    def _laid(self, node: int, size: int, arriving: Front) -> Front:
        """Lay a pipe of one size as shallow as it may lie, behind each way in which its inlets can arrive."""
        problem, floor = self.problem, self.floors[size]
        length, rise, sag = problem.length.item(node), self.rise[node], self.greatest_sag[node]
        least_gain = rise + problem.min_slope.item(node, size) * length
        most_gain = rise + problem.max_slope.item(node, size) * length
        shallowest = _up_to_mm(max(floor, problem.shallowest.item(node)))
        deepest_up, deepest_dn = problem.deepest.item(node), problem.deepest.item(problem.forest.next[node])
        if node in problem.fixed:
            deepest_up = deepest_dn = math.inf
        needs = [(share, floor + dip) for share, dip in self._dips(node)] if sag > LEAST_DIP else []
        needs += problem.along.get(node, ())
        if node in problem.crowns:
            needs += [(share, depth + floor - problem.cover) for share, depth in problem.crowns[node]]
        greatest_need = max((depth for _, depth in needs), default=0.0)
        labels: Front = []

        def lay(up: float, cost: float, above: tuple[Laying, ...], lifted: bool = False) -> None:
            down = max(up + least_gain, floor)
            if min(up, down) < greatest_need:
                down = max(down, *((depth - up * (1 - share)) / share for share, depth in needs))
            down = _up_to_mm(down)
            if down - up > most_gain + 0.001:  # Too steep by more than the rounding: start deeper, behind a drop.
                up = _up_to_mm(down - most_gain)
            if up <= deepest_up + LEVEL_NOISE and down <= deepest_dn + LEVEL_NOISE:
                cost += problem.pipe_cost(node, size, (up + down) / 2 - self.mean_sag[node])
                if not lifted:
                    cost += problem.node_cost(node, size, up)
                labels.append((down, cost, Laying(size, up, down, lifted, above)))

        deeper_starts = set()
        if greatest_need > floor + SAG_WORTH_A_DROP:
            at_least_slope = max(depth - share * least_gain for share, depth in needs)
            deeper_starts = {_up_to_mm(greatest_need), _up_to_mm(at_least_slope)}
        # Each label is the cheapest way in from its own depth to the next label's.
        depths = demands(arriving)
        for (depth, cost, above), next_depth in zip(arriving, [*depths[1:], math.inf]):
            start = max(depth, shallowest)
            if next_depth > shallowest:
                lay(start, cost, above)
            for deeper in deeper_starts:
                if start < deeper < next_depth:
                    lay(deeper, cost, above)

        lifts_on_the_spot = problem.pumped_depth is None and math.isfinite(problem.lift_cost[node])
        if lifts_on_the_spot and max(depths, default=0) > shallowest:
            wells = [
                (cost + problem.node_cost(node, size, max(depth, shallowest)), above) for depth, cost, above in arriving
            ]
            cost, above = min(wells, key=_cost)
            lay(shallowest, cost + problem.lift_cost.item(node), above, lifted=True)
        return labels

    def _dips(self, node: int) -> list[tuple[float, float]]:
        """Return where the ground lies below the line between a pipe's ends: the share of the way, and how far."""
        return [(share, dip) for share, dip in zip(self.shares.tolist(), self.sag[node].tolist()) if dip > LEAST_DIP]

    def endings(self, root: int, inlets: list[dict[int, Front]]) -> Iterator[tuple[float, tuple[Laying, ...]]]:
        """Yield each way to build all above a root, with its cost."""
        for size in {size for inlet in inlets for size in inlet}:
            for depth, cost, above in merged([up_to(inlet, size, self.problem.most_labels) for inlet in inlets]):
                widest = max(laying.size for laying in above)
                yield cost + self.problem.node_cost(root, widest, depth), above


def _cost(option: tuple[float, tuple[Laying, ...]]) -> float:
    cost, _ = option
    return cost


def _traits(problem: Problem) -> Iterator[tuple[int, Hashable]]:
    """Yield each node, upstream first, with all that its fronts depend on but its inlets."""
    columns = (problem.profile, problem.length, problem.min_slope, problem.max_slope, problem.shallowest)
    limits = (problem.deepest, problem.deepest[problem.forest.down], problem.lift_cost)
    table = np.column_stack([*columns, *limits, *([] if problem.ground is None else [problem.ground])])
    for node in problem.forest.upstream_first:
        needs = tuple(problem.along.get(node, ())), tuple(problem.crowns.get(node, ()))
        yield node, (table[node].tobytes(), needs, problem.fixed.get(node, "free"))


def optimise(problem: Problem, known: LruCache | None = None) -> Layout:
    """Return the cheapest layout. Raise ValueError if none meets the criteria.

    Exact as long as no front has more than `most_labels` labels. Time is O(pipes × sizes × most_labels).
    Problems with the same sizes, criteria and prices may share `known`: a branch that both have is solved once.
    """
    forest, optimiser, known = problem.forest, _Optimiser(problem), known or LruCache()
    count = len(forest)
    layout = Layout(np.zeros(count, int), np.full(count, np.nan), np.full(count, np.nan), np.zeros(count, bool), 0.0)
    solved: dict[int, Entry] = {}
    for node, traits in _traits(problem):
        above = [solved.pop(inlet) for inlet in forest.children[node]]
        inlets = [each.value for each in above]
        if not all(inlets):
            raise ValueError(f"no pipe into node {node} meets the criteria")
        if forest.next[node] >= 0:
            key = traits, *(each.number for each in above)
            solved[node] = known.get(key) or known.add(key, optimiser.fronts(node, inlets))
        elif inlets:
            cost, last_pipes = min(optimiser.endings(node, inlets), key=_cost)
            layout.cost += cost
            for pipe, laying in with_all_above(forest, forest.children[node], last_pipes):
                layout.size[pipe] = laying.size
                layout.depth_up[pipe] = laying.depth_up
                layout.depth_dn[pipe] = laying.depth_dn
                layout.lifted[pipe] = laying.lifted
    known.keep_only(max(NETWORKS_REMEMBERED * int((forest.down >= 0).sum()), LEAST_REMEMBERED))
    return layout
