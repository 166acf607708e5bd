"""The made-up site behind the results saved by each release. Never change it: they are redesigned on it.

It is written with GeoPandas and rasterio alone, so that it does not move with our own code.
"""

import geopandas
import numpy as np
import rasterio
import shapely

CORNER, CRS = np.array([560_000.0, 265_000.0]), "EPSG:2180"
STREETS = [
    [(0, 0), (620, 0)],
    [(100, 0), (100, 160), (220, 160), (220, 0)],
    [(160, 0), (160, -130)],
    [(620, 0), (620, 700)],
]
HOUSES = [
    *[(x, y) for x in (40, 80, 130, 190, 250) for y in (-12, 12)],
    *[(x, y) for x in range(490, 610, 10) for y in (-12, 12)],
    *[(88, 70), (88, 130), (232, 70), (232, 130)],
    *[(148, -90), (172, -120)],
    *[(635, 450), (605, 690)],
]
PERSONS = [5] * 10 + [4] * 24 + [6] * 4 + [4] * 2 + [3] * 2


def ground(x, y):
    """It falls to the plant from a ridge, with a hollow behind that and a dip to the south."""
    along = np.interp(x, [-100, 330, 480, 720], [98.3, 106.9, 97.3, 100.9])
    return along + np.where(y < -30, 0.07 * (y + 30), 0.01 * y)


def layer(shapes, **fields):
    placed = [shapely.transform(shape, lambda xy: xy + CORNER) for shape in shapes]
    return geopandas.GeoDataFrame(fields, geometry=placed, crs=CRS)


def write_inputs(folder):
    """The first four arguments of `design`, as files."""
    layers = {
        "buildings": layer(shapely.points(HOUSES), persons=PERSONS),
        "streets": layer(map(shapely.LineString, STREETS)),
        "plant": layer([shapely.Point(0, 0)]),
    }
    for name, frame in layers.items():
        frame.to_file(folder / f"{name}.gpkg")
    x, y = np.meshgrid(np.arange(-60, 700, 5) + 2.5, np.arange(760, -200, -5) - 2.5)
    transform = rasterio.Affine(5, 0, CORNER[0] - 60, 0, -5, CORNER[1] + 760)
    with rasterio.open(folder / "dem.tif", "w", "GTiff", *x.shape[::-1], 1, CRS, transform, "float32") as file:
        file.write(ground(x, y).astype("float32"), 1)
    return {**{name: folder / f"{name}.gpkg" for name in layers}, "dem": folder / "dem.tif"}
