"""All that follows from a sized design. Designing and checking share it, so they cannot disagree."""

from __future__ import annotations

from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.forest import totals
from ..hydraulics.friction import area
from ..hydraulics.solver import solve
from ..model.design import Design
from ..model.kinds import NodeKind
from ..model.remedy import Remedy
from ..settings.settings import YEAR, Settings
from .gravity.state import GravityState
from .loads import Loads
from .pressure.devices import sized_for
from .pressure.energy import likely_energy
from .pressure.fittings import high_points, place_fittings
from .pressure.flows import Flows
from .pressure.protection import Surge
from .pressure.reliability import Reliability, simulate
from .pressure.shut_out import cut_outs
from .pressure.state import PumpedState
from .pressure.verification import Verified, verify
from .septicity import HOUR, Septicity
from .stations.wet_well import WetWell, duty_pumps, size_wet_well
from .treatment.balance import Balance, balances
from .vacuum.state import VacuumState
from .vacuum.station import VacuumPlant, size_vacuum_plant
from .vacuum.valves import division_valves

VELOCITY_TOLERANCE = 0.005
SHEAR_TOLERANCE = 0.995
PIT_VOLUME = 0.04


class Analysis:
    """The flows, heads and equipment of a sized design, each worked out when first asked for.

    `quick` takes nominal flows in place of verified ones.
    """

    def __init__(self, design: Design, settings: Settings, quick: bool = False, flows: Flows | None = None) -> None:
        self.design, self.settings, self.quick = design, settings, quick
        self.network, self.parameters = design.network, settings.parameters
        self.loads = Loads.of(design, settings)
        self.pumped = PumpedState(design, settings, self.loads, flows)

    def in_full(self) -> Analysis:
        """Return a copy that is no longer quick, keeping the work that does not depend on that."""
        full = copy(self)
        full.quick = False
        for name in ("verified", "clean_velocity", "slow", "fittings", "energy", "reliability", "surge"):
            vars(full).pop(name, None)
        return full

    def for_notes(self) -> Analysis:
        """Return the same with a copy of the design, on which ids, zones, reasons and margins may be noted."""
        noted = copy(self)
        noted.design = self.design.copy()
        noted.network = noted.design.network
        return noted

    @cached_property
    def gravity(self) -> GravityState:
        return GravityState(self.network, self.settings, self.loads, self.pumped)

    @cached_property
    def vacuum(self) -> VacuumState:
        return VacuumState(self.design, self.settings)

    @cached_property
    def verified(self) -> Verified:
        pumped = self.pumped
        return Verified.nominal(pumped, np.empty(0, int)) if self.quick else verify(pumped)

    @cached_property
    def clean_velocity(self) -> Floats:
        return np.maximum(self.verified.clean_flow, self.pumped.flows.steady) / self.pumped.area

    @cached_property
    def slow(self) -> Bools:
        return self.pumped.pumped & (self.clean_velocity < self.pumped.required - VELOCITY_TOLERANCE)

    @cached_property
    def fittings(self) -> dict[str, Ints]:
        counted = self.design.counted_nodes
        return {kind: nodes[counted[nodes]] for kind, nodes in place_fittings(self.pumped, self.slow).items()}

    @cached_property
    def needs_flushing(self) -> Bools:
        """By node: whether its pipe is a gravity sewer that the first year's peak does not clean."""
        pipes = self.gravity.pipes[self.gravity.shear < SHEAR_TOLERANCE * self.parameters.gravity_shear]
        return np.isin(np.arange(len(self.network)), pipes)

    @cached_property
    def division_valves(self) -> Bools:
        return division_valves(self.network)

    @cached_property
    def surge(self) -> Surge:
        return Surge(self.pumped, self.verified, high_points(self.pumped))

    @cached_property
    def septicity(self) -> Septicity:
        working, _ = self.tanks
        return Septicity(self.pumped, self.gravity, self.in_wells, working[self.pumped.sources.device] / 2)

    @property
    def remedies(self) -> list[Remedy]:
        if not self.pumped.pumped.any():
            return []
        return [*self.septicity.remedies, *self.surge.remedies, *self.cut_outs]

    @cached_property
    def cut_outs(self) -> list[Remedy]:
        return cut_outs(self.pumped)

    @cached_property
    def energy(self) -> Floats:
        return likely_energy(self.pumped, self.quick)

    @cached_property
    def reliability(self) -> Reliability:
        return simulate(self.pumped, self.energy)

    @cached_property
    def wells(self) -> dict[int, WetWell]:
        """The wet well of each station, by node.

        Outputs are those of its pumps alone on the main, when they cycle fastest.
        """
        sources, (mains, pumps) = self.pumped.sources, self.pumped.hydraulic_model
        stations = np.arange(sources.houses, len(sources))
        duty = duty_pumps(sources.nominal[stations])
        source = np.repeat(stations, duty)
        share = np.concatenate([np.arange(1, count + 1) / count for count in duty] or [np.empty(0)])
        staged = {name: getattr(pumps, name)[source] for name in ("node", "suction", "curve", "head_scale")}
        pumps = replace(pumps, flow_scale=pumps.flow_scale[source] * share, **staged)
        flow = solve(mains, pumps, np.arange(len(source)), np.arange(len(source))).pump_flow
        return {
            int(node): size_wet_well(flow[source == station], self.network.inlet[node], self.parameters)
            for node, station in zip(sources.station, stations)
        }

    @cached_property
    def vacuum_plants(self) -> dict[int, VacuumPlant]:
        network, plants = self.network, {}
        for node in np.flatnonzero(network.kind == NodeKind.VACUUM_STATION).tolist():
            branches = self.vacuum.is_main & (network.down == node)
            air = float(self.vacuum.air[branches].sum())
            yearly = air * self.settings.flow_per_person / (self.parameters.vacuum_flow / 1000) * YEAR
            yearly *= self.loads.yearly_sewage[node] / max(self.loads.sewage[node], 1e-12)
            plants[node] = size_vacuum_plant(air, yearly, network.output[node], self.parameters)
        return plants

    @cached_property
    def balances(self) -> dict[int, Balance]:
        arriving = np.where(self.pumped.pumped, self.pumped.flows.head, 0)
        arriving[self.gravity.pipes] = self.gravity.flow * self.gravity.barrels
        return balances(self.design, self.loads, totals(self.network.down, arriving, len(self.network)), self.settings)

    @cached_property
    def tanks(self) -> tuple[Floats, Floats]:
        """By device: its working volume with all its vessels, and its balancing tank."""
        devices, persons = self.design.devices, self.design.load_at_devices()
        working, balancing = np.full(len(devices), PIT_VOLUME), np.zeros(len(devices))
        for model, pump in enumerate(self.settings.pumps):
            rows = devices.model == model
            size = sized_for(pump, persons[rows], self.settings, pump.nominal * devices.units[rows])
            working[rows], balancing[rows] = size.working * size.vessels, size.balancing
        return working, balancing

    @cached_property
    def in_wells(self) -> Floats:
        """By node: the cubic metres in a station that is half full."""
        held = np.zeros(len(self.network))
        for node, well in self.wells.items():
            held[node] = (self.vacuum_plants[node].sewage_volume if node in self.vacuum_plants else well.volume) / 2
        return held

    @cached_property
    def hours_to_outlet(self) -> Floats:
        """The hours that sewage takes from each node to its outlet, at the first year's mean flow."""
        network, gravity, vacuum = self.network, self.gravity, self.vacuum
        held = np.nan_to_num(area(network.bore)) * network.barrels * network.length
        held *= np.where(vacuum.is_main, vacuum.sewage / np.maximum(vacuum.sewage + vacuum.air, 1e-12), 1)
        seconds = (held + self.in_wells) / np.maximum(self.loads.first_mean, 1e-9)
        _, velocity = gravity.at(self.loads.first_mean)
        seconds[gravity.pipes] = network.length[gravity.pipes] / np.maximum(velocity, 0.01)
        return network.forest().sum_down(seconds) / HOUR

    @cached_property
    def retention(self) -> Floats:
        """Hours from each building to the outlet, with its tank half full."""
        houses, sources, (working, _) = self.design.houses, self.pumped.sources, self.tanks
        inflow = self.design.load_at_devices() * self.settings.flow_per_person
        in_tank = working / 2
        in_tank[sources.device] += area(sources.bore) * sources.length
        own = np.append(in_tank / np.maximum(inflow, 1e-9), 0)[houses.device]
        return np.where(houses.node >= 0, self.hours_to_outlet[houses.node] + own / HOUR, np.nan)
