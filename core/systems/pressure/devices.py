"""Choosing each building's device and its connection (Ways, chapter 5)."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.geometry import beside
from ...hydraulics.sewage import peak_factor
from ...hydraulics.wells import DeviceSize, design_inflow, device_size
from ...layout.surroundings import Surroundings
from ...model.connection_lines import ConnectionLines
from ...model.design import Design, Devices
from ...model.kinds import System
from ...settings.catalogue import Pump
from ...settings.settings import Settings
from ..grouping import group_houses
from ..stations.duty import cleansing_flow

SMALLEST_CONNECTION = 0.032
"""Outer diameter, m."""
CONNECTION_VELOCITY = 1.5
"""m/s. Faster, and a long connection would use up much of its pump's head."""
TANK_OFFSET = 2.0
"""Metres from a tank to the node or the house that it stands beside."""


def sized_for(pump: Pump, persons: Floats, settings: Settings, least_output: Floats | float = 0.0) -> DeviceSize:
    parameters = settings.parameters
    margin = parameters.balancing_margin if pump.kind == "balancing" else parameters.device_margin
    inflow = np.maximum(design_inflow(persons), persons * settings.flow_per_person * peak_factor(persons, parameters))
    if pump.kind != "grinder":
        least_output = np.maximum(least_output, cleansing_flow(parameters.solids_bore / 1000, parameters))
    return device_size(pump.kind, inflow, margin, parameters.device_cycle, least_output)


def choose_models(persons: Floats, settings: Settings) -> tuple[Ints, Ints]:
    """Return the pump model, and how many of it, for each device's persons.

    That is the first-choice model where it is large enough; else the cheapest of its kind, several if need be.
    """
    first = settings.pumps[settings.first_pump]
    needed = sized_for(first, persons, settings).output
    units = np.ceil(needed[:, None] / [pump.nominal for pump in settings.pumps] - 1e-9).astype(int)
    same_kind = np.array([pump.kind == first.kind for pump in settings.pumps])
    single = same_kind & (units <= 1)
    eligible = np.where(single.any(axis=1, keepdims=True), single, same_kind)
    cost = np.where(eligible, units * settings.unit_costs.house_pump(slice(None)).capital, np.inf)
    model = np.where(single[:, settings.first_pump], settings.first_pump, cost.argmin(axis=1))
    return model, units[np.arange(len(model)), model]


def connection_sizes(model: Ints, units: Ints, settings: Settings) -> Ints:
    """The smallest pipe that the device may have and does not race in, as an index into the pressure series."""
    series = settings.pressure_pipes
    flow = np.array([pump.nominal for pump in settings.pumps])[model] * units
    solids = np.array([pump.kind != "grinder" for pump in settings.pumps])[model]
    bore = np.maximum(np.sqrt(4 * flow / CONNECTION_VELOCITY / np.pi), solids * settings.parameters.solids_bore / 1000)
    size = np.maximum(np.searchsorted(series.bore, bore - 1e-9), np.searchsorted(series.od, SMALLEST_CONNECTION - 1e-9))
    return np.minimum(size, len(series.od) - 1)


def add_house_pumps(design: Design, settings: Settings, surroundings: Surroundings | None = None) -> None:
    """Add a pump for every pressure building that has none, shared where the parameters ask for that."""
    houses, network, parameters = design.houses, design.network, settings.parameters
    rows = np.flatnonzero((houses.system == System.PRESSURE) & (houses.device < 0))
    if parameters.houses_per_device > 1:
        on_mains = rows[(network.system[houses.node[rows]] == System.PRESSURE) & ~network.is_station[houses.node[rows]]]
        for node, group in group_houses(
            design, on_mains, System.PRESSURE, parameters.houses_per_device, surroundings, parameters
        ):
            if len(group) > 1:
                xy = beside(network.xy[[node]], houses.xy[group].mean(axis=0, keepdims=True), TANK_OFFSET)
                tank = Devices(xy, network.ground[[node]], np.array([node]), np.zeros(1, int))
                houses.device[group], houses.node[group] = design.devices.extend(tank), node
                houses.connection.tee[group] = 0
        rows = rows[houses.device[rows] < 0]
    connections = houses.connection.take(rows)
    own = Devices(
        connections.starts(), houses.ground[rows], houses.node[rows], np.zeros(len(rows), int), connection=connections
    )
    # The tank stands at the wall, so the house has no drain.
    houses.connection.put(rows, ConnectionLines(own.xy, tee=connections.tee))
    houses.device[rows] = design.devices.extend(own)

    devices = design.devices
    new = np.flatnonzero((devices.model >= 0) & np.isnan(devices.od))
    devices.model[new], devices.units[new] = choose_models(design.load_at_devices()[new], settings)
    devices.od[new] = settings.pressure_pipes.od[connection_sizes(devices.model[new], devices.units[new], settings)]
