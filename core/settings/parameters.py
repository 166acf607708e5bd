"""Every setting, declared once. Forms, flags, validation and the reference page derive from this."""

from __future__ import annotations

import codecs
import difflib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cache
from pathlib import Path
from typing import Any

from ..base.errors import Problems, refusal
from ..base.languages import LANGUAGES, RESOURCES
from ..base.spreadsheet import read_text, to_number
from ..base.text import Text, joined, localise, tr
from .countries import GENERIC, countries, country_rules
from .field_roles import ROLES, read_roles

PRESETS: dict[str, dict[str, Any]] = json.loads((RESOURCES / "presets.json").read_text(encoding="utf-8"))
PRESET_WORDS = {
    "daily": "Today's practice: small grinder pumps, and 0.7 m/s in each main about once a day.",
    "ways": "Ways's thesis: larger pumps with no grinder, and mains that are flushed a tenth of the time.",
    "per-capita": "A hand method: a fixed flow for each person, in mains of 110 mm or more.",
    "simplified": "Shallow, small-bore gravity sewers, laid by tractive stress. Mains are as in today's practice.",
}
FIELD_OF = {"population_field": "buildings", "street_cost_field": "streets"}
"""The parameters that name a field, and the layer that has it."""
SIZING_ONLY = (
    "pressure_sizes",
    "min_main",
    "device_model",
    "houses_per_device",
    "lateral_reach",
    "station_min_flow",
    "twin_from",
    "pumped_houses",
    "runoff",
    "houses_per_pit",
    "min_zone",
    "connect_within",
    "kept_exempt",
    "price_draws",
    "explain",
    "soakaway_area",
    "soakaway_to_building",
    "soakaway_to_boundary",
    "soakaway_to_water",
    "local_plants",
    "new_plant",
    "spare_capacity",
)
RUNNING_PUMPS = "1:1 3:2 9:3 18:4 30:5 50:6 80:7 113:8 146:9 179:10 212:11"
SLOPE_TABLE = "160:6.7 200:4 315:2.2 400:1.5 500:1.2 630:0.8"
PAIRS = ("running_pumps", "slope_table")
"""The parameters that hold a small table."""
LONGEST_HORIZON, MOST_STAGES = 200, 50
YES, NO = ("true", "yes", "on", "1"), ("false", "no", "off", "0")


@dataclass(frozen=True)
class Declaration:
    name: str
    default: Any
    group: str
    help: str
    unit: str = ""
    span: tuple[float, float] = (0, 0)
    choices: tuple[str, ...] = ()

    @property
    def applies_to_check(self) -> bool:
        """Whether the parameter still matters once the network is decided."""
        if self.group in ("Job", "Loads", "Files", "Layout"):
            return self.name in (
                "language",
                "litres_per_day",
                "encoding",
                "country",
                "peak_formula",
                "peak_day",
                "peak_hour",
            )
        return self.name not in SIZING_ONLY

    def convert(self, value: Any) -> Any:
        """The value in this parameter's type. Raises ValueError."""
        is_list = self.name == "budgets" and isinstance(value, (list, tuple))
        word = " ".join(map(str, value)) if is_list else str(value).strip()
        if self.choices:
            return self.choices[self.choices.index(word.lower())]
        if isinstance(self.default, bool):
            return (YES + NO).index(word.lower()) < len(YES)
        if isinstance(self.default, str):
            return word
        amount = to_number(value)
        if not self.span[0] <= amount <= self.span[1] or type(self.default)(amount) != amount:
            raise ValueError(value)
        return type(self.default)(amount)

    def allowed(self) -> str:
        if self.choices:
            return ", ".join(self.choices)
        if isinstance(self.default, bool):
            return "true, false"
        if isinstance(self.default, str):
            return tr("text")
        if isinstance(self.default, int):
            return tr("a whole number from {low:.0f} to {high:.0f}", low=self.span[0], high=self.span[1])
        return tr("{low:g} to {high:g}", low=self.span[0], high=self.span[1])


def _setting(group: str) -> Any:
    def declare(default: Any, help: str, unit: str = "", *span: float, choices: tuple[str, ...] = ()) -> Any:
        return field(default=default, metadata={"args": (group, help, unit, span or (0, 0), choices)})

    return declare


GROUPS = (
    "Job",
    "Loads",
    "Files",
    "Layout",
    "Pressure",
    "Devices",
    "Stations",
    "Gravity",
    "Vacuum",
    "Plants",
    "Zoning",
    "Money",
    "Time",
)
job, loads, files, layout, pressure, devices, stations, gravity, vacuum, plants, zoning, money, time = map(
    _setting, GROUPS
)
FORMULAS = ("fixed", "yao", "asce", "classical", "fedorov", "durand")


@dataclass(frozen=True)
class Parameters:
    """The parameters of a run, in the units that users type.

    Build them with `create`, which applies the preset and validates.
    """

    system: str = job("auto", "Sewer system", choices=("auto", "pressure", "gravity", "vacuum"))
    country: str = job(GENERIC, "Country, for prices and rules")
    effort: str = job("normal", "Effort of the search", choices=("quick", "normal", "thorough"))
    explain: bool = job(True, "Explain the plan: margins, the comparison of systems, certainty and reasons")
    preset: str = job("daily", "Design criteria", choices=tuple(PRESETS))
    objective: str = job("annual", "What pumped mains minimise", choices=("annual", "capital", "energy"))
    language: str = job("en", "Language of findings and reasons", choices=LANGUAGES)

    population_field: str = loads("", "Field with the persons in a building")
    persons: float = loads(3.0, "Persons in a building with no figure", "", 0, 10_000)
    litres_per_day: float = loads(100.0, "Sewage per person", "l/d", 1, 2000)
    peak_formula: str = loads("babbitt", "Peak flow formula", choices=("babbitt", "harmon", "fixed"))
    peak_day: float = loads(1.5, "Greatest day's sewage over the mean", "", 1, 5)
    peak_hour: float = loads(2.5, "Greatest hour over that day's mean, for the fixed peak", "", 1, 10)
    homes_only: bool = loads(False, "Leave out sheds, garages and other buildings that are not homes")
    every_building: bool = loads(False, "Count persons in every building, even in outbuildings and halls")
    estimate_persons: bool = loads(False, "Estimate persons from use, footprint and storeys")
    floor_per_person: float = loads(45.0, "Gross floor area per person", "m²", 5, 500)
    total_persons: float = loads(0.0, "Known total to scale the persons to (0: none)", "", 0, 1e7)
    shed_area: float = loads(40.0, "Footprint below which a building may be a shed", "m²", 0, 500)

    hall_area: float = loads(1000.0, "Footprint from which a building among houses may be a hall", "m²", 200, 1e6)
    villages: str = loads("", "Villages to plan for, by name, with semicolons between (empty: all)")
    vector_crs: str = files("", "CRS of vector layers that name none")
    dem_crs: str = files("", "CRS of a terrain model that names none")
    dem_unit: str = files("auto", "Unit of the terrain's heights", choices=("auto", "m", "ft", "us-ft", "cm"))
    encoding: str = files("cp1250", "Code page of files that are not UTF-8 and name none")

    network_fields: str = files("", "Fields of the existing network, as role=name; role=name")
    level_unit: str = files("auto", "Unit of the existing network's levels", choices=("auto", "m", "ft", "cm", "mm"))
    diameter_unit: str = files(
        "auto", "Unit of the existing network's diameters", choices=("auto", "mm", "cm", "m", "in", "ft")
    )
    gap: float = layout(1.0, "Widest gap between streets that is closed", "m", 0, 10)
    max_connection: float = layout(200.0, "Farthest building from a street", "m", 1, 2000)
    max_link: float = layout(500.0, "Longest off-street link to a plant or a detached street", "m", 0, 10_000)
    max_detour: float = layout(
        2000.0, "Farthest that a route strays beyond the buildings and outlets", "m", 200, 50_000
    )
    cross_country: bool = layout(False, "Let sewers leave the streets where that pays")
    use_motorways: bool = layout(False, "Allow pipes along motorways")
    footpath_factor: float = layout(2.0, "Routing weight of footpaths", "", 0.1, 100)
    street_cost_field: str = layout("", "Field with a street's cost factor or surface")
    unpaved_factor: float = layout(0.7, "Cost factor of an unpaved surface", "", 0.1, 10)
    spacing: float = layout(80.0, "Greatest spacing of manholes and nodes", "m", 20, 150)

    flow_method: str = pressure("simultaneity", "Design flows", choices=("simultaneity", "per-capita", "table"))
    running_pumps: str = pressure(RUNNING_PUMPS, "Table method: most pumps connected, and pumps that run together")
    clean_formula: str = pressure("fixed", "Self-cleansing formula", choices=FORMULAS)
    clean_velocity: float = pressure(0.7, "Fixed self-cleansing velocity", "m/s", 0, 3)
    shear: float = pressure(4.0, "Shear stress in Yao's formula", "Pa", 0.1, 20)
    clean_chance: float = pressure(0.1, "Probability of the self-cleansing state", "%", 0.001, 50)
    head_chance: float = pressure(0.1, "Probability of the head state", "%", 0.001, 50)
    peak_floor: bool = pressure(True, "Raise flows to the peak hour and to twice the mean")
    capita_flow: float = pressure(0.0075, "Per-capita method: peak flow per person", "l/s", 0.0001, 0.1)
    capita_min_flow: float = pressure(4.0, "Per-capita method: least flow", "l/s", 0.1, 50)
    pressure_series: str = pressure("PE100 SDR17", "Pipe series of pumped mains")
    pressure_sizes: str = pressure("", "Outer diameters on offer for mains (empty: all)", "mm")
    min_main: float = pressure(40.0, "Smallest main behind grinders", "mm", 20, 500)
    solids_bore: float = pressure(80.0, "Smallest bore without a grinder", "mm", 20, 200)
    pressure_cover: float = pressure(1.3, "Cover of pumped mains", "m", 0.6, 4)
    cover_to_axis: bool = pressure(False, "Measure that cover to the pipe's axis")
    roughness: float = pressure(0.25, "Roughness of pumped mains", "mm", 0, 10)
    local_losses: float = pressure(10.0, "Local losses, as a share of friction", "%", 0, 100)
    cleanout_spacing: float = pressure(300.0, "Spacing of cleanouts", "m", 50, 5000)
    max_retention: float = pressure(8.0, "Longest retention without a warning", "h", 0.1, 1000)
    bod: float = pressure(0.0, "BOD₅ of the sewage (0: 60 g a person and day)", "mg/l", 0, 5000)
    temperature: float = pressure(15.0, "Temperature of the sewage", "°C", 0, 40)
    sulphide_limit: float = pressure(1.0, "Most sulphide where a main discharges", "mg/l", 0.1, 100)
    pipe_modulus: float = pressure(1.1, "Short-term elastic modulus of pumped mains", "GPa", 0.1, 250)
    protect_mains: bool = pressure(True, "Add and price remedies for sulphide and surge")
    samples: int = pressure(2000, "Random states for reliability (0: none)", "", 0, 100_000)
    seed: int = pressure(1, "Seed of the random states", "", 0, 1_000_000_000)

    device_model: str = devices("grinder", "House device; larger loads get a larger one of its kind")
    device_margin: float = devices(1.2, "Output margin of a device", "", 1, 5)
    balancing_margin: float = devices(2.0, "Output margin with a balancing tank", "", 1.05, 5)
    device_cycle: float = devices(600.0, "Shortest cycle of a device", "s", 30, 7200)
    device_reserve: float = devices(150.0, "Reserve volume of a device", "l", 0, 10_000)
    device_depth: float = devices(1.8, "Depth of the sewage in a device", "m", 0, 5)
    houses_per_device: int = devices(1, "Most houses that share a device", "", 1, 20)
    lateral_reach: float = devices(40.0, "Farthest house from a shared device or valve pit", "m", 5, 200)

    station_head: float = stations(50.0, "Greatest head of a station", "m", 15, 150)
    station_efficiency: float = stations(0.5, "Efficiency of a station", "", 0.05, 1)
    station_starts: float = stations(6.0, "Most starts of a pump", "1/h", 1, 30)
    station_min_flow: float = stations(2.5, "Least output of a station", "l/s", 0.5, 100)
    grinder_limit: float = stations(4.0, "Greatest output of a station with grinders", "l/s", 0, 20)
    well_diameter: float = stations(1.5, "Least diameter of a well", "m", 1, 6)
    station_reserve: float = stations(1.0, "Storage of a station that has no generator (0: neither)", "h", 0, 48)
    twin_from: float = stations(0.0, "Flow from which rising mains are twins (0: never)", "l/s", 0, 10_000)

    gravity_formula: str = gravity("manning", "Friction in gravity sewers", choices=("manning", "colebrook"))
    manning_n: float = gravity(0.013, "Manning's n", "", 0.007, 0.03)
    gravity_roughness: float = gravity(1.5, "Roughness for Colebrook-White", "mm", 0, 10)
    gravity_series: str = gravity("PVC-U SN8", "Pipe series of gravity sewers")
    min_sewer: float = gravity(200.0, "Smallest gravity sewer", "mm", 100, 1000)
    gravity_cover: float = gravity(1.2, "Cover of gravity sewers", "m", 0.5, 3)
    max_depth: float = gravity(7.0, "Greatest depth to the invert", "m", 2, 11)
    slope_rule: str = gravity(
        "one_over_d", "Rule for the least slope", choices=("one_over_d", "table", "velocity", "shear")
    )
    least_slope: float = gravity(0.0, "Least slope, whatever the rule", "‰", 0, 100)
    slope_table: str = gravity(SLOPE_TABLE, "Table rule: outer diameter in mm, and least slope in ‰")
    gravity_velocity: float = gravity(0.7, "Self-cleansing velocity of a gravity sewer", "m/s", 0.3, 2)
    gravity_shear: float = gravity(1.0, "Shear rule: least tractive stress", "Pa", 0.2, 10)
    max_velocity: float = gravity(3.0, "Greatest velocity", "m/s", 2, 10)
    max_fill_small: float = gravity(0.6, "Greatest fill up to 300 mm", "", 0.3, 0.8)
    max_fill_large: float = gravity(0.8, "Greatest fill above 900 mm", "", 0.3, 0.8)
    least_flow: float = gravity(0.0, "Least design flow of a gravity sewer", "l/s", 0, 10)
    groundwater: float = gravity(99.0, "Depth of the groundwater (99: none)", "m", 0, 99)
    infiltration: float = gravity(0.01, "Infiltration", "l/s/km", 0, 10)
    old_sewers_leak: bool = gravity(False, "Count infiltration in existing sewers too")
    drain_depth: float = gravity(0.8, "Depth of a house's drain", "m", 0, 4)
    drain_slope: float = gravity(1.5, "Least slope of a house's drain", "%", 0, 10)
    pumped_houses: int = gravity(6, "Most houses on a pumped spur of a gravity sewer", "", 0, 100)
    rain_intensity: float = gravity(130.0, "Rain on the catchment areas", "l/s/ha", 0, 1000)
    runoff: float = gravity(0.5, "Runoff coefficient of a catchment with no figure", "", 0, 1)
    rain_delay: float = gravity(1.0, "Delay coefficient of rain", "", 0.05, 1)
    rain_hour: int = gravity(9, "Hour of the day at which it rains", "", 0, 23)

    vessel_low: float = vacuum(30.0, "Absolute pressure at which vacuum pumps stop", "kPa", 15, 75)
    vessel_high: float = vacuum(40.0, "Absolute pressure at which vacuum pumps start", "kPa", 20, 78)
    min_vacuum: float = vacuum(2.0, "Least vacuum at a valve pit", "m", 0.5, 6)
    vacuum_flow: float = vacuum(0.005, "Design sewage flow per person", "l/s", 0.001, 0.05)
    max_lift: float = vacuum(4.0, "Greatest sum of lifts on a route", "m", 0.5, 7)
    lift_height: float = vacuum(0.3, "Height of one lift", "m", 0.1, 1)
    vacuum_slope: float = vacuum(0.2, "Fall between lifts", "%", 0.05, 2)
    max_branch: float = vacuum(4000.0, "Longest route to a vacuum station", "m", 100, 10_000)
    vacuum_roughness: float = vacuum(0.1, "Roughness of vacuum mains", "mm", 0, 5)
    houses_per_pit: int = vacuum(4, "Most houses at a valve pit", "", 1, 20)
    vacuum_margin: float = vacuum(1.25, "Margin of the vacuum pumps", "", 1, 3)
    vacuum_starts: float = vacuum(12.0, "Most starts of a vacuum station's pumps", "1/h", 1, 30)
    station_clearance: float = vacuum(30.0, "Wanted distance from a vacuum station to houses", "m", 0, 500)

    local_plants: bool = plants(False, "Propose sites for local plants, and build those that pay")
    new_plant: bool = plants(False, "The plant is still to be built, unless its field new says otherwise")
    spare_capacity: float = plants(0.0, "Spare capacity of an existing plant with no figure (0: ample)", "PE", 0, 1e7)
    growth: float = plants(1.0, "Growth of the load to the horizon", "", 0.5, 5)
    two_loads: bool = plants(True, "Size pipes for the horizon, and judge self-cleansing in the first year")

    min_zone: int = zoning(10, "Fewest buildings in a sewered zone", "", 1, 10_000)
    connect_within: float = zoning(50.0, "A house this near a collecting sewer is connected (0: no rule)", "m", 0, 200)
    kept_exempt: bool = zoning(False, "A house that keeps its on-site plant need not connect")
    soakaway_area: float = zoning(20.0, "Ground that a soakaway needs for a person (0: any will do)", "m²", 0, 200)
    soakaway_to_building: float = zoning(5.0, "Least distance from a soakaway to a building", "m", 0, 30)
    soakaway_to_boundary: float = zoning(3.0, "Least distance from a soakaway to a boundary", "m", 0, 30)
    soakaway_to_water: float = zoning(10.0, "Least distance from a soakaway to water", "m", 0, 200)
    threshold: float = zoning(120.0, "Threshold of persons per km of new network", "1/km", 0, 10_000)
    threshold_low: float = zoning(90.0, "The threshold where an exception applies", "1/km", 0, 10_000)
    threshold_binds: bool = zoning(False, "Cut the network back until the threshold holds")
    agglomeration_rule: str = zoning("per_hectare", "Rule for an agglomeration", choices=("per_hectare", "per_km"))
    least_density: float = zoning(10.0, "Least load of an agglomeration by the hectare", "PE/ha", 0, 1000)
    close_call: float = zoning(20.0, "Price error that marks a close call, when no prices are drawn", "%", 0, 90)

    exchange_rate: float = money(
        0.0, "Your currency to one unit of the country's (0: as your prices imply)", "", 0, 1e6
    )
    annualising: str = money("annuity", "How capital becomes an annual cost", choices=("annuity", "ways"))
    owners_connections: float = money(80.0, "Owners' share of the connections", "%", 0, 100)
    owners_devices: float = money(0.0, "Owners' share of house pumps and valve pits", "%", 0, 100)
    owners_onsite: float = money(100.0, "Owners' share of on-site plants and sealed tanks", "%", 0, 100)
    design_share: float = money(8.0, "Design and supervision, on top of the works", "%", 0, 50)
    contingency: float = money(10.0, "Contingency, on top of the works", "%", 0, 100)
    vat: float = money(20.0, "VAT", "%", 0, 50)
    grant: float = money(0.0, "Grant, as a share of the commune's net investment", "%", 0, 100)
    structure_tax: float = money(0.0, "Tax a year on the value of structures", "%", 0, 20)
    household_income: float = money(0.0, "A household's income in a year (0: not known)", "", 0, 1e9)
    carbon_price: float = money(0.0, "Price of a tonne of CO₂e, which counts in the choice only", "", 0, 1e6)
    grid_carbon: float = money(380.0, "Carbon of the power from the grid", "g/kWh", 0, 2000)
    price_draws: int = money(40, "Draws of the prices for certainty (0: none)", "", 0, 1000)

    budgets: str = time("", "The commune's own outlay in each stage, with spaces between (empty: like stages)")
    stages: int = time(3, "Stages of like size, where no budgets are given", "", 1, 20)
    pinned: str = time("", "Villages that are pinned to a stage, as name=stage; name=stage")
    first_year: int = time(2027, "Year in which the first stage is built", "", 1950, 2200)
    stage_years: int = time(2, "Years from one stage to the next", "", 1, 20)
    horizon: int = time(30, "Horizon, in years from the first or as a year", "", 1, 2400)

    @classmethod
    def create(cls, given: Mapping[str, Any] | None = None) -> Parameters:
        """Return validated parameters: the defaults, then the country's, the preset's, and what is `given`.

        None means not given; 0 means 0.
        """
        problems = Problems()
        values = _converted(given or {}, tr("Parameters"), problems)
        # The default is for new pipes. A model of the old ones has its own, unless the planner says otherwise.
        values.setdefault("old_sewers_leak", "infiltration" in values)
        values["country"] = country = values.get("country") or GENERIC
        by_country = _converted(country_rules(country), f"{country}/rules.csv", problems)
        made = cls(**{**by_country, **PRESETS[values.get("preset", cls.preset)], **values})
        made._check_together(problems)
        problems.raise_any()
        return made

    def _check_together(self, problems: Problems) -> None:
        place = tr("Parameters")
        for low, high, margin in (
            ("vessel_low", "vessel_high", 1),
            ("gravity_cover", "max_depth", 0.3 + self.min_sewer / 1000),
            ("pressure_cover", "max_depth", 0.3),
        ):
            if getattr(self, low) + margin > getattr(self, high):
                cause = tr("{high} must exceed {low} by {margin:g} or more.", low=low, high=high, margin=margin)
                problems.add(place, cause, tr("Change one of the two."))
        for name in PAIRS:
            try:
                number_pairs(getattr(self, name))
            except ValueError:
                cause = tr("{name} cannot be “{value}”.", name=name, value=getattr(self, name))
                remedy = tr(
                    "Write pairs of numbers above 0 with the first rising, such as: {example}.",
                    example=DECLARED[name].default,
                )
                problems.add(place, cause, remedy)
        try:
            read_roles(self.network_fields)
        except ValueError as error:
            cause = tr("{name} cannot be “{value}”.", name="network_fields", value=error.args[0])
            problems.add(place, cause, tr("Write ROLE=NAME, with one of the roles: {roles}.", roles=", ".join(ROLES)))
        self._check_time(problems)
        try:
            codecs.lookup(self.encoding)
        except LookupError:
            cause = tr("{name} cannot be “{value}”.", name="encoding", value=self.encoding)
            problems.add(place, cause, tr("Allowed: {allowed}.", allowed="cp1250, cp1252, iso8859-2, …"))

    def _check_time(self, problems: Problems) -> None:
        for name, read, remedy in (
            ("budgets", read_budgets, tr("Write amounts above 0, with spaces between them and none within.")),
            ("pinned", read_pins, tr("Write NAME=STAGE, with semicolons between. Stages count from 1.")),
        ):
            try:
                read(getattr(self, name))
            except ValueError:
                cause = tr("{name} cannot be “{value}”.", name=name, value=getattr(self, name))
                problems.add(tr("Parameters"), cause, remedy)
        if not 1 <= self.last_year - self.first_year <= LONGEST_HORIZON:
            cause = tr("{name} cannot be “{value}”.", name="horizon", value=self.horizon)
            remedy = tr(
                "Give 1 to {most} years, or a year that lies so far after {first}.",
                most=LONGEST_HORIZON,
                first=str(self.first_year),
            )
            problems.add(tr("Parameters"), cause, remedy)

    @property
    def last_year(self) -> int:
        return self.first_year + self.horizon if self.horizon <= LONGEST_HORIZON else self.horizon

    @property
    def per_capita(self) -> bool:
        return self.flow_method == "per-capita"


def read_budgets(text: str) -> list[float]:
    """Return the amounts in a text such as "8000000 4e6". Raises ValueError, also for "8 000 000"."""
    words = [word.rstrip(",") for word in text.replace(";", " ").split()]
    amounts = [to_number(word) for word in words]
    if any(re.fullmatch(r"0\d\d|\d{1,3}[.,]\d{3}", word) for word in words) or min(amounts, default=1) <= 0:
        raise ValueError(text)
    return amounts


def read_pins(text: str) -> dict[str, int]:
    """Return the stage of each village in a text such as "Brookside=1; Ridge End=2". Raises ValueError."""
    pairs = [pair.rpartition("=") for pair in text.split(";") if pair.strip()]
    pins = {name.strip(): int(stage) for name, _, stage in pairs}
    if "" in pins or not all(1 <= stage <= MOST_STAGES for stage in pins.values()):
        raise ValueError(text)
    return pins


@cache
def number_pairs(text: str) -> tuple[list[float], list[float]]:
    """The two columns of a table written as "200:5 250:4". Raises ValueError."""
    pairs = [word.strip(",").split(":") for word in re.sub(r"\s*:\s*", ":", text).replace(";", " ").split()]
    keys, values = [to_number(key) for key, _ in pairs], [to_number(value) for _, value in pairs]
    if not pairs or min(keys + values) <= 0 or keys != sorted(set(keys)):
        raise ValueError(text)
    return keys, values


DECLARED = {item.name: Declaration(item.name, item.default, *item.metadata["args"]) for item in fields(Parameters)}


def setting(name: str) -> Text:
    """Return a parameter's name as a reader knows it from the forms: the first words of its label."""
    labels = tr(DECLARED[name].help).versions
    first_words = {language: re.split(r" \(|\s?[,;:]", label)[0] for language, label in labels.items()}
    return tr("“{text}”", text=Text.of(first_words))


def typed_setting(name: str) -> Text:
    """Return a parameter's label with its name in brackets, for a refusal that reaches those who must type it."""
    return joined([setting(name), f"({name})"])


def with_names_to_type(text: str, language: str) -> str:
    for name in DECLARED:
        text = text.replace(localise(setting(name), language), localise(typed_setting(name), language))
    return text


def _converted(given: Mapping[str, Any], place: str, problems: Problems) -> dict[str, Any]:
    values = {}
    for key, value in given.items():
        declared = DECLARED.get(key.strip().lower())
        if declared is None:
            near = difflib.get_close_matches(key, DECLARED, 1)
            hint = tr("Did you mean {name}?", name=near[0]) if near else tr("See the list of parameters.")
            problems.add(place, tr("There is no parameter {name}.", name=key), hint)
        elif value is not None:
            try:
                values[declared.name] = declared.convert(value)
            except ValueError:
                cause = tr("{name} cannot be “{value}”.", name=key, value=value)
                problems.add(place, cause, tr("Allowed: {allowed}.", allowed=declared.allowed()))
    return values


def set_by_country() -> set[str]:
    """The parameters that any country has a default for."""
    return {name for country in countries() for name in country_rules(country) if name in DECLARED}


def read_parameter_file(path: str | Path) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise ValueError(tr("a name is given twice"))
        return dict(pairs)

    remedy = tr("Write one JSON object of parameter names and values.")
    try:
        values = json.loads(read_text(path), object_pairs_hook=unique)
    except ValueError as error:
        raise refusal(str(path), tr("The file cannot be read ({why}).", why=error.args[0]), remedy) from error
    if not isinstance(values, dict):
        raise refusal(str(path), tr("The file holds no parameters."), remedy)
    return values
