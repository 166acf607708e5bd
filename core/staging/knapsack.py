"""The knapsack over a forest: the most value for a budget, where a job can be done only after the one below it."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.forest import Forest, totals

MOST_LEVELS, MOST_CELLS = 8000, 40_000_000
"""Values are counted in this many steps, or in fewer if the table of jobs by steps would be larger than this."""
SLACK = 1e-6


def best_jobs(needs: Ints, cost: Floats, value: Floats, budget: float) -> Bools:
    """Return the jobs of the greatest value that cost no more than the budget; of equals, the cheapest.

    `needs` is the job that each must follow, or -1. A cost may be negative. This is Johnson and Niemi's left-right
    programme, over values so that the budget holds to the cent. It is exact where values are whole and their sum is
    within the steps; otherwise each is rounded to a step. Time is O(jobs × steps).

    >>> best_jobs(np.array([-1, 0, 0, 2]), np.array([5.0, 4, 3, 1]), np.array([0.0, 4, 0, 6]), 9).tolist()
    [True, False, True, True]
    """
    order, past = _depth_first(Forest(needs))
    steps = _in_steps(value[order], min(MOST_LEVELS, MOST_CELLS // max(len(order), 1)))
    # least[place][level] is the least cost of exactly that value from the jobs at this place and after it.
    least, is_taken = {len(order): np.zeros(1)}, {}
    readers = Counter([*past, *range(1, len(order) + 1)])
    for place in reversed(range(len(order))):
        step, with_it, without = steps[place], least[place + 1] + cost[order[place]], least[past[place]]
        here = np.full(step + len(with_it), np.inf)
        here[: len(without)] = without
        is_taken[place] = with_it < here[step:]
        np.minimum(here[step:], with_it, out=here[step:])
        least[place] = here
        for read in (place + 1, past[place]):
            readers[read] -= 1
            if not readers[read]:
                del least[read]

    chosen, place = np.zeros(len(needs), bool), 0
    level = np.flatnonzero(least[0] <= budget + SLACK).max(initial=0)
    while place < len(order):
        if level >= steps[place] and is_taken[place][level - steps[place]]:
            chosen[order[place]] = True
            level, place = level - steps[place], place + 1
        else:
            place = past[place]
    return chosen


def _depth_first(forest: Forest) -> tuple[list[int], list[int]]:
    """Return the jobs, each followed by all that need it; and for each place in that order the place after those."""
    order, waiting = [], np.flatnonzero(forest.down < 0).tolist()
    while waiting:
        order.append(waiting.pop())
        waiting += forest.children[order[-1]]
    sizes = forest.sum_up(np.ones(len(forest), int))[order]
    return order, (np.arange(len(order)) + sizes).tolist()


def _in_steps(values: Floats, levels: int) -> list[int]:
    """Return the values as whole steps. They are rounded as a running total, so that errors do not add up."""
    if (values == values.round()).all() and values.sum() <= levels:
        return values.astype(int).tolist()
    running = np.round(np.cumsum(values) * levels / values.sum()).astype(int)
    return np.diff(running, prepend=0).tolist()


def best_nodes(forest: Forest, cost: Floats, value: Floats, budget: float, is_joined: Bools) -> Bools:
    """Return the best nodes of a network, of which each that `is_joined` goes with the node below it."""
    ends, job = np.unique(forest.within(is_joined).root, return_inverse=True)
    needs = np.append(job, -1)[forest.down[ends]]
    return best_jobs(needs, totals(job, cost, len(ends)), totals(job, value, len(ends)), budget)[job]


def only_inlets(forest: Forest) -> Bools:
    """Return whether each node is the only one that drains to its next."""
    return forest.at_next(forest.inlets) == 1


def serves_nothing_alone(forest: Forest, value: Floats) -> Bools:
    """Return the nodes without which the next would be built for nothing. Joining them loses no choice."""
    return only_inlets(forest) & (forest.at_next(value) == 0)
