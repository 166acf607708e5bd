"""A design: every decision, and nothing that can be computed from the decisions. SI units."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.columns import Columns, column
from ..base.forest import totals
from .connection_lines import ConnectionLines
from .dig import NOT_GIVEN
from .kinds import VALVE_PIT, NodeKind, OnsiteKind, System
from .network import Network

HOME, NO_HOME, ZONED_LAND = "home", "other", "housing"
"""Uses. Zoned land is a row that stands for all its future houses."""


@dataclass
class Houses(Columns):
    """The buildings: one row per input building, in an order that does not depend on the input's."""

    ground: Floats = column(np.nan)
    persons: Floats = column(0.0)
    """Its residents."""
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
    place: Objects = column(None)
    """The name of its village."""
    use: Objects = column(None)
    """HOME, NO_HOME or the kind of its load; None for a copy or a ruin."""
    is_stated: Bools = column(False)
    """Whether a field gave its persons."""
    other_load: Floats = column(0.0)
    """The sewage of its pupils, guests or workers on a day of use, as that of so many residents."""
    other_pe: Floats = column(0.0)
    beds: Floats = column(0.0)
    months: Floats = column(12.0)
    """Those in which the other load comes."""
    year: Floats = column(np.nan)
    growth: Floats = column(np.nan)
    """That of its village, if it has its own."""
    has_plant: Bools = column(False)
    """Whether it has an on-site plant that it may keep."""
    may_soak: Bools = column(True)
    """Whether a soakaway works in its ground."""
    rock: Floats = column(NOT_GIVEN)
    """The depth of rock."""

    @property
    def load(self) -> Floats:
        """All its sewage on a day of use, as that of so many residents. Pipes and pumps are sized for this."""
        return self.persons + self.other_load

    @property
    def yearly_load(self) -> Floats:
        """The same as a mean over the year. Volumes are paid for by this."""
        return self.persons + self.other_load * self.months / 12

    @property
    def low_load(self) -> Floats:
        """The same in the low season, with only what is in use all year."""
        return self.persons + self.other_load * (self.months >= 12)

    @property
    def is_zoned_land(self) -> Bools:
        """Only zoned land has a load that comes in no month."""
        return (self.months == 0) & (self.other_load > 0)

    @property
    def present_pe(self) -> Floats:
        return self.pe * ~self.is_zoned_land

    @property
    def pe(self) -> Floats:
        """Its pollution in population equivalents. Plants are sized for this."""
        return self.persons + self.other_pe

    @property
    def registered(self) -> Floats:
        """What the threshold of persons per km counts: residents and beds."""
        return self.persons + self.beds

    @property
    def keeps_plant(self) -> Bools:
        """Whether it would go on with its own plant, if it stayed on-site."""
        return self.has_plant & ~self.plant_barred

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

    def load_at_nodes(self, growth: Floats | float = 1.0) -> Floats:
        return totals(self.houses.node, self.houses.load * growth, len(self.network))

    def load_at_devices(self) -> Floats:
        return totals(self.houses.device, self.houses.load, len(self.devices))

    def above(self, by_house: Floats) -> Floats:
        """Return, by node, the sum of a figure over the houses whose sewage passes it."""
        return self.network.forest().sum_up(totals(self.houses.node, by_house, len(self.network)))

    def persons_per_km(self) -> float:
        """Return the connected residents and beds per km of network, not counting the length of connections."""
        persons = self.houses.registered[(self.houses.node >= 0) & self.counted_houses].sum()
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
