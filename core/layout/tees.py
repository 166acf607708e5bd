"""Where connections join a design's pipes, and each other."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.forest import best_of_each
from ..base.geometry import chainage, distances, lines_between
from ..model.connection_lines import MOST_ON_A_DRAIN, ConnectionLines
from ..model.design import Design
from ..model.kinds import System
from ..model.site import SAME_NODE
from .segments import Segments
from .surroundings import Surroundings

INTO_MANHOLE = 2.0
"""Metres from a node within which a connection joins it, and needs no tee."""
STEEPEST_MAIN = 3.0
"""Metres. A pump is reckoned at the upper node of its main, which must not lie more above the house's own."""


def place_tees(design: Design, rows: Ints) -> None:
    """Join these houses to the pipe nearest their foot, among those around their node."""
    network, houses = design.network, design.houses
    house, pipe = _pipes_around(design, rows)
    pipes = Segments(network.xy, np.column_stack([np.arange(len(network)), network.down]), np.empty(0))
    foot = houses.connection.foot[house]
    share = pipes.share_nearest(pipe, foot)
    best = best_of_each(house, distances(pipes.at(pipe, share), foot).round(3))
    house, pipe, tee = house[best], pipe[best], (share * network.length[pipe])[best]
    at_lower = (network.length[pipe] - tee < INTO_MANHOLE) & (share[best] > 0.5)
    houses.node[house] = np.where(at_lower, network.down[pipe], pipe)
    houses.connection.tee[house] = np.where(at_lower | (tee < INTO_MANHOLE), 0, tee.round(3))


def _pipes_around(design: Design, rows: Ints) -> tuple[Ints, Ints]:
    """Pairs of a house and a pipe that it may join."""
    network, houses = design.network, design.houses
    children, down = network.forest().children, network.down.tolist()
    pairs = [
        (row, pipe)
        for row, node in zip(rows.tolist(), houses.node[rows].tolist())
        for pipe in (node, down[node], *children[node])
    ]
    house, pipe = np.array(pairs, int).reshape(-1, 2).T
    node = houses.node[house]
    to_sewer = (
        (houses.system[house] == System.GRAVITY) | (network.system[node] == System.GRAVITY) | network.is_station[node]
    )
    usable = (pipe >= 0) & (network.system[pipe] == np.where(to_sewer, System.GRAVITY, System.PRESSURE))
    usable &= ~network.is_station[pipe] & ~(network.is_station[node] & (pipe == network.down[node]))
    usable &= to_sewer | (network.ground[pipe] - network.ground[node] < STEEPEST_MAIN)
    return house[usable], pipe[usable]


def cut_corners(connections: ConnectionLines, rows: Ints, ends: Floats, surroundings: Surroundings) -> None:
    """Settle how each of these connections reaches an end that lies away from its foot.

    It runs straight there if nothing is in the way, and otherwise turns at the foot.
    """
    rows = rows[distances(connections.foot[rows], ends[rows]) > SAME_NODE]
    straight = surroundings.hindrance(lines_between(connections.xy[rows], ends[rows]))
    hindered = rows[straight > 0]
    to_foot = surroundings.hindrance(lines_between(connections.xy[hindered], connections.foot[hindered]))
    for row in hindered[straight[straight > 0] > to_foot]:
        connections.lay(row, np.vstack([connections.vertices(row), connections.foot[row]]))
    connections.foot[rows[connections.by_foot(ends)[rows]]] = np.nan


def share_drains(design: Design) -> None:
    """Merge drains that meet at a bend on their way to the same place: the shortest goes on, and a few may join it."""
    houses, connections, ends = design.houses, design.houses.connection, design.drain_ends()
    lengths = connections.lengths(ends)
    rows = np.flatnonzero((houses.system == System.GRAVITY) & connections.has_bends)
    owners: dict[bytes, int] = {}
    sharers = {row: [row] for row in rows.tolist()}
    for row in rows[np.argsort(lengths[rows], kind="stable")].tolist():
        vertices = connections.vertices(row)
        for bend in range(1, len(vertices)):
            rest = vertices[bend:].tobytes() + ends[row].tobytes()
            owner = owners.get(rest, row)
            if owner == row or len(sharers[owner]) == MOST_ON_A_DRAIN:
                owners[rest] = row
                continue
            connections.lay(row, vertices[:bend])
            connections.foot[row], connections.joins[row] = vertices[bend], houses.id[owner]
            connections.onward[row] = round(lengths[row] - chainage(vertices[: bend + 1])[-1], 3)
            sharers[row] = sharers[owner]
            sharers[row].append(row)
            break
