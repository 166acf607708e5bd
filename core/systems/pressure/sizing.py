"""Stations and diameters for all pumped mains of a design."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ...base.forest import smallest, totals
from ...base.geometry import beside
from ...base.text import tr
from ...hydraulics.friction import area, head_loss, pumping_energy
from ...hydraulics.solver import Mains
from ...model.design import Design
from ...model.dig import Dig
from ...model.kinds import System
from ...settings.settings import YEAR, Settings
from ..loads import Loads
from ..septicity import chemicals_for, ebod_of, formed_in
from ..stations.duty import cleansing_flow
from .devices import TANK_OFFSET
from .flows import Flows
from .optimiser import SizeOptions, choose_sizes
from .sources import Sources
from .splitting import HEAD_SPARE, Allowances, SizeRange, source_ceilings, split_into_zones
from .state import level_above_invert, mains_of

TIE_BREAK = 1e-6
"""The weight of the other measure, where capital or energy alone is minimised."""
EASING = 0.5
"""The share of its limit head that an eased pump is spared. At half its limit it gives its nominal output."""


def size_mains(design: Design, settings: Settings, allowances: Allowances) -> Flows | None:
    """Place the stations, and choose the diameter and inverts, of every pumped main.

    Returns the flows, which take long enough to be worth passing on; None if there is no main.
    """
    network, parameters, series = design.network, settings.parameters, settings.mains
    if not (network.system == System.PRESSURE).any():
        return None
    sizes, flows = split_into_zones(design, settings, Loads.of(design, settings), allowances)
    if added := _give_stations_inlets(design):
        allowances = allowances.padded(added)
        sizes = SizeRange(np.pad(sizes.first, (0, added)), np.pad(sizes.last, (0, added)))
    loads = Loads.of(design, settings)
    flows.forest = network.runs(System.PRESSURE)
    sources = Sources(design, settings, loads)
    if added:
        flows = Flows.of(network, sources, loads, settings)
        sizes.first[-added:] = sizes.last[-added:] = flows.solids[-added:] * series.first_with_bore(
            parameters.solids_bore / 1000
        )
    pumped = network.system == System.PRESSURE
    free = pumped & ~network.fixed
    network.invert_up[pumped & ~network.held] = np.nan
    mains = mains_of(network, flows.forest, parameters)

    chosen, bores = sizes.last, np.where(allowances.stronger[:, None], settings.strong_mains.bore, series.bore)
    if not parameters.per_capita:
        eased = EASING * sources.limit * (allowances.eased[sources.node] & ~sources.is_station)
        ceiling = smallest(
            np.where(sources.in_main, sources.node, -1),
            source_ceilings(flows.forest, sources, allowances) - eased,
            len(network),
        )
        ceiling = np.minimum(ceiling, mains.level + series.pressure_class.min() - HEAD_SPARE)
        chosen = choose_sizes(mains, _options(design, settings, mains, flows, sources, sizes, bores), ceiling)
    network.od[free], network.bore[free] = series.od[chosen[free]], bores[free, chosen[free]]
    top = level_above_invert(network.od, parameters)
    network.invert_up[pumped] = (mains.level - top)[pumped].round(4)
    network.invert_dn[pumped] = (mains.end_level - top)[pumped].round(4)
    return flows


def _options(
    design: Design,
    settings: Settings,
    mains: Mains,
    flows: Flows,
    sources: Sources,
    sizes: SizeRange,
    bores: Floats,
) -> SizeOptions:
    network, parameters, unit, series = design.network, settings.parameters, settings.unit_costs, settings.mains
    offered = slice(int(sizes.last.max()) + 1)
    bore = np.where(
        (network.fixed & (network.system == System.PRESSURE))[:, None], network.bore[:, None], bores[:, offered]
    )
    length, barrels = mains.length[:, None], network.barrels[:, None]
    # A station chosen for a shared main's worst state runs out along its curve when it has the main to itself.
    has_station = flows.head > flows.from_houses
    working = np.where(has_station, np.sqrt(flows.likely * flows.head), flows.likely)
    loss, likely_loss = (
        mains.loss_factor * head_loss(flow[:, None] / barrels, bore, length, mains.roughness)
        for flow in (flows.head, working)
    )
    metre = unit.main_in(series.od[offered], Dig.of(network.dig[:, None]))
    capital = metre.capital * length * barrels

    # A pipe's friction costs energy to every pump above it, unless a high point between them governs.
    least = likely_loss[np.arange(len(network)), np.where(has_station, (sizes.first + sizes.last) // 2, sizes.last)]
    grade = mains.grade_line(least)
    felt = grade > mains.level + 1e-9
    kwh_per_metre = pumping_energy(
        sources.yearly * YEAR, 1.0, sources.efficiency(sources.head_against(grade[sources.node]))
    )
    weight = mains.forest.within(felt).sum_up(
        totals(np.where(sources.in_main, sources.node, -1), kwh_per_metre, len(network))
    )
    energy = (weight * felt)[:, None] * likely_loss
    formed = formed_in(area(bore) * length * barrels, bore, ebod_of(settings))
    chemicals = chemicals_for(formed, np.array(flows.mean)[:, None], length, unit) * parameters.protect_mains
    is_slow = np.array(flows.clean)[:, None] / barrels < cleansing_flow(bore, parameters)
    flushing = is_slow * unit.main_flushing().annual * length * barrels
    cost = {
        "annual": metre.annual * length * barrels + unit.energy(energy) + chemicals + flushing,
        "capital": capital + TIE_BREAK * energy,
        "energy": energy + TIE_BREAK * capital,
    }[parameters.objective]
    return SizeOptions(sizes.first, sizes.last, loss, cost, network.fixed)


def _give_stations_inlets(design: Design) -> int:
    """Add a short header by which house pumps at a station feed its well, not its delivery side.

    Returns how many were added.
    """
    network, devices, houses = design.network, design.devices, design.houses
    rows = np.flatnonzero((devices.model >= 0) & network.is_station[devices.node] & design.counted_devices)
    stations, first, which = np.unique(devices.node[rows], return_index=True, return_inverse=True)
    design.leave_tees(stations)
    xy = beside(network.xy[stations], devices.xy[rows[first]], TANK_OFFSET)
    devices.node[rows] = network.add_leaves(xy, network.ground[stations], stations, System.PRESSURE)[which]
    moved = np.isin(houses.device, rows)
    houses.node[moved] = devices.node[houses.device[moved]]
    return len(stations)


def leave_out_sunken(design: Design, settings: Settings, system: System) -> None:
    """Give `system` to the houses whose pump could not lift even to an open pipe in their street."""
    sources = Sources(design, settings, Loads.of(design, settings))
    surface = design.network.ground[sources.node] - settings.parameters.pressure_cover
    head = sources.head_against(surface)
    for row in np.flatnonzero((head > sources.limit - 1)[: sources.houses] & design.counted_devices[sources.device]):
        reason = tr("Its pump would need {head:.0f} m of head to reach the street.", head=head[row])
        design.houses.leave_out(design.houses.device == sources.device[row], system, reason)
