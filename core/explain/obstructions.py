"""Findings where a line could not keep clear of what stands in its way."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base.text import tr
from ..layout.surroundings import Surroundings
from ..model.design import Design
from ..model.findings import INFO, WARNING, Finding


def obstructions(design: Design, surroundings: Surroundings) -> Iterator[Finding]:
    houses, network = design.houses, design.network
    house, lines = design.own_lines()
    remedy = tr("Draw a route to it, or choose another system.")
    for code, index, message in (
        ("under_building", surroundings.insides, tr("Its connection runs under a building: no way round was found.")),
        ("crosses_no_go", surroundings.no_go, tr("Its connection crosses a no-go area.")),
        ("in_forbidden_street", surroundings.forbidden, tr("Its connection runs in or across a forbidden street.")),
    ):
        for row in np.unique(house[index.query(lines, "intersects")[0]]):
            yield Finding(WARNING, code, message, remedy, "buildings", int(houses.id[row]), tuple(houses.xy[row]))

    for row in house[surroundings.plots.boundaries_crossed(lines) > 0]:
        message = tr("Its connection passes through another plot.")
        remedy = tr("Its owner needs the neighbour's consent.")
        yield Finding(INFO, "other_plot", message, remedy, "buildings", int(houses.id[row]), tuple(houses.xy[row]))

    lines = network.lines()
    for pipe in np.flatnonzero((network.down >= 0) & ~network.existing & surroundings.in_buildings(lines)):
        middle = tuple((network.xy[pipe] + network.xy[network.down[pipe]]) / 2)
        message = tr("This pipe follows its street under a building.")
        remedy = tr("Check that there is a passage, or forbid the street.")
        yield Finding(WARNING, "pipe_under_building", message, remedy, "pipes", int(network.pipe_id[pipe]), middle)
