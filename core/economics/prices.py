"""The prices of a run, each declared once. A country's book, or the user, gives the figures."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from enum import Enum, auto
from typing import Any

from ..base.errors import Problems
from ..base.text import tr
from ..settings.catalogue_tables import Table


class Trade(Enum):
    """A group of prices that rise and fall together."""

    SEWERS = auto()
    MAINS = auto()
    CONNECTIONS = auto()
    HOUSE_PUMPS = auto()
    VACUUM = auto()
    STATIONS = auto()
    PLANTS = auto()
    ONSITE = auto()
    UPKEEP = auto()
    ONSITE_RUNNING = auto()
    TREATMENT = auto()
    ENERGY = auto()
    CROSSINGS = auto()


def _price(trade: Trade, meaning: str) -> Any:
    return field(metadata={"meaning": meaning, "trade": trade})


def _figure(meaning: str) -> Any:
    """Declare a figure of the price book that is not money, and so has no range."""
    return field(metadata={"meaning": meaning})


@dataclass(frozen=True)
class Prices:
    """The prices of a run, net of VAT."""

    currency: str = _figure("Currency of every price")
    per_euro: float = _figure("Units of it to the euro")
    gravity_main: float = _price(Trade.SEWERS, "A metre of 200 mm gravity sewer at 2 m depth")
    gravity_per_mm: float = _price(Trade.SEWERS, "Extra per mm of outer diameter above 200")
    gravity_per_depth: float = _price(Trade.SEWERS, "Extra per metre of depth")
    gravity_per_wet_depth: float = _price(Trade.SEWERS, "Extra per metre of depth below the groundwater")
    gravity_deep: float = _price(Trade.SEWERS, "Extra per square of the metres of depth past 4")
    main_per_wet_depth: float = _price(Trade.MAINS, "Extra for a metre of main per metre below the groundwater")
    rock: float = _price(Trade.SEWERS, "Extra for digging a cubic metre of rock")
    surface_usual: float = _price(Trade.SEWERS, "A square metre of the surface that the prices of pipes include")
    surface_asphalt: float = _price(Trade.SEWERS, "Putting back a square metre of asphalt")
    surface_paving: float = _price(Trade.SEWERS, "Putting back a square metre of paving")
    surface_gravel: float = _price(Trade.SEWERS, "Putting back a square metre of gravel")
    surface_grass: float = _price(Trade.SEWERS, "Putting back a square metre of grass")
    manhole: float = _price(Trade.SEWERS, "A manhole")
    manhole_per_depth: float = _price(Trade.SEWERS, "Extra per metre of its depth")
    drop: float = _price(Trade.SEWERS, "A drop pipe, where a sewer enters a manhole over 0.5 m above its floor")
    pressure_main: float = _price(Trade.MAINS, "A metre of pumped main: the fixed part")
    pressure_per_mm: float = _price(Trade.MAINS, "Extra per mm of outer diameter")
    pressure_exponent: float = _figure("Power to which that diameter is raised")
    vacuum_extra: float = _price(Trade.VACUUM, "Extra for a metre of vacuum main")
    pipe_upkeep: float = _price(Trade.UPKEEP, "Upkeep of a metre of street pipe, a year")
    sewer_flushing: float = _price(Trade.UPKEEP, "Flushing a metre of sewer that does not clean itself, a year")
    main_flushing: float = _price(Trade.UPKEEP, "Flushing a metre of main that does not clean itself, a year")
    gravity_connection: float = _price(Trade.CONNECTIONS, "A metre of gravity connection")
    pressure_connection: float = _price(Trade.CONNECTIONS, "A metre of pressure connection")
    tee: float = _price(Trade.CONNECTIONS, "A connection's tee on the pipe")
    under_road: float = _price(Trade.CONNECTIONS, "Extra for the part of a connection under the road")
    chamber: float = _price(Trade.CONNECTIONS, "A drain's inspection chamber")
    public_share: float = _figure("Share of a street pipe's extra price that a far or crowded connection pays")
    crossing_river: float = _price(Trade.CROSSINGS, "Extra for a pipe under a river or a canal")
    crossing_stream: float = _price(Trade.CROSSINGS, "Extra for a pipe under a stream")
    crossing_ditch: float = _price(Trade.CROSSINGS, "Extra for a pipe under a ditch")
    crossing_water: float = _price(Trade.CROSSINGS, "Extra for a pipe under a pond or other mapped water")
    crossing_railway: float = _price(Trade.CROSSINGS, "Extra for a pipe under a railway")
    crossing_road: float = _price(Trade.CROSSINGS, "Extra for a pipe under a main road")
    crossing_bridge: float = _price(Trade.CROSSINGS, "Extra for a pipe at a bridge over something unknown")
    crossing_metre: float = _price(Trade.CROSSINGS, "Extra per metre of water, of bridge or between tracks")
    easement: float = _price(Trade.CROSSINGS, "Easement for a metre of main on private land")
    air_valve: float = _price(Trade.MAINS, "An air valve")
    flushing_point: float = _price(Trade.MAINS, "A flushing point")
    cleanout: float = _price(Trade.MAINS, "A cleanout")
    isolation_valve: float = _price(Trade.MAINS, "An isolation valve")
    lined_manhole: float = _price(Trade.STATIONS, "Lining, vent and filter where a main discharges")
    lined_manhole_upkeep: float = _price(Trade.UPKEEP, "Upkeep of those, a year")
    filter_per_kg: float = _price(Trade.UPKEEP, "Filter media for a kilogram of sulphide")
    dosing: float = _price(Trade.STATIONS, "A dosing unit")
    dosing_upkeep: float = _price(Trade.UPKEEP, "Upkeep of a dosing unit, a year")
    dosing_per_kg: float = _price(Trade.UPKEEP, "Chemicals for a kilogram of sulphide")
    air_flushing: float = _price(Trade.STATIONS, "A compressor that flushes a main")
    air_flushing_per_kw: float = _price(Trade.STATIONS, "Extra per kW of it")
    air_flushing_upkeep: float = _price(Trade.UPKEEP, "Upkeep of a compressor, a year")
    surge_vessel: float = _price(Trade.STATIONS, "A surge vessel")
    surge_vessel_per_m3: float = _price(Trade.STATIONS, "Extra per cubic metre of it")
    cut_out: float = _price(Trade.STATIONS, "A pressure cut-out, for a station that shares its main")
    stronger_share: float = _figure("Extra for a main of the next pressure class, as a share of its price")
    trunk_connection: float = _price(
        Trade.HOUSE_PUMPS, "Chamber with a second check valve, for a house pump on a trunk"
    )
    house_pump: float = _price(Trade.HOUSE_PUMPS, "A house device with no price of its own")
    house_pump_upkeep: float = _price(Trade.UPKEEP, "Upkeep of a house device, a year")
    valve_pit: float = _price(Trade.VACUUM, "A valve pit")
    valve_pit_upkeep: float = _price(Trade.UPKEEP, "Upkeep of a valve pit, a year")
    division_valve: float = _price(Trade.VACUUM, "A division valve in a vacuum main")
    biofilter: float = _price(Trade.VACUUM, "A biofilter for a vacuum station's air")
    pump_station: float = _price(Trade.STATIONS, "A pump station")
    pump_station_per_ls: float = _price(Trade.STATIONS, "Extra per l/s of its output")
    pump_station_per_kw: float = _price(Trade.STATIONS, "Extra per kW that it draws")
    pump_station_per_depth: float = _price(Trade.STATIONS, "Extra per metre of its well's depth")
    station_site: float = _price(Trade.STATIONS, "Power supply and access for a pump station")
    station_plot: float = _price(Trade.STATIONS, "Buying the plot of a station that is not on one of yours")
    pump_station_upkeep: float = _price(Trade.UPKEEP, "Upkeep of a pump station, a year")
    storage: float = _price(Trade.STATIONS, "An emergency tank at a station")
    storage_per_m3: float = _price(Trade.STATIONS, "Extra per cubic metre of it")
    generator: float = _price(Trade.STATIONS, "A standby generator")
    generator_per_kw: float = _price(Trade.STATIONS, "Extra per kW of it")
    generator_upkeep: float = _price(Trade.UPKEEP, "Upkeep of a generator, a year")
    new_pumps_share: float = _figure("Larger pumps in an existing well, as a share of a station")
    replacing_factor: float = _figure("Replacing a pipe that is in use, as a multiple of laying a new one")
    vacuum_station: float = _price(Trade.VACUUM, "A vacuum station with its sewage pumps")
    vacuum_station_upkeep: float = _price(Trade.UPKEEP, "Upkeep of a vacuum station, a year")
    onsite_plant: float = _price(Trade.ONSITE, "An on-site plant with a soakaway")
    onsite_plant_upkeep: float = _price(Trade.ONSITE_RUNNING, "Upkeep of an on-site plant, a year")
    compact_plant: float = _price(Trade.ONSITE, "A compact on-site plant with a discharge")
    compact_plant_upkeep: float = _price(Trade.ONSITE_RUNNING, "Upkeep of a compact plant, a year")
    onsite_persons: float = _figure("Persons that one on-site plant serves; more pay in proportion")
    sealed_tank: float = _price(Trade.ONSITE, "A sealed tank")
    haulage: float = _price(Trade.ONSITE_RUNNING, "Haulage and treatment of a cubic metre from it")
    treatment: float = _price(Trade.TREATMENT, "Treatment of a cubic metre at an existing plant")
    existing_upkeep: float = _price(Trade.TREATMENT, "Existing plant: further running cost per PE and year, at 500 PE")
    existing_upkeep_exponent: float = _figure("Existing plant: power of the size with which that grows")
    plant_site: float = _price(Trade.PLANTS, "New plant: access, power, fence and outfall")
    plant_site_upkeep: float = _price(Trade.TREATMENT, "New plant: visits and samples, a year")
    land: float = _price(Trade.PLANTS, "A square metre of land")
    inlet_share: float = _figure("Inlet pumps of a new plant, as a share of a pump station")
    package_plant: float = _price(Trade.PLANTS, "Package plant: capital per PE, at 500 PE")
    package_exponent: float = _figure("Package plant: power of the size with which capital grows")
    package_upkeep: float = _price(Trade.TREATMENT, "Package plant: running cost per PE and year, at 500 PE")
    package_upkeep_exponent: float = _figure("Package plant: power of the size with which that grows")
    package_land: float = _figure("Package plant: square metres per PE")
    package_least: float = _figure("Package plant: least PE")
    package_most: float = _figure("Package plant: most PE")
    reed_bed_plant: float = _price(Trade.PLANTS, "Reed bed: capital per PE, at 500 PE")
    reed_bed_exponent: float = _figure("Reed bed: power of the size with which capital grows")
    reed_bed_upkeep: float = _price(Trade.TREATMENT, "Reed bed: running cost per PE and year, at 500 PE")
    reed_bed_upkeep_exponent: float = _figure("Reed bed: power of the size with which that grows")
    reed_bed_land: float = _figure("Reed bed: square metres per PE")
    reed_bed_least: float = _figure("Reed bed: least PE")
    reed_bed_most: float = _figure("Reed bed: most PE")
    activated_sludge_plant: float = _price(Trade.PLANTS, "Activated sludge: capital per PE, at 500 PE")
    activated_sludge_exponent: float = _figure("Activated sludge: power of the size with which capital grows")
    activated_sludge_upkeep: float = _price(
        Trade.TREATMENT, "Activated sludge: running cost per PE and year, at 500 PE"
    )
    activated_sludge_upkeep_exponent: float = _figure("Activated sludge: power of the size with which that grows")
    activated_sludge_land: float = _figure("Activated sludge: square metres per PE")
    activated_sludge_least: float = _figure("Activated sludge: least PE")
    energy: float = _price(Trade.ENERGY, "A kilowatt-hour")
    discount_percent: float = _figure("Discount rate in per cent")
    pipe_life: float = _figure("Years that pipes and manholes last")
    civil_life: float = _figure("Years that wells and tanks and buildings last")
    machine_life: float = _figure("Years that pumps and valves last")
    onsite_life: float = _figure("Years that an on-site plant's equipment lasts")
    civil_share: float = _figure("Civil works as a share of a station or a house device")
    onsite_civil_share: float = _figure("Civil works as a share of an on-site plant")
    plant_civil_share: float = _figure("Civil works as a share of a treatment plant")

    @classmethod
    def read(cls, table: Table) -> Prices:
        """Read the prices from a complete table, and refuse those that cannot be."""
        values: dict[str, Any] = {
            row["key"]: row["value"] if row["key"] == "currency" else float(row["value"]) for row in table
        }
        problems = Problems()
        for key, value in values.items():
            if key.endswith(("_life", "_persons", "per_euro")) and value <= 0:
                problems.add(tr("Prices"), tr("{name} cannot be “{value}”.", name=key, value=0), tr("Raise it."))
            elif key.endswith("_share") and value > 1:
                cause = tr("{name} cannot be “{value}”.", name=key, value=f"{value:g}")
                problems.add(tr("Prices"), cause, tr("Give a share from 0 to 1."))
        problems.raise_any()
        return cls(**values)


MEANINGS: dict[str, str] = {item.name: item.metadata["meaning"] for item in fields(Prices)}
TRADES: dict[str, Trade] = {item.name: item.metadata["trade"] for item in fields(Prices) if "trade" in item.metadata}
"""The trade of every price that is money."""
