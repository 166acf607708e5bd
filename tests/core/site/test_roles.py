"""An owner's fields are known by their values, whatever their names and units."""

import json
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from made import CORNER, codes, layer, lines, points, write_dem

import sewerplan
from sewerplan import InputError

FOOT = 0.3048
INCHES = np.array([8, 10, 12, 15, 18])
SIZES = {"mm": 25.4, "in": 1, "m": 0.0254, "ft": 1 / 12}


def ground(x, y):
    return 120.3 + 0.004 * x + 0.004 * y + 0.3 * np.sin(x / 40) * np.cos(y / 55)


class Town:
    """A made-up comb of sewers that fall to the origin, with a storm sewer, a disused one and idle fields."""

    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        places = [(x, y) for x in range(6) for y in range(5)]
        xy = {place: 60 * np.array(place) + random.uniform(-9, 9, 2) for place in places}
        below = {(x, y): (x, y - 1) if y else (x - 1, 0) for x, y in places[1:]}
        self.floors = {place: 117.5 + 0.003 * 60 * sum(place) + random.uniform(0, 0.05) for place in places}
        self.xy, self.ends = xy, [*below.items(), ((1, 2), (2, 2)), ((3, 3), (4, 3))]
        self.inches = INCHES[[min(4 - y, 2) if y else 4 - x // 3 for (x, y), _ in self.ends]]
        self.inverts = np.array([(self.floors[up], self.floors[dn] + 0.03) for up, dn in self.ends]).round(3)
        self.covers = np.array([[ground(*xy[end]) for end in pair] for pair in self.ends]).round(2)

    def pipes(self, level=1.0, size="mm", blanks=0, covers=True, **more):
        count, inverts = len(self.ends), (self.inverts / level).round(3)
        self.is_blank = self.random.permutation(2 * count).reshape(-1, 2) < blanks
        inverts[self.is_blank] = self.random.choice([-1, 0, -9999, 9999])
        shapes = lines(*([self.xy[up], self.xy[down]] for up, down in self.ends))
        columns = [
            *inverts.T,
            *((self.covers / level).round(3).T if covers else ()),
            (self.inches * SIZES[size]).round(4),
            ["Sanitary"] * (count - 2) + ["Storm", "Sanitary"],
            ["Active"] * (count - 1) + ["Abandoned"],
            self.random.integers(1950, 2020, count),
            (shapely.length(shapes) / level).round(2),
            *np.array([[5 * x + y for x, y in pair] for pair in self.ends]).T,
            *np.array([[self.xy[end][0] + CORNER[0] for end in pair] for pair in self.ends]).T,
            ["Pump Lane", *["Rainbow Road"] * (count - 1)],
        ]
        order = self.random.permutation(len(columns))
        return layer(
            shapes, **{f"F{place}": np.array(columns[column]).tolist() for place, column in enumerate(order)}, **more
        )

    def dem(self, folder):
        x, y = np.meshgrid(np.arange(-60, 380, 5) + 2.5, np.arange(320, -60, -5) - 2.5)
        return write_dem(folder / "dem.tif", ground(x, y).astype("float32"), CORNER[0] - 60, CORNER[1] + 320, 5)

    def assert_read(self, result):
        pipes = sorted(result.rows("pipes"), key=lambda row: int(row["src_id"]))
        assert [row["od_mm"] for row in pipes] == pytest.approx(25.4 * self.inches[:-2], abs=0.1)
        ends = ("invert_up", "invert_dn")
        read = np.array([[row[end] for end in ends] for row in pipes])
        is_inferred = np.array([[end in (row["inferred"] or "") for end in ends] for row in pipes])
        assert (is_inferred == self.is_blank[:-2]).all()
        assert read[~is_inferred] == pytest.approx(self.inverts[:-2][~is_inferred], abs=0.002)
        assert len(result.rows("set_aside")) == 2 and {row["system"] for row in pipes} == {"gravity"}


def said(result, code):
    return " ".join(row["message"] for row in result.rows("findings") if row["code"] == code)


def check(pipes, parameters=None, **more):
    return sewerplan.check(pipes, parameters={"samples": 0, **(parameters or {})}, **more)


@settings(max_examples=25)
@given(st.integers(0, 9999), st.sampled_from([1, FOOT]), st.sampled_from(list(SIZES)), st.booleans(), st.booleans())
def test_meaningless_names_other_units_and_placeholders_give_the_same_network(
    tmp_path_factory, seed, level, size, has_covers, has_terrain
):
    town = Town(seed)
    dem = town.dem(tmp_path_factory.mktemp("town")) if has_terrain else None
    # Metres beside inches, with no terrain, are a doubt that the planner must settle.
    stated = {"level_unit": "m"} if (level, size, has_terrain) == (1, "in", False) else None
    result = check(town.pipes(level, size, blanks=3, covers=has_covers), stated, dem=dem)
    town.assert_read(result)
    assert "were taken as the inverts" in said(result, "fields_read")


def test_feet_by_habit_alone_are_a_doubt_that_the_planner_can_settle():
    town = Town(1)
    pipes = town.pipes(size="in", covers=False)
    assert "may be metres" in said(check(pipes), "two_readings")
    stated = check(pipes, {"level_unit": "m"})
    town.assert_read(stated)
    assert "two_readings" not in codes(stated)


def test_a_field_of_slopes_gives_the_unit():
    town = Town(2)
    lengths = [np.hypot(*(town.xy[up] - town.xy[down])) for up, down in town.ends]
    slopes = (100 * -np.diff(town.inverts).ravel() / lengths).round(2).tolist()
    result = check(town.pipes(size="in", covers=False, G=slopes))
    town.assert_read(result)
    assert "the slopes in G" in said(result, "fields_read")


def test_a_size_that_fits_two_units_names_both():
    pipes = layer(lines([(100, 0), (0, 0)]), DN=[30], invert_up=[99.5], invert_dn=[99])
    assert "DN was read in cm, but may be in in" in said(check(pipes), "two_readings")
    assert check(pipes, {"diameter_unit": "in"}).rows("pipes")[0]["od_mm"] == 762


def test_a_few_levels_that_may_be_the_ground_are_not_guessed_at():
    pipes = layer(lines([(100, 0), (50, 0)], [(50, 0), (0, 0)]), A=[101.6, 101.2], B=[101.2, 100.8])
    with pytest.raises(InputError, match=r"A, B may be inverts or ground levels.*--field invert_up=A invert_dn=B"):
        check(pipes)


def test_levels_on_the_terrain_are_no_inverts(tmp_path):
    town = Town(3)
    fields = dict(zip("AB", town.covers.T.tolist()))
    floors = np.array([[town.floors[end] for end in pair] for pair in town.ends])
    fields["C"], fields["D"] = (town.covers - floors).round(3).T.tolist()
    result = check(replace(town.pipes(), fields=fields).take(np.arange(29)), dem=town.dem(tmp_path))
    assert [row["invert_up"] for row in result.rows("pipes")] == pytest.approx(floors[:29, 0], abs=0.002)


def test_heights_of_lines_are_inverts_unless_they_lie_on_the_ground(tmp_path, bindings):
    town = Town(4)
    for levels, is_invert in ((town.inverts, True), (town.covers, False)):
        features = [
            {
                "type": "Feature",
                "properties": {},
                "geometry": shapely.geometry.mapping(
                    shapely.LineString(np.column_stack([CORNER + [town.xy[end] for end in pair], heights]))
                ),
            }
            for pair, heights in zip(town.ends[:-2], levels)
        ]
        (tmp_path / "pipes.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        result = check(tmp_path / "pipes.geojson", {"vector_crs": "EPSG:2180"}, dem=town.dem(tmp_path))
        assert (result.rows("pipes")[0]["invert_up"] == levels[0, 0]) == is_invert


@pytest.mark.parametrize("level", [1, FOOT])
def test_manholes_with_meaningless_names(tmp_path, level):
    town = Town(5)
    floors, covers = np.array([(town.floors[place], ground(*xy)) for place, xy in town.xy.items()]).T
    columns = {
        "A": range(30),
        "B": (covers / level).round(2),
        "C": ((covers - floors) / level).round(2),
        "D": (floors / level).round(3),
    }
    manholes = layer(points(*town.xy.values()), **columns)
    result = check(
        replace(town.pipes(), fields={}).take(np.arange(29)), existing_nodes=manholes, dem=town.dem(tmp_path)
    )
    assert [row["invert_up"] for row in result.rows("pipes")] == pytest.approx(floors[1:], abs=0.002)


@pytest.mark.parametrize(
    ("fields", "kept"),
    [
        ({"typPrzewodu": "sdo", "eksploatacja": "ccn", "rodzaj": "ggg"}, ["gravity"]),
        ({"typreseau": ["02", "01", "03"], "modecirc": ["01", "01", "02"]}, ["gravity", "rising"]),
        ({"X": ["SAN", "STM", "SAN"], "ACTIVEFLAG": [1, 1, 0]}, ["gravity"]),
        ({"X": ["Drain", "Drain", "Drain"], "ABANDON_DATE": [None, "2004/05/01", None]}, ["gravity"] * 2),
        ({"X": ["Sewage"] * 3, "Y": ["Combined", "Storm Drain", "FORCE_MAIN"]}, ["gravity", "rising"]),
    ],
)
def test_kinds_by_words_codes_and_flags(fields, kept):
    paths = lines([(50, 0), (0, 0)], [(50, 40), (50, 0)], [(50, -40), (50, 0)])
    result = check(layer(paths, invert_up=[99, 99.4, 99.4], invert_dn=[98.5, 99, 99], **fields))
    assert [row["system"] for row in result.rows("pipes")] == kept


def test_a_few_bad_features_never_refuse_a_network():
    paths = lines(
        [(50, 0), (0, 0)], [(100, 0), (50, 0)], [(200, 0), (100, 0)], [(300, 0), (200, 0)], [(0, 90), (40, 90)]
    )
    pipes = layer(paths, name="abcde", invert_up=[99.2, 99.5, None, None, None], invert_dn=[99, 99.2, None, None, None])
    pipes.fields |= {"system": ["gravity", "gravity", "rising", "gravity", "gravity"], "barrels": ["?", *[1] * 4]}
    pipes.fields |= {"persons": ["1.250", "3", None, None, None], "slope": ["0,4", *[None] * 4]}
    manholes = layer([shapely.Point(50, 0), shapely.Point(0, 0)], name=["M1", "M2"])
    manholes.shapes[1] = None
    result = check(pipes, existing_nodes=manholes)
    assert [row["src_id"] for row in result.rows("pipes")] == list("abcd")
    assert "feature e: It is detached" in said(result, "set_aside") and "feature M2" in said(result, "set_aside")
    assert "persons cannot be “1.250”" in said(result, "value_unread")
