"""How many plants, and where."""

from itertools import combinations

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from invariants import assert_sound
from made import Site, codes, layer, local, plain, points, random_site, row_of_houses, street

import sewerplan
from sewerplan.core.model.outlet import PlantKind

CHEAP_PLANTS = "key,value\nplant_site,10000\nplant_site_upkeep,500\n"
DEAR_PLANTS = "key,value\nplant_site,2000000\n"


def two_villages():
    """The hamlet lies 3 km off, behind a ridge."""
    houses = row_of_houses((40, 0), (500, 0), 22) + row_of_houses((3500, 0), (4000, 0), 16)
    return Site([[(0, 0), (4400, 0)]], houses, lambda x, y: 140.3 - 0.02 * abs(x - 2000), cell=10.0)


def loads(result):
    return sorted((bool(row["new"]), row["persons"]) for row in result.rows("plants") if row["persons"])


@pytest.mark.slow
@pytest.mark.parametrize("system", ["auto", "gravity"])
def test_a_far_hamlet_gets_its_own_plant_and_loses_it_when_plants_are_dear(tmp_path, system):
    cheap, dear = (
        two_villages().design(tmp_path, system, catalogues={"prices": prices}, local_plants=True)
        for prices in (CHEAP_PLANTS, DEAR_PLANTS)
    )
    assert_sound(cheap)
    assert loads(cheap) == [(False, 126), (True, 186)] and cheap.summary["stations"] == 0
    assert dear.summary["plants_new"] == 0 and len(dear.rows("plants")) == 1

    (own,) = (row for row in cheap.rows("plants") if row["new"])
    assert 4090 < local(own["geometry"])[0, 0] < 4200
    assert "below the lowest of 62 buildings" in own["reason"] and "permit" in codes(cheap, "warning")
    assert plain(sewerplan.check(cheap), ()) == plain(cheap, ())


@pytest.mark.slow
@settings(max_examples=8)
@given(st.integers(0, 10_000), st.sampled_from(["auto", "gravity"]))
def test_allowing_local_plants_never_costs_more(tmp_path_factory, seed, system):
    site, folder = random_site(seed, 3), tmp_path_factory.mktemp("site")
    offered = {"plant_sites": layer(points(np.add(site.streets[-1][1], 30)))}
    common = {"catalogues": {"prices": CHEAP_PLANTS}, "population_field": "persons"}
    without = site.design(folder, system, **common)
    allowed = site.design(folder, system, offered, local_plants=True, **common)
    assert_sound(allowed)
    assert allowed.summary["annual"] <= without.summary["annual"] or (
        "cut_off" in codes(without) and allowed.summary["buildings_onsite"] < without.summary["buildings_onsite"]
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_choice_of_sites_is_within_one_per_cent_of_exhaustive_search(tmp_path, seed):
    """Three hamlets on rolling ground, four sites, and each of the 15 sets of them designed in full."""
    random = np.random.default_rng(seed)
    starts = np.cumsum(random.uniform(500, 1300, 3)) - 300
    houses = [house for x in starts for house in row_of_houses((x, 0), (x + 300, 0), random.uniform(12, 25))]
    phase, end = random.uniform(0, 6), starts[-1] + 450
    site = Site([[(0, 0), (end, 0)]], houses, lambda x, y: 120.3 + 6 * np.sin(x / 350 + phase), cell=10.0)
    sites = [(0, 0), (starts[0] + 400, 0), (starts[1] + 400, 0), (end, 0)]
    prices = {"prices": f"key,value\nplant_site,{random.choice([10_000, 60_000, 150_000])}\nonsite_plant,15000\n"}
    each = [
        site.design(
            tmp_path, "auto", catalogues=prices, replace={"plant": layer(points(*chosen))}, new_plant=True
        ).summary["annual"]
        for count in range(1, 5)
        for chosen in combinations(sites, count)
    ]
    ours = site.design(tmp_path, "auto", {"plant_sites": layer(points(*sites))}, prices, {"plant": None})
    print(f"against exhaustive search: {ours.summary['annual'] / min(each):.4f}, plants: {ours.summary['plants_new']}")
    assert ours.summary["annual"] <= 1.01 * min(each)


def test_with_no_plant_at_all_a_site_is_proposed_below_the_village(tmp_path):
    site = Site([[(-400, 0), (800, 0)]], row_of_houses((40, 0), (800, 0), 14), lambda x, y: 100.3 + 0.02 * x)
    result = site.design(tmp_path, "auto", replace={"plant": None})
    assert_sound(result)
    (plant,) = result.rows("plants")
    assert plant["new"] and plant["persons"] == result.summary["persons"] and result.summary["stations"] == 0
    assert min(plant["geometry"].distance(row["geometry"]) for row in result.rows("buildings")) >= 100


def test_a_street_that_reaches_only_an_offered_site_is_served_by_it(tmp_path):
    site = street(400, 22)
    site.streets.append([(2000, 0), (2500, 0)])
    site.houses += row_of_houses((2100, 0), (2500, 0), 22)
    assert site.design(tmp_path, "gravity").summary["buildings_onsite"] == 36
    result = site.design(tmp_path, "gravity", {"plant_sites": layer([shapely.box(1960, 20, 2000, 60)])})
    assert_sound(result)
    assert result.summary["buildings_onsite"] == 0 and loads(result)[1] == (True, 108)


@pytest.mark.parametrize(
    ("capital", "running", "plants"),
    [((520, 0.83), (15, 0.85), range(6, 30)), ((3634, 0.791), (118, 0.829), [0])],
    ids=["French", "Swiss"],
)
def test_the_commune_builds_local_plants_only_where_plants_are_cheap(shared, capital, running, plants):
    keys = ("plant", "exponent", "upkeep", "upkeep_exponent")
    prices = "key,value\nplant_site,0\nplant_site_upkeep,0\n"
    prices += "".join(
        f"{kind.value}_{key},{value}\n" for kind in PlantKind for key, value in zip(keys, capital + running)
    )
    folder = shared / "sites" / "commune"
    layers = [folder / name for name in ("buildings.gpkg", "streets.gpkg", "dem.tif", "plant.gpkg")]
    result = sewerplan.design(
        *layers,
        parameters={"local_plants": True, "effort": "quick", "price_draws": 0, "samples": 0},
        catalogues={"prices": prices},
    )
    assert result.summary["plants_new"] in plants
