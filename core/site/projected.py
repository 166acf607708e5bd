"""Every layer that was given, read and brought into one CRS."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pyproj
import shapely

from ..model.errors import Problems, refusal
from ..model.findings import WARNING, Finding
from ..model.parameters import Parameters, setting
from ..model.site import CHOICES, Crs
from ..model.text import joined, tr
from .buildings import with_footprints
from .existing.models import is_model, read_model
from .layer import DIMENSIONS, Layer
from .mosaic import Tiles, open_tiles
from .projection import centre_in_degrees, in_degrees, moved, mover, parse_crs, working_crs
from .sources import Sources, role_of
from .vectors import plant_point, read_layer

LOCAL_CRS = pyproj.CRS('LOCAL_CS["Local metres",UNIT["metre",1],AXIS["Easting",EAST],AXIS["Northing",NORTH]]')


SHAPES = {
    "buildings": ("Point", "Polygon"),
    "streets": ("LineString",),
    "network": ("LineString",),
    "existing": ("LineString",),
    "existing_nodes": ("Point", "Polygon"),
    "barriers": ("LineString", "Polygon"),
    "parcels": ("Polygon",),
    "plant": ("Point", "Polygon"),
    **{name: (kind.shape,) for name, kind in CHOICES.items()},
    "plant_sites": ("Point", "Polygon"),
}


@dataclass
class Projected:
    crs: pyproj.CRS
    layers: dict[str, Layer]
    tiles: list[Tiles]


def project(
    sources: Sources, parameters: Parameters, problems: Problems, findings: list[Finding], keep: Crs | None = None
) -> Projected:
    """Whatever can be read, in the working CRS. The rest is noted in `problems`."""
    tiles: list[Tiles] = []
    with problems.gathering():
        tiles = open_tiles(sources.dem, parameters)
    sources.others += [file for group in tiles for raster in group.rasters for file in raster.files]
    read: dict[str, tuple[Layer, pyproj.CRS]] = {}
    centres = []
    given = dict(sources.layers)
    for role in [role for role in ("network", "existing") if is_model(given.get(role))]:
        with problems.gathering():
            source = given.pop(role)
            if "existing_nodes" in given:
                raise refusal("existing_nodes", tr("A model has its own manholes."), tr("Leave this layer out."))
            given[role], given["existing_nodes"] = read_model(source, role, parameters.encoding)
    for role, source in given.items():
        with problems.gathering():
            if isinstance(source, Layer) and source.is_model and not (source.crs or parameters.vector_crs):
                known = [crs for _, crs in read.values()] + [group.crs for group in tiles]
                if not known and "buildings" not in given:
                    _warn_of_crs(source, LOCAL_CRS, findings)
                    return Projected(
                        LOCAL_CRS,
                        {
                            name: replace(layer, shapes=moved(layer.shapes, lambda xy: xy))
                            for name, layer in given.items()
                        },
                        [],
                    )
                source = _in_crs_of_others(source, known, findings)
            if role == "plant" and (point := plant_point(source)):
                if "buildings" not in read:
                    continue
                source = Layer(role, read["buildings"][1].to_wkt(), shapely.points([point]))
            layer = read_layer(source, role_of(role), parameters.encoding)
            if role_of(role) in (*CHOICES, "barriers") and not len(layer.shapes):
                continue
            layer = with_footprints(layer) if role in ("buildings", "parcels") else layer
            _check_shapes(layer, SHAPES[role_of(role)])
            crs = parse_crs(layer.name, layer.crs, parameters.vector_crs, "vector_crs")
            if parameters.vector_crs and crs.is_geographic and not in_degrees(layer.shapes):
                # GDAL takes GeoJSON that names no CRS to be in degrees.
                crs = parse_crs(layer.name, None, parameters.vector_crs, "vector_crs")
            layer = _easting_first(layer, crs, tiles, findings)
            centres.append(centre_in_degrees(layer.name, layer.shapes, crs))
            read[role] = layer, crs
    if not read:
        problems.raise_any()
    offered = [pyproj.CRS(keep.epsg or keep.wkt)] if keep else []
    crs = working_crs(offered + [own for _, own in read.values()] + [group.crs for group in tiles], centres[0])
    layers = {role: replace(layer, shapes=moved(layer.shapes, mover(own, crs))) for role, (layer, own) in read.items()}
    return Projected(crs, layers, tiles)


def _in_crs_of_others(model: Layer, known: list[pyproj.CRS], findings: list[Finding]) -> Layer:
    for crs in known:
        if crs.is_projected:
            _warn_of_crs(model, crs, findings)
            return replace(model, crs=crs.to_wkt())
    return model


def _warn_of_crs(model: Layer, crs: pyproj.CRS, findings: list[Finding]) -> None:
    message = tr("{name} names no CRS, and was taken to be in: {crs}.", name=model.name, crs=crs.name)
    finding = Finding(
        WARNING,
        "crs_assumed",
        message,
        tr("If it is in another, name that under {setting}.", setting=setting("vector_crs")),
    )
    findings += [finding] * (finding not in findings)


def _check_shapes(layer: Layer, shapes: tuple[str, ...]) -> None:
    if shapely.is_missing(layer.shapes).all():
        cause = tr("It is empty, or none of its features has a geometry.")
        raise refusal(layer.name, cause, tr("Pick another layer, or clear its filter or selection."))
    found = shapely.get_dimensions(layer.shapes)
    if not np.isin(found, [DIMENSIONS[shape] for shape in shapes]).any():
        words = [tr("points"), tr("lines"), tr("polygons")]
        remedy = tr("Pick a layer of {wanted}.", wanted=joined([words[DIMENSIONS[shape]] for shape in shapes], " / "))
        raise refusal(layer.name, tr("It holds {found}.", found=words[found.max()]), remedy)


def _easting_first(layer: Layer, crs: pyproj.CRS, tiles: list[Tiles], findings: list[Finding]) -> Layer:
    xy = shapely.get_coordinates(layer.shapes)
    xy = xy[:: len(xy) // 5000 + 1]
    if any(group.covers(xy, crs) for group in tiles) or not any(group.covers(xy[:, ::-1], crs) for group in tiles):
        return layer
    message = tr("{name} meets the terrain only with X and Y swapped, and was read that way.", name=layer.name)
    findings.append(Finding(WARNING, "axes_swapped", message, tr("Check on a map that it lies in the right place.")))
    return replace(layer, shapes=shapely.transform(layer.shapes, lambda xy: xy[:, ::-1]))
