"""A site for each station beside its street, clear of the homes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ..base.arrays import Bools, Floats, Ints
from ..base.forest import best_of_each
from ..base.geometry import distances, lines_between
from ..model.design import Design, Houses
from ..model.kinds import Edit, NodeKind, System
from ..model.network import Network
from ..settings.parameters import Parameters
from .surroundings import Surroundings

FROM_HOMES = 15.0
"""Metres from a pump station to the nearest wall of a home. Assumed."""
FROM_STREET, FROM_BUILDINGS = 4.5, 3.0
DISTANCES = (6, 10, 14, 18, 24, 30, 40)
DIRECTIONS = 24
"""The sites tried lie on these rings round the node."""
METRE_NEARER = 10.0
"""The metres of pipe that are worth laying to gain a metre toward the wanted distance."""
METRE_OFF_LEVEL = 20.0
LOWEST = 1.5
"""Metres below the street. Lower ground may flood."""
SPUR_SLOPE = 0.006
BESIDE_SPUR = 2.0
MOST_NODES_BUT_INLETS = 3
"""The nodes that moving a station adds: for its main, its sewers, and a valve pit of its own."""
VACUUM_RISE = 0.1
"""Metres that a vacuum station may stand above its street, since its mains have few lifts to spare."""


class Homes:
    def __init__(self, *buildings: Houses) -> None:
        shapes = []
        for houses in buildings:
            lived_in = (houses.load > 0) & np.isfinite(houses.xy[:, 0])
            outlines, centres = houses.outline[lived_in], shapely.points(houses.xy[lived_in])
            shapes.append(np.where(shapely.is_missing(outlines), centres, outlines))
        self.index = shapely.STRtree(np.concatenate(shapes))

    def distance(self, xy: Floats) -> Floats:
        _, distance = self.index.query_nearest(shapely.points(xy), return_distance=True, all_matches=False)
        return distance


def wanted_clearance(network: Network, parameters: Parameters) -> Floats:
    return np.where(network.kind == NodeKind.VACUUM_STATION, parameters.station_clearance, FROM_HOMES)


def find_sites(
    network: Network, stations: Ints, homes: Homes, surroundings: Surroundings, parameters: Parameters
) -> dict[int, Floats]:
    """Return the best site beside the street for each station that has one.

    `network` must be sized, so that each inlet's depth is known.
    """
    angles = 2 * np.pi * np.arange(DIRECTIONS) / DIRECTIONS
    turns = np.cos(angles) + 1j * np.sin(angles)
    rings = np.outer(DISTANCES, turns).ravel()
    station = np.repeat(stations, len(rings))
    xy = (network.xy[station] + np.tile(np.column_stack([rings.real, rings.imag]), (len(stations), 1))).round(3)
    length, rise = distances(network.xy[station], xy), surroundings.ground(xy) - network.ground[station]
    spare_depth = parameters.max_depth - (network.ground - network.inlet)[station] - SPUR_SLOPE * length
    highest = np.where(network.kind[station] == NodeKind.VACUUM_STATION, VACUUM_RISE, spare_depth)
    fits = (rise <= highest) & (rise >= -LOWEST) & (surroundings.to_street(xy) >= FROM_STREET)
    station, xy, length, rise = station[fits], xy[fits], length[fits], rise[fits]

    spurs = lines_between(network.xy[station], xy)
    plots = shapely.box(*(xy - FROM_BUILDINGS).T, *(xy + FROM_BUILDINGS).T)
    is_clear = (surroundings.hindrance(spurs) == 0) & ~surroundings.blocked(plots) & ~surroundings.on_barriers(plots)
    too_near = np.maximum(wanted_clearance(network, parameters)[station] - homes.distance(xy), 0)
    score = length + METRE_NEARER * too_near + max(DISTANCES) * (too_near > 0) + METRE_OFF_LEVEL * np.abs(rise)
    best = np.flatnonzero(is_clear)[best_of_each(station[is_clear], score[is_clear])]
    return dict(zip(station[best].tolist(), xy[best]))


def move_stations(design: Design, sites: dict[int, Floats], surroundings: Surroundings) -> None:
    """Move stations to their sites.

    Each keeps its row. New nodes in the street lead its inlets to it, and take its main back.
    """
    network, changed = design.network, []
    # Adding rows copies the whole network, so enough for all are added at once.
    most = MOST_NODES_BUT_INLETS * len(sites) + np.isin(network.down, list(sites)).sum()
    blanks = network.take(np.zeros(most + 1, int))
    blanks.down[:] = -1
    free_rows = iter(network.extend(blanks).tolist())
    for station, site in sites.items():
        spurs = _lead_in(design, station, np.flatnonzero(network.down == station), free_rows)
        back = _in_street(network, station, next(free_rows))
        _step_along(network, back, surroundings)
        network.down[station], network.xy[station] = back, site
        (network.ground[station],) = surroundings.ground(site[None])
        network.sited[station] = True
        for node in (station, *spurs):
            network.easements[node] = None
            network.off_street[node] = network.locked[node] = False
            network.edited[node] = Edit.UNEDITED
        changed += [station, *spurs]
    network, pipes = network.take(slice(next(free_rows))), np.array(changed, int)
    design.network = network
    network.resample(pipes, surroundings.ground)
    network.dig[pipes] = surroundings.soil.along(network.lines()[pipes])
    network.crossings[pipes] = surroundings.barriers.crossings(network.lines()[pipes])


def _step_along(network: Network, node: int, surroundings: Surroundings) -> None:
    """Move a node a little down its pipe, so that a station's main comes back beside the spur, not on it."""
    nodes, step = np.array([node]), min(BESIDE_SPUR, network.length[node] / 2)
    network.ground[node] = np.interp(
        step, np.linspace(0, network.length[node], network.profile.shape[1]), network.profile[node]
    ).round(3)
    network.xy[nodes] = network.along_pipes(nodes, np.array([step])).round(3)
    network.resample(nodes, surroundings.ground)
    line = lines_between(network.xy[nodes], network.xy[network.down[nodes]])
    network.crossings[nodes] = surroundings.barriers.crossings(line, bridges=True)
    network.easements[nodes] = surroundings.plots.easements(line, network.off_street[nodes])


def _in_street(network: Network, station: int, row: int) -> int:
    """Make `row` a plain node where the station stands."""
    node = network.take([station])
    node.kind[:], node.why[:], node.inlet[:], node.output[:] = NodeKind.PLAIN, None, np.nan, 0
    node.inflow[:] = node.runoff_area[:] = 0
    network.put([row], node)
    return row


def _lead_in(design: Design, station: int, inlets: Ints, free_rows: Iterator[int]) -> list[int]:
    """Lead a station's inlets and houses to it through spurs from the street, and return the spurs' nodes.

    One spur takes all sewers and mains. Each vacuum main has its own, as it is a branch by itself.
    """
    network, houses, devices = design.network, design.houses, design.devices

    def spur(system: System, pipes: Ints, served: Bools) -> int:
        node = _in_street(network, station, next(free_rows))
        network.system[node], network.down[node], network.down[pipes] = system, station, node
        houses.node[served] = node
        devices.node[houses.device[served & (houses.device >= 0)]] = node
        return node

    is_vacuum, at_pit = (
        network.system[inlets] == System.VACUUM,
        (houses.node == station) & (houses.system == System.VACUUM),
    )
    branches = [[inlet] for inlet in inlets[is_vacuum]] or [[]] * bool(at_pit.any())
    spurs = [spur(System.VACUUM, np.array(pipes, int), at_pit & (houses.node == station)) for pipes in branches]
    others, served = inlets[~is_vacuum], houses.node == station
    if len(others) or served.any():
        by_gravity = System.GRAVITY in (*network.system[others], *houses.system[served])
        spurs.append(spur(System.GRAVITY if by_gravity else System.PRESSURE, others, served))
    return spurs
