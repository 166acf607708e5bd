"""Sulphide against its worked cases, its remedies, and what they do to a plan."""

import numpy as np
import pytest
import shapely
from invariants import assert_sound
from made import Site, codes, layer, lines, round_prices, row_of_houses, street, systems
from scipy.integrate import solve_ivp

import sewerplan
from sewerplan.core.hydraulics.sulphide import along_sewer, effective_bod, full_pipe_rate


def test_the_worked_case_as_a_network():
    """2 km of 79.2 mm bore at 30 m³ a day, BOD 300 and 15 °C: 26 mg/l, and a little more from its well."""
    main = layer(
        lines([(2000, 0), (0, 0)]), id_mm=[79.2], system=["rising"], invert_up=[90], invert_dn=[99], persons=[300]
    )
    result = sewerplan.check(main, parameters={"bod": 300})
    (station,), (pipe,) = result.rows("stations"), result.rows("pipes")
    in_well = station["work_m3"] / 2 / 30 * 24 * 0.001 * 213.9 * (4 / 1.5 + 1.57)
    assert pipe["sulphide"] - in_well == pytest.approx(26.3, abs=0.1)
    assert "sulphide" in codes(result, "warning") and not result.rows("remedies")


def test_a_large_main_as_hoyland_gives_it():
    assert full_pipe_rate(0.4, effective_bod(300, 20)) == pytest.approx(3.5, abs=0.05)


def test_a_sewer_against_its_integrated_equation():
    def change(_, sulphide):
        return 0.00032 * 214 / 0.04 - 0.96 * (0.004 * 0.5) ** 0.375 * sulphide / 0.05

    left, formed = along_sewer(0.7, 0.004, 0.5, 0.04, 0.05, 214)
    assert 12 * left + formed == pytest.approx(solve_ivp(change, (0, 0.7), [12], rtol=1e-8).y[0, -1])


def test_it_mixes_at_a_junction_and_fades_in_a_sewer():
    pipes = layer(
        lines([(1500, 0), (500, 0)], [(500, 50), (500, 0)], [(500, 0), (497, 0)], [(497, 0), (0, 0)]),
        id_mm=[79.2, 200, 200, 200],
        system=["rising", "gravity", "gravity", "gravity"],
        invert_up=[90, 100, 99, 98.97],
        invert_dn=[99, 99, 98.97, 94],
        persons=[300, 900, 0, 0],
    )
    stale, fresh, mixed, later = (row["sulphide"] for row in sewerplan.check(pipes).rows("pipes"))
    assert mixed == pytest.approx((stale + 3 * fresh) / 4, rel=0.02) and later < 0.7 * mixed


def far_hamlet(houses):
    """In a hollow 1.5 km from the plant."""
    return Site(
        [[(0, 0), (1800, 0)]], row_of_houses((1500, 0), (1800, 0), 600 / houses), lambda x, y: 110.3 - 0.006 * x
    )


@pytest.mark.parametrize(
    ("houses", "prices", "kinds"),
    [
        (20, {}, {"lined_manhole"}),
        (120, {"air_flushing": 1e6}, {"dosing"}),
        (120, {"dosing": 1e6}, {"air_flushing", "lined_manhole"}),
    ],
)
def test_the_cheapest_remedy_that_will_do(tmp_path, houses, prices, kinds):
    result = far_hamlet(houses).design(tmp_path, "gravity", catalogues=round_prices(**prices))
    assert_sound(result)
    remedies = [row for row in result.rows("remedies") if not row["kind"].startswith("surge")]
    assert {row["kind"] for row in remedies} == kinds and all(row["cost"] > 0 for row in remedies)
    assert codes(result, "warning").isdisjoint({"sulphide", "retention"})
    mains = [row for row in result.rows("pipes") if row["system"] == "rising"]
    last = min(mains, key=lambda row: row["geometry"].bounds[0])
    assert (last["sulphide"] <= 1) == (kinds == {"dosing"})


def test_dear_remedies_move_a_long_thin_main_to_a_local_plant_or_on_site(tmp_path):
    site, dear = far_hamlet(120), dict.fromkeys(("dosing", "air_flushing"), 3000000.0)
    usual = site.design(tmp_path, "auto", catalogues=round_prices())
    assert "onsite" not in systems(usual) and "rising" in systems(usual, "pipes")
    assert set(systems(site.design(tmp_path, "auto", catalogues=round_prices(**dear)))) == {"onsite"}


def test_stale_sewage_is_one_finding_to_a_main(tmp_path):
    result = far_hamlet(20).design(tmp_path, "gravity", protect_mains=False)
    found = [row for row in result.rows("findings") if row["code"] in ("retention", "sulphide")]
    assert [(row["severity"], row["layer"]) for row in found] == [("warning", "pipes")] * 2
    assert "20 buildings" in found[1]["message"] and found[0]["feature"] == found[1]["feature"]


def test_a_house_on_a_trunk_is_checked_and_avoided(tmp_path):
    """A farm in a dip beside a village's rising main. Its own plant costs a little more than a pump, or far more."""
    site = street(1500, ground=lambda x, y: 138.3 - 0.025 * x - 22 * np.exp(-(((x - 1000) / 60) ** 2)))
    site.houses = [*row_of_houses((1300, 0), (1500, 0), 2), (1000, 15)]

    def farm(price):
        result = site.design(
            tmp_path, "auto", catalogues={"prices": f"key,value\nonsite_plant,{price}\n"}, min_zone=1, connect_within=0
        )
        (row,) = (row for row in result.rows("buildings") if row["src_id"] == str(len(site.houses)))
        return row["system"], "trunk_main" in codes(result, "warning")

    assert farm(5000) == ("onsite", False)
    assert farm(30_000) == ("pressure", False), "The station's head is held below what would shut its pump out."


@pytest.mark.parametrize("protect_mains", [True, False])
def test_a_station_that_could_still_shut_out_a_house_pump_gets_a_cut_out(tmp_path, protect_mains):
    """The farm lies so deep that its pump's limit is under 20 m above the station's well."""
    site = street(1500, ground=lambda x, y: 112.3 - 0.008 * x - 40 * np.exp(-(((x - 1000) / 150) ** 2)))
    site.houses = [*row_of_houses((1300, 0), (1500, 0), 2), (1000, 15)]
    zones = layer([shapely.box(950, -50, 1050, 50), shapely.box(1250, -50, 1550, 50)], system=["pressure", "gravity"])
    result = site.design(tmp_path, "auto", {"zones": zones}, protect_mains=protect_mains)
    cut_outs = [row["cost"] for row in result.rows("remedies") if row["kind"] == "cut_out"]
    assert (cut_outs, "trunk_main" in codes(result)) == (([4000], False) if protect_mains else ([], True))
