"""The sums of a study, rounded once, so that they are the same on every page and their parts add up."""

from __future__ import annotations

import math

from ...base.text import tr
from ...economics.finance import Shares
from ...result.digest import apportioned
from ...result.tables import Tables

FIGURES = 3
"""The significant figures of a whole. Its parts are rounded at the same place."""
ON_TOP = ("works", "design", "contingency", "vat")


def decimals_of(whole: float) -> int:
    return FIGURES - 1 - math.floor(math.log10(max(abs(whole), 100)))


class Money:
    def __init__(self, tables: Tables) -> None:
        summary, self.currency = tables.pairs("summary"), tables.currency
        exact = {row["kind"]: Shares(row["public"], row["private"]) for row in tables["finance"].rows()}
        capex, annual = float(summary["capex"]), float(summary["annual"])
        self.decimals = decimals_of(sum(exact["investment"]) if exact else capex)
        self.yearly_decimals = decimals_of(annual)
        self.annual = round(annual, self.yearly_decimals)
        self.lines = self._rounded(exact) if exact else {}
        """Who pays, by the kinds of the result's `finance`. A result of format 1 has none."""
        self.capex = sum(self.lines["works"]) if exact else round(capex, self.decimals)
        self.spread = [float(summary.get(f"capex_{end}") or capex) / capex if capex else 1 for end in ("low", "high")]

    def _rounded(self, exact: dict[str, Shares]) -> dict[str, Shares]:
        step = 10.0**-self.decimals
        investment = Shares(*apportioned(exact["investment"], step))
        by_payer = [
            apportioned([exact[kind][payer] for kind in ON_TOP], step, total) for payer, total in enumerate(investment)
        ]
        grant = round(exact["grant"].public, self.decimals)
        return {
            **dict(zip(ON_TOP, map(Shares, *by_payer))),
            "investment": investment,
            "grant": Shares(grant, 0),
            "own_funds": Shares(investment.public + grant, investment.private),
            "running": Shares(*apportioned(exact["running"], 10.0 ** -decimals_of(sum(exact["running"])))),
        }

    @property
    def to_find(self) -> Shares:
        return self.lines["own_funds"]

    def said(self, amount: float) -> str:
        return tr("{amount:,.0f}\u00a0{currency}", amount=amount, currency=self.currency)

    def range_of(self, amount: float) -> str:
        """Return the likely range of a sum for building, to two figures."""
        low, high = (round(amount * share, decimals_of(amount * share) - 1) for share in self.spread)
        return tr("likely from {low:,.0f} to {high:,.0f}", low=low, high=high) if low < high else ""
