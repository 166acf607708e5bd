"""Contours, from the heights that a result keeps."""

from __future__ import annotations

import numpy as np
import shapely
from matplotlib.figure import Figure
from scipy.ndimage import gaussian_filter

from ...base.arrays import Floats, Objects
from ...result.tables import Tables

INTERVALS = (0.25, 0.5, 1, 2, 5, 10, 20, 50, 100)
APART = 6.0
"""Millimetres of paper that contours should lie apart on the site's usual slope."""
SHORTEST = 12.0
"""Millimetres of paper. A shorter ring is noise."""


def contours(tables: Tables, scale: int) -> tuple[float, Objects]:
    """Return the interval that suits a scale, and the lines, each with its level as its z."""
    rows = tables["map_heights"]
    if len(rows) < 2:
        return np.nan, np.empty(0, object)
    levels = _smoothed(np.array([text.replace("x", "nan").split() for text in rows["ground"]], float) / 10)
    west, south, east, north = shapely.total_bounds(rows.shapes)
    slopes = np.hypot(*np.gradient(levels, (north - south) / (len(rows) - 1)))
    if np.isnan(slopes).all():
        return np.nan, np.empty(0, object)
    error = float(tables.pairs("summary").get("terrain_error_m") or 0)
    least = max(np.nanmedian(slopes) * APART * scale / 1000, error)
    interval = next((each for each in INTERVALS if each >= least), INTERVALS[-1])
    wanted = np.arange(np.nanmin(levels) // interval + 1, np.nanmax(levels) / interval) * interval
    if not len(wanted):
        return interval, np.empty(0, object)
    grid = np.linspace(west, east, levels.shape[1]), np.linspace(south, north, len(rows))
    traced = Figure().subplots().contour(*grid, np.ma.masked_invalid(levels), wanted).allsegs
    lines = [
        shapely.linestrings(*path.T, np.full(len(path), level))
        for level, paths in zip(wanted, traced)
        for path in paths
        if len(path) > 1
    ]
    return interval, np.array([line for line in lines if line.length >= SHORTEST * scale / 1000], object)


def level_of(contour: shapely.Geometry) -> float:
    return float(shapely.get_z(shapely.get_point(contour, 0)))


def _smoothed(levels: Floats) -> Floats:
    """Return the levels without the steps of their rounding."""
    is_known = np.isfinite(levels)
    total, weight = (gaussian_filter(each, 1.0) for each in (np.nan_to_num(levels), is_known * 1.0))
    return np.where(is_known, total / np.maximum(weight, 1e-9), np.nan)
