"""Who pays, what comes on top of the works, and what a cubic metre costs."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools
from ..base.forest import greatest
from ..model.kinds import System
from ..settings.settings import YEAR
from ..settings.unit_cost import Amount
from .bill import Bill
from .items import ONSITE_ITEMS, Item
from .lives import parts_of


class Shares(NamedTuple):
    public: float
    private: float

    def times(self, factor: float) -> Shares:
        return Shares(self.public * factor, self.private * factor)


def owners_shares(bill: Bill) -> dict[Item, Amount]:
    """Return the owners' share of building and of running each item.

    With parcels, they pay for a connection up to the plot's boundary.
    """
    design, parameters = bill.analysis.design, bill.analysis.parameters
    of_house = np.nan_to_num(design.houses.private, nan=parameters.owners_connections / 100)
    of_device = greatest(design.houses.device, of_house, len(design.devices))
    return {
        **dict.fromkeys(Item, 0.0),
        **{item: of_house[bill.lines[item].rows] for item in (Item.DRAIN, Item.CONNECTION_CROSSING)},
        Item.HOUSE_ROCK: np.where(design.houses.system == System.ONSITE, parameters.owners_onsite / 100, of_house)[
            bill.lines[Item.HOUSE_ROCK].rows
        ],
        Item.CHAMBER: parameters.owners_connections / 100,
        Item.PRESSURE_CONNECTION: of_device[bill.lines[Item.PRESSURE_CONNECTION].rows],
        **dict.fromkeys((Item.HOUSE_PUMP, Item.VALVE_PIT, Item.TRUNK_CONNECTION), parameters.owners_devices / 100),
        **dict.fromkeys((*ONSITE_ITEMS, Item.HAULAGE), parameters.owners_onsite / 100),
    }


class Finance:
    def __init__(self, bill: Bill) -> None:
        self.bill, self.parameters = bill, bill.analysis.parameters
        parameters = self.parameters
        self.works = self._by_payer(bill, "capex")
        self.on_top = 1 + (parameters.design_share + parameters.contingency) / 100
        self.net = self.works.times(self.on_top)
        self.gross = self.net.times(1 + parameters.vat / 100)
        self.grant = self.net.public * parameters.grant / 100
        self.outlay_factor = self.on_top * (1 + (parameters.vat - parameters.grant) / 100)
        """What the commune must find itself for each unit of its works."""

    def _by_payer(self, bill: Bill, figure: str) -> Shares:
        owners = owners_shares(bill)
        amounts = {item: getattr(line, figure) for item, line in bill.lines.items()}
        private = round(sum(float((owners[item] * amount).sum()) for item, amount in amounts.items()), 2)
        return Shares(sum(float(amount.sum()) for amount in amounts.values()) - private, private)

    def lines(self) -> dict[str, Shares]:
        """Return the lines of the financing table, from the works to what each side must find."""
        parameters = self.parameters
        return {
            "works": self.works,
            "design": self.works.times(parameters.design_share / 100),
            "contingency": self.works.times(parameters.contingency / 100),
            "vat": self.net.times(parameters.vat / 100),
            "investment": self.gross,
            "grant": Shares(-self.grant, 0.0),
            "own_funds": Shares(self.gross.public - self.grant, self.gross.private),
            "running": self._by_payer(self.bill, "running"),
        }

    @cached_property
    def _by_annuity(self) -> Shares:
        """A year's running, plus the annuity of the net investment, whichever way the plan was annualised."""
        bill = self.bill
        if self.parameters.annualising != "annuity":
            bill = Bill(bill.analysis, bill.unit_costs.by_annuity())
        annual, running = self._by_payer(bill, "annual"), self._by_payer(bill, "running")
        return Shares(*(run + self.on_top * (whole - run) for whole, run in zip(annual, running)))

    def _volume(self, houses: Bools) -> float:
        """Return the m³ a year from these houses and from the extra inflows. Infiltration and rain are not sold."""
        analysis = self.bill.analysis
        persons = analysis.design.houses.yearly_load[houses & analysis.design.counted_houses].sum()
        return (
            float(
                persons * analysis.settings.flow_per_person
                + analysis.network.inflow[analysis.design.counted_nodes].sum()
            )
            * YEAR
        )

    @property
    def dgc(self) -> float:
        """The dynamic generation cost of a cubic metre: Σ (investment + running)/(1+i)^t ÷ Σ volume/(1+i)^t.

        All is built in year 0 and renewed at the end of its life, and the volume is steady. Over a whole number of
        lives the quotient is then (annuity + running) ÷ volume. It is net of VAT, before any grant, for all payers.
        """
        volume = self._volume(self.bill.analysis.design.houses.system != System.SKIPPED)
        return sum(self._by_annuity) / volume if volume else np.nan

    @property
    def tariff(self) -> float:
        """The commune's cost of a cubic metre of the sewered volume, reckoned as `dgc` is.

        A grant saves its interest, but no renewal.
        """
        volume = self._volume(self.bill.analysis.design.houses.node >= 0)
        saved = self.grant * self.bill.unit_costs.prices.discount_percent / 100
        return (self._by_annuity.public + self.tax - saved) / volume if volume else np.nan

    @property
    def tax(self) -> float:
        """A year's tax on the commune's structures."""
        prices, owners = self.bill.unit_costs.prices, owners_shares(self.bill)
        value = sum(
            float(((1 - owners[item]) * line.capex).sum()) * part.share
            for item, line in self.bill.lines.items()
            for part in parts_of(item, prices)
            if part.is_structure
        )
        return self.on_top * value * self.parameters.structure_tax / 100

    @property
    def public_running(self) -> float:
        return self._by_payer(self.bill, "running").public
