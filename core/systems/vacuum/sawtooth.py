"""The sawtooth profile: a steady fall, and a lift whenever the main has sunk one lift below its cover."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ...model.kinds import System
from ...model.network import Network
from ...settings.parameters import Parameters

Lift = tuple[float, float]
"""Distance along the pipe, and height."""


def walk(crown: float, ground: list[float], length: float, parameters: Parameters) -> tuple[list[float], list[Lift]]:
    """Return the crown of a sawtooth main at each ground sample, from a given start, and the lifts on the way."""
    step, height = length / (len(ground) - 1), parameters.lift_height
    fall, cover = parameters.vacuum_slope / 100 * step, parameters.pressure_cover
    crowns, lifts = [crown], []
    for sample, level in enumerate(ground[1:], 1):
        crown = min(crown - fall, level - cover)
        while level - cover - crown >= height:
            lifts.append((sample * step, height))
            crown += height
        crowns.append(crown)
    return crowns, lifts


def profile_of(network: Network, pipe: int, parameters: Parameters) -> tuple[list[float], list[Lift]]:
    """Return the crown of a laid vacuum main at each ground sample, and its lifts.

    A last, shorter lift brings a side branch up to the main that it joins.
    """
    od, length = network.od.item(pipe), network.length.item(pipe)
    crowns, lifts = walk(
        round(network.invert_up.item(pipe) + od, 4),
        network.bed(pipe, parameters.pressure_cover).tolist(),
        length,
        parameters,
    )
    if (rest := network.invert_dn.item(pipe) + od - crowns[-1]) > 0.002:
        lifts.append((length, rest))
        crowns[-1] += rest
    return crowns, lifts


def lay_sawtooth(network: Network, parameters: Parameters) -> tuple[Floats, Floats]:
    """Return the crowns at both ends of every vacuum main.

    At a junction the branch with most lift behind it sets the level.
    """
    forest = network.runs(System.VACUUM)
    start, end = np.full(len(network), np.nan), np.full(len(network), np.nan)
    lifted, is_main = [0.0] * len(network), (network.system == System.VACUUM).tolist()
    for pipe in forest.upstream_first:
        if is_main[pipe]:
            crown, inlets = round(network.ground.item(pipe) - parameters.pressure_cover, 3), forest.children[pipe]
            if inlets:
                crown = end.item(max(inlets, key=lifted.__getitem__))
                lifted[pipe] = max(lifted[inlet] + max(crown - end.item(inlet), 0) for inlet in inlets)
                end[inlets] = np.maximum(end[inlets], crown)
            crowns, lifts = walk(
                crown, network.bed(pipe, parameters.pressure_cover).tolist(), network.length.item(pipe), parameters
            )
            start[pipe], end[pipe] = crown, round(crowns[-1], 3)
            lifted[pipe] += sum(height for _, height in lifts)
    return start, end


def most_lift(profile: Floats, length: Floats, parameters: Parameters) -> Floats:
    """A bound on the lifts along each pipe that needs no knowledge of the pipes above it."""
    fall = parameters.vacuum_slope / 100 * length[:, None] / (profile.shape[1] - 1)
    return np.maximum(np.diff(profile, axis=1) + fall, 0).sum(axis=1)
