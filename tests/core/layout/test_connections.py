import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from invariants import assert_sound
from made import ROUND_PRICES, Site, built_up, codes, drain_of, local, plain, row_of_houses, street, systems

import sewerplan

STREET = [[(0, 0), (160, 0)]]


def sloping(x, y):
    return 100.3 + 0.02 * x + 0.02 * y


def test_a_drain_starts_at_the_wall_and_joins_the_pipe_by_a_square_tee(tmp_path):
    result = built_up(tmp_path, STREET, [(35, 10, 45, 20), (70, 10, 80, 20)], sloping, catalogues=ROUND_PRICES)
    assert_sound(result)
    drain, building = drain_of(result, 1), result.rows("buildings")[0]
    assert local(drain["geometry"]).tolist() == [[40, 10], [40, 0]]
    assert (drain["length_m"], drain["cost"]) == (10, 900)
    (pipe,) = (row for row in result.rows("pipes") if row["from_node"] == building["node"])
    assert local(pipe["geometry"])[0, 0] - building["tee_m"] == pytest.approx(40)
    assert building["tee_m"] > 0


@pytest.mark.parametrize("system", ["gravity", "pressure", "vacuum"])
def test_a_connection_goes_round_the_building_in_front(tmp_path, system):
    front, back = (90, 8, 112, 18), (95, 50, 105, 60)
    result = built_up(tmp_path, STREET, [front, back], lambda x, y: 100.3 + 0.02 * y, system=system)
    assert_sound(result)
    lines = [row["geometry"] for name in ("connections", "pipes") for row in result.rows(name)]
    for box in (front, back):
        inside = shapely.box(*box).buffer(-0.1)
        assert not any(inside.intersects(shapely.LineString(local(line))) for line in lines)
    assert set(systems(result)) == {system} and "under_building" not in codes(result)
    assert plain(sewerplan.check(result), ()) == plain(result, ())


def test_a_house_that_is_walled_in_gets_a_finding(tmp_path):
    walls = [(80, 10, 120, 20), (80, 40, 120, 50), (80, 20, 90, 40), (110, 20, 120, 40)]
    result = built_up(tmp_path, STREET, [*walls, (96, 26, 104, 34)], sloping)
    (finding,) = (row for row in result.rows("findings") if row["code"] == "under_building")
    assert local(finding["geometry"]).tolist() == [[100, 30]]


def test_a_low_house_joins_the_street_below_it_and_needs_no_pump(tmp_path):
    streets = [[(0, 0), (300, 0)], [(0, 0), (0, 70), (300, 70)]]
    houses = [*row_of_houses((40, 0), (300, 0), 30, 6), *((x, 80) for x in range(40, 300, 30)), (150, 42)]
    result = Site(streets, houses, lambda x, y: 100.3 + 0.01 * x + 0.1 * y).design(tmp_path, "gravity")
    assert_sound(result)
    assert set(systems(result)) == {"gravity"}
    assert local(drain_of(result, len(houses))["geometry"]).tolist() == [[150, 42], [150, 0]]


def test_two_houses_behind_a_long_building_share_a_line(tmp_path):
    boxes = [(60, 8, 130, 18), (118, 24, 126, 32), (104, 24, 112, 32)]
    result = built_up(tmp_path, STREET, boxes, lambda x, y: 100.3 + 0.01 * x + 0.04 * y)
    assert_sound(result)
    nearer, farther = drain_of(result, 2), drain_of(result, 3)
    assert farther["joins"] == nearer["building"] and farther["onward_m"] > 8
    assert nearer["geometry"].distance(shapely.get_point(farther["geometry"], -1)) < 1e-6
    assert plain(sewerplan.check(result), ()) == plain(result, ())


def test_the_sewer_lies_low_enough_at_each_tee(tmp_path):
    site = street(300, 37, lambda x, y: 100.3 + 0.03 * x - 0.06 * abs(y))
    result = site.design(tmp_path, "gravity")
    pipes = {row["from_node"]: row for row in result.rows("pipes")}
    spare = []
    for building in result.rows("buildings"):
        pipe, drain = pipes[building["node"]], drain_of(result, building["src_id"])
        invert = pipe["invert_up"] - pipe["slope"] * building["tee_m"]
        spare.append(building["ground_m"] - 0.8 - 0.015 * drain["length_m"] - invert)
    assert min(spare) == pytest.approx(0, abs=0.002)


@pytest.mark.slow
@settings(max_examples=15)
@given(st.integers(0, 10_000))
def test_no_connection_runs_under_scattered_buildings(tmp_path_factory, seed):
    random = np.random.default_rng(seed)
    corners = np.array([(x, y) for x in range(10, 150, 20) for y in (-48, -24, 6, 28, 50)]) + random.uniform(
        0, 5, (35, 2)
    )
    boxes = np.hstack([corners, corners + random.uniform(6, 13, (35, 2))])
    result = built_up(tmp_path_factory.mktemp("site"), STREET, boxes, sloping, system="auto")
    assert_sound(result)
    built = shapely.union_all(shapely.box(*boxes.T)).buffer(-0.11)
    assert not any(built.intersects(shapely.LineString(local(row["geometry"]))) for row in result.rows("connections"))
