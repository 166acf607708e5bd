"""From a plan on the street tree to a network of pipes, stations and devices that is yet to be sized."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.text import joined, tr
from ..layout.manholes import thin_manholes
from ..layout.surroundings import Surroundings
from ..layout.tees import cut_corners, place_tees, share_drains
from ..model.design import Design
from ..model.kinds import NodeKind, System, is_sewered
from ..model.network import Network
from ..model.plan import TO_NEXT, TO_STATION, Plan
from ..model.site import Lock
from ..model.soil import Soil
from ..model.tree import Tree
from ..settings.settings import Settings
from .grafting import graft
from .gravity.cascades import add_cascades
from .gravity.criteria import slope_limits
from .gravity.drains import Drains
from .obligation import connect_obliged
from .pressure.devices import add_house_pumps
from .pressure.splitting import INLET_BELOW_COVER
from .vacuum.pits import add_pits, split_branches

STATION_OFFSET = 4.0
"""From an outlet to a station that stands at it."""
DEPTH_SPARE = 0.2
"""Metres below the planned depth that a well starts at, so that exact sizing seldom has to deepen it."""
DEEPER_FOR_A_HOUSE = 1.0
DEPTH_IN_HAND = 0.05
"""Metres. A drain that turns out to need more below the planned depth, or nearer the greatest, gets a pump."""


class Givens(NamedTuple):
    """What every draft on a site must fit."""

    surroundings: Surroundings
    locks: Sequence[Lock]
    today: Design | None
    """The existing network, with the houses that it serves."""


class _Depths(NamedTuple):
    """Of the sewers, as planned."""

    by_house: Floats
    by_node: Floats


def build_draft(tree: Tree, plan: Plan, settings: Settings, givens: Givens, is_free: Bools, reasons: Objects) -> Design:
    """Lay out a plan's pipes, manholes, tees and devices. A passing sewer may oblige the `is_free` houses to join."""
    nodes, (surroundings, locks, today) = _DraftNodes(tree, plan), givens
    network = _pipes(tree, plan, nodes, settings, surroundings.soil)
    houses = tree.houses.take()
    houses.system = plan.house.copy()
    to_main = (houses.system == System.PRESSURE) & (plan.collector[houses.node] != System.GRAVITY)
    houses.node = np.where(to_main, nodes.into_main[houses.node], nodes.into_collector[houses.node])
    houses.node[~is_sewered(houses.system)] = -1
    houses.reason = reasons

    design = Design(network, houses)
    design.prune()
    thin_manholes(design, plan.depth[design.network.place], locks, surroundings, settings.parameters)
    if today:
        graft(design, today, surroundings)
    design.prune()
    add_cascades(design, settings, locks, surroundings)
    network = design.network
    piped = (network.down >= 0) & ~network.existing
    network.easements[piped] = surroundings.plots.easements(network.lines()[piped], network.off_street[piped])
    connect_obliged(design, is_free, surroundings, settings.parameters)
    places = np.where(design.houses.obliged, network.place[design.houses.node], tree.houses.node)
    planned = _Depths(plan.depth[places], plan.depth[np.where(network.existing, 0, network.place)])
    _connect_houses(design, planned, settings, surroundings)
    design.prune()
    _find_crossings(design, surroundings)
    split_branches(design, settings)
    design.prune()
    return design


def _connect_houses(design: Design, planned: _Depths, settings: Settings, surroundings: Surroundings) -> None:
    houses = design.houses
    teed = np.flatnonzero(np.isin(houses.system, (System.GRAVITY, System.PRESSURE)) & ~houses.existing)
    place_tees(design, teed)
    cut_corners(houses.connection, teed, design.drain_ends(), surroundings)

    too_low = _too_low(design, planned, settings)
    houses.system[too_low] = System.PRESSURE
    houses.reason[too_low] = [joined([houses.reason[row], below_sewer()]) for row in too_low]

    add_pits(design, settings, surroundings)
    add_house_pumps(design, settings, surroundings)
    cut_corners(houses.connection, np.flatnonzero(houses.device >= 0), design.drain_ends(), surroundings)
    share_drains(design)


def _too_low(design: Design, planned: _Depths, settings: Settings) -> Ints:
    """Return the houses whose drain, now that it has its tee, would take the sewer too deep."""
    network, drains = design.network, Drains.of(design, settings.parameters)

    def at_tees(by_node: Floats) -> Floats:
        return (1 - drains.share) * by_node[drains.node] + drains.share * by_node[network.down[drains.node]]

    for_house = planned.by_house[drains.house]
    surely_allowed = np.minimum(for_house, at_tees(planned.by_node))
    deepest = np.clip(at_tees(_room(network, settings)), surely_allowed, for_house + DEEPER_FOR_A_HOUSE)
    deepest = np.minimum(deepest, settings.parameters.max_depth - DEPTH_IN_HAND)
    fall = np.nan_to_num(network.invert_up - network.invert_dn)[drains.node]
    intake = network.intake[drains.node] - drains.share * fall
    return drains.house[np.where(network.existing[drains.node], drains.level < intake, drains.depth > deepest)]


def _room(network: Network, settings: Settings) -> Floats:
    """Return, by node, the greatest depth from which a sewer can go on with no further station."""
    (least_slopes,), _ = slope_limits(np.zeros(1), settings.sewers, settings.parameters)
    lowest = np.fmax(network.ground - settings.parameters.max_depth, network.intake) + DEPTH_IN_HAND
    sewers = network.forest().within((network.system == System.GRAVITY) & ~network.existing)
    return network.ground - sewers.max_down(lowest, least_slopes[0] * network.length)


def _find_crossings(design: Design, surroundings: Surroundings) -> None:
    """Find the crossings again, now that the pipes and the connections have their own lines."""
    network, houses, barriers = design.network, design.houses, surroundings.barriers
    if not len(barriers.index):
        return
    piped = np.flatnonzero((network.down >= 0) & ~network.existing)
    network.crossings[piped] = barriers.crossings(network.lines()[piped], bridges=True)
    rows, lines = design.own_lines()
    houses.crossings[:] = None
    houses.crossings[rows] = barriers.crossings(lines)


def below_sewer() -> str:
    return tr("It has its own pump: it lies below the sewer.")


class _DraftNodes:
    """A collector and a main that share a street get separate nodes. Arrays are by node of the tree."""

    def __init__(self, tree: Tree, plan: Plan) -> None:
        self.is_outlet, self.is_station = tree.network.down < 0, plan.drains == TO_STATION
        has_collector = (plan.collector != System.NONE) & (self.is_station | ~self.is_outlet)
        has_main = plan.main | self.is_outlet
        self.places = np.append(np.flatnonzero(has_collector), np.flatnonzero(has_main))
        self.collector = np.where(has_collector, np.cumsum(has_collector) - 1, -1)
        self.main = np.where(has_main, has_collector.sum() + np.cumsum(has_main) - 1, -1)
        # Each kind of pipe enters a street node at its own node there, or else at the other's.
        self.into_collector = np.where(has_collector, self.collector, self.main)
        self.into_main = np.where(has_main, self.main, self.collector)


def _pipes(tree: Tree, plan: Plan, nodes: _DraftNodes, settings: Settings, soil: Soil) -> Network:
    streets = tree.network
    network = streets.take(nodes.places)
    network.system[:] = System.PRESSURE
    network.down = nodes.into_main[network.down]
    outlets = nodes.main[nodes.is_outlet]
    network.system[outlets] = System.NONE
    network.down[outlets] = -1

    forward = np.flatnonzero((nodes.collector >= 0) & (plan.drains == TO_NEXT))
    pipes = nodes.collector[forward]
    network.system[pipes] = plan.collector[forward]
    network.down[pipes] = nodes.into_collector[streets.down[forward]]

    backward = np.flatnonzero(plan.drains >= 0)
    pipes, upstream = nodes.collector[backward], plan.drains[backward]
    network.system[pipes] = plan.collector[backward]
    network.down[pipes] = nodes.collector[upstream]
    network.profile[pipes] = streets.profile[upstream, ::-1]
    network.dig[pipes] = streets.dig[upstream]
    network.off_street[pipes] = streets.off_street[upstream]
    network.crossings[pipes] = streets.crossings[upstream]

    _add_stations(network, plan, nodes.collector[nodes.is_station], settings)
    network.on_plot = (network.kind == NodeKind.VACUUM_STATION) & tree.vacuum_site[network.place]
    network.on_plot |= tree.on_plot[network.place]
    network.sited = network.on_plot.copy()
    for outlet in np.flatnonzero(nodes.is_station & nodes.is_outlet):
        station = nodes.collector[outlet]
        _step_aside(network, station, nodes.main[outlet])
        network.dig[[station]] = soil.along(network.lines()[[station]])
    network.length = np.hypot(*(network.xy - network.xy[network.down]).T) * (network.down >= 0)
    return network


def _add_stations(network: Network, plan: Plan, rows: Ints, settings: Settings) -> None:
    place, parameters = network.place[rows], settings.parameters
    gravity = plan.collector[place] == System.GRAVITY
    network.kind[rows] = np.where(gravity, NodeKind.PUMP_STATION, NodeKind.VACUUM_STATION)
    depth = np.where(gravity, plan.depth[place] + DEPTH_SPARE, parameters.pressure_cover + INLET_BELOW_COVER)
    network.inlet[rows] = (network.ground[rows] - depth).round(3)


def _step_aside(network: Network, station: int, outlet: int) -> None:
    """Move a station off its outlet: toward the nearest pipe that feeds it, unless that leaves the pipe too short."""
    angles = np.arange(8) * np.pi / 4
    sites = network.xy[outlet] + STATION_OFFSET * np.column_stack([np.cos(angles), np.sin(angles)])
    feeders = network.xy[(network.down == station) & (np.arange(len(network)) != station)]
    shortest_pipe = np.hypot(*(sites[:, None] - feeders).T).min(axis=0, initial=np.inf)
    site = shortest_pipe.argmin() if shortest_pipe.min() > STATION_OFFSET / 2 else shortest_pipe.argmax()
    network.xy[station] = sites[site].round(3)
    network.down[station] = outlet
    network.sited[station] = True
    network.kind[outlet] = NodeKind.PLANT
