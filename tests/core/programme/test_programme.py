import re
from collections import defaultdict
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made import CORNER, first_plan, problem_of, random_site, street
from messages import ROOT

from sewerplan.core.base.forest import Forest
from sewerplan.core.base.progress import SILENT
from sewerplan.core.estimates.estimated_plan import EstimatedPlan, solved_together
from sewerplan.core.estimates.estimates import Estimates
from sewerplan.core.explain.runners_up import Switch, SwitchCosts
from sewerplan.core.model.kinds import System
from sewerplan.core.model.plan import TO_NEXT, TO_STATION
from sewerplan.core.programme.margins import Margins
from sewerplan.core.programme.programme import Programme
from sewerplan.core.programme.states import (
    NO_COLLECTOR,
    Collector,
    NodeCosts,
    Reaches,
    StretchCosts,
    Sulphide,
)


def posed(down, idle, pumped, collected, main, forward, backward, station, discharge, left_behind=0):
    """With heads that never call for an intermediate station."""
    ample, none = np.full(len(down), 1e3), np.zeros(len(down))
    return Programme(
        Forest(np.array(down)),
        NodeCosts(idle, pumped, none, collected, ample, main),
        StretchCosts(
            forward,
            backward,
            station,
            discharge + none,
            left_behind + none,
            none,
            none,
            ample,
            none,
            Sulphide.none(len(none)),
            none > 0,
        ),
    )


def test_the_worked_case_in_the_docs():
    page = (ROOT / "docs" / "method" / "programme.md").read_text(encoding="utf-8")
    rows = [
        (name, [float(cell) for cell in re.findall(r"\d+|inf", cells)])
        for name, cells in re.findall(r"^\| ([A-D]) \|(.*)", page, re.M)
    ]
    given_rows, expected = dict(rows[:4]), dict(rows[4:])
    idle, pumped, main, sewer, gain, back_gain = np.array([[0] * 6] + [given_rows[name] for name in "ABCD"]).T

    def gravity_only(by_level):
        costs = np.full((5, len(Collector), 3), np.inf)
        costs[:, Collector.GRAVITY] = by_level
        return costs

    def reaches(gains):
        gains = np.tile(gains.astype(int)[:, None], len(Collector))
        return Reaches(gains, 0 * gains, gravity_only(sewer[:, None] + np.arange(3)))

    station = gravity_only([[0, 0, 0]] + [[20, 21, 22]] * 4)
    programme = posed(
        [-1, 0, 1, 2, 2], idle, pumped, gravity_only(0), main, reaches(gain), reaches(back_gain), station, 1
    )
    for node, name in enumerate("ABCD", 1):
        found = programme.subtrees.at(node)
        assert [
            found.idle,
            found.pumped,
            *found.forward[Collector.GRAVITY],
            *found.backward[Collector.GRAVITY],
        ] == expected[name]
    is_piped, choices = programme.trace()
    assert f"the plan costs {programme.cost:g}:" in page
    assert is_piped.tolist() == [True, True, True, True, False]
    assert choices.T[1:4].tolist() == [[0, 0, 2], [0, 1, TO_STATION], [0, 0, TO_NEXT]]


def cost_by_the_rules(programme, plan):
    """A node has "idle", "main", or a collector with its level and where it drains."""
    nodes, stretches, total = programme.nodes, programme.stretches, 0.0
    for node, own in enumerate(plan):
        below = plan[programme.forest.next[node]] if node else "main"
        if own == "idle":
            total += nodes.idle[node] + stretches.left_behind[node] * (below not in ("idle", "main"))
            if below not in ("idle", "main") and below[2] == node:
                return np.inf
            continue
        if below == "idle":
            return np.inf
        collector, level, drains = (None, 0, TO_STATION) if own == "main" else own
        into, next_level, next_drains = (None, 0, TO_NEXT) if below == "main" else below
        total += nodes.pumped[node] if own == "main" else nodes.collected[node, collector, level]
        if drains == TO_NEXT:
            reach = stretches.forward
            joins = into == collector or (collector, into) == (Collector.VACUUM, Collector.VACUUM_BESIDE_MAIN)
            if (
                not joins
                or next_drains == node
                or next_level < max(level + reach.gain[node, collector], reach.floor[node, collector])
            ):
                return np.inf
            total += reach.cost[node, collector, level]
            continue
        total += nodes.main[node]
        if own != "main" and drains == TO_STATION:
            total += stretches.station[node, collector, level]
        if next_drains == node:
            reach = stretches.backward
            if into != collector or level < max(next_level + reach.gain[node, into], reach.floor[node, into]):
                return np.inf
            total += reach.cost[node, into, next_level]
        elif into == Collector.VACUUM:
            return np.inf
        elif into == Collector.GRAVITY:
            total += stretches.discharge[node]
    return total


@pytest.mark.slow
@settings(max_examples=25)
@given(st.integers(0, 10_000))
def test_the_plan_and_every_margin_equal_brute_force(seed):
    random = np.random.default_rng(seed)
    down, shape = [-1, 0, *(random.integers(1, node) for node in (2, 3))], (4, len(Collector), 2)
    forward, backward = (
        Reaches(random.integers(-1, 2, shape[:2]), random.integers(0, 5, shape[:2]) // 4, random.uniform(0, 6, shape))
        for _ in range(2)
    )
    station = random.uniform(0, 30, shape)
    station[:, Collector.VACUUM] = backward.cost[:, Collector.VACUUM] = np.inf
    idle, pumped, main = random.uniform(0, [[30], [20], [6]], (3, 4))
    collected, left_behind = random.uniform(0, 8, shape), random.uniform(0, 5, 4)
    programme = posed(down, idle, pumped, collected, main, forward, backward, station, 1, left_behind)

    def options(node):
        ways = [TO_STATION, *programme.forest.children[node], *[TO_NEXT] * (node > 0)]
        return ["main", "idle", *product(Collector, range(2), ways)]

    costs = {plan: cost_by_the_rules(programme, plan) for plan in product(*map(options, range(4)))}
    least, costs = min(costs.values()), {plan: cost for plan, cost in costs.items() if cost < np.inf}
    assert programme.cost == pytest.approx(least)
    is_piped, choices = programme.trace()
    traced = [
        "idle" if not piped else "main" if choice == NO_COLLECTOR else choice
        for piped, choice in zip(is_piped, map(tuple, choices.T))
    ]
    assert cost_by_the_rules(programme, traced) == pytest.approx(least)

    of_nodes, of_stretches = defaultdict(lambda: np.inf), defaultdict(lambda: np.inf)
    for (plan, cost), node in product(costs.items(), range(4)):
        own = plan[node] if plan[node] in ("idle", "main") else plan[node][:2]
        of_nodes[node, own] = min(of_nodes[node, own], cost - least)
        state = stretch_state(plan, node, down[node])
        of_stretches[node, state] = min(of_stretches[node, state], cost - least)
    margins = Margins(programme)
    for node in range(4):
        found = margins.nodes.at(node)
        expected = [of_nodes[node, own] for own in ("idle", "main", *product(Collector, range(2)))]
        assert [found.idle, found.pumped, *found.collected.ravel()] == pytest.approx(expected, abs=1e-9)
    for node in range(1, 4):
        found = margins.stretches.at(node)
        expected = [of_stretches[node, state] for state in ("idle", "main", *product(("on", "back"), Collector))]
        assert [found.idle, found.pumped, *found.forward, *found.backward] == pytest.approx(expected, abs=1e-9)


def stretch_state(plan, node, below):
    if plan[below] not in ("idle", "main") and plan[below][2] == node:
        return "back", plan[below][0]
    if plan[node] in ("idle", "main"):
        return plan[node]
    collector, _, drains = plan[node]
    return ("on", collector) if drains == TO_NEXT else "main"


def test_switches_solved_together_cost_what_planning_afresh_does(tmp_path):
    plan = first_plan(problem_of(street(600, 30), tmp_path, protect_mains=False))
    tree, switches = plan.tree, []
    for zone, (start, end) in enumerate([(200, 700), (450, 700), (200, 350)]):
        nodes = np.flatnonzero(np.abs(tree.network.xy[:, 0] - CORNER[0] - (start + end) / 2) < (end - start) / 2)
        houses = np.flatnonzero(np.isin(tree.houses.node, nodes))
        switches += [Switch(zone, system, houses, nodes) for system in (System.PRESSURE, System.ONSITE)]
    forced = [plan.constraints.with_system(each.houses, each.nodes, each.system) for each in switches]
    afresh = [EstimatedPlan(plan.estimates, each).programme.cost - plan.programme.cost for each in forced]
    assert SwitchCosts(plan, switches).at(plan, plan.margins.remainders) == pytest.approx(afresh) and min(afresh) > 0


def test_prices_solved_side_by_side_give_what_each_does_alone(tmp_path):
    problem = problem_of(random_site(3), tmp_path)
    plan, unit_costs = first_plan(problem), problem.settings.unit_costs
    prices = [unit_costs.with_prices(onsite_plant=price) for price in (3000, 9000, 40_000)]
    alone, plans = (
        [EstimatedPlan(Estimates(plan.estimates.sizes, each), plan.constraints) for each in prices] for _ in range(2)
    )
    (together,) = solved_together(plans, lambda _, batch: [batch], SILENT)
    for one, other in zip(alone, together, strict=True):
        assert one.cost == other.cost and (one.plan.house == other.plan.house).all()
