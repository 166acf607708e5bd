"""Sulphide carried down the network at the first year's mean flow, and the cheapest remedy at each main's discharge."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.forest import totals
from ..hydraulics.friction import KWH_PER_M3_M, area
from ..hydraulics.part_full import section
from ..hydraulics.sulphide import MOST_SULPHIDE, along_sewer, effective_bod, full_pipe_rate
from ..hydraulics.surge import ATMOSPHERIC_HEAD
from ..model.remedy import Remedy
from ..settings.settings import DAY, YEAR, Settings
from ..settings.unit_cost import Amount, RemedyKind, SizingCosts
from .gravity.state import GravityState
from .pressure.state import PumpedState

HOUR = 3600.0
BOD_A_PERSON = 60.0
"""Grams a day: a population equivalent."""
KILOGRAMS_A_YEAR = YEAR / 1000
"""The kilograms a year that a gram a second comes to."""
FILTER_TAKES = 500 / DAY
"""Grams a second over the limit that a lined manhole with a filter can deal with. Assumed."""
AIR_PREVENTS = 0.7
"""The share of what forms in a main that flushing it with air prevents. Assumed."""
FLUSHES_A_DAY, COMPRESSOR_EFFICIENCY = 6, 0.5
WELL_BORE, TANK_BORE = 1.5, 0.8
"""Metres: a well and a house's tank count as full pipes of these sizes."""
USUAL_MAIN = 500.0
"""Metres: the length taken for a main that is not yet known."""
MACHINES = (RemedyKind.DOSING, RemedyKind.AIR_FLUSHING)
LEAST_FLOW, LEAST_FILL, LEAST_SLOPE, LEAST_VELOCITY = 1e-9, 0.005, 1e-4, 0.01


def ebod_of(settings: Settings) -> float:
    parameters = settings.parameters
    return effective_bod(parameters.bod or 1000 * BOD_A_PERSON / parameters.litres_per_day, parameters.temperature)


def formed_in(volume: Amount, bore: Amount, ebod: float) -> Floats:
    """Return the grams of sulphide a second that form in a full pipe or a well, whatever the flow."""
    return full_pipe_rate(bore, ebod) * volume / HOUR


def chemicals_for(formed: Amount, flow: Amount, length: Amount, unit: SizingCosts) -> Amount:
    """Return a year's cost of dosing for the sulphide that forms in a pipe, before its main is known.

    A small flow soon holds all that it can.
    """
    kilograms = KILOGRAMS_A_YEAR * np.minimum(formed, MOST_SULPHIDE * flow * length / USUAL_MAIN)
    return unit.remedy(RemedyKind.DOSING, sulphide=kilograms).upkeep - unit.remedy(RemedyKind.DOSING).upkeep


def compressor(bore: Amount, volume: Amount, head: Amount, velocity: float) -> tuple[Amount, Amount]:
    """The kW that drive a main's contents at `velocity`, and the kWh a year. Air is compressed isothermally."""
    absolute = head + ATMOSPHERIC_HEAD
    kwh_a_cubic_metre = KWH_PER_M3_M * absolute * np.log(absolute / ATMOSPHERIC_HEAD) / COMPRESSOR_EFFICIENCY
    return kwh_a_cubic_metre * area(bore) * velocity * HOUR, kwh_a_cubic_metre * volume * FLUSHES_A_DAY * YEAR / DAY


class Discharge(NamedTuple):
    pipe: int
    """The last pipe of the main that discharges."""
    untreated: float
    """Its sulphide in mg/l with no remedy of its own, but with those of the mains above."""
    remedies: list[Remedy]


class Septicity:
    """The sulphide along a network, and its remedies.

    `at_end` is by pipe, in mg/l. A main's own remedy shows at its last pipe only.
    """

    def __init__(self, pumped: PumpedState, gravity: GravityState, in_wells: Floats, in_tanks: Floats) -> None:
        """`in_wells` and `in_tanks` are the cubic metres that stand at each node, and at each house pump."""
        self.pumped, self.settings, self.network = pumped, pumped.settings, pumped.design.network
        self.ebod, self.flow = ebod_of(self.settings), np.maximum(gravity.loads.first_mean, LEAST_FLOW)
        self.volume = pumped.area * pumped.mains.length
        in_mains = formed_in(self.volume, pumped.mains.bore, self.ebod)
        self.in_main = totals(pumped.mains.forest.root, in_mains, len(self.flow))
        left, added = self._in_sewers(gravity)
        added += in_mains + formed_in(in_wells, np.full(len(added), WELL_BORE), self.ebod)
        self.discharges: list[Discharge] = []
        self.at_end = self._carried(self._from_house_pumps(in_tanks), left, added) / self.flow
        self.remedies = [remedy for discharge in self.discharges for remedy in discharge.remedies]

    def _in_sewers(self, gravity: GravityState) -> tuple[Floats, Floats]:
        """Return by pipe the share of entering sulphide that a sewer leaves, and the grams a second that it adds."""
        left, added, pipes = np.ones(len(self.flow)), np.zeros(len(self.flow)), gravity.pipes
        fill, velocity = gravity.at(self.flow)
        fill, velocity = np.clip(fill, LEAST_FILL, 1 - LEAST_FILL), np.maximum(velocity, LEAST_VELOCITY)
        wetted, radius = section(gravity.bore, fill)
        mean_depth = wetted / (2 * gravity.bore * np.sqrt(fill * (1 - fill)))
        hours, slope = self.network.length[pipes] / velocity / HOUR, np.maximum(gravity.gradient, LEAST_SLOPE)
        left[pipes], formed = along_sewer(hours, slope, velocity, radius, mean_depth, self.ebod)
        added[pipes] = formed * self.flow[pipes]
        return left, added

    def _from_house_pumps(self, in_tanks: Floats) -> Floats:
        sources, houses = self.pumped.sources, slice(self.pumped.sources.houses)
        formed = formed_in(area(sources.bore) * sources.length, sources.bore, self.ebod)
        formed += formed_in(in_tanks, np.full(sources.houses, TANK_BORE), self.ebod)
        return totals(sources.node[houses], np.minimum(formed, MOST_SULPHIDE * sources.mean[houses]), len(self.flow))

    def _carried(self, entering: Floats, left: Floats, added: Floats) -> Floats:
        """Return the grams of sulphide a second at each pipe's end, treating each discharge on the way.

        Adding them at junctions mixes the sewage.
        """
        forest = self.network.forest()
        loads, lefts, adds, most = (each.tolist() for each in (entering, left, added, MOST_SULPHIDE * self.flow))
        is_discharge = (self.pumped.pumped & (self.pumped.mains.forest.down < 0)).tolist()
        for pipe in forest.upstream_first:
            onward = loads[pipe] = min(loads[pipe] * lefts[pipe] + adds[pipe], most[pipe])
            if is_discharge[pipe]:
                loads[pipe], onward = self._treat(pipe, onward)
            if forest.next[pipe] >= 0:
                loads[forest.next[pipe]] += onward
        return np.array(loads)

    def _treat(self, pipe: int, load: float) -> tuple[float, float]:
        """Choose a discharge's cheapest remedy. Return the sulphide that then arrives, and what goes on from there."""
        parameters, flow = self.settings.parameters, self.flow.item(pipe)
        allowed = parameters.sulphide_limit * flow
        if load <= allowed or self.network.existing[pipe] or not parameters.protect_mains:
            self.discharges.append(Discharge(pipe, load / flow, []))
            return load, load

        def lined(arriving: float) -> list[Remedy]:
            excess = (arriving - allowed) * KILOGRAMS_A_YEAR
            return [Remedy(RemedyKind.LINED_MANHOLE, pipe, 1.0, sulphide=excess)] if excess > 0 else []

        options = [(load, lined(load))] if load - allowed <= FILTER_TAKES else []
        unit, prevented = self.settings.unit_costs, AIR_PREVENTS * min(self.in_main.item(pipe), load)

        def annual(remedies: list[Remedy]) -> float:
            return sum(
                unit.remedy(each.kind, each.size, each.sulphide).annual + unit.energy(each.kwh) for each in remedies
            )

        # Most discharges are small, and no machine could be cheaper there.
        if not options or annual(lined(load)) > min(unit.remedy(kind).annual for kind in MACHINES):
            tops = self._tops(pipe)
            options.append(
                (allowed, [Remedy(RemedyKind.DOSING, tops[0], 0.0, sulphide=(load - allowed) * KILOGRAMS_A_YEAR)])
            )
            if load - prevented - allowed <= FILTER_TAKES:
                options.append((load - prevented, [*self._compressors(tops, prevented), *lined(load - prevented)]))
        arriving, remedies = min(options, key=lambda option: annual(option[1]))
        self.discharges.append(Discharge(pipe, load / flow, remedies))
        return arriving, min(arriving, allowed)

    def _tops(self, pipe: int) -> list[int]:
        """The upper ends of a main, the one with most flow first."""
        forest = self.pumped.mains.forest
        return sorted(
            np.flatnonzero((forest.root == pipe) & (forest.inlets == 0)).tolist(), key=lambda top: -self.flow[top]
        )

    def _compressors(self, tops: list[int], prevented: float) -> list[Remedy]:
        pumped, found = self.pumped, []
        for top in tops:
            main = pumped.mains.forest.route(top)
            head = (pumped.grade - pumped.mains.level)[main].max()
            power, kwh = compressor(
                pumped.mains.bore[main].max(), self.volume[main].sum(), head, pumped.required[main].max()
            )
            found.append(
                Remedy(
                    RemedyKind.AIR_FLUSHING, top, 0.0, round(power, 2), prevented * KILOGRAMS_A_YEAR / len(tops), kwh
                )
            )
        return found
