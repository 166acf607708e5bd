"""Criteria of vacuum mains."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...base.text import tr
from ...model.findings import ERROR, WARNING, Finding
from .inspector import Inspector


class VacuumChecks(Inspector):
    def errors(self) -> Iterator[Finding]:
        state, parameters = self.analysis.vacuum, self.parameters
        vacuum, lift = state.vacuum(), state.route_lift
        yield from self.groups(
            ERROR,
            "vacuum",
            "nodes",
            self.worst_first(state.is_main & (vacuum < parameters.min_vacuum - 0.001), -vacuum),
            state.forest.root,
            lambda n: tr(
                "The vacuum is {vacuum:.2f} m; {least:.2f} m is needed.", vacuum=vacuum[n], least=parameters.min_vacuum
            ),
            tr("Enlarge the mains, lower the vessel's pressure, or redesign."),
        )
        yield from self.groups(
            ERROR,
            "lifts",
            "nodes",
            self.worst_first(
                state.is_main & ((lift > parameters.max_lift + 0.001) | (state.distance > parameters.max_branch)), lift
            ),
            state.forest.root,
            lambda n: tr(
                "Its route has {lift:.2f} m of lifts over {length:.0f} m, which passes a limit.",
                lift=lift[n],
                length=state.distance[n],
            ),
            tr("Redesign."),
        )

    def warnings(self) -> Iterator[Finding]:
        state, network, tables = self.analysis.vacuum, self.network, self.analysis.settings.vacuum
        density = state.branch_persons / np.maximum(state.branch_length, 1e-9)
        yield from self.each(
            WARNING,
            "sparse_branch",
            "pipes",
            self.worst_first(
                state.is_main & (state.forest.down < 0) & (density.round(2) < tables.densities[0]), -density
            ),
            lambda p: tr(
                "This branch has {density:.3f} persons a metre, fewer than the air table covers.", density=density[p]
            ),
            tr("Have its air flow confirmed by a supplier."),
        )
        mixture = 1000 * (state.sewage + state.air) / network.barrels
        capacity = 1000 * np.append(0, tables.capacity)[np.searchsorted(tables.od, np.nan_to_num(network.od) + 1e-6)]
        yield from self.runs(
            WARNING,
            "vacuum_capacity",
            state.is_main & (mixture > capacity + 1e-6),
            mixture,
            lambda p: tr(
                "It carries {flow:.1f} l/s of sewage and air; its size takes {capacity:.1f} l/s.",
                flow=mixture[p],
                capacity=capacity[p],
            ),
            tr("Enlarge it."),
        )
