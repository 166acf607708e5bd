"""Sending branches down other streets, or to other outlets, wherever that saves by the estimates."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ..budget import COPY, PLAN
from ..exchanges import Exchange, Routes, on_separate_loops
from ..loops import Loops
from ..problem import Proposal
from ..savings import savings
from ..state import LEAST_GAIN, SearchState

ROUND_SHARE = 0.4
"""Of the work that is left, the most that one round's savings take: an exchange changes what its neighbours save."""


@dataclass
class Offer:
    exchange: Exchange
    saving: float = math.nan
    """A year. It is NaN until it has been worked out."""


def reroute(state: SearchState, plan: Proposal) -> Iterator[Proposal]:
    """Yield the plan after the best exchanges on separate loops."""
    routes = Routes(plan)
    yield from after_best(state, routes, plan, offers(state, routes, plan))


def after_best(state: SearchState, routes: Routes, plan: Proposal, found: list[Offer]) -> Iterator[Proposal]:
    """Yield the plan after all the offers that save and fit together; then, if that is no cheaper, after fewer."""
    least = LEAST_GAIN * plan.estimates.yardstick
    while saving := sorted((offer for offer in found if offer.saving > least), key=lambda offer: -offer.saving):
        fitting = on_separate_loops([offer.exchange for offer in saving])
        chosen = sorted((saving[number] for number in fitting), key=lambda offer: offer.exchange.size)
        while chosen:
            yield state.propose(routes.after(offer.exchange for offer in chosen), plan.premises)
            # The longest loop is the likeliest to be misjudged, as where its new load calls for a station.
            chosen.pop().saving = 0
            del chosen[(2 * len(chosen) + 1) // 3 :]


def offers(state: SearchState, routes: Routes, plan: Proposal) -> list[Offer]:
    """Return the exchanges that the plan's loops offer, with their savings: the shortest first, while work lasts.

    A loop with the same pipes and loads as one that was seen before is taken to save the same.
    """
    loops, found = Loops(routes), list[Offer]()
    persons = routes.by_graph_node(plan.estimates.sizes.persons).round(3)
    state.budget.spend_passes(PLAN / 2, plan.tree)
    focus = state.problem.focus
    for loop in loops.all():
        if (
            focus is not None
            and not focus.take([*loop.path, *loop.sides.from_start, *loop.sides.from_end], mode="clip").any()
        ):
            continue
        loads = [persons.item(side[-1]) for side in (loop.sides.from_start, loop.sides.from_end) if side]
        key = "loop", plan.premises.system, loop.path, *map(tuple, loop.sides), *loads
        if key not in state.known:
            state.known[key] = list(map(Offer, loops.exchanges(loop)))
        found += state.known[key]

    room, affordable = ROUND_SHARE * state.budget.left, []
    untried = [offer for offer in found if math.isnan(offer.saving)]
    for offer in sorted(untried, key=lambda offer: offer.exchange.size):
        if (room := room - COPY * offer.exchange.size) < 0:
            break
        affordable.append(offer)
    for offer, saving in zip(
        affordable, savings(routes, [each.exchange for each in affordable], state.budget).tolist()
    ):
        offer.saving = saving
    return [offer for offer in found if not math.isnan(offer.saving)]
