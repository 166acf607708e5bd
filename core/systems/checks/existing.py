"""What matters in the sewers that are there: capacity, backfall and silting, in that order."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...base.forest import totals
from ...base.text import tr
from ...model.findings import ERROR, WARNING, Finding
from ...model.kinds import System
from ..gravity.criteria import FLUSH
from ..upgrades import has_assumed_output
from .inspector import LEVEL_TOLERANCE, Inspector

CLEANSING_SHEAR = 1.0
"""Pascals at the peak flow, or under one flush."""


class ExistingChecks(Inspector):
    judges_existing = True

    def findings(self) -> Iterator[Finding]:
        if self.network.existing.any():
            for kind in (self.overloads, self._upgrades, self._backfall, self._silting):
                yield from kind()

    def overloads(self) -> Iterator[Finding]:
        network, peak = self.network, self.analysis.loads.peak
        if not network.existing.any():
            return
        gravity = self.analysis.gravity
        flow, capacity = self.spread(gravity.flow), self.spread(gravity.capacity)
        is_over, by_inflow = network.existing & (flow > capacity), peak / network.barrels > capacity
        yield from self.runs(
            ERROR,
            "surcharge",
            is_over & by_inflow,
            flow / capacity,
            lambda p: tr(
                "It is surcharged: {flow:.1f} l/s against a capacity of {capacity:.1f} l/s.",
                flow=1000 * flow[p],
                capacity=1000 * capacity[p],
            ),
            tr("Enlarge it, or lead some of the flow another way."),
        )
        yield from self.each(
            ERROR,
            "station_output",
            "nodes",
            self.worst_first(
                network.existing & network.is_station & (network.output < peak - 1e-6), peak - network.output
            ),
            lambda n: tr(
                "The station delivers {output:.2f} l/s, against a peak inflow of {peak:.2f} l/s.",
                output=1000 * network.output[n],
                peak=1000 * peak[n],
            ),
            tr("Give it larger pumps."),
        )
        yield from self.runs(
            WARNING,
            "pumped_surcharge",
            is_over & ~by_inflow,
            flow / capacity,
            lambda p: tr(
                "It is surcharged while all pumps above it run: {flow:.1f} l/s against {capacity:.1f} l/s.",
                flow=1000 * flow[p],
                capacity=1000 * capacity[p],
            ),
            tr("Check that the manhole above it does not flood."),
        )

    def _upgrades(self) -> Iterator[Finding]:
        network, remedy = self.network, tr("That is in the costs.")
        yield from self.runs(
            WARNING,
            "upgrade",
            np.isfinite(network.old_od),
            network.od,
            lambda p: tr(
                "The new flow overloads it: its {old:g} mm are replaced by {new:g} mm.",
                old=round(1000 * network.old_od[p], 1),
                new=round(1000 * network.od[p], 1),
            ),
            remedy,
        )
        yield from self.each(
            WARNING,
            "upgrade",
            "nodes",
            self.worst_first(np.isfinite(network.old_output), network.output - network.old_output),
            lambda n: tr(
                "The new flow overloads it: its pumps of {old:.1f} l/s are replaced by {new:.1f} l/s.",
                old=1000 * network.old_output[n],
                new=1000 * network.output[n],
            ),
            remedy,
        )
        design = self.analysis.design
        has_new = network.forest().sum_up(totals(design.houses.node, ~design.houses.existing, len(network))) > 0
        message = tr("New sewage passes this station, whose output is unknown. Any upgrade is not in the costs.")
        is_unknown = network.existing & network.is_station & has_new & has_assumed_output(network)
        yield from self.each(
            WARNING, "output_unknown", "nodes", is_unknown, lambda _: message, tr("Give it in a field pump_ls.")
        )

    def _backfall(self) -> Iterator[Finding]:
        network, remedy = self.network, tr("Check the levels. If they are right, sewage stands here: clean it often.")
        is_sewer = network.existing & (network.system == System.GRAVITY)
        rise, climb = network.invert_dn - network.invert_up, network.intake[network.down] - network.invert_dn
        yield from self.runs(
            WARNING,
            "backfall",
            is_sewer & (np.fmax(rise, climb) > LEVEL_TOLERANCE),
            np.fmax(rise, climb),
            lambda p: tr("It rises {rise:.2f} m along the flow.", rise=rise[p])
            if not climb[p] > rise[p]
            else tr("It ends {climb:.2f} m below the sewer that it feeds.", climb=climb[p]),
            remedy,
        )

    def _silting(self) -> Iterator[Finding]:
        gravity = self.analysis.gravity
        for_shear = gravity.channel.slope_for_shear(np.maximum(gravity.flow, FLUSH), gravity.bore, CLEANSING_SHEAR)
        slope, least = self.spread(gravity.slope), self.spread(np.minimum(gravity.least_slope, for_shear))
        rises = self.network.invert_dn - self.network.invert_up > LEVEL_TOLERANCE
        yield from self.runs(
            WARNING,
            "silting",
            self.network.existing & (slope < 0.995 * least) & ~rises,
            least - slope,
            lambda p: tr(
                "Its slope is {slope:.2f}‰; self-cleansing needs {least:.2f}‰.",
                slope=1000 * slope[p],
                least=1000 * least[p],
            ),
            tr("Unless rain flushes it, clean it regularly."),
        )
