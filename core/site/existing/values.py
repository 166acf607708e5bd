"""Diameters, levels and kinds as owners write them."""

from __future__ import annotations

import re

import numpy as np

from ...base.arrays import Bools, Floats, Ints, Objects
from ...model.findings import Finding
from ...model.kinds import System
from ...settings.field_roles import bare, folded
from ..fields import Fields

NO_SIZES = re.compile(r"\b(?:pe ?(?:80|100)(?:[ -]?rc)?(?=\D+\d)|(?:sdr|sn|pn) ?[\d.,]+)")
SIZE = re.compile(r"(\d+(?:[.,]\d+)?) ?(mm|cm|m)?(?![a-w])(?: ?x ?(\d+(?:[.,]\d+)?))?")
METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0}
MOST_METRES, MOST_CENTIMETRES = 4.0, 90.0
"""A size up to the first is in metres. Sewers whose median is under the second are in centimetres."""
SIZES = (0.015, 6.0)
LEVELS = (-450.0, 8900.0)
FAR_FROM_ZERO = 10.0
"""Metres. Where the levels lie farther from 0 than this, a 0 stands for none."""

PUMPED = "press|cisn|druckentw"
RISING = "rising|force|pump|tlocz|druck|^d[rsm]$"
VACUUM = "vacuum|podcisn|prozn|unterdruck|vakuum"
GRAVITY = "gravit|grawit|freispiegel|freigef"
STORM = r"storm|rain|surface ?water|deszcz|opadow|regen|^k[dr]$|^dr$|^rw$"
FOUL = "foul|sanit|combined|ogolnospl|bytow|schmutz|misch|^k[som]$|^d[sm]$|^[sm]w$|conduit|outlet|orifice"
ABANDONED = "abandon|disused|removed|inactive|out of|nieczyn|zlikwid|wylacz|stillgelegt|ausser betrieb|verdaemmt|closed"
PLANNED = "planned|proposed|design|^new|projekt|planow|geplant"
OVERFLOW = "weir|overflow|przelew|ueberlauf|entlast"
WELL = "pump|station|pompown|tloczn"
OUTLET = "outfall|outlet|plant|wwtp|oczyszcz|wylot|klaeranl|auslauf"


def matching(pattern: str, *columns: Objects) -> Bools:
    """Return for each feature whether its text in any of these columns has a match for `pattern`."""
    found = np.zeros(len(columns[0]), bool)
    for texts in columns:
        fitting = {text for text in set(texts) if text and re.search(pattern, folded(text))}
        found |= np.array([text in fitting for text in texts], bool)
    return found


def systems(*columns: Objects) -> Ints:
    is_vacuum, is_pumped = matching(VACUUM, *columns), matching(f"{PUMPED}|{RISING}", *columns)
    return np.select([is_vacuum, is_pumped], [System.VACUUM, System.PRESSURE], System.GRAVITY)


def diameters(fields: Fields, role: str, is_sewer: Bools, findings: list[Finding]) -> Floats:
    """Return a role's diameters in metres, from numbers in mm, cm or m, or from text such as "PVC 200x5,9"."""
    texts = fields.texts(role)
    size, unit = np.full((2, len(texts)), np.nan)
    for row, text in enumerate(texts):
        if text and (found := SIZE.search(NO_SIZES.sub("", folded(text)))):
            size[row], unit[row] = float(found[1].replace(",", ".")), METRES.get(found[2], np.nan)
    size[size == 0] = np.nan
    named = re.search("(mm|cm)$", bare(fields.names.get(role, "")))
    plain = size[is_sewer & np.isnan(unit) & (size > MOST_METRES)]
    usual = named[1] if named else "cm" if len(plain) and np.median(plain) < MOST_CENTIMETRES else "mm"
    metres = size * np.where(np.isnan(unit), np.where(size <= MOST_METRES, 1.0, METRES[usual]), unit)
    fits = (metres >= SIZES[0]) & (metres <= SIZES[1])
    fields.unread(role, texts.astype(bool) & (texts != "0") & ~fits, findings)
    return np.where(fits, metres.round(6), np.nan)


def levels(fields: Fields, role: str, findings: list[Finding]) -> Floats:
    found = fields.numbers(role, findings)
    found[(found < LEVELS[0]) | (found > LEVELS[1])] = np.nan
    others = np.abs(found[np.isfinite(found) & (found != 0)])
    if not fields.layer.is_model and (not len(others) or np.median(others) > FAR_FROM_ZERO):
        found[found == 0] = np.nan
    return found


def depths(fields: Fields, role: str, findings: list[Finding]) -> Floats:
    """Return a role's depths in metres. They may come in centimetres, or below zero."""
    found = np.abs(fields.numbers(role, findings))
    found[found == 0] = np.nan
    return found / 100 if np.isfinite(found).any() and np.nanmedian(found) > MOST_CENTIMETRES / 3 else found
