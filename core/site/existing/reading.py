"""From an owner's layers to a tree of pipes with all their sizes and levels."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ...base.arrays import Array, Bools, Floats, Ints
from ...base.errors import InputError, Problem, refusal
from ...base.forest import Forest, greatest
from ...base.geometry import distances
from ...base.text import joined, tr
from ...model.design import Houses
from ...model.existing import Existing, SetAside
from ...model.findings import ERROR, WARNING, Finding
from ...model.kinds import NodeKind, System
from ...model.network import Network
from ...settings.settings import Settings
from ..layer import Layer
from .completing import carry_ground_on, complete_ground, complete_inverts, complete_sizes, first_known
from .dry_weather import wet_part
from .joining import SAME_NAME, close_gaps, nodes_of, repeats, split_at_junctions, turn_to_values
from .layers import read_links, read_manholes
from .records import AT_MANHOLE, Links
from .roles.columns import LEVELS, numeric_columns, quoted
from .roles.survey import Ground, no_terrain, report, survey_manholes, survey_pipes
from .untangling import Tangle, onward_nodes

AT_PLANT = 50.0
"""Metres from a plant that was given within which the network ends at it."""
NEAR_MISS = 10.0
DEEPEST = 20.0
LEAST_SAMPLES, MOST_SAMPLES = 11, 101
METRES_A_SAMPLE = 5.0


def read_existing(
    pipes: Layer,
    nodes: Layer | None,
    terrain: Ground | None,
    plants: Floats,
    settings: Settings,
    findings: list[Finding],
) -> Existing:
    return _Reader(pipes, nodes, terrain, settings, findings).existing(plants)


class _Reader:
    def __init__(
        self, pipes: Layer, nodes: Layer | None, terrain: Ground | None, settings: Settings, findings: list[Finding]
    ) -> None:
        self.layer, self.settings, self.findings = pipes, settings, findings
        self.terrain = terrain or no_terrain
        self.set_aside: list[SetAside] = []
        self.gap = max(settings.parameters.gap, 0.01)
        self.reading = survey_pipes(pipes, self.terrain, settings.parameters)
        report(pipes, self.reading, findings)
        links = read_links(pipes, self.reading, self.set_aside, findings)
        if not len(links):
            raise self._no_sewage()
        nodes = nodes or Layer("", None, np.empty(0, object))
        of_nodes = survey_manholes(nodes, self.terrain, links.inverts_at, self.reading, settings.parameters)
        report(nodes, of_nodes, findings)
        self.manholes = read_manholes(nodes, of_nodes, links, findings)
        self.links = self._joined(links)
        self.ends, self.xy = nodes_of(self.links, self.gap)
        self._match_manholes()
        self._levels_from_manholes()

    def _no_sewage(self) -> InputError:
        return refusal(
            self.layer.name,
            tr("None of its lines carries sewage."),
            tr("Check the fields for its kind and its status."),
        )

    def _joined(self, links: Links) -> Links:
        if self.layer.is_model:
            return links
        turn_to_values(links, self.gap)
        links = split_at_junctions(links, self.manholes.xy, self.gap)
        if close_gaps(links, self.gap, self.findings):
            links = split_at_junctions(links, self.manholes.xy, self.gap)
        return links.without(repeats(links, self.gap), tr("It duplicates another pipe."), self.set_aside)

    def _match_manholes(self) -> None:
        """Match a manhole to each node: by name, or else by place."""
        manholes, names, is_named = self.manholes, np.full(len(self.xy), None), self.links.names.astype(bool)
        names[self.ends[is_named]] = self.links.names[is_named]
        named = {name: row for row, name in enumerate(manholes.name) if name}
        by_name = np.array([named.get(name, -1) for name in names])
        is_same = distances(np.vstack([manholes.xy, (np.inf, np.inf)])[by_name], self.xy) <= SAME_NAME
        distance, by_place = cKDTree(manholes.xy).query(self.xy)
        self.manhole = np.where(is_same, by_name, np.where(distance <= max(self.gap, AT_MANHOLE), by_place, -1))
        own_names = self._at_nodes(manholes.name, None)
        self.names = np.where(own_names.astype(bool), own_names, names)

    def _at_nodes(self, values: Array, otherwise: Any = np.nan) -> Array:
        return np.append(values, otherwise)[self.manhole]

    def _levels_from_manholes(self) -> None:
        """Set the ground at the nodes, and fill in missing inverts from depths and from the manholes' floors.

        A depth is below the cover level, if there is one, and else below the terrain.
        """
        links, manholes, count = self.links, self.manholes, len(self.xy)
        of_pipes = greatest(self.ends.ravel(), np.nan_to_num(links.ground.ravel(), nan=-np.inf), count)
        cover = first_known(self._at_nodes(manholes.cover), np.where(of_pipes < LEVELS[0], np.nan, of_pipes))
        on_terrain = self.terrain(self.xy)
        top = first_known(cover, on_terrain)
        floor = first_known(self._at_nodes(manholes.invert), top - self._at_nodes(manholes.depth))
        self.ground = first_known(on_terrain, cover, floor + self._at_nodes(manholes.depth))
        # A main leaves its well, and passes a manhole, far above the floor.
        floors = np.where((links.system == System.GRAVITY)[:, None], floor[self.ends], np.nan)
        links.invert = first_known(links.invert, top[self.ends] - links.depth, floors)

        depth = self.ground[self.ends] - links.invert
        if (is_off := ((depth < 0) | (depth > DEEPEST)).any(axis=1) & ~links.is_overflow).any():
            cause = tr("Its invert lies above the ground, or over {depth:g} m below it.", depth=DEEPEST)
            remedy = tr("Check that its levels are not depths, and share the terrain model's datum.")
            self._warn("levels_off", cause, remedy, links.source[is_off])

    def _warn(self, code: str, cause: str, remedy: str, sources: Iterable[str]) -> None:
        message = Problem(self.layer.name, cause, "", list(dict.fromkeys(sources))).text()
        self.findings.append(Finding(WARNING, code, message, remedy))

    def _outlets(self, plants: Floats) -> Bools:
        """Return whether each node is an outlet: one called so, or the nearest to a plant.

        A dead end is preferred if it is nearly as near.
        """
        is_outlet, is_tip = self._at_nodes(self.manholes.is_outlet, False), np.bincount(self.ends.ravel()) == 1
        for plant in plants:
            distance = distances(self.xy, plant)
            if distance.min() <= AT_PLANT and not is_outlet[distance <= AT_PLANT].any():
                is_outlet[np.argmin(distance - NEAR_MISS * is_tip)] = True
        return is_outlet

    def existing(self, plants: Floats) -> Existing:
        is_outlet = self._outlets(plants)
        leaving = Tangle(self.links, self.ends, self.ground, is_outlet).ways_out()
        mean, inflow = (self._at_nodes(flows, 0) for flows in (self.manholes.mean, self.manholes.inflow))
        leaving = wet_part(self.links, self.ends, leaving, (mean + inflow) * self.layer.is_model, self.set_aside)
        if (leaving < 0).all():
            raise self._no_sewage()
        leaving = self._with_levels(leaving)
        network, nodes = self._network(leaving)
        network.inflow += inflow[nodes]
        self._report_set_aside()

        roots, (to_plant, _) = np.flatnonzero(network.down < 0), cKDTree(plants).query(network.xy)
        at_plant = to_plant <= AT_PLANT + NEAR_MISS
        self._report_outlets(network, roots[~at_plant[roots] & ~is_outlet[nodes[roots]]])
        persons = network.along + mean[nodes] / self.settings.flow_per_person
        at = np.flatnonzero(persons)
        source = np.where(network.along > 0, network.pipe_source, network.node_source)[at]
        loads = Houses(
            network.xy[at], persons=persons[at].round(6), source=source, node=at, id=np.arange(1, len(at) + 1)
        )
        return Existing(network, loads, self.set_aside, ~at_plant[network.forest().root] & at_plant[roots].any())

    def _with_levels(self, leaving: Ints) -> Ints:
        """Return `leaving` less the pieces in which nothing has a level, which are set aside."""
        piece, has_level = Forest(onward_nodes(self.ends, leaving)).root, np.isfinite(self.ground)
        has_level |= (leaving >= 0) & np.isfinite(self.links.invert[leaving]).any(axis=1)
        is_lost = (leaving >= 0) & ~np.isin(piece, piece[has_level])
        if is_lost.sum() == (leaving >= 0).sum():
            raise self._no_levels()
        reason = tr("It is detached, and has no inverts and no ground level.")
        self.set_aside += [SetAside(self.links.line[row], self.links.source[row], reason) for row in leaving[is_lost]]
        return np.where(is_lost, -1, leaving)

    def _no_levels(self) -> InputError:
        if self.terrain is no_terrain:
            cause = tr("No field was found to hold its inverts, and there is no terrain model.")
        else:
            cause = tr("No field was found to hold its inverts, and the terrain model misses it.")
        remedy = tr(
            "Give a terrain model that covers it, or its manholes, or name the fields with --field invert_up=NAME "
            "invert_dn=NAME. Those with numbers are: {fields}.",
            fields=quoted(self.reading.unused(numeric_columns(self.layer))),
        )
        return refusal(self.layer.name, joined([cause, *self.reading.doubts]), remedy)

    def _network(self, leaving: Ints) -> tuple[Network, Ints]:
        """Return the network of the links in `leaving`, and each row's node.

        Its pipes are in the owner's order, and the outlets follow them.
        """
        onward = onward_nodes(self.ends, leaving)
        tails = np.flatnonzero(leaving >= 0)
        tails = tails[np.argsort(leaving[tails])]
        nodes = np.append(tails, np.setdiff1d(onward[tails], tails))
        row_of, pipes = np.full(len(self.xy) + 1, -1), np.arange(len(tails))
        row_of[nodes] = np.arange(len(nodes))
        links, is_reversed = self.links.at(leaving[tails]), self.ends[leaving[tails], 0] != tails
        links.turn(is_reversed)
        links.mark(is_reversed, "direction")

        network = Network(
            self.xy[nodes], self.ground[nodes].round(3), row_of[onward[nodes]], node_source=self.names[nodes]
        )
        network.node_id, network.pipe_id[pipes] = np.arange(1, len(nodes) + 1), pipes + 1
        network.kind[len(pipes) :], network.existing[len(pipes) :] = NodeKind.PLANT, links.is_built.any()
        for pipe, line in enumerate(links.line):
            between = shapely.get_coordinates(line)[1:-1]
            network.shape[pipe] = shapely.linestrings(
                np.vstack([network.xy[pipe], between, network.xy[network.down[pipe]]])
            )
        length = first_known(links.length, shapely.length(network.shape[pipes]))
        network.length[pipes] = np.where(links.is_built, np.maximum(length.round(3), 0.001), length)
        network.system[pipes], network.existing[pipes], network.pipe_source[pipes] = (
            links.system,
            links.is_built,
            links.source,
        )
        network.od[pipes], network.bore[pipes], network.barrels[pipes] = links.od, links.bore, links.barrels
        network.invert_up[pipes], network.invert_dn[pipes] = links.invert.T
        network.own_n[pipes], network.most_flow[pipes] = links.own_n, links.most_flow
        network.along[pipes], network.inflow[pipes] = links.persons, links.inflow
        network.output[pipes] = np.maximum(links.output, self._at_nodes(self.manholes.output, 0)[tails])
        is_top = links.is_rising & (network.forest().inlets[pipes] == 0)
        is_well = is_top | self._at_nodes(self.manholes.is_well, False)[tails] | (network.output[pipes] > 0)
        network.kind[pipes[is_well & (links.system == System.PRESSURE)]] = NodeKind.PUMP_STATION
        self._complete(network, links)
        return network, nodes

    def _lay_ground(self, network: Network, pipes: Ints) -> None:
        samples = int(np.clip(network.length.max() / METRES_A_SAMPLE + 1, LEAST_SAMPLES, MOST_SAMPLES))
        points = shapely.line_interpolate_point(
            network.shape[pipes, None], np.linspace(0, 1, samples)[1:-1], normalized=True
        )
        between = self.terrain(shapely.get_coordinates(points)).reshape(len(pipes), -1)
        at_end = np.where(network.down < 0, network.ground, network.ground[network.down])
        network.profile = np.linspace(network.ground, at_end, samples, axis=1).round(3)
        network.profile[pipes, 1:-1] = first_known(between, network.profile[pipes, 1:-1])

    def _complete(self, network: Network, links: Links) -> None:
        pipes, settings = np.arange(len(links)), self.settings
        links.mark(complete_sizes(network, settings)[pipes], "diameter")
        for end, name in enumerate(("invert_up", "invert_dn")):
            links.mark(np.isnan(links.invert[:, end]), name)
        self._lay_ground(network, pipes)
        complete_inverts(network, settings)
        has_no_ground = np.isnan(network.ground)
        if np.isnan(network.invert_up + network.invert_dn)[pipes].any():
            carry_ground_on(network, settings)
            self._lay_ground(network, pipes)
            complete_inverts(network, settings)
        if (no_ground := has_no_ground | complete_ground(network, settings)).any():
            links.mark(no_ground[pipes], "ground")
            self._lay_ground(network, pipes)
        network.inferred[pipes] = [" ".join(sorted(names)) or None for names in links.inferred]
        if no_ground.all():
            message = tr("There is no terrain model, so cover was not checked and costs are for the least depth.")
            self.findings.append(Finding(WARNING, "no_terrain", message, tr("Give one.")))
        for code, names, cause in (
            (
                "no_inverts",
                {"invert_up", "invert_dn"},
                tr("An invert is missing, and was inferred from the next ones or the ground."),
            ),
            ("no_diameter", {"diameter"}, tr("Its diameter is missing, or it is not round. One was inferred.")),
        ):
            if sources := [source for source, own in zip(links.source, links.inferred) if own & names]:
                self._warn(
                    code,
                    cause,
                    tr("The pipes layer marks each. Survey them before relying on their capacity."),
                    sources,
                )

    def _report_set_aside(self) -> None:
        by_reason = defaultdict(list)
        for link in self.set_aside:
            by_reason[link.reason].append(link.source)
        for reason, sources in by_reason.items():
            self._warn("set_aside", reason, tr("The layer “Set aside” has them."), sources)

    def _report_outlets(self, network: Network, unexplained: Ints) -> None:
        """Report the outlets that nothing explains, if the network has more than one outlet.

        Flow is taken to leave wherever a pipe ends on nothing, which is often a slip of the drawing.
        """
        pipes, root, count = np.flatnonzero(network.down >= 0), network.forest().root, np.sum(network.down < 0)
        remedy = tr("If it is no outlet, join the pipes, or draw them along the flow.")
        for outlet in unexplained if count > 1 else ():
            xy = tuple(network.xy[outlet])
            gap = shapely.distance(shapely.Point(xy), network.shape[pipes[root[pipes] != outlet]]).min()
            if gap < NEAR_MISS:
                message = tr("Flow ends here, {gap:.1f} m from another pipe, which was checked without it.", gap=gap)
                self.findings.append(Finding(ERROR, "loose_end", message, remedy, xy=xy))
            else:
                message = tr("Flow ends here. The network has {count} such outlets.", count=count)
                self.findings.append(Finding(WARNING, "outlet", message, remedy, xy=xy))
