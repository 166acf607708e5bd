"""A result as plain tables, exactly as the file holds it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Floats, Objects
from ..model.site import Crs
from .schema import LAYERS, Field

Row = dict[str, Any]


@dataclass
class Table:
    """Columns of Python values, with None for null."""

    columns: dict[str, list[Any]]
    shapes: Objects

    @classmethod
    def of(cls, layer: str, *blocks: Row) -> Table:
        """Build a layer's table from blocks of rows.

        A block maps fields, and "geometry", to arrays or to one value for all its rows.
        """
        schema = LAYERS[layer]
        counts = [
            next((len(value) for value in block.values() if isinstance(value, (list, np.ndarray))), 1)
            for block in blocks
        ]
        columns = {
            field.name: [
                cell for block, count in zip(blocks, counts) for cell in _cells(field, block.get(field.name), count)
            ]
            for field in schema.fields
        }
        shapes = np.full(sum(counts), None)
        if schema.geometry and blocks:
            shapes[:] = [shape for block in blocks for shape in block["geometry"]]
        return cls(columns, shapes)

    @classmethod
    def of_pairs(cls, layer: str, values: Row) -> Table:
        return cls.of(layer, {"key": list(values), "value": [str(value) for value in values.values()]})

    def fill(self, layer: str, **values: Any) -> None:
        """Set these fields of all rows."""
        for name, cells in values.items():
            self.columns[name] = _cells(LAYERS[layer].field(name), cells, len(self))

    def __len__(self) -> int:
        return len(self.shapes)

    def __getitem__(self, name: str) -> list[Any]:
        return self.columns[name]

    def numbers(self, name: str) -> Floats:
        return np.array(self.columns[name], float)

    def row(self, place: int) -> Row:
        return {name: cells[place] for name, cells in self.columns.items()}

    def rows(self) -> list[Row]:
        if not self.columns:
            return [{} for _ in self.shapes]
        return [dict(zip(self.columns, values)) for values in zip(*self.columns.values())]

    def features(self) -> list[Row]:
        return [{**row, "geometry": shape} for row, shape in zip(self.rows(), self.shapes)]


def _cells(field: Field, values: Any, count: int) -> list[Any]:
    if not isinstance(values, (list, np.ndarray)):
        return _cells(field, [values], 1) * count
    if field.type is str:
        return values.tolist() if isinstance(values, np.ndarray) else values
    numbers = np.array(values, float)
    numbers = numbers if field.digits is None else numbers.round(field.digits) + 0.0
    return [field.type(number) if math.isfinite(number) else None for number in numbers.tolist()]


@dataclass
class Tables:
    crs: Crs
    layers: dict[str, Table]

    def __getitem__(self, name: str) -> Table:
        return self.layers[name]

    def pairs(self, name: str) -> dict[str, str]:
        return dict(zip(self[name]["key"], self[name]["value"]))

    @property
    def language(self) -> str:
        return self.pairs("parameters").get("language", "en")

    @property
    def currency(self) -> str:
        return self.pairs("summary")["currency"]
