"""Zone polygons that hug their buildings and pipes, and never overlap."""

from __future__ import annotations

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Floats
from ..base.forest import members
from ..base.geometry import as_complex, as_wkb, inside
from ..base.remembered import remembered
from ..model.design import Design
from ..model.kinds import System
from ..systems.zones import HAMLET_GAP

MARGIN = 20.0
CLOSING = 60.0
"""Gaps narrower than twice this are filled."""
SMALLEST_HOLE = 30_000.0
SEED_STEP = 20.0
SEAM = 0.02


def zone_outlines(design: Design, systems: list[System]) -> list[shapely.Geometry]:
    network, houses = design.network, design.houses
    piped = np.flatnonzero((network.down >= 0) & (network.zone >= 0))
    placed = np.flatnonzero(houses.zone >= 0)
    # Seeds stand for a zone: its buildings, and points along its pipes and connections.
    joined = placed[houses.node[placed] >= 0]
    start = np.vstack([network.xy[piped], network.xy[houses.node[joined]]])
    end = np.vstack([network.xy[network.down[piped]], houses.xy[joined]])
    steps = np.ceil(np.hypot(*(end - start).T) / SEED_STEP).astype(int)
    line = np.repeat(np.arange(len(steps)), steps)
    share = ((np.arange(len(line)) - np.searchsorted(line, line)) / steps[line])[:, None]
    seeds = np.vstack([houses.xy[placed], start[line] * (1 - share) + end[line] * share]).round(2)
    zone = np.append(houses.zone[placed], np.append(network.zone[piped], houses.zone[joined])[line])
    first = np.sort(np.unique(as_complex(seeds), return_index=True)[1])
    seeds, zone = seeds[first], zone[first]

    own = members(zone, len(systems))
    shapes = np.array([_blob(seeds[rows], system) for rows, system in zip(own, systems)], object)
    one, other = shapely.STRtree(shapes).query(shapes, "intersects")
    index, outlines = cKDTree(seeds), []
    for number, rivals in enumerate(members(np.where(one != other, one, -1), len(systems))):
        shape = shapes[number]
        if len(rivals):
            contested = shapely.intersection(shape, shapely.union_all(shapes[other[rivals]]))
            shape = shapely.difference(shape, _lost_ground(contested, seeds, zone == number, index))
        parts = shapely.get_parts(shapely.buffer(shape, -SEAM, join_style="mitre"))
        homes = shapely.multipoints(seeds[own[number]])
        outlines.append(shapely.MultiPolygon(list(parts[shapely.intersects(parts, homes)])))
    return outlines


@remembered(2000)
def _blob(points: Floats, system: System) -> shapely.Geometry:
    if not len(points):
        return shapely.Polygon()
    reach = max(MARGIN + CLOSING, HAMLET_GAP * 0.6 * (system == System.ONSITE))
    # Few discs are needed to cover the rest: one for each occupied square.
    squares = as_complex(np.floor(points / (2 * MARGIN)))
    sparse = points[np.unique(squares, return_index=True)[1]]
    grown = shapely.union_all(shapely.buffer(shapely.points(sparse), reach, quad_segs=4))
    shape = shapely.buffer(shapely.simplify(grown, 2), MARGIN + 10 - reach, quad_segs=4)
    outside = points[~inside(shapely.buffer(shape, -5), points)]
    shape = shapely.union_all([shape, *shapely.buffer(shapely.points(outside), MARGIN, quad_segs=4)])
    filled = [
        shapely.Polygon(part.exterior, [ring for ring in part.interiors if shapely.Polygon(ring).area > SMALLEST_HOLE])
        for part in shapely.get_parts(shapely.simplify(shape, 1.5))
    ]
    return shapely.union_all(filled)


def _lost_ground(contested: shapely.Geometry, seeds: Floats, is_own: Bools, index: cKDTree) -> shapely.Geometry:
    """Return that part of the ground which several zones claim that lies nearer to another zone's seed."""
    probes = shapely.get_coordinates(shapely.segmentize(contested, SEED_STEP))
    if not len(probes):
        return shapely.Polygon()
    reach = index.query(probes)[0] + SEED_STEP
    near = {seed for found in index.query_ball_point(probes, reach) for seed in found}
    low, high = probes.min(axis=0), probes.max(axis=0)
    around = np.array(index.query_ball_point((low + high) / 2, (high - low).max() / 2 + SEAM, p=np.inf), int)
    rows = np.union1d(list(near), around[inside(contested, seeds[around])]).astype(int)
    if is_own[rows].all() or not is_own[rows].any():
        return shapely.Polygon() if is_own[rows].all() else contested
    return _nearer_to_others(as_wkb(contested), seeds[rows], is_own[rows])


@remembered(2000)
def _nearer_to_others(ground: bytes, seeds: Floats, is_own: Bools) -> shapely.Geometry:
    contested = shapely.from_wkb(ground)
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(seeds), extend_to=contested))
    theirs, _ = shapely.STRtree(shapely.points(seeds[~is_own])).query(cells, "contains")
    # Grown a hair, so that the cut leaves no sliver along the old edge.
    return shapely.intersection(shapely.union_all(shapely.make_valid(cells[np.unique(theirs)])), contested.buffer(0.01))
