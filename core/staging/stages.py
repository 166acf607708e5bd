"""The stages in which to build a design: each serves the most load that its budget can buy."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.forest import greatest, totals
from ..base.text import tr
from ..economics.finance import Finance, owners_shares
from ..economics.items import DEVICE_ITEMS, HOUSE_ITEMS, Item
from ..model.findings import WARNING, Finding
from ..model.places import houses_in
from ..settings.parameters import Parameters, read_budgets, read_pins, setting, typed_setting
from .knapsack import best_nodes, only_inlets, serves_nothing_alone

WHOLE_STREETS = 0.98
"""A stage ends at junctions if it then serves this share of the most that it could."""
NEVER = 0
"""In place of a stage: it is there already, or it is no part of the network."""


@dataclass
class Staging:
    """The stage of each node and each house. Stages count from 1."""

    node: Ints
    house: Ints
    device: Ints
    budgets: list[float]
    """By stage; NaN for one that has none."""
    findings: list[Finding] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.budgets)

    def of_rows(self, item: Item, rows: Ints) -> Ints:
        """Return the stage that pays for each row of a line of the bill. What is in no stage falls to the last."""
        stage = (self.house if item in HOUSE_ITEMS else self.device if item in DEVICE_ITEMS else self.node)[rows]
        return np.where(stage == NEVER, len(self), stage)


def stages_of(finance: Finance) -> Staging:
    return _Stager(finance).staging()


class _Stager:
    def __init__(self, finance: Finance) -> None:
        self.design, self.parameters = finance.bill.analysis.design, finance.parameters
        self.houses, self.forest = self.design.houses, self.design.network.forest()
        self.currency = finance.bill.unit_costs.prices.currency
        self.node_outlay, self.house_outlay = _outlays(finance)
        self.is_waiting = (self.houses.node >= 0) & self.design.counted_houses
        self.node, self.house = np.full(len(self.forest), NEVER), np.full(len(self.houses), NEVER)
        self.pin, self.findings = self._pins(), list[Finding]()

    def _pins(self) -> Ints:
        pin = np.full(len(self.houses), NEVER)
        for name, stage in read_pins(self.parameters.pinned).items():
            pin[houses_in(self.houses, name, typed_setting("pinned"))] = stage
        return pin

    def staging(self) -> Staging:
        if not (self.design.counted_nodes.any() or self.node_outlay.any() or self.house_outlay.any()):
            return Staging(self.node, self.house, np.full(len(self.design.devices), NEVER), [])
        given, budgets = read_budgets(self.parameters.budgets), list[float]()
        planned = len(given) + 1 if given else self.parameters.stages
        last = max(planned, self.pin[self.is_waiting].max(initial=0))
        for stage in range(1, last + 1):
            if not self.is_waiting.any() and budgets:
                break
            budgets.append(given[stage - 1] if stage <= len(given) else np.nan)
            if stage >= planned:
                self._build(stage, self._may_join(stage))
            else:
                self._build_within(stage, budgets[-1] if given else self._left() / (last - stage + 1), bool(given))
        # What no house needs, such as the pipe for an extra inflow, comes last.
        self.node[self.node == NEVER] = len(budgets)
        device = greatest(self.houses.device, -self.house, len(self.design.devices), -len(budgets))
        return Staging(self.node, self.house, -device.astype(int), budgets, self.findings)

    def _left(self) -> float:
        return float(self.node_outlay[self.node == NEVER].sum() + self.house_outlay[self.is_waiting].sum())

    def _may_join(self, stage: int) -> Bools:
        return self.is_waiting & (self.pin <= stage)

    def _below(self, houses: Bools) -> Bools:
        """Return the nodes that the sewage of these houses passes."""
        return self.forest.any_up(totals(self.houses.node, houses, len(self.forest)) > 0)

    def _build(self, stage: int, houses: Bools) -> None:
        """Connect these houses in this stage, with all that they need."""
        self.node[self._below(houses) & (self.node == NEVER)] = stage
        self.house[houses] = stage
        self.is_waiting &= ~houses

    def _build_within(self, stage: int, budget: float, is_given: bool) -> None:
        """Build what is pinned to this stage, and then the most load that the rest of the budget buys."""
        before, count, houses = self._left(), len(self.forest), self.houses
        self._build(stage, self.is_waiting & (self.pin == stage))
        if (for_pins := before - self._left()) > budget and is_given:
            self._warn(
                "over_budget",
                tr(
                    "The villages that are pinned to stage {stage} take {least:,.0f} {currency}, "
                    "which is over its budget.",
                    stage=stage,
                    least=np.ceil(for_pins),
                    currency=self.currency,
                ),
            )
        is_open = self._may_join(stage)
        next_stage_runs = year_of(stage + 1, self.parameters) + 1
        load = np.where(houses.year < next_stage_runs, houses.pe, houses.present_pe)
        value = totals(houses.node, load * is_open, count)
        cost = self.node_outlay * (self.node == NEVER) + totals(houses.node, self.house_outlay * is_open, count)
        least = self.forest.sum_down(cost)[value > 0].min(initial=np.inf)
        if least > budget and not for_pins and np.isfinite(least):
            if is_given:
                self._warn(
                    "budget_too_small",
                    tr(
                        "The budget of stage {stage} connects nobody. The least that does is {least:,.0f} {currency}.",
                        stage=stage,
                        least=np.ceil(least),
                        currency=self.currency,
                    ),
                )
                return
            budget = least
        nodes = self._best(cost, value, budget - for_pins)
        self._build(stage, is_open & nodes[houses.node] & (value[houses.node] > 0))

    def _best(self, cost: Floats, value: Floats, budget: float) -> Bools:
        if budget <= 0 or not value.any():
            return np.zeros(len(cost), bool)
        is_built = self.node != NEVER
        by_pipes, by_streets = (
            best_nodes(self.forest, cost, value, budget, is_joined)
            for is_joined in (
                serves_nothing_alone(self.forest, value),
                only_inlets(self.forest) & (self.forest.at_next(is_built) == is_built),
            )
        )
        return by_streets if value[by_streets].sum() >= WHOLE_STREETS * value[by_pipes].sum() else by_pipes

    def _warn(self, code: str, message: str) -> None:
        self.findings.append(Finding(WARNING, code, message, tr("Change {setting}.", setting=setting("budgets"))))


def year_of(stage: int, parameters: Parameters) -> int:
    """Return the year in which a stage is built. It runs from the next."""
    return parameters.first_year + (stage - 1) * parameters.stage_years


def _outlays(finance: Finance) -> tuple[Floats, Floats]:
    """Return the commune's own outlay by node and by house. The houses at a device share its cost."""
    bill, design = finance.bill, finance.bill.analysis.design
    at_nodes, at_houses, at_devices = (np.zeros(len(each)) for each in (design.network, design.houses, design.devices))
    for item, owners in owners_shares(bill).items():
        if line := bill.lines.get(item):
            amounts = at_houses if item in HOUSE_ITEMS else at_devices if item in DEVICE_ITEMS else at_nodes
            amounts += totals(line.rows, (1 - owners) * line.capex, len(amounts))
    sharers = np.maximum(totals(design.houses.device, 1.0, len(at_devices)), 1)
    at_houses += np.append(at_devices / sharers, 0)[design.houses.device]
    return finance.outlay_factor * at_nodes, finance.outlay_factor * at_houses
