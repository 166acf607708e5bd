"""Rough sizes, levels and losses for every way to serve each stretch and house of a tree. No money yet."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Floats, Ints
from ..base.forest import totals
from ..base.geometry import as_complex, distances, sags
from ..hydraulics.friction import area, head_loss
from ..hydraulics.sewage import drain_depth, peak_factor
from ..hydraulics.simultaneity import pumps_running
from ..hydraulics.sulphide import MOST_SULPHIDE
from ..layout.manholes import OFF_LINE
from ..model.land import easement_lengths
from ..model.tree import Tree
from ..settings.settings import Settings
from ..systems.gravity.criteria import channel_of, slope_limits
from ..systems.grouping import reaches_tank
from ..systems.loads import greatest_day
from ..systems.obligation import are_exempt, obliged_within
from ..systems.pressure.devices import choose_models
from ..systems.septicity import TANK_BORE, ebod_of, formed_in
from ..systems.stations.duty import HEAD_MARGIN, cleansing_flow, station_output, vacuum_head
from ..systems.vacuum.sawtooth import most_lift

LEVEL_STEP = 0.15
"""Metres of depth, or of lift, from one level of the programme to the next."""
MAIN_VELOCITY, EASED_VELOCITY = 1.05, 0.95
"""m/s. Where sized mains tend to run, between self-cleansing and dear friction; and those that are short of head."""
RUNNING_PER_ROOT = 1 / 3
"""About 1 + √n/3 of n grinder pumps run together at the default probability."""
CLEANSING_SHARE = 0.9
"""Of the design flow, what can be counted on to clean a main."""
LOCAL_LOSSES = 1.1
"""On top of friction, as in the default parameters."""
CONNECTION_GRADIENT = 0.06
"""Metres of head lost in a metre of a grinder pump's 32 mm connection."""
USUAL_CONNECTION, USUAL_TANK = 0.032, 0.04
"""Its bore in metres, and the m³ that stand in the pump's tank."""
HEAD_IN_HAND = 1.0
STATION_HEAD_IN_HAND = 4.0
"""Metres. A station lifts from its well, which lies below its main."""
STEEPER_THAN_FLATTEST = 1.3
"""A sewer gets the smallest size that needs at most this times the slope of the flattest."""
VACUUM_FRICTION = 0.8
"""Metres of vacuum set aside for friction; but lifts keep at least the share below."""
LEAST_SHARE_FOR_LIFTS = 0.7
MIXTURE_PER_SEWAGE = 7
"""Sewage and air, at the air table's middle ratio of 6."""
NODES_IN_REACH = 5
PITS_NEIGHBOURS = 0.7
"""Houses at neighbouring nodes that share a valve pit, on average."""


@dataclass
class CollectorSizes:
    """One collector along every stretch, in one direction."""

    od: Floats
    gain: Ints
    floor: Ints
    needs_flushing: Bools | bool = False


class Presizing:
    def __init__(
        self, tree: Tree, settings: Settings, connected: Bools | None = None, above: Floats | None = None
    ) -> None:
        """`connected` says which houses to expect in the pipes; by default, all. A piece of a tree has `above` instead:
        the persons and the buildings at and above each node."""
        self.tree, self.settings, self.parameters = tree, settings, settings.parameters
        network, houses = tree.network, tree.houses
        counted = houses.node if connected is None else np.where(connected, houses.node, -1)
        if above is None:
            above = np.array([tree.forest.sum_up(totals(counted, each, len(network))) for each in (houses.load, 1.0)])
        self.persons, self.buildings = above
        self.is_spur = self.buildings <= self.parameters.pumped_houses
        self.growth = max(self.parameters.growth, 1) if self.parameters.two_loads else 1.0
        future = self.growth * self.persons
        self.peak = future * settings.flow_per_person * peak_factor(future, self.parameters)
        # The least output or the peak; and where those are alike, more for what a station above delivers at once.
        self.station_output = np.hypot(self.peak, station_output(0, settings))
        self.rise = network.profile[:, -1] - network.profile[:, 0]
        self.easement = easement_lengths(network.easements, network.length)
        self._mains()
        self._sewers()
        self._lifts()
        self._houses()

    def _mains(self) -> None:
        series, parameters, network = self.settings.mains, self.parameters, self.tree.network
        one_pump = self.settings.pumps[self.settings.first_pump].nominal
        running = np.where(self.is_spur, 1, 1 + np.sqrt(self.buildings) * RUNNING_PER_ROOT)
        if parameters.flow_method == "table":
            running = pumps_running(self.buildings, parameters)
        flow = np.maximum(one_pump * running, self.peak + one_pump)
        size, eased = (
            np.minimum(np.searchsorted(area(series.bore) * velocity, flow), len(series.od) - 1)
            for velocity in (MAIN_VELOCITY, EASED_VELOCITY)
        )
        self.main_od = series.od[size]
        volume = area(series.bore[size]) * network.length
        self.sulphide = formed_in(volume, series.bore[size], ebod_of(self.settings))
        """Grams a second."""
        # Before a station is added, pipes grow as far as self-cleansing lets them.
        widest = np.searchsorted(cleansing_flow(series.bore, parameters), CLEANSING_SHARE * flow) - 1
        bore = series.bore[np.maximum(eased, widest)]
        self.usual_friction, self.friction = (
            LOCAL_LOSSES * head_loss(flow, each, network.length, parameters.roughness / 1000)
            for each in (series.bore[size], bore)
        )
        self.main_level = network.ground - parameters.pressure_cover
        self.station_ceiling = self.main_level + ((1 - HEAD_MARGIN) * parameters.station_head - STATION_HEAD_IN_HAND)

    def _gains(self, metres: Floats) -> Ints:
        """Return the metres in levels. They are rounded as a running total, so that errors do not add up."""
        forest = self.tree.forest
        running = np.round(forest.sum_down(metres) / LEVEL_STEP)
        return (running - forest.at_next(running)).astype(int)

    def _sewers(self) -> None:
        network, parameters, series = self.tree.network, self.parameters, self.settings.sewers
        smallest_od = series.od[0]
        shallowest = parameters.gravity_cover + smallest_od
        self.depths = _levels(shallowest, parameters.max_depth - LEVEL_STEP)
        flows, flow_of = np.unique(np.round(self.peak, 4), return_inverse=True)
        first_flows = np.maximum(flows / self.growth / greatest_day(parameters), parameters.least_flow / 1000)
        least_slopes, _ = slope_limits(flows, series, parameters, first_flows)
        least_slopes = least_slopes[flow_of]
        ground_slope = -self.rise / np.maximum(network.length, 1e-9)
        affordable = np.maximum(STEEPER_THAN_FLATTEST * least_slopes.min(axis=1), ground_slope)
        size = (least_slopes <= affordable[:, None]).argmax(axis=1)
        sag = sags(network.beds(parameters.gravity_cover)).max(axis=1)

        def sewer(rise: Floats, slope: Floats | float, od: Floats) -> CollectorSizes:
            floor = np.minimum(np.round((sag + od - smallest_od) / LEVEL_STEP), len(self.depths) - 1)
            return CollectorSizes(od, self._gains(rise + slope * network.length), floor.astype(int))

        # Crowns meet where a pipe grows. That tells only where the ground is flat, so the sizes there count.
        on_flat = series.bore[
            (least_slopes <= STEEPER_THAN_FLATTEST * least_slopes.min(axis=1)[:, None]).argmax(axis=1)
        ]
        growth = np.maximum(self.tree.forest.at_next(on_flat) - on_flat, 0)
        cleaning_slope = channel_of(parameters).slope_for_shear(
            np.maximum(first_flows, 1e-6), series.bore[0], parameters.gravity_shear
        )
        needs_flushing = np.maximum(least_slopes.min(axis=1), ground_slope) < cleaning_slope[flow_of]
        self.sewer_forward = sewer(self.rise + growth, least_slopes[np.arange(len(size)), size], series.od[size])
        self.sewer_forward.needs_flushing = needs_flushing
        # What runs back serves a hollow only: the smallest size, with next to no flow.
        slopes_when_dry, _ = slope_limits(np.zeros(1), series, parameters)
        self.sewer_backward = sewer(-self.rise, slopes_when_dry[0, 0], np.full(len(size), smallest_od))
        self.sewer_backward.needs_flushing = True

    def _lifts(self) -> None:
        parameters = self.parameters
        spare = vacuum_head(parameters.vessel_high) - parameters.min_vacuum
        for_lifts = max(spare - VACUUM_FRICTION, LEAST_SHARE_FOR_LIFTS * spare)
        self.allowed_lift = max(min(parameters.max_lift, for_lifts) - LEVEL_STEP, 0)
        self.lifts = _levels(0, self.allowed_lift)

    @cached_property
    def vacuum_mains(self) -> tuple[CollectorSizes, CollectorSizes]:
        """A vacuum main that runs on, and one that runs back."""
        network, parameters, tables = self.tree.network, self.parameters, self.settings.vacuum
        mixture = self.growth * self.persons * parameters.vacuum_flow / 1000 * MIXTURE_PER_SEWAGE
        od = tables.od[np.minimum(np.searchsorted(tables.capacity, mixture), len(tables.od) - 1)]
        # Length uses up the allowance too, so that no route passes its limit.
        for_length = network.length * (self.allowed_lift + 2 * LEVEL_STEP) / parameters.max_branch

        def main(profile: Floats, od: Floats) -> CollectorSizes:
            lift = np.maximum(most_lift(profile, network.length, parameters), for_length)
            return CollectorSizes(od, self._gains(lift), np.zeros(len(od), int))

        beds = network.beds(parameters.pressure_cover)
        return main(beds, od), main(beds[:, ::-1], np.minimum(od, np.median(tables.od)))

    def _houses(self) -> None:
        tree, parameters = self.tree, self.parameters
        houses = tree.houses
        self.reach = reach = np.nan_to_num(tree.reach)
        street = np.where(
            np.isnan(houses.connection.ground), tree.network.ground[houses.node], houses.connection.ground
        )
        ground = np.where(houses.node >= 0, houses.ground, street)
        below_shallowest = drain_depth(ground, street, reach, parameters) - self.depths[0]
        self.drain_level = _level_at_or_past(np.maximum(below_shallowest, 0))

        self.pump_model, self.pump_units = choose_models(houses.load, self.settings)
        limit = np.array([pump.limit for pump in self.settings.pumps])[self.pump_model]
        self.pump_ceiling = ground - parameters.device_depth + limit - CONNECTION_GRADIENT * reach - HEAD_IN_HAND
        in_tank = formed_in(USUAL_TANK, TANK_BORE, ebod_of(self.settings))
        in_connection = formed_in(area(USUAL_CONNECTION) * reach, USUAL_CONNECTION, ebod_of(self.settings))
        most = MOST_SULPHIDE * houses.load * self.settings.flow_per_person
        self.pump_sulphide = np.minimum(in_tank + in_connection, most)
        """The grams a second that a house's pump would bring to its main."""
        self.can_pump = self.pump_ceiling >= np.maximum(street, tree.network.ground[houses.node])

        street = tree.network.ground[houses.node]
        self.to_node = reach = np.nan_to_num(houses.connection.direct_lengths(tree.network.xy[houses.node]))
        self.shares_pit = reaches_tank(ground, street, reach, parameters)
        at_same_node = totals(np.where(self.shares_pit, houses.node, -1), 1.0, len(tree.network))[houses.node]
        sharers = np.clip(at_same_node + PITS_NEIGHBOURS, 1, parameters.houses_per_pit)
        self.houses_at_pit = np.where(self.shares_pit, sharers, 1)
        service_lift = np.maximum(street - ground + parameters.vacuum_slope / 100 * reach, 0)
        self.pit_level = np.where(self.shares_pit, 0, _level_at_or_past(service_lift))

    @cached_property
    def is_beside_street(self) -> Bools:
        """By house: near enough to be obliged by a sewer at its node."""
        houses = self.tree.houses
        reach = obliged_within(houses.crossings.astype(bool), self.parameters)
        return (distances(houses.xy, houses.connection.foot) <= reach) & ~are_exempt(houses, self.parameters)

    @cached_property
    def branches(self) -> Floats:
        """By node: the inlets that are expected to bring sewage."""
        return totals(self.tree.network.down, self.buildings > 0, len(self.buildings))

    @cached_property
    def manholes(self) -> Floats:
        """By node: the chance that a sewer has one there. Many nodes lie within a straight pipe."""
        network, spacing = self.tree.network, self.parameters.spacing
        heading = np.angle(as_complex(network.xy[network.down] - network.xy))
        turn = np.abs((heading - heading[network.down] + np.pi) % (2 * np.pi) - np.pi)
        # An arc leaves its chord by an eighth of its length times its turn.
        off_line = totals(network.down, turn * network.length, len(network)) / 8
        # A pipe ends at a node, so on average half a stretch short of the spacing.
        for_length = network.length / np.maximum(spacing - network.length / 2, spacing / 2)
        chance = np.where(self.tree.forest.inlets == 1, for_length + off_line / OFF_LINE, 1)
        return np.where(network.down >= 0, np.minimum(chance, 1), 0)

    @cached_property
    def near_lower_nodes(self) -> tuple[Ints, Ints, Floats]:
        """Houses obliged by a sewer that stops short of their node, the stretch above it, and the distance."""
        network, houses = self.tree.network, self.tree.houses
        house = np.flatnonzero(houses.node >= 0)
        stretch, found = houses.node[house], []
        for _ in range(NODES_IN_REACH):
            distance = distances(houses.xy[house], network.xy[network.down[stretch]])
            is_near = (network.down[stretch] >= 0) & (distance <= self.parameters.connect_within)
            house, stretch = house[is_near], stretch[is_near]
            found.append((house, stretch, distance[is_near]))
            stretch = network.down[stretch]
        near_house, near_stretch, length = map(np.concatenate, zip(*found))
        return near_house, near_stretch, length

    @cached_property
    def clearance(self) -> Floats:
        """From each node to the nearest house."""
        houses = self.tree.houses
        distance, _ = cKDTree(houses.xy[houses.node >= 0]).query(self.tree.network.xy)
        return distance


def _levels(first: float, last: float) -> Floats:
    return np.arange(first, max(last, first) + 1e-9, LEVEL_STEP)


def _level_at_or_past(metres: Floats) -> Ints:
    return np.ceil(metres / LEVEL_STEP - 1e-9).astype(int)
