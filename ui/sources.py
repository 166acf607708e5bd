"""QGIS layers as the core's inputs, with their filters, selections and assigned CRS."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ..core.base.input_names import input_name
from ..core.site.files.ogr_reader import check_count
from ..core.site.layer import WITH_HEIGHTS, Layer, parse_shapes
from ..core.site.rasters import AssignedRaster, not_terrain
from ..core.site.sources import files_of
from .compat import python_value

Pending = Callable[[], Any]
"""A function that reads a layer. It is made on the main thread and called on any, and outlives its layer."""

DOWNLOADS = (
    ".zip",
    ".gz",
    ".bz2",
    ".osm",
    ".pbf",
    ".json",
    ".csv",
    ".txt",
    ".xyz",
    ".xlsx",
    ".ods",
    ".parquet",
    ".dxf",
    ".las",
    ".laz",
)
"""Suffixes of files of which QGIS, given the path, would take the first layer, or fail without saying why."""


def downloads_in(value: Any, context: Any) -> list[str]:
    """The paths in a Processing value, if they are best left to the core to read."""
    paths = value if isinstance(value, list) else [value]

    def is_plain_file(path: Any) -> bool:
        if not isinstance(path, str) or not files_of([path]):
            return False
        _, *options = path.split("|")
        is_loaded = QgsProcessingUtils.mapLayerFromString(path, context, False) is not None
        return not is_loaded and all(option.startswith("layername=") for option in options)

    is_download = all(map(is_plain_file, paths)) and any(file.lower().endswith(DOWNLOADS) for file in files_of(paths))
    return paths if is_download else []


def crs_text(crs: Any) -> str | None:
    if not crs.isValid():
        return None
    return crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt()


def _copied(
    role: str, name: str, crs: str | None, names: list[str], features: Iterable[Any], origin: str, file: str
) -> Layer:
    ids, blobs, rows = [], [], []
    for feature in features:
        geometry = feature.geometry()
        if not geometry.isNull():
            if QgsWkbTypes.isCurvedType(geometry.wkbType()):
                # Not convertToStraightSegment, which keeps a curved type that holds no arc.
                geometry = QgsGeometry(geometry.constGet().segmentize())
            geometry.get().dropMValue()
        ids.append(feature.id())
        blobs.append(None if geometry.isNull() else bytes(geometry.asWkb()))
        rows.append(feature.attributes())
        check_count(name, len(ids))
    fields = {field: [python_value(row[index]) for row in rows] for index, field in enumerate(names)}
    return Layer(name, crs, parse_shapes(blobs, with_heights=role in WITH_HEIGHTS), fields, ids, origin, file)


def _origin(layer: Any, count: int) -> str:
    is_whole_file = layer.providerType() == "ogr" and not layer.subsetString() and not layer.isModified()
    return layer.source() if is_whole_file and count == layer.featureCount() else ""


def _reads_the_project(layer: Any) -> bool:
    """Return whether reading a layer reads the project too.

    Virtual fields and layers, and joins that may lead to them, are worked out from the project as they are read.
    """
    return layer.providerType() == "virtual" or layer.fields().names() != layer.dataProvider().fields().names()


def from_layer(layer: Any, role: str, only: list[int] | None = None) -> Pending:
    """Return a function that reads all of a layer's features, or `only` those with the given ids."""
    source, request = QgsVectorLayerFeatureSource(layer), QgsFeatureRequest()
    if only is not None:
        request.setFilterFids(only)
    described = input_name(role, layer.name()), crs_text(layer.crs()), layer.fields().names()
    count = layer.featureCount() if only is None else len(only)
    check_count(described[0], count)  # Some providers cannot count, so it is checked again while reading.
    origin = _origin(layer, count)
    file = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or ""
    if layer.isValid() and _reads_the_project(layer):
        copy = _copied(role, *described, source.getFeatures(request), origin, file)
        return lambda: copy
    return lambda: _copied(role, *described, source.getFeatures(request), origin, file)


def from_raster(layer: QgsRasterLayer) -> AssignedRaster:
    if layer.providerType() != "gdal":
        raise not_terrain(input_name("dem", layer.name()))
    raster = AssignedRaster(layer.source().partition("|")[0])
    if layer.crs() != layer.dataProvider().crs():
        raster.crs = crs_text(layer.crs())
    raster.blanks = tuple((each.min(), each.max()) for each in layer.dataProvider().userNoDataValues(1))
    return raster


def from_terrain(layer: Any) -> Pending:
    """Return a function that gives a terrain source: a raster, or contours or spot heights."""
    if not isinstance(layer, QgsRasterLayer):
        return from_layer(layer, "dem")
    raster = from_raster(layer)
    return lambda: raster
