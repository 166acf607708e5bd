"""How long the parts of each line of a bill last."""

from __future__ import annotations

from typing import NamedTuple

from .items import Item
from .prices import Prices

MACHINES = {
    *(Item.AIR_VALVE, Item.ISOLATION_VALVE, Item.FLUSHING_POINT, Item.CLEANOUT, Item.DIVISION_VALVE),
    *(Item.SURGE_VALVE, Item.TRUNK_CONNECTION, Item.GENERATOR, Item.NEW_PUMPS),
}
CIVIL_WORKS = {Item.STORAGE, Item.SEALED_TANK, Item.STATION_PLOT}
LIKE_STATIONS = {
    *(Item.PUMP_STATION, Item.VACUUM_STATION, Item.INLET_PUMPS, Item.HOUSE_PUMP, Item.VALVE_PIT, Item.BIOFILTER),
    *(Item.LINED_MANHOLE, Item.AIR_FLUSHING, Item.DOSING, Item.SURGE_VESSEL, Item.CUT_OUT),
}


class Part(NamedTuple):
    share: float
    life: float
    is_structure: bool


def parts_of(item: Item, prices: Prices) -> list[Part]:
    """Return the parts of an item's capital. Their annuities add up to the rate that `UnitCosts` gives it."""

    def mixed(civil_share: float, machine_life: float = prices.machine_life) -> list[Part]:
        return [Part(civil_share, prices.civil_life, True), Part(1 - civil_share, machine_life, False)]

    if item in MACHINES or item in CIVIL_WORKS:
        return mixed(float(item in CIVIL_WORKS))
    if item in LIKE_STATIONS:
        return mixed(prices.civil_share)
    if item == Item.PLANT:
        return mixed(prices.plant_civil_share)
    if item in (Item.ONSITE_PLANT, Item.COMPACT_PLANT):
        return mixed(prices.onsite_civil_share, prices.onsite_life)
    return [Part(1.0, prices.pipe_life, True)]
