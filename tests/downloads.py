"""One made-up street, written as the public data sets come: with all that is neither a home nor a street."""

import gzip
import json
import zipfile

import geopandas
import numpy as np
import pyproj
import shapely
from made import CORNER, CRS, placed, write_dem

from sewerplan.core.model.kinds import System

HOMES = [shapely.box(x, 10, x + 10, 20) for x in (60, 110, 160, 210)]
SHED, RUIN, FIELD = shapely.box(60, -22, 72, -10), shapely.box(110, -22, 122, -10), shapely.box(150, -60, 280, -10)
STREET, PLANNED = shapely.LineString([(0, 0), (300, 0)]), shapely.LineString([(100, 0), (100, -50)])
STREAM, RAILWAY = shapely.LineString([(30, -50), (30, 50)]), shapely.LineString([(0, 40), (300, 40)])
PLANT = tuple(CORNER.tolist())
TO_DEGREES = pyproj.Transformer.from_crs(CRS, 4326, always_xy=True)
TAGGED = [
    *((home, {"building": "house"}) for home in HOMES),
    (SHED, {"building": "shed"}),
    (RUIN, {"building": "ruins"}),
    (FIELD, {"landuse": "farmland"}),
    (STREET, {"highway": "residential", "name": "Polna"}),
    (PLANNED, {"highway": "proposed"}),
    (STREAM, {"waterway": "stream"}),
    (RAILWAY, {"railway": "rail"}),
]


def ground(x):
    return 100.3 + 0.02 * x


def frame(shapes, crs=CRS, **fields):
    return geopandas.GeoDataFrame(fields, geometry=list(map(placed, shapes)), crs=CRS).to_crs(crs)


def saved(path, shapes, crs=CRS, layer=None, **fields):
    options = {"VERSION": "1.2"} if path.suffix == ".gpkg" else {}
    frame(shapes, crs, **fields).to_file(path, layer=layer, **options)
    return path


def zipped(path, *files):
    with zipfile.ZipFile(path, "w") as archive:
        for file in files:
            for part in file.parent.glob(file.stem + ".*"):
                archive.write(part, f"data/{part.name}")
    return path


def plain_inputs(folder):
    x = np.arange(-57.5, 360, 5)
    heights = np.tile(ground(x), (28, 1)).astype("float32")
    return {
        "buildings": saved(folder / "homes.gpkg", HOMES),
        "streets": saved(folder / "street.gpkg", [STREET]),
        "dem": write_dem(folder / "dem.tif", heights, CORNER[0] - 60, CORNER[1] + 70, 5),
        "plant": PLANT,
    }


def degrees(shape):
    return [TO_DEGREES.transform(*xy) for xy in shapely.get_coordinates(placed(shape))]


def osm_text(ways_first=False):
    """Overpass writes the ways before their nodes."""
    nodes, ways = {}, []
    for number, (shape, tags) in enumerate(TAGGED, 1):
        refs = "".join(f'<nd ref="{nodes.setdefault(place, len(nodes) + 1)}"/>' for place in degrees(shape))
        ways.append(
            f'<way id="{number}">{refs}' + "".join(f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()) + "</way>"
        )
    points = [f'<node id="{ref}" lon="{lon:.7f}" lat="{lat:.7f}"/>' for (lon, lat), ref in nodes.items()]
    body = "\n".join(ways + points if ways_first else points + ways)
    generator = "Overpass API" if ways_first else "made up"
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6" generator="{generator}">\n{body}\n</osm>\n'


def raw_osm(folder):
    (folder / "map.osm").write_text(osm_text())
    return folder / "map.osm"


def compressed_osm(folder):
    (folder / "map.osm.gz").write_bytes(gzip.compress(osm_text().encode()))
    return folder / "map.osm.gz"


def overpass_xml(folder):
    (folder / "export.osm").write_text(osm_text(ways_first=True))
    return folder / "export.osm"


def overpass_json(folder):
    elements = [
        {"type": "way", "id": number, "tags": tags, "geometry": [{"lon": x, "lat": y} for x, y in degrees(shape)]}
        for number, (shape, tags) in enumerate(TAGGED, 1)
    ]
    (folder / "export.json").write_text(json.dumps({"version": 0.6, "osm3s": {}, "elements": elements}))
    return folder / "export.json"


def overpass_geojson(folder):
    keys = ("building", "landuse", "highway", "waterway", "railway")
    fields = {key: [tags.get(key) for _, tags in TAGGED] for key in keys}
    return saved(folder / "export.geojson", [shape for shape, _ in TAGGED], 4326, **fields)


def geofabrik(folder):
    return zipped(
        folder / "region-latest-free.shp.zip",
        saved(
            folder / "gis_osm_buildings_a_free_1.shp",
            [*HOMES, SHED, RUIN],
            4326,
            fclass=["building"] * 6,
            type=["house"] * 4 + ["shed", "ruins"],
        ),
        saved(folder / "gis_osm_landuse_a_free_1.shp", [FIELD], 4326, fclass=["farmland"]),
        saved(folder / "gis_osm_roads_free_1.shp", [STREET], 4326, fclass=["residential"]),
        saved(folder / "gis_osm_waterways_free_1.shp", [STREAM], 4326, fclass=["stream"]),
        saved(folder / "gis_osm_railways_free_1.shp", [RAILWAY], 4326, fclass=["rail"]),
    )


def bdot_classes(folder, suffix, **buildings):
    def named(kind):
        return folder / f"PL.PZGiK.330.1234__OT_{kind}{suffix}"

    return [
        saved(named("BUBD_A"), [*HOMES, SHED, RUIN], **buildings),
        saved(named("PTTR_A"), [FIELD]),
        saved(named("SKJZ_L"), [STREET], klasaDrogi=["L"]),
        saved(named("SWRS_L"), [STREAM], rodzaj=["strumień, potok lub struga"]),
        saved(named("SKTR_L"), [RAILWAY]),
    ]


def bdot_2021(folder):
    uses = ["budynki mieszkalne"] * 4 + ["pozostałe budynki niemieszkalne", "budynki mieszkalne"]
    states = ["eksploatowany"] * 5 + ["zniszczony"]
    return zipped(
        folder / "1234_GPKG.zip", *bdot_classes(folder, ".gpkg", funkcjaOgolnaBudynku=uses, kategoriaIstnienia=states)
    )


def bdot_2015(folder):
    codes = ["BUBD01"] * 4 + ["BUBD18", "BUBD01"]
    return zipped(folder / "1234_SHP.zip", *bdot_classes(folder, ".shp", X_KOD=codes, KAT_ISTNIE=["Eks"] * 5 + ["Zns"]))


WHOLE_DOWNLOADS = (
    raw_osm,
    compressed_osm,
    overpass_xml,
    overpass_json,
    overpass_geojson,
    geofabrik,
    bdot_2021,
    bdot_2015,
)


def contours(folder):
    places = range(-50, 351, 50)
    shapes = [shapely.LineString([(x, -70), (x, 70)]) for x in places]
    return saved(folder / "warstwice.gpkg", shapes, rzedna=[ground(x) for x in places])


def spot_heights(folder):
    random = np.random.default_rng(1)
    xy = np.vstack([random.uniform((-60, -70), (360, 70), (60, 2)), [(-60, -70), (-60, 70), (360, 70), (360, -70)]])
    table = geopandas.GeoDataFrame(geometry=shapely.points(*(xy + CORNER).T, ground(xy[:, 0])), crs=CRS)
    table.to_file(folder / "pikiety.shp")
    return folder / "pikiety.shp"


def xyz_rows(swapped=False):
    """Shuffled, and with gaps."""
    x, y = (axis.ravel() for axis in np.meshgrid(np.arange(-60, 361, 5), np.arange(-70, 71, 5)))
    rows = np.column_stack([x + CORNER[0], y + CORNER[1], ground(x)])[:, [1, 0, 2] if swapped else [0, 1, 2]]
    return [f"{a:.2f} {b:.2f} {z:.2f}" for a, b, z in np.random.default_rng(2).permutation(rows[y < 65])[20:]]


def homes_of(site):
    return int((site.houses.system == System.NONE).sum())


def said(site, code):
    return " ".join(finding.message for finding in site.findings if finding.code == code)
