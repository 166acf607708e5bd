"""The problem that the search solves, and the plans that it proposes for it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Ints
from ..economics.priced_settings import PricedSettings
from ..estimates.constraints import Constraints
from ..estimates.estimated_plan import EstimatedPlan
from ..estimates.estimates import Estimates
from ..layout.graph import Graph, build_graph, loose_ends
from ..layout.plant_sites import with_proposed_sites
from ..model.choices import Drawn
from ..model.design import Design
from ..model.kinds import System, is_sewered
from ..model.site import Site
from ..model.tree import Tree
from ..site.load import for_a_run
from ..systems.obligation import are_exempt
from ..systems.today import network_today
from .router import Router, RouteWeights

Outlets = frozenset[int]
"""Positions in the graph's list of outlets."""
OFF_GRAPH_CHOICES = {"zones", "inflows", "catchments"}
"""The planner's layers that do not shape the graph."""


class Premises(NamedTuple):
    """What a plan takes as given, besides its tree. Plans with the same premises have estimates that compare well."""

    system: System
    """That of every house of which the planner said nothing. System.NONE leaves it to the programme."""
    outlets: Outlets
    expected: Ints | None = None
    """The houses' systems in an earlier plan, which say what flows to expect. None expects every house's sewage."""
    weights: RouteWeights | None = None
    """Those by which its tree was first grown."""
    handicap: System = System.NONE
    plots: frozenset[int] = frozenset()
    """The nodes of the graph at offered plots that are to get a station."""


class Proposal(EstimatedPlan):
    """The cheapest plan for a tree by the estimates, and the premises that it rests on."""

    def __init__(self, estimates: Estimates, constraints: Constraints, premises: Premises) -> None:
        super().__init__(estimates, constraints)
        self.premises = premises


@dataclass(frozen=True)
class Problem:
    """A site with its settings and its street graph. The search changes none of them."""

    site: Site
    settings: PricedSettings
    system: System
    """The system asked for. System.NONE asks for the best mix."""
    router: Router
    today: Design | None
    """The existing network, with the houses that it serves."""
    given: Outlets
    offered: Outlets
    """The planner's plants and the existing manholes; and the sites at which a plant may be built."""

    focus: Bools | None = None
    """By node of the graph: whether routes may be changed there. None allows it everywhere."""

    @classmethod
    def of(cls, site: Site, settings: PricedSettings) -> Problem:
        site, parameters = for_a_run(site), settings.parameters
        today = network_today(site, settings)
        graph = build_graph(site, parameters, today.network if today else None)
        if parameters.local_plants or not len(graph.outlets):
            graph = with_proposed_sites(graph, site, parameters)
        system = System.NONE if parameters.system == "auto" else System.of(parameters.system)
        offered = frozenset(number for number, plant in enumerate(graph.plants) if plant.offered)
        given = frozenset(range(len(graph.plants))) - offered
        return cls(site, settings, system, Router(graph, settings.unit_costs, site.locks), today, given, offered)

    @property
    def graph(self) -> Graph:
        return self.router.graph

    def constraints(self, tree: Tree, system: System = System.NONE, plots: frozenset[int] = frozenset()) -> Constraints:
        """Return what the planner asks of a tree, with `system` wherever the planner drew nothing.

        The `plots` get a station, besides those that must.
        """
        is_excused = are_exempt(tree.houses, self.settings.parameters) | (self.system == System.ONSITE)
        needs_station = np.isin(tree.graph_node, [*self.graph.needed_plots, *plots])
        return Constraints.of(tree, self.site, system, is_excused, needs_station)

    def propose(self, tree: Tree, premises: Premises) -> Proposal:
        """Return the cheapest plan for a tree. It is solved when its cost is first asked for."""
        constraints, expected = (
            self.constraints(tree, premises.system, premises.plots).taking_inflows(tree, self.site),
            premises.expected,
        )
        constraints = replace(constraints, handicap=premises.handicap)
        if expected is not None and System.VACUUM not in expected:
            constraints = constraints.without_vacuum()
        estimates = Estimates.of(tree, self.settings, None if expected is None else is_sewered(expected))
        return Proposal(estimates, constraints, premises)

    def is_too_sparse(self, design: Design) -> bool:
        """Return whether a design has fewer persons per km than a threshold that binds."""
        parameters = self.settings.parameters
        binds = parameters.threshold_binds and self.system == System.NONE
        return binds and design.persons_per_km() < parameters.threshold

    def alone(self, system: System, outlets: Outlets) -> Problem:
        """Return the problem of one system for the whole site, with no zones or locks of the planner's."""
        site = replace(self.site, locks=[], choices={**self.site.choices, "zones": Drawn.none("zones")})
        return replace(self, site=site, system=system, given=outlets, offered=frozenset())

    def with_choices(self, site: Site, settings: PricedSettings) -> Problem | None:
        """Return this problem with the choices and the locks of `site`, or None if they call for another graph."""
        before = self.site
        changed = {name for name, drawn in site.choices.items() if not drawn.equals(before.choices[name])}
        if changed - OFF_GRAPH_CHOICES or np.size(loose_ends(self.graph.segments, set(site.locks) - set(before.locks))):
            return None
        is_same = site.locks == before.locks and settings.prices == self.settings.prices
        router = self.router if is_same else Router(self.graph, settings.unit_costs, site.locks)
        site = replace(before, choices=site.choices, locks=site.locks, sources=site.sources)
        return replace(self, site=site, settings=settings, router=router)
