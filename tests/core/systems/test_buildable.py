"""Stations that can be built and kept running, no needless ones, and sewers that must be flushed."""

import math

import numpy as np
import pytest
from invariants import assert_sound
from made import Site, codes, draft, row_of_houses, street

from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.model.kinds import System
from sewerplan.core.systems.vacuum.valves import division_valves


def hollow(persons):
    site = street(400, 12, lambda x, y: 110 - 0.02 * x)
    site.house_fields = {"persons": [persons] * len(site.houses)}
    return site


def bought(result, kind):
    return [row for row in result.rows("quantities") if row["kind"] == kind]


def test_a_station_is_priced_by_its_power_its_depth_and_its_site(tmp_path):
    result = hollow(3).design(tmp_path, "gravity", population_field="persons")
    (station,), (device,) = result.rows("stations"), [row for row in result.rows("devices") if row["model"] is None]
    depth = device["ground_m"] - station["bottom_m"]
    by_hand = 43_000 + 6000 + 2000 * station["flow_ls"] + 5500 * station["power_kw"] + 3000 * depth
    assert bought(result, "pump_station")[0]["cost"] == pytest.approx(by_hand, rel=0.002)
    assert station["well_m"] >= 1.5


@pytest.mark.parametrize(("persons", "hours", "kind"), [(3, 4, "storage"), (300, 8, "generator")])
def test_a_station_has_storage_for_the_stated_time_or_standby_power(tmp_path, persons, hours, kind):
    result = hollow(persons).design(tmp_path, "gravity", population_field="persons", station_reserve=hours)
    assert result.rows("stations") and bought(result, kind)[0]["cost"] > 0
    assert all(row["reserve_h"] >= hours or row["standby"] for row in result.rows("stations"))


def test_a_long_climb_keeps_a_margin_on_head_and_warns_of_stations_in_series(tmp_path):
    site = Site([[(0, 0), (1500, 0)]], row_of_houses((1300, 0), (1500, 0), 12), lambda x, y: 300.3 - 0.12 * x)
    result = site.design(tmp_path, "gravity")
    stations = result.rows("stations")
    assert all(row["head_m"] <= 0.9 * 50 for row in stations)
    assert result.summary["in_series"] == max(row["in_series"] for row in stations) == len(stations) > 3
    assert "in_series" in codes(result, "warning")


def test_a_short_hump_is_dug_through_unless_the_planner_limits_the_depth(tmp_path):
    site = Site(
        [[(0, 0), (900, 0)]],
        row_of_houses((600, 0), (900, 0), 12),
        lambda x, y: 100.3 + 0.01 * x + 5.5 * np.exp(-(((x - 400) / 60) ** 2)),
    )
    free, limited = site.design(tmp_path, "gravity"), site.design(tmp_path, "gravity", max_depth=5)
    assert_sound(limited)
    assert (free.summary["stations"], limited.summary["stations"]) == (0, 1)
    assert 5 < max(row["depth_m"] for row in free.rows("pipes")) <= 7
    assert free.summary["annual"] < limited.summary["annual"]


def test_each_further_metre_of_a_deep_trench_costs_more():
    costs = PricedSettings.create().unit_costs.sewer(0.2, np.arange(2.0, 8.0)).capital
    assert np.diff(costs).tolist() == pytest.approx([45, 45, 65, 105, 145])


@pytest.mark.slow
def test_a_flat_pressure_sewer_is_flushed_rather_than_boosted(tmp_path):
    """160 houses on 11 km."""
    streets = [[(0, 0), (8000, 0)], [(4000, 0), (4000, 3000)]]
    houses = [house for ends in streets for house in row_of_houses(*ends, 137)][:160]
    result = Site(streets, houses, lambda x, y: 100.3, cell=20.0).design(tmp_path, "pressure")
    assert result.summary["stations"] == 0 < result.summary["flushed_m"]
    assert "trunk_main" not in codes(result) and not codes(result, "error")


def test_sewers_with_little_shear_are_flushed_at_a_price(tmp_path):
    site = street(600, ground=lambda x, y: 100.3 + 0.005 * x)
    result = site.design(tmp_path, "gravity")
    for pipe in result.rows("pipes"):
        angle = 2 * math.acos(1 - 2 * pipe["fill"])
        radius = pipe["id_mm"] / 4000 * (1 - math.sin(angle) / angle)
        slope = (pipe["invert_up"] - pipe["invert_dn"]) / pipe["length_m"]
        assert pipe["shear_pa"] == pytest.approx(9810 * radius * slope, rel=0.03, abs=0.01)
    weak = sum(row["length_m"] for row in result.rows("pipes") if row["shear_pa"] < 1)
    assert result.summary["flushed_m"] == pytest.approx(weak, abs=0.1) and weak > 0 and "low_shear" in codes(result)
    for_nothing = site.design(tmp_path, "gravity", catalogues={"prices": "key,value\nsewer_flushing,0\n"})
    assert result.summary["annual"] - for_nothing.summary["annual"] == pytest.approx(weak, abs=0.2)


def test_cellars_drain_only_to_a_sewer_that_lies_deep_below_them(tmp_path):
    level, above = (
        street(300, ground=lambda x, y, rise=rise: 100.3 + 0.02 * x + rise * abs(y)).design(tmp_path, "gravity").summary
        for rise in (0, 0.15)
    )
    assert (level["cellars"], above["cellars"]) == (0, above["buildings"])


def test_a_plant_takes_the_peak_that_its_station_pumps(tmp_path):
    site = Site([[(0, 0), (900, 0)]], row_of_houses((700, 0), (900, 0), 20), lambda x, y: 120.3 - 0.02 * x)
    result = site.design(tmp_path, "gravity")
    (plant,), (station,) = result.rows("plants"), result.rows("stations")
    assert station["inflow_ls"] < station["flow_ls"] == pytest.approx(plant["max_m3h"] / 3.6, rel=0.02)


def test_a_vacuum_main_has_a_division_valve_every_610_metres_and_at_long_branches():
    down, length = [-1, 0, 1, 2, 3, 2, 1], [0, 400, 400, 400, 400, 100, 50]
    network = draft(down, length, [100.0] * 7, [0] * 7, System.VACUUM, PricedSettings.create()).network
    assert np.flatnonzero(division_valves(network)).tolist() == [1, 2, 3, 4, 5]
