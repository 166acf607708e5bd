"""What the moves of one stage of the search share, and the one protocol that they follow."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from ..base.lru import LruCache
from ..layout.trees import Arcs
from ..model.tree import Tree
from .budget import PLAN, Budget
from .evaluate import Candidate
from .problem import Premises, Problem, Proposal
from .statistics import Statistics

LEAST_GAIN = 3.0
"""Yardsticks. The estimates cannot tell less from their own rounding."""
DOUBT = 1.0
"""Errors of estimates add up as a random walk: this many yardsticks, times the root of the cost in yardsticks."""


@dataclass
class SearchState:
    problem: Problem
    budget: Budget
    arcs: Arcs
    """Of the graph with every link across country that has been drawn so far."""
    statistics: Statistics
    branches: LruCache
    """The gravity sewers that sizing has laid."""
    best: Candidate | None
    random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))
    known: dict[Hashable, Any] = field(default_factory=dict)
    """What the moves have found out, each under keys that start with its own name."""

    @property
    def incumbent(self) -> Candidate:
        """The best design, which there is from the first sizing on."""
        if self.best is None:
            raise RuntimeError("no plan has been sized yet")
        return self.best

    def propose(self, tree: Tree, premises: Premises) -> Proposal:
        """Return the cheapest plan for a tree, and count the work."""
        self.budget.spend_passes(PLAN, tree)
        return self.problem.propose(tree, premises)

    def is_new(self, *key: Hashable) -> bool:
        """Return whether this is the first time that the key is met in this stage."""
        is_new = key not in self.known
        self.known.setdefault(key)
        return is_new

    @property
    def doubt(self) -> float:
        """By how much a year the estimates may misjudge one plan against another."""
        if self.best is None:
            return math.inf
        return DOUBT * math.sqrt(self.best.bill.annual * self.best.plan.estimates.yardstick)

    def may_win(self, plan: Proposal) -> bool:
        """Return whether a plan's estimate is low enough for it to beat the best once it is sized."""
        best = self.best
        if best is None or best.merit.errors or best.merit.lost_choices:
            return True
        if plan.cut_off != best.plan.cut_off:
            return plan.cut_off < best.plan.cut_off
        underestimated = max(best.annual - best.proposal.annual, 0)
        return (
            plan.annual + plan.reluctance
            < best.proposal.annual + best.proposal.reluctance + underestimated + self.doubt
        )


class Move(Protocol):
    """A generator of plans that differ from `plan`, the likeliest first. The loop stops asking once it takes one."""

    __name__: str

    def __call__(self, state: SearchState, plan: Proposal) -> Iterator[Proposal]: ...
