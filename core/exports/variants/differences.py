"""How variants differ from the first: in figures, in settings, and building by building."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np
import pyproj
import shapely
from scipy.spatial import cKDTree

from ...base.arrays import Floats
from ...base.input_names import INPUT_NAMES
from ...base.text import joined, tr
from ...economics.prices import MEANINGS
from ...model.choices import CHOICES
from ...model.names import unit_name
from ...result.schema import INPUT_KEY, MONEY, Field
from ...result.stored_settings import stored, stored_settings
from ...result.tables import Tables
from ...result.wording import SUMMARY, parameter_value, summary_value
from ...settings.catalogue_tables import LAYOUTS
from ...settings.parameters import DECLARED
from ...site.sources import role_of

SAME_BUILDING = 1.0
"""Metres within which buildings of two variants are the same one."""
ABSENT = "absent"
"""The system of a building that a variant does not have."""


class Figure(NamedTuple):
    field: Field
    unit: str
    values: list[Any]
    differences: list[float | None]
    """The second and later values less the first. None where they are not numbers, or in other currencies."""


class Setting(NamedTuple):
    name: str
    values: list[Any]


class Changes(NamedTuple):
    """The buildings whose system differs from the first variant's, in its CRS."""

    xy: Floats
    before: list[str]
    after: list[str]

    def counted(self) -> list[tuple[tuple[str, str], int]]:
        return Counter(zip(self.before, self.after)).most_common()


class Differences:
    def __init__(self, variants: list[Tables], names: list[str]) -> None:
        self.variants, self.names, self.first = variants, names, variants[0]
        self.has_one_currency = len({each.currency for each in variants}) == 1

    def figures(self) -> Iterator[Figure]:
        summaries = [each.pairs("summary") for each in self.variants]
        for key, field in SUMMARY.items():
            first, *others = values = [summary_value(summary, key) for summary in summaries]
            if not any(values) and key != "errors":
                continue
            is_money = MONEY in field.unit
            differences = [
                value - first
                if field.type is not str
                and None not in (first, value)
                and not (is_money and each.currency != self.first.currency)
                else None
                for value, each in zip(others, self.variants[1:])
            ]
            unit = field.unit_in(self.first.currency) if self.has_one_currency or not is_money else ""
            yield Figure(field, unit, values, differences)

    def settings(self) -> list[Setting]:
        return [setting for setting in self._all_settings() if len(set(setting.values)) > 1]

    def _all_settings(self) -> Iterator[Setting]:
        settings = [stored_settings(each) for each in self.variants]
        for name, declared in DECLARED.items():
            if name != "language":
                label = joined(
                    [tr(declared.help), joined(["[", unit_name(declared.unit), "]"], "") if declared.unit else ""]
                )
                yield Setting(label, [parameter_value(declared, getattr(each.parameters, name)) for each in settings])
        for key, meaning in MEANINGS.items():
            yield Setting(joined([tr("Price"), tr(meaning)], ": "), [getattr(each.prices, key) for each in settings])
        for table in sorted(LAYOUTS.keys() - {"prices"}):
            yield Setting(tr(LAYOUTS[table].label), _versions([each.tables[table] for each in settings]))
        for name, kind in CHOICES.items():
            drawn = [(list(each[f"choice_{name}"].shapes), each[f"choice_{name}"].columns) for each in self.variants]
            yield Setting(
                tr(kind.label),
                [version if shapes else tr("none") for version, (shapes, _) in zip(_versions(drawn), drawn)],
            )
        yield Setting(tr("Locked pipes"), [sum(filter(None, each["pipes"]["locked"])) for each in self.variants])
        inputs = [stored(each, INPUT_KEY) for each in self.variants]
        for role, layer in INPUT_NAMES.items():
            paths = ["\n".join(path for key, path in each.items() if role_of(key) == role) for each in inputs]
            short = [", ".join(PurePath(path).name for path in each.splitlines()) or tr("none") for each in paths]
            yield Setting(layer, list(short if len(set(short)) == len(set(paths)) else paths))

    @cached_property
    def changes(self) -> list[Changes]:
        """The buildings that change system, for the second variant and each later one."""
        return [self._changes(other) for other in self.variants[1:]]

    def _changes(self, other: Tables) -> Changes:
        (xy, systems, sources), (other_xy, other_systems, other_sources) = _placed(self.first), _placed(other)
        if other.crs.wkt != self.first.crs.wkt:
            moving = pyproj.Transformer.from_crs(other.crs.wkt, self.first.crs.wkt, always_xy=True)
            other_xy = np.column_stack(moving.transform(*other_xy.T))
        after, left = [ABSENT] * len(xy), set(range(len(other_xy)))
        for row, near in enumerate(cKDTree(other_xy).query_ball_point(xy, SAME_BUILDING)):
            # Several addresses may share a point: those with one id pair up.
            if free := sorted(left.intersection(near), key=lambda each: other_sources[each] != sources[row]):
                after[row] = other_systems[free[0]]
                left.remove(free[0])
        added = sorted(left)
        before, after = [*systems, *[ABSENT] * len(added)], [*after, *(other_systems[row] for row in added)]
        rows = [
            row
            for row, pair in enumerate(zip(before, after))
            if len(set(pair)) > 1 and set(pair) != {ABSENT, "skipped"}
        ]
        return Changes(
            np.vstack([xy, other_xy[added]])[rows], [before[row] for row in rows], [after[row] for row in rows]
        )


def _versions(contents: list[Any]) -> list[str]:
    """Return a name such as "version 2" for each of the contents. Equal contents get the same number."""
    return [tr("version {number:d}", number=contents.index(each) + 1) for each in contents]


def _placed(tables: Tables) -> tuple[Floats, list[str], list[str]]:
    buildings = [row for row in tables["buildings"].features() if row["geometry"] is not None]
    xy = shapely.get_coordinates([row["geometry"] for row in buildings])
    return xy, [row["system"] for row in buildings], [row["src_id"] for row in buildings]
