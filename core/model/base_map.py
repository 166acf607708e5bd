"""What a map sheet shows under the network. A result keeps it, so that sheets need none of the inputs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import shapely

from ..base.arrays import Floats, Ints, Objects
from .barriers import BarrierKind
from .site import Site

AROUND = 1500.0
"""Metres beyond the buildings and the network that are kept."""
AROUND_FOR_HEIGHTS, FINEST_STEP = 300.0, 5.0
MOST_HEIGHTS, UNKNOWN = 50_000, -99_999
TOLERANCE, GRID = 0.1, 2
"""Metres that a line may be simplified by, and the decimals of its coordinates."""


@dataclass
class MapLayer:
    """Single-part shapes, each with one value."""

    shapes: Objects = field(default_factory=lambda: np.empty(0, object))
    values: Objects = field(default_factory=lambda: np.empty(0, object))


@dataclass
class BaseMap:
    streets: MapLayer = field(default_factory=MapLayer)
    """The streets, with their names as values."""
    footprints: MapLayer = field(default_factory=MapLayer)
    """The footprints, with their buildings' ids as values."""
    barriers: MapLayer = field(default_factory=MapLayer)
    """The barriers as lines, with their kinds as values."""
    plots: MapLayer = field(default_factory=MapLayer)
    """The parcels on which buildings stand, with those buildings' ids as values."""
    heights: MapLayer = field(default_factory=MapLayer)
    """The rows of a grid, as lines. Each has its heights in decimetres as text, with "x" where none is known."""

    @classmethod
    def of(cls, site: Site, nodes: Floats) -> BaseMap:
        xy, barriers = np.vstack([site.houses.xy, nodes]), site.barriers
        window = np.append(np.nanmin(xy, axis=0) - AROUND, np.nanmax(xy, axis=0) + AROUND)
        barriers = barriers.at(~barriers.are(BarrierKind.BRIDGE))
        is_area = shapely.get_dimensions(barriers.shapes) == 2
        edges = np.where(is_area, shapely.boundary(barriers.shapes), barriers.shapes)
        kinds = np.array([kind.value for kind in barriers.kinds], object)
        return cls(
            _sorted_by_shape(
                _simplified_parts(
                    shapely.clip_by_rect(shapely.normalize(site.streets.lines), *window), site.streets.names, 1
                )
            ),
            footprints_of(site.all_buildings.outline, site.all_buildings.id),
            _sorted_by_shape(_simplified_parts(shapely.clip_by_rect(shapely.normalize(edges), *window), kinds, 1)),
            _plots(site),
        )


def height_grid(ground: Callable[[Floats], Floats], cell: float, xy: Floats) -> MapLayer:
    """Return the heights round these points, as finely as the terrain's `cell` and `MOST_HEIGHTS` allow."""
    low, high = np.nanmin(xy, axis=0) - AROUND_FOR_HEIGHTS, np.nanmax(xy, axis=0) + AROUND_FOR_HEIGHTS
    step = np.ceil(max(cell / 2, FINEST_STEP, np.sqrt((high - low).prod() / MOST_HEIGHTS)))
    east, north = (np.arange(start // step * step, end + step, step) for start, end in zip(low, high))
    levels = ground(np.stack(np.meshgrid(east, north), axis=-1).reshape(-1, 2)).reshape(len(north), -1)
    decimetres = np.nan_to_num(10 * levels, nan=UNKNOWN).round().astype(int).tolist()
    rows = [" ".join(map(str, row)).replace(str(UNKNOWN), "x") for row in decimetres]
    return MapLayer(shapely.linestrings([[(east[0], y), (east[-1], y)] for y in north]), np.array(rows, object))


def _plots(site: Site) -> MapLayer:
    if site.parcels is None:
        return MapLayer()
    lived_in = np.flatnonzero((site.houses.load > 0) & np.isfinite(site.houses.xy).all(axis=1))
    house, parcel = shapely.STRtree(site.parcels.shapes).query(shapely.points(site.houses.xy[lived_in]), "intersects")
    parts, rows = shapely.get_parts(site.parcels.shapes[parcel], return_index=True)
    is_area = shapely.get_dimensions(parts) == 2
    return _sorted_by_shape(MapLayer(parts[is_area], site.houses.id[lived_in[house[rows[is_area]]]].astype(object)))


def footprints_of(outlines: Objects, ids: Ints) -> MapLayer:
    return _simplified_parts(outlines, ids.astype(object), 2)


def _sorted_by_shape(drawn: MapLayer) -> MapLayer:
    """Sort the shapes by their geometry, so that the order of the input changes no result."""
    order = np.argsort(shapely.to_wkb(drawn.shapes, hex=True), kind="stable")
    return MapLayer(drawn.shapes[order], drawn.values[order])


def _simplified_parts(shapes: Objects, values: Objects, dimensions: int) -> MapLayer:
    parts, rows = shapely.get_parts(shapes, return_index=True)
    is_single = shapely.get_type_id(parts) < shapely.GeometryType.MULTIPOINT
    keep = is_single & (shapely.get_dimensions(parts) == dimensions) & ~shapely.is_empty(parts)
    simple = shapely.simplify(parts[keep], TOLERANCE) if dimensions == 1 else parts[keep]
    return MapLayer(shapely.transform(simple, lambda xy: xy.round(GRID)), values[rows[keep]])
