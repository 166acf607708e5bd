"""The stages, the cash flow and the agglomerations, and their marks on the other layers."""

from __future__ import annotations

from collections import Counter
from functools import cached_property

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.forest import smallest, totals
from ..base.text import joined
from ..economics.finance import Finance
from ..economics.items import Item
from ..explain.outcome import Outcome
from ..model.findings import Finding
from ..model.kinds import SEWERED, OnsiteKind, System
from ..settings.settings import YEAR
from ..staging.agglomeration import Agglomeration, agglomerations
from ..staging.cash_flow import cash_flow, works_by_stage
from ..staging.in_service import bill_after, troubles_after
from ..staging.stages import NEVER, stages_of, year_of
from ..systems.loads import HECTARE
from .network_tables import ids
from .tables import Row, Table

PLACES_NAMED = 6


class InTime:
    """All that a result says of a design in time."""

    def __init__(self, outcome: Outcome, finance: Finance) -> None:
        self.outcome, self.finance, self.bill = outcome, finance, finance.bill
        self.design, self.parameters = outcome.analysis.design, finance.parameters
        self.staging = stages_of(finance)
        self.numbers = range(1, len(self.staging) + 1)
        self.in_service = [bill_after(stage, self.staging, self.bill) for stage in self.numbers]
        self.cash = cash_flow(finance, self.staging, self.in_service)
        self.agglomerations = list(agglomerations(self.design, outcome.base_map.plots, self.parameters))

    def findings(self) -> list[Finding]:
        meanwhile = zip(self.numbers, self.in_service[:-1])
        troubles = [each for stage, bill in meanwhile for each in troubles_after(stage, self.staging, bill, self.bill)]
        return [*self.staging.findings, *troubles]

    @cached_property
    def node_stage(self) -> Floats:
        """NaN where nothing is built."""
        network = self.design.network
        is_built = self.design.counted_nodes | np.isfinite(network.old_od) | np.isfinite(network.old_output)
        return np.where(is_built & (self.staging.node != NEVER), self.staging.node, np.nan)

    def zone_stages(self, count: int) -> Floats:
        """Return the stage in which each zone is begun."""
        houses = self.design.houses
        return smallest(np.where(self.staging.house != NEVER, houses.zone, -1), self.staging.house * 1.0, count)

    def mark(self, layers: dict[str, Table]) -> None:
        """Fill in the stage and the agglomeration of the pipes, the stations and the buildings."""
        network, houses = self.design.network, self.design.houses
        of_node, of_house = np.full(len(network), -1), np.full(len(houses), -1)
        for number, each in enumerate(self.agglomerations):
            of_node[each.nodes], of_house[each.houses] = number, number
        is_piped = network.system != System.NONE
        layers["pipes"].fill("pipes", stage=self.node_stage[is_piped], agglom=ids(of_node[is_piped]))
        layers["stations"].fill("stations", stage=self.node_stage[self.outcome.analysis.pumped.sources.station])
        layers["buildings"].fill("buildings", stage=ids(self.staging.house - 1), agglom=ids(of_house))

    def stages_table(self) -> Table:
        houses, network, rows = self.design.houses, self.design.network, []
        works = np.sum(list(works_by_stage(self.bill, self.staging).values()), axis=0)
        for stage, bill in zip(self.numbers, self.in_service):
            own, is_new = self.staging.house == stage, (self.node_stage == stage) & self.design.counted_nodes
            places = [name for name, _ in Counter(filter(None, houses.place[own])).most_common()]
            persons, capex = houses.persons[own].sum(), works[stage - 1]
            flushed = sum(bill.lines[item].quantity.sum() for item in (Item.SEWER_FLUSHING, Item.MAIN_FLUSHING))
            rows.append(
                {
                    "stage": stage,
                    "zones": " ".join(str(zone + 1) for zone in np.unique(houses.zone[own & (houses.zone >= 0)])),
                    "persons": persons,
                    "capex": capex,
                    "per_person": capex / persons if persons else None,
                    "year": year_of(stage, self.parameters),
                    "budget": self.staging.budgets[stage - 1],
                    "outlay": capex * self.finance.outlay_factor,
                    "tariff": self.cash.tariffs[stage - 1],
                    "pe": houses.pe[own].sum(),
                    "length_m": network.length[is_new].sum(),
                    "stations": (is_new & network.is_station).sum(),
                    "retain_h": np.nan_to_num(bill.analysis.retention).max(initial=0),
                    "flushed_m": flushed,
                    "place": joined(places[:PLACES_NAMED] + ["…"] * (len(places) > PLACES_NAMED), ", ") or None,
                }
            )
        return Table.of("stages", *rows)

    def cash_flow_table(self) -> Table:
        names = ("year", "invested", "net", "renewed", "residual", "running", "structures", "tax", "tariff", "income")
        block = {name: getattr(self.cash, name) for name in names}
        block |= {"volume_m3": self.cash.volume, "stage": ids(self.cash.in_service - 1)}
        return Table.of("cash_flow", *[block] * (len(self.staging) > 0))

    def agglomerations_table(self) -> Table:
        return Table.of("agglomerations", *(self._agglomeration(*each) for each in enumerate(self.agglomerations, 1)))

    def _agglomeration(self, number: int, own: Agglomeration) -> Row:
        houses, network, is_new = self.design.houses, self.design.network, own.nodes & self.design.counted_nodes
        is_served = own.houses & (houses.node >= 0) & self.design.counted_houses
        inflow = network.inflow[own.nodes].sum() / self.outcome.settings.flow_per_person
        load, new_km = houses.pe[own.houses].sum() + inflow, network.length[is_new].sum() / 1000
        of_guests = houses.other_pe[own.houses & (houses.beds > 0)].sum()
        hectares = own.boundary.area / HECTARE
        by_system = (network.length[is_new & (network.system == system)].sum() / 1000 for system in SEWERED)
        return {
            "geometry": [own.boundary],
            "id": number,
            "node": network.node_id[own.outlet],
            "load_pe": load,
            "pe_homes": houses.persons[own.houses].sum(),
            "pe_guests": of_guests,
            "pe_other": houses.other_pe[own.houses].sum() - of_guests + inflow,
            "pe_onsite": houses.pe[own.houses & (houses.node < 0)].sum(),
            "persons": houses.persons[is_served].sum(),
            "beds": houses.beds[is_served].sum(),
            "new_km": new_km,
            **dict(zip(("gravity_km", "pumped_km", "vacuum_km"), by_system)),
            "old_km": network.length[own.nodes & ~is_new].sum() / 1000,
            "pers_km": houses.registered[is_served].sum() / new_km if new_km else None,
            "area_ha": hectares,
            "pe_ha": load / hectares,
            "kind": self.parameters.agglomeration_rule,
            "required": own.required,
        }

    def grounds(self, annual: Floats) -> list[str | None]:
        """Return the ground in the Directive's Article 4 for each on-site zone, whose `annual` cost is given."""
        houses, zones = self.design.houses, self.outcome.zones

        def all_are(marked: Bools) -> Bools:
            return totals(houses.zone, ~marked, len(zones)) == 0

        have_plants, have_no_street = all_are(houses.onsite == OnsiteKind.KEPT), all_are(np.isnan(houses.to_street))
        found: list[str | None] = []
        for zone, own, keeps, is_cut_off in zip(zones, annual, have_plants, have_no_street):
            is_dearer = zone.alt_annual is not None and zone.alt_annual > own
            ground = "no_benefit" if keeps else "excessive_cost" if is_dearer else "infeasible" if is_cut_off else None
            found.append(ground if zone.system == System.ONSITE else None)
        return found

    def summary(self) -> dict[str, float]:
        settings, tariff = self.outcome.settings, self.cash.tariffs[-1] if len(self.staging) else np.nan
        household = self.parameters.persons * settings.flow_per_person * YEAR
        income = self.parameters.household_income or np.nan
        return {
            "present_value": self.cash.present_value,
            "dgc_staged": self.cash.dgc,
            "household_bill": household * tariff,
            "household_percent": 100 * household * tariff / income,
            "household_tank": household * settings.prices.haulage,
        }
