"""Why each zone has its system, in words and figures."""

from __future__ import annotations

from collections import Counter

import numpy as np
from scipy.spatial import cKDTree

from ..base.arrays import Ints, Objects
from ..base.forest import members
from ..base.text import joined, tr
from ..economics.prices import MEANINGS
from ..estimates.constraints import Constraints
from ..model.kinds import NodeKind, System
from ..model.names import system_name
from ..model.zone import TippingPoint, Zone
from ..search.evaluate import Candidate

REASONS_GIVEN = 3


def _lie_of_ground(percent: float) -> str:
    if round(percent, 1) == 0:
        return tr("The ground is level along the sewers.")
    if percent < 0:
        return tr("The ground rises {rise:.1f}% along the sewers.", rise=-percent)
    return tr("The ground falls {fall:.1f}% along the sewers.", fall=percent)


def _commonest(reasons: Objects) -> list[str]:
    """Return a zone's main reasons. One that is not true of all its buildings says of how many it is."""
    return [
        reason
        if count == len(reasons)
        else tr("For {count:d|building|buildings}: {reason}", count=count, reason=reason)
        for reason, count in Counter(filter(None, reasons)).most_common(REASONS_GIVEN)
    ]


class Reasons:
    def __init__(self, candidate: Candidate, asked: Constraints, count: int, gravity_wells: Ints | None) -> None:
        self.analysis, self.gravity_wells = candidate.analysis, gravity_wells
        self.prices = candidate.bill.unit_costs.prices
        self.network, self.houses = candidate.analysis.network, candidate.analysis.design.houses
        self.nodes_of, self.houses_of = members(self.network.zone, count), members(self.houses.zone, count)
        self.annual = candidate.bill.by_zone("annual", count)
        self.asked, self.sewers = asked, cKDTree(self.network.xy)
        self.reachable = candidate.plan.tree.houses.node >= 0

    def of(self, number: int, zone: Zone) -> str:
        nodes, houses = self.nodes_of[number], self.houses_of[number]
        parts: list[str]
        if zone.system == System.ONSITE:
            if zone.alt_annual is not None and zone.alt_annual < self.annual[number]:
                by_cost = houses[self.reachable[houses] & (self.asked.house[houses] != System.ONSITE)]
                self.houses.reason[by_cost] = tr("On-site treatment was kept, though connecting may cost less.")
            distance = self.sewers.query(self.houses.xy[houses])[0].min()
            parts = [tr("The nearest sewer or outlet is {distance:,.0f} m away.", distance=distance)]
            parts += _commonest(self.houses.reason[houses])
        else:
            describe = {System.GRAVITY: self._gravity, System.PRESSURE: self._pressure, System.VACUUM: self._vacuum}[
                zone.system
            ]
            parts = [describe(nodes, houses), self._density(nodes, houses), self._stations_avoided(zone, houses)]
        if zone.system != System.ONSITE and (forced := (self.asked.house[houses] == zone.system).sum()):
            parts.insert(0, tr("The planner chose this system for {count} of its buildings.", count=forced))
        return joined([*parts, self._runner_up(number, zone)])

    def _gravity(self, nodes: Ints, houses: Ints) -> str:
        network = self.network
        pipes = nodes[network.system[nodes] == System.GRAVITY]
        if not len(pipes):
            return tr("The buildings drain straight to a well.")
        fall = (network.profile[pipes, 0] - network.profile[pipes, -1]).sum() / network.length[pipes].sum()
        depth = network.ground[pipes] - network.invert_up[pipes]
        works = tr(
            "They lie {mean:.1f} m deep on average and {most:.1f} m at most. The zone has "
            "{stations:.0f|station|stations}, and {pumps:.0f|house with its own pump|houses with their own pump}.",
            mean=np.average(depth, weights=network.length[pipes]),
            most=depth.max(),
            stations=network.is_station[nodes].sum(),
            pumps=(self.houses.system[houses] == System.PRESSURE).sum(),
        )
        return joined([_lie_of_ground(100 * fall), works])

    def _pressure(self, nodes: Ints, houses: Ints) -> str:
        network, pumped = self.network, self.analysis.pumped
        climbing = network.length[nodes] @ (
            network.profile[nodes, -1] > network.profile[nodes, 0] - 0.005 * network.length[nodes]
        )
        own = np.isin(pumped.sources.device, self.houses.device[houses])
        first = tr(
            "{share:.0f}% of the mains cross ground that is flat or climbs. "
            "The house pumps need up to {head:.0f} m of head.",
            share=100 * climbing / max(network.length[nodes].sum(), 1e-9),
            head=pumped.head[: pumped.sources.houses][own].max(initial=0),
        )
        stations = [
            joined([tr("It is split off at station {id}.", id=network.node_id[node]), network.why[node]])
            for node in nodes[network.is_station[nodes]][:3]
        ]
        reaches = (network.kind[nodes] == NodeKind.PLANT).any() or (
            network.kind[network.down[nodes]] == NodeKind.PLANT
        ).any()
        return joined([first, *stations, tr("It reaches the outlet.") if reaches else ""])

    def _vacuum(self, nodes: Ints, houses: Ints) -> str:
        state = self.analysis.vacuum
        mains = nodes[state.is_main[nodes]]
        return tr(
            "The houses lie within {relief:.1f} m of height. Lifts add up to {lift:.1f} m on the worst route. "
            "Vacuum stations: {stations}. Valve pits: {pits}.",
            relief=np.ptp(self.houses.ground[houses]),
            lift=state.route_lift[mains].max(initial=0),
            stations=(self.network.kind[nodes] == NodeKind.VACUUM_STATION).sum(),
            pits=len(np.unique(self.houses.device[houses[self.houses.system[houses] == System.VACUUM]])),
        )

    def _density(self, nodes: Ints, houses: Ints) -> str:
        length = self.network.length[nodes].sum()
        if not length:
            return ""
        return tr(
            "There are {metres:.0f} m of pipe to a building, "
            "and {density:.0f} persons per km against a threshold of {threshold:g}.",
            metres=length / len(houses),
            density=1000 * self.houses.registered[houses].sum() / length,
            threshold=self.analysis.parameters.threshold,
        )

    def _stations_avoided(self, zone: Zone, houses: Ints) -> str:
        if self.gravity_wells is None or zone.system == System.GRAVITY:
            return ""
        count = (np.unique(self.gravity_wells[houses]) >= 0).sum()
        return tr("Stations that these houses would drain to by gravity: {count}.", count=count) if count else ""

    def _runner_up(self, number: int, zone: Zone) -> str:
        if zone.alt_system is None or zone.alt_annual is None:
            return ""
        annual = self.annual[number]
        figures = {"system": system_name(zone.alt_system), "currency": self.prices.currency, "annual": annual}
        extra = zone.alt_annual - annual
        parts: list[str] = [tr("It costs {annual:,.0f} {currency} a year. The runner-up is {system}:", **figures)]
        if extra >= 0:
            parts.append(tr("the plan would cost {extra:,.0f} {currency} a year more.", extra=extra, **figures))
        else:
            parts.append(tr("the plan would cost {extra:,.0f} {currency} a year less.", extra=-extra, **figures))
        if not zone.alt_sized:
            parts.append(tr("That is an estimate; force it here to see it sized."))
        if zone.tipping_point:
            parts.append(self._tipping(zone.tipping_point))
        certainty = self.houses.certainty[self.houses_of[number]].round(3).mean()
        if zone.close_call and np.isfinite(certainty):
            parts.append(
                tr(
                    "A close call: it holds in {percent:.0f}% of the draws of the prices.",
                    percent=np.floor(100 * certainty),
                )
            )
        elif zone.close_call and extra >= 0:
            parts.append(
                tr(
                    "A close call: prices {percent:g}% off would change it.",
                    percent=self.analysis.parameters.close_call,
                )
            )
        return joined(parts)

    def _tipping(self, point: TippingPoint) -> str:
        prices = self.prices
        return tr(
            "It would change if the price “{price}” "
            "went from {usual:,.0f} {currency} to about {value:,.0f} {currency}.",
            price=tr(MEANINGS[point.price]),
            usual=getattr(prices, point.price),
            value=float(f"{point.value:.3g}"),
            currency=prices.currency,
        )
