"""What a revision changed, in a line and on the map."""

from __future__ import annotations

import math
from collections import Counter
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Objects
from ..base.text import joined, number, tr
from ..model.kinds import System, system_codes
from ..search.evaluate import Candidate
from .network_tables import points
from .tables import Tables

BESIDE = 3.0
"""Metres. A pipe that moves less, as when its manholes do, has not changed."""


def signed(difference: float, language: str) -> str:
    """Return a difference with its sign, to two significant figures.

    >>> [signed(amount, "en") for amount in (38_412, -1_260, 7.4, 0.2)]
    ['+38,000', '−1,300', '+7', '0']
    """
    if not round(difference):
        return "0"
    rounded = round(difference, min(1 - math.floor(math.log10(abs(difference))), 0))
    return number(rounded, "+,.0f", language).replace("-", "−")


class Sketch(NamedTuple):
    """The little of a plan that shows what changed. A design gives it well before its tables are made."""

    pipes: Objects
    pipe_systems: Objects
    houses: Objects
    house_systems: dict[int, str]
    """By the houses' ids, in the order of `houses`."""
    annual: float
    stations: int
    errors: int

    @classmethod
    def of_result(cls, tables: Tables) -> Sketch:
        pipes, houses, summary = tables["pipes"], tables["buildings"], tables.pairs("summary")
        systems = dict(zip(houses["id"], houses["system"]))
        figures = float(summary["annual"]), int(summary["stations"]), int(summary["errors"])
        return cls(pipes.shapes, np.array(pipes["system"], object), houses.shapes, systems, *figures)

    @classmethod
    def of_design(cls, chosen: Candidate) -> Sketch:
        network, houses = chosen.design.network, chosen.design.houses
        is_piped = network.system != System.NONE
        of_pipes = np.where(chosen.analysis.pumped.rising, "rising", system_codes(network.system))[is_piped]
        systems = dict(zip(houses.id.tolist(), system_codes(houses.system)))
        figures = chosen.bill.annual, chosen.design.counted_stations, len(chosen.errors)
        return cls(network.lines()[is_piped], of_pipes, points(houses.xy), systems, *figures)


class Changes:
    def __init__(self, before: Sketch, after: Sketch) -> None:
        self.before, self.after = before, after
        self.is_changed = [before.house_systems.get(house) != now for house, now in after.house_systems.items()]

    def line(self, currency: str, language: str) -> str:
        """Return a line such as "+38,000 EUR a year; 1 more station; 14 houses now pumped"."""
        before, after = self.before, self.after
        amount = signed(after.annual - before.annual, language)
        parts = [tr("{amount} {currency} a year", amount=amount, currency=currency)]
        if (stations := after.stations - before.stations) > 0:
            parts.append(tr("{count:d|more station|more stations}", count=stations))
        elif stations:
            parts.append(tr("{count:d|station|stations} fewer", count=-stations))
        counts = Counter(compress(after.house_systems.values(), self.is_changed))
        phrases = {
            "gravity": tr("{count:,d|house|houses} now by gravity", count=counts["gravity"]),
            "pressure": tr("{count:,d|house|houses} now pumped", count=counts["pressure"]),
            "vacuum": tr("{count:,d|house|houses} now by vacuum", count=counts["vacuum"]),
            "onsite": tr("{count:,d|house|houses} now on-site", count=counts["onsite"]),
        }
        parts += [phrase for code, phrase in phrases.items() if counts[code]]
        if after.errors:
            parts.append(tr("{count:d|error|errors}", count=after.errors))
        return joined(parts, "; ")

    def shapes(self) -> tuple[Objects, Objects, Objects]:
        """Return the pipes that are new, the pipes that are gone, and the houses that have another system."""
        before, after = self.before, self.after
        return _pipes_only_in(after, before), _pipes_only_in(before, after), after.houses[self.is_changed]


def _pipes_only_in(plan: Sketch, other_plan: Sketch) -> Objects:
    middles = shapely.line_interpolate_point(plan.pipes, 0.5, normalized=True)
    pipe, other = shapely.STRtree(other_plan.pipes).query(shapely.buffer(middles, BESIDE, quad_segs=1), "intersects")
    return np.delete(plan.pipes, pipe[plan.pipe_systems[pipe] == other_plan.pipe_systems[other]])
