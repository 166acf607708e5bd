"""Treatment plants, on-site plants and sealed tanks."""

import pytest
import shapely
from invariants import assert_sound
from made import codes, layer, plain, points, street

import sewerplan
from sewerplan import InputError
from sewerplan.core.economics.plants import plant_works
from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.model.outlet import Outlet


def plant_of(tmp_path, fields, site=None, **parameters):
    site = site or street(600, 12)
    result = site.design(tmp_path, "gravity", replace={"plant": layer(points((0, 0)), **fields)}, **parameters)
    assert_sound(result)
    assert plain(sewerplan.check(result), ()) == plain(result, ())
    return result.rows("plants")[0], result


def test_a_new_plant_by_hand(tmp_path):
    plant, result = plant_of(tmp_path, {"new": ["tak"], "kind": ["Reed bed"]}, growth=1.2, infiltration=0)
    persons, size = 282, 338.4
    assert (plant["persons"], plant["load_pe"], plant["land_m2"], plant["bod_kgd"]) == (persons, size, 1692, 20.3)
    assert (plant["mean_m3d"], plant["max_m3d"], plant["max_m3h"]) == (33.84, 50.76, 8.46)
    capex = 40_000 + 800 * 500 * (size / 500) ** 0.79 + 5 * 1692
    running = 2500 + 20 * 500 * (persons / 500) ** 0.6
    assert plant["capex"] == pytest.approx(capex, abs=0.01)
    assert plant["annual"] == pytest.approx((0.7 * 0.044202 + 0.3 * 0.089941) * capex + running, rel=1e-5)
    assert "permit" in codes(result, "info")


def test_a_given_plant_is_an_existing_one_and_costs_less_a_head_the_more_it_takes(tmp_path):
    small, large = (
        plant_of(tmp_path, {"kind": ["anything"]}, persons=persons, infiltration=0)[0] for persons in (3, 30)
    )
    assert (small["new"], small["capex"], large["capex"]) == (0, 0, 0)
    assert small["annual"] == pytest.approx(0.5 * 282 * 36.5 + 26 * 500 * (282 / 500) ** 0.6, abs=0.01)
    assert large["annual"] / 10 < 0.7 * small["annual"]


def test_a_plant_with_too_little_room_is_enlarged(tmp_path):
    plant, result = plant_of(tmp_path, {"spare_pe": [200]})
    assert plant["built_pe"] == 82 and plant["capex"] > 82 * 700 and "plant_capacity" in codes(result, "warning")
    assert plant_of(tmp_path, {}, spare_capacity=300)[0]["capex"] == 0


@pytest.mark.parametrize(("size", "kind"), [(12, "package"), (600, "reed_bed"), (9000, "activated_sludge")])
def test_the_kind_is_the_cheapest_that_is_built_at_that_size(size, kind):
    assert plant_works(Outlet(new=True), size, False, PricedSettings.create().unit_costs).kind == kind


def test_a_deep_sewer_is_lifted_into_a_new_plant(tmp_path):
    plant, result = plant_of(tmp_path, {"new": [1]}, street(400, 12, lambda x, y: 100.0))
    (last,) = (row for row in result.rows("pipes") if row["to_node"] == plant["node"])
    assert plant["lift_m"] == pytest.approx(100 - last["invert_dn"] + 1, abs=0.01) and plant["lift_m"] > 3
    kilowatts = 9.81 * 0.0025 * 10 / 0.5
    station = 43_000 + 6000 + 2000 * 2.5 + 5500 * kilowatts + 3000 * 4
    (pumps,) = (row for row in result.rows("quantities") if row["kind"] == "inlet_pumps")
    assert pumps["cost"] == pytest.approx(0.5 * station, abs=0.01)


@pytest.mark.parametrize(
    ("fields", "told"), [({"new": ["perhaps"]}, "new cannot be"), ({"new": [1], "kind": ["lagoon"]}, "reed_bed")]
)
def test_words_that_a_plant_cannot_have(tmp_path, fields, told):
    with pytest.raises(InputError, match=told):
        plant_of(tmp_path, fields)


def farms():
    site = street(300, 22)
    site.streets.append([(300, 0), (3000, 0)])
    site.houses += [(2000, 20), (2900, 20)]
    return site


def test_where_on_site_plants_are_barred_a_farm_gets_a_sealed_tank(tmp_path):
    result = farms().design(tmp_path, "auto", {"no_onsite": layer([shapely.box(2800, -50, 3000, 50)])})
    assert_sound(result)
    assert [row["onsite"] for row in result.rows("buildings")[-3:]] == [None, "onsite_plant", "sealed_tank"]
    zone = result.rows("zones")[result.rows("buildings")[-1]["zone"] - 1]
    assert (zone["capex"], zone["annual"]) == pytest.approx((3900, 3900 * 0.044202 + 24 * 109.5), abs=0.01)
    assert plain(sewerplan.check(result), ()) == plain(result, ())


def test_cheap_haulage_makes_tanks_the_on_site_option(tmp_path):
    result = farms().design(tmp_path, "auto", catalogues={"prices": "key,value\nhaulage,5\n"})
    assert {row["onsite"] for row in result.rows("buildings")[-2:]} == {"sealed_tank"}
