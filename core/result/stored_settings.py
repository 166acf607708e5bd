"""The settings that a result holds, and what a check or a redesign inherits of them."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from ..base.errors import InputError
from ..economics.price_book import implied_rate, own_rows, same_currency
from ..economics.priced_settings import PricedSettings
from ..settings.catalogue_tables import as_csv
from ..settings.countries import country_rules
from ..settings.parameters import PRESETS, Parameters
from .schema import TABLE_KEY
from .tables import Tables


def stored(tables: Tables, prefix: str) -> dict[str, str]:
    return {
        key.removeprefix(prefix): value for key, value in tables.pairs("parameters").items() if key.startswith(prefix)
    }


def stored_parameters(tables: Tables) -> dict[str, Any]:
    return {key: value for key, value in tables.pairs("parameters").items() if "." not in key}


def stored_settings(tables: Tables, parameters: Mapping[str, Any] | None = None, **catalogues: Any) -> PricedSettings:
    """Return a result's own settings, with whatever is given in their place."""
    given = {key.strip().lower(): value for key, value in (parameters or {}).items() if value is not None}
    inherited, inherited_tables = stored_parameters(tables), stored(tables, TABLE_KEY)
    before = PricedSettings.create(inherited, **inherited_tables)
    wanted = Parameters.create({**inherited, **given})

    outdated: set[str] = set()
    if "infiltration" in given:
        outdated.add("old_sewers_leak")
    if wanted.preset != before.parameters.preset:
        outdated |= {*PRESETS[wanted.preset], *PRESETS[before.parameters.preset]}
    if wanted.country != before.parameters.country:
        outdated |= {*country_rules(wanted.country), *country_rules(before.parameters.country), "exchange_rate"}
    if (wanted.country, wanted.exchange_rate) != (before.parameters.country, before.parameters.exchange_rate):
        own = own_rows(before.tables["prices"])
        inherited_tables.pop("prices")
        if own:
            inherited_tables["prices"] = as_csv("prices", own)
    values = {**{name: value for name, value in inherited.items() if name not in outdated}, **given}
    settings = PricedSettings.create(values, **{**inherited_tables, **catalogues})
    if same_currency(settings.prices.currency, before.prices.currency):
        return settings
    rate = implied_rate(settings.tables["prices"], before.tables["prices"]) or 1.0
    inherited_tables |= {kind: _repriced(kind, before, rate) for kind in ("pipes", "pumps")}
    return PricedSettings.create(values, **{**inherited_tables, **catalogues})


def _repriced(kind: str, settings: PricedSettings, rate: float) -> str:
    """Return an inherited pipe or pump table as CSV, with its prices converted to the price list's new currency."""
    rows = [
        {**row, **{column: f"{float(row[column]) * rate:.12g}" for column in ("price", "upkeep") if row.get(column)}}
        for row in settings.tables[kind]
    ]
    return as_csv(kind, rows)


def own_catalogues(settings: PricedSettings) -> dict[str, str | None]:
    """Return the least catalogues, as CSV, that with its parameters give the tables of `settings`.

    None stands for the shipped table.
    """
    values = asdict(settings.parameters)
    own: dict[str, str | None] = {kind: as_csv(kind, table) for kind, table in settings.tables.items()}
    lighter = [("prices", as_csv("prices", own_rows(settings.tables["prices"]))), *dict.fromkeys(own).items()]
    for kind, text in lighter:
        tried = {**own, kind: text}
        with suppress(InputError):
            if _texts(PricedSettings.create(values, **tried)) == _texts(settings):
                own = tried
    return own


def _texts(settings: PricedSettings) -> dict[str, str]:
    return {kind: as_csv(kind, table) for kind, table in settings.tables.items()}
