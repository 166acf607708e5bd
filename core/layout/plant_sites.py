"""Where a local plant could stand: at a street below each settlement's low points, clear of its homes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import coo_matrix, csr_matrix
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import cKDTree

from ..base.arrays import Floats, Objects
from ..base.geometry import as_complex, lines_between
from ..base.text import joined, tr
from ..model.design import Houses
from ..model.outlet import Outlet
from ..model.site import Site
from ..settings.parameters import Parameters
from .graph import Graph, with_spur
from .links import barred
from .trees import Arcs

SETTLEMENT_GAP = 150.0
"""Metres between houses that still belong together."""
VALLEY_WIDTH = 700.0
"""A house that is the lowest of its settlement within this many metres marks a valley that could have a plant."""
CLEARANCES = (100.0, 50.0)
"""Metres from homes: the wanted distance, and the least. Both are assumed."""
CLIMB_WEIGHT = 150.0
"""Metres of sewer that are worth laying to avoid a metre of climb, as in routing."""
FARTHEST = 1500.0
"""How far from the low point a site is sought, in metres weighted for climb."""
OUTFALL_WEIGHT = 0.5
FARTHEST_WATER = 500.0
"""A metre of outfall to a watercourse weighs half a metre of sewer, up to where the effluent soaks away instead."""
FIELD_REACHES = (60.0, 90.0, 120.0, 150.0, 200.0)
"""Metres from the street at which a site in the fields is sought."""
APART = 300.0
MOST_SITES = 30


class LowPoint(NamedTuple):
    buildings: int
    """The number of buildings of its settlement within the valley's width."""
    house: int


def with_proposed_sites(graph: Graph, site: Site, parameters: Parameters) -> Graph:
    """Return the graph with sites on offer. With no outlet at all, one in the fields is offered too."""
    houses, xy, watercourses = graph.houses, graph.segments.xy, site.barriers.watercourses
    neighbours = site.all_buildings
    homes = cKDTree(neighbours.xy[(neighbours.load > 0) & np.isfinite(neighbours.xy[:, 0])])
    clearance, _ = homes.query(xy)
    to_water = _distance_to(watercourses, xy)
    arcs = Arcs(graph)
    climb = np.maximum(graph.ground[arcs.head] - graph.ground[arcs.tail], 0)
    streets = csr_matrix((arcs.length + CLIMB_WEIGHT * climb, (arcs.tail, arcs.head)), shape=(len(xy),) * 2)

    def best_site(low: LowPoint, limit: float, clearances: Sequence[float]) -> int | None:
        from_low_point = dijkstra(streets, indices=houses.node[low.house], limit=limit)
        score = from_low_point + OUTFALL_WEIGHT * np.minimum(to_water, FARTHEST_WATER)
        for least in clearances:
            if len(clear := np.flatnonzero(np.isfinite(from_low_point) & (clearance >= least))):
                return int(clear[score[clear].argmin()])
        return None

    def offer(node: int, low: LowPoint) -> Graph:
        fall, at = houses.ground[low.house] - graph.ground[node], graph.segments.xy[[node]]
        (from_homes,), _ = homes.query(at)
        return graph.with_sites(
            [node],
            [
                Outlet(
                    new=True, offered=True, reason=_reason(low, fall, from_homes, _distance_to(watercourses, at).item())
                )
            ],
        )

    low_points, given = _low_points(houses), len(graph.outlets)
    for low in low_points:
        if low.buildings < parameters.min_zone or len(graph.outlets) == given + MOST_SITES:
            break
        node = best_site(low, FARTHEST, CLEARANCES)
        if node is not None and np.hypot(*(xy[graph.outlets] - xy[node]).T).min(initial=np.inf) >= APART:
            graph = offer(node, low)
    if not given:
        start = int(houses.node[low_points[0].house])
        point = _in_the_fields(graph, start, homes, site)
        if point is not None and (linked := with_spur(graph, start, point, site, parameters)):
            graph = linked
            graph = offer(len(xy), low_points[0])
    if not len(graph.outlets):  # A plan needs one outlet, however poor the site.
        graph = offer(best_site(low_points[0], np.inf, (*CLEARANCES, 0)) or 0, low_points[0])
    return graph


def _in_the_fields(graph: Graph, node: int, homes: cKDTree, site: Site) -> Floats | None:
    """Return the point off the streets, clear of homes, that a node drains to most easily. None if there is none."""
    reach, bearing = (
        each.ravel() for each in np.meshgrid(FIELD_REACHES, np.linspace(0, 2 * np.pi, 16, endpoint=False))
    )
    start = graph.segments.xy[node]
    points = (start + reach[:, None] * np.column_stack([np.cos(bearing), np.sin(bearing)])).round(3)
    lines, climb = lines_between(points, start), site.ground(points) - graph.ground[node]
    is_open = np.isfinite(climb) & ~barred(lines, site) & (graph.surroundings.hindrance(lines) == 0)
    clearance, _ = homes.query(points)
    for least in CLEARANCES:
        if len(clear := np.flatnonzero(is_open & (clearance >= least))):
            return points[clear[(reach + CLIMB_WEIGHT * np.maximum(climb, 0))[clear].argmin()]]
    return None


def _distance_to(lines: Objects, xy: Floats) -> Floats:
    distance = np.full(len(xy), np.inf)
    if len(lines):
        (rows, _), found = shapely.STRtree(lines).query_nearest(
            shapely.points(xy), return_distance=True, all_matches=False
        )
        distance[rows] = found
    return distance


def _low_points(houses: Houses) -> list[LowPoint]:
    """Return the lowest house of each settlement's valleys, those with most buildings first."""
    placed = np.flatnonzero(houses.node >= 0)
    # One house stands for each square of a grid, the lowest, which keeps a town's pairs few.
    placed = placed[np.argsort(houses.ground[placed], kind="stable")]
    squares = as_complex(np.floor(houses.xy[placed] / (SETTLEMENT_GAP / 3)))
    _, lowest, buildings = np.unique(squares, return_index=True, return_counts=True)
    index = cKDTree(houses.xy[placed[lowest]])
    pairs = index.query_pairs(SETTLEMENT_GAP, output_type="ndarray")
    _, settlement = connected_components(
        coo_matrix((np.ones(len(pairs)), pairs.T), shape=(index.n,) * 2), directed=False
    )
    found = []
    for square, near in enumerate(index.query_ball_point(index.data, VALLEY_WIDTH)):
        valley = np.array(near)[settlement[near] == settlement[square]]
        if lowest[square] == lowest[valley].min():
            found.append(LowPoint(int(buildings[valley].sum()), int(placed[lowest[square]])))
    return sorted(found, reverse=True)


def _reason(low: LowPoint, fall: float, clearance: float, to_water: float) -> str:
    figures = {"count": low.buildings, "height": abs(fall), "clearance": clearance}
    if fall >= 0:
        place = tr(
            "Proposed {height:.1f} m below the lowest of {count} buildings, and {clearance:.0f} m from a home.",
            **figures,
        )
    else:
        place = tr(
            "Proposed {height:.1f} m above the lowest of {count} buildings, to be {clearance:.0f} m from a home.",
            **figures,
        )
    if np.isinf(to_water):
        return joined([place, tr("No watercourses were given, so its outfall is unknown.")])
    return joined([place, tr("The nearest watercourse is {distance:,.0f} m away.", distance=to_water)])
