"""Keeping only the buildings, or only the streets, of a layer, and saying what it was taken for."""

from __future__ import annotations

import datetime
import re
from collections import Counter
from collections.abc import Iterable

import numpy as np
import shapely

from ...base.arrays import Bools, Objects
from ...base.errors import refusal
from ...base.spreadsheet import is_blank
from ...base.text import joined, tr
from ...model.findings import INFO, WARNING, Finding
from ...settings.parameters import Parameters
from ..layer import Layer
from .codes import LAYER_NAME, State, Thing, first_meanings, folded
from .known import EGIB, OSM, OSM_OTHER_KEYS, data_sets_in, fields_for

WORDS_NAMED = 8
WANTED = {"buildings": (Thing.BUILDING,), "streets": (Thing.STREET, Thing.FOOTPATH, Thing.MOTORWAY)}
OSM_KEY = {"buildings": "building", "streets": "highway"}
CAD_NAMES = {
    "buildings": "bud|build|house|gebaude|batiment",
    "streets": "drog|ulic|jezdn|street|road|strasse",
    "parcels": "dzial|parcel|plot|flurst",
}


def listed(words: Iterable[str]) -> str:
    """Return the commonest of these words, with their counts, as text for a message."""
    counts = Counter(words).most_common()
    shown = [f"{word or '–'} ×{count}" for word, count in counts[:WORDS_NAMED]]
    return ", ".join(shown + ["…"] * (len(counts) > WORDS_NAMED))


def things_in(layer: Layer) -> Objects:
    things, _ = first_meanings(layer, fields_for(layer, "things"))
    return things


def tags_of(layer: Layer, names: Iterable[str]) -> Objects:
    """Return for each feature the word in the first of these fields that says anything but no.

    A bare yes gives way to the field's name.
    """
    found = np.full(len(layer.shapes), "", object)
    for name in names:
        words = np.array(layer.words(name), object)
        is_new = (found == "") & ~np.isin(words, ("", "no"))
        found[is_new] = np.where(words[is_new] == "yes", name, words[is_new])
    return found


def sifted(layer: Layer, role: str, parameters: Parameters, findings: list[Finding]) -> Layer:
    layer = _on_cad_layers(layer, role, findings)
    if role not in WANTED or not len(layer.shapes):
        return layer
    why = _why_left_out(layer, role)
    if role == "buildings" and (stated := layer.find(parameters.population_field or LAYER_NAME)):
        why[[not is_blank(persons) for persons in stated]] = ""  # Such as a camp site, whose load is known.
    why[_are_history(layer)] = tr("earlier version")
    is_kept, what = why == "", tr("buildings") if role == "buildings" else tr("streets")
    if not is_kept.any():
        cause = tr("It holds no {what}, only: {words}.", what=what, words=listed(why))
        raise refusal(layer.name, cause, tr("Pick another layer, or give the whole download."))
    parts: list[str] = []
    if names := [each.name for each in data_sets_in(layer) if each is not EGIB or role == "buildings"]:
        parts.append(tr("{name} was read as {data}.", name=layer.name, data=", ".join(names)))
    elif not is_kept.all():
        parts.append(joined([layer.name, ":"], ""))
    if parts:
        parts.append(tr("Kept: {count:,d}.", count=int(is_kept.sum())))
        if not is_kept.all():
            parts.append(tr("Left out as no {what}: {words}.", what=what, words=listed(why[~is_kept])))
        findings.append(Finding(INFO, "recognised", joined(parts), tr("If that is wrong, filter the layer in QGIS.")))
    return layer if is_kept.all() else layer.take(np.flatnonzero(is_kept))


def _why_left_out(layer: Layer, role: str) -> Objects:
    """Return for each feature to leave out the word that it goes by, and "" for each that stays."""
    is_wanted = np.zeros(len(layer.shapes), bool)
    why = np.full(len(layer.shapes), "", object)
    for codes in fields_for(layer, "things"):
        things, is_open = codes.read(layer), ~is_wanted & (why == "")
        fits = np.array([thing in WANTED[role] for thing in things], bool)
        is_other = is_open & things.astype(bool) & ~fits
        is_wanted |= is_open & fits
        words = np.array(
            [layer.own_name or layer.name] * len(why) if codes.names == (LAYER_NAME,) else codes.words(layer), object
        )
        why[is_other] = words[is_other]
    if OSM.is_in(layer):
        is_open = ~is_wanted & (why == "")
        why[is_open] = _untagged(layer, role)[is_open]
    if role == "streets":
        states, words = first_meanings(layer, fields_for(layer, "states"))
        is_absent = (states == State.GONE) | (states == State.PLANNED)
        why[is_absent] = [re.sub(r".*(is_under_construction|is_abandoned).*", r"\1", word) for word in words[is_absent]]
    return why


def _are_history(layer: Layer) -> Bools:
    """Return whether each feature is a record that has ended by today. An official extract keeps all of them."""
    dates = layer.words(*(name for each in data_sets_in(layer) for name in each.ended))
    today = f"{datetime.date.today():%Y%m%d}"
    return np.array([date[:1].isdecimal() and re.sub(r"\D", "", date)[: len(today)] <= today for date in dates], bool)


def _untagged(layer: Layer, role: str) -> Objects:
    """Return what OpenStreetMap calls the features that lack the role's key.

    One that the user drew has no tags, and stays.
    """
    others = tags_of(layer, OSM_OTHER_KEYS)
    has_key = any(layer.words(OSM_KEY[role])) or layer.find("other_tags") is not None
    is_mapped = np.array(layer.words("osm_id", "osm_way_id", "@id"), object) != ""
    why = np.where((others == "") & is_mapped & has_key, "–", others).astype(object)
    if role == "buildings":
        is_address = (np.array(layer.words("addr:housenumber"), object) != "") & (
            shapely.get_dimensions(layer.shapes) == 0
        )
        why[is_address] = ""
    return why


def is_drawing(layer: Layer) -> bool:
    return {"Layer", "EntityHandle"} <= layer.fields.keys()


def cad_layers(layer: Layer) -> Objects:
    return np.array([str(name) for name in layer.fields["Layer"]], object)


def _on_cad_layers(layer: Layer, role: str, findings: list[Finding]) -> Layer:
    """Keep those CAD layers of a drawing whose names suit the role. If none does, keep all, with a warning."""
    if (
        not is_drawing(layer)
        or layer.is_picked
        or role == "barriers"
        or len(offered := set(names := cad_layers(layer))) < 2
    ):
        return layer
    fitting = sorted(name for name in offered if role in CAD_NAMES and re.search(CAD_NAMES[role], folded(name)))
    remedy = tr("To pick others, write FILE|layername=NAME,NAME, or filter the layer in QGIS.")
    if not fitting:
        message = tr("{name} mixes CAD layers, and all were used: {words}.", name=layer.name, words=listed(names))
        findings.append(Finding(WARNING, "mixed_kinds", message, remedy))
        return layer
    is_kept = np.isin(names, fitting)
    message = tr("{name}: the CAD layers {used} were used.", name=layer.name, used=", ".join(fitting))
    others = tr("The others are: {words}.", words=listed(names[~is_kept])) if not is_kept.all() else ""
    findings.append(Finding(WARNING, "mixed_kinds", joined([message, others]), remedy))
    return layer.take(np.flatnonzero(is_kept))
