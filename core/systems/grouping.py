"""Houses that drain by gravity to one shared tank: a valve pit or a pump."""

from __future__ import annotations

from heapq import heapify, heappop, heappush
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.geometry import lines_between
from ..hydraulics.sewage import drain_depth
from ..layout.surroundings import Surroundings
from ..model.design import Design
from ..model.kinds import System
from ..settings.parameters import Parameters

TANK_INLET_DEPTH = 2.0
"""Metres: the deepest that a drain may enter a pit or a shared tank."""


class _Group(NamedTuple):
    """Houses that could share a tank at a node. It sorts the fullest first, then by the shortest drains."""

    minus_houses: int
    drains: float
    node: int


def reaches_tank(house_ground: Floats, ground: Floats, length: Floats, parameters: Parameters) -> Bools:
    depth = drain_depth(house_ground, ground, length, parameters)
    return (length <= parameters.lateral_reach) & (depth <= max(TANK_INLET_DEPTH, parameters.drain_depth + 0.1))


def group_houses(
    design: Design,
    rows: Ints,
    system: System,
    most: int,
    surroundings: Surroundings | None,
    parameters: Parameters,
) -> list[tuple[int, list[int]]]:
    """Return groups of at most `most` of these houses, each at its own node or a neighbouring one of `system`.

    The fullest group is formed first. Houses that reach no node are in no group.
    """
    network, houses = design.network, design.houses
    children, down = network.forest().children, network.down.tolist()
    pairs = [
        (row, node)
        for row, own in zip(rows.tolist(), houses.node[rows].tolist())
        for node in (own, down[own], *children[own])
    ]
    house, node = np.array(pairs, int).reshape(-1, 2).T
    length = houses.connection.take(house).direct_lengths(network.xy[node])
    usable = (node == houses.node[house]) | ((node >= 0) & (network.system[node] == system) & ~network.is_station[node])
    usable &= reaches_tank(houses.ground[house], network.ground[node], length, parameters)
    if surroundings:
        bends, is_other = houses.connection.xy[house], usable & (node != houses.node[house])
        to_own, to_other = (
            surroundings.hindrance(lines_between(bends[is_other], network.xy[nodes[is_other]]))
            for nodes in (houses.node[house], node)
        )
        usable[is_other] = to_other <= to_own
    near: dict[int, list[tuple[float, int]]] = {}
    for far, row, at in sorted(zip(length[usable].tolist(), house[usable].tolist(), node[usable].tolist())):
        near.setdefault(at, []).append((far, row))

    def best_group(at: int) -> _Group:
        nearest = near[at][:most]
        return _Group(-len(nearest), sum(far for far, _ in nearest), at)

    queue, groups, taken = [best_group(at) for at in near], [], set[int]()
    heapify(queue)
    while queue:
        hoped_for = heappop(queue)
        at = hoped_for.node
        near[at] = [(far, row) for far, row in near[at] if row not in taken]
        if near[at] and best_group(at) == hoped_for:
            group = [row for _, row in near[at][:most]]
            groups.append((at, group))
            taken.update(group)
        if near[at]:
            heappush(queue, best_group(at))
    return groups
