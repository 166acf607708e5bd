"""Sharing out a bill among villages. Each pipe, station and plant is paid for by the loads that pass it."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats
from ..base.forest import totals
from ..model.design import Design
from ..model.places import Places
from .bill import Bill
from .items import DEVICE_ITEMS, HOUSE_ITEMS, Item


class Sharing:
    def __init__(self, design: Design, places: Places) -> None:
        self.design, self.places, self.count = design, places, len(places.names)
        self.load = design.houses.load * design.counted_houses
        self.passing = design.above(self.load)

    def of_nodes(self, amounts: Floats) -> Floats:
        """Return each village's share of amounts by node. What no new load passes falls to the nearest village."""
        houses, network, is_idle = self.design.houses, self.design.network, self.passing == 0
        per_load = network.forest().sum_down(np.divide(amounts, self.passing, np.zeros(len(network)), where=~is_idle))
        idle = totals(self.places.nearest(network.xy[is_idle]), amounts[is_idle], self.count)
        return self.of_houses(self.load * np.append(per_load, 0)[houses.node]) + idle

    def of_houses(self, amounts: Floats) -> Floats:
        return totals(self.places.of_house, amounts, self.count)

    def of_bill(self, bill: Bill, figure: str) -> Floats:
        """Return each village's share of a figure of the bill, such as "capex"."""
        houses, network, devices = self.design.houses, self.design.network, len(self.design.devices)
        per_load = bill.by_row(figure, devices, *DEVICE_ITEMS) / np.maximum(
            totals(houses.device, self.load, devices), 1e-12
        )
        own = bill.by_row(figure, len(houses), *HOUSE_ITEMS) + self.load * np.append(per_load, 0)[houses.device]
        shared = [item for item in bill.lines if item not in (*HOUSE_ITEMS, *DEVICE_ITEMS, Item.TREATMENT)]
        # Treatment is billed where the sewage enters, but it happens at the plant.
        treatment = totals(network.forest().root, bill.by_row(figure, len(network), Item.TREATMENT), len(network))
        return self.of_houses(own) + self.of_nodes(bill.by_row(figure, len(network), *shared) + treatment)
