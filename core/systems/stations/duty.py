"""What a pump station must deliver, and from what level. Pressure, gravity and vacuum sewers share this."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ...hydraulics.cleansing import cleansing_velocity
from ...hydraulics.friction import GRAVITY, area
from ...model.kinds import NodeKind
from ...model.network import Network
from ...settings.parameters import Parameters
from ...settings.settings import Settings

WELL_DEPTH = 1.0
"""From the inlet down to the level at which the last pump stops."""
SUMP = 0.5
"""Metres from that level to the well's bottom, which keep the pumps covered."""
HEAD_MARGIN = 0.1
"""The share of its greatest head that a new station keeps in hand, for wear and for a rougher main."""
ATMOSPHERE = 101.325
SHUT_OFF = 4 / 3
"""A station's head at no flow, over that at its duty point."""
_FLOWS = np.linspace(2, 0, 9)
STATION_CURVE = (SHUT_OFF - _FLOWS**2 / 3, _FLOWS)
"""Head and flow as multiples of the duty point: a third more head at no flow, and twice the flow at no head."""


def vacuum_head(absolute_kpa: float) -> float:
    """Return an absolute pressure as metres of water below the atmosphere."""
    return (ATMOSPHERE - absolute_kpa) / GRAVITY


def required_velocity(bore: Floats | float, parameters: Parameters) -> Floats:
    return cleansing_velocity(bore, parameters.clean_formula, parameters.clean_velocity, parameters.shear)


def cleansing_flow(bore: Floats | float, parameters: Parameters) -> Floats:
    return area(bore) * required_velocity(bore, parameters)


def station_output(inflow: float, settings: Settings) -> float:
    """Return a station's output in m³/s: at least the peak inflow, and what cleans its smallest allowed main."""
    parameters, mains = settings.parameters, settings.mains
    output = max(inflow, parameters.station_min_flow / 1000)
    size = mains.first_with_bore(parameters.solids_bore / 1000) if passes_solids(output, parameters) else 0
    output = max(output, 1.005 * float(cleansing_flow(mains.bore[size], parameters)))
    if size == 0 and passes_solids(output, parameters) and output > inflow:
        return station_output(output, settings)
    return float(np.ceil(output * 1e5 - 1e-6) / 1e5)


def passes_solids(output: float, parameters: Parameters) -> bool:
    return output > parameters.grinder_limit / 1000 + 1e-9


def suction_levels(network: Network, parameters: Parameters) -> Floats:
    """The level that each station lifts from. A vacuum station's pumps also work against the vessel's vacuum."""
    return network.inlet - WELL_DEPTH - (network.kind == NodeKind.VACUUM_STATION) * vacuum_head(parameters.vessel_low)
