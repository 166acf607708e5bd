"""The headline figures of a result."""

from __future__ import annotations

import configparser

import numpy as np

from ..base.columns import listed
from ..base.languages import RESOURCES
from ..economics.carbon import Carbon
from ..economics.items import Item
from ..economics.uncertainty import cost_ranges
from ..explain.comparison import LOCAL
from ..explain.outcome import Outcome
from ..model.findings import SEVERITIES, Finding
from ..model.kinds import HOUSE_SYSTEMS
from ..systems.gravity.drains import drains_a_cellar
from .schema import FORMAT_VERSION
from .staging_tables import InTime
from .tables import Row

FLUSHING = (Item.SEWER_FLUSHING, Item.MAIN_FLUSHING)


def product_version() -> str:
    metadata = configparser.ConfigParser()
    metadata.read(RESOURCES.parent / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]


def summary_of(outcome: Outcome, in_time: InTime, findings: list[Finding]) -> Row:
    analysis, finance, bill = outcome.analysis, in_time.finance, in_time.bill
    carbon = Carbon(bill)
    capex, annual = cost_ranges(bill, outcome.settings, outcome.terrain_error)
    network, houses, density = analysis.network, analysis.design.houses, analysis.design.persons_per_km()
    for_air = sum(plant.energy for plant in analysis.vacuum_plants.values())
    over_states = analysis.reliability.energy.sum() + for_air + bill.lines[Item.INLET_PUMPS].energy.sum()
    return {
        "format_version": FORMAT_VERSION,
        "written_by": f"SewerPlan {product_version()}",
        "system": analysis.parameters.system,
        "country": analysis.parameters.country,
        "currency": bill.unit_costs.prices.currency,
        "capex": round(bill.capex, 2),
        "annual": round(bill.annual, 2),
        "annual_estimate": _rounded(outcome.estimate, 2),
        "capex_low": round(capex.low, 2),
        "capex_high": round(capex.high, 2),
        "annual_low": round(annual.low, 2),
        "annual_high": round(annual.high, 2),
        "capex_public": round(finance.works.public, 2),
        "capex_private": finance.works.private,
        "dgc": _rounded(finance.dgc, 4),
        "tariff": _rounded(finance.tariff, 4),
        **{name: _rounded(value, 4 if name == "dgc_staged" else 2) for name, value in in_time.summary().items()},
        "co2_build_t": round(carbon.tonnes_built, 2),
        "co2_year_t": round(carbon.tonnes_a_year, 2),
        "price_draws": outcome.price_draws,
        "prices_assumed": len(outcome.settings.assumed()),
        "buildings": len(houses),
        **{f"buildings_{code}": int((houses.system == system).sum()) for code, system in HOUSE_SYSTEMS.items()},
        "persons": round(float(houses.persons.sum()), 1),
        "beds": round(float(houses.beds.sum()), 1),
        "pe": round(float(houses.pe.sum()), 1),
        "length_m": round(analysis.design.counted_length, 1),
        "existing_m": round(float(network.length[network.existing].sum()), 1),
        "replaced_m": round(float(bill.lines[Item.NEW_PIPE].quantity.sum()), 1),
        "buildings_existing": int(houses.existing.sum()),
        "prices_existing": int(analysis.design.prices_existing),
        "pers_km": _rounded(density, 2),
        "threshold": analysis.parameters.threshold,
        "threshold_low": analysis.parameters.threshold_low,
        "stations": analysis.design.counted_stations,
        "in_series": int(network.stations_below().max(initial=0)),
        "flushed_m": round(float(sum(bill.lines[item].quantity.sum() for item in FLUSHING)), 1),
        "cellars": int(drains_a_cellar(analysis.design, analysis.parameters).sum()),
        "local_saving": _rounded(_local_saving(outcome, bill.annual), 4),
        "terrain_error_m": _rounded(outcome.terrain_error, 2),
        "data_sets": outcome.data_sets,
        "manholes": len(bill.lines[Item.MANHOLE].rows),
        "drops": len(bill.lines[Item.DROP].rows),
        "crossings": sum(len(bill.lines[item].rows) for item in (Item.CROSSING, Item.CONNECTION_CROSSING)),
        "plots": len({each.plot for each in listed(network.easements)[1]} - {None}),
        "easement_m": round(float(bill.lines[Item.EASEMENT].quantity.sum()), 1),
        "plants_new": sum(network.outlet[node].new and works.size > 0 for node, works in bill.works.items()),
        "kwh_year": round(bill.energy, 1),
        "kwh_states": _rounded(over_states, 1),
        "random_states": analysis.reliability.states,
        **{f"{severity}s": sum(finding.severity == severity for finding in findings) for severity in SEVERITIES},
    }


def _local_saving(outcome: Outcome, annual: float) -> float:
    """Return the share of the annual cost that local plants would save; NaN if they were not estimated."""
    savings = [
        1 - row.annual / annual for row in outcome.comparison if row.variant == LOCAL and annual and not row.errors
    ]
    return savings[0] if savings else np.nan


def _rounded(value: float, digits: int) -> float | str:
    return round(float(value), digits) + 0.0 if np.isfinite(value) else ""
