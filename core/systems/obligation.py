"""Connecting the houses that a plan leaves on-site though a collecting sewer passes them."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Bools, Floats
from ..base.forest import totals
from ..base.text import tr
from ..layout.connections import lay_connections
from ..layout.segments import Segments
from ..layout.surroundings import Surroundings
from ..model.design import Design, Houses
from ..model.kinds import System
from ..settings.parameters import Parameters
from .adopt import served_within

ACROSS_BARRIER_WITHIN = 30.0
"""Metres. Farther than this, a sewer behind a river or a railway is taken not to be available. Assumed."""


def obliged_within(is_across: Bools, parameters: Parameters) -> Floats:
    return np.minimum(np.where(is_across, ACROSS_BARRIER_WITHIN, np.inf), parameters.connect_within)


def are_exempt(houses: Houses, parameters: Parameters) -> Bools:
    """Return whether the law spares each house the duty to connect."""
    return houses.keeps_plant & parameters.kept_exempt


def collecting_pipes(design: Design) -> Bools:
    """Return whether each pipe takes houses: sewers, vacuum mains, and the mains that house pumps feed.

    A station's own main takes none.
    """
    network, houses = design.network, design.houses
    pumps = totals(houses.node, houses.system == System.PRESSURE, len(network)) * ~network.is_station
    is_fed = network.runs(System.PRESSURE).any_up(pumps > 0)
    return np.where(network.system == System.PRESSURE, is_fed, network.system != System.NONE)


def connect_obliged(design: Design, is_free: Bools, surroundings: Surroundings, parameters: Parameters) -> None:
    """Connect the on-site houses that a collecting sewer passes, each to the pipe that it can best reach.

    `is_free` marks the houses of which the planner said nothing.
    """
    network, houses = design.network, design.houses
    pipes = np.flatnonzero(collecting_pipes(design))
    rows = np.flatnonzero(
        (houses.system == System.ONSITE) & is_free & ~are_exempt(houses, parameters) & np.isfinite(houses.ground)
    )
    if not len(pipes) or not len(rows):
        return
    sewers = Segments(network.xy, np.column_stack([pipes, network.down[pipes]]), np.empty(0))
    segment = lay_connections(houses, rows, sewers, served_within(parameters), surroundings, parameters, is_open=False)
    rows = np.flatnonzero(segment >= 0)
    is_across = surroundings.barriers_met(houses.connection.take(rows).lines(houses.connection.foot[rows])) > 0
    _, distance = shapely.STRtree(sewers.lines()).query_nearest(
        shapely.points(houses.xy[rows]), return_distance=True, all_matches=False
    )
    beside_existing = houses.said_connected[rows] == 0
    rows = rows[
        (distance <= obliged_within(is_across, parameters)) | (beside_existing & network.existing[pipes[segment[rows]]])
    ]
    pipe, share = pipes[segment[rows]], sewers.share_nearest(segment[rows], houses.connection.foot[rows])
    # Never a well or an outlet, whose own pipe would not say what the house needs.
    goes_lower = (
        (share > 0.5)
        & (network.system[network.down[pipe]] == network.system[pipe])
        & ~network.is_station[network.down[pipe]]
    )
    houses.node[rows] = np.where(goes_lower, network.down[pipe], pipe)
    houses.system[rows], houses.obliged[rows] = network.system[pipe], True
    houses.reason[rows] = tr(
        "It is connected because a sewer passes within {reach:g} m.", reach=served_within(parameters)
    )
