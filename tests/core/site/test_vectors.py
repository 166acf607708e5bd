"""Vector files and attributes as they really come."""

import json
import struct
import zipfile

import geopandas
import numpy as np
import pytest
import shapely
from made import CORNER, CRS, codes, edit, layer, lines, placed, plain, points, same_design, street, systems

import sewerplan
from sewerplan import InputError
from sewerplan.core.site import buildings as building_limits
from sewerplan.core.site import streets as street_limits

pytestmark = pytest.mark.usefixtures("bindings")
SITE = street(300)
COUNT = len(SITE.houses)


@pytest.fixture
def design(tmp_path):
    def with_layers(parameters=None, **replace):
        return SITE.design(tmp_path, "gravity", replace=replace, **(parameters or {}))

    return with_layers


def frame(shapes, **fields):
    return geopandas.GeoDataFrame(fields, geometry=[shape and placed(shape) for shape in shapes], crs=CRS)


def saved(table, path, **options):
    table.to_file(path, **options, **({"VERSION": "1.2"} if path.suffix == ".gpkg" else {}))
    return path


def from_wkt(path, texts):
    from osgeo import ogr, osr

    dataset, crs = ogr.GetDriverByName("GPKG").CreateDataSource(str(path)), osr.SpatialReference()
    crs.SetFromUserInput(CRS)
    target = dataset.CreateLayer("shapes", crs)
    for text in texts:
        feature = ogr.Feature(target.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(text))
        target.CreateFeature(feature)
    return path


def squares(side=10):
    return [point.buffer(side / 2, cap_style="square") for point in points(*SITE.houses)]


@pytest.mark.slow
@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "+proj=tmerc +lon_0=19 +ellps=GRS80 +units=us-ft"])
def test_degrees_web_mercator_and_feet(design, tmp_path, crs):
    files = {
        role: saved(frame(shapes).to_crs(crs), tmp_path / f"{role}.gpkg")
        for role, shapes in (("buildings", squares()), ("streets", lines(*SITE.streets)))
    }
    same_design(design(**files), design(buildings=layer(squares())))


@pytest.mark.linux
def test_with_no_metric_input_the_work_is_in_utm(tmp_path):
    from osgeo import gdal

    inputs = SITE.inputs(tmp_path)
    gdal.Warp(
        str(tmp_path / "mercator.tif"), str(inputs["dem"]), dstSRS="EPSG:3857", resampleAlg="bilinear", dstNodata=-9999
    )
    moved = [frame(shapes).to_crs(3857) for shapes in (points(*SITE.houses), lines(*SITE.streets), points((0, 0)))]
    result = sewerplan.design(*moved[:2], tmp_path / "mercator.tif", moved[2], system="pressure")
    assert "UTM zone 34N" in result.crs
    assert result.summary["length_m"] == pytest.approx(SITE.design(tmp_path, "pressure").summary["length_m"], rel=0.001)


def test_null_empty_invalid_unparseable_and_repeated_buildings(design, tmp_path):
    shapes = squares()
    x, y = SITE.houses[0]
    shapes[0] = shapely.Polygon([(x - 5, y - 5), (x + 5, y + 5), (x + 5, y - 5), (x - 5, y + 5)])
    path = saved(
        frame([*shapes, None, shapely.Polygon(), shapes[3], shapes[4]]), tmp_path / "buildings.gpkg", SPATIAL_INDEX="NO"
    )
    two_points = b"GP\0\1" + struct.pack("<iBIII4d", 2180, 1, 3, 1, 2, 0, 0, 1, 1)
    edit(path, "UPDATE buildings SET geom = ? WHERE fid = ?", two_points, COUNT + 4)
    result = design(buildings=path)
    same_design(result, design(buildings=layer(shapely.make_valid(shapes))))
    assert sorted(int(row["src_id"]) for row in result.rows("buildings") if row["reason"]) == [
        COUNT + more for more in (1, 2, 3, 4)
    ]
    result.save(tmp_path / "result.gpkg")
    assert plain(sewerplan.check(tmp_path / "result.gpkg")) == plain(result)


@pytest.mark.linux
def test_multi_part_z_m_repeated_and_broken_streets(design, tmp_path):
    x, y = CORNER
    parts = f"MULTILINESTRING ZM (({x} {y} 5 1, {x + 120} {y} 6 2),"
    parts += f"({x + 300} {y} 1 1, {x + 120} {y} 1 1, {x + 120} {y} 1 1))"
    path = from_wkt(
        tmp_path / "streets.gpkg",
        [parts, f"LINESTRING ({x + 50} {y}, {x + 200} {y})", "LINESTRING EMPTY", f"POINT ({x} {y})"],
    )
    result = design(streets=path)
    same_design(result, design())
    assert "street_geometry" in codes(result, "warning")


@pytest.mark.linux
def test_curved_streets(design, tmp_path):
    x, y = CORNER
    result = design(
        streets=from_wkt(tmp_path / "arc.gpkg", [f"CIRCULARSTRING ({x} {y}, {x + 150} {y + 40}, {x + 300} {y})"])
    )
    assert max(row["geometry"].y for row in result.rows("nodes")) == pytest.approx(y + 40, abs=1.5)


@pytest.mark.parametrize("name", ["urn:ogc:def:crs:EPSG::2180", "EPSG:2180"])
def test_northing_first_gml_and_no_file_left_beside_it(design, tmp_path, name):
    members = "".join(
        f'<gml:featureMember><a:house gml:id="h{number}"><a:at>'
        f'<gml:Point srsName="{name}"><gml:pos>{y} {x}</gml:pos></gml:Point></a:at></a:house></gml:featureMember>'
        for number, (x, y) in enumerate(CORNER + SITE.houses)
    )
    folder = tmp_path / "gml"
    folder.mkdir()
    (folder / "houses.gml").write_text(
        f'<gml:FeatureCollection xmlns:gml="http://www.opengis.net/gml" xmlns:a="urn:made">'
        f"{members}</gml:FeatureCollection>"
    )
    same_design(design(buildings=folder / "houses.gml"), design())
    assert [path.name for path in folder.iterdir()] == ["houses.gml"]


def test_several_layers_in_a_file_with_a_polish_name(design, tmp_path):
    path = tmp_path / "Żółta Łąka" / "dane wsi.gpkg"
    path.parent.mkdir()
    saved(frame(squares()), path, layer="budynki")
    saved(frame(lines(*SITE.streets)), path, layer="drogi główne")
    same_design(
        design(buildings=f"{path}|layername=budynki", streets=f"{path}|layername=drogi główne"),
        design(buildings=layer(squares())),
    )
    for source in (path, f"{path}|layername=domy"):
        with pytest.raises(InputError, match="budynki, drogi główne"):
            design(buildings=source)


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["cp1250", "utf-8"])
def test_a_shapefile_with_no_cpg(design, tmp_path, encoding):
    path = saved(frame(squares(), ludność=[4] * COUNT), tmp_path / "domy.shp", encoding=encoding)
    path.with_suffix(".cpg").unlink()
    for source, code_page in ((path, "cp1250"), (tmp_path, "1250")):
        result = design({"population_field": "Ludność", "encoding": code_page}, buildings=source)
        same_design(result, design({"persons": 4}, buildings=layer(squares())))


def test_a_named_layer_of_a_gml_file(design, tmp_path):
    path = saved(frame(squares()), tmp_path / "domy.gml")
    same_design(design(buildings=f"{path}|layername=domy"), design(buildings=layer(squares())))
    with pytest.raises(InputError, match=r"no layer “sady”.*from: domy"):
        design(buildings=f"{path}|layername=sady")


def zipped(folder, pattern, left_out=None, within=""):
    with zipfile.ZipFile(folder / "gmina.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for part in folder.glob(pattern):
            if part.suffix != left_out:
                archive.write(part, within + part.name)
    return folder / "gmina.zip"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("address", "encoding", "left_out"),
    [("{}", "cp1250", ".cpg"), ("{}/dane/domy.shp", "utf-8", ".cpg"), ("/vsizip/{}/dane/domy.shp", "cp1250", None)],
)
def test_a_zipped_shapefile(design, tmp_path, address, encoding, left_out):
    saved(frame(squares(), ludność=[4] * COUNT), tmp_path / "domy.shp", encoding=encoding)
    source = address.format(zipped(tmp_path, "domy.*", left_out, "dane/"))
    same_design(
        design({"population_field": "Ludność"}, buildings=source), design({"persons": 4}, buildings=layer(squares()))
    )


@pytest.mark.slow
@pytest.mark.parametrize("within", ["", "dane/"])
def test_an_archive_of_several_layers_or_a_damaged_one(design, tmp_path, within):
    saved(frame(squares()), tmp_path / "domy.shp")
    saved(frame(lines(*SITE.streets)), tmp_path / "drogi.shp")
    archive = zipped(tmp_path, "d*.*", within=within)
    same_design(
        design(buildings=f"{archive}|layername=domy", streets=f"{archive}|layername=drogi"),
        design(buildings=layer(squares())),
    )
    for unclear in (archive, f"{archive}|layername=sady"):
        with pytest.raises(InputError, match=f"from: {within}domy.shp, {within}drogi.shp"):
            design(buildings=unclear)
    with zipfile.ZipFile(archive, "a") as more:
        more.write(tmp_path / "domy.shp", "stare/domy.shp")
    with pytest.raises(InputError, match=f"from: {within}domy.shp, stare/domy.shp"):
        design(buildings=f"{archive}|layername=domy")
    archive.write_bytes(archive.read_bytes()[:-200])
    with pytest.raises(InputError, match="cut short or damaged"):
        design(buildings=archive)


def test_a_buildings_csv_from_a_polish_spreadsheet(design, tmp_path):
    rows = "".join(f"{x:.2f};{y:.2f};2,5\r\n".replace(".", ",") for x, y in CORNER + SITE.houses)
    (tmp_path / "domy.csv").write_bytes(f"Wykaz domów;;\r\n\r\nX;Y;Mieszkańcy\r\n{rows};;\r\n".encode("cp1250"))
    result = design({"population_field": "mieszkańcy", "vector_crs": CRS}, buildings=tmp_path / "domy.csv")
    same_design(result, design({"persons": 2.5}))


def test_persons_as_text_null_and_zero(design):
    stated = ["2,5", " 4 ", None, "NULL", 0, "0"] + [3] * (COUNT - 6)
    result = design({"population_field": "n"}, buildings=layer(points(*SITE.houses), n=stated))
    by_source = {int(row["src_id"]): row for row in result.rows("buildings")}
    assert [by_source[number]["persons"] for number in range(1, 7)] == [2.5, 4, 3, 3, 0, 0]
    assert by_source[5]["system"] == "skipped"
    assert {"persons_missing", "left_out"} <= codes(result, "warning")


@pytest.mark.parametrize("wrong", [-2, "many", "1,200", float("inf")])
def test_persons_that_are_no_count_name_the_feature(design, wrong):
    with pytest.raises(InputError, match="houses, feature 3: n cannot be"):
        design(
            {"population_field": "n"},
            buildings=layer(points(*SITE.houses), "houses", n=[3, 3, wrong] + [3] * (COUNT - 3)),
        )


@pytest.mark.slow
@pytest.mark.parametrize(
    "fields",
    [
        {"building": ["house", "garage", "apartments"], "building:levels": ["two", "1", "3;4"]},
        {
            "funkcjaOgolnaBudynku": [["budynki mieszkalne"], ["budynki przemysłowe"], "(2:budynki mieszkalne,inne)"],
            "liczbaKondygnacji": [2, 1, 3],
        },
        {"funkcjaOgo": ["budynki mieszkalne", "inne", "budynki mieszkalne"], "liczbaKond": [2, 1, 3]},
        {"RODZAJ": ["m", "g", "M"], "liczbaKondygnacjiNadziemnych": ["2", None, "3"]},
        {"FUNKCJA": ["m", "g", "m"], "building_levels": [2, 1, 3]},
        {"rodzajWgKST": ["m", "i", "m"], "liczbaKondygnacjiNadziemnych": [2, 1, 3]},
        {"rodzajWgKST": [110.0, 108.0, np.nan], "liczbaKond": [1, 0, 0], "liczbaKo_1": [2, 1, 3]},
        {"building": ["house;garage", "barn", "house"], "building:levels": ["2 + poddasze", "?", "3-4"]},
        {
            "building": ["house", "barn", "house"],
            "other_tags": ['"a"=>"b","building:levels"=>"dwa"', None, '"building:levels"=>"3+"'],
        },
        {"fclass": ["building"] * 3, "type": ["house", "barn", None], "building_l": [2, 1, 3]},
        {
            "funkcjaOgolnaBudynku": ["budynki mieszkalne", None, None],
            "liczbaKondygnacji": [2, None, None],
            "building": [None, "barn", "house"],
            "building:levels": [None, "1", "3"],
        },
    ],
)
def test_cadastral_uses_and_storeys(design, fields):
    houses = layer(squares(12)[::2][:3], **fields)

    def persons(**parameters):
        return [row["persons"] for row in design(parameters, buildings=houses).rows("buildings")]

    assert "maybe_sheds" in codes(design({"every_building": True}, buildings=houses))
    assert persons() == persons(homes_only=True) == [3, 0, 3]
    assert persons(estimate_persons=True, floor_per_person=48) == [6, 0, 9]
    assert persons(estimate_persons=True, total_persons=50) == pytest.approx([20, 0, 30])


def test_an_estimate_says_what_it_could_not_read(design):
    houses = layer(squares()[:3], **{"building:levels": ["2", "tall", None]})
    found = {
        row["code"]: row["message"] for row in design({"estimate_persons": True}, buildings=houses).rows("findings")
    }
    assert "no_use_field" in found and "1. The first is 2." in found["storeys_unread"]


def test_a_schools_load_is_not_scaled_to_the_residents_total(design):
    houses = layer(squares()[::2][:3], building=["house", "school", "house"], n=[None, 40, None])
    result = design({"population_field": "n", "estimate_persons": True, "total_persons": 10}, buildings=houses)
    assert [(row["persons"], row["pe"]) for row in result.rows("buildings")] == [(5, 5), (0, 40), (5, 5)]
    assert "persons_missing" not in codes(result)


def test_a_total_with_a_thousands_point_gets_a_warning(design):
    assert "few_persons" in codes(design({"total_persons": "1.200"}), "warning")
    assert "few_persons" not in codes(design({"total_persons": "1200"}))


def test_a_copy_that_lies_a_centimetre_aside_is_a_duplicate(design):
    result = design(buildings=layer(points(*SITE.houses, *np.add(SITE.houses[:5], 0.01))))
    same_design(result, design())
    assert systems(result).count("skipped") == 5


@pytest.mark.slow
def test_footprints_drawn_as_closed_lines_or_left_unclosed(design, tmp_path):
    outlines = [shapely.LineString(square.exterior) for square in squares()]
    for shapes in (outlines, outlines[:4] + squares()[4:]):
        same_design(design(buildings=layer(shapes)), design(buildings=layer(squares())))
    with pytest.raises(InputError, match="It holds lines"):
        design(buildings=layer(outlines[:1] + lines([(0, 0), (9, 0)], [(9, 0), (9, 9)])))
    path = saved(frame(squares()), tmp_path / "open.geojson")
    document = json.loads(path.read_text())
    document["features"][0]["geometry"]["coordinates"][0].pop()
    path.write_text(json.dumps(document))
    same_design(design(buildings=path), design(buildings=layer(squares())))


def test_geojson_that_names_no_crs(design, tmp_path):
    path = saved(frame(squares()), tmp_path / "bare.geojson")
    path.write_text(json.dumps({**json.loads(path.read_text()), "crs": None}))
    with pytest.raises(InputError, match="do not fit its CRS"):
        design(buildings=path)
    same_design(design({"vector_crs": CRS}, buildings=path), design(buildings=layer(squares())))


@pytest.mark.slow
@pytest.mark.parametrize("first", ["#{}", "#N/D"])
def test_csv_rows_that_start_with_a_hash_are_buildings_too(design, tmp_path, first):
    rows = "".join(f"{first.format(n)};{x};{y}\n" for n, (x, y) in enumerate(CORNER + SITE.houses))
    (tmp_path / "domy.csv").write_text(f"id;x;y\n# a note; on the survey\n{rows}")
    same_design(design({"vector_crs": CRS}, buildings=tmp_path / "domy.csv"), design())


@pytest.mark.slow
@pytest.mark.parametrize(
    "fields", [{"klasaDrogi": ["L", "A"]}, {"highway": ["residential", None], "klasaDrogi": [None, "autostrada"]}]
)
def test_motorways_by_letter_and_in_a_merged_layer(design, fields):
    detour = [(0, 0), (0, 100), (300, 100), (300, 0), (20, 0)]
    result = design(streets=layer(lines(detour, [(0, 0), (20, 0)]), **fields))
    same_design(result, design(streets=layer(lines(detour))))


@pytest.mark.slow
def test_a_bridge_among_other_tags(design):
    ways = lines([(0, 0), (0, 100), (300, 100), (300, 0), (20, 0)], [(0, 0), (30, -30), (30, 10)])
    result = design(streets=layer(ways, other_tags=[None, '"bridge"=>"yes","name"=>"a \\"b\\""']))
    same_design(result, design(streets=layer(ways, bridge=[None, "yes"])))
    assert result.summary["annual"] != design(streets=layer(ways)).summary["annual"]
    for no in ("0.0", 0.0):
        same_design(design(streets=layer(ways, bridge=[None, no])), design(streets=layer(ways)))


@pytest.mark.parametrize(("word", "remedy"), [("lava", "paved or unpaved"), ("\ufffdwir", "layer's encoding")])
def test_an_unknown_or_garbled_surface(design, word, remedy):
    result = design({"street_cost_field": "surface"}, streets=layer(lines(*SITE.streets), surface=[word]))
    (finding,) = (row for row in result.rows("findings") if row["code"] == "surface_unknown")
    assert word in finding["message"] and remedy in finding["remedy"]


def test_small_footprints_count_with_one_warning_unless_filtered(design):
    houses = layer(squares(5)[:4] + squares()[4:])
    assert [row["code"] for row in design(buildings=houses).rows("findings")].count("maybe_sheds") == 1
    assert systems(design({"homes_only": True}, buildings=houses)).count("skipped") == 4


def test_every_problem_is_told_at_once(design, tmp_path):
    nowhere = frame(squares()).set_crs(None, allow_override=True)
    with pytest.raises(InputError) as refused:
        design(
            {"spacing": -1},
            buildings=nowhere,
            streets=layer(points((0, 0)), "roads"),
            plant=layer([], "works"),
            dem=tmp_path / "absent.tif",
        )
    text = str(refused.value)
    assert all(
        part in text
        for part in ("spacing", "no usable CRS", "roads: It holds points", "works: It is empty", "absent.tif")
    )
    assert len(refused.value.problems) == 5 and all(problem.remedy for problem in refused.value.problems)


def test_layers_that_do_not_meet(design):
    with pytest.raises(InputError, match="No building is within 200 m"):
        design(streets=layer(lines([(9000, 0), (9300, 0)])))
    with pytest.raises(InputError, match="more than 500 m from every street"):
        design(plant=tuple(CORNER + 900))


def test_limits_are_stated(design, monkeypatch):
    monkeypatch.setattr(building_limits, "MAX_BUILDINGS", 5)
    monkeypatch.setattr(street_limits, "MAX_LENGTH", 100)
    with pytest.raises(InputError, match=r"(?s)the limit is 5.*km of streets"):
        design()


@pytest.mark.slow
def test_the_order_of_features_changes_nothing():
    site, random = sewerplan.sample_site(), np.random.default_rng(3)
    site |= {role: geopandas.read_file(site[role], fid_as_index=True) for role in ("buildings", "streets")}
    shuffled = {role: site[role].sample(frac=1, random_state=random) for role in ("buildings", "streets")}
    shuffled["streets"] = shuffled["streets"].set_geometry(shuffled["streets"].reverse())
    settings = {"system": "pressure", "parameters": {"population_field": "persons", "effort": "quick"}}
    assert plain(sewerplan.design(**site | shuffled, **settings)) == plain(sewerplan.design(**site, **settings))
