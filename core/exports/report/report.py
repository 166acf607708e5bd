"""The concept study: its title page and contents, two pages for the council, the chapters, and an appendix."""

from __future__ import annotations

from pathlib import Path

from ...base.languages import language_of
from ...base.text import tr
from ..request import Request
from . import appendix, basis, costs, council, risks, solution, time_chapters
from .document import Blank, Contents, Heading, Paragraph, Table
from .page import Blocks, Page


def write_report(request: Request, path: Path) -> None:
    page = Page(request)
    page.write(_study(page), path)


def _study(page: Page) -> Blocks:
    yield from _title_page(page)
    yield Contents(tr("Contents"))
    yield from council.pages(page)
    chapters = {
        tr("Purpose and legal basis"): basis.purpose,
        tr("The existing state"): basis.existing_state,
        tr("Population and sewage balance"): basis.balance,
        tr("Variants"): solution.variants,
        tr("The plan, village by village"): solution.by_village,
        tr("Sewers, stations and plants"): solution.works,
        tr("Stages"): time_chapters.stages,
        tr("Costs"): costs.costs,
        tr("Tariff and affordability"): costs.tariff,
        tr("Agglomeration"): time_chapters.agglomeration,
        tr("Carbon"): time_chapters.carbon,
        tr("Risks"): risks.chapter,
        tr("Surveys and permits to come"): risks.surveys_and_permits,
    }
    for done, (title, chapter) in enumerate(chapters.items()):
        page.request.progress.tick(0.8 * done / len(chapters))
        if blocks := list(chapter(page)):
            yield Heading(title, on_new_page=not done)
            yield from blocks
    if page.request.appendix:
        yield Heading(tr("Appendix"), on_new_page=True)
        yield from appendix.appendix(page)


def _title_page(page: Page) -> Blocks:
    titles, name = page.request.titles, Blank(tr("name"))
    yield Paragraph(tr("Sewerage concept study"), "subtitle")
    yield Paragraph(titles.title, "title")
    facts = [(tr("Investor"), titles.investor or name), (tr("Date"), titles.date)]
    yield Table("", (), [*facts, (tr("Contract"), Blank(tr("number and date")))])
    roles = {tr("Author"): titles.author or name, tr("Checked by"): name, tr("Accepted for the investor"): name}
    # The last cell's empty lines make room to sign.
    rest = Blank(tr("title, licence")), Blank(tr("date and signature")), "\n\n"
    headings = "", tr("Name and surname"), tr("Qualification"), tr("Signature"), ""
    yield Table("", headings, [(role, who, *rest) for role, who in roles.items()])
    notes = (
        tr(
            "A concept-stage design by {product}. It claims compliance with no standard.",
            product=page.summary["written_by"],
        ),
        tr("Only the planner can fill in the places that are marked yellow, in square brackets."),
        tr("This study's standard wording is model-translated.") if language_of(page.language).is_by_model else "",
    )
    yield from (Paragraph(note, "note") for note in notes if note)
