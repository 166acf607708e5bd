"""Design flows of pumped mains, gathered from the top down."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from ...base.arrays import Floats
from ...hydraulics.sewage import per_capita_flow
from ...hydraulics.simultaneity import NOTHING, combined, design_count, pumps_running, with_device
from ...model.kinds import System
from ...model.network import Network
from ...settings.parameters import Parameters
from ...settings.settings import Settings
from ..loads import Loads
from .sources import MOST_BUSY, Sources


@dataclass
class PumpGroup:
    """Pumps that run at random, and the distribution of their summed flow."""

    distribution: Floats = field(default_factory=lambda: NOTHING)
    mean_flow: float = 0.0
    mean_units: float = 0.0
    largest: float = 0.0
    total: float = 0.0
    pumps: int = 0

    def add(self, flow: float, chance: float, unit: float) -> None:
        units, chance = max(round(flow / unit), 1), max(chance, 1e-9)
        self.distribution = with_device(self.distribution, chance, units)
        self.mean_flow += chance * flow
        self.mean_units += chance * units
        self.largest, self.total = max(self.largest, flow), self.total + flow
        self.pumps += 1

    def join(self, other: PumpGroup) -> None:
        self.distribution = combined(self.distribution, other.distribution)
        self.mean_flow += other.mean_flow
        self.mean_units += other.mean_units
        self.largest, self.total = max(self.largest, other.largest), self.total + other.total
        self.pumps += other.pumps

    def flow(self, chance: float, floor: float = 0.0) -> float:
        """Return the flow of the design count of running pumps, raised by whole units to `floor`."""
        if not self.total:
            return 0.0
        unit = self.mean_flow / self.mean_units
        count = max(design_count(self.distribution, chance), math.ceil(floor / unit - 1e-9))
        return min(max(count * unit, self.largest), self.total)

    def flow_by_table(self, parameters: Parameters) -> float:
        return min(float(pumps_running(self.pumps, parameters)) / self.pumps, 1) * self.total if self.pumps else 0.0

    def mode(self) -> float:
        return int(self.distribution.argmax()) * self.mean_flow / self.mean_units if self.total else 0.0


@dataclass
class Feed:
    """All that enters a pipe from its own pressure zone."""

    houses: PumpGroup = field(default_factory=PumpGroup)
    everything: PumpGroup | None = None
    """Houses and stations together; None while there is no station."""
    stations: float = 0.0
    largest_station: float = 0.0
    solids: bool = False


class Flows:
    """The design flows of pumped mains, by pipe, in m³/s for all barrels together.

    Call `gather` from the top down, as `of` does.
    """

    def __init__(self, network: Network, sources: Sources, loads: Loads, settings: Settings) -> None:
        self.parameters, count = settings.parameters, len(network)
        self.head, self.clean, self.from_houses, self.usual, self.likely = (np.zeros(count) for _ in range(5))
        self.solids = np.zeros(count, bool)
        self.forest = network.runs(System.PRESSURE)
        self.peak, self.mean, self.persons = loads.peak.tolist(), loads.mean.tolist(), loads.persons.tolist()
        self.first_mean = loads.first_mean.tolist()
        feeding = np.flatnonzero(sources.in_main & ~sources.is_station)
        self.unit = float(sources.nominal[feeding].min()) if len(feeding) else self.parameters.station_min_flow / 2000
        self.own: dict[int, list[tuple[float, float, bool]]] = {}
        for source in feeding.tolist():
            pump = sources.nominal.item(source), sources.chance.item(source), sources.solids.item(source)
            self.own.setdefault(sources.node.item(source), []).append(pump)
        self.along = network.along
        self.entering = (network.inflow * ~network.is_station).tolist()
        self.steady = np.zeros(count)
        """What an existing main's model has enter it with no pump."""
        self.feeds: dict[int, Feed] = {}

    @classmethod
    def of(cls, network: Network, sources: Sources, loads: Loads, settings: Settings) -> Flows:
        flows = cls(network, sources, loads, settings)
        station = {int(node): sources.houses + row for row, node in enumerate(sources.station)}
        pumped = (network.system == System.PRESSURE).tolist()
        for node in flows.forest.upstream_first:
            if node in station:
                flows.start_at_station(node, float(network.output[node]), bool(sources.solids[station[node]]))
            elif pumped[node]:
                flows.gather(node)
        return flows

    def gather(self, node: int) -> None:
        inlets = self.forest.children[node]
        feed = self.feeds.pop(inlets[0]) if inlets else Feed()
        self.feeds[node] = feed
        if len(inlets) == 1 and node not in self.own and not self.entering[node] and not self.parameters.per_capita:
            for values in (self.head, self.clean, self.from_houses, self.usual, self.likely, self.solids, self.steady):
                values[node] = values[inlets[0]]
            return
        for inlet in inlets[1:]:
            other = self.feeds.pop(inlet)
            if feed.everything or other.everything:
                feed.everything = feed.everything or PumpGroup(**vars(feed.houses))
                feed.everything.join(other.everything or other.houses)
            feed.houses.join(other.houses)
            feed.stations += other.stations
            feed.largest_station = max(feed.largest_station, other.largest_station)
            feed.solids |= other.solids
        self.steady[node] = self.entering[node] + sum(self.steady[inlet] for inlet in inlets)
        for flow, chance, solids in self.own.get(node, ()):
            for group in filter(None, (feed.houses, feed.everything)):
                group.add(flow, chance, self.unit)
            feed.solids |= solids
        self._set_design_flows(node, feed, inlets)

    def start_at_station(self, node: int, output: float, solids: bool) -> None:
        everything = PumpGroup()
        everything.add(output, min(self.mean[node] / output, MOST_BUSY), self.unit)
        self.feeds[node] = Feed(PumpGroup(), everything, output, output, solids)
        self._set_design_flows(node, self.feeds[node], [])

    def prescribed(self, node: int) -> float:
        parameters, at_end = self.parameters, self.persons[node]
        at_start = at_end - self.along[node]
        litres = per_capita_flow(at_start, at_end, parameters.capita_flow, parameters.capita_min_flow)
        return float(litres) / 1000

    def _set_design_flows(self, node: int, feed: Feed, inlets: list[int]) -> None:
        parameters, everything = self.parameters, feed.everything or feed.houses
        least_for_head = self.peak[node] - feed.stations - self.steady[node] if parameters.peak_floor else 0
        least_for_cleansing = 2 * self.first_mean[node] if parameters.peak_floor else 0
        from_houses = feed.houses.flow(parameters.head_chance / 100, least_for_head)
        clean = everything.flow(parameters.clean_chance / 100, least_for_cleansing)
        if parameters.flow_method == "table":
            tabled = feed.houses.flow_by_table(parameters)
            from_houses = max(tabled, feed.houses.largest, min(least_for_head, feed.houses.total))
            clean = max(tabled, everything.largest)
        for inlet in inlets:
            from_houses, clean = max(from_houses, self.from_houses[inlet]), max(clean, self.clean[inlet])
        head, clean = from_houses + feed.stations + self.steady[node], max(clean, self.steady[node])
        self.usual[node] = feed.houses.mode()
        self.likely[node] = max(everything.mode(), everything.largest)
        if parameters.per_capita:
            head = clean = self.likely[node] = max(self.prescribed(node), feed.largest_station)
        self.head[node], self.clean[node], self.from_houses[node] = head, min(clean, head), from_houses
        self.solids[node] = feed.solids
