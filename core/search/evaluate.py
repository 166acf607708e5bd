"""A plan's true cost: that of its design once it keeps the rules, and is sized, sited, verified and billed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..base.lru import LruCache
from ..economics.bill import Bill
from ..economics.carbon import Carbon
from ..estimates.estimated_plan import EstimatedPlan
from ..model.design import Design
from ..model.findings import Finding
from ..model.kinds import System
from ..systems.analysis import Analysis
from ..systems.checks import errors_of
from ..systems.overlays import apply_inflows, empty_plots, lost_locks
from ..systems.pressure.splitting import Allowances
from ..systems.siting import with_sites
from ..systems.sizing import Sized, size
from ..systems.verifying import verified
from .budget import SIZING, Budget
from .problem import Problem, Proposal
from .rules import Draft, draft_of, drafts_within_rules


class Merit(NamedTuple):
    """What the search minimises, in this order."""

    skipped: int
    """Buildings. No design may win by leaving some out."""
    lost_choices: int
    """The planner's locks, extra inflows and needed stations that the design leaves out."""
    errors: int
    """A design under a threshold that binds has one more."""
    cost: float


@dataclass(frozen=True)
class Candidate:
    proposal: Proposal
    plan: EstimatedPlan
    """The proposal as the rules changed it."""
    bill: Bill
    errors: list[Finding]
    lost_inflows: list[Finding]
    merit: Merit

    @property
    def analysis(self) -> Analysis:
        return self.bill.analysis

    @property
    def annual(self) -> float:
        """A year's cost with the price of its carbon, as the estimates have it."""
        return self.bill.annual + Carbon(self.bill).annual_charge()

    @property
    def design(self) -> Design:
        return self.analysis.design


def evaluate(problem: Problem, proposal: Proposal, budget: Budget, branches: LruCache | None = None) -> Candidate:
    """Return the finished design of a proposal, with its merit. `branches` spares laying the same sewers twice.

    Where its mains need stations, wider mains that are flushed are tried too.
    """
    for draft in drafts_within_rules(problem, proposal, budget):
        candidate = _billed(problem, proposal, draft, _in_full(problem, draft, budget, branches, may_flush=False))
        has_boosters = candidate.design.counted_stations > draft.design.counted_stations
        if has_boosters and problem.settings.prices.main_flushing:
            flushed = _billed(problem, proposal, draft, _in_full(problem, draft, budget, branches, may_flush=True))
            candidate = min(candidate, flushed, key=lambda each: each.merit)
        if not problem.is_too_sparse(candidate.design):
            break
    return candidate


def evaluate_roughly(problem: Problem, proposal: Proposal, budget: Budget) -> Candidate:
    """Return a proposal's design sized for nominal flows only, with its stations in the street, and with any small
    zones left as they are. It is no answer."""
    draft = draft_of(problem, proposal, budget)
    if proposal.premises.system == System.NONE and problem.is_too_sparse(draft.design):
        draft = next(drafts_within_rules(problem, proposal, budget))
    return _billed(problem, proposal, draft, size(draft.design, problem.settings).analysis)


def _billed(problem: Problem, proposal: Proposal, draft: Draft, analysis: Analysis) -> Candidate:
    site, settings, design = problem.site, problem.settings, analysis.design
    bill, errors = Bill(analysis, settings.unit_costs), errors_of(analysis)
    lost_inflows = apply_inflows(draft.design.network.take(), site, settings)
    objective = settings.parameters.objective if settings.parameters.system == "pressure" else "annual"
    merit = Merit(
        skipped=int((design.houses.system == System.SKIPPED).sum()),
        lost_choices=len(lost_locks(design, site))
        + len(lost_inflows)
        + len(empty_plots(design, draft.plan.tree, problem.graph.needed_plots)),
        errors=len(errors) + problem.is_too_sparse(design),
        cost={"annual": bill.annual + Carbon(bill).annual_charge(), "capital": bill.capex, "energy": bill.energy}[
            objective
        ],
    )
    return Candidate(proposal, draft.plan, bill, errors, lost_inflows, merit)


def _in_full(problem: Problem, draft: Draft, budget: Budget, branches: LruCache | None, may_flush: bool) -> Analysis:
    """Size a draft, site its stations and verify it. Stations within mains are sited last, as verifying moves them."""
    surroundings = problem.graph.surroundings

    def nominal(design: Design) -> Sized:
        budget.spend_passes(SIZING, draft.plan.tree)
        return size(design, problem.settings, branches, Allowances.none(len(design.network), may_flush))

    def in_full(design: Design) -> Sized:
        return verified(nominal(design), branches, budget.progress_now, may_flush)

    sized = nominal(draft.design)
    sized = with_sites(sized, ~sized.is_added, surroundings, nominal)
    sized = verified(sized, branches, budget.progress_now, may_flush)
    return with_sites(sized, sized.is_added, surroundings, in_full).analysis
