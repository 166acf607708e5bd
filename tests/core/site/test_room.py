"""The ground for a soakaway, and what a house gets that has too little."""

import math

import pytest
import shapely
from made import Site, layer, round_prices

FOOTPRINT_RADIUS = math.sqrt(100 / math.pi)


def onsite(folder, houses, replace=None, catalogues=None, **parameters):
    site = Site([[(0, 0), (400, 0)]], houses, lambda x, y: 100.3 + 0.02 * x)
    everywhere = {"zones": layer([shapely.box(-50, -200, 500, 200)], system=["none"])}
    result = site.design(folder, "auto", everywhere, catalogues, replace, **parameters)
    return {row["src_id"]: row for row in result.rows("buildings")}


def test_a_lone_house_has_the_ring_beyond_its_distance(tmp_path):
    house = onsite(tmp_path, [(200, 60)])["1"]
    assert house["room_m2"] == pytest.approx(math.pi * (30**2 - (FOOTPRINT_RADIUS + 5) ** 2), abs=1)
    assert house["onsite"] == "onsite_plant"


def test_a_parcel_gives_its_own_ground(tmp_path):
    parcels = layer([shapely.box(180, 40, 220, 80)], "parcels")
    buildings = layer([shapely.box(195, 55, 205, 65)], "buildings")
    house = onsite(tmp_path, [(200, 60)], {"parcels": parcels, "buildings": buildings})["1"]
    assert house["room_m2"] == pytest.approx(34**2 - (10**2 + 4 * 10 * 5 + math.pi * 5**2), abs=3)


BLOCK = [(x, y) for x in (185, 200, 215) for y in (45, 60, 75)]


def test_a_house_among_others_gets_a_compact_plant(tmp_path):
    middle = onsite(tmp_path, BLOCK)["5"]
    assert (middle["room_m2"], middle["onsite"]) == (0, "compact_plant")
    assert onsite(tmp_path, BLOCK, soakaway_area=0)["5"]["onsite"] == "onsite_plant"


def test_or_a_sealed_tank_where_that_is_cheaper(tmp_path):
    assert onsite(tmp_path, BLOCK, catalogues=round_prices(compact_plant=200_000))["5"]["onsite"] == "sealed_tank"
