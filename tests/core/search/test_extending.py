"""Designing onto the sewers that are there."""

from itertools import pairwise

import pytest
from engines import run_epanet, run_swmm
from invariants import assert_sound, manning
from made import Site, codes, layer, lines, plain, round_prices, row_of_houses, street

import sewerplan


def ground(x, y):
    return 100.3 + 0.01 * x


def trunk(length=300, diameter=200, y=0, **fields):
    """Along the x axis to the plant, 2.3 m deep, with a manhole every 50 m."""
    spans = list(pairwise(range(length, -1, -50)))
    return layer(
        lines(*([(start, y), (end, y)] for start, end in spans)),
        name=[f"K{start}" for start, _ in spans],
        id_mm=[diameter] * len(spans),
        invert_up=[98 + 0.01 * start for start, _ in spans],
        invert_dn=[98 + 0.01 * end for _, end in spans],
        **fields,
    )


def pipes_of(result, existing):
    return [row for row in result.rows("pipes") if row["existing"] == existing]


@pytest.mark.parametrize("system", ["auto", "gravity", "pressure", "vacuum"])
def test_only_new_work_is_costed_zoned_and_counted(tmp_path, system):
    result = street(900, 20, ground).design(tmp_path, system, replace={"existing": trunk()})
    assert_sound(result)
    old, new = pipes_of(result, 1), pipes_of(result, 0)
    assert [(row["id_mm"], row["cost"], row["zone"]) for row in old] == [(200, None, None)] * 6
    assert result.summary["length_m"] == pytest.approx(sum(row["length_m"] for row in new), abs=0.1)
    persons = sum(row["persons"] for row in result.rows("buildings") if row["node"] and not row["existing"])
    assert result.summary["pers_km"] == pytest.approx(1000 * persons / result.summary["length_m"], abs=0.1)
    assert 26 <= result.summary["buildings_existing"] <= 30
    assert all(row["spare_ls"] < row["spare0_ls"] for row in old)
    assert old[-1]["spare_ls"] == pytest.approx(1000 * manning(0.2, 0.01, 1, 0.013)[0] - old[-1]["flow_ls"], abs=0.01)
    assert plain(sewerplan.check(result)) == plain(result)


def test_a_field_says_who_is_connected(tmp_path):
    site = street(300, 50, ground)
    site.house_fields = {"podlaczony": ["nie", "nie", *["tak"] * (len(site.houses) - 2)]}
    result = site.design(tmp_path, "auto", replace={"existing": trunk()})
    assert_sound(result)
    assert result.summary["buildings_existing"] == len(site.houses) - 2 and not pipes_of(result, 0)
    assert result.summary["capex"] == pytest.approx(
        sum(row["cost"] for row in result.rows("connections") if row["cost"])
    )
    assert result.summary["capex"] > 0


def test_a_network_that_serves_everyone_costs_nothing(tmp_path):
    result = street(300, 50, ground).design(tmp_path, "auto", replace={"existing": trunk()})
    assert (result.summary["capex"], result.summary["annual"], result.summary["errors"]) == (0, 0, 0)
    assert sewerplan.export(result, "report", tmp_path / "report.html")


@pytest.mark.parametrize(("replacing_factor", "replaced_m"), [(0.3, 300), (5, 0)])
def test_a_small_trunk_is_upgraded_or_avoided_as_the_prices_say(tmp_path, replacing_factor, replaced_m):
    streets = [[(0, 0), (600, 0)], [(400, 0), (400, 80), (0, 80), (0, 0)]]
    houses = row_of_houses((420, 0), (600, 0), 20)
    site = Site(streets, houses, ground, house_fields={"persons": [100] * len(houses)})
    prices = round_prices(replacing_factor=replacing_factor)
    result = site.design(
        tmp_path, "gravity", catalogues=prices, replace={"existing": trunk(diameter=100)}, population_field="persons"
    )
    assert_sound(result)
    assert result.summary["replaced_m"] == replaced_m
    assert all(row["spare_ls"] > 0 for row in pipes_of(result, 1))
    assert ("upgrade" in codes(result)) == bool(replaced_m)


@pytest.mark.parametrize(("output", "is_replaced"), [(12, False), (1, True)])
@pytest.mark.linux
def test_new_sewers_use_an_old_station(tmp_path, output, is_replaced):
    site = Site([[(0, 0), (900, 0)]], row_of_houses((420, 0), (900, 0), 15), lambda x, y: 100.3 + 0.02 * abs(x - 300))
    old = layer(
        lines([(350, 0), (300, 0)], [(300, 0), (0, 0)]),
        DN=[200, 110],
        system=["gravity", "rising"],
        invert_up=[99, 98.7],
        invert_dn=[98, 104.7],
        pump_ls=[None, output],
    )
    result = site.design(tmp_path, "gravity", replace={"existing": old})
    assert_sound(result)
    (station,) = result.rows("stations")
    assert result.summary["stations"] == 0 and station["spare0_ls"] == output
    assert station["spare_ls"] == pytest.approx(station["flow_ls"] - station["inflow_ls"], abs=1e-3)
    (cost,) = (row["cost"] or 0 for row in result.rows("devices") if row["kind"] == "pump_station")
    assert (station["old_ls"] == output, cost > 0) == (is_replaced, is_replaced)
    (model,) = sewerplan.export(result, "swmm", tmp_path / "swmm.inp")
    assert {str(row["id"]) for row in result.rows("pipes")} <= run_swmm(model)[0].keys()
    (model,) = sewerplan.export(result, "epanet", tmp_path / "epanet.inp")
    assert str(pipes_of(result, 1)[1]["id"]) in run_epanet(model)[0]


def test_a_sewer_that_would_arrive_too_low_is_pumped(tmp_path):
    site = street(700, 20, lambda x, y: 103.3 - 0.01 * abs(x - 300))
    result = site.design(tmp_path, "gravity", replace={"existing": trunk()})
    assert_sound(result)
    inverts = {row["from_node"]: row["invert_up"] for row in pipes_of(result, 1)}
    joining = [row for row in pipes_of(result, 0) if row["to_node"] in inverts]
    assert joining and all(row["invert_dn"] >= inverts[row["to_node"]] for row in joining)
    assert result.summary["stations"] == 1
