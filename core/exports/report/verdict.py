"""The recommendation and its risks, in sentences."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ...base.text import joined, tr
from ...model.kinds import SEWERED
from ...model.names import name_of
from ...result.digest import WORTH_A_HEADLINE, rounded_like
from ...result.tables import Tables

SEWERED_CODES = [system.code for system in SEWERED]
MOST_RISKS = 6
DOUBTFUL = 0.75
"""A building's system is in doubt if it holds in fewer than this share of the price draws."""


class Verdict:
    def __init__(self, tables: Tables) -> None:
        self.tables, self.summary = tables, tables.pairs("summary")
        self.buildings = [row for row in tables["buildings"].rows() if row["system"] != "skipped"]
        self.is_checked = not len(tables["zones"]) or self.figure("prices_existing") > 0
        self.sewered = [
            row for row in self.buildings if row["system"] in SEWERED_CODES and (self.is_checked or not row["existing"])
        ]
        self.codes = Counter(tables["findings"]["code"])

    def figure(self, key: str) -> float:
        return float(self.summary.get(key) or 0)

    def money(self, key: str, ranged: str) -> str:
        amount = rounded_like(self.figure(key), self.summary, ranged)
        return tr("{amount:,.0f}\u00a0{currency}", amount=amount, currency=self.tables.currency)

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
                "The plan includes {count:d|new treatment plant|new treatment plants}, for {size:,.0f} PE.",
                count=len(new),
                size=sum(new),
            )
        if enlarged := sum(row["built_pe"] for row in built if not row["new"]):
            yield tr("The existing plant is enlarged by {size:,.0f} PE.", size=enlarged)
        if not built:
            yield tr("No treatment plant is built: the existing one is taken to have room.")

    def cost(self) -> Iterator[str]:
        yield tr(
            "The works cost about {capex} net. With renewal, interest and running, that is {annual} a year.",
            capex=self.money("capex", "capex"),
            annual=self.money("annual", "annual"),
        )
        *others, own = self.tables["comparison"].rows()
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

    def risks(self) -> list[str]:
        return list(self._risks())[:MOST_RISKS]

    def _risks(self) -> Iterator[str]:
        """Yield a sentence for each risk, the gravest first."""
        parameters = self.tables.pairs("parameters")
        if errors := self.figure("errors"):
            yield tr("The design has {count:.0f|error|errors}, and will not work until that is mended.", count=errors)
        if self.codes["prices_assumed"]:
            yield tr(
                "Prices come from a price book, not from quotes, and many are assumed. Get local ones before deciding."
            )
        if self.codes["dem_coarse"]:
            yield tr("The terrain model is coarse. A survey may change depths, stations and costs.")
        has_register = any(self.tables["choice_settlements"]["persons"]) and not self.codes["not_registered"]
        if not (
            self.is_checked or parameters["population_field"] or float(parameters["total_persons"]) or has_register
        ):
            yield tr("The population is assumed or estimated, not counted. The tariff and the threshold depend on it.")
        if any(row["new"] and row["built_pe"] for row in self.tables["plants"].rows()):
            yield tr("A new plant needs land, a receiving water and a permit to discharge. None is confirmed here.")
        if doubtful := sum(row["certainty"] is not None and row["certainty"] < DOUBTFUL for row in self.buildings):
            yield tr(
                "At other likely prices, another system may be cheaper for {count:,d|building|buildings}.",
                count=doubtful,
            )
        if crossings := self.figure("crossings"):
            yield tr(
                "Consent is needed for {count:,.0f|crossing|crossings} of water, railways or main roads.",
                count=crossings,
            )
        if metres := self.figure("easement_m"):
            yield tr("Easements are needed for {metres:,.0f} m of pipe.", metres=metres)
        if self.codes["sulphide"]:
            yield tr("Pumped mains may smell where they discharge. The forecast of that is rough.")
        if len(self.tables["choice_ground"]):
            yield tr("Rock and groundwater are priced only where the planner gave them. Other utilities are not known.")
        else:
            yield tr("Soil, groundwater and other utilities have not been surveyed.")
