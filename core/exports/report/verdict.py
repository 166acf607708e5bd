"""The recommendation, in the council's words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ...base.text import joined, tr
from ...model.design import ZONED_LAND
from ...model.kinds import SEWERED
from ...model.names import name_of
from ...result.digest import WORTH_A_HEADLINE, alternatives
from .page import Page

SEWERED_CODES = [system.code for system in SEWERED]


class Verdict:
    def __init__(self, page: Page) -> None:
        self.tables, self.summary, self.figure, self.money = page.tables, page.summary, page.figure, page.money
        self.is_checked = not len(self.tables["zones"]) or self.figure("prices_existing") > 0
        self.sewered = [
            row
            for row in self.tables["buildings"].rows()
            if row["system"] in SEWERED_CODES and row["use"] != ZONED_LAND and (self.is_checked or not row["existing"])
        ]

    def opening(self) -> str:
        network = {
            "buildings": len(self.sewered),
            "km": self.figure("length_m") / 1000,
            "persons": sum(row["persons"] for row in self.sewered),
        }
        if self.is_checked:
            return tr(
                "This study checks {km:,.1f} km of sewers as they are, and prices them as if they were built today.",
                **network,
            )
        if not self.sewered:
            return tr("No new sewer is worth building here.")
        if self.summary["system"] == "auto" and self.tables["comparison"]["variant"][-1] == "recommended":
            return tr(
                "We recommend building {km:,.1f} km of sewers for {buildings:,d|building|buildings} "
                "with {persons:,.0f|inhabitant|inhabitants}.",
                **network,
            )
        return tr(
            "As the planner chose it, this plan builds {km:,.1f} km of sewers for {buildings:,d|building|buildings} "
            "with {persons:,.0f|inhabitant|inhabitants}.",
            **network,
        )

    def works(self) -> Iterator[str]:
        count = Counter(row["system"] for row in self.sewered)
        by_system = {
            "gravity": tr("by gravity from {count:,d|building|buildings}", count=count["gravity"]),
            "pressure": tr("by house pumps from {count:,d|building|buildings}", count=count["pressure"]),
            "vacuum": tr("by vacuum from {count:,d|building|buildings}", count=count["vacuum"]),
        }
        if self.sewered:
            yield tr(
                "Sewage is collected {ways}.",
                ways=joined([text for code, text in by_system.items() if count[code]], ", "),
            )
            stations = self.figure("stations")
            yield (
                tr("The network has {count:.0f|pump station|pump stations}.", count=stations)
                if stations
                else tr("It needs no pump station.")
            )
            yield from self._plants()
        if existing := self.figure("buildings_existing") * (not self.is_checked):
            yield tr("The existing sewers go on serving {count:,.0f|building|buildings}.", count=existing)
        if onsite := self.figure("buildings_onsite"):
            yield tr("On-site plants or sealed tanks serve {count:,.0f|building|buildings}.", count=onsite)

    def _plants(self) -> Iterator[str]:
        built = [row for row in self.tables["plants"].rows() if row["built_pe"]]
        if new := [row["built_pe"] for row in built if row["new"]]:
            yield tr(
                "The plan includes {count:d|new treatment plant|new treatment plants}, "
                "for as much sewage as {size:,.0f} people give.",
                count=len(new),
                size=sum(new),
            )
        if enlarged := sum(row["built_pe"] for row in built if not row["new"]):
            yield tr("The existing plant is enlarged for as much sewage as {size:,.0f} people give.", size=enlarged)
        if not built:
            yield tr("No treatment plant is built: the existing one is taken to have room.")

    def headline(self) -> str:
        money = self.money
        if self.is_checked or not money.lines:
            return tr("The works cost about {amount}, net of VAT.", amount=money.said(money.capex))
        if money.lines["grant"].public:
            return tr(
                "The commune must find about {amount}, with VAT and after a grant of {grant}.",
                amount=money.said(money.to_find.public),
                grant=money.said(-money.lines["grant"].public),
            )
        return tr("The commune must find about {amount}, with VAT.", amount=money.said(money.to_find.public))

    def against_others(self) -> Iterator[str]:
        *others, own = alternatives(self.tables)
        singles = [row for row in others if row["variant"] in (*SEWERED_CODES, "onsite") and not row["errors"]]
        if singles and own["annual"]:
            best = min(singles, key=lambda row: row["annual"])
            figures = {"name": name_of(best["variant"]), "percent": abs(100 * (best["annual"] / own["annual"] - 1))}
            if best["annual"] >= own["annual"]:
                yield tr("The cheapest single system, {name}, costs about {percent:.0f}% more a year.", **figures)
            else:
                yield tr("A single system, {name}, would cost about {percent:.0f}% less a year.", **figures)
        if (saving := float(self.summary.get("local_saving") or 0)) > WORTH_A_HEADLINE:
            yield tr(
                "Local plants would save about {percent:.0f}% a year, and are worth a study.", percent=100 * saving
            )

    def threshold(self) -> str:
        if not self.summary["pers_km"] or not self.figure("threshold") or self.is_checked:
            return ""
        figures = {
            "density": self.figure("pers_km"),
            "usual": self.figure("threshold"),
            "low": self.figure("threshold_low"),
        }
        first = tr("The new network serves {density:,.0f|person|persons} per km.", **figures)
        if figures["density"] >= figures["usual"]:
            return joined([first, tr("That meets the threshold of {usual:g}.", **figures)])
        if figures["density"] >= figures["low"]:
            return joined(
                [
                    first,
                    tr("That is under the threshold of {usual:g}, but meets the {low:g} for exceptions.", **figures),
                ]
            )
        return joined(
            [first, tr("That is under the threshold of {usual:g}, and under the {low:g} for exceptions.", **figures)]
        )
