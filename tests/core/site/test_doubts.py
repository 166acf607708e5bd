"""Layers that look right and are not: each is read as it is meant, or gets a warning."""

import ezdxf
import pytest
import shapely
from downloads import HOMES, RAILWAY, STREET, homes_of, said, saved
from made import CORNER, placed

from sewerplan import InputError


def test_plain_layers_raise_no_doubt(read):
    assert [finding.code for finding in read({"homes_only": False}).findings] == []


@pytest.mark.parametrize(
    "fields",
    [
        {"highway": ["residential", "trunk"], "motorroad": [None, "yes"]},
        {"roadFunction": ["Local Road", "Motorway"]},
        {"typeweg": ["straat", "autosnelweg"]},
        {"status": ["istniejąca", "projektowana"]},
    ],
)
def test_no_pipe_lies_in_a_motorway_or_a_planned_road(read, tmp_path, fields):
    site = read(streets=saved(tmp_path / "s.gpkg", [STREET, RAILWAY], **fields))
    assert shapely.length(site.streets.lines).sum() == pytest.approx(STREET.length)


def test_classes_that_were_not_read_are_listed(read, tmp_path):
    assert "WDM: 1307 ×1, 1301 ×1" in said(
        read(streets=saved(tmp_path / "s.gpkg", [STREET, RAILWAY], WDM=[1307, 1301])), "mixed_kinds"
    )


def test_a_school_that_is_mapped_as_any_building_is_named(read, tmp_path):
    tags = {"building": ["yes", "yes", "yes", "house"], "amenity": ["school", None, None, "cafe"]}
    site = read(buildings=saved(tmp_path / "b.gpkg", HOMES, abandoned=[None, "yes", "no", None], **tags))
    assert said(site, "maybe_no_homes").endswith("school ×1, abandoned ×1.")


def test_plots_given_as_buildings(read, tmp_path):
    assert "plots" in said(read(buildings=saved(tmp_path / "b.gpkg", HOMES, ID_DZIALKI=list("abcd"))), "mixed_kinds")


def test_two_surveys_of_one_building_count_once_and_neighbours_twice(read, tmp_path):
    shifted, next_door = shapely.box(60.6, 10.4, 70.8, 20.3), shapely.box(119, 10, 129, 20)
    site = read({"estimate_persons": True}, buildings=saved(tmp_path / "b.gpkg", [*HOMES, shifted, next_door]))
    assert homes_of(site) == len(HOMES) + 1


def test_dissolved_buildings(read, tmp_path):
    assert said(read(buildings=saved(tmp_path / "b.gpkg", [shapely.MultiPolygon(HOMES)])), "several_in_one")


@pytest.mark.parametrize(("flats", "persons"), [(["1", "2", "2"], 8), ([None] * 3, 4)])
def test_flats_on_one_point_are_told_from_copies_by_their_numbers(read, tmp_path, flats, persons):
    points = saved(tmp_path / "b.gpkg", [shapely.Point(60, 15)] * 3, nr_lokalu=flats, osoby=[4] * 3)
    site = read({"population_field": "osoby", "homes_only": False}, buildings=points)
    assert site.houses.persons.sum() == persons
    assert f"{12 - persons} persons" in said(site, "copies")
    assert ("their own connection: 2." in said(site, "same_place")) == (persons == 8)


def test_an_address_that_is_only_foreseen(read, tmp_path):
    points = saved(tmp_path / "b.gpkg", shapely.centroid(HOMES[:2]), status=["istniejacy", "prognozowany"])
    assert homes_of(read({"homes_only": False}, buildings=points)) == 1


def test_a_surface_model(read, tmp_path):
    (tmp_path / "7312_NMPT.tif").write_bytes((tmp_path / "plain" / "dem.tif").read_bytes())
    assert "roofs" in said(read(dem=tmp_path / "7312_NMPT.tif"), "dem_surface")


@pytest.mark.parametrize(("gate", "outlet"), [([], (0, -20)), ([shapely.Point(0, -1)], (0, -1))])
def test_a_plant_with_its_tanks_is_one_outlet(read, tmp_path, gate, outlet):
    shapes = [shapely.box(-20, -40, 20, 0), shapely.Point(-8, -20).buffer(5), shapely.Point(8, -20).buffer(5), *gate]
    site = read(plant=saved(tmp_path / "p.gpkg", shapes))
    assert (site.outlets - CORNER).tolist() == [list(outlet)]
    assert said(site, "plant_parts")


def test_blocks_with_a_diagonal_are_footprints(read, tmp_path):
    drawing = ezdxf.new()
    block = drawing.blocks.new("HOUSE")
    block.add_lwpolyline([(0, 0), (10, 0), (10, 10), (0, 10)], close=True)
    block.add_line((0, 0), (10, 10))
    for home in HOMES:
        drawing.modelspace().add_blockref("HOUSE", placed(home).bounds[:2])
    drawing.saveas(tmp_path / "b.dxf")
    assert shapely.area(read(buildings=tmp_path / "b.dxf").houses.outline).tolist() == [100] * len(HOMES)


@pytest.mark.parametrize("field", ["Entwart", "netz"])
def test_storm_sewers_by_their_isybau_codes(read, tmp_path, field):
    lines = [shapely.LineString([(50, 0), (0, 0)]), shapely.LineString([(100, 0), (50, 0)])]
    site = read(existing=saved(tmp_path / "k.gpkg", lines, diameter=[200, 200], **{field: ["KS", "KR"]}))
    assert len(site.existing.set_aside) == 1 and field not in said(site, "field_unused")


def test_heights_on_several_cad_layers_are_named_unless_picked(read, tmp_path):
    drawing = ezdxf.new()
    for corner in shapely.get_coordinates(placed(shapely.box(-50, -80, 350, 80)))[:-1]:
        drawing.modelspace().add_point((*corner, 100), {"layer": "GROUND"})
    drawing.modelspace().add_point((*(CORNER + 20), 98.3), {"layer": "WATER"})
    drawing.saveas(path := tmp_path / "survey.dxf")
    assert said(read(dem=path), "mixed_kinds").endswith("GROUND, WATER.")
    assert not said(read(dem=f"{path}|layername=GROUND"), "mixed_kinds")


def test_the_closing_row_of_a_list_is_no_building(read, tmp_path):
    rows = [f"{placed(home).centroid.x};{placed(home).centroid.y};3" for home in HOMES]
    (tmp_path / "b.csv").write_text("\n".join(["x;y;persons", *rows, ";;2", ";;14"]))
    houses = read({"population_field": "persons", "homes_only": False}, buildings=tmp_path / "b.csv").houses
    assert houses.persons.sum() == 14 and "It is the sum of the other rows." in houses.reason


def test_the_buildings_are_not_their_own_outlets(read, tmp_path):
    path = saved(tmp_path / "all.gpkg", HOMES)
    with pytest.raises(InputError, match="outlets are the buildings themselves: 4"):
        read(buildings=path, plant=path)


def test_a_surface_in_overtures_records(read, tmp_path):
    path = saved(tmp_path / "s.geojson", [STREET], road_surface=['[{"value": "gravel", "between": null}]'])
    site = read({"street_cost_field": "road_surface", "unpaved_factor": 0.6}, streets=path)
    assert site.streets.price_factor.tolist() == [0.6]


@pytest.mark.parametrize(
    ("field", "seems_so"),
    [
        ("Liczba mieszkańców", True),
        ("l_osob", True),
        ("Einwohner", True),
        ("osoby_2024", True),
        ("pop2021", True),
        ("mieszkalny", False),
    ],
)
def test_a_field_of_persons_that_is_not_used_is_named(read, tmp_path, field, seems_so):
    buildings = saved(tmp_path / "b.gpkg", HOMES, **{field: [2, 5, 4, 1]})
    assert (field in said(read(buildings=buildings), "field_unused")) == seems_so
    assert not said(read({"population_field": field}, buildings=buildings), "field_unused")


@pytest.mark.parametrize(("marked", "is_doubted"), [({}, True), ({"bridge": [None, "yes"]}, False)])
def test_bridges_that_were_not_read_are_listed(read, tmp_path, marked, is_doubted):
    streets = saved(tmp_path / "s.gpkg", [STREET, RAILWAY], KUNSTBAUTE=["Keine", "Bruecke"], **marked)
    assert said(read(streets=streets), "field_unused").endswith("bruecke ×1.") == is_doubted
