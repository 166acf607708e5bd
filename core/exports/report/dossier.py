"""The dossier from which a council can resolve on its agglomeration."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...base.text import joined, tr
from ...model.names import name_of
from ...result.schema import LAYERS
from ...result.tables import Row
from ..drawings.map_sheets import MapSheets
from ..drawings.overview import overview_picture
from ..drawings.plan import agglomeration_themes
from ..drawings.rendering import write_pdf
from ..request import Request
from .page import TEXT_WIDTH, Page

SCALE, MAP_HEIGHT = 10_000, 150.0
DIRECTIVE_FROM = 1000.0
"""The PE from which Directive 2024/3019 asks for sewers."""
LOAD = {"load_pe": 0, "pe_homes": 0, "pe_guests": 0, "pe_other": 0, "pe_onsite": 0}
LENGTHS = {"old_km": 2, "new_km": 2, "gravity_km": 2, "pumped_km": 2, "vacuum_km": 2}
RATIOS = {"persons": 0, "beds": 0, "pers_km": 1, "area_ha": 1, "pe_ha": 1}


def write_dossier(request: Request, path: Path, map_path: Path) -> None:
    page = Page(request)
    path.write_text(page.document(request.titles.title, _pieces(page, map_path.name)), encoding="utf-8")
    sheets = MapSheets(replace(request, scale=SCALE), agglomeration_themes, tr("Agglomeration"))
    write_pdf(sheets, map_path, request.titles.title, request.titles.author)


def _pieces(page: Page, map_name: str) -> Iterator[str]:
    request, tables = page.request, page.request.tables
    yield page.heading(tr("Agglomeration"))
    if not len(tables["agglomerations"]):
        is_older = not any(tables["buildings"]["use"])
        old = tr("This result is from an earlier version. Check it, and export the checked result.")
        yield page.tag("p", old if is_older else tr("No part of this network meets the rule."), "lead")
    for row in tables["agglomerations"].rows():
        yield from _agglomeration(page, row)
    picture = overview_picture(request, (TEXT_WIDTH, MAP_HEIGHT), partial(agglomeration_themes, tables))
    yield page.drawing(picture, tr("The map at 1:10,000 is in {name}.", name=map_name))
    yield from _left_on_site(page)


def _agglomeration(page: Page, row: Row) -> Iterator[str]:
    tables = page.request.tables
    own = (
        place for place, each in zip(tables["buildings"]["place"], tables["buildings"]["agglom"]) if each == row["id"]
    )
    yield page.tag(
        "h2", tr("Agglomeration {number}, to {plant}", number=row["id"], plant=page.request.label_of[row["node"]])
    )
    reached = row["pers_km" if row["kind"] == "per_km" else "pe_ha"]
    rule = tr("The rule asks for {required:g} {rule}.", required=row["required"], rule=name_of(row["kind"]))
    yield page.prose(
        tr("It lies in: {places}.", places=joined(sorted(set(filter(None, own))), ", ")),
        rule,
        tr("It has {reached:,.1f}.", reached=reached) if reached else tr("It needs no new sewer."),
        tr("Its load is under the {least:,.0f} PE from which the Directive applies.", least=DIRECTIVE_FROM)
        if row["load_pe"] < DIRECTIVE_FROM
        else "",
    )
    for fields in (LOAD, LENGTHS, RATIOS):
        lines = [
            (LAYERS["agglomerations"].field(name).alias(""), page.amount(row[name], digits))
            for name, digits in fields.items()
        ]
        yield page.table((), lines, "dense")
    note = tr("The greatest week is taken to have every load in use. Zoned land and house connections do not count.")
    yield page.tag("p", note, "note")


def _left_on_site(page: Page) -> Iterator[str]:
    tables, rows = page.request.tables, []
    buildings = tables["buildings"].rows()
    for zone in (row for row in tables["zones"].rows() if row["system"] == "onsite"):
        own = [row for row in buildings if row["zone"] == zone["id"]]
        load, within = (
            sum(row["pe"] or row["persons"] for row in rows) for rows in (own, [row for row in own if row["agglom"]])
        )
        ground = name_of(zone["article_4"]) if zone["article_4"] else tr("none is shown")
        amounts = (zone["buildings"], load, within, zone["annual"], zone["alt_annual"])
        rows.append((str(zone["id"]), zone["place"], ground, *map(page.amount, amounts)))
    if rows:
        yield page.tag("h2", tr("Buildings served on-site"))
        yield page.prose(
            tr(
                "Article 4 of Directive 2024/3019 allows individual systems on three grounds. "
                "Whether a cost is excessive is for the council to judge."
            )
        )
        money = f"[{tables.currency}]"
        headings = (
            tr("Zone"),
            tr("Village"),
            tr("Ground for staying on-site"),
            tr("Buildings"),
            tr("PE"),
            tr("PE in an agglomeration"),
        )
        yield page.table(
            (*headings, joined([tr("A year, on-site"), money]), joined([tr("A year, with a sewer"), money])),
            rows,
            "dense",
        )
