"""Who lives where: persons from a field, a default, or a known data set's uses and storeys."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.errors import refusal
from ..base.spreadsheet import is_blank
from ..base.text import tr
from ..model.findings import INFO, WARNING, Finding
from ..settings.field_roles import bare
from ..settings.parameters import Parameters, setting, typed_setting
from .datasets.codes import Use, first_meanings
from .datasets.known import OSM, data_sets_in, fields_for
from .datasets.sifting import listed
from .facts.words import load_kind
from .layer import Layer, recoding
from .outbuildings import halls, outbuildings

STOREY_WORDS = {
    **dict.fromkeys(("one", "single", "ground", "parter", "parterowy", "jeden", "jedna"), 1),
    **{"two": 2, "dwa": 2, "dwie": 2, "three": 3, "trzy": 3, "four": 4, "cztery": 4, "five": 5, "pięć": 5},
}
MAX_STOREYS = 200
PERSONS_FIELD = re.compile(
    "(?:liczba|ilosc|l|n|nb|no|num|numberof|anzahl|aantal|pocet)?"
    "(?:persons?|people|population|pop|residents|inhabitants|occupants|mieszkanc.*|mieszka|osoba?|osob(?:y|zam|mel).*"
    "|ludnosci?|zameldowan.*|rlm|einwohner.*|bewohner|personen|habitants|inwoners|obyvatel)"
    "[0-9]*"
)


HALL_STOREYS = 2


class Occupancy(NamedTuple):
    persons: Floats
    is_stated: Bools
    why_empty: Objects
    """The reason for which it is left out as no home, or None."""
    load_kind: Objects
    """The kind of a school, a hotel or the like whose stated persons are no residents; else None."""


def persons_fields(names: Iterable[str]) -> list[str]:
    """Return the names of the fields that seem to count a building's persons."""
    return [name for name in names if PERSONS_FIELD.fullmatch(bare(name))]


def uses(layer: Layer, findings: list[Finding]) -> Objects | None:
    """Return each building's use, from the first field that says; None if there is no such field."""
    fields = fields_for(layer, "uses")
    use, _ = first_meanings(layer, fields)
    words = np.array(layer.words(*(name for codes in fields for name in codes.names)), object)
    if (unread := ~use.astype(bool) & (words != "")).any():
        message = tr(
            "{name}: these uses are not known, so only size tells a home from a shed: {words}.",
            name=layer.name,
            words=listed(words[unread]),
        )
        findings.append(
            Finding(WARNING, "use_unknown", message, recoding(words[unread]) or tr("Filter the layer in QGIS."))
        )
    has_field = any(layer.find(*codes.names) is not None for codes in fields)
    return np.where(use.astype(bool), use, np.array(Use.UNKNOWN)) if has_field else None


def _storey_count(text: str) -> float:
    """Read a number of storeys from the first number or word, so that "2-3" and "two floors" are 2.

    Returns 0 if it is blank, and NaN if it cannot be read.
    """
    if number := re.match(r"\d+([.,]\d+)?", text):
        count = float(number[0].replace(",", "."))
        return count if count <= MAX_STOREYS else np.nan
    return STOREY_WORDS.get(re.split(r"\W", text)[0], np.nan) if text else 0


def _storeys(layer: Layer, matters: Bools | np.bool_, findings: list[Finding]) -> Ints:
    names = dict.fromkeys([*OSM.storeys, *(name for each in data_sets_in(layer) for name in each.storeys)])
    counts = np.array([[_storey_count(text) for text in layer.words(name)] for name in names])
    most = np.nan_to_num(counts).max(axis=0)
    if (unread := matters & (most == 0) & np.isnan(counts).any(axis=0)).any():
        message = tr(
            "Buildings taken to have one storey, since their number cannot be read: {count}. The first is {id}.",
            count=unread.sum(),
            id=layer.named(unread)[0],
        )
        findings.append(Finding(WARNING, "storeys_unread", message, tr("Write a plain number.")))
    return np.maximum(most, 1)


def count_persons(
    layer: Layer, shapes: Objects, is_absent: Bools, parameters: Parameters, findings: list[Finding]
) -> Occupancy:
    """Return the persons in each building, and which buildings are no homes."""
    area = np.nan_to_num(shapely.area(shapes)) * ~is_absent
    use = _uses_or_unknown(layer, shapely.area(shapes), parameters, findings)
    stated = np.full(len(area), np.nan)
    if parameters.population_field:
        stated = layer.numbers(parameters.population_field, layer.require(parameters.population_field))
    else:
        findings += _about_unused_field(layer)
    counted, small = np.isfinite(stated), (area > 0) & (area < parameters.shed_area)
    not_home = (use == Use.OTHER) | ((use == Use.UNKNOWN) & small)
    why_empty = np.full(len(area), None)
    if not parameters.every_building:
        why_empty = np.where(counted | is_absent, why_empty, _why_empty(layer, shapes, area, use, parameters))
    is_asked_out = not_home & (parameters.homes_only | (parameters.estimate_persons & ~counted))
    why_empty[is_asked_out] = np.array([tr("It is not a home.")], object)
    left_out = is_absent | why_empty.astype(bool)

    persons, estimated = np.where(counted, stated, parameters.persons), np.zeros(len(area), bool)
    if parameters.estimate_persons:
        estimated = (area > 0) & ~counted
        floor = area * _storeys(layer, estimated & ~left_out, findings)
        persons = np.where(estimated, np.maximum(floor / parameters.floor_per_person, 1).round(1), persons)
        findings += _about_estimate(estimated & ~left_out, (area == 0) & ~counted & ~left_out, parameters)
    if parameters.population_field and (missing := ~counted & ~estimated & ~left_out).any():
        message = tr("Buildings with no figure for persons, given the default: {count}.", count=missing.sum())
        findings.append(Finding(WARNING, "persons_missing", message, tr("Fill the field in; 0 leaves one out.")))
    findings += _about_sheds((not_home | small) & ~left_out & ~counted & (use != Use.HOME), parameters)
    return Occupancy(persons, counted, why_empty, _load_kinds(layer, (use == Use.OTHER) & (stated > 0) & ~left_out))


def _uses_or_unknown(layer: Layer, area: Floats, parameters: Parameters, findings: list[Finding]) -> Objects:
    if (use := uses(layer, findings)) is not None:
        return use
    if parameters.homes_only and not (area > 0).any():
        cause = tr("It has no footprints and no field of use, so homes cannot be told from sheds.")
        remedy = tr("Turn {setting} off, or filter the layer in QGIS.", setting=typed_setting("homes_only"))
        raise refusal(layer.name, cause, remedy)
    if parameters.homes_only or parameters.estimate_persons:
        message = tr("{name} has no known field of use, so all but the smallest count as homes.", name=layer.name)
        findings.append(Finding(WARNING, "no_use_field", message, tr("Filter the layer in QGIS.")))
    return np.full(len(area), Use.UNKNOWN)


def _why_empty(layer: Layer, shapes: Objects, area: Floats, use: Objects, parameters: Parameters) -> Objects:
    """Return why nobody lives in each building, going by its use or else by its footprint; None for a home."""
    is_hall, is_unknown = halls(shapes, area, parameters), use == Use.UNKNOWN
    if is_hall.any():
        is_hall[is_hall] = _storeys(layer.take(np.flatnonzero(is_hall)), np.False_, []) <= HALL_STOREYS
    reasons = np.array([None, *no_home_reasons()], object)
    is_shed = outbuildings(shapes, area, parameters)
    return reasons[np.select([is_unknown & is_shed, is_unknown & is_hall, use == Use.OTHER], [1, 2, 3])]


def no_home_reasons() -> tuple[str, str, str]:
    """Return the reasons of an outbuilding, of a hall, and of a building of another use."""
    return tr("It is taken for an outbuilding."), tr("It is taken for a hall."), tr("Its use is not that of a home.")


def _load_kinds(layer: Layer, is_other: Bools) -> Objects:
    kinds = np.full(len(is_other), None)
    if is_other.any():
        _, words = first_meanings(layer, fields_for(layer, "uses"))
        kinds[is_other] = [load_kind(word) for word in words[is_other]]
    # Flats lie above shops and offices, so the persons stated there may well be residents.
    return np.where(np.isin(kinds, ("workplace", "restaurant", "housing")), np.array(None), kinds)


def _about_sheds(doubtful: Bools, parameters: Parameters) -> Iterator[Finding]:
    if doubtful.any():
        message = tr(
            "Buildings counted as homes that may be sheds (under {area:g} m², or of another use): {count}.",
            area=parameters.shed_area,
            count=doubtful.sum(),
        )
        yield Finding(WARNING, "maybe_sheds", message, tr("Turn {setting} on.", setting=setting("homes_only")))


def _about_unused_field(layer: Layer) -> Iterator[Finding]:
    if filled := [name for name in persons_fields(layer.fields) if not all(map(is_blank, layer.fields[name]))]:
        message = tr(
            "{name}: the field “{field}” seems to count persons, and was not used.", name=layer.name, field=filled[0]
        )
        remedy = tr("If it does, give it as {setting}.", setting=setting("population_field"))
        yield Finding(WARNING, "field_unused", message, remedy)


def _about_estimate(estimated: Bools, are_points: Bools, parameters: Parameters) -> Iterator[Finding]:
    remedy = tr("Give {setting}, or a field, if known.", setting=setting("total_persons"))
    if estimated.any():
        message = tr(
            "Persons are estimated at one per {area:g} m² of floor in homes.", area=parameters.floor_per_person
        )
        yield Finding(INFO, "persons_estimated", message, remedy)
    if are_points.any():
        message = tr(
            "Persons cannot be estimated without a footprint. The default of {persons:g} was taken for "
            "{count:,d|building|buildings}.",
            persons=parameters.persons,
            count=int(are_points.sum()),
        )
        yield Finding(WARNING, "no_footprints", message, remedy)
