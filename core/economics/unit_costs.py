"""What one of each thing costs. Prices are applied here and nowhere else: sizing, the estimates and the bill ask."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..model.barriers import Crossing
from ..model.dig import Dig, Surface
from ..model.kinds import OnsiteKind
from ..model.outlet import PlantKind
from ..settings.catalogue import PipeSeries
from ..settings.settings import Settings
from ..settings.unit_cost import Amount, RemedyKind, UnitCost
from ..systems.stations.wet_well import power
from .annualising import annuity, interest_and_depreciation
from .earthworks import Earthworks, earthworks
from .prices import Prices

REFERENCE_OD = 0.2
REFERENCE_DEPTH = 2.0
"""The size and depth, in metres, of the sewer that `gravity_main` is the price of."""


DEEP_FROM = 4.0
"""Metres. Past this a trench needs more width and heavy shoring, and its price climbs as a square."""
USUAL_HEAD, USUAL_WELL_DEPTH = 10.0, 4.0
"""Metres, for a station whose own are not known."""
USUAL_PUBLIC_DRAIN, USUAL_MAIN_OD = 15.0, 0.05
"""Metres. Each public part of a drain starts at a manhole of its own, and is about this long."""
REFERENCE_PLANT = 500.0
"""The population equivalents at which plants' prices are given."""


class UnitCosts:
    def __init__(self, prices: Prices, settings: Settings, usual: Prices | None = None, annualising: str = "") -> None:
        """Where `prices` are drawn about the `usual` ones, those in the pipe and pump tables move with them."""
        self.prices, self.settings, self.usual = prices, settings, usual or prices
        self.annualising = annualising or settings.parameters.annualising
        self.pipe_rate = self.rate(prices.pipe_life)
        self.civil_rate = self.rate(prices.civil_life)
        self.machine_rate = self.rate(prices.machine_life)
        self._surface_prices = np.array([getattr(prices, f"surface_{each.code}") for each in Surface])
        self.station_rate = self.mixed_rate(prices.civil_share, prices.machine_life)

    def with_prices(self, **changed: float) -> UnitCosts:
        return UnitCosts(replace(self.prices, **changed), self.settings, self.usual)  # type: ignore[arg-type]

    def by_annuity(self) -> UnitCosts:
        return UnitCosts(self.prices, self.settings, self.usual, "annuity")

    def rate(self, life: float) -> float:
        formula = annuity if self.annualising == "annuity" else interest_and_depreciation
        return formula(self.prices.discount_percent / 100, life)

    def mixed_rate(self, civil_share: float, machine_life: float) -> float:
        return civil_share * self.civil_rate + (1 - civil_share) * self.rate(machine_life)

    def _ratio_to_usual(self, key: str) -> float:
        usual = getattr(self.usual, key)
        return getattr(self.prices, key) / usual if usual else 1.0

    def _pipe(self, od: Amount, series: PipeSeries, by_formula: Amount, drift: float) -> UnitCost:
        """Return the cost of a metre of pipe: the price in the pipe table if it has one, or else `by_formula`."""
        size = series.nearest(od)
        is_listed = np.isfinite(series.price[size]) & (abs(series.od[size] - od) < 1e-6)
        return UnitCost(
            np.where(is_listed, drift * series.price[size], by_formula), self.pipe_rate, self.prices.pipe_upkeep
        )

    def sewer_pipe(self, od: Amount) -> UnitCost:
        """Return the cost of a metre of gravity sewer at the reference depth, in dry ground."""
        by_formula = self.prices.gravity_main + self.prices.gravity_per_mm * 1000 * (od - REFERENCE_OD)
        return self._pipe(od, self.settings.gravity_pipes, by_formula, self._ratio_to_usual("gravity_main"))

    def trench(self, depth: Amount) -> UnitCost:
        """Return what a mean depth to the invert adds to the cost of a metre of `sewer_pipe`."""
        prices, groundwater = self.prices, self.settings.parameters.groundwater
        wet_depth = (depth - groundwater) * (depth > groundwater)
        extra = prices.gravity_per_depth * (depth - REFERENCE_DEPTH) + prices.gravity_per_wet_depth * wet_depth
        deep = (depth - DEEP_FROM) * (depth > DEEP_FROM)
        return UnitCost(extra + prices.gravity_deep * deep * deep, self.pipe_rate)

    def sewer(self, od: Amount, depth: Amount) -> UnitCost:
        """Return the cost of a metre of gravity sewer at this depth: the pipe and its trench together."""
        pipe = self.sewer_pipe(od)
        return pipe._replace(capital=np.maximum(pipe.capital + self.trench(depth).capital, 0))

    def earthworks(self, od: Amount, depth: Amount, dig: Dig, is_sewer: bool) -> Earthworks:
        return earthworks(od, depth, dig, self.settings.parameters.groundwater, is_sewer)

    def rock(self) -> UnitCost:
        """Return what a cubic metre costs more to dig if it is rock."""
        return UnitCost(self.prices.rock, self.pipe_rate)

    def dewatering(self, is_sewer: bool) -> UnitCost:
        """Return the cost of a metre of trench for each metre that it lies below the groundwater."""
        return UnitCost(
            self.prices.gravity_per_wet_depth if is_sewer else self.prices.main_per_wet_depth, self.pipe_rate
        )

    def surface(self, kind: Amount) -> UnitCost:
        """Return the cost of putting back a square metre of a `Surface`."""
        return UnitCost(self._surface_prices[np.asarray(kind, int)], self.pipe_rate)

    def for_ground(self, od: Amount, depth: Amount, dig: Dig, is_sewer: bool = True) -> UnitCost:
        """Return what rock, water and the surface add to a metre of `sewer` or of `pumped_main`, before the factor."""
        rock, wet_depth, area = self.earthworks(od, depth, dig, is_sewer)
        if is_sewer:  # Its `trench` has paid for the groundwater of the whole site.
            groundwater = self.settings.parameters.groundwater
            wet_depth = wet_depth - (depth - groundwater) * (depth > groundwater)
        extra = rock * self.prices.rock + wet_depth * self.dewatering(is_sewer).capital
        return UnitCost(extra + area * (self.surface(dig.surface).capital - self.prices.surface_usual), self.pipe_rate)

    def sewer_in(self, od: Amount, depth: Amount, dig: Dig) -> UnitCost:
        """Return the cost of a metre of gravity sewer at this depth in this ground."""
        sewer = self.sewer(od, depth)
        return sewer._replace(
            capital=np.maximum(sewer.capital + self.for_ground(od, depth, dig).capital, 0) * dig.factor
        )

    def main_depth(self, od: Amount) -> Amount:
        return self.settings.parameters.pressure_cover + od

    def main_in(self, od: Amount, dig: Dig, is_vacuum: bool = False) -> UnitCost:
        """Return the cost of a metre of pumped or vacuum main in this ground, at its usual cover."""
        main, depth = self.vacuum_main(od) if is_vacuum else self.pumped_main(od), self.main_depth(od)
        if np.any(dig.is_surveyed) or np.any(depth > self.settings.parameters.groundwater):
            main = main._replace(capital=np.maximum(main.capital + self.for_ground(od, depth, dig, False).capital, 0))
        return main.times(dig.factor)

    def manhole(self, depth: Amount) -> UnitCost:
        return UnitCost(self.prices.manhole + self.prices.manhole_per_depth * depth, self.pipe_rate)

    def drop(self) -> UnitCost:
        return UnitCost(self.prices.drop, self.pipe_rate)

    def pumped_main(self, od: Amount) -> UnitCost:
        prices = self.prices
        by_formula = prices.pressure_main + prices.pressure_per_mm * (1000 * od) ** prices.pressure_exponent
        return self._pipe(od, self.settings.pressure_pipes, by_formula, self._ratio_to_usual("pressure_main"))

    def vacuum_main(self, od: Amount) -> UnitCost:
        main = self.pumped_main(od)
        return main._replace(capital=main.capital + self.prices.vacuum_extra)

    def gravity_connection(self) -> UnitCost:
        return UnitCost(self.prices.gravity_connection, self.pipe_rate)

    def pressure_connection(self) -> UnitCost:
        return UnitCost(self.prices.pressure_connection, self.pipe_rate)

    def tee(self) -> UnitCost:
        """With the part of its connection under the road."""
        return UnitCost(self.prices.tee + self.prices.under_road, self.pipe_rate)

    def chamber(self) -> UnitCost:
        return UnitCost(self.prices.chamber, self.pipe_rate)

    def public_drain(self) -> UnitCost:
        """What a metre of drain costs more as a public sewer, with its share of a manhole, an easement and flushing."""
        sewer = self.sewer(self.settings.sewers.od[0], REFERENCE_DEPTH)
        manholes = self.manhole(REFERENCE_DEPTH).capital / USUAL_PUBLIC_DRAIN
        return self._as_public(sewer.capital + manholes - self.prices.gravity_connection, self.prices.sewer_flushing)

    def public_connection(self) -> UnitCost:
        """What a metre of pressure connection costs more as a public main, with an easement."""
        return self._as_public(self.pumped_main(USUAL_MAIN_OD).capital - self.prices.pressure_connection)

    def _as_public(self, extra: Amount, flushing: float = 0.0) -> UnitCost:
        prices, share = self.prices, self.prices.public_share
        return UnitCost(
            share * max(float(extra) + prices.easement, 0), self.pipe_rate, share * (prices.pipe_upkeep + flushing)
        )

    def sewer_flushing(self) -> UnitCost:
        return UnitCost(0.0, 0.0, self.prices.sewer_flushing)

    def main_flushing(self) -> UnitCost:
        return UnitCost(0.0, 0.0, self.prices.main_flushing)

    def crossings(self, found: Sequence[Crossing]) -> UnitCost:
        """Return the cost of each crossing, on top of its pipe."""
        lumps = [getattr(self.prices, f"crossing_{each.kind.value}") * each.enters for each in found]
        return UnitCost(lumps + self.prices.crossing_metre * np.array([each.length for each in found]), self.pipe_rate)

    def easement(self) -> UnitCost:
        return UnitCost(self.prices.easement, self.pipe_rate)

    def fitting(self, kind: str) -> UnitCost:
        """Return the cost of an air valve, a cleanout or the like, by the name of its price."""
        return UnitCost(getattr(self.prices, kind), self.machine_rate)

    def remedy(self, kind: RemedyKind, size: Amount = 0.0, sulphide: Amount = 0.0) -> UnitCost:
        """Return the cost of a remedy for sulphide or surge. `sulphide` is in kilograms a year."""
        prices = self.prices
        if kind == RemedyKind.LINED_MANHOLE:
            upkeep = prices.lined_manhole_upkeep + prices.filter_per_kg * sulphide
            return UnitCost(prices.lined_manhole, self.station_rate, upkeep)
        if kind == RemedyKind.DOSING:
            return UnitCost(prices.dosing, self.station_rate, prices.dosing_upkeep + prices.dosing_per_kg * sulphide)
        if kind == RemedyKind.AIR_FLUSHING:
            capital = prices.air_flushing + prices.air_flushing_per_kw * size
            return UnitCost(capital, self.station_rate, prices.air_flushing_upkeep)
        if kind == RemedyKind.SURGE_VESSEL:
            return UnitCost(prices.surge_vessel + prices.surge_vessel_per_m3 * size, self.station_rate)
        if kind == RemedyKind.CUT_OUT:
            return UnitCost(prices.cut_out, self.station_rate)
        return self.fitting("air_valve")

    def stronger_pipe(self, od: Amount) -> UnitCost:
        """Return what the next pressure class adds to the cost of a metre of main."""
        return UnitCost(self.prices.stronger_share * self.pumped_main(od).capital, self.pipe_rate)

    def house_pump(self, model: Amount) -> UnitCost:
        own_price, own_upkeep, price_factor, upkeep_factor = np.array(
            [(pump.price, pump.upkeep, pump.price_factor, pump.upkeep_factor) for pump in self.settings.pumps]
        ).T
        price = np.where(
            np.isnan(own_price), price_factor * self.prices.house_pump, own_price * self._ratio_to_usual("house_pump")
        )
        upkeep = np.where(
            np.isnan(own_upkeep),
            upkeep_factor * self.prices.house_pump_upkeep,
            own_upkeep * self._ratio_to_usual("house_pump_upkeep"),
        )
        return UnitCost(price[model], self.station_rate, upkeep[model])

    def valve_pit(self) -> UnitCost:
        return UnitCost(self.prices.valve_pit, self.station_rate, self.prices.valve_pit_upkeep)

    def pump_station(self, output: Amount, head: Amount = USUAL_HEAD, depth: Amount = USUAL_WELL_DEPTH) -> UnitCost:
        """With its supply and access. `depth` is that of the well's bottom."""
        prices, drawn = self.prices, power(output, head, self.settings.parameters.station_efficiency)
        pumps = prices.pump_station_per_ls * 1000 * output + prices.pump_station_per_kw * drawn
        capital = prices.pump_station + prices.station_site + pumps + prices.pump_station_per_depth * depth
        return UnitCost(capital, self.station_rate, prices.pump_station_upkeep)

    def station_plot(self) -> UnitCost:
        return UnitCost(self.prices.station_plot, self.civil_rate)

    def storage(self, volume: Amount) -> UnitCost:
        return UnitCost(self.prices.storage + self.prices.storage_per_m3 * volume, self.civil_rate)

    def generator(self, kilowatts: Amount) -> UnitCost:
        prices = self.prices
        return UnitCost(
            prices.generator + prices.generator_per_kw * kilowatts, self.machine_rate, prices.generator_upkeep
        )

    def biofilter(self) -> UnitCost:
        return UnitCost(self.prices.biofilter, self.station_rate)

    def vacuum_station(self) -> UnitCost:
        return UnitCost(self.prices.vacuum_station, self.station_rate, self.prices.vacuum_station_upkeep)

    def onsite(self, kind: OnsiteKind) -> UnitCost:
        prices = self.prices
        if kind == OnsiteKind.SEALED_TANK:
            return UnitCost(prices.sealed_tank, self.civil_rate)
        if kind == OnsiteKind.KEPT:
            civil = prices.onsite_civil_share
            renewal = prices.onsite_plant * (civil / prices.civil_life + (1 - civil) / prices.onsite_life)
            return UnitCost(0.0, 0.0, prices.onsite_plant_upkeep + renewal)
        rate = self.mixed_rate(prices.onsite_civil_share, prices.onsite_life)
        return UnitCost(getattr(prices, kind.code), rate, getattr(prices, f"{kind.code}_upkeep"))

    def onsite_units(self, persons: Amount) -> Amount:
        """Return how many on-site plants, or sealed tanks, a building with these persons pays for."""
        return np.maximum(persons / self.prices.onsite_persons, 1)

    def haulage(self) -> UnitCost:
        """Return the cost of hauling a cubic metre a year from a sealed tank."""
        return UnitCost(0.0, 0.0, self.prices.haulage)

    def plant_kinds(self, size: float) -> list[PlantKind]:
        """Return the kinds of plant that are built at this size; all, if none is."""
        fitting = [
            kind
            for kind in PlantKind
            if getattr(self.prices, f"{kind.value}_least") <= size <= getattr(self.prices, f"{kind.value}_most", np.inf)
        ]
        return fitting or list(PlantKind)

    def plant_land(self, kind: PlantKind, size: float) -> float:
        return getattr(self.prices, f"{kind.value}_land") * size

    def plant_works(self, kind: PlantKind, size: float) -> UnitCost:
        """Return the cost of a plant's tanks, machines and land for `size` population equivalents."""
        prices = self.prices
        works = _by_size(getattr(prices, f"{kind.value}_plant"), getattr(prices, f"{kind.value}_exponent"), size)
        return UnitCost(
            works + prices.land * self.plant_land(kind, size),
            self.mixed_rate(prices.plant_civil_share, prices.machine_life),
        )

    def new_plant(self, kind: PlantKind, size: float, load: float) -> UnitCost:
        """Return the cost of a new plant: its works for `size`, its site, and running it at `load`."""
        prices, works = self.prices, self.plant_works(kind, size)
        running = _by_size(
            getattr(prices, f"{kind.value}_upkeep"), getattr(prices, f"{kind.value}_upkeep_exponent"), load
        )
        return UnitCost(works.capital + prices.plant_site, works.rate, running + prices.plant_site_upkeep)

    def existing_upkeep(self, load: float) -> float:
        """Return an existing plant's running cost in a year at this load, besides `treatment`."""
        return _by_size(self.prices.existing_upkeep, self.prices.existing_upkeep_exponent, load)

    def inlet_pumps(self, output: Amount) -> UnitCost:
        station, share = self.pump_station(output), self.prices.inlet_share
        return UnitCost(share * station.capital, station.rate, share * station.upkeep)

    def replaced_pipe(self, od: Amount, depth: Amount, is_sewer: Amount) -> UnitCost:
        """Return the cost of replacing a metre of pipe. The old pipe's upkeep goes on."""
        capital = np.where(is_sewer, self.sewer(od, depth).capital, self.pumped_main(od).capital)
        return UnitCost(capital * self.prices.replacing_factor, self.pipe_rate)

    def replaced_pumps(self, output: Amount) -> UnitCost:
        """Return the cost of larger pumps in an existing well."""
        return UnitCost(self.pump_station(output).capital * self.prices.new_pumps_share, self.machine_rate)

    def treatment(self) -> UnitCost:
        """Return the cost of treating a cubic metre a year at an existing plant."""
        return UnitCost(0.0, 0.0, self.prices.treatment)

    def energy(self, kwh: Amount) -> Amount:
        return self.prices.energy * kwh


def _by_size(price_per_pe: float, exponent: float, size: float) -> float:
    """Return C = p P₀ (P/P₀)^e: the law by which a larger plant costs less a head (Eggimann, Truffer and Maurer)."""
    return price_per_pe * REFERENCE_PLANT * (size / REFERENCE_PLANT) ** exponent if size > 0 else 0.0
