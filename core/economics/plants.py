"""What an outlet needs built for its load, and what that costs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools
from ..model.network import Network
from ..model.outlet import Outlet, PlantKind
from ..settings.unit_cost import UnitCost
from .unit_costs import UnitCosts

OTHER_NETWORK = 10_000.0
"""A manhole of another network leads to a plant of at least this many population equivalents. Assumed."""


class PlantWorks(NamedTuple):
    kind: PlantKind | None
    """None where nothing is built."""
    size: float
    """The population equivalents that are built for: a whole plant, or what an existing one lacks."""
    cost: UnitCost
    """The cost, less inlet pumps, and less an existing plant's charge by the cubic metre."""


def plant_works(
    outlet: Outlet, load: float, is_manhole: bool, unit: UnitCosts, today: float = 0.0, reserve: float = 0.0
) -> PlantWorks:
    """Return what an outlet needs built for its load, and the cost.

    `today` is the part of the load that arrives already. Only a new plant is costed for that too.
    `reserve` is built for on top of the usual growth.
    """
    today = 0.0 if outlet.new else today
    load = max(load - today, 0)
    future = max(load * unit.settings.parameters.growth + reserve, 0)
    size = future if outlet.new else max(future - outlet.spare, 0)
    existing_upkeep = unit.existing_upkeep(today + load) - unit.existing_upkeep(today)
    if is_manhole and load < OTHER_NETWORK:
        existing_upkeep = unit.existing_upkeep(OTHER_NETWORK) * load / OTHER_NETWORK
    if not size:
        return PlantWorks(None, 0.0, UnitCost(0.0, 0.0, existing_upkeep))
    kinds = [outlet.kind] if outlet.kind else unit.plant_kinds(size)
    kind = min(kinds, key=lambda each: unit.new_plant(each, size, load * size / future).annual)
    if outlet.new:
        return PlantWorks(kind, size, unit.new_plant(kind, size, load))
    return PlantWorks(kind, size, unit.plant_works(kind, size)._replace(upkeep=existing_upkeep))


def works_at(
    network: Network, node: int, load: float, unit: UnitCosts, today: float = 0.0, reserve: float = 0.0
) -> PlantWorks:
    return plant_works(network.outlet[node], load, bool(np.isfinite(network.inlet[node])), unit, today, reserve)


def at_existing_plant(network: Network) -> Bools:
    """Return whether each node drains to an existing plant, where its sewage is charged by the cubic metre."""
    is_existing = np.zeros(len(network), bool)
    outlets = np.flatnonzero(network.down < 0)
    is_existing[outlets] = [not outlet.new for outlet in network.outlet[outlets]]
    return is_existing[network.forest().root]
