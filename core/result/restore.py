"""From a result's tables, edited or not, back to the design that they describe."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Objects
from ..economics.priced_settings import PricedSettings
from ..explain.outcome import Outcome
from ..model.base_map import BaseMap, MapLayer
from ..model.choices import CHOICES, Drawn
from ..model.existing import SetAside
from ..model.findings import Finding
from ..model.kinds import HOUSE_SYSTEMS, System
from ..model.plan_in_hand import PlanInHand
from ..model.site import Lock
from ..model.zone import TippingPoint, Variant, Zone
from ..systems.analysis import Analysis
from .design_reader import EDIT_TOLERANCE, DesignReader, moved_rows
from .schema import BASE_MAP, INPUT_KEY
from .stored_settings import stored, stored_settings
from .tables import Table, Tables


def stored_choices(tables: Tables) -> dict[str, Drawn]:
    choices = {}
    for name, kind in CHOICES.items():
        table = tables[f"choice_{name}"]
        choices[name] = Drawn.of(kind, table.shapes, {each.name: table[each.stored] for each in kind.fields})
    return choices


def restore(tables: Tables, settings: PricedSettings | None = None) -> Outcome:
    settings = settings or stored_settings(tables)
    reader = DesignReader(tables, settings)
    reader.positions("zones", "system", HOUSE_SYSTEMS)
    reader.positions("zones", "alt_system", {**HOUSE_SYSTEMS, None: 0})
    design = reader.design()
    zones = [
        Zone(
            System.of(row["system"]),
            shape,
            row["reason"],
            row["alt_system"] and System.of(row["alt_system"]),
            row["alt_annual"],
            bool(row["alt_sized"]),
            TippingPoint(row["tip_price"], row["tip_value"]) if row["tip_price"] else None,
            row["close_call"],
        )
        for row, shape in zip(tables["zones"].rows(), tables["zones"].shapes)
    ]
    notes = [
        Finding(
            row["severity"],
            row["code"],
            row["message"],
            row["remedy"],
            row["layer"],
            row["feature"],
            shape and (shape.x, shape.y),
        )
        for row, shape in zip(tables["findings"].rows(), tables["findings"].shapes)
        if row["of_input"]
    ]
    comparison = [Variant(**row) for row in tables["comparison"].rows()]
    return Outcome(
        Analysis(design, settings),
        settings,
        tables.crs,
        zones,
        comparison,
        notes,
        stored_choices(tables),
        stored(tables, INPUT_KEY),
        int(tables.pairs("summary").get("price_draws") or 0),
        [SetAside(row["geometry"], row["src_id"], row["reason"]) for row in tables["set_aside"].features()],
        float(tables.pairs("summary").get("annual_estimate") or "nan"),
        BaseMap(**{part: _base_layer(tables[name]) for name, part in BASE_MAP.items()}),
        float(tables.pairs("summary").get("terrain_error_m") or "nan"),
        tables.pairs("summary").get("data_sets", ""),
    )


def _base_layer(table: Table) -> MapLayer:
    (values,) = table.columns.values()
    return MapLayer(table.shapes, np.array(values, object))


def is_edited(tables: Tables) -> bool:
    """Whether diameters or inverts have changed since the figures were computed."""
    pipes, profiles = tables["pipes"], tables["profiles"]
    if pipes["id"] != profiles["id"]:
        return True
    now = np.column_stack([pipes.numbers(name) for name in ("od_mm", "id_mm", "invert_up", "invert_dn")])
    written = np.array([text.split() for text in profiles["as_written"]], float).reshape(-1, 4)
    return not np.allclose(now, written, rtol=0, atol=EDIT_TOLERANCE)


def moved_stations(tables: Tables) -> Objects:
    return tables["stations"].shapes[moved_rows(tables, "stations")]


def _with_stations_put_back(tables: Tables) -> Tables:
    stations, place = tables["stations"], dict(zip(tables["nodes"]["id"], tables["nodes"].shapes))
    shapes = np.array([place.get(node) for node in stations["node"]], object)
    return Tables(tables.crs, {**tables.layers, "stations": Table(stations.columns, shapes)})


def locks_of(tables: Tables) -> list[Lock]:
    if not any(tables["pipes"]["locked"]):
        return []
    analysis = restore(_with_stations_put_back(tables)).analysis
    network = analysis.network
    return [
        Lock(
            int(network.pipe_id[pipe]),
            tuple(network.xy[pipe]),
            tuple(network.xy[network.down[pipe]]),
            System(network.system[pipe]),
            network.od[pipe],
            network.bore[pipe],
            (network.invert_up[pipe], network.invert_dn[pipe]) if network.held[pipe] else None,
            analysis.loads.persons[pipe],
        )
        for pipe in np.flatnonzero(network.locked & ~network.existing)
    ]


def plan_in_hand(tables: Tables) -> PlanInHand:
    pipes, buildings = tables["pipes"], tables["buildings"]
    return PlanInHand(
        pipes.shapes[~(pipes.numbers("existing") > 0)],
        shapely.get_coordinates(tables["nodes"].shapes[np.array(tables["nodes"]["kind"], object) == "plant"]),
        np.column_stack([shapely.get_x(buildings.shapes), shapely.get_y(buildings.shapes)]),
        np.array([System.of(code) for code in buildings["system"]], int),
        stored_choices(tables),
    )
