"""Ways across the open ground between the nodes of a tree: on a grid, then pulled straight."""

from __future__ import annotations

import math

import numpy as np
import shapely
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.forest import greatest
from ..base.geometry import lines_between
from .surroundings import Surroundings

FARTHEST = 1500.0
"""Metres from its start that a link is sought."""
FINEST_STEP, MOST_CELLS = 12.0, 120_000
FROM_BUILDINGS = 1.5
FROM_NODE = 8
"""The number of nearest cells that a node of the tree is joined to."""
CLIMB = 100.0
CROSSING = 100.0
"""The metres of pipe that weigh as much as a metre of climb, and as a crossing."""
HIGHER = 0.3
"""Metres by which straightening may raise a link's highest ground."""
NEXT_CELLS = ((1, 0), (0, 1), (1, 1), (1, -1))


def climbing_cost(length: Floats, rise: Floats) -> Floats:
    return length + CLIMB * np.maximum(rise, 0)


class Fields:
    """A grid over the open ground, on which links are sought. Its first points are the nodes given."""

    def __init__(self, nodes: Floats, ground: Floats, starts: Ints, surroundings: Surroundings) -> None:
        self.surroundings, barriers = surroundings, surroundings.barriers
        buildings = shapely.buffer(surroundings.insides.geometries, FROM_BUILDINGS, join_style="mitre")
        water = barriers.index.geometries[barriers.is_area]
        self.obstacles = shapely.STRtree(np.concatenate([buildings, surroundings.no_go.geometries, water]))

        low, high = nodes[starts].min(axis=0) - FARTHEST, nodes[starts].max(axis=0) + FARTHEST
        low, high = (
            np.maximum(low, nodes.min(axis=0) - FARTHEST / 5),
            np.minimum(high, nodes.max(axis=0) + FARTHEST / 5),
        )
        self.step = max(FINEST_STEP, math.sqrt(np.prod(high - low) / MOST_CELLS))
        grid = np.stack(np.meshgrid(*(np.arange(*span, self.step) for span in zip(low, high))), axis=-1).round(3)
        cells = grid.reshape(-1, 2)
        self.xy, self.ground = np.vstack([nodes, cells]), np.append(ground, surroundings.ground(cells))

        number = np.pad(len(nodes) + np.arange(len(cells)).reshape(grid.shape[:2]), 1, constant_values=-1)
        pairs = [np.column_stack([number.ravel(), np.roll(number, shift, (0, 1)).ravel()]) for shift in NEXT_CELLS]
        _, nearest = cKDTree(cells).query(nodes, FROM_NODE, distance_upper_bound=2 * self.step)
        joined = np.where(nearest < len(cells), len(nodes) + nearest, -1)
        pairs.append(np.column_stack([np.repeat(np.arange(len(nodes)), FROM_NODE), joined.ravel()]))
        self.edges = self._edges(np.vstack(pairs))

    def _is_clear(self, lines: Objects) -> Bools:
        hit, _ = self.obstacles.query(lines, "intersects")
        return np.bincount(hit, minlength=len(lines)) == 0

    def _edges(self, pairs: Ints) -> csr_matrix:
        pairs = pairs[(pairs >= 0).all(axis=1) & np.isfinite(self.ground[pairs]).all(axis=1)]
        lines = lines_between(*self.xy[pairs.T])
        is_clear = self._is_clear(lines)
        weight = shapely.length(lines) + CROSSING * self.surroundings.barriers_met(lines) + 1e-6
        tail, head = np.vstack([pairs[is_clear], pairs[is_clear, ::-1]]).T
        cost = climbing_cost(np.tile(weight[is_clear], 2), self.ground[head] - self.ground[tail])
        return csr_matrix((cost, (tail, head)), shape=(len(self.xy),) * 2)

    def ways_from(self, start: int) -> tuple[Floats, Ints]:
        """Return the cost of the cheapest path from `start` to each point, and the point before it on that path."""
        return dijkstra(self.edges, indices=start, limit=FARTHEST, return_predecessors=True)

    def link(self, end: int, before: Ints) -> Floats:
        """The vertices of the way to `end`, as few as keep it clear and low."""
        path = [end]
        while before[path[-1]] >= 0:
            path.append(before[path[-1]])
        on_grid = shapely.linestrings(self.xy[path[::-1]])
        lines = shapely.simplify(on_grid, self.step * np.array([100, 8, 4, 2, 1, 0.5, 0.01]), preserve_topology=False)
        xy, line = shapely.get_coordinates(shapely.segmentize(lines, self.step), return_index=True)
        highest = greatest(line, np.nan_to_num(self.surroundings.ground(xy), nan=np.inf), len(lines))
        met = self.surroundings.barriers_met(lines)
        fits = self._is_clear(lines) & (highest <= self.ground[path].max() + HIGHER) & (met <= met[-1])
        fits[-1] = True
        return shapely.get_coordinates(lines[fits.argmax()])
