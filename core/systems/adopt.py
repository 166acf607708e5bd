"""Giving an owner's network the houses, pumps and stations that it must have. No pipe is changed."""

from __future__ import annotations

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Bools
from ..base.forest import smallest
from ..base.text import tr
from ..model.design import Design, Devices, Houses
from ..model.existing import Existing
from ..model.kinds import NodeKind, System
from ..model.network import Network
from ..settings.parameters import DECLARED, Parameters
from ..settings.settings import Settings
from .loads import Loads
from .pressure.devices import add_house_pumps
from .upgrades import OUTPUT_INFERRED, assumed_output

BEYOND_BUILDINGS = 150.0
"""Metres from every building, past which the load that a network declares is taken to come from elsewhere."""


def adopt(existing: Existing, buildings: Houses | None, settings: Settings) -> Design:
    """Return an existing network as a design by itself. Buildings that it cannot reach are skipped."""
    network, reach = existing.network.take(), settings.parameters.max_connection
    _mark_stations(network)
    houses = _with_declared_loads(existing, buildings)
    is_open = (houses.system == System.NONE) & (houses.said_connected != 0)
    _attach(network, houses, is_open, reach, _collecting_pipes(network))
    _attach(network, houses, is_open, reach, network.down >= 0)
    houses.leave_out(
        is_open & (houses.node < 0), System.SKIPPED, tr("It is more than {reach:g} m from a pipe.", reach=reach)
    )
    houses.leave_out((houses.system == System.NONE) & ~is_open, System.SKIPPED, tr("It is not connected."))
    return _equipped(Design(network, houses, prices_existing=True), settings)


def adopt_for_extending(existing: Existing, buildings: Houses, settings: Settings) -> Design:
    """Return an existing network as a design with the buildings that it serves today. The others keep no system."""
    network, parameters = existing.network.take(), settings.parameters
    network.existing[:] = True
    _mark_stations(network)
    houses = _with_declared_loads(existing, buildings)
    is_open = houses.system == System.NONE
    _attach(
        network, houses, is_open & (houses.said_connected != 0), served_within(parameters), _collecting_pipes(network)
    )
    _attach(network, houses, is_open & (houses.said_connected == 1), np.inf, _collecting_pipes(network))
    design = _equipped(Design(network, houses), settings)
    houses.connection.xy[houses.existing] = design.drain_ends()[houses.existing]
    return design


def served_within(parameters: Parameters) -> float:
    return parameters.connect_within or DECLARED["connect_within"].default


def _with_declared_loads(existing: Existing, buildings: Houses | None) -> Houses:
    """Return the buildings, with the loads that the network declares far from any of them.

    Elsewhere the buildings stand in for the declared persons.
    """
    if buildings is None:
        return existing.loads.take()
    houses = buildings.take()
    distance, _ = cKDTree(houses.xy[np.isfinite(houses.xy[:, 0])]).query(existing.loads.xy)
    added = houses.extend(existing.loads.take(distance > BEYOND_BUILDINGS))
    houses.id[added] = added + 1
    return houses


def _mark_stations(network: Network) -> None:
    pumped = network.system == System.PRESSURE
    collectors = np.flatnonzero(~pumped & (network.system != System.NONE) & pumped[network.down])
    network.kind[network.down[collectors]] = np.where(
        network.system[collectors] == System.VACUUM, NodeKind.VACUUM_STATION, NodeKind.PUMP_STATION
    )


def _collecting_pipes(network: Network) -> Bools:
    """Return whether each pipe may take houses, as all but the stations' own mains may."""
    below_station = network.runs(System.PRESSURE).any_up(network.is_station)
    return (network.down >= 0) & ~below_station


def _attach(network: Network, houses: Houses, wanted: Bools, reach: float, usable: Bools) -> None:
    """Attach each wanted house with no node to the top of the nearest usable pipe, so that all of it is loaded."""
    loose, pipes = np.flatnonzero(wanted & (houses.node < 0)), np.flatnonzero(usable)
    found, pipe = shapely.STRtree(network.lines()[pipes]).query_nearest(
        shapely.points(houses.xy[loose]), reach, all_matches=False
    )
    houses.node[loose[found]] = pipes[pipe]


def _equipped(design: Design, settings: Settings) -> Design:
    network, houses = design.network, design.houses
    rows = np.flatnonzero(houses.node >= 0)
    node = houses.node[rows]
    houses.existing[rows] = network.existing[node]
    drains = (network.kind[node] == NodeKind.PUMP_STATION) | (network.down[node] < 0)
    houses.system[rows] = np.where(drains, System.GRAVITY, network.system[node])
    houses.ground[rows] = np.where(np.isnan(houses.ground[rows]), network.ground[node], houses.ground[rows])

    on_vacuum = np.flatnonzero(houses.system == System.VACUUM)
    pits, houses.device[on_vacuum] = np.unique(houses.node[on_vacuum], return_inverse=True)
    design.devices.extend(Devices(network.xy[pits], network.ground[pits], pits))
    add_house_pumps(design, settings)

    peak = Loads.of(design, settings).peak
    arriving = smallest(network.down, np.nan_to_num(network.invert_dn, nan=np.inf), len(network))
    for station in np.flatnonzero(network.is_station):
        is_fed = np.isfinite(arriving[station])
        network.inlet[station] = round(arriving[station] if is_fed else network.invert_up[station], 3)
        if not network.output[station]:
            network.output[station] = assumed_output(peak[station], network.bore[station], settings)
            network.why[station] = tr("Its output was not given, and is assumed to pass the peak and clean its main.")
            network.inferred[station] = " ".join(filter(None, (network.inferred[station], OUTPUT_INFERRED)))
        network.output[station] = round(network.output[station], 7)
    return design
