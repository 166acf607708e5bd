"""The line round an agglomeration: along its houses' parcels, or else at a margin from the houses."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Bools, Floats
from ..base.geometry import as_complex
from ..base.remembered import remembered
from ..model.base_map import MapLayer
from ..model.design import Design
from ..model.places import built_up_groups

CORRIDOR = 6.0
"""Metres on each side of a pipe."""
SQUARE, MARGIN, CLOSING = 16.0, 36.0, 44.0
"""Metres. Houses are thinned to one in a square. The line lies the margin from them, and bridges twice the closing."""
AT_OTHER_HOUSE = 4.0
SMALLEST_HOLE = 10_000.0


def boundary_of(design: Design, nodes: Bools, is_member: Bools, plots: MapLayer) -> shapely.Geometry:
    """Return the area of these houses and pipes. It leaves out every house that another sewer serves."""
    houses, network = design.houses, design.network
    is_own_plot = np.isin(plots.values.astype(int), houses.id[is_member])
    has_no_plot = is_member & ~np.isin(houses.id, plots.values[is_own_plot].astype(int))
    pipes = shapely.get_parts(
        shapely.line_merge(shapely.multilinestrings(network.lines()[nodes & (network.down >= 0)]))
    )
    corridors = shapely.buffer(shapely.simplify(pipes, CORRIDOR / 2), CORRIDOR, quad_segs=1)
    outlet = shapely.buffer(shapely.points(network.xy[nodes & (network.down < 0)]), MARGIN, quad_segs=2)
    area = _filled(
        shapely.union_all([*plots.shapes[is_own_plot], *_built_up(houses.xy[has_no_plot]), *corridors, *outlet])
    )
    others = shapely.points(houses.xy[(houses.node >= 0) & ~is_member & ~houses.is_zoned_land])
    shapely.prepare(area)
    if len(others := others[shapely.intersects(area, others)]):
        own = shapely.buffer(shapely.multipoints(houses.xy[is_member]), 1, quad_segs=1)
        area = shapely.difference(
            area, shapely.difference(shapely.union_all(shapely.buffer(others, AT_OTHER_HOUSE, quad_segs=2)), own)
        )
    return shapely.MultiPolygon([part for part in shapely.get_parts(area) if part.area])


def _built_up(xy: Floats) -> list[shapely.Geometry]:
    if not len(xy):
        return []
    _, first = np.unique(as_complex(np.floor(xy / SQUARE)), return_index=True)
    group = built_up_groups(xy[first])
    return [_round_houses(xy[first][group == each]) for each in np.unique(group)]


@remembered(500)
def _round_houses(xy: Floats) -> shapely.Geometry:
    grown = shapely.union_all(shapely.buffer(shapely.points(xy), MARGIN + CLOSING, quad_segs=3))
    return shapely.simplify(shapely.buffer(shapely.simplify(grown, 2), -CLOSING, quad_segs=2), 6)


def _filled(area: shapely.Geometry) -> shapely.Geometry:
    parts = [
        shapely.Polygon(part.exterior, [ring for ring in part.interiors if shapely.Polygon(ring).area > SMALLEST_HOLE])
        for part in shapely.get_parts(area)
    ]
    return shapely.union_all(parts)
