"""What one of a thing costs, and the costs that sizing asks for. `economics/unit_costs.py` works them out."""

from __future__ import annotations

from enum import Enum
from typing import Any, NamedTuple, Protocol

Amount = Any
"""A float, or an array of them."""


class RemedyKind(str, Enum):
    """What a pumped main may be given against sulphide, surge or a station that would shut out its house pumps."""

    LINED_MANHOLE = "lined_manhole"
    AIR_FLUSHING = "air_flushing"
    DOSING = "dosing"
    SURGE_VALVE = "surge_valve"
    SURGE_VESSEL = "surge_vessel"
    CUT_OUT = "cut_out"


class UnitCost(NamedTuple):
    """The cost of one metre, one piece, one cubic metre or one kilowatt-hour."""

    capital: Amount
    rate: Amount
    """The share of the capital that each year bears."""
    upkeep: Amount = 0.0
    """The running cost in a year."""

    @property
    def annual(self) -> Amount:
        return self.rate * self.capital + self.upkeep

    def times(self, factor: Amount) -> UnitCost:
        """Return the cost with its capital scaled for its street, which does not change the upkeep."""
        return self._replace(capital=self.capital * factor)


class SizingCosts(Protocol):
    """What it takes to weigh a wider pipe against a deeper one, or against energy."""

    def sewer_pipe(self, od: Amount) -> UnitCost: ...
    def trench(self, depth: Amount) -> UnitCost: ...
    def for_ground(self, od: Amount, depth: Amount, dig: Any) -> UnitCost: ...
    def sewer_in(self, od: Amount, depth: Amount, dig: Any) -> UnitCost: ...
    def main_in(self, od: Amount, dig: Any) -> UnitCost: ...
    def station_plot(self) -> UnitCost: ...
    def manhole(self, depth: Amount) -> UnitCost: ...
    def pumped_main(self, od: Amount) -> UnitCost: ...
    def stronger_pipe(self, od: Amount) -> UnitCost: ...

    def remedy(self, kind: RemedyKind, size: Amount = 0.0, sulphide: Amount = 0.0) -> UnitCost: ...

    def house_pump(self, model: Amount) -> UnitCost: ...
    def main_flushing(self) -> UnitCost: ...
    def pump_station(self, output: Amount, head: Amount = ..., depth: Amount = ...) -> UnitCost: ...
    def inlet_pumps(self, output: Amount) -> UnitCost: ...
    def energy(self, kwh: Amount) -> Amount: ...
