"""A layer's fields as columns of numbers, less the figures that stand for no value."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from scipy.spatial import cKDTree

from ....base.arrays import Bools, Floats
from ...layer import Layer

PLACEHOLDERS = [sign * figure for sign in (1, -1) for figure in (0, 1, 9, 99, 99.9, 99.99, 999, 999.9, 999.99, 9999)]
PLACEHOLDERS += [sign * figure for sign in (1, -1) for figure in (9999.9, 9999.99, 99_999, 999_999)]
FAR = 10.0
"""A placeholder lies at least this far from the real values around it."""
COMMON_SHARE, COMMON_COUNT = 0.2, 4
"""Where real values are near a placeholder, it is known by standing in this many rows."""
LEVELS = (-450.0, 8900.0)
NEIGHBOURS, FEWEST_NEIGHBOURS = 8, 3
STEEPEST_GROUND = 0.3


def numeric_columns(layer: Layer) -> dict[str, Floats]:
    """Return the fields that hold mostly numbers, with NaN where a row has none."""
    columns = {name: layer.readable_numbers(values) for name, values in layer.fields.items()}
    return {
        name: numbers for name, (numbers, is_wrong) in columns.items() if np.isfinite(numbers).sum() > is_wrong.sum()
    }


def middle(values: Floats) -> float:
    """Return the median of the values that there are, or NaN."""
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else np.nan


def share(holds: Bools, among: Floats) -> float:
    """Return the share of the rows with a value in `among` for which something holds."""
    return float(holds[np.isfinite(among)].sum() / max(np.isfinite(among).sum(), 1))


def without_placeholders(values: Floats) -> Floats:
    """Return levels or depths with NaN for 0, −1, 9999 and the like, where those cannot be meant."""
    real = values[np.isfinite(values) & ~np.isin(values, PLACEHOLDERS)]
    cleaned = values.copy()
    for figure in np.intersect1d(values, PLACEHOLDERS).tolist():
        count = np.count_nonzero(values == figure)
        is_common = count >= max(COMMON_COUNT, COMMON_SHARE * len(values))
        is_far = np.abs(real - figure).min() > FAR if len(real) else figure in (0, -1) or abs(figure) > 900
        if is_common or is_far:
            cleaned[values == figure] = np.nan
    return cleaned


def far_from_neighbours(levels: Floats, xy: Floats) -> Bools:
    """Return whether each level, in metres, lies farther from those around it than any ground could explain."""
    is_far = (levels < LEVELS[0]) | (levels > LEVELS[1])
    known = np.flatnonzero(np.isfinite(levels) & ~is_far & np.isfinite(xy).all(axis=1))
    if len(known) > FEWEST_NEIGHBOURS:
        distance, near = cKDTree(xy[known]).query(xy[known], range(1, min(NEIGHBOURS + 1, len(known)) + 1))
        beyond_slope = np.abs(levels[known, None] - levels[known][near]) - STEEPEST_GROUND * distance
        is_far[known] = np.median(beyond_slope, axis=1) > FAR
    return is_far


def quoted(names: Iterable[str]) -> str:
    return ", ".join(names) or "–"
