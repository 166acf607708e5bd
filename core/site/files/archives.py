"""Finding the right file in an archive or a folder, and the right layer in a file."""

from __future__ import annotations

import bz2
import gzip
import os
import re
import shutil
import zipfile
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from ...base.errors import refusal
from ...base.text import tr
from ..datasets.codes import folded
from ..datasets.known import DATA_SETS

ZIPPED = re.compile(r"(?:/vsizip/)?(.+\.zip)(?:[/\\](.*))?", re.IGNORECASE)
VECTORS = (".shp", ".gml", ".xml", ".gpkg", ".geojson", ".geojsonl", ".fgb", ".kml", ".dxf", ".osm", ".pbf", ".tab")
LESS_LIKELY = (".json", ".csv", ".xlsx", ".ods", ".parquet", ".gz")
"""Suffixes that count only where no file has one of `VECTORS`."""
COMPRESSED = {".gz": gzip.open, ".bz2": bz2.open}
HEAD = 65_536
PART_NUMBER = re.compile(r"-\d{6}$")
"""A BAG extract cuts one layer into files that are numbered so."""


@dataclass(frozen=True)
class File:
    """A file on the disk, or in a ZIP archive."""

    path: str
    archive: str = ""

    @classmethod
    def at(cls, address: str) -> File:
        zipped = in_archive(address)
        return cls((zipped[2] or "").replace("\\", "/"), zipped[1]) if zipped else cls(address)

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name if self.archive else Path(self.path).name

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem

    @property
    def for_gdal(self) -> str:
        return f"/vsizip/{self.archive}/{self.path}".rstrip("/") if self.archive else self.path

    @property
    def is_container(self) -> bool:
        return not self.path if self.archive else os.path.isdir(self.path)

    def open(self) -> IO[bytes]:
        if not self.archive:
            return open(self.path, "rb")
        with zipfile.ZipFile(self.archive) as archive:
            if self.path not in archive.namelist():
                raise FileNotFoundError(self.path)
            return archive.open(self.path)

    def read(self, size: int = -1) -> bytes:
        with self.open() as file:
            return file.read(size)

    def members(self) -> list[File]:
        """Return the files in an archive, or in a folder and its subfolders."""
        if not self.archive:
            return [File(str(path)) for path in sorted(Path(self.path).rglob("*")) if path.is_file()]
        with zipfile.ZipFile(self.archive) as archive:
            return [File(name, self.archive) for name in sorted(archive.namelist()) if "__MACOSX" not in name]

    def beside(self, suffix: str) -> File | None:
        """The file of its name with this suffix, in any letter case."""
        if self.archive:
            others = File("", self.archive).members()
        else:
            others = [File(str(Path(self.path).with_name(name))) for name in os.listdir(Path(self.path).parent)]
        own = os.path.splitext(self.path if self.archive else Path(self.path))[0]
        return next((each for each in others if each.suffix == suffix and os.path.splitext(each.path)[0] == own), None)

    def unpacked(self, folder: Path) -> File:
        """Write a plain, uncompressed copy into `folder`, named for what it holds, and return it."""
        with self.open() as packed:
            is_compressed = self.suffix in COMPRESSED
            target = folder / (self.stem if is_compressed else self.name)
            with COMPRESSED[self.suffix](packed) if is_compressed else packed as source, target.open("wb") as copy:  # type: ignore[operator]
                shutil.copyfileobj(source, copy)
        if target.suffix.lower() == ".csv" and File(str(target)).read(1) == b"{":  # As Microsoft's footprints come.
            target = target.rename(target.with_suffix(".geojsonl"))
        return File(str(target))


def in_archive(path: str) -> re.Match[str] | None:
    """Match a path in an existing ZIP archive. The groups are the archive, and the member if one is named."""
    zipped = ZIPPED.fullmatch(path)
    return zipped if zipped and os.path.isfile(zipped[1]) else None


def shapefiles_in(folder: str) -> list[str]:
    return sorted(str(file) for file in Path(folder).glob("*.[sS][hH][pP]"))


def for_role(names: list[str], role: str) -> list[int]:
    """The places of the names by which a known data set calls the layers of this role."""
    for pattern in (pattern for each in DATA_SETS for pattern in each.layers.get(role, ())):
        if found := [place for place, name in enumerate(names) if re.search(pattern, folded(name))]:
            return found
    return []


def _holds_features(file: File) -> bool:
    """Return whether a file may hold features. Most XML in an archive only describes the rest."""
    return file.suffix != ".xml" or bool(
        re.search(rb"featureMember|:member|<osm |:insert|:bagStand", file.read(HEAD), re.IGNORECASE)
    )


def vector_members(container: File, name: str, role: str, wanted: str | None) -> list[File]:
    """Return the file in an archive or a folder that holds a role's layer; for barriers, one of each kind.
    A layer in numbered parts has several.

    The list is empty if it holds no usual format, which leaves the search to GDAL.
    """
    members = container.members()
    vectors = [each for each in members if each.suffix in VECTORS and _holds_features(each)]
    inner = [each for each in members if each.suffix == ".zip"]
    if not vectors and (places := for_role([each.stem for each in inner], role)):
        return [inner[place] for place in places[:1]]
    vectors = vectors or [each for each in members if each.suffix in LESS_LIKELY]
    if not container.archive and (own := [each for each in vectors if each.path in shapefiles_in(container.path)]):
        vectors = own
    if wanted:
        chosen = [each for each in vectors if each.stem == wanted] or vectors
    elif chosen := [vectors[place] for place in for_role([each.stem for each in vectors], role)]:
        if role == "barriers" and len({each.stem for each in chosen}) == len(chosen):
            return chosen
    else:
        chosen = vectors
    if len({PART_NUMBER.sub("", os.path.splitext(each.path)[0]) + each.suffix for each in chosen}) > 1:
        names = ", ".join(
            each.path if container.archive else os.path.relpath(each.path, container.path) for each in chosen
        )
        cause = tr("It holds {count:d|file|files} that might be meant.", count=len(chosen))
        raise refusal(name, cause, tr("Pick one with ARCHIVE.zip/FILE from: {names}.", names=names))
    return chosen
