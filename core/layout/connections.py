"""Each house's connection to a street: square to the nearest, unless another line spares it something."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Floats, Ints, Objects
from ..base.forest import best_of_each
from ..base.geometry import beside, chainage, distances, lines_between
from ..base.rows import Rows
from ..hydraulics.sewage import drain_depth
from ..model.connection_lines import ASIDE, ConnectionLines
from ..model.design import Houses
from ..settings.parameters import Parameters
from .detours import Corners, Detour, nearest_walls
from .segments import Segments
from .surroundings import ACROSS_BARRIER, WALL, Surroundings

OWN_PUMP = 80.0
"""The metres of drain that cost about as much a year as a house pump."""
USUAL_DEPTH = 1.2
"""Metres below the shallowest sewer down to which a drain needs no pump, as a rule."""
EMPTY_STREET = 1.5
"""What a metre of street weighs that would get a sewer for this house alone."""
NEIGHBOURLY, LONELIEST = 15.0, 150.0
"""Metres from the next house's foot, between which a street counts as empty."""
FARTHER = 80.0
"""Metres beyond its nearest street within which a house looks for another."""
STREETS_TRIED, HOSTS_TRIED = 6, 4
OUTSIDE_WALL = 1.5
SHARED_PART = 0.5
"""What a neighbour's line weighs, since two then pay for it."""


@dataclass
class Options(Rows):
    """Connections that houses could have, one to a row."""

    house: Ints
    segment: Ints
    start: Floats
    foot: Floats
    ground: Floats
    """The ground level at the foot."""
    length: Floats
    hindrance: Floats
    bends: Objects
    """None, or the vertices between the start and the foot."""


def lay_connections(
    houses: Houses,
    rows: Ints,
    streets: Segments,
    reach: float,
    surroundings: Surroundings,
    parameters: Parameters,
    is_open: bool = True,
) -> Ints:
    """Lay the connections of the houses in `rows` that have a street within `reach`.

    Returns the segment of each house, or -1. While it `is_open` which streets get a sewer, those with other houses are
    preferred.
    """
    chooser = _ConnectionChooser(houses, streets, surroundings, parameters)
    found, nearest = chooser.index.query_nearest(shapely.points(houses.xy[rows]), reach, all_matches=False)
    segment = np.full(len(houses), -1)
    if len(found):
        chosen = chooser.best(chooser.straight(rows[found], nearest), EMPTY_STREET * is_open)
        houses.connection.put(chosen.house, ConnectionLines(chosen.start, foot=chosen.foot, ground=chosen.ground))
        for house, start, bends in zip(chosen.house, chosen.start, chosen.bends):
            if bends is not None:
                houses.connection.lay(house, np.vstack([start, bends]))
        segment[chosen.house] = chosen.segment
    return segment


def at_walls(outlines: Objects, centres: Floats, toward: Floats) -> Floats:
    """Return where the line from each centre to `toward` leaves its footprint.

    A line that ends on the footprint stops just short of its end. With no footprint, it is the centre.
    """
    xy, line = shapely.get_coordinates(
        shapely.intersection(lines_between(centres, toward), outlines), return_index=True
    )
    farthest_last = np.argsort(distances(centres[line], xy), kind="stable")
    walls = centres.copy()
    walls[line[farthest_last]] = xy[farthest_last]
    at_end = (distances(walls, toward) < WALL / 2) & (distances(centres, toward) > WALL)
    walls[at_end] = beside(toward[at_end], centres[at_end], WALL / 2)
    return walls.round(3)


class _ConnectionChooser:
    def __init__(self, houses: Houses, streets: Segments, surroundings: Surroundings, parameters: Parameters) -> None:
        self.houses, self.streets, self.surroundings, self.parameters = houses, streets, surroundings, parameters
        self.index = shapely.STRtree(streets.lines())

    def _feet(self, house: Ints, segment: Ints) -> Floats:
        return self.streets.nearest_points(segment, self.houses.xy[house])

    def straight(self, house: Ints, segment: Ints) -> Options:
        foot = self._feet(house, segment)
        start = at_walls(self.houses.outline[house], self.houses.xy[house], foot)
        hindrance = self.surroundings.hindrance(lines_between(start, foot))
        ground = self.surroundings.ground(foot)
        return Options(
            house, segment, start, foot, ground, distances(start, foot), hindrance, np.full(len(house), None)
        )

    def _pump_penalty(self, house: Ints, ground: Floats, length: Floats) -> Floats:
        parameters = self.parameters
        depth = drain_depth(self.houses.ground[house], ground, length, parameters)
        usual = min(parameters.gravity_cover + parameters.min_sewer / 1000 + USUAL_DEPTH, parameters.max_depth)
        is_low = (depth > usual) & (parameters.system in ("auto", "gravity"))
        return np.where(np.isnan(ground), np.inf, OWN_PUMP * is_low)

    def best(self, nearest: Options, empty_street: float) -> Options:
        usual_feet = cKDTree(nearest.foot)

        def loneliness(feet: Floats) -> Floats:
            distance, _ = usual_feet.query(feet)
            return empty_street * (np.clip(distance, NEIGHBOURLY, LONELIEST) - NEIGHBOURLY)

        is_hindered = nearest.hindrance > 0
        is_low = self._pump_penalty(nearest.house, nearest.ground, nearest.length) > 0
        parts = [nearest, self._to_other_streets(nearest.at(is_hindered | is_low), loneliness)]
        if is_hindered.any():
            parts.append(self._as_options(self._detours(nearest.at(is_hindered), loneliness)))
        options = Options.stacked(parts)
        score = options.length + options.hindrance + loneliness(options.foot)
        score += self._pump_penalty(options.house, options.ground, options.length)
        best = options.at(best_of_each(options.house, score))
        self._join_neighbours(best)
        return best

    def _join_neighbours(self, chosen: Options) -> None:
        """Join houses to the line of one nearer the street, just outside its wall, to spare a crossing or a pump."""
        xy = self.houses.xy[chosen.house]
        burden = chosen.hindrance + self._pump_penalty(chosen.house, chosen.ground, chosen.length)
        burdened = np.flatnonzero(burden > 0)
        far, host = cKDTree(xy).query(xy[burdened], range(2, 2 + HOSTS_TRIED), distance_upper_bound=FARTHER)
        guest, host = np.repeat(burdened, HOSTS_TRIED)[np.isfinite(far).ravel()], host[np.isfinite(far)]
        onward = np.array(
            [chosen.foot[row] if chosen.bends[row] is None else chosen.bends[row][0] for row in host]
        ).reshape(-1, 2)
        has_room = distances(chosen.start[host], onward) > 2 * OUTSIDE_WALL
        guest, host, onward = guest[has_room], host[has_room], onward[has_room]
        meeting = beside(chosen.start[host], onward, OUTSIDE_WALL)
        start = nearest_walls(self.houses.outline[chosen.house[guest]], xy[guest], meeting)
        length = distances(start, meeting) + chosen.length[host] - OUTSIDE_WALL
        cost = distances(start, meeting) + self.surroundings.hindrance(lines_between(start, meeting))
        cost += SHARED_PART * (chosen.length + chosen.hindrance)[host] + self._pump_penalty(
            chosen.house[guest], chosen.ground[host], length
        )
        saved = np.where(length > chosen.length[host] + OUTSIDE_WALL, (chosen.length + burden)[guest] - cost, 0)

        guests, hosts = set[int](), set[int]()
        for pair in np.argsort(-saved, kind="stable")[: np.count_nonzero(saved > OWN_PUMP / 2)].tolist():
            own, other = guest.item(pair), host.item(pair)
            if own in guests or own in hosts or other in guests:
                continue
            if other not in hosts:
                chosen.bends[other] = np.vstack(
                    [meeting[pair], *(() if chosen.bends[other] is None else chosen.bends[other])]
                )
            for name in ("segment", "foot", "ground", "bends"):
                getattr(chosen, name)[own] = getattr(chosen, name)[other]
            chosen.start[own] = start[pair]
            guests.add(own)
            hosts.add(other)

    def _to_other_streets(self, nearest: Options, loneliness: Callable[[Floats], Floats]) -> Options:
        xy = self.houses.xy[nearest.house]
        farther = np.where(self.surroundings.barriers_met(lines_between(xy, nearest.foot)) > 0, np.inf, FARTHER)
        reach = np.minimum(distances(xy, nearest.foot) + farther, self.parameters.max_connection)
        row, segment = self.index.query(shapely.box(*(xy - reach[:, None]).T, *(xy + reach[:, None]).T))
        foot = self._feet(nearest.house[row], segment)
        length = distances(xy[row], foot)
        is_other = (length <= reach[row]) & (distances(foot, nearest.foot[row]) > ASIDE)
        house, segment, foot, length = nearest.house[row][is_other], segment[is_other], foot[is_other], length[is_other]
        promise = length + loneliness(foot) + self._pump_penalty(house, self.surroundings.ground(foot), length)
        promise += ACROSS_BARRIER * self.surroundings.barriers_met(lines_between(self.houses.xy[house], foot))
        tried = best_of_each(house, promise, STREETS_TRIED)
        return self.straight(house[tried], segment[tried])

    def _detours(self, hindered: Options, loneliness: Callable[[Floats], Floats]) -> list[Detour]:
        corners = Corners(self.houses, hindered.house, hindered.foot, self.streets, self.surroundings)
        return corners.detours(loneliness, self.parameters.max_connection + FARTHER)

    def _as_options(self, found: list[Detour]) -> Options:
        bends = np.full(len(found), None)
        for row, detour in enumerate(found):
            bends[row] = detour.line[1:-1] if len(detour.line) > 2 else None
        start, foot = (np.array([detour.line[end] for detour in found]).reshape(-1, 2) for end in (0, -1))
        return Options(
            np.array([detour.house for detour in found], int),
            np.array([detour.segment for detour in found], int),
            start,
            foot,
            self.surroundings.ground(foot),
            np.array([chainage(detour.line)[-1] for detour in found]),
            np.array([detour.hindrance for detour in found]),
            bends,
        )
