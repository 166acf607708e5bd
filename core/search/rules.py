"""Drafts that keep the two rules of zoning: the least size of a zone, and the threshold of persons per km.

Neither adds up over subtrees, so the programme cannot hold them. They become constraints that it can hold.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..economics.onsite import onsite_choice
from ..estimates.constraints import Constraints
from ..estimates.estimated_plan import EstimatedPlan
from ..model.design import Design
from ..model.kinds import System
from ..model.tree import Tree
from ..systems.draft import Givens, build_draft
from ..systems.obligation import collecting_pipes
from ..systems.overlays import apply_inflows, apply_locks
from ..systems.sizing import prepare
from ..systems.zones import Subnetworks
from .budget import DRAFT, Budget
from .house_reasons import house_reasons
from .problem import Problem, Proposal

ZONING_ROUNDS = 3
"""Giving a small zone away can leave another too small, but seldom more than twice."""
FIRST_PERSON_PRICE = 0.05
"""As a share of the annual cost a person. It grows fourfold until the threshold holds, and is then bisected."""
PRICE_STEPS = 10


class Draft(NamedTuple):
    plan: EstimatedPlan
    design: Design


def drafts_within_rules(problem: Problem, proposal: Proposal, budget: Budget) -> Iterator[Draft]:
    """Yield a draft that keeps the rules; then denser ones, in case sizing tips it under the threshold."""
    if proposal.premises.system != System.NONE:
        yield draft_of(problem, proposal, budget)
        return
    first = _with_zones_large_enough(problem, proposal, budget)
    if not problem.is_too_sparse(first.design):
        yield first
    yield from _dense_enough(problem, proposal, budget)
    yield draft_of(problem, EstimatedPlan(proposal.estimates, _fewest_sewers(problem, proposal.tree)), budget)


def _fewest_sewers(problem: Problem, tree: Tree) -> Constraints:
    """Return the constraints that leave every house on-site but for the planner's zones and extra inflows."""
    asked = problem.constraints(tree)
    at_inflows = np.flatnonzero(asked.taking_inflows(tree, problem.site).house != asked.house)
    on_site = problem.constraints(tree, System.ONSITE)
    return on_site.with_system(at_inflows, tree.houses.node[at_inflows], System.GRAVITY)


def draft_of(problem: Problem, plan: EstimatedPlan, budget: Budget) -> Draft:
    """Lay out a plan's pipes, manholes and devices, with the planner's locks and inflows."""
    tree, site, settings = plan.tree, problem.site, problem.settings
    budget.spend_passes(DRAFT, tree)
    asked, is_placed = problem.constraints(tree).house, tree.houses.node >= 0
    may_be_obliged = (asked == System.NONE) & (settings.parameters.system == "auto")
    may_be_obliged |= (tree.houses.said_connected == 0) & ~is_placed & (asked != System.ONSITE)
    givens = Givens(problem.graph.surroundings, site.locks, problem.today)
    reasons = house_reasons(plan, asked, problem.constraints(tree, problem.system).house)
    design = build_draft(tree, plan.plan, settings, givens, may_be_obliged, reasons)
    apply_locks(design, site)
    prepare(design, settings)
    apply_inflows(design.network, site, settings)
    design.houses.onsite, _ = onsite_choice(design.houses, settings.unit_costs)
    return Draft(plan, design)


def _with_zones_large_enough(problem: Problem, plan: EstimatedPlan, budget: Budget) -> Draft:
    """Give each zone that is too small to its neighbour's system, and plan again. The last resort is on-site."""
    asked, draft = plan.constraints, draft_of(problem, plan, budget)
    for rounds_left in reversed(range(ZONING_ROUNDS)):
        subnetworks = Subnetworks(draft.design, asked.house)
        misfits = subnetworks.misfits(problem.settings.parameters)
        constraints = _with_collecting_mains(draft)
        if not misfits and constraints is draft.plan.constraints:
            break
        for number, system in misfits.items():
            houses = draft.design.houses
            own = (subnetworks.of_house == number) & ~houses.obliged & ~houses.existing
            is_own_pipe = (subnetworks.of_node == number) & ~draft.design.network.existing
            nodes = np.union1d(draft.design.network.place[is_own_pipe], plan.tree.houses.node[own])
            system = system if rounds_left else System.ONSITE
            is_free = (asked.house == System.NONE) & ~(asked.must_connect & (system == System.ONSITE))
            free_nodes = nodes[asked.node[nodes] == System.NONE]
            constraints = constraints.with_system(np.flatnonzero(own & is_free), free_nodes, system)
        # A house that is given to another system may still stay on-site.
        constraints = replace(constraints, must_connect=asked.must_connect)
        draft = draft_of(problem, EstimatedPlan(plan.estimates, constraints), budget)
    return draft


def _with_collecting_mains(draft: Draft) -> Constraints:
    """Return the draft's constraints with the mains that oblige houses which its plan leaves on-site, if any do.

    Only a plan shows which mains house pumps feed, and so which of them oblige the houses beside them.
    """
    tree, constraints = draft.plan.tree, draft.plan.constraints
    collecting = np.isin(np.arange(len(tree.network)), draft.design.network.place[collecting_pipes(draft.design)])
    unforeseen = collecting & draft.plan.plan.main & ~constraints.collecting
    if not (draft.design.houses.obliged & unforeseen[tree.houses.node] & (tree.houses.node >= 0)).any():
        return constraints
    return replace(constraints, collecting=collecting | constraints.collecting)


def _dense_enough(problem: Problem, plan: EstimatedPlan, budget: Budget) -> list[Draft]:
    """Seek the least price on sparse pipes at which the threshold holds. Return the drafts that met it, by price."""
    too_low, high_enough, found = 0.0, np.inf, []
    price = FIRST_PERSON_PRICE * plan.annual / plan.tree.houses.load.sum()
    for _ in range(PRICE_STEPS):
        priced = EstimatedPlan(plan.estimates, replace(plan.constraints, person_price=price))
        draft = _with_zones_large_enough(problem, priced, budget)
        if problem.is_too_sparse(draft.design):
            too_low = price
        else:
            high_enough = price
            found.append(draft)
        price = 4 * price if np.isinf(high_enough) else (too_low + high_enough) / 2
    return found[::-1]
