"""Geometry that must stay clear of GEOS 3.12 and later.

On Linux, QGIS's own GEOS stands in for the one in a Shapely wheel, except for functions that it lacks. Calling
one of those (`contains_xy`, `intersects_xy`, and `has_m` behind `.coords`) mixes the two and crashes QGIS.
The properties `.wkb` and `.wkt` fail there too, since they ask for four dimensions.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from .arrays import Bools, Complexes, Floats, Objects

SAMPLES_EACH_WAY = 20
SPARE_VERTICES, VERTICES_A_METRE, THINNING = 500, 4, 0.2


def inside(area: shapely.Geometry, xy: Floats) -> Bools:
    """Whether each point lies in the area or on its edge. A point of NaN does not."""
    found = np.zeros(len(xy), bool)
    left, bottom, right, top = shapely.bounds(area)
    near = np.flatnonzero(((xy >= (left, bottom)) & (xy <= (right, top))).all(axis=1))
    shapely.prepare(area)
    found[near] = shapely.intersects(area, shapely.points(xy[near]))
    return found


def as_complex(xy: Floats) -> Complexes:
    """Return points as complex numbers, x + iy.

    A matrix product is not used for this, since its threads would go on to occupy the second core.
    """
    return np.ascontiguousarray(xy, float).view(complex)[..., 0]


def chainage(xy: Floats) -> Floats:
    return np.append(0, np.cumsum(np.hypot(*np.diff(xy, axis=0).T)))


def sags(profiles: Floats) -> Floats:
    """How far each level of each row lies below the straight line between that row's ends."""
    return np.linspace(profiles[:, 0], profiles[:, -1], profiles.shape[1], axis=1) - profiles


def part_of(line: shapely.Geometry, start: float, end: float) -> shapely.Geometry:
    """The stretch between two shares of a line's length."""
    xy = shapely.get_coordinates(line)
    along = chainage(xy) / line.length
    kept = np.concatenate([[start], along[(along > start + 1e-9) & (along < end - 1e-9)], [end]])
    return shapely.linestrings(np.interp(kept, along, xy[:, 0]), np.interp(kept, along, xy[:, 1]))


def as_wkb(shapes: Any) -> Any:
    return shapely.to_wkb(shapes, output_dimension=3, byte_order=1)


def sample_points(area: shapely.Geometry) -> Floats:
    """A grid of points within an area; at least one."""
    left, bottom, right, top = area.bounds
    shares = (np.arange(SAMPLES_EACH_WAY) + 0.5) / SAMPLES_EACH_WAY
    x, y = (axis.ravel() for axis in np.meshgrid(left + shares * (right - left), bottom + shares * (top - bottom)))
    grid = np.column_stack([x, y])
    return (
        grid[within] if (within := inside(area, grid)).any() else shapely.get_coordinates(area.representative_point())
    )


def lines_between(starts: Floats, ends: Floats) -> Objects:
    """Return straight lines from `starts` to `ends`. Either may be a single point."""
    xy = np.stack(np.broadcast_arrays(starts, ends), axis=1)
    return shapely.linestrings(xy) if len(xy) else np.empty(0, object)


def is_too_dense(shapes: Objects) -> Bools:
    """Return whether each shape has far more vertices than anything of its size, in metres, can need."""
    left, bottom, right, top = shapely.bounds(shapes).reshape(-1, 4).T
    return shapely.get_num_coordinates(shapes) > SPARE_VERTICES + VERTICES_A_METRE * (right - left + top - bottom)


def thinned(shapes: Objects) -> Objects:
    """Return the shapes with those that are too dense simplified. Each vertex would be tried against its neighbours."""
    dense, shapes = is_too_dense(shapes), shapes.copy()
    simple = shapely.simplify(shapes[dense], THINNING, preserve_topology=False)
    shapes[dense] = np.where(shapely.is_empty(simple), shapes[dense], simple)
    return shapes


def distances(starts: Floats, ends: Floats) -> Floats:
    return np.hypot(*(ends - starts).T)


def beside(origin: Floats, toward: Floats, distance: float) -> Floats:
    """Return the point at `distance` from each origin, in the direction of `toward`."""
    direction = toward - origin
    direction[~direction.any(axis=1)] = (1, 0)
    return (origin + distance * direction / np.hypot(*direction.T)[:, None]).round(3)
