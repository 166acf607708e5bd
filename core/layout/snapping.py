"""The nodes at which the search counts the houses."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Ints
from ..base.geometry import lines_between
from ..model.design import Houses
from .noding import SHORTEST_RUN
from .segments import Segments
from .surroundings import Surroundings

SHARED_NODE = 15.0
"""Metres along the street between a house's foot and its node, at most."""
GROUP_SPAN = 1.6 * SHARED_NODE


def with_house_nodes(segments: Segments, houses: Houses, segment: Ints, surroundings: Surroundings) -> Segments:
    """Give a node to each house that has a `segment`. None lies across a barrier from its houses."""
    rows = np.flatnonzero(segment >= 0)
    segment, feet, lengths = segment[rows], houses.connection.foot[rows], segments.lengths()
    along = segments.share_nearest(segment, feet) * lengths[segment]
    nearer_end = segments.ends[segment, (along > lengths[segment] / 2).astype(int)]
    to_end = np.minimum(along, lengths[segment] - along)
    is_parted = surroundings.barriers_met(lines_between(feet, segments.xy[nearer_end])) > 0
    at_end = to_end <= np.where(is_parted, SHORTEST_RUN, SHARED_NODE)
    houses.node[rows] = nearer_end

    order = np.lexsort((along, segment))
    order = order[~at_end[order]]
    last = np.roll(order, 1)
    from_last = lines_between(
        np.where((segment[last] == segment[order])[:, None], feet[last], feet[order]), feet[order]
    )
    is_parted = (surroundings.barriers_met(from_last) > 0) & (shapely.length(from_last) > SHORTEST_RUN)
    groups: list[list[int]] = []
    for row, parted in zip(order.tolist(), is_parted.tolist()):
        first = groups[-1][0] if groups else row
        if not groups or parted or segment[first] != segment[row] or along[row] - along[first] > GROUP_SPAN:
            groups.append([])
        groups[-1].append(row)
    for number, group in enumerate(groups):
        houses.node[rows[group]] = len(segments.xy) + number
    firsts, lasts = (np.array([group[end] for group in groups], int) for end in (0, -1))
    return segments.split(segment[firsts], (along[firsts] + along[lasts]) / 2 / lengths[segment[firsts]])
