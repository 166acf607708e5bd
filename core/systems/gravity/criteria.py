"""The fills and slopes that a gravity sewer may have."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ...hydraulics.part_full import Channel
from ...settings.catalogue import PipeSeries
from ...settings.parameters import Parameters, number_pairs

# Outer diameters just past the nominal 300, 450 and 900 mm.
FILL_STEPS = (0.32, 0.46, 0.91)
FLUSH = 0.0015
"""m³/s: one lavatory, the least flow that the shear rule counts on."""


def channel_of(parameters: Parameters) -> Channel:
    if parameters.gravity_formula == "manning":
        return Channel(parameters.manning_n)
    return Channel(np.nan, parameters.gravity_roughness / 1000)


def max_fill(od: Floats, parameters: Parameters) -> Floats:
    small, large = parameters.max_fill_small, parameters.max_fill_large
    return small + (large - small) * np.array([0, 0.5, 0.75, 1])[np.searchsorted(FILL_STEPS, od)]


def rule_slope(od: Floats, bore: Floats, parameters: Parameters) -> Floats:
    """The least slope that follows from a pipe's size alone."""
    if parameters.slope_rule == "table":
        sizes, slopes = number_pairs(parameters.slope_table)
        return np.take(slopes, np.maximum(np.searchsorted(sizes, 1000 * od + 1e-6) - 1, 0)) / 1000
    if parameters.slope_rule == "velocity":
        return channel_of(parameters).slope(bore / 4, parameters.gravity_velocity)
    return 1 / (1000 * od)


def cleansing_slope(
    flow: Floats, od: Floats, bore: Floats, series: PipeSeries, parameters: Parameters, first_flow: Floats | None = None
) -> Floats:
    """Return the least slope at which each sewer cleans itself, by the chosen rule.

    A rule by size never counts more diameter than the flow needs: a pipe enlarged to lie flatter would silt up.
    The other rules go by `first_flow`, if that is less than the flow that the pipe is sized for.
    """
    channel, first_flow = channel_of(parameters), flow if first_flow is None else first_flow
    if parameters.slope_rule == "shear":
        slope = channel.slope_for_shear(np.maximum(first_flow, FLUSH), bore, parameters.gravity_shear)
    else:
        by_size = rule_slope(series.od, series.bore, parameters)
        carried = np.maximum.accumulate(channel.flow(series.bore, by_size, max_fill(series.od, parameters)))
        needed = np.minimum(np.searchsorted(carried, flow), len(carried) - 1)
        slope = np.maximum(rule_slope(od, bore, parameters), by_size[needed])
    if parameters.slope_rule == "one_over_d":
        slope = np.minimum(
            slope, channel.slope_for_velocity(np.maximum(first_flow, 1e-9), bore, parameters.gravity_velocity)
        )
    return np.maximum(slope, parameters.least_slope / 1000)


def slope_limits(
    flow: Floats, series: PipeSeries, parameters: Parameters, first_flow: Floats | None = None
) -> tuple[Floats, Floats]:
    """The least and the greatest slope, by flow and size."""
    channel, flow = channel_of(parameters), np.maximum(flow, max(parameters.least_flow / 1000, 1e-9))[:, None]
    first_flow = flow if first_flow is None else np.maximum(first_flow, parameters.least_flow / 1000)[:, None]
    for_fill = channel.slope_for_fill(flow, series.bore, max_fill(series.od, parameters))
    least = np.maximum(for_fill, cleansing_slope(flow, series.od, series.bore, series, parameters, first_flow))
    return least, channel.slope_for_velocity(flow, series.bore, parameters.max_velocity)
