"""Random mixes of features on small made-up sites, against what must always hold."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from invariants import assert_sound
from made import codes, layer, lines, random_site, street

SOMETIMES = {
    "country": ["pl", "nl"],
    "preset": ["ways"],
    "cross_country": [True],
    "groundwater": [1.5],
    "max_depth": [3.5],
    "houses_per_device": [3],
    "threshold_binds": [True],
    "min_zone": [1, 25],
}


@pytest.mark.slow
@settings(max_examples=20)
@given(st.integers(0, 9999), st.sampled_from(["auto", "gravity", "pressure", "vacuum"]))
def test_any_mix_gives_a_sound_plan_with_true_reasons(tmp_path_factory, seed, system):
    site, random = random_site(seed, 3, relief=1), np.random.default_rng(seed)
    far_street, house = site.streets[-1], shapely.Point(site.houses[random.integers(len(site.houses))])
    offered = {
        "routes": layer(lines(far_street), action=["forbid"]),
        "no_go": layer([shapely.LineString(site.streets[-2]).centroid.buffer(8)]),
        "zones": layer([house.buffer(70)], system=[random.choice(["gravity", "pressure", "vacuum", "none"])]),
    }
    choices = {name: drawn for name, drawn in offered.items() if random.random() < 0.5 and len(site.streets) > 4}
    parameters = {name: random.choice(values).item() for name, values in SOMETIMES.items() if random.random() < 0.25}
    footprints = layer([shapely.Point(xy).buffer(3, cap_style="square") for xy in site.houses], "buildings")
    result = site.design(
        tmp_path_factory.mktemp("mix"), system, choices, replace={"buildings": footprints}, **parameters
    )
    assert_sound(result)
    buildings = result.rows("buildings")
    assert not [row for row in buildings if "too far below" in (row["reason"] or "")]
    assert all(row["reason"] for row in buildings if row["system"] in ("onsite", "skipped"))
    assert {row["reason"] for row in buildings if row["system"] == "skipped"} <= {"It duplicates another building."}
    insides = shapely.union_all(shapely.buffer(footprints.shapes, -0.3))
    assert not [row for row in result.rows("pipes") if row["off_street"] and row["geometry"].intersects(insides)]
    for zone in (row for row in result.rows("zones") if "chose on-site" in row["reason"]):
        chosen = sum(row["zone"] == zone["id"] and "chose on-site" in row["reason"] for row in buildings)
        assert chosen == zone["buildings"] or f"For {chosen} building" in zone["reason"]


def test_a_ban_that_cuts_houses_off_a_single_system_does_not_make_them_free(tmp_path):
    ban = {"routes": layer(lines([(300, 0), (900, 0)]), action=["forbid"])}
    result = street(900).design(tmp_path, "gravity", ban, max_connection=40)
    cut_off = [row for row in result.rows("buildings") if row["system"] != "gravity"]
    assert len(cut_off) > 30 and {row["system"] for row in cut_off} == {"onsite"} and "cut_off" in codes(result)
    assert sum(row["quantity"] for row in result.rows("quantities") if "plant" in row["kind"]) >= len(cut_off)


def test_a_link_goes_round_a_house(tmp_path):
    site = street(200)
    site.streets, site.houses = [[(0, 0), (200, 0)], [(240, 0), (400, 0)]], [(100, 15), (220, 0), (390, 15)]
    footprints = layer([shapely.Point(xy).buffer(5, cap_style="square") for xy in site.houses], "buildings")
    result = site.design(tmp_path, "gravity", replace={"buildings": footprints})
    assert {row["system"] for row in result.rows("buildings")} == {"gravity"}
    assert "off_street" in codes(result) and "pipe_under_building" not in codes(result)
