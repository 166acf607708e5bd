"""A SWMM model of the gravity sewers, their stations and the mains below those."""

from __future__ import annotations

import numpy as np
import shapely

from ...base.arrays import Floats
from ...base.errors import refusal
from ...base.forest import smallest, totals
from ...base.text import tr
from ...hydraulics.part_full import section
from ...model.kinds import NodeKind, System
from ...systems.analysis import Analysis
from .inp import InputFile

HEADINGS = {
    "OPTIONS": "",
    "JUNCTIONS": "Name Invert MaxDepth InitDepth SurchargeDepth PondedArea",
    "OUTFALLS": "Name Invert Type Gated",
    "STORAGE": "Name Invert MaxDepth InitDepth Shape A B C",
    "CONDUITS": "Name From To Length Manning InInvert OutInvert",
    "PUMPS": "Name From To Curve Status StartDepth StopDepth",
    "XSECTIONS": "Link Shape Geom1 Geom2 Geom3 Geom4 Barrels",
    "CURVES": "Name Type Depth Flow",
    "DWF": "Node Constituent Flow",
    "REPORT": "",
    "COORDINATES": "Node X Y",
    "VERTICES": "Link X Y",
}
OPTIONS = {
    "FLOW_UNITS": "LPS",
    "FLOW_ROUTING": "DYNWAVE",
    "LINK_OFFSETS": "ELEVATION",
    "FORCE_MAIN_EQUATION": "D-W",
    "SURCHARGE_METHOD": "SLOT",
    # With the default, each node of a closed main would store water that SWMM does not count.
    "MIN_SURFAREA": 0.01,
    "START_DATE": "01/01/2030",
    "END_DATE": "01/01/2030",
    "END_TIME": "06:00:00",
    "REPORT_STEP": "00:05:00",
    "ROUTING_STEP": 1,
    "VARIABLE_STEP": 0.75,
    "LENGTHENING_STEP": 2,
    "INERTIAL_DAMPING": "FULL",
    "MAX_TRIALS": 20,
}
SEALED = 500.0
"""Surcharge depth of a node in a closed main."""
WELL_SUMP = 0.3
SMOOTH_N = 0.011


def steady_flows(analysis: Analysis) -> Floats:
    """Each pipe's flow in the export. Peaks do not add up, so all sewage takes the peak factor of its outlet."""
    loads = analysis.loads
    return loads.sewage * loads.peak_factor[analysis.network.forest().root] + loads.steady + loads.rain


def _manning(analysis: Analysis) -> Floats:
    """Return each pipe's Manning's n.

    SWMM knows only Manning for sewers, so for Colebrook-White it is the n that gives the same design velocity.
    """
    gravity, n = analysis.gravity, np.full(len(analysis.network), SMOOTH_N)
    radius, slope = section(gravity.bore, np.maximum(gravity.fill, 0.05))[1], np.maximum(gravity.slope, 1e-4)
    n[gravity.pipes] = radius ** (2 / 3) * np.sqrt(slope) / gravity.channel.velocity(radius, slope)
    return n.round(5)


def swmm_model(analysis: Analysis, epsg: int | None = None) -> str:
    network, forest = analysis.network, analysis.network.forest()
    sewer = network.system == System.GRAVITY
    if not sewer.any():
        raise refusal("swmm", tr("The design has no gravity sewers."), tr("Export it to EPANET instead."))
    modelled = forest.any_up(sewer) & (network.kind != NodeKind.PLANT)
    flow = steady_flows(analysis)
    entering = flow - totals(np.where(modelled, network.down, -1), flow, len(network))
    title = [
        "SewerPlan: gravity sewers, stations and rising mains. Nodes and pipes have the result's ids.",
        "Inflows are steady: each node's mean sewage times the peak factor of its whole outlet, plus extra inflows,",
        "infiltration and rain. Pressure and vacuum sewers enter as inflows where they join.",
        *([f"Coordinates are in EPSG:{int(epsg)}."] if epsg else []),
    ]
    file, manning = InputFile(title, HEADINGS), _manning(analysis)
    for option in OPTIONS.items():
        file.add("OPTIONS", *option)
    for kind in ("NODES", "LINKS"):
        file.add("REPORT", kind, "ALL")
    arriving = smallest(np.where(modelled, network.down, -1), np.nan_to_num(network.invert_dn), len(network))

    for row in np.flatnonzero(modelled):
        name, below, closed = str(network.node_id[row]), network.down[row], network.system[row] == System.PRESSURE
        if entering[row] > 1e-12:
            file.add("DWF", name, "FLOW", 1000 * entering[row])
        start, invert = name, min(network.invert_up[row], arriving[row])
        if network.is_station[row]:
            start, invert = f"{name}_main", network.invert_up[row]
            _add_station(file, analysis, row, start, arriving[row])
        file.add("JUNCTIONS", start, invert, round(network.ground[row] - invert, 4), 0, SEALED * closed, 0)
        file.add("COORDINATES", start, *network.xy[row])
        end = str(network.node_id[below])
        if network.kind[below] == NodeKind.PLANT:
            # An outfall takes one link only.
            end += f"_{network.pipe_id[row]}" * int((modelled & (network.down == below)).sum() > 1)
            file.add("OUTFALLS", end, network.invert_dn[row], "NORMAL" if sewer[row] else "FREE", "NO")
            file.add("COORDINATES", end, *network.xy[below])
        pipe, roughness = network.pipe_id[row], max(analysis.parameters.roughness, 0.001) * closed
        file.add(
            "CONDUITS",
            pipe,
            start,
            end,
            round(network.length[row], 3),
            manning[row],
            network.invert_up[row],
            network.invert_dn[row],
        )
        for vertex in shapely.get_coordinates(network.shape[row])[1:-1]:
            file.add("VERTICES", pipe, *vertex)
        file.add(
            "XSECTIONS",
            pipe,
            "FORCE_MAIN" if closed else "CIRCULAR",
            network.bore[row],
            roughness,
            0,
            0,
            network.barrels[row],
        )
    return file.text()


def _add_station(file: InputFile, analysis: Analysis, row: int, main: str, lowest_inlet: float) -> None:
    network, well = analysis.network, analysis.wells[row]
    name, floor = str(network.node_id[row]), round(min(well.stops[0], lowest_inlet) - WELL_SUMP, 3)
    plan_area = round(np.pi / 4 * well.diameter**2, 3)
    file.add(
        "STORAGE",
        name,
        floor,
        round(network.ground[row] - floor, 3),
        round(well.stops[0] - floor, 3),
        "FUNCTIONAL",
        0,
        0,
        plan_area,
    )
    file.add("COORDINATES", name, *(network.xy[row] - 1))
    file.add("CURVES", f"Duty{name}", "PUMP2", 100, 1000 * network.output[row] / len(well.outputs))
    for stage, levels in enumerate(zip(well.starts, well.stops), 1):
        file.add(
            "PUMPS",
            f"S{name}_{stage}",
            name,
            main,
            f"Duty{name}",
            "OFF",
            *(round(level - floor, 3) for level in levels),
        )
