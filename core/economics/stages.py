"""The order in which to build the zones: each works once it is built, and the best value comes first."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..base.forest import totals
from .bill import Bill
from .finance import owners_shares
from .items import PLANT_ITEMS

NO_JOB = -1


@dataclass
class Stage:
    zones: list[int]
    persons: float
    capex: float
    """The commune's capital cost, with any plant that this stage is the first to need."""


def stages(bill: Bill, zone_count: int) -> list[Stage]:
    """Return the stages in which to build a design, the best value first.

    The jobs that are ordered are the sewered zones and, numbered after them, the plants.
    """
    network, houses = bill.analysis.network, bill.analysis.design.houses
    outlets = np.flatnonzero(network.down < 0)
    count = zone_count + len(outlets)
    job = network.zone.copy()
    job[outlets] = zone_count + np.arange(len(outlets))
    persons = totals(np.where(houses.node >= 0, houses.zone, -1), houses.persons, count)
    capex = np.zeros(count)
    for item, owners in owners_shares(bill).items():
        if line := bill.lines.get(item):
            capex += totals(job[line.rows] if item in PLANT_ITEMS else line.zone, (1 - owners) * line.capex, count)

    own = sum(totals(line.zone, line.capex, zone_count) for item, line in bill.lines.items() if item not in PLANT_ITEMS)
    capex[:zone_count] += bill.by_zone("capex", zone_count, plants=False) - own  # Their shares of the upgrades.
    needs = np.full(count, NO_JOB)
    drained = (houses.node >= 0) & (houses.zone >= 0)
    needs[houses.zone[drained]] = job[network.forest().root[houses.node[drained]]]
    # Of a zone's pipes into other zones, the one nearest the outlet comes last, and counts.
    for node in network.forest().upstream_first:
        below = network.down[node]
        if below >= 0 and job[node] >= 0 and job[below] not in (NO_JOB, job[node]):
            needs[job[node]] = job[below]
    # An outlet at which nothing is built is there already.
    needs[(needs >= zone_count) & (capex[needs] == 0)] = NO_JOB
    jobs = np.union1d(np.flatnonzero(persons), needs[needs != NO_JOB]).tolist()
    return [
        Stage(
            sorted(each for each in group if each < zone_count), float(persons[group].sum()), float(capex[group].sum())
        )
        for group in best_value_first(jobs, needs.tolist(), persons.tolist(), capex.tolist())
    ]


def best_value_first(jobs: list[int], needs: list[int], value: list[float], cost: list[float]) -> list[list[int]]:
    """Groups of jobs by falling value for their cost, with no job before the one that it needs.

    The best group joins that of the job which it waits for, or else is next. Time is O(jobs²).
    """
    groups = {job: [job] for job in jobs}
    group_of = {job: job for job in jobs}
    totals_of = {job: (value[job], cost[job]) for job in jobs}

    def worth(first: int) -> float:
        gained, spent = totals_of[first]
        return gained / spent if spent > 0 else math.inf if gained else 0.0

    order = []
    while groups:
        best = max(groups, key=worth)
        group, (gained, spent) = groups.pop(best), totals_of[best]
        waits_for = group_of.get(needs[best])
        if waits_for in groups:
            groups[waits_for] += group
            group_of.update(dict.fromkeys(group, waits_for))
            gained_before, spent_before = totals_of[waits_for]
            totals_of[waits_for] = (gained_before + gained, spent_before + spent)
        else:
            order.append(group)
    return order
