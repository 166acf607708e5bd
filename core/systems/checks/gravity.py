"""Criteria of gravity sewers."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...base.text import tr
from ...model.findings import ERROR, INFO, WARNING, Finding
from ...model.kinds import NodeKind, System
from ..gravity.drains import Drains
from .inspector import LEVEL_TOLERANCE, Inspector


class GravityChecks(Inspector):
    def errors(self) -> Iterator[Finding]:
        gravity, network, parameters, houses = self.analysis.gravity, self.network, self.parameters, self.houses
        slope, flow, capacity, cover = map(self.spread, (gravity.slope, gravity.flow, gravity.capacity, gravity.cover))
        message = tr("This gravity sewer does not fall.")
        yield from self.runs(
            ERROR,
            "no_fall",
            slope <= 0,
            -slope,
            lambda _: message,
            tr("Lower its downstream invert, or reverse it if it is drawn against the flow."),
        )
        yield from self.runs(
            ERROR,
            "surcharge",
            (slope > 0) & (flow > capacity),
            flow - capacity,
            lambda p: tr(
                "It is surcharged: {flow:.1f} l/s against a capacity of {capacity:.1f} l/s.",
                flow=1000 * flow[p],
                capacity=1000 * capacity[p],
            ),
            tr("Enlarge it, or lay it steeper."),
        )
        yield from self.runs(
            ERROR,
            "cover",
            cover < parameters.gravity_cover - LEVEL_TOLERANCE,
            -cover,
            lambda p: tr(
                "Its cover is {cover:.2f} m; {least:.2f} m is needed.", cover=cover[p], least=parameters.gravity_cover
            ),
            tr("Lay it deeper."),
        )
        yield from self._crossings()
        onward = np.where(network.system == System.GRAVITY, network.invert_up, network.intake)
        climb = np.where(network.system == System.GRAVITY, onward[network.down] - network.invert_dn, 0)
        yield from self.each(
            ERROR,
            "climb",
            "pipes",
            self.worst_first(climb > LEVEL_TOLERANCE, climb),
            lambda p: tr("It ends {climb:.2f} m below the sewer that it feeds.", climb=climb[p]),
            tr("Raise it, or lower the next pipe."),
        )
        drains, short = Drains.of(self.analysis.design, parameters), np.zeros(len(houses))
        fall = np.nan_to_num(network.invert_up - network.invert_dn)[drains.node]
        short[drains.house] = onward[drains.node] - drains.share * fall - drains.level
        yield from self.each(
            ERROR,
            "below_sewer",
            "buildings",
            self.worst_first((short > LEVEL_TOLERANCE) & (network.kind[houses.node] != NodeKind.PLANT), short),
            lambda h: tr("Its drain arrives {short:.2f} m below the sewer.", short=short[h]),
            tr("Lower the sewer, or give the building a pump."),
        )

    def _crossings(self) -> Iterator[Finding]:
        network, short = self.network, np.zeros(len(self.network))
        for pipe in np.flatnonzero(network.crossings.astype(bool) & (network.system == System.GRAVITY)):
            depths = (
                network.profile[pipe, [0, -1]] - (network.invert_up[pipe], network.invert_dn[pipe]) - network.od[pipe]
            )
            short[pipe] = max(
                needed - np.interp(share, (0, 1), depths) for share, needed in network.depths_to_cross(pipe)
            )
        yield from self.each(
            ERROR,
            "crossing_cover",
            "pipes",
            self.worst_first(short > LEVEL_TOLERANCE, short),
            lambda p: tr("It lies {short:.2f} m too high at its crossing.", short=short[p]),
            tr("Lay it deeper."),
        )

    def warnings(self) -> Iterator[Finding]:
        gravity, parameters = self.analysis.gravity, self.parameters
        slope, least, fill, most = map(
            self.spread, (gravity.slope, gravity.least_slope, gravity.fill, gravity.max_fill)
        )
        velocity, depth = self.spread(gravity.velocity), self.spread(gravity.depth)
        if flushed := self.network.length[self.analysis.needs_flushing & self.analysis.design.counted_nodes].sum():
            message = tr(
                "{km:.2f} km of sewers have under {shear:g} Pa at the first year's peak flow.",
                km=flushed / 1000,
                shear=parameters.gravity_shear,
            )
            yield Finding(INFO, "low_shear", message, tr("They must be flushed, which is in the running cost."))
        yield from self.runs(
            WARNING,
            "flat",
            (slope > 0) & (slope < 0.995 * least),
            least - slope,
            lambda p: tr(
                "Its slope is {slope:.2f}‰; self-cleansing needs {least:.2f}‰.",
                slope=1000 * slope[p],
                least=1000 * least[p],
            ),
            tr("Lay it steeper, or flush it."),
        )
        yield from self.runs(
            WARNING,
            "fill",
            (fill > most + 0.005) & (fill < 1),
            fill,
            lambda p: tr("It fills to {fill:.2f}; the limit is {most:.2f}.", fill=fill[p], most=most[p]),
            tr("Enlarge it, or lay it steeper."),
        )
        yield from self.runs(
            WARNING,
            "fast",
            (velocity > parameters.max_velocity + 0.05) & (fill < 1),
            velocity,
            lambda p: tr(
                "It runs at {velocity:.1f} m/s; the limit is {most:g} m/s.",
                velocity=velocity[p],
                most=parameters.max_velocity,
            ),
            tr("Lay it flatter, behind a drop."),
        )
        yield from self.runs(
            WARNING,
            "deep",
            depth > parameters.max_depth + LEVEL_TOLERANCE,
            depth,
            lambda p: tr(
                "It lies {depth:.2f} m deep; the limit is {most:g} m.", depth=depth[p], most=parameters.max_depth
            ),
            tr("Raise it, or add a station."),
        )
