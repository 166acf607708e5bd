"""Buildings that a layer holds twice."""

from __future__ import annotations

import re

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Ints, Objects
from ..model.design import Houses
from ..settings.field_roles import bare
from .layer import Layer

SAME_PLACE = 0.1
"""Metres. A copy that went through another CRS comes back a little aside."""
SAME_FOOTPRINT = 0.7
"""The share of the larger of two footprints that both cover, from which they are two surveys of one building."""
ADDRESS = re.compile(
    "flat|unit|apartment|lokal|mieszkani|housenumber|huisnummer|huisletter|toevoeging|^nrdomu|^nrlok|^numerporz"
)
"""The names of fields that tell apart the households on one point."""


def households(layer: Layer) -> Ints:
    """Return for each feature a number that two points share only if they have the same address."""
    columns = [layer.words(name) for name in layer.fields if ADDRESS.search(bare(name))]
    numbers: dict[tuple[str, ...], int] = {}
    found = [numbers.setdefault(address, len(numbers)) for address in zip(*columns)] or [0] * len(layer.shapes)
    return np.where(shapely.get_dimensions(layer.shapes) == 0, found, 0)


def copies(houses: Houses, household: Ints, not_home: Bools, are_persons_stated: bool) -> Ints:
    """Return the rows of the buildings that duplicate another.

    Of two in one place with the same persons, that is the later, or the one that is no home.
    """
    placed = np.flatnonzero(np.isfinite(houses.xy[:, 0]))
    # Exact copies go first, or a thousand addresses on one point would make half a million pairs.
    keys = np.column_stack([houses.xy, houses.persons, household])[placed]
    exact = np.delete(placed, np.unique(keys, axis=0, return_index=True)[1])
    rest = placed[np.sort(np.unique(keys[:, :-1], axis=0, return_index=True)[1])]
    first, second = rest[cKDTree(houses.xy[rest]).query_pairs(SAME_PLACE, output_type="ndarray")].T
    is_same = (houses.persons[first] == houses.persons[second]) & (household[first] == household[second])
    under, over = _overlapping(houses.outline, rest)
    # Estimated persons differ with the footprint.
    is_resurveyed = (houses.persons[under] == houses.persons[over]) | (not are_persons_stated)
    first, second = np.append(first[is_same], under[is_resurveyed]), np.append(second[is_same], over[is_resurveyed])
    return np.append(exact, np.where(not_home[first] & ~not_home[second], first, second))


def _overlapping(outlines: Objects, rows: Ints) -> tuple[Ints, Ints]:
    """Return the pairs among `rows` whose footprints mostly overlap, the earlier of each first."""
    shapes = outlines[rows]
    middle, around = shapely.STRtree(shapes).query(shapely.point_on_surface(shapes), "within")
    first, second = np.minimum(middle, around)[middle != around], np.maximum(middle, around)[middle != around]
    shared = shapely.area(shapely.intersection(shapes[first], shapes[second]))
    is_same = shared > SAME_FOOTPRINT * np.maximum(shapely.area(shapes[first]), shapely.area(shapes[second]))
    return rows[first[is_same]], rows[second[is_same]]
