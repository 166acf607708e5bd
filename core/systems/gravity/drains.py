"""Where, and how low, the houses' drains reach a sewer."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...hydraulics.sewage import drain_depth
from ...model.design import Design
from ...model.kinds import System
from ...settings.parameters import Parameters

CELLAR_DRAIN = 2.5
"""Metres below the ground at a house. Assumed."""


class Drains(NamedTuple):
    house: Ints
    node: Ints
    share: Floats
    """Where it joins, as a share of that node's pipe; 0 at the node."""
    level: Floats
    depth: Floats
    """The depth at which it arrives, below the line between the ground at the pipe's ends."""

    @classmethod
    def of(cls, design: Design, parameters: Parameters) -> Drains:
        network, houses = design.network, design.houses
        house = np.flatnonzero((houses.system == System.GRAVITY) & ~houses.existing)
        node, run = houses.node[house], (design.drain_lengths() + houses.connection.onward)[house]
        share = np.minimum(houses.connection.tee[house] / np.maximum(network.length[node], 1e-9), 1)
        ground = network.ground[node] + share * (network.ground[network.down[node]] - network.ground[node])
        depth = drain_depth(houses.ground[house], ground, run, parameters)
        return cls(house, node, share, ground - depth, depth)


def drains_a_cellar(design: Design, parameters: Parameters) -> Bools:
    """Return, by house, whether a drain from under a cellar's floor would still fall to its sewer."""
    network, drains, found = design.network, Drains.of(design, parameters), np.zeros(len(design.houses), bool)
    fall = np.nan_to_num(network.invert_up - network.invert_dn)[drains.node]
    sewer = (
        np.where(network.system == System.GRAVITY, network.invert_up, network.inlet)[drains.node] - drains.share * fall
    )
    found[drains.house] = drains.level - max(CELLAR_DRAIN - parameters.drain_depth, 0) >= sewer
    return found
