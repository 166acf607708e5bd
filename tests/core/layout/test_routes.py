import pytest
import shapely
from invariants import assert_sound
from made import Site, codes, layer, lines, local, placed, row_of_houses, systems

from sewerplan import InputError


def level(x, y):
    return 100.3 + 0.001 * x


def network(result):
    return shapely.union_all([row["geometry"] for row in result.rows("pipes")])


def passes(result, x, y):
    return network(result).distance(placed(shapely.Point(x, y))) < 2


def two_ways(**fields):
    """To a house by a straight street, or round by y = 100."""
    return Site(
        [[(0, 0), (400, 0)], [(0, 0), (0, 100), (400, 100), (400, 0)], [(400, 0), (460, 0)]],
        [(460, 20)],
        level,
        street_fields=fields,
    )


@pytest.mark.parametrize(
    ("side", "joins"),
    [
        ([(100, -50), (100, 200)], True),
        ([(100, 0.8), (100, 200)], True),
        ([(100, 0), (100, 200)], True),
        ([(100, 5), (100, 200)], False),
    ],
    ids=["crossing", "near miss", "tee", "gap"],
)
def test_streets_join_where_they_cross_or_nearly_touch(tmp_path, side, joins):
    result = Site([[(0, 0), (300, 0)], side], [(115, 200)], level).design(tmp_path, "pressure")
    assert_sound(result)
    assert ("off_street" not in codes(result)) == joins
    assert result.summary["length_m"] == pytest.approx(300, abs=1)


@pytest.mark.parametrize(
    "fields",
    [
        {"bridge": [None, "yes", None]},
        {"tunnel": ["no", "yes", ""]},
        {"polozenie": ["na powierzchni gruntu", "ponad powierzchnią gruntu", ""]},
    ],
)
def test_a_bridge_or_tunnel_crosses_without_joining(tmp_path, fields):
    site = Site(
        [[(0, 0), (300, 0)], [(100, -50), (100, 200)], [(300, 0), (100, -50)]],
        [(115, 200)],
        level,
        street_fields=fields,
    )
    assert site.design(tmp_path, "pressure").summary["length_m"] > 700


def test_a_closed_ring_is_a_street_too(tmp_path):
    ring = [(0, 0), (200, 0), (200, 200), (0, 200), (0, 0)]
    result = Site([ring], [(215, 150)], level).design(tmp_path, "pressure")
    assert result.summary["length_m"] == 350


@pytest.mark.parametrize(
    "fields",
    [
        {"highway": ["motorway", "track", "track"]},
        {"klasaDrogi": ["droga ekspresowa", "lokalna", "lokalna"]},
        {"klasaDrogi": ["autostrada", "", ""]},
    ],
)
def test_motorways_are_kept_out_unless_allowed(tmp_path, fields):
    assert passes(two_ways(**fields).design(tmp_path, "pressure"), 200, 100)
    assert passes(two_ways(**fields).design(tmp_path, "pressure", use_motorways=True), 200, 0)


def test_footpaths_weigh_double(tmp_path):
    assert passes(two_ways(highway=["footway", "service", "service"]).design(tmp_path, "pressure"), 200, 100)


def test_a_cost_field_steers_and_prices(tmp_path):
    result = two_ways(surface=["2,5", "unpaved", "asphalt"]).design(
        tmp_path, "pressure", street_cost_field="surface", protect_mains=False
    )
    assert passes(result, 200, 100)
    assert sum(row["cost"] for row in result.rows("pipes")) == pytest.approx((55 + 0.6 * 40) * (600 * 0.7 + 60))


def test_forbidden_preferred_drawn_and_no_go(tmp_path):
    def design(**choices):
        return two_ways().design(tmp_path, "pressure", choices)

    straight, round_ = lines(*two_ways().streets[:2])
    assert passes(design(), 200, 0)
    assert passes(design(routes=layer([straight], action=["Forbid"])), 200, 100)
    assert passes(design(routes=layer([round_], action=["prefer"])), 200, 100)
    barred = design(no_go=layer([shapely.box(150, -30, 250, 30)]))
    assert not network(barred).intersects(placed(shapely.box(150, -30, 250, 30)))
    across = design(routes=layer([straight, *lines([(3, 50), (397, 50)])], action=["forbid", "route"]))
    assert passes(across, 200, 50) and "off_street" not in codes(across)
    assert [row["action"] for row in across.rows("choice_routes")].count("route") == 1
    with pytest.raises(InputError, match="feature 1: action cannot be “avoid”"):
        design(routes=layer([straight], action=["avoid"]))


def test_a_link_never_stands_in_for_a_forbidden_street(tmp_path):
    site = Site([[(0, 0), (100, 0)], [(100, 0), (200, 0)], [(200, 0), (300, 0)]], [(50, 15), (290, 15)], level)
    result = site.design(tmp_path, "pressure", {"routes": layer(lines(site.streets[1]), action=["forbid"])})
    assert systems(result) == ["pressure", "onsite"]


def test_far_and_cut_off_buildings_are_onsite_with_a_reason(tmp_path):
    site = Site(
        [[(0, 0), (300, 0)], [(1200, 0), (1300, 0)]],
        [*row_of_houses((0, 0), (300, 0), 20), (400, 250), (1250, 15)],
        level,
    )
    for system in ("pressure", "auto"):
        far, cut_off = site.design(tmp_path, system).rows("buildings")[-2:]
        assert (far["system"], cut_off["system"]) == ("onsite", "onsite")
        assert "200 m" in far["reason"] and "cannot be joined" in cut_off["reason"]


def test_manholes_stand_at_bends_and_within_the_spacing(tmp_path):
    result = Site([[(0, 0), (170, 0), (170, 130)]], [(185, 130)], lambda x, y: 100.3 + 0.01 * (x + y)).design(
        tmp_path, "gravity", spacing=40
    )
    assert max(row["length_m"] for row in result.rows("pipes")) <= 40
    assert [170, 0] in [local(row["geometry"])[0].tolist() for row in result.rows("nodes") if row["kind"] == "manhole"]


def test_gravity_goes_round_a_hill_that_pressure_crosses(tmp_path):
    site = two_ways()
    site.houses, site.ground = (
        row_of_houses((400, 0), (460, 0), 8),
        lambda x, y: 100.3 + 0.015 * x + 9 * 2.7 ** (-((x - 200) ** 2 + y**2) / 2000),
    )
    by_gravity = site.design(tmp_path, "gravity")
    assert passes(by_gravity, 200, 100) and by_gravity.summary["stations"] == 0
    assert passes(site.design(tmp_path, "pressure"), 200, 0)


@pytest.mark.parametrize("system", ["gravity", "pressure", "vacuum", "auto"])
def test_one_house_at_the_plant(tmp_path, system):
    assert_sound(Site([[(0, 0), (100, 0)]], [(0, 12)], level).design(tmp_path, system))


@pytest.mark.slow
def test_a_chain_of_20000_pipes(tmp_path):
    path = [(x, 30 * row) for row in range(100) for x in ((0, 3970), (3970, 0))[row % 2]]
    result = Site([path], [(0, 2980), (3980, 15)], lambda x, y: 100.3 + 0.001 * y, cell=30).design(
        tmp_path, "pressure", spacing=20
    )
    assert len(result.rows("pipes")) >= 20_000
    assert result.summary["errors"] == 0


def test_a_ban_on_part_of_a_street_leaves_the_rest(tmp_path):
    ban = layer(lines([(900, 0), (950, 0)]), action=["forbid"])
    assert (
        Site([[(0, 0), (1000, 0)]], [(500, 15)], level)
        .design(tmp_path, "pressure", {"routes": ban})
        .summary["length_m"]
        == 500
    )
