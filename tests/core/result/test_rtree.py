import sqlite3

import numpy as np
import pytest

from sewerplan.core.result.rtree import fill


def empty_index():
    db = sqlite3.connect(":memory:")
    db.execute("CREATE VIRTUAL TABLE boxes USING rtree(id, minx, maxx, miny, maxy)")
    return db


def scattered(count):
    random = np.random.default_rng(count)
    corners = random.uniform((650_000, -5_000), (655_000, 5_000), (count, 2))
    return np.hstack([corners, corners + random.choice([0, 0.01, 30], (count, 2))])


def assert_finds(db, ids, bounds):
    assert db.execute("SELECT rtreecheck('boxes')").fetchone() == ("ok",)
    stored = np.array(db.execute("SELECT id, minx, miny, maxx, maxy FROM boxes ORDER BY id").fetchall()).reshape(-1, 5)
    assert stored[:, 0].tolist() == ids.tolist()
    spare = (stored[:, 1:] - bounds) * (-1, -1, 1, 1)
    assert ((spare >= 0) & (spare < 0.13)).all()
    west = db.execute("SELECT id FROM boxes WHERE minx <= 652000 AND maxy >= 0 ORDER BY id").fetchall()
    assert [each for (each,) in west] == ids[(bounds[:, 0] <= 652_000) & (bounds[:, 3] >= 0)].tolist()


@pytest.mark.parametrize("count", [0, 1, 51, 52, 2601, 2602, 9000])
def test_sqlite_accepts_searches_and_edits_the_packed_tree(count):
    db, ids, bounds = empty_index(), np.arange(count) * 2 + 1, scattered(count)
    fill(db, "boxes", ids, bounds)
    assert_finds(db, ids, bounds)

    more, kept = scattered(300), ids % 3 > 0
    added = np.arange(len(more)) + 2 * count + 1
    db.execute("DELETE FROM boxes WHERE id % 3 = 0")
    db.executemany("INSERT INTO boxes VALUES (?, ?, ?, ?, ?)", np.column_stack([added, more[:, [0, 2, 1, 3]]]).tolist())
    assert_finds(db, np.append(ids[kept], added), np.vstack([bounds[kept], more]))


def test_boxes_are_inserted_one_by_one_where_the_tables_behind_are_closed():
    db, ids, bounds = empty_index(), np.arange(200) + 1, scattered(200)

    class Defensive:
        execute = db.execute

        def executemany(self, sql, rows):
            if "boxes_" in sql:
                raise sqlite3.OperationalError("table boxes_node may not be modified")
            return db.executemany(sql, rows)

    fill(Defensive(), "boxes", ids, bounds)
    assert_finds(db, ids, bounds)
