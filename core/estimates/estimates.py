"""A year's cost of every way to serve each house and each stretch of a tree: rough sizes times unit costs."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.columns import listed
from ..base.forest import totals
from ..economics.carbon import house_charges, with_carbon
from ..economics.earthworks import TANK_PIT, WELL_PIT, rock_along_connection, rock_in_pit
from ..economics.onsite import onsite_choice
from ..economics.plants import at_existing_plant, plant_works, works_at
from ..economics.priced_settings import PricedSettings
from ..economics.unit_costs import REFERENCE_DEPTH, REFERENCE_OD, USUAL_HEAD, UnitCosts
from ..hydraulics.friction import pumping_energy
from ..model.dig import NOT_GIVEN, Dig
from ..model.kinds import NodeKind, is_sewered
from ..model.tree import Tree
from ..settings.settings import YEAR
from ..settings.unit_cost import RemedyKind, UnitCost
from ..systems.public_connections import beyond_own_street
from ..systems.septicity import FILTER_TAKES, HOUR, KILOGRAMS_A_YEAR, chemicals_for
from ..systems.stations.duty import SUMP, WELL_DEPTH
from ..systems.stations.wet_well import power
from .presizing import LEVEL_STEP, CollectorSizes, Presizing

NEVER = 1e9
"""The cost of what cannot be built, in yardsticks. It is finite so that costs can still be subtracted."""
METRES_PER_FITTING = 200
"""Cleanouts and air valves together, priced as cleanouts."""
IN_USUAL_WELL, LEAST_FRICTION = 1.0, 2.0
"""The m³ that a well holds above its start level, and the metres of head that any station's main takes."""
USUAL_SPUR = 12.0
"""Metres from the street to a pump station's site."""
CLIMB_PER_VALVE, USUAL_COMPRESSOR = 4.0, 2.0
"""Metres of climb for each air valve against surge; and kW."""
USUAL_WELL, USUAL_RUN_BACK = 8.0, 200.0
"""Metres that a station lifts, and of main, before its sewage is back where it turned."""
DEEPER_WHEN_LAID = 0.065
"""Metres. A sewer runs straight from manhole to manhole and under its tees, so it lies a little below its plan."""
DROP_CHANCE = 0.45
"""Of the sewers that meet another, the share that arrive high enough to need a drop pipe."""
TANK_FULLNESS = 0.6
"""Of the further houses that may share a pump, the share that lie near enough to."""
HOUSE_PUMP_LIFT = 5.0
HOUSE_PUMP_EFFICIENCY = 0.3
"""For the lift out of its tank, in metres. The rest of its head is charged to the mains."""
USUAL_VACUUM_POWER, METRES_PER_VALVE = 15.0, 300.0
"""The kW of a vacuum station, and the metres of its mains to a division valve."""
VACUUM_KWH = 0.7
"""Per m³ of sewage."""
DETOUR_TO_PIT = 1.3
"""A shared pit is often at a neighbouring node."""
NUISANCE = 0.1
"""What a vacuum station weighs more right beside a house: enough to move it a few nodes."""
AWAY_FROM_SITE = 3
"""What it weighs elsewhere, once the planner has given sites."""
SMALLEST_PLANT = 10.0
"""Persons. The tangent at no load would be vertical."""
TANGENT_STEP = 0.05


def yardstick(unit_costs: UnitCosts) -> float:
    """Return a year's cost of a metre of sewer. Penalties count in these, so that no plan depends on the currency."""
    return float(unit_costs.sewer_pipe(REFERENCE_OD).annual) or 1.0


def crossing_costs(crossings: Objects, unit_costs: UnitCosts) -> Floats:
    """Return a year's cost of the crossings in each row of a column."""
    rows, found = listed(crossings)
    return totals(rows, unit_costs.crossings(found).annual, len(crossings))


class Estimates:
    """Arrays are by house or by node."""

    def __init__(self, sizes: Presizing, unit_costs: UnitCosts) -> None:
        self.sizes, self.money = sizes, unit_costs
        self.unit_costs = unit_costs = with_carbon(unit_costs)
        """Those that steer the plan: `money`, with the price of carbon."""
        self.tree, self.parameters = sizes.tree, sizes.parameters
        self.yardstick, self.dig = yardstick(unit_costs), Dig.of(self.tree.network.dig)
        self.never = NEVER * self.yardstick
        volume = sizes.persons * sizes.settings.flow_per_person * YEAR
        self.metre_of_lift = unit_costs.energy(pumping_energy(volume, 1.0, self.parameters.station_efficiency))
        self.metre_of_lift += (
            unit_costs.pump_station(sizes.peak, 1.0).annual - unit_costs.pump_station(sizes.peak, 0.0).annual
        )
        """In energy, and in the power of a station's pumps."""
        self.metre_of_well = (
            unit_costs.pump_station(0.0, 0.0, 1.0).annual - unit_costs.pump_station(0.0, 0.0, 0.0).annual
        )
        self.pump_station = self._pump_station()
        self.passage = (
            crossing_costs(self.tree.network.crossings, unit_costs) + sizes.easement * unit_costs.easement().annual
        )
        """What any pipe along a stretch pays to get through."""
        self.main = self._main()
        self._plants()
        self._houses()

    @classmethod
    def of(cls, tree: Tree, settings: PricedSettings, connected: Bools | None = None) -> Estimates:
        return cls(Presizing(tree, settings, connected), settings.unit_costs)

    def _along(self, metre: UnitCost) -> Floats:
        return self.tree.network.length * metre.annual + self.passage

    def _pump_station(self) -> Floats:
        """Return the cost of a station at each node with its standby, as if its sewer lay at the surface."""
        sizes, unit, hours = self.sizes, self.unit_costs, self.parameters.station_reserve
        lacking = sizes.persons * sizes.settings.flow_per_person * HOUR * hours - IN_USUAL_WELL
        drawn = power(sizes.station_output, USUAL_HEAD, self.parameters.station_efficiency)
        standby = np.minimum(unit.storage(lacking).annual, unit.generator(drawn).annual) * (lacking > 0)
        station = unit.pump_station(sizes.station_output, WELL_DEPTH + LEAST_FRICTION, WELL_DEPTH + SUMP)
        return station.annual + standby + unit.station_plot().annual * ~self.tree.on_plot

    def _main(self) -> Floats:
        sizes, unit = self.sizes, self.unit_costs
        fittings = unit.fitting("cleanout").annual * self.tree.network.length / METRES_PER_FITTING
        energy = self.metre_of_lift * np.maximum(sizes.rise + sizes.usual_friction, 0)
        return self._along(unit.main_in(sizes.main_od, self.dig)) + fittings + energy + self._protection()

    def _protection(self) -> Floats:
        """Return what grows with a main's length and climb: chemicals for sulphide, and air valves for surge."""
        sizes, unit = self.sizes, self.unit_costs
        flow = sizes.persons * sizes.settings.flow_per_person
        chemicals = chemicals_for(sizes.sulphide, flow, self.tree.network.length, unit)
        valves = unit.remedy(RemedyKind.SURGE_VALVE).annual * np.maximum(sizes.rise, 0) / CLIMB_PER_VALVE
        return (chemicals + valves) * self.parameters.protect_mains

    @cached_property
    def remedies(self) -> Floats:
        """A year, at a discharge, beyond the chemicals that its main is charged: a lined manhole whose filter takes
        nothing; one whose filter takes all that it can; and the cheaper machine, where that will not do."""
        unit, kilograms = self.unit_costs, FILTER_TAKES * KILOGRAMS_A_YEAR * np.array([0, 1])
        dosing = unit.remedy(RemedyKind.DOSING).annual
        chemicals = unit.remedy(RemedyKind.DOSING, sulphide=kilograms).annual - dosing
        lined = unit.remedy(RemedyKind.LINED_MANHOLE, sulphide=kilograms).annual - chemicals
        machine = lined[0] + unit.remedy(RemedyKind.AIR_FLUSHING, USUAL_COMPRESSOR).annual
        return np.minimum(np.append(lined, machine), dosing)

    @cached_property
    def _spur(self) -> Floats:
        """By node: the metres from it to its station. One of the planner's plots is a node itself."""
        return USUAL_SPUR * ~self.tree.on_plot

    @cached_property
    def _spur_main(self) -> Floats:
        return self._spur * self.unit_costs.pumped_main(self.sizes.main_od).annual

    @cached_property
    def _station_and_main(self) -> Floats:
        """A pump station, and its main back to the street, which starts with an air valve against surge."""
        valve = self.unit_costs.remedy(RemedyKind.SURGE_VALVE).annual * self.parameters.protect_mains
        return self.pump_station + self._spur_main + valve

    @property
    def booster(self) -> Floats:
        """A station within a main."""
        return self._station_and_main + self._spur_main + self.metre_of_well * self.sizes.depths[0]

    @property
    def lift_station(self) -> Floats:
        """By node and level: a station that a sewer ends in, through a manhole in the street and a spur."""
        sizes, unit = self.sizes, self.unit_costs
        spur_pipe = self._spur * unit.sewer_pipe(sizes.sewer_forward.od).annual
        spur = self.manhole + USUAL_SPUR * unit.trench(sizes.depths).annual
        station = np.multiply.outer(self.metre_of_lift, sizes.depths)
        station += spur + self.metre_of_well * sizes.depths
        station[self.tree.on_plot] -= spur
        rocky = np.flatnonzero(self.dig.rock != NOT_GIVEN)
        well = WELL_PIT._replace(depth=sizes.depths + WELL_DEPTH + SUMP)
        station[rocky] += unit.rock().annual * rock_in_pit(well, self.dig.rock[rocky, None])
        station += (self._station_and_main + spur_pipe)[:, None]
        return station

    @cached_property
    def isolation(self) -> Floats:
        """By node: a valve on each main that meets another there."""
        branches = self.sizes.branches
        return self.unit_costs.fitting("isolation_valve").annual * branches * (branches > 1)

    @cached_property
    def vacuum_station(self) -> Floats:
        tree, wanted = self.tree, self.parameters.station_clearance
        unit = self.unit_costs
        generator = unit.generator(USUAL_VACUUM_POWER).annual * (self.parameters.station_reserve > 0)
        station = np.full(len(tree.network), unit.vacuum_station().annual + unit.biofilter().annual + generator)
        station += unit.station_plot().annual * ~(tree.on_plot | tree.vacuum_site)
        if wanted:
            station *= 1 + NUISANCE * np.maximum(1 - self.sizes.clearance / wanted, 0) * ~tree.on_plot
        if tree.vacuum_site.any():
            station = np.where(tree.vacuum_site, station.min(), AWAY_FROM_SITE * station)
        return station

    def _plants(self) -> None:
        """Estimate each plant by the tangent at its expected load, since its cost is not linear in that load."""
        network, unit = self.tree.network, self.unit_costs
        self.plant_fixed, self.plant_per_person, self.inlet_pumps = np.zeros((3, len(network)))
        for node in np.flatnonzero(network.kind == NodeKind.PLANT).tolist():
            outlet, is_manhole = network.outlet[node], bool(np.isfinite(network.inlet[node]))
            # A plant that is expected to get nothing is weighed for all that could come, or it would stay unused.
            load = max(self.sizes.persons[node] or self._persons_toward(node), SMALLEST_PLANT)
            works = plant_works(outlet, load, is_manhole, unit)
            smaller = plant_works(replace(outlet, kind=works.kind), (1 - TANGENT_STEP) * load, is_manhole, unit)
            self.plant_per_person[node] = (works.cost.annual - smaller.cost.annual) / (TANGENT_STEP * load)
            self.plant_fixed[node] = works.cost.annual - self.plant_per_person[node] * load
            if outlet.new:
                self.inlet_pumps[node] = unit.inlet_pumps(self.sizes.station_output[node]).annual

    def _persons_toward(self, outlet: int) -> float:
        houses = self.tree.houses
        return float(houses.load[(houses.node >= 0) & (self.tree.forest.root[houses.node] == outlet)].sum())

    @cached_property
    def treatment(self) -> Floats:
        """By node: the cost of treating the sewage of a person who joins there."""
        if not len(self.tree.houses):
            return self.plant_per_person
        by_volume = self.unit_costs.treatment().annual * self.sizes.settings.flow_per_person * YEAR
        return at_existing_plant(self.tree.network) * by_volume + self.plant_per_person[self.tree.forest.root]

    def plant_error(self, house_systems: Ints) -> float:
        """Return what the plants' tangents miss, at the loads that a plan really brings."""
        network, houses = self.tree.network, self.tree.houses
        outlet_of = np.where(is_sewered(house_systems), self.tree.forest.root[houses.node], -1)
        loads, pe = (totals(outlet_of, each, len(network)) for each in (houses.load, houses.pe))
        return sum(
            works_at(network, node, pe[node], self.unit_costs).cost.annual
            - self.plant_fixed[node]
            - self.plant_per_person[node] * loads[node]
            for node in np.flatnonzero(loads).tolist()
        )

    def _houses(self) -> None:
        """Estimate each house on-site, with a drain, with a pump and with a valve pit."""
        sizes, unit, houses = self.sizes, self.unit_costs, self.tree.houses
        volume = houses.yearly_load * sizes.settings.flow_per_person * YEAR
        joining = self.treatment[houses.node] * houses.yearly_load + crossing_costs(houses.crossings, unit)
        joining += self.plant_per_person[self.tree.forest.root[houses.node]] * (houses.load - houses.yearly_load)
        self._rock_metre = unit.rock().annual * rock_along_connection(houses.rock)
        tank = unit.rock().annual * rock_in_pit(TANK_PIT, houses.rock)
        kind, self.onsite = onsite_choice(self.tree.houses, unit)
        if self.parameters.carbon_price:
            on_site, at_plant = house_charges(houses, kind, sizes.settings)
            self.onsite, joining = self.onsite + on_site, joining + at_plant
        self._joining = joining
        self.drain = self.drains_of(np.arange(len(houses)), sizes.reach)

        houses_at_pump = 1 + TANK_FULLNESS * (self.parameters.houses_per_device - 1)
        pump = sizes.pump_units * unit.house_pump(sizes.pump_model).annual / houses_at_pump
        energy = unit.energy(pumping_energy(volume, HOUSE_PUMP_LIFT, HOUSE_PUMP_EFFICIENCY))
        dosing = unit.remedy(RemedyKind.DOSING, sulphide=KILOGRAMS_A_YEAR * sizes.pump_sulphide).upkeep
        chemicals = (dosing - unit.remedy(RemedyKind.DOSING).upkeep) * self.parameters.protect_mains
        self._pumping = joining + pump + tank + energy + chemicals + unit.tee().annual
        self.pump = np.where(sizes.can_pump, self.pumps_of(np.arange(len(houses)), sizes.reach), self.never)

        pit = (unit.valve_pit().annual + tank) / sizes.houses_at_pit
        drain_metre = unit.gravity_connection().annual * DETOUR_TO_PIT
        service_metre = unit.vacuum_main(sizes.settings.vacuum.od[0]).annual
        connection = (
            np.where(sizes.shares_pit, drain_metre, service_metre) * sizes.to_node
            + self._rock_metre * sizes.to_node
            + sizes.shares_pit * unit.chamber().annual
        )
        self.pit = joining + unit.energy(VACUUM_KWH * volume) + pit + connection

    def drains_of(self, houses: Ints, length: Floats) -> Floats:
        """Return the cost of connecting these houses by drains of these lengths."""
        unit, public = self.unit_costs, beyond_own_street(length, self.tree.houses.to_street[houses])
        fixed = self._joining[houses] + unit.tee().annual + unit.chamber().annual
        return (
            fixed
            + (unit.gravity_connection().annual + self._rock_metre[houses]) * length
            + unit.public_drain().annual * public
        )

    def pumps_of(self, houses: Ints, length: Floats) -> Floats:
        """Return the cost of connecting these houses by pumps, with connections of these lengths."""
        unit, public = self.unit_costs, beyond_own_street(length, self.tree.houses.to_street[houses])
        connection = unit.pressure_connection().annual * length + unit.public_connection().annual * public
        return self._pumping[houses] + connection + self._rock_metre[houses] * length

    @cached_property
    def manhole(self) -> Floats:
        """The cost of a manhole, by level."""
        return self.unit_costs.manhole(self.sizes.depths).annual

    @cached_property
    def drops(self) -> Floats:
        """By stretch: its chance of a drop pipe where it meets another, at that price."""
        forest = self.tree.forest
        meets_another = forest.at_next(self.sizes.branches) > 1
        return DROP_CHANCE * meets_another * self.unit_costs.drop().annual

    @cached_property
    def plain_sewer(self) -> Floats:
        """By stretch: a sewer toward the outlet with its manhole, less what its depth adds."""
        pipe = self._along(self.unit_costs.sewer_in(self.sizes.sewer_forward.od, REFERENCE_DEPTH, self.dig))
        return pipe + self.sizes.manholes * self.manhole[0]

    @cached_property
    def reluctance(self) -> Floats:
        """By stretch: what a pipe weighs more in an unwelcome street, or less in a preferred one."""
        network = self.tree.network
        narrowest = self.unit_costs.main_in(self.sizes.settings.mains.od[0], self.dig)
        return (self.tree.weight - 1) * network.length * narrowest.annual

    @cached_property
    def pumping_away(self) -> Floats:
        """By node: what a station and its main cost for the load there."""
        main = USUAL_RUN_BACK * self.unit_costs.pumped_main(self.sizes.main_od).annual
        return self.pump_station + self.metre_of_lift * USUAL_WELL + main

    @cached_property
    def bringing_back(self) -> Floats:
        """By stretch: what a sewer that runs back adds to its station and main, with the next node's sewage."""
        return np.maximum(self.pumping_away[self.tree.network.down] - self.pumping_away, 0)

    @cached_property
    def _infiltration(self) -> Floats:
        """By stretch: the charge for treating what leaks into a sewer."""
        network = self.tree.network
        volume = self.parameters.infiltration * 1e-6 * network.length * YEAR
        return volume * self.unit_costs.treatment().annual

    def sewer(self, sewer: CollectorSizes) -> Floats:
        """Return the cost of a sewer on each stretch, by its starting level."""
        network, depths = self.tree.network, self.sizes.depths
        gains, gain_of = np.unique(sewer.gain, return_inverse=True)
        end_depths = np.maximum(depths + gains[:, None] * LEVEL_STEP, depths[0])
        unit, mean_depths = self.unit_costs, (depths + end_depths) / 2 + DEEPER_WHEN_LAID
        trench = unit.trench(mean_depths).annual.take(gain_of, 0)
        if len(rows := np.flatnonzero(self.dig.is_surveyed)):
            dig = Dig.of(network.dig[rows, None])
            trench[rows] += unit.for_ground(sewer.od[rows, None], mean_depths[gain_of[rows]], dig).annual
        running = unit.sewer_flushing().annual * network.length * sewer.needs_flushing
        running += self._infiltration
        trench *= (network.length * self.dig.factor)[:, None]
        trench += (self._along(unit.sewer_pipe(sewer.od).times(self.dig.factor)) + self.drops + running)[:, None]
        return trench

    def vacuum_main(self, main: CollectorSizes) -> Floats:
        valves = self.unit_costs.fitting("division_valve").annual * self.tree.network.length / METRES_PER_VALVE
        return self._along(self.unit_costs.main_in(main.od, self.dig, is_vacuum=True)) + valves
