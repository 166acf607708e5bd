"""The shape of a data set's table, and reading a layer by it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from pathlib import PurePath
from typing import Any

import numpy as np

from ...base.arrays import Objects
from ..layer import Layer

LAYER_NAME = "@name"
"""In place of a field: the layer's own name and its file's."""


class Thing(Enum):
    BUILDING = "building"
    STREET = "street"
    FOOTPATH = "footpath"
    MOTORWAY = "motorway"
    OTHER = "other"


class Use(Enum):
    HOME = "home"
    OTHER = "other"
    UNKNOWN = "unknown"


class State(Enum):
    STANDING = "standing"
    GONE = "gone"
    PLANNED = "planned"


def folded(word: str) -> str:
    """Return a word in lower case with no accents, as the tables write their words."""
    plain = unicodedata.normalize("NFKD", word.lower().replace("ł", "l").replace("ß", "ss"))
    return "".join(letter for letter in plain if not unicodedata.combining(letter))


@dataclass(frozen=True)
class Codes:
    """What the words of one field mean."""

    names: tuple[str, ...]
    """The spellings of the field's name. The ten letters that a Shapefile keeps of each are found too."""
    meanings: Mapping[Any, str]
    """Each meaning, with a pattern for the whole of a folded word. The first that fits counts."""
    rest: Any = None
    """What any other word means, provided that the field has a known one somewhere."""
    is_nested: bool = False
    """Whether the whole of a list or a record is searched, and not just its first item."""

    def words(self, layer: Layer) -> list[str]:
        if self.names == (LAYER_NAME,):
            return [f"{layer.name} {PurePath(layer.origin).name} {layer.own_name}"] * len(layer.shapes)
        if self.is_nested:
            return [
                " ".join(str(value or "").split()) for value in layer.find(*self.names) or [None] * len(layer.shapes)
            ]
        return layer.words(*self.names)

    def read(self, layer: Layer) -> Objects:
        """Return what the field means for each feature; None where it says nothing that we know."""
        words = self.words(layer)
        known = {word: self._meaning(folded(word).split(";")[0].strip()) for word in set(words) - {""}}
        if any(meaning is not None for meaning in known.values()):
            known = {word: self.rest if meaning is None else meaning for word, meaning in known.items()}
        meanings = np.full(len(words), None)
        meanings[:] = [known.get(word) for word in words]
        return meanings

    def _meaning(self, word: str) -> Any:
        return next((meaning for meaning, pattern in self.meanings.items() if re.fullmatch(pattern, word)), None)


@dataclass(frozen=True)
class DataSet:
    name: str
    marks: tuple[tuple[str, ...], ...]
    """It is recognised by any of these sets of fields, or by a layer's name."""
    layers: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """By role: patterns for the names of its files and layers, the best first."""
    things: tuple[Codes, ...] = ()
    states: tuple[Codes, ...] = ()
    uses: tuple[Codes, ...] = ()
    levels: tuple[Codes, ...] = ()
    """The fields that give a line's level: above the ground or, if negative, below it."""
    barriers: tuple[Codes, ...] = ()
    storeys: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    """Fields which, if filled, suggest that a building of no stated use is no home."""
    ended: tuple[str, ...] = ()
    """Fields with the date on which a feature's record was replaced or withdrawn."""
    any_layer: str = ""
    """A pattern for the names of all its layers, of whatever role."""

    def is_in(self, layer: Layer) -> bool:
        names = folded(f"{PurePath(layer.origin).name} {layer.name} {layer.own_name}")
        is_named = bool(self.any_layer and re.search(self.any_layer, names))
        return is_named or any(all(layer.find(name) is not None for name in mark) for mark in self.marks)


def first_meanings(layer: Layer, fields: list[Codes]) -> tuple[Objects, Objects]:
    """Return for each feature the meaning from the first of these fields that knows it, and the word used."""
    meanings, words = np.full(len(layer.shapes), None), np.full(len(layer.shapes), "", object)
    for codes in fields:
        own = codes.read(layer)
        is_new = np.array([old in (None, Use.UNKNOWN) and new is not None for old, new in zip(meanings, own)], bool)
        if is_new.any():
            meanings[is_new], words[is_new] = own[is_new], np.array(codes.words(layer), object)[is_new]
    return meanings, words
