"""Dividing the network among plan sheets."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ...base.arrays import Floats, Objects
from ...result.tables import Tables

MAP_SIZE = (320.0, 260.0)
"""The size of the map on an A3 sheet, in millimetres."""
FEW_SHEETS = 40
"""Up to so many, sheets are at 1:1,000; else at 1:2,000."""
SHIFTS = 8
"""So many heights of the rows are tried. The one that needs the fewest sheets is taken."""
LEAST_HAMLET, HAMLET_REACH = 3, 100.0
"""A hamlet has so many houses within so many metres."""
MARGIN = 6.0
"""Millimetres between the network and the edge of a sheet that has no neighbour there."""


def to_be_shown(tables: Tables) -> Objects:
    """Return the network, and the on-site houses that stand in hamlets. A lone farm gets no sheet of its own."""
    buildings = tables["buildings"]
    on_site = buildings.shapes[np.array(buildings["system"], object) == "onsite"]
    xy = shapely.get_coordinates(on_site)
    neighbours = cKDTree(xy).query_ball_point(xy, HAMLET_REACH, return_length=True) if len(xy) else np.empty(0)
    network = [tables[name].shapes for name in ("pipes", "connections", "nodes")]
    return np.concatenate([*network, shapely.points(xy[neighbours >= LEAST_HAMLET])])


@dataclass
class Tiles:
    """The areas that the plan sheets cover, from the north-west, row by row."""

    scale: int
    boxes: Objects

    @classmethod
    def usual(cls, tables: Tables) -> Tiles:
        close = cls.of(tables, 1000)
        return close if len(close.boxes) <= FEW_SHEETS else cls.of(tables, 2000)

    @classmethod
    def of(cls, tables: Tables, scale: int) -> Tiles:
        """Cover the network and the hamlets with sheets in level rows, within which they slide to where those are."""
        shapes = to_be_shown(tables)
        index, (width, height), margin = (
            shapely.STRtree(shapes),
            np.array(MAP_SIZE) * scale / 1000,
            MARGIN * scale / 1000,
        )
        west, south, east, north = shapely.total_bounds(shapes) + margin * np.array([-1, -1, 1, 1])
        spare = -(north - south) % height

        def rows_from(top: float) -> list[tuple[float, ...]]:
            boxes: list[tuple[float, ...]] = []
            for upper in np.arange(math.ceil(top), south, -height):
                row = shapely.box(west, upper - height, east, upper)
                spans = shapely.bounds(shapely.intersection(shapes[index.query(row, "intersects")], row))[:, ::2]
                boxes += [
                    (left, upper - height, left + width, upper)
                    for left in _left_edges(spans + np.array([-margin, margin]), width)
                ]
            return boxes

        tops = north + (spare / 2 + height * np.arange(SHIFTS) / SHIFTS) % height
        return cls(scale, shapely.box(*np.transpose(min(map(rows_from, tops), key=len))))


def _left_edges(spans: Floats, width: float) -> Iterator[float]:
    """Yield the left edges of the fewest sheets that cover these spans.

    Each run of adjoining ones is centred on what it shows.
    """
    runs: list[tuple[float, float]] = []
    for start, end in sorted(spans.tolist()):
        if runs and start < runs[-1][0] + width * math.ceil((runs[-1][1] - runs[-1][0]) / width):
            first, last = runs.pop()
            start, end = first, max(last, end)
        runs.append((start, end))
    free_from = -math.inf
    for start, end in runs:
        count = math.ceil((end - start) / width)
        left = max(math.floor((start + end - count * width) / 2), free_from)
        yield from (left + each * width for each in range(count))
        free_from = left + count * width
