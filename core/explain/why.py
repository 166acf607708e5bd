"""Why one house, pipe or station of a result is as it is: its alternatives with their costs, and what binds it."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ..base.arrays import Floats
from ..base.text import localise, tr
from ..economics.onsite import onsite_choice
from ..estimates.house_costs import HOUSE_OPTIONS
from ..model.kinds import PIPE_SYSTEMS, OnsiteKind, System, is_sewered
from ..model.plan_in_hand import PlanInHand
from ..search.problem import Problem
from ..search.revision import resumed
from ..systems.draft import below_sewer
from .margins import IMPOSSIBLE, held_to, house_margins, stretch_margins

Row = dict[str, Any]
ON_STRETCH = 5.0
"""Metres from a pipe's middle to the street that it lies in."""


class Why:
    """The programme is solved once on the plan's own routes, and its margins then answer for any feature."""

    def __init__(self, problem: Problem, in_hand: PlanInHand) -> None:
        self.problem, start = resumed(problem, in_hand)
        self.systems = in_hand.systems_of(start.tree.houses)
        self.plan = held_to(self.problem, start, is_sewered(self.systems), self.systems)
        self.asked, self.parameters = self.problem.constraints(start.tree), problem.settings.parameters

    @cached_property
    def _of_houses(self) -> Floats:
        return house_margins(self.plan)

    @cached_property
    def _stretches(self) -> shapely.STRtree:
        network = self.plan.tree.network
        return shapely.STRtree(np.where(network.down >= 0, network.lines(), np.array(None)))

    def house(self, row: Row) -> Row:
        """Answer for a row of the layer of buildings."""
        houses, own = self.plan.tree.houses, System.of(row["system"])
        if own == System.SKIPPED or row["existing"]:
            return _answer(row, {}, {})
        house = int(np.nanargmin(np.hypot(*(houses.xy - shapely.get_coordinates(row["geometry"])).T)))
        extra, binds = self._alternatives(self._of_houses[:, house], own), {}
        if self.asked.house[house] != System.NONE or self.asked.must_connect[house]:
            binds["choice"] = tr("One of your choices decides it.")
        if own == System.PRESSURE and (below_sewer() in _in_english(row["reason"]) or extra[System.GRAVITY] is None):
            binds["depth"] = tr("A sewer that could drain it would have to lie deeper.")
        if self._lacks_room(house):
            binds["room"] = tr("It cannot have a soakaway.")
        if own != System.ONSITE and self.plan.estimates.sizes.is_beside_street[house]:
            binds["duty"] = tr("While a sewer passes it, it must connect.")
        if houses.node[house] < 0:
            binds["route"] = tr("No street that leads to an outlet is within its reach.")
        return _answer(row, extra, binds)

    def _lacks_room(self, house: int) -> bool:
        kinds, _ = onsite_choice(self.plan.tree.houses.take([house]), self.problem.settings.unit_costs)
        return kinds.item() in (OnsiteKind.COMPACT_PLANT, OnsiteKind.SEALED_TANK)

    def pipe(self, row: Row) -> Row:
        """Answer for a row of the layer of pipes."""
        own, binds = PIPE_SYSTEMS[row["system"]], {}
        stretch = self._stretches.query_nearest(row["geometry"].centroid, ON_STRETCH)[:1]
        if row["existing"] or not len(stretch):
            return _answer(row, {}, {})
        if row["locked"] or self.asked.node[stretch].item() != System.NONE:
            binds["choice"] = tr("One of your choices decides it.")
        extra = self._alternatives(stretch_margins(self.plan, stretch, np.array([own == System.PRESSURE])).ravel(), own)
        if own != System.GRAVITY and extra[System.GRAVITY] is None and not binds:
            binds["depth"] = tr("A sewer here would lie deeper than {most:g} m.", most=self.parameters.max_depth)
        return _answer(row, extra, binds)

    def station(self, row: Row, main: Row) -> Row:
        """Answer for a row of the layer of stations, whose main leaves its site with this row of the pipes.

        To do without it, its main must give way to something else.
        """
        of_main = self.pipe(main)
        binds = {"choice": tr("One of your choices decides it.")} if row["on_plot"] else {}
        return {**of_main, "system": row["kind"], "reason": row["reason"], "binds": {**of_main["binds"], **binds}}

    def _alternatives(self, margins: Floats, own: System) -> dict[System, float | None]:
        """Return the extra cost of each other system; None for one that cannot be built, or that a choice rules out."""
        is_possible = margins < IMPOSSIBLE * self.plan.estimates.yardstick
        return {
            system: round(max(float(margin), 0), 2) if possible else None
            for system, margin, possible in zip(HOUSE_OPTIONS, margins, is_possible)
            if system != own
        }


def _in_english(text: Any) -> str:
    return localise(text or "", "en")


def _answer(row: Row, extra: dict[System, float | None], binds: dict[str, Any]) -> Row:
    ranked = sorted(extra.items(), key=lambda pair: np.inf if pair[1] is None else pair[1])
    alternatives = [{"system": system.code, "extra": amount} for system, amount in ranked]
    return {"system": row["system"], "reason": row.get("reason"), "alternatives": alternatives, "binds": binds}
