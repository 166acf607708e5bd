from collections import Counter

import pytest
from made import street

import sewerplan
from sewerplan.core.result.digest import rounded_like


@pytest.mark.slow
def test_the_shares_add_up(sample):
    result = sample("auto", grant=60, vat=23)
    summary, lines = result.summary, {row["kind"]: row for row in result.rows("finance")}
    assert summary["capex_public"] + summary["capex_private"] == pytest.approx(summary["capex"], abs=0.011)
    cost = Counter()
    for row in result.rows("quantities"):
        cost[row["kind"]] += row["cost"]
    onsite = cost["onsite_plant"] + cost["compact_plant"] + cost["sealed_tank"]
    assert summary["capex_private"] == pytest.approx(
        0.8 * (cost["drain"] + cost["connection"] + cost["chamber"]) + onsite, abs=0.05
    )
    for side in ("public", "private", "total"):
        parts = sum(lines[kind][side] for kind in ("works", "design", "contingency", "vat"))
        assert parts == pytest.approx(lines["investment"][side], abs=0.03) == 1.18 * 1.23 * lines["works"][side]
        assert lines["own_funds"][side] == pytest.approx(parts + lines["grant"][side], abs=0.03)
    assert lines["grant"]["public"] == pytest.approx(-0.6 * 1.18 * summary["capex_public"], abs=0.011)


@pytest.mark.slow
def test_a_check_may_change_who_pays_and_keep_the_comparison(sample):
    checked = sewerplan.check(sample("auto"), parameters={"owners_connections": 0, "owners_onsite": 0})
    assert checked.summary["capex_private"] == 0 and checked.rows("comparison") == sample("auto").rows("comparison")


@pytest.mark.parametrize("annualising", ["annuity", "ways"])
def test_the_dgc_and_the_tariff_meet_discounted_cash_flows(tmp_path, annualising):
    """Pipes of 60 years, and house pumps whose tanks last 30 and whose machines 15, over 60 years at 5%."""
    prices = "key,value\ndiscount_percent,5\npipe_life,60\ncivil_life,30\nmachine_life,15\n"
    result = street(300).design(
        tmp_path, "pressure", catalogues={"prices": prices}, owners_connections=0, annualising=annualising, grant=50
    )
    lives = dict.fromkeys(("pumped", "surface", "connection", "pressure_tee"), (60, 60))
    lives |= dict.fromkeys(("house_pump", "lined_manhole"), (30, 15))
    cost = Counter()
    for row in result.rows("quantities"):
        for life in lives.get(row["kind"], (15, 15)):
            cost[life] += 1.18 * row["cost"] / 2
    running, volume = result.rows("finance")[-1]["total"], result.summary["persons"] * 36.5
    invested = sum(amount / 1.05**year for life, amount in cost.items() for year in range(0, 60, life))
    years = sum(1.05**-year for year in range(1, 61))
    assert result.summary["dgc"] == pytest.approx((invested + running * years) / (volume * years), abs=1e-4)
    assert result.summary["tariff"] == pytest.approx(
        result.summary["dgc"] - 0.05 * 0.5 * sum(cost.values()) / volume, abs=2e-4
    )


def test_a_small_share_is_not_rounded_to_nothing():
    summary = {"capex_low": "7000000", "capex_high": "14000000"}
    assert [rounded_like(amount, summary, "capex") for amount in (9_400_000, 430_000, 0)] == [9_000_000, 400_000, 0]
