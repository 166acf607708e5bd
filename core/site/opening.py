"""How GDAL must open a vector file, which may lie in a ZIP archive."""

from __future__ import annotations

import codecs
import os
import re
import zipfile
from pathlib import Path, PurePosixPath

from ..model.errors import refusal
from ..model.text import tr

ZIPPED = re.compile(r"(?:/vsizip/)?(.+\.zip)(?:[/\\](.*))?", re.IGNORECASE)
VECTOR_SUFFIXES = (".shp", ".gml", ".gpkg", ".geojson")
UNSTATED_CODE_PAGES = (0, 0x57)


def in_archive(path: str) -> re.Match[str] | None:
    """The archive, and the member if one is named."""
    zipped = ZIPPED.fullmatch(path)
    return zipped if zipped and os.path.isfile(zipped[1]) else None


def shapefiles_in(folder: str) -> list[str]:
    return sorted(str(file) for file in Path(folder).glob("*.[sS][hH][pP]"))


def how_to_open(path: str, name: str, layer: str | None, encoding: str) -> tuple[str, dict[str, str]]:
    """GDAL's name for the file, and its open options."""
    if not (zipped := in_archive(path)):
        inside = [each for each in shapefiles_in(path) if layer in (None, Path(each).stem)]
        path = inside[0] if len(inside) == 1 else path
        file = Path(path)
        beside = [other.name for other in file.parent.iterdir()] if file.suffix.lower() == ".shp" else []
        table = _unlabelled_table(file.name, beside)
        return path, _options(file.name, file.with_name(table).read_bytes() if table else b"", encoding)
    with zipfile.ZipFile(zipped[1]) as archive:
        member = (zipped[2] or "").replace("\\", "/") or _member(name, archive.namelist(), layer)
        table = _unlabelled_table(member, archive.namelist())
        options = _options(member, archive.read(table) if table else b"", encoding)
    return f"/vsizip/{zipped[1]}/{member}".rstrip("/"), options


def _member(name: str, members: list[str], layer: str | None) -> str:
    """Empty if the archive holds none of the usual formats, which leaves the search to GDAL."""
    vectors = sorted(each for each in members if each.lower().endswith(VECTOR_SUFFIXES) and "__MACOSX" not in each)
    chosen = [each for each in vectors if PurePosixPath(each).stem == layer] or vectors
    if len(chosen) > 1:
        cause = tr("The archive holds {count} vector files.", count=len(vectors))
        raise refusal(name, cause, tr("Pick one with ARCHIVE.zip/FILE from: {names}.", names=", ".join(chosen)))
    return chosen[0] if chosen else ""


def _unlabelled_table(name: str, beside: list[str]) -> str | None:
    """The .dbf of a Shapefile that has no .cpg."""
    parts = {other[-4:].lower(): other for other in beside if other[:-4] == name[:-4]}
    return parts.get(".dbf") if name.lower().endswith(".shp") and ".cpg" not in parts else None


def _for_gdal(encoding: str) -> str:
    """Python knows a code page by many names, such as 1250 and latin2."""
    return codecs.lookup(encoding).name.upper().replace("ISO8859", "ISO-8859")


def _options(name: str, table: bytes, encoding: str) -> dict[str, str]:
    if name.lower().endswith((".gml", ".xml")):
        return {"WRITE_GFS": "NO", "DOWNLOAD_SCHEMA": "NO"}
    if len(table) < 32 or table[29] not in UNSTATED_CODE_PAGES:
        return {}
    try:
        start = int.from_bytes(table[8:10], "little")
        names = b" ".join(table[at : at + 11].partition(b"\0")[0] for at in range(32, start - 31, 32))
        (names + table[start:]).decode("utf-8")
    except UnicodeDecodeError:
        return {"ENCODING": _for_gdal(encoding)}
    return {"ENCODING": "UTF-8"}
