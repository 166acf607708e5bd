"""What pipes pass under and through: the crossings, easements and plots layers."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import shapely

from ..base.columns import listed
from ..base.geometry import part_of
from ..economics.bill import Bill
from ..economics.items import Item
from .tables import Table


def crossings_table(bill: Bill) -> Table:
    design = bill.analysis.design
    network, houses = design.network, design.houses
    own_lines = np.full(len(houses), None)
    if houses.crossings.astype(bool).any():
        rows, lines = design.own_lines()
        own_lines[rows] = lines
    blocks = []
    for item, field, ids, lines, cells in (
        (Item.CROSSING, "pipe", network.pipe_id, network.lines(), network.crossings),
        (Item.CONNECTION_CROSSING, "building", houses.id, own_lines, houses.crossings),
    ):
        rows, found = listed(cells)
        middles = np.array([(each.start + each.end) / 2 for each in found])
        blocks.append(
            {
                "geometry": shapely.line_interpolate_point(lines[rows], middles, normalized=True),
                field: ids[rows],
                "kind": [each.kind.value for each in found],
                "length_m": [each.length for each in found],
                "cover_m": [each.cover for each in found],
                "cost": bill.lines[item].capex,
                "from_share": [each.start for each in found],
                "to_share": [each.end for each in found],
                "enters": [each.enters for each in found],
            }
        )
    table = Table.of("crossings", *blocks)
    table.columns["id"] = list(range(1, len(table) + 1))
    return table


def easements_table(bill: Bill) -> Table:
    network, line = bill.analysis.network, bill.lines[Item.EASEMENT]
    pipes, found = listed(network.easements)
    block = {
        "geometry": [part_of(pipe, each.start, each.end) for pipe, each in zip(network.lines()[pipes], found)],
        "id": 1 + np.arange(len(found)),
        "pipe": network.pipe_id[pipes],
        "plot": [each.plot for each in found],
        "length_m": line.quantity,
        "cost": line.capex,
        "from_share": [each.start for each in found],
        "to_share": [each.end for each in found],
    }
    return Table.of("easements", block)


def plots_table(easements: Table) -> Table:
    by_plot = defaultdict(list)
    for row in easements.rows():
        if row["plot"] is not None:
            by_plot[row["plot"]].append(row)
    blocks = [
        {
            "plot": plot,
            "pipes": len({row["pipe"] for row in rows}),
            **{name: sum(row[name] for row in rows) for name in ("length_m", "cost")},
        }
        for plot, rows in sorted(by_plot.items())
    ]
    return Table.of("plots", *blocks)
