"""The cash flow, against sums by hand and a spreadsheet; and carbon."""

import subprocess

import numpy as np
import openpyxl
import pytest
from made import Site, row_of_houses, street, systems

import sewerplan
from sewerplan.core.economics.bill import Bill
from sewerplan.core.economics.lives import parts_of
from sewerplan.core.result.restore import restore

LIVES = {"prices": "key,value\ndiscount_percent,5\npipe_life,60\ncivil_life,30\nmachine_life,15\ncivil_share,0.5\n"}


def column(result, name):
    return np.array([row[name] for row in result.rows("cash_flow")], float)


@pytest.mark.parametrize("system", ["auto", "pressure", "vacuum"])
def test_each_items_lives_give_its_rate(sample, system):
    outcome = restore(sample(system, new_plant=True)._tables)
    unit = outcome.settings.unit_costs
    for item, line in Bill(outcome.analysis, unit).lines.items():
        rate = sum(part.share * unit.rate(part.life) for part in parts_of(item, unit.prices))
        assert (line.annual - line.running).sum() == pytest.approx(rate * line.capex.sum()), item


def test_one_stage_by_hand(tmp_path):
    result = street(300).design(
        tmp_path, "pressure", catalogues=LIVES, stages=1, owners_connections=0, horizon=2087, structure_tax=2
    )
    cost = {"pipes": 0, "civil": 0, "machines": 0}
    for row in result.rows("quantities"):
        if row["kind"] in ("pumped", "surface", "connection", "pressure_tee"):
            cost["pipes"] += 1.18 * row["cost"]
        else:
            civil = 0.5 * (row["kind"] in ("house_pump", "lined_manhole"))
            cost["civil"] += 1.18 * row["cost"] * civil
            cost["machines"] += 1.18 * row["cost"] * (1 - civil)
    years = np.arange(61)
    renewals = (cost["machines"] * (years % 15 == 0) + cost["civil"] * (years % 30 == 0)) * (years % 60 > 0)
    running, tax = result.rows("finance")[-1]["public"], 0.02 * (cost["pipes"] + cost["civil"])
    assert column(result, "year").tolist() == (2027 + years).tolist()
    assert column(result, "renewed") == pytest.approx(renewals, abs=0.02)
    assert column(result, "invested")[0] == pytest.approx(1.2 * sum(cost.values()), abs=0.05)
    present = sum(cost.values()) + ((renewals + (running + tax) * (years > 0)) / 1.05**years).sum()
    assert result.summary["present_value"] == pytest.approx(present, abs=0.5)
    # The tariff pays for exactly that.
    assert (column(result, "income") / 1.05**years).sum() == pytest.approx(present, abs=0.5)
    assert result.summary["dgc_staged"] == result.summary["tariff"] == result.rows("stages")[0]["tariff"]


@pytest.mark.parametrize("horizon", [7, 30, 47])
def test_the_value_left_makes_the_dgc_the_same_at_any_horizon(tmp_path, horizon):
    result = street(300).design(tmp_path, "pressure", catalogues=LIVES, stages=1, horizon=horizon)
    assert result.summary["dgc_staged"] == pytest.approx(result.summary["tariff"], abs=2e-4)


def test_growth_comes_evenly_and_a_household_sees_its_bill(tmp_path):
    result = street(300).design(tmp_path, "gravity", stages=1, growth=1.6, household_income=20_000)
    today, summary = 36.5 * result.summary["persons"], result.summary
    assert column(result, "volume_m3")[[0, 15, 30]] == pytest.approx([0, 1.3 * today, 1.6 * today])
    assert summary["household_bill"] == pytest.approx(3 * 36.5 * summary["tariff"], abs=0.02)
    assert summary["household_percent"] == pytest.approx(summary["household_bill"] / 200, abs=0.01)
    assert summary["household_tank"] == pytest.approx(3 * 36.5 * 24)


@pytest.mark.linux
@pytest.mark.slow
def test_libreoffice_gets_the_same_figures_and_follows_a_changed_rate(sample, tmp_path):
    result = sewerplan.check(sample("auto"), parameters={"structure_tax": 2, "grant": 40})
    (path,) = sewerplan.export(result, "xlsx", tmp_path / "plan.xlsx")

    def recalculated(rate):
        book = openpyxl.load_workbook(path)
        (cell,) = (value for label, value, *_ in book["Cash flow"].rows if label.value == "Discount rate in per cent")
        cell.value = rate or cell.value
        book.save(tmp_path / "edited.xlsx")
        command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
        subprocess.run([*command, "--convert-to", "xlsx", "--outdir", "done", "edited.xlsx"], cwd=tmp_path, check=True)
        return {
            label: rest
            for label, *rest in openpyxl.load_workbook(tmp_path / "done/edited.xlsx", data_only=True)[
                "Cash flow"
            ].values
        }

    sheet = recalculated(None)
    assert sheet["Present value of the commune's costs"][0] == pytest.approx(result.summary["present_value"], abs=1)
    assert sheet["The commune's DGC, as staged"][0] == pytest.approx(result.summary["dgc_staged"], abs=1e-4)
    assert sheet[2040][9] == pytest.approx(column(result, "income")[13], rel=1e-4)
    costs = sum(column(result, name) for name in ("net", "renewed", "running", "tax")) - column(result, "residual")
    assert recalculated(8)["Present value of the commune's costs"][0] == pytest.approx(
        (costs / 1.08 ** np.arange(31)).sum(), abs=1
    )


def test_carbon_by_hand(tmp_path):
    result = street(300).design(tmp_path, "gravity", grid_carbon=500)
    tonnes = {row["kind"]: row["co2_build"] or row["co2_year"] for row in result.rows("carbon")}
    persons, drains = result.summary["persons"], sum(row["length_m"] for row in result.rows("connections"))
    pvc = np.pi / 4 * (0.2**2 - 0.1882**2) * 1400 * result.summary["length_m"]
    surface = sum(row["quantity"] for row in result.rows("quantities") if row["kind"] == "surface")
    assert tonnes["co2_pipes"] == pytest.approx((3.23 * pvc + 12 * drains) / 1000, abs=0.01)
    assert tonnes["co2_surfaces"] == pytest.approx(32.8 * surface / 1000, abs=0.01)
    assert result.summary["co2_year_t"] == pytest.approx(persons * (38 + 40 * 0.5) / 1000, abs=0.01)


def test_each_alternative_has_its_carbon_and_a_price_on_it_changes_the_choice_but_no_price(tmp_path):
    site = Site([[(0, 0), (1500, 0)]], row_of_houses((40, 0), (1500, 0), 100), lambda x, y: 100.3 + 0.02 * x)
    free = site.design(tmp_path, "auto")
    rows = {row["variant"]: row for row in free.rows("comparison")}
    assert rows["onsite"]["co2_year"] == pytest.approx(0.097 * free.summary["persons"], abs=0.01)
    assert rows["tanks"]["co2_build"] == 0 < rows["onsite"]["co2_build"] < rows["gravity"]["co2_build"]
    only_running = {"carbon": "key,value\nseptic,1000\n"}
    priced = site.design(tmp_path, "auto", catalogues=only_running, carbon_price=500)
    assert set(systems(free)) == {"onsite"} and set(systems(priced)) == {"gravity"}
    assert priced.summary["annual"] == pytest.approx(rows["gravity"]["annual"], rel=0.01)
