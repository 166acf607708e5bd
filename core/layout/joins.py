"""The manholes and wells of an existing network, as outlets for new sewers."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Bools, Floats, Ints
from ..base.geometry import distances, lines_between
from ..model.kinds import NodeKind, System
from ..model.network import Network
from ..model.outlet import Outlet
from ..model.site import Site
from ..settings.parameters import Parameters
from .links import LINK_TRAITS, barred
from .segments import Segments
from .surroundings import Surroundings

IN_STREET = 3.0
"""Metres from a street's axis, or from a node, within which a manhole stands there."""


class Joins(NamedTuple):
    nodes: Ints
    """The nodes of the street graph at which new sewers may join."""
    intakes: Floats
    outlets: list[Outlet]


def joinable(network: Network, is_dead_end: Bools, parameters: Parameters) -> Ints:
    """Return the nodes that a new sewer may join: outlets, and the wells and manholes that are deep enough."""
    shallowest = parameters.gravity_cover + parameters.min_sewer / 1000
    takes_sewer = (network.system == System.GRAVITY) | (network.kind == NodeKind.PUMP_STATION)
    return np.flatnonzero(
        ((takes_sewer & (network.ground - network.intake >= shallowest)) | (network.down < 0)) & ~is_dead_end
    )


def with_joins(
    segments: Segments,
    network: Network,
    wanted: Ints,
    site: Site,
    surroundings: Surroundings,
    parameters: Parameters,
) -> tuple[Segments, Joins]:
    """Add a node for each `wanted` manhole that is in a street, or within a clear link of one.

    Of several in one place, the deepest counts.
    """
    wanted = wanted[np.argsort(np.nan_to_num(network.intake[wanted], nan=-np.inf), kind="stable")]
    index, reach = shapely.STRtree(segments.lines()), max(parameters.max_link, IN_STREET)
    found, segment = index.query_nearest(shapely.points(network.xy[wanted]), reach, all_matches=False)
    wanted = wanted[found]
    xy, feet = network.xy[wanted], segments.nearest_points(segment, network.xy[wanted])
    links, is_off = lines_between(feet, xy), distances(feet, xy) > IN_STREET
    is_usable = np.isfinite(site.ground(xy)) & ~(is_off & (barred(links, site) | surroundings.blocked(links)))
    wanted, segment, is_off = wanted[is_usable], segment[is_usable], is_off[is_usable]
    xy, feet = xy[is_usable], feet[is_usable]

    # Feet near a node, or near an earlier foot, share it.
    share, length = segments.share_nearest(segment, feet), segments.lengths()[segment]
    node = np.where(
        np.minimum(share, 1 - share) * length <= IN_STREET, segments.ends[segment, share.round().astype(int)], -1
    )
    new: list[int] = []
    for row in np.lexsort((share, segment)).tolist():
        if node[row] < 0:
            if not new or segment[new[-1]] != segment[row] or (share[row] - share[new[-1]]) * length[row] > IN_STREET:
                new.append(row)
            node[row] = len(segments.xy) + len(new) - 1
    segments = segments.split(segment[new], share[new])
    ends = np.column_stack([node[is_off], len(segments.xy) + np.arange(is_off.sum())])
    segments, node[is_off] = segments.with_more(ends, LINK_TRAITS, xy[is_off]), ends[:, 1]
    _, first = np.unique(node, return_index=True)
    wanted = wanted[first]
    return segments, Joins(
        node[first], network.intake[wanted], [replace(network.outlet[row], joins=row) for row in wanted.tolist()]
    )
