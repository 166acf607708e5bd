"""Which buildings stand together, and which village anything else belongs to."""

from __future__ import annotations

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.errors import refusal
from ..base.geometry import as_complex
from ..base.text import joined, tr
from ..settings.field_roles import bare
from .design import Houses
from .kinds import System

CELL, GAP = 50.0, 150.0
"""Metres. Buildings stand together if the squares of this grid that hold them are no farther apart than the gap."""


def built_up_groups(xy: Floats) -> Ints:
    """Return for each point the number of the group that it stands in."""
    cells, cell_of = np.unique(as_complex(np.floor(xy / CELL)), return_inverse=True)
    pairs = cKDTree(np.column_stack([cells.real, cells.imag])).query_pairs(GAP / CELL, output_type="ndarray")
    _, group = connected_components(coo_matrix((np.ones(len(pairs)), pairs.T), (len(cells),) * 2), directed=False)
    return group[cell_of]


class Places:
    """The villages of a design's buildings, in the order of their names."""

    def __init__(self, houses: Houses) -> None:
        is_named = houses.place.astype(bool)
        self.names = np.array(sorted(set(houses.place[is_named]), key=_natural_order), object)
        number = {name: place for place, name in enumerate(self.names)}
        self.of_house = np.array([number.get(name, -1) for name in houses.place], int)
        self._homes = np.flatnonzero(is_named & (houses.system != System.SKIPPED))
        self._index = cKDTree(houses.xy[self._homes])

    def nearest(self, xy: Floats) -> Ints:
        """Return the village of the building that is nearest to each point; -1 if there is none."""
        found, is_placed = np.full(len(xy), -1), np.isfinite(xy).all(axis=1)
        if len(self._homes):
            _, home = self._index.query(xy[is_placed])
            found[is_placed] = self.of_house[self._homes[home]]
        return found

    def named(self, places: Ints) -> Objects:
        return np.append(self.names, np.array(None))[places]


def houses_in(houses: Houses, name: str, source: str) -> Bools:
    """Return the buildings of the village that the planner has named in `source`, in any language and spelling."""
    known = sorted(set(houses.place) - {None}, key=_natural_order)
    spellings = {place: [place, *getattr(place, "versions", {}).values()] for place in known}
    meant = [place for place in known if name in spellings[place]]
    meant = meant or [place for place in known if bare(name) in set(map(bare, spellings[place])) - {""}]
    if not meant:
        cause = tr("There is no village “{name}”.", name=name)
        raise refusal(source, cause, tr("Allowed: {allowed}.", allowed=joined(known, "; ")))
    return np.array([place in meant for place in houses.place], bool)


def _natural_order(name: str) -> tuple[str, int, str]:
    """Return a key by which Settlement 2 comes before Settlement 10."""
    return name.rstrip("0123456789").casefold(), len(name), name
