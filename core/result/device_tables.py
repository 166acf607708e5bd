"""The rows of the devices and stations layers."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats
from ..base.forest import totals
from ..economics.bill import Bill
from ..economics.items import ONSITE_ITEMS, STATION_ITEMS, Item
from ..settings.unit_cost import RemedyKind
from ..systems.stations.duty import SUMP, WELL_DEPTH
from ..systems.upgrades import spare_flows
from .network_tables import node_kinds, points, spread
from .tables import Row, Table


def _source_fields(bill: Bill) -> Row:
    analysis = bill.analysis
    pumped, reliability = analysis.pumped, analysis.reliability
    return {
        "flow_ls": 1000 * pumped.sources.nominal,
        "head_m": pumped.head,
        "head_max": pumped.sources.limit,
        "kwh_year": analysis.energy,
        "head_ver": analysis.verified.head * (np.nan if analysis.parameters.per_capita else 1),
        "blocked": reliability.blocked,
        "kwh_states": reliability.energy,
    }


def _rock(bill: Bill) -> Floats:
    """Return the cost of the rock at each house. It goes with the house's device, or else with its drain."""
    return bill.by_row("capex", len(bill.analysis.design.houses), Item.HOUSE_ROCK)


def _house_devices(bill: Bill) -> Row:
    analysis = bill.analysis
    devices, sources, count = analysis.design.devices, analysis.pumped.sources, len(analysis.design.devices)
    (working, balancing), is_pump = analysis.tanks, devices.model >= 0
    reserve = is_pump * analysis.parameters.device_reserve / 1000
    houses, pumps = analysis.design.houses, analysis.settings.pumps
    return {
        "geometry": points(devices.xy),
        "node": analysis.network.node_id[devices.node],
        "kind": np.array([*(pump.kind for pump in pumps), "valve_pit"], object)[devices.model],
        "model": np.array([*(pump.model for pump in pumps), None], object)[devices.model],
        "ground_m": devices.ground,
        "units": devices.units,
        "persons": totals(houses.device, houses.persons, count),
        "conn_mm": 1000 * devices.od,
        "volume_m3": working + balancing + reserve,
        "work_m3": working,
        "balance_m3": balancing,
        "reserve_m3": reserve,
        "cost": bill.capex_by_row(count, Item.HOUSE_PUMP, Item.VALVE_PIT) + totals(houses.device, _rock(bill), count),
        **{
            name: spread(count, (sources.device, values[: sources.houses]))
            for name, values in _source_fields(bill).items()
        },
    }


def _station_devices(bill: Bill) -> Row:
    analysis = bill.analysis
    network, sources, plants = analysis.network, analysis.pumped.sources, analysis.vacuum_plants
    nodes = sources.station
    block = {name: values[sources.houses :] for name, values in _source_fields(bill).items()}
    for_air = np.array([plants[node].energy if node in plants else 0 for node in nodes])
    return {
        **block,
        "geometry": points(network.xy[nodes]),
        "node": network.node_id[nodes],
        "kind": node_kinds(network)[nodes],
        "ground_m": network.ground[nodes],
        "persons": analysis.design.above(analysis.design.houses.persons)[nodes],
        "volume_m3": [plants[node].vessel if node in plants else analysis.wells[node].volume for node in nodes],
        "kwh_year": block["kwh_year"] + for_air,
        "kwh_states": block["kwh_states"] + for_air,
        "cost": bill.capex_by_row(len(network), *STATION_ITEMS, Item.NEW_PUMPS)[nodes],
    }


def devices_table(bill: Bill) -> Table:
    network, houses = bill.analysis.network, bill.analysis.design.houses
    blocks = [_house_devices(bill), _station_devices(bill)]
    for kind, nodes in bill.analysis.fittings.items():
        place = {
            "geometry": points(network.xy[nodes]),
            "node": network.node_id[nodes],
            "ground_m": network.ground[nodes],
        }
        blocks.append({**place, "kind": kind, "cost": bill.lines[Item(kind)].capex})
    pumps, line = bill.analysis.design.devices, bill.lines[Item.TRUNK_CONNECTION]
    place = {
        "geometry": points(bill.analysis.design.connection_ends()[line.rows]),
        "node": network.node_id[pumps.node[line.rows]],
    }
    blocks.append({**place, "kind": Item.TRUNK_CONNECTION.value, "cost": line.capex})
    for item in ONSITE_ITEMS:
        line = bill.lines[item]
        place = {"geometry": points(houses.xy[line.rows]), "ground_m": houses.ground[line.rows]}
        cost = line.capex + _rock(bill)[line.rows]
        blocks.append({**place, "kind": item.value, "persons": houses.persons[line.rows], "cost": cost})
    table = Table.of("devices", *blocks)
    table.columns["id"] = list(range(1, len(table) + 1))
    return table


def stations_table(bill: Bill) -> Table:
    analysis, devices = bill.analysis, _station_devices(bill)
    network, blocks, (_, spare) = analysis.network, [], spare_flows(analysis)
    standby, in_series = bill.standby, network.stations_below()
    for row, node in enumerate(analysis.pumped.sources.station.tolist()):
        well = analysis.wells[node]
        block: Row = {name: devices[name][row] for name in ("node", "kind", "flow_ls", "head_m", "kwh_year")}
        stop, surge = analysis.surge.running_on(node, block["head_m"])
        block |= {
            "stop_s": stop,
            "surge_m": surge,
            "geometry": [shapely.Point(network.xy[node])],
            "inflow_ls": 1000 * analysis.loads.peak[node],
            "pumps": len(well.outputs) + 1,
            "power_kw": standby.power[row],
            "reserve_h": standby.reserve[row],
            "standby": Item.GENERATOR.value if standby.has_generator[row] else None,
            "in_series": in_series[node],
            "bottom_m": None if node in analysis.vacuum_plants else network.inlet[node] - WELL_DEPTH - SUMP,
            "outputs": " ".join(f"{1000 * output:.2f}" for output in well.outputs),
            "inlet_m": network.inlet[node],
            "reason": network.why[node],
            "existing": network.existing[node],
            "spare0_ls": 1000 * network.pumps_spare_before[node],
            "spare_ls": 1000 * spare[node],
            "old_ls": 1000 * network.old_output[node],
            "on_plot": network.on_plot[node],
            "clear_m": network.clearance[node],
            "sited": network.sited[node] if np.isfinite(network.clearance[node]) else None,
        }
        if plant := analysis.vacuum_plants.get(node):
            block |= {"air_ls": 1000 * plant.air, "vac_m3h": 3600 * plant.suction, "vac_pumps": plant.pumps}
            block |= {
                "vessel_m3": plant.vessel,
                "work_m3": plant.sewage_volume,
                "starts_h": analysis.parameters.vacuum_starts,
            }
        else:
            starts, stops = (" ".join(f"{level:.2f}" for level in levels) for levels in (well.starts, well.stops))
            block |= {
                "well_m": well.diameter,
                "work_m3": well.volume,
                "start_m": starts,
                "stop_m": stops,
                "starts_h": well.starts_per_hour,
            }
        blocks.append(block)
    return Table.of("stations", *blocks)


def remedies_table(bill: Bill) -> Table:
    network, blocks = bill.analysis.network, []
    for kind in RemedyKind:
        line, own = bill.lines[Item(kind.value)], [each for each in bill.analysis.remedies if each.kind == kind]
        shares, sizes, sulphide = np.reshape([(each.share, each.size, each.sulphide) for each in own], (-1, 3)).T
        blocks.append(
            {
                "geometry": points(network.along_pipes(line.rows, shares * network.length[line.rows])),
                "pipe": network.pipe_id[line.rows],
                "kind": kind.value,
                "power_kw": np.where(kind == RemedyKind.AIR_FLUSHING, sizes, np.nan),
                "volume_m3": np.where(kind == RemedyKind.SURGE_VESSEL, sizes, np.nan),
                "kg_year": np.where(sulphide > 0, sulphide, np.nan),
                "cost": line.capex,
                "annual": line.annual,
            }
        )
    table = Table.of("remedies", *blocks)
    table.columns["id"] = list(range(1, len(table) + 1))
    return table
