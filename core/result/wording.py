"""A result's codes, keys and settings in the words that a reader knows."""

from __future__ import annotations

from typing import Any

from ..base.text import joined, tr
from ..economics.price_book import ASSUMED, GIVEN
from ..economics.prices import MEANINGS
from ..model.names import choice_name, model_name, name_of
from ..settings.parameters import Declaration
from .schema import ANNUAL, BUILDINGS, CAPEX, ENERGY, LAYERS, MONEY, PERSONS, SYSTEM, real, text, whole

CODED = (
    "system",
    "alt_system",
    "kind",
    "variant",
    "severity",
    "onsite",
    "country",
    "standby",
    "use",
    "surface",
    "article_4",
)
FLAGS = (
    *("locked", "off_street", "existing", "sited", "new", "offered", "enters", "on_plot"),
    *("alt_sized", "close_call", "of_input", "rough", "prices_existing"),
)
NUMBER_LISTS = {"outputs", "start_m", "stop_m"}
NODE_FIELDS = ("node", "from_node", "to_node")
IDENTIFIERS = (
    "id",
    "node",
    "from_node",
    "to_node",
    "pipe",
    "building",
    "joins",
    "device",
    "zone",
    "feature",
    "stage",
    "year",
    "agglom",
)
INFERRED = {
    "invert_up": "Upstream invert",
    "invert_dn": "Downstream invert",
    "diameter": "Diameter",
    "output": "Output",
}
SUMMARY = {
    field.name: field
    for field in (
        text("written_by", "Written by"),
        SYSTEM,
        text("country", "Country"),
        text("currency", "Currency"),
        CAPEX,
        real("capex_low", "Capital cost, low", MONEY, 2),
        real("capex_high", "Capital cost, high", MONEY, 2),
        real("capex_public", "Capital cost of the commune", MONEY, 2),
        real("capex_private", "Capital cost of the owners", MONEY, 2),
        ANNUAL,
        real("annual_low", "Annual cost, low", MONEY, 2),
        real("annual_high", "Annual cost, high", MONEY, 2),
        real("dgc", "Dynamic generation cost", f"{MONEY}/m³", 2),
        real("tariff", "Tariff", f"{MONEY}/m³", 2),
        real("present_value", "Present value of the commune's costs", MONEY, 2),
        real("dgc_staged", "The commune's DGC, as staged", f"{MONEY}/m³", 2),
        real("household_bill", "A household's bill a year", MONEY, 2),
        real("household_percent", "That bill as a share of its income", "%", 2),
        real("household_tank", "Emptying its sealed tank, a year", MONEY, 2),
        real("co2_build_t", "Carbon of building", "t CO₂e", 1),
        real("co2_year_t", "Carbon a year", "t CO₂e", 1),
        whole("prices_assumed", "Prices with no source"),
        BUILDINGS,
        whole("buildings_gravity", "Buildings served by gravity"),
        whole("buildings_pressure", "Buildings with a house pump"),
        whole("buildings_vacuum", "Buildings served by vacuum"),
        whole("buildings_onsite", "Buildings served on-site"),
        whole("buildings_skipped", "Buildings left out"),
        whole("buildings_existing", "Buildings connected already"),
        PERSONS,
        real("beds", "Beds", "", 0),
        real("pe", "Load", "PE", 0),
        real("length_m", "Network", "m", 0),
        real("existing_m", "Existing sewers", "m", 0),
        real("replaced_m", "Pipes to replace", "m", 0),
        real("pers_km", "Persons per km", "", 0),
        whole("stations", "Stations"),
        whole("in_series", "Most stations in series"),
        real("flushed_m", "Pipes that must be flushed", "m", 0),
        whole("cellars", "Buildings that can drain a cellar"),
        whole("manholes", "Manholes"),
        whole("drops", "Drop pipes"),
        whole("crossings", "Crossings"),
        whole("plots", "Plots crossed"),
        real("easement_m", "Easements", "m", 0),
        whole("plants_new", "New plants"),
        ENERGY,
        whole("errors", "Errors"),
        whole("warnings", "Warnings"),
    )
}
"""The keys of `summary` that mean something to a reader."""


def yes_or_no(flag: object) -> str:
    return tr("yes") if flag else tr("no")


def in_words(field: str, value: Any) -> Any:
    """Return a cell of a layer in a reader's words. Numbers stay numbers, and users' text stays as it is."""
    if value is None or value == "":
        return None
    if field in FLAGS:
        return yes_or_no(value)
    if field in CODED:
        return name_of(value)
    if field == "model":
        return model_name(value)
    if field == "tip_price":
        return tr(MEANINGS[value])
    if field == "layer" and value in LAYERS:
        return tr(LAYERS[value].label)
    if field == "inferred":
        return joined([tr(INFERRED.get(name, name)) for name in value.split()], ", ")
    return value


def summary_value(summary: dict[str, str], key: str) -> Any:
    """Return a figure of the summary in a reader's words; None where a result of an older format lacks it."""
    value, kind = summary.get(key), SUMMARY[key].type
    return in_words(key, kind(value)) if value else None


def parameter_value(declared: Declaration, value: Any) -> Any:
    if isinstance(value, bool):
        return yes_or_no(value)
    is_chosen = declared.choices or declared.name in ("country", "device_model")
    return choice_name(declared.name, value) if is_chosen else value


def price_source(source: str) -> str:
    """Return a price's source in words. The shipped books' sources are translated; a user's own stays as it is."""
    return name_of(source) if source in (ASSUMED, GIVEN, "format 1", "format 2") else tr(source)
