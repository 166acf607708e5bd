"""Giving each zone its runner-up's system for as long as that is cheaper."""

from __future__ import annotations

from typing import NamedTuple

from ..model.network import System, is_sewered
from ..model.progress import Progress
from .candidates import Candidate
from .constraints import Constraints
from .estimates import Estimates
from .node_costs import Penalties
from .partition import Runs
from .planner import Planner
from .runner_up import Switch, as_built, runners_up, switches
from .search import Search
from .tidying import breaks_threshold, divide

PROMISING = 0.15
"""A switch is worth sizing if its estimate is within this share of the zone's cost."""


MOST_SWITCHES = 40


TINY_SITE = 30
"""Where this many designs may be sized, every switch is worth it."""


LEAST_SAVING = 1e-6
"""As a share of the annual cost: more than the bill's rounding."""


class Settled(NamedTuple):
    chosen: Candidate
    zone_systems: list[System]
    switches: list[Switch]


def settled(search: Search, best: Candidate, progress: Progress) -> Settled:
    """No switch that is returned would be cheaper, unless the planner's own zones or threshold forbid it."""
    spare_sizings = min(search.to_verify, MOST_SWITCHES)
    while True:
        systems = divide(best)
        best = best.recosted()
        trials = _Trials(search, best, progress)
        found = switches(best, trials.estimates, systems, progress)
        annual = best.bill.by_zone("annual", len(systems))
        ranked = sorted(
            filter(trials.is_allowed, found), key=lambda switch: switch.extra / max(annual[switch.zone], 1e-9)
        )
        promising = [
            each for each in ranked if search.to_size >= TINY_SITE or each.extra <= PROMISING * annual[each.zone]
        ]
        for switch in promising[:spare_sizings]:
            spare_sizings -= 1
            if better := trials.cheaper([switch]):
                break
        else:
            saving = [switch for switch in ranked if switch.extra < 0 and not switch.sized]
            better = None if search.settings.parameters.threshold_binds else trials.any_cheaper(saving)
        if not better:
            return Settled(best, systems, [switch for switch in found if not switch.breaks_rules])
        best = better


class _Trials:
    def __init__(self, search: Search, best: Candidate, progress: Progress) -> None:
        self.search, self.best, self.progress = search, best, progress
        self.estimates = Estimates.of(best.tree, search.settings, is_sewered(best.design.houses.system))
        self.asked = Constraints.of(best.tree, best.site)

    def is_allowed(self, switch: Switch) -> bool:
        disconnects = switch.system == System.ONSITE and self.asked.must_connect[switch.houses].any()
        return not disconnects and (self.asked.house[switch.houses] == System.NONE).all()

    def any_cheaper(self, saving: list[Switch]) -> Candidate | None:
        """All zones at once; failing that, each half in turn."""
        if not saving:
            return None
        one_a_zone = runners_up(saving)
        if len(saving) == 1:
            return self.cheaper(saving)
        half = len(saving) // 2
        return self.cheaper(one_a_zone) or self.any_cheaper(saving[:half]) or self.any_cheaper(saving[half:])

    def cheaper(self, together: list[Switch]) -> Candidate | None:
        """The design with these switches, if it keeps the rules and saves. A single switch learns its true cost."""
        self.progress.tick()
        search, best, constraints = self.search, self.best, as_built(self.best)
        for switch in together:
            constraints = constraints.with_system(switch.houses, switch.nodes, switch.system)
        draft = search.draft(best.tree, Planner(self.estimates, constraints, Penalties(strict=True)).plan)
        is_tidy = not Runs(draft, self.asked.house).misfits(search.settings.parameters)
        (first, *others), is_undone = together, (draft.houses.system == best.design.houses.system).all()
        if is_undone or (not is_tidy and first.extra < 0):
            first.breaks_rules |= not others
            return None
        trial = search.candidate(best.tree, draft).verified()
        extra = trial.bill.annual - best.bill.annual
        is_sound = trial.faults <= best.faults and is_tidy and not breaks_threshold(trial)
        if is_sound and extra < -LEAST_SAVING * best.bill.annual:
            return trial
        if not others:
            first.breaks_rules = not is_sound and min(extra, first.extra) < 0
            if trial.faults <= best.faults:
                first.extra, first.sized = max(extra, 0), True
        return None
