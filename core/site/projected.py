"""Every layer that was given, read and brought into one CRS."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyproj
import shapely

from ..base.errors import Problems, refusal
from ..base.geometry import is_too_dense, thinned
from ..base.text import joined, tr
from ..model.choices import CHOICES
from ..model.findings import WARNING, Finding
from ..model.site import Crs
from ..settings.parameters import Parameters, setting
from .axes import Placed, easting_first, terrain_as_most_layers
from .buildings import with_footprints
from .datasets.sifting import sifted
from .existing.models.reading import is_model, read_model
from .facts.settlements import are_place_names
from .layer import DIMENSIONS, WITH_HEIGHTS, Layer, with_heights_as_fields
from .mosaic import Tiles, open_tiles
from .projection import centre_in_degrees, in_degrees, moved, mover, parse_crs, working_crs
from .sources import Sources, role_of
from .typed_points import plant_point, typed_plant
from .vectors import read_layers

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
    **{name: kind.shapes for name, kind in CHOICES.items()},
    **dict.fromkeys(("plant_sites", "station_sites"), ("Point", "Polygon")),
}


@dataclass
class Projected:
    crs: pyproj.CRS
    layers: dict[str, Layer]
    tiles: list[Tiles]


def project(
    sources: Sources, parameters: Parameters, problems: Problems, findings: list[Finding], keep: Crs | None = None
) -> Projected:
    """Read every source that can be read, into the working CRS. The rest are noted in `problems`."""
    tiles: list[Tiles] = []
    with problems.gathering():
        tiles = open_tiles(sources.dem, parameters)
    sources.others += [file for group in tiles for raster in group.rasters for file in raster.files]
    read: dict[str, Placed] = {}
    given = _with_models_read(sources, parameters, problems, findings)
    typed = plant_point(given.get("plant"))
    for role, source in given.items():
        with problems.gathering():
            if isinstance(source, Layer) and source.is_model and not (source.crs or parameters.vector_crs):
                known = [crs for _, crs in read.values()] + [group.crs for group in tiles]
                if not known and "buildings" not in given:
                    _warn_of_crs(source, LOCAL_CRS, findings)
                    layers = {
                        name: replace(each, shapes=moved(each.shapes, lambda xy: xy)) for name, each in given.items()
                    }
                    return Projected(LOCAL_CRS, layers, [])
                source = _in_crs_of_others(source, known, findings)
            if role != "plant" or not typed:
                read |= _read(source, role, parameters, findings)
    tiles = [terrain_as_most_layers(group, list(read.values()), findings) for group in tiles]
    centres = []
    for role, (layer, own) in list(read.items()):
        del read[role]
        with problems.gathering():
            layer = easting_first(layer, own, tiles, findings)
            centres.append(centre_in_degrees(layer.name, layer.shapes, own))
            read[role] = layer, own
    if typed and "buildings" in read:
        with problems.gathering():
            read |= _read(typed_plant(typed, *read["buildings"], findings), "plant", parameters, findings)
    if not read:
        problems.raise_any()
    offered = [pyproj.CRS(keep.epsg or keep.wkt)] if keep else []
    crs = working_crs(offered + [own for _, own in read.values()] + [group.crs for group in tiles], centres[0])
    layers = {}
    for role, (layer, own) in read.items():
        layers[role] = layer = replace(layer, shapes=thinned(moved(layer.shapes, mover(own, crs))))
        if role in ("streets", "routes") and (is_tangled := is_too_dense(layer.shapes)).any():
            cause = tr("It is a tangle of far more vertices than a street can have.")
            problems.add(layer.name, cause, tr("Draw it again, or delete it."), layer.named(is_tangled))
    return Projected(crs, layers, tiles)


def _with_models_read(
    sources: Sources, parameters: Parameters, problems: Problems, findings: list[Finding]
) -> dict[str, Any]:
    given = dict(sources.layers)
    for role in [role for role in ("network", "existing") if is_model(given.get(role))]:
        with problems.gathering():
            source = given.pop(role)
            if "existing_nodes" in given:
                raise refusal("existing_nodes", tr("A model has its own manholes."), tr("Leave this layer out."))
            given[role], given["existing_nodes"] = read_model(source, role, parameters.encoding, findings)
    return given


def _read(source: Any, name: str, parameters: Parameters, findings: list[Finding]) -> dict[str, Placed]:
    """Read a source into its layer and CRS, keyed by `name`. A download's further layers add a number to that."""
    role, found = role_of(name), {}
    for count, layer in enumerate(read_layers(source, role, parameters.encoding)):
        if role in (*CHOICES, "barriers") and not len(layer.shapes):
            continue
        layer = with_heights_as_fields(layer) if role in WITH_HEIGHTS else layer
        place_names = None
        if role == "buildings" and (is_name := are_place_names(layer)).any():
            layer, place_names = layer.take(np.flatnonzero(~is_name)), layer.take(np.flatnonzero(is_name))
        layer = sifted(layer, role, parameters, findings)
        layer = with_footprints(layer) if role in ("buildings", "parcels", "plant", "area") else layer
        _check_shapes(layer, SHAPES[role])
        crs = parse_crs(layer.name, layer.crs, parameters.vector_crs, "vector_crs")
        if parameters.vector_crs and crs.is_geographic and not in_degrees(layer.shapes):
            # GDAL takes GeoJSON that names no CRS to be in degrees.
            crs = parse_crs(layer.name, None, parameters.vector_crs, "vector_crs")
        found[f"{name}.part{count}" if count else name] = layer, crs
        if place_names:
            found["place_names"] = place_names, crs
    return found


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
