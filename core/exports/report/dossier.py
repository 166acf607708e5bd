"""The dossier from which a council can resolve on its agglomeration."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...base.text import joined, tr
from ...model.names import name_of
from ...result.digest import apportioned
from ...result.schema import LAYERS
from ...result.tables import Row
from ..drawings.map_sheets import MapSheets
from ..drawings.overview import overview_picture
from ..drawings.plan import agglomeration_themes
from ..drawings.rendering import write_pdf
from ..request import Request
from .document import TEXT_WIDTH, Heading, Paragraph, Table
from .page import Blocks, Page, prose

SCALE, MAP_HEIGHT = 10_000, 150.0
DIRECTIVE_FROM = 1000.0
"""The PE from which Directive 2024/3019 asks for sewers."""
BY_SOURCE, BY_KIND = ("pe_homes", "pe_guests", "pe_other"), ("gravity_km", "pumped_km", "vacuum_km")
FIGURES = {
    **dict.fromkeys(("load_pe", *BY_SOURCE, "pe_onsite"), 0),
    **dict.fromkeys(("old_km", "new_km", *BY_KIND), 2),
    **{"persons": 0, "beds": 0, "pers_km": 1, "area_ha": 1, "pe_ha": 1},
}


def write_dossier(request: Request, path: Path, map_path: Path) -> None:
    page = Page(request)
    picture = overview_picture(request, (TEXT_WIDTH, MAP_HEIGHT), partial(agglomeration_themes, request.tables))
    caption = tr("The map at 1:10,000 is in {name}.", name=map_path.name)
    blocks = [*page.heading(tr("Agglomeration")), *agglomerations(page, level=1), page.picture(caption, picture)]
    page.write([*blocks, *_left_on_site(page)], path)
    sheets = MapSheets(replace(request, scale=SCALE), agglomeration_themes, tr("Agglomeration"))
    write_pdf(sheets, map_path, request.titles.title, request.titles.author)


def agglomerations(page: Page, level: int) -> Blocks:
    tables = page.tables
    if not len(tables["agglomerations"]):
        is_older = not any(tables["buildings"]["use"])
        old = tr("This result is from an earlier version. Check it, and export the checked result.")
        yield prose(old if is_older else tr("No part of this network meets the rule."))
    for row in tables["agglomerations"].rows():
        plant = page.request.label_of[row["node"]]
        yield Heading(tr("Agglomeration {number}, to {plant}", number=row["id"], plant=plant), level)
        yield from _agglomeration(page, row)


def _agglomeration(page: Page, row: Row) -> Blocks:
    buildings = page.tables["buildings"]
    own = Counter(place for place, each in zip(buildings["place"], buildings["agglom"]) if place and each == row["id"])
    reached = row["pers_km" if row["kind"] == "per_km" else "pe_ha"]
    yield prose(
        tr("It lies in: {places}.", places=joined([place for place, _ in own.most_common()], ", ")),
        tr("The rule asks for {required:g} {rule}.", required=row["required"], rule=name_of(row["kind"])),
        tr("It has {reached:,.1f}.", reached=reached) if reached else tr("It needs no new sewer."),
        tr("Its load is under the {least:,.0f} PE from which the Directive applies.", least=DIRECTIVE_FROM)
        if row["load_pe"] < DIRECTIVE_FROM
        else "",
    )
    for whole, parts, step in (("load_pe", BY_SOURCE, 1), ("new_km", BY_KIND, 0.01)):
        rounded = apportioned([row[name] for name in parts], step)
        row = {**row, **dict(zip(parts, rounded)), whole: sum(rounded)}
    schema = LAYERS["agglomerations"]
    lines = [(schema.field(name).alias(""), page.amount(row[name], digits)) for name, digits in FIGURES.items()]
    yield Table(tr("The figures for the resolution"), (tr("Item"), tr("Value")), lines)
    note = tr("The greatest week is taken to have every load in use. Zoned land and house connections do not count.")
    yield Paragraph(note, "note")


def _left_on_site(page: Page) -> Blocks:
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
        yield Heading(tr("Buildings served on-site"))
        yield prose(
            tr(
                "Article 4 of Directive 2024/3019 allows individual systems on three grounds. "
                "Whether a cost is excessive is for the council to judge."
            )
        )
        headings = (
            tr("Zone"),
            tr("Village"),
            tr("Ground for staying on-site"),
            tr("Buildings"),
            tr("PE"),
            tr("PE in an agglomeration"),
        )
        costs = map(page.in_currency, (tr("A year, on-site"), tr("A year, with a sewer")))
        yield Table(tr("The grounds for staying on-site"), (*headings, *costs), rows)
