"""Telling sheds and halls from homes by their footprints, where the data gives no use."""

from __future__ import annotations

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Floats, Objects
from ..settings.parameters import Parameters

YARD = 50.0
"""Metres from a house within which a small building may be its outbuilding. Assumed, as are the figures below."""
LARGER = 1.5
"""How many times larger than its outbuilding a house is."""
NEIGHBOURS, ALIKE = 8, 6
"""A small building stands among its like if this many of its neighbours are small too."""
QUARTER, HALL_TO_HOUSE = 60, 4.0
"""A hall is this many times the median of the buildings in its quarter. A block among blocks is none."""
HALL_WIDTH = 20.0
"""Metres. A narrower building has daylight throughout, and may be a terrace or a block of flats."""


def outbuildings(footprints: Objects, area: Floats, parameters: Parameters) -> Bools:
    """Return whether each building is small, stands beside a larger one, and is not among its like."""
    found, built = np.zeros(len(area), bool), np.flatnonzero(area > 0)
    is_small = area < parameters.shed_area
    small, large = built[is_small[built]], built[~is_small[built]]
    if not len(small) or not len(large):
        return found
    centres = _centres(footprints)
    _, nearest = cKDTree(centres[built]).query(centres[small], range(2, min(NEIGHBOURS + 2, len(built) + 1)))
    small = small[is_small[built][nearest].sum(axis=1) < ALIKE]
    yards = shapely.box(*(shapely.bounds(footprints[small]) + YARD * np.array([-1, -1, 1, 1])).T)
    shed, house = shapely.STRtree(footprints[large]).query(yards)
    found[small[shed[area[large[house]] >= LARGER * area[small[shed]]]]] = True
    return found


def halls(footprints: Objects, area: Floats, parameters: Parameters) -> Bools:
    """Return whether each building is large and wide, and stands among much smaller ones."""
    found, houses = np.zeros(len(area), bool), np.flatnonzero((area >= parameters.shed_area) & (area > 0))
    large = np.flatnonzero(area >= parameters.hall_area)
    large = large[4 * area[large] / shapely.length(footprints[large]) >= HALL_WIDTH]
    if len(large) and len(houses):
        centres = _centres(footprints)
        _, quarter = cKDTree(centres[houses]).query(centres[large], range(1, min(QUARTER, len(houses)) + 1))
        found[large] = area[large] >= HALL_TO_HOUSE * np.median(area[houses][quarter], axis=1)
    return found


def _centres(footprints: Objects) -> Floats:
    left, bottom, right, top = np.nan_to_num(shapely.bounds(footprints)).T
    return np.column_stack([left + right, bottom + top]) / 2
