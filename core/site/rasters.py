"""One band of a raster file, through whichever GDAL bindings are at hand."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats
from ..base.errors import InputError, refusal
from ..base.gdal import quiet_osgeo, use_osgeo
from ..base.input_names import input_name
from ..base.text import tr
from .files.archives import File
from .files.diagnosis import unreadable

WEB_SOURCE = re.compile(r"(^|&)(type=xyz|url=)|^(https?|wms|wmts):|^/vsicurl|<GDAL_WM", re.IGNORECASE)


class AssignedRaster(str):
    """A path, with what the user told QGIS about the file."""

    crs: str | None = None
    blanks: tuple[tuple[float, float], ...] = ()


@dataclass
class Raster:
    name: str
    width: int
    height: int
    affine: Floats
    """3 × 3, from (column, row, 1) at cell corners to (x, y, 1)."""
    crs: str | None
    nodata: float | None
    scale: float
    offset: float
    unit: str
    is_bytes: bool
    is_picture: bool
    read: Callable[[int, int, int, int], Floats]
    """Reads the heights of a window, given its column, row, width and height. Cells that a mask hides are NaN."""
    files: list[str]
    """All that GDAL reads for it, such as the tiles of a virtual raster."""
    blanks: tuple[tuple[float, float], ...] = ()
    """Further ranges of values that stand for no data."""
    interpolated_from: int = 0
    """The number of scattered heights that it was interpolated from; 0 for a true grid."""
    cad_layers: tuple[str, ...] = ()
    """The layers of a drawing that the heights came from, if the user did not pick them."""
    may_be_swapped: bool = False
    """Whether its format leaves the order of the axes open."""


def not_terrain(name: str) -> InputError:
    cause = tr("It is a picture or a web map, and holds no heights.")
    return refusal(name, cause, tr("Download a terrain model as a file, such as a GeoTIFF, and use that."))


def open_raster(source: str | Path) -> Raster:
    path = str(source)
    if WEB_SOURCE.search(path):
        raise not_terrain("dem")
    name = input_name("dem", Path(path).name)
    if not os.path.exists(path) and not re.match(r"/vsi(zip|mem|gzip)/|[A-Za-z]{3,}:", path):
        raise refusal(name, tr("There is no file {path}.", path=path), tr("Check the path."))
    try:
        raster = (_with_osgeo if use_osgeo() else _with_rasterio)(path, name)
    except (RuntimeError, OSError, IndexError) as error:
        raise unreadable(
            File.at(path), name, error, tr("Give a raster of heights on a regular grid, such as a GeoTIFF.")
        ) from error
    if raster.is_picture:
        raise not_terrain(name)
    raster.may_be_swapped = not raster.crs
    if isinstance(source, AssignedRaster):
        raster.crs, raster.blanks = source.crs or raster.crs, source.blanks
    return raster


def _several_rasters(name: str, addresses: list[str]) -> InputError:
    cause = tr("The file holds {count} rasters.", count=len(addresses))
    return refusal(name, cause, tr("Give one of: {names}.", names=", ".join(addresses)))


def _masked(heights: Floats, mask: NDArray[np.uint8]) -> Floats:
    return np.where(mask.reshape(heights.shape), heights, np.float32(np.nan))


def _affine(numbers: tuple[float, ...]) -> Floats:
    x, x_per_column, x_per_row, y, y_per_column, y_per_row = numbers
    return np.array([[x_per_column, x_per_row, x], [y_per_column, y_per_row, y], [0, 0, 1]])


def _with_osgeo(path: str, name: str) -> Raster:
    with quiet_osgeo() as gdal:
        dataset = gdal.OpenEx(path, gdal.OF_RASTER)
        if dataset is not None and not dataset.RasterCount and dataset.GetSubDatasets():
            raise _several_rasters(name, [address for address, _ in dataset.GetSubDatasets()])
        if dataset is None or not dataset.RasterCount:
            raise RuntimeError(gdal.GetLastErrorMsg() or tr("unknown format"))
        band, crs = dataset.GetRasterBand(1), dataset.GetSpatialRef()
        masked = band.GetMaskFlags() & gdal.GMF_PER_DATASET

        def read(column: int, row: int, width: int, height: int) -> Floats:
            with quiet_osgeo():
                cells = band.ReadRaster(column, row, width, height, buf_type=gdal.GDT_Float32)
                mask = band.GetMaskBand().ReadRaster(column, row, width, height) if masked else b""
                if cells is None or mask is None:
                    raise RuntimeError(gdal.GetLastErrorMsg())
                dataset.FlushCache()
            heights = np.frombuffer(cells, np.float32).reshape(height, width)
            return _masked(heights, np.frombuffer(mask, np.uint8)) if masked else heights

        coloured = band.DataType == gdal.GDT_Byte and (dataset.RasterCount >= 3 or band.GetColorTable() is not None)
        return Raster(
            name,
            dataset.RasterXSize,
            dataset.RasterYSize,
            _affine(dataset.GetGeoTransform()),
            crs.ExportToWkt(["FORMAT=WKT2"]) if crs else None,
            band.GetNoDataValue(),
            band.GetScale() or 1.0,
            band.GetOffset() or 0.0,
            band.GetUnitType() or "",
            band.DataType == gdal.GDT_Byte,
            coloured,
            read,
            dataset.GetFileList() or [],
        )


def _with_rasterio(path: str, name: str) -> Raster:
    import rasterio

    def read(column: int, row: int, width: int, height: int) -> Floats:
        with rasterio.open(path) as dataset:
            window = (row, row + height), (column, column + width)
            # A list of bands, since rasterio reshapes a single one in a way that NumPy 2.5 deprecates.
            (heights,) = dataset.read([1], window=window, out_dtype="float32")
            masked = rasterio.enums.MaskFlags.per_dataset in dataset.mask_flag_enums[0]
            return _masked(heights, *dataset.read_masks([1], window=window)) if masked else heights

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        with rasterio.open(path) as dataset:
            if not dataset.count and dataset.subdatasets:
                raise _several_rasters(name, dataset.subdatasets)
            paletted = dataset.colorinterp[0].name == "palette"
            return Raster(
                name,
                dataset.width,
                dataset.height,
                _affine(dataset.transform.to_gdal()),
                dataset.crs.to_wkt(version="WKT2_2019") if dataset.crs else None,
                dataset.nodata,
                dataset.scales[0],
                dataset.offsets[0],
                dataset.units[0] or "",
                dataset.dtypes[0] == "uint8",
                dataset.dtypes[0] == "uint8" and (dataset.count >= 3 or paletted),
                read,
                dataset.files,
            )
