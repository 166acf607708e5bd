"""Which of a manhole layer's fields are the floor, the cover and the depth."""

from __future__ import annotations

from itertools import permutations

import numpy as np
from scipy.spatial import cKDTree

from ....base.arrays import Floats
from ....base.text import tr
from .columns import LEVELS, middle, share
from .pipe_levels import DEPTHS, SLOPES
from .reading import LEVEL_UNITS, Reading
from .units import Clues, settle_level_unit, units_by_terrain

SAME_LEVEL = 0.3
"""Metres between a manhole's floor and its pipes' inverts, as a rule."""


def find_manhole_levels(
    reading: Reading, columns: dict[str, Floats], xy: Floats, clues: Clues, inverts: Floats, stated_unit: str
) -> None:
    """Give the roles of levels their fields, and set the unit. `inverts` are the pipes' at each manhole, in metres."""
    free = {name: values for name, values in reading.unused(columns).items() if _is_level(values, xy, clues.terrain_m)}
    known = {role: columns[name] for role in ("invert", "cover") if (name := reading.names.get(role, "")) in columns}
    if reading.is_open("invert") or reading.is_open("cover"):
        _find_by_depth(reading, free, known)
    levels = {role: columns[name] for role in ("invert", "cover") if (name := reading.names.get(role, "")) in columns}
    lone = [name for name in free if units_by_terrain(free[name], np.fmax(clues.terrain_m, inverts))]
    if not levels and not lone:
        return
    clues.names = [reading.names[role] for role in levels]
    clues.levels = next(iter(levels.values())) if levels else free[lone[0]]
    clues.terrain_m = np.where(np.isnan(clues.terrain_m), inverts + min(DEPTHS), clues.terrain_m)
    if len(levels) == 2:
        clues.depths = levels["cover"] - levels["invert"]
    settle_level_unit(reading, clues, stated_unit)
    if not levels:
        metres = LEVEL_UNITS[reading.level_unit] * clues.levels
        is_floor = abs(middle(metres - inverts)) < SAME_LEVEL or middle(clues.terrain_m - metres) > min(DEPTHS)
        if reading.is_open(role := "invert" if is_floor else "cover"):
            _take(reading, role, lone[0], tr("it fits the terrain or the pipes"))


def _is_level(values: Floats, xy: Floats, terrain: Floats) -> bool:
    """Return whether a field changes from manhole to manhole as a level does, and not as a number or a coordinate."""
    rows = np.flatnonzero(np.isfinite(values) & np.isfinite(xy).all(axis=1))
    if len(rows) < 2 or not min(LEVELS) < middle(values) < max(LEVELS) / LEVEL_UNITS["ft"]:
        return False
    distance, nearest = cKDTree(xy[rows]).query(xy[rows], [2])
    slope = np.abs(values[rows] - values[rows][nearest.ravel()]) / np.maximum(distance.ravel(), 1)
    return bool(units_by_terrain(values, terrain) or (middle(slope) < max(SLOPES) and (values[rows] % 1).any()))


def _find_by_depth(reading: Reading, free: dict[str, Floats], known: dict[str, Floats]) -> None:
    """Take the two levels that lie a manhole's depth apart. Of several such pairs, the highest is no pair of depths."""
    shallowest, deepest = DEPTHS
    covers, floors = ({reading.names[role]: known[role]} if role in known else free for role in ("cover", "invert"))
    found = {}
    for cover, floor in permutations({**covers, **floors}, 2):
        if cover in covers and floor in floors:
            depth = covers[cover] - floors[floor]
            if shallowest < middle(depth) < deepest and share(depth > 0, depth) > 0.9:
                found[cover, floor] = abs(middle(floors[floor])) > deepest, middle(depth)
    if found:
        best = max(found, key=found.__getitem__)
        for role, name in zip(("cover", "invert"), best):
            if reading.is_open(role):
                _take(reading, role, name, tr("cover and floor lie a depth apart"))


def _take(reading: Reading, role: str, name: str, why: str) -> None:
    reading.names[role] = name
    what = tr("the inverts") if role == "invert" else tr("the ground levels")
    reading.grounds.append(tr("{field} was taken as {what}: {why}.", field=name, what=what, why=why))
