"""The layer of villages, and the village of everything else."""

from __future__ import annotations

from collections import Counter

import numpy as np
import shapely

from ..base.arrays import Objects
from ..base.forest import members, totals
from ..base.text import joined
from ..economics.bill import Bill
from ..economics.sharing import Sharing
from ..model.choices import Drawn
from ..model.design import Houses
from ..model.kinds import SEWERED, System, system_codes
from ..model.places import Places, built_up_groups
from .tables import Table

MARGIN = 30.0
"""Metres from the outermost homes to the outline of a village that has no border."""
NAMED_IN_ZONE = 3


def settlements_table(bill: Bill, places: Places, given: Drawn) -> Table:
    design = bill.analysis.design
    houses, network, sharing = design.houses, design.network, Sharing(design, places)
    is_served = (houses.system != System.SKIPPED) & ~houses.is_zoned_land
    lengths = [sharing.of_nodes(network.length * design.counted_nodes * (network.system == each)) for each in SEWERED]
    length, systems = np.sum(lengths, axis=0), np.array([*SEWERED, System.ONSITE])
    by_system = np.array([sharing.of_houses(houses.load * (houses.system == each)) for each in systems])
    connected = sharing.of_houses(houses.registered * (houses.node >= 0) * design.counted_houses)
    stations = network.xy[network.is_station & design.counted_nodes]
    block = {
        "geometry": _outlines(houses, places, given),
        "name": places.names,
        "buildings": sharing.of_houses(is_served * 1.0),
        "persons": sharing.of_houses(houses.persons),
        "beds": sharing.of_houses(houses.beds),
        "pe": sharing.of_houses(houses.pe),
        "sewered": sharing.of_houses(1.0 * (is_served & (houses.node >= 0))),
        "system": system_codes(systems[by_system.argmax(axis=0)]),
        "length_m": length,
        **dict(zip(("gravity_m", "pumped_m", "vacuum_m"), lengths)),
        "stations": totals(places.nearest(stations), 1.0, len(places.names)),
        "pers_km": 1000 * connected / np.where(length > 0, length, np.nan),
        "capex": sharing.of_bill(bill, "capex"),
        "annual": sharing.of_bill(bill, "annual"),
    }
    has_load = sharing.of_houses(houses.load) > 0
    return Table.of("settlements", {name: values[has_load] for name, values in block.items()})


def _outlines(houses: Houses, places: Places, given: Drawn) -> Objects:
    """Return each village's border if it was given, and else the hulls of its groups of homes."""
    homes = np.flatnonzero((houses.load > 0) & (places.of_house >= 0))
    group = built_up_groups(houses.xy[homes]) if len(homes) else homes
    outlines = np.full(len(places.names), None)
    for number, own in enumerate(members(places.of_house[homes], len(outlines))):
        shapes = given.shapes[(given.fields["name"] == places.names[number]) & (shapely.area(given.shapes) > 0)]
        if not len(shapes):
            clouds = [
                shapely.linestrings(np.repeat(houses.xy[homes[own[group[own] == each]]], 2, 0))
                for each in np.unique(group[own])
            ]
            shapes = shapely.buffer(shapely.convex_hull(clouds), MARGIN, quad_segs=2)
        outlines[number] = shapely.MultiPolygon(list(shapely.get_parts(shapely.union_all(shapes))))
    return outlines


def name_places(table: Table, places: Places, rows: slice | list[bool] = slice(None)) -> None:
    """Fill in the field `place` of these features: the village of the nearest home."""
    left, bottom, right, top = shapely.bounds(table.shapes).reshape(-1, 4).T
    names = np.full(len(table), None)
    names[rows] = places.named(places.nearest(np.column_stack([left + right, bottom + top])[rows] / 2))
    table.columns["place"] = names.tolist()


def zone_places(houses: Houses, count: int) -> list[str | None]:
    """Return the villages of each zone's buildings, the one with most first."""
    found: list[str | None] = []
    for rows in members(houses.zone, count):
        names = [name for name, _ in Counter(filter(None, houses.place[rows])).most_common()]
        found.append(joined(names[:NAMED_IN_ZONE] + ["…"] * (len(names) > NAMED_IN_ZONE), ", ") or None)
    return found
