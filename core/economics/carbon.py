"""The carbon of building a design and of running it, in kg CO₂e; and what a price on it adds to the estimates."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..base.arrays import Floats, Ints
from ..hydraulics.friction import area
from ..model.design import Houses
from ..model.dig import Dig, Surface
from ..model.kinds import SEWERED, OnsiteKind, System
from ..settings.settings import YEAR, Settings
from ..settings.unit_cost import Amount
from .bill import Bill
from .earthworks import BED, BESIDE_MAIN, CUT_BACK, sewer_trench_width
from .items import ONSITE_ITEMS, PIPE_ITEMS, Item
from .unit_costs import REFERENCE_DEPTH, REFERENCE_OD, USUAL_MAIN_OD, UnitCosts

PVC, POLYETHYLENE = 1400.0, 950.0
"""kg/m³. Assumed."""
KG_A_TONNE = 1000.0


class Carbon:
    def __init__(self, bill: Bill) -> None:
        self.bill, self.settings = bill, bill.analysis.settings

    def _quantity(self, *items: Item) -> float:
        return float(sum(self.bill.lines[item].quantity.sum() for item in items))

    @cached_property
    def built(self) -> dict[str, float]:
        """By what is built."""
        bill, factors, network = self.bill, self.settings.carbon, self.bill.analysis.network
        depth, pipe, digging = np.zeros(len(network)), 0.0, 0.0
        depth[bill.analysis.gravity.pipes] = bill.analysis.gravity.mean_depth
        for item in (*PIPE_ITEMS, Item.NEW_PIPE):
            rows, metres = bill.lines[item].rows, bill.lines[item].quantity
            od, is_sewer = network.od[rows], network.system[rows] == System.GRAVITY
            dug = np.where(is_sewer, depth[rows], bill.unit_costs.main_depth(od))
            pipe += float(metres @ _pipe(od, network.bore[rows], is_sewer, factors))
            digging += float(metres @ _digging(od, dug, is_sewer, factors))
        piped = np.flatnonzero(np.isin(network.system, SEWERED) & bill.is_counted)
        by_surface = np.array([factors[f"surface_{each.code}"] for each in Surface])
        surfaces = _surface_area(network.od[piped], depth[piped], network.system[piped] == System.GRAVITY)
        surfaces *= (network.length * network.barrels)[piped] * by_surface[
            Dig.of(network.dig[piped]).surface.astype(int)
        ]
        manholes = (network.ground - network.invert_up)[bill.lines[Item.MANHOLE].rows].sum()
        tanks = [item for item in ONSITE_ITEMS if item != Item.KEPT]
        return {
            "pipes": pipe + factors["connection"] * self._quantity(Item.DRAIN, Item.PRESSURE_CONNECTION),
            "digging": digging + factors["rock"] * self._quantity(Item.ROCK, Item.PIT_ROCK, Item.HOUSE_ROCK),
            "surfaces": float(surfaces.sum()),
            "structures": factors["manhole"] * float(manholes)
            + factors["device"] * self._quantity(Item.HOUSE_PUMP, Item.VALVE_PIT)
            + factors["onsite"] * self._quantity(*tanks)
            + factors["station"] * self._quantity(Item.PUMP_STATION, Item.VACUUM_STATION)
            + factors["plant"] * sum(works.size for works in bill.works.values()),
        }

    @cached_property
    def yearly(self) -> dict[str, float]:
        """By source."""
        design = self.bill.analysis.design
        houses = design.houses
        is_sewered, is_onsite = (houses.node >= 0) & design.counted_houses, houses.system == System.ONSITE
        treated = yearly_pe(houses)[is_sewered].sum()
        by_house = {
            source: kilograms[is_onsite].sum()
            for source, kilograms in _onsite(houses, houses.onsite, self.settings).items()
        }
        by_house["power"] += grid_factor(self.settings) * (
            self.bill.energy + self.settings.carbon["plant_kwh"] * treated
        )
        by_house["treatment"] += self.settings.carbon["aerobic"] * treated
        return {source: float(kilograms) for source, kilograms in by_house.items()}

    @property
    def tonnes_built(self) -> float:
        return sum(self.built.values()) / KG_A_TONNE

    @property
    def tonnes_a_year(self) -> float:
        return sum(self.yearly.values()) / KG_A_TONNE

    def annual_charge(self) -> float:
        """Return what the price of carbon adds to a year's cost. That of building is spread as a pipe's price is."""
        price = self.settings.parameters.carbon_price
        return price and price * (self.tonnes_a_year + self.bill.unit_costs.pipe_rate * self.tonnes_built)


def grid_factor(settings: Settings) -> float:
    return settings.parameters.grid_carbon / 1000


def yearly_pe(houses: Houses) -> Floats:
    return houses.persons + houses.other_pe * houses.months / 12


def _pipe(od: Amount, bore: Amount, is_sewer: Amount, factors: dict[str, float]) -> Amount:
    return (area(od) - area(bore)) * np.where(is_sewer, PVC * factors["sewer_kg"], POLYETHYLENE * factors["main_kg"])


def _width(od: Amount, depth: Amount, is_sewer: Amount) -> Amount:
    return np.where(is_sewer, sewer_trench_width(od, depth), od + BESIDE_MAIN)


def _digging(od: Amount, depth: Amount, is_sewer: Amount, factors: dict[str, float]) -> Amount:
    return factors["digging"] * _width(od, depth, is_sewer) * (depth + BED)


def _surface_area(od: Amount, depth: Amount, is_sewer: Amount) -> Amount:
    return _width(od, depth, is_sewer) + 2 * CUT_BACK * is_sewer


def _onsite(houses: Houses, kind: Ints, settings: Settings) -> dict[str, Floats]:
    """Return, by source, each house's kilograms a year with this kind of on-site treatment."""
    factors, pe = settings.carbon, yearly_pe(houses)
    is_compact, is_hauled = kind == OnsiteKind.COMPACT_PLANT, kind == OnsiteKind.SEALED_TANK
    volume = houses.yearly_load * settings.flow_per_person * YEAR
    return {
        "power": grid_factor(settings) * pe * (factors["compact_kwh"] * is_compact + factors["plant_kwh"] * is_hauled),
        "treatment": factors["aerobic"] * pe * (is_compact | is_hauled),
        "septic": factors["septic"] * pe * ~is_compact,
        "haulage": factors["haulage"] * volume * is_hauled,
    }


def house_charges(houses: Houses, kind: Ints, settings: Settings) -> tuple[Floats, Floats]:
    """Return the price of a year's carbon from each house's sewage: on-site, and at a plant."""
    price, factors = settings.parameters.carbon_price / KG_A_TONNE, settings.carbon
    at_plant = yearly_pe(houses) * (factors["aerobic"] + grid_factor(settings) * factors["plant_kwh"])
    return price * np.sum(list(_onsite(houses, kind, settings).values()), axis=0), price * at_plant


def with_carbon(unit: UnitCosts) -> UnitCosts:
    """Return the unit costs with the price of their carbon added, for the estimates. Pipes count at usual sizes."""
    settings = unit.settings
    if not (price := settings.parameters.carbon_price / KG_A_TONNE):
        return unit
    factors = settings.carbon

    def metre(od: float, depth: float, is_sewer: bool) -> float:
        series = settings.gravity_pipes if is_sewer else settings.pressure_pipes
        size = series.nearest(od)
        pipe = _pipe(series.od[size], series.bore[size], is_sewer, factors)
        surface = factors["surface_usual"] * _surface_area(od, depth, is_sewer)
        return float(pipe + _digging(od, depth, is_sewer, factors) + surface)

    kilograms = {
        "gravity_main": metre(REFERENCE_OD, REFERENCE_DEPTH, True),
        "gravity_per_depth": factors["digging"] * sewer_trench_width(REFERENCE_OD, REFERENCE_DEPTH),
        "pressure_main": metre(USUAL_MAIN_OD, unit.main_depth(USUAL_MAIN_OD), False),
        "manhole_per_depth": factors["manhole"],
        "energy": grid_factor(settings),
        **{name: factors[name] for name in ("rock", *(f"surface_{each.code}" for each in Surface))},
        **dict.fromkeys(("gravity_connection", "pressure_connection"), factors["connection"]),
        **dict.fromkeys(("house_pump", "valve_pit"), factors["device"]),
        **dict.fromkeys(("onsite_plant", "compact_plant", "sealed_tank"), factors["onsite"]),
        **dict.fromkeys(("pump_station", "vacuum_station"), factors["station"]),
    }
    return unit.with_prices(**{name: getattr(unit.prices, name) + price * each for name, each in kilograms.items()})
