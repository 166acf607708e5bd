"""What local plants would save, where the planner did not ask for them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Floats
from ..base.forest import totals
from ..economics.items import REMEDY_ITEMS, STATION_ITEMS, Item
from ..economics.plants import plant_works
from ..layout.plant_sites import with_proposed_sites
from ..model.kinds import NodeKind, is_sewered
from ..model.tree import Tree
from ..search.budget import Budget
from ..search.evaluate import Candidate, evaluate_roughly
from ..search.moves.regrow import first_tree
from ..search.problem import Premises, Problem

CARRYING_AWAY = (*STATION_ITEMS, *REMEDY_ITEMS, Item.PUMPED_MAIN, Item.TREATMENT, Item.PLANT, Item.INLET_PUMPS)
PAYS_FROM = (0.7, 1.0)
"""A set of sites is tried for each: those whose houses now cost this many times their plant to carry away."""


def with_local_plants(problem: Problem, chosen: Candidate, budget: Budget) -> Candidate | None:
    """Return a rough design with the likeliest local plants, on a first tree. None if no site is proposed."""
    central = chosen.proposal.premises.outlets
    graph = with_proposed_sites(problem.graph, problem.site, problem.settings.parameters)
    sites = frozenset(range(len(problem.graph.plants), len(graph.plants)))
    if not sites:
        return None
    problem = replace(problem, router=problem.router.toward(graph), offered=sites)
    worth = _worth_of_sites(problem, chosen, first_tree(problem, Premises(problem.system, central | sites)))
    best_site = max(sorted(sites), key=lambda site: worth.get(site, 0))
    sets = {central | {best_site, *(site for site in worth if worth[site] > factor)} for factor in PAYS_FROM}
    trials = [Premises(problem.system, outlets, chosen.design.houses.system) for outlets in sorted(sets, key=len)]
    wanted = is_sewered(chosen.design.houses.system)
    proposals = [problem.propose(first_tree(problem, premises, wanted), premises) for premises in trials]
    return evaluate_roughly(problem, min(proposals, key=lambda each: each.cost), budget)


def _worth_of_sites(problem: Problem, chosen: Candidate, tree: Tree) -> dict[int, float]:
    """Return, by site, what its houses in the tree now cost to carry away and treat, over its plant's cost."""
    graph, houses = problem.graph, chosen.design.houses
    outlet = np.where((houses.node >= 0) & (tree.houses.node >= 0), tree.forest.root[tree.houses.node], -1)
    loads, now = (totals(outlet, each, len(tree.network)) for each in (houses.load, _carrying_costs(chosen)))
    site_at = {node: site for site, node in enumerate(graph.outlets.tolist()) if site in problem.offered}
    worth = {}
    for node in np.flatnonzero((tree.network.kind == NodeKind.PLANT) & (loads > 0)).tolist():
        if (site := site_at.get(tree.graph_node[node])) is not None:
            worth[site] = (
                now[node] / plant_works(graph.plants[site], loads[node], False, problem.settings.unit_costs).cost.annual
            )
    return worth


def _carrying_costs(chosen: Candidate) -> Floats:
    """Return each house's share of the stations, mains and plant that its sewage passes."""
    design, persons = chosen.design, np.maximum(chosen.analysis.loads.persons, 1)
    annual = chosen.bill.by_row("annual", len(design.network), *CARRYING_AWAY)
    return design.network.forest().sum_down(annual / persons)[design.houses.node] * design.houses.load
