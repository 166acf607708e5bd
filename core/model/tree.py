"""A routed street tree: where pipes may run, before any system is chosen."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..base.arrays import Bools, Floats, Ints
from ..base.forest import Forest
from .design import Houses
from .network import Network


@dataclass
class Tree:
    network: Network
    """Geometry and ground only. Every node drains toward an outlet."""
    houses: Houses
    graph_node: Ints
    """Each node's number in the street graph, which all candidate trees share."""
    vacuum_site: Bools
    on_plot: Bools
    """Whether each node is a plot that the planner offers for a station."""
    weight: Floats
    """How unwelcome a pipe is along each stretch; 1 for a usual street."""
    arcs: Any
    """Of that graph, with any links across country that only this tree has."""

    @cached_property
    def forest(self) -> Forest:
        return self.network.forest()

    @property
    def shape(self) -> bytes:
        """The same for trees with the same routes."""
        return self.graph_node.tobytes() + self.network.down.tobytes() + self.houses.node.tobytes()

    @cached_property
    def reach(self) -> Floats:
        """From each house to its street."""
        return self.houses.connection.direct_lengths(self.houses.connection.foot)
