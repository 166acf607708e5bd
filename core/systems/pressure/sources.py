"""Everything that pumps into a main: house devices and stations, described alike."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.forest import totals
from ...hydraulics.friction import head_loss
from ...model.design import Design
from ...model.kinds import System
from ...settings.settings import Settings
from ..loads import Loads
from ..stations.duty import passes_solids, suction_levels

MOST_BUSY = 0.9
"""The greatest chance of running. An overloaded pump is reported by itself, and must not be certain."""


class Sources:
    """The pumps that feed the mains: house pumps first, in the order of `device`, then the stations."""

    def __init__(self, design: Design, settings: Settings, loads: Loads) -> None:
        network, devices, parameters = design.network, design.devices, settings.parameters
        self.device = np.flatnonzero(devices.model >= 0)
        self.station = np.flatnonzero(network.is_station)
        self.houses = len(self.device)
        model, ground = devices.model[self.device], devices.ground[self.device]

        def by_model(name: str) -> Floats:
            return np.array([getattr(pump, name) for pump in settings.pumps])[model]

        self.model, self.units = model, devices.units[self.device]
        self.node = np.append(devices.node[self.device], self.station)
        self.nominal = np.append(by_model("nominal") * self.units, network.output[self.station])
        persons = design.load_at_devices()[self.device]
        self.mean = np.append(persons * settings.flow_per_person, loads.mean[self.station])
        yearly = totals(design.houses.device, design.houses.yearly_load, len(devices))[self.device]
        self.yearly = np.append(yearly * settings.flow_per_person, loads.yearly_mean[self.station])
        """The mean flow over a year today. `mean` is that of the peak season."""
        self.chance = np.minimum(self.mean / np.maximum(self.nominal, 1e-9), MOST_BUSY)
        self.suction = np.append(ground - parameters.device_depth, suction_levels(network, parameters)[self.station])
        self.limit = np.append(by_model("limit"), np.full(len(self.station), parameters.station_head))
        stations_pass = np.array([passes_solids(output, parameters) for output in network.output[self.station]], bool)
        self.solids = np.append(np.array([pump.kind != "grinder" for pump in settings.pumps])[model], stations_pass)
        self.is_station = np.arange(len(self.node)) >= self.houses
        self.in_main = (network.system[self.node] == System.PRESSURE) & (
            self.is_station | ~network.is_station[self.node]
        )

        series = settings.pressure_pipes
        self.bore = series.bore[series.nearest(devices.od[self.device])]
        self.length = design.connection_lengths()[self.device]
        self.crest = np.append(ground - parameters.pressure_cover, np.full(len(self.station), -np.inf))
        loss = head_loss(self.nominal[: self.houses], self.bore, self.length, parameters.roughness / 1000)
        self.own_loss = np.append(loss * (1 + parameters.local_losses / 100), np.zeros(len(self.station)))
        self._settings = settings

    def __len__(self) -> int:
        return len(self.node)

    def head_against(self, level: Floats) -> Floats:
        """Return the head that each source needs when the grade line at its node stands at `level`."""
        return np.maximum(np.maximum(level + self.own_loss, self.crest) - self.suction, 0)

    def efficiency(self, head: Floats, source: Ints | None = None) -> Floats:
        model = np.append(self.model, np.full(len(self.station), -1))
        model = model if source is None else model[source]
        efficiency = np.full(len(head), self._settings.parameters.station_efficiency)
        for number, pump in enumerate(self._settings.pumps):
            efficiency[model == number] = np.interp(head[model == number], pump.head, pump.efficiency)
        return efficiency
