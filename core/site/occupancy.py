"""Who lives where: persons from a field, a default, or OpenStreetMap, BDOT10k and EGiB attributes."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ..model.errors import refusal
from ..model.findings import INFO, WARNING, Finding
from ..model.parameters import Parameters, setting, typed_setting
from ..model.text import tr
from .layer import Layer

HOME, OTHER_USE, UNKNOWN = range(3)
OSM_HOMES = frozenset(
    "house detached semidetached_house terrace residential apartments bungalow farm dormitory cabin "  # noqa: SIM905
    "static_caravan houseboat".split()
)
OSM_UNKNOWN = frozenset(("", "yes", "true"))
# A Shapefile cuts the storeys above and below ground to one name, and numbers the second.
STOREY_FIELDS = (
    "building:levels",
    "liczbaKondygnacji",
    "liczbaKondygnacjiNadziemnych",
    "kondygnacje_nadziemne",
    "liczbaKo_1",
)
STOREY_WORDS = {
    **dict.fromkeys(("one", "single", "ground", "parter", "parterowy", "jeden", "jedna"), 1),
    **{"two": 2, "dwa": 2, "dwie": 2, "three": 3, "trzy": 3, "four": 4, "cztery": 4, "five": 5, "pięć": 5},
}
MAX_STOREYS = 200


class Occupancy(NamedTuple):
    persons: np.ndarray
    not_home: np.ndarray
    """Left out for that."""
    own_load: np.ndarray
    """Schools and the like, whose stated load is no part of the known total of residents."""


def uses(layer: Layer) -> np.ndarray | None:
    """HOME, OTHER_USE or UNKNOWN for each building, by the first field that says; None if there is no such field."""
    is_extract = set(layer.words("fclass")) == {"building"}  # OpenStreetMap's Shapefiles have the use in `type`.
    use = None
    for names, homes, unknown in (
        (("funkcjaOgolnaBudynku",), {"budynki mieszkalne", "budynkimieszkalne"}, {""}),
        (("rodzajWgKST", "RODZAJ", "FUNKCJA"), {"m", "110", "mieszkalny", "budynki mieszkalne"}, {""}),
        (("building", *["type"] * is_extract), OSM_HOMES, OSM_UNKNOWN),
    ):
        if layer.find(*names) is not None:
            words = [word.split(";")[0].strip() for word in layer.words(*names)]
            said = np.array([HOME if word in homes else UNKNOWN if word in unknown else OTHER_USE for word in words])
            use = said if use is None else np.where(use == UNKNOWN, said, use)
    return use


def _storey_count(text: str) -> float:
    """By the first number or word, so that "2-3" and "two floors" are 2. 0 if blank, NaN if it cannot be read."""
    if number := re.match(r"\d+([.,]\d+)?", text):
        count = float(number[0].replace(",", "."))
        return count if count <= MAX_STOREYS else np.nan
    return STOREY_WORDS.get(re.split(r"\W", text)[0], np.nan) if text else 0


def _storeys(layer: Layer, matters: np.ndarray, findings: list[Finding]) -> np.ndarray:
    counts = np.array([[_storey_count(text) for text in layer.words(name)] for name in STOREY_FIELDS])
    most = np.nan_to_num(counts).max(axis=0)
    if (unread := matters & (most == 0) & np.isnan(counts).any(axis=0)).any():
        message = tr(
            "Buildings taken to have one storey, since their number cannot be read: {count}. The first is {id}.",
            count=unread.sum(),
            id=layer.named(unread)[0],
        )
        findings.append(Finding(WARNING, "storeys_unread", message, tr("Write a plain number.")))
    return np.maximum(most, 1)


def count_persons(layer: Layer, area: np.ndarray, parameters: Parameters, findings: list[Finding]) -> Occupancy:
    """`area` is 0 for points."""
    use = uses(layer)
    if use is None and parameters.homes_only and not area.any():
        cause = tr("It has no footprints and no field of use, so homes cannot be told from sheds.")
        raise refusal(
            layer.name,
            cause,
            tr("Turn {setting} off, or filter the layer in QGIS.", setting=typed_setting("homes_only")),
        )
    if use is None and (parameters.homes_only or parameters.estimate_persons):
        message = tr("{name} has no known field of use, so all but the smallest count as homes.", name=layer.name)
        findings.append(Finding(WARNING, "no_use_field", message, tr("Filter the layer in QGIS.")))
    use = np.full(len(area), UNKNOWN) if use is None else use
    small = (area > 0) & (area < parameters.shed_area)
    not_home = (use == OTHER_USE) | ((use == UNKNOWN) & small)

    stated = np.full(len(area), np.nan)
    if parameters.population_field:
        stated = layer.numbers(parameters.population_field, layer.require(parameters.population_field))
    counted = np.isfinite(stated)
    left_out = not_home & (parameters.homes_only | (parameters.estimate_persons & ~counted))
    persons, estimated = np.where(counted, stated, parameters.persons), np.zeros(len(area), bool)
    if parameters.estimate_persons:
        estimated = (area > 0) & ~counted
        floor = area * _storeys(layer, estimated & ~left_out, findings)
        persons = np.where(estimated, np.maximum(floor / parameters.floor_per_person, 1).round(1), persons)
        message = tr(
            "Persons are estimated at one per {area:g} m² of floor in homes.", area=parameters.floor_per_person
        )
        findings.append(
            Finding(
                INFO,
                "persons_estimated",
                message,
                tr("Give {setting}, or a field, if known.", setting=setting("total_persons")),
            )
        )
    if parameters.population_field and (missing := ~counted & ~estimated & ~left_out).any():
        message = tr("Buildings with no figure for persons, given the default: {count}.", count=missing.sum())
        findings.append(Finding(WARNING, "persons_missing", message, tr("Fill the field in; 0 leaves one out.")))

    doubtful = (not_home | small) & ~left_out & ~counted & (use != HOME)
    if doubtful.any():
        message = tr(
            "Buildings counted as homes that may be sheds (under {area:g} m², or of another use): {count}.",
            area=parameters.shed_area,
            count=doubtful.sum(),
        )
        findings.append(
            Finding(WARNING, "maybe_sheds", message, tr("Turn {setting} on.", setting=setting("homes_only")))
        )
    return Occupancy(persons, left_out, (use == OTHER_USE) & counted & parameters.estimate_persons)
