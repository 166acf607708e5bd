"""The plants layer, written and read."""

from __future__ import annotations

import math

import numpy as np
import shapely

from ..base.forest import totals
from ..economics.bill import Bill
from ..economics.items import PLANT_ITEMS, Item
from ..model.outlet import Outlet, PlantKind
from ..settings.settings import DAY
from ..systems.treatment.balance import BOD_PER_PE
from .tables import Row, Table

HOUR = 3600.0


def plants_table(bill: Bill) -> Table:
    analysis, count = bill.analysis, len(bill.analysis.network)
    network, treatment = analysis.network, bill.lines[Item.TREATMENT]
    capex = bill.by_row("capex", count, *PLANT_ITEMS)
    annual = bill.by_row("annual", count, *PLANT_ITEMS) + totals(
        network.forest().root[treatment.rows], treatment.annual, count
    )
    rows = []
    for node, balance in analysis.balances.items():
        outlet, works, load = (
            network.outlet[node],
            bill.works[node],
            balance.load * analysis.parameters.growth + balance.reserve,
        )
        rows.append(
            {
                "geometry": [shapely.Point(network.xy[node])],
                "node": network.node_id[node],
                "new": outlet.new,
                "kind": works.kind and works.kind.value,
                "persons": balance.persons,
                "load_pe": load,
                "spare_pe": np.nan if outlet.new else outlet.spare,
                "built_pe": works.size,
                "mean_m3d": balance.mean * DAY,
                "max_m3d": balance.greatest_day * DAY,
                "max_m3h": balance.greatest_hour * HOUR,
                "bod_kgd": BOD_PER_PE * load,
                "land_m2": bill.unit_costs.plant_land(works.kind, works.size) if works.kind else 0,
                "lift_m": balance.inlet_lift,
                "capex": capex[node],
                "annual": annual[node],
                "offered": outlet.offered,
                "reason": outlet.reason,
            }
        )
    return Table.of("plants", *rows)


def outlet_of(row: Row) -> Outlet:
    spare = math.inf if row["spare_pe"] is None else row["spare_pe"]
    return Outlet(bool(row["new"]), row["kind"] and PlantKind(row["kind"]), spare, bool(row["offered"]), row["reason"])
