"""How a pipe lies between its nodes, and what it is called on a drawing."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ...model.kinds import System
from ...model.names import name_of
from ...systems.analysis import Analysis
from ...systems.vacuum.sawtooth import profile_of

SAME_SIZE = 0.01
"""Millimetres."""


def pipe_line(analysis: Analysis, pipe: int) -> tuple[Floats, Floats]:
    """Return the line of a pipe's invert: distances from its upper end, and levels."""
    network = analysis.network
    if network.system[pipe] == System.GRAVITY:
        return np.array([0, network.length[pipe]]), np.array([network.invert_up[pipe], network.invert_dn[pipe]])
    along = np.linspace(0, network.length[pipe], network.profile.shape[1])
    if network.system[pipe] == System.PRESSURE:
        # A main follows a sag in the ground, dips under a crossing, and runs straight through a hump.
        top, bottom = network.profile[pipe, [0, -1]] - (network.invert_up[pipe], network.invert_dn[pipe])
        bed = network.bed(pipe, analysis.parameters.pressure_cover) - np.linspace(top, bottom, len(along))
        return along, np.minimum(np.linspace(network.invert_up[pipe], network.invert_dn[pipe], len(along)), bed)
    crowns, lifts = profile_of(network, pipe, analysis.parameters)
    raised = np.array([sum(height for at, height in lifts if abs(at - here) < 1e-6) for here in along])
    return np.repeat(along, 2), np.column_stack([crowns - raised, crowns]).ravel() - network.od[pipe]


def pipe_code(analysis: Analysis, pipe: int) -> str:
    """Return a pipe's code, as `system` in the pipes layer has it."""
    return "rising" if analysis.pumped.rising[pipe] else System(analysis.network.system[pipe]).code


def is_kept(analysis: Analysis, pipe: int) -> bool:
    return bool(analysis.network.existing[pipe] and np.isnan(analysis.network.old_od[pipe]))


def diameter_of(analysis: Analysis, pipe: int) -> str:
    network = analysis.network
    return f"{network.barrels[pipe]}×" * int(network.barrels[pipe] > 1) + f"Ø{1000 * network.od[pipe]:.0f}"


def material_of(analysis: Analysis, pipe: int) -> str:
    """Return the name of the series in the pipe table that has a pipe's diameter and wall."""
    if is_kept(analysis, pipe):
        return name_of("existing")
    network, parameters = analysis.network, analysis.parameters
    usual = parameters.gravity_series if network.system[pipe] == System.GRAVITY else parameters.pressure_series
    od, wall = 1000 * network.od[pipe], 500 * (network.od[pipe] - network.bore[pipe])
    fitting = [
        row["series"]
        for row in analysis.settings.tables["pipes"]
        if abs(float(row["od_mm"]) - od) + abs(float(row["wall_mm"]) - wall) < SAME_SIZE
    ]
    return usual if usual in fitting or not fitting else fitting[0]
