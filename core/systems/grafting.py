"""Joining a draft of new work to the network that is there."""

from __future__ import annotations

import numpy as np

from ..layout.surroundings import Surroundings
from ..model.design import Design
from ..model.kinds import NodeKind


def graft(design: Design, today: Design, surroundings: Surroundings) -> None:
    """Add today's network to a draft, whose outlets that stand for existing nodes give way to them.

    The draft's houses are the same rows as `today`'s.
    """
    network, houses = design.network, design.houses
    old = today.copy()
    shares, wanted = (np.linspace(0, 1, each.profile.shape[1]) for each in (old.network, network))
    weights = np.array([np.interp(wanted, shares, unit) for unit in np.eye(len(shares))])
    old.network.profile = (old.network.profile @ weights).round(3)

    first = len(network)
    old.network.down[old.network.down >= 0] += first
    old.devices.node += first
    old.houses.node += first
    old.houses.device[old.houses.device >= 0] += len(design.devices)
    houses.put(old.houses.existing, old.houses.take(old.houses.existing))
    design.devices.extend(old.devices)
    network.extend(old.network)

    becomes = np.append(np.arange(len(network)), -1)
    for node in np.flatnonzero(network.kind[:first] == NodeKind.PLANT):
        if network.outlet[node].joins >= 0:
            becomes[node] = first + network.outlet[node].joins
    joining = np.flatnonzero(becomes[network.down] != network.down)
    network.down, houses.node = becomes[network.down], becomes[houses.node]
    network.resample(joining, surroundings.ground)
