"""The cost of each stretch's pipes and of a station at each node, laid out for the programme."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.forest import totals
from ..hydraulics.sulphide import MOST_SULPHIDE
from ..model.kinds import System
from ..programme.states import Collector, Reaches, StretchCosts, Sulphide
from ..systems.treatment.balance import FREE_INLET_DEPTH
from .constraints import Constraints
from .estimates import Estimates
from .house_costs import LAST_RESORT
from .node_costs import pipe_charges
from .presizing import CollectorSizes, Presizing
from .station_plots import hold_to_leads

CHANGE_OF_SYSTEM = 20.0
"""Yardsticks, on a main that ends in a manhole, so that a street does not flicker between systems."""
CENTRAL_SITE = 0.14
"""What a metre less of lift on the worst route is worth, as a share of a vacuum station."""


def stretch_costs(estimates: Estimates, constraints: Constraints, collectors: int) -> StretchCosts:
    """Return the costs of every stretch, for the first few collectors."""
    sizes, network, forest = estimates.sizes, estimates.tree.network, estimates.tree.forest
    shape = (len(network), collectors, max(len(sizes.depths), len(sizes.lifts)))
    charge = pipe_charges(estimates, constraints)[:, None]
    forward, backward = (
        Reaches(np.zeros(shape[:2], int), np.zeros(shape[:2], int), np.full(shape, np.inf)) for _ in range(2)
    )

    def offer(reaches: Reaches, collector: Collector, pipe: CollectorSizes, cost: Floats) -> None:
        reaches.gain[:, collector] = pipe.gain
        reaches.floor[:, collector] = pipe.floor
        levels = len(sizes.depths if collector == Collector.GRAVITY else sizes.lifts)
        np.add(cost.reshape(len(network), -1), charge, out=reaches.cost[:, collector, :levels])

    offer(forward, Collector.GRAVITY, sizes.sewer_forward, estimates.sewer(sizes.sewer_forward))
    offer(
        backward,
        Collector.GRAVITY,
        sizes.sewer_backward,
        estimates.sewer(sizes.sewer_backward) + estimates.bringing_back[:, None],
    )
    if collectors > Collector.VACUUM:
        onward, back = sizes.vacuum_mains
        offer(forward, Collector.VACUUM, onward, estimates.vacuum_main(onward))
        offer(forward, Collector.VACUUM_BESIDE_MAIN, onward, estimates.vacuum_main(onward) + estimates.main)
        offer(backward, Collector.VACUUM_BESIDE_MAIN, back, estimates.vacuum_main(back))
    # Nothing runs back from an outlet.
    backward.cost[forest.at_next(network.down < 0, False)] = np.inf

    costs = StretchCosts(
        forward,
        backward,
        station=_station_costs(estimates, constraints, shape),
        discharge=np.full(len(network), CHANGE_OF_SYSTEM * estimates.yardstick),
        left_behind=_left_behind(estimates, constraints),
        booster=estimates.booster,
        friction=sizes.friction,
        station_ceiling=sizes.station_ceiling,
        next_level=forest.at_next(sizes.main_level, -np.inf),
        sulphide=_sulphide(estimates),
        is_last=forest.at_next(network.down < 0, False).astype(bool),
    )
    if constraints.leads.any():
        hold_to_leads(costs, constraints.leads, network.down, LAST_RESORT * estimates.yardstick)
    return costs


def _sulphide(estimates: Estimates) -> Sulphide:
    sizes, parameters, is_piped = estimates.sizes, estimates.parameters, estimates.tree.network.down >= 0
    if not parameters.protect_mains:
        return Sulphide.none(len(is_piped))
    flow = sizes.persons * sizes.settings.flow_per_person
    from_pumps = totals(estimates.tree.houses.node, sizes.pump_sulphide, len(flow))
    # Sewage reaches a main with about as much as is allowed, so anything that forms there calls for a remedy.
    lined, lined_and_full, machine = np.outer(estimates.remedies, np.ones(len(flow)))
    return Sulphide(
        sizes.sulphide + from_pumps, MOST_SULPHIDE * flow * is_piped, lined, lined_and_full - lined, machine
    )


def _left_behind(estimates: Estimates, constraints: Constraints) -> Floats:
    """Return what it costs more to connect the houses above each stretch that a sewer at its lower end obliges.

    It is never a saving: the programme must not end a sewer short to have drains fan into it.
    """
    house, stretch, length = estimates.sizes.near_lower_nodes
    extra = estimates.drains_of(house, np.maximum(length, estimates.sizes.reach[house])) - estimates.onsite[house]
    is_open = constraints.house[house] == System.NONE
    return totals(stretch, np.maximum(extra, 0) * is_open, len(estimates.tree.network))


def falls_into_outlet(sizes: Presizing, outlets: Ints) -> Bools:
    """Return, by outlet and level, whether a sewer can end there with no station."""
    network = sizes.tree.network
    deepest = np.nan_to_num(network.ground[outlets] - network.inlet[outlets], nan=np.inf)
    return sizes.depths < deepest[:, None] + 1e-6


def _station_costs(estimates: Estimates, constraints: Constraints, shape: tuple[int, ...]) -> Floats:
    """Return the cost of ending each collector at each node and level: a station, or an outlet's inlet pumps."""
    sizes, sites = estimates.sizes, estimates.tree.vacuum_site
    station = np.full(shape, np.inf)
    for_sewer, outlets = station[:, Collector.GRAVITY, : len(sizes.depths)], np.flatnonzero(sizes.tree.network.down < 0)
    for_sewer[:] = estimates.lift_station
    inlet = np.where(sizes.depths > FREE_INLET_DEPTH, estimates.inlet_pumps[outlets, None], 0)
    for_sewer[outlets] = np.where(falls_into_outlet(sizes, outlets), inlet, for_sewer[outlets])

    if station.shape[1] == 1:
        return station
    # Where vacuum was asked for, a site of the planner's is used; failing one, the station is drawn low and central.
    asked = constraints.node == System.VACUUM
    vacuum_station = np.where(asked & sites, 0, estimates.vacuum_station)
    metre_of_lift = np.where(asked & ~sites.any(), CENTRAL_SITE * estimates.vacuum_station.min(), 0)
    station[:, Collector.VACUUM_BESIDE_MAIN, : len(sizes.lifts)] = (
        vacuum_station[:, None] + metre_of_lift[:, None] * sizes.lifts
    )
    return station
