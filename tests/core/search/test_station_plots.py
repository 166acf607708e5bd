"""Stations on the planner's plots."""

import geopandas
import pytest
import shapely
from invariants import assert_sound
from made import Site, codes, layer, local, placed, plain, points, random_site, row_of_houses, street

import sewerplan
from sewerplan import InputError


def hollow():
    """A village whose low point lies at x = 600, behind a rise."""
    return Site([[(0, 0), (900, 0)]], row_of_houses((400, 0), (900, 0), 20), lambda x, y: 100.3 + 0.03 * abs(x - 600))


def plots(*places, must="no"):
    return {"station_sites": layer(points(*places), must=[must] * len(places))}


def stations(result):
    return [(*local(row["geometry"])[0].round(1), row["on_plot"]) for row in result.rows("stations")]


def test_an_offered_plot_is_used_if_it_pays_and_needs_no_land(tmp_path):
    result = hollow().design(tmp_path, "gravity", plots((603, 9), (880, 60)))
    assert stations(result) == [(603, 9, 1)] and "site_unused" in codes(result, "info")
    assert "station_plot" not in {row["kind"] for row in result.rows("quantities")}
    assert result.summary["annual"] < hollow().design(tmp_path, "gravity").summary["annual"]
    assert plain(sewerplan.check(result), ()) == plain(result, ())


@pytest.mark.parametrize("system", ["auto", "gravity", "pressure"])
@pytest.mark.parametrize("place", [(640, 70), (520, -30)])
def test_a_plot_that_must_be_used_gets_the_station(tmp_path, system, place):
    result = hollow().design(tmp_path, system, plots(place, must="yes"))
    assert (*place, 1) in stations(result) and not codes(result, "error")
    assert_sound(result)


def test_it_does_so_where_none_is_needed_and_when_given_as_a_polygon(tmp_path):
    plot = {"station_sites": layer([shapely.box(290, 30, 310, 50)], must=[True])}
    assert stations(street().design(tmp_path, "gravity", plot)) == [(300, 40, 1)]


def test_a_plot_that_no_sewer_can_reach_is_an_error(tmp_path):
    site = street(ground=lambda x, y: 100.3 + 0.01 * x + 0.3 * (y - 30) * (y > 30))
    result = site.design(tmp_path, "gravity", plots((300, 150), must="yes"))
    assert codes(result, "error") == {"plot_unused"}


@pytest.mark.parametrize("seed", range(6))
def test_a_needed_plot_is_used_or_reported_on_any_site(tmp_path, seed):
    site = random_site(seed)
    place = tuple(round(each + 3, 1) for each in site.houses[len(site.houses) // 2])
    result = site.design(tmp_path, "auto", plots(place, must="yes"))
    assert any(on_plot for *_, on_plot in stations(result)) != ("plot_unused" in codes(result))
    assert codes(result, "error") <= {"plot_unused"}


def test_a_moved_station_is_refused_by_a_check_and_honoured_by_a_redesign(tmp_path):
    site, path = hollow(), tmp_path / "edited.gpkg"
    site.design(tmp_path, "gravity").save(path)
    edited = geopandas.read_file(path, layer="stations")
    edited.set_geometry([placed(shapely.Point(630, 45))], crs=edited.crs).to_file(path, layer="stations")
    with pytest.raises(InputError, match=r"stations.*moved off its node.*Redesign"):
        sewerplan.check(path)
    assert stations(sewerplan.design(**site.inputs(tmp_path), redesign=path)) == [(630, 45, 1)]
