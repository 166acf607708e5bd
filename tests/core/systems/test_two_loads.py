"""Capacity at the horizon's peak, and self-cleansing in the first year's low season."""

import numpy as np
import pytest
from invariants import assert_sound
from made import draft, layer, points, street

from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.model.kinds import System
from sewerplan.core.systems.analysis import Analysis
from sewerplan.core.systems.gravity.criteria import slope_limits

QESG = {
    **{"preset": "simplified", "litres_per_day": 0.8 * 150, "growth": 2000 / 1500, "infiltration": 0.2},
    **{"peak_formula": "fixed", "peak_hour": 1.5, "peak_day": 1.2},
}


@pytest.mark.parametrize(
    ("metres_served", "slope", "flows", "fills", "velocities", "shear"),
    [
        (543, 0.0033, (3.234, 5.109), (0.4207, 0.5487), (0.46, 0.51), 1.102),
        (90, 0.00455, (1.5, 1.5), (0.2583, 0.2583), (0.41, 0.41), 1.028),
    ],
)
def test_qesgs_worked_pipes(metres_served, slope, flows, fills, velocities, shear):
    """Pipes 1-4 and 2-1 of its sample, whose 1,500 persons are spread along 543 m. It takes 10 kN/m³ for water."""
    settings = PricedSettings.create(QESG)
    design = draft([-1, 0], [0, metres_served], [100, 103], [0, 1500 * metres_served / 543], System.GRAVITY, settings)
    network = design.network
    network.od[1], network.bore[1], network.invert_dn[1] = 0.16, 0.15, 98
    network.invert_up[1] = 98 + slope * metres_served
    gravity = Analysis(design, settings).gravity
    assert 1000 * np.append(gravity.first_flow, gravity.flow) == pytest.approx(flows, abs=0.001)
    assert np.append(gravity.first_fill, gravity.fill) == pytest.approx(fills, abs=0.0005)
    assert np.append(gravity.first_velocity, gravity.velocity) == pytest.approx(velocities, abs=0.005)
    assert gravity.shear * 10 / 9.81 == pytest.approx(shear, abs=0.003)


@pytest.mark.parametrize("litres", [0.5, 1.5, 3.234, 5])
def test_the_least_slope_is_near_that_of_nbr_9649(litres):
    settings, flow = PricedSettings.create(QESG), np.array([litres / 1000])
    least, _ = slope_limits(flow, settings.sewers, settings.parameters)
    assert least[0, 0] == pytest.approx(0.0055 * max(litres, 1.5) ** -0.47, rel=0.06)


def test_simplified_sewers_are_small_and_shallow(tmp_path):
    result = street().design(tmp_path, "gravity", preset="simplified", drain_depth=0.5)
    assert {row["od_mm"] for row in result.rows("pipes")} == {160} and min(
        row["shear_pa"] for row in result.rows("pipes")
    ) >= 1
    assert max(row["depth_m"] for row in result.rows("pipes")) < 1.2
    assert_sound(result)


def test_growth_and_the_season_size_a_pipe_but_do_not_clean_it(tmp_path):
    site = street(300)
    camp = {"loads": layer(points((300, 40)), kind=["campsite"], units=[200])}
    result = site.design(tmp_path, "gravity", camp, growth=1.5, peak_formula="fixed", infiltration=0)
    last, persons = max(result.rows("pipes"), key=lambda row: row["pe"]), result.summary["persons"]
    assert last["flow_ls"] == pytest.approx(1.5 * (persons + 200) * 100 / 86_400 * 1.5 * 2.5, abs=1e-3)
    assert last["flow0_ls"] == pytest.approx(persons * 100 / 86_400 * 2.5, abs=1e-3)


def test_retention_and_energy_do_not_count_on_growth(tmp_path):
    site = street(600, spacing=10, ground=lambda x, y: 120.3 - 0.02 * x)
    today, grown = (site.design(tmp_path, "gravity", growth=each) for each in (1, 1.2))
    assert grown.rows("stations")[0]["inflow_ls"] == pytest.approx(
        1.2 * today.rows("stations")[0]["inflow_ls"], rel=0.01
    )
    assert grown.summary["kwh_year"] == pytest.approx(today.summary["kwh_year"], rel=0.1)
    assert max(row["retain_h"] for row in grown.rows("buildings")) >= 0.98 * max(
        row["retain_h"] for row in today.rows("buildings")
    )
