"""The body of the study, for the engineer who reviews it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from itertools import groupby
from typing import Any

import numpy as np

from ...base.text import capitalised, joined, number, tr
from ...economics.prices import MEANINGS
from ...model.names import name_of, pipe_name, unit_name
from ...result.digest import grouped_findings
from ...result.schema import LAYERS
from ...result.wording import parameter_value, price_source
from ...settings.parameters import DECLARED, Declaration, Parameters
from .council import FINANCE
from .page import Amount, Page
from .station_sheets import StationSheets
from .time_chapters import QUANTITIES, carbon_chapter, cash_flow_chapter, stages_chapter

FEATURES_LISTED, PLACES_LISTED, FINDINGS_OF_A_KIND = 8, 3, 4
ZONES = {
    "id": 0,
    "place": 0,
    "system": 0,
    "buildings": 0,
    "persons": 0,
    "length_m": 0,
    "capex": 0,
    "annual": 0,
    "stage": 0,
}
MOST_ZONES = 30
"""This many of the largest zones have their reasons in the body. The appendix has the rest."""
PLANTS = {
    "node": 0,
    "place": 0,
    "new": 0,
    "kind": 0,
    "load_pe": 0,
    "built_pe": 0,
    "land_m2": 0,
    "capex": 0,
    "annual": 0,
}
VILLAGES = {"name": 0, "system": 0, "buildings": 0, "sewered": 0, "persons": 0, "length_m": 0, "capex": 0, "annual": 0}
OTHER_LOADS = {"place": 0, "use": 0, "beds": 0, "pe": 0, "other_ld": 0, "months": 0, "year": 0}
BALANCE = {"node": 0, "persons": 0, "load_pe": 0, "mean_m3d": 1, "max_m3d": 1, "max_m3h": 1, "bod_kgd": 1}
MAIN_PARAMETERS = (
    *("system", "country", "litres_per_day", "peak_formula", "peak_day", "growth", "infiltration"),
    *("gravity_series", "min_sewer", "gravity_cover", "max_depth", "slope_rule", "spacing"),
    *("pressure_series", "preset", "clean_velocity", "connect_within", "design_share", "contingency", "vat", "grant"),
)


def parameters_table(page: Page, declared: list[Declaration]) -> str:
    rows, parameters = [], page.request.analysis.parameters
    for each in declared:
        value = parameter_value(each, getattr(parameters, each.name))
        rows.append(
            (
                tr(each.help),
                value if isinstance(value, str) else number(value, ",.10g", page.language),
                unit_name(each.unit),
            )
        )
    return page.table((tr("Parameter"), tr("Value"), tr("Unit")), rows, "dense")


def zones_by_size(page: Page) -> list[dict[str, Any]]:
    zones = [row for row in page.request.tables["zones"].rows() if row["system"] != "onsite"]
    return sorted(zones, key=lambda zone: -zone["persons"])


class Chapters:
    def __init__(self, page: Page) -> None:
        self.page, self.tables, self.settings = page, page.request.tables, page.request.outcome.settings

    def __iter__(self) -> Iterator[str]:
        chapters = {
            tr("Population and sewage balance"): self._balance(),
            tr("Villages"): self._villages(),
            tr("Treatment plants"): self._plants(),
            tr("The network and its zones"): self._zones(),
            tr("Buildings served on-site"): self._onsite(),
            tr("Stations"): iter(StationSheets(self.page)),
            tr("Costs"): self._costs(),
            tr("Stages"): stages_chapter(self.page),
            tr("Cash flow"): cash_flow_chapter(self.page),
            tr("Carbon"): carbon_chapter(self.page),
            tr("Findings"): self._findings(),
            tr("Assumptions"): self._assumptions(),
            tr("Prices and their sources"): self._prices(),
        }
        written = [(title, pieces) for title, chapter in chapters.items() if (pieces := list(chapter))]
        for count, (title, pieces) in enumerate(written, 1):
            yield self.page.tag("h2", joined([f"{count}.", title]))
            yield from pieces

    def _balance(self) -> Iterator[str]:
        page, parameters, rows = self.page, self.settings.parameters, []
        buildings = [row for row in self.tables["buildings"].rows() if row["system"] != "skipped"]

        def line(name: str, members: list[dict[str, Any]]) -> tuple[Any, ...]:
            persons = sum(row["persons"] for row in members)
            others = np.array(
                [(row["other_ld"] or 0, 12 if row["months"] is None else row["months"]) for row in members]
            )
            litres, months = others.T
            day = (persons * parameters.litres_per_day + litres @ months / 12) / 1000
            return (
                capitalised(name),
                *map(page.amount, (len(members), persons)),
                page.amount(day, 1),
                page.amount(365 * day),
            )

        for code in ("gravity", "pressure", "vacuum", "onsite"):
            if members := [row for row in buildings if row["system"] == code]:
                rows.append(line(name_of(code), members))
        if rows:
            yield page.prose(
                tr("Each person is taken to give {litres:g} l of sewage a day.", litres=parameters.litres_per_day)
            )
            headings = (tr("System"), tr("Buildings"), tr("Persons"), tr("Mean day [m³/d]"), tr("A year [m³]"))
            yield page.table(headings, [*rows, line(tr("Total"), buildings)], "total")
        if others := [row for row in buildings if row["other_ld"]]:
            yield page.prose(tr("These loads come on top of the residents. The balance has their mean over the year."))
            yield page.layer("buildings", OTHER_LOADS, others, "dense")
        if plants := [{**row, "reason": ""} for row in self.tables["plants"].rows()]:
            yield page.prose(
                tr(
                    "What reaches each plant or outlet has a growth factor of {growth:g} and a "
                    "peak-day factor of {day:g}, "
                    "and includes infiltration and other inflows.",
                    growth=parameters.growth,
                    day=parameters.peak_day,
                )
            )
            yield page.layer("plants", BALANCE, plants)

    def _villages(self) -> Iterator[str]:
        if villages := self.tables["settlements"].rows():
            summed = [name for name in VILLAGES if name not in ("name", "system")]
            total = {"name": tr("Total"), **{name: sum(row[name] for row in villages) for name in summed}}
            yield self.page.prose(
                tr(
                    "A pipe, a station or a plant that villages share "
                    "is split by the sewage that each sends through it."
                )
            )
            yield self.page.layer("settlements", VILLAGES, [*villages, total], "dense total")

    def _plants(self) -> Iterator[str]:
        if len(self.tables["plants"]):
            yield self.page.layer("plants", PLANTS)

    def _zones(self) -> Iterator[str]:
        page, rows = self.page, []
        pipes = sorted(self.tables["pipes"].rows(), key=_kind_of_pipe)
        for (is_old, system), group in groupby(pipes, key=_kind_of_pipe):
            alike = list(group)
            sizes = ", ".join(f"{od:.0f}" for od in sorted({round(pipe["od_mm"]) for pipe in alike}))
            name = joined([capitalised(pipe_name(system)), tr("(existing)") if is_old else ""])
            rows.append(
                (
                    name,
                    sizes,
                    page.amount(sum(pipe["length_m"] for pipe in alike)),
                    page.amount(max(pipe["depth_m"] for pipe in alike), 1),
                )
            )
        if rows:
            yield page.table(
                (tr("Pipes"), tr("Outer diameters [mm]"), tr("Length [m]"), tr("Greatest depth [m]")), rows
            )
        if zones := zones_by_size(page):
            yield page.layer("zones", ZONES, sorted(zones[:MOST_ZONES], key=lambda zone: zone["id"]))
        if rest := zones[MOST_ZONES:]:
            yield page.prose(
                tr(
                    "The appendix has the {count:d|smaller zone|smaller zones}, with "
                    "{persons:,.0f|inhabitant|inhabitants}.",
                    count=len(rest),
                    persons=sum(zone["persons"] for zone in rest),
                )
            )

    def _onsite(self) -> Iterator[str]:
        page, currency = self.page, self.tables.currency
        if not (buildings := [row for row in self.tables["buildings"].rows() if row["system"] == "onsite"]):
            return
        zones = [row for row in self.tables["zones"].rows() if row["system"] == "onsite"]
        yield page.prose(
            tr(
                "On-site treatment for {count:,d|building|buildings} costs {capex:,.0f} {currency} to build, "
                "and {annual:,.0f} {currency} a year in all.",
                count=len(buildings),
                currency=currency,
                **{name: round(sum(zone[name] for zone in zones), -2) for name in ("capex", "annual")},
            )
        )
        groups: dict[tuple[str, str], list[float]] = {}
        for row in buildings:
            groups.setdefault((row["onsite"] or "onsite_plant", row["reason"] or ""), []).append(row["persons"])
        rows: list[tuple[Any, ...]] = [
            (capitalised(name_of(option)), reason, page.amount(len(persons)), page.amount(sum(persons)))
            for (option, reason), persons in sorted(groups.items(), key=lambda pair: -len(pair[1]))
        ]
        if others := sorted(groups.values(), key=len, reverse=True)[FEATURES_LISTED:]:
            rows[FEATURES_LISTED:] = [
                ("", tr("Other reasons"), page.amount(sum(map(len, others))), page.amount(sum(map(sum, others))))
            ]
        yield page.table((tr("On-site option"), tr("Reason"), tr("Buildings"), tr("Persons")), rows)

    def _costs(self) -> Iterator[str]:
        page, rows = self.page, self.tables["quantities"].rows()
        yield page.tag("h3", tr("Bill of quantities"))
        total = {"item": tr("Total"), "cost": sum(row["cost"] for row in rows)}
        yield page.layer("quantities", QUANTITIES, [*rows, total], "dense total")
        if len(self.tables["finance"]):
            yield page.tag("h3", tr("Who pays")) + page.layer("finance", FINANCE, kind="dense")

    def _findings(self) -> Iterator[str]:
        rows = []
        for group in grouped_findings(self.tables):
            is_general = group[0]["feature"] is None
            for first in group[: FINDINGS_OF_A_KIND if is_general else 1]:
                count = self.page.amount(1 if is_general else len(group))
                where = (first["place"] or "") if is_general else self._where(group)
                rows.append((name_of(first["severity"]), count, first["message"], first["remedy"], where))
        if rows:
            headings = (tr("Severity"), tr("Count"), tr("First message"), tr("Remedy"), tr("Where"))
            yield self.page.table(headings, rows, "dense")

    def _where(self, group: list[dict[str, Any]]) -> str:
        """Return the features of a group of findings as text.

        Nodes and pipes go by the labels of the drawings: a pipe by its upper node's.
        """
        layer, label_of = group[0]["layer"], self.page.request.label_of
        if layer == "pipes":
            label_of = {
                pipe: label_of[node]
                for pipe, node in zip(self.tables["pipes"]["id"], self.tables["pipes"]["from_node"])
            }
        names = label_of if layer in ("nodes", "pipes", "stations") else {}
        listed = [str(names.get(row["feature"], row["feature"])) for row in group[:FEATURES_LISTED]]
        what = tr("Pipes below") if layer == "pipes" else tr(LAYERS[layer].label) if layer in LAYERS else ""
        features = joined([what, ", ".join(listed + ["…"] * (len(group) > FEATURES_LISTED))], ": ")
        places = [place for place, _ in Counter(filter(None, (row["place"] for row in group))).most_common()]
        return joined([features, joined(places[:PLACES_LISTED] + ["…"] * (len(places) > PLACES_LISTED), ", ")], "; ")

    def _assumptions(self) -> Iterator[str]:
        own, usual = asdict(self.settings.parameters), asdict(Parameters())
        changed = [
            name for name in own if own[name] != usual[name] and name != "language" and DECLARED[name].group != "Files"
        ]
        yield self.page.prose(tr("These are the main settings, and all that differ from the program's defaults."))
        yield parameters_table(
            self.page, [each for name, each in DECLARED.items() if name in (*MAIN_PARAMETERS, *changed)]
        )

    def _prices(self) -> Iterator[str]:
        page, settings, rows = self.page, self.settings, []

        def shown(value: float) -> str:
            return number(float(f"{value:.4g}"), ",.10g", page.language)

        for row in settings.tables["prices"]:
            if row["key"] not in ("currency", "per_euro"):
                ends = " – ".join(shown(float(row[end])) for end in ("low", "high") if row[end])
                value = Amount(number(getattr(settings.prices, row["key"]), ",.8g", page.language))
                rows.append((tr(MEANINGS[row["key"]]), value, Amount(ends), row["year"], price_source(row["source"])))
        yield page.prose(tr("Prices are in {currency}, net of VAT.", currency=self.tables.currency))
        yield page.table((tr("Item"), tr("Value"), tr("Range"), tr("Year"), tr("Source")), rows, "dense prices")


def _kind_of_pipe(pipe: dict[str, Any]) -> tuple[bool, str]:
    return bool(pipe["existing"]), pipe["system"]
