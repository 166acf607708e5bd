"""The chapters on what the plan costs to build and to run, and on the tariff."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ...base.text import tr
from ...economics import items
from ...economics.bill import Bill
from ...economics.finance import owners_shares
from ...economics.items import Item
from ...result.digest import apportioned
from .council import rounded_stages, who_pays
from .document import Blank, Paragraph, Table
from .money import ON_TOP, decimals_of
from .page import Blocks, Page, prose

GROUPS = {
    tr("Gravity sewers and manholes"): (Item.SEWER, Item.MANHOLE, Item.DROP),
    tr("Pumped and vacuum mains"): (Item.PUMPED_MAIN, Item.VACUUM_MAIN),
    tr("Rock, dewatering and surfaces"): items.TRENCH_ITEMS,
    tr("Crossings and easements"): (Item.CROSSING, Item.EASEMENT),
    tr("Stations"): items.STATION_ITEMS,
    tr("Upgrades of the existing network"): (Item.NEW_PIPE, Item.NEW_PUMPS),
    tr("Treatment plants"): (*items.PLANT_ITEMS, Item.TREATMENT),
    tr("House connections"): (
        *items.DRAIN_ITEMS,
        *items.PRESSURE_CONNECTION_ITEMS,
        Item.CONNECTION_CROSSING,
        Item.HOUSE_ROCK,
    ),
    tr("House pumps and valve pits"): (Item.HOUSE_PUMP, Item.VALVE_PIT, Item.TRUNK_CONNECTION),
    tr("On-site plants and tanks"): items.ONSITE_ITEMS,
    tr("Emptying tanks"): (Item.HAULAGE,),
    tr("Flushing"): (Item.SEWER_FLUSHING, Item.MAIN_FLUSHING),
}
FITTINGS, POWER = tr("Fittings, and remedies for smell and surge"), tr("Electricity")
GROUP_OF = {item: group for group, own in GROUPS.items() for item in own}
YEARLY = ("renewed", "running", "tax", "income")
EVERY_YEAR, THEN_EVERY = 10, 5
"""The cash flow is shown for so many years, and then for every so many, and for those with an outlay."""


def costs(page: Page) -> Blocks:
    money, bill = page.money, Bill(page.request.analysis, page.request.outcome.settings.unit_costs)
    owners, groups = owners_shares(bill), [*GROUPS, FITTINGS, POWER]
    building, running = np.zeros((2, len(groups), 2))
    for item, line in bill.lines.items():
        group, power = groups.index(GROUP_OF.get(item, FITTINGS)), bill.unit_costs.energy(line.energy)
        shares = np.array([(1 - owners[item]) * np.ones(len(line.rows)), owners[item] * np.ones(len(line.rows))])
        building[group] += shares @ line.capex
        running[group] += shares @ (line.running - power)
        running[groups.index(POWER)] += shares @ power

    def table(caption: str, amounts: Floats, kind: str, decimals: int) -> Table:
        totals = money.lines.get(kind) or amounts.sum(axis=0).round(decimals)
        # The rounded totals are shared out, as small groups would vanish at the place at which those are rounded.
        columns = [
            apportioned(column * total / (column.sum() or 1), 10.0 ** -(decimals + 1), total)
            for column, total in zip(amounts.T, totals)
        ]
        rows = [(name, *own) for name, *own in zip(groups, *columns) if any(own)] + [(tr("Total"), *totals)]
        cells = [(name, *map(page.amount, (*own, sum(own)))) for name, *own in rows]
        return Table(caption, ("", *map(page.in_currency, (tr("Commune"), tr("Owners"), tr("Total")))), cells, True)

    yield prose(
        tr("The works cost about {amount}, net of VAT.", amount=money.said(money.capex)),
        tr("With renewal, interest and running, that is {amount} a year.", amount=money.said(money.annual)),
        tr("The workbook has the bill of quantities, to the cent."),
    )
    yield table(tr("The works, net of VAT"), building, "works", money.decimals)
    if money.lines:
        yield who_pays(page, tr("From the works to what must be found"), (*ON_TOP, "investment", "grant", "own_funds"))
    yield table(tr("Running costs a year, net of VAT"), running, "running", decimals_of(running.sum()))
    yield Blank(tr("Where the money is to come from: own funds, grants and loans"))


def tariff(page: Page) -> Blocks:
    figure, currency = page.figure, page.tables.currency
    if not figure("tariff"):
        return
    yield prose(
        tr(
            "To cover the commune's costs, with renewal and interest, the tariff is {tariff:,.2f} {currency}/m³ "
            "net, or {yearly:,.0f} {currency} a year for each person connected.",
            tariff=figure("tariff"),
            yearly=figure("tariff") * page.parameters.litres_per_day * 365 / 1000,
            currency=currency,
        ),
        tr(
            "With the owners' costs too, a cubic metre costs {dgc:,.2f} {currency} (DGC).",
            dgc=figure("dgc"),
            currency=currency,
        ),
    )
    if figure("dgc_staged"):
        yield from _in_time(page)


def _in_time(page: Page) -> Blocks:
    names = ("present_value", "dgc_staged", "household_bill", "household_tank", "household_percent")
    figures, years = {name: page.figure(name) for name in names}, page.tables["cash_flow"].rows()
    figures["present_value"] = round(figures["present_value"], page.money.decimals)
    share = tr("That is {household_percent:.1f}% of its income. The OECD's limit is 3 to 5%, with water.", **figures)
    yield prose(
        tr(
            "At the last tariff a household pays {household_bill:,.0f} {currency} a year, net.",
            currency=page.tables.currency,
            **figures,
        ),
        share if figures["household_percent"] else "",
        tr(
            "Emptying a sealed tank costs it {household_tank:,.0f} {currency}.",
            currency=page.tables.currency,
            **figures,
        ),
    )
    if not figures["household_percent"]:
        yield Blank(tr("A household's income here, and the share of it that this bill and that for water take"))
    yield prose(
        tr(
            "To {year}, the commune's costs have a present value of {present_value:,.0f} {currency}, "
            "or {dgc_staged:,.2f} {currency} for each cubic metre.",
            year=str(years[-1]["year"]),
            currency=page.tables.currency,
            **figures,
        )
    )
    shown = [
        row
        for place, row in enumerate(years)
        if place < EVERY_YEAR or not place % THEN_EVERY or row["invested"] or row["renewed"] or row is years[-1]
    ]
    *stages, _ = rounded_stages(page, page.tables["stages"].rows())
    outlays = {row["year"]: row["outlay"] for row in stages}
    shown = [{**row, "invested": outlays.get(row["year"], 0)} for row in shown]
    fields = {"year": 0, "invested": 0, **dict.fromkeys(YEARLY, page.money.yearly_decimals + 1), "volume_m3": 0}
    yield page.layer(tr("Cash flow"), "cash_flow", fields, shown)
    yield Paragraph(tr("The workbook has every year."), "note")
