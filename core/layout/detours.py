"""Ways round obstacles: shortest paths on a graph of points beside their corners, pulled straight."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import csr_matrix
from scipy.spatial import cKDTree

from ..base.arrays import Floats, Ints, Objects
from ..base.forest import Forest, best_of_each
from ..base.geometry import as_complex, chainage, distances, lines_between
from ..model.design import Houses
from .paths import cheapest_paths, neighbouring_pairs, unique_pairs
from .segments import Segments
from .surroundings import WALL, Surroundings

CLEAR_OF_WALLS, CLEAR_OF_BARRIERS = 0.8, 3.5
WALL_STEP, STREET_STEP = 10.0, 8.0
"""Metres between points along a wall, and along a street."""
AROUND = 30.0
"""Metres beside a house's straight way within which a detour is sought."""
NEIGHBOURS = 6
"""Each point is joined to this many, besides its neighbours in the Delaunay triangulation."""
BEND = 3.0
"""The metres of pipe that are worth laying to save a bend."""


class Detour(NamedTuple):
    house: int
    segment: int
    line: Floats
    """Its vertices, from the wall to the street."""
    hindrance: float


class Corners:
    def __init__(self, houses: Houses, rows: Ints, feet: Floats, streets: Segments, surroundings: Surroundings) -> None:
        """Place the points around the houses of `rows`, and around their straight lines to `feet`."""
        self.houses, self.rows, self.streets, self.surroundings = houses, rows, streets, surroundings
        areas = shapely.STRtree(shapely.buffer(lines_between(houses.xy[rows], feet), AROUND, quad_segs=2))
        near, _ = areas.query(houses.outline)
        near = np.unique(near)
        at_walls, owner = _points_beside(houses.outline[near], CLEAR_OF_WALLS, WALL_STEP)
        without_outline = rows[shapely.is_missing(houses.outline[rows])]
        on_streets, segment = _points_along(streets, np.unique(areas.query(streets.lines())[0]))
        barriers = surroundings.barriers.index
        others = np.append(
            surroundings.no_go.geometries, barriers.geometries[np.unique(areas.query(barriers.geometries)[0])]
        )
        others, _ = _points_beside(others, CLEAR_OF_BARRIERS, AROUND / 2)
        plots = surroundings.plots.index
        _, own_plots = plots.query(shapely.points(houses.xy[rows]), "within")
        at_fences, _ = _points_beside(plots.geometries[np.unique(own_plots)], -CLEAR_OF_WALLS, WALL_STEP)
        others = np.vstack([others, at_fences])

        xy = np.vstack([at_walls, houses.xy[without_outline], others, on_streets]).round(3)
        owner = np.concatenate([near[owner], without_outline, np.full(len(others) + len(on_streets), -1)])
        segment = np.append(np.full(len(xy) - len(segment), -1), segment)
        points = shapely.points(xy)
        keep = np.isin(np.arange(len(xy)), areas.query(points)[0]) & ~surroundings.in_buildings(points)
        self.xy, self.owner, self.segment = xy[keep], owner[keep], segment[keep]

    def _edges(self) -> csr_matrix:
        count = len(self.xy)
        _, nearest = cKDTree(self.xy).query(self.xy, range(2, min(NEIGHBOURS + 1, count) + 1))
        pairs = np.column_stack([np.repeat(np.arange(count), nearest.shape[1]), nearest.ravel()])
        pairs = unique_pairs(np.vstack([pairs, neighbouring_pairs(self.xy)]))
        start, end = self.xy[pairs.T]
        useful = (distances(start, end) < 2 * AROUND) & (self.segment[pairs] < 0).any(axis=1)
        start, end = start[useful], end[useful]
        # Never 0, which a sparse matrix takes for no edge.
        cost = distances(start, end) + self.surroundings.hindrance(lines_between(start, end)) + 1e-6
        return csr_matrix((cost, pairs[useful].T), shape=(count, count))

    def detours(self, loneliness: Callable[[Floats], Floats], longest: float) -> list[Detour]:
        """Return the best detour for each house that has one. `loneliness` weighs the points at which they may end."""
        ends = np.flatnonzero(self.segment >= 0)
        starts = np.flatnonzero(np.isin(self.owner, self.rows))
        if not len(ends) or not len(starts):
            return []
        cost, toward_street = cheapest_paths(self._edges(), ends, loneliness(self.xy[ends]))
        starts = starts[best_of_each(self.owner[starts], cost[starts])]
        onward = Forest(toward_street)
        paths = [onward.route(start) for start in starts[np.isfinite(cost[starts])].tolist()]
        return [detour for detour in self._pulled_straight(paths) if chainage(detour.line)[-1] <= longest]

    def _pulled_straight(self, paths: list[list[int]]) -> Iterator[Detour]:
        """Yield each path pulled straight to the fewest bends, from the nearest wall and square to its street."""
        sizes = np.array([len(path) for path in paths], int)
        first = np.cumsum(sizes) - sizes
        vertex = np.array([each for path in paths for each in path], int)
        house, segment = self.owner[vertex[first]], self.segment[vertex[first + sizes - 1]]
        xy, owner = self.xy[vertex], np.repeat(house, sizes)
        walls = nearest_walls(self.houses.outline[owner], self.houses.xy[owner], xy)
        feet = self.streets.nearest_points(np.repeat(segment, sizes), xy)
        pairs = [(start + a, start + b) for start, size in zip(first, sizes) for b in range(size) for a in range(b)]
        earlier, later = np.array(pairs, int).reshape(-1, 2).T

        def costs(start: Floats, end: Floats) -> list[float]:
            return (distances(start, end) + self.surroundings.hindrance(lines_between(start, end))).tolist()

        so_far, to_street, came_from = costs(walls, xy), costs(xy, feet), np.full(len(xy), -1)
        for (one, other), leg in zip(pairs, costs(xy[earlier], xy[later])):
            if so_far[one] + leg + BEND < so_far[other]:
                so_far[other], came_from[other] = so_far[one] + leg + BEND, one
        is_bend = distances(xy, feet) > WALL
        total, backward = np.add(so_far, to_street) + BEND * is_bend, Forest(came_from)
        for row, last in enumerate(best_of_each(np.repeat(np.arange(len(paths)), sizes), total).tolist()):
            kept = backward.route(last)[::-1]
            line = np.vstack([walls[kept[0]], xy[kept if is_bend[last] else kept[:-1]], feet[last]])
            line = line[np.append(True, distances(line[:-1], line[1:]) > 0)]
            if len(line) > 1:
                yield Detour(house[row], segment[row], line, total[last] - chainage(line)[-1])


def _points_beside(shapes: Objects, clearance: float, step: float) -> tuple[Floats, Ints]:
    """Points round each shape, or inside it at a negative clearance, and the shape of each."""
    rings = shapely.buffer(shapes, clearance, cap_style="square", join_style="mitre", mitre_limit=2)
    xy, shape = shapely.get_coordinates(
        shapely.segmentize(shapely.simplify(rings, abs(clearance) / 2), step), return_index=True
    )
    _, once = np.unique(as_complex(xy), return_index=True)
    return xy[once], shape[once]


def _points_along(streets: Segments, segments: Ints) -> tuple[Floats, Ints]:
    pieces = np.ceil(streets.lengths()[segments] / STREET_STEP).astype(int)
    segment = np.repeat(segments, pieces)
    place = np.arange(len(segment)) - np.searchsorted(segment, segment) + 0.5
    return streets.at(segment, place / np.repeat(pieces, pieces)), segment


def nearest_walls(outlines: Objects, centres: Floats, points: Floats) -> Floats:
    walls, has_outline = centres.copy(), ~shapely.is_missing(outlines)
    lines = shapely.shortest_line(outlines[has_outline], shapely.points(points[has_outline]))
    walls[has_outline] = shapely.get_coordinates(lines)[::2]
    return walls.round(3)
