"""The village of each building: the planner's, or else one found from the buildings and named from the data."""

from __future__ import annotations

from collections import Counter

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ...base.arrays import Bools, Floats, Ints, Objects
from ...base.forest import best_of_each, totals
from ...base.geometry import inside
from ...base.spreadsheet import is_blank
from ...base.text import joined, tr
from ...model.choices import Drawn
from ...model.design import Houses
from ...model.kinds import System
from ...model.places import built_up_groups
from ..layer import Layer
from .words import PLACE_FIELDS, PLACE_TAGS

FEWEST_HOMES = 8
"""A smaller group is no settlement of its own, unless it has a name. Assumed, as are the figures below."""
OUTLYING = 1000.0
"""Metres within which such a group belongs to the nearest settlement."""
AT_POINT = 300.0
"""Metres from a village's point to the nearest building of the group that it names."""
REGISTER_REACH, FEWEST_APART = 2000.0, 50
"""A register counts outlying homes with their village, within these metres, unless they are this many."""
MOSTLY = 0.8
"""Where this share of the homes has an address, the addresses say what the villages are."""


def address_places(layer: Layer) -> Objects:
    """Return the village in each feature's address, or None."""
    names = np.full(len(layer.shapes), None)
    for values in filter(None, map(layer.find, PLACE_FIELDS)):
        for row in np.flatnonzero(~names.astype(bool)):
            if isinstance(values[row], str) and not is_blank(values[row]):
                names[row] = values[row].strip()
    return names


def are_place_names(layer: Layer) -> Bools:
    """Return whether each feature of a download is no building, but the name of a village."""
    if layer.find("place") is None:
        return np.zeros(len(layer.shapes), bool)
    is_point = shapely.get_type_id(layer.shapes) == shapely.GeometryType.POINT
    is_named, is_building = (np.array(layer.words(field), object) != "" for field in ("name", "building"))
    return np.isin(layer.words("place"), PLACE_TAGS) & is_point & is_named & ~is_building & any(is_building)


def assign_places(houses: Houses, given: Drawn, place_names: Layer | None) -> None:
    """Give each building its village. On entry, `houses.place` holds what its address says."""
    placed = np.flatnonzero(np.isfinite(houses.xy).all(axis=1))
    xy, is_home, addresses = houses.xy[placed], houses.system[placed] != System.SKIPPED, houses.place[placed]
    names, is_area = np.full(len(xy), None), shapely.get_dimensions(given.shapes) == 2
    for row in sorted(np.flatnonzero(is_area), key=lambda row: -shapely.area(given.shapes[row])):
        names[inside(given.shapes[row], xy)] = given.fields["name"][row]
    if not is_area.all():
        rest = _Groups(xy, is_home, names)
        rest.name_by_points(given.shapes[~is_area], given.fields["name"][~is_area])
        rest.join_nearest(np.isin(names, given.fields["name"][~is_area]), REGISTER_REACH, FEWEST_APART)
    if not names.all():
        _find(_Groups(xy, is_home, names), addresses, place_names)
    houses.place[:] = None
    houses.place[placed] = names


class _Groups:
    """The built-up groups of the buildings that have no village yet. Naming them writes to `names`."""

    def __init__(self, xy: Floats, is_home: Bools, names: Objects) -> None:
        self.xy, self.is_home, self.names = xy, is_home, names
        self.rows = np.flatnonzero(~names.astype(bool))
        self.group = np.full(len(xy), -1)
        if len(self.rows):
            self.group[self.rows] = built_up_groups(xy[self.rows])
        self.homes = totals(self.group, is_home, self.group.max(initial=-1) + 1)

    @property
    def open(self) -> Ints:
        return np.flatnonzero(~self.names.astype(bool))

    def name_by_points(self, points: Objects, names: Objects) -> None:
        """Name each group at which a point stands. Several points at one group share it by distance."""
        xy, homes = shapely.get_coordinates(shapely.centroid(points)), self.rows[self.is_home[self.rows]]
        if not len(homes):
            return
        distance, home = cKDTree(self.xy[homes]).query(xy)
        group_of = np.where(distance <= AT_POINT, self.group[homes[home]], -1)
        for group in np.unique(group_of[group_of >= 0]):
            own, rows = np.flatnonzero(group_of == group), np.flatnonzero(self.group == group)
            _, nearest = cKDTree(xy[own]).query(self.xy[rows])
            self.names[rows] = names[own[nearest]]

    def join_nearest(self, is_village: Bools, reach: float, fewest_apart: int) -> None:
        """Give each small group that is still open, whole, to the nearest of these buildings' villages."""
        rows, villagers = self.open, np.flatnonzero(is_village)
        rows = rows[self.homes[self.group[rows]] < fewest_apart]
        if len(rows) and len(villagers):
            distance, villager = cKDTree(self.xy[villagers]).query(self.xy[rows])
            nearest = best_of_each(self.group[rows], distance)
            nearest = nearest[distance[nearest] <= reach]
            name_of_group = np.full(len(self.homes), None)
            name_of_group[self.group[rows[nearest]]] = self.names[villagers[villager[nearest]]]
            self.names[rows] = name_of_group[self.group[rows]]


def _find(groups: _Groups, addresses: Objects, place_names: Layer | None) -> None:
    """Name all that are open. None takes the name of a village of the planner's, whose persons are its own."""
    names, is_open = groups.names, ~groups.names.astype(bool)
    taken = set(names[~is_open])
    addresses = np.where([address in taken for address in addresses], np.array(None), addresses)
    has_address = addresses.astype(bool) & is_open
    if has_address.any() and (has_address & groups.is_home).sum() >= MOSTLY * (is_open & groups.is_home).sum():
        _, nearest = cKDTree(groups.xy[has_address]).query(groups.xy[is_open & ~has_address])
        names[has_address], names[is_open & ~has_address] = addresses[has_address], addresses[has_address][nearest]
        return
    if place_names is not None:
        own = np.array([str(name).strip() for name in place_names.require("name")], object)
        is_new = np.array([name not in taken for name in own], bool)
        groups.name_by_points(place_names.shapes[is_new], own[is_new])
    unnamed = [group for group in np.unique(groups.group[groups.open]) if groups.homes[group] >= FEWEST_HOMES]
    if not unnamed and not names.any():
        unnamed = [groups.homes.argmax()]
    taken = set(names)
    for number, group in enumerate(sorted(unnamed, key=lambda group: -groups.homes[group]), 1):
        rows = np.flatnonzero(groups.group == group)
        name = _name(Counter(addresses[rows[has_address[rows]]]), number, taken)
        names[rows] = np.array([name], object)
        taken.add(name)
    groups.join_nearest(is_open & names.astype(bool), OUTLYING, FEWEST_HOMES)
    names[groups.open] = np.array([tr("Outlying houses")], object)


def _name(addresses: Counter, number: int, taken: set[str]) -> str:
    name = max(sorted(addresses), key=addresses.__getitem__) if addresses else tr("Settlement {number}", number=number)
    while name in taken:
        name = joined([name, f"({number})"])
    return name
