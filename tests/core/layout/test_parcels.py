import json

import pytest
import shapely
from invariants import assert_sound
from made import CRS, ROUND_PRICES, Site, built_up, codes, drain_of, layer, local, placed, plain, street

import sewerplan

PRICES = {"prices": ROUND_PRICES["prices"] + "easement,20\n"}
ROAD = shapely.box(-10, -5, 310, 5)


def sloping(x, y):
    return 100.3 + 0.02 * (x + y)


def parcels(plots, **fields):
    return {"parcels": layer(list(plots.values()), "parcels", **{"ID_DZIALKI": list(plots), **fields})}


def test_a_main_through_fields_pays_an_easement_on_each_and_they_are_listed(tmp_path):
    site = Site([[(0, 0), (300, 0), (300, 205)]], [(315, 205)], sloping)
    plots = {"road": ROAD, "12/1": shapely.box(200, 5, 400, 85), "12/2": shapely.box(200, 85, 400, 300)}
    result = site.design(tmp_path, "gravity", None, PRICES, parcels(plots))
    assert_sound(result)
    assert [(row["plot"], row["length_m"], row["cost"]) for row in result.rows("plots")] == [
        ("12/1", pytest.approx(80, abs=0.01), pytest.approx(1600, abs=0.1)),
        ("12/2", pytest.approx(120, abs=0.01), pytest.approx(2400, abs=0.1)),
    ]
    assert (result.summary["plots"], result.summary["easement_m"]) == (2, 200)
    without = site.design(tmp_path, "gravity", None, PRICES)
    assert result.summary["capex"] - without.summary["capex"] == pytest.approx(4000, abs=0.1)
    assert plain(sewerplan.check(result), ()) == plain(result, ())

    said = site.design(tmp_path, "gravity", None, PRICES, parcels(plots, public=["no", "yes", None]))
    assert [row["plot"] for row in said.rows("plots")] == ["12/2", "road"]


def test_a_dear_easement_sends_the_main_by_the_road(tmp_path):
    site = Site([[(0, 0), (300, 0), (300, 100)], [(0, 0), (300, 100)]], [(315, 100)], sloping)
    plots = {"road": ROAD, "lane": shapely.box(295, 5, 305, 110), "field": shapely.box(-10, 5, 295, 110)}
    for price, crossed in ((1, 1), (500, 0)):
        result = site.design(tmp_path, "pressure", None, {"prices": f"key,value\neasement,{price}\n"}, parcels(plots))
        assert result.summary["plots"] == crossed


def test_with_no_parcels_a_link_off_the_streets_pays_for_its_whole_length(tmp_path):
    result = Site([[(0, 60), (300, 60)]], [(300, 75)], sloping).design(tmp_path, "gravity", None, PRICES)
    assert (result.summary["easement_m"], result.summary["plots"]) == (60, 0)
    assert [row["cost"] for row in result.rows("quantities") if row["kind"] == "easement"] == [1200]


def test_a_connection_keeps_to_its_own_plot_and_the_owner_pays_up_to_the_boundary(tmp_path):
    front = shapely.box(100, 5, 130, 35)
    behind = shapely.box(100, 5, 135, 70).difference(front)
    boxes, streets = [(105, 15, 113, 25), (118, 45, 128, 55)], [[(0, 0), (300, 0)]]
    plots = parcels({"road": ROAD, "front": front, "behind": behind})
    result = built_up(tmp_path, streets, boxes, sloping, replace=plots, catalogues=PRICES)
    assert_sound(result)
    line = shapely.LineString(local(drain_of(result, 2)["geometry"]))
    assert line.intersection(front.buffer(-0.3)).is_empty and "other_plot" not in codes(result)
    on_plots = 10 + line.intersection(behind.union(front)).length
    assert result.summary["capex_private"] == pytest.approx(90 * on_plots, abs=1)

    landlocked = parcels({"road": ROAD, "front": shapely.box(0, 5, 300, 35), "behind": shapely.box(0, 35, 300, 70)})
    assert "other_plot" in codes(built_up(tmp_path, streets, boxes, sloping, replace=landlocked))


@pytest.mark.usefixtures("bindings")
def test_a_plots_name_in_an_old_code_page_can_be_saved(tmp_path):
    ring = shapely.get_coordinates(placed(shapely.box(100, -99, 200, 99))).tolist()
    feature = {
        "type": "Feature",
        "properties": {"numer": "Łąka"},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }
    path = tmp_path / "plots.geojson"
    path.write_bytes(json.dumps(feature, ensure_ascii=False).encode("cp1250"))
    result = street().design(tmp_path, "gravity", replace={"parcels": path}, vector_crs=CRS)
    result.save(tmp_path / "result.gpkg")
    assert [row["plot"] for row in result.rows("plots")] == ["Łąka"]
