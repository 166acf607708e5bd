"""Heads and self-cleansing, checked with real pump curves in the worst placements (Ways, chapters 7 to 9)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import merge

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.forest import greatest, members
from ...hydraulics.solver import Solution, solve
from .state import PumpedState

ENTRIES_PER_BATCH = 1_600_000
"""Pipes below running pumps, summed over the states that are solved at once. It bounds the memory."""
NEAR_ENOUGH = 0.4
"""A pipe that lacks less than this share of the smallest pump's flow needs no further pump."""


@dataclass
class Verified:
    head: Floats
    """By source: the most head that it faces on any route."""
    clean_flow: Floats
    """By pipe: what its weakest set of running pumps delivers."""
    governing: Ints
    """The sources that run when each zone's worst route is loaded."""
    imbalance: float
    grade: Floats
    flow: Floats
    """By pipe: the highest grade line and the greatest flow in any state, the nominal one included."""

    @classmethod
    def nominal(cls, state: PumpedState, governing: Ints) -> Verified:
        return cls(state.head, state.flows.clean, governing, 0.0, state.grade, state.flows.head)


class Placements:
    """Chooses which pumps run. Along a route each pipe carries its design count, made up by the nearest that join."""

    def __init__(self, state: PumpedState) -> None:
        self.state, sources, forest = state, state.sources, state.mains.forest
        self.nominal = sources.nominal.tolist()
        self.slack = NEAR_ENOUGH * state.flows.unit
        self.own = members(np.where(sources.in_main & ~sources.is_station, sources.node, -1), len(forest))
        distance = forest.sum_down(state.mains.length).tolist()
        self.nearest: list[list[tuple[float, int]]] = [[] for _ in distance]
        counts = (state.flows.from_houses / state.flows.unit + 2).astype(int).tolist()
        for node in forest.upstream_first:
            if state.pumped[node]:
                own = [(distance[node], source) for source in self.own[node].tolist()]
                inlets = [self.nearest[inlet] for inlet in forest.children[node]]
                self.nearest[node] = list(merge(own, *inlets))[: counts[node]]

    def rises(self, wanted: Floats) -> list[int]:
        """For each pipe, the next one down its route whose outflow is larger; -1 if there is none."""
        forest, flow = self.state.mains.forest, wanted.tolist()
        onward = [-1] * len(flow)
        for node in forest.downstream_first:
            if (below := forest.next[node]) >= 0:
                onward[node] = node if flow[below] > flow[node] + 1e-9 else onward[below]
        return onward

    def down_route(self, node: int, running: list[int], wanted: Floats, rises: list[int]) -> list[int]:
        """Return `running`, plus the pumps that must join below `node` for each pipe to carry its `wanted` flow."""
        forest, houses = self.state.mains.forest, self.state.sources.houses
        flow = sum(self.nominal[source] for source in running if source < houses)
        while rises[node] >= 0:
            came_from, node = rises[node], forest.next[rises[node]]
            sides = [self.nearest[inlet] for inlet in forest.children[node] if inlet != came_from]
            for source in [*self.own[node].tolist(), *(source for _, source in merge(*sides))]:
                if flow >= wanted[node] - self.slack:
                    break
                running.append(source)
                flow += self.nominal[source]
        return running

    def for_head(self) -> Iterator[tuple[int, list[int]]]:
        """Yield each route's far end, with the sources that run to test its head, all its zone's stations included."""
        state, forest, sources = self.state, self.state.mains.forest, self.state.sources
        wanted, strain = state.flows.from_houses, state.head / sources.limit
        rises, stations = self.rises(wanted), dict[int, list[int]]()
        for source in range(sources.houses, len(sources)):
            stations.setdefault(forest.root[sources.node[source]], []).append(source)
        for leaf in np.flatnonzero(state.pumped & (forest.inlets == 0)).tolist():
            own = self.own[leaf][np.argsort(-strain[self.own[leaf]], kind="stable")]
            enough = np.searchsorted(np.cumsum(sources.nominal[own]), wanted[leaf] - self.slack) + 1
            yield (
                leaf,
                self.down_route(leaf, own[:enough].tolist(), wanted, rises) + stations.get(forest.root[leaf], []),
            )

    def for_cleansing(self, pipes: Ints) -> Iterator[tuple[int, list[int]]]:
        """Yield each pipe with the sources that run to test its cleansing.

        They are the pumps above it that face most head, and below it those that usually run.
        """
        state, sources = self.state, self.state.sources
        (first, last), rises = state.mains.span, self.rises(state.flows.usual)
        preference = np.lexsort((-state.head / sources.limit, -sources.nominal * sources.is_station))
        rank = np.argsort(preference)
        feeding = np.flatnonzero(sources.in_main)
        feeding = feeding[np.argsort(first[sources.node[feeding]], kind="stable")]
        starts, ends = np.searchsorted(first[sources.node[feeding]], [first[pipes], last[pipes]])
        for pipe, start, end in zip(pipes.tolist(), starts.tolist(), ends.tolist()):
            running, lacking = list[int](), float(state.flows.clean[pipe])
            for source in preference[np.sort(rank[feeding[start:end]])]:
                if self.nominal[source] <= lacking + self.slack or not running:
                    running.append(int(source))
                    lacking -= self.nominal[source]
                if lacking <= self.slack:
                    break
            yield pipe, self.down_route(pipe, running, state.flows.usual, rises)


def solve_in_batches(state: PumpedState, sets: list[list[int]], tolerance: float) -> Iterator[tuple[int, Solution]]:
    """Solve these sets of running sources in batches. Yield the index of each one's first set, and its solution."""
    mains, pumps = state.hydraulic_model
    depth = mains.forest.sum_down(np.ones(len(mains.forest), int))[pumps.node].tolist()
    start = entries = 0
    for end, running in enumerate(sets, 1):
        entries += sum(depth[source] for source in running)
        if entries > ENTRIES_PER_BATCH or end == len(sets):
            batch = sets[start:end]
            which = np.repeat(np.arange(len(batch)), [len(each) for each in batch])
            yield start, solve(mains, pumps, which, np.array([s for each in batch for s in each], int), tolerance)
            start, entries = end, 0


def verify(state: PumpedState) -> Verified:
    if state.settings.parameters.per_capita or not state.sources.in_main.any():
        return Verified.nominal(state, _hardest_worked(state))
    placements, forest, sources, count = Placements(state), state.mains.forest, state.sources, len(state.pumped)
    first, last = state.hydraulic_model[0].span
    imbalance, most_grade, most_flow = 0.0, state.grade.copy(), state.flows.head.copy()

    def note(solution: Solution) -> None:
        nonlocal imbalance
        imbalance, pipe = max(imbalance, solution.imbalance), np.where(solution.pipe < count, solution.pipe, -1)
        np.maximum(most_grade, greatest(pipe, solution.head, count), out=most_grade)
        np.maximum(most_flow, greatest(pipe, solution.flow, count), out=most_flow)

    leaves, sets = map(list, zip(*placements.for_head()))
    ceiling = -greatest(sources.node, sources.own_loss - sources.suction - sources.limit, count)
    grade, excess = state.mains.grade_line(np.zeros(count)), np.full(len(sets), -np.inf)
    for start, solution in solve_in_batches(state, sets, 0.02):
        leaf, pipe = np.array(leaves)[start + solution.state], solution.pipe
        on_route = (pipe < count) & (first[pipe] <= first[leaf]) & (first[leaf] < last[pipe])
        pipe, head = pipe[on_route], solution.head[on_route]
        grade = np.maximum(grade, greatest(pipe, head, count))
        excess = np.maximum(excess, greatest(start + solution.state[on_route], head - ceiling[pipe], len(sets)))
        note(solution)
    worst = {forest.root[leaves[route]]: sets[route] for route in np.argsort(excess, kind="stable")}

    # Pipes in a row with one design flow share the solution of the last, which has the weakest pumps to pick from.
    alike = np.isclose(state.flows.clean, forest.at_next(state.flows.clean), rtol=1e-6, atol=0)
    run = forest.within(alike & (forest.at_next(forest.inlets) == 1)).root
    pipes, sets = map(list, zip(*placements.for_cleansing(np.unique(run[state.pumped]))))
    clean_flow = np.zeros(count)
    for start, solution in solve_in_batches(state, sets, 0.05):
        own = solution.pipe == np.array(pipes)[start + solution.state]
        clean_flow[solution.pipe[own]] = solution.flow[own]
        note(solution)
    governing = np.array(sorted(source for running in worst.values() for source in running), int)
    return Verified(
        state.heads_against(grade), clean_flow[run], governing, imbalance, forest.max_down(most_grade), most_flow
    )


def _hardest_worked(state: PumpedState) -> Ints:
    sources = state.sources
    order = np.argsort(state.head - sources.limit, kind="stable")
    worst = {state.mains.forest.root[sources.node[source]]: source for source in order[sources.in_main[order]]}
    return np.array(sorted(worst.values()), int)
