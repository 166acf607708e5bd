"""The two pages that a council reads."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...base.text import joined, tr
from ...result.digest import variant_name
from ..drawings.overview import overview_picture
from .page import TEXT_WIDTH, Page
from .verdict import Verdict

MAP_HEIGHT = 142.0
STAGES_LISTED = 4
STAGES = {"stage": 0, "year": 0, "persons": 0, "outlay": 0, "tariff": 2}
OLDER_STAGES = {"stage": 0, "persons": 0, "capex": 0}
WHO_PAYS = ("works", "investment", "grant", "own_funds", "running")
FINANCE = {"kind": 0, "public": 0, "private": 0, "total": 0}
COMPARISON = {"variant": 0, "sewered": 0, "length_m": 0, "stations": 0, "capex": 0, "annual": 0, "per_person": 0}


def _three_figures(amount: float, whole: float) -> float:
    """Round an amount to the place at which its `whole` would have three significant figures."""
    return round(amount, 2 - math.floor(math.log10(max(abs(whole), 100))))


class CouncilPages:
    def __init__(self, page: Page) -> None:
        self.page, self.tables, self.verdict = page, page.request.tables, Verdict(page.request.tables)

    def __iter__(self) -> Iterator[str]:
        page, verdict = self.page, self.verdict
        yield '<section class="council">' + page.heading(tr("Sewerage concept study"))
        if errors := verdict.figure("errors"):
            alarm = tr("This design will not work as it is. Errors: {count}. See the findings.", count=int(errors))
            yield page.tag("p", alarm, "alarm")
        yield page.tag("h2", tr("Conclusion") if verdict.is_checked else tr("Recommendation"))
        yield page.tag("p", verdict.opening(), "lead")
        yield page.prose(*verdict.works(), *verdict.cost())
        yield self._figures()
        caption = tr("The network and its numbered zones, in {crs}.", crs=self.tables.crs.name)
        yield page.drawing(overview_picture(page.request, (TEXT_WIDTH, MAP_HEIGHT)), caption)
        yield '</section><section class="council">'
        yield from self._who_pays()
        yield from self._stages()
        if threshold := verdict.threshold():
            yield page.tag("h2", tr("Threshold")) + page.prose(threshold)
        yield from self._alternatives()
        yield page.tag("h2", tr("Main risks")) + page.bullets(verdict.risks())
        yield "</section>"

    def _figures(self) -> str:
        page, verdict, summary = self.page, self.verdict, self.verdict.summary
        served, everyone = sum(row["persons"] for row in verdict.sewered), verdict.figure("persons")

        def with_range(key: str) -> tuple[str, str]:
            low, high = (verdict.money(f"{key}_{end}", key) for end in ("low", "high"))
            return verdict.money(key, key), tr("from {low} to {high}", low=low, high=high) if summary.get(
                f"{key}_low"
            ) else ""

        tiles = [
            (tr("Persons connected"), page.amount(served).text, tr("of {count:,.0f} in the area", count=everyone)),
            (tr("Capital cost"), *with_range("capex")),
            (tr("Annual cost"), *with_range("annual")),
        ]
        boxes = (
            f"<div>{page.tag('span', label)}{page.tag('b', value)}{page.tag('span', more)}</div>"
            for label, value, more in tiles
        )
        return f'<div class="figures">{"".join(boxes)}</div>'

    def _who_pays(self) -> Iterator[str]:
        page, verdict, rows = self.page, self.verdict, []
        lines = {row["kind"]: row for row in self.tables["finance"].rows()}
        for kind in filter(lines.__contains__, WHO_PAYS):
            if kind not in ("grant", "own_funds") or lines["grant"]["total"]:
                public, total = (
                    _three_figures(lines[kind][name], lines[kind]["total"]) for name in ("public", "total")
                )
                rows.append({"kind": kind, "public": public, "private": total - public, "total": total})
        if rows:
            yield page.tag("h2", tr("Who pays")) + page.layer("finance", FINANCE, rows)
        if verdict.summary.get("tariff"):
            tariff, litres = verdict.figure("tariff"), float(self.tables.pairs("parameters")["litres_per_day"])
            yield page.prose(
                tr(
                    "To cover the commune's costs, with renewal and interest, the tariff is "
                    "{tariff:,.2f} {currency}/m³ "
                    "net, or {yearly:,.0f} {currency} a year for each person connected.",
                    tariff=tariff,
                    yearly=tariff * litres * 365 / 1000,
                    currency=self.tables.currency,
                ),
                tr(
                    "With the owners' costs too, a cubic metre costs {dgc:,.2f} {currency} (DGC).",
                    dgc=verdict.figure("dgc"),
                    currency=self.tables.currency,
                ),
            )

    def _stages(self) -> Iterator[str]:
        if not (stages := self.tables["stages"].rows()):
            return
        page, rows = self.page, stages[:STAGES_LISTED]
        if len(stages) > STAGES_LISTED:
            later = stages[STAGES_LISTED - 1 :]
            sums = {name: sum(row[name] or 0 for row in later) for name in ("persons", "capex", "outlay")}
            rows[-1] = {**later[-1], **sums, "stage": f"{later[0]['stage']}–{later[-1]['stage']}"}
        rows = [{**row, **{name: round(row[name] or 0, -3) for name in ("capex", "outlay")}} for row in rows]
        yield page.tag("h2", tr("Stages"))
        yield page.prose(tr("Each stage connects the most people that its money can, after the sewers that it needs."))
        yield page.layer("stages", STAGES if stages[0]["year"] else OLDER_STAGES, rows)

    def _alternatives(self) -> Iterator[str]:
        if len(variants := self.tables["comparison"].rows()) > 1:
            page = self.page
            rows = [
                {
                    **row,
                    "capex": round(row["capex"], -3),
                    "annual": round(row["annual"], -3),
                    "variant": joined([variant_name(row), tr("(has errors)") if row["errors"] else ""]),
                }
                for row in variants
            ]
            yield page.tag("h2", tr("Alternatives")) + page.layer(
                "comparison", COMPARISON, rows, "dense total alternatives"
            )
            note = tr(
                "Every variant serves the same buildings. Those that its system cannot reach have a pump "
                "or an on-site plant."
            )
            yield page.tag("p", note, "note")
