"""Diameters and profile of all vacuum mains of a design."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Bools
from ...base.forest import greatest, totals
from ...base.text import tr
from ...model.design import Design
from ...model.kinds import System
from ...settings.settings import Settings
from .sawtooth import lay_sawtooth
from .state import VacuumState

STEEPEST_SHARE = 0.6
"""Pipes that lose at least this share of their route's steepest gradient are enlarged together."""
SPARE = 0.005
"""Metres of vacuum in hand, against rounding."""


def size_vacuum(design: Design, settings: Settings) -> None:
    """Size the vacuum mains, and put on-site the houses that cannot have their vacuum."""
    while (failing := lay_vacuum(design, settings)).any():
        state, houses = VacuumState(design, settings), design.houses
        vacuum = state.vacuum()
        rows = np.flatnonzero((houses.system == System.VACUUM) & failing[houses.node])
        for row, node in zip(rows, houses.node[rows]):
            reason = tr(
                "Vacuum cannot serve it: {lift:.1f} m of lifts over {length:.0f} m leave {vacuum:.1f} m of vacuum.",
                lift=state.route_lift[node],
                length=state.distance[node],
                vacuum=vacuum[node],
            )
            houses.leave_out([row], System.ONSITE, reason)
        design.prune()


def lay_vacuum(design: Design, settings: Settings) -> Bools:
    """Size by the table, then enlarge until every pit has its vacuum. Returns the nodes whose pits still lack it."""
    network, houses, parameters = design.network, design.houses, settings.parameters
    if not (network.system == System.VACUUM).any():
        return np.zeros(len(network), bool)
    state = _size_once(design, settings)
    failing = (state.vacuum() < parameters.min_vacuum) | (state.route_lift > parameters.max_lift + 1e-6)
    failing = state.is_main & (failing | (state.distance > parameters.max_branch))
    # What a lock spoils stays as an error for the planner to see.
    failing &= state.forest.max_down(network.fixed & state.is_main) == 0
    return failing & (totals(houses.node, houses.system == System.VACUUM, len(network)) > 0)


def _size_once(design: Design, settings: Settings) -> VacuumState:
    network, tables, parameters = design.network, settings.vacuum, settings.parameters
    state = VacuumState(design, settings)
    forest, is_main, largest = state.forest, state.is_main, len(tables.od) - 1
    free, mixture = is_main & ~network.fixed, state.sewage + state.air
    network.barrels[free] = np.maximum(np.ceil(mixture / tables.capacity[-1]), 1)[free]
    size = np.minimum(np.searchsorted(tables.capacity, mixture / network.barrels), largest)
    loose = is_main & ~network.held
    start, end = lay_sawtooth(network, parameters)
    while True:
        size = forest.max_up(size)
        network.od[free], network.bore[free] = tables.od[size[free]], settings.vacuum_bore[size[free]]
        network.invert_up[loose] = (start - network.od)[loose].round(4)
        network.invert_dn[loose] = (end - network.od)[loose].round(4)
        weak = is_main & (state.vacuum() < parameters.min_vacuum + SPARE)
        weak &= state.at_vessel - state.route_lift > parameters.min_vacuum
        gradient = state.loss() / np.maximum(network.length, 1e-9) * (free & (size < largest) & forest.any_up(weak))
        if not gradient.any():
            return state
        steepest = greatest(state.branch, gradient, len(network))[forest.root]
        size += (gradient > 0) & (gradient >= STEEPEST_SHARE * steepest)
