"""Flows, grade line, heads and energy of the pumped mains of a sized design."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.forest import Forest, totals
from ...hydraulics.friction import area
from ...hydraulics.solver import Mains, Pumps
from ...model.design import Design
from ...model.kinds import System
from ...model.network import Network
from ...settings.parameters import Parameters
from ...settings.settings import Settings
from ..loads import Loads
from ..stations.duty import STATION_CURVE, required_velocity
from .flows import Flows
from .sources import Sources

TRUNK_BUILDINGS = 30
"""The number of buildings that a station's main must serve to be a trunk. Assumed."""


def level_above_invert(od: Floats, parameters: Parameters) -> Floats:
    """Return the height above a main's invert that the grade line may not drop below: its crown, or its axis."""
    return od / 2 if parameters.cover_to_axis else od


def mains_of(network: Network, forest: Forest, parameters: Parameters) -> Mains:
    """Return the network's pumped mains as the solver takes them.

    Rows that are no pumped pipe stand as a free surface, at the depth at which a connection arrives.
    """
    pumped, surface = network.system == System.PRESSURE, network.ground - parameters.pressure_cover
    laid, top = pumped & np.isfinite(network.invert_up), level_above_invert(network.od, parameters)
    level = np.where(laid, network.invert_up + top, surface)
    end = np.where(laid, network.invert_dn + top, np.where(pumped, surface[network.down], surface))
    bore, length = np.where(laid, network.bore, 1.0), network.length * pumped
    factor = 1 + parameters.local_losses / 100
    return Mains(forest, level, end, bore, length, network.barrels, parameters.roughness / 1000, factor)


class PumpedState:
    """The nominal flows, grade line and heads of a design's pumped mains.

    Arrays have a row for every node of the network, and mean something where `pumped` holds.
    """

    def __init__(self, design: Design, settings: Settings, loads: Loads, flows: Flows | None = None) -> None:
        self.design, self.settings, network = design, settings, design.network
        self.pumped = network.system == System.PRESSURE
        self.sources = Sources(design, settings, loads)
        self.flows = flows or Flows.of(network, self.sources, loads, settings)
        self.mains = mains_of(network, self.flows.forest, settings.parameters)
        self.loss = self.mains.loss(self.flows.head)
        self.grade = self.mains.grade_line(self.loss)
        self.head = self.heads_against(self.grade)
        self.area = area(self.mains.bore) * network.barrels
        self.required = required_velocity(self.mains.bore, settings.parameters)

    def heads_against(self, grade: Floats) -> Floats:
        sources, network = self.sources, self.design.network
        surface = network.ground[sources.node] - self.settings.parameters.pressure_cover
        return sources.head_against(np.where(sources.in_main, grade[sources.node], surface))

    @cached_property
    def rising(self) -> Bools:
        """Mains that carry stations' flow only."""
        return self.pumped & (self.flows.from_houses == 0)

    @cached_property
    def on_trunk(self) -> Bools:
        """By house pump: whether it joins a main below a village's station."""
        sources, network = self.sources, self.design.network
        buildings = network.forest().sum_up(totals(self.design.houses.node, 1.0, len(network)))
        is_trunk = self.mains.forest.any_up(network.is_station) & (buildings >= TRUNK_BUILDINGS)
        return (is_trunk[sources.node] & sources.in_main)[: sources.houses]

    @cached_property
    def narrowest(self) -> Floats:
        """The least outer diameter that each main may have."""
        series = self.settings.mains
        return series.od[self.flows.solids * series.first_with_bore(self.settings.parameters.solids_bore / 1000)]

    @cached_property
    def hydraulic_model(self) -> tuple[Mains, Pumps]:
        """The mains with each house connection added as one more pipe, after the network's own rows."""
        sources, mains, houses = self.sources, self.mains, slice(self.sources.houses)
        node, count = sources.node[houses], len(mains.level)
        surface = self.design.network.ground[node] - self.settings.parameters.pressure_cover
        whole = replace(
            mains,
            forest=Forest(np.append(mains.forest.down, np.where(sources.in_main[houses], node, -1))),
            level=np.append(mains.level, sources.crest[houses]),
            end_level=np.append(mains.end_level, surface),
            bore=np.append(mains.bore, sources.bore),
            length=np.append(mains.length, sources.length),
            barrels=np.append(mains.barrels, np.ones(sources.houses, int)),
        )
        pumps = Pumps(
            np.append(count + np.arange(sources.houses), sources.station),
            sources.suction,
            np.append(sources.model, np.full(len(sources.station), len(self.settings.pumps))),
            np.append(sources.units, sources.nominal[sources.houses :]),
            np.append(np.ones(sources.houses), np.maximum(self.head[sources.houses :], 0.1)),
            [*(pump.curve for pump in self.settings.pumps), STATION_CURVE],
        )
        return whole, pumps
