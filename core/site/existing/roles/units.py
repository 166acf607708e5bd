"""The unit of a layer's levels, from the strongest clue that there is."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ....base.arrays import Floats
from ....base.text import tr
from ....settings.field_roles import folded
from ....settings.parameters import typed_setting
from .columns import middle, share
from .reading import LEVEL_UNITS, Reading

FOOT = LEVEL_UNITS["ft"]
BELOW_TERRAIN = (-4.0, 15.0)
"""Metres. The middle level of a network lies so far below even a coarse terrain model."""
SLOPE_SCALES = (1, 100, 1000)
"""A slope is written as a ratio, in per cent or per mille."""
NEARLY, MOSTLY = 0.05, 0.7
STEEPEST_NETWORK = 0.25
DEEPEST_USUAL = 6.0
"""Metres, for the middle manhole of a network."""


@dataclass
class Clues:
    """What a layer says about its levels. Arrays are by feature, in the layer's own units unless they say metres."""

    names: list[str]
    levels: Floats
    terrain_m: Floats
    crs_in_feet: bool
    depths: Floats = field(default_factory=lambda: np.empty(0))
    slopes: Floats = field(default_factory=lambda: np.empty(0))
    """The fall over the length in metres."""
    lengths_m: Floats = field(default_factory=lambda: np.empty(0))
    columns: dict[str, Floats] = field(default_factory=dict)
    sizes_in_inches: bool = False


def units_by_terrain(levels: Floats, terrain_m: Floats) -> list[str]:
    """Return the units in which these levels lie at or a little below the terrain."""
    highest, deepest = BELOW_TERRAIN
    return [unit for unit, metres in LEVEL_UNITS.items() if highest < middle(terrain_m - metres * levels) < deepest]


def settle_level_unit(reading: Reading, clues: Clues, stated: str) -> None:
    """Set the unit of the levels, with its grounds, and with a doubt if only habit speaks for feet."""
    if stated != "auto":
        reading.level_unit = stated
    elif sure := next(_sure_units(clues), None):
        reading.level_unit, why = sure
        reading.grounds.append(tr("Levels are in {unit}: {why}.", unit=reading.level_unit, why=why))
    elif clues.sizes_in_inches or _has_lengths_in_feet(clues) or FOOT * DEEPEST_USUAL < _deep(clues) < DEEPEST_USUAL:
        reading.level_unit = "ft"
        doubt = tr(
            "Levels were taken as feet, going by the other fields, but may be metres. Set {setting}.",
            setting=typed_setting("level_unit"),
        )
        reading.doubts.append(doubt)


def _deep(clues: Clues) -> float:
    """Return the middle depth in metres, if the depths were feet."""
    return FOOT * middle(clues.depths)


def _sure_units(clues: Clues) -> Iterator[tuple[str, str]]:
    """Yield units with their grounds, the surest first."""
    if len(fitting := units_by_terrain(clues.levels, clues.terrain_m)) == 1:
        yield fitting.pop(), tr("only so do they fit the terrain")
    for name, stated in clues.columns.items() if len(clues.slopes) else ():
        for unit in ("m", "ft"):
            own = np.abs(clues.slopes) * LEVEL_UNITS[unit]
            if any(_matches(np.abs(stated), scale * own) for scale in SLOPE_SCALES):
                yield unit, tr("only so do they give the slopes in {field}", field=name)
    for name in clues.names:
        if suffix := re.search(r"(?:[^a-z]|^)(ft|feet|cm|mm|m)\W*$", folded(name)):
            yield suffix[1].replace("feet", "ft"), tr("the field's name says so")
    if clues.crs_in_feet:
        yield "ft", tr("so are the coordinates")
    slope = middle(np.abs(clues.slopes))
    if slope > STEEPEST_NETWORK and np.nanmax(clues.levels % 0.5) == 0:
        yield "cm" if slope < 10 * STEEPEST_NETWORK else "mm", tr("only so are the slopes those of sewers")


def _matches(stated: Floats, expected: Floats) -> bool:
    gap = np.where((stated > 0) & (expected > 0), np.abs(stated - expected), np.nan)
    return np.isfinite(gap).sum() > 1 and share(gap <= NEARLY * expected, gap) >= MOSTLY


def _has_lengths_in_feet(clues: Clues) -> bool:
    return bool(len(clues.lengths_m)) and any(_matches(FOOT * each, clues.lengths_m) for each in clues.columns.values())
