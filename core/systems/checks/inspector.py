"""Turning a broken criterion into a finding on its feature."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.forest import totals
from ...base.text import joined, tr
from ...model.findings import INFO, WARNING, Finding
from ..analysis import Analysis

LEVEL_TOLERANCE = 0.011


JUDGED_APART = ("surcharge", "no_fall", "climb", "flat", "station_output")
"""The codes of findings for which `ExistingChecks` has its own criteria."""


def _as_built(finding: Finding) -> Finding:
    """Soften a finding on something existing: what is there and works is not wrong for breaking today's rules."""
    if finding.code in ("head", "pressure_class", "fill", "surge", "separation", "sulphide"):
        return replace(finding, severity=WARNING, remedy=tr("Compare it with what the operator sees."))
    return (
        finding
        if finding.severity == INFO
        else replace(finding, severity=INFO, remedy=tr("It exists: mend it when it is renewed."))
    )


def first_of_each(rows: Ints, group: Ints) -> Ints:
    _, first = np.unique(group[rows], return_index=True)
    return rows[np.sort(first)]


class Inspector:
    judges_existing = False

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.network, self.parameters = analysis, analysis.network, analysis.parameters
        self.houses, self.sources = analysis.design.houses, analysis.pumped.sources

    def worst_first(self, where: Bools, badness: Floats) -> Ints:
        """Return the rows of `where` in the order in which their findings are listed. A report shows the first."""
        rows = np.flatnonzero(where)
        return rows[np.argsort(-badness[rows], kind="stable")]

    def spread(self, values: Floats) -> Floats:
        """Spread values by gravity sewer over a row for every node, with NaN elsewhere."""
        spread = np.full(len(self.network), np.nan)
        spread[self.analysis.gravity.pipes] = values
        return spread

    def runs(
        self,
        severity: str,
        code: str,
        where: Bools,
        badness: Floats,
        message: Callable[[int], str],
        remedy: str,
    ) -> Iterator[Finding]:
        """Yield one finding for each run of the pipes in `where`, at its worst.

        Existing pipes and new ones make separate runs.
        """
        if not where.any():
            return
        network, worst = self.network, self.worst_first(where, badness)
        goes_on = where & where[network.down] & (network.existing == network.existing[network.down])
        run = np.where(where, network.forest().within(goes_on).root, -1)
        count, length = totals(run, 1.0, len(run)), totals(run, network.length, len(run))

        def of_run(pipe: int) -> str:
            extent = tr(
                "It is the worst of {count:.0f} pipes in a run of {length:,.0f} m.",
                count=count[run[pipe]],
                length=length[run[pipe]],
            )
            return joined([message(pipe), extent if count[run[pipe]] > 1 else ""])

        yield from self.each(severity, code, "pipes", first_of_each(worst, run), of_run, remedy)

    def groups(
        self,
        severity: str,
        code: str,
        layer: str,
        worst: Ints,
        group: Ints,
        message: Callable[[int], str],
        remedy: str,
    ) -> Iterator[Finding]:
        """Yield one finding for each `group` among the rows `worst`, at its first."""
        counts = Counter(group[worst].tolist())

        def of_group(row: int) -> str:
            others = counts[group.item(row)] - 1
            return joined([message(row), tr("Others with the same cause: {count}.", count=others) if others else ""])

        yield from self.each(severity, code, layer, first_of_each(worst, group), of_group, remedy)

    def each(
        self, severity: str, code: str, layer: str, where: Bools | Ints, message: Callable[[int], str], remedy: str
    ) -> Iterator[Finding]:
        """Yield a finding for each row of `where`, a mask or an index of the layer's nodes, houses or sources."""
        network = self.network
        rows = np.flatnonzero(where) if where.dtype == bool else where.astype(int)
        for row, is_existing in zip(rows.tolist(), self._are_existing(layer, rows).tolist()):
            if is_existing and code in JUDGED_APART and not self.judges_existing:
                continue
            if layer == "buildings":
                feature, xy = self.houses.id[row], self.houses.xy[row]
            elif layer == "devices":
                feature, xy = self._device(row)
            elif layer == "nodes":
                feature, xy = network.node_id[row], network.xy[row]
            else:
                feature, xy = network.pipe_id[row], (network.xy[row] + network.xy[network.down[row]]) / 2
            text = joined([self._owners_name(layer, row), message(row)], ": ")
            finding = Finding(severity, code, text, remedy, layer, int(feature), None if np.isnan(xy[0]) else tuple(xy))
            yield _as_built(finding) if is_existing and not self.judges_existing else finding

    def _owners_name(self, layer: str, row: int) -> str:
        names = {"pipes": self.network.pipe_source, "nodes": self.network.node_source}
        return names[layer][row] if layer in names else ""

    def _are_existing(self, layer: str, rows: Ints) -> Bools:
        if layer == "buildings":
            return self.houses.existing[rows]
        if layer == "devices":
            is_old = totals(self.houses.device, self.houses.existing, len(self.analysis.design.devices)) > 0
            return np.append(is_old[self.sources.device], self.network.existing[self.sources.station])[rows]
        return self.network.existing[rows]

    def _device(self, source: int) -> tuple[int, Floats]:
        """Return the feature id and the place of a source.

        Devices are numbered from 1, and the stations follow them.
        """
        devices, sources = self.analysis.design.devices, self.sources
        if source < sources.houses:
            return sources.device[source] + 1, devices.xy[sources.device[source]]
        return len(devices) + source - sources.houses + 1, self.network.xy[sources.node[source]]
