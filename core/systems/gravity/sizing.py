"""Diameters and inverts for all gravity sewers of a design."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.forest import greatest
from ...base.lru import LruCache
from ...hydraulics.friction import pumping_energy
from ...model.design import Design
from ...model.dig import Dig
from ...model.kinds import NodeKind, System
from ...model.network import Network
from ...settings.catalogue import PipeSeries
from ...settings.settings import YEAR, Settings
from ..loads import Loads
from ..pressure.state import PumpedState
from ..stations.duty import station_output
from ..treatment.balance import FREE_INLET_DEPTH
from .criteria import slope_limits
from .drains import Drains
from .optimiser import Problem, optimise
from .state import design_flows

TYPICAL_MAIN = 0.11
TYPICAL_LIFT = 6.0
"""The outer diameter and the head, in metres, at which one more station is priced before its main is sized."""


def needed_depths(design: Design, settings: Settings) -> Floats:
    """Return the least depth at each node that takes in the drains and the mains that end there."""
    network, drains = design.network, Drains.of(design, settings.parameters)
    mains = np.flatnonzero((network.system == System.PRESSURE) & np.isfinite(network.invert_dn))
    arriving = network.ground[network.down[mains]] - network.invert_dn[mains]
    nodes = np.append(np.where(drains.share == 0, drains.node, -1), network.down[mains])
    return greatest(nodes, np.append(drains.depth, arriving), len(network), 0.0)


def _depths_along(design: Design, settings: Settings) -> dict[int, list[tuple[float, float]]]:
    """Return what the tees ask of their pipes, beyond the least cover."""
    drains, found = Drains.of(design, settings.parameters), defaultdict(list)
    binds = (drains.share > 0) & (drains.depth > settings.parameters.gravity_cover + settings.sewers.od[0])
    for pipe, share, depth in zip(*(each[binds].tolist() for each in (drains.node, drains.share, drains.depth))):
        found[pipe].append((share, depth))
    return found


def size_sewers(
    design: Design, settings: Settings, pumped: PumpedState, loads: Loads, branches: LruCache | None
) -> Ints:
    """Lay the sewers, and return the nodes at which one more station is cheaper or is the only way on."""
    network, parameters, series = design.network, settings.parameters, settings.sewers
    sewer = (network.system == System.GRAVITY) & ~network.existing
    if not sewer.any():
        return np.empty(0, int)
    flow, first_flow = design_flows(network, loads, pumped)
    min_slope, max_slope = np.zeros((2, len(network), len(series.od)))
    min_slope[sewer], max_slope[sewer] = slope_limits(flow[sewer], series, parameters, first_flow[sewer])
    costs = _SewerCosts(network, loads, settings)
    problem = Problem(
        forest=network.forest().within(sewer),
        profile=network.profile,
        length=network.length,
        diameters=series.od,
        min_slope=min_slope,
        max_slope=max_slope,
        cover=parameters.gravity_cover,
        shallowest=needed_depths(design, settings),
        deepest=np.nan_to_num(network.ground - network.intake, nan=parameters.max_depth),
        pipe_cost=costs.pipe,
        node_cost=costs.node,
        lift_cost=costs.station,
        pumped_depth=parameters.pressure_cover + TYPICAL_MAIN,
        bores=series.bore,
        ground=network.dig,
        along=_depths_along(design, settings),
        crowns={
            pipe: [*network.depths_to_cross(pipe)] for pipe in np.flatnonzero(network.crossings.astype(bool)).tolist()
        },
    )
    for pipe in np.flatnonzero(sewer & network.locked).tolist():
        _keep_lock(problem, network, pipe, series)

    layout = optimise(problem, branches)
    laid = sewer & ~layout.lifted
    free = laid & ~network.locked
    network.od[free] = series.od[layout.size[free]]
    network.bore[free] = series.bore[layout.size[free]]
    network.invert_up[sewer] = (network.profile[:, 0] - layout.depth_up)[sewer].round(4)
    network.invert_dn[laid] = (network.profile[:, -1] - layout.depth_dn)[laid].round(4)
    return np.flatnonzero(layout.lifted)


def _keep_lock(problem: Problem, network: Network, pipe: int, series: PipeSeries) -> None:
    """Allow its own size only, at a slope of 1/D even if it is too small for its flow."""
    size = series.nearest(network.od[pipe])
    slope = min(problem.min_slope[pipe, size], 1 / (1000 * network.od[pipe]))
    problem.min_slope[pipe] = np.inf
    problem.min_slope[pipe, size] = slope
    problem.fixed[pipe] = None
    if network.held[pipe]:
        depth_up = round(network.profile[pipe, 0] - network.invert_up[pipe], 4)
        depth_dn = round(network.profile[pipe, -1] - network.invert_dn[pipe], 4)
        problem.fixed[pipe] = (depth_up, depth_dn)
        problem.deepest[pipe] = depth_up


class _SewerCosts:
    """A year's costs, as lists where the optimiser asks for them one by one."""

    def __init__(self, network: Network, loads: Loads, settings: Settings) -> None:
        self.unit = unit = settings.unit_costs
        dig, self.sizes = Dig.of(network.dig), settings.sewers.od.tolist()
        self.surveyed = {pipe: Dig(*network.dig[pipe].tolist()) for pipe in np.flatnonzero(dig.is_surveyed).tolist()}
        pipe_metre = unit.sewer_pipe(settings.sewers.od).times(dig.factor[:, None]).annual
        self.by_pipe_and_size = (network.length[:, None] * pipe_metre).tolist()
        self.trench_metres = (network.length * dig.factor).tolist()
        self.is_manhole = ((network.system == System.GRAVITY) & ~network.existing).tolist()
        metre_of_lift = unit.energy(
            pumping_energy(loads.yearly_mean * YEAR, 1.0, settings.parameters.station_efficiency)
        )
        output = np.maximum(loads.peak, station_output(0, settings))
        deeper = unit.pump_station(output, 1.0, 1.0).annual - unit.pump_station(output, 0.0, 0.0).annual
        self.metre_of_well = ((metre_of_lift + deeper * ~network.existing) * network.is_station).tolist()
        main = network.length * unit.main_in(TYPICAL_MAIN, dig).annual
        station = unit.pump_station(output, TYPICAL_LIFT).annual + TYPICAL_LIFT * metre_of_lift + main
        station += unit.station_plot().annual
        new_plants = [
            node for node in np.flatnonzero(network.kind == NodeKind.PLANT).tolist() if network.outlet[node].new
        ]
        self.inlet_pumps = {node: float(unit.inlet_pumps(output[node]).annual) for node in new_plants}
        self.station = np.where(network.locked, np.inf, station)

    def pipe(self, pipe: int, size: int, depth: float) -> float:
        trench = self.unit.trench(depth).annual
        if pipe in self.surveyed:
            trench += self.unit.for_ground(self.sizes[size], depth, self.surveyed[pipe]).annual
        return self.by_pipe_and_size[pipe][size] + self.trench_metres[pipe] * trench

    def node(self, node: int, _: int, depth: float) -> float:
        if self.is_manhole[node]:
            return self.unit.manhole(depth).annual
        if node in self.inlet_pumps:
            return self.inlet_pumps[node] if depth > FREE_INLET_DEPTH else 0.0
        return self.metre_of_well[node] * depth
