"""The rules that a country or a user may set."""

import csv

import numpy as np
import pytest
from invariants import assert_sound
from made import codes, street

import sewerplan
from sewerplan import InputError
from sewerplan.core.base.languages import RESOURCES
from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.settings.parameters import Parameters
from sewerplan.core.systems.gravity.criteria import cleansing_slope


def flat_street(tmp_path, system="gravity", **parameters):
    result = street(400, 20, lambda x, y: 100.0).design(tmp_path, system, **parameters)
    assert_sound(result)
    return result


@pytest.mark.parametrize(
    ("parameters", "slope"),
    [
        ({}, 0.005),
        ({"least_slope": 7}, 0.007),
        ({"slope_rule": "table"}, 0.004),
        ({"slope_rule": "table", "slope_table": "160: 8; 200: 6,5; 300: 3"}, 0.0065),
        ({"slope_rule": "velocity", "gravity_velocity": 0.6}, (0.6 * 0.013 / (0.1882 / 4) ** (2 / 3)) ** 2),
    ],
)
def test_on_flat_ground_sewers_lie_at_the_least_slope(tmp_path, parameters, slope):
    result = flat_street(tmp_path, **parameters)
    assert min(row["slope"] for row in result.rows("pipes")) == pytest.approx(slope, abs=5e-5)
    assert "flat" in codes(sewerplan.check(result, parameters={"least_slope": 9})) - codes(result)


@pytest.mark.parametrize("flow", [1.5, 4, 12])
def test_the_shear_rule_agrees_with_maras_formula(flow):
    settings = PricedSettings.create({"slope_rule": "shear", "gravity_shear": 1.5})
    slope = cleansing_slope(
        np.array([flow / 1000]), np.array([0.2]), np.array([0.188]), settings.sewers, settings.parameters
    )
    assert slope == pytest.approx(0.0055 * 1.5**1.23 * flow**-0.461, rel=0.08)


@pytest.mark.parametrize(
    ("formula", "factor"), [("babbitt", 6), ("harmon", (18 + 0.108**0.5) / (4 + 0.108**0.5)), ("fixed", 3.75)]
)
def test_the_peak_formula(tmp_path, formula, factor):
    flows = [row["flow_ls"] for row in flat_street(tmp_path, peak_formula=formula, infiltration=0).rows("pipes")]
    assert max(flows) == pytest.approx(108 * 100 / 86_400 * factor, abs=1e-4)


def test_a_makers_table_sets_the_pumps_that_run(tmp_path):
    result = flat_street(tmp_path, "pressure", flow_method="table", running_pumps="1:1 4:2 20:3 40:6")
    one = result.rows("devices")[0]["flow_ls"]
    running = {row["persons"] / 3: round(row["flow_ls"] / one, 2) for row in result.rows("pipes")}
    assert (
        all(count == (2 if pumps <= 4 else 3 if pumps <= 20 else 6) for pumps, count in running.items())
        and running[36] == 6
    )


@pytest.mark.parametrize("table", ["", "200", "200:4 160:6", "200:0", "a:b"])
def test_a_table_that_cannot_be_read(table):
    with pytest.raises(InputError, match="slope_table cannot be"):
        Parameters.create({"slope_table": table})


def test_a_country_sets_the_rules_and_the_user_beats_it():
    polish = Parameters.create({"country": "pl", "spacing": 45})
    assert (polish.peak_formula, polish.gravity_velocity, polish.spacing) == ("fixed", 0.8, 45)
    for folder in (RESOURCES / "countries").iterdir():
        assert all(
            row["source"] for row in csv.DictReader((folder / "rules.csv").read_text(encoding="utf-8").splitlines())
        )
