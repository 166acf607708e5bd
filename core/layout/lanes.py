"""Lanes: where more than a few houses' connections run together, their common way becomes part of the streets.

The search then weighs a lane as it does any street, and sizing gives its sewer levels and manholes.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Floats, Ints, Objects
from ..base.forest import members
from ..base.geometry import distances, part_of
from ..model.connection_lines import MOST_ON_A_DRAIN, ConnectionLines
from .noding import SHORTEST_RUN
from .segments import Segments
from .surroundings import THROUGH_NO_GO, Surroundings

LANE_TRAITS = (1.0, 1.0, 0, 1)
"""As welcome and as dear as a street, but on private land."""
ONE_TRENCH = 2.0
"""Metres. Connections that lie nearer together take the same way."""
SHORTEST_LANE = 8.0
"""Metres. Less is no more than the width of the street, in which any drains to one manhole come together."""


class Lane(NamedTuple):
    street: int
    line: Floats
    """Its vertices, from the street."""
    houses: Ints


def find_lanes(connections: ConnectionLines, segment: Ints, surroundings: Surroundings) -> Iterator[Lane]:
    """Yield a lane for each crowd of connections: the longest of them, as far as any other runs beside it."""
    placed = np.flatnonzero(segment >= 0)
    for crowd in _crowds(connections.foot[placed]):
        houses = placed[crowd]
        lines = shapely.reverse(connections.take(houses).lines(connections.foot[houses]))
        longest = shapely.length(lines).argmax()
        together = _metres_beside(lines, lines[longest])
        if np.count_nonzero(together >= SHORTEST_LANE) <= MOST_ON_A_DRAIN:
            continue
        line = part_of(lines[longest], 0, np.delete(together, longest).max() / lines[longest].length)
        if surroundings.hindrance(np.array([line])) < THROUGH_NO_GO:
            yield Lane(segment[houses[longest]], shapely.get_coordinates(line).round(3), houses[together >= ONE_TRENCH])


def _crowds(feet: Floats) -> list[Ints]:
    """Return the groups of feet that lie together, and are too many for one drain."""
    pairs = cKDTree(feet).query_pairs(ONE_TRENCH, output_type="ndarray")
    group = Segments(feet, pairs, np.empty(0)).pieces()
    return [rows for rows in members(group, group.max(initial=-1) + 1) if len(rows) > MOST_ON_A_DRAIN]


def _metres_beside(lines: Objects, way: shapely.Geometry) -> Floats:
    """Return the whole metres for which each line, from its start, keeps beside the way."""
    metres = np.arange(way.length)
    gaps = shapely.distance(shapely.line_interpolate_point(lines[:, None], metres), way)
    is_beside = (gaps <= ONE_TRENCH) & (metres <= shapely.length(lines)[:, None])
    return np.logical_and.accumulate(is_beside, axis=1).sum(axis=1) - 1.0


def with_lanes(streets: Segments, lanes: list[Lane]) -> Segments:
    """Return the streets with the lanes. Each ends at a node of its street: a new one, unless one is very near."""
    street, mouth = np.array([lane.street for lane in lanes]), np.array([lane.line[0] for lane in lanes])
    to_node, nodes = cKDTree(streets.xy).query(mouth)
    is_new = (to_node >= SHORTEST_RUN) | (streets.ends[street] != nodes[:, None]).all(axis=1)
    nodes[is_new] = len(streets.xy) + np.arange(is_new.sum())
    streets = streets.split(street[is_new], streets.share_nearest(street, mouth)[is_new])
    places, ends = list(streets.xy), []
    for below, lane in zip(nodes.tolist(), lanes):
        for vertex in lane.line:
            if distances(places[below], vertex) >= SHORTEST_RUN:
                ends.append((below, len(places)))
                below = len(places)
                places.append(vertex)
    return streets.with_more(np.array(ends), LANE_TRAITS, np.array(places)[len(streets.xy) :])
