"""Seeded draws of the prices within their ranges, and the range of a design's cost."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..model.dig import Dig
from .bill import Bill
from .items import PLANT_ITEMS, Item
from .priced_settings import PricedSettings
from .prices import TRADES, Trade
from .unit_costs import UnitCosts

MARKET_SHARE = 0.5
"""Of each trade's variance, the part that all trades share. Assumed."""
ENDS = 1.645
"""Standard deviations to a price's low and high value: one draw in twenty reaches each, and none goes past."""
PERSONS_ERROR = 0.15
"""The standard deviation of the number of persons, as a share. Assumed."""
PLANT_EXPONENT = 0.75
COST_DRAWS = 2000
COST_PERCENTILES = (10, 90)


class Range(NamedTuple):
    low: float
    high: float


def positions(count: int, seed: int) -> Floats:
    """Draw where each trade's prices lie: −1 at the low value, 0 at the usual one, 1 at the high.

    The array is by draw and trade. Draws come in opposite pairs.
    """
    random, pairs = np.random.default_rng(seed), (count + 1) // 2
    market, own = np.split(random.standard_normal((pairs, 1 + len(Trade))), [1], axis=1)
    normal = math.sqrt(MARKET_SHARE) * market + math.sqrt(1 - MARKET_SHARE) * own
    return np.clip(np.stack([normal, -normal], axis=1).reshape(-1, len(Trade))[:count] / ENDS, -1, 1)


def price_ranges(settings: PricedSettings) -> dict[str, Range]:
    return {
        row["key"]: Range(float(row["low"]), float(row["high"]))
        for row in settings.tables["prices"]
        if row["key"] in TRADES
    }


def drawn(settings: PricedSettings, position: Floats) -> UnitCosts:
    of_trade, prices = dict(zip(Trade, position.tolist())), {}
    for key, (low, high) in price_ranges(settings).items():
        usual, toward = getattr(settings.prices, key), of_trade[TRADES[key]]
        prices[key] = usual + abs(toward) * ((high if toward > 0 else low) - usual)
    return settings.unit_costs.with_prices(**prices)


def cost_ranges(bill: Bill, settings: PricedSettings, terrain_error: float = math.nan) -> tuple[Range, Range]:
    """Return the ranges of a bill's capital cost and annual cost over the draws of the prices.

    A bill is linear in each trade's prices, so their ends give every draw.
    """
    usual = np.array([bill.capex, bill.annual])

    def extra_cost(position: Floats) -> Floats:
        other = Bill(bill.analysis, drawn(settings, position))
        return np.array([other.capex, other.annual]) - usual

    at_high, at_low = (np.array([extra_cost(position) for position in end * np.eye(len(Trade))]) for end in (1, -1))
    draws = positions(COST_DRAWS, settings.parameters.seed)
    costs = usual + np.maximum(draws, 0) @ at_high + np.maximum(-draws, 0) @ at_low
    if math.isfinite(terrain_error):
        persons, terrain = np.random.default_rng([settings.parameters.seed, 1]).standard_normal((2, COST_DRAWS, 1))
        # An error either way makes a sewer dig deeper somewhere, and that depth is carried on downstream.
        costs += PERSONS_ERROR * persons * _by_persons(bill) + np.abs(terrain) * _deeper(bill, terrain_error)
    low, high = np.percentile(costs, COST_PERCENTILES, axis=0)
    capex, annual = map(Range, np.minimum(low, usual).tolist(), np.maximum(high, usual).tolist())
    return capex, annual


def _by_persons(bill: Bill) -> Floats:
    """Return the capital and the annual cost that grow with the persons: plants, treatment, haulage, energy."""
    shares = {Item.TREATMENT: 1.0, Item.HAULAGE: 1.0, **dict.fromkeys(PLANT_ITEMS, PLANT_EXPONENT)}
    costs = np.array(
        [
            [share * bill.lines[item].capex.sum(), share * bill.lines[item].annual.sum()]
            for item, share in shares.items()
        ]
    )
    return costs.sum(axis=0) + np.array([0, bill.unit_costs.energy(bill.energy)])


def _deeper(bill: Bill, metres: float) -> Floats:
    """Return the capital and the annual cost of laying every new sewer this much deeper."""
    network, gravity, unit = bill.analysis.network, bill.analysis.gravity, bill.unit_costs
    is_new = bill.is_counted[gravity.pipes]
    pipes, depth = gravity.pipes[is_new], gravity.mean_depth[is_new]
    length, od, dig = network.length[pipes], network.od[pipes], Dig.of(network.dig[pipes])
    capital = length @ (unit.sewer_in(od, depth + metres, dig).capital - unit.sewer_in(od, depth, dig).capital)
    capital += len(length) * (unit.manhole(metres).capital - unit.manhole(0.0).capital)
    return np.array([capital, unit.pipe_rate * capital])
