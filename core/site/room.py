"""The ground on which each house could have a soakaway."""

from __future__ import annotations

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Complexes, Floats, Ints, Objects
from ..base.forest import totals
from ..base.geometry import as_complex
from ..model.site import Site
from ..settings.parameters import Parameters

REACH = 30.0
"""Metres from a house's centre within which ground may be its own, where no parcel says."""
USUAL_FOOTPRINT = 100.0
"""Square metres, of a building that is given as a point."""
HALF_ROAD = 4.0
"""Metres from a street's axis to the boundary of the plots beside it."""
DIRECTIONS, NEIGHBOURS = 24, 10
HOUSES_AT_ONCE = 2000


def room_of(site: Site, parameters: Parameters) -> Floats:
    """Return each house's free ground in m²: its parcel or its nearest ground, less the distances to be kept."""
    houses = site.all_buildings
    room = np.full(len(houses), np.nan)
    placed = np.flatnonzero(np.isfinite(houses.xy).all(axis=1))
    radius = np.sqrt(np.nan_to_num(shapely.area(houses.outline[placed]), nan=USUAL_FOOTPRINT) / np.pi)
    room[placed] = _nearest_ground(site, houses.xy[placed], radius, parameters)
    if site.parcels is not None:
        buildings = houses.outline[placed]
        discs = shapely.buffer(shapely.points(houses.xy[placed]), radius, quad_segs=4)
        house, area = _on_parcels(
            site, site.parcels.shapes, np.where(shapely.is_missing(buildings), discs, buildings), parameters
        )
        room[placed[house]] = area
    return room[: len(site.houses)].round()


def _nearest_ground(site: Site, xy: Floats, radius: Floats, parameters: Parameters) -> Floats:
    """Return the free part of the ground that is nearer to each house than to any other.

    Each neighbour, the street and the water bound it by a straight line, and buildings count as round. The free
    ground is summed along rays from the house.
    """
    centres, to_boundary = as_complex(xy), parameters.soakaway_to_boundary
    distance, neighbour = cKDTree(xy).query(xy, range(2, NEIGHBOURS + 2))
    neighbour = np.minimum(neighbour, len(xy) - 1)  # One that is missing is infinitely far.
    limits = [np.minimum(distance / 2 - to_boundary, distance - radius[neighbour] - parameters.soakaway_to_building)]
    bearings = [np.angle(centres[neighbour] - centres[:, None])]
    for lines, kept in (
        (site.streets.lines, HALF_ROAD + to_boundary),
        (site.barriers.waters, parameters.soakaway_to_water),
    ):
        offset = _toward_nearest(xy, lines, REACH + kept)
        limits.append((np.abs(offset) - kept)[:, None])
        bearings.append(np.angle(offset)[:, None])
    limit, bearing = np.hstack(limits), np.hstack(bearings)

    rays, room = np.linspace(0, 2 * np.pi, DIRECTIONS, endpoint=False), np.empty(len(xy))
    for start in range(0, len(xy), HOUSES_AT_ONCE):
        rows = slice(start, start + HOUSES_AT_ONCE)
        facing = np.cos(rays[:, None, None] - bearing[rows])
        meets = limit[rows] / np.where(np.abs(facing) < 1e-9, 1e-9, facing)
        farthest = np.min(meets, axis=2, where=facing > -1e-9, initial=REACH)
        # A house that stands within a kept distance has free ground only beyond it, on the far side.
        nearest = np.max(meets, axis=2, where=facing <= -1e-9, initial=0)
        nearest = np.maximum(nearest, radius[rows] + parameters.soakaway_to_building)
        room[rows] = np.pi * (np.maximum(farthest, nearest) ** 2 - nearest**2).mean(axis=0)
    return room


def _toward_nearest(xy: Floats, shapes: Objects, reach: float) -> Complexes:
    """Return the offset from each point to the nearest of the shapes; twice the reach where none is within it."""
    offset, points = np.full(len(xy), 2 * reach, complex), shapely.points(xy)
    point, shape = shapely.STRtree(shapes).query_nearest(points, reach, all_matches=False)
    start, end = (
        shapely.get_coordinates(shapely.shortest_line(points[point], shapes[shape])).reshape(-1, 2, 2).swapaxes(0, 1)
    )
    offset[point] = as_complex(end - start)
    return offset


def _on_parcels(site: Site, parcels: Objects, buildings: Objects, parameters: Parameters) -> tuple[Ints, Floats]:
    """Return the buildings that stand on a parcel, and the free ground of each. Those on one parcel share it."""
    house, parcel = shapely.STRtree(parcels).query(shapely.point_on_surface(buildings), "intersects")
    house, first = np.unique(house, return_index=True)
    built_on, own = np.unique(parcel[first], return_inverse=True)
    free = shapely.buffer(parcels[built_on], -parameters.soakaway_to_boundary, join_style="mitre")
    for shapes, kept in (
        (buildings, parameters.soakaway_to_building),
        (site.barriers.waters, parameters.soakaway_to_water),
    ):
        strips = shapely.buffer(shapes, kept, quad_segs=4)
        for plot, strip in shapely.STRtree(strips).query(free, "intersects").T.tolist():
            free[plot] = shapely.difference(free[plot], strips[strip])
    return house, (shapely.area(free) / totals(own, 1.0, len(free)))[own]
