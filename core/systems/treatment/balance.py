"""The sewage balance of each outlet, and whether it needs inlet pumps."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...base.forest import smallest, totals
from ...hydraulics.friction import pumping_energy
from ...hydraulics.sewage import peak_factor
from ...model.design import Design
from ...model.kinds import NodeKind, System
from ...settings.settings import YEAR, Settings
from ..loads import Loads, growth_of
from ..stations.duty import WELL_DEPTH

BOD_PER_PE = 0.06
"""kg a day: the definition of a population equivalent."""
FREE_INLET_DEPTH = 2.0
"""Metres. A new plant takes a sewer this deep by gravity; a deeper one is lifted. Assumed."""


@dataclass(frozen=True)
class Balance:
    """The load and the flows at an outlet. Flows are in m³/s, with the growth that the plant is built for."""

    persons: float
    """The residents."""
    load: float
    """Today's load, in population equivalents. An extra inflow counts as sewage of the same strength."""
    reserve: float
    """The PE to build for beyond the usual growth of that load: zoned land, and villages that grow otherwise."""
    mean: float
    greatest_day: float
    greatest_hour: float
    inlet_lift: float
    """Metres; 0 where it needs no inlet pumps, or has its own."""
    inlet_kwh: float


def balances(design: Design, loads: Loads, arriving: Floats, settings: Settings) -> dict[int, Balance]:
    """Return the sewage balance of each outlet, by node. `arriving` is the design flow of the pipes into each."""
    network, houses, parameters, count = design.network, design.houses, settings.parameters, len(design.network)
    outlet = np.where(houses.node >= 0, network.forest().root[houses.node], -1)
    pe_today, growth = houses.present_pe, growth_of(houses, parameters)
    residents, today, future, future_flow = (
        totals(outlet, each, count) for each in (houses.persons, pe_today, houses.pe * growth, houses.load * growth)
    )
    inflows = totals(network.forest().root, network.inflow, count)
    sewers_into = np.where(network.system == System.GRAVITY, network.down, -1)
    depth = network.ground - smallest(sewers_into, np.nan_to_num(network.invert_dn), count)
    found = {}
    for node in np.flatnonzero(network.kind == NodeKind.PLANT).tolist():
        sewage, steady = future_flow[node] * settings.flow_per_person, loads.steady[node]
        is_lifted = network.outlet[node].new and depth[node] > FREE_INLET_DEPTH + 1e-6
        lift = depth[node] + WELL_DEPTH if is_lifted else 0.0
        peak = sewage * float(peak_factor(future_flow[node], parameters)) + steady + loads.rain[node]
        found[node] = Balance(
            persons=residents[node],
            load=today[node] + inflows[node] / settings.flow_per_person,
            reserve=round(future[node] - today[node] * parameters.growth, 6),
            mean=sewage + steady,
            greatest_day=sewage * parameters.peak_day + steady,
            greatest_hour=max(peak, arriving[node]),
            inlet_lift=lift,
            inlet_kwh=float(pumping_energy(loads.yearly_mean[node] * YEAR, lift, parameters.station_efficiency)),
        )
    return found
