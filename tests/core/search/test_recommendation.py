from itertools import product

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from invariants import assert_sound
from made import (
    ROUND_PRICES,
    Site,
    codes,
    first_plan,
    layer,
    local,
    points,
    problem_of,
    random_site,
    row_of_houses,
    street,
    systems,
    true_cost,
)

from sewerplan.core.model.kinds import System

BY_HAND = {"catalogues": ROUND_PRICES, "annualising": "ways"}


def annual_costs(result):
    return {row["variant"]: row["annual"] for row in result.rows("comparison")}


@pytest.mark.slow
@settings(max_examples=15)
@given(st.integers(0, 10_000))
def test_it_is_sound_and_never_dearer_than_a_single_system(tmp_path_factory, seed):
    result = random_site(seed).design(tmp_path_factory.mktemp("site"), "auto", population_field="persons")
    assert_sound(result)
    costs = annual_costs(result)
    costs.pop("local", None)
    assert list(costs) == ["gravity", "pressure", "vacuum", "onsite", "tanks", "recommended"]
    assert costs["recommended"] == result.summary["annual"] == min(costs.values())
    assert len({(row["buildings"], row["persons"]) for row in result.rows("comparison")}) == 1


@pytest.mark.slow
@settings(max_examples=30)
@given(
    st.integers(0, 10_000),
    st.sampled_from(["gravity", "pressure", "vacuum"]),
    st.sampled_from(["daily", "ways", "per-capita"]),
)
def test_every_single_system_is_sound(tmp_path_factory, seed, system, preset):
    assert_sound(
        random_site(seed).design(tmp_path_factory.mktemp("site"), system, population_field="persons", preset=preset)
    )


@pytest.mark.slow
def test_the_comparison_holds_what_each_system_gives_alone(sample):
    costs = annual_costs(sample("auto"))
    assert all(costs[system] == sample(system).summary["annual"] for system in ("gravity", "pressure", "vacuum"))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_it_is_within_two_per_cent_of_exhaustive_search(tmp_path, seed):
    """Three streets, each given every system in turn, and each such design sized and verified in full."""
    random = np.random.default_rng(seed)
    streets = [[(0, 0), (400, 0)], [(400, 0), (400, 450)], [(400, 0), (900, 0)]]
    rows = [row_of_houses(np.add(a, 0.1 * np.subtract(b, a)), b, random.uniform(18, 80)) for a, b in streets]
    slopes = random.uniform(-0.02, 0.03, 3) * random.choice([0.1, 1])
    site = Site(
        streets,
        [house for row in rows for house in row],
        lambda x, y: 100.3
        + slopes[0] * np.minimum(x, 400)
        + slopes[1] * np.maximum(y - 20, 0)
        + slopes[2] * np.maximum(x - 420, 0),
    )
    problem = problem_of(site, tmp_path, min_zone=1)
    plan, costs = first_plan(problem), []
    tree, xy = plan.tree, local(shapely.points(plan.tree.network.xy))
    part = np.where(xy[:, 1] > 1, 1, np.where(xy[:, 0] > 401, 2, 0))
    for chosen in product((System.GRAVITY, System.PRESSURE, System.VACUUM, System.ONSITE), repeat=3):
        constraints = plan.constraints
        for number, system in enumerate(chosen):
            constraints = constraints.with_system(
                np.flatnonzero(part[tree.houses.node] == number), np.flatnonzero(part == number), system
            )
        costs.append(true_cost(problem, plan, constraints))
    ours = site.design(tmp_path, "auto", min_zone=1).summary["annual"]
    print(f"against exhaustive search: {ours / min(costs):.4f}")
    assert ours <= 1.02 * min(costs)


def test_a_dense_village_on_a_slope_gets_gravity(tmp_path):
    result = street(800, 22).design(tmp_path, "auto", **BY_HAND, protect_mains=False)
    (zone,) = result.rows("zones")
    assert set(systems(result)) == {"gravity"}
    assert (zone["alt_system"], zone["close_call"]) == ("pressure", 0)
    assert zone["alt_annual"] == pytest.approx(annual_costs(result)["pressure"], rel=0.01)
    assert "falls 2.0%" in zone["reason"] and "threshold of 120" in zone["reason"]


def test_flat_wet_scattered_ground_gets_pressure_or_vacuum(tmp_path):
    result = street(1000, 65, lambda x, y: 100.0).design(tmp_path, "auto", groundwater=0.8, **BY_HAND)
    assert set(systems(result)) <= {"pressure", "vacuum"}
    assert result.rows("zones")[0]["close_call"] == 1


def test_a_flat_wet_dense_town_gets_vacuum(tmp_path):
    streets = [[(0, 0), (600, 0)]] + [[(x, -400), (x, 400)] for x in range(100, 601, 100)]
    site = Site(streets, [house for ends in streets[1:] for house in row_of_houses(*ends, 28)], lambda x, y: 100.0)
    assert set(systems(site.design(tmp_path, "auto", groundwater=0.5, **BY_HAND))) == {"vacuum"}


def with_farms(*distances):
    site = street(500, 22)
    site.streets.append([(500, 0), (2500, 0)])
    site.houses += [(500 + distance, 20) for distance in distances]
    return site


def test_a_lone_far_farm_stays_on_site(tmp_path):
    result = with_farms(1500).design(tmp_path, "auto", **BY_HAND)
    farm = result.rows("buildings")[-1]
    assert systems(result).count("onsite") == 1 and farm["system"] == "onsite"
    zone = result.rows("zones")[farm["zone"] - 1]
    assert (zone["annual"], zone["alt_system"]) == (6000 * 0.08 + 350, "pressure")
    assert zone["alt_annual"] > 4000


@pytest.mark.slow
def test_dearer_on_site_plants_connect_more_houses(tmp_path):
    site = with_farms(150, 400, 900, 1900)
    left = [
        systems(
            site.design(tmp_path, "auto", catalogues={"prices": f"key,value\nonsite_plant,{price}\nhaulage,500\n"})
        ).count("onsite")
        for price in (6000, 40_000, 250_000)
    ]
    assert left[0] > left[1] > left[2] == 0


def test_the_threshold_can_bind(tmp_path):
    site = street(400, 22)
    site.streets.append([(400, 0), (1300, 0)])
    site.houses += row_of_houses((400, 0), (1300, 0), 70)
    free, bound = (site.design(tmp_path, "auto", threshold=180, threshold_binds=binds) for binds in (False, True))
    assert_sound(bound)
    assert free.summary["pers_km"] < 180 <= bound.summary["pers_km"]
    assert "threshold" in codes(free) and "threshold" not in codes(bound)
    assert systems(bound).count("gravity") >= 32


@pytest.mark.slow
@pytest.mark.parametrize("word", ["gravity", "pressure", "vacuum", "none"])
def test_a_forced_zone_holds(tmp_path, word):
    area = shapely.box(395, -50, 900, 50)
    result = street(800, 25, lambda x, y: 100.3 + 0.006 * x).design(
        tmp_path, "auto", {"zones": layer([area], system=[word])}
    )
    assert_sound(result)
    within = [row for row in result.rows("buildings") if local(row["geometry"])[0, 0] > 395]
    assert {row["system"] for row in within} == {"onsite" if word == "none" else word}
    assert "planner" in result.rows("zones")[within[-1]["zone"] - 1]["reason"]
    assert result.rows("choice_zones")[0]["system"] == word


def test_any_sewer_connects_a_far_farm(tmp_path):
    result = with_farms(1500).design(
        tmp_path, "auto", {"zones": layer([shapely.box(1900, -50, 2100, 50)], system=["sewer"])}
    )
    assert "onsite" not in systems(result)


def test_each_building_drains_to_the_better_outlet(tmp_path):
    site = street(1200, 22, lambda x, y: 112.3 - 0.02 * abs(x - 800))
    result = site.design(tmp_path, "auto", replace={"plant": layer(points((0, 0), (1200, 0)), invert=[None, 101.5])})
    assert_sound(result)
    assert result.summary["stations"] == 0
    for pipe in result.rows("pipes"):
        start, end = local(pipe["geometry"])[:, 0]
        assert abs(start - 800) < 60 or (end > start) == (start > 800)


@pytest.mark.parametrize("name", ["inflows", "catchments"])
def test_no_system_wins_by_dropping_a_load(tmp_path, name):
    load = layer(points((300, 5)), flow_ls=[10]) if name == "inflows" else layer([shapely.box(100, -50, 500, 50)])
    result = street(600, 60, lambda x, y: 100.3 + 0.004 * x).design(tmp_path, "auto", {name: load})
    assert_sound(result)
    assert max(row["flow_ls"] for row in result.rows("pipes")) > 10
    # Doing nothing is no design, so it has no errors.
    sound = [row["variant"] for row in result.rows("comparison") if not row["errors"]]
    assert sound == ["gravity", "tanks", "recommended"]


def test_a_plan_as_dear_as_a_citys_still_has_its_estimate(tmp_path):
    result = street().design(tmp_path, "pressure", catalogues={"prices": "key,value\nhouse_pump,50000000\n"})
    assert result.summary["annual"] > 1e8
    assert result.summary["annual_estimate"] == pytest.approx(result.summary["annual"], rel=0.01)
