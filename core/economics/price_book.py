"""A country's price book, and the user's prices laid over it in one currency.

In a merged table `book_rate` is empty in the user's rows. In the book's it is the rate that they were converted at.
"""

from __future__ import annotations

from difflib import get_close_matches
from statistics import median

from ..base.errors import Problems
from ..base.languages import RESOURCES
from ..base.text import tr
from ..settings.catalogue_tables import CURRENCY_SIGNS, Table, read_table
from ..settings.countries import GENERIC, countries, country_folder, no_such_country
from ..settings.parameters import Parameters
from .prices import MEANINGS, TRADES

PriceRow = dict[str, str]
ASSUMED = "assumed"
GIVEN = "given"


def same_currency(one: str, other: str) -> bool:
    return CURRENCY_SIGNS.get(one.upper(), one.upper()) == CURRENCY_SIGNS.get(other.upper(), other.upper())


def by_key(table: Table) -> dict[str, PriceRow]:
    return {row["key"]: row for row in table}


def is_assumed(row: PriceRow) -> bool:
    return row["source"].lower().startswith(ASSUMED)


def own_rows(table: Table) -> Table:
    """The user's rows of a merged table, with the currency that they are in."""
    own = [row for row in table if not row["book_rate"] and row["key"] != "currency"]
    currency = by_key(table)["currency"]
    has_money = any(row["key"] in TRADES for row in own)
    return [{**currency, "book_rate": ""}, *own] if has_money or not currency["book_rate"] else own


def country_book(country: str) -> Table:
    """Return a country's price book, with the generic book filling in what it leaves out."""
    folder = country_folder(country)
    if folder is None:
        raise no_such_country(country)
    generic = read_table("prices", countries()[GENERIC] / "prices.csv")
    own = read_table("prices", folder / "prices.csv") if (folder / "prices.csv").is_file() else []
    _check(own, str(folder / "prices.csv"))
    per_euro = float(by_key(own).get("per_euro", {}).get("value", 0))
    return [{**row, "book_rate": "1"} for row in _laid_over(generic, own, per_euro)]


def price_table(parameters: Parameters, own: Table) -> Table:
    _check(own, tr("Prices"))
    is_merged = by_key(own).keys() == MEANINGS.keys() and all(row["low"] for row in own if row["key"] in TRADES)
    # A result holds all its prices, and so opens where its country's folder is not.
    book = own if is_merged else country_book(parameters.country)
    return _laid_over([{**row, "book_rate": row["book_rate"] or "1"} for row in book], own, parameters.exchange_rate)


def implied_rate(own: Table, book: Table) -> float | None:
    """The median ratio of the prices in both. It reflects the price level as well as the currency."""
    listed = {row["key"]: float(row["value"]) for row in book if row["key"] in TRADES}
    ratios = [float(row["value"]) / listed[row["key"]] for row in own if listed.get(row["key"]) and float(row["value"])]
    return median(ratios) if ratios else None


def _rate(book: Table, own: Table, given_rate: float) -> float | None:
    """Units of the user's currency to one of the book's; None if nothing tells."""
    listed = by_key(book)
    currency = by_key(own).get("currency", listed["currency"])["value"]
    if same_currency(currency, listed["currency"]["value"]):
        return 1.0
    if rate := given_rate or implied_rate([row for row in own if not row["book_rate"]], book):
        return rate
    for folder in (RESOURCES / "countries").iterdir():
        other = by_key(read_table("prices", folder / "prices.csv")) if (folder / "prices.csv").is_file() else {}
        if "per_euro" in other and same_currency(other["currency"]["value"], currency):
            return float(other["per_euro"]["value"]) / float(listed["per_euro"]["value"])
    return implied_rate(own, book)


def _laid_over(book: Table, own: Table, given_rate: float) -> Table:
    """Return the book with the user's prices laid over it, converted to the user's currency.

    With no rate to be had, the table stays in the book's currency: only the user's word for it is lost.
    """
    listed, given, rate = by_key(book), by_key(own), _rate(book, own, given_rate)
    if rate is None:
        del given["currency"]
    rows = []
    for key, meaning in MEANINGS.items():
        row = listed[key]
        if key in given:
            row = _completed(given[key], row)
        elif rate not in (None, 1) and (key in TRADES or key == "per_euro"):
            row = {**row, **_scaled(row, rate or 1, "value", "low", "high"), "book_rate": f"{rate:.12g}"}
        rows.append({**row, "meaning": meaning})
    return rows


def _scaled(row: PriceRow, factor: float, *columns: str) -> PriceRow:
    return {column: f"{float(row[column]) * factor:.12g}" for column in columns if row[column]}


def _completed(own: PriceRow, listed: PriceRow) -> PriceRow:
    """Return a user's price with its source and range filled in. With no range it gets the book's, in proportion."""
    row = {**own, "source": own["source"] or (GIVEN if own["key"] != "currency" else "")}
    if own["key"] in TRADES:
        usual = {"low": own["value"], "high": own["value"]}
        if float(listed["value"]):
            usual |= _scaled(listed, float(own["value"]) / float(listed["value"]), "low", "high")
        row |= {end: usual[end] for end in usual if not own[end]}
    return row


def _check(table: Table, place: str) -> None:
    problems = Problems()
    for row in table:
        key = row["key"]
        if key not in MEANINGS:
            near = get_close_matches(key, MEANINGS, 1)
            remedy = (
                tr("Did you mean {name}?", name=near[0])
                if near
                else tr("Allowed: {allowed}.", allowed=", ".join(MEANINGS))
            )
            problems.add(place, tr("There is no price {name}.", name=key), remedy)
        elif key in TRADES and not float(row["low"] or 0) <= float(row["value"]) <= float(row["high"] or "inf"):
            cause = tr(
                "{name} is {value}, which is not between its low and its high value.", name=key, value=row["value"]
            )
            problems.add(place, cause, tr("Correct those, or leave them empty."))
    problems.raise_any()
