"""The highest and lowest heads in pumped mains when all their pumps trip, and the air valves that they need.

These are bounds by hand formulas, not a simulation. docs/method/mains.md explains them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.forest import greatest
from ...hydraulics.surge import joukowsky, wave_speed
from ...model.remedy import Remedy
from ...settings.unit_cost import RemedyKind
from .state import PumpedState
from .verification import Verified

LEAST_PRESSURE = -8.0
"""Metres: 2 m short of the pressure at which the column parts. Assumed."""
FRICTION_SPARE = 0.03
"""Other programs' friction formulas give up to this share more."""
VALVE_VACUUM = 1.5
"""Metres that it takes to draw air through a valve. Assumed."""
IN_BRANCHES = 0.5
"""The share of a trunk's wave that comes on top where waves meet. Set by comparison with simulations."""
USUAL_SDR = 17
"""Outer diameter over wall, for an existing main whose wall is not known."""
HAIR = 1e-6


class Wave(NamedTuple):
    """The downsurge on its way to the outlet."""

    drop: float
    """Metres by which its front lies below the steady grade line."""
    base: float
    """The level of the air valve that holds up the head behind it."""

    def held_at(self, level: float, steady: float) -> Wave:
        return Wave(min(self.drop, steady - level), max(self.base, level))


class Envelope:
    """The heads that pumped mains reach when their pumps trip: `high` and `low`, by pipe and end."""

    def __init__(self, state: PumpedState, verified: Verified, air_valves: Bools, may_add: Bools) -> None:
        """Work out the heads, adding air valves on the pipes that `may_add` marks.

        `air_valves` are the nodes that have one anyway.
        """
        self.state, self.forest, mains, network = state, state.mains.forest, state.mains, state.design.network
        self.level = np.column_stack([mains.level, mains.end_level])
        self.steady, self.still = self._by_end(verified.grade), self._by_end(mains.grade_line(np.zeros(len(network))))
        wall = np.where(network.od > network.bore, (network.od - network.bore) / 2, network.bore / (USUAL_SDR - 2))
        modulus = 1e9 * state.settings.parameters.pipe_modulus
        self.speed = np.where(state.pumped, wave_speed(network.bore, wall, modulus), 0)
        self.velocity = verified.flow / state.area
        self.joukowsky = joukowsky(self.speed, self.velocity)
        self.is_branched = self.forest.any_up(self.forest.inlets > 1)[self.forest.root]
        self.swing = self._swings()
        # Friction has worn the wave down by the time that it comes back.
        friction = (self.steady - self.still)[:, 0]
        returning = self.swing / (1 + self.forest.max_up(friction) / np.maximum(2 * self.swing, HAIR))
        self.running_high = self.steady + FRICTION_SPARE * (self.steady - self.still)
        self.high = np.maximum(self.running_high, self.still + returning[:, None])

        self.valves: list[Remedy] = []
        self._inlets, self._may_add = self._air_inlets(air_valves).tolist(), may_add.tolist()
        self._levels, self._floors = self.level.tolist(), (self.still - self.swing[:, None]).tolist()
        lows = self._down_the_mains(verified.flow)
        self._up_the_branches(lows)
        # Waves run to and fro between the valves, so no more is claimed than what those are placed for.
        self.low = np.maximum(np.minimum(np.array(lows), self.level + LEAST_PRESSURE), self._floors)

    def _swings(self) -> Floats:
        """Return the height of the greatest wave that passes each pipe.

        One from a narrow pipe shrinks in a wider one.
        """
        forest, own, area = self.forest, self.joukowsky, self.state.area
        from_above = np.minimum(forest.max_up(own), 2 * forest.max_up(own * area) / area)
        from_below = np.where(forest.down >= 0, forest.max_down(own)[forest.down], own)
        greater: Floats = np.maximum(from_above, from_below)
        return greater + IN_BRANCHES * from_below * self.is_branched

    def _by_end(self, grade: Floats) -> Floats:
        return np.column_stack([grade, np.where(self.forest.down < 0, self.level[:, 1], grade[self.forest.down])])

    def _air_inlets(self, air_valves: Bools) -> Floats:
        """By node: the head below which air comes in, through its own valve or a house pump's anti-siphon valve."""
        sources, top = self.state.sources, self.level[:, 0]
        inlets = np.minimum(greatest(np.where(sources.in_main, sources.node, -1), sources.crest, len(top)), top)
        inlets[air_valves] = top[air_valves]
        return np.where(self.steady[:, 0] <= top + HAIR, top, inlets) - VALVE_VACUUM

    def _down_the_mains(self, flow: Floats) -> list[list[float]]:
        forest, pumped = self.forest, self.state.pumped.tolist()
        # Flow that joins stops too, and deepens the wave.
        joining = np.maximum(flow - greatest(forest.down, flow, len(flow), 0.0), 0)
        deepening, full = joukowsky(self.speed, joining / self.state.area).tolist(), self.joukowsky.tolist()
        steady, lows, waves = self.steady.tolist(), self.still.tolist(), dict[int, Wave]()
        for pipe in filter(pumped.__getitem__, forest.upstream_first):
            arriving = [waves.pop(inlet) for inlet in forest.children[pipe]] or [Wave(0.0, -np.inf)]
            drop, base = max(wave.drop for wave in arriving), min(wave.base for wave in arriving)
            wave = Wave(max(drop, min(drop + deepening[pipe], full[pipe])), base)
            lows[pipe], waves[pipe] = self._down_pipe(pipe, wave, steady[pipe], max(full[pipe], HAIR))
        return lows

    def _down_pipe(self, pipe: int, wave: Wave, steady: list[float], full: float) -> tuple[list[float], Wave]:
        """Carry a wave down one pipe, adding air valves as needed. Return its lowest heads and the wave leaving it."""
        (top, end), (steady_top, steady_end), (floor_top, floor_end) = self._levels[pipe], steady, self._floors[pipe]
        wave = wave.held_at(self._inlets[pipe], steady_top)
        low_top = max(min(wave.base, steady_top - wave.drop), floor_top)
        share, pressure = 0.0, low_top - top
        while True:
            # Behind the front the flow is slower and loses less, which wears the front down.
            still_moving = max(1 - wave.drop / full, 0)
            worn = (1 - share) * (steady_top - steady_end) * (1 - still_moving**2) / 2
            leaving = Wave(wave.drop / (1 + worn / max(wave.drop, HAIR)), wave.base)
            low_end = max(min(wave.base, steady_end - leaving.drop), floor_end)
            if min(pressure, low_end - end) >= LEAST_PRESSURE - HAIR or not self._may_add[pipe]:
                return [low_top, low_end], leaving
            if pressure >= -VALVE_VACUUM - HAIR:  # Else the valve is of more use at the top.
                share += (1 - share) * (pressure - LEAST_PRESSURE) / (pressure - (low_end - end))
            self.valves.append(Remedy(RemedyKind.SURGE_VALVE, pipe, share))
            level, pressure = top + share * (end - top) - VALVE_VACUUM, -VALVE_VACUUM
            low_top = low_top if share else level
            wave = wave.held_at(level, steady_top + share * (steady_end - steady_top))

    def _up_the_branches(self, lows: list[list[float]]) -> None:
        """Lower `lows` for the wave that runs from each junction up its branches, until an air valve stops it."""
        forest, reaching = self.forest, dict[int, float]()
        for pipe in filter(self.is_branched.item, forest.downstream_first):
            (top, end), (floor_top, floor_end), below = self._levels[pipe], self._floors[pipe], forest.next[pipe]
            head = reaching.get(below, np.inf)
            if below >= 0 and len(forest.children[below]) > 1:
                head = min(head, lows[below][0])
            low_top, low_end = lows[pipe]
            low_end = min(low_end, max(head, floor_end))
            while max(head, floor_top) - top < LEAST_PRESSURE - HAIR and self._may_add[pipe] and top > end:
                level = min(max(max(head, floor_top) - LEAST_PRESSURE, end), top)
                self.valves.append(Remedy(RemedyKind.SURGE_VALVE, pipe, (top - level) / (top - end)))
                head = level - VALVE_VACUUM
            reaching[pipe] = max(head, self._inlets[pipe])
            lows[pipe] = [min(low_top, max(reaching[pipe], floor_top)), low_end]
