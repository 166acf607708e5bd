"""The bill of quantities."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.columns import listed
from ..base.forest import totals
from ..base.text import joined, tr
from ..economics.bill import Bill
from ..economics.items import PIPE_ITEMS, RUNNING_ITEMS, Item
from ..model.dig import Dig, Surface
from ..model.names import MODEL_NAMES, model_name, name_of, pipe_name
from ..settings.catalogue import Pump
from ..staging.stages import Staging
from .tables import Row, Table

BY_LENGTH = (
    *PIPE_ITEMS,
    Item.NEW_PIPE,
    Item.STRONGER_PIPE,
    Item.EASEMENT,
    Item.DRAIN,
    Item.PRESSURE_CONNECTION,
    Item.PUBLIC_DRAIN,
    Item.PUBLIC_CONNECTION,
)
UNITS = {
    **dict.fromkeys((Item.ROCK, Item.PIT_ROCK, Item.HOUSE_ROCK), "m³"),
    **dict.fromkeys((Item.SURFACE, Item.DEWATERING), "m²"),
}
DEPTH_CLASSES = (1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0)
"""Metres to the invert, each the deepest of its class."""


def quantities_table(bill: Bill) -> Table:
    """Return the bill of quantities, whose lines add up to the capital cost, to the cent."""
    return Table.of("quantities", *(_row(bill, *variety) for variety in _all_varieties(bill)))


def stage_bills_table(bill: Bill, staging: Staging) -> Table:
    """Return the same by stage. What no stage has, such as on-site plants, stands with the last."""
    varieties = [
        (item, name, chosen, staging.of_rows(item, bill.lines[item].rows))
        for item, name, chosen in _all_varieties(bill)
    ]
    rows = [
        {"stage": stage, **_row(bill, item, name, chosen & (stages == stage))}
        for stage in range(1, len(staging) + 1)
        for item, name, chosen, stages in varieties
        if bill.lines[item].quantity[chosen & (stages == stage)].any()
    ]
    return Table.of("stage_bills", *rows)


def _all_varieties(bill: Bill) -> Iterator[tuple[Item, str, Bools]]:
    for item in bill.lines:
        for name, chosen in [] if item in RUNNING_ITEMS else _varieties(bill, item, pipe_name(item.value)):
            yield item, name, chosen


def _row(bill: Bill, item: Item, name: str, chosen: Bools) -> Row:
    quantity, cost = bill.lines[item].quantity[chosen].sum(), bill.lines[item].capex[chosen].sum()
    unit = "m" if item in BY_LENGTH else UNITS.get(item) or tr("pcs")
    return {
        "kind": item.value,
        "item": name,
        "quantity": quantity,
        "unit": unit,
        "price": cost / quantity,
        "cost": cost,
    }


def _varieties(bill: Bill, item: Item, name: str) -> list[tuple[str, Bools]]:
    """The sizes or models of an item, each with its name and a mask of its rows."""
    design, rows = bill.analysis.design, bill.lines[item].rows
    if item == Item.HOUSE_PUMP:
        pumps, models = bill.analysis.settings.pumps, design.devices.model[rows]
        return [(_pump_name(pumps[model]), models == model) for model in np.unique(models)]
    if item == Item.SURFACE:
        surfaces = Dig.of(design.network.dig[rows]).surface
        return [(joined([name, name_of(Surface(each).code)], ": "), surfaces == each) for each in np.unique(surfaces)]
    if item == Item.MANHOLE:
        return _by_depth(name, np.ones(len(rows), bool), (design.network.ground - design.network.invert_up)[rows])
    if item in (Item.CROSSING, Item.CONNECTION_CROSSING):
        _, crossings = listed((design.network if item == Item.CROSSING else design.houses).crossings)
        kinds = np.array([crossing.kind.value for crossing in crossings], str)
        return [(joined([name, name_of(kind)], ": "), kinds == kind) for kind in sorted(set(kinds.tolist()))]
    if item == Item.PLANT:
        return [
            (
                tr("{name}: {kind}, {size:,.0f} PE", name=name, kind=name_of(works.kind.value), size=works.size),
                rows == node,
            )
            for node, works in bill.works.items()
            if works.kind
        ]
    if item in (*PIPE_ITEMS, Item.NEW_PIPE, Item.PRESSURE_CONNECTION):
        sizes = 1000 * (design.devices if item == Item.PRESSURE_CONNECTION else design.network).od[rows]
        by_size: list[tuple[str, Bools]] = [(joined([name, f"Ø {od:g}"]), sizes == od) for od in np.unique(sizes)]
        if item != Item.SEWER:
            return by_size
        gravity = bill.analysis.gravity
        depths = totals(gravity.pipes, gravity.mean_depth, len(design.network))[rows]
        return [each for sized, chosen in by_size for each in _by_depth(sized, chosen, depths)]
    return [(name, np.ones(len(rows), bool))] if bill.lines[item].capex.any() else []


def _pump_name(pump: Pump) -> str:
    return (
        model_name(pump.model)
        if pump.model in MODEL_NAMES
        else joined([name_of(pump.kind), tr("“{text}”", text=pump.model)])
    )


def _by_depth(name: str, chosen: Bools, depths: Floats) -> list[tuple[str, Bools]]:
    labels = [
        tr("up to {most:.1f} m deep", most=DEPTH_CLASSES[0]),
        *(
            tr("{least:.1f} to {most:.1f} m deep", least=least, most=most)
            for least, most in zip(DEPTH_CLASSES, DEPTH_CLASSES[1:])
        ),
        tr("over {least:.1f} m deep", least=DEPTH_CLASSES[-1]),
    ]
    classes = np.searchsorted(DEPTH_CLASSES, depths.round(3))
    return [(joined([name, labels[each]], ", "), chosen & (classes == each)) for each in np.unique(classes[chosen])]
