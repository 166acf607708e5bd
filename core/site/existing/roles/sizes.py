"""Diameters as owners write them. They fall on a series of nominal sizes, which also gives their unit."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ....base.arrays import Bools, Floats, Objects
from ....base.text import tr
from ....settings.field_roles import HINTS_AT_SIZE, bare, folded
from ....settings.parameters import typed_setting
from ...fields import Fields
from .columns import middle, share
from .reading import SIZE_UNITS, Reading

MILLIMETRES = (
    *(32, 40, 50, 63, 75, 80, 90, 100, 110, 125, 140, 150, 160, 175, 180, 200, 225, 250, 280, 300, 315, 350, 355, 375),
    *(400, 450, 500, 525, 560, 600, 630, 675, 700, 710, 750, 800, 825, 900, 1000, 1050, 1100, 1200, 1350, 1400, 1500),
    *(1600, 1650, 1800, 2000),
)
INCHES = (1.25, 1.5, 2, 2.5, 3, 4, 6, 8, 10, 12, 14, 15, 16, 18, 20, 21, 24, 27, 30, 33, 36, 39, 42, 48, 54, 60, 66, 72)
"""Nominal sizes. Assumed."""
_METRIC, _IMPERIAL = np.multiply(MILLIMETRES, SIZE_UNITS["mm"]), np.multiply(INCHES, SIZE_UNITS["in"])
SERIES = {"mm": np.append(_METRIC, _IMPERIAL), "m": np.append(_METRIC, _IMPERIAL), "cm": _METRIC}
SERIES |= {"in": _IMPERIAL, "ft": _IMPERIAL}
NEARLY = 0.006
USUAL_SEWERS, USUAL_MAINS, COMMONEST = (0.14, 0.9), (0.03, 0.9), 0.25
"""Metres: what the middle size of a network may be, and what it most often is."""
SIZES = (0.015, 6.0)
MOST_METRES = 4.0
"""Among millimetres, a size up to this is in metres."""
ON_SERIES, CLOSE_CALL = 0.8, 0.1
NO_SIZES = re.compile(r"\b(?:pe ?(?:80|100)(?:[ -]?rc)?(?=\D+\d)|(?:sdr|sn|pn) ?[\d.,]+)")
SIZE = re.compile(r"""(\d*[.,]?\d+)[ -]?(mm|cm|m|in(?:ch(?:es)?)?|"|\'\'|ft)?(?![a-w])""")
UNIT_IN_NAME = re.compile(r"(mm|cm|inch|inches|[^a-z]in|[^a-z]ft|[^a-z]m)\W*$")


class Written(NamedTuple):
    size: Floats
    metres_a_unit: Floats
    """NaN where the text names no unit."""

    @classmethod
    def of(cls, texts: Objects) -> Written:
        """Read numbers, and text such as "PVC 200x5,9"."""
        parsed = {text: _size_in(text) for text in set(texts)}
        return cls(*np.array([parsed[text] for text in texts], float).reshape(-1, 2).T)

    def metres(self, unit: str) -> Floats:
        usual = np.where((unit in ("mm", "cm")) & (self.size <= MOST_METRES), 1.0, SIZE_UNITS[unit])
        metres = self.size * np.where(np.isnan(self.metres_a_unit), usual, self.metres_a_unit)
        return np.where((metres >= min(SIZES)) & (metres <= max(SIZES)), metres.round(6), np.nan)

    def fits(self, is_sewer: Bools) -> dict[str, float]:
        """Return, for each unit that gives a network of a usual size, the share of the sizes on its series."""
        rows, (least, most) = (is_sewer, USUAL_SEWERS) if is_sewer.any() else (~is_sewer, USUAL_MAINS)
        found = {}
        for unit, series in SERIES.items():
            metres = self.size * np.nan_to_num(self.metres_a_unit, nan=SIZE_UNITS[unit])
            if least <= middle(metres[rows]) <= most:
                sizes, place = np.unique(np.nan_to_num(metres), return_inverse=True)
                found[unit] = share((np.abs(sizes[:, None] / series - 1).min(axis=1) < NEARLY)[place], metres)
        return found


def _size_in(text: str | None) -> tuple[float, float]:
    found = SIZE.search(NO_SIZES.sub("", folded(text))) if text and not text.startswith("-") else None
    if not found:
        return np.nan, np.nan
    return float(found[1].replace(",", ".")) or np.nan, SIZE_UNITS.get(_unit_named(found[2]), np.nan)


def _unit_named(word: str | None) -> str:
    return "in" if word and re.search("in|[\"']", word) else re.sub("[^a-z]", "", word or "")


def find_sizes(reading: Reading, fields: Fields, is_sewer: Bools, crs_in_feet: bool, stated_unit: str) -> None:
    """Find the field of diameters if no name has, and the unit of each field of sizes."""
    for role in [role for role in ("diameter", "bore") if role in reading.names and role not in reading.given]:
        if np.isnan(Written.of(fields.texts_of(reading.names[role])).size).all():
            del reading.names[role]
    if reading.is_open("diameter", "bore"):
        _find_by_series(reading, fields, is_sewer)
    for role in [role for role in ("diameter", "bore") if role in reading.names]:
        name = reading.names[role]
        named = UNIT_IN_NAME.search(folded(name))
        if stated_unit != "auto" or named:
            reading.size_units[role] = _unit_named(named[1]) if named and stated_unit == "auto" else stated_unit
        else:
            reading.size_units[role] = _unit_of(reading, name, Written.of(fields.texts_of(name)), is_sewer, crs_in_feet)


def _find_by_series(reading: Reading, fields: Fields, is_sewer: Bools) -> None:
    likeness = {}
    for name in [name for name in fields.layer.fields if name not in (*reading.names.values(), *reading.word_fields)]:
        written, hints = Written.of(fields.texts_of(name)), bool(re.search(HINTS_AT_SIZE, bare(name)))
        fits, kinds = written.fits(is_sewer), len(np.unique(written.size[np.isfinite(written.size)]))
        # One small number throughout, or a count from 1 up, is as likely a code.
        is_telling = hints or kinds > 1 or fits.get("mm", 0) >= ON_SERIES
        if is_telling and (on_series := max(fits.values(), default=0)) >= (ON_SERIES / 2 if hints else ON_SERIES):
            likeness[name] = hints, kinds > 1, round(on_series, 1), np.isfinite(written.size).sum()
    if likeness:
        best, *rivals = sorted(likeness, key=likeness.__getitem__, reverse=True)
        reading.names["diameter"] = best
        why = tr("its values are nominal sizes")
        reading.grounds.append(tr("{field} was taken as {what}: {why}.", field=best, what=tr("the diameters"), why=why))
        if rivals and likeness[rivals[0]][:2] == likeness[best][:2]:
            doubt = tr("{field} may be the diameters too. To use it, give --field diameter={field}.", field=rivals[0])
            reading.doubts.append(doubt)


def _unit_of(reading: Reading, name: str, written: Written, is_sewer: Bools, crs_in_feet: bool) -> str:
    usual = middle(written.size[np.isnan(written.metres_a_unit)])
    if np.isnan(usual):
        return "in" if middle(written.metres_a_unit) == SIZE_UNITS["in"] else "mm"

    def likeness(unit: str) -> tuple[bool, float]:
        return (unit in ("in", "ft")) == crs_in_feet, -abs(np.log(usual * SIZE_UNITS[unit] / COMMONEST))

    fits = written.fits(is_sewer)
    close = [unit for unit in fits if fits[unit] >= max(fits.values()) - CLOSE_CALL]
    if not close:
        return max(SIZE_UNITS, key=lambda unit: likeness(unit)[::-1]) if usual < 100 else "mm"
    unit, *rivals = sorted(close, key=likeness, reverse=True)
    if rivals:
        doubt = tr(
            "{field} was read in {unit}, but may be in {other}. Set {setting}.",
            field=name,
            unit=unit,
            other=rivals[0],
            setting=typed_setting("diameter_unit"),
        )
        reading.doubts.append(doubt)
    elif unit != "mm":
        reading.grounds.append(tr("{field} is in {unit}, as its sizes show.", field=name, unit=unit))
    return unit
