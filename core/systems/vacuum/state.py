"""Air, friction, lifts and the vacuum at every node (Ogiołda and Strycki, with lifts added)."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...base.arrays import Floats
from ...base.forest import greatest, totals
from ...hydraulics.friction import head_loss
from ...model.design import Design
from ...model.kinds import System
from ...settings.catalogue import VacuumTables
from ...settings.settings import Settings
from ..loads import pipe_growth
from ..stations.duty import vacuum_head
from .sawtooth import Lift, profile_of

VISCOSITY = 1.04e-6


def air_ratios(length: Floats, persons: Floats, tables: VacuumTables) -> Floats:
    """Return the range (low, high) of air to sewage from the table.

    It is in the row at or above the length, and the column at or below the density.
    """
    row = np.minimum(np.searchsorted(tables.lengths, length), len(tables.lengths) - 1)
    density = np.round(persons / np.maximum(length, 1e-9), 2)
    return tables.ratios[row, np.maximum(np.searchsorted(tables.densities, density + 1e-9) - 1, 0)]


def equivalent_flow(sewage: Floats, air: Floats) -> Floats:
    """The flow of water that loses as much head as the mixture, taken as one fluid as heavy as its sewage."""
    return np.sqrt(sewage * (sewage + air))


class VacuumState:
    """The flows, lifts and vacuum in a design's vacuum mains.

    Arrays have a row for every node. Flows are for all barrels together.
    """

    def __init__(self, design: Design, settings: Settings) -> None:
        self.network = network = design.network
        self.parameters = parameters = settings.parameters
        self.is_main, count = network.system == System.VACUUM, len(network)
        self.forest = forest = network.runs(System.VACUUM)
        self.branch = np.where(self.is_main, forest.root, -1)
        length, persons = (
            network.length * self.is_main,
            design.load_at_nodes(pipe_growth(design.houses, settings.parameters)) * self.is_main,
        )
        self.distance = forest.sum_down(length)
        self.branch_length = totals(self.branch, length, count)[forest.root]
        self.branch_persons = totals(self.branch, persons, count)[forest.root]
        low, high = air_ratios(self.branch_length, self.branch_persons, settings.vacuum).T
        farthest = greatest(self.branch, self.distance, count, 1e-9)[forest.root]
        self.ratio = low + (high - low) * self.distance / farthest
        self.entering = persons * parameters.vacuum_flow / 1000
        self.sewage, self.air = forest.sum_up(self.entering), forest.sum_up(self.entering * self.ratio)
        self.at_vessel = vacuum_head(parameters.vessel_high)

    @cached_property
    def lifts(self) -> dict[int, list[Lift]]:
        return {
            pipe: profile_of(self.network, pipe, self.parameters)[1] for pipe in np.flatnonzero(self.is_main).tolist()
        }

    @cached_property
    def lift(self) -> Floats:
        lift = np.zeros(len(self.is_main))
        lift[list(self.lifts)] = [sum(height for _, height in lifts) for lifts in self.lifts.values()]
        return lift

    @cached_property
    def route_lift(self) -> Floats:
        return self.forest.sum_down(self.lift)

    def water_flow(self, far_only: bool = False) -> Floats:
        if not far_only:
            return equivalent_flow(self.sewage, self.air)
        entering = self.entering * (self.forest.inlets == 0)
        return equivalent_flow(self.forest.sum_up(entering), self.forest.sum_up(entering * self.ratio))

    def loss(self, far_only: bool = False) -> Floats:
        network, roughness = self.network, self.parameters.vacuum_roughness / 1000
        flow, bore = self.water_flow(far_only) / network.barrels, np.where(self.is_main, network.bore, 1)
        return head_loss(flow, bore, network.length, roughness, VISCOSITY) * self.is_main

    def vacuum(self, far_only: bool = False) -> Floats:
        """Return the vacuum at each node, in metres below the atmosphere, with the vessel at its weakest."""
        return self.at_vessel - self.route_lift - self.forest.sum_down(self.loss(far_only))
