"""Public data sets as they are downloaded: what is kept, what is left out, and what the user is told."""

import zipfile

import downloads
import made
import numpy as np
import pandas
import pyogrio
import pytest
import shapely
from downloads import FIELD, HOMES, RAILWAY, RUIN, SHED, STREAM, STREET, homes_of, said, saved, zipped
from made import CORNER, placed
from pyproj import Transformer

from sewerplan import InputError
from sewerplan.core.base.errors import Problems
from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.model.kinds import System
from sewerplan.core.settings.parameters import Parameters
from sewerplan.core.site.buildings import clean_buildings
from sewerplan.core.site.projected import project
from sewerplan.core.site.sources import Sources

pytestmark = pytest.mark.usefixtures("bindings")


def refusal(read, **replaced):
    with pytest.raises(InputError) as error:
        read(**replaced)
    return str(error.value)


@pytest.mark.slow
@pytest.mark.parametrize("download", downloads.WHOLE_DOWNLOADS)
def test_one_download_gives_the_buildings_the_streets_and_the_barriers(read, tmp_path, download):
    path = download(tmp_path)
    before = sorted(tmp_path.rglob("*"))
    site = read(
        buildings=path, streets=path, barriers=path, plant=saved(tmp_path / "plain" / "p.gpkg", [shapely.Point(0, 0)])
    )
    assert homes_of(site) == len(HOMES)
    assert shapely.length(site.streets.lines).sum() == pytest.approx(STREET.length, abs=0.5)
    assert {kind.value for kind in site.barriers.kinds} == {"stream", "railway"}
    assert "was read as" in said(site, "recognised")
    assert [path for path in sorted(tmp_path.rglob("*")) if path.name != "p.gpkg"] == before


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("Overture", {"subtype": ["residential", "outbuilding"], "class": ["house", "shed"]}),
        ("BDOT10k", {"FOBUD": ["budynki mieszkalne", "budynki przemysłowe"]}),
        ("BDOT10k", {"funOgolnaBudynku": ["1110", "1271"]}),
        ("EGiB", {"RODZAJ": ["ognioodporny", "nieognioodporny"], "FUNKCJA": ["m", "g"]}),
        ("EGiB", {"rodzajWgKST": ["m", "i"]}),
        ("BD TOPO", {"cleabs": ["a", "b"], "usage_1": ["Résidentiel", "Annexe"]}),
        ("ALKIS", {"gebaeudefunktion": ["1010", "2463"]}),
        ("ALKIS", {"gfkzshh": ["31001_1010", "51009_1610"]}),
        ("BD TOPO", {"usage_1": ["Commercial et services"] * 2, "usage_2": ["Résidentiel", None]}),
        ("INSPIRE", {"currentUse": ["1_residential", "2_agriculture"]}),
        ("INSPIRE", {"conditionOfConstruction": ["functional", "ruin"]}),
        ("BAG", {"gebruiksdoel": ["woonfunctie", "industriefunctie"]}),
    ],
)
def test_each_data_set_tells_a_home_from_the_rest(read, tmp_path, name, fields):
    site = read(buildings=saved(tmp_path / "b.gpkg", HOMES[:2], **fields))
    assert site.houses.system.tolist() == [System.NONE, System.SKIPPED]
    assert name in said(site, "recognised")


def test_what_is_no_building_keeps_its_row_and_says_why(read, tmp_path):
    plot, label = shapely.box(50, 5, 80, 35), shapely.Point(115, 15)
    site = read({"homes_only": False}, buildings=saved(tmp_path / "b.gpkg", [*HOMES, plot, label]))
    assert homes_of(site) == len(HOMES)
    first, second = sorted(filter(None, site.houses.reason))
    assert "label" in first and "plot" in second


def test_a_vast_shape_of_no_known_kind_is_a_warning(read, tmp_path):
    assert "fields or plots" in said(read(buildings=saved(tmp_path / "b.gpkg", [*HOMES, FIELD])), "mixed_kinds")


def test_a_layer_with_no_streets_is_refused_with_what_it_holds(read, tmp_path):
    assert "stream" in refusal(read, streets=saved(tmp_path / "s.gpkg", [STREET], waterway=["stream"]))


def test_cad_layers_are_told_apart_or_picked(read, tmp_path):
    drawing = tmp_path / "map.dxf"
    saved(
        drawing,
        [*(home.exterior for home in HOMES), SHED.exterior, STREET, RAILWAY],
        Layer=["BUDYNKI"] * 4 + ["A", "B", "C"],
    )
    assert homes_of(read(buildings=drawing)) == len(HOMES)
    assert "all were used" in said(read(streets=drawing), "mixed_kinds")
    assert shapely.length(read(streets=f"{drawing}|layername=B").streets.lines).sum() == pytest.approx(STREET.length)


def test_a_line_is_no_plant(read, tmp_path):
    assert "plant" in refusal(read, plant=saved(tmp_path / "p.gpkg", [STREAM]))


def test_an_archive_in_doubt_lists_its_candidates(read, tmp_path):
    archive = zipped(tmp_path / "all.zip", saved(tmp_path / "a.shp", HOMES), saved(tmp_path / "b.shp", [RUIN]))
    assert "data/a.shp, data/b.shp" in refusal(read, buildings=archive)
    assert homes_of(read(buildings=f"{archive}/data/a.shp")) == len(HOMES)


def test_parcels_and_existing_sewers_come_from_archives_too(read, tmp_path):
    plots = saved(tmp_path / "EGB_DzialkaEwidencyjna.shp", [home.buffer(4) for home in HOMES], idDzialki=list("abcd"))
    land = zipped(tmp_path / "egib.zip", plots, saved(tmp_path / "EGB_Budynek.shp", HOMES))
    sewer = saved(
        tmp_path / "sewer.shp",
        [shapely.LineString([(50, 0), (0, 0)])],
        diameter=[200],
        invert_up=[99.3],
        invert_dn=[98.3],
    )
    site = read(buildings=land, parcels=land, existing=zipped(tmp_path / "network.zip", sewer))
    assert homes_of(site) == len(site.parcels.shapes) == len(HOMES)
    assert site.existing is not None


def test_unknown_words_are_listed_and_not_refused(read, tmp_path):
    site = read(
        {"street_cost_field": "surface"},
        streets=saved(tmp_path / "s.gpkg", [STREET], surface=["moon dust"]),
        buildings=saved(tmp_path / "b.gpkg", HOMES, FUNKCJA=["m", "m", "m", "zamek"]),
    )
    assert "moon dust" in said(site, "surface_unknown")
    assert "zamek" in said(site, "use_unknown")


def assert_ground(site):
    assert site.houses.ground == pytest.approx(downloads.ground(site.houses.xy[:, 0] - CORNER[0]), abs=0.02)


@pytest.mark.parametrize("heights", [downloads.contours, downloads.spot_heights])
def test_contours_and_spot_heights_are_interpolated_with_a_warning(read, tmp_path, heights):
    site = read(dem=heights(tmp_path))
    assert_ground(site)
    assert said(site, "dem_interpolated")


@pytest.mark.parametrize("swapped", [False, True])
def test_xyz_in_any_order_and_with_gaps(read, tmp_path, swapped):
    (tmp_path / "nmt.xyz").write_text("\n".join(downloads.xyz_rows(swapped)))
    site = read(dem=tmp_path / "nmt.xyz")
    assert_ground(site)
    assert ("nmt.xyz" in said(site, "axes_swapped")) == swapped
    assert "homes" not in said(site, "axes_swapped")


def test_a_raster_in_an_archive(read, tmp_path):
    assert_ground(read(dem=zipped(tmp_path / "tiles.zip", tmp_path / "plain" / "dem.tif")))


def test_of_swapped_axes_the_odd_one_is_named(read, tmp_path):
    table = downloads.frame(HOMES)
    table.set_geometry(shapely.transform(table.geometry.array, np.fliplr), crs=table.crs).to_file(tmp_path / "odd.shp")
    site = read(buildings=tmp_path / "odd.shp")
    assert_ground(site)
    assert "odd.shp" in said(site, "axes_swapped") and "street" not in said(site, "axes_swapped")


@pytest.mark.parametrize(
    ("role", "name", "content", "cause"),
    [
        ("dem", "tile.laz", b"LASF" + bytes(400), "point cloud"),
        ("dem", "nmt.xyz", b"1 2 3\n2 2 3\n3 2 3\n4 2", "cut short"),
        ("buildings", "b.geojson", b"<!DOCTYPE html><html>Error 504</html>", "web page"),
        ("buildings", "b.gpkg", b"", "empty"),
        ("streets", "s.dwg", b"AC1027" + bytes(200), "DXF"),
        ("barriers", "b.7z", b"7z\xbc\xaf\x27\x1c" + bytes(200), "ZIP"),
        ("parcels", "p.zip", b"PK\x03\x04" + bytes(200), "cut short"),
    ],
)
def test_a_refusal_names_the_true_cause(read, tmp_path, role, name, content, cause):
    (tmp_path / name).write_bytes(content)
    message = refusal(read, **{role: tmp_path / name})
    assert name in message and cause in message


@pytest.mark.parametrize("role", ["dem", "buildings"])
def test_a_file_that_is_cut_short(read, tmp_path, role):
    whole = tmp_path / "plain" / "dem.tif" if role == "dem" else saved(tmp_path / "b.geojson", HOMES)
    whole.write_bytes(whole.read_bytes()[: whole.stat().st_size // 2])
    assert "cut short" in refusal(read, **{role: whole})


def addresses():
    return [downloads.degrees(home.centroid)[0] for home in HOMES]


def test_address_lists(read, tmp_path):
    (tmp_path / "a.csv").write_text("street,lat,lng\n" + "".join(f"Polna,{y},{x}\n" for x, y in addresses()))
    x, y = zip(*addresses())
    downloads.frame(HOMES, lat=y, lon=x).drop(columns="geometry").pipe(write_sheet, tmp_path / "a.xlsx")
    for name in ("a.csv", "a.xlsx"):
        site = read(
            {"vector_crs": "", "homes_only": False},
            buildings=tmp_path / name,
            plant=saved(tmp_path / "p.gpkg", [shapely.Point(0, 0)]),
        )
        assert site.houses.xy == pytest.approx(
            shapely.get_coordinates([placed(home.centroid) for home in HOMES]), abs=0.01
        )


def write_sheet(table, path):
    pyogrio.write_dataframe(table, path)


def test_a_price_book_in_a_workbook(tmp_path):
    write_sheet(pandas.DataFrame({"key": ["manhole"], "value": [1234.5]}), tmp_path / "prices.xlsx")
    assert PricedSettings.create({}, prices=tmp_path / "prices.xlsx").prices.manhole == 1234.5


def test_curved_wkt(read, tmp_path):
    x, y = CORNER
    (tmp_path / "s.csv").write_text(f'wkt\n"CIRCULARSTRING({x} {y},{x + 150} {y - 5},{x + 300} {y})"\n')
    assert shapely.length(read(streets=tmp_path / "s.csv").streets.lines).sum() == pytest.approx(300.2, abs=0.1)


def test_a_code_page_as_arcgis_labels_it(read, tmp_path):
    downloads.frame([STREET], name=["Łąkowa"]).to_file(tmp_path / "s.shp", encoding="cp1250")
    (tmp_path / "s.cpg").write_text("ANSI 1250")
    assert set(read(streets=tmp_path / "s.shp").streets.names) == {"Łąkowa"}


def test_geoparquet(read, tmp_path):
    downloads.frame(HOMES).to_parquet(tmp_path / "b.parquet")
    assert homes_of(read(buildings=tmp_path / "b.parquet")) == len(HOMES)


@pytest.mark.parametrize(
    "typed",
    [
        "560000,0 265000,0",
        "560000,00;265000,00",
        "{lat:.7f}, {lon:.7f}",
        "{lon:.7f} {lat:.7f}",
        "{lat:.7f}N {lon:.7f}E",
    ],
)
def test_a_plant_as_it_is_typed(read, typed):
    ((lon, lat),) = downloads.degrees(shapely.Point(0, 0))
    assert read(plant=typed.format(lat=lat, lon=lon)).outlets[0] == pytest.approx(CORNER, abs=0.05)


def bag_part(*records):
    """An extract's file. Each record is a building's number, its status, and the end of its validity."""
    kadaster = "www.kadaster.nl/schemas"
    spaces = {
        "sl-bag-extract": f"http://{kadaster}/lvbag/extract-deelbestand-lvc/v20200601",
        "sl": f"http://{kadaster}/standlevering-generiek/1.0",
        "Objecten": f"{kadaster}/lvbag/imbag/objecten/v20200601",
        "Historie": f"{kadaster}/lvbag/imbag/historie/v20200601",
        "gml": "http://www.opengis.net/gml/3.2",
    }
    spaces = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in spaces.items())
    text = f'<?xml version="1.0" encoding="UTF-8"?><sl-bag-extract:bagStand {spaces}><sl:standBestand>'
    text += "<sl:inhoud><sl:objectTypen><sl:objectType>PND</sl:objectType></sl:objectTypen></sl:inhoud>"
    for number, status, end in records:
        x = 150_000 + 30 * number
        ended = f"<Historie:eindGeldigheid>{end}</Historie:eindGeldigheid>" * bool(end)
        text += (
            f'<sl:stand><sl-bag-extract:bagObject><Objecten:Pand><Objecten:identificatie domein="NL.IMBAG.Pand">'
            f"{number:016d}</Objecten:identificatie><Objecten:geometrie>"
            f'<gml:Polygon srsName="urn:ogc:def:crs:EPSG::28992"><gml:exterior><gml:LinearRing><gml:posList>{x} 450000 '
            f"{x + 9} 450000 {x + 9} 450009 {x} 450000</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon>"
            f"</Objecten:geometrie><Objecten:status>{status}</Objecten:status><Objecten:voorkomen><Historie:Voorkomen>"
            f"{ended}</Historie:Voorkomen></Objecten:voorkomen></Objecten:Pand></sl-bag-extract:bagObject></sl:stand>"
        )
    return text + "</sl:standBestand></sl-bag-extract:bagStand>"


def houses_in(source, role="buildings", **parameters):
    settings, problems = Parameters.create(parameters), Problems()
    layers = project(Sources({role: source}), settings, problems, []).layers
    problems.raise_any()
    return clean_buildings(layers[role], settings, [])


@pytest.mark.parametrize("is_nested", [False, True])
def test_a_bag_extract_in_parts_counts_only_what_stands_today(tmp_path, bindings, is_nested):
    path, used = tmp_path / "0001PND01012024.zip", "Pand in gebruik"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("0001PND01012024-000001.xml", bag_part((1, used, ""), (2, used, "2012-01-01")))
        archive.writestr("0001PND01012024-000002.xml", bag_part((2, "Pand gesloopt", ""), (3, used, "2999-01-01")))
    if is_nested:
        with zipfile.ZipFile(tmp_path / "BAGGEM0001L.zip", "w") as archive:
            archive.write(path, path.name)
            archive.write(path, "0001NUM01012024.zip")
    assert houses_in(tmp_path / "BAGGEM0001L.zip" if is_nested else path).persons.tolist() == [3, 0, 3]


def test_french_and_czech_address_lists_need_no_crs(tmp_path):
    (tmp_path / "ban.csv").write_text("x;y;lon;lat\n650040;6700015;2.33762;47.39859\n650070;6700015;2.33802;47.39860\n")
    (tmp_path / "ruian.csv").write_text(
        "Souřadnice Y;Souřadnice X\n649960.00;1089985.00\n649930.00;1089985.00", "cp1250"
    )
    assert np.hypot(*np.ptp(houses_in(tmp_path / "ban.csv").xy, axis=0)) == pytest.approx(30, abs=0.5)
    in_utm = Transformer.from_crs(5514, 32633, always_xy=True).transform(-649_960, -1_089_985)
    assert houses_in(tmp_path / "ruian.csv").xy[0] == pytest.approx(in_utm, abs=0.01)


@pytest.mark.parametrize(
    ("fields", "persons"),
    [
        ({"gebnutzbez": "xx", "funktion": ["Forsthaus", "Scheune"], "anzahlgs": [2, 1]}, [4, 0]),
        ({"gebaeudefunktion": [2320, 2100]}, [2, 0]),
        ({"subtype": [None, None], "class": ["semi", "barn"]}, [2, 0]),
        ({"X_KOD": ["BUBD01", "BUBD01"], "LKOND": [3, 1]}, [6, 2]),
    ],
)
def test_further_homes_and_storeys(fields, persons):
    footprints = made.layer([shapely.box(0, 0, 9, 10), shapely.box(30, 0, 39, 10)], **fields)
    assert houses_in(footprints, estimate_persons=True).persons.tolist() == persons


def test_a_street_of_200_000_vertices_is_a_street(tmp_path):
    site = made.street(300)
    dense = np.column_stack([np.linspace(0, 300, 200_000), np.random.default_rng(0).normal(0, 0.01, 200_000)])
    result = site.design(tmp_path, "gravity", replace={"streets": made.layer([shapely.LineString(dense)])})
    assert result.summary["annual"] == pytest.approx(site.design(tmp_path, "gravity").summary["annual"], rel=0.01)
    tangle = made.layer([shapely.LineString(np.random.default_rng(0).uniform(0, 50, (5000, 2)))])
    with pytest.raises(InputError, match="feature 1: It is a tangle"):
        site.design(tmp_path, "gravity", replace={"streets": tangle})
