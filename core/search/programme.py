"""The programme over the tree: the cheapest kind of pipe for every stretch. docs/programme.md explains it.

This module knows costs and limits only, and nothing of prices or hydraulics. `planner.py` poses the problem.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..model.forest import Forest
from ..model.plan import TO_NEXT, TO_STATION
from ..model.rows import Rows
from ..systems.septicity import FILTER_TAKES

NO_INLET = -1
"""Pads a node's list of inlets. It names the last row of `Subtrees`, which costs nothing."""


class Collector(IntEnum):
    """A pipe that houses drain to. Its level is a depth for gravity, and the lift used so far for vacuum."""

    GRAVITY = 0
    VACUUM = 1
    VACUUM_BESIDE_MAIN = 2
    """A pumped main shares its street. Only this one may end in a station, whose own main that then is."""


class Link(IntEnum):
    """How a subtree meets the next node."""

    IDLE = 0
    """By no pipe."""
    PUMPED = 1
    """By a pumped main."""
    FORWARD = 2
    """By a collector that runs on to it."""
    BACKWARD = 3
    """By a collector that comes back from it to a station, whose main returns beside it."""


class State(NamedTuple):
    link: Link
    collector: int = 0
    level: int = 0
    """At the next node."""


class Choice(NamedTuple):
    """What a node itself has."""

    collector: int
    level: int
    drains: int
    """TO_NEXT, TO_STATION, or the inlet that the collector runs back to."""


NO_COLLECTOR = Choice(-1, 0, TO_NEXT)
IDLE, PUMPED = State(Link.IDLE), State(Link.PUMPED)


@dataclass
class NodeCosts(Rows):
    """A year's cost of each node with its own houses. Infinite means impossible."""

    idle: np.ndarray
    """With no pipe."""
    pumped: np.ndarray
    """With a pumped main only."""
    on_trunk: np.ndarray
    """Further, if a station feeds that main."""
    collected: np.ndarray
    """By collector and level."""
    ceiling: np.ndarray
    """The highest grade line that its house pumps bear."""
    main: np.ndarray
    """Of a pumped main to the next node."""


@dataclass
class Reaches(Rows):
    """Each collector along each stretch, in one direction."""

    gain: np.ndarray
    """The levels that it sinks by, or is lifted by."""
    floor: np.ndarray
    """The least level that it can end at."""
    cost: np.ndarray
    """By collector and starting level."""


@dataclass
class Sulphide(Rows):
    """What forms in a pumped main along each stretch, and the cost of ending that main after it."""

    forms: np.ndarray
    most: np.ndarray
    lining: np.ndarray
    full_filter: np.ndarray
    """On top of the lining. A filter that takes less costs less in proportion."""
    machine: np.ndarray
    """Instead of both, where no filter will do."""

    @classmethod
    def none(cls, count: int) -> Sulphide:
        return cls(*np.zeros((5, count)))

    def remedy(self, load: np.ndarray) -> np.ndarray:
        filtered = self.lining * (load > 0) + self.full_filter * (load / FILTER_TAKES)
        return np.where(load > FILTER_TAKES, self.machine, filtered)


@dataclass
class StretchCosts(Rows):
    """What does not depend on a node's houses."""

    forward: Reaches
    backward: Reaches
    station: np.ndarray
    """By collector and level: of ending the collector at this node."""
    discharge: np.ndarray
    """Of ending a pumped main in a manhole at the next node."""
    left_behind: np.ndarray
    """Of having no pipe where the next node has a collector, which obliges the houses near it."""
    booster: np.ndarray
    """Of a station within a pumped main."""
    friction: np.ndarray
    station_ceiling: np.ndarray
    """The highest grade line that a station at this node bears."""
    next_level: np.ndarray
    """Of a pumped main at the next node."""
    sulphide: Sulphide
    is_last: np.ndarray
    """Whether the next node is an outlet."""


@dataclass
class Subtrees(Rows):
    """The least cost of each node with all above it and its own stretch, in each state."""

    idle: np.ndarray
    pumped: np.ndarray
    forward: np.ndarray
    """By collector and level at the next node: the least of all that such a collector can take in."""
    backward: np.ndarray
    ceiling: np.ndarray
    """The highest grade line that the main of `pumped` bears at the next node."""
    sulphide: np.ndarray
    has_station: np.ndarray
    discharge: np.ndarray
    """What that main carries, whether a station feeds it, and the cost of ending it in a manhole there."""
    is_through: np.ndarray
    """Whether the node of `pumped` has no collector."""

    @classmethod
    def empty(cls, count: int, collectors: int, levels: int) -> Subtrees:
        shape, ceiling = (count, collectors, levels), np.full(count, np.inf)
        idle, pumped, sulphide, discharge = np.zeros((4, count))
        has_station, is_through = np.zeros((2, count), bool)
        return cls(
            idle, pumped, np.zeros(shape), np.full(shape, np.inf), ceiling, sulphide, has_station, discharge, is_through
        )

    def cost(self, node: int, state: State) -> float:
        """Of the cheapest plan that the next node can take as it took this state."""
        if state.link == Link.FORWARD:
            return self.forward.item(node, state.collector, state.level)
        if state.link == Link.BACKWARD:
            return self.backward.item(node, state.collector, state.level)
        return min(self.pumped.item(node), self.idle.item(node))


class Programme:
    """Finds the least cost of every subtree in every state, from the leaves down.

    `forest` has a node for each row of the costs. Any further nodes are leaves that stand for `known` subtrees,
    so that a part of a tree can be solved again. The costs may leave out the vacuum collectors.

    The result is the least over all plans, except that intermediate stations and remedies are foreseen for the cheapest
    way into each main only. Time and memory are O(nodes × levels). All nodes of one height are solved at once.
    """

    def __init__(
        self, forest: Forest, nodes: NodeCosts, stretches: StretchCosts, known: Subtrees | None = None
    ) -> None:
        self.forest, self.nodes, self.stretches = forest, nodes, stretches
        count, collectors, levels = nodes.collected.shape
        self.subtrees, self.shifts = Subtrees.empty(len(forest) + 1, collectors, levels), _Shifts(levels)
        if known is not None:
            self.subtrees.put(slice(count, len(forest)), known)
        for wave, inlets in _waves(forest, count):
            self.subtrees.put(wave, self._solve(wave, self.subtrees.at(inlets)))

    @classmethod
    def several(cls, forest: Forest, costs: Sequence[tuple[NodeCosts, StretchCosts]]) -> list[Programme]:
        """One tree at several sets of costs. Solved side by side, they share the time that each wave takes to start."""
        count, (nodes, stretches) = len(forest), zip(*costs)
        down = np.concatenate([np.where(forest.down < 0, -1, forest.down + each * count) for each in range(len(costs))])
        together = cls(Forest(down), NodeCosts.stacked(nodes), StretchCosts.stacked(stretches))
        parts = [copy(together) for _ in costs]
        for number, part in enumerate(parts):
            part.forest, part.nodes, part.stretches = forest, nodes[number], stretches[number]
            part.subtrees = together.subtrees.at(slice(number * count, (number + 1) * count))
        return parts

    def _solve(self, wave: np.ndarray, above: Subtrees) -> Subtrees:
        """The recurrence. The arrays of `above` have a column for each inlet."""
        node, stretch = self.nodes.at(wave), self.stretches.at(wave)
        idle = node.idle + above.idle.sum(axis=1)
        collected = node.collected + above.forward.sum(axis=1)

        # Each way for a collector to reach a station: one here, or back along an inlet.
        to_station = (collected + stretch.station)[:, None]
        back_along_inlet = collected[:, None] - above.forward + above.backward
        ways_to_well = np.concatenate([to_station, back_along_inlet], axis=1)

        pumped, ceiling, sulphide, has_station, is_through = _cheapest_main(node, stretch, above, ways_to_well)
        needs_booster = ceiling - stretch.friction < stretch.next_level
        main = node.main + np.where(needs_booster, stretch.booster + stretch.sulphide.remedy(sulphide), 0)
        sulphide = np.minimum(np.where(needs_booster, 0, sulphide) + stretch.sulphide.forms, stretch.sulphide.most)
        remedy = stretch.sulphide.remedy(sulphide)
        # At an outlet every main ends, whatever that node has.
        main += np.where(stretch.is_last, remedy, 0)
        discharge = stretch.discharge + np.where(stretch.is_last, 0, remedy)
        ceiling = np.where(needs_booster, stretch.station_ceiling, ceiling)
        pumped = pumped + main

        forward = self._carried_forward(collected, stretch.forward)
        np.minimum(
            forward,
            _without_collector(idle + stretch.left_behind, pumped, discharge)[:, : forward.shape[1], None],
            out=forward,
        )
        if forward.shape[1] > Collector.VACUUM:
            beside_main = forward[:, Collector.VACUUM_BESIDE_MAIN]
            np.minimum(beside_main, forward[:, Collector.VACUUM], out=beside_main)
        backward = self._carried_back(ways_to_well.min(axis=1), stretch.backward) + main[:, None, None]
        return Subtrees(
            idle,
            pumped,
            forward,
            backward,
            ceiling - stretch.friction,
            sulphide,
            has_station | needs_booster,
            discharge,
            is_through,
        )

    def _carried_forward(self, collected: np.ndarray, reach: Reaches) -> np.ndarray:
        """By level at the next node. A collector may always arrive above that level, and drop."""
        from_here_or_above = np.minimum.accumulate(collected + reach.cost, axis=2)
        shallowest_end = np.maximum(reach.gain, reach.floor)
        return _at_levels(from_here_or_above, self.shifts.by(-reach.gain)) + self.shifts.barred_before(shallowest_end)

    def _carried_back(self, to_well: np.ndarray, reach: Reaches) -> np.ndarray:
        """By level at the next node, from which the collector starts."""
        from_here_or_below = np.minimum.accumulate(to_well[:, :, ::-1], axis=2)[:, :, ::-1]
        shallowest_end = np.maximum(self.shifts.by(reach.gain), reach.floor[:, :, None])
        return _at_levels(from_here_or_below, shallowest_end) + reach.cost + self.shifts.barred_last(reach.gain)

    def trace(self) -> tuple[list[State], list[Choice]]:
        """The cheapest plan, from the roots up: each node's state, and the choice that gave its cost."""
        subtrees, count = self.subtrees, len(self.forest)
        feeds_main = (subtrees.pumped < subtrees.idle).tolist()
        states, choices = [PUMPED if is_used else IDLE for is_used in feeds_main[:count]], [NO_COLLECTOR] * count
        idle = subtrees.idle[:count] + self.stretches.left_behind
        without_collector = _without_collector(idle, subtrees.pumped[:count], subtrees.discharge[:count])
        for node in self.forest.downstream_first:
            state = states[node]
            choice = choices[node] = NO_COLLECTOR if state.link == Link.IDLE else self._choice(node, state)
            for inlet in self.forest.children[node]:
                if choice is NO_COLLECTOR:
                    states[inlet] = PUMPED if state.link != Link.IDLE and feeds_main[inlet] else IDLE
                else:
                    states[inlet] = self._state_above(inlet, choice, without_collector.item(inlet, choice.collector))
        return states, choices

    def _state_above(self, inlet: int, below: Choice, without_collector: float) -> State:
        subtrees, (collector, level, drains) = self.subtrees, below
        if inlet == drains:
            return State(Link.BACKWARD, collector, level)
        cost = subtrees.forward.item(inlet, collector, level)
        if cost >= without_collector:
            return (
                IDLE
                if without_collector == subtrees.idle.item(inlet) + self.stretches.left_behind.item(inlet)
                else PUMPED
            )
        if collector == Collector.VACUUM_BESIDE_MAIN and subtrees.forward.item(inlet, Collector.VACUUM, level) <= cost:
            collector = Collector.VACUUM
        return State(Link.FORWARD, collector, level)

    def _choice(self, node: int, state: State) -> Choice:
        link, collector, level = state
        if link == Link.FORWARD:
            deepest_start = level - self.stretches.forward.gain.item(node, collector)
            return Choice(collector, int(self._going_forward[node, collector, : deepest_start + 1].argmin()), TO_NEXT)
        if link == Link.BACKWARD:
            reach = self.stretches.backward
            shallowest_end = max(level + reach.gain.item(node, collector), reach.floor.item(node, collector))
            options = self._ways_to_well(node, collector, shallowest_end)
        elif self.subtrees.is_through.item(node):
            return NO_COLLECTOR
        else:
            options = [way for each in range(self._collected.shape[1]) for way in self._ways_to_well(node, each, 0)]
        _, cheapest = min(options)
        return cheapest

    def is_on_trunk(self, node: int) -> bool:
        """Whether a station feeds a main that passes this node."""
        subtrees = self.subtrees
        return any(
            subtrees.has_station.item(inlet) and subtrees.pumped.item(inlet) < subtrees.idle.item(inlet)
            for inlet in self.forest.children[node]
        )

    @cached_property
    def _collected(self) -> np.ndarray:
        collected = self.nodes.collected.copy()
        for inlets in self.forest.inlet_table.T:
            collected[inlets != NO_INLET] += self.subtrees.forward[inlets[inlets != NO_INLET]]
        return collected

    @cached_property
    def _going_forward(self) -> np.ndarray:
        return self._collected + self.stretches.forward.cost

    def _ways_to_well(self, node: int, collector: int, shallowest: int) -> list[tuple[float, Choice]]:
        collected, forward, backward = self._collected[node, collector], self.subtrees.forward, self.subtrees.backward
        ways = {TO_STATION: collected + self.stretches.station[node, collector]}
        for inlet in self.forest.children[node]:
            ways[inlet] = collected - forward[inlet, collector] + backward[inlet, collector]
        options = []
        for drains, cost in ways.items():
            level = shallowest + int(cost[shallowest:].argmin())
            options.append((cost.item(level), Choice(collector, level, drains)))
        return options


def _cheapest_main(
    node: NodeCosts, stretch: StretchCosts, above: Subtrees, ways_to_well: np.ndarray
) -> tuple[np.ndarray, ...]:
    """The cost of getting all sewage into a main that leaves the node; and that main's `ceiling`, `sulphide`,
    `has_station` and `is_through` there."""
    feeds_main = above.pumped < above.idle
    is_trunk = (feeds_main & above.has_station).any(axis=1)
    through = node.pumped + np.where(feeds_main, above.pumped, above.idle).sum(axis=1) + node.on_trunk * is_trunk
    through_ceiling = np.minimum(node.ceiling, np.where(feeds_main, above.ceiling, np.inf).min(axis=1))
    through_sulphide = (feeds_main * above.sulphide).sum(axis=1)
    costs = np.concatenate([through[:, None], ways_to_well.min(axis=(2, 3))], axis=1)
    ceilings = np.concatenate([through_ceiling[:, None], stretch.station_ceiling[:, None], above.ceiling], axis=1)
    sulphide = np.concatenate([through_sulphide[:, None], np.zeros((len(costs), 1)), above.sulphide], axis=1)
    way = costs.argmin(axis=1)
    cheapest = np.arange(len(costs)), way
    return costs[cheapest], ceilings[cheapest], sulphide[cheapest], is_trunk | (way > 0), way == 0


def _without_collector(idle: np.ndarray, pumped: np.ndarray, discharge: np.ndarray) -> np.ndarray:
    """By the next node's collector: the least cost of a subtree that sends it no collector."""
    cost = np.empty((len(idle), len(Collector)))
    cost[:, Collector.GRAVITY] = np.minimum(idle, pumped + discharge)
    cost[:, Collector.VACUUM] = idle
    cost[:, Collector.VACUUM_BESIDE_MAIN] = np.minimum(idle, pumped)
    return cost


def _at_levels(costs: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """Each node's and collector's costs at these levels."""
    nodes, collectors, count = costs.shape
    return costs.take(np.arange(0, costs.size, count).reshape(nodes, collectors, 1) + levels, mode="clip")


class _Shifts:
    """Tables with a row of levels for each shift, since looking one up is quicker than working it out."""

    def __init__(self, count: int) -> None:
        self.count, levels, shifts = count, np.arange(count), np.arange(-count, count + 1)[:, None]
        self.shifted = np.clip(levels + shifts, 0, count - 1)
        self.before = np.where(levels < shifts, np.inf, 0)
        self.last = np.where(levels + shifts >= count, np.inf, 0)

    def by(self, shift: np.ndarray) -> np.ndarray:
        return self.shifted.take(shift + self.count, axis=0, mode="clip")

    def barred_before(self, level: np.ndarray) -> np.ndarray:
        return self.before.take(level + self.count, axis=0, mode="clip")

    def barred_last(self, levels: np.ndarray) -> np.ndarray:
        return self.last.take(levels + self.count, axis=0, mode="clip")


def _waves(forest: Forest, count: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The first `count` nodes in groups that need only earlier ones, each with the inlets of its nodes."""
    waiting = np.bincount(forest.down[:count] + 1, minlength=count + 1)[1:]
    wave = np.flatnonzero(waiting == 0)
    while len(wave):
        yield wave, forest.inlet_table[wave, : max(forest.inlets[wave].max(), 1)]
        below = forest.down[wave]
        below = below[below >= 0]
        np.subtract.at(waiting, below, 1)
        wave = np.unique(below[waiting[below] == 0])
