"""A layer from a CSV file or a sheet, by its columns of coordinates or WKT."""

from __future__ import annotations

import csv
import re
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ...base.arrays import Objects
from ...base.errors import Problem
from ...base.spreadsheet import NoHeader, parse_rows
from ...base.text import tr
from ..datasets.codes import folded
from ..layer import Layer, flattened
from .ogr_reader import OgrReader, check_count

TABLES = (".csv", ".tsv", ".txt")
GRID_COLUMNS = (
    ("x", "y"),
    ("easting", "northing"),
    ("point_x", "point_y"),
    ("wsp_x", "wsp_y"),
    ("rechtswert", "hochwert"),
    ("souřadnice_y", "souřadnice_x"),
)
KROVAK = "EPSG:5514"
"""The Czech address register gives its coordinates, west and south, with no sign."""
DEGREE_COLUMNS = ("lon|lng|long|longitude|dlugosc(_geogr.*)?", "lat|latitude|szerokosc(_geogr.*)?")
WKT_COLUMNS = ("wkt", "wkt_geom", "geometry", "geom", "the_geom", "geometria")
CURVED = re.compile(r"(?i)curve|circular|surface")
WGS84 = "EPSG:4326"


def _in_degrees(columns: Any) -> list[str]:
    """The columns of longitude and latitude, if it has both."""
    found = [name for pattern in DEGREE_COLUMNS for name in sorted(columns) if re.fullmatch(pattern, folded(name))]
    return found if len(found) == 2 else []


def _has_location(columns: set[str]) -> bool:
    return bool(columns.intersection(WKT_COLUMNS) or _in_degrees(columns) or any(map(columns.issuperset, GRID_COLUMNS)))


def table_layer(text: str, name: str, scratch: Path) -> Layer:
    try:
        rows, _ = parse_rows(name, text, _has_location, "")
    except NoHeader:
        remedy = tr("Give it the columns x and y, lat and lon, or wkt. Addresses alone must be geocoded first.")
        raise NoHeader(Problem(name, tr("No header row names columns of coordinates."), remedy)) from None
    check_count(name, len(rows))
    fields: dict[str, list[Any]] = {key: [row[key] for _, row in rows] for key in (rows[0][1] if rows else ())}
    layer = Layer(name, None, np.full(len(rows), None), fields, [line for line, _ in rows])
    on_grid = next((pair for pair in GRID_COLUMNS if set(pair) <= set(fields)), None)
    degrees, wkt = _in_degrees(fields), next(filter(fields.__contains__, WKT_COLUMNS), None)
    if wkt:
        layer.shapes, layer.crs = _from_wkt(fields[wkt], name, scratch)
    if shapely.is_missing(layer.shapes).all() and (axes := degrees or on_grid):  # Degrees need no CRS.
        xy = np.array([layer.numbers(axis, signed=True) for axis in axes])
        grid = np.array([layer.numbers(axis, signed=True) for axis in on_grid or axes])
        if on_grid and (np.abs(xy) <= 360).sum() < np.isfinite(grid).sum():
            axes, xy = on_grid, grid
        if "souřadnice_x" in axes:
            xy, layer.crs = -np.abs(xy), KROVAK
        layer.shapes = flattened(shapely.points(*xy))
    is_small = bool((np.abs(shapely.get_coordinates(layer.shapes)) <= 360).all())
    layer.crs = layer.crs or (WGS84 if degrees and (is_small or not (on_grid or wkt)) else None)
    return layer


def _from_wkt(texts: list[str], name: str, scratch: Path) -> tuple[Objects, str | None]:
    """Return the shapes of WKT texts, and the CRS that PostGIS writes before them.

    Curves go through GDAL, since only it can straighten them.
    """
    codes = {found[1] for text in texts if (found := re.match(r"SRID=(\d+);", text))}
    texts = [" ".join(re.sub(r"^SRID=\d+;", "", text).split()) for text in texts]
    crs = f"EPSG:{codes.pop()}" if len(codes) == 1 else None
    if not any(map(CURVED.search, texts)):
        return flattened(shapely.from_wkt(np.array(texts, object), on_invalid="ignore")), crs
    with (scratch / "curves.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("row", "WKT"), *enumerate(texts)])
    (layer,) = OgrReader(name, "").read(str(scratch / "curves.csv"), list)
    return layer.shapes, crs
