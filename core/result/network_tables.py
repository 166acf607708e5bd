"""The rows of the pipes, nodes, buildings and connections layers."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from ..base.arrays import Floats, Ints, Objects
from ..base.forest import greatest, totals
from ..economics.bill import Bill
from ..economics.items import (
    DRAIN_ITEMS,
    PIPE_ITEMS,
    PLANT_ITEMS,
    PRESSURE_CONNECTION_ITEMS,
    REMEDY_ITEMS,
    TRENCH_ITEMS,
    Item,
)
from ..hydraulics.friction import area
from ..layout.labels import node_labels
from ..model.dig import NOT_GIVEN, Dig, Surface
from ..model.kinds import NodeKind, OnsiteKind, System, alternative_codes, system_codes
from ..model.network import Network
from ..systems.analysis import Analysis
from ..systems.upgrades import spare_flows
from .tables import Row, Table

DRAIN_OD = 160.0


def ids(index: Ints, numbers: Ints | None = None) -> Floats:
    """The id of each position, which is its number from 1 unless given; NaN for -1."""
    return np.where(index >= 0, index + 1 if numbers is None else numbers[index], np.nan)


def points(xy: Floats) -> Objects:
    return np.where(np.isnan(xy[:, 0]), np.array(None), shapely.points(np.nan_to_num(xy)))


def spread(count: int, *parts: tuple[Any, Any]) -> Floats:
    """An array of NaN with each (rows, values) filled in. Values for a mask have a row for every node."""
    whole = np.full(count, np.nan)
    for rows, values in parts:
        whole[rows] = values[rows] if rows.dtype == bool and np.ndim(values) else values
    return whole


def given(depths: Floats) -> Floats:
    return np.where(depths == NOT_GIVEN, np.nan, depths)


def _pressures(analysis: Analysis) -> Floats:
    pumped, vacuum = analysis.pumped, analysis.vacuum
    return spread(
        len(analysis.network), (pumped.pumped, pumped.grade - pumped.mains.level), (vacuum.is_main, -vacuum.vacuum())
    )


def pipes_table(bill: Bill) -> Table:
    analysis = bill.analysis
    network, parameters, count = analysis.network, analysis.parameters, len(analysis.network)
    pumped, gravity, vacuum = analysis.pumped, analysis.gravity, analysis.vacuum
    mains, sewers, suction = pumped.pumped, gravity.pipes, vacuum.is_main
    system = np.where(pumped.rising, "rising", system_codes(network.system))
    by_velocity = (gravity.slope < 0.995 / (1000 * network.od[sewers])) & (parameters.slope_rule == "one_over_d")
    mixture = (vacuum.sewage + vacuum.air) / network.barrels / area(network.bore)
    dig = Dig.of(network.dig)
    block: Row = {
        "geometry": network.lines(),
        "id": network.pipe_id,
        "from_node": network.node_id,
        "to_node": network.node_id[network.down],
        "system": system,
        "zone": ids(network.zone),
        "length_m": network.length,
        "od_mm": 1000 * network.od,
        "id_mm": 1000 * network.bore,
        "persons": analysis.design.above(analysis.design.houses.persons),
        "pe": analysis.design.above(analysis.design.houses.pe),
        "flow_ls": 1000
        * spread(
            count,
            (mains, pumped.flows.head / network.barrels),
            (sewers, gravity.flow),
            (suction, vacuum.sewage / network.barrels),
        ),
        "vel_ms": spread(
            count, (mains, pumped.flows.head / pumped.area), (sewers, gravity.velocity), (suction, mixture)
        ),
        "vel_clean": spread(count, (mains, analysis.clean_velocity), (sewers, gravity.first_velocity)),
        "vel_req": spread(count, (mains, pumped.required), (sewers[by_velocity], parameters.gravity_velocity)),
        "loss_m": spread(count, (mains, pumped.loss), (suction, vacuum.loss())),
        "rough_mm": spread(
            count,
            (mains, parameters.roughness),
            (suction, parameters.vacuum_roughness),
            (sewers, np.where(np.isnan(gravity.channel.manning_n), 1000 * gravity.channel.roughness, np.nan)),
        ),
        "manning_n": spread(count, (sewers, gravity.channel.manning_n)),
        "slope": (network.invert_up - network.invert_dn) / np.maximum(network.length, 1e-9),
        "fill": spread(count, (sewers, gravity.fill)),
        "invert_up": network.invert_up,
        "invert_dn": network.invert_dn,
        "cost": bill.capex_by_row(
            count,
            *PIPE_ITEMS,
            *TRENCH_ITEMS,
            Item.CROSSING,
            Item.EASEMENT,
            Item.NEW_PIPE,
            Item.STRONGER_PIPE,
            Item.DIVISION_VALVE,
            *REMEDY_ITEMS,
        ),
        "locked": network.locked,
        "barrels": network.barrels,
        "depth_m": np.maximum(network.profile[:, 0] - network.invert_up, network.profile[:, -1] - network.invert_dn),
        "press_m": _pressures(analysis),
        "clean_min": spread(count, (mains, analysis.reliability.clean_minutes)),
        "air_ls": spread(count, (suction, 1000 * vacuum.air / network.barrels)),
        "lift_m": spread(count, (suction, vacuum.lift)),
        "off_street": network.off_street,
        "price_f": dig.factor,
        "surface": np.array([None, *(each.code for each in Surface if each)], object)[dig.surface.astype(int)],
        "rock_m": given(dig.rock),
        "water_m": given(dig.water),
        "pers_along": network.along,
        "mean_ls": 1000 * analysis.loads.mean / network.barrels,
        "existing": network.existing,
        "src_id": network.pipe_source,
        "inferred": network.inferred,
        "spare0_ls": 1000 * network.spare_before,
        "spare_ls": 1000 * spare_flows(analysis)[0],
        "alt_system": alternative_codes(network.alt_system),
        "margin": network.margin,
        "shear_pa": spread(count, (sewers, gravity.shear)),
        "flow0_ls": 1000
        * spread(
            count,
            (mains, analysis.clean_velocity * pumped.area / network.barrels),
            (sewers, gravity.first_flow),
            (
                suction,
                vacuum.sewage
                / network.barrels
                * analysis.loads.first_sewage
                / np.maximum(analysis.loads.sewage, 1e-12),
            ),
        ),
        "own_n": network.own_n,
        "most_ls": 1000 * network.most_flow,
        "old_mm": 1000 * network.old_od,
        "sulphide": np.where(analysis.loads.mean > 0, analysis.septicity.at_end, np.nan),
        "surge_max": spread(count, (mains, analysis.surge.highest)),
        "surge_min": spread(count, (mains, analysis.surge.lowest)),
        "class_m": spread(count, (mains, analysis.surge.rating)),
        "wave_ms": spread(count, (mains, analysis.surge.envelope.speed)),
    }
    return Table.of("pipes", {name: values[network.system != System.NONE] for name, values in block.items()})


def node_kinds(network: Network) -> Objects:
    kinds = np.where(network.system == System.GRAVITY, "manhole", "junction").astype(object)
    kinds[network.is_station] = "pump_station"
    kinds[network.kind == NodeKind.VACUUM_STATION], kinds[network.kind == NodeKind.PLANT] = "vacuum_station", "plant"
    return kinds


def nodes_table(bill: Bill) -> Table:
    analysis = bill.analysis
    network, pumped, gravity, vacuum = analysis.network, analysis.pumped, analysis.gravity, analysis.vacuum
    count, pressure, sewers, plant = len(network), _pressures(analysis), gravity.pipes, network.kind == NodeKind.PLANT
    level = np.where(pumped.pumped, pumped.mains.end_level, network.invert_dn)
    head = spread(
        count,
        (pumped.pumped, pumped.grade),
        (sewers, network.invert_up[sewers] + gravity.fill * gravity.bore),
        (vacuum.is_main, network.invert_up + network.od + pressure),
        (plant, greatest(network.down, np.nan_to_num(level, nan=-np.inf), count)),
    )
    highest_inlet = greatest(
        np.where(network.system == System.GRAVITY, network.down, -1), np.nan_to_num(network.invert_dn), count
    )
    block = {
        "geometry": points(network.xy),
        "id": network.node_id,
        "kind": node_kinds(network),
        "zone": ids(network.zone),
        "ground_m": network.ground,
        "head_m": head,
        "press_m": np.where(plant, 0, pressure),
        "press_far": spread(count, (vacuum.is_main, -vacuum.vacuum(far_only=True))),
        "invert_m": np.where(plant, network.inlet, network.invert_up),
        "drop_m": spread(count, (sewers, (highest_inlet - network.invert_up)[sewers])),
        "inflow_ls": 1000 * network.inflow,
        "runoff_m2": network.runoff_area,
        "label": node_labels(network),
        "existing": network.existing,
        "src_id": network.node_source,
        "cost": bill.capex_by_row(count, Item.MANHOLE, Item.DROP, *PLANT_ITEMS),
    }
    return Table.of("nodes", block)


def buildings_table(analysis: Analysis) -> Table:
    houses = analysis.design.houses
    option = np.array([kind.code for kind in OnsiteKind], object)[houses.onsite]
    block = {
        "geometry": points(houses.xy),
        "id": houses.id,
        "src_id": houses.source,
        "persons": houses.persons,
        "system": system_codes(houses.system),
        "node": ids(houses.node, analysis.network.node_id),
        "zone": ids(houses.zone),
        "reason": houses.reason,
        "device": ids(houses.device),
        "ground_m": houses.ground,
        "retain_h": analysis.retention,
        "onsite": np.where(houses.system == System.ONSITE, option, np.array(None)),
        "certainty": houses.certainty,
        "alt_system": alternative_codes(houses.alt_system),
        "margin": houses.margin,
        "room_m2": houses.room,
        "street_m": houses.to_street,
        "place": houses.place,
        "use": houses.use,
        "beds": houses.beds,
        "pe": houses.pe,
        "other_ld": houses.other_load * analysis.parameters.litres_per_day,
        "months": np.where(houses.other_load > 0, houses.months, np.nan),
        "year": houses.year,
        "growth": houses.growth,
        "rock_m": given(houses.rock),
        "existing": houses.existing,
        "on_plots": houses.private,
        "tee_m": np.where(houses.node >= 0, houses.connection.tee, np.nan),
    }
    return Table.of("buildings", block)


def connections_table(bill: Bill) -> Table:
    design = bill.analysis.design
    network, houses, devices = design.network, design.houses, design.devices
    drains, pumped = bill.lines[Item.DRAIN], bill.lines[Item.PRESSURE_CONNECTION]
    crossings = bill.by_row("capex", len(houses), Item.CONNECTION_CROSSING)
    rock = bill.by_row("capex", len(houses), Item.HOUSE_ROCK) * (houses.device < 0)
    return Table.of(
        "connections",
        {
            "geometry": houses.connection.take(drains.rows).lines(design.drain_ends()[drains.rows]),
            "id": 1 + np.arange(len(drains.rows)),
            "node": network.node_id[houses.node[drains.rows]],
            "length_m": drains.quantity,
            "od_mm": DRAIN_OD,
            "public_m": bill.by_row("quantity", len(houses), Item.PUBLIC_DRAIN)[drains.rows],
            "cost": (bill.by_row("capex", len(houses), *DRAIN_ITEMS) + crossings + rock)[drains.rows],
            "system": System.GRAVITY.code,
            "device": ids(houses.device[drains.rows]),
            "building": houses.id[drains.rows],
            "joins": np.where(houses.connection.joins > 0, houses.connection.joins, np.nan)[drains.rows],
            "onward_m": houses.connection.onward[drains.rows],
        },
        {
            "geometry": devices.connection.take(pumped.rows).lines(design.connection_ends()[pumped.rows]),
            "id": 1 + len(drains.rows) + np.arange(len(pumped.rows)),
            "node": network.node_id[devices.node[pumped.rows]],
            "length_m": pumped.quantity,
            "od_mm": 1000 * devices.od[pumped.rows],
            "public_m": bill.by_row("quantity", len(devices), Item.PUBLIC_CONNECTION)[pumped.rows],
            "cost": bill.by_row("capex", len(devices), *PRESSURE_CONNECTION_ITEMS)[pumped.rows]
            + totals(houses.device, crossings * (design.drain_lengths() == 0), len(devices))[pumped.rows],
            "system": System.PRESSURE.code,
            "device": ids(pumped.rows),
        },
    )


def profiles_table(network: Network) -> Table:
    rows = np.flatnonzero(network.system != System.NONE)
    written = np.column_stack([1000 * network.od, 1000 * network.bore, network.invert_up, network.invert_dn]).round(4)
    ground, as_written = (
        [" ".join(map(repr, row)) for row in values[rows].tolist()] for values in (network.profile, written)
    )
    return Table.of(
        "profiles",
        {"id": network.pipe_id[rows], "ground": ground, "as_written": as_written, "edited": network.edited[rows]},
    )


def lifts_table(analysis: Analysis) -> Table:
    network = analysis.network
    found = [(pipe, *lift) for pipe, lifts in analysis.vacuum.lifts.items() for lift in lifts]
    pipe, distance, height = np.array(found).reshape(-1, 3).T
    pipe = pipe.astype(int)
    places = shapely.line_interpolate_point(network.lines()[pipe], distance)
    return Table.of("lifts", {"geometry": places, "pipe": network.pipe_id[pipe], "at_m": distance, "lift_m": height})
