"""The result format. Each field is declared once, and the file, the aliases, the exports and the docs follow."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..base.text import Text, joined, tr
from ..model.choices import CHOICES
from ..model.names import unit_name

FORMAT_VERSION = 3
TABLE_KEY, INPUT_KEY = "table.", "input."
"""In `parameters`, before the name of a catalogue or of an input."""
MONEY = "¤"
BASE_MAP = {
    "map_streets": "streets",
    "map_buildings": "footprints",
    "map_barriers": "barriers",
    "map_plots": "plots",
    "map_heights": "heights",
}
"""Layers of one field each, and the parts of a `BaseMap` that they hold."""
TRANSLATED = {"reason", "message", "remedy", "item", "unit", "place", "name"}


@dataclass(frozen=True)
class Field:
    name: str
    type: type
    label: str
    unit: str = ""
    digits: int | None = None
    """None keeps a number exactly, as a check needs of every decision."""

    since: int = 1
    """The format that first had it."""

    def unit_in(self, currency: str) -> str:
        return self.unit.replace(MONEY, currency) if MONEY in self.unit else unit_name(self.unit)

    def alias(self, currency: str) -> Text:
        unit = self.unit_in(currency)
        return joined([tr(self.label), joined(["[", unit, "]"], "") if unit else ""])


@dataclass(frozen=True)
class LayerSchema:
    label: str
    geometry: str | None
    fields: tuple[Field, ...]
    since: int = 1

    def field(self, name: str) -> Field:
        return next(field for field in self.fields if field.name == name)


def whole(name: str, label: str) -> Field:
    return Field(name, int, label)


def real(name: str, label: str, unit: str = "", digits: int | None = 3) -> Field:
    return Field(name, float, label, unit, digits)


def text(name: str, label: str) -> Field:
    return Field(name, str, label)


def since(version: int, *fields: Field) -> tuple[Field, ...]:
    return tuple(replace(field, since=version) for field in fields)


ID, NODE, ZONE = whole("id", "Id"), whole("node", "Node"), whole("zone", "Zone")
SYSTEM, KIND, REASON = text("system", "System"), text("kind", "Kind"), text("reason", "Reason")
LENGTH, GROUND = real("length_m", "Length", "m"), real("ground_m", "Ground level", "m", None)
OD, PERSONS = real("od_mm", "Outer diameter", "mm"), real("persons", "Persons", "", 6)
COST, CAPEX = real("cost", "Cost", MONEY, 2), real("capex", "Capital cost", MONEY, 2)
ANNUAL, ENERGY = real("annual", "Annual cost", MONEY, 2), real("kwh_year", "Energy a year", "kWh", 2)
BUILDINGS, PRESSURE_HEAD = whole("buildings", "Buildings"), real("press_m", "Pressure", "m")
OUTPUT, PUMP_HEAD = real("flow_ls", "Output", "l/s", 4), real("head_m", "Pump head", "m")
SHARES = (
    real("from_share", "From this share of the pipe", "", 6),
    real("to_share", "To this share of the pipe", "", 6),
)
EXISTS, SOURCE_ID = whole("existing", "Existing"), text("src_id", "Id in the input")
SPARE = (real("spare0_ls", "Spare capacity before", "l/s", 4), real("spare_ls", "Spare capacity", "l/s", 4))
MARGIN = since(3, text("alt_system", "Next best system"), real("margin", "Extra cost a year with it", MONEY, 2))
PLACE = since(3, text("place", "Village"))
BEDS, LOAD_PE = real("beds", "Beds", "", 6), real("pe", "Load", "PE", 6)
ROCK = real("rock_m", "Depth of rock", "m", None)
STAGE, AGGLOMERATION = whole("stage", "Stage"), whole("agglom", "Agglomeration")
CARBON = (real("co2_build", "Carbon of building", "t CO₂e", 2), real("co2_year", "Carbon a year", "t CO₂e", 2))
TARIFF = real("tariff", "Tariff", f"{MONEY}/m³", 4)
QUANTITY = (
    KIND,
    text("item", "Item"),
    real("quantity", "Quantity", "", 2),
    text("unit", "Unit"),
    real("price", "Mean price", MONEY, 2),
    COST,
)
KEY_VALUE = (text("key", "Key"), text("value", "Value"))

LAYERS = {
    "pipes": LayerSchema(
        "Pipes",
        "LineString",
        (
            ID,
            whole("from_node", "From node"),
            whole("to_node", "To node"),
            SYSTEM,
            ZONE,
            LENGTH,
            OD,
            real("id_mm", "Bore", "mm"),
            PERSONS,
            real("flow_ls", "Design flow", "l/s", 4),
            real("vel_ms", "Velocity", "m/s"),
            real("vel_clean", "Velocity at the self-cleansing flow", "m/s"),
            real("vel_req", "Required velocity", "m/s"),
            real("loss_m", "Head loss", "m", 4),
            real("rough_mm", "Roughness", "mm"),
            real("manning_n", "Manning's n", "", 5),
            real("slope", "Slope", "m/m", 6),
            real("fill", "Fill", "", 4),
            real("invert_up", "Upstream invert", "m", 4),
            real("invert_dn", "Downstream invert", "m", 4),
            COST,
            whole("locked", "Locked"),
            whole("barrels", "Barrels"),
            real("depth_m", "Greatest depth at a node", "m"),
            PRESSURE_HEAD,
            real("clean_min", "Self-cleansing time a day", "min", 1),
            real("air_ls", "Air flow", "l/s"),
            real("lift_m", "Lifts", "m"),
            whole("off_street", "Off the streets"),
            real("price_f", "Cost factor", "", None),
            real("pers_along", "Persons who join along it", "", None),
            *since(
                2,
                real("mean_ls", "Mean flow", "l/s", 4),
                EXISTS,
                SOURCE_ID,
                text("inferred", "Values that were inferred"),
                *SPARE,
                real("old_mm", "Outer diameter that it replaces", "mm"),
                real("sulphide", "Sulphide at its end", "mg/l", 2),
                real("surge_max", "Highest pressure after a pump trip", "m", 2),
                real("surge_min", "Lowest pressure after a pump trip", "m", 2),
                real("class_m", "Pressure class", "m", 1),
                real("wave_ms", "Wave speed", "m/s", 0),
            ),
            *MARGIN,
            *since(
                3,
                real("flow0_ls", "Peak flow in the first year", "l/s", 4),
                real("shear_pa", "Shear at that flow", "Pa"),
                STAGE,
                AGGLOMERATION,
                real("own_n", "Manning's n in its model", "", None),
                real("most_ls", "Most flow in its model", "l/s", 6),
                text("surface", "Surface"),
                ROCK,
                real("water_m", "Depth of the groundwater", "m", None),
                LOAD_PE,
            ),
            *PLACE,
        ),
    ),
    "nodes": LayerSchema(
        "Nodes",
        "Point",
        (
            ID,
            KIND,
            ZONE,
            GROUND,
            real("head_m", "Grade line", "m"),
            PRESSURE_HEAD,
            real("press_far", "Pressure with only the far valves open", "m"),
            real("invert_m", "Invert", "m"),
            real("drop_m", "Drop", "m"),
            real("inflow_ls", "Extra inflow", "l/s", 9),
            real("runoff_m2", "Area that sheds rain", "m²", None),
            COST,
            *since(2, text("label", "Label"), EXISTS, SOURCE_ID),
            *PLACE,
        ),
    ),
    "buildings": LayerSchema(
        "Buildings",
        "Point",
        (
            ID,
            SOURCE_ID,
            PERSONS,
            SYSTEM,
            NODE,
            ZONE,
            REASON,
            whole("device", "Device"),
            GROUND,
            real("retain_h", "Retention time", "h", 1),
            *since(
                2,
                text("onsite", "On-site option"),
                real("certainty", "Certainty", "", 3),
                real("tee_m", "Tee, down the pipe from the node", "m"),
                real("on_plots", "Share of its connection on private plots", "", 4),
                EXISTS,
            ),
            *MARGIN,
            *PLACE,
            *since(
                3,
                real("room_m2", "Room for a soakaway", "m²", 0),
                real("street_m", "Way to its own street", "m", 2),
                text("use", "Use"),
                BEDS,
                LOAD_PE,
                real("other_ld", "Sewage besides that of residents", "l/d", 6),
                real("months", "Months in use", "", 6),
                whole("year", "Year"),
                real("growth", "Growth", "", None),
                STAGE,
                AGGLOMERATION,
                ROCK,
            ),
        ),
    ),
    "connections": LayerSchema(
        "Connections",
        "LineString",
        (
            ID,
            NODE,
            LENGTH,
            OD,
            COST,
            SYSTEM,
            whole("device", "Device"),
            *since(
                2,
                whole("building", "Building"),
                whole("joins", "Building whose drain it joins"),
                real("onward_m", "From there to the sewer", "m"),
            ),
            *since(3, real("public_m", "Part that is priced as a public pipe", "m")),
            *PLACE,
        ),
    ),
    "devices": LayerSchema(
        "Devices",
        "Point",
        (
            ID,
            NODE,
            KIND,
            GROUND,
            OUTPUT,
            PUMP_HEAD,
            real("head_max", "Limit head", "m"),
            real("volume_m3", "Volume", "m³"),
            ENERGY,
            COST,
            text("model", "Model"),
            whole("units", "Units"),
            PERSONS,
            real("conn_mm", "Connection", "mm"),
            real("work_m3", "Working volume", "m³"),
            real("balance_m3", "Balancing volume", "m³"),
            real("reserve_m3", "Reserve volume", "m³"),
            real("head_ver", "Verified head", "m", 2),
            real("blocked", "Chance of being blocked", "", 4),
            real("kwh_states", "Energy a year over all states", "kWh", 1),
            *PLACE,
        ),
    ),
    "stations": LayerSchema(
        "Stations",
        "Point",
        (
            NODE,
            KIND,
            OUTPUT,
            PUMP_HEAD,
            real("inflow_ls", "Peak inflow", "l/s"),
            whole("pumps", "Pumps with the standby"),
            real("power_kw", "Power", "kW", 2),
            ENERGY,
            Field("outputs", str, "Output by pumps running", "l/s"),
            real("inlet_m", "Inlet level", "m", None),
            real("well_m", "Well diameter", "m"),
            real("work_m3", "Working volume", "m³"),
            Field("start_m", str, "Start levels", "m"),
            Field("stop_m", str, "Stop levels", "m"),
            real("starts_h", "Starts an hour", "", 1),
            real("air_ls", "Air flow", "l/s"),
            real("vac_m3h", "Vacuum pumps' suction", "m³/h", 1),
            whole("vac_pumps", "Vacuum pumps with the standby"),
            real("vessel_m3", "Vessel", "m³", 2),
            REASON,
            *since(
                2,
                real("clear_m", "Distance to the nearest home", "m", 1),
                whole("sited", "Off the street"),
                EXISTS,
                *SPARE,
                real("old_ls", "Output that it replaces", "l/s", 4),
                real("stop_s", "Time that its main runs on after a trip", "s", 1),
                real("surge_m", "Surge if the flow stops in that time", "m", 1),
            ),
            *since(
                3,
                real("reserve_h", "Storage at the mean inflow", "h", 2),
                text("standby", "Standby power"),
                whole("in_series", "Stations from here to the plant"),
                real("bottom_m", "Bottom of the well", "m", 2),
                whole("on_plot", "On a plot of yours"),
                STAGE,
            ),
            *PLACE,
        ),
    ),
    "plants": LayerSchema(
        "Plants",
        "Point",
        (
            NODE,
            whole("new", "New"),
            text("kind", "Kind of what is built"),
            PERSONS,
            real("load_pe", "Load, with growth", "PE", 1),
            real("spare_pe", "Spare capacity before", "PE", None),
            real("built_pe", "Capacity to build", "PE", 1),
            real("mean_m3d", "Mean day", "m³/d", 2),
            real("max_m3d", "Greatest day", "m³/d", 2),
            real("max_m3h", "Greatest hour", "m³/h", 2),
            real("bod_kgd", "BOD", "kg/d", 2),
            real("land_m2", "Land", "m²", 0),
            real("lift_m", "Lift of the inlet pumps", "m", 2),
            CAPEX,
            ANNUAL,
            whole("offered", "Chosen among sites"),
            REASON,
            *PLACE,
        ),
        since=2,
    ),
    "crossings": LayerSchema(
        "Crossings",
        "Point",
        (
            ID,
            whole("pipe", "Pipe"),
            whole("building", "Building"),
            KIND,
            LENGTH,
            real("cover_m", "Cover", "m", None),
            COST,
            *SHARES,
            whole("enters", "It begins on this pipe"),
            *PLACE,
        ),
        since=2,
    ),
    "easements": LayerSchema(
        "Easements",
        "LineString",
        (ID, whole("pipe", "Pipe"), text("plot", "Plot"), LENGTH, COST, *SHARES, *PLACE),
        since=2,
    ),
    "plots": LayerSchema("Plots crossed", None, (text("plot", "Plot"), whole("pipes", "Pipes"), LENGTH, COST), since=2),
    "remedies": LayerSchema(
        "Remedies",
        "Point",
        (
            ID,
            whole("pipe", "Pipe"),
            KIND,
            real("power_kw", "Power", "kW", 2),
            real("volume_m3", "Volume", "m³"),
            real("kg_year", "Sulphide taken out in a year", "kg", 1),
            COST,
            ANNUAL,
            *PLACE,
        ),
        since=2,
    ),
    "set_aside": LayerSchema("Set aside", "LineString", (SOURCE_ID, REASON), since=2),
    "lifts": LayerSchema(
        "Lifts", "Point", (whole("pipe", "Pipe"), real("at_m", "Distance", "m", 2), real("lift_m", "Height", "m"))
    ),
    "zones": LayerSchema(
        "Zones",
        "MultiPolygon",
        (
            ID,
            SYSTEM,
            BUILDINGS,
            PERSONS,
            LENGTH,
            real("pers_km", "Persons per km", "", 1),
            CAPEX,
            ANNUAL,
            text("alt_system", "Runner-up"),
            real("alt_annual", "Runner-up's annual cost", MONEY, 2),
            REASON,
            whole("alt_sized", "Runner-up sized in full"),
            whole("close_call", "Close call"),
            *since(
                2,
                text("tip_price", "Price that would overturn it"),
                real("tip_value", "At this value", MONEY, 2),
                real("certainty", "Certainty", "", 3),
                STAGE,
            ),
            *since(3, text("article_4", "Ground for staying on-site")),
            *PLACE,
        ),
    ),
    "settlements": LayerSchema(
        "Villages",
        "MultiPolygon",
        (
            text("name", "Name"),
            BUILDINGS,
            PERSONS,
            BEDS,
            LOAD_PE,
            whole("sewered", "Sewered buildings"),
            SYSTEM,
            LENGTH,
            real("gravity_m", "Gravity sewers", "m"),
            real("pumped_m", "Pumped mains", "m"),
            real("vacuum_m", "Vacuum mains", "m"),
            whole("stations", "Stations"),
            real("pers_km", "Persons per km", "", 1),
            CAPEX,
            ANNUAL,
        ),
        since=3,
    ),
    "findings": LayerSchema(
        "Findings",
        "Point",
        (
            text("severity", "Severity"),
            text("code", "Code"),
            text("layer", "Layer"),
            whole("feature", "Feature"),
            text("message", "Message"),
            text("remedy", "Remedy"),
            whole("of_input", "About the input"),
            *PLACE,
        ),
    ),
    "comparison": LayerSchema(
        "Comparison",
        None,
        (
            text("variant", "Variant"),
            BUILDINGS,
            PERSONS,
            whole("sewered", "Sewered buildings"),
            LENGTH,
            whole("stations", "Stations"),
            CAPEX,
            ANNUAL,
            real("per_person", "A year per person", MONEY, 2),
            ENERGY,
            whole("errors", "Errors"),
            *since(
                2,
                whole("as_named", "Buildings with that system"),
                whole("plants", "Plants"),
                whole("rough", "Not rerouted or verified"),
                real("pers_km", "Persons per km", "", 1),
            ),
            *since(3, *CARBON, text("reason", "Its gravest error")),
        ),
    ),
    "quantities": LayerSchema("Bill of quantities", None, QUANTITY),
    "stage_bills": LayerSchema("Bills by stage", None, (STAGE, *QUANTITY), since=3),
    "carbon": LayerSchema("Carbon", None, (KIND, *CARBON), since=3),
    "cash_flow": LayerSchema(
        "Cash flow",
        None,
        (
            whole("year", "Year"),
            whole("stage", "Stage in service"),
            real("invested", "The commune's own outlay", MONEY, 2),
            real("net", "Investment, net", MONEY, 2),
            real("renewed", "Renewals", MONEY, 2),
            real("residual", "Value left", MONEY, 2),
            real("running", "Running costs", MONEY, 2),
            real("structures", "Value of the structures", MONEY, 2),
            real("tax", "Tax on structures", MONEY, 2),
            real("volume_m3", "Sewage sold", "m³", 2),
            TARIFF,
            real("income", "Income", MONEY, 2),
        ),
        since=3,
    ),
    "agglomerations": LayerSchema(
        "Agglomerations",
        "MultiPolygon",
        (
            ID,
            NODE,
            real("load_pe", "Load in the greatest week", "PE", 2),
            real("pe_homes", "Of it, residents", "PE", 2),
            real("pe_guests", "Of it, guests", "PE", 2),
            real("pe_other", "Of it, industry and services", "PE", 2),
            real("pe_onsite", "Load treated on-site", "PE", 2),
            real("persons", "Residents on new sewers", "", 2),
            real("beds", "Beds on new sewers", "", 2),
            real("new_km", "New network", "km", 4),
            real("gravity_km", "Gravity sewers", "km"),
            real("pumped_km", "Pumped mains", "km"),
            real("vacuum_km", "Vacuum mains", "km"),
            real("old_km", "Existing sewers", "km"),
            real("pers_km", "Persons per km", "", 2),
            real("area_ha", "Area", "ha", 2),
            real("pe_ha", "Load a hectare", "PE", 2),
            text("kind", "Rule"),
            real("required", "Least that the rule allows", "", 2),
        ),
        since=3,
    ),
    "finance": LayerSchema(
        "Who pays",
        None,
        (
            KIND,
            real("public", "Commune", MONEY, 2),
            real("private", "Owners", MONEY, 2),
            real("total", "Total", MONEY, 2),
        ),
        since=2,
    ),
    "stages": LayerSchema(
        "Stages",
        None,
        (
            whole("stage", "Stage"),
            text("zones", "Zones"),
            PERSONS,
            real("capex", "The commune's works", MONEY, 2),
            real("per_person", "Per person", MONEY, 2),
            *since(
                3,
                whole("year", "Year"),
                real("budget", "Budget", MONEY, 2),
                real("outlay", "The commune's own outlay", MONEY, 2),
                TARIFF,
                LOAD_PE,
                LENGTH,
                whole("stations", "Stations"),
                real("retain_h", "Longest retention", "h", 1),
                real("flushed_m", "Pipes that must be flushed", "m", 0),
            ),
            *PLACE,
        ),
        since=2,
    ),
    "map_streets": LayerSchema("Streets", "LineString", (text("name", "Name"),), since=2),
    "map_buildings": LayerSchema("Footprints", "Polygon", (whole("building", "Building"),), since=2),
    "map_barriers": LayerSchema("Barriers", "LineString", (KIND,), since=2),
    "map_plots": LayerSchema("Parcels", "Polygon", (whole("building", "Building"),), since=3),
    "map_heights": LayerSchema("Terrain model", "LineString", (text("ground", "Ground levels"),), since=3),
    "summary": LayerSchema("Summary", None, KEY_VALUE),
    "parameters": LayerSchema("Parameters", None, KEY_VALUE),
    "profiles": LayerSchema(
        "Ground along the pipes",
        None,
        (
            ID,
            text("ground", "Ground levels"),
            text("as_written", "Diameters and inverts as written"),
            whole("edited", "Edited"),
        ),
    ),
    "texts": LayerSchema(
        "Translations",
        None,
        (text("en", "English"), text("pl", "Polish"), *since(3, text("versions", "Other languages, as JSON"))),
    ),
}
for _name, _kind in CHOICES.items():
    _fields = tuple(Field(each.stored, each.type, each.label, each.unit) for each in _kind.fields)
    LAYERS[f"choice_{_name}"] = LayerSchema(_kind.label, _kind.geometry, _fields, _kind.since)
WITH_MESSAGES = [name for name in LAYERS if not name.startswith(("choice_", "map_", "texts"))]
"""The layers whose TRANSLATED fields may hold our words. The others hold only the user's."""
