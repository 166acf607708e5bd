"""Schools, hotels and the like, put on their buildings; and zoned land, which gets a row of its own."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import shapely

from ...base.arrays import Floats, Ints, Objects
from ...model.choices import Drawn
from ...model.design import ZONED_LAND, Houses
from ...model.kinds import System
from ...settings.settings import Settings

AT_BUILDING = 15.0
"""Metres from a point to the wall of the building that it stands for."""
EDGE_STEP, AS_NEAR = 10.0, 20.0
"""Metres between the points tried on the edge of zoned land, and by which one may be farther from a street."""


def buildings_at(shapes: Objects, houses: Houses) -> list[Ints]:
    """Return the standing buildings that each shape means: those that a polygon meets, or the nearest to a point."""
    standing = np.flatnonzero(houses.use.astype(bool) & np.isfinite(houses.xy).all(axis=1))
    outlines, centres = houses.outline[standing], shapely.points(houses.xy[standing])
    index = shapely.STRtree(np.where(shapely.is_missing(outlines), centres, outlines))

    def meant_by(shape: shapely.Geometry) -> Ints:
        if shapely.get_dimensions(shape) == 0:
            _, nearest = index.query_nearest(shapely.get_parts(shape), AT_BUILDING, all_matches=False)
            return np.unique(nearest)
        met = np.sort(index.query(shape, "intersects"))
        within = met[shapely.intersects(shape, centres[met])]
        # A small mark may touch a building and miss its centre.
        return within if len(within) else met

    return [standing[meant_by(shape)] for shape in shapes]


def apply_loads(houses: Houses, loads: Drawn, settings: Settings) -> None:
    """Put each load on its buildings, or on a new row if it has none. Residents that a field states there stay."""
    if not len(loads):
        return
    parameters, found = settings.parameters, buildings_at(loads.shapes, houses)
    is_large = ~(shapely.area(houses.outline) < parameters.shed_area)
    rows_of = [rows[is_large[rows]] if is_large[rows].any() else rows for rows in found]
    for number, kind in enumerate(loads.fields["kind"]):
        if kind == ZONED_LAND or not len(rows_of[number]):
            rows_of[number] = houses.extend(_row_at(loads.shapes[number], f"loads:{number + 1}"))
    taken = np.unique(np.concatenate(rows_of))
    houses.persons[taken] *= houses.is_stated[taken]
    houses.other_load[taken] = houses.other_pe[taken] = houses.beds[taken] = houses.months[taken] = 0
    houses.system[taken], houses.reason[taken] = System.NONE, None
    for number, rows in enumerate(rows_of):
        _add(houses, rows, {name: values[number] for name, values in loads.fields.items()}, settings)


def _row_at(shape: shapely.Geometry, source: str) -> Houses:
    xy = shapely.get_coordinates(shapely.point_on_surface(shape)).round(2)
    return Houses(xy, source=np.array([source], object))


def _add(houses: Houses, rows: Ints, load: dict, settings: Settings) -> None:
    """Share a load among its buildings by their footprints."""
    parameters, usual = settings.parameters, settings.unit_loads[load["kind"]]
    area = np.nan_to_num(shapely.area(houses.outline[rows]), nan=1.0)
    units = load["units"] * area / area.sum()
    litres, pe, months = (
        next(each for each in (load[name], getattr(usual, name), as_a_home) if np.isfinite(each))
        for name, as_a_home in (
            ("litres", parameters.persons * parameters.litres_per_day),
            ("pe", parameters.persons),
            ("months", 12),
        )
    )
    added, before = units * litres / parameters.litres_per_day, houses.other_load[rows]
    # Zoned land gives no sewage yet.
    in_use = added * months * (load["kind"] != ZONED_LAND) + before * houses.months[rows]
    houses.months[rows] = (in_use / np.maximum(before + added, 1e-12)).round(6)
    houses.other_load[rows] = (before + added).round(6)
    houses.other_pe[rows] = (houses.other_pe[rows] + units * pe).round(6)
    houses.beds[rows] = (houses.beds[rows] + units * usual.beds).round(6)
    houses.use[rows], houses.year[rows] = load["kind"], load["year"]


def move_to_edges(houses: Houses, loads: Drawn, streets: Objects, ground: Callable[[Floats], Floats]) -> None:
    """Move the row of each piece of zoned land to its edge: the lowest of the points that are nearest to a street."""
    for row in np.flatnonzero(houses.use == ZONED_LAND):
        land = loads.shapes[int(houses.source[row].partition(":")[-1]) - 1]
        if shapely.get_dimensions(land) == 2:
            edge = shapely.get_coordinates(shapely.segmentize(shapely.boundary(land), EDGE_STEP)).round(2)
            _, distance = shapely.STRtree(streets).query_nearest(
                shapely.points(edge), return_distance=True, all_matches=False
            )
            near = edge[distance <= distance.min() + AS_NEAR]
            houses.xy[row] = houses.connection.xy[row] = near[np.nan_to_num(ground(near), nan=np.inf).argmin()]
