"""Long profiles, measured on the PDF."""

import numpy as np
import pytest
import shapely
from made import Site, row_of_houses, street
from printed import band, overlaps, pages, strokes, texts

import sewerplan
from sewerplan.core.result.palette import GRADE_COLOUR, GROUND_COLOUR, SYSTEM_COLOURS


def drawn(result, folder, **options):
    return pages(sewerplan.export(result, "profiles", folder / "profiles.pdf", overwrite=True, **options)[0])


def upstream(result):
    """The pipes of an unbranched network, from the plant up."""
    return sorted(result.rows("pipes"), key=lambda pipe: pipe["geometry"].centroid.x)


@pytest.fixture(scope="module")
def slope(tmp_path_factory):
    return street(160, ground=lambda x, y: 100.3 + 0.03 * x).design(
        tmp_path_factory.mktemp("slope"), "gravity", spacing=50
    )


@pytest.mark.parametrize("scale", [500, 1000])
def test_lengths_and_heights_are_to_scale_above_the_datum(slope, tmp_path, scale):
    (page,) = drawn(slope, tmp_path, scale=scale)
    assert (page.rect.width, page.rect.height) == pytest.approx((1190.55, 841.89), abs=0.01)
    ground, levels = strokes(page, GROUND_COLOUR).reshape(-1, 2), [row["ground_m"] for row in slope.rows("nodes")]
    ground = ground[ground[:, 0] > 66]  # Not the legend's.
    assert np.ptp(ground[:, 0]) == pytest.approx(slope.summary["length_m"] * 1000 / scale, abs=0.1)
    assert np.ptp(ground[:, 1]) == pytest.approx(10 * np.ptp(levels), abs=0.02)
    (datum,), feet = band(page, "Datum [m]")[:1], strokes(page, "#666666")
    base = feet[np.abs(np.diff(feet[:, :, 1], axis=1))[:, 0] > 20][:, :, 1].min()
    assert float(datum) + (ground[:, 1].min() - base) / 10 == pytest.approx(min(levels), abs=0.002)
    sewer = strokes(page, SYSTEM_COLOURS["gravity"])[:, :, 1]
    assert float(datum) + (sewer.min() - base) / 10 == pytest.approx(upstream(slope)[0]["invert_dn"], abs=0.002)


def test_the_bands_hold_the_results_values(slope, tmp_path):
    (page,), pipes = drawn(slope, tmp_path, language="pl"), upstream(slope)
    nodes = {row["id"]: row for row in slope.rows("nodes")}
    ends = [nodes[pipes[0]["to_node"]], *(nodes[pipe["from_node"]] for pipe in pipes)]

    def shown(values, decimals=2):
        return [f"{value:.{decimals}f}".replace(".", ",") for value in values]

    inverts = list(dict.fromkeys(shown(pipe[end] for pipe in pipes for end in ("invert_dn", "invert_up"))))
    assert band(page, "Rzędna terenu [m n.p.m.]") == shown(node["ground_m"] for node in ends)
    assert band(page, "Rzędna dna [m n.p.m.]") == inverts
    assert band(page, "Zagłębienie dna [m]") == ["1,40"] * len(inverts)
    assert band(page, "Odległość [m]") == shown(np.cumsum([0, *(pipe["length_m"] for pipe in pipes)]), 1)
    assert band(page, "Średnica [mm], materiał") == ["Ø200 PVC-U SN8"]
    words = [each.text for each in texts(page)]
    assert [word[:-1] for word in words if word[0].isdigit() and word[-1] == "‰"] == shown(
        (1000 * pipe["slope"] for pipe in pipes), 1
    )
    assert set(shown((pipe["length_m"] for pipe in pipes), 1)) <= set(words)
    assert {node["label"] for node in ends} <= set(words)


def test_a_long_steep_main_breaks_across_sheets_and_loses_no_metre(tmp_path):
    site = Site([[(0, 0), (1500, 0)]], row_of_houses((1300, 0), (1500, 0), 30), lambda x, y: 130.3 - 0.02 * x)
    result = site.design(tmp_path, "pressure")
    sheets = [page for page in drawn(result, tmp_path) if "List of" not in page.get_text()]
    lengths = [
        np.abs(np.diff(each[each[:, 0, 0] > 66][:, :, 0])).sum()
        for each in (strokes(page, GROUND_COLOUR) for page in sheets)
    ]
    assert len(sheets) >= 5 and sum(lengths) == pytest.approx(result.summary["length_m"], abs=0.2)
    grades = {text for page in sheets for text in band(page, "Grade line level [m]")}
    assert {f"{row['head_m']:.2f}" for row in result.rows("nodes")} <= grades | {
        f"{float(each) + step:.2f}" for each in grades for step in (-0.01, 0.01)
    }
    assert all(len(strokes(page, GRADE_COLOUR)) > 1 for page in sheets)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("system", "expected"),
    [("gravity", ("inlet Ø200", "drop ", "pump station")), ("vacuum", ("lift 0.", "vacuum station"))],
)
def test_every_node_is_drawn_with_what_stands_there_and_no_text_overlaps(sample, tmp_path, system, expected):
    result, words = sample(system), set()
    for page in drawn(result, tmp_path, title="A title so long that it fills its cell " * 9):
        found = texts(page)
        assert overlaps(page) == []
        assert shapely.contains(shapely.box(19.5, 5, 410, 287), [each.outline for each in found]).all()
        words |= {each.text for each in found}
    assert {row["label"] for row in result.rows("nodes")} <= words
    assert all(any(start in word for word in words) for start in expected)


def test_no_text_overlaps_on_the_real_village(real, tmp_path):
    assert [
        each
        for page in drawn(real("village", "auto", "dem", "daily"), tmp_path, language="pl")
        for each in overlaps(page)
    ] == []


def test_a_route_runs_between_the_nodes_that_are_named(slope, tmp_path):
    node = next(row["id"] for row in slope.rows("nodes") if row["label"] == "S1.1")
    for route in ("s1.3:S1.1", f"{node}:S1.3"):
        (page,) = drawn(slope, tmp_path, route=route)
        assert {each.text for each in texts(page) if each.text[:3] in ("S1.", "T1.")} == {"S1.1", "S1.2", "S1.3"}


@pytest.mark.parametrize(
    ("options", "told"),
    [({"route": "S9.9"}, "no node “S9.9”"), ({"route": "T1.0"}, "No pipe"), ({"scale": 750}, "500, 1000")],
)
def test_a_wrong_option_is_refused_and_nothing_is_written(slope, tmp_path, options, told):
    with pytest.raises(sewerplan.InputError, match=told):
        drawn(slope, tmp_path, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("to", ["profiles", "maps", "report", "docx", "xlsx", "dxf", "csv"])
def test_an_export_can_be_cancelled_to_the_last(slope, tmp_path, to):
    def stop(share, _):
        if share == 1:
            raise sewerplan.Cancelled

    with pytest.raises(sewerplan.Cancelled):
        sewerplan.export(slope, to, tmp_path / "out", progress=stop)
    assert not list(tmp_path.iterdir())
