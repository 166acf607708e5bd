"""Rock, groundwater and surfaces: their quantities by hand, and what plans do about them."""

import numpy as np
import pytest
import shapely
from invariants import assert_sound
from made import Site, layer, lines, local, plain, row_of_houses, street, systems

import sewerplan

EVERYWHERE = shapely.box(-500, -500, 3000, 500)


def ground(shapes=(EVERYWHERE,), **fields):
    return {"ground": layer(list(shapes), **{name: np.atleast_1d(values).tolist() for name, values in fields.items()})}


def billed(result, kind, figure="quantity"):
    return sum(row[figure] for row in result.rows("quantities") if row["kind"] == kind)


def test_a_sewers_rock_water_and_surface_by_hand(tmp_path):
    """The ground is a plane, so each pipe's mean depth is that of its ends."""
    result = street(300).design(tmp_path, "gravity", ground(rock_depth=1, water_depth=0.5, surface="kostka"))
    level = {row["id"]: row["ground_m"] for row in result.rows("nodes")}
    rock = wet = area = 0
    for pipe in result.rows("pipes"):
        depth = (level[pipe["from_node"]] - pipe["invert_up"] + level[pipe["to_node"]] - pipe["invert_dn"]) / 2
        width = 0.8 if depth <= 1.75 else 0.9
        rock += pipe["length_m"] * width * (depth + 0.1 - 1)
        wet += pipe["length_m"] * (depth - 0.5)
        area += pipe["length_m"] * (width + 0.4)
        assert (pipe["surface"], pipe["rock_m"], pipe["water_m"]) == ("paving", 1, 0.5)
    for kind, quantity, price in (("rock", rock, 110), ("dewatering", wet, 90), ("surface", area, 30)):
        assert billed(result, kind) == pytest.approx(quantity, rel=0.005)
        assert billed(result, kind, "cost") == pytest.approx(quantity * price, rel=0.005)
    drains = sum(row["length_m"] for row in result.rows("connections"))
    assert billed(result, "house_rock") == pytest.approx(drains * 0.6 * 0.3, rel=0.005)
    assert sum(row["cost"] for row in result.rows("quantities")) == pytest.approx(result.summary["capex"], abs=0.005)
    assert plain(sewerplan.check(result), ()) == plain(result, ())


@pytest.mark.parametrize("system", ["gravity", "pressure", "vacuum"])
def test_the_usual_surface_is_a_line_that_changes_no_total(tmp_path, system):
    with_line = street(300).design(tmp_path, system)
    without = street(300).design(tmp_path, system, catalogues={"prices": "key,value\nsurface_usual,0\n"})
    assert billed(with_line, "surface", "cost") > 0 == billed(without, "surface", "cost")
    assert with_line.summary["capex"] == pytest.approx(without.summary["capex"], abs=0.05)


def test_only_what_lies_in_an_area_is_priced_by_it_and_the_smaller_area_wins(tmp_path):
    areas = [shapely.box(100, -50, 300, 50), shapely.box(150, -40, 200, 40)]
    result = street(400).design(tmp_path, "pressure", ground(areas, factor=[2, 3]))
    for factor, length in ((2, 150), (3, 50)):
        assert sum(row["length_m"] for row in result.rows("pipes") if row["price_f"] == factor) == pytest.approx(
            length, abs=8
        )


def test_a_route_leaves_a_county_road_and_a_side_street_does_not_pay_for_it(tmp_path):
    streets = [[(0, 0), (300, 0), (500, 0)], [(40, 0), (40, 40), (300, 40), (300, 0)]]
    site = Site(streets, row_of_houses((340, 0), (500, 0), 20), lambda x, y: 100.3 + 0.02 * x)

    def on_the_lane(choices):
        pipes = site.design(tmp_path, "gravity", choices).rows("pipes")
        return [row for row in pipes if local(row["geometry"])[:, 1].max() > 20]

    assert not on_the_lane(None)
    lane = on_the_lane(ground(lines([(40, 3), (300, 3)]), factor=3))
    assert lane and {row["price_f"] for row in lane} == {1}


@pytest.mark.parametrize("fact", [{"rock_depth": 0.3}, {"water_depth": 0.3}])
def test_pressure_sewers_win_in_rock_and_in_wet_ground(tmp_path, fact):
    site = street(2400, spacing=80, ground=lambda x, y: 100.3 + 0.002 * x)
    sewered = {"zones": layer([EVERYWHERE], system=["sewer"])}
    assert systems(site.design(tmp_path, "auto", sewered)).count("gravity") > len(site.houses) / 2
    result = site.design(tmp_path, "auto", {**sewered, **ground(**fact)})
    assert systems(result).count("pressure") > len(site.houses) / 2
    assert_sound(result)


def test_sewers_stay_shallower_in_rock(tmp_path):
    site = street(1000, ground=lambda x, y: 100.3 + 0.001 * x)
    dear_rock = {"prices": "key,value\nrock,200\n"}
    usual, in_rock = (site.design(tmp_path, "gravity", each, dear_rock) for each in (None, ground(rock_depth=2)))
    assert max(row["depth_m"] for row in in_rock.rows("pipes")) < max(row["depth_m"] for row in usual.rows("pipes")) - 1


@pytest.mark.parametrize(
    ("fact", "option"),
    [
        ({"soakaway": "nie"}, "compact_plant"),
        ({"water_depth": 1}, "compact_plant"),
        ({"water_depth": 1, "soakaway": "yes"}, "onsite_plant"),
        ({"water_depth": 3}, "onsite_plant"),
    ],
)
def test_where_soakaways_do_not_work(tmp_path, fact, option):
    site = Site([[(0, 0), (900, 0)]], [(800, 25)], lambda x, y: 100.3 + 0.02 * x)
    assert site.design(tmp_path, "auto", ground(**fact)).rows("buildings")[0]["onsite"] == option


def test_several_layers_of_ground_are_read_and_exported(tmp_path):
    site = street(300)
    layers = [layer([EVERYWHERE], Felstiefe=[1]), layer(lines([(0, 0), (300, 0)]), Belag=["Schotter"])]
    result = sewerplan.design(**site.inputs(tmp_path), ground=layers, system="pressure")
    assert {(row["rock_m"], row["surface"]) for row in result.rows("pipes")} == {(1, "gravel")}
    sewerplan.export(result, "shp", tmp_path / "shp")
    assert {path.stem for path in (tmp_path / "shp").glob("choice_*.shp")} == {"choice_ground", "choice_ground_lines"}
    result.save(tmp_path / "first.gpkg")
    again = sewerplan.design(**site.inputs(tmp_path), redesign=tmp_path / "first.gpkg")
    assert again.summary["annual"] == result.summary["annual"]
