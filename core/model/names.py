"""The words for the codes that results hold."""

from __future__ import annotations

from .network import System
from .text import tr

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
    "route": "new route",
    "forbid": "forbidden",
    "prefer": "preferred",
    "sewer": "any sewer",
    "none": "no sewer",
}
"""The words that stand for the codes in `system`, `kind`, `severity` and the like."""


def name_of(code: str) -> str:
    return tr(NAMES[code]) if code in NAMES else code


def system_name(system: System) -> str:
    return name_of(system.code)
