"""The study area, villages, real people, other loads and kept plants."""

import numpy as np
import pytest
import shapely
from invariants import assert_sound
from made import Site, built_up, codes, layer, lines, local, plain, points, row_of_houses, street

import sewerplan
from sewerplan import InputError

WEST, EAST = shapely.box(0, -50, 450, 50), shapely.box(950, -50, 1400, 50)


def two_villages():
    """Twenty houses by the plant, and ten farther up the same road."""
    houses = [*row_of_houses((40, 0), (340, 0), 30), *row_of_houses((1000, 0), (1150, 0), 30)]
    return Site([[(0, 0), (1400, 0)]], houses, lambda x, y: 100.3 + 0.02 * x)


def by_name(result, field):
    return {row["name"]: row[field] for row in result.rows("settlements")}


def said(result, code):
    return " ".join(row["message"] for row in result.rows("findings") if row["code"] == code)


@pytest.mark.parametrize("shapes", [[WEST, EAST], points((200, 30), (1100, -30))])
@pytest.mark.parametrize(
    "names",
    [("name", "persons"), ("Miejscowość", "Liczba mieszkańców"), ("Ortsteil", "Einwohner"), ("nom", "habitants")],
)
def test_a_register_is_spread_over_each_villages_homes(tmp_path, shapes, names):
    villages = layer(shapes, **dict(zip(names, (["Dół", "Góra"], [70, 45]))))
    result = two_villages().design(tmp_path, "gravity", {"settlements": villages})
    assert by_name(result, "persons") == pytest.approx({"Dół": 70, "Góra": 45})
    assert {(row["place"], row["persons"]) for row in result.rows("buildings")} == {("Dół", 3.5), ("Góra", 4.5)}
    assert {row["place"] for row in result.rows("pipes")} == {"Dół", "Góra"} and result.rows("plants")[0][
        "place"
    ] == "Dół"
    assert plain(sewerplan.check(result), ()) == plain(result, ())


def test_a_shared_trunk_is_split_by_load(tmp_path):
    villages = layer([WEST, EAST], name=["A", "B"], persons=[60, 60])
    result = two_villages().design(tmp_path, "gravity", {"settlements": villages})
    of_b = sum(row["length_m"] * min(60 / row["persons"], 1) for row in result.rows("pipes"))
    assert by_name(result, "length_m")["B"] == pytest.approx(of_b, abs=0.1)
    for figure in ("length_m", "capex", "annual"):
        assert sum(by_name(result, figure).values()) == pytest.approx(result.summary[figure], abs=0.1)


@pytest.mark.parametrize("system", ["auto", "pressure", "gravity", "vacuum"])
def test_the_villages_add_up_to_the_whole(sample, system):
    result = sample(system)
    for figure in ("length_m", "capex", "annual", "persons", "pe"):
        assert sum(by_name(result, figure).values()) == pytest.approx(result.summary[figure], abs=0.1)


def test_villages_are_found_and_named_from_addresses(tmp_path):
    site = two_villages()
    assert by_name(site.design(tmp_path, "gravity"), "buildings") == {"Settlement 1": 20, "Settlement 2": 10}
    assert set(by_name(site.design(tmp_path, "gravity", language="pl"), "buildings")) == {"Osada 1", "Osada 2"}
    site.house_fields = {"addr:place": [None] * 29 + ["Góra"]}
    assert by_name(site.design(tmp_path, "gravity"), "buildings") == {"Góra": 10, "Settlement 1": 20}
    site.house_fields = {"miejscowosc": ["A"] * 8 + ["B"] * 21 + [None]}
    assert sum(by_name(site.design(tmp_path, "gravity"), "buildings").values()) == 30
    assert set(by_name(site.design(tmp_path, "gravity"), "buildings")) == {"A", "B"}


def test_a_download_names_its_villages(shared):
    folder = shared / "sites" / "commune"
    raw, settings = folder / "raw.osm.gz", {"villages": "euben; Hochtheta", "effort": "quick", "explain": False}
    result = sewerplan.design(raw, raw, folder / "dem.tif", folder / "plant.gpkg", parameters=settings)
    assert set(by_name(result, "persons")) == {"Euben", "Hochtheta"}


@pytest.mark.parametrize("how", [{"choices": {"area": layer([EAST])}}, {"villages": "settlement 2"}])
def test_only_the_study_area_is_planned_for_and_pipes_leave_it(tmp_path, how):
    result = two_villages().design(tmp_path, "gravity", total_persons=50, **how)
    assert len(result.rows("buildings")) == 10 and result.summary["persons"] == 50
    assert result.summary["length_m"] > 1000 and "20" in said(result, "outside_area")
    assert_sound(result)


def test_the_area_lives_on_in_a_redesign(tmp_path):
    site = two_villages()
    site.design(tmp_path, "gravity", {"area": layer([EAST])}).save(tmp_path / "first.gpkg")
    assert len(sewerplan.design(**site.inputs(tmp_path), redesign=tmp_path / "first.gpkg").rows("buildings")) == 10


def test_a_village_that_the_area_cuts_keeps_its_share_outside(tmp_path):
    facts = {"settlements": layer([WEST], name=["A"], persons=[100]), "area": layer([shapely.box(0, 0, 450, 50)])}
    result = two_villages().design(tmp_path, "gravity", facts)
    assert result.summary["persons"] == 50 and "village_cut" in codes(result, "warning")


def test_persons_that_find_no_home_or_rescale_a_field_are_reported(tmp_path):
    site = two_villages()
    site.house_fields = {"n": [3] * 29 + [60]}
    villages = layer([EAST, shapely.box(500, 0, 600, 50)], name=["B", "Empty"], persons=[40, 9])
    result = site.design(tmp_path, "gravity", {"settlements": villages}, population_field="n")
    assert "0.46" in said(result, "persons_scaled") and "Empty has 9 persons and 0 homes" in said(
        result, "village_size"
    )
    assert said(result, "not_registered").endswith("20.")


def test_outbuildings_and_halls_hold_nobody_but_small_homes_among_their_like_do(tmp_path):
    houses = [(x, 10, x + 10, 20) for x in range(40, 300, 30)]
    cottages = [(x, 10, x + 5, 16) for x in range(320, 480, 16)]
    shed, hall = (42, 24, 47, 29), (100, -50, 140, -15)
    arguments = tmp_path, [[(0, 0), (500, 0)]], [*houses, *cottages, shed, hall], lambda x, y: 100.3 + 0.02 * x
    result = built_up(*arguments)
    empty = {row["src_id"]: row["reason"] for row in result.rows("buildings") if not row["persons"]}
    assert empty.keys() <= {"10", "20", "21"}
    assert empty["20"] == "It is taken for an outbuilding." and empty["21"] == "It is taken for a hall."
    (finding,) = (row for row in result.rows("findings") if row["code"] == "no_homes")
    assert "halls 1" in finding["message"] and "Count persons in every building" in finding["remedy"]


def test_every_building_can_count_again(tmp_path):
    site = street(200, house_fields={"building": ["house"] * 8 + ["garage"] * 2})
    assert site.design(tmp_path, "gravity").summary["persons"] == 24
    assert site.design(tmp_path, "gravity", every_building=True).summary["persons"] == 30


def with_loads(tmp_path, site=None, **parameters):
    site = site or street(340)
    loads = layer(points(*site.houses[:2]), rodzaj=["Szkoła", "hotel"], liczba=[100, 30], miesiace=[None, "VI-IX"])
    villages = layer([WEST], name=["A"], persons=[54])
    return site.design(tmp_path, "gravity", {"loads": loads, "settlements": villages}, infiltration=0, **parameters)


def test_residents_beds_and_pe_are_kept_apart(tmp_path):
    result = with_loads(tmp_path)
    summary, (plant,) = result.summary, result.rows("plants")
    assert (summary["persons"], summary["beds"], summary["pe"]) == (54, 30, 54 + 25 + 30)
    assert summary["pers_km"] == pytest.approx(1000 * (54 + 30) / summary["length_m"], abs=0.05)
    assert (plant["persons"], plant["load_pe"]) == (54, 109)
    assert plant["mean_m3d"] == pytest.approx(5.4 + 100 * 0.02 + 30 * 0.2)
    assert max(row["persons"] for row in result.rows("pipes")) == 54
    assert {row["use"] for row in result.rows("buildings")} == {"home", "school", "hotel"}
    assert plain(sewerplan.check(result), ()) == plain(result, ())


def test_a_seasonal_load_pays_for_its_months(tmp_path):
    def running(price):
        result = with_loads(tmp_path, catalogues={"prices": f"key,value\ntreatment,{price}\n"})
        return result.rows("finance")[-1]["total"]

    assert running(2) - running(1) == pytest.approx(365 * (5.4 + 2 * 10 / 12 + 6 * 4 / 12), abs=0.1)


def test_a_check_with_other_litres_a_person_leaves_the_other_loads(tmp_path):
    checked = sewerplan.check(with_loads(tmp_path), parameters={"litres_per_day": 200})
    assert checked.rows("plants")[0]["mean_m3d"] == pytest.approx(10.8 + 2 + 6)


def test_the_table_of_unit_loads_can_be_edited(tmp_path):
    table = {"unit_loads": "kind,litres,pe\nDairy,900,12\n"}
    loads = layer(points((150, 60)), kind=["dairy"], units=[2])
    result = street(340).design(tmp_path, "gravity", {"loads": loads}, table)
    (dairy,) = (row for row in result.rows("buildings") if row["use"] == "dairy")
    assert (dairy["other_ld"], dairy["pe"], dairy["system"]) == (1800, 24, "gravity")


def test_zoned_land_is_reached_and_reserved_for_but_not_counted(tmp_path):
    site, land = two_villages(), shapely.box(600, 20, 800, 120)
    loads = layer([land], kind=["housing"], units=[40], year=[2035])
    result = site.design(tmp_path, "auto", {"loads": loads}, new_plant=True, growth=1.5)
    (row,) = (row for row in result.rows("buildings") if row["use"] == "housing")
    assert (row["persons"], row["pe"], row["year"]) == (0, 120, 2035) and row["node"]
    assert land.boundary.distance(shapely.Point(local(row["geometry"])[0])) < 0.01
    (plant,) = result.rows("plants")
    assert plant["built_pe"] == pytest.approx(1.5 * plant["persons"] + 120)
    assert result.summary["pers_km"] == pytest.approx(1000 * plant["persons"] / result.summary["length_m"], abs=0.05)
    assert plain(sewerplan.check(result), ()) == plain(result, ())


def test_a_village_has_its_own_growth(tmp_path):
    villages = layer([WEST, EAST], name=["A", "B"], persons=[60, 40], growth=[None, 2])
    result = two_villages().design(tmp_path, "gravity", {"settlements": villages}, growth=1.1)
    assert result.rows("plants")[0]["load_pe"] == pytest.approx(66 + 80)


@pytest.mark.parametrize(("country", "system"), [("pl", "onsite"), ("generic", "gravity")])
def test_a_kept_plant_is_exempt_where_the_law_says_so(tmp_path, country, system):
    site = street(900, spacing=12)
    kept = {"kept_onsite": layer(points(site.houses[3]))}
    prices = {"prices": "key,value\nonsite_plant_upkeep,0\nonsite_life,500\ncivil_life,500\nonsite_plant,40000\n"}
    result = site.design(tmp_path, "auto", kept, prices, country=country)
    assert [row["system"] for row in result.rows("buildings") if row["src_id"] == "4"] == [system]


def test_a_kept_plant_costs_its_running_and_renewal(tmp_path):
    site = Site([[(0, 0), (900, 0)]], [(800, 15), (850, 15)], lambda x, y: 100.3 + 0.02 * x)
    prices = (
        "key,value\nonsite_plant,6000\nonsite_plant_upkeep,200\nonsite_civil_share,0.5\ncivil_life,60\nonsite_life,20\n"
    )
    result = site.design(tmp_path, "auto", {"kept_onsite": layer([shapely.box(700, 0, 900, 50)])}, {"prices": prices})
    assert (result.summary["capex"], result.summary["annual"]) == (0, 2 * (200 + 3000 / 60 + 3000 / 20))
    assert {row["onsite"] for row in result.rows("buildings")} == {"kept"}
    assert plain(sewerplan.check(result), ()) == plain(result, ())


@pytest.mark.parametrize(
    ("role", "shapes", "fields", "words"),
    [
        ("area", [shapely.box(0, 500, 9, 509)], {}, "No building lies in it"),
        ("settlements", [WEST, EAST], {"name": ["A", None]}, "feature 2: Its name is missing"),
        ("settlements", [WEST], {"name": ["A"], "persons": ["many"]}, "persons cannot be “many”"),
        ("settlements", lines([(0, 0), (9, 9)]), {"name": ["A"]}, "It holds lines"),
        ("loads", points((50, 15)), {"kind": ["zoo"], "units": [1]}, "kind cannot be “zoo”.*school"),
        ("loads", points((50, 15)), {"kind": ["hotel"]}, "no field “units”"),
        ("loads", points((50, 15)), {"kind": ["hotel"], "units": [1], "months": ["13"]}, "months cannot be “13”"),
        ("ground", [WEST], {"note": ["x"]}, "says nothing about the ground"),
        ("ground", [WEST], {"rock_depth": [-1]}, "rock_depth cannot be"),
        ("ground", [WEST], {"water_depth": [312.5]}, "water_depth cannot be.*0 to 200"),
        ("ground", [WEST], {"surface": ["lava"]}, "surface cannot be “lava”"),
        ("station_sites", points((50, 15)), {"must": ["perhaps"]}, "must cannot be"),
    ],
)
def test_a_bad_fact_is_refused_by_name(tmp_path, role, shapes, fields, words):
    with pytest.raises(InputError, match=words):
        street(200).design(tmp_path, "gravity", {role: layer(shapes, **fields)})


def test_an_unknown_village_is_refused_with_the_known_ones(tmp_path):
    with pytest.raises(InputError, match=r"no village “Atlantis”.*Settlement 1; Settlement 2"):
        two_villages().design(tmp_path, "gravity", villages="Atlantis")


def test_the_order_of_the_features_changes_nothing(tmp_path):
    def design(order):
        names, persons = np.array(["A", "B"])[order].tolist(), np.array([70, 45])[order].tolist()
        villages = layer([[WEST, EAST][each] for each in order], name=names, persons=persons)
        return plain(two_villages().design(tmp_path, "gravity", {"settlements": villages}))

    assert design([0, 1]) == design([1, 0])
