"""Station outputs, and the intermediate stations that split mains into pressure zones."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.forest import Forest
from ...base.rows import Rows
from ...base.text import tr
from ...hydraulics.friction import area, head_loss
from ...model.design import Design
from ...model.kinds import NodeKind, System
from ...settings.settings import Settings
from ..loads import Loads
from ..stations.duty import WELL_DEPTH, cleansing_flow, passes_solids, station_output
from .flows import Flows
from .shut_out import shut_out_at, station_heads, weakest_house_pumps
from .sources import Sources

INLET_BELOW_COVER = 0.3
"""Metres from a main's crown to the inlet level of the well that it enters."""
GENTLE_VELOCITY, SAFE_VELOCITY = 1.2, 1.8
"""m/s. A main with too great a surge keeps to the first where it still cleans itself, and to the second anyway."""
SLOWEST_FLUSHED = 0.4
"""Of the self-cleansing velocity, the least at which a main that is flushed may run. Assumed."""
HEAD_SPARE = 0.05
"""Metres of head kept in hand, so that rounding never tips a head over its limit."""


@dataclass
class Allowances(Rows):
    """What verification has learnt, by node."""

    cleansing: Floats
    """The share of the nominal self-cleansing flow that really comes."""
    head: Floats
    """Metres to keep in hand."""
    eased: Bools
    """House pumps here deliver too little near their limit: where wider pipes can, they keep the head down."""
    slower: Bools
    stronger: Bools
    """Whether surge calls for a gentler velocity; and, if that is not enough, for the next pressure class."""
    flushed: Bools
    """The main may be too wide to clean itself, and is then flushed."""

    @classmethod
    def none(cls, count: int, may_flush: bool = False) -> Allowances:
        eased, slower, stronger = np.zeros((3, count), bool)
        return cls(np.ones(count), np.zeros(count), eased, slower, stronger, np.full(count, may_flush))

    def padded(self, more: int) -> Allowances:
        return Allowances.stacked([self, Allowances.none(more)])


@dataclass
class SizeRange:
    first: Ints
    last: Ints


def source_ceilings(mains: Forest, sources: Sources, allowances: Allowances) -> Floats:
    """Return the highest grade line that each source may pump against."""
    to_shut_out = weakest_house_pumps(mains, sources)[sources.node] - sources.suction
    head = np.where(sources.is_station, station_heads(sources.limit, to_shut_out), sources.limit)
    return sources.suction + head - sources.own_loss - allowances.head[sources.node] - HEAD_SPARE


class HeadLimit(NamedTuple):
    """The highest grade line that all upstream can bear, and the pump or the pipe that sets it."""

    ceiling: float
    suction: float
    limit: float


def split_into_zones(
    design: Design, settings: Settings, loads: Loads, allowances: Allowances
) -> tuple[SizeRange, Flows]:
    """Set every station's output, and add a station wherever even the largest self-cleansing pipes need too much head.

    Each station stands as far down as it can, which gives the fewest.
    """
    network, splitter = design.network, _Splitter(design, settings, loads, allowances)
    down, pumped = network.down.tolist(), (network.system == System.PRESSURE).tolist()
    for node in network.forest().upstream_first:
        if pumped[node]:
            splitter.add_main(node, down[node])
        if down[node] >= 0:
            splitter.surge[down[node]] = max(splitter.surge[down[node]], splitter.surge[node])
    return SizeRange(np.array(splitter.first), np.array(splitter.last)), splitter.flows


class _Splitter:
    """Takes the mains from the top down, setting their ranges of sizes and adding the stations that they need."""

    def __init__(self, design: Design, settings: Settings, loads: Loads, allowances: Allowances) -> None:
        self.network = network = design.network
        self.settings, self.parameters, self.allowances = settings, settings.parameters, allowances
        series, sources = settings.mains, Sources(design, settings, loads)
        self.flows = Flows(network, sources, loads, settings)
        self.level = (network.ground - self.parameters.pressure_cover).tolist()
        self.is_station = network.is_station.tolist()
        self.locked_size = np.where(network.fixed, series.nearest(np.nan_to_num(network.od)), -1).tolist()
        self.cleansing_flows = cleansing_flow(series.bore, self.parameters).tolist()
        self.pipe_class = float(series.pressure_class.min())

        self.shut_out_at = shut_out_at(sources, len(network))
        ceilings = source_ceilings(self.flows.forest, sources, allowances)
        weakest_last = [source for source in np.argsort(-ceilings).tolist() if sources.in_main[source]]
        self.own_limit = {
            sources.node.item(source): HeadLimit(
                ceilings.item(source), sources.suction.item(source), sources.limit.item(source)
            )
            for source in weakest_last
        }
        self.limit_at_end: dict[int, HeadLimit] = {}
        self.first, self.last = [0] * len(network), [0] * len(network)
        self.surge = [0.0] * len(network)
        """The most that any one station above delivers beyond its peak inflow. A well holds back the others'."""
        self.gradients: dict[tuple[float, float], float] = {}

    def add_main(self, node: int, below: int) -> None:
        inlets, level = self.flows.forest.children[node], self.level[node]
        if self.is_station[node]:
            self._start_at_station(node)
        else:
            self.flows.gather(node)
        limits = [self.limit_at_end[inlet] for inlet in inlets]
        limits.append(HeadLimit(level + self.pipe_class, level, self.pipe_class))
        if node in self.own_limit:
            limits.append(self.own_limit[node])
        ceiling, suction, limit = min(limits)
        loss = self._least_loss(node, inlets)

        if ceiling - loss < self.level[below] and not self.is_station[node] and not self.network.existing[node]:
            lift, friction = self.level[below] - suction, suction + limit - ceiling + loss
            ceiling, suction, limit = self._add_station(node, _reason(lift, friction, limit, self.pipe_class))
            loss = self._least_loss(node, [])
        self.limit_at_end[node] = HeadLimit(ceiling - loss, suction, limit)

    def _add_station(self, node: int, why: str) -> HeadLimit:
        network, limit = self.network, self.parameters.station_head
        network.why[node] = why
        network.kind[node] = NodeKind.PUMP_STATION
        network.inlet[node] = self.level[node] - INLET_BELOW_COVER
        self._start_at_station(node)
        suction = network.inlet.item(node) - WELL_DEPTH
        # The house pumps above now feed this station's well, so no station can shut them out.
        mains = self.flows.forest
        self.shut_out_at[mains.upstream_of(node)] = np.inf
        weakest = self.shut_out_at[mains.upstream_of(mains.root.item(node))].min()
        head = float(station_heads(limit, weakest - suction))
        return HeadLimit(suction + head - self.allowances.head[node] - HEAD_SPARE, suction, limit)

    def _start_at_station(self, node: int) -> None:
        flows, parameters = self.flows, self.parameters
        inflow = flows.peak[node] + self.surge[node]
        if parameters.per_capita:
            inflow = max(flows.prescribed(node), flows.peak[node])
        elif self.network.kind[node] == NodeKind.VACUUM_STATION:
            inflow = max(inflow, flows.persons[node] * parameters.vacuum_flow / 1000)
        if not self.network.existing[node]:
            self.network.output[node] = station_output(inflow, self.settings)
        output = self.network.output.item(node)
        self.surge[node] = max(output - flows.peak[node], 0)
        flows.start_at_station(node, output, passes_solids(output, parameters))

    def _least_loss(self, node: int, inlets: list[int]) -> float:
        """Set the range of sizes that this pipe may have, and return its loss at the largest."""
        network, flows, locked_size = self.network, self.flows, self.locked_size
        flow = flows.head.item(node)
        if locked_size[node] >= 0:
            self.first[node] = self.last[node] = locked_size[node]
            bore = network.bore.item(node)
        else:
            is_twin = 0 < self.parameters.twin_from / 1000 <= flow and not flows.from_houses[node]
            barrels = network.barrels[node] = 2 if is_twin else 1
            cleaning = flows.clean.item(node) * self.allowances.cleansing.item(node) / barrels
            cleaning /= SLOWEST_FLUSHED if self.allowances.flushed[node] else 1
            widest_cleaned = bisect_right(self.cleansing_flows, cleaning + 1e-12) - 1
            inlet_sizes = [self.last[inlet] for inlet in inlets if locked_size[inlet] < 0]
            series = self.settings.strong_mains if self.allowances.stronger[node] else self.settings.mains
            self.first[node] = series.first_with_bore(self.parameters.solids_bore / 1000) if flows.solids[node] else 0
            self.last[node] = max(widest_cleaned, self.first[node], *inlet_sizes)
            if self.allowances.slower[node]:
                gentle, safe = (
                    int(np.searchsorted(area(series.bore[:-1]) * most, flow / barrels))
                    for most in (GENTLE_VELOCITY, SAFE_VELOCITY)
                )
                self.last[node] = max(self.last[node], safe)
                self.first[node] = min(max(self.first[node], gentle), self.last[node])
            bore = series.bore.item(self.last[node])
        return self._gradient(flow / network.barrels.item(node), bore) * network.length.item(node)

    def _gradient(self, flow: float, bore: float) -> float:
        if (flow, bore) not in self.gradients:
            friction = float(head_loss(flow, bore, 1.0, self.parameters.roughness / 1000))
            self.gradients[flow, bore] = (1 + self.parameters.local_losses / 100) * friction
        return self.gradients[flow, bore]


def _reason(lift: float, friction: float, limit: float, pipe_class: float) -> str:
    if limit == pipe_class:
        return tr(
            "Without this station the pressure in a valley upstream would pass the pipe's {limit:.0f} m.", limit=limit
        )
    return tr(
        "Without this station a pump upstream would face {lift:.1f} m of lift and {friction:.1f} m of friction "
        "in the largest self-cleansing pipes, against its limit of {limit:.0f} m.",
        lift=lift,
        friction=friction,
        limit=limit,
    )
