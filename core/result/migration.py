"""Bringing an older result up to date. Its layers are only widened; its settings must keep its costs."""

from __future__ import annotations

from ..base.languages import RESOURCES
from ..economics.price_book import ASSUMED, by_key
from ..settings.catalogue_tables import as_csv, read_table
from .schema import FORMAT_VERSION, TABLE_KEY
from .tables import Table, Tables

NOT_COSTED_IN_1 = ("pipe_upkeep", "existing_upkeep", "civil_share", "onsite_civil_share", "drop")
"""At 0, the same design costs what it did then."""
NOT_COSTED_IN_2 = (
    *("gravity_deep", "sewer_flushing", "main_flushing", "tee", "under_road", "chamber", "public_share"),
    *("division_valve", "biofilter", "pump_station_per_kw", "pump_station_per_depth", "station_site"),
    *("cut_out", "station_plot", "main_per_wet_depth", "surface_usual"),
)
RULES_OF_2 = {"well_diameter": "1.2", "station_reserve": "0", "two_loads": "False", "structure_tax": "0"}


def up_to_date(tables: Tables, version: int) -> Tables:
    """Return the tables of a result in an older format as today's, with the same design and costs."""
    if version == FORMAT_VERSION:
        return tables
    parameters, key = tables.pairs("parameters"), TABLE_KEY + "prices"
    if version == 1:
        parameters |= {"annualising": "ways", "protect_mains": "False", key: _prices(parameters[key])}
    free = [{"key": key, "value": "0", "source": "format 2", "book_rate": "1"} for key in NOT_COSTED_IN_2]
    parameters |= {**RULES_OF_2, key: as_csv("prices", read_table("prices", parameters[key]) + free)}
    summary = {**tables.pairs("summary"), "format_version": FORMAT_VERSION}
    changed = {"parameters": Table.of_pairs("parameters", parameters), "summary": Table.of_pairs("summary", summary)}
    return Tables(tables.crs, {**tables.layers, **changed})


def _prices(stored: str) -> str:
    """Format 1 did not say whose a price was: one that differs from version 1.0's own is the user's."""
    shipped = by_key(read_table("prices", RESOURCES / "catalogues" / "prices_1.0.csv"))
    rows = read_table("prices", stored)
    for row in rows:
        if row["value"] == shipped.get(row["key"], {}).get("value"):
            row |= {"source": ASSUMED, "book_rate": "1"}
    rows += [{"key": key, "value": "0", "source": "format 1", "book_rate": "1"} for key in NOT_COSTED_IN_1]
    return as_csv("prices", rows)
