"""The agglomeration of each plant: the part of its network with the most load that meets the country's rule."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Floats
from ..base.forest import Forest, totals
from ..base.geometry import inside
from ..model.base_map import MapLayer
from ..model.design import Design
from ..model.kinds import System
from ..settings.parameters import Parameters
from ..systems.loads import HECTARE
from .boundary import CORRIDOR, boundary_of
from .knapsack import best_nodes, serves_nothing_alone

LEAST_FALL = 0.01
"""The mean fall of the ground at which Polish law allows the lower threshold for gravity sewers."""
MOST_TRIES, OVERSHOOT = 8, 1.003
"""Areas are only estimated for the knapsack. If one falls short, it aims higher by a little more than that."""
WIDEST_PLOT = 80.0


@dataclass
class Agglomeration:
    outlet: int
    nodes: Bools
    houses: Bools
    """Those on its sewers, and those within its boundary that stay on-site."""
    boundary: shapely.Geometry
    required: float
    """The persons a km, or the PE a hectare, that it had to reach."""


def agglomerations(design: Design, plots: MapLayer, parameters: Parameters) -> Iterator[Agglomeration]:
    """Yield the agglomeration of each outlet that has one. `plots` are the buildings' parcels, if any were given."""
    network, is_taken = design.network, np.zeros(len(design.houses), bool)
    for outlet in np.flatnonzero(network.down < 0).tolist():
        finder = _Finder(design, outlet, plots, parameters, is_taken)
        found = finder.by_length() if parameters.agglomeration_rule == "per_km" else finder.by_area()
        if found:
            is_taken |= found.houses
            yield found


class _Finder:
    def __init__(self, design: Design, outlet: int, plots: MapLayer, parameters: Parameters, is_taken: Bools) -> None:
        self.design, self.outlet, self.plots, self.parameters, self.is_taken = (
            design,
            outlet,
            plots,
            parameters,
            is_taken,
        )
        self.houses, self.network, self.forest = design.houses, design.network, design.network.forest()
        self.load = self._at_nodes(self.houses.present_pe)
        self.own = (self.forest.root == outlet) & self.forest.any_up(self.load > 0)

    def _at_nodes(self, by_house: Floats) -> Floats:
        return totals(self.houses.node, by_house, len(self.network))

    def _largest(self, allowed: Bools, lacking: Floats) -> Bools:
        """Return the allowed nodes with the most load whose shortfalls add up to nothing, or less."""
        if lacking[allowed].sum() <= 0:
            return allowed
        rows = np.flatnonzero(allowed)
        number = np.append(np.cumsum(allowed) - 1, -1)
        forest, chosen = Forest(number[self.forest.down[rows]]), np.zeros(len(allowed), bool)
        load = self.load[rows]
        chosen[rows] = best_nodes(forest, lacking[rows], load, 0, serves_nothing_alone(forest, load))
        return self.forest.any_up(chosen & (self.load > 0))

    def by_length(self) -> Agglomeration | None:
        """Count the residents and beds whom new sewers serve against the km of those, as Polish law does."""
        network, parameters = self.network, self.parameters
        new_km = network.length * self.design.counted_nodes / 1000
        registered = self._at_nodes(self.houses.registered * self.design.counted_houses)
        nodes, required = self._largest(self.own, parameters.threshold * new_km - registered), parameters.threshold
        is_pumped = (network.system != System.GRAVITY) & (network.down >= 0)
        by_gravity = self.own & (self.forest.sum_down(is_pumped.astype(int)) == 0)
        by_gravity &= self.forest.any_up(by_gravity & (self.load > 0))
        if self.load[by_gravity].sum() > self.load[nodes].sum():
            falling = self._largest(by_gravity, parameters.threshold_low * new_km - registered)
            fall = (network.ground - network.ground[network.down])[falling & (network.down >= 0)].sum()
            if self.load[falling].sum() > self.load[nodes].sum() and fall >= LEAST_FALL * network.length[falling].sum():
                nodes, required = falling, parameters.threshold_low
        return self._drawn(nodes, required)

    def by_area(self) -> Agglomeration | None:
        """Count all the PE within the boundary against its hectares, as the Directive does."""
        density = self.parameters.least_density
        found = self._drawn(self.own, density)
        if found is None or self._density(found) >= density:
            return found
        hectares, aim = self._hectares(found), density * self.load[self.own].sum() / self._load_in(found)
        for _ in range(MOST_TRIES):
            found = self._drawn(self._largest(self.own, aim * hectares - self.load), density)
            if found is None or self._density(found) >= density:
                return found
            aim *= OVERSHOOT * density / self._density(found)
        return None

    def _load_in(self, found: Agglomeration) -> float:
        return float(self.houses.present_pe[found.houses].sum())

    def _density(self, found: Agglomeration) -> float:
        return HECTARE * self._load_in(found) / found.boundary.area

    def _hectares(self, whole: Agglomeration) -> Floats:
        """Share out the area of the whole among the nodes: by their pipes, and by the room round their houses."""
        rows = np.flatnonzero(whole.houses & (self.houses.node >= 0))
        distance, _ = cKDTree(self.houses.xy[rows]).query(self.houses.xy[rows], [4])
        room = np.clip(distance.ravel(), 1, WIDEST_PLOT) ** 2
        of_pipes = 2 * CORRIDOR * self.network.length * (self.own & (self.load == 0))
        of_houses = totals(self.houses.node[rows], room / room.sum(), len(self.network))
        return (of_pipes + max(whole.boundary.area - of_pipes.sum(), 0) * of_houses) / HECTARE

    def _drawn(self, nodes: Bools, required: float) -> Agglomeration | None:
        houses = self.houses
        is_member = (houses.node >= 0) & nodes[houses.node] & ~houses.is_zoned_land
        if not is_member.any():
            return None
        boundary = boundary_of(self.design, nodes, is_member, self.plots)
        is_onsite = (houses.system == System.ONSITE) & ~houses.is_zoned_land & ~self.is_taken
        is_onsite[is_onsite] = inside(boundary, houses.xy[is_onsite])
        return Agglomeration(self.outlet, nodes, is_member | is_onsite, boundary, required)
