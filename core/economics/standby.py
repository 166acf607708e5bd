"""What keeps a station from spilling when the power fails: storage for a stated time, or a generator."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats
from ..hydraulics.friction import area
from ..model.kinds import NodeKind
from ..systems.analysis import Analysis
from ..systems.septicity import HOUR
from ..systems.stations.wet_well import power
from .unit_costs import UnitCosts


class Standby(NamedTuple):
    """Arrays are by station, in the order of the pumps' sources."""

    power: Floats
    """The kW that a station draws."""
    has_generator: Bools
    tank: Floats
    """The m³ of storage that are built beside its well."""
    reserve: Floats
    """The hours that its well and its tank hold, at the mean inflow."""


def standby_of(analysis: Analysis, unit: UnitCosts) -> Standby:
    """Give each new station the cheaper of the two. A vacuum station needs a generator, as its mains stop with it."""
    network, parameters, sources = analysis.network, analysis.parameters, analysis.pumped.sources
    nodes, plants = sources.station, analysis.vacuum_plants
    drawn = power(network.output[nodes], analysis.pumped.head[sources.houses :], parameters.station_efficiency)
    drawn += [plants[node].power if node in plants else 0 for node in nodes.tolist()]
    is_vacuum, wells = network.kind[nodes] == NodeKind.VACUUM_STATION, [analysis.wells[node] for node in nodes.tolist()]
    # When the power fails, the sewage may stand at the first pump's start level.
    in_well = np.array(
        [area(well.diameter) * (network.inlet[node] - well.starts[0]) for node, well in zip(nodes, wells)]
    )
    in_well, an_hour = (
        np.where(is_vacuum, 0, np.maximum(in_well, 0)),
        np.maximum(analysis.loads.mean[nodes] * HOUR, 1e-9),
    )
    lacking = np.maximum(parameters.station_reserve * an_hour - in_well, 0) * analysis.design.counted_nodes[nodes]
    tank = np.ceil(10 * lacking) / 10
    has_generator = (tank > 0) & (is_vacuum | (unit.generator(drawn).annual < unit.storage(tank).annual))
    tank[has_generator] = 0
    return Standby(drawn, has_generator, tank, (in_well + tank) / an_hour)
