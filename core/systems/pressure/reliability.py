"""How the mains behave over a day: a seeded Monte Carlo over which pumps run."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...base.forest import greatest, totals
from ...hydraulics.friction import pumping_energy
from ...hydraulics.solver import Solution
from ...settings.settings import YEAR
from ..stations.duty import STATION_CURVE
from .state import PumpedState
from .verification import solve_in_batches

MINUTES = 1440
MOST_ENTRIES = 1_500_000
"""Pipes with flow, summed over the states. A large network gets fewer states."""
FEWEST_STATES = 200


@dataclass
class Reliability:
    clean_minutes: Floats
    """By pipe: minutes a day at self-cleansing velocity."""
    blocked: Floats
    """By source: the chance of finding more than its limit head in the main."""
    energy: Floats
    """By source: kWh a year, weighted over the states."""
    states: int


def simulate(state: PumpedState, likely_energy: Floats) -> Reliability:
    parameters, sources = state.settings.parameters, state.sources
    mains, pumps = state.hydraulic_model
    count = len(state.pumped)
    if not parameters.samples or not len(sources):
        return Reliability(np.full(count, np.nan), np.full(len(sources), np.nan), np.full(len(sources), np.nan), 0)
    busy = 1 - np.exp(mains.forest.sum_up(totals(pumps.node, np.log1p(-sources.chance), len(mains.forest))))
    states = min(parameters.samples, max(int(MOST_ENTRIES / max(busy.sum(), 1e-9)), FEWEST_STATES))
    sets = _draw_running_sets(sources.chance, states, np.random.default_rng(parameters.seed))

    limit = np.where(
        sources.is_station, np.minimum(sources.limit, STATION_CURVE[0][-1] * pumps.head_scale), sources.limit
    )
    ceiling = sources.suction + limit
    flowing, cleansing = np.zeros(count), np.zeros(count)
    blocked, volume, work = (np.zeros(len(sources)) for _ in range(3))
    for start, solution in solve_in_batches(state, sets, 0.1):
        own = solution.pipe < count
        pipe = solution.pipe[own]
        flowing += totals(pipe, 1.0, count)
        cleansing += totals(pipe, solution.flow[own] >= (state.area * state.required)[pipe], count)
        running = np.array([source for each in sets[start : start + solution.state.max() + 1] for source in each])
        kwh = pumping_energy(solution.pump_flow, solution.pump_head, sources.efficiency(solution.pump_head, running))
        volume += totals(running, solution.pump_flow, len(sources))
        work += totals(running, kwh, len(sources))
        blocked += _times_blocked(state, solution, ceiling)
    # The chance that a pipe has any flow is known exactly; the sample only says how much of that time cleans it.
    minutes = MINUTES * busy[:count] * cleansing / np.maximum(flowing, 1)
    energy = np.where(volume > 0, sources.yearly * YEAR * work / np.maximum(volume, 1e-12), likely_energy)
    always = state.heads_against(state.mains.grade_line(np.zeros(count))) - sources.own_loss > limit
    return Reliability(minutes, np.where(always, 1.0, blocked / states), energy, states)


def _draw_running_sets(chance: Floats, states: int, generator: np.random.Generator) -> list[list[int]]:
    """Draw the pumps that run in each state, leaving out empty states.

    Each pump runs in its due share of the states, and in one at least.
    """
    runs = np.clip((chance * states + generator.random(len(chance))).astype(int), 1, states)
    sets: list[list[int]] = [[] for _ in range(states)]
    for source, times in enumerate(runs.tolist()):
        for state in generator.choice(states, times, replace=False).tolist():
            sets[state].append(source)
    return [running for running in sets if running]


def _times_blocked(state: PumpedState, solution: Solution, ceiling: Floats) -> Floats:
    """Return in how many states each source, running or not, faces a grade line above its ceiling."""
    sources, count = state.sources, len(state.pumped)
    (first, last), at = state.mains.span, np.where(sources.in_main, sources.node, -1)
    lowest = np.append(-state.mains.forest.max_up(greatest(at, -ceiling, count)), np.inf)
    high = np.flatnonzero(solution.head > lowest[np.minimum(solution.pipe, count)])
    times = np.zeros(len(sources))
    order = np.flatnonzero(sources.in_main)
    order = order[np.argsort(first[at[order]], kind="stable")]
    places = first[at[order]]
    for entries in np.split(high, np.flatnonzero(np.diff(solution.state[high])) + 1):
        hit = np.zeros(len(order), bool)
        pipes = solution.pipe[entries]
        # The grade line never falls upstream, so a head at one node stands on all pumps above it.
        for start, end, head in zip(*np.searchsorted(places, [first[pipes], last[pipes]]), solution.head[entries]):
            hit[start:end] |= ceiling[order[start:end]] < head
        times[order] += hit
    return times
