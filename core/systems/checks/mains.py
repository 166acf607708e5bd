"""Sulphide, surge and stale sewage: one finding to a main."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...base.forest import greatest, totals
from ...base.text import joined, tr
from ...model.findings import ERROR, INFO, WARNING, Finding
from ...model.names import name_of
from ..pressure.envelope import LEAST_PRESSURE
from ..stations.duty import SHUT_OFF
from .inspector import Inspector

PRESSURE_TOLERANCE = 0.01


class MainChecks(Inspector):
    def errors(self) -> Iterator[Finding]:
        # Sizing mends these only once it has verified the design.
        if not self.analysis.quick and self.parameters.protect_mains:
            yield from self._over_class(ERROR)

    def warnings(self) -> Iterator[Finding]:
        if self.analysis.pumped.pumped.any():
            if not self.parameters.protect_mains:
                yield from self._over_class(WARNING)
            yield from self._separation()
            yield from self._sulphide()
            yield from self._trunks()
        yield from self._retention()

    def _over_class(self, severity: str) -> Iterator[Finding]:
        surge = self.analysis.surge
        highest, rating = surge.highest, surge.rating
        yield from self.runs(
            severity,
            "surge",
            self.analysis.pumped.pumped & (highest > rating + PRESSURE_TOLERANCE),
            highest - rating,
            lambda p: tr(
                "When its pumps trip, the pressure may reach {pressure:.0f} m; the pipe is rated for {rating:.0f} m.",
                pressure=highest[p],
                rating=rating[p],
            ),
            tr("Use a stronger pipe series, or redesign."),
        )

    def _separation(self) -> Iterator[Finding]:
        pumped, envelope = self.analysis.pumped, self.analysis.surge.envelope
        lowest = (envelope.low - envelope.level).min(axis=1)
        yield from self.groups(
            WARNING,
            "separation",
            "pipes",
            self.worst_first(pumped.pumped & (lowest < LEAST_PRESSURE - PRESSURE_TOLERANCE), -lowest),
            envelope.forest.root,
            lambda p: tr(
                "If its pumps stop at once, the head falls by up to {fall:.0f} m, and the column may part here.",
                fall=envelope.swing[p],
            ),
            tr("Fit air valves or a surge vessel, or show that the pumps run down slowly enough."),
        )

    def _sulphide(self) -> Iterator[Finding]:
        limit = self.parameters.sulphide_limit
        over = {each.pipe: each for each in self.analysis.septicity.discharges if each.untreated > limit}

        def message(pipe: int) -> str:
            forecast = tr(
                "This main discharges about {sulphide:.1f} mg/l of sulphide if untreated; the limit is {limit:g} mg/l.",
                sulphide=over[pipe].untreated,
                limit=limit,
            )
            names = joined(
                [name_of(kind.value) for kind in dict.fromkeys(each.kind for each in over[pipe].remedies)], ", "
            )
            return joined([forecast, tr("In the costs: {names}.", names=names) if names else ""])

        worst = sorted(over, key=lambda pipe: -over[pipe].untreated)
        untreated, treated = (
            np.array([pipe for pipe in worst if bool(over[pipe].remedies) == has], int) for has in (False, True)
        )
        yield from self.each(
            WARNING,
            "sulphide",
            "pipes",
            untreated,
            message,
            tr("Line and vent the manhole, flush the main with air, or dose it."),
        )
        yield from self.each(
            INFO, "sulphide", "pipes", treated, message, tr("The forecast is rough: measure before buying a machine.")
        )

    def _trunks(self) -> Iterator[Finding]:
        """Note each cut-out, and warn of house pumps on which a station with none can put more than their limit."""
        guarded = np.array([each.pipe for each in self.analysis.cut_outs], int)
        message = tr("Against a closed main this station could shut out a house pump, so it has a pressure cut-out.")
        yield from self.each(
            INFO, "cut_out", "nodes", guarded, lambda _: message, tr("Put its sensor at the lowest house pump.")
        )
        pumped, sources, root = self.analysis.pumped, self.sources, self.analysis.pumped.mains.forest.root
        is_unguarded = sources.is_station & ~np.isin(sources.node, guarded)
        shut_off = np.where(is_unguarded, sources.suction + SHUT_OFF * pumped.head, -np.inf)
        upstream = pumped.mains.forest.max_up(greatest(sources.node, shut_off, len(root)))
        faced = pumped.mains.forest.max_down(upstream)[sources.node] - sources.suction
        yield from self.groups(
            WARNING,
            "trunk_main",
            "devices",
            self.worst_first(sources.in_main & ~sources.is_station & (faced > sources.limit), faced - sources.limit),
            root[sources.node],
            lambda s: tr(
                "A station on its main can put {head:.0f} m on this house pump, whose limit is {limit:.0f} m.",
                head=faced[s],
                limit=sources.limit[s],
            ),
            tr("Lead it to a well or a manhole, treat it on-site, or give it a stronger pump."),
        )

    def _retention(self) -> Iterator[Finding]:
        """Report stale sewage at the end of the main in which it passes the limit of retention.

        Where that main has a remedy, it is only a note.
        """
        analysis, network, most = self.analysis, self.network, self.parameters.max_retention
        is_end = (analysis.pumped.pumped & (analysis.pumped.mains.forest.down < 0)) | (network.down < 0)
        next_end = network.forest().within(~is_end).root
        left = network.forest().at_next(analysis.hours_to_outlet)
        stale = np.flatnonzero(analysis.retention > most)
        hours, end = analysis.retention[stale], next_end[self.houses.node[stale]]
        while (is_fresh := hours - left[end] <= most).any():
            end[is_fresh] = next_end[network.down[end[is_fresh]]]
        count, oldest = totals(end, 1.0, len(network)), greatest(end, hours - left[end], len(network))
        discharges = analysis.septicity.discharges if analysis.pumped.pumped.any() else []
        limit = self.parameters.sulphide_limit
        is_met = np.isin(
            np.arange(len(network)), [each.pipe for each in discharges if each.remedies or each.untreated <= limit]
        )
        # What arrives stale from treated mains is no news either.
        is_met |= (network.down < 0) & network.forest().any_up(is_met)

        def message(row: int) -> str:
            return tr(
                "Sewage from {count:.0f|building|buildings} is over {most:g} h old here, and the oldest {hours:.0f} h.",
                count=count[row],
                most=most,
                hours=oldest[row],
            )

        for layer, here in (("pipes", network.down >= 0), ("nodes", network.down < 0)):
            for severity, where, remedy in (
                (WARNING, ~is_met, tr("Plan flushing or odour control.")),
                (INFO, is_met, tr("Its sulphide is within the limit, or has a remedy.")),
            ):
                yield from self.each(
                    severity, "retention", layer, self.worst_first((count > 0) & here & where, oldest), message, remedy
                )
