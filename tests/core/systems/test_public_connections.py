"""What a connection costs, and when it does a public sewer's work."""

import pytest
from invariants import assert_sound
from made import Site, built_up, codes, drain_of, layer, lines, row_of_houses, street


def test_a_drain_pays_for_its_tee_its_way_under_the_road_and_its_chamber(tmp_path):
    for drain in street(200).design(tmp_path, "gravity").rows("connections"):
        assert drain["cost"] == pytest.approx(130 * drain["length_m"] + 390 + 500 + 800, abs=1)
        assert drain["public_m"] == 0


def test_a_drain_past_its_own_street_is_priced_as_a_public_sewer(tmp_path):
    streets = [[(0, 0), (300, 0)], [(0, 0), (0, 45), (200, 45)]]
    site = Site(streets, [(180, 35), *row_of_houses((20, 0), (300, 0), 20, 8)], lambda x, y: 100.3 + 0.02 * (x + y))
    ban = {"routes": layer(lines([(0, 45), (200, 45)]), action=["forbid"])}
    drain = drain_of(site.design(tmp_path, "gravity", ban), 1)
    assert drain["public_m"] == pytest.approx(drain["length_m"] - 10 - 4, abs=0.1)
    assert drain["cost"] > 130 * drain["length_m"] + 1690 + (220 - 130) * drain["public_m"]


def test_a_drain_that_must_cross_a_forbidden_street_gets_a_finding(tmp_path):
    streets = [[(0, 0), (300, 0)], [(-100, 25), (400, 25)]]
    site = Site(streets, [(150, 40), *row_of_houses((20, 0), (300, 0), 20, 8)], lambda x, y: 100.3 + 0.02 * (x + y))
    ban = {"routes": layer(lines(streets[1]), action=["forbid"])}
    assert "in_forbidden_street" in codes(site.design(tmp_path, "gravity", ban))


def behind_a_terrace(tmp_path, count):
    """Houses in a row that runs back from the street, behind a terrace with one gap."""
    terrace = [(60, 6, 146, 16), (150, 6, 240, 16)]
    behind = [(130, 24 + 12 * row, 140, 32 + 12 * row) for row in range(count)]
    return built_up(tmp_path, [[(0, 0), (300, 0)]], [*terrace, *behind], lambda x, y: 100.3 + 0.02 * (x + y))


def test_three_houses_keep_their_private_drains(tmp_path):
    assert not any(row["off_street"] for row in behind_a_terrace(tmp_path, 3).rows("pipes"))


def test_the_way_that_more_houses_share_is_a_sewer_with_levels_and_manholes(tmp_path):
    result = behind_a_terrace(tmp_path, 6)
    assert_sound(result)
    lane = [row for row in result.rows("pipes") if row["off_street"]]
    assert all(row["system"] == "gravity" and row["invert_up"] > row["invert_dn"] for row in lane)
    assert max(row["persons"] for row in lane) == 18 and sum(row["length_m"] for row in lane) > 16
    assert not codes(result) & {"pipe_under_building", "under_building"}
    assert [row for row in result.rows("quantities") if row["kind"] == "easement"]
