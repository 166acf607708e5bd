"""Names for the nodes, as drawings show them."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Objects
from ..model.kinds import NodeKind, System
from ..model.network import Network

LETTERS = {System.GRAVITY: "S", System.PRESSURE: "P", System.VACUUM: "V"}
STATION_LETTERS = {NodeKind.PUMP_STATION: "PS", NodeKind.VACUUM_STATION: "VS", NodeKind.PLANT: "T"}


def branches(network: Network) -> list[list[int]]:
    """The nodes of each branch, from its lower end up. At a junction the branch takes the longest way on.

    Each branch is followed by those that join it, the lowest first.
    """
    forest = network.forest()
    longest = (forest.max_up(np.zeros(len(network)), network.length) + network.length).round(2).tolist()
    found, waiting = [], np.flatnonzero(network.down < 0).tolist()[::-1]
    while waiting:
        branch, sides = [waiting.pop()], []
        while inlets := forest.children[branch[-1]]:
            onward, *others = sorted(inlets, key=longest.__getitem__, reverse=True)
            branch.append(onward)
            sides += others
        found.append(branch)
        waiting += reversed(sides)
    return found


def node_labels(network: Network) -> Objects:
    """Return each node's label: a letter for its kind, its branch, and its place on that.

    S3.12 is the twelfth node up branch 3.
    """
    labels = np.full(len(network), None)
    kinds, systems = network.kind.tolist(), network.system.tolist()
    for number, branch in enumerate(branches(network), 1):
        first = 0 if network.down[branch[0]] < 0 else 1
        for place, node in enumerate(branch, first):
            labels[node] = f"{STATION_LETTERS.get(kinds[node]) or LETTERS[systems[node]]}{number}.{place}"
    return labels
