"""What the planner should know about where the prices came from."""

from __future__ import annotations

from collections.abc import Iterator

from ..base.text import joined, tr
from ..model.findings import INFO, WARNING, Finding
from ..model.names import name_of
from ..settings.countries import country_folder
from ..settings.parameters import setting
from .price_book import by_key, country_book, same_currency
from .priced_settings import PricedSettings
from .prices import MEANINGS, TRADES

FAR = 1.5
"""A price this many times beyond an end of its range may be in another currency, or for another unit."""
EURO_PUMP_PRICES = {
    "grinder-medium": 6000,
    "grinder-large": 11_000,
    "centrifugal": 7500,
    "centrifugal-large": 14_000,
    "ways-table-10": 7500,
    "pneumatic-twin": 12_000,
    "pneumatic-balanced": 10_000,
}
"""The prices in version 1.0's pump table, which live on in users' copies of it."""


def price_findings(settings: PricedSettings) -> Iterator[Finding]:
    parameters, currency, from_book = settings.parameters, settings.prices.currency, settings.from_book()
    if from_book:
        message = tr(
            "Prices from the price book ({country}), and not from quotes: {count}. With no source: {assumed}.",
            country=name_of(parameters.country),
            count=len(from_book),
            assumed=len(settings.assumed()),
        )
        yield Finding(INFO, "prices_assumed", message, tr("Give a price list of your own."))
    converted = [row for row in from_book if float(row["book_rate"]) != 1]
    if converted:
        yield _conversion(settings, len(converted), float(converted[0]["book_rate"]))
    elif parameters.exchange_rate not in (0, 1) and from_book:
        message = tr("The exchange rate was not used: the price book is in {currency} already.", currency=currency)
        yield Finding(WARNING, "currency", message, tr("Name your currency in a price list."))
    if settings.unmet_currency:
        message = tr(
            "Costs are in {currency}, since nothing says what {named} is worth.",
            currency=currency,
            named=settings.unmet_currency,
        )
        yield Finding(
            WARNING, "currency", message, tr("Set {setting}, or give some prices.", setting=setting("exchange_rate"))
        )
    yield from _far_from_the_book(settings)
    if in_per_cent := [
        row for row in settings.tables["prices"] if row["source"].endswith("%") and not row["book_rate"]
    ]:
        read = ", ".join(f"{row['key']} {row['source']} → {row['value']}" for row in in_per_cent)
        yield Finding(INFO, "per_cent", tr("Figures with a per cent sign were read as: {figures}.", figures=read), "")
    in_euros = [pump.model for pump in settings.pumps if EURO_PUMP_PRICES.get(pump.model) == pump.price]
    if in_euros and not same_currency(currency, "EUR"):
        message = tr(
            "These pumps seem to be priced in euros, not in {currency}: {models}.",
            currency=currency,
            models=", ".join(in_euros),
        )
        yield Finding(WARNING, "currency", message, tr("Correct their prices in the pump table, or remove their rows."))


def _far_from_the_book(settings: PricedSettings) -> Iterator[Finding]:
    if country_folder(settings.parameters.country) is None:
        return
    table, book = by_key(settings.tables["prices"]), by_key(country_book(settings.parameters.country))
    rate = 1.0
    if not same_currency(settings.prices.currency, book["currency"]["value"]):
        rate = settings.prices.per_euro / float(book["per_euro"]["value"])
    own = {key: float(row["value"]) / rate for key, row in table.items() if key in TRADES and not row["book_rate"]}
    ends = {key: (float(book[key]["low"] or 0), float(book[key]["high"] or "inf")) for key in own}
    if far := [key for key, (low, high) in ends.items() if own[key] and not low / FAR <= own[key] <= high * FAR]:
        message = tr(
            "These prices were read in {currency}, and lie far outside the price book's range: {names}.",
            currency=settings.prices.currency,
            names=joined([tr(MEANINGS[key]) for key in far], "; "),
        )
        remedy = tr("Check that each is for that unit, and that your price list names its currency.")
        yield Finding(WARNING, "currency", message, remedy)


def _conversion(settings: PricedSettings, count: int, rate: float) -> Finding:
    told = tr(
        "Prices converted to {currency} at {rate:.4g}: {count}.",
        currency=settings.prices.currency,
        rate=rate,
        count=count,
    )
    if settings.parameters.exchange_rate:
        return Finding(
            INFO,
            "prices_converted",
            joined([told, tr("That is your exchange rate.")]),
            tr("Give a price list of your own."),
        )
    if len(settings.from_book()) < len(TRADES):
        why = tr("That is the median ratio of your prices to the book's.")
    else:
        why = tr("That is the rate in the price books.")
    return Finding(
        WARNING,
        "prices_converted",
        joined([told, why]),
        tr("Set {setting} to use another.", setting=setting("exchange_rate")),
    )
