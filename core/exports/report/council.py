"""The two pages that a council reads. They name no setting, field or unit of the trade."""

from __future__ import annotations

from ...base.text import capitalised, joined, tr
from ...model.names import name_of
from ...result.digest import alternatives, variant_name
from ...result.tables import Row
from ..drawings.overview import overview_picture
from .document import TEXT_WIDTH, Bullets, Heading, KeyFigure, KeyFigures, Paragraph, Table
from .page import Blocks, Page, prose, with_total
from .risks import risks
from .verdict import Verdict

MAP_HEIGHT = 165.0
STAGES_LISTED, MOST_RISKS = 4, 4


def pages(page: Page) -> Blocks:
    verdict = Verdict(page)
    yield Heading(tr("Summary for the council"), on_new_page=True)
    if errors := page.figure("errors"):
        alarm = tr("This design will not work as it is. Errors: {count}. See the findings.", count=int(errors))
        yield Paragraph(alarm, "alarm")
    yield Paragraph(joined([verdict.opening(), verdict.headline()]), "lead")
    yield prose(*verdict.works(), *verdict.against_others())
    yield _key_figures(page, verdict)
    yield page.picture(tr("The plan at a glance"), overview_picture(page.request, (TEXT_WIDTH, MAP_HEIGHT)))
    if page.money.lines:
        yield Heading(tr("Who pays"), 2)
        has_grant = page.money.lines["grant"].public
        yield who_pays(page, "", ("investment", *(("grant", "own_funds") if has_grant else ()), "running"))
    if stages := page.tables["stages"].rows():
        yield Heading(tr("When"), 2)
        yield _stages(page, stages)
    if len(rows := alternatives(page.tables)) > 1:
        yield Heading(tr("Alternatives"), 2)
        yield _alternatives(page, rows)
        yield from note_on_rough(rows)
    yield Heading(tr("Main risks"), 2)
    yield Bullets(list(risks(page))[:MOST_RISKS])


def _key_figures(page: Page, verdict: Verdict) -> KeyFigures:
    money, served = page.money, sum(row["persons"] for row in verdict.sewered)
    in_area = tr("of {count:,.0f} in the area", count=page.figure("persons"))
    if verdict.is_checked or not money.lines:
        sums = {tr("Capital cost"): money.capex}
    else:
        sums = {tr("The commune must find"): money.to_find.public, tr("The owners must find"): money.to_find.private}
    figures = [KeyFigure(label, money.said(amount), money.range_of(amount)) for label, amount in sums.items()]
    if bill := page.figure("household_bill"):
        figures.append(KeyFigure(tr("A household's bill a year"), money.said(round(bill, -1)), tr("net of VAT")))
    return KeyFigures([*figures, KeyFigure(tr("Persons connected"), page.amount(served).text, in_area)])


def who_pays(page: Page, caption: str, kinds: tuple[str, ...]) -> Table:
    lines = page.money.lines
    rows = [(capitalised(name_of(kind)), *map(page.amount, (*lines[kind], sum(lines[kind])))) for kind in kinds]
    return Table(caption, ("", *map(page.in_currency, (tr("Commune"), tr("Owners"), tr("Total")))), rows)


def rounded_stages(page: Page, stages: list[Row]) -> list[Row]:
    """Return the stages with their total. A result of format 2 has only the works of each."""
    money = page.money
    summed = {"persons": 0, "length_m": 0, "outlay": money.decimals, "capex": money.decimals}
    totals = {"outlay": money.to_find.public, "capex": money.lines["works"].public} if money.lines else {}
    return with_total(stages, "stage", summed, totals)


def _stages(page: Page, stages: list[Row]) -> Table:
    *rows, total = rounded_stages(page, stages)
    if later := rows[STAGES_LISTED - 1 :] if len(rows) > STAGES_LISTED else []:
        sums = {name: sum(row[name] for row in later) for name in ("persons", "capex", "outlay")}
        spans = {name: f"{later[0][name]}–{later[-1][name]}" for name in ("stage", "year")}
        rows[STAGES_LISTED - 1 :] = [{**later[-1], **sums, **spans}]
    fields = {"year": 0, "persons": 0, "outlay": 0, "tariff": 2} if stages[0]["year"] else {"persons": 0, "capex": 0}
    return page.layer("", "stages", {"stage": 0, **fields}, [*rows, total], has_total=True)


def note_on_rough(rows: list[Row]) -> Blocks:
    if any(row["rough"] for row in rows):
        yield Paragraph(tr("The cost of a rough variant may be a few per cent off."), "note")


def why_not(row: Row) -> str:
    """Return why an alternative has errors."""
    if not row["errors"]:
        return ""
    return joined([tr("It would not work as it is, with {count:d|error|errors}.", count=row["errors"]), row["reason"]])


def rounded_costs(page: Page, rows: list[Row]) -> list[Row]:
    """Return the alternatives with their names and rounded costs. The plan's own are those of the other pages."""
    money = page.money
    *others, own = [{**row, "variant": capitalised(variant_name(row)), "reason": why_not(row)} for row in rows]
    for row in others:
        row |= {"capex": round(row["capex"], money.decimals), "annual": round(row["annual"], money.yearly_decimals)}
    return [*others, {**own, "capex": money.capex, "annual": money.annual, "reason": ""}]


def _alternatives(page: Page, rows: list[Row]) -> Table:
    rows = rounded_costs(page, rows)
    costs = tr("To build, all payers, net"), tr("A year, with renewal and interest")
    cells = [(row["variant"], *(page.amount(row[name]) for name in ("sewered", "capex", "annual"))) for row in rows]
    headings = "", tr("Sewered buildings"), *map(page.in_currency, costs)
    return Table("", headings, cells, True, [row["reason"] for row in rows])
