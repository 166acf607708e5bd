from collections import Counter

import numpy as np
import pytest
from invariants import assert_sound, darcy_loss
from made import Site, analysis_of, draft, layer, local, points, row_of_houses, street, systems

from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.layout.surroundings import Surroundings
from sewerplan.core.model.kinds import NodeKind, System
from sewerplan.core.settings.parameters import Parameters
from sewerplan.core.systems.sizing import prepare, size
from sewerplan.core.systems.vacuum.pits import add_pits
from sewerplan.core.systems.vacuum.state import air_ratios
from sewerplan.core.systems.vacuum.station import size_vacuum_plant


def test_lubiechow():
    settings = PricedSettings.create({"houses_per_pit": 1})
    down, length, persons = [-1, 0], [0, 3500], [0, 0]
    for metres, people in ((1203.45, 118), (1335.07, 98)):
        down += [1, *range(len(down), len(down) + 12)]
        length += [metres / 13] * 13
        persons += [people / 13] * 13
    design = draft(down, length, [125] * 28, persons, System.VACUUM, settings)
    network = design.network
    network.kind[1], network.system[1], network.inlet[1] = NodeKind.VACUUM_STATION, System.PRESSURE, 123.4
    add_pits(design, settings, Surroundings(lambda xy: np.full(len(xy), 125.0)))
    prepare(design, settings)
    analysis = size(design, settings).analysis
    state = analysis.vacuum
    assert (design.houses.system == System.VACUUM).all()
    assert air_ratios(state.branch_length[[2, 15]], state.branch_persons[[2, 15]], settings.vacuum).tolist() == [
        [4, 8],
        [5, 9],
    ]
    assert 1000 * state.sewage[[2, 15]] == pytest.approx([0.59, 0.49])
    assert set(np.round(1000 * analysis.network.od[2:])) == {75, 90}
    print(f"Lubiechów air: {1000 * analysis.vacuum_plants[1].air:.2f} l/s")
    assert 1000 * analysis.vacuum_plants[1].air == pytest.approx(6.34, rel=0.15)


def test_the_vessel():
    paper = Parameters(vessel_low=55, vessel_high=70, vacuum_starts=1)
    plant = size_vacuum_plant(0.00634, 0, 9 / 3600, paper)
    suction = 1.25 * 6.34 * 3.6 * 101.325 / 62.5
    assert (plant.sewage_volume, plant.pumps, 3600 * plant.suction) == pytest.approx((2.25, 2, suction))
    assert plant.vessel == pytest.approx(2.25 + 0.25 * suction * 62.5 / (15 * 2))
    assert size_vacuum_plant(1e-5, 0, 9 / 3600, paper).vessel == pytest.approx(3 * 2.25)


def test_the_air_table_takes_the_row_above_and_the_column_below():
    ratios = air_ratios(
        np.array([500, 501, 1000, 9000.0]), np.array([100, 97, 20, 9000.0]), PricedSettings.create().vacuum
    )
    assert ratios.tolist() == [[2.5, 5], [3.5, 7], [4, 8], [5, 9]]


def test_flat_ground_by_hand(tmp_path):
    site = street(1000, 40, lambda x, y: 100.0)
    result = site.design(
        tmp_path, "vacuum", {"vacuum_stations": layer(points((20, 60)))}, vessel_low=32, vessel_high=42
    )
    assert_sound(result)
    (station,), mains = result.rows("stations"), [row for row in result.rows("pipes") if row["system"] == "vacuum"]
    assert local(station["geometry"]).tolist() == [[20, 60]]
    lifts = sum(row["lift_m"] for row in result.rows("lifts"))
    assert (
        lifts
        == pytest.approx(sum(row["lift_m"] for row in mains))
        == pytest.approx(0.002 * sum(row["length_m"] for row in mains), abs=0.3)
    )
    friction = sum(
        darcy_loss(
            (row["flow_ls"] * (row["flow_ls"] + row["air_ls"])) ** 0.5 / 1000,
            row["id_mm"] / 1000,
            row["length_m"],
            1e-4,
            1.04e-6,
        )
        for row in mains
    )
    far = max((row for row in result.rows("nodes") if row["press_far"]), key=lambda row: row["press_m"])
    assert -far["press_m"] == pytest.approx((101.325 - 42) / 9.81 - lifts - friction, abs=0.005)
    assert far["press_far"] < far["press_m"]
    assert station["head_m"] > (101.325 - 32) / 9.81
    assert max(Counter(row["device"] for row in result.rows("buildings")).values()) <= 4


def test_the_station_stands_low_and_central(tmp_path):
    (station,) = (
        street(2000, 40, lambda x, y: 100.3 + 0.001 * abs(x - 1100)).design(tmp_path, "vacuum").rows("stations")
    )
    assert local(station["geometry"])[0, 0] == pytest.approx(1100, abs=200)


def test_ground_beyond_the_lifts_is_not_passed_off_as_served(tmp_path):
    site = street(800, 25, lambda x, y: 100.3 - 0.15 * np.maximum(y - 30, 0))
    site.houses.append((790, 80))
    result = site.design(tmp_path, "vacuum")
    assert_sound(result)
    unserved = [row for row in result.rows("buildings") if row["system"] != "vacuum"]
    assert len(unserved) == 1
    assert all("Vacuum cannot" in row["reason"] and local(row["geometry"])[0, 0] > 740 for row in unserved)


def test_a_large_network_is_split_into_branches_within_the_limits(tmp_path):
    streets = [[(0, 0), (700, 0)]] + [[(x, -450), (x, 450)] for x in range(100, 701, 100)]
    site = Site(streets, [house for ends in streets[1:] for house in row_of_houses(*ends, 30)], lambda x, y: 100.0)
    result = site.design(tmp_path, "vacuum", {"vacuum_stations": layer(points((30, 40)))})
    assert_sound(result)
    state = analysis_of(result).vacuum
    assert set(systems(result)) == {"vacuum"} and result.summary["stations"] == 1
    assert len(np.unique(state.branch[state.is_main])) >= 2
    assert state.branch_length.max() <= 4000 and state.route_lift.max() <= 4
    assert (state.sewage + state.air).max() <= 0.0287


def test_the_tables_are_editable(tmp_path):
    result = street(300, ground=lambda x, y: 100.0).design(
        tmp_path, "vacuum", catalogues={"vacuum": "table,od_mm,capacity_ls\nsize,110,50\n"}
    )
    assert {row["od_mm"] for row in result.rows("pipes") if row["system"] == "vacuum"} == {110}


def test_the_flattened_village_is_nearly_all_on_vacuum(real):
    result = real("village", "vacuum", "dem_flattened")
    assert systems(result).count("vacuum") >= 0.9 * 299
    assert result.summary["stations"] in (1, 2)
