"""The sizes and levels that an owner's records lack."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ...base.arrays import Bools, Floats
from ...base.forest import greatest, smallest
from ...base.geometry import sags
from ...model.kinds import System
from ...model.network import Network
from ...settings.settings import Settings
from .untangling import USUAL_SLOPE

PUMPED_VELOCITY = 1.0
"""m/s, at which a main of unknown size is taken to carry its station's output."""


def complete_sizes(network: Network, settings: Settings) -> Bools:
    """Fill in missing diameters, and return whether each pipe had none.

    A pipe with no size is as wide as the widest above it, or else as the next below.

    A listed outer diameter or bore has its listed partner. Any other lone diameter is taken as the bore.
    """
    size = np.fmax(network.od, network.bore)
    is_missing = np.isnan(size) & (network.down >= 0)
    forest = network.forest().within(network.system == network.system[network.down])
    above = forest.max_up(np.nan_to_num(size))
    below = forest.within(is_missing).root
    for_output = np.sqrt(4 * forest.max_up(network.output) / PUMPED_VELOCITY / np.pi)
    mains = settings.mains
    least = mains.od[
        np.minimum(
            np.searchsorted(mains.bore, np.maximum(for_output, settings.parameters.solids_bore / 1000)),
            len(mains.od) - 1,
        )
    ]
    least = np.where(network.system == System.GRAVITY, settings.sewers.od[0], least)
    network.od[is_missing] = np.where(above > 0, above, np.where(np.isnan(size[below]), least, size[below]))[is_missing]

    is_sewer = network.system == System.GRAVITY
    for series, is_own in ((settings.gravity_pipes, is_sewer), (settings.pressure_pipes, ~is_sewer)):
        for given, lacking, listed, partner in (
            (network.od, network.bore, series.od, series.bore),
            (network.bore, network.od, series.bore, series.od),
        ):
            pipe, size_of = np.nonzero(np.abs(given[:, None] - listed) < 1e-6)
            fits = is_own[pipe] & np.isnan(lacking[pipe])
            lacking[pipe[fits]] = partner[size_of[fits]]
    network.od, network.bore = np.fmax(network.od, network.bore), np.fmin(network.od, network.bore)
    return is_missing


def complete_inverts(network: Network, settings: Settings) -> None:
    """Fill in missing inverts.

    Between known levels a pipe runs evenly. Beyond them it follows the ground, but never against its fall.
    """
    count, parameters, is_piped = len(network), settings.parameters, network.down >= 0
    forest = network.forest().within(network.system == network.system[network.down])
    arriving = smallest(network.down, np.nan_to_num(network.invert_dn, nan=np.inf), count)
    is_sewer = network.system == System.GRAVITY
    level = np.where(
        np.isnan(network.invert_up) & np.isfinite(arriving) & (is_sewer | (forest.inlets > 0)),
        arriving,
        network.invert_up,
    )
    end = np.where(
        np.isnan(network.invert_dn) & (is_sewer[network.down] | (forest.down >= 0)),
        level[network.down],
        network.invert_dn,
    )
    cover = np.where(
        is_sewer, parameters.gravity_cover + np.nan_to_num(sags(network.profile)).max(), parameters.pressure_cover
    )
    usual_up, usual_dn = network.profile[:, [0, -1]].T - cover - network.od

    # The next known level below each pipe, and the metres to it.
    last = forest.within(np.isnan(end))
    known, far = end[last.root], last.sum_down(network.length)
    for pipe in [pipe for pipe in forest.upstream_first if is_piped[pipe] and np.isnan(level[pipe] + end[pipe])]:
        inlets = end[forest.children[pipe]]
        if np.isnan(level[pipe]) and len(inlets) and np.isfinite(inlets).any():
            level[pipe] = np.nanmin(inlets)
        if np.isnan(level[pipe]):
            above_known = known[pipe] + USUAL_SLOPE * far[pipe] * is_sewer[pipe]
            is_free = not is_sewer[pipe] and np.isfinite(usual_up[pipe])
            level[pipe] = usual_up[pipe] if is_free else np.fmax(usual_up[pipe], above_known)
        if np.isnan(end[pipe]):
            evenly = level[pipe] + (known[pipe] - level[pipe]) * network.length[pipe] / far[pipe]
            falling = level[pipe] - USUAL_SLOPE * network.length[pipe] * is_sewer[pipe]
            beyond = np.fmin(usual_dn[pipe], falling) if is_sewer[pipe] or np.isnan(usual_dn[pipe]) else usual_dn[pipe]
            end[pipe] = evenly if np.isfinite(evenly) and (is_sewer[pipe] or np.isnan(usual_dn[pipe])) else beyond
    network.invert_up, network.invert_dn = (np.where(is_piped, levels.round(4), np.nan) for levels in (level, end))


def complete_ground(network: Network, settings: Settings) -> Bools:
    """Fill in missing ground levels as the least cover over the pipes, and return whether each node had none."""
    parameters, is_missing = settings.parameters, np.isnan(network.ground)
    depth = np.where(network.system == System.GRAVITY, parameters.gravity_cover, parameters.pressure_cover) + network.od
    over_inlets = greatest(network.down, np.nan_to_num(network.invert_dn + depth, nan=-np.inf), len(network))
    network.ground[is_missing] = np.fmax(network.invert_up + depth, over_inlets)[is_missing].round(3)
    return is_missing


def carry_ground_on(network: Network, settings: Settings) -> None:
    """Give each node that has no level of any kind the ground of the nearest that has one."""
    complete_ground(network, settings)
    is_known = np.isfinite(network.ground)
    _, nearest = cKDTree(network.xy[is_known]).query(network.xy[~is_known])
    network.ground[~is_known] = network.ground[is_known][nearest]


def first_known(*choices: Floats) -> Floats:
    found, *others = choices
    for other in others:
        found = np.where(np.isnan(found), other, found)
    return found
