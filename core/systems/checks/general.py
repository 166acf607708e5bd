"""Criteria that hold for every system."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...base.forest import greatest, smallest, totals
from ...base.geometry import distances
from ...base.text import joined, tr
from ...layout.station_sites import wanted_clearance
from ...model.findings import ERROR, INFO, WARNING, Finding
from ...model.kinds import NodeKind, System
from ...model.names import name_of
from ..treatment.balance import FREE_INLET_DEPTH
from .inspector import Inspector


class GeneralChecks(Inspector):
    def errors(self) -> Iterator[Finding]:
        network = self.network
        system, onward, kind = network.system, network.system[network.down], network.kind[network.down]
        wrong = (
            (system != onward)
            & ~network.is_station[network.down]
            & (kind != NodeKind.PLANT)
            & (onward != System.GRAVITY)
        )
        wrong = np.where(
            system == System.VACUUM, ~network.continues(System.VACUUM) & (kind != NodeKind.VACUUM_STATION), wrong
        )
        wrong = (wrong | (network.is_station & (system != System.PRESSURE))) & (system != System.NONE)
        message = tr("This pipe cannot feed the next one, or leave its station, as it is.")
        yield from self.each(
            ERROR, "transition", "pipes", wrong, lambda _: message, tr("Add a station, or change its system.")
        )
        depth = np.minimum(network.profile[:, 0] - network.invert_up, network.profile[:, -1] - network.invert_dn)
        cover = depth - network.od
        yield from self.each(
            ERROR,
            "cover",
            "pipes",
            self.worst_first(
                np.isin(system, (System.PRESSURE, System.VACUUM))
                & (cover < self.parameters.pressure_cover - network.od / 2 - 0.1),
                -cover,
            ),
            lambda p: tr(
                "Its cover is {cover:.2f} m; {least:.2f} m is needed.",
                cover=cover[p],
                least=self.parameters.pressure_cover,
            ),
            tr("Lay it deeper."),
        )
        peak = self.analysis.loads.peak
        yield from self.each(
            ERROR,
            "station_output",
            "nodes",
            self.worst_first(network.is_station & (network.output < peak - 1e-6), peak - network.output),
            lambda n: tr(
                "The station delivers {output:.2f} l/s, against a peak inflow of {peak:.2f} l/s.",
                output=1000 * network.output[n],
                peak=1000 * peak[n],
            ),
            tr("Redesign."),
        )

    def warnings(self) -> Iterator[Finding]:
        yield from self._layout()
        yield from self._stations()
        yield from self._buildings()

    def _layout(self) -> Iterator[Finding]:
        network = self.network
        widest = greatest(
            np.where(
                network.continues(System.GRAVITY)
                | network.continues(System.PRESSURE)
                | network.continues(System.VACUUM),
                network.down,
                -1,
            ),
            np.nan_to_num(network.od),
            len(network),
        )
        yield from self.each(
            WARNING,
            "narrows",
            "pipes",
            self.worst_first((network.od < widest - 1e-6) & (network.barrels == 1), widest - network.od),
            lambda p: tr("It is narrower than the {od:.0f} mm pipe that feeds it.", od=1000 * widest[p]),
            tr("Enlarge it."),
        )
        link = network.forest().within(network.off_street & network.off_street[network.down]).root
        length = totals(link, network.length * network.off_street, len(network))
        length[link[network.on_plot]] = 0  # The planner knows that a plot lies off the street.
        yield from self.each(
            WARNING,
            "off_street",
            "pipes",
            self.worst_first(length > 0, length),
            lambda p: tr("It ends a link of {length:,.0f} m that runs off the streets.", length=length[p]),
            tr("Check the right of way, or draw a route."),
        )
        sewers = np.where(network.system == System.GRAVITY, network.down, -1)
        is_existing = np.array([not outlet.new for outlet in network.outlet], bool)
        depth = network.ground - smallest(sewers, np.nan_to_num(network.invert_dn), len(network))
        yield from self.each(
            INFO,
            "plant_inlet",
            "nodes",
            self.worst_first(
                (network.kind == NodeKind.PLANT) & np.isnan(network.inlet) & (depth > FREE_INLET_DEPTH) & is_existing,
                depth,
            ),
            lambda n: tr(
                "The sewer reaches the plant {depth:.1f} m deep. The existing plant is taken to have inlet pumps.",
                depth=depth[n],
            ),
            tr("Give the plant an invert field to set the level."),
        )

    def _stations(self) -> Iterator[Finding]:
        network, clearance = self.network, self.network.clearance.copy()
        for node in np.flatnonzero((network.kind == NodeKind.VACUUM_STATION) & np.isnan(clearance)):
            clearance[node] = np.nanmin(distances(self.houses.xy, network.xy[node]), initial=np.inf)
        wanted = wanted_clearance(network, self.parameters)
        yield from self.each(
            WARNING,
            "station_near",
            "nodes",
            self.worst_first(clearance < wanted - 0.5, wanted - clearance),
            lambda n: tr(
                "This station is {distance:.0f} m from a home; {wanted:g} m is wanted.",
                distance=clearance[n],
                wanted=wanted[n],
            ),
            tr("Plan an odour filter, or find it another site."),
        )
        message = tr("This station stands in the street: no site beside it is clear, and low enough for its inlet.")
        in_street = np.isfinite(network.clearance) & ~network.sited
        yield from self.each(
            WARNING, "station_in_street", "nodes", in_street, lambda _: message, tr("Plan a well that bears traffic.")
        )
        explained = network.is_station & network.why.astype(bool)
        yield from self.each(
            INFO, "station", "nodes", explained, network.why.__getitem__, tr("Check that the site is available.")
        )

    def _buildings(self) -> Iterator[Finding]:
        houses = self.houses
        yield from self.each(
            WARNING,
            "connection_crossing",
            "buildings",
            houses.crossings.astype(bool),
            lambda h: tr(
                "Its connection has a crossing ({kind}): no street is in reach on its own side.",
                kind=joined([name_of(crossing.kind.value) for crossing in houses.crossings[h]], ", "),
            ),
            tr("Draw a route to it, or choose another system."),
        )
        skipped = houses.system == System.SKIPPED
        yield from self.each(
            WARNING,
            "skipped",
            "buildings",
            skipped & (houses.load > 0),
            houses.reason.__getitem__,
            tr("Mend the input, draw a route to it, or plan on-site treatment."),
        )
        if unpeopled := int((skipped & (houses.load == 0)).sum()):
            message = tr("Buildings left out as empty, duplicated, ruined or not homes: {count}.", count=unpeopled)
            yield Finding(WARNING, "left_out", message, tr("The buildings layer gives each one's reason."))
