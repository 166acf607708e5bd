"""From street lines to a graph of straight runs that join where the streets do."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Bools, Floats, Objects
from ..model.site import Site
from ..settings.parameters import Parameters
from .segments import LEVEL, WEIGHT, Segments
from .surroundings import WALL, Surroundings

STRAIGHTENING = 1.5
"""How far a straight run may stray from the street's centre line."""
SHORTEST_RUN = 1.0
PICK_WIDTH = 2.0
"""How near a planner's line must run to a street to mean that street."""
CROSSING_LENGTH = 6.0
ROUTE_GAP = 10.0
PREFERRED_WEIGHT = 0.2


def street_graph(site: Site, surroundings: Surroundings, parameters: Parameters) -> Segments:
    streets, routes = site.streets, site.choices["routes"]
    traits = np.column_stack([streets.weight, streets.price_factor, streets.level, np.zeros(len(streets.lines))])
    drawn = _extended_to_streets(routes.marked("route"), streets.lines)
    drawn_traits = np.tile([PREFERRED_WEIGHT, 1.0, 0, 0], (len(drawn), 1))
    graph = Segments.of_lines(np.concatenate([streets.lines, drawn]), np.vstack([traits, drawn_traits]))
    graph = _close_gaps(_join_crossings(graph), parameters.gap)
    graph = _cut_at_ends(graph, routes.marked("prefer", "forbid"))
    graph.traits[covered(graph.lines(), routes.marked("prefer")), WEIGHT] = PREFERRED_WEIGHT
    graph = graph.only(~covered(graph.lines(), routes.marked("forbid")))
    graph = _outside_areas(graph, site.choices["no_go"].shapes)
    return _without_stubs(_straightened(graph.tidied(), surroundings)) if len(graph.ends) else graph


def covered(lines: Objects, marks: Objects) -> Bools:
    """Return whether a mark runs along each line, as against crossing it or ending on it."""
    found = np.zeros(len(lines), bool)
    if len(marks) and len(lines):
        strips = shapely.buffer(marks, PICK_WIDTH, cap_style="flat")
        strip, line = shapely.STRtree(lines).query(strips, "intersects")
        shared = shapely.length(shapely.intersection(strips[strip], lines[line]))
        found[line[shared > np.minimum(0.9 * shapely.length(lines[line]), CROSSING_LENGTH)]] = True
    return found


def _tips(lines: Objects) -> Objects:
    return np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])


def _cut_at_ends(graph: Segments, marks: Objects) -> Segments:
    """Split the segments at the marks' ends, so that a mark along part of a long one means only that part."""
    if not len(marks):
        return graph
    tips = _tips(marks)
    tip, segment = shapely.STRtree(graph.lines()).query_nearest(tips, PICK_WIDTH, all_matches=False)
    return graph.split(segment, graph.share_nearest(segment, shapely.get_coordinates(tips[tip]))).tidied()


def _extended_to_streets(routes: Objects, streets: Objects) -> Objects:
    """Return the drawn routes, with a line from each end to the street that it was meant to touch."""
    if not len(routes) or not len(streets):
        return routes
    ends = _tips(routes)
    end, street = shapely.STRtree(streets).query_nearest(ends, ROUTE_GAP, all_matches=False)
    return np.concatenate([routes, shapely.shortest_line(ends[end], streets[street])])


def _join_crossings(graph: Segments) -> Segments:
    lines = graph.lines()
    first, second = shapely.STRtree(lines).query(lines)
    apart = (graph.ends[first][:, :, None] != graph.ends[second][:, None, :]).all(axis=(1, 2))
    keep = (first < second) & apart & (graph.traits[first, LEVEL] == graph.traits[second, LEVEL])
    first, second = first[keep], second[keep]
    (a, b), (c, d) = graph.xy[graph.ends[first].T], graph.xy[graph.ends[second].T]

    def cross(u: Floats, v: Floats) -> Floats:
        return u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]

    with np.errstate(divide="ignore", invalid="ignore"):
        shares = np.array([cross(c - a, d - c), cross(c - a, b - a)]) / cross(b - a, d - c)
    meet = ((shares > -1e-9) & (shares < 1 + 1e-9)).all(axis=0)
    points = graph.at(first[meet], shares[0, meet])
    return graph.split(np.append(first[meet], second[meet]), shares[:, meet].ravel(), np.vstack([points] * 2)).tidied()


def _close_gaps(graph: Segments, gap: float) -> Segments:
    """Join each loose end to the other segments within `gap`, and any node to a piece that it nearly touches."""
    reach, piece = max(gap, 0.002), graph.pieces()
    boxes = shapely.box(*(graph.xy - reach).T, *(graph.xy + reach).T)
    node, segment = shapely.STRtree(graph.lines()).query(boxes)
    loose = graph.degrees()[node] == 1
    detached = (piece[node] != piece[graph.ends[segment, 0]]) & (graph.traits[segment, LEVEL] == 0)
    keep = (loose | detached) & (graph.ends[segment] != node[:, None]).all(axis=1)
    node, segment = node[keep], segment[keep]
    share = graph.share_nearest(segment, graph.xy[node])
    near = np.hypot(*(graph.at(segment, share) - graph.xy[node]).T) <= reach
    node, segment, share = node[near], segment[near], share[near]
    joined = graph.split(segment, share)
    return joined.with_more(np.column_stack([node, len(graph.xy) + np.arange(len(node))]), (1, 1, 0, 0)).tidied()


def _outside_areas(graph: Segments, areas: Objects) -> Segments:
    if not len(areas):
        return graph
    # Straightening must not pull a run back in.
    barred, lines = shapely.union_all(shapely.buffer(areas, STRAIGHTENING + SHORTEST_RUN)), graph.lines()
    hit = shapely.intersects(lines, barred)
    lines[hit] = shapely.difference(lines[hit], barred)
    parts, owner = shapely.get_parts(lines, return_index=True)
    return Segments.of_lines(parts, graph.traits[owner])


def _straightened(graph: Segments, surroundings: Surroundings) -> Segments:
    """Return the graph less the bends between junctions that a pipe need not follow."""
    count = len(graph.ends)
    # Half-segment h starts at node ends.ravel()[h], and h ^ 1 is its other end.
    node = graph.ends.ravel()
    by_node = np.argsort(node, kind="stable")
    pair = np.flatnonzero((np.diff(node[by_node]) == 0) & (graph.degrees()[node[by_node[:-1]]] == 2))
    one, other = by_node[pair], by_node[pair + 1]
    kinds = np.delete(graph.traits, LEVEL, axis=1)
    alike = (kinds[one // 2] == kinds[other // 2]).all(axis=1)
    onward = np.full(2 * count, -1)
    onward[one[alike]], onward[other[alike]] = other[alike], one[alike]

    seen, following, nodes = [False] * count, onward.tolist(), node.tolist()
    points, chain_of, firsts = [], [], list[int]()
    for half in np.flatnonzero(onward < 0).tolist() + list(range(0, 2 * count, 2)):
        if seen[half // 2]:
            continue
        firsts.append(half // 2)
        chain = [nodes[half]]
        while half >= 0 and not seen[half // 2]:
            seen[half // 2] = True
            chain.append(nodes[half ^ 1])
            half = following[half ^ 1]
        points += chain
        chain_of += [len(firsts) - 1] * len(chain)
    as_drawn = shapely.linestrings(graph.xy[points], indices=chain_of)
    chains = shapely.simplify(as_drawn, STRAIGHTENING, preserve_topology=False)
    cuts_corner = surroundings.in_buildings(chains)
    chains[cuts_corner] = shapely.simplify(as_drawn[cuts_corner], WALL, preserve_topology=False)
    return Segments.of_lines(chains, graph.traits[firsts])


def _without_stubs(graph: Segments) -> Segments:
    """Merge nodes that are too near for a pipe between them, at the busiest of them."""
    while (short := graph.lengths() < SHORTEST_RUN).any():
        cluster = graph.only(short).pieces()
        order = np.lexsort((-graph.degrees(), cluster))
        leader = order[np.searchsorted(cluster[order], cluster)]
        graph = Segments(graph.xy[leader], graph.ends, graph.traits).tidied()
    return graph.tidied()
