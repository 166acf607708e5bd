"""Why each station is there, in its own figures."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.forest import totals
from ..base.text import joined, tr
from ..economics.bill import Bill
from ..economics.items import STATION_ITEMS, Item
from ..estimates.constraints import Constraints
from ..estimates.presizing import STEEPER_THAN_FLATTEST
from ..model.dig import Dig
from ..model.kinds import NodeKind, System
from ..settings.settings import Settings
from ..systems.analysis import Analysis
from ..systems.gravity.criteria import slope_limits


class Deepening(NamedTuple):
    """A gravity sewer in place of a station, until it is back at the level of the sewers that are there."""

    depth: float
    after: float
    """Its greatest depth, and the metres to that."""
    end: int
    end_level: float
    annual: float
    """What it costs, less the sewers that it replaces."""


def explain_stations(bill: Bill, asked: Constraints) -> None:
    """Note its reason on each station that has none. Those within pumped mains have theirs from sizing."""
    network, state, houses = bill.analysis.network, bill.analysis.vacuum, bill.analysis.design.houses
    houses_above = network.forest().within(~network.is_station).sum_up(totals(houses.node, 1.0, len(network)))
    for station in np.flatnonzero(network.is_station & ~network.why.astype(bool) & ~network.existing).tolist():
        if network.kind[station] == NodeKind.VACUUM_STATION:
            mains = state.is_main & (network.down[state.forest.root] == station)
            network.why[station] = tr(
                "Its vacuum mains serve {count:.0f|building|buildings}, up to {distance:,.0f} m away, "
                "with {lift:.1f} m of lifts against a limit of {most:g} m.",
                count=houses_above[station],
                distance=state.distance[mains].max(initial=0),
                lift=state.route_lift[mains].max(initial=0),
                most=bill.analysis.parameters.max_lift,
            )
        else:
            count = tr("Buildings that drain to it: {count:.0f}.", count=houses_above[station])
            network.why[station] = joined([count, _against_gravity(bill, station, asked.node)])


def _against_gravity(bill: Bill, station: int, forced: Ints) -> str:
    """Return why a gravity sewer does not take the place of a pump station."""
    network, settings = bill.analysis.network, bill.analysis.settings
    main = network.runs(System.PRESSURE).route(station)
    if np.isin(forced[network.place[main]], (System.PRESSURE, System.VACUUM)).any():
        return tr("It pumps through a zone in which the planner allows no gravity sewer.")
    sewer, most = _deepening(bill.analysis, station), settings.parameters.max_depth
    if sewer.depth > most:
        return tr(
            "A gravity sewer from here would lie {depth:.1f} m deep after {length:,.0f} m; the limit is {most:g} m.",
            depth=sewer.depth,
            length=sewer.after,
            most=most,
        )
    if sewer.end_level < (intake := network.intake[sewer.end]):
        return tr(
            "A gravity sewer from here would arrive {short:.2f} m below the outlet's invert of {invert:.2f} m.",
            short=intake - sewer.end_level,
            invert=intake,
        )
    annual = bill.by_row("annual", len(network), *STATION_ITEMS, Item.PUMPED_MAIN)
    figures = tr(
        "A gravity sewer from here, up to {depth:.1f} m deep, would cost about {sewer:,.0f} {currency} a year, "
        "against {pumping:,.0f} {currency} for the station and its main.",
        depth=sewer.depth,
        sewer=sewer.annual,
        currency=bill.unit_costs.prices.currency,
        pumping=annual[main].sum(),
    )
    doubt = tr("It would arrive deeper than the plan allows for; but check whether this station is needed.")
    return joined([figures, doubt]) if sewer.annual < annual[main].sum() else figures


def _deepening(analysis: Analysis, station: int) -> Deepening:
    network, settings, parameters = analysis.network, analysis.settings, analysis.parameters
    to_next_station = network.forest().within(~network.is_station)
    route = [station, *(to_next_station.route(network.down[station]) if network.down[station] >= 0 else ())]
    least_slopes, _ = slope_limits(
        analysis.loads.peak[route], settings.sewers, parameters, analysis.loads.first_peak[route]
    )
    level = network.inlet[station]
    deepest, after, run, annual = network.ground[station] - level, 0.0, 0.0, 0.0
    for pipe, slopes in zip(route, least_slopes):
        is_sewer = network.system[pipe] == System.GRAVITY
        is_back = is_sewer and level >= network.invert_up[pipe]
        if (
            is_back
            or network.existing[pipe]
            or network.down[pipe] < 0
            or (network.is_station[pipe] and pipe != station)
        ):
            break
        size = np.argmax(slopes <= STEEPER_THAN_FLATTEST * slopes.min())
        length, ground = network.length[pipe], network.profile[pipe]
        od = settings.sewers.od[size]
        end_level = min(level - slopes[size] * length, ground[-1] - parameters.gravity_cover - od)
        depths = ground - np.linspace(level, end_level, len(ground))
        if depths.max() > deepest:
            deepest, after = depths.max(), run + length * depths.argmax() / (len(ground) - 1)
        annual += _sewer_cost(settings, od, length, depths, network.dig[pipe])
        if is_sewer:
            as_laid = ground - np.linspace(network.invert_up[pipe], network.invert_dn[pipe], len(ground))
            annual -= _sewer_cost(settings, od, length, as_laid, network.dig[pipe])
        level, run = end_level, run + length
    return Deepening(deepest, after, pipe, level, annual)


def _sewer_cost(settings: Settings, od: float, length: float, depths: Floats, dig: Floats) -> float:
    unit = settings.unit_costs
    return length * unit.sewer_in(od, depths.mean(), Dig.of(dig)).annual + unit.manhole(depths[0]).annual
