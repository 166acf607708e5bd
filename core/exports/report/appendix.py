"""What a reviewing engineer looks up: the stations, the zones' reasons, the settings and the prices."""

from __future__ import annotations

from dataclasses import asdict

from ...base.text import number, tr
from ...economics.prices import MEANINGS
from ...model.names import unit_name
from ...result.wording import parameter_value, price_source
from ...settings.parameters import DECLARED, Parameters
from .document import Amount, Heading, Table
from .page import Blocks, Page, prose

MOST_ZONES, MOST_STATIONS = 20, 60
ZONES = {"id": 0, "place": 0, "system": 0, "buildings": 0, "persons": 0, "length_m": 0}
DUTY = {"node": 0, "place": 0, "inflow_ls": 2, "flow_ls": 2, "head_m": 1, "pumps": 0, "power_kw": 1, "kwh_year": 0}
WELL = {"node": 0, "inlet_m": 2, "bottom_m": 2, "well_m": 1, "work_m3": 2, "reserve_h": 1, "standby": 0, "clear_m": 0}
VACUUM = {"node": 0, "air_ls": 1, "vac_pumps": 0, "vac_m3h": 0, "vessel_m3": 1}
MAIN_PARAMETERS = (
    *("system", "country", "litres_per_day", "peak_formula", "peak_day", "growth", "infiltration"),
    *("gravity_series", "min_sewer", "gravity_cover", "max_depth", "slope_rule", "spacing"),
    *("pressure_series", "preset", "clean_velocity", "connect_within", "design_share", "contingency", "vat", "grant"),
)


def appendix(page: Page) -> Blocks:
    yield prose(
        tr("The workbook has the long tables: every pipe with its hydraulics, every building, and every setting.")
    )
    sections = {
        tr("Stations"): _stations,
        tr("Why each zone has its system"): _zones,
        tr("Assumptions"): _assumptions,
        tr("Prices and their sources"): _prices,
    }
    for title, section in sections.items():
        if blocks := list(section(page)):
            yield Heading(title, 2)
            yield from blocks


def _stations(page: Page) -> Blocks:
    rows = sorted(page.tables["stations"].rows(), key=lambda row: -row["flow_ls"])[:MOST_STATIONS]
    if rows:
        yield page.layer(tr("The stations' duties, the largest first"), "stations", DUTY, rows)
    bare = [{**row, "reason": ""} for row in rows]
    if wells := [row for row in bare if row["well_m"]]:
        yield page.layer(tr("The stations' wells"), "stations", WELL, wells)
    if vacuum := [row for row in bare if row["vac_pumps"]]:
        yield page.layer(tr("Vacuum stations"), "stations", VACUUM, vacuum)


def _zones(page: Page) -> Blocks:
    if zones := sorted(page.tables["zones"].rows(), key=lambda zone: -zone["persons"])[:MOST_ZONES]:
        yield page.layer(tr("The largest zones"), "zones", ZONES, zones)


def _assumptions(page: Page) -> Blocks:
    own, usual, rows = asdict(page.parameters), asdict(Parameters()), []
    for name, each in DECLARED.items():
        if name in MAIN_PARAMETERS or (own[name] != usual[name] and name != "language" and each.group != "Files"):
            value = parameter_value(each, own[name])
            shown = value if isinstance(value, str) else number(value, ",.10g", page.language)
            rows.append((tr(each.help), shown, unit_name(each.unit)))
    caption = tr("These are the main settings, and all that differ from the program's defaults.")
    yield Table(caption, (tr("Parameter"), tr("Value"), tr("Unit")), rows)


def _prices(page: Page) -> Blocks:
    settings, rows = page.request.outcome.settings, []

    def shown(value: float) -> str:
        return number(float(f"{value:.4g}"), ",.10g", page.language)

    for row in settings.tables["prices"]:
        if row["key"] not in ("currency", "per_euro"):
            ends = "\u00a0–\u00a0".join(shown(float(row[end])) for end in ("low", "high") if row[end])
            value = Amount(number(getattr(settings.prices, row["key"]), ",.8g", page.language))
            rows.append((tr(MEANINGS[row["key"]]), value, Amount(ends), row["year"], price_source(row["source"])))
    caption = tr("Prices are in {currency}, net of VAT.", currency=page.tables.currency)
    yield Table(caption, (tr("Item"), tr("Value"), tr("Range"), tr("Year"), tr("Source")), rows)
