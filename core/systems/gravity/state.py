"""Flow, fill and velocity in given gravity sewers (Bogdan, Petriczek and Studziński)."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ...base.forest import greatest, totals
from ...hydraulics.part_full import shear_stress
from ...hydraulics.sewage import HOURLY_FACTORS
from ...model.kinds import System
from ...model.network import Network
from ...settings.settings import Settings
from ..loads import Loads
from ..pressure.state import PumpedState
from .criteria import channel_of, cleansing_slope, max_fill

LEAST_GRADIENT = 0.001
"""Sewage backs up behind an existing pipe that is flatter, or rises, until it has this fall. Assumed."""
FREE_FALL = 0.5
"""Metres that sewage may fall inside a manhole. Assumed."""


def design_flows(network: Network, loads: Loads, pumped: PumpedState) -> tuple[Floats, Floats]:
    """Return each sewer's flow for capacity, and that for self-cleansing.

    Each is the peak of all upstream, plus what pumps deliver beyond their share of it. Stations may all run together.
    Of mains with house pumps only, the strongest counts.
    """
    forest = network.forest().within(network.system == System.GRAVITY)
    ends = np.where(pumped.pumped & (network.system[network.down] == System.GRAVITY), network.down, -1)
    has_station, least = pumped.flows.head > pumped.flows.from_houses, pumped.settings.parameters.least_flow / 1000

    def with_pumps(peak: Floats) -> Floats:
        surge: Floats = np.maximum(pumped.flows.head - peak, 0)
        stations = forest.sum_up(totals(ends, surge * has_station, len(network)))
        house_pumps = forest.max_up(greatest(ends, surge * ~has_station, len(network), 0.0))
        return np.maximum(peak + stations + house_pumps, least)

    peak, first_peak = loads.peak, loads.first_peak
    flow = with_pumps(peak)
    return flow, flow if np.array_equal(peak, first_peak) else np.minimum(with_pumps(first_peak), flow)


class GravityState:
    """The flow, fill, velocity and depth of a network's gravity sewers. Arrays have a row for each of `pipes`."""

    def __init__(self, network: Network, settings: Settings, loads: Loads, pumped: PumpedState) -> None:
        self.parameters = parameters = settings.parameters
        self.pipes = pipes = np.flatnonzero(network.system == System.GRAVITY)
        self.loads, self.channel = loads, channel_of(parameters).with_own(network.own_n[pipes])
        self.bore, self.barrels, od = network.bore[pipes], network.barrels[pipes], network.od[pipes]
        self.flow, self.first_flow = (each[pipes] / self.barrels for each in design_flows(network, loads, pumped))
        self.slope = (network.invert_up - network.invert_dn)[pipes] / network.length[pipes]
        self.gradient = np.where(network.existing[pipes], np.maximum(self.slope, LEAST_GRADIENT), self.slope)
        """The slope of the water's surface."""
        self.fill, self.velocity = self.channel.normal(self.flow, self.bore, self.gradient)
        self.first_fill, self.first_velocity = self.fill, self.velocity
        if not np.array_equal(self.flow, self.first_flow):
            self.first_fill, self.first_velocity = self.channel.normal(self.first_flow, self.bore, self.gradient)
        self.shear = shear_stress(self.bore, self.first_fill, self.gradient)
        """Pascals, at the first year's peak."""
        self.capacity = np.fmin(self.channel.flow(self.bore, self.gradient, 1.0), network.most_flow[pipes])
        self.max_fill = max_fill(od, parameters)
        self.least_slope = cleansing_slope(self.flow, od, self.bore, settings.sewers, parameters, self.first_flow)
        inverts = np.linspace(network.invert_up[pipes], network.invert_dn[pipes], network.profile.shape[1], axis=1)
        depths = network.profile[pipes] - inverts
        self.cover = depths.min(axis=1) - od
        self.mean_depth = (depths[:, 1:] + depths[:, :-1]).mean(axis=1) / 2
        self.depth = depths[:, [0, -1]].max(axis=1)
        fall = (network.invert_dn - network.invert_up[network.down]).round(3)
        self.drops = np.flatnonzero(network.continues(System.GRAVITY) & (fall > FREE_FALL))
        """The pipes that end in a drop pipe."""

    def at(self, flow: Floats) -> tuple[Floats, Floats]:
        """Fill and velocity at other flows, given for every node of the network."""
        return self.channel.normal(flow[self.pipes] / self.barrels, self.bore, self.gradient)

    def hourly_flow(self, hour: int) -> Floats:
        """The mean flow in one hour of an average day on which it rains for an hour."""
        loads = self.loads
        return loads.sewage * HOURLY_FACTORS[hour] + loads.steady + loads.rain * (hour == self.parameters.rain_hour)
