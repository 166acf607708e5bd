"""From a layer of the planner's facts to its shapes and checked fields."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ...base.arrays import Bools, Floats, Objects
from ...base.errors import refusal
from ...base.spreadsheet import is_blank
from ...base.text import tr
from ...model.choices import FACTS
from ...model.findings import WARNING, Finding
from ...settings.field_roles import bare
from ...settings.settings import Settings
from ..layer import NO_WORDS, YES_WORDS, Layer
from .words import FIELD_NAMES, LOAD_WORDS, SURFACE_WORDS, meaning_of

Columns = dict[str, Any]
MONTHS = 12
ROMAN_MONTHS = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]
DEEPEST = 200.0
"""Metres. A greater figure is a level, or in centimetres."""
MOST_FACTOR, MOST_GROWTH, MOST_UNITS, MOST_PERSONS = 100.0, 5.0, 100_000.0, 1e7
YEARS = (1900.0, 2200.0)
ID_FIELD = re.compile("f?id|objectid|gid|lp|nr|osmid|.*(area|leng|length|code|kod|teryt|simc)")


def fact_columns(layer: Layer, name: str, settings: Settings, findings: list[Finding]) -> Columns:
    """Return the values of each field that this kind of fact has, by feature."""
    fields = _Fields(layer)
    columns = READERS[name](fields, settings) if name in READERS else {}
    if name in ("settlements", "loads", "ground") and (unused := fields.unused_numbers()):
        message = tr("{name}: these fields were not used: {fields}.", name=layer.name, fields=", ".join(unused))
        known = ", ".join(each.name for each in FACTS[name].fields)
        findings.append(Finding(WARNING, "field_unused", message, tr("The known fields are: {names}.", names=known)))
    return columns


class _Fields:
    def __init__(self, layer: Layer) -> None:
        self.layer, self.used = layer, set[str]()

    def named(self, role: str) -> list[str]:
        """Return the fields whose names suit a role, the role's own name first."""
        fitting = [name for name in self.layer.fields if re.fullmatch(FIELD_NAMES[role], bare(name))]
        fitting = sorted(set(fitting) - self.used, key=lambda name: (bare(name) != bare(role)[: len(bare(name))], name))
        self.used.update(fitting[:1])
        return fitting

    def refuse(self, name: str, wrong: Bools, remedy: str) -> None:
        if wrong.any():
            cause = tr("{name} cannot be “{value}”.", name=name, value=self.layer.fields[name][wrong.argmax()])
            raise refusal(self.layer.name, cause, remedy, self.layer.named(wrong))

    def numbers(self, role: str, least: float, most: float, may_be_several: bool = False) -> Floats:
        """Return a role's numbers. If it may have several fields, as pupils and beds, the first filled one counts."""
        found, names = np.full(len(self.layer.shapes), np.nan), self.named(role)
        for name in names if may_be_several else names[:1]:
            own = self.layer.numbers(name)
            remedy = tr("Allowed: {allowed}.", allowed=tr("{low:g} to {high:g}", low=least, high=most))
            self.refuse(name, (own < least) | (own > most), remedy)
            found = np.where(np.isnan(found), own, found)
            self.used.add(name)
        return found

    def codes(self, role: str, meanings: Mapping[str, str]) -> Objects:
        """Return what each feature's word means. With no field of a fitting name, one of fitting values will do."""
        by_values = (name for name in self.layer.fields if self._all_mean_something(name, meanings))
        if (name := next(iter(self.named(role) or by_values), None)) is None:
            return np.full(len(self.layer.shapes), None)
        self.used.add(name)
        words = np.array(self.layer.words(name), object)
        codes = np.array([meaning_of(word, meanings) if word else None for word in words], object)
        self.refuse(name, (words != "") & ~codes.astype(bool), tr("Allowed: {allowed}.", allowed=", ".join(meanings)))
        return codes

    def _all_mean_something(self, name: str, meanings: Mapping[str, str]) -> bool:
        words = set(self.layer.words(name)) - {""}
        return name not in self.used and bool(words) and all(meaning_of(word, meanings) for word in words)

    def yes_or_no(self, role: str) -> Objects:
        flags = [self.layer.flags(name, (*YES_WORDS, "oui", role), (*NO_WORDS, "non")) for name in self.named(role)[:1]]
        (flag,) = flags or [np.full(len(self.layer.shapes), np.nan)]
        return np.array(["no", "yes", None], object)[np.nan_to_num(flag, nan=2).astype(int)]

    def holds_numbers(self, name: str) -> bool:
        numbers, is_wrong = self.layer.readable_numbers(self.layer.fields[name])
        return bool(np.isfinite(numbers).any() and not is_wrong.any())

    def unused_numbers(self) -> list[str]:
        names = [name for name in self.layer.fields if name not in self.used and not ID_FIELD.fullmatch(bare(name))]
        return list(filter(self.holds_numbers, names))

    def missing(self, role: str, is_missing: Bools) -> None:
        if is_missing.all() and not any(re.fullmatch(FIELD_NAMES[role], bare(name)) for name in self.layer.fields):
            self.layer.require(role)
        if is_missing.any():
            cause = tr("Its {field} is missing.", field=role)
            raise refusal(self.layer.name, cause, tr("Fill it in."), self.layer.named(is_missing))


def _settlements(fields: _Fields, _: Settings) -> Columns:
    layer = fields.layer
    persons = fields.numbers("persons", 0, MOST_PERSONS)
    growth = fields.numbers("growth", 1 / MOST_GROWTH, MOST_GROWTH)
    texts = [name for name in layer.fields if not fields.holds_numbers(name) and any(layer.words(name))]
    candidates = fields.named("name") or (texts if len(texts) == 1 else [])
    values = layer.fields[candidates[0]] if candidates else [None] * len(layer.shapes)
    names = np.array([None if is_blank(value) else " ".join(str(value).split()) for value in values], object)
    fields.missing("name", ~names.astype(bool))
    return {"name": names, "persons": persons, "growth": growth}


def _loads(fields: _Fields, settings: Settings) -> Columns:
    known = {kind: "|".join(filter(None, [bare(kind), LOAD_WORDS.get(kind)])) for kind in settings.unit_loads}
    # A kind of the planner's own comes before one that has its name among its words.
    kinds = fields.codes("kind", dict(sorted(known.items(), key=lambda item: item[0] in LOAD_WORDS)))
    fields.missing("kind", ~kinds.astype(bool))
    columns = {
        "kind": kinds,
        "units": fields.numbers("units", 0, MOST_UNITS, may_be_several=True),
        "litres": fields.numbers("litres", 0, 1e6),
        "pe": fields.numbers("pe", 0, MOST_UNITS),
        "months": _months(fields),
        "year": fields.numbers("year", *YEARS),
    }
    fields.missing("units", np.isnan(columns["units"]))
    return columns


def _months(fields: _Fields) -> Floats:
    months = np.full(len(fields.layer.shapes), np.nan)
    for name in fields.named("months")[:1]:
        words = np.array(fields.layer.words(name), object)
        months = np.array([_month_count(word) for word in words])
        remedy = tr("Write how many months, from 1 to 12, or the first and the last, such as 6-9.")
        fields.refuse(name, (words != "") & ~((months >= 1) & (months <= MONTHS)), remedy)
    return months


def _month_count(text: str) -> float:
    """Return the number of months that a text gives, or NaN.

    >>> [_month_count(text) for text in ("3", "6-9", "xi–iii", "7 8 12")]
    [3.0, 4.0, 5.0, 3.0]
    """
    if re.fullmatch(r"\d+(\.\d+)?", text):
        return float(text)
    numbers = {
        word: number for number, roman in enumerate(ROMAN_MONTHS, 1) for word in (roman, f"{number}", f"{number:02d}")
    }
    used: set[int] = set()
    for span in re.split(r"[,;\s]+", re.sub(r"\s*[-–]\s*", "-", text)):
        ends = [numbers.get(word, 0) for word in span.split("-")]
        if not all(ends) or len(ends) > 2:
            return np.nan
        first, last = ends[0], ends[-1]
        used.update((first + step) % MONTHS for step in range((last - first) % MONTHS + 1))
    return float(len(used))


def _ground(fields: _Fields, _: Settings) -> Columns:
    columns = {
        "rock_depth": fields.numbers("rock_depth", 0, DEEPEST),
        "water_depth": fields.numbers("water_depth", 0, DEEPEST),
        "factor": fields.numbers("factor", 1 / MOST_FACTOR, MOST_FACTOR),
        "soakaway": fields.yes_or_no("soakaway"),
        "surface": fields.codes("surface", SURFACE_WORDS),
    }
    if not fields.used:
        remedy = tr("The known fields are: {names}.", names=", ".join(columns))
        raise refusal(fields.layer.name, tr("It says nothing about the ground."), remedy)
    return columns


def _station_sites(fields: _Fields, _: Settings) -> Columns:
    return {"must": fields.yes_or_no("must")}


READERS: dict[str, Callable[[_Fields, Settings], Columns]] = {
    "settlements": _settlements,
    "loads": _loads,
    "ground": _ground,
    "station_sites": _station_sites,
}
