"""Which ends of an owner's lines meet: by their nodes' names where those are given, and else by place."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import shapely
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ...base.arrays import Bools, Floats, Ints
from ...base.forest import smallest
from ...base.geometry import distances, part_of
from ...base.text import tr
from ...model.findings import WARNING, Finding
from ...model.kinds import System
from .records import Links

SAME_NAME = 25.0
"""Metres within which ends that name the same node are one."""
WIDEST_GAP = 5.0
UNRELATED = 0.1
"""Metres. Levels farther apart, as at a drop or in a well, say nothing of each other."""
SURE = 0.02
"""Metres by which a line's levels must fit its neighbours' better one way round to settle which way that is."""


def turn_to_values(links: Links, gap: float) -> None:
    """Reverse the lines whose values for the start belong at the end, as their neighbours' values show."""
    tips = links.tips().reshape(-1, 2)
    one, other = cKDTree(tips).query_pairs(gap, output_type="ndarray").T
    tip, neighbour = np.append(one, other), np.append(other, one) // 2
    # A line meets itself, and its copies, at both ends: they say nothing of its direction.
    _, pair, meetings = np.unique(tip // 2 * len(links) + neighbour, return_inverse=True, return_counts=True)
    tip, neighbour = tip[meetings[pair] == 1], neighbour[meetings[pair] == 1]
    _, codes = np.unique(links.names.astype(str), return_inverse=True)
    names = np.where(links.names.astype(bool), codes.reshape(-1, 2), np.nan)

    def misfit(values: Floats, own: Floats) -> Floats:
        """By link: how far its values lie from the nearest of either end of the lines that meet it."""
        apart = np.minimum(np.abs(own.ravel()[tip, None] - values[neighbour]), UNRELATED)
        nearest = smallest(tip, np.nan_to_num(apart, nan=np.inf).min(axis=1, initial=np.inf), len(tips))
        return np.where(np.isfinite(nearest), nearest, np.nan).reshape(-1, 2)

    better = sum(
        np.nansum(misfit(values, values) - misfit(values, values[:, ::-1]), axis=1)
        for values in (links.invert, links.ground, names)
    )
    is_sure = np.abs(better) > SURE
    most_are_turned = np.sum(is_sure & (better > 0)) > np.sum(is_sure) / 2
    is_turned = np.where(is_sure, better > 0, most_are_turned)
    links.line[is_turned] = shapely.reverse(links.line[is_turned])
    links.mark(is_turned, "direction")


def nodes_of(links: Links, gap: float) -> tuple[Ints, Floats]:
    """Return the two nodes of each link, and the nodes' places.

    Nodes are numbered by place, whatever the order of the lines.
    """
    tips, names = links.tips().reshape(-1, 2), links.names.ravel()
    index, is_named = cKDTree(tips), names.astype(bool)
    one, other = index.query_pairs(SAME_NAME if is_named.any() else gap, output_type="ndarray").T
    # The ends of a short line stay apart.
    reach = np.minimum(gap, 0.4 * np.repeat(shapely.length(links.line), 2)) + 1e-3
    is_near = distances(tips[one], tips[other]) <= np.minimum(reach[one], reach[other])
    meet = np.where(is_named[one] & is_named[other], names[one] == names[other], is_near)
    _, node = connected_components(
        coo_matrix((np.ones(meet.sum()), (one[meet], other[meet])), shape=(len(tips),) * 2), directed=False
    )
    crowd = index.query_ball_point(tips, 0.01, return_length=True)
    order = np.lexsort((tips[:, 1], tips[:, 0], -crowd))
    _, first = np.unique(node[order], return_index=True)
    xy = tips[order[first]]
    by_place = np.lexsort((xy[:, 1], xy[:, 0]))
    return np.argsort(by_place)[node].reshape(-1, 2), xy[by_place].round(3)


def split_at_junctions(links: Links, manholes: Floats, gap: float) -> Links:
    """Return the links, split where one runs through a manhole or another ends on it.

    One that names both its nodes is left whole.
    """
    tips, is_sewer = links.tips().reshape(-1, 2), links.system == System.GRAVITY
    is_loose = cKDTree(tips).query_ball_point(tips, gap, return_length=True) == 1
    points = shapely.points(np.vstack([tips, manholes]))
    point, line = shapely.STRtree(links.line).query(shapely.buffer(points, gap, quad_segs=2), "intersects")
    of_sewer = np.append(np.repeat(is_sewer, 2), np.ones(len(manholes), bool))[point]
    is_loose = np.append(is_loose, np.zeros(len(manholes), bool))[point]
    length, at = shapely.length(links.line), shapely.line_locate_point(links.line[line], points[point])
    is_named = np.asarray(links.names.astype(bool).all(axis=1))
    is_cut = np.where(is_sewer[line], of_sewer | is_loose, is_loose) & ~is_named[line]
    is_cut &= (at > gap) & (at < length[line] - gap)
    cuts: dict[int, list[float]] = defaultdict(list)
    for row, metres in sorted(zip(line[is_cut].tolist(), at[is_cut].tolist())):
        if not cuts[row] or metres - cuts[row][-1] * length[row] > gap:
            cuts[row].append(metres / length[row])

    spans = [(row, *span) for row in range(len(links)) for span in zip([0.0, *cuts[row]], [*cuts[row], 1.0])]
    rows, shares = np.array([row for row, *_ in spans]), np.array([span for _, *span in spans])
    pieces, is_inner = links.at(rows), (shares > 0) & (shares < 1)
    for piece in np.flatnonzero(is_inner.any(axis=1)):
        pieces.line[piece] = part_of(pieces.line[piece], *shares[piece])
    between = pieces.invert[:, :1] + shares * np.diff(pieces.invert)
    pieces.invert = np.where(is_inner, between, pieces.invert)
    pieces.ground[is_inner] = pieces.depth[is_inner] = np.nan
    pieces.names[is_inner] = None
    for amounts in (pieces.persons, pieces.inflow, pieces.output):
        amounts[is_inner[:, 0]] = 0
    return pieces


def close_gaps(links: Links, gap: float, findings: list[Finding]) -> bool:
    """Run loose ends on to a separate piece nearby, the shortest gaps first. Returns whether there were any."""
    ends, xy = nodes_of(links, gap)
    _, piece = connected_components(coo_matrix((np.ones(len(ends)), ends.T), shape=(len(xy),) * 2), directed=False)
    row, end = np.nonzero(np.bincount(ends.ravel())[ends] == 1)
    points = shapely.points(xy[ends[row, end]])
    loose, target = shapely.STRtree(links.line).query(shapely.buffer(points, WIDEST_GAP), "intersects")
    bridges, tips, closed = shapely.shortest_line(points[loose], links.line[target]), links.tips(), []
    for pair in np.argsort(shapely.length(bridges).round(3), kind="stable"):
        own, at_end, other = row[loose[pair]], end[loose[pair]], target[pair]
        pieces = piece[ends[[own, other], 0]]
        if pieces[0] == pieces[1] or (own, at_end) in closed:
            continue
        piece[piece == pieces[0]] = pieces[1]
        start, reached = shapely.get_coordinates(bridges[pair])
        name, to_tips = None, distances(tips[other], start)
        if to_tips.min() <= WIDEST_GAP:
            reached, name = tips[other, to_tips.argmin()], links.names[other, to_tips.argmin()]
        else:
            links.names[other] = None  # So that it may be split there.
        line = shapely.get_coordinates(links.line[own])
        links.line[own] = shapely.linestrings(np.vstack([line, reached] if at_end else [reached, line]))
        links.names[own, at_end] = name
        closed.append((own, at_end))
        message = tr(
            "Pipe {id} ended {gap:.1f} m from pipe {other}, and was joined to it.",
            id=links.source[own],
            gap=distances(start, reached),
            other=links.source[other],
        )
        findings.append(Finding(WARNING, "gap_closed", message, tr("Check that they do join."), xy=tuple(start)))
    links.mark(np.array([own for own, _ in closed], int), "gap")
    return bool(closed)


def repeats(links: Links, gap: float) -> Bools:
    """Return whether each link lies on another between the same nodes.

    Of each such set, the one with most values does not count as a repeat.
    """
    ends, _ = nodes_of(links, gap)
    known = np.isfinite(np.column_stack([links.invert, links.od, links.bore])).sum(axis=1)
    kept: dict[tuple[int, ...], list[int]] = defaultdict(list)
    found = np.zeros(len(links), bool)
    for row in np.argsort(-known, kind="stable").tolist():
        twins = kept[(*sorted(ends[row].tolist()), links.system[row])]
        found[row] = bool(twins) and shapely.hausdorff_distance(links.line[row], links.line[twins]).min() <= gap
        if not found[row]:
            twins.append(row)
    return found
