"""Reading a network as its owner keeps it, and judging it as existing."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from invariants import manning
from made import codes, layer, lines, plain, points, street, write_dem

import sewerplan
from sewerplan import InputError
from sewerplan.core.settings.field_roles import guess_roles

TRUNK = [[(200, 0), (100, 0)], [(100, 0), (0, 0)]]
LEVELS = [(99, 98), (98, 97)]


def sewers(paths=(), levels=(), **fields):
    """A trunk a-b that falls to the origin, and further pipes c, d and so on."""
    upper, lower = zip(*LEVELS, *levels)
    names = "abcdefgh"[: len(upper)]
    return layer(
        lines(*TRUNK, *paths),
        **{"name": names, "DN": [200] * len(upper), "invert_up": upper, "invert_dn": lower, **fields},
    )


def by_name(result, field):
    return {row["src_id"]: row[field] for row in result.rows("pipes")}


def set_aside(result):
    return {row["src_id"]: row["reason"] for row in result.rows("set_aside")}


def messages(result, code):
    return " ".join(row["message"] for row in result.rows("findings") if row["code"] == code)


@pytest.mark.slow
def test_own_pipes_with_inverts(tmp_path):
    pipes = layer(
        lines([(200, 0), (100, 10), (0, 0)], [(100, 90), (100, 10.3)]),
        id_mm=[200, 200],
        invert_up=[99.005, 99.4],
        invert_dn=[98, 98.6],
        inflow_ls=["3,91", 3.7],
    )
    result = sewerplan.check(pipes, out=tmp_path / "own.gpkg")
    upper, lower, _ = result.rows("pipes")
    assert (upper["flow_ls"], lower["flow_ls"]) == (3.91, 7.61)
    assert (0.2 * upper["fill"], 0.2 * lower["fill"]) == pytest.approx((0.0556, 0.0788), abs=2e-4)
    assert result.summary["errors"] == 0 and "no_terrain" in codes(result)
    assert plain(sewerplan.check(tmp_path / "own.gpkg")) == plain(result)
    for to in ("report", "swmm", "shp", "dxf", "xlsx"):
        assert sewerplan.export(result, to, tmp_path / f"own_{to}")
    pipes.fields["inflow_ls"] = [1001 * manning(0.2, 0.005, 0.82, 0.013)[0], 0]
    assert "surcharge" in codes(sewerplan.check(pipes), "error")


def test_own_pipes_on_a_dem_with_buildings_and_a_station(tmp_path):
    site = street(400, ground=lambda x, y: 100.3 + 0.02 * abs(x - 200))
    pipes = layer(lines([(400, 0), (200, 0)], [(200, 0), (0, 0)]), od_mm=[200, 63], system=["gravity", "rising"])
    result = sewerplan.check(
        pipes,
        dem=write_dem(tmp_path / "dem.tif", *site.grid(), 5),
        buildings=layer(points((390, 15), (395, -15), (100, 15))),
    )
    assert [row["system"] for row in result.rows("buildings")] == ["gravity"] * 3
    assert [row["id_mm"] for row in result.rows("pipes")] == [188.2, 55.4]
    assert (result.summary["stations"], result.summary["errors"]) == (1, 0)


@pytest.mark.parametrize(
    ("kind", "names", "roles"),
    [
        ("pipes", ["Średnica", "rzedna_dna_pocz", "rzedna_dna_kon"], ["diameter", "invert_up", "invert_dn"]),
        ("pipes", ["DN", "Sohlhoehe_oben", "Sohlhöhe_unten"], ["diameter", "invert_up", "invert_dn"]),
        ("pipes", ["DIAMETER", "US_INVERT", "DS_INVERT"], ["diameter", "invert_up", "invert_dn"]),
        ("pipes", ["srednica", "rzedna_dna", "rzedna_d_1"], ["diameter", "invert_up", "invert_dn"]),
        ("nodes", ["rzedna_dna", "rzędna_terenu", "glebokosc"], ["invert", "cover", "depth"]),
        ("nodes", ["Sohlhoehe", "Deckelhoehe", "Tiefe"], ["invert", "cover", "depth"]),
    ],
)
def test_fields_are_guessed_in_three_languages(kind, names, roles):
    assert guess_roles(kind, ["material", *names]) == dict(zip(roles, names))


@pytest.mark.parametrize(
    "written",
    [
        [200, 250],
        [20, 25],
        [0.2, 0.25],
        ["0,2", "0,25"],
        ["PVC 200", "PVC-U SN8 250x7,3"],
        ["DN200", "Ø 25 cm"],
        ["PE100 SDR17 200", "ks250"],
    ],
)
def test_diameters_in_any_unit(written):
    assert by_name(sewerplan.check(sewers(DN=written)), "od_mm") == {"a": 200, "b": 250}


def test_a_wrong_guess_is_shown_and_corrected():
    pipes = sewers(diam_real=[315, 400])
    guessed, corrected = sewerplan.check(pipes), sewerplan.check(pipes, fields={"diameter": "diam_real"})
    assert "diameter=DN" in messages(guessed, "fields_read") and "diam_real" in messages(guessed, "field_unused")
    assert by_name(corrected, "od_mm") == {"a": 315, "b": 400}
    with pytest.raises(InputError, match="absent"):
        sewerplan.check(pipes, fields={"diameter": "absent"})
    with pytest.raises(InputError, match="invert_up"):
        sewerplan.check(pipes, fields={"colour": "DN"})


def test_an_outlet_with_a_polish_invert(tmp_path):
    plant = layer(points((0, 0)), rzedna_dna=[98.1], rzedna_x=[5], ZAVAL=[97])
    result = street(200).design(tmp_path, "gravity", replace={"plant": plant})
    assert [row["invert_m"] for row in result.rows("nodes") if row["kind"] == "plant"] == [98.1]
    assert "rzedna_x, ZAVAL" in messages(result, "field_unused")


@pytest.mark.parametrize(
    "levels", [{"Sohlhoehe": [99, 98, 97]}, {"rzedna_terenu": [101, 101, 99.5], "glebokosc": [200, 300, 250]}]
)
def test_a_line_drawn_uphill_through_manholes(levels):
    manholes = layer(points((200, 0), (100, 0.2), (0, 0)), numer=["S1", "S2", "S3"], **levels)
    result = sewerplan.check(layer(lines([(0, 0), (200, 0)]), DN=[200]), existing_nodes=manholes)
    names = {row["id"]: row["src_id"] for row in result.rows("nodes")}
    assert {
        (names[row["from_node"]], row["invert_up"], row["invert_dn"], row["inferred"]) for row in result.rows("pipes")
    } == {
        ("S1", 99, 98, "direction ground" if "Sohlhoehe" in levels else "direction"),
        ("S2", 98, 97, "direction ground" if "Sohlhoehe" in levels else "direction"),
    }


@pytest.mark.parametrize(
    ("path", "levels", "fields", "reason"),
    [
        (TRUNK[0][::-1], (98, 99), {}, "duplicates"),
        ([(200, 0), (100, 50), (0, 0)], (99.5, 97), {}, "overflow"),
        ([(200, 0), (100, 50), (0, 0)], (99, 97), {"DN": [200, 200, 160]}, "splits"),
        ([(100, 80), (100, 0)], (99, 98), {"rodzaj": ["ks", "ks", "kd"]}, "storm"),
        ([(100, 80), (100, 0)], (99, 98), {"stan": ["czynny", None, "nieczynny"]}, "out of use"),
    ],
)
def test_what_is_set_aside(path, levels, fields, reason):
    result = sewerplan.check(sewers([path], [levels], **fields))
    assert by_name(result, "invert_up") == {"a": 99, "b": 98}
    assert reason in set_aside(result)["c"] and "feature c" in messages(result, "set_aside")


def test_a_flaw_in_one_feature_is_a_finding_that_names_it():
    pipes = sewers([[(300, 0), (200, 0)], [(100, 80), (100, 0)]], [(100, None), (99, 98)], DN=[250, "?", 200, 200])
    pipes.shapes[3] = None
    result = sewerplan.check(pipes)
    assert by_name(result, "od_mm")["b"] == 250 and by_name(result, "invert_dn")["c"] == 99
    assert by_name(result, "inferred") == {"a": "ground", "b": "diameter ground", "c": "ground invert_dn"}
    assert "feature b" in messages(result, "no_diameter") and "feature c" in messages(result, "no_inverts")
    assert "geometry" in set_aside(result)["d"]


@pytest.mark.parametrize(
    ("gap", "code", "severity"), [(1.5, "gap_closed", "warning"), (7, "loose_end", "error"), (40, "outlet", "warning")]
)
def test_pipes_that_end_on_nothing(gap, code, severity):
    pipes = sewers()
    pipes.shapes[0] = layer(lines([(200, 0), (100 + gap, 0)])).shapes[0]
    assert code in codes(sewerplan.check(pipes), severity)


def test_with_no_levels_and_no_terrain_it_is_refused():
    with pytest.raises(InputError, match=r"(?s)No field was found to hold its inverts.*--field"):
        sewerplan.check(layer(lines(*TRUNK), od_mm=[200] * 2))


def test_with_no_levels_lines_run_toward_the_outlet(tmp_path):
    dem = write_dem(tmp_path / "dem.tif", *street(200).grid(), 5)
    result = sewerplan.check(
        layer(lines(TRUNK[0], TRUNK[1][::-1]), name="ab"),
        dem=dem,
        existing_nodes=layer(points((0, 0)), rodzaj=["wylot"]),
    )
    assert by_name(result, "to_node")["a"] == by_name(result, "from_node")["b"]
    assert all(row["slope"] == pytest.approx(0.02, abs=1e-3) for row in result.rows("pipes"))


def test_capacity_then_backfall_then_silting_and_the_rest_are_notes():
    paths, levels = (
        [[(100, 80), (100, 0)], [(100, -80), (100, 0)], [(100, 160), (100, 80)]],
        [(98.02, 98.1), (98.1, 98), (99, 98.02)],
    )
    ground = {"ground_up": [99.5, 99, 99, 99, 100], "ground_dn": [99, 98, 99, 99, 99]}
    result = sewerplan.check(sewers(paths, levels, inflow_ls=[0, 60, 0, 0, 0], **ground))
    found = {
        row["code"]: (row["severity"], row["message"][0]) for row in result.rows("findings") if row["layer"] == "pipes"
    }
    assert list(found.items())[:3] == [
        ("surcharge", ("error", "b")),
        ("backfall", ("warning", "c")),
        ("silting", ("warning", "d")),
    ]
    assert found["cover"][0] == "info"


@pytest.mark.slow
@given(st.integers(0, 10_000))
def test_any_order_direction_or_repeat_of_the_lines_gives_one_tree(seed):
    random = np.random.default_rng(seed)
    xy = 40 * np.column_stack(np.divmod(random.permutation(36)[:9], 6)) + random.uniform(-9, 9, (9, 2))
    down = [int(random.integers(node)) if node > 1 else 0 for node in range(9)]
    level = [90.0]
    for node in range(1, 9):
        level.append(round(level[down[node]] + random.uniform(0.2, 1), 2))
    rows = random.permutation(np.append(np.arange(1, 9), random.integers(1, 9, 2)))
    ends = [(node, down[node])[:: random.choice([1, -1])] for node in rows]
    pipes = layer(
        [shapely.LineString(xy[list(pair)]) for pair in ends],
        name=map(str, rows),
        DN=[200] * len(rows),
        invert_up=[level[node] for node in rows],
        invert_dn=[level[down[node]] for node in rows],
        from_node=map(str, rows),
        to_node=[str(down[node]) for node in rows],
    )
    result = sewerplan.check(pipes, parameters={"price_draws": 0, "samples": 0})
    names = {row["id"]: row["src_id"] for row in result.rows("nodes")}
    assert {int(row["src_id"]): int(names[row["to_node"]]) for row in result.rows("pipes")} == dict(
        enumerate(down[1:], 1)
    )
