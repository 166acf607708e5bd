"""The result file: a GeoPackage 1.2, written with SQLite itself. docs/architecture.md says why."""

from __future__ import annotations

import sqlite3
import struct
from contextlib import closing
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np
import shapely

from ..base.errors import InputError, refusal
from ..base.geometry import as_wkb
from ..base.text import tr
from ..model.site import Crs
from .migration import up_to_date
from .safe_write import new_file
from .schema import FORMAT_VERSION, LAYERS, Field
from .spatial_index import EXTENSIONS_TABLE, add_spatial_index
from .styles import styles_of
from .tables import Table, Tables
from .texts import revive_messages

CUSTOM_SRS = 100_000
SQL_TYPES = {int: "MEDIUMINT", float: "REAL", str: "TEXT"}
ENVELOPE_BYTES = (0, 32, 48, 48, 64)
WGS84 = (
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],'
    'UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]'
)
CORE_TABLES = """
PRAGMA application_id = 1196444487; PRAGMA user_version = 10200; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY,
    organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
    column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
    srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,
    PRIMARY KEY (table_name, column_name));
CREATE TABLE layer_styles (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT, f_table_schema TEXT,
    f_table_name TEXT, f_geometry_column TEXT, styleName TEXT, styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN,
    description TEXT, owner TEXT, ui TEXT, update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')));
INSERT INTO gpkg_contents (table_name, data_type, identifier) VALUES ('layer_styles', 'attributes', 'layer_styles');
"""


def write_geopackage(tables: Tables, path: Path) -> None:
    crs = tables.crs
    srs = crs.epsg or CUSTOM_SRS
    with closing(sqlite3.connect(path)) as db:
        db.executescript(CORE_TABLES + EXTENSIONS_TABLE)
        systems = [
            ("Undefined cartesian SRS", -1, "NONE", -1, "undefined"),
            ("Undefined geographic SRS", 0, "NONE", 0, "undefined"),
            ("WGS 84 geodetic", 4326, "EPSG", 4326, WGS84),
            (crs.name, srs, "EPSG" if crs.epsg else "NONE", srs, crs.wkt),
        ]
        db.executemany("INSERT INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)", systems)
        for name, table in tables.layers.items():
            _write_table(db, name, table, srs)
            for number, (title, qml) in enumerate(styles_of(name, tables).items()):
                db.execute(
                    "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column,"
                    " styleName, styleQML, useAsDefault, description) VALUES ('', '', ?, ?, ?, ?, ?, '')",
                    (name, "geom" if LAYERS[name].geometry else "", str(title), qml, number == 0),
                )
        db.commit()


def _write_table(db: sqlite3.Connection, name: str, table: Table, srs: int) -> None:
    schema = LAYERS[name]
    declared = [f'"{field.name}" {SQL_TYPES[field.type]}' for field in schema.fields]
    columns = [table[field.name] for field in schema.fields]
    bounds: list[Any] = [None] * 4
    if schema.geometry:
        header = b"GP\x00\x01" + struct.pack("<i", srs)
        shapes = np.where(shapely.is_empty(table.shapes), np.array(None), table.shapes)
        declared.insert(0, f"geom {schema.geometry.upper()}")
        columns.insert(0, [wkb and header + wkb for wkb in as_wkb(shapes).tolist()])
        bounds = bounds if shapely.is_missing(shapes).all() else shapely.total_bounds(shapes).tolist()
    db.execute(f'CREATE TABLE "{name}" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, {", ".join(declared)})')
    # Table names come from the schema; every value is bound.
    db.executemany(f'INSERT INTO "{name}" VALUES (NULL{", ?" * len(columns)})', zip(*columns))  # nosec B608
    db.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        (name, "features" if schema.geometry else "attributes", name, *bounds, srs if schema.geometry else None),
    )
    if schema.geometry:
        db.execute(
            "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)", (name, schema.geometry.upper(), srs)
        )
        add_spatial_index(db, name, shapes)


def _connect(path: Path) -> sqlite3.Connection:
    # With no journal beside it, the file is opened so that SQLite makes none either.
    mode = "mode=ro" if Path(f"{path}-wal").exists() else "mode=ro&immutable=1"
    # An empty authority, so that drive letters and network shares both stay in the path.
    location = path.absolute().as_posix()
    return sqlite3.connect(f"file://{quote(location if location[0] == '/' else '/' + location)}?{mode}", uri=True)


def is_result(path: Path) -> bool:
    try:
        with closing(_connect(path)) as db:
            return path.is_file() and bool(db.execute("SELECT 1 FROM summary WHERE key = 'format_version'").fetchone())
    except sqlite3.Error:
        return False


def read_summary(path: Path) -> dict[str, str]:
    """Read a result's summary, and refuse a file that this release cannot open."""
    if not path.is_file():
        raise refusal(str(path), tr("There is no file {path}.", path=str(path)), tr("Check the path."))
    if not is_result(path):
        raise refusal(str(path), tr("It is not a SewerPlan result."), tr("Pick the GeoPackage that a design wrote."))
    with closing(_connect(path)) as db:
        summary = dict(db.execute("SELECT key, value FROM summary"))
    if summary["format_version"] not in map(str, range(1, FORMAT_VERSION + 1)):
        cause = tr(
            "It has format version {found}; this release reads up to {known}.",
            found=summary["format_version"],
            known=FORMAT_VERSION,
        )
        raise refusal(str(path), cause, tr("Update SewerPlan."))
    return summary


def read_geopackage(path: Path) -> Tables:
    version = int(read_summary(path)["format_version"])
    try:
        with closing(_connect(path)) as db:
            layers = {name: _read_table(db, name, version) for name in LAYERS}
            name, authority, code, wkt = db.execute(
                "SELECT srs_name, organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys"
                " JOIN gpkg_geometry_columns USING (srs_id) WHERE table_name = 'pipes'"
            ).fetchone()
        tables = Tables(Crs(wkt, name, code if authority == "EPSG" else None), layers)
        revive_messages(tables)
    except (sqlite3.Error, KeyError, ValueError, TypeError) as error:
        raise _damaged(path, error) from error
    return up_to_date(tables, version)


def _damaged(path: Path, error: Exception) -> InputError:
    cause = tr("A layer or a field is missing or damaged ({why}).", why=str(error))
    return refusal(str(path), cause, tr("Use an undamaged copy, or design again."))


def _read_table(db: sqlite3.Connection, name: str, version: int) -> Table:
    """Read one layer of a result. What an older format lacks is empty."""
    schema = LAYERS[name]
    if schema.since > version:
        return Table.of(name)
    cursor = db.execute(f'SELECT * FROM "{name}" ORDER BY rowid')  # nosec B608
    rows = cursor.fetchall()
    found = {column[0]: [row[index] for row in rows] for index, column in enumerate(cursor.description)}
    found |= {field.name: [None] * len(rows) for field in schema.fields if field.since > version}
    shapes = np.full(len(rows), None)
    if schema.geometry:
        shapes[:] = [blob and blob[8 + ENVELOPE_BYTES[blob[3] >> 1 & 7] :] for blob in found["geom"]]
        shapes = shapely.from_wkb(shapes, on_invalid="ignore")
    return Table({field.name: _typed(field, found[field.name]) for field in schema.fields}, shapes)


def _typed(field: Field, cells: list[Any]) -> list[Any]:
    return [cell if cell is None or type(cell) is field.type else field.type(cell) for cell in cells]


def read_styles(path: Path) -> dict[str, dict[str, str]]:
    """QML by layer and title, the default first."""
    styles: dict[str, dict[str, str]] = {name: {} for name in LAYERS}
    with closing(_connect(path)) as db:
        for layer, title, qml in db.execute(
            "SELECT f_table_name, styleName, styleQML FROM layer_styles ORDER BY useAsDefault DESC, id"
        ):
            styles.setdefault(layer, {})[title] = qml
    return styles


def filled_layers(path: Path) -> list[str]:
    """Return the names of the layers that have rows."""
    with closing(_connect(path)) as db:
        present = [name for (name,) in db.execute("SELECT table_name FROM gpkg_contents") if name in LAYERS]
        return [name for name in present if db.execute(f'SELECT 1 FROM "{name}"').fetchone()]  # nosec B608


def copy_result(source: Path, target: Path) -> None:
    """Copy a result through SQLite, since the newest edits of an open file lie in its journal."""
    read_summary(source)
    with new_file(target, False) as path, closing(_connect(source)) as db, closing(sqlite3.connect(path)) as copy:
        db.backup(copy)
