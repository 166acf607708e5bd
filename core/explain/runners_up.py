"""What each zone would cost under each other system: its own part is solved again, against the margins of the rest."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.forest import members
from ..estimates.constraints import COLLECTORS, Constraints
from ..estimates.estimated_plan import EstimatedPlan
from ..estimates.house_costs import HOUSE_OPTIONS
from ..model.design import Design
from ..model.kinds import System
from ..programme.margins import Remainders
from ..programme.parts import Parts, batches, joined_up
from .margins import IMPOSSIBLE

SMALLEST_VACUUM_ZONE = 20
"""Fewer houses can never pay for a vacuum station of their own."""


class Switch(NamedTuple):
    """One zone under another system."""

    zone: int
    system: System
    houses: Ints
    nodes: Ints
    """Those that take the system. A house that joins a sewer which is there anyway leaves that sewer as it is."""
    extra: float = np.nan
    """A year, for the whole design."""


class _Group(NamedTuple):
    """Switches to one system that share no node, and so have their nodes' costs worked out together."""

    constraints: Constraints
    houses: Ints
    copies: Ints


class SwitchCosts:
    """The parts of a tree that some switches change, which can be solved at any prices."""

    def __init__(self, plan: EstimatedPlan, switches: list[Switch]) -> None:
        self._plan, forest, house_node = plan, plan.tree.forest, plan.tree.houses.node
        self._houses_at = members(house_node, len(forest))
        changed = [np.union1d(switch.nodes, house_node[switch.houses]) for switch in switches]
        of_zone = {switch.zone: nodes for switch, nodes in zip(switches, changed)}
        of_zone = {zone: joined_up(forest, nodes) for zone, nodes in of_zone.items()}
        copied = [of_zone[switch.zone] for switch in switches]
        self._batches = []
        for batch in batches(list(map(len, copied)), plan.collectors):
            parts = Parts.along_tree(forest, copied[batch])
            self._batches.append((parts, self._groups(parts, switches[batch], changed[batch])))

    def _groups(self, parts: Parts, switches: list[Switch], changed: list[Ints]) -> list[_Group]:
        left, groups = list(range(len(switches))), []
        while left:
            system, numbers, taken = switches[left[0]].system, [], set[int]()
            for number in left:
                if switches[number].system == system and taken.isdisjoint(nodes := changed[number].tolist()):
                    numbers.append(number)
                    taken.update(nodes)
            left = sorted(set(left) - set(numbers))
            houses = np.concatenate([switches[number].houses for number in numbers])
            piped = np.concatenate([switches[number].nodes for number in numbers])
            copies = np.concatenate([parts.copies(number, changed[number]) for number in numbers])
            at_nodes = np.concatenate([self._houses_at[node] for node in sorted(taken)])
            groups.append(
                _Group(self._switched(houses, piped, system), at_nodes, copies[np.argsort(parts.nodes[copies])])
            )
        return groups

    def _switched(self, houses: Ints, nodes: Ints, system: System) -> Constraints:
        constraints = self._plan.constraints
        if system not in COLLECTORS:
            return constraints.with_system(houses, nodes, system)
        # Each house gets the collector at its node, and drains to it unless it lies too low.
        at_houses = np.intersect1d(nodes, self._plan.tree.houses.node[houses])
        return constraints.with_system(houses, nodes, System.NONE).with_collector(at_houses, system)

    def at(self, plan: EstimatedPlan, rest: Remainders) -> Floats:
        """Return what each switch alone costs more, for a plan with the first one's tree and constraints."""
        programme = plan.programme
        extras: list[Floats] = [np.empty(0)]
        for parts, groups in self._batches:
            costs = programme.nodes.at(parts.nodes)
            for constraints, houses, copies in groups:
                costs.put(copies, plan.node_costs(constraints, parts.nodes[copies], houses))
            known, stretches = programme.subtrees.at(parts.known), programme.stretches.at(parts.nodes)
            extras.append(parts.extra_costs(known, rest, costs, stretches))
        return np.concatenate(extras)


def costed_switches(plan: EstimatedPlan, design: Design, systems: list[System], asked: Constraints) -> list[Switch]:
    """Return every switch that is possible, with its cost.

    One saves only where the planner's own zones or threshold forbid it. If it seems to save by making a zone that is
    too small it is left out, and else it is within the estimates' doubt, and counts as costing the same.
    """
    parameters, switches, found = plan.estimates.parameters, _switches(plan, design, systems), []
    for switch, extra in zip(switches, SwitchCosts(plan, switches).at(plan, plan.margins.remainders).tolist()):
        is_forced = (asked.house[switch.houses] != System.NONE).any() or asked.must_connect[switch.houses].any()
        if extra < 0 and not (is_forced or parameters.threshold_binds):
            extra = np.inf if len(switch.houses) < parameters.min_zone and switch.system != System.ONSITE else 0.0
        if abs(extra) < IMPOSSIBLE * plan.estimates.yardstick:
            found.append(switch._replace(extra=extra))
    return found


def runners_up(switches: list[Switch]) -> list[Switch]:
    """Return the cheapest switch of each zone that has any."""
    return list({switch.zone: switch for switch in sorted(switches, key=lambda each: -each.extra)}.values())


def _switches(plan: EstimatedPlan, design: Design, systems: list[System]) -> list[Switch]:
    house_node, switches = plan.tree.houses.node, []
    houses_of = members(np.where((house_node >= 0) & ~design.houses.obliged, design.houses.zone, -1), len(systems))
    pipes_of = members(design.network.zone, len(systems))
    for zone, (own_system, houses, pipes) in enumerate(zip(systems, houses_of, pipes_of)):
        nodes = np.union1d(design.network.place[pipes], house_node[houses])
        collectors = plan.plan.collector[nodes]
        own_nodes = nodes[collectors == System.NONE] if own_system == System.ONSITE else nodes
        may_use_vacuum = len(houses) >= SMALLEST_VACUUM_ZONE or System.VACUUM in collectors
        for system in HOUSE_OPTIONS if len(houses) else ():
            if system != own_system and (system != System.VACUUM or may_use_vacuum):
                switches.append(Switch(zone, system, houses, own_nodes))
    return switches
