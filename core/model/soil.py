"""The planner's layer of the ground, looked up along pipes and at houses."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats, Ints, Objects
from ..base.forest import greatest
from .choices import Drawn
from .design import Houses
from .dig import NOT_GIVEN, PLAIN_DIG, Dig, Surface

BESIDE_LINE = 8.0
"""Metres by which a line of the ground may lie beside the street that it means."""
ALONG = 0.5
"""A pipe runs along a line if it advances on it by this share of its own length."""
SOIL_UNDER_SOAKAWAY = 1.5
"""Metres to the groundwater that Polish law asks for (Dz.U. 2019 poz. 1311). The same is assumed for rock."""


class Soil:
    """Where shapes overlap, each value comes from the last that gives it: small areas after large, and then lines."""

    def __init__(self, ground: Drawn) -> None:
        self.is_given = len(ground) > 0
        order = np.argsort(-shapely.area(ground.shapes), kind="stable")
        self.shapes, rows = shapely.get_parts(ground.shapes[order], return_index=True)
        self.is_line = shapely.get_dimensions(self.shapes) == 1
        self.values = {name: ground.numbers(name)[order[rows]] for name in ("rock_depth", "water_depth", "factor")}
        surfaces = {each.code: float(each) for each in Surface}
        for name, numbers in (("surface", surfaces), ("soakaway", {"yes": 1.0, "no": 0.0})):
            self.values[name] = np.array([numbers.get(word, np.nan) for word in ground.fields[name][order[rows]]])

    def along(self, lines: Objects, street_factor: Floats | float = 1.0) -> Floats:
        """Return the `Dig` of each line, by its middle. A surface or a factor here replaces the street's factor."""
        rows = np.tile(PLAIN_DIG, (len(lines), 1))
        dig = Dig.of(rows)
        dig.factor[:] = street_factor
        if self.is_given:
            found = self._last_values(*self._under(lines), len(lines))
            dig.factor[np.isfinite(found["surface"])] = 1.0
            for part, name in zip(dig, ("factor", "rock_depth", "water_depth", "surface")):
                np.copyto(part, found[name], where=np.isfinite(found[name]))
        return rows

    def apply_to(self, houses: Houses) -> None:
        """Give each house the depth of its rock, and say whether a soakaway works there."""
        points = shapely.points(np.nan_to_num(houses.xy))
        found = self._last_values(*self._areas_at(points), len(houses))
        houses.rock = np.nan_to_num(found["rock_depth"], nan=NOT_GIVEN)
        is_shallow = np.fmin(found["rock_depth"], found["water_depth"]) < SOIL_UNDER_SOAKAWAY
        houses.may_soak = np.where(np.isnan(found["soakaway"]), ~is_shallow, found["soakaway"] == 1)

    def changes_along(self, lines: Objects) -> tuple[Ints, Floats]:
        """Return the lines on which the ground may change, and where: at an area's edge, or at the end of a line."""
        borders = shapely.get_parts(shapely.boundary(self.shapes))
        is_tip, index = shapely.get_dimensions(borders) == 0, shapely.STRtree(lines)
        edges, tips = borders[~is_tip], borders[is_tip]
        edge, crossing = index.query(edges, "intersects")
        points, pair = shapely.get_coordinates(shapely.intersection(edges[edge], lines[crossing]), return_index=True)
        tip, beside = index.query_nearest(tips, BESIDE_LINE, all_matches=False)
        return np.append(crossing[pair], beside), np.vstack([points, shapely.get_coordinates(tips[tip])])

    def _areas_at(self, points: Objects) -> tuple[Ints, Ints]:
        areas = np.flatnonzero(~self.is_line)
        area, point = shapely.STRtree(points).query(self.shapes[areas], "intersects")
        return point, areas[area]

    def _under(self, lines: Objects) -> tuple[Ints, Ints]:
        """Return the pairs of a line and a shape of the ground that holds for it."""
        middles = shapely.centroid(lines)
        in_area, area = self._areas_at(middles)
        roads = np.flatnonzero(self.is_line)
        strips = shapely.buffer(self.shapes[roads], BESIDE_LINE, cap_style="flat")
        strip, beside = shapely.STRtree(middles).query(strips, "intersects")
        road = roads[strip]
        start, end = (
            shapely.line_locate_point(self.shapes[road], shapely.get_point(lines[beside], tip)) for tip in (0, -1)
        )
        is_along = np.abs(end - start) >= ALONG * shapely.length(lines[beside])
        return np.append(in_area, beside[is_along]), np.append(area, road[is_along])

    def _last_values(self, rows: Ints, shapes: Ints, count: int) -> dict[str, Floats]:
        found = {}
        for name, values in self.values.items():
            gives = np.isfinite(values[shapes])
            last = greatest(rows[gives], shapes[gives], count, -1).astype(int)
            found[name] = np.append(values, np.nan)[last]
        return found
