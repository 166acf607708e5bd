"""What must be built where: the system asked for, the planner's polygons and locks, and what the rules add."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
import shapely

from ..base.arrays import Bools, Ints
from ..base.geometry import inside
from ..model.kinds import SEWERED, System, is_sewered
from ..model.site import Site
from ..model.tree import Tree
from .station_plots import Lead, leads_to_plots

UNPIPED_WORDS = {"sewer": System.NONE, "none": System.ONSITE}
"""What a polygon may ask for, besides a system by its code."""
COLLECTORS = (System.GRAVITY, System.VACUUM)
Column = TypeVar("Column", Ints, Bools)


@dataclass(frozen=True)
class Constraints:
    """The system that each house and node of a tree is to have. System.NONE leaves the choice open."""

    house: Ints
    must_connect: Bools
    is_exact: Bools
    """Whether a house is to have its system at any cost. If not, one that lies too low may still be pumped."""
    node: Ints
    locked: Ints
    """The system of a pipe that must leave each node."""
    collecting: Bools
    """The nodes at which a pumped main would collect from houses, and so oblige those beside it."""
    leads: Ints
    """The `Lead` of each node."""
    open_collectors: tuple[System, ...] = COLLECTORS
    """Those that may be chosen where the choice is open."""
    person_price: float = 0.0
    """A year, on each person left on-site. Pipes pay it too, for the persons that the threshold asks of them."""
    handicap: System = System.NONE
    """The system whose houses weigh a little more than they cost."""

    @classmethod
    def of(cls, tree: Tree, site: Site, system: System, is_excused: Bools, needs_station: Bools) -> Constraints:
        """Return the planner's polygons, the smaller over the larger, with the locks, and `system` everywhere else.

        A polygon round a single house is about that house alone, and leaves its street as it is. Only a polygon
        can make a house that `is_excused` connect.
        """
        houses, network, drawn = tree.houses, tree.network, site.choices["zones"]
        house, node = np.full(len(houses), System.NONE), np.full(len(network), System.NONE)
        must_connect = ((system in SEWERED) | houses.is_zoned_land) & ~is_excused
        is_exact = np.zeros(len(houses), bool)
        for polygon in np.argsort(-shapely.area(drawn.shapes), kind="stable"):
            word, shape = drawn.values[polygon], drawn.shapes[polygon]
            wanted = UNPIPED_WORDS[word] if word in UNPIPED_WORDS else System.of(word)
            within = inside(shape, houses.xy)
            house[within] = wanted
            must_connect[within] = wanted != System.ONSITE
            is_exact[within] = within.sum() == 1
            node[inside(shape, network.xy)] = _pipe_for(wanted)
        piped = is_sewered(house) & (houses.node >= 0) & ~is_exact
        node[houses.node[piped]] = house[piped]

        left_open = house == System.NONE
        if system == System.ONSITE:
            left_open &= ~must_connect
        is_exact &= ~left_open
        house[left_open] = system
        node[node == System.NONE] = _pipe_for(system)

        locked = np.full(len(network), System.NONE)
        for lock in site.locks:
            start = lock.passes(network.xy) & ~lock.ends_at(network.xy)
            locked[start] = lock.system
            if lock.system != System.PRESSURE:  # A main may pass beside any collector.
                node[start] = lock.system
        open_collectors = () if (house == System.ONSITE).all() else COLLECTORS
        toward_plots = np.full(len(network), Lead.FREE)
        if needs_station.any() and system != System.ONSITE:
            toward_plots, feeders = leads_to_plots(tree, needs_station, house != System.ONSITE)
            must_connect[feeders] = True
            node[(toward_plots != Lead.FREE) & (node != System.VACUUM)] = System.GRAVITY
        collecting = np.zeros(len(network), bool)
        return cls(house, must_connect, is_exact, node, locked, collecting, toward_plots, open_collectors)

    def taking_inflows(self, tree: Tree, site: Site) -> Constraints:
        """Return these with gravity, where the choice is open, in the rain catchments and beside the extra inflows."""
        loads = (*site.choices["inflows"].shapes, *site.choices["catchments"].shapes)
        if not loads:
            return self
        placed = np.flatnonzero(tree.houses.node >= 0)
        points = shapely.points(tree.houses.xy[placed])
        nearest: list[int] = []
        for shape in loads:
            distance = shapely.distance(shape, points)
            nearest += placed[distance == distance.min(initial=np.inf)].tolist()
        houses = np.array([house for house in nearest if self.house[house] == System.NONE], int)
        return self.with_system(houses, tree.houses.node[houses], System.GRAVITY)

    def without_vacuum(self) -> Constraints:
        """Return these with vacuum only where it is asked for. The programme is then nearly twice as fast."""
        return replace(self, open_collectors=tuple(set(self.open_collectors) - {System.VACUUM}))

    def left_open(self) -> Constraints:
        """Return these with nothing asked of any house."""
        house, flags = np.full(len(self.house), System.NONE), np.zeros(len(self.house), bool)
        return replace(self, house=house, must_connect=flags, is_exact=flags, person_price=0.0, handicap=System.NONE)

    def with_system(self, houses: Ints, nodes: Ints, system: System) -> Constraints:
        """Return these with `system` asked for at the houses and nodes, as a polygon of the planner's would."""
        return replace(
            self,
            house=_changed(self.house, houses, system),
            must_connect=_changed(self.must_connect, houses, system != System.ONSITE),
            is_exact=_changed(self.is_exact, houses, False),
            node=_changed(self.node, nodes, _pipe_for(system)),
        )

    def holding(self, houses: Ints, systems: Ints) -> Constraints:
        """Return these with each of the houses held to exactly its one of `systems`."""
        return replace(
            self,
            house=_changed(self.house, houses, systems),
            must_connect=_changed(self.must_connect, houses, is_sewered(systems)),
            is_exact=_changed(self.is_exact, houses, True),
        )

    def with_collector(self, nodes: Ints, collector: System) -> Constraints:
        """Return these as if such a pipe were locked at each of the nodes."""
        return replace(self, locked=_changed(self.locked, nodes, collector))

    def on_copies(self, nodes: Ints) -> Constraints:
        """Return those of a tree that has copies of these nodes, and no houses."""
        house, flags = np.empty(0, int), np.empty(0, bool)
        by_node = self.node[nodes], self.locked[nodes], self.collecting[nodes], np.full(len(nodes), Lead.FREE)
        return Constraints(house, flags, flags, *by_node, self.open_collectors, self.person_price)

    def allows(self, collector: System) -> Bools:
        """Return, by node, whether it may have this collector."""
        wanted = np.where((self.locked == System.GRAVITY) | (self.locked == System.VACUUM), self.locked, self.node)
        return (wanted == collector) | ((wanted == System.NONE) & (collector in self.open_collectors))


def _changed(values: Column, rows: Ints, new: Any) -> Column:
    changed = values.copy()
    changed[rows] = new
    return changed


def _pipe_for(system: System) -> System:
    """Return the system that a node must have among such houses. Any pipe may pass among those that stay on-site."""
    return System.NONE if system == System.ONSITE else system
