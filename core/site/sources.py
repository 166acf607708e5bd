"""What the user gave, and the record of it that a result keeps."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ..model.choices import CHOICES
from .files.archives import File, shapefiles_in
from .layer import Layer
from .typed_points import plant_point

OTHER_FILES = "other_files"
"""In the record: the files that no role names, which an output must not replace either."""


@dataclass
class Sources:
    """Layers by role, the terrain's files, and any other files, such as a price list."""

    layers: dict[str, Any]
    dem: list[Any] = field(default_factory=list)
    others: list[Any] = field(default_factory=list)

    def files(self) -> list[str]:
        return files_of([*self.layers.values(), *self.dem, *self.others])

    def paths(self) -> dict[str, str]:
        named = {role: _describe(source) for role, source in self.layers.items() if role_of(role) not in CHOICES}
        return with_files({**named, "dem": "\n".join(map(_describe, self.dem))}, self.files())


def files_of(sources: Iterable[Any]) -> list[str]:
    """The files behind paths and layers. Coordinates, CSV text and layers in memory have none."""
    given = (source.file if isinstance(source, Layer) else source for source in sources)
    paths = (File.at(str(path).partition("|")[0]) for path in given if isinstance(path, (str, os.PathLike)))
    # GDAL reads a folder as the Shapefiles in it.
    files = (
        file
        for each in paths
        for file in (
            shapefiles_in(each.path) if os.path.isdir(each.archive or each.path) else [each.archive or each.path]
        )
    )
    return [os.path.abspath(file) for file in files if os.path.isfile(file)]


def recorded_files(record: dict[str, str]) -> list[str]:
    """Return the input files that a result's record names.

    Those now in a folder that was given are left out: an export may have put them there since.
    """
    return files_of(
        path for path in "\n".join(record.values()).splitlines() if not os.path.isdir(path.partition("|")[0])
    )


def with_files(record: dict[str, str], files: list[str]) -> dict[str, str]:
    unnamed = sorted(set(files) - set(recorded_files(record)))
    return {**record, OTHER_FILES: "\n".join(record.get(OTHER_FILES, "").splitlines() + unnamed)} if unnamed else record


def _describe(source: Any) -> str:
    if isinstance(source, (str, os.PathLike)):
        path, bar, options = str(source).partition("|")
        return os.path.abspath(path) + bar + options if os.path.exists(path) else str(source)
    if point := plant_point(source):
        return f"{point[0]},{point[1]}"
    return (source.origin or source.name) if isinstance(source, Layer) else "GeoDataFrame"


def numbered(role: str, given: Any) -> dict[str, Any]:
    """Key the layers of a role that takes one or several as "barriers", "barriers.2" and so on."""
    several = given if isinstance(given, (list, tuple)) else [given]
    return {f"{role}.{number}" if number > 1 else role: source for number, source in enumerate(several, 1)}


def role_of(name: str) -> str:
    role, _, _ = name.partition(".")
    return role
