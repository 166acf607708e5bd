"""A data sheet for each station."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...base.text import capitalised, joined, tr
from ...model.names import name_of
from ...result.schema import LAYERS
from ...result.tables import Row
from ...result.wording import NUMBER_LISTS
from ..drawings.pipe_lines import diameter_of, material_of
from .page import Amount, Page

DUTY = {"inflow_ls": 2, "flow_ls": 2, "head_m": 1, "pumps": 0, "power_kw": 1, "kwh_year": 0, "starts_h": 1, "old_ls": 2}
WELL = {"inlet_m": 2, "start_m": 2, "stop_m": 2, "well_m": 1, "work_m3": 2, "clear_m": 0}
VACUUM = {"vac_pumps": 0, "vac_m3h": 0, "vessel_m3": 1}
"""The fields that a data sheet shows, with their decimals."""
Lines = list[tuple[str, Any]]


class StationSheets:
    def __init__(self, page: Page) -> None:
        self.page, self.request, self.analysis = page, page.request, page.request.analysis
        tables = self.request.tables
        self.node_of = {each: node for node, each in enumerate(self.analysis.network.node_id.tolist())}
        self.devices = {row["node"]: row for row in tables["devices"].rows() if row["kind"].endswith("_station")}
        self.pipes = {row["from_node"]: row for row in tables["pipes"].rows()}

    def __iter__(self) -> Iterator[str]:
        stations = self.request.tables["stations"].features()
        labels = {row["node"]: self.request.label_of[row["node"]] for row in stations}
        for station in sorted(stations, key=lambda row: list(map(int, labels[row["node"]][2:].split(".")))):
            self.request.progress.tick(0.5)
            title = joined(
                [
                    capitalised(name_of(station["kind"])),
                    labels[station["node"]],
                    tr("(existing)") if station["existing"] else "",
                ]
            )
            first = [*self._site(station), *self._fields(station, {**WELL, **VACUUM})]
            second = [*self._fields(station, DUTY), *self._main(station)]
            columns = "".join(self.page.table((), lines, "dense") for lines in (first, second))
            reason = self.page.tag("p", station["reason"] or "", "note")
            yield f'<div class="station">{self.page.tag("h3", title)}<div>{columns}</div>{reason}</div>'

    def _fields(self, station: Row, fields: dict[str, int]) -> Lines:
        lines: Lines = []
        for name, decimals in fields.items():
            if (value := station[name]) is not None:
                values = map(float, value.split()) if name in NUMBER_LISTS else [value]
                shown = Amount("; ".join(self.page.amount(each, decimals).text for each in values))
                lines.append((LAYERS["stations"].field(name).alias(self.request.tables.currency), shown))
        return lines

    def _site(self, station: Row) -> Lines:
        page, device, point = self.page, self.devices[station["node"]], station["geometry"]
        return [
            *([(tr("Village"), station["place"])] if station["place"] else []),
            (tr("Coordinates E; N [m]"), Amount(f"{page.amount(point.x).text}; {page.amount(point.y).text}")),
            (tr("Persons served"), page.amount(device["persons"])),
            (joined([tr("Capital cost"), f"[{self.request.tables.currency}]"]), page.amount(device["cost"])),
            (tr("Ground level [m]"), page.amount(device["ground_m"], 2)),
        ]

    def _main(self, station: Row) -> Lines:
        analysis, node = self.analysis, self.node_of[station["node"]]
        network, main = analysis.network, analysis.pumped.mains.forest.route(node)
        pipes = [self.pipes[each] for each in network.node_id[main].tolist()]
        longest, end = max(main, key=lambda pipe: network.length[pipe]), self.request.labels[network.down[main[-1]]]
        lines: Lines = [
            (tr("Rising main"), Amount(joined([diameter_of(analysis, longest), material_of(analysis, longest)]))),
            (tr("Its length, to {node} [m]", node=end), self.page.amount(network.length[main].sum())),
        ]
        if surges := [pipe["surge_max"] for pipe in pipes if pipe["surge_max"] is not None]:
            lines.append((tr("Highest pressure in it, with surge [m]"), self.page.amount(max(surges))))
        return lines
