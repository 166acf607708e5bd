"""Taking out the manholes that a sewer does not need. The search has a node every few houses."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.geometry import as_complex, distances, lines_between
from ..model.design import Design
from ..model.kinds import System
from ..model.network import Network
from ..model.site import Lock
from ..settings.parameters import Parameters
from .noding import STRAIGHTENING
from .surroundings import Surroundings

OFF_LINE = 2.5
"""Metres that a pipe may pass beside a node."""
OFF_AXIS = 2.95
"""Metres that a pipe may pass beside its street's axis.

That is looked up only where the streets' own straightening could add up to more.
"""
OFF_SLOPE = 0.45
"""Metres that a pipe may pass above or below a planned invert: digging that much more costs about a manhole."""
LEVEL_IN_HAND = 0.05
USUAL_SLOPE = 0.005
MOST_SKIPPED = 12


def thin_manholes(
    design: Design, depth: Floats, locks: Sequence[Lock], surroundings: Surroundings, parameters: Parameters
) -> None:
    """Bypass needless manholes: from the top of each run, keep the farthest that a straight pipe reaches.

    `depth` is the planned one at each node. The nodes passed are left with no load, to be pruned.
    """
    network = design.network
    is_needless = _needless(network, locks)
    reach = _farthest_reach(network, is_needless, depth, surroundings, parameters)
    for lock in locks:
        for start in np.flatnonzero(lock.starts_at(network.xy) & (network.system == System.GRAVITY)):
            end = network.down[start]
            while is_needless[end]:
                end = network.down[end]
            if lock.ends_at(network.xy[[end]]).all():
                reach[start] = end

    upper, down, farthest = np.arange(len(network)), network.down.tolist(), reach.tolist()
    longer = []
    for node in network.forest().upstream_first:
        if upper[node] == node and farthest[node] != down[node]:
            longer.append(node)
            passed = down[node]
            while passed != farthest[node]:
                upper[passed], passed = node, down[passed]
    design.houses.node = np.append(upper, -1)[design.houses.node]
    pipes = np.array(longer, int)
    network.down[pipes] = reach[pipes]
    network.resample(pipes, surroundings.ground)


def _needless(network: Network, locks: Sequence[Lock]) -> Bools:
    """Return whether each node lies between two sewers alike, with nothing else coming in."""
    onward = network.down
    is_alike = (network.dig == network.dig[onward]).all(axis=1) & (network.off_street == network.off_street[onward])
    found = np.zeros(len(network), bool)
    found[onward[network.continues(System.GRAVITY) & is_alike]] = True
    for lock in locks:
        found &= ~lock.starts_at(network.xy) & ~lock.ends_at(network.xy)
    return found & (network.forest().inlets == 1)


def _farthest_reach(
    network: Network, is_needless: Bools, depth: Floats, surroundings: Surroundings, parameters: Parameters
) -> Ints:
    """Return for each node the farthest node that its pipe could run straight to."""
    xy, reach, invert = network.xy, network.down.copy(), network.ground - depth
    shallowest = network.ground - parameters.gravity_cover - parameters.min_sewer / 1000
    # The next node may be planned deeper, for another inlet.
    arrives = np.minimum(invert - USUAL_SLOPE * network.length, shallowest[network.down])
    # Depth is checked at manholes, so one stays where a straight pipe could pass the limit.
    room = np.minimum(parameters.max_depth - LEVEL_IN_HAND - depth, OFF_SLOPE)
    crossed = network.crossings.astype(bool).astype(int)
    start = np.flatnonzero(network.system == System.GRAVITY)
    passed = network.down[start, None]
    for _ in range(MOST_SKIPPED):
        last = passed[:, -1]
        length = distances(xy[start], xy[network.down[last]])
        goes_on = is_needless[last] & (length <= parameters.spacing) & (length > 0)
        start, passed, last, length = start[goes_on], passed[goes_on], last[goes_on], length[goes_on, None]
        end = network.down[last]
        along, beside = _offsets(xy[start], xy[end], xy[passed])
        straight = invert[start, None] + along / length * (arrives[last] - invert[start])[:, None]
        below = invert[passed] - straight
        is_near = (np.abs(beside) <= OFF_LINE) & (along > 0) & (along < length)
        fits = np.flatnonzero((is_near & (below >= -OFF_SLOPE) & (below <= room[passed])).all(axis=1))
        strays = np.abs(beside[fits]).max(axis=1) > OFF_AXIS - STRAIGHTENING
        strays[strays] = surroundings.strays(xy[start[fits[strays]]], xy[end[fits[strays]]], OFF_AXIS)
        lines = lines_between(xy[start[fits]], xy[end[fits]])
        crosses_more = surroundings.barriers_met(lines) > crossed[start[fits]] + crossed[passed[fits]].sum(axis=1)
        fits = fits[~strays & ~surroundings.blocked(lines) & ~crosses_more]
        reach[start[fits]] = end[fits]
        passed = np.column_stack([passed, end])
    return reach


def _offsets(start: Floats, end: Floats, points: Floats) -> tuple[Floats, Floats]:
    """How far along each line, and how far beside it, each of its row's points lies."""
    direction = as_complex(end - start)
    turned = as_complex(points - start[:, None]) / (direction / np.abs(direction))[:, None]
    return turned.real, turned.imag
