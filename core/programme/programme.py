"""The programme over the tree: the cheapest kind of pipe for every stretch. docs/method/programme.md explains it.

This module knows costs and limits only, and nothing of prices or hydraulics. `estimates` poses the problem.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.forest import Forest
from ..model.plan import TO_NEXT, TO_STATION
from .levels import LevelShifts
from .states import IDLE, NO_COLLECTOR, PUMPED, Choice, Collector, Link, NodeCosts, State, StretchCosts, Subtrees
from .tiers import WIDEST_TIER, Tier, tiers


class _Main(NamedTuple):
    """A pumped main with all that feeds it, by node of a tier."""

    cost: Floats
    ceiling: Floats
    sulphide: Floats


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
        self.subtrees = Subtrees.empty(len(forest) + 1, collectors, levels)
        if known is not None:
            self.subtrees.put(slice(count, len(forest)), known)
        shifts = LevelShifts(stretches.forward, stretches.backward, min(count, WIDEST_TIER))
        self.tiers = list(tiers(forest, count))
        for tier in self.tiers:
            self._solve(tier, shifts)

    @classmethod
    def side_by_side(cls, forest: Forest, costs: Sequence[tuple[NodeCosts, StretchCosts]]) -> Programme:
        """Solve a copy of the forest for each set of costs, one after another in one forest.

        The copies share the time that each tier takes to start, which is most of it.
        """
        nodes, stretches = zip(*costs)
        downs = [np.where(forest.down < 0, -1, forest.down + number * len(forest)) for number in range(len(costs))]
        return cls(Forest(np.concatenate(downs)), NodeCosts.stacked(nodes), StretchCosts.stacked(stretches))

    def of_copy(self, forest: Forest, number: int) -> Programme:
        """Return the programme of one of the copies that were solved side by side."""
        own, rows = copy(self), slice(number * len(forest), (number + 1) * len(forest))
        own.forest, own.tiers = forest, []
        own.nodes, own.stretches, own.subtrees = self.nodes.at(rows), self.stretches.at(rows), self.subtrees.at(rows)
        return own

    @property
    def cost(self) -> float:
        """The cost of the cheapest plan."""
        return float(self.subtrees.passing.cost[np.flatnonzero(self.forest.down < 0)].sum())

    def _solve(self, tier: Tier, shifts: LevelShifts) -> None:
        """Apply the recurrence. Most tiers are a node or two wide, so the number of NumPy calls sets the time."""
        rows, node, stretch, subtrees = tier.nodes, self.nodes, self.stretches, self.subtrees
        idle = subtrees.idle[rows] = node.idle[rows] + tier.over_inlets(subtrees.idle)
        collected = tier.over_inlets(subtrees.forward)
        collected += node.collected.take(rows, 0)
        subtrees.collected[rows] = collected
        to_well, from_well = self._to_well(tier, collected)
        main = self._pump(tier, from_well, idle)

        forward = shifts.forward(rows, collected)
        left_idle, collectors = idle + stretch.left_behind[rows], forward.shape[1]
        unpiped = _without_collector(left_idle, subtrees.pumped[rows], subtrees.discharge[rows], collectors)
        np.minimum(forward, unpiped[:, :, None], out=forward)
        if collectors > Collector.VACUUM:
            beside_main = forward[:, Collector.VACUUM_BESIDE_MAIN]
            np.minimum(beside_main, forward[:, Collector.VACUUM], out=beside_main)
        subtrees.forward[rows] = forward
        backward = shifts.backward(rows, to_well)
        backward += main[:, None, None]
        subtrees.backward[rows] = backward

    def _to_well(self, tier: Tier, collected: Floats) -> tuple[Floats, _Main]:
        """Return the cost if a collector ends in a station, here or back along an inlet, and the cheapest's main."""
        rows, subtrees = tier.nodes, self.subtrees
        to_well = collected + self.stretches.station.take(rows, 0)
        main = _Main(least(to_well), self.stretches.station_ceiling[rows], np.zeros(len(rows)))
        for inlets in tier.inlets:
            having = slice(len(inlets))
            running_back = collected[having] - subtrees.forward.take(inlets, 0)
            running_back += subtrees.backward.take(inlets, 0)
            np.minimum(to_well[having], running_back, out=to_well[having])
            cost = least(running_back)
            (cheaper,) = (cost < main.cost[having]).nonzero()
            if len(cheaper):
                main.cost[cheaper] = cost[cheaper]
                main.ceiling[cheaper] = subtrees.ceiling[inlets[cheaper]]
                main.sulphide[cheaper] = subtrees.sulphide[inlets[cheaper]]
        return to_well, main

    def _pump(self, tier: Tier, from_well: _Main, idle: Floats) -> Floats:
        """Solve `pumped`, and return what the main on each node's own stretch costs."""
        rows, node, stretch, subtrees = tier.nodes, self.nodes, self.stretches, self.subtrees
        passing, forming = subtrees.passing, stretch.sulphide
        is_trunk = tier.over_inlets(passing.has_station, np.logical_or)
        through = node.pumped[rows] + tier.over_inlets(passing.cost) + node.on_trunk[rows] * is_trunk
        through_ceiling = np.minimum(node.ceiling[rows], tier.over_inlets(passing.ceiling, np.minimum))
        is_through = subtrees.is_through[rows] = through <= from_well.cost
        ceiling = np.where(is_through, through_ceiling, from_well.ceiling) - stretch.friction[rows]
        sulphide = np.where(is_through, tier.over_inlets(passing.sulphide), from_well.sulphide)
        has_station, main = is_trunk | ~is_through, node.main[rows]

        (boosted,) = (ceiling < stretch.next_level[rows]).nonzero()
        if len(boosted):
            at = rows[boosted]
            main[boosted] += stretch.booster[at] + forming.remedy(at, sulphide[boosted])
            ceiling[boosted] = stretch.station_ceiling[at] - stretch.friction[at]
            sulphide[boosted], has_station[boosted] = 0, True
        sulphide = np.minimum(sulphide + forming.forms[rows], forming.most[rows])
        remedy = forming.remedy(rows, sulphide)
        # At an outlet every main ends, whatever that node has.
        (last,) = stretch.is_last[rows].nonzero()
        if len(last):
            main[last] += remedy[last]
            remedy[last] = 0

        pumped = subtrees.pumped[rows] = np.minimum(through, from_well.cost) + main
        subtrees.through[rows], subtrees.main[rows] = through, main
        subtrees.ceiling[rows], subtrees.sulphide[rows] = ceiling, sulphide
        subtrees.discharge[rows] = stretch.discharge[rows] + remedy
        is_fed = pumped < idle
        passing.cost[rows], passing.ceiling[rows] = np.minimum(pumped, idle), np.where(is_fed, ceiling, np.inf)
        passing.sulphide[rows], passing.has_station[rows] = sulphide * is_fed, has_station & is_fed
        return main

    @property
    def is_trunk(self) -> Bools:
        """By node: whether a station feeds a main that passes it."""
        count = len(self.forest)
        return np.isin(np.arange(count), self.forest.down[self.subtrees.passing.has_station[:count]])

    def trace(self) -> tuple[Bools, Ints]:
        """Follow the cheapest plan from the roots up.

        Return whether each node's stretch has a pipe, and the fields of each node's `Choice`, a row to a field.
        """
        subtrees, count, inlets = self.subtrees, len(self.forest), self.forest.children
        feeds_main = (subtrees.pumped < subtrees.idle).tolist()
        idle = subtrees.idle[:count] + self.stretches.left_behind
        without_collector = _without_collector(
            idle, subtrees.pumped[:count], subtrees.discharge[:count], len(Collector)
        )
        waiting = [(root, PUMPED) for root in np.flatnonzero(self.forest.down < 0).tolist() if feeds_main[root]]
        chosen = {}
        while waiting:
            node, state = waiting.pop()
            choice = chosen[node] = self._choice(node, state)
            for inlet in inlets[node]:
                if choice is NO_COLLECTOR:
                    state = PUMPED if feeds_main[inlet] else IDLE
                else:
                    state = self._state_above(inlet, choice, without_collector.item(inlet, choice.collector))
                if state is not IDLE:
                    waiting.append((inlet, state))
        is_piped, choices = np.zeros(count, bool), np.tile(NO_COLLECTOR, (count, 1))
        is_piped[list(chosen)] = True
        choices[list(chosen)] = np.fromiter(chain.from_iterable(chosen.values()), int).reshape(-1, len(NO_COLLECTOR))
        return is_piped, choices.T

    def _state_above(self, inlet: int, below: Choice, without_collector: float) -> State:
        """Return the state in which an inlet meets the collector that was chosen below it."""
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
        """Return what a node has in the cheapest way to build its subtree in this state."""
        link, collector, level = state
        if link == Link.FORWARD:
            deepest_start = level - self.stretches.forward.gain.item(node, collector)
            starts = node, collector, slice(deepest_start + 1)
            costs = self.subtrees.collected[starts] + self.stretches.forward.cost[starts]
            return Choice(collector, int(costs.argmin()), TO_NEXT)
        if link == Link.BACKWARD:
            reach = self.stretches.backward
            shallowest_end = max(level + reach.gain.item(node, collector), reach.floor.item(node, collector))
            options = self._ways_to_well(node, collector, shallowest_end)
        elif self.subtrees.is_through.item(node):
            return NO_COLLECTOR
        else:
            options = [
                way for each in range(self.subtrees.collected.shape[1]) for way in self._ways_to_well(node, each, 0)
            ]
        _, cheapest = min(options)
        return cheapest

    def _ways_to_well(self, node: int, collector: int, shallowest: int) -> list[tuple[float, Choice]]:
        """Return the cheapest level, with its cost, for a station at the node and for running back to each inlet."""
        collected, forward, backward = (
            self.subtrees.collected[node, collector],
            self.subtrees.forward,
            self.subtrees.backward,
        )
        ways = {TO_STATION: collected + self.stretches.station[node, collector]}
        for inlet in self.forest.children[node]:
            ways[inlet] = collected - forward[inlet, collector] + backward[inlet, collector]
        options = []
        for drains, cost in ways.items():
            level = shallowest + int(cost[shallowest:].argmin())
            options.append((cost.item(level), Choice(collector, level, drains)))
        return options


def least(costs: Floats) -> Floats:
    """Return each node's least cost over all collectors and levels."""
    return np.minimum.reduce(costs, (1, 2))


def _without_collector(idle: Floats, pumped: Floats, discharge: Floats, collectors: int) -> Floats:
    """Return, by the next node's collector, the least cost of a subtree that sends it no collector."""
    cost = np.empty((len(idle), collectors))
    cost[:, Collector.GRAVITY] = np.minimum(idle, pumped + discharge)
    if collectors > Collector.VACUUM:
        cost[:, Collector.VACUUM] = idle
        cost[:, Collector.VACUUM_BESIDE_MAIN] = np.minimum(idle, pumped)
    return cost
