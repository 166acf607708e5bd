"""Plan sheets, measured on the PDF; and the DXF, read with ezdxf."""

import ezdxf
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from made import built_up, layer, lines
from printed import overlaps, pages, strokes, texts
from shapely.affinity import rotate

import sewerplan
from sewerplan.core.exports.drawings.drawing import Drawing
from sewerplan.core.exports.drawings.label_space import LabelSpace
from sewerplan.core.exports.drawings.map_sheets import MapSheets, _corner_label
from sewerplan.core.exports.drawings.tiles import Tiles
from sewerplan.core.exports.request import Request, Titles, credit_of
from sewerplan.core.model.site import Crs
from sewerplan.core.result.palette import SYSTEM_COLOURS
from sewerplan.core.result.tables import Table, Tables

NAME = 'Łąkowa "1" \\P {x}'


@pytest.fixture(scope="module")
def hamlet(tmp_path_factory):
    folder, road = tmp_path_factory.mktemp("hamlet"), [(0, 0), (120, 0)]
    boxes = [(x, y, x + 10, y + 8) for x in (40, 70, 100) for y in (12, -20)]
    named = {"streets": layer(lines(road), "streets", name=[NAME])}
    built_up(folder, [road], boxes, lambda x, y: 100.3 + 0.02 * x, replace=named).save(folder / "hamlet.gpkg")
    return sewerplan.load(folder / "hamlet.gpkg")


@pytest.mark.parametrize("scale", [500, 1000, 2000])
def test_a_plan_is_to_scale_with_its_streets_footprints_and_levels(hamlet, tmp_path, scale):
    overview, plan = pages(sewerplan.export(hamlet, "maps", tmp_path / "maps.pdf", scale=scale)[0])

    def on_map(colour):
        found = strokes(plan, colour)
        return found[found[:, 0, 0] < 340]

    assert np.ptp(on_map(SYSTEM_COLOURS["gravity"])[:, :, 0]) == pytest.approx(
        hamlet.summary["length_m"] * 1000 / scale, abs=0.85
    )
    assert np.ptp(on_map("#e6e6e6")[:, :, 0]) == pytest.approx(120_000 / scale, abs=0.01)
    words = {each.text for each in texts(plan)}
    assert {f"1:{scale:,}", "Legend", "N", "2 / 2", "building served by gravity"} <= words
    assert NAME in words or scale == 2000, "only there is the street too short for its name"
    for node in (row for row in hamlet.rows("nodes") if row["kind"] == "manhole"):
        assert {node["label"], f"{node['ground_m']:.2f}", f"{node['invert_m']:.2f}"} <= words
    assert all(f"{pipe['length_m']:.1f} m" in " ".join(words) for pipe in hamlet.rows("pipes"))
    assert "2" in {each.text for each in texts(overview)}
    assert len(hamlet.rows("map_buildings")) == 6


def test_the_real_village_has_every_manhole_labelled_and_no_overlap(real, tmp_path):
    result = real("village", "auto", "dem", "daily")
    sheets = pages(sewerplan.export(result, "maps", tmp_path / "maps.pdf", language="pl")[0])
    assert [each for page in sheets for each in overlaps(page)] == []
    words = {each.text for page in sheets[1:] for each in texts(page)}
    assert {row["label"] for row in result.rows("nodes")} <= words


@given(st.lists(st.tuples(*[st.floats(0, 3000)] * 4), min_size=1, max_size=8))
def test_sheets_cover_the_network_and_not_each_other(ends):
    pipes, none = shapely.linestrings(np.reshape(ends, (-1, 2, 2)) + np.array([[0, 0], [1, 1]])), Table.of("nodes")
    boxes = Tiles.of(
        Tables(
            Crs("", ""),
            {"pipes": Table({}, pipes), "nodes": none, "connections": none, "buildings": Table.of("buildings")},
        ),
        2000,
    ).boxes
    whole = shapely.union_all(boxes)
    assert whole.area == pytest.approx(len(boxes) * 640 * 520) and whole.buffer(1e-6).covers(pipes).all()


@pytest.mark.usefixtures("bindings")
def test_the_dxf_is_sound_in_metres_and_opens_on_the_network(hamlet, tmp_path):
    drawing = ezdxf.readfile(sewerplan.export(hamlet, "dxf", tmp_path / "plan.dxf", language="pl")[0])
    assert not drawing.audit().errors and drawing.units == ezdxf.units.M and drawing.header["$MEASUREMENT"] == 1
    (view,), network = (
        drawing.viewports.get("*Active"),
        shapely.union_all([row["geometry"] for row in hamlet.rows("pipes")]),
    )
    assert shapely.Point(view.dxf.center).distance(network.centroid) < 5 and 50 < view.dxf.height < 200

    def on(name):
        return drawing.modelspace().query(f'*[layer=="{name}"]')

    def labels(name):
        return [ezdxf.decode_dxf_unicode(each.text) for each in on(name)]

    assert (len(on("STREETS")), len(on("FOOTPRINTS")), len(on("PIPE_LABELS"))) == (1, 6, len(hamlet.rows("pipes")))
    node = next(row for row in hamlet.rows("nodes") if row["label"] == "S1.1")
    assert f"S1.1 {node['ground_m']:.2f}/{node['invert_m']:.2f}".replace(".", ",").replace("S1,1", "S1.1") in labels(
        "NODE_LABELS"
    )
    assert ezdxf.decode_dxf_unicode(on("STREET_NAMES")[0].plain_text()) == hamlet.rows("map_streets")[0]["name"]
    assert "Rzędna dna [m n.p.m.]" in labels("PROFILE_TEXT")
    ground = max((np.array(each.get_points("xy")) for each in on("PROFILE_GROUND")), key=len)
    assert np.ptp(ground[:, 0]) == pytest.approx(hamlet.summary["length_m"], abs=0.1)


def test_a_sheet_has_its_village_contours_grid_and_credit(hamlet, tmp_path):
    _, plan = pages(sewerplan.export(hamlet, "maps", tmp_path / "maps.pdf", scale=500, credit="© The survey")[0])
    found = {each.text: each for each in texts(plan)}
    assert {"Settlement 1", "© The survey", "contour, every 0.25 m"} <= found.keys()
    # The ground is 100.3 m at the plant, and rises 2% to the east.
    plant = shapely.get_coordinates(next(row for row in hamlet.rows("nodes") if row["kind"] == "plant")["geometry"])[0]
    at_100_m = found[f"{plant[0] + 100:,.0f}"].x
    crossings = strokes(plan, "#d2b48c")[:, :, 0].ravel()
    assert np.abs(crossings - (at_100_m - 2 * (100 - (102 - 100.3) / 0.02))).min() < 1.5


def test_only_data_with_openstreetmaps_ids_is_credited_to_it(sample, real):
    assert "OpenStreetMap" not in credit_of(sample("gravity")._tables, Titles())
    assert "© OpenStreetMap contributors" in credit_of(real("village", "auto")._tables, Titles())


def test_a_stations_label_gives_the_bottom_of_its_well(sample, tmp_path):
    result = sample("gravity")
    words = {
        each.text for page in pages(sewerplan.export(result, "maps", tmp_path / "a.pdf")[0]) for each in texts(page)
    }
    assert result.rows("stations") and all(f"{row['bottom_m']:.2f}" in words for row in result.rows("stations"))


def test_hamlets_are_on_a_sheet_and_sparse_tiles_share_one(real):
    tables = real("commune", "auto")._tables
    sheets = MapSheets(Request(tables))
    shown = shapely.union_all([panel.box for panel in sheets.panels]).buffer(0.01)
    hamlets = [row["id"] for row in tables["zones"].rows() if row["system"] == "onsite" and row["buildings"] >= 10]
    houses = tables["buildings"].shapes[np.isin(tables["buildings"].numbers("zone"), hamlets)]
    assert shown.covers(tables["pipes"].shapes).all() and shown.covers(houses).mean() > 0.95
    drawn = np.append(tables["nodes"].shapes, tables["buildings"].shapes)
    assert min(sum(panel.box.covers(drawn).sum() for panel in panels) for panels in sheets.plans) >= 15


def test_a_sheets_number_moves_off_a_station_in_its_corner():
    space = LabelSpace(Drawing(100, 100), (0, 0, 100, 100))
    space.keep_clear([(22, 58)], 3)
    _corner_label(space, (20, 30, 60, 60), "40c", 3)
    assert space.taken((57, 58), 2, 2) and not space.taken((25, 58), 1, 1)


@pytest.mark.slow
def test_the_dxfs_labels_do_not_overprint(real, tmp_path):
    drawing = ezdxf.readfile(sewerplan.export(real("village", "auto"), "dxf", tmp_path / "plan.dxf")[0])
    boxes = []
    for label in drawing.modelspace().query('MTEXT[layer ? "(NODE|PIPE)_LABELS|STREET_NAMES"]'):
        height, (x, y, _) = label.dxf.char_height, label.dxf.insert
        box = shapely.box(x, y, x + 0.7 * height * len(label.plain_text()), y + height)
        boxes.append(rotate(box, label.get_rotation(), (x, y)))
    one, other = shapely.STRtree(boxes).query(boxes, "intersects")
    assert len(boxes) > 200 and (one == other).all()
