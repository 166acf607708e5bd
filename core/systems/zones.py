"""Dividing a design into zones: subnetworks of one system, parted at stations."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ..base.arrays import Floats, Ints
from ..base.forest import totals
from ..model.design import Design
from ..model.kinds import NodeKind, System
from ..settings.parameters import Parameters

HAMLET_GAP = 150.0
"""On-site buildings nearer than this to each other are one zone."""


@dataclass
class Subnetwork:
    """Connected pipes of one system, or a bare rising main (NONE)."""

    system: System
    buildings: int
    kept: bool
    """The planner asked for it, or it is there already, so it stands however small."""
    below: int = -1
    above: list[int] = field(default_factory=list)


class Subnetworks:
    def __init__(self, design: Design, asked: Ints) -> None:
        """`asked` is the system that the planner gave each house."""
        network, houses, system = design.network, design.houses, _node_systems(design)
        runs_on = (system == system[network.down]) & ~network.is_station
        ends, self.of_node = np.unique(network.forest().within(runs_on).root, return_inverse=True)
        self.of_house = np.where(houses.node >= 0, self.of_node[houses.node], -1)
        buildings = totals(self.of_house, 1.0, len(ends))
        as_asked = totals(self.of_house, (asked == system[houses.node]) & (asked != System.NONE), len(ends))
        as_asked += totals(self.of_node, network.existing, len(ends))
        self.members = [
            Subnetwork(System(system[end]), int(count), bool(kept))
            for end, count, kept in zip(ends, buildings, as_asked)
        ]
        for number, end in enumerate(ends):
            if network.down[end] >= 0:
                below = self.members[number].below = int(self.of_node[network.down[end]])
                self.members[below].above.append(number)

    def hosts(self, least: int) -> list[int]:
        """Return the subnetwork that each joins: a bare main its station's, and a small one its own kind's."""
        parts = self.members
        host = list(range(len(parts)))
        size = [part.buildings for part in parts]
        neighbours = [{*part.above, part.below} - {-1} for part in parts]

        def absorb(number: int, into: int) -> None:
            host[number] = into
            size[into] += size[number]
            for other in neighbours[number] - {into}:
                neighbours[other] = neighbours[other] - {number} | {into}
            neighbours[into] = (neighbours[into] | neighbours[number]) - {number, into}

        def final(number: int) -> int:
            while host[number] != number:
                number = host[number]
            return number

        def is_small(number: int) -> bool:
            return (
                host[number] == number and size[number] < least and bool(neighbours[number]) and not parts[number].kept
            )

        def best_neighbour(number: int) -> int:
            feeders, own = set(map(final, parts[number].above)), parts[number].system
            return max(
                neighbours[number], key=lambda other: (parts[other].system == own, other in feeders, size[other], other)
            )

        from_outlets = [number for number, part in enumerate(parts) if part.below < 0]
        for number in from_outlets:
            from_outlets += parts[number].above
        for number in reversed(from_outlets):
            if not parts[number].buildings and parts[number].above:
                absorb(number, max(map(final, parts[number].above), key=size.__getitem__))
        while small := list(filter(is_small, from_outlets)):
            for number in sorted(small, key=size.__getitem__):
                if is_small(number):
                    absorb(number, best_neighbour(number))
        return [final(number) for number in range(len(parts))]

    def misfits(self, parameters: Parameters) -> dict[int, System]:
        """Return those too small to keep their system, each with that which it should have: its zone's, or on-site."""
        hosts = self.hosts(parameters.min_zone)
        served = np.bincount(hosts, [part.buildings for part in self.members], len(self.members))
        found = {}
        for number, (part, host) in enumerate(zip(self.members, hosts)):
            stands = served[host] >= parameters.min_zone or self.members[host].kept
            system = self.members[host].system if stands else System.ONSITE
            # A few pumped houses belong to the zone whose sewer or main they feed.
            is_pumped_spur = stands and part.system == System.PRESSURE and part.buildings <= parameters.pumped_houses
            if part.buildings and part.system != system and not is_pumped_spur:
                found[number] = system
        return found


def _node_systems(design: Design) -> Ints:
    """Return each node's system for zoning. A main with no house pump has none, and a station that of its inflow."""
    network, houses = design.network, design.houses
    forest, count = network.forest(), len(network)
    pumps = totals(np.where(houses.system == System.PRESSURE, houses.node, -1), 1.0, count)
    drains = totals(np.where(houses.system == System.GRAVITY, houses.node, -1), 1.0, count)
    pumps_above = network.runs(System.PRESSURE).sum_up(pumps * ~network.is_station)
    system = np.where((network.system == System.PRESSURE) & (pumps_above == 0), System.NONE, network.system)
    persons = forest.sum_up(design.load_at_nodes())
    for node in np.flatnonzero(network.is_station | (network.down < 0)).tolist():
        inlets = [inlet for inlet in forest.children[node] if not network.is_station[inlet]]
        if network.kind[node] == NodeKind.VACUUM_STATION:
            system[node] = System.VACUUM
        elif drains[node] or (network.system[inlets] == System.GRAVITY).any():
            system[node] = System.GRAVITY
        elif inlets:
            system[node] = system[max(inlets, key=persons.item)]
        else:
            system[node] = System.PRESSURE if pumps[node] else System.NONE
    return system


def assign_zones(design: Design, asked: Ints, least: int) -> list[System]:
    """Number the zones on the nodes and houses, the largest first, and return each zone's system."""
    network, houses, parts = design.network, design.houses, Subnetworks(design, asked)
    host = np.array(parts.hosts(least))[parts.of_node]
    is_zoned = (houses.node >= 0) & ~houses.existing
    buildings = totals(np.where(is_zoned, host[houses.node], -1), 1.0, len(parts.members))
    largest_first = np.argsort(-buildings, kind="stable")[: np.count_nonzero(buildings)]
    zone_of_part = np.full(len(parts.members), -1)
    zone_of_part[largest_first] = np.arange(len(largest_first))
    network.zone = zone_of_part[host]
    houses.zone = np.where(is_zoned, network.zone[houses.node], -1)
    network.zone[network.existing] = -1
    systems = [parts.members[number].system for number in largest_first]

    onsite = np.flatnonzero(houses.system == System.ONSITE)
    if len(onsite):
        hamlet = _hamlets(design, houses.xy[onsite])
        houses.zone[onsite] = len(systems) + hamlet
        systems += [System.ONSITE] * (hamlet.max() + 1)
    return systems


def _hamlets(design: Design, xy: Floats) -> Ints:
    """Return the hamlet of each on-site house, the largest first. Two with a sewer between are not neighbours."""
    pairs = cKDTree(xy).query_pairs(HAMLET_GAP, output_type="ndarray")
    one, other = xy[pairs.T]
    sewered = cKDTree(np.vstack([design.network.xy, design.houses.xy[design.houses.node >= 0]]))
    to_sewer, _ = sewered.query((one + other) / 2)
    pairs = pairs[to_sewer > np.hypot(*(one - other).T) / 2]
    links = coo_matrix((np.ones(len(pairs)), pairs.T), shape=(len(xy),) * 2)
    _, hamlet = connected_components(links, directed=False)
    rank = np.argsort(np.argsort(-np.bincount(hamlet), kind="stable"))
    return rank[hamlet]
