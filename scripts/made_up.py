"""Made-up places: a valley village, alone as the sample or repeated as a district for the benchmark."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import rasterio
import shapely
from scipy.interpolate import CubicSpline

EPSG = 2180
ORIGIN = np.array([560_000.0, 265_000.0])
WIDTH, HEIGHT = 2400.0, 1700.0
# Each street: its class, the spacing of its houses (0 for none), and the points that it winds through.
STREETS = [
    ("secondary", 0, [(0, 700), (170, 690), (330, 670)]),
    ("secondary", 30, [(330, 670), (520, 690), (700, 680), (900, 650), (1100, 660), (1290, 640), (1480, 600)]),
    ("secondary", 0, [(1480, 600), (1700, 575), (1950, 600), (2200, 680), (2400, 700)]),
    ("residential", 31, [(520, 690), (500, 790), (545, 880), (700, 870), (890, 830), (1080, 840), (1100, 660)]),
    ("residential", 32, [(700, 680), (715, 780), (700, 870), (740, 980)]),
    ("residential", 30, [(900, 650), (905, 740), (890, 830), (930, 940), (1060, 975)]),
    ("residential", 33, [(1290, 640), (1270, 750), (1330, 850), (1450, 870)]),
    ("residential", 66, [(700, 680), (680, 540), (690, 400), (640, 270), (470, 210), (260, 230)]),
    ("residential", 64, [(690, 400), (540, 420), (380, 390), (220, 410)]),
    ("residential", 64, [(690, 400), (850, 370), (1010, 390), (1100, 480), (1100, 660)]),
    ("track", 0, [(850, 370), (860, 260), (960, 180), (1130, 170)]),
    ("unclassified", 0, [(1060, 975), (1150, 1090), (1190, 1230), (1290, 1340)]),
    ("residential", 24, [(1290, 1340), (1400, 1400), (1540, 1415), (1680, 1380)]),
    ("residential", 26, [(1400, 1400), (1385, 1490), (1440, 1570)]),
    ("service", 0, [(1700, 575), (1760, 480), (1850, 420)]),
    ("track", 0, [(170, 690), (150, 900), (230, 1120), (190, 1330)]),
    ("track", 0, [(1950, 600), (2020, 800), (2140, 950), (2170, 1120)]),
    ("track", 0, [(1130, 170), (1400, 140), (1650, 120)]),
    ("track", 0, [(1450, 870), (1640, 1020), (1720, 1200), (1680, 1380)]),
    ("footway", 0, [(740, 980), (840, 990), (930, 940)]),
]
# The housing estates that make a village a small town.
ESTATES = [
    ("residential", 0, [(740, 980), (740, 1300), (740, 1610)]),
    *(("residential", 21, [(300, y), (740, y + 8), (1100, y)]) for y in range(1080, 1611, 70)),
    ("residential", 0, [(2200, 680), (2260, 1100), (2260, 1610)]),
    *(("residential", 21, [(1790, y), (2100, y + 8), (2360, y)]) for y in range(760, 1611, 70)),
]
FARMS = [(215, 1340), (255, 1110), (2195, 1125), (2140, 1150), (1660, 150)]
SCHOOL, PLANT = (1005, 715), (1850.0, 420.0)

# What the planner of the sample village knows. The names are made up too.
FACTS: dict[str, list] = {
    "area": [(shapely.box(100, 100, 2000, 1660), {})],
    "settlements": [
        (shapely.box(150, 120, 1750, 1040), {"name": "Brookside", "persons": 740}),
        (shapely.box(1230, 1280, 1750, 1620), {"name": "Ridge End", "persons": 160}),
    ],
    "loads": [
        (shapely.Point(SCHOOL), {"kind": "school", "units": 120}),
        (shapely.Point(1560, 630), {"kind": "hotel", "units": 40, "months": 6}),
        (shapely.box(1130, 470, 1330, 600), {"kind": "housing", "units": 25, "year": 2035}),
    ],
    "kept_onsite": [(shapely.Point(farm), {}) for farm in FARMS[:2]],
    "ground": [
        (shapely.box(100, 1050, 2000, 1290), {"rock_depth": 0.8}),
        (shapely.box(100, 100, 1500, 480), {"water_depth": 1.2}),
        (shapely.LineString([(1480, 600), (1700, 575), (1950, 600)]), {"surface": "asphalt", "factor": 1.3}),
    ],
    "station_sites": [(shapely.Point(940, 363), {"must": "yes"})],
}


@dataclass
class Place:
    streets: list[tuple[shapely.LineString, dict]] = field(default_factory=list)
    buildings: list[tuple[shapely.Polygon, dict]] = field(default_factory=list)


def ground(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """A flat valley floor in the south, a slope, a ridge, and a hollow behind it. It repeats for each village."""
    north = y % HEIGHT + (70 * np.sin(x / 310) + 25 * np.sin(x / 127 + 2)) * np.sin(np.pi * y / HEIGHT) ** 2
    shape = CubicSpline(
        [0, 150, 300, 450, 560, 680, 850, 1020, 1160, 1300, 1420, 1560, HEIGHT],
        [3, 0.3, 0, 0.2, 1.2, 6, 14, 23, 28, 22, 15, 11, 3],
        bc_type="periodic",
    )(north)
    ripples = 0.25 * np.sin(x / 95 + y / 140) + 0.07 * shape * np.sin(x / 230 + 1)
    return 262 + shape + ripples - 0.0012 * x - 0.1 * shape * np.sin(2 * np.pi * x / WIDTH - 2.6)


def _footprint(centre: np.ndarray, along: np.ndarray, length: float, width: float) -> shapely.Polygon:
    across = np.array([-along[1], along[0]])
    return shapely.Polygon(
        [centre + along * length * a / 2 + across * width * b / 2 for a, b in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
    )


def _plots(line: shapely.LineString, spacing: float, random: np.random.Generator) -> Iterator[shapely.Polygon]:
    for side in (1, -1):
        for at in np.arange(random.uniform(10, 25), line.length - 5, spacing):
            if random.random() < 0.88:
                here, ahead = shapely.get_coordinates(line.interpolate(at + random.uniform(-3, 3) + np.array([0, 1])))
                along = (ahead - here) / max(np.hypot(*(ahead - here)), 1e-9)
                centre = here + side * random.uniform(13, 21) * np.array([-along[1], along[0]])
                yield _footprint(centre, along, random.uniform(10, 14), random.uniform(8, 10))


def village(seed: int, estates: bool = False) -> Place:
    random, place, plots = np.random.default_rng(seed), Place(), list[shapely.Polygon]()
    for kind, spacing, points in STREETS + ESTATES * estates:
        knots = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
        steps = np.unique(np.concatenate([np.linspace(a, b, 7) for a, b in zip(knots, knots[1:])]))
        line = shapely.LineString(CubicSpline(knots, points, bc_type="natural")(steps).round(2))
        place.streets.append((line, {"highway": kind, "surface": "unpaved" if kind == "track" else "paved"}))
        plots += _plots(line, spacing, random) if spacing else []
    east = np.array([1.0, 0.0])
    place.buildings.append((_footprint(np.array(SCHOOL), east, 42, 16), {"building": "school", "persons": 40}))
    taken = shapely.union_all([*(line.buffer(5) for line, _ in place.streets), place.buildings[0][0].buffer(5)])
    for plot in [*(_footprint(np.array(farm), east, 16, 10) for farm in FARMS), *plots]:
        if not plot.intersects(taken) and not shapely.dwithin(plot, [shape for shape, _ in place.buildings], 4).any():
            place.buildings.append((plot, {"building": "house", "persons": int(random.integers(2, 6))}))
    return place


def district(buildings: int) -> tuple[Place, int, int]:
    """Rows of small towns, joined by country roads, with exactly that many buildings; and its columns and rows."""
    kinds = [village(seed, estates=True) for seed in range(4)]
    count = int(np.ceil(buildings / min(len(kind.buildings) for kind in kinds)))
    columns = int(np.ceil(np.sqrt(count * HEIGHT / WIDTH)))
    whole, rows = Place(), int(np.ceil(count / columns))
    for number in range(columns * rows):
        shift = np.array([number % columns * WIDTH, number // columns * HEIGHT])
        road = [
            (
                shapely.LineString([(1440, 1570), (1300, HEIGHT), (1130, HEIGHT + 170)]),
                {"highway": "tertiary", "surface": "paved"},
            )
        ]
        own = kinds[number % len(kinds)]
        for shapes, into in (
            (own.streets + road * (number // columns < rows - 1), whole.streets),
            (own.buildings, whole.buildings),
        ):
            into += [(shapely.transform(shape, shift.__add__), fields) for shape, fields in shapes]
    whole.buildings = whole.buildings[:buildings]
    return whole, columns, rows


def write_layer(path: Path, features: list) -> None:
    def feature(number: int, shape: shapely.Geometry, fields: dict) -> str:
        placed = shapely.transform(shape, lambda xy: (xy + ORIGIN).round(2))
        return json.dumps(
            {"type": "Feature", "id": number, "properties": fields, "geometry": placed.__geo_interface__},
            separators=(",", ":"),
        )

    crs = json.dumps({"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{EPSG}"}})
    rows = ",\n".join(feature(number, *each) for number, each in enumerate(features, 1))
    path.write_text(
        f'{{"type":"FeatureCollection","description":"Made-up data","crs":{crs},"features":[\n{rows}\n]}}\n'
    )


def write_site(folder: Path, place: Place, cell: float, columns: int = 1, rows: int = 1) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    write_layer(folder / "buildings.geojson", place.buildings)
    write_layer(folder / "streets.geojson", place.streets)
    write_layer(
        folder / "plant.geojson", [(shapely.Point(PLANT[0] + (columns - 1) * WIDTH, PLANT[1]), {"name": "plant"})]
    )
    margin = 40.0
    x = np.arange(-margin, columns * WIDTH + margin, cell) + cell / 2
    y = np.arange(rows * HEIGHT + margin, -margin, -cell) - cell / 2
    transform = rasterio.Affine(cell, 0, ORIGIN[0] - margin, 0, -cell, ORIGIN[1] + rows * HEIGHT + margin)
    shape = {
        "width": len(x),
        "height": len(y),
        "count": 1,
        "dtype": "float32",
        "compress": "deflate",
        "predictor": 3,
        "zlevel": 1,
    }
    with rasterio.open(
        folder / "dem.tif", "w", driver="GTiff", crs=f"EPSG:{EPSG}", transform=transform, bigtiff="if_safer", **shape
    ) as dem:
        for top in range(0, len(y), 256):
            heights = np.round(1024 * ground(x[None], y[top : top + 256, None])) / 1024
            dem.write(heights.astype("float32"), 1, window=((top, top + len(heights)), (0, len(x))))


if __name__ == "__main__":
    sample = Path(__file__).resolve().parents[1] / "resources" / "sample"
    write_site(sample, village(7), 8.0)
    for name, features in FACTS.items():
        write_layer(sample / f"{name}.geojson", features)
