"""A result as Shapefiles."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import shapely

from ...result.schema import LAYERS
from ...result.styles import styles_of
from ...result.tables import Table, Tables
from ..ogr_writer import OutLayer, write_layers
from .spreadsheets import write_csv

DBF_TEXT_BYTES = 254

BY_DIMENSION = {"_points": "MultiPoint", "_lines": "LineString", "": "Polygon"}
"""The endings of the files into which a layer of mixed shapes is split, and their types."""


def _pieces(text: str | None) -> list[str]:
    """Split text into runs that fit a dBASE field.

    They break before a space, since dBASE drops the spaces at the end.
    """
    pieces, rest = [], text or ""
    while len(rest.encode()) > DBF_TEXT_BYTES:
        fits = rest.encode()[:DBF_TEXT_BYTES].decode(errors="ignore")
        cut = fits.rfind(" ") if " " in fits[1:] else len(fits)
        pieces.append(rest[:cut])
        rest = rest[cut:].lstrip()
    return [*pieces, rest]


def write_shapefiles(tables: Tables, folder: Path) -> None:
    """Write each layer as a Shapefile, and the tables beside them as CSV.

    Text too long for a field runs on in further ones: reason, reason2, and so on.
    """
    for name, table in tables.layers.items():
        schema = LAYERS[name]
        if not schema.geometry:
            if name not in ("texts", "profiles"):
                write_csv(table.columns, folder / f"{name}.csv", "en")
            continue
        if name.startswith("choice_") and not len(table):
            continue
        if schema.geometry != "Geometry":
            _write_layer(tables, name, table, schema.geometry, folder / name)
            continue
        # A Shapefile holds one type of shape.
        for dimension, (ending, geometry) in enumerate(BY_DIMENSION.items()):
            if len(rows := np.flatnonzero(shapely.get_dimensions(table.shapes) == dimension)):
                part = Table(
                    {key: [cells[row] for row in rows] for key, cells in table.columns.items()}, table.shapes[rows]
                )
                is_single = (shapely.get_type_id(part.shapes) == shapely.GeometryType.POINT).all()
                _write_layer(tables, name, part, "Point" if is_single else geometry, folder / f"{name}{ending}")


def _write_layer(tables: Tables, name: str, table: Table, geometry: str, stem: Path) -> None:
    shapes = table.shapes
    if geometry == "MultiPoint":
        shapes = np.array([shapely.multipoints(shapely.get_parts(shape)) for shape in shapes], object)
    layer = OutLayer(stem.name, {}, {}, geometry, shapes, tables.crs.wkt)
    for field in LAYERS[name].fields:
        runs = [_pieces(cell) for cell in table[field.name]] if field.type is str else []
        key = field.name
        layer.types[key], layer.columns[key] = field.type, table[field.name]
        for number in range(max(map(len, runs), default=0)):
            key = f"{field.name[:9]}{number + 1}" if number else key
            layer.types[key], layer.columns[key] = str, [(run[number:] or [""])[0] or None for run in runs]
    write_layers(stem.with_suffix(".shp"), "ESRI Shapefile", [layer], {"ENCODING": "UTF-8"})
    if stem.name == name:
        stem.with_suffix(".qml").write_text(next(iter(styles_of(name, tables).values())), encoding="utf-8")


def shapefile_leftovers() -> list[str]:
    """Return the names of the files that an earlier export may have left.

    They are the choices that only some results have, and the indexes that a GIS builds for a Shapefile and then trusts.
    """
    indexes, parts = ("qix", "sbn", "sbx"), ("shp", "shx", "dbf", "prj", "cpg", "qml")
    return [
        f"{name}{ending}.{suffix}"
        for name, schema in LAYERS.items()
        if schema.geometry
        for ending in (BY_DIMENSION if schema.geometry == "Geometry" else [""])
        for suffix in indexes + parts * name.startswith("choice_")
    ]
