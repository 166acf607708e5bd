"""What a sized design costs to build and to run: its quantities, times their unit costs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.columns import listed
from ..base.forest import greatest, totals
from ..model.dig import Dig
from ..model.kinds import SEWERED, VALVE_PIT, NodeKind, OnsiteKind, System
from ..settings.settings import YEAR
from ..settings.unit_cost import Amount, RemedyKind, UnitCost
from ..systems.analysis import Analysis
from ..systems.loads import other_inflows
from ..systems.public_connections import public_drains, public_pressure_connections
from ..systems.stations.duty import SUMP, WELL_DEPTH, station_output
from .earthworks import ONSITE_PIT, TANK_PIT, WELL_PIT, rock_along_connection, rock_in_pit
from .items import (
    PIPE_ITEMS,
    PLANT_ITEMS,
    SHARED_ITEMS,
    TRENCH_ITEMS,
    Item,
)
from .plants import PlantWorks, at_existing_plant, works_at
from .standby import standby_of
from .unit_costs import UnitCosts

MOST_IN_TRENCH = 0.9
"""The greatest share of a metre's price that goes to the lines for rock, water and surface."""
SHORTEST_CONNECTION = 0.01
"""Metres. A device that stands on its node or in its house has no pipe to it."""


@dataclass
class BillLine:
    """A line of a bill: all things of one kind. `rows` are nodes, houses or devices, as the kind has it."""

    rows: Ints
    zone: Ints
    quantity: Floats
    capex: Floats
    annual: Floats
    running: Floats
    """The part of `annual` that is not capital."""
    energy: Floats


class Bill:
    def __init__(self, analysis: Analysis, unit_costs: UnitCosts) -> None:
        self.analysis, self.unit_costs = analysis, unit_costs
        self.lines: dict[Item, BillLine] = {}
        self.is_counted = analysis.design.counted_nodes
        self._pipes()
        self.works = self._treatment()
        self._connections()
        self._houses()
        self.standby = standby_of(analysis, unit_costs)
        self._machines()
        self._remedies()
        self.capex = sum(float(line.capex.sum()) for line in self.lines.values())
        self.annual = sum(float(line.annual.sum()) for line in self.lines.values())
        self.energy = sum(float(line.energy.sum()) for line in self.lines.values())

    def by_zone(self, figure: str, count: int, plants: bool = True) -> Floats:
        """Return a figure of the bill, such as "capex", summed by zone.

        What is spent on plants and on the existing network is shared out by the new load that passes.
        """
        design = self.analysis.design
        network, houses, forest = design.network, design.houses, design.network.forest()
        own, shared = np.zeros(count), np.zeros(len(network))
        for item, line in self.lines.items():
            amounts = getattr(line, figure) * (plants or item not in PLANT_ITEMS)
            is_shared = (
                (line.zone < 0) | (item in PLANT_ITEMS) if item in SHARED_ITEMS else np.zeros(len(line.rows), bool)
            )
            own += totals(line.zone[~is_shared], amounts[~is_shared], count)
            shared += totals(line.rows[is_shared], amounts[is_shared], len(network))
        of_houses = houses.yearly_load * self.analysis.settings.flow_per_person * design.counted_houses
        of_nodes = self._entering - totals(houses.node, of_houses, len(network))
        per_flow = forest.sum_down(shared / np.maximum(forest.sum_up(self._entering), 1e-12))
        of_houses = of_houses * np.append(per_flow, 0)[houses.node]
        return own + totals(houses.zone, of_houses, count) + totals(network.zone, of_nodes * per_flow, count)

    def by_row(self, figure: str, count: int, *items: Item) -> Floats:
        return np.sum(
            [totals(self.lines[item].rows, getattr(self.lines[item], figure), count) for item in items], axis=0
        )

    def capex_by_row(self, count: int, *items: Item) -> Floats:
        """Return the capital cost of these items by row; NaN in the rows that have none of them."""
        has_any = np.isin(np.arange(count), np.concatenate([self.lines[item].rows for item in items]))
        return np.where(has_any, self.by_row("capex", count, *items), np.nan)

    def _add(self, item: Item, rows: Ints, zone: Ints, cost: UnitCost, quantity: Amount = 1, kwh: Amount = 0) -> None:
        ones = np.ones(len(rows))
        capex = (quantity * cost.capital * ones).round(2)
        running = quantity * cost.upkeep * ones + self.unit_costs.energy(kwh)
        self.lines[item] = BillLine(
            rows, zone, quantity * ones, capex, cost.rate * capex + running, running, kwh * ones
        )

    def _add_at_nodes(self, item: Item, nodes: Ints, cost: UnitCost, quantity: Amount = 1, kwh: Amount = 0) -> None:
        self._add(item, nodes, self.analysis.network.zone[nodes], cost, quantity, kwh)

    def _pipes(self) -> None:
        network, gravity, unit = self.analysis.network, self.analysis.gravity, self.unit_costs
        sewers = np.flatnonzero((network.system == System.GRAVITY) & self.is_counted)
        depth = np.zeros(len(network))
        depth[gravity.pipes] = gravity.mean_depth
        self._trenches(depth)
        replaced = np.flatnonzero(np.isfinite(network.old_od))
        metre = unit.replaced_pipe(network.od[replaced], depth[replaced], network.system[replaced] == System.GRAVITY)
        self._add_at_nodes(Item.NEW_PIPE, replaced, metre, network.length[replaced] * network.barrels[replaced])
        self._add_at_nodes(Item.MANHOLE, sewers, unit.manhole(network.ground[sewers] - network.invert_up[sewers]))
        drops = gravity.drops[self.is_counted[gravity.drops]]
        self._add(Item.DROP, network.down[drops], network.zone[drops], unit.drop())
        pipes, crossings = listed(network.crossings)
        self._add_at_nodes(Item.CROSSING, pipes, unit.crossings(crossings))
        pipes, easements = listed(network.easements)
        metres = network.length[pipes] * [each.end - each.start for each in easements]
        self._add_at_nodes(Item.EASEMENT, pipes, unit.easement(), metres)
        for item, is_flushed, metre in (
            (Item.SEWER_FLUSHING, self.analysis.needs_flushing, unit.sewer_flushing()),
            (Item.MAIN_FLUSHING, self.analysis.slow, unit.main_flushing()),
        ):
            pipes = np.flatnonzero(is_flushed & self.is_counted)
            self._add_at_nodes(item, pipes, metre, network.length[pipes] * network.barrels[pipes])
        valves = np.flatnonzero(self.analysis.division_valves & self.is_counted)
        self._add_at_nodes(Item.DIVISION_VALVE, valves, unit.fitting("division_valve"))

    def _trenches(self, sewer_depth: Floats) -> None:
        """Add the pipes, and the rock, the water and the surface of their trenches as lines of their own."""
        network, unit = self.analysis.network, self.unit_costs
        metres = network.length * network.barrels
        quantities, prices = np.zeros((2, len(TRENCH_ITEMS), len(network)))
        for item, system in zip(PIPE_ITEMS, SEWERED):
            pipes = np.flatnonzero((network.system == system) & self.is_counted)
            od, dig, is_sewer = network.od[pipes], Dig.of(network.dig[pipes]), system == System.GRAVITY
            depth = sewer_depth[pipes] if is_sewer else unit.main_depth(od)
            metre = unit.sewer_in(od, depth, dig) if is_sewer else unit.main_in(od, dig, system == System.VACUUM)
            amounts = np.array(unit.earthworks(od, depth, dig, is_sewer))
            each = (unit.rock(), unit.dewatering(is_sewer), unit.surface(dig.surface))
            price = np.array([cost.times(dig.factor).capital for cost in each])
            # A price of the user's for the whole metre may be less than the book's for its parts.
            parts = (amounts * price).sum(axis=0)
            price *= np.minimum(MOST_IN_TRENCH * metre.capital / np.maximum(parts, 1e-9), 1)
            quantities[:, pipes], prices[:, pipes] = amounts * metres[pipes], price
            parts = (quantities[:, pipes] * price).round(2).sum(axis=0) / np.maximum(metres[pipes], 1e-9)
            self._add_at_nodes(item, pipes, metre._replace(capital=metre.capital - parts), metres[pipes])
        for item, quantity, price in zip(TRENCH_ITEMS, quantities, prices):
            pipes = np.flatnonzero(quantity * price)
            self._add_at_nodes(item, pipes, UnitCost(price[pipes], unit.pipe_rate), quantity[pipes])

    @cached_property
    def _entering(self) -> Floats:
        """The mean flow that enters at each node, but for what does so today."""
        design, settings = self.analysis.design, self.analysis.settings
        steady, _ = other_inflows(design.network, settings.parameters)
        persons = totals(design.houses.node, design.houses.yearly_load * design.counted_houses, len(steady))
        return persons * settings.flow_per_person + steady * self.is_counted

    def _treatment(self) -> dict[int, PlantWorks]:
        network, balances, unit = self.analysis.network, self.analysis.balances, self.unit_costs
        nodes = np.flatnonzero((self._entering > 0) & at_existing_plant(network))
        self._add_at_nodes(Item.TREATMENT, nodes, unit.treatment(), self._entering[nodes] * YEAR)
        design, flow_per_person = self.analysis.design, self.analysis.settings.flow_per_person
        today = totals(design.houses.node, design.houses.present_pe * ~design.counted_houses, len(network))
        today = totals(network.forest().root, today + network.inflow * ~self.is_counted / flow_per_person, len(network))
        works = {
            node: works_at(network, node, balance.load, unit, today[node], balance.reserve)
            for node, balance in balances.items()
        }
        costs = UnitCost(*np.array([each.cost for each in works.values()]).T)
        self._add_at_nodes(Item.PLANT, np.array(list(works)), costs)
        lifted = {node: balance for node, balance in balances.items() if balance.inlet_lift}
        outputs = np.array(
            [station_output(balance.greatest_hour, self.analysis.settings) for balance in lifted.values()]
        )
        kwh = np.array([balance.inlet_kwh for balance in lifted.values()])
        self._add_at_nodes(Item.INLET_PUMPS, np.array(list(lifted), int), unit.inlet_pumps(outputs), kwh=kwh)
        return works

    @cached_property
    def _device_zones(self) -> Ints:
        houses = self.analysis.design.houses
        return greatest(houses.device, houses.zone, len(self.analysis.design.devices), -1).astype(int)

    def _connections(self) -> None:
        design, unit = self.analysis.design, self.unit_costs
        houses, device_zone, is_counted = design.houses, self._device_zones, design.counted_devices
        length = design.drain_lengths()
        drained = np.flatnonzero(length > SHORTEST_CONNECTION)
        self._add(Item.DRAIN, drained, houses.zone[drained], unit.gravity_connection(), length[drained])
        self._add(Item.CHAMBER, drained, houses.zone[drained], unit.chamber())
        teed = drained[(houses.device[drained] < 0) & (houses.connection.joins[drained] == 0)]
        self._add(Item.TEE, teed, houses.zone[teed], unit.tee())
        public = public_drains(design)
        rows = drained[public[drained] > 0]
        self._add(Item.PUBLIC_DRAIN, rows, houses.zone[rows], unit.public_drain(), public[rows])

        length, is_pit = design.connection_lengths(), design.devices.model == VALVE_PIT
        pumps = np.flatnonzero(~is_pit & (length > SHORTEST_CONNECTION) & is_counted)
        self._add(Item.PRESSURE_CONNECTION, pumps, device_zone[pumps], unit.pressure_connection(), length[pumps])
        self._add(Item.PRESSURE_TEE, pumps, device_zone[pumps], unit.tee())
        public = public_pressure_connections(design)
        rows = pumps[public[pumps] > 0]
        self._add(Item.PUBLIC_CONNECTION, rows, device_zone[rows], unit.public_connection(), public[rows])
        rows, crossings = listed(houses.crossings)
        self._add(Item.CONNECTION_CROSSING, rows, houses.zone[rows], unit.crossings(crossings))

    def _houses(self) -> None:
        design, unit = self.analysis.design, self.unit_costs
        houses, units = design.houses, unit.onsite_units(design.houses.load)
        pits = np.flatnonzero((design.devices.model == VALVE_PIT) & design.counted_devices)
        self._add(Item.VALVE_PIT, pits, self._device_zones[pits], unit.valve_pit())
        for kind in OnsiteKind:
            rows = np.flatnonzero((houses.system == System.ONSITE) & (houses.onsite == kind))
            self._add(Item(kind.code), rows, houses.zone[rows], unit.onsite(kind), units[rows])
        tanks = self.lines[Item.SEALED_TANK].rows
        volume = houses.yearly_load[tanks] * self.analysis.settings.flow_per_person * YEAR
        self._add(Item.HAULAGE, tanks, houses.zone[tanks], unit.haulage(), volume)
        rock = self._rock_at_houses(units)
        rows = np.flatnonzero(rock)
        self._add(Item.HOUSE_ROCK, rows, houses.zone[rows], unit.rock(), rock[rows])

    def _rock_at_houses(self, onsite_units: Floats) -> Floats:
        """Return the m³ of rock in each house's connection, and in the pit of its device or its on-site plant."""
        design = self.analysis.design
        houses, devices = design.houses, len(design.devices)
        if not (houses.rock < ONSITE_PIT.depth).any():
            return np.zeros(len(houses))
        share = np.append(1 / np.maximum(totals(houses.device, 1.0, devices), 1), 0)[houses.device]
        pumped = np.append(self.by_row("quantity", devices, Item.PRESSURE_CONNECTION), 0)[houses.device]
        length = self.by_row("quantity", len(houses), Item.DRAIN) + share * pumped
        is_built = (houses.system == System.ONSITE) & (houses.onsite != OnsiteKind.KEPT)
        pits = share * rock_in_pit(TANK_PIT, houses.rock) + is_built * onsite_units * rock_in_pit(
            ONSITE_PIT, houses.rock
        )
        return (length * rock_along_connection(houses.rock) + pits) * design.counted_houses

    def _machines(self) -> None:
        analysis, unit = self.analysis, self.unit_costs
        network, sources = analysis.network, analysis.pumped.sources
        house_kwh, station_kwh = np.split(analysis.energy, [sources.houses])
        new = analysis.design.counted_devices[sources.device]
        pumps = sources.device[new]
        self._add(
            Item.HOUSE_PUMP,
            pumps,
            self._device_zones[pumps],
            unit.house_pump(sources.model[new]),
            sources.units[new],
            house_kwh[new],
        )

        kwh = totals(sources.station, station_kwh, len(network))
        nodes = np.flatnonzero((network.kind == NodeKind.PUMP_STATION) & self.is_counted)
        head = totals(sources.station, analysis.pumped.head[sources.houses :], len(network))[nodes]
        depth = (network.ground - network.inlet)[nodes] + WELL_DEPTH + SUMP
        self._add_at_nodes(
            Item.PUMP_STATION, nodes, unit.pump_station(network.output[nodes], head, depth), kwh=kwh[nodes]
        )
        rock = rock_in_pit(WELL_PIT._replace(depth=depth), Dig.of(network.dig[nodes]).rock)
        self._add_at_nodes(Item.PIT_ROCK, nodes[rock > 0], unit.rock(), rock[rock > 0])
        to_buy = np.flatnonzero(network.is_station & ~network.existing & ~network.on_plot)
        self._add_at_nodes(Item.STATION_PLOT, to_buy, unit.station_plot())
        drawn, has_generator, tank, _ = self.standby
        self._add_at_nodes(Item.STORAGE, sources.station[tank > 0], unit.storage(tank[tank > 0]))
        self._add_at_nodes(Item.GENERATOR, sources.station[has_generator], unit.generator(drawn[has_generator]))
        nodes = np.flatnonzero((network.kind == NodeKind.VACUUM_STATION) & self.is_counted)
        for_air = [analysis.vacuum_plants[node].energy for node in nodes]
        self._add_at_nodes(Item.VACUUM_STATION, nodes, unit.vacuum_station(), kwh=kwh[nodes] + for_air)
        self._add_at_nodes(Item.BIOFILTER, nodes, unit.biofilter())
        nodes = np.flatnonzero(network.is_station & ~self.is_counted)
        new_share = network.forest().sum_up(self._entering)[nodes] / np.maximum(
            analysis.loads.yearly_mean[nodes], 1e-12
        )
        is_replaced = np.isfinite(network.old_output[nodes])
        self._add_at_nodes(
            Item.NEW_PUMPS, nodes, unit.replaced_pumps(network.output[nodes]), is_replaced, kwh[nodes] * new_share
        )
        for kind, nodes in analysis.fittings.items():
            self._add_at_nodes(Item(kind), nodes, unit.fitting(kind))

    def _remedies(self) -> None:
        network, unit, remedies = self.analysis.network, self.unit_costs, self.analysis.remedies
        is_strong = self.analysis.settings.is_strong(network.od, network.bore) & (network.system == System.PRESSURE)
        pipes = np.flatnonzero(is_strong & self.is_counted & self.analysis.parameters.protect_mains)
        metres = network.length[pipes] * network.barrels[pipes]
        self._add_at_nodes(Item.STRONGER_PIPE, pipes, unit.stronger_pipe(network.od[pipes]), metres)
        design, sources = self.analysis.design, self.analysis.pumped.sources
        pumps = sources.device[self.analysis.pumped.on_trunk]
        pumps = pumps[design.counted_devices[pumps] & self.analysis.parameters.protect_mains]
        self._add(Item.TRUNK_CONNECTION, pumps, self._device_zones[pumps], unit.fitting("trunk_connection"))
        for kind in RemedyKind:
            figures = [(each.pipe, each.size, each.sulphide, each.kwh) for each in remedies if each.kind == kind]
            pipes, size, sulphide, kwh = np.reshape(figures, (-1, 4)).T
            self._add_at_nodes(Item(kind.value), pipes.astype(int), unit.remedy(kind, size, sulphide), kwh=kwh)
