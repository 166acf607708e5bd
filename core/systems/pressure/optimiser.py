"""Least-cost diameters that keep every head limit: a dynamic programme over (node, head, diameter)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.forest import Forest
from ...base.remembered import remembered
from ...hydraulics.solver import Mains
from ..fronts import ANY_SIZE, Front, cheapest, merged, pruned, up_to, with_all_above

SLACK = 1e-7
"""Metres, so that rounding cannot rule out the largest sizes."""


class SizeChoice(NamedTuple):
    size: int
    inlets: tuple[SizeChoice, ...]


@dataclass
class SizeOptions:
    """For each pipe, the sizes from `first` to `last`, and the loss and cost of each size."""

    first: Ints
    last: Ints
    loss: Floats
    cost: Floats
    exempt: Bools
    """Pipes outside the rule that diameters do not shrink downstream."""


def choose_sizes(mains: Mains, options: SizeOptions, ceiling: Floats, most_labels: int = 16) -> Ints:
    """Return each pipe's size, with the grade line at or below `ceiling` wherever the largest sizes achieve that.

    Exact as long as no front has more than `most_labels` labels. Time is O(pipes × sizes × most_labels).
    Of `mains`, only the tree and levels are used.
    """
    forest, pipes = mains.forest, np.arange(len(mains.forest))
    lowest = mains.grade_line(options.loss[pipes, options.last])
    highest = mains.grade_line(options.loss[pipes, options.first])

    def at_lower_end(grade: Floats) -> Floats:
        return np.where(forest.down < 0, mains.end_level, grade[forest.down])

    # A demand is minus the highest grade line that all upstream can bear.
    own_demand = -np.minimum(np.maximum(ceiling, lowest), highest)
    demands = np.column_stack([own_demand, SLACK - at_lower_end(lowest), -at_lower_end(highest)])
    rules = np.column_stack([options.first, options.last, options.exempt])
    sizes = options.first.copy()
    for end in np.unique(forest.root[options.first < options.last]).tolist():
        main = np.sort(forest.upstream_of(end))
        down = np.where(forest.down[main] < 0, -1, np.searchsorted(main, forest.down[main]))
        losses, costs = options.loss[main], options.cost[main]
        sizes[main] = _sizes_of_main(down, demands[main], rules[main], losses, costs, most_labels)
    return sizes


@remembered(2000)
def _sizes_of_main(down: Ints, demands: Floats, rules: Ints, losses: Floats, costs: Floats, most_labels: int) -> Ints:
    forest = Forest(down)
    own_demand, most_demand, harmless_demand = demands.T.tolist()
    first, last, exempt = rules.T.tolist()
    fronts: dict[int, dict[int, Front]] = {}
    for pipe in forest.upstream_first:
        inlets = [fronts.pop(inlet) for inlet in forest.children[pipe]]
        by_size = fronts[pipe] = {}
        for size in range(first[pipe], last[pipe] + 1):
            loss, price = losses.item(pipe, size), costs.item(pipe, size)
            widest_inlet = np.inf if exempt[pipe] else size
            labels = []
            for demand, cost, above in merged([up_to(inlet, widest_inlet, most_labels) for inlet in inlets]):
                demand = max(demand, own_demand[pipe]) + loss
                if demand <= most_demand[pipe]:
                    labels.append((max(demand, harmless_demand[pipe]), cost + price, SizeChoice(size, above)))
            if labels:
                by_size[ANY_SIZE if exempt[pipe] else size] = pruned(labels, most_labels)
    ((end, at_end),) = fronts.items()
    _, _, last_choice = cheapest(up_to(at_end, np.inf, most_labels))
    sizes = np.array(first)
    for chosen, choice in with_all_above(forest, [end], [last_choice]):
        sizes[chosen] = choice.size
    return sizes
