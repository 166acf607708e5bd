"""The cheapest plan for one tree by the estimates: they go into the programme with the constraints."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

import numpy as np
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Floats, Ints
from ..base.progress import Progress
from ..hydraulics.sewage import drain_depth
from ..model.kinds import System, is_sewered
from ..model.plan import TO_NEXT, Plan
from ..programme.margins import Margins
from ..programme.programme import Programme
from ..programme.states import Collector, NodeCosts, StretchCosts
from ..systems.obligation import are_exempt
from .constraints import Constraints
from .estimates import Estimates
from .house_costs import HOUSE_OPTIONS, LAST_RESORT, Beside, house_costs
from .node_costs import main_costs, node_costs, pipe_charges, reaches
from .stretch_costs import falls_into_outlet, stretch_costs

Found = TypeVar("Found")
POINTS_A_PIPE = 4
STATES_PER_BATCH = 16_000
"""Nodes times collectors. The arrays of a larger batch would not stay in the processor's cache."""


class EstimatedPlan:
    """Each part is worked out when it is first asked for."""

    def __init__(self, estimates: Estimates, constraints: Constraints) -> None:
        self.estimates, self.constraints = estimates, constraints
        self.tree = tree = estimates.tree
        self.houses = np.flatnonzero(tree.houses.node >= 0)
        self.collectors = len(Collector) if constraints.allows(System.VACUUM).any() else 1

    def node_costs(self, constraints: Constraints, nodes: Ints, houses: Ints) -> NodeCosts:
        """Return the costs of some nodes and their houses under other constraints."""
        return node_costs(self.estimates, constraints, nodes, houses, self.collectors)

    def costs(self) -> tuple[NodeCosts, StretchCosts]:
        nodes = self.node_costs(self.constraints, np.arange(len(self.tree.network)), self.houses)
        return nodes, stretch_costs(self.estimates, self.constraints, self.collectors)

    @cached_property
    def programme(self) -> Programme:
        return Programme(self.tree.forest, *self.costs())

    @cached_property
    def margins(self) -> Margins:
        return Margins(self.programme)

    @cached_property
    def cost(self) -> float:
        """What the programme minimised, for the whole site: a year's cost, with all that only steers the plan."""
        estimates, houses = self.estimates, self.tree.houses
        unreached = estimates.onsite[(houses.node < 0) & (houses.system == System.ONSITE)].sum()
        return self.programme.cost + estimates.plant_error(self.plan.house) + float(unreached) + self._for_cut_off

    @cached_property
    def annual(self) -> float:
        """The plan's estimated cost a year."""
        estimates, constraints, is_piped = self.estimates, self.constraints, self.is_piped
        has_main = self.plan.main & is_piped & (self.tree.network.down >= 0)
        charges = pipe_charges(estimates, constraints)
        on_pipes = charges[is_piped & (self.tree.network.down >= 0)].sum()
        on_pipes += (main_costs(estimates, constraints) - charges - estimates.main)[has_main].sum()
        stretch, network = np.arange(len(is_piped)), self.tree.network
        ends_in_sewer = has_main & (self.plan.collector[network.down] == System.GRAVITY)
        on_pipes += self.programme.stretches.discharge[
            ends_in_sewer & (self.plan.drains[network.down] != stretch)
        ].sum()
        is_left_behind = ~is_piped & (network.down >= 0) & (self.plan.collector[network.down] != System.NONE)
        on_pipes += self.programme.stretches.left_behind[is_left_behind].sum()
        asked, free = (self._house_costs(each) for each in (constraints, constraints.left_open()))
        chosen = np.arange(len(self.houses)), asked.argmin(axis=1)
        on_houses = np.maximum(asked[chosen] - free[chosen], 0).sum()
        return self.cost + self._for_obliged - self._for_cut_off - float(on_pipes + on_houses)

    @property
    def _for_obliged(self) -> float:
        """What it costs more, or less, to connect the on-site houses that any of its collectors passes."""
        network, estimates, is_collector = self.tree.network, self.estimates, self.plan.collector != System.NONE
        is_open = (self.plan.house == System.ONSITE) & (self.constraints.house == System.NONE)
        is_open &= ~are_exempt(self.tree.houses, estimates.parameters)
        houses, pipes = self.houses[is_open[self.houses]], np.flatnonzero(is_collector & (network.down >= 0))
        if not len(houses) or not len(pipes):
            return 0.0
        along = np.linspace(network.xy[pipes], network.xy[network.down[pipes]], POINTS_A_PIPE).reshape(-1, 2)
        reach = estimates.parameters.connect_within
        distance, point = cKDTree(along, balanced_tree=False).query(
            self.tree.houses.xy[houses], distance_upper_bound=reach
        )
        is_near = np.isfinite(distance)
        houses, distance, pipe = houses[is_near], distance[is_near], pipes[point[is_near] % len(pipes)]
        needed = drain_depth(self.tree.houses.ground[houses], network.ground[pipe], distance, estimates.parameters)
        connection = np.where(
            needed <= self.plan.depth[pipe], estimates.drains_of(houses, distance), estimates.pumps_of(houses, distance)
        )
        return float((connection - estimates.onsite[houses]).sum())

    @property
    def reluctance(self) -> float:
        """What its pipes weigh more for the streets that they take."""
        return float(self.estimates.reluctance[self.is_piped].sum())

    @property
    def cut_off(self) -> int:
        """How many houses that must be connected have a street, but no route to these outlets."""
        is_cut_off = (self.tree.houses.node < 0) & (self.tree.arcs.graph.houses.node >= 0)
        return int(np.count_nonzero(is_cut_off & self.constraints.must_connect))

    @property
    def _for_cut_off(self) -> float:
        return LAST_RESORT * self.estimates.yardstick * self.cut_off

    @cached_property
    def layout(self) -> bytes:
        """A digest that is the same for plans with the same pipes, stations and connections."""
        tree, plan, piped = self.tree, self.plan, np.flatnonzero(self.is_piped)
        pipes = tree.graph_node[piped], tree.graph_node[tree.network.down[piped]]
        kinds = plan.collector[piped], plan.main[piped], np.minimum(plan.drains[piped], 0)
        houses = plan.house, np.where(is_sewered(plan.house), tree.graph_node[tree.houses.node], -1)
        return hashlib.sha256(np.concatenate([*pipes, *kinds, *houses]).tobytes()).digest()

    @cached_property
    def _traced(self) -> tuple[Bools, Ints]:
        return self.programme.trace()

    @property
    def is_piped(self) -> Bools:
        """By node: whether any pipe runs along its stretch."""
        is_piped, _ = self._traced
        return is_piped

    @cached_property
    def plan(self) -> Plan:
        sizes, (_, (collector, level, drains)) = self.estimates.sizes, self._traced
        is_sewer, is_vacuum = collector == Collector.GRAVITY, collector > Collector.GRAVITY
        sewer_level = np.where(is_sewer, level, 0)
        outlets, is_outfall = np.flatnonzero(self.tree.network.down < 0), np.zeros(len(level), bool)
        falls_in = falls_into_outlet(sizes, outlets)[np.arange(len(outlets)), sewer_level[outlets]]
        is_outfall[outlets] = is_sewer[outlets] & falls_in
        runs_back = drains >= 0
        main = np.where(is_sewer | is_vacuum, runs_back | (collector == Collector.VACUUM_BESIDE_MAIN), self.is_piped)
        systems = self.tree.houses.system.copy()
        systems[self.houses] = np.take(HOUSE_OPTIONS, self._house_costs(self.constraints).argmin(axis=1))
        return Plan(
            collector=np.select([is_sewer, is_vacuum], [System.GRAVITY, System.VACUUM], System.NONE),
            drains=np.where(is_outfall, TO_NEXT, drains),
            main=main,
            depth=sizes.depths[sewer_level],
            house=systems,
        )

    @cached_property
    def _beside(self) -> Ints:
        """What passes each of the houses on the tree."""
        (_, (collector, level, _)), node = self._traced, self.tree.houses.node[self.houses]
        is_trunk = (self.programme.nodes.on_trunk > 0) & self.programme.is_trunk
        beside = np.select([~self.is_piped, is_trunk], [Beside.NOTHING, Beside.TRUNK], Beside.MAIN)[node]
        for reach in reaches(self.estimates.sizes, self.collectors):
            situation = np.where(level[node] >= reach.needed[self.houses], reach.reached, reach.too_high)
            beside = np.where(collector[node] == reach.collector, situation, beside)
        return beside

    def _house_costs(self, constraints: Constraints) -> Floats:
        """Return the cost of each house on the tree by each of its options, beside this plan's pipes."""
        return house_costs(self.estimates, constraints, self.houses)[self._beside, :, np.arange(len(self.houses))]


def solved_together(
    plans: list[EstimatedPlan], read: Callable[[Programme, list[EstimatedPlan]], list[Found]], progress: Progress
) -> list[Found]:
    """Solve plans of one tree side by side, a few at a time. Return what `read` finds in each batch.

    The list is used up, so that a batch's memory is freed before the next.
    """
    total, found = len(plans), []
    while plans:
        progress.tick(1 - len(plans) / total)
        size = max(STATES_PER_BATCH // (len(plans[0].tree.forest) * plans[0].collectors), 1)
        batch, plans[:] = plans[:size], plans[size:]
        found += read(_side_by_side(batch), batch)
    return found


def _side_by_side(plans: list[EstimatedPlan]) -> Programme:
    forest = plans[0].tree.forest
    together = Programme.side_by_side(forest, [plan.costs() for plan in plans])
    for number, plan in enumerate(plans):
        plan.programme = together.of_copy(forest, number)
    return together
