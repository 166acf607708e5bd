"""Reading vector sources: downloads, files, tables and GeoDataFrames."""

from __future__ import annotations

import importlib.util
import os
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import shapely

from ..base.errors import InputError, refusal
from ..base.input_names import input_name
from ..base.spreadsheet import as_text
from ..base.text import tr
from ..base.workbooks import WORKBOOKS, sheets_of, the_sheet
from .datasets.sifting import cad_layers
from .files import gml, osm
from .files.archives import COMPRESSED, File, for_role, in_archive, vector_members
from .files.code_pages import code_page, has_odd_label
from .files.diagnosis import READ_ERRORS, check_kind, unreadable
from .files.ogr_reader import OgrReader, check_count
from .files.point_tables import TABLES, table_layer
from .layer import WITH_HEIGHTS, Layer, flattened, stacked

PARQUET = (".parquet", ".geoparquet")
NEVER_POINTS = ("streets", "parcels", "barriers", "existing", "network")


def read_layer(source: Any, role: str, encoding: str) -> Layer:
    """Read the layer of a role that takes just one."""
    (layer,) = read_layers(source, role, encoding)
    return layer


def read_layers(source: Any, role: str, encoding: str) -> list[Layer]:
    """Read a source's layers for a role. That is one layer, but a download may hold several of barriers."""
    if isinstance(source, Layer):
        return [_as_we_read_it(source, role, encoding)]
    if hasattr(source, "geometry") and hasattr(source, "columns"):
        return [_from_frame(source, role, role)]
    path, *options = str(source).split("|")
    name = input_name(role, Path(path).name)
    chosen = dict(option.partition("=")[::2] for option in options)
    if unknown := set(chosen) - {"layername"}:
        cause = tr("The option “{name}” is not supported.", name=min(unknown))
        raise refusal(name, cause, tr("Use only |layername=NAME, or save the filtered layer to a file."))
    if not os.path.exists(path) and not in_archive(path):
        raise refusal(name, tr("There is no file {path}.", path=path), tr("Check the path."))
    file, wanted = File.at(path), chosen.get("layername")
    try:
        with TemporaryDirectory() as scratch:
            reading = _Reading(name, role, wanted, encoding, Path(scratch))
            layers = reading.of_all(file)
    except READ_ERRORS as error:
        raise unreadable(
            reading.file or file, name, error, tr("Give a vector file, such as a GeoPackage or a Shapefile.")
        ) from error
    return [replace(layer, origin=str(source)) for layer in layers]


def _as_we_read_it(layer: Layer, role: str, encoding: str) -> Layer:
    """Read a layer from QGIS again if it is the whole of a file that GDAL, and so QGIS, may have misread."""
    path, _, _ = layer.origin.partition("|")
    if not os.path.isfile(path):
        return layer
    file = File(path)
    is_in_doubt = file.suffix in gml.SUFFIXES and (not layer.crs or _may_be_labels(layer, role))
    if not is_in_doubt and not has_odd_label(file):
        return layer
    named = [option for option in layer.origin.split("|") if option.startswith("layername=")]
    own = read_layer("|".join([path, *named]), role, encoding)
    return (
        replace(own, name=layer.name, crs=layer.crs or own.crs, file=layer.file)
        if len(own.ids) == len(layer.ids)
        else layer
    )


def _may_be_labels(layer: Layer, role: str) -> bool:
    return role in ("buildings", *NEVER_POINTS) and bool((shapely.get_dimensions(layer.shapes) == 0).any())


@dataclass
class _Reading:
    name: str
    role: str
    wanted: str | None
    encoding: str
    scratch: Path
    file: File | None = None
    """The one being read."""

    def of_all(self, given: File) -> list[Layer]:
        """Read a file, or what an archive or a folder holds for the role. A layer in several parts becomes one."""
        is_listed = given.is_container and given.suffix != ".gdb"
        layers = []
        for file in (vector_members(given, self.name, self.role, self.wanted) if is_listed else []) or [given]:
            is_inner_archive = file.suffix == ".zip" and not file.is_container
            layers += self.of_all(File.at(file.unpacked(self.scratch).path)) if is_inner_archive else self.of(file)
        if len(layers) == 1 or self.role == "barriers":
            return layers
        whole = stacked(layers)
        return [replace(whole, ids=list(range(1, len(whole.ids) + 1)))]

    def of(self, file: File) -> list[Layer]:
        self.file = file
        if file.suffix in COMPRESSED or (file.archive and file.suffix in (*WORKBOOKS, *PARQUET)):
            file = file.unpacked(self.scratch)
        if file.is_container:
            return self._reader().read(file.for_gdal, self._pick)
        check_kind(file, self.name)
        if file.suffix in (*TABLES, *WORKBOOKS):
            return [self._table(file)]
        if file.suffix in PARQUET:
            return self._parquet(file)
        if osm.is_osm(file):
            return self._osm(file)
        if file.suffix in gml.SUFFIXES:
            return self._gml(file)
        if file.suffix == ".dxf":
            return [self._drawing(file)]
        page = code_page(file, self.encoding) if file.suffix == ".shp" else None
        return self._reader({"ENCODING": page} if page else {}).read(file.for_gdal, self._pick)

    def _reader(self, options: dict[str, str] | None = None) -> OgrReader:
        return OgrReader(self.name, self.encoding, options or {}, with_heights=self.role in WITH_HEIGHTS)

    def _pick(self, offered: list[str]) -> list[str]:
        if not offered:
            raise refusal(
                self.name, tr("It is empty: it holds no features."), tr("Download it again, for the right area.")
            )
        if self.wanted in offered or (self.wanted is None and len(offered) == 1):
            return [self.wanted or offered[0]]
        fitting = [offered[place] for place in for_role(offered, self.role)]
        if self.wanted is None and (len(fitting) == 1 or (fitting and self.role == "barriers")):
            return fitting
        raise self._unclear(offered)

    def _unclear(self, offered: list[str]) -> InputError:
        if self.wanted is None:
            cause = tr("The file has {count:d|layer|layers} with geometry.", count=len(offered))
        else:
            cause = tr("The file has no layer “{name}”.", name=self.wanted)
        return refusal(
            self.name, cause, tr("Pick one with FILE|layername=NAME from: {names}.", names=", ".join(offered))
        )

    def _table(self, file: File) -> Layer:
        def parse(text: str) -> Layer:
            return table_layer(text, self.name, self.scratch)

        if file.suffix in WORKBOOKS:
            layer = the_sheet(sheets_of(file.path, self.name), self.name, parse, self.wanted)
        else:
            layer = parse(as_text(file.read(), self.encoding))
        if beside := file.beside(".prj"):
            layer.crs = as_text(beside.read())
        return layer

    def _parquet(self, file: File) -> list[Layer]:
        try:
            return self._reader().read(file.path, self._pick)
        except READ_ERRORS:
            if not all(map(importlib.util.find_spec, ("geopandas", "pyarrow"))):
                remedy = tr("Install the Python package pyarrow, or download the data as GeoJSON.")
                raise refusal(self.name, tr("This installation cannot read GeoParquet."), remedy) from None
        import geopandas

        return [_from_frame(geopandas.read_parquet(file.path), self.role, self.name)]

    def _osm(self, file: File) -> list[Layer]:
        address = osm.in_order(file, self.scratch).for_gdal
        if self.wanted or self.role not in osm.LAYERS:
            return self._reader().read(address, self._pick)
        return [osm.for_role(self._reader().read(address, lambda _: osm.LAYERS[self.role]), self.role)]

    def _gml(self, file: File) -> list[Layer]:
        reader = self._reader(gml.OPTIONS)
        layers = reader.read(file.for_gdal, self._pick)
        if any(_may_be_labels(layer, self.role) for layer in layers) and (
            mended := gml.without_label_points(file, self.scratch)
        ):
            layers = reader.read(mended.path, self._pick)
        return [replace(layer, crs=layer.crs or gml.named_crs(file)) for layer in layers]

    def _drawing(self, file: File) -> Layer:
        """Read the wanted CAD layers of a DXF drawing. GDAL reads them all as one."""
        (layer,) = self._reader().read(file.for_gdal, lambda offered: offered[:1])
        if self.wanted in (None, layer.own_name, file.stem) and self.wanted not in set(cad_layers(layer)):
            return layer
        names = cad_layers(layer)
        wanted = [str(self.wanted)] if self.wanted in names else str(self.wanted).split(",")
        if not set(wanted) <= set(names):
            raise self._unclear(sorted(set(names)))
        return replace(layer.take(np.flatnonzero(np.isin(names, wanted))), is_picked=True)


def _from_frame(frame: Any, role: str, name: str) -> Layer:
    check_count(name, len(frame))
    plain = frame.drop(columns=frame.geometry.name).astype(object)
    fields = {str(each): values.where(values.notna(), None).tolist() for each, values in plain.items()}
    shapes = np.array(frame.geometry.array, dtype=object)
    crs = frame.crs.to_wkt() if frame.crs else None
    return Layer(name, crs, shapes if role in WITH_HEIGHTS else flattened(shapes), fields, frame.index.tolist())
