"""What exchanges would save, for thousands at once: each solves the programme again round its own loop only."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats
from ..estimates.estimates import Estimates
from ..estimates.node_costs import main_costs
from ..estimates.presizing import Presizing
from ..estimates.stretch_costs import stretch_costs
from ..programme.parts import Parts, batches
from ..programme.states import Collector
from .budget import COPY, PASS_OVERHEAD, PLAN, TIER_OVERHEAD, Budget
from .exchanges import Exchange, Routes


def savings(routes: Routes, exchanges: list[Exchange], budget: Budget) -> Floats:
    """Return what each exchange alone would save a year."""
    sizes, saved = np.array([exchange.size for exchange in exchanges]), np.zeros(len(exchanges))
    if exchanges:
        budget.spend_passes(PLAN / 2, routes.plan.tree)  # The margins.
    # Loops of one length are solved in the fewest tiers.
    order = np.argsort(sizes, kind="stable")
    for batch in batches(sizes[order].tolist(), routes.plan.collectors):
        rows = order[batch]
        budget.spend(COPY * sizes[rows].sum() + PASS_OVERHEAD + TIER_OVERHEAD * sizes[rows].max())
        saved[rows] = _savings(routes, _Copies(routes, [exchanges[row] for row in rows]))
    return saved


def _savings(routes: Routes, copies: _Copies) -> Floats:
    plan, arcs = routes.plan, routes.arcs
    before, sizes = plan.programme, plan.estimates.sizes
    is_new = copies.node < 0
    like = np.where(is_new, copies.start[copies.part], copies.node)  # A new node takes after its path's start.
    above = np.array([copies.loads(each) for each in (sizes.persons, sizes.buildings)])
    tree = arcs.bare_tree(copies.graph_node, arcs.between(copies.graph_node, copies.onward), copies.down)
    estimates = Estimates(Presizing(tree, sizes.settings, above=above), plan.estimates.money)
    constraints = plan.constraints.on_copies(like)

    nodes = before.nodes.at(like)
    starts, start_of = np.unique(like[is_new], return_inverse=True)
    nodes.put(is_new, plan.node_costs(plan.constraints, starts, np.empty(0, int)).at(start_of))
    stretches = stretch_costs(estimates, constraints, plan.collectors)
    stretches.left_behind = np.where(copies.is_turned, 0, before.stretches.left_behind[like])
    stays = copies.stays | (copies.down < 0)
    stretches.put(stays, before.stretches.at(copies.node[stays]))
    nodes.main = np.where(stays, nodes.main, main_costs(estimates, constraints))

    parts = Parts(plan.tree.forest, copies.node, copies.part, copies.down)
    known, below_known = before.subtrees.at(parts.known), parts.forest.down[len(like) :]
    # A sewer that runs back from the loop into a side branch brings the loop's new load.
    bringing_back = np.maximum(estimates.pumping_away[below_known] - plan.estimates.pumping_away[parts.known], 0)
    known.backward[:, Collector.GRAVITY] += (bringing_back - plan.estimates.bringing_back[parts.known])[:, None]
    extras = parts.extra_costs(known, plan.margins.remainders, nodes, stretches)
    treatment = plan.estimates.treatment
    return -extras - sizes.persons[copies.cut] * (treatment[copies.end] - treatment[copies.cut])


class _Copies:
    """The nodes of each exchange's loop, along the new flow. `start`, `end` and `cut` have a row for each exchange."""

    def __init__(self, routes: Routes, exchanges: list[Exchange]) -> None:
        runs = [(each.turned[::-1], each.path[1:-1], each.gaining, each.meeting, each.losing) for each in exchanges]
        lengths = np.array([list(map(len, each)) for each in runs])
        self.graph_node = np.array([node for each in runs for run in each for node in run])
        self.part, run = np.divmod(np.repeat(np.arange(lengths.size), lengths.ravel()), lengths.shape[1])
        self._is_old_turned, is_new, self._is_gaining, self.stays, self._is_losing = (
            run == each for each in range(lengths.shape[1])
        )
        self.is_turned = self._is_old_turned | is_new
        # Where a path follows a branch with no pipe, it takes over that branch's nodes and their houses.
        old_next = routes.onward[self.graph_node]
        follows_branch = (old_next == np.roll(self.graph_node, 1)) | (old_next == np.roll(self.graph_node, -1))
        self.node = np.where(is_new & ~follows_branch, -1, routes.on_tree[self.graph_node])
        ends = np.array([(each.path[0], each.path[-1], each.turned[-1]) for each in exchanges])
        self.start, self.end, self.cut = routes.on_tree[ends.T]

        *_, after_gaining, after_meeting, after_losing = np.cumsum(lengths).reshape(lengths.shape).T
        self.down = np.arange(1, len(run) + 1)
        self.down[after_losing - 1] = np.where(after_meeting > after_gaining, after_gaining, -1)
        self.down[after_meeting - 1] = -1
        self.onward = np.where(self.down >= 0, self.graph_node[self.down], -1)

    def loads(self, before: Floats) -> Floats:
        """Return the load that passes each copy, given that which passed each node of the tree."""
        moved, own = before[self.cut][self.part], before[self.node]
        # A turned pipe carries what its old flow did not.
        back = np.where(self._is_old_turned & self._is_old_turned[self.down], own[self.down], 0)
        return np.where(self.is_turned, moved - back, own + moved * self._is_gaining - moved * self._is_losing).clip(0)
