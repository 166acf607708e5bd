"""The lines that a bill may have, and their families."""

from __future__ import annotations

from enum import Enum

from ..model.kinds import OnsiteKind
from ..settings.unit_cost import RemedyKind


class Item(str, Enum):
    """The lines of a bill. The values are those of `kind` in the result's `quantities`."""

    SEWER = "gravity"
    PUMPED_MAIN = "pumped"
    VACUUM_MAIN = "vacuum"
    ROCK = "rock"
    DEWATERING = "dewatering"
    SURFACE = "surface"
    PIT_ROCK = "station_rock"
    HOUSE_ROCK = "house_rock"
    STATION_PLOT = "station_plot"
    MANHOLE = "manhole"
    DROP = "drop"
    CROSSING = "crossing"
    CONNECTION_CROSSING = "connection_crossing"
    EASEMENT = "easement"
    NEW_PIPE = "replaced_pipe"
    NEW_PUMPS = "replaced_pumps"
    """This line also has the energy that the new flow takes at every existing station."""
    TREATMENT = "treatment"
    PLANT = "treatment_plant"
    INLET_PUMPS = "inlet_pumps"
    DRAIN = "drain"
    PRESSURE_CONNECTION = "connection"
    TEE = "tee"
    PRESSURE_TEE = "pressure_tee"
    CHAMBER = "chamber"
    PUBLIC_DRAIN = "public_drain"
    PUBLIC_CONNECTION = "public_connection"
    VALVE_PIT = "valve_pit"
    ONSITE_PLANT = "onsite_plant"
    SEALED_TANK = "sealed_tank"
    COMPACT_PLANT = "compact_plant"
    KEPT = "kept"
    HAULAGE = "haulage"
    HOUSE_PUMP = "house_pump"
    PUMP_STATION = "pump_station"
    VACUUM_STATION = "vacuum_station"
    STORAGE = "storage"
    GENERATOR = "generator"
    BIOFILTER = "biofilter"
    DIVISION_VALVE = "division_valve"
    SEWER_FLUSHING = "sewer_flushing"
    MAIN_FLUSHING = "main_flushing"
    AIR_VALVE = "air_valve"
    ISOLATION_VALVE = "isolation_valve"
    FLUSHING_POINT = "flushing_point"
    CLEANOUT = "cleanout"
    TRUNK_CONNECTION = "trunk_connection"
    STRONGER_PIPE = "stronger_pipe"
    LINED_MANHOLE = "lined_manhole"
    AIR_FLUSHING = "air_flushing"
    DOSING = "dosing"
    SURGE_VALVE = "surge_valve"
    SURGE_VESSEL = "surge_vessel"
    CUT_OUT = "cut_out"


PIPE_ITEMS = (Item.SEWER, Item.PUMPED_MAIN, Item.VACUUM_MAIN)

TRENCH_ITEMS = (Item.ROCK, Item.DEWATERING, Item.SURFACE)
STATION_ITEMS = (
    *(Item.PUMP_STATION, Item.VACUUM_STATION, Item.STORAGE, Item.GENERATOR, Item.BIOFILTER),
    *(Item.STATION_PLOT, Item.PIT_ROCK),
)
DRAIN_ITEMS = (Item.DRAIN, Item.TEE, Item.CHAMBER, Item.PUBLIC_DRAIN)
PRESSURE_CONNECTION_ITEMS = (Item.PRESSURE_CONNECTION, Item.PRESSURE_TEE, Item.PUBLIC_CONNECTION)
ONSITE_ITEMS = tuple(Item(kind.code) for kind in OnsiteKind)
RUNNING_ITEMS = (Item.TREATMENT, Item.HAULAGE, Item.SEWER_FLUSHING, Item.MAIN_FLUSHING)
"""Nothing is built for them."""
REMEDY_ITEMS = tuple(Item(kind.value) for kind in RemedyKind)
PLANT_ITEMS = (Item.PLANT, Item.INLET_PUMPS)
"""The items that serve every zone that drains to them."""
SHARED_ITEMS = (*PLANT_ITEMS, Item.TREATMENT, Item.NEW_PIPE, Item.NEW_PUMPS)
"""The items that may stand at nodes of no zone."""
HOUSE_ITEMS = (*DRAIN_ITEMS, *ONSITE_ITEMS, Item.HAULAGE, Item.CONNECTION_CROSSING, Item.HOUSE_ROCK)
DEVICE_ITEMS = (*PRESSURE_CONNECTION_ITEMS, Item.HOUSE_PUMP, Item.VALVE_PIT, Item.TRUNK_CONNECTION)
"""The rows of these are houses, and devices. Those of all other items are nodes."""
