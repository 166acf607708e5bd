"""A design: every decision, and nothing that can be computed from the decisions. SI units."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import numpy as np
import shapely

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.columns import Columns, column
from ..base.forest import Forest, forest_of, totals
from ..base.geometry import distances, lines_between
from .connection_lines import ConnectionLines
from .outlet import EXISTING


class System(IntEnum):
    """How a pipe carries sewage, or how a building is served. Arrays hold the numbers."""

    NONE = 0
    """No pipe; or, of a building, not yet decided."""
    GRAVITY = 1
    PRESSURE = 2
    """Rising mains too."""
    VACUUM = 3
    ONSITE = 4
    SKIPPED = 5

    @property
    def code(self) -> str:
        """The system's name as results and users write it."""
        return self.name.lower()

    @classmethod
    def of(cls, code: str) -> System:
        return cls[code.upper()]


class NodeKind(IntEnum):
    PLAIN = 0
    """A manhole, or a joint in a main."""
    PUMP_STATION = 1
    VACUUM_STATION = 2
    PLANT = 3


class OnsiteKind(IntEnum):
    """How a building with no sewer is served."""

    ONSITE_PLANT = 0
    """With a soakaway."""
    COMPACT_PLANT = 1
    """With a discharge to a ditch or a drain."""
    SEALED_TANK = 2

    @property
    def code(self) -> str:
        return self.name.lower()


class Edit(IntEnum):
    """What the planner changed in a pipe: nothing, its diameter only, or an invert."""

    UNEDITED = 0
    RESIZED = 1
    RELAID = 2


SEWERED = (System.GRAVITY, System.PRESSURE, System.VACUUM)
HOUSE_SYSTEMS = {system.code: system for system in System if system != System.NONE}
PIPE_SYSTEMS = {
    "gravity": System.GRAVITY,
    "pressure": System.PRESSURE,
    "rising": System.PRESSURE,
    "vacuum": System.VACUUM,
}
VALVE_PIT = -1
"""The `model` of a device that is no pump."""


def is_sewered(systems: Ints) -> Bools:
    return np.isin(systems, SEWERED)


def system_codes(systems: Ints) -> Objects:
    return np.array([system.code for system in System], object)[systems]


def alternative_codes(systems: Ints) -> Objects:
    """Return the codes of the systems, with None where there is no alternative."""
    return np.where(systems == System.NONE, np.array(None), system_codes(systems))


@dataclass
class Network(Columns):
    """A network of sewers: one row per node, with the pipe that leaves it."""

    ground: Floats = column(np.nan)
    down: Ints = column(-1)
    profile: Floats = column(np.nan)
    """Ground along the pipe, at equal steps from end to end."""
    kind: Ints = column(NodeKind.PLAIN)
    place: Ints = column(-1)
    """The node of the street tree on which it stands."""
    inlet: Floats = column(np.nan)
    """At a station, the level that sewage comes in at; at an existing sewer, its invert."""
    output: Floats = column(0.0)
    inflow: Floats = column(0.0)
    runoff_area: Floats = column(0.0)
    why: Objects = column(None)
    """The reason for a station."""
    sited: Bools = column(False)
    """Whether a station stands off the street, or where the planner put it."""
    clearance: Floats = column(np.nan)
    """From a station to the nearest home."""
    outlet: Objects = column(EXISTING)
    """What a node of the kind PLANT is."""
    system: Ints = column(System.NONE)
    length: Floats = column(0.0)
    along: Floats = column(0.0)
    """Of the persons counted at its node, those who really join along the pipe."""
    price_factor: Floats = column(1.0)
    off_street: Bools = column(False)
    od: Floats = column(np.nan)
    bore: Floats = column(np.nan)
    invert_up: Floats = column(np.nan)
    invert_dn: Floats = column(np.nan)
    barrels: Ints = column(1)
    locked: Bools = column(False)
    edited: Ints = column(Edit.UNEDITED)
    zone: Ints = column(-1)
    node_id: Ints = column(0)
    pipe_id: Ints = column(0)
    shape: Objects = column(None)
    """The line as the user drew it; None for a straight pipe."""
    crossings: Objects = column(None)
    easements: Objects = column(None)
    """Each cell is None, or a tuple of the pipe's crossings or easements."""

    existing: Bools = column(False)
    """Whether the node and its pipe are there already."""
    node_source: Objects = column(None)
    pipe_source: Objects = column(None)
    """The names that the owner of an existing network has for the node and the pipe."""
    inferred: Objects = column(None)
    """The values that the owner's records lack, by name."""
    spare_before: Floats = column(np.nan)
    pumps_spare_before: Floats = column(np.nan)
    """The flow that the pipe, and the station, could still take before the new work."""
    old_od: Floats = column(np.nan)
    old_output: Floats = column(np.nan)
    """The diameter of a pipe, and the output of a station's pumps, that are to be replaced."""
    alt_system: Ints = column(System.NONE)
    margin: Floats = column(np.nan)
    """The pipe's next best system, and what the plan would cost more in a year with it."""

    def forest(self) -> Forest:
        return forest_of(self.down)

    @property
    def is_station(self) -> Bools:
        return (self.kind == NodeKind.PUMP_STATION) | (self.kind == NodeKind.VACUUM_STATION)

    @property
    def held(self) -> Bools:
        """Whether each pipe keeps its inverts in sizing, as existing and locked pipes do.

        A lock does not hold them if only the diameter was changed: a larger pipe must lie deeper.
        """
        return self.existing | (self.locked & (self.edited != Edit.RESIZED))

    @property
    def fixed(self) -> Bools:
        """The pipes whose size is not for sizing to choose."""
        return self.existing | self.locked

    @property
    def intake(self) -> Floats:
        """By node: the lowest level at which a sewer may arrive. NaN if any will do."""
        is_manhole = self.existing & (self.system == System.GRAVITY)
        return np.where(
            is_manhole, self.invert_up, np.where(self.existing | (self.kind == NodeKind.PLANT), self.inlet, np.nan)
        )

    def stations_below(self) -> Ints:
        """Return, by node, how many stations its sewage passes from there on."""
        return self.forest().sum_down(self.is_station.astype(int))

    def continues(self, system: System) -> Bools:
        """Return whether each pipe is of `system` and runs on into another of it, with no well between."""
        return (self.system == system) & (self.system[self.down] == system) & ~self.is_station[self.down]

    def runs(self, system: System) -> Forest:
        """Return the forest whose trees are the unbroken runs of `system`. Any other node stands alone."""
        return self.forest().within(self.continues(system))

    def along_pipes(self, nodes: Ints, metres: Floats) -> Floats:
        """Return the points `metres` down the pipes that leave these nodes."""
        share = np.minimum(metres / np.maximum(self.length[nodes], 1e-9), 1)
        xy = self.xy[nodes] + share[:, None] * (self.xy[self.down[nodes]] - self.xy[nodes])
        drawn = ~shapely.is_missing(self.shape[nodes]) & (metres > 0)
        xy[drawn] = shapely.get_coordinates(shapely.line_interpolate_point(self.shape[nodes[drawn]], metres[drawn]))
        return xy

    def lines(self) -> Objects:
        """Return the line of each node's pipe. That of an outlet means nothing."""
        return np.where(shapely.is_missing(self.shape), lines_between(self.xy, self.xy[self.down]), self.shape)

    def bed(self, pipe: int, cover: float) -> Floats:
        """The ground along a pipe, lowered between its ends so that `cover` below it will do at each crossing."""
        bed, steps = self.profile[pipe].copy(), self.profile.shape[1] - 1
        for crossing in self.crossings[pipe] or ():
            first, last = np.clip([math.floor(crossing.start * steps), math.ceil(crossing.end * steps)], 1, steps - 1)
            under = slice(first, last + 1)
            bed[under] = np.minimum(bed[under], self.profile[pipe, under] - (crossing.cover - cover))
        return bed

    def beds(self, cover: float) -> Floats:
        beds = self.profile.copy()
        for pipe in np.flatnonzero(self.crossings.astype(bool)):
            beds[pipe] = self.bed(pipe, cover)
        return beds

    def depths_to_cross(self, pipe: int) -> Iterator[tuple[float, float]]:
        """Yield points on a pipe's crossings, each as a share of its length and the least depth of its crown.

        The depth is below the straight line between the ground at the pipe's ends.
        """
        ground = self.profile[pipe]
        shares, sag = np.linspace(0, 1, len(ground)), np.linspace(ground[0], ground[-1], len(ground)) - ground
        for crossing in self.crossings[pipe] or ():
            for share in (crossing.start, *shares[(shares > crossing.start) & (shares < crossing.end)], crossing.end):
                yield max(float(share), 1e-3), crossing.cover + float(np.interp(share, shares, sag))

    def resample(self, pipes: Ints, terrain: Callable[[Floats], Floats]) -> None:
        """Update the length and ground profile of pipes whose ends have changed.

        Over a hole in the terrain the ground runs straight.
        """
        down, samples = self.down[pipes], self.profile.shape[1]
        points = np.linspace(self.xy[pipes], self.xy[down], samples, axis=1)[:, 1:-1]
        profile = np.linspace(self.ground[pipes], self.ground[down], samples, axis=1).round(3)
        found = terrain(points.reshape(-1, 2)).reshape(len(pipes), samples - 2)
        profile[:, 1:-1] = np.where(np.isnan(found), profile[:, 1:-1], found)
        self.profile[pipes], self.length[pipes] = profile, distances(self.xy[pipes], self.xy[down])

    def add_leaves(self, xy: Floats, ground: Floats, down: Ints, system: System) -> Ints:
        """Add nodes, each with a straight pipe over evenly sloping ground to `down`, and return their rows."""
        profile = np.linspace(ground, self.ground[down], self.profile.shape[1], axis=1).round(3)
        leaves = Network(xy.round(3), ground, down, profile, place=self.place[down])
        leaves.length = np.hypot(*(leaves.xy - self.xy[down]).T)
        leaves.system[:] = system
        return self.extend(leaves)


@dataclass
class Houses(Columns):
    """The buildings: one row per input building, in an order that does not depend on the input's."""

    ground: Floats = column(np.nan)
    persons: Floats = column(0.0)
    source: Objects = column(None)
    system: Ints = column(System.NONE)
    node: Ints = column(-1)
    device: Ints = column(-1)
    reason: Objects = column(None)
    zone: Ints = column(-1)
    id: Ints = column(0)
    plant_barred: Bools = column(False)
    """Whether an on-site plant is forbidden for it."""
    onsite: Ints = column(OnsiteKind.ONSITE_PLANT)
    """What it has if it is on-site."""
    room: Floats = column(np.nan)
    """The square metres on which it could have a soakaway."""
    to_street: Floats = column(np.nan)
    """The metres from its wall to its own street."""
    certainty: Floats = column(np.nan)
    existing: Bools = column(False)
    """Whether it is connected already."""
    said_connected: Floats = column(np.nan)
    """Whether a field of the buildings layer says that it is connected: 1, 0, or NaN if none says."""
    obliged: Bools = column(False)
    """Whether it was planned on-site, and connected only because a sewer passes."""
    outline: Objects = column(None)
    """Its footprint, if it has one."""
    connection: ConnectionLines = column(ConnectionLines)
    """The line of its drain."""
    crossings: Objects = column(None)
    """The crossings of its drain, or of its own pump's connection."""
    private: Floats = column(np.nan)
    """The share of its drain or connection that is on private plots; NaN if no parcel says."""
    alt_system: Ints = column(System.NONE)
    margin: Floats = column(np.nan)
    """Its next best system, and what the plan would cost more in a year with it."""

    def leave_out(self, rows: Any, system: System, reason: Any) -> None:
        self.system[rows], self.node[rows], self.device[rows], self.reason[rows] = system, -1, -1, reason
        self.crossings[rows] = None


@dataclass
class Devices(Columns):
    """House pumps and valve pits."""

    ground: Floats = column(np.nan)
    node: Ints = column(-1)
    model: Ints = column(VALVE_PIT)
    units: Ints = column(1)
    od: Floats = column(np.nan)
    """The outer diameter of the connection to the main."""
    connection: ConnectionLines = column(ConnectionLines)


@dataclass
class Design:
    network: Network
    houses: Houses
    devices: Devices = field(default_factory=lambda: Devices(np.empty((0, 2))))
    prices_existing: bool = False
    """Whether what is there already counts as if it were to be built, as when a network is checked by itself."""

    @property
    def counted_nodes(self) -> Bools:
        return ~self.network.existing | self.prices_existing

    @property
    def counted_houses(self) -> Bools:
        return ~self.houses.existing | self.prices_existing

    @property
    def counted_devices(self) -> Bools:
        return totals(self.houses.device, self.counted_houses, len(self.devices)) > 0

    @property
    def counted_length(self) -> float:
        return float(self.network.length[self.counted_nodes].sum())

    @property
    def counted_stations(self) -> int:
        return int((self.network.is_station & self.counted_nodes).sum())

    def copy(self) -> Design:
        return Design(self.network.take(), self.houses.take(), self.devices.take(), self.prices_existing)

    def persons_at_nodes(self) -> Floats:
        return totals(self.houses.node, self.houses.persons, len(self.network))

    def persons_at_devices(self) -> Floats:
        return totals(self.houses.device, self.houses.persons, len(self.devices))

    def persons_per_km(self) -> float:
        """Return the connected persons per km of network, not counting the length of connections."""
        persons = self.houses.persons[(self.houses.node >= 0) & self.counted_houses].sum()
        return 1000 * persons / self.counted_length if self.counted_length else np.inf

    def connection_ends(self) -> Floats:
        """Where each device's connection joins the network."""
        return self.network.along_pipes(self.devices.node, self.devices.connection.tee)

    def connection_lengths(self) -> Floats:
        return self.devices.connection.lengths(self.connection_ends())

    def drain_ends(self) -> Floats:
        """Where each house's gravity drain ends: at its device, a neighbour's drain, the sewer, or where it starts."""
        houses, connection = self.houses, self.houses.connection
        ends, sewered = connection.xy.copy(), houses.node >= 0
        ends[sewered] = self.network.along_pipes(houses.node[sewered], connection.tee[sewered])
        ends[houses.device >= 0] = self.devices.xy[houses.device[houses.device >= 0]]
        ends[connection.joins > 0] = connection.foot[connection.joins > 0]
        return ends

    def drain_lengths(self) -> Floats:
        return np.where(self.houses.node >= 0, self.houses.connection.lengths(self.drain_ends()), 0)

    def own_lines(self) -> tuple[Ints, Objects]:
        """The houses that have a drain or a pump of their own with a connection, and those lines."""
        houses, devices = self.houses, self.devices
        drained = self.drain_lengths() > 0
        pumped = np.flatnonzero(~drained & (houses.system == System.PRESSURE) & self.counted_houses)
        pumps = houses.device[pumped]
        lines = np.append(
            houses.connection.take(drained).lines(self.drain_ends()[drained]),
            devices.connection.take(pumps).lines(self.connection_ends()[pumps]),
        )
        return np.append(np.flatnonzero(drained), pumped), lines

    def leave_tees(self, nodes: Ints) -> None:
        """Move every connection that joins the pipe leaving one of these nodes to the node itself."""
        for owners in (self.houses, self.devices):
            owners.connection.leave_tees(np.isin(owners.node, nodes))

    def keep_devices(self, keep: Bools) -> None:
        self.houses.device = _renumbering(keep)[self.houses.device]
        self.devices = self.devices.take(keep)

    def prune(self) -> None:
        """Drop devices with no house, pipes that carry nothing, and sites that got no plant. One outlet stays."""
        self.keep_devices(totals(self.houses.device, 1.0, len(self.devices)) > 0)
        network = self.network
        keep = network.forest().any_up(totals(self.houses.node, 1.0, len(network)) > 0)
        keep |= network.existing
        outlets = np.flatnonzero(network.kind == NodeKind.PLANT)
        keep[[node for node in outlets if not network.outlet[node].is_optional]] = True
        if not keep.any():
            keep[outlets[0]] = True
        number = _renumbering(keep)
        self.network = network.take(keep)
        self.network.down = number[self.network.down]
        self.houses.node, self.devices.node = number[self.houses.node], number[self.devices.node]


def _renumbering(keep: Bools) -> Ints:
    """Return the new position of each old row, or -1 if it is dropped. An extra last entry keeps -1 as -1."""
    return np.append(np.where(keep, np.cumsum(keep) - 1, -1), -1)
