"""The chapters on the stages, the agglomeration and carbon."""

from __future__ import annotations

from functools import partial

from ...base.text import tr
from ...result.digest import alternatives
from ..drawings.overview import overview_picture
from ..drawings.plan import stage_themes
from .council import rounded_costs, rounded_stages
from .document import TEXT_WIDTH
from .dossier import agglomerations
from .page import Blocks, Page, prose, with_total
from .verdict import Verdict

MAP_HEIGHT, MOST_MAPS = 115.0, 8
STAGES = {"stage": 0, "year": 0, "place": 0, "persons": 0, "length_m": 0, "outlay": 0, "tariff": 2, "retain_h": 0}
OLDER_STAGES = {"stage": 0, "zones": 0, "persons": 0, "capex": 0, "per_person": 0}
CARBON = {"co2_build": 1, "co2_year": 1}


def stages(page: Page) -> Blocks:
    if not (rows := page.tables["stages"].rows()):
        return
    is_dated = bool(rows[0]["year"])
    if is_dated:
        yield prose(
            tr("Each stage connects the most people that its money can, after the sewers that it needs."),
            tr("Each stage works on its own, and its pipes have their final size."),
            tr("The workbook has each stage's bill."),
        )
    yield page.layer(tr("Stages"), "stages", STAGES if is_dated else OLDER_STAGES, rounded_stages(page, rows), True)
    for row in [row for row in rows if row["length_m"]][:MOST_MAPS] if len(rows) > 1 else ():
        drawing = overview_picture(
            page.request, (TEXT_WIDTH, MAP_HEIGHT), partial(stage_themes, page.tables, row["stage"])
        )
        yield page.picture(tr("Stage {stage}, in {year}", stage=row["stage"], year=str(row["year"])), drawing)


def agglomeration(page: Page) -> Blocks:
    if threshold := Verdict(page).threshold():
        yield prose(threshold)
        yield from agglomerations(page, level=2)


def carbon(page: Page) -> Blocks:
    if rows := page.tables["carbon"].rows():
        yield prose(tr("These figures are rough: many of the factors are assumed."))
        yield page.layer(
            tr("Carbon by source"), "carbon", {"kind": 0, **CARBON}, with_total(rows, "kind", CARBON), True
        )
        if len(variants := alternatives(page.tables)) > 1:
            named = [{**row, "reason": ""} for row in rounded_costs(page, variants)]
            yield page.layer(tr("Carbon by variant"), "comparison", {"variant": 0, **CARBON}, named, True)
