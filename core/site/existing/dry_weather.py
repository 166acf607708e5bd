"""The links that are no part of the dry-weather tree, and why."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.forest import Forest
from ...base.text import tr
from ...model.existing import SetAside
from ...model.kinds import System
from .records import Links
from .untangling import onward_nodes

SAME_LEVEL = 0.02


def wet_part(links: Links, ends: Ints, leaving: Ints, loads: Floats, set_aside: list[SetAside]) -> Ints:
    """Return `leaving`, less the links that only overflows or rain can reach.

    Every link that is not in the result is added to `set_aside`, with its reason. `loads` are a model's, by node.
    """
    forest, spare = Forest(onward_nodes(ends, leaving)), np.setdiff1d(np.arange(len(links)), leaving)
    upper = (links.invert[spare, 1] > links.invert[spare, 0]).astype(int)
    start, end = ends[spare, upper], ends[spare, 1 - upper]
    has_link_out, link_out = leaving[start] >= 0, leaving[start]
    invert_out = np.where(ends[link_out, 0] == start, *links.invert[link_out].T)
    height = np.where(has_link_out, links.invert[spare, upper] - invert_out, np.nan)
    is_overflow = (
        links.is_overflow[spare]
        | (height > SAME_LEVEL)
        | (has_link_out & (links.system[link_out] != links.system[spare]))
    )
    for row, overflows, above in zip(spare, is_overflow, height):
        if overflows:
            reason = tr("It is an overflow.")
        elif np.isfinite(above) and links.system[row] == System.GRAVITY:
            reason = tr("The flow splits here. All of it is taken to go the other way.")
        else:
            reason = tr("It closes a loop.")
        set_aside.append(SetAside(links.line[row], links.source[row], reason))

    if loads.any():
        is_pumped = (leaving >= 0) & (links.system[leaving] != System.GRAVITY) & (links.system != System.GRAVITY).all()
        is_wet = forest.sum_up(loads + is_pumped) > 0
    else:  # A piece that starts at overflows alone is theirs.
        is_head = (forest.inlets == 0) & ~np.isin(np.arange(len(leaving)), end[is_overflow])
        is_wet = forest.any_up(is_head)[forest.root]
    for row in np.sort(leaving[~is_wet & (leaving >= 0)]):
        set_aside.append(SetAside(links.line[row], links.source[row], tr("No dry-weather flow reaches it.")))
    return np.where(is_wet, leaving, -1)
