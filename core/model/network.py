"""A network of sewers: its nodes and their pipes. SI units."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.columns import Columns, column
from ..base.forest import Forest, forest_of
from ..base.geometry import distances, lines_between
from .dig import PLAIN_DIG
from .kinds import Edit, NodeKind, System
from .outlet import EXISTING


@dataclass
class Network(Columns):
    """A network of sewers: one row per node, with the pipe that leaves it."""

    ground: Floats = column(np.nan)
    down: Ints = column(-1)
    profile: Floats = column(np.nan)
    """Ground along the pipe, at equal steps from end to end."""
    kind: Ints = column(NodeKind.PLAIN)
    place: Ints = column(-1)
    """The node of the street tree on which it stands."""
    inlet: Floats = column(np.nan)
    """At a station, the level that sewage comes in at; at an existing sewer, its invert."""
    output: Floats = column(0.0)
    inflow: Floats = column(0.0)
    runoff_area: Floats = column(0.0)
    why: Objects = column(None)
    """The reason for a station."""
    sited: Bools = column(False)
    """Whether a station stands off the street, or where the planner put it."""
    on_plot: Bools = column(False)
    """Whether a station stands on a plot of the planner's."""
    clearance: Floats = column(np.nan)
    """From a station to the nearest home."""
    outlet: Objects = column(EXISTING)
    """What a node of the kind PLANT is."""
    system: Ints = column(System.NONE)
    length: Floats = column(0.0)
    along: Floats = column(0.0)
    """Of the persons counted at its node, those who really join along the pipe."""
    dig: Floats = column(PLAIN_DIG)
    """What its trench is dug in: the parts of a `Dig`."""
    off_street: Bools = column(False)
    od: Floats = column(np.nan)
    bore: Floats = column(np.nan)
    invert_up: Floats = column(np.nan)
    invert_dn: Floats = column(np.nan)
    barrels: Ints = column(1)
    locked: Bools = column(False)
    edited: Ints = column(Edit.UNEDITED)
    zone: Ints = column(-1)
    node_id: Ints = column(0)
    pipe_id: Ints = column(0)
    shape: Objects = column(None)
    """The line as the user drew it; None for a straight pipe."""
    crossings: Objects = column(None)
    easements: Objects = column(None)
    """Each cell is None, or a tuple of the pipe's crossings or easements."""

    existing: Bools = column(False)
    """Whether the node and its pipe are there already."""
    node_source: Objects = column(None)
    pipe_source: Objects = column(None)
    """The names that the owner of an existing network has for the node and the pipe."""
    inferred: Objects = column(None)
    """The values that the owner's records lack, by name."""
    own_n: Floats = column(np.nan)
    most_flow: Floats = column(np.nan)
    """The Manning's n, and the limit on the flow in each barrel, that a model gives an existing pipe."""
    spare_before: Floats = column(np.nan)
    pumps_spare_before: Floats = column(np.nan)
    """The flow that the pipe, and the station, could still take before the new work."""
    old_od: Floats = column(np.nan)
    old_output: Floats = column(np.nan)
    """The diameter of a pipe, and the output of a station's pumps, that are to be replaced."""
    alt_system: Ints = column(System.NONE)
    margin: Floats = column(np.nan)
    """The pipe's next best system, and what the plan would cost more in a year with it."""

    def forest(self) -> Forest:
        return forest_of(self.down)

    @property
    def is_station(self) -> Bools:
        return (self.kind == NodeKind.PUMP_STATION) | (self.kind == NodeKind.VACUUM_STATION)

    @property
    def held(self) -> Bools:
        """Whether each pipe keeps its inverts in sizing, as existing and locked pipes do.

        A lock does not hold them if only the diameter was changed: a larger pipe must lie deeper.
        """
        return self.existing | (self.locked & (self.edited != Edit.RESIZED))

    @property
    def fixed(self) -> Bools:
        """The pipes whose size is not for sizing to choose."""
        return self.existing | self.locked

    @property
    def intake(self) -> Floats:
        """By node: the lowest level at which a sewer may arrive. NaN if any will do."""
        is_manhole = self.existing & (self.system == System.GRAVITY)
        return np.where(
            is_manhole, self.invert_up, np.where(self.existing | (self.kind == NodeKind.PLANT), self.inlet, np.nan)
        )

    def stations_below(self) -> Ints:
        """Return, by node, how many stations its sewage passes from there on."""
        return self.forest().sum_down(self.is_station.astype(int))

    def continues(self, system: System) -> Bools:
        """Return whether each pipe is of `system` and runs on into another of it, with no well between."""
        return (self.system == system) & (self.system[self.down] == system) & ~self.is_station[self.down]

    def runs(self, system: System) -> Forest:
        """Return the forest whose trees are the unbroken runs of `system`. Any other node stands alone."""
        return self.forest().within(self.continues(system))

    def along_pipes(self, nodes: Ints, metres: Floats) -> Floats:
        """Return the points `metres` down the pipes that leave these nodes."""
        share = np.minimum(metres / np.maximum(self.length[nodes], 1e-9), 1)
        xy = self.xy[nodes] + share[:, None] * (self.xy[self.down[nodes]] - self.xy[nodes])
        drawn = ~shapely.is_missing(self.shape[nodes]) & (metres > 0)
        xy[drawn] = shapely.get_coordinates(shapely.line_interpolate_point(self.shape[nodes[drawn]], metres[drawn]))
        return xy

    def lines(self) -> Objects:
        """Return the line of each node's pipe. That of an outlet means nothing."""
        return np.where(shapely.is_missing(self.shape), lines_between(self.xy, self.xy[self.down]), self.shape)

    def bed(self, pipe: int, cover: float) -> Floats:
        """The ground along a pipe, lowered between its ends so that `cover` below it will do at each crossing."""
        bed, steps = self.profile[pipe].copy(), self.profile.shape[1] - 1
        for crossing in self.crossings[pipe] or ():
            first, last = np.clip([math.floor(crossing.start * steps), math.ceil(crossing.end * steps)], 1, steps - 1)
            under = slice(first, last + 1)
            bed[under] = np.minimum(bed[under], self.profile[pipe, under] - (crossing.cover - cover))
        return bed

    def beds(self, cover: float) -> Floats:
        beds = self.profile.copy()
        for pipe in np.flatnonzero(self.crossings.astype(bool)):
            beds[pipe] = self.bed(pipe, cover)
        return beds

    def depths_to_cross(self, pipe: int) -> Iterator[tuple[float, float]]:
        """Yield points on a pipe's crossings, each as a share of its length and the least depth of its crown.

        The depth is below the straight line between the ground at the pipe's ends.
        """
        ground = self.profile[pipe]
        shares, sag = np.linspace(0, 1, len(ground)), np.linspace(ground[0], ground[-1], len(ground)) - ground
        for crossing in self.crossings[pipe] or ():
            for share in (crossing.start, *shares[(shares > crossing.start) & (shares < crossing.end)], crossing.end):
                yield max(float(share), 1e-3), crossing.cover + float(np.interp(share, shares, sag))

    def resample(self, pipes: Ints, terrain: Callable[[Floats], Floats]) -> None:
        """Update the length and ground profile of pipes whose ends have changed.

        Over a hole in the terrain the ground runs straight.
        """
        down, samples = self.down[pipes], self.profile.shape[1]
        points = np.linspace(self.xy[pipes], self.xy[down], samples, axis=1)[:, 1:-1]
        profile = np.linspace(self.ground[pipes], self.ground[down], samples, axis=1).round(3)
        found = terrain(points.reshape(-1, 2)).reshape(len(pipes), samples - 2)
        profile[:, 1:-1] = np.where(np.isnan(found), profile[:, 1:-1], found)
        self.profile[pipes], self.length[pipes] = profile, distances(self.xy[pipes], self.xy[down])

    def add_leaves(self, xy: Floats, ground: Floats, down: Ints, system: System) -> Ints:
        """Add nodes, each with a straight pipe over evenly sloping ground to `down`, and return their rows."""
        profile = np.linspace(ground, self.ground[down], self.profile.shape[1], axis=1).round(3)
        leaves = Network(xy.round(3), ground, down, profile, place=self.place[down])
        leaves.length = np.hypot(*(leaves.xy - self.xy[down]).T)
        leaves.system[:] = system
        return self.extend(leaves)
