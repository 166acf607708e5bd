"""The chapters on what is to be built: the variants, the plan for each village, and the works."""

from __future__ import annotations

from collections import Counter, defaultdict
from itertools import groupby

from ...base.text import capitalised, joined, tr
from ...model.names import name_of, pipe_name
from ...result.digest import alternatives
from ...result.tables import Row
from ..drawings.flow_diagram import flow_diagram
from .council import note_on_rough, rounded_costs
from .document import TEXT_WIDTH, Blank, Bullets, Heading, Table
from .page import Blocks, Page, largest, prose, with_total
from .verdict import Verdict

COMPARISON = {"variant": 0, "sewered": 0, "length_m": 0, "stations": 0, "capex": 0, "annual": 0, "per_person": 0}
PLANTS = {"node": 0, "place": 0, "new": 0, "kind": 0, "load_pe": 0, "built_pe": 0, "land_m2": 0}
MOST_VILLAGES, MOST_DESCRIBED, MOST_REASONS = 60, 25, 6
DIAGRAM_HEIGHT = 215.0


def variants(page: Page) -> Blocks:
    if len(rows := alternatives(page.tables)) > 1:
        yield prose(
            tr(
                "The annual cost decides. It is that of running the works, with their renewal and the interest on them."
            ),
            tr(
                "Every variant serves the same buildings. Those that its system cannot reach have a pump "
                "or an on-site plant."
            ),
            *Verdict(page).against_others(),
        )
        yield page.layer(tr("The variants, net of VAT"), "comparison", COMPARISON, rounded_costs(page, rows), True)
        yield from note_on_rough(rows)
    yield Blank(tr("Other variants that were considered, and why they were dropped"))


def by_village(page: Page) -> Blocks:
    money, villages = page.money, page.tables["settlements"].rows()
    if villages:
        yield Bullets(_described(page, sorted(villages, key=lambda row: -row["persons"])))
        yield prose(
            tr("A pipe, a station or a plant that villages share is split by the sewage that each sends through it.")
        )
        summed = dict.fromkeys(("persons", "buildings", "sewered", "length_m"), 0)
        summed |= {"capex": money.decimals + 1, "annual": money.yearly_decimals + 1}
        rows = largest(villages, MOST_VILLAGES, "name", summed)
        rows = _scaled(_scaled(rows, "capex", money.capex), "annual", money.annual)
        fields = {"name": 0, "system": 0, **summed}
        yield page.layer(
            tr("The plan by village, net of VAT"), "settlements", fields, with_total(rows, "name", summed), True
        )
    yield from _on_site(page)


def _scaled(rows: list[Row], name: str, rounded_total: float) -> list[Row]:
    """Share out a rounded total. It is rounded too coarsely to round a hamlet's part at the same place."""
    exact = sum(row[name] for row in rows)
    is_same = exact and abs(rounded_total / exact - 1) < 0.02
    return [{**row, name: row[name] * rounded_total / exact} for row in rows] if is_same else rows


def _described(page: Page, villages: list[Row]) -> list[str]:
    """Return a few sentences for each village with sewers, and one for all the others."""
    analysis, labels = page.request.analysis, page.request.labels
    outlets = dict(zip(analysis.network.node_id.tolist(), labels[analysis.network.forest().root]))
    years = {row["stage"]: row["year"] for row in page.tables["stages"].rows()}
    homes: dict[str, list[Row]] = defaultdict(list)
    for row in page.tables["buildings"].rows():
        homes[row["place"]].append(row)
    texts: list[str] = []
    for village in [row for row in villages if row["sewered"]][:MOST_DESCRIBED]:
        own = [row for row in homes[village["name"]] if row["node"]]
        count, dates = (
            Counter(row["system"] for row in own),
            sorted({years[row["stage"]] for row in own if row["stage"]}),
        )
        sentences = [
            tr(
                "{village}: sewers for {sewered:,d} of {count:,d|building|buildings}, to {plants}.",
                village=village["name"],
                sewered=village["sewered"],
                count=village["buildings"],
                plants=", ".join(sorted({outlets[row["node"]] for row in own})),
            ),
            tr("With a house pump: {count:,d}.", count=count["pressure"]) if count["pressure"] else "",
            tr("By vacuum: {count:,d}.", count=count["vacuum"]) if count["vacuum"] else "",
            tr("Built in {years}.", years=", ".join(map(str, dates))) if dates else "",
        ]
        texts.append(joined(sentences))
    if without := [row for row in villages if not row["sewered"]]:
        sizes = {"count": len(without), "persons": sum(row["persons"] for row in without)}
        texts.append(
            tr("On-site treatment alone: {count:d|place|places} with {persons:,.0f|inhabitant|inhabitants}.", **sizes)
        )
    return texts


def _on_site(page: Page) -> Blocks:
    groups: dict[tuple[str, str], list[float]] = defaultdict(list)
    for row in page.tables["buildings"].rows():
        if row["system"] == "onsite":
            groups[row["onsite"] or "onsite_plant", row["reason"] or ""].append(row["persons"])
    if not groups:
        return
    summed = {"buildings": 0, "persons": 0}
    rows: list[Row] = [
        {"option": capitalised(name_of(option)), "why": reason, "buildings": len(persons), "persons": sum(persons)}
        for (option, reason), persons in groups.items()
    ]
    rows = with_total(largest(rows, MOST_REASONS, "option", summed), "option", summed)
    cells = [(row["option"], row.get("why"), *(page.amount(row[name]) for name in summed)) for row in rows]
    headings = tr("On-site option"), tr("Reason"), tr("Buildings"), tr("Persons")
    yield Table(tr("Buildings served on-site"), headings, cells, has_total=True)


def works(page: Page) -> Blocks:
    if not len(page.tables["pipes"]):
        return
    yield _pipes(page)
    if len(page.tables["plants"]):
        yield page.layer(tr("Treatment plants"), "plants", PLANTS)
    yield Heading(tr("Flow diagram"), 2)
    caption = tr("Where each village's sewage goes, with its inhabitants and each station's output")
    yield page.picture(caption, flow_diagram(page.request, (TEXT_WIDTH, DIAGRAM_HEIGHT)))


def _pipes(page: Page) -> Table:
    def kind_of(pipe: Row) -> tuple[bool, str]:
        return bool(pipe["existing"]), pipe["system"]

    rows = []
    for (is_old, system), group in groupby(sorted(page.tables["pipes"].rows(), key=kind_of), key=kind_of):
        alike = list(group)
        rows.append(
            {
                "name": joined([capitalised(pipe_name(system)), tr("(existing)") if is_old else ""]),
                "sizes": ", ".join(f"{od:.0f}" for od in sorted({round(pipe["od_mm"]) for pipe in alike})),
                "length": sum(pipe["length_m"] for pipe in alike),
                "depth": page.amount(max(pipe["depth_m"] for pipe in alike), 1),
            }
        )
    rows = with_total(rows, "name", {"length": 0})
    cells = [(row["name"], row.get("sizes"), page.amount(row["length"]), row.get("depth")) for row in rows]
    headings = tr("Pipes"), tr("Outer diameters [mm]"), tr("Length [m]"), tr("Greatest depth [m]")
    return Table(tr("The network"), headings, cells, has_total=True)
