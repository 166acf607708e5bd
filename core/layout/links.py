"""Off-street links that join detached pieces of street."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import shapely
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import minimum_spanning_tree

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.geometry import distances, lines_between
from ..model.site import Site
from .noding import SHORTEST_RUN, covered
from .paths import neighbouring_pairs, unique_pairs
from .segments import Segments
from .surroundings import Surroundings

LINK_TRAITS = (3.0, 1.0, 0, 1)
NEAR_NODE = 2.0
ASIDE = [side * metres for metres in (4, 8, 14, 22, 35, 50) for side in (1, -1)]
IsOpen = Callable[[Floats, Floats], Bools]


def barred(lines: Objects, site: Site) -> Bools:
    """Return whether each line crosses a no-go area or follows a forbidden street."""
    found = covered(lines, site.choices["routes"].marked("forbid"))
    found[shapely.STRtree(site.choices["no_go"].shapes).query(lines, "intersects")[0]] = True
    return found


def with_links(graph: Segments, site: Site, surroundings: Surroundings, longest: float) -> Segments:
    """Return the graph with the shortest set of links that joins every piece that can be joined.

    A link that would run through a building gets a bend round it, or is none.
    """
    piece, nodes = graph.pieces(), np.flatnonzero(graph.degrees())
    if len(np.unique(piece[nodes])) < 2:
        return graph

    def is_open(starts: Floats, ends: Floats) -> Bools:
        lines = lines_between(starts, ends)
        return ~barred(lines, site) & ~surroundings.in_buildings(lines)

    pairs = nodes[neighbouring_pairs(graph.xy[nodes])]
    pairs = unique_pairs(pairs[piece[pairs[:, 0]] != piece[pairs[:, 1]]])
    gaps = distances(*graph.xy[pairs.T])
    pairs = pairs[(gaps <= longest) & (gaps > 0.01)]
    pairs = pairs[~barred(lines_between(*graph.xy[pairs.T]), site)]
    starts, ends = graph.xy[pairs.T]
    bends = _bends(starts, ends, is_open)
    length = distances(starts, bends) + distances(bends, ends)
    usable = np.flatnonzero(length <= longest)
    usable = usable[np.isfinite(site.ground(bends[usable]))]
    if not len(usable):
        return graph
    usable = usable[np.argsort(length[usable], kind="stable")]
    joins, shortest = np.unique(np.sort(piece[pairs[usable]], axis=1), axis=0, return_index=True)
    # A link's rank orders as its length does, and names it afterwards.
    ranks = minimum_spanning_tree(coo_matrix((shortest + 1.0, joins.T), shape=(piece.max() + 1,) * 2)).data
    chosen = usable[np.sort(ranks).astype(int) - 1]
    is_bent = ~is_open(starts[chosen], ends[chosen])
    graph, bent = _with_square_links(graph, pairs[chosen[~is_bent]], is_open), chosen[is_bent]
    corners = len(graph.xy) + np.arange(len(bent))
    legs = np.column_stack([pairs[bent].ravel(), np.repeat(corners, 2)])
    return graph.with_more(legs, LINK_TRAITS, bends[bent].round(3))


def _bends(starts: Floats, ends: Floats, is_open: IsOpen) -> Floats:
    """Return for each link its middle, or else the nearest point beside that by which it is open; NaN if none is."""
    middles, along = (starts + ends) / 2, (ends - starts) / distances(starts, ends)[:, None]
    bends = np.where(is_open(starts, ends)[:, None], middles, np.nan)
    for aside in ASIDE:
        rows = np.flatnonzero(np.isnan(bends).any(axis=1))
        tried = middles[rows] + aside * along[rows, ::-1] * (1, -1)
        works = is_open(starts[rows], tried) & is_open(tried, ends[rows])
        bends[rows[works]] = tried[works]
    return bends


def _with_square_links(graph: Segments, links: Ints, is_open: IsOpen) -> Segments:
    """Add these links to the graph. They join nodes, but where a street passes nearer, the link goes there."""
    piece, index, links = graph.pieces(), shapely.STRtree(graph.lines()), links.copy()
    split, shares = list[int](), list[float]()
    for link in links:
        length = np.hypot(*(graph.xy[link[0]] - graph.xy[link[1]]))
        end, segment = index.query(shapely.buffer(shapely.points(graph.xy[link]), length))
        is_across = piece[graph.ends[segment, 0]] == piece[link[1 - end]]
        start, segment = link[end[is_across]], segment[is_across]
        share = graph.share_nearest(segment, graph.xy[start])
        lines = lines_between(graph.xy[start], graph.at(segment, share))
        from_nodes = np.minimum(share, 1 - share) * shapely.length(index.geometries[segment])
        is_usable = (
            (from_nodes > NEAR_NODE)
            & (shapely.length(lines) > SHORTEST_RUN)
            & is_open(graph.xy[start], graph.at(segment, share))
        )
        saved = np.where(is_usable, length - shapely.length(lines), 0)
        best = saved.argmax()
        if saved[best] > SHORTEST_RUN and segment[best] not in split:
            link[:] = start[best], len(graph.xy) + len(split)
            split.append(segment[best])
            shares.append(share[best])
    return graph.split(np.array(split, int), np.array(shares)).with_more(links, LINK_TRAITS)
