"""Replacing the existing pumps and pipes that the new flow overloads."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..hydraulics.friction import area
from ..model.design import Design
from ..model.kinds import System
from ..model.network import Network
from ..settings.catalogue import PipeSeries
from ..settings.settings import Settings
from .analysis import Analysis
from .gravity.criteria import channel_of, max_fill
from .loads import Loads
from .stations.duty import cleansing_flow, station_output

OUTPUT_INFERRED = "output"
FASTEST_MAIN, NEW_MAIN = 2.0, 1.3
"""m/s: past the first a main is replaced, by one that runs at about the second. Assumed."""
NOISE = 1e-7


def assumed_output(peak: float, bore: float, settings: Settings) -> float:
    return station_output(max(peak, 1.005 * float(cleansing_flow(bore, settings.parameters))), settings)


def has_assumed_output(network: Network) -> Bools:
    return np.array([OUTPUT_INFERRED in (names or "") for names in network.inferred], bool)


def upgrade_stations(design: Design, settings: Settings) -> None:
    """Give larger pumps to the existing stations that the new flow overloads, and replace mains then too narrow."""
    network = design.network
    if not (network.existing & network.is_station).any():
        return
    peak = Loads.of(design, settings).peak
    spare, is_assumed = network.output - peak, has_assumed_output(network)
    is_short = network.existing & network.is_station & (spare < -NOISE)
    for station in np.flatnonzero(is_short & is_assumed):
        network.output[station] = assumed_output(peak[station], network.bore[station], settings)
    mains, series = network.runs(System.PRESSURE), settings.mains
    for station in np.flatnonzero(is_short & (spare < network.pumps_spare_before - NOISE)):
        network.old_output[station], network.output[station] = (
            network.output[station],
            station_output(peak[station], settings),
        )
        main, output = np.array(mains.route(station)), network.output[station]
        too_narrow = main[output / network.barrels[main] > FASTEST_MAIN * area(network.bore[main])]
        _replace(
            network,
            too_narrow,
            np.minimum(np.searchsorted(area(series.bore) * NEW_MAIN, output), len(series.od) - 1),
            series,
        )


def upgrade_sewers(analysis: Analysis) -> bool:
    """Replace the existing sewers that the new flow overloads by wider ones at the same levels.

    Returns whether there were any.
    """
    network, settings = analysis.network, analysis.settings
    if not network.existing.any():
        return False
    gravity, series = analysis.gravity, settings.sewers
    spare = (gravity.capacity - gravity.flow) * gravity.barrels
    is_short = (spare < 0) & (spare < network.spare_before[gravity.pipes] - NOISE)
    carried = channel_of(settings.parameters).flow(
        series.bore, gravity.gradient[is_short, None], max_fill(series.od, settings.parameters)
    )
    fits = (carried >= gravity.flow[is_short, None]) & (series.bore > gravity.bore[is_short, None])
    can_grow = fits.any(axis=1)
    _replace(network, gravity.pipes[is_short][can_grow], fits.argmax(axis=1)[can_grow], series)
    return bool(can_grow.any())


def _replace(network: Network, pipes: Ints, size: Ints, series: PipeSeries) -> None:
    network.old_od[pipes] = np.fmin(network.old_od[pipes], network.od[pipes])
    network.own_n[pipes] = network.most_flow[pipes] = np.nan
    network.od[pipes], network.bore[pipes] = series.od[size], series.bore[size]


def spare_flows(analysis: Analysis) -> tuple[Floats, Floats]:
    """Return by node what each existing pipe, and each existing station of known output, could still take."""
    network, gravity, pumped = analysis.network, analysis.gravity, analysis.pumped
    of_pipes = np.where(
        pumped.pumped, np.fmin(FASTEST_MAIN * pumped.area, network.most_flow) - pumped.flows.head, np.nan
    )
    of_pipes[gravity.pipes] = (gravity.capacity - gravity.flow) * gravity.barrels
    of_pumps = np.where(network.is_station & ~has_assumed_output(network), network.output - analysis.loads.peak, np.nan)
    return np.where(network.existing, of_pipes, np.nan), np.where(network.existing, of_pumps, np.nan)
