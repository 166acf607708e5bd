"""From an outcome to the tables of a result."""

from __future__ import annotations

from dataclasses import asdict

import numpy as np

from ..base.forest import totals
from ..economics.bill import Bill
from ..economics.carbon import KG_A_TONNE, Carbon
from ..economics.finance import Finance
from ..explain.comparison import variant_of
from ..explain.outcome import Outcome
from ..explain.overall import overall_findings
from ..model.choices import CHOICES
from ..model.findings import ERROR, SEVERITIES, Finding
from ..model.kinds import NodeKind
from ..model.places import Places
from ..settings.catalogue_tables import as_csv
from ..systems.checks import findings_of
from .device_tables import devices_table, remedies_table, stations_table
from .network_tables import (
    buildings_table,
    connections_table,
    lifts_table,
    nodes_table,
    pipes_table,
    points,
    profiles_table,
)
from .passage_tables import crossings_table, easements_table, plots_table
from .plants_table import plants_table
from .quantities import quantities_table, stage_bills_table
from .schema import BASE_MAP, INPUT_KEY, LAYERS, TABLE_KEY
from .settlements_table import name_places, settlements_table, zone_places
from .staging_tables import InTime
from .summary import summary_of
from .tables import Row, Table, Tables
from .texts import in_language


def tabulate(outcome: Outcome) -> Tables:
    analysis, bill = outcome.analysis, Bill(outcome.analysis, outcome.settings.unit_costs)
    finance = Finance(bill)
    in_time = InTime(outcome, finance)
    of_design = (*findings_of(analysis), *overall_findings(bill, outcome.settings), *in_time.findings())
    found = [(finding, False) for finding in of_design]
    found = sorted(
        [(note, True) for note in outcome.notes] + found, key=lambda pair: SEVERITIES.index(pair[0].severity)
    )
    errors = [finding for finding, _ in found if finding.severity == ERROR]
    # The last variant is this design, which an edit may have changed.
    own = variant_of(outcome.comparison[-1].variant if outcome.comparison else "checked", bill, errors)
    easements, outlet = easements_table(bill), tuple(analysis.network.xy[analysis.network.kind == NodeKind.PLANT][0])
    layers = {
        "pipes": pipes_table(bill),
        "nodes": nodes_table(bill),
        "buildings": buildings_table(analysis),
        "connections": connections_table(bill),
        "devices": devices_table(bill),
        "stations": stations_table(bill),
        "plants": plants_table(bill),
        "crossings": crossings_table(bill),
        "remedies": remedies_table(bill),
        "easements": easements,
        "plots": plots_table(easements),
        "set_aside": Table.of(
            "set_aside",
            *({"geometry": [line], "src_id": source, "reason": reason} for line, source, reason in outcome.set_aside),
        ),
        "lifts": lifts_table(analysis),
        "zones": _zones(outcome, bill, in_time),
        "findings": _findings(found, outlet),
        "comparison": Table.of("comparison", *map(asdict, [*outcome.comparison[:-1], own])),
        "quantities": quantities_table(bill),
        "finance": _finance(finance),
        "stages": in_time.stages_table(),
        "stage_bills": stage_bills_table(bill, in_time.staging),
        "cash_flow": in_time.cash_flow_table(),
        "agglomerations": in_time.agglomerations_table(),
        "carbon": _carbon(Carbon(bill)),
        "summary": Table.of_pairs("summary", summary_of(outcome, in_time, [finding for finding, _ in found])),
        "parameters": Table.of_pairs("parameters", _parameters(outcome)),
        "profiles": profiles_table(analysis.network),
    }
    in_time.mark(layers)
    places = Places(analysis.design.houses)
    layers["settlements"] = settlements_table(bill, places, outcome.choices["settlements"])
    for name in (
        "pipes",
        "nodes",
        "connections",
        "devices",
        "stations",
        "plants",
        "crossings",
        "remedies",
        "easements",
    ):
        name_places(layers[name], places)
    # A finding about no place is drawn at the outlet.
    name_places(layers["findings"], places, [bool(each.feature or each.xy not in (None, outlet)) for each, _ in found])
    for name, drawn in outcome.choices.items():
        fields = {each.stored: drawn.fields[each.name] for each in CHOICES[name].fields}
        layers[f"choice_{name}"] = Table.of(f"choice_{name}", {"geometry": drawn.shapes, **fields})
    for name, part in BASE_MAP.items():
        drawn, (field,) = getattr(outcome.base_map, part), LAYERS[name].fields
        layers[name] = Table.of(name, {"geometry": drawn.shapes, field.name: drawn.values})
    return in_language(Tables(outcome.crs, layers), analysis.parameters.language)


def _parameters(outcome: Outcome) -> Row:
    settings = outcome.analysis.settings
    tables = {TABLE_KEY + kind: as_csv(kind, table) for kind, table in settings.tables.items()}
    return {
        **asdict(settings.parameters),
        **tables,
        **{INPUT_KEY + role: path for role, path in outcome.sources.items()},
    }


def _zones(outcome: Outcome, bill: Bill, in_time: InTime) -> Table:
    zones, count, analysis = outcome.zones, len(outcome.zones), outcome.analysis
    houses, network = analysis.design.houses, analysis.network
    persons, length = totals(houses.zone, houses.persons, count), totals(network.zone, network.length, count)
    annual = bill.by_zone("annual", count)
    buildings = totals(houses.zone, 1.0, count)
    block = {
        "geometry": [zone.outline for zone in zones],
        "id": np.arange(1, count + 1),
        "system": [zone.system.code for zone in zones],
        "buildings": buildings,
        "persons": persons,
        "place": zone_places(houses, count),
        "length_m": length,
        "pers_km": 1000 * totals(houses.zone, houses.registered, count) / np.where(length > 0, length, np.nan),
        "capex": bill.by_zone("capex", count),
        "annual": annual,
        "alt_system": [None if zone.alt_system is None else zone.alt_system.code for zone in zones],
        "alt_annual": [zone.alt_annual for zone in zones],
        "reason": [zone.reason for zone in zones],
        "alt_sized": [None if zone.alt_system is None else zone.alt_sized for zone in zones],
        "close_call": [zone.close_call for zone in zones],
        "tip_price": [zone.tipping_point and zone.tipping_point.price for zone in zones],
        "tip_value": [zone.tipping_point and zone.tipping_point.value for zone in zones],
        "certainty": totals(houses.zone, houses.certainty.round(3), count) / np.maximum(buildings, 1),
        "stage": in_time.zone_stages(count),
        "article_4": in_time.grounds(annual),
    }
    return Table.of("zones", block)


def _findings(found: list[tuple[Finding, bool]], outlet: tuple[float, ...]) -> Table:
    names = ("severity", "code", "layer", "feature", "message", "remedy")
    block: Row = {name: [getattr(finding, name) for finding, _ in found] for name in names}
    places = np.array([finding.xy or outlet for finding, _ in found]).reshape(-1, 2)
    return Table.of("findings", {**block, "geometry": points(places), "of_input": [flag for _, flag in found]})


def _finance(finance: Finance) -> Table:
    rows = [{"kind": kind, **shares._asdict(), "total": sum(shares)} for kind, shares in finance.lines().items()]
    return Table.of("finance", *rows)


def _carbon(carbon: Carbon) -> Table:
    built = [{"kind": f"co2_{name}", "co2_build": kg / KG_A_TONNE} for name, kg in carbon.built.items()]
    yearly = [{"kind": f"co2_{name}", "co2_year": kg / KG_A_TONNE} for name, kg in carbon.yearly.items()]
    return Table.of("carbon", *built, *yearly)
