"""The words for the codes that results hold."""

from __future__ import annotations

from ..base.languages import language_of
from ..base.text import tr
from .kinds import System

NAMES = {
    "gravity": "gravity",
    "pressure": "pressure",
    "vacuum": "vacuum",
    "rising": "rising main",
    "onsite": "on-site",
    "skipped": "skipped",
    "recommended": "recommended",
    "auto": "best mix",
    "checked": "as checked",
    "plant": "plant or outlet",
    "junction": "junction",
    "manhole": "manhole",
    "drop": "drop pipe",
    "existing": "existing",
    "replaced_pumps": "larger pumps",
    "crossing": "crossing",
    "connection_crossing": "crossing of a connection",
    "river": "river",
    "stream": "stream",
    "ditch": "ditch",
    "water": "water body",
    "railway": "railway",
    "road": "main road",
    "bridge": "bridge",
    "pump_station": "pump station",
    "vacuum_station": "vacuum station",
    "grinder": "grinder pump",
    "pump": "pump",
    "pneumatic": "pneumatic device",
    "balancing": "device with a balancing tank",
    "valve_pit": "valve pit",
    "air_valve": "air valve",
    "isolation_valve": "isolation valve",
    "flushing_point": "flushing point",
    "cleanout": "cleanout",
    "lined_manhole": "lined, vented discharge with a filter",
    "air_flushing": "air flushing",
    "dosing": "dosing unit",
    "surge_valve": "air valve against surge",
    "surge_vessel": "surge vessel",
    "cut_out": "pressure cut-out",
    "trunk_connection": "valve chamber on a trunk main",
    "onsite_plant": "on-site plant",
    "sealed_tank": "sealed tank",
    "treatment_plant": "treatment plant",
    "inlet_pumps": "inlet pumps",
    "package": "package plant",
    "reed_bed": "reed bed",
    "activated_sludge": "activated sludge",
    "tanks": "do nothing: sealed tanks",
    "central": "no local plants",
    "chosen": "as chosen",
    "works": "works",
    "design": "design and supervision",
    "contingency": "contingency",
    "vat": "VAT",
    "investment": "investment, with VAT",
    "grant": "grant",
    "own_funds": "to be found",
    "running": "running, a year",
    "error": "error",
    "warning": "warning",
    "info": "note",
    "generic": "Europe, generic",
    "pl": "Poland",
    "nl": "Netherlands",
    "assumed": "assumed",
    "given": "your own",
    "pumped": "pressure or rising main",
    "easement": "easement",
    "replaced_pipe": "replaced pipe",
    "stronger_pipe": "extra for a higher pressure class",
    "drain": "gravity connection",
    "connection": "pressure connection",
    "house_pump": "house pump",
    "tee": "tee, and the part under the road",
    "pressure_tee": "tee of a pressure connection, and the part under the road",
    "chamber": "inspection chamber",
    "public_drain": "extra for a drain that is built as a public sewer",
    "public_connection": "extra for a connection that is built as a public main",
    "compact_plant": "compact plant with a discharge",
    "storage": "emergency tank",
    "generator": "standby generator",
    "biofilter": "biofilter",
    "division_valve": "division valve",
    "local": "local plants",
    "format 2": "not costed in version 2.0",
    "format 1": "not costed in version 1.0",
    "rock": "extra for rock in trenches",
    "station_rock": "extra for rock at stations",
    "house_rock": "extra for rock at houses",
    "dewatering": "dewatering, by length and depth below the groundwater",
    "surface": "surface put back",
    "station_plot": "plot for a station",
    "kept": "kept on-site plant",
    "usual": "usual street",
    "asphalt": "asphalt",
    "paving": "paving",
    "gravel": "gravel",
    "grass": "grass",
    "yes": "yes",
    "no": "no",
    "home": "home",
    "other": "no home",
    "school": "school",
    "workplace": "workplace",
    "hotel": "hotel",
    "care_home": "care home",
    "restaurant": "restaurant",
    "campsite": "camp site",
    "holiday_home": "holiday home",
    "housing": "zoned land",
    "per_hectare": "PE a hectare",
    "per_km": "persons a km of new network",
    "excessive_cost": "a sewer would cost excessively",
    "infeasible": "a sewer is technically infeasible",
    "no_benefit": "a sewer would bring no benefit",
    "co2_pipes": "pipes and connections",
    "co2_digging": "digging",
    "co2_surfaces": "surfaces",
    "co2_structures": "manholes, devices, stations and plants",
    "co2_power": "power",
    "co2_treatment": "aerobic treatment",
    "co2_septic": "septic and sealed tanks",
    "co2_haulage": "haulage",
    "ratio": "air to sewage",
    "size": "capacity",
    "route": "new route",
    "forbid": "forbidden",
    "prefer": "preferred",
    "sewer": "any sewer",
    "none": "no sewer",
}
"""The words that stand for the codes in `system`, `kind`, `severity` and the like."""


MODEL_NAMES = {
    "grinder": "grinder pump",
    "grinder-medium": "medium grinder pump",
    "grinder-large": "large grinder pump",
    "centrifugal": "centrifugal pump",
    "centrifugal-large": "large centrifugal pump",
    "ways-table-10": "the pump of Ways's Table 10",
    "pneumatic-twin": "twin pneumatic device",
    "pneumatic-balanced": "pneumatic device with a balancing tank",
}
"""The words for the models in the shipped pump table."""
CHOICE_NAMES = {
    "quick": "quick",
    "normal": "normal",
    "thorough": "thorough",
    "daily": "self-cleansing once a day",
    "ways": "after Ways",
    "per-capita": "flow per person",
    "simplified": "simplified sewers",
    "per_hectare": "PE a hectare",
    "per_km": "persons a km of new network",
    "annual": "annual cost",
    "capital": "capital cost",
    "energy": "energy",
    "babbitt": "Babbitt",
    "harmon": "Harmon",
    "fixed": "a fixed value",
    "auto": "as the file says",
    "m": "metres",
    "ft": "feet",
    "us-ft": "US survey feet",
    "cm": "centimetres",
    "simultaneity": "pumps that run together",
    "table": "from a table",
    "yao": "Yao",
    "asce": "ASCE",
    "classical": "the classical formula",
    "fedorov": "Fedorov",
    "durand": "Durand",
    "manning": "Manning",
    "colebrook": "Colebrook-White",
    "one_over_d": "1/D",
    "velocity": "least velocity",
    "shear": "least shear stress",
    "annuity": "annuity",
}
"""The words for the values that parameters choose among."""
WORDED_UNITS = ("PE", "PE/ha", "l/d", "m³/d", "kg/d")
"""The units that differ from language to language."""


def pipe_name(code: str) -> str:
    """Return the words for a pipe of this system, such as "gravity sewer". `name_of` names the system itself."""
    return {
        "gravity": tr("gravity sewer"),
        "pressure": tr("pressure main"),
        "vacuum": tr("vacuum main"),
        "existing": tr("existing sewer"),
    }.get(code) or name_of(code)


def unit_name(unit: str) -> str:
    return tr(unit) if unit in WORDED_UNITS else unit


def model_name(model: str) -> str:
    """Return the words for a pump model. A model of the user's own keeps their name for it."""
    return tr(MODEL_NAMES[model]) if model in MODEL_NAMES else model


def choice_name(parameter: str, code: str) -> str:
    if parameter == "language":
        own = language_of(code)
        return tr("{language} (model-translated)", language=own.name) if own.is_by_model else own.name
    if parameter == "device_model":
        return model_name(code)
    return name_of(code) if parameter in ("system", "country") else tr(CHOICE_NAMES.get(code, code))


def name_of(code: str) -> str:
    return tr(NAMES[code]) if code in NAMES else code


def system_name(system: System) -> str:
    return name_of(system.code)
