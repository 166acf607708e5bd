"""A vector layer as it came, before any cleaning."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ..base.arrays import Bools, Floats, Ints, Objects
from ..base.errors import refusal
from ..base.spreadsheet import decimal_mark, is_blank, to_amount
from ..base.text import tr

SHAPEFILE_NAME_LENGTH = 10
OSM_TAG = re.compile(r'"([^"]*)"=>"((?:[^"\\]|\\.)*)"')
TAG_FIELDS = ("other_tags", "all_tags", "tags")
YES_WORDS = ("true", "yes", "y", "t", "1", "on", "tak", "ja", "j")
NO_WORDS = ("false", "no", "n", "f", "0", "off", "nie", "nein")
DIMENSIONS = {"Point": 0, "LineString": 1, "Polygon": 2}
Z_START, Z_END = "Z_start", "Z_end"
"""The fields in which a layer of existing sewers keeps the heights of its shapes' ends."""
MARK_FROM_ROWS = 500
WITH_HEIGHTS = ("dem", "existing", "existing_nodes", "network")
"""The roles whose layers are read in 3D."""


@dataclass
class Layer:
    name: str
    crs: str | None
    shapes: Objects
    """None where a feature has no readable geometry."""
    fields: dict[str, list[Any]] = field(default_factory=dict)
    ids: list[Any] = field(default_factory=list)
    origin: str = ""
    """The source that holds just these features, if one does."""
    file: str = ""
    """The file that they were read from, even if it holds more."""
    is_model: bool = False
    """Whether it comes from a hydraulic model, which says exactly what joins what."""
    own_name: str = ""
    """Its name within its file or archive."""
    is_picked: bool = False
    """Whether the user picked it by name in its file."""

    def __post_init__(self) -> None:
        self.ids = self.ids or list(range(1, len(self.shapes) + 1))

    def take(self, rows: Ints) -> Layer:
        picked = rows.tolist()
        fields = {name: [values[row] for row in picked] for name, values in self.fields.items()}
        return replace(self, shapes=self.shapes[rows], fields=fields, ids=self.named(rows))

    def named(self, rows: Bools | Ints) -> list[Any]:
        return [self.ids[row] for row in (np.flatnonzero(rows) if rows.dtype == bool else rows)]

    def find(self, *names: str) -> list[Any] | None:
        """The first of these fields that exists, whatever its letter case, or cut short by a Shapefile."""
        for name in names:
            if name in self.fields:
                return self.fields[name]
            for spelling in (_plain(name), _plain(name)[:SHAPEFILE_NAME_LENGTH]):
                for own, values in self.fields.items():
                    if _plain(own) == spelling:
                        return values
        tags, keys = self._tags
        return next(([each.get(name) for each in tags] for name in names if name in keys), None)

    @cached_property
    def _tags(self) -> tuple[list[dict[str, Any]], set[str]]:
        """The OpenStreetMap tags that have no field of their own, by feature; and their keys."""
        packed = next((values for name, values in self.fields.items() if _plain(name) in TAG_FIELDS), [])
        tags = list(map(_unpacked, packed))
        return tags, set().union(*tags)

    def require(self, name: str) -> list[Any]:
        values = self.find(name)
        if values is None:
            remedy = tr("Its fields are: {names}.", names=", ".join(self.fields) or "–")
            raise refusal(self.name, tr("There is no field “{name}”.", name=name), remedy)
        return values

    def words(self, *names: str) -> list[str]:
        """For each feature the first of these fields that is filled, as lower-case text. Of a list, the first item."""
        columns = [_words(values) for values in map(self.find, names) if values is not None]
        return [next(filter(None, each), "") for each in zip(*columns)] or [""] * len(self.shapes)

    def flags(self, name: str, yes: Sequence[str], no: Sequence[str]) -> Floats:
        """Return a field of yes and no words as 1 and 0, NaN where it is empty or missing."""
        words = np.array(self.words(name), object)
        if (wrong := ~np.isin(words, ("", *yes, *no))).any():
            cause = tr("{name} cannot be “{value}”.", name=name, value=words[wrong][0])
            raise refusal(self.name, cause, tr("Allowed: {allowed}.", allowed="true, false"), self.named(wrong))
        return np.where(words == "", np.nan, np.isin(words, yes))

    @cached_property
    def decimal_mark(self) -> str:
        """The decimal mark of the whole file, as far as its first rows show it."""
        return decimal_mark([value for values in self.fields.values() for value in values[:MARK_FROM_ROWS]])

    def readable_numbers(self, values: list[Any], usual_mark: str = ".") -> tuple[Floats, Bools]:
        """Return a field's values as numbers, NaN where there is none; and whether each is there but no number.

        A field's own decimal mark counts, or else the file's, or else the usual one.
        """
        decimal = decimal_mark(values) or self.decimal_mark or usual_mark
        numbers, is_wrong = np.full(len(self.shapes), np.nan), np.zeros(len(self.shapes), bool)
        for row, value in enumerate(values):
            if not is_blank(value):
                try:
                    numbers[row] = to_amount(value, decimal)
                except ValueError:
                    is_wrong[row] = True
        return numbers, is_wrong

    def numbers(self, name: str, values: list[Any] | None = None, signed: bool = False, remedy: str = "") -> Floats:
        """A field as numbers, NaN where it is null or missing."""
        values = self.find(name) if values is None else values
        numbers, wrong = self.readable_numbers(values or [], "." * signed)
        if not signed:
            wrong |= numbers < 0
        if values and wrong.any():
            cause = tr("{name} cannot be “{value}”.", name=name, value=values[wrong.argmax()])
            usual = tr("Write a number of 0 or more, with no unit or thousands separator.")
            usual = tr("Write a plain number.") if signed else usual
            raise refusal(self.name, cause, recoding(values[wrong.argmax()]) or remedy or usual, self.named(wrong))
        return numbers

    def parts(self, shape: str) -> tuple[Objects, Ints]:
        """The single parts of one geometry type, and the feature that each came from."""
        shapes, rows = self.shapes, np.arange(len(self.shapes))
        while len(shapes) and shapely.get_type_id(shapes).max() >= shapely.GeometryType.MULTIPOINT:
            shapes, index = shapely.get_parts(shapes, return_index=True)
            rows = rows[index]
        keep = (shapely.get_dimensions(shapes) == DIMENSIONS[shape]) & ~shapely.is_empty(shapes)
        return shapes[keep], rows[keep]


def _unpacked(tags: Any) -> dict[str, Any]:
    """Return packed tags as a dict. GDAL writes "key"=>"value" pairs, and other tools JSON."""
    if isinstance(tags, str) and tags.startswith("{"):
        with suppress(ValueError):
            tags = json.loads(tags)
    return dict(OSM_TAG.findall(tags)) if isinstance(tags, str) else tags if isinstance(tags, dict) else {}


def recoding(value: Any) -> str:
    garbled = "\N{REPLACEMENT CHARACTER}" in str(value)
    return tr("Set the layer's encoding in QGIS, under Properties › Source.") if garbled else ""


def _plain(name: str) -> str:
    return re.sub(r"[:\s-]", "_", name.strip().lower())


def _words(values: list[Any]) -> list[str]:
    """Return the values as lower-case words. Most texts come many times, so each is converted only once."""
    known = {text: _word(text) for text in {value for value in values if isinstance(value, str)}}
    return [known[value] if isinstance(value, str) else "" if value is None else _word(value) for value in values]


def _word(value: Any) -> str:
    if isinstance(value, (list, tuple, np.ndarray)):
        value = value[0] if len(value) else None
    if is_blank(value):
        return ""
    if isinstance(value, float) and value.is_integer():  # One null turns a field of codes into floats.
        return str(int(value))
    # A list that went through a format without lists: (2:a,b) or ["a", "b"].
    listed = re.fullmatch(r"""\(\d+:([^,]*).*\)|\[\s*['"]?([^'",\]]*).*\]""", str(value))
    return ((listed[1] or listed[2] or "") if listed else str(value)).strip().lower()


def parse_shapes(wkb: Any, with_heights: bool = False) -> Objects:
    """Shapes from WKB, flat unless `with_heights`; None where it is missing, empty, unreadable or not finite."""
    blobs = np.empty(len(wkb), object)
    blobs[:] = list(wkb)
    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkb(blobs, on_invalid="ignore")
        unread = [row for row in np.flatnonzero(shapely.is_missing(shapes)) if blobs[row]]
        if unread:
            with suppress(ValueError):  # Shapely 2.0 cannot close a ring.
                closed = shapely.from_wkb(blobs[unread], on_invalid="fix")
                shapes[unread] = np.where(shapely.area(closed) > 0, closed, np.array(None))
        flat = flattened(shapes)
        return np.where(shapely.is_missing(flat), flat, shapes) if with_heights else flat


def flattened(shapes: Objects) -> Objects:
    shapes = shapely.force_2d(shapes)
    points, owner = shapely.get_coordinates(shapes, return_index=True)
    shapes[owner[~(np.abs(points) < 1e9).all(axis=1)]] = None
    shapes[shapely.is_empty(shapes)] = None
    return shapes


def stacked(layers: list[Layer]) -> Layer:
    """Join layers into one, with the first one's name and CRS."""
    first, names = layers[0], dict.fromkeys(name for layer in layers for name in layer.fields)
    fields = {
        name: [value for layer in layers for value in layer.fields.get(name, [None] * len(layer.shapes))]
        for name in names
    }
    ids = [each for layer in layers for each in layer.ids]
    return replace(first, shapes=np.concatenate([layer.shapes for layer in layers]), fields=fields, ids=ids)


def with_heights_as_fields(layer: Layer) -> Layer:
    """Return the layer flat, with the heights of its shapes' first and last points as fields, if it has any."""
    xyz, owner = shapely.get_coordinates(layer.shapes, include_z=True, return_index=True)
    drawn, first, count = np.unique(owner, return_index=True, return_counts=True)
    heights = np.full((2, len(layer.shapes)), np.nan)
    heights[:, drawn] = xyz[[first, first + count - 1], 2]
    names = (Z_START, Z_END) if (count > 1).any() else (Z_START,)
    fields = dict(zip(names, heights.tolist())) if np.nan_to_num(heights).any() else {}
    return replace(layer, shapes=flattened(layer.shapes.copy()), fields={**layer.fields, **fields})
