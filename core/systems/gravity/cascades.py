"""Further manholes down a steep hill, so that drops can take the fall that the pipes may not."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats, Ints
from ...layout.surroundings import Surroundings
from ...model.design import Design
from ...model.kinds import NodeKind, System
from ...model.network import Network
from ...model.site import Lock
from ...settings.settings import Settings
from ..loads import Loads
from .criteria import slope_limits

DEPTH_IN_HAND = 1.0
"""Metres of the allowed depth that a drop leaves for a wide pipe, a dip, and what pumps add to the flow."""
LEAST_DROP, SHORTEST_STEP = 0.3, 3.0
"""Metres."""


def add_cascades(design: Design, settings: Settings, locks: Sequence[Lock], surroundings: Surroundings) -> None:
    """Add manholes along the sewers that are too steep for one drop.

    A pipe that would run too fast starts deeper, behind a drop. Where one drop cannot be deep enough, sizing would have
    no way down but a station.
    """
    network, parameters = design.network, settings.parameters
    most_drop = max(parameters.max_depth - parameters.gravity_cover - settings.sewers.od[0] - DEPTH_IN_HAND, LEAST_DROP)
    fall = network.profile[:, 0] - network.profile[:, -1]
    is_steep = (network.system == System.GRAVITY) & ~network.existing & (fall > most_drop)
    for lock in locks:
        is_steep &= ~lock.starts_at(network.xy)
    pipes = np.flatnonzero(is_steep)
    if not len(pipes):
        return
    _, steepest = slope_limits(Loads.of(design, settings).peak[pipes], settings.sewers, parameters)
    in_drops = fall[pipes] - steepest.min(axis=1) * network.length[pipes]
    steps = np.minimum(np.ceil(in_drops / most_drop), network.length[pipes] // SHORTEST_STEP)
    while (is_left := steps > 1).any():
        pipes, steps = pipes[is_left], steps[is_left]
        pipes, steps = _after_first_step(network, pipes, 1 / steps, surroundings), steps - 1


def _after_first_step(network: Network, pipes: Ints, shares: Floats, surroundings: Surroundings) -> Ints:
    """Cut each pipe at this share of its length, and return the lower parts."""
    lower, samples = network.take(pipes), np.linspace(0, 1, network.profile.shape[1])
    lower.xy = network.along_pipes(pipes, shares * network.length[pipes]).round(3)
    lower.ground = np.round([np.interp(share, samples, levels) for share, levels in zip(shares, lower.profile)], 3)
    lower.kind[:], lower.inflow[:], lower.runoff_area[:] = NodeKind.PLAIN, 0, 0
    added = network.extend(lower)
    network.down[pipes] = added
    network.resample(np.append(pipes, added), surroundings.ground)
    return added
