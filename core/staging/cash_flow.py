"""The commune's money, year by year to the horizon."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.forest import totals
from ..economics.annualising import annuity
from ..economics.bill import Bill
from ..economics.finance import Finance, owners_shares
from ..economics.items import Item
from ..economics.lives import Part, parts_of
from ..settings.settings import YEAR
from ..systems.loads import growth_of
from .stages import Staging, year_of


class Asset(NamedTuple):
    stage: int
    net: float
    """The commune's works with design and contingency, net of VAT."""
    part: Part


@dataclass
class CashFlow:
    """Arrays are by year, and amounts fall at its end, in today's prices."""

    year: Floats
    invested: Floats
    """The commune's own outlay: with VAT, less the grant. All else is net of VAT."""
    net: Floats
    renewed: Floats
    residual: Floats
    """What the assets are still worth at the horizon."""
    running: Floats
    structures: Floats
    tax: Floats
    volume: Floats
    in_service: Ints
    """The last stage that runs; 0 while none does."""
    tariffs: Floats
    """By stage."""
    discount: Floats

    @property
    def tariff(self) -> Floats:
        return np.append(0, np.nan_to_num(self.tariffs))[self.in_service]

    @property
    def income(self) -> Floats:
        return self.tariff * self.volume

    @property
    def present_value(self) -> float:
        """Of all costs, before any grant."""
        return float(self.discount @ (self.net + self.renewed + self.running + self.tax - self.residual))

    @property
    def dgc(self) -> float:
        volume = float(self.discount @ self.volume)
        return self.present_value / volume if volume else np.nan


def works_by_stage(bill: Bill, staging: Staging) -> dict[Item, Floats]:
    """Return the commune's part of each line of the bill, by stage."""
    owners = owners_shares(bill)
    return {
        item: totals(staging.of_rows(item, line.rows) - 1, (1 - owners[item]) * line.capex, len(staging))
        for item, line in bill.lines.items()
    }


def cash_flow(finance: Finance, staging: Staging, in_service: list[Bill]) -> CashFlow:
    """Return the cash flow of a design. `in_service` has the bill of what runs after each stage."""
    parameters, prices, count = finance.parameters, finance.bill.unit_costs.prices, len(staging)
    built = np.array([year_of(stage, parameters) for stage in range(1, count + 1)], int)
    # A horizon that comes before the last stage runs is put off until it does.
    years = np.arange(parameters.first_year, max(parameters.last_year, built.max(initial=0) + 1) + 1)
    rate, running_stage = prices.discount_percent / 100, np.searchsorted(built, years)
    net, renewed, residual = np.zeros((3, len(years)))
    charge, structures, invested = np.zeros((3, count))
    for stage, amount, part in _assets(finance, staging):
        life, start = max(round(part.life), 1), built[stage] - parameters.first_year
        net[start] += amount
        renewed[start + life : -1 : life] += amount
        left = -(len(years) - 1 - start) % life
        residual[-1] += amount * annuity(rate, life) / annuity(rate, left) if left else 0
        invested[stage] += amount
        charge[stage] += amount * annuity(rate, part.life)
        structures[stage] += amount * part.is_structure
    charge, structures = np.cumsum(charge - rate * invested * parameters.grant / 100), np.cumsum(structures)

    volume, running, tariffs = np.zeros(len(years)), np.zeros(len(years)), np.full(count, np.nan)
    for stage, bill in enumerate(in_service):
        now = running_stage == stage + 1
        today, volume[now] = _volumes(bill, years[now], years[0], years[-1])
        by_volume = bill.lines[Item.TREATMENT].running.sum() + bill.unit_costs.energy(bill.energy)
        running[now] = (fixed := Finance(bill).public_running) + (by_volume * (volume[now] / today - 1) if today else 0)
        if today:
            tariffs[stage] = (charge[stage] + fixed + structures[stage] * parameters.structure_tax / 100) / today
    taxed = np.append(0, structures)[running_stage]
    return CashFlow(
        year=years,
        invested=net * finance.outlay_factor / finance.on_top,
        net=net,
        renewed=renewed,
        residual=residual,
        running=running,
        structures=taxed,
        tax=taxed * parameters.structure_tax / 100,
        volume=volume,
        in_service=running_stage,
        tariffs=tariffs,
        discount=(1 + rate) ** -np.arange(len(years), dtype=float),
    )


def _assets(finance: Finance, staging: Staging) -> list[Asset]:
    """Return what the commune builds. Their `stage` counts from 0."""
    prices = finance.bill.unit_costs.prices
    return [
        Asset(stage, finance.on_top * works[stage] * part.share, part)
        for item, works in works_by_stage(finance.bill, staging).items()
        for stage in np.flatnonzero(works).tolist()
        for part in parts_of(item, prices)
    ]


def _volumes(bill: Bill, years: Floats, first: int, last: int) -> tuple[float, Floats]:
    """Return the m³ that the new sewers sell at today's load, and in these years.

    Growth comes evenly to the horizon. Zoned land fills evenly from its year on, or else from the first.
    """
    design, settings = bill.analysis.design, bill.analysis.settings
    houses, a_person = design.houses, settings.flow_per_person * YEAR
    is_sold = (houses.node >= 0) & design.counted_houses
    today = houses.yearly_load[is_sold].sum() * a_person + design.network.inflow[design.counted_nodes].sum() * YEAR
    growth = (houses.yearly_load * (growth_of(houses, settings.parameters) - 1))[is_sold].sum()
    land = np.flatnonzero(is_sold & houses.is_zoned_land)
    opens = np.fmax(houses.year[land], first)
    filled = np.clip((years[:, None] - opens) / np.maximum(last - opens, 1), 0, 1) @ houses.other_load[land]
    return float(today), today + a_person * (growth * (years - first) / (last - first) + filled)
