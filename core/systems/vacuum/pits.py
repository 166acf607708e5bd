"""Valve pits, and the split of a station's network into branches."""

from __future__ import annotations

import numpy as np
import shapely

from ...base.arrays import Floats, Ints
from ...base.geometry import beside, chainage, distances
from ...layout.surroundings import Surroundings
from ...layout.tees import cut_corners
from ...model.connection_lines import ConnectionLines
from ...model.design import Design, Devices
from ...model.kinds import System
from ...settings.settings import Settings
from ..grouping import group_houses
from ..loads import pipe_growth
from ..pressure.devices import TANK_OFFSET
from .state import air_ratios

SHORTEST_PIPE = 1.0


def add_pits(design: Design, settings: Settings, surroundings: Surroundings) -> None:
    """Add shared valve pits at nodes. A house too far or too low for one gets its own, on a service line."""
    houses, network, parameters = design.houses, design.network, settings.parameters
    rows = np.flatnonzero((houses.system == System.VACUUM) & (houses.device < 0))
    groups = group_houses(design, rows, System.VACUUM, parameters.houses_per_pit, surroundings, parameters)
    for number, (node, group) in enumerate(groups):
        houses.node[group], houses.device[group] = node, len(design.devices) + number
    apart = rows[houses.device[rows] < 0]
    _add_service_lines(design, apart, surroundings)
    houses.device[apart] = len(design.devices) + len(groups) + np.arange(len(apart))
    nodes = np.append([node for node, _ in groups], houses.node[apart]).astype(int)
    design.devices.extend(Devices(network.xy[nodes], network.ground[nodes], nodes))


def _add_service_lines(design: Design, rows: Ints, surroundings: Surroundings) -> None:
    """Lay a vacuum pipe along each house's connection, from a pit beside the house, which becomes its node."""
    houses, network = design.houses, design.network
    cut_corners(houses.connection, rows, network.xy[houses.node], surroundings)
    connections = houses.connection.take(rows)
    lines = [_from_pit(shapely.get_coordinates(line)) for line in connections.lines(network.xy[houses.node[rows]])]
    heights = [
        np.interp(chainage(line), [0, chainage(line)[-1]], [houses.ground[row], network.ground[houses.node[row]]])
        for row, line in zip(rows, lines)
    ]
    sizes, before = np.array([len(line) for line in lines], int), len(network)
    for from_end in range(2, sizes.max(initial=0) + 1):
        longer = np.flatnonzero(sizes >= from_end)
        xy, ground = (np.array([values[each][-from_end] for each in longer]) for values in (lines, heights))
        houses.node[rows[longer]] = network.add_leaves(xy, ground.round(3), houses.node[rows[longer]], System.VACUUM)
    if surroundings.soil.is_given:
        network.dig[before:] = surroundings.soil.along(network.lines()[before:])
    houses.connection.put(rows, ConnectionLines(connections.starts()))


def _from_pit(line: Floats) -> Floats:
    """Return a connection's vertices from its pit on, with none too near the next for a pipe between them."""
    if distances(line[0], line[1]) > TANK_OFFSET + SHORTEST_PIPE:
        line[:1] = beside(line[:1], line[1:2], TANK_OFFSET)
    legs = distances(line[:-1], line[1:])
    # A bend is there to pass something, so it is drawn back where it can be, and not left out.
    bends = 1 + np.flatnonzero((legs[1:] < SHORTEST_PIPE) & (legs[:-1] > 3 * SHORTEST_PIPE))
    line[bends] = beside(line[bends], line[bends - 1], 2 * SHORTEST_PIPE)
    return line[np.append(distances(line[:-1], line[1:]) >= SHORTEST_PIPE, True)]


def split_branches(design: Design, settings: Settings) -> None:
    """Give a part of the network its own main to the station wherever a branch would be too long or too full."""
    network, tables, parameters = design.network, settings.vacuum, settings.parameters
    is_main = network.system == System.VACUUM
    forest = network.runs(System.VACUUM)
    length, persons = network.length * is_main, design.load_at_nodes(pipe_growth(design.houses, parameters)) * is_main
    to_station = forest.sum_down(length)
    ratio = air_ratios(forest.sum_up(length), forest.sum_up(persons), tables)[forest.root, 1]
    most_persons = tables.capacity[-1] / (parameters.vacuum_flow / 1000 * (1 + ratio))
    gathered_length, gathered_persons = length.tolist(), persons.tolist()
    for node in forest.upstream_first:
        inlets = sorted([] if network.existing[node] else forest.children[node], key=gathered_length.__getitem__)
        while inlets:
            total = sum(gathered_length[inlet] for inlet in inlets)
            people = gathered_persons[node] + sum(gathered_persons[inlet] for inlet in inlets)
            if total + to_station[node] <= parameters.max_branch and people <= most_persons[node]:
                gathered_length[node], gathered_persons[node] = length[node] + total, people
                break
            route = forest.route(node)
            express = network.take(route)
            express.down[:-1] = len(network) + np.arange(1, len(route))
            express.inflow[:], express.runoff_area[:], express.locked[:] = 0, 0, False
            first = network.extend(express)[0]
            network.down[inlets.pop()] = first
