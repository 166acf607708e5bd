"""Criteria of pumps and pumped mains."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...base.forest import greatest, totals
from ...base.text import joined, tr
from ...hydraulics.friction import area
from ...model.findings import ERROR, INFO, WARNING, Finding
from ..pressure.fittings import runs_empty
from ..stations.duty import required_velocity
from .inspector import Inspector

MOST_IN_SERIES = 3
LEAST_DRAINING_FALL = 1.0


class PumpedChecks(Inspector):
    def errors(self) -> Iterator[Finding]:
        pumped, network = self.analysis.pumped, self.network
        head, limit = np.maximum(pumped.head, self.analysis.verified.head), self.sources.limit

        def too_high(source: int) -> str:
            message = tr(
                "This pump faces {head:.1f} m of head; its limit is {limit:.1f} m.",
                head=head[source],
                limit=limit[source],
            )
            if not self.sources.in_main[source]:
                return message
            pipe = max(pumped.mains.forest.route(self.sources.node[source]), key=pumped.loss.item)
            return joined(
                [
                    message,
                    tr(
                        "Pipe {id} loses most on its way: {loss:.1f} m.",
                        id=network.pipe_id[pipe],
                        loss=pumped.loss[pipe],
                    ),
                ]
            )

        yield from self.groups(
            ERROR,
            "head",
            "devices",
            self.worst_first(head > limit + 0.01, head - limit),
            pumped.mains.forest.root[self.sources.node],
            too_high,
            tr("Enlarge the mains below it, pick a stronger pump, or redesign."),
        )
        rating = self.analysis.settings.pressure_class(network.od, network.bore)
        pressure = np.maximum(pumped.grade - pumped.mains.level, pumped.grade - pumped.loss - pumped.mains.end_level)
        yield from self.runs(
            ERROR,
            "pressure_class",
            pumped.pumped & (pressure > rating + 0.01),
            pressure - rating,
            lambda p: tr(
                "The pressure reaches {pressure:.0f} m; the pipe is rated for {rating:.0f} m.",
                pressure=pressure[p],
                rating=rating[p],
            ),
            tr("Use a stronger pipe series, or redesign."),
        )

    def warnings(self) -> Iterator[Finding]:
        analysis, pumped, network, sources = self.analysis, self.analysis.pumped, self.network, self.sources
        velocity, forest = analysis.clean_velocity, pumped.mains.forest

        if (hopeless := analysis.slow & (network.od <= pumped.narrowest) & ~network.existing).any():
            message = tr(
                "No self-cleansing design exists for {km:.2f} km of mains: their pumps are too few or too weak "
                "even for the smallest pipe allowed.",
                km=network.length[hopeless].sum() / 1000,
            )
            remedy = tr("Flush them, add a pipe with a smaller bore, pick a stronger pump, or use another preset.")
            yield Finding(WARNING, "no_cleansing_size", message, remedy)

        def slow(reached: float, required: float) -> str:
            return tr(
                "It reaches {velocity:.2f} m/s; self-cleansing needs {required:.2f} m/s.",
                velocity=reached,
                required=required,
            )

        of_runs = list(
            self.runs(
                WARNING,
                "slow",
                analysis.slow,
                pumped.required - velocity,
                lambda p: slow(velocity[p], pumped.required[p]),
                tr("Flush it regularly from the flushing point above it."),
            )
        )
        yield from of_runs
        is_other = analysis.slow & ~np.isin(network.pipe_id, [finding.feature or 0 for finding in of_runs])
        others = self.worst_first(is_other, pumped.required - velocity)
        remedy = tr("See the warning on the worst pipe of this run.")
        yield from self.each(INFO, "slow", "pipes", others, lambda p: slow(velocity[p], pumped.required[p]), remedy)
        own, needed = (
            sources.nominal[: sources.houses] / area(sources.bore),
            required_velocity(sources.bore, self.parameters),
        )
        yield from self.groups(
            WARNING,
            "slow_connection",
            "devices",
            self.worst_first(own < needed - 0.005, needed - own),
            sources.model,
            lambda s: slow(own[s], needed[s]),
            tr("Flush its connection, or add a pipe with a bore nearer the least allowed."),
        )
        in_series = network.stations_below()
        is_topmost = network.is_station & (network.forest().max_up(in_series) == in_series)
        yield from self.each(
            WARNING,
            "in_series",
            "nodes",
            self.worst_first(is_topmost & (in_series > MOST_IN_SERIES) & ~network.existing, in_series * 1.0),
            lambda node: tr(
                "Its sewage is pumped {count} times, and grows septic on the way.", count=int(in_series[node])
            ),
            tr("Try a local plant, or another route."),
        )
        least = self.parameters.solids_bore
        yield from self.runs(
            WARNING,
            "clogging",
            pumped.pumped & pumped.flows.solids & (1000 * network.bore < least - 1e-6),
            -network.bore,
            lambda p: tr(
                "Its bore is {bore:.1f} mm; unground sewage needs {least:g} mm.",
                bore=1000 * network.bore[p],
                least=least,
            ),
            tr("Enlarge it."),
        )
        empty = runs_empty(pumped)
        run = forest.within(empty & forest.at_next(empty, False)).root
        fall = greatest(np.where(empty, run, -1), pumped.mains.level, len(run)) - pumped.mains.end_level
        length = totals(np.where(empty, run, -1), network.length, len(run))
        yield from self.each(
            INFO,
            "runs_empty",
            "pipes",
            self.worst_first(fall >= LEAST_DRAINING_FALL, fall),
            lambda p: tr(
                "{length:.0f} m of main, falling {fall:.1f} m to here, run empty when the pumps stop.",
                length=length[p],
                fall=fall[p],
            ),
            tr("Plan for air and odour, or lay this stretch as a gravity sewer."),
        )
        if analysis.verified.imbalance > 0.5:
            message = tr(
                "The pumps' operating points settled only to within {gap:.1f} m of head.",
                gap=analysis.verified.imbalance,
            )
            yield Finding(WARNING, "unsettled", message, tr("Check the design in EPANET."))
