"""Stages to a budget."""

from itertools import product

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from made import Site, codes, layer, row_of_houses, street
from scipy import sparse
from scipy.optimize import linprog

import sewerplan
from sewerplan import InputError
from sewerplan.core.staging.knapsack import best_jobs

OUTLAY = 1.18 * 1.2


def closed_sets(needs):
    every = np.array(list(product([False, True], repeat=len(needs))))
    return every[(~every | (needs < 0) | every[:, needs]).all(axis=1)]


@given(st.integers(0, 10_000), st.booleans())
def test_the_knapsack_equals_brute_force(seed, may_be_negative):
    random = np.random.default_rng(seed)
    needs = np.array([random.integers(-1, job) for job in range(9)])
    cost, value = random.uniform(-4 * may_be_negative, 9, 9), random.integers(0, 7, 9).astype(float)
    budget, sets = random.uniform(0, 35), closed_sets(needs)
    chosen = best_jobs(needs, cost, value, budget)
    assert (sets == chosen).all(axis=1).any() and cost[chosen].sum() <= budget
    assert value[chosen].sum() == (sets @ value)[sets @ cost <= budget].max()


def jobs_of(result):
    """Each pipe with its node, its stations and its houses, from the layers alone. The owners pay nothing."""
    nodes = result.rows("nodes")
    row = {node["id"]: place for place, node in enumerate(nodes)}
    needs, cost, value = (
        np.full(len(nodes), -1),
        np.array([node["cost"] or 0.0 for node in nodes]),
        np.zeros(len(nodes)),
    )
    for pipe in result.rows("pipes"):
        needs[row[pipe["from_node"]]] = row[pipe["to_node"]]
        cost[row[pipe["from_node"]]] += pipe["cost"]
    for each in (*result.rows("connections"), *result.rows("devices")):
        if each["node"]:
            cost[row[each["node"]]] += each["cost"] or 0
    for house in result.rows("buildings"):
        if house["node"]:
            value[row[house["node"]]] += house["pe"]
    return needs, OUTLAY * cost, value


def branched():
    streets = [[(0, 0), (120, 0), (330, 0)], [(120, 0), (120, 200)], [(120, 0), (120, -130)]]
    houses = [*row_of_houses((250, 0), (330, 0), 20), *row_of_houses((120, 40), (120, 200), 70), (135, -120)]
    return Site(streets, houses, lambda x, y: 100.3 + 0.02 * (x + abs(y)))


@pytest.mark.parametrize("share", [0.45, 0.6, 0.75, 0.9])
def test_the_first_stage_of_a_design_equals_brute_force(tmp_path, share):
    result = branched().design(tmp_path, "gravity", owners_connections=0)
    needs, cost, value = jobs_of(result)
    budget, sets = round(share * cost.sum()), closed_sets(needs)
    first = sewerplan.check(result, parameters={"budgets": str(budget)}).rows("stages")[0]
    assert first["outlay"] <= budget and first["pe"] == (sets @ value)[sets @ cost <= budget].max()


@pytest.mark.slow
def test_on_the_commune_the_first_stage_is_near_the_bound(real):
    """The bound is the linear programme in which any share of a job may be done."""
    result = sewerplan.check(real("commune", "auto"), parameters={"owners_connections": 0, "budgets": "8e6"})
    needs, cost, value = jobs_of(result)
    jobs, count = np.flatnonzero(needs >= 0), len(needs)
    after = sparse.eye(count, format="csr")[jobs] - sparse.eye(count, format="csr")[needs[jobs]]
    bound = linprog(-value, sparse.vstack([after, cost[None] / 1e6]), np.append(np.zeros(len(jobs)), 8), bounds=(0, 1))
    first = result.rows("stages")[0]
    assert first["outlay"] <= 8e6 and first["pe"] >= 0.95 * -bound.fun


def assert_in_order(result):
    of_pipe = {row["from_node"]: row["stage"] for row in result.rows("pipes")}
    assert all(of_pipe.get(row["to_node"], 0) <= row["stage"] for row in result.rows("pipes"))
    assert all(of_pipe.get(row["node"], 0) <= row["stage"] for row in result.rows("buildings") if row["node"])
    assert all(of_pipe[row["node"]] == row["stage"] for row in result.rows("stations"))
    assert sum(row["capex"] for row in result.rows("stages")) == pytest.approx(result.summary["capex_public"], abs=0.1)
    assert sum(row["cost"] for row in result.rows("stage_bills")) == pytest.approx(result.summary["capex"], abs=0.1)


@pytest.mark.parametrize("system", ["auto", "pressure", "gravity", "vacuum"])
def test_with_no_budgets_stages_are_of_like_size_and_in_order(sample, system):
    result = sample(system)
    assert_in_order(result)
    outlays = [row["outlay"] for row in result.rows("stages")]
    assert len(outlays) == 3 and max(outlays) < 1.35 * min(outlays)
    assert [row["year"] for row in result.rows("stages")] == [2027, 2029, 2031]
    assert "stage_fails" not in codes(result)


def test_a_budget_is_the_communes_own_outlay(sample):
    def first(**parameters):
        result = sewerplan.check(sample("gravity"), parameters={"budgets": [500_000, 400_000], **parameters})
        assert_in_order(result)
        assert all(row["outlay"] <= (row["budget"] or np.inf) for row in result.rows("stages"))
        return result.rows("stages")[0]

    alone, helped = first(), first(grant=60)
    assert alone["outlay"] == pytest.approx(OUTLAY * alone["capex"], abs=0.02)
    assert (
        helped["outlay"] == pytest.approx(1.18 * 0.6 * helped["capex"], abs=0.02) and helped["pe"] > 1.7 * alone["pe"]
    )


def test_a_budget_that_is_too_small_says_what_the_least_is(tmp_path):
    result = street(300).design(tmp_path, "gravity", new_plant=True, budgets="1000")
    (finding,) = (row for row in result.rows("findings") if row["code"] == "budget_too_small")
    least = int(finding["message"].split()[-2].replace(",", ""))
    assert result.rows("stages")[0]["persons"] == 0 and least > result.rows("plants")[0]["capex"]
    for budget, serves in ((least, True), (least - 2, False)):
        assert bool(sewerplan.check(result, parameters={"budgets": budget}).rows("stages")[0]["persons"]) == serves


def far_village(tmp_path, **parameters):
    """A hamlet lies on the main from a village beyond a hill."""
    houses = [*row_of_houses((1300, 0), (1400, 0), 25), *row_of_houses((2000, 0), (2900, 0), 6)]
    site = Site(
        [[(0, 0), (2900, 0)]], houses, lambda x, y: 100.3 + np.interp(x, [0, 1000, 2000, 2900], [20, 14, 0, 14])
    )
    villages = layer([shapely.box(1200, -50, 1500, 50), shapely.box(1900, -50, 3000, 50)], name=["Near", "Far"])
    return site.design(tmp_path, "gravity", {"settlements": villages}, **parameters)


def test_a_village_can_be_pinned_to_a_stage(tmp_path):
    result = far_village(tmp_path, pinned="near=3; Far=1", budgets="100000 100000")
    assert {(row["place"], row["stage"]) for row in result.rows("buildings")} == {("Far", 1), ("Near", 3)}
    assert "over_budget" in codes(result, "warning")
    assert_in_order(result)


def test_a_trunk_that_is_right_at_the_end_is_septic_at_first(tmp_path):
    result = far_village(tmp_path, pinned="Near=1; Far=2", stages=2, sulphide_limit=8)
    first, last = result.rows("stages")
    assert first["retain_h"] > 3 * last["retain_h"] or first["retain_h"] > 24
    assert {"stage_septic", "stage_flushing"} <= codes(result)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("budgets", "8 000 000"),
        ("budgets", "8,000"),
        ("budgets", "-5"),
        ("pinned", "Far"),
        ("pinned", "X=1"),
        ("horizon", 1990),
    ],
)
def test_a_slip_is_refused(tmp_path, name, value):
    with pytest.raises(InputError, match=name):
        street(200).design(tmp_path, "gravity", **{name: value})
