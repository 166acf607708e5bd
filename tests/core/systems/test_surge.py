"""Surge against its worked case and against a simulation, and its remedies."""

import numpy as np
import pytest
from engines import run_epanet
from made import analysis_of, draft, random_site, round_prices
from transients import margins

import sewerplan
from sewerplan.core.economics.bill import Bill
from sewerplan.core.economics.items import Item
from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.hydraulics.friction import area
from sewerplan.core.hydraulics.surge import PASCALS_A_KILOPOND, joukowsky, michaud, stopping_time, wave_speed
from sewerplan.core.model.kinds import NodeKind, System
from sewerplan.core.settings.unit_cost import RemedyKind
from sewerplan.core.systems.checks import errors_of, findings_of
from sewerplan.core.systems.sizing import size
from sewerplan.core.systems.verifying import verified as verify

STEP = 50
NO_VESSEL = {"surge_vessel": 1e7}


def mains(*branches, prices=None, **parameters):
    """Each branch is the node that it leaves, its ground every 50 m up from there, and the persons at its station."""
    settings = PricedSettings.create({"samples": 0, **parameters}, **round_prices(**prices or {}))
    down, ground, persons = [-1], [100.0], [0]
    for joins, levels, served in branches:
        down += [joins, *range(len(down), len(down) + len(levels) - 1)]
        ground += list(levels)
        persons += [0] * (len(levels) - 1) + [served]
    design = draft(down, [0] + [STEP] * (len(down) - 1), ground, persons, System.GRAVITY, settings)
    network, wells = design.network, np.flatnonzero(persons)
    network.system[1:], network.kind[wells], network.inlet[wells] = (
        System.PRESSURE,
        NodeKind.PUMP_STATION,
        network.ground[wells] - 2.5,
    )
    design.houses.connection.xy[:] = design.houses.xy
    return verify(size(design, settings)).analysis


def ground(length, *levels):
    """From the outlet's 100 m through these, evenly spaced."""
    return np.interp(np.arange(STEP, length + 1, STEP), np.linspace(0, length, len(levels) + 1), (100, *levels))


CASES = {
    "flat": [(0, ground(1000, 100), 400)],
    "rising": [(0, ground(800, 70), 400)],
    "summit": [(0, ground(1200, 101, 103, 88), 800)],
    "short": [(0, ground(150, 94), 200)],
    "long": [(0, ground(4000, 96, 90, 92, 85), 1500)],
    "valley": [(0, ground(1000, 30, 85), 600)],
    "branched": [(0, ground(1200, 85), 800), (10, ground(600, 82) - np.linspace(6, 0, 12), 250)],
}


@pytest.mark.slow
@pytest.mark.parametrize("prices", [NO_VESSEL, {"surge_vessel": 0, "surge_vessel_per_m3": 0}], ids=["valves", "vessel"])
@pytest.mark.parametrize("case", CASES)
def test_the_envelope_holds_the_simulated_one(case, prices):
    least, most = margins(mains(*CASES[case], prices=prices, station_head=90), 1)
    print(f"{case}: {least:.0%} to {most:.0%}")
    assert least >= -0.1


def test_the_longest_main_of_the_commune(real):
    analysis = analysis_of(real("commune", "auto", "dem", "daily"))
    pumped = analysis.pumped
    # Past a summit that governs, a main runs part full, and no wave goes on.
    is_full = np.isclose(pumped.grade - pumped.loss, analysis.surge.envelope.level[:, 1])
    forest = pumped.mains.forest.within(~is_full & (pumped.grade > pumped.mains.level + 1e-6))
    length = forest.sum_down(pumped.mains.length)
    least, most = margins(analysis, forest.root[length.argmax()])
    print(f"commune, {length.max():.0f} m: {least:.0%} to {most:.0%}")
    assert length.max() > 1000 and least >= -0.1


def test_the_worked_case():
    """PE 160 × 9.5 mm, 380 m, 12.5 l/s and 15.97 m. Its source takes g as 9.8."""
    speed, velocity, to_its_g = wave_speed(0.141, 0.0095, 9000 * PASCALS_A_KILOPOND), 0.0125 / area(0.141), 9.81 / 9.8
    seconds = stopping_time(380, velocity, 15.97)
    assert (speed, velocity, 2 * 380 / speed) == pytest.approx((240.29, 0.8005, 3.163), rel=1e-4)
    assert joukowsky(speed, velocity) * to_its_g == pytest.approx(19.63, abs=0.005)
    assert michaud(380, velocity, 10) * to_its_g == pytest.approx(6.21, abs=0.005)
    assert (seconds, michaud(380, velocity, seconds)) == pytest.approx((4.89, 12.7), rel=2e-3)
    assert wave_speed(np.array([15, 9]), 1, 1.1e9) == pytest.approx([266, 340], abs=1)


@pytest.mark.parametrize("case", CASES)
def test_no_column_parts_once_the_remedies_are_in(case):
    bare, mended = (mains(*CASES[case], station_head=90, protect_mains=protect) for protect in (False, True))
    assert not bare.remedies and "separation" in {finding.code for finding in findings_of(bare)}
    assert mended.surge.lowest[1:].min() >= -8.001
    assert not {"separation", "surge"} & {finding.code for finding in findings_of(mended)}


def test_a_deep_valley_gets_a_stronger_pipe_or_a_vessel():
    valley = (0, ground(1000, 12, 85), 600)
    stronger, cushioned = (
        mains(valley, prices=prices, station_head=90)
        for prices in (NO_VESSEL, {"surge_vessel": 0, "surge_vessel_per_m3": 0})
    )
    is_strong = stronger.surge.rating == 160
    assert 0 < is_strong.sum() < 10 and stronger.network.ground[is_strong].max() < 45
    assert np.allclose(
        stronger.network.od[is_strong] / (stronger.network.od - stronger.network.bore)[is_strong], 5.5, 0.02
    )
    assert (
        Bill(stronger, stronger.settings.unit_costs).lines[Item.STRONGER_PIPE].quantity.sum() == STEP * is_strong.sum()
    )
    assert [each.kind for each in cushioned.surge.remedies] == [RemedyKind.SURGE_VESSEL]
    for analysis in (stronger, cushioned):
        assert (analysis.surge.highest <= analysis.surge.rating)[1:].all() and not errors_of(analysis)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.linux
def test_the_envelope_holds_epanets_steady_pressures(tmp_path, seed):
    result = random_site(seed).design(tmp_path, "pressure", population_field="persons")
    (model,) = sewerplan.export(result, "epanet", tmp_path / "model.inp")
    _, heads = run_epanet(model)
    for pipe in result.rows("pipes"):
        head, _ = heads[str(pipe["from_node"])]
        assert head - pipe["invert_up"] - pipe["od_mm"] / 1000 <= pipe["surge_max"] + 0.1
