"""The study's chapters on the stages, the cash flow and carbon."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ...base.text import joined, tr
from ..drawings.overview import overview_picture
from ..drawings.plan import stage_themes
from .page import TEXT_WIDTH, Page

MAP_HEIGHT = 110.0
STAGES = {"stage": 0, "year": 0, "place": 0, "persons": 0, "length_m": 0, "outlay": 0, "tariff": 2, "retain_h": 0}
OLDER_STAGES = {"stage": 0, "zones": 0, "persons": 0, "capex": 0, "per_person": 0}
QUANTITIES = {"item": 0, "quantity": 0, "unit": 0, "price": 2, "cost": 0}
CASH_FLOW = {"year": 0, "invested": 0, "renewed": 0, "running": 0, "tax": 0, "volume_m3": 0, "income": 0}
CARBON = {"kind": 0, "co2_build": 1, "co2_year": 1}
VARIANTS = {"variant": 0, "co2_build": 1, "co2_year": 1}


def stages_chapter(page: Page) -> Iterator[str]:
    request, tables = page.request, page.request.tables
    if not (stages := tables["stages"].rows()):
        return
    if not len(tables["stage_bills"]):
        yield page.layer("stages", OLDER_STAGES, kind="dense")
        return
    yield page.prose(tr("Each stage works on its own, and its pipes have their final size."))
    yield page.layer("stages", STAGES, kind="dense")
    for stage in [row["stage"] for row in stages if row["length_m"]] if len(stages) > 1 else ():
        title = tr("Stage {stage}", stage=stage)
        yield page.drawing(
            overview_picture(request, (TEXT_WIDTH, MAP_HEIGHT), partial(stage_themes, tables, stage)), title
        )
        if request.appendix:
            lines = [row for row in tables["stage_bills"].rows() if row["stage"] == stage]
            total = {"item": tr("Total"), "cost": sum(row["cost"] for row in lines)}
            yield page.layer("stage_bills", QUANTITIES, [*lines, total], "dense total")


def cash_flow_chapter(page: Page) -> Iterator[str]:
    tables = page.request.tables
    summary = {
        key: float(value)
        for key, value in tables.pairs("summary").items()
        if key.startswith(("present", "dgc_", "household")) and value
    }
    if "dgc_staged" not in summary:
        return
    yield page.prose(
        tr(
            "To {year}, the commune's costs have a present value of {present_value:,.0f} {currency}, "
            "or {dgc_staged:,.2f} {currency} for each cubic metre.",
            year=str(tables["cash_flow"]["year"][-1]),
            currency=tables.currency,
            **{**summary, "present_value": round(summary["present_value"], -3)},
        )
    )
    if "household_bill" in summary:
        bill = tr(
            "At the last tariff a household pays {household_bill:,.0f} {currency} a year, net. "
            "Emptying a sealed tank costs it {household_tank:,.0f} {currency}.",
            currency=tables.currency,
            **summary,
        )
        share = ""
        if "household_percent" in summary:
            share = tr(
                "That is {household_percent:.1f}% of its income. The OECD's limit is 3 to 5%, with water.", **summary
            )
        yield page.prose(joined([bill, share]))
    yield page.layer("cash_flow", CASH_FLOW, kind="dense")


def carbon_chapter(page: Page) -> Iterator[str]:
    tables = page.request.tables
    if rows := tables["carbon"].rows():
        total = {name: sum(row[name] or 0 for row in rows) for name in ("co2_build", "co2_year")}
        yield page.prose(tr("These figures are rough: many of the factors are assumed."))
        yield page.layer("carbon", CARBON, [*rows, {"kind": tr("Total"), **total}], "dense total")
        if len(tables["comparison"]) > 1:
            yield page.layer("comparison", VARIANTS, kind="dense")
