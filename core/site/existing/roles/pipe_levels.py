"""Which of a pipe layer's fields are inverts, covers and depths.

Inverts are the two numbers that agree where pipes meet and fall along the network. Covers lie a depth above them.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ....base.arrays import Floats
from ....base.text import tr
from ....settings.field_roles import COVER, HINTS_AT_INVERT, bare
from ...layer import Z_END, Z_START
from .columns import middle, share
from .pairs import Meetings, Pair
from .reading import LEVEL_UNITS, Reading
from .units import Clues, settle_level_unit, units_by_terrain

SLOPES = (0.0003, 0.4)
"""The middle slope of a network, with its levels in metres or in feet."""
MOSTLY_FALLING, ALL_FALLING = 0.75, 0.9
FEWEST_FALLING = 5
"""The ground falls along so many pipes by chance less than one time in twenty."""
DEPTHS = (0.6, 12.0)
"""Metres, for the middle manhole."""
OTHER_PAIRS = 40.0
"""Metres or feet within which two pairs of levels are of the same pipes."""


@dataclass
class PipeLevels:
    reading: Reading
    columns: dict[str, Floats]
    """The numeric fields, with no placeholders."""
    meetings: Meetings
    terrain: Floats
    """The mean of the terrain at each pipe's ends."""
    lengths: Floats

    def find(self, crs_in_feet: bool, stated_unit: str) -> None:
        """Give the roles of levels their fields, and set the unit."""
        reading = self.reading
        named = self._named("invert")
        is_open = not named and not reading.given.keys() & {"invert_up", "invert_dn"}
        sloping = self._sloping_pairs() if is_open else []
        levels = named or next(iter(sloping), None) or self._named("ground") or self._heights()
        if levels is None:
            return
        clues = Clues([levels.up], levels.values.mean(axis=1), self.terrain, crs_in_feet, columns=self.columns)
        clues.slopes, clues.lengths_m = levels.fall / self.lengths, self.lengths
        clues.sizes_in_inches = "in" in reading.size_units.values()
        covers = self._named("ground") or self._covers_over(levels)
        clues.depths = (covers.values - levels.values).mean(axis=1) if covers else np.empty(0)
        settle_level_unit(reading, clues, stated_unit)
        if sloping:
            self._settle(levels, covers, sloping)
        elif is_open and (heights := self._heights()):
            self._settle_heights(heights)
        if covers and reading.is_open("ground_up", "ground_dn") and "invert_up" in reading.names:
            self._take("ground", covers, tr("they lie a depth above the inverts"))

    def _named(self, thing: str) -> Pair | None:
        up, down = (self.reading.names.get(f"{thing}_{end}") for end in ("up", "dn"))
        if up not in self.columns or down not in self.columns:
            return None
        return Pair(up, down, np.column_stack([self.columns[up], self.columns[down]]), 0.0)

    def _heights(self) -> Pair | None:
        if not all(np.isfinite(self.columns.get(end, np.nan)).any() for end in (Z_START, Z_END)):
            return None
        pair = Pair(Z_START, Z_END, np.column_stack([self.columns[Z_START], self.columns[Z_END]]), 0.0)
        return pair if np.nanmax(np.abs(pair.fall), initial=0) > 0 else None

    def _free_columns(self) -> dict[str, Floats]:
        """Return the fields with no role. One invert that is known by its name still lacks its partner."""
        lone = [name for role, name in self.reading.names.items() if role in ("invert_up", "invert_dn")]
        free = {**self.reading.unused(self.columns), **{name: self.columns[name] for name in lone}}
        return {name: values for name, values in free.items() if name not in (Z_START, Z_END)}

    def _fits_terrain(self, pair: Pair) -> bool:
        return bool(units_by_terrain(pair.values.mean(axis=1), self.terrain))

    def _sloping_pairs(self) -> list[Pair]:
        """Return the pairs that could be levels, the likeliest to be inverts first."""
        flattest, steepest = SLOPES
        pairs = [
            pair
            for pair in self.meetings.pairs(self._free_columns())
            if self._fits_terrain(pair)
            or (flattest < middle(np.abs(pair.fall) / self.lengths) < steepest and (_hints(pair) or not pair.is_whole))
        ]

        def likeness(pair: Pair) -> tuple[bool, ...]:
            may_be_depths = 0 < middle(pair.values) < max(DEPTHS)
            falls = pair.falling_share >= MOSTLY_FALLING
            return self._fits_terrain(pair), falls, not _is_named_cover(pair), _hints(pair), not may_be_depths

        pairs.sort(key=likeness, reverse=True)
        # Crowns and covers may fall as well as the inverts below them do.
        alike = [
            pair
            for pair in pairs
            if pair.falling_share >= MOSTLY_FALLING and abs(middle(pair.values - pairs[0].values)) < OTHER_PAIRS
        ]
        return sorted(alike, key=lambda pair: round(middle(pair.values - pairs[0].values), 1)) or pairs[:1]

    def _covers_over(self, inverts: Pair) -> Pair | None:
        """Return the highest pair that lies a depth above the inverts, in metres or in feet."""
        shallowest, deepest = DEPTHS
        free = {name: each for name, each in self._free_columns().items() if name not in (inverts.up, inverts.down)}
        above = {
            name: each
            for name, each in free.items()
            if shallowest < middle(each - inverts.values.mean(axis=1)) < deepest / LEVEL_UNITS["ft"]
        }
        found = [
            pair
            for pair in self.meetings.at_nodes(inverts, above)
            if share(np.all(pair.values > inverts.values, axis=1), (pair.values - inverts.values).sum(axis=1)) > 0.8
        ]
        return max(found, key=lambda pair: round(middle(pair.values - inverts.values), 1), default=None)

    def _depth_below_terrain(self, pair: Pair) -> float:
        if not self._fits_terrain(pair):
            return np.nan
        return middle(self.terrain - LEVEL_UNITS[self.reading.level_unit] * pair.values.mean(axis=1))

    def _settle(self, levels: Pair, covers: Pair | None, sloping: list[Pair]) -> None:
        """Take a pair of levels as inverts or as the ground. With nothing to tell which, take it as neither."""
        reading, depth = self.reading, self._depth_below_terrain(levels)
        falls_throughout = levels.falling_share >= ALL_FALLING and (levels.fall > 0).sum() >= FEWEST_FALLING
        is_invert = bool(covers) or self.meetings.steps_down(levels) or depth >= min(DEPTHS)
        is_ground = _is_named_cover(levels) or depth < min(DEPTHS) or levels.falling_share < MOSTLY_FALLING
        if is_ground and not is_invert:
            if reading.is_open("ground_up", "ground_dn"):
                self._take("ground", levels, tr("they agree where pipes meet, and are no inverts"))
                self._find_depths(levels)
        elif is_invert or falls_throughout or _hints(levels):
            self._take("invert", levels, tr("they agree where pipes meet, and fall along the network"))
            rivals = [pair for pair in sloping[1:] if 0 < abs(middle(np.abs(pair.values - levels.values))) < 0.1]
            if rivals:
                reading.doubts.append(_either(rivals[0]))
            elif not is_invert and not _hints(levels):
                reading.doubts.append(_inverts_or_ground(levels))
        else:
            reading.doubts.append(_inverts_or_ground(levels))

    def _find_depths(self, ground: Pair) -> None:
        shallowest, deepest = np.divide(DEPTHS, LEVEL_UNITS[self.reading.level_unit])
        free = {name: each for name, each in self._free_columns().items() if shallowest < middle(each) < deepest}
        depths = next((pair for pair in self.meetings.at_nodes(ground, free) if not pair.is_whole), None)
        if depths and self.reading.is_open("depth_up", "depth_dn"):
            self._take("depth", depths, tr("they agree where pipes meet, and are as deep as manholes"))

    def _settle_heights(self, heights: Pair) -> None:
        """Take the lines' own heights as inverts, unless they lie on the ground."""
        named = self._named("ground")
        depth = middle(named.values - heights.values) if named else self._depth_below_terrain(heights)
        if not depth < min(DEPTHS):
            self._take("invert", heights, tr("no field holds them, and the lines are drawn in 3D"))

    def _take(self, thing: str, pair: Pair, why: str) -> None:
        self.reading.names |= {f"{thing}_up": pair.up, f"{thing}_dn": pair.down}
        what = {"invert": tr("the inverts"), "ground": tr("the ground levels"), "depth": tr("the depths")}[thing]
        self.reading.grounds.append(tr("{fields} were taken as {what}: {why}.", fields=pair.names, what=what, why=why))


def _hints(pair: Pair) -> bool:
    return all(re.search(HINTS_AT_INVERT, bare(name)) for name in (pair.up, pair.down))


def _is_named_cover(pair: Pair) -> bool:
    return all(re.search(rf"^(?:{COVER})|(?:{COVER})$|rim|ground|terr", bare(name)) for name in (pair.up, pair.down))


def _either(pair: Pair) -> str:
    return tr(
        "{fields} may be the inverts too. To use them, give --field invert_up={up} invert_dn={down}.",
        fields=pair.names,
        up=pair.up,
        down=pair.down,
    )


def _inverts_or_ground(pair: Pair) -> str:
    return tr(
        "{fields} may be inverts or ground levels. Say which, with --field invert_up={up} invert_dn={down}, or with "
        "ground_up and ground_dn.",
        fields=pair.names,
        up=pair.up,
        down=pair.down,
    )
