from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from invariants import assert_sound, darcy_loss
from made import ROUND_PRICES, Site, analysis_of, codes, draft, row_of_houses, street
from scipy.optimize import brentq
from scipy.stats import binom

from sewerplan.core.base.forest import Forest
from sewerplan.core.economics.bill import Bill
from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.hydraulics.friction import pumping_energy
from sewerplan.core.hydraulics.solver import Mains, Pumps, solve
from sewerplan.core.model.kinds import NodeKind, System
from sewerplan.core.systems.analysis import Analysis
from sewerplan.core.systems.pressure.devices import choose_models, sized_for
from sewerplan.core.systems.pressure.optimiser import SizeOptions, choose_sizes
from sewerplan.core.systems.sizing import size
from sewerplan.core.systems.verifying import verified as verify

THESIS_PIPES = "series,od_mm,wall_mm\n" + "".join(f"thesis,{bore},0\n" for bore in (81, 99, 144, 203, 253, 285, 407))
THESIS_PRICES = f"key,value\npressure_main,1990\npressure_per_mm,{6000 / 1000**0.87}\n"
THESIS_PRICES += "pressure_exponent,0.87\ndiscount_percent,8\npipe_life,100\npipe_upkeep,0\n"


def chain(count, settings, persons=3, length=10, ground=None):
    return draft(
        np.arange(-1, count),
        [0] + [length] * count,
        [100] * (count + 1) if ground is None else ground,
        [0] + [persons] * count,
        System.PRESSURE,
        settings,
    )


def test_table_8_through_the_design_flows():
    # Table 10's device gives 5 l/s at half its limit; these persons make it run 0.016/1.016 of the time.
    settings = PricedSettings.create({"preset": "ways"})
    flows = Analysis(chain(441, settings, persons=0.016 / 1.016 * 5 * 864), settings).pumped.flows
    clean, head = (np.round(flow[:0:-1] / 0.005) for flow in (flows.clean, flows.head))
    assert [int(np.argmax(clean >= k)) + 1 for k in range(2, 10)] == [39, 83, 134, 190, 249, 311, 375, 441]
    assert [int(np.argmax(head >= k)) + 1 for k in range(1, 15)] == [
        1,
        4,
        14,
        30,
        50,
        75,
        103,
        133,
        165,
        200,
        235,
        272,
        311,
        350,
    ]
    assert (clean[382], head[382], clean[0]) == (8, 14, 1)
    # One device first reaches 10% among 7, but the count is never below 1.
    assert binom.pmf(1, 6, 0.016 / 1.016) < 0.1 < binom.pmf(1, 7, 0.016 / 1.016)


def test_branches_are_counted_together_not_added():
    settings = PricedSettings.create()
    star = draft([-1, 0] + [1] * 60, [0] + [10] * 61, [100] * 62, [0, 0] + [3] * 60, System.PRESSURE, settings)
    assert Analysis(star, settings).pumped.flows.head[1] == pytest.approx(
        Analysis(chain(60, settings), settings).pumped.flows.head[1]
    )


def test_daily_keeps_a_trunk_above_the_peak_hour_and_twice_the_mean():
    settings = PricedSettings.create()
    flows, mean = Analysis(chain(3000, settings), settings).pumped.flows, 9000 * 0.1 / 86400
    assert 0 <= flows.head[1] - mean * 5 / 9**0.2 < 0.0007
    assert flows.clean[1] >= 2 * mean


def test_the_per_capita_example():
    settings = PricedSettings.create({"preset": "per-capita"})
    # The plant, nodes 8, 7, 5, 2 and 1, and the side branch that joins at 7.
    design = draft(
        [-1, 0, 1, 2, 3, 4, 2],
        [0, 60, 225, 150, 205, 135, 50],
        [266.7, 266.7, 266.4, 266.1, 265.9, 265.7, 266.4],
        [0, 0, 388, 242, 242, 340, 1213],
        System.PRESSURE,
        settings,
    )
    design.network.along[:] = [0, 0, 388, 242, 242, 340, 0]
    sized, route = size(design, settings).analysis, [5, 4, 3, 2, 1]
    assert 1000 * sized.pumped.flows.head[route] == pytest.approx([4, 4, 5.273, 16.733, 18.188], abs=1e-3)
    assert 1000 * sized.network.od[route] == pytest.approx([110, 110, 125, 200, 200])
    assert sized.pumped.loss[route] == pytest.approx([1.401, 2.128, 1.367, 1.662, 0.523], abs=1e-3)
    assert sized.pumped.grade[route] == pytest.approx([272.32, 270.91, 268.77, 267.41, 265.73], abs=0.05)


@given(st.integers(0, 100_000))
def test_the_optimiser_equals_brute_force(seed):
    random = np.random.default_rng(seed)
    count = int(random.integers(2, 8))
    down = np.array([-1] + [random.integers(0, node) for node in range(1, count)])
    level, forest = random.uniform(0, 12, count), Forest(down)
    mains = Mains(forest, level, np.where(down < 0, 3.0, level[down]), *[np.ones(count)] * 3, 0.0)
    loss, cost = -np.sort(-random.uniform(0, 12, (count, 3))), random.uniform(1, 9, (count, 3)) + np.arange(3) * 3
    last = forest.max_up(random.integers(0, 3, count))

    def heads(sizes):
        head = {-1: 3.0}
        for node in range(count):
            head[node] = max(head[down[node]] + loss[node, sizes[node]], level[node])
        return np.array([head[node] for node in range(count)])

    ceiling = heads(last) + random.uniform(0, 12, count)
    allowed = [
        sizes
        for sizes in product(*(range(most + 1) for most in last))
        if all(sizes[node] <= sizes[down[node]] for node in range(1, count)) and (heads(sizes) <= ceiling).all()
    ]
    chosen = tuple(
        choose_sizes(mains, SizeOptions(np.zeros(count, int), last, loss, cost, np.zeros(count, bool)), ceiling)
    )
    assert chosen in allowed
    assert cost[range(count), chosen].sum() == pytest.approx(min(cost[range(count), sizes].sum() for sizes in allowed))


def test_ways_chapter_11():
    settings = PricedSettings.create(
        {"pressure_series": "thesis", "annualising": "ways"}, pipes=THESIS_PIPES, prices=THESIS_PRICES
    )
    assert 10 * settings.unit_costs.pumped_main(np.array([0.03, 0.45])).annual == pytest.approx(
        [2046.6, 4486.8], abs=0.1
    )
    assert 0.6 * pumping_energy(1460, 1, 0.5) == pytest.approx(4.774, abs=5e-4)
    assert 2964 / settings.pumps[settings.pump_index("ways-table-10")].output(35) == pytest.approx(644_348, abs=1)


@pytest.mark.parametrize(
    ("energy_price", "thesis", "its_cost", "best_known"),
    [(50, [144] * 14 + [203] * 6, 939_700, 923_149), (30, [81] * 3 + [99] * 5 + [144] * 12, 905_300, 888_091)],
)
def test_table_11_costs_no_more_than_the_thesis(energy_price, thesis, its_cost, best_known):
    settings = PricedSettings.create(
        {"pressure_series": "thesis", "annualising": "ways"}, pipes=THESIS_PIPES, prices=THESIS_PRICES
    )
    pump, bores, running = (
        settings.pumps[settings.pump_index("ways-table-10")],
        settings.mains.bore,
        np.array([0, 7, 14]),
    )
    pumps = Pumps(running, np.zeros(3), np.zeros(3, int), np.ones(3), np.ones(3), [pump.curve])
    capital = 150 * settings.unit_costs.pumped_main(bores).annual

    def evaluate(sizes):
        """Equation 100, with devices 1, 8 and 15 running on flat ground."""
        mains = Mains(
            Forest(np.append(np.arange(1, 20), -1)),
            np.zeros(20),
            np.zeros(20),
            bores[sizes],
            np.full(20, 150.0),
            np.ones(20),
            0.00025,
        )
        flow = np.cumsum(np.bincount(running, solve(mains, pumps, np.zeros(3, int), np.arange(3)).pump_flow, 20))
        head = np.cumsum([darcy_loss(q, bore, 150, 0.00025) for q, bore in zip(flow, bores[sizes])][::-1])[::-1]
        per_metre = energy_price * pumping_energy(2964, 1, np.interp(head, pump.head, pump.efficiency))
        return capital[sizes].sum() + per_metre @ head, mains, flow, np.cumsum(per_metre)

    printed, mains, flow, weight = evaluate(np.searchsorted(bores, np.array(thesis) / 1000 - 1e-6))
    loss = np.array([[darcy_loss(q, bore, 150, 0.00025) for bore in bores] for q in flow])
    options = SizeOptions(np.zeros(20, int), np.full(20, 6), loss, capital + weight[:, None] * loss, np.zeros(20, bool))
    ours = evaluate(choose_sizes(mains, options, np.full(20, 50.0)))[0]
    print(f"Table 11 at {energy_price}: thesis {printed:.0f}, ours {ours:.0f}")
    assert printed == pytest.approx(its_cost, rel=0.002)
    assert ours < printed
    assert ours == pytest.approx(best_known, rel=0.007)


def test_a_larger_load_gets_a_larger_device_and_no_grinder_means_80_mm():
    settings = PricedSettings.create()
    model, units = choose_models(np.array([3, 40, 400, 3000.0]), settings)
    assert [settings.pumps[each].model for each in model[:3]] == ["grinder", "grinder-medium", "grinder-large"]
    assert units[:3].tolist() == [1, 1, 1] and units[3] > 1
    ways = PricedSettings.create({"preset": "ways"})
    assert sized_for(ways.pumps[ways.first_pump], np.array([3.0]), ways).output == pytest.approx(
        0.809 * np.pi * 0.04**2, rel=1e-3
    )


@pytest.mark.parametrize("model", ["centrifugal", "pneumatic-twin", "pneumatic-balanced"])
def test_every_kind_of_device_gives_a_sound_design(tmp_path, model):
    result = street(300).design(tmp_path, "pressure", device_model=model)
    assert_sound(result)
    pumps = [row for row in result.rows("devices") if row["model"]]
    assert {row["model"] for row in pumps} == {model}
    assert min(row["id_mm"] for row in result.rows("pipes")) >= 80
    assert all(row["conn_mm"] == 110 and (row["balance_m3"] > 0) == (model == "pneumatic-balanced") for row in pumps)


def test_neighbours_can_share_a_device_and_users_can_add_their_own(tmp_path):
    own = "model,kind,flow_ls,head_m,head_max,price\nmine,grinder,1.3,0,60,1234\nmine,,0.6,60,,\n"
    result = street(400).design(
        tmp_path, "pressure", catalogues={"pumps": own}, houses_per_device=2, device_model="Mine"
    )
    assert_sound(result)
    pumps = [row for row in result.rows("devices") if row["model"]]
    assert {(row["model"], row["persons"], row["cost"]) for row in pumps} == {("mine", 6, 1234)}


def test_a_climb_takes_the_fewest_stations_each_with_its_reason():
    settings, ground = PricedSettings.create(), 230 - 5 * np.arange(27.0)
    design = draft(np.arange(-1, 26), [0] + [50] * 26, ground, [0] * 26 + [3], System.PRESSURE, settings)
    network = size(design, settings).analysis.network
    stations = np.flatnonzero(network.kind == NodeKind.PUMP_STATION)
    assert all("limit" in why for why in network.why[stations])

    def works(chosen):
        tops = [26, *sorted(chosen, reverse=True), 0]
        # The house pump in 40 mm, and stations of 2.5 l/s in 75 mm: the widest pipes that each keeps clean.
        needs = [(0.5, darcy_loss(0.000697, 0.0352, 55, 0.00025), 56)] + [
            (1.3, darcy_loss(0.0025, 0.066, 55, 0.00025), 0.9 * 50)
        ] * 9
        return all(
            well + (start - end) * (5 + loss) <= limit for start, end, (well, loss, limit) in zip(tops, tops[1:], needs)
        )

    assert works(stations)
    assert not any(works(fewer) for fewer in combinations(range(1, 26), len(stations) - 1))


def test_a_deep_valley_stays_within_the_pipes_class(tmp_path):
    site = Site([[(0, 0), (2000, 0)]], [(1990, 15)], lambda x, y: 100.3 + 0.14 * abs(x - 1000))
    result = site.design(tmp_path, "pressure")
    assert_sound(result)
    assert max(row["press_m"] for row in result.rows("pipes")) <= 100
    assert result.summary["stations"] >= 1


def test_a_summit_gets_an_air_valve_and_the_fall_beyond_it_is_flagged(tmp_path):
    site = Site([[(0, 0), (800, 0)]], row_of_houses((600, 0), (800, 0), 50), lambda x, y: 120.3 - 0.05 * abs(x - 400))
    result = site.design(tmp_path, "pressure", spacing=50)
    (valve,) = (row for row in result.rows("devices") if row["kind"] == "air_valve")
    assert valve["ground_m"] == max(row["ground_m"] for row in result.rows("nodes"))
    assert all(row["head_m"] > valve["ground_m"] - row["ground_m"] for row in result.rows("devices") if row["model"])
    assert "runs_empty" in codes(result)
    assert sum(row["kind"] == "cleanout" for row in result.rows("devices")) == 2


def test_a_pipe_that_cannot_cleanse_gets_a_flushing_point_and_a_warning(tmp_path):
    result = street(200).design(tmp_path, "pressure", preset="ways")
    assert_sound(result)
    assert {"slow", "no_cleansing_size"} <= codes(result, "warning")
    assert sum(row["kind"] == "flushing_point" for row in result.rows("devices")) == 1


def test_verification_narrows_pipes_that_only_nominal_flows_would_clean():
    settings = PricedSettings.create({"objective": "energy"})
    design = chain(120, settings, length=6, ground=np.linspace(132, 100, 121))
    nominal = size(design, settings)
    nominal, verified = nominal.analysis, verify(nominal).analysis
    assert (nominal.in_full().slow & (nominal.network.od > 0.04)).any()
    assert not (verified.slow & (verified.network.od > 0.04)).any()


def test_each_objective_wins_on_its_own_measure():
    costs = {}
    for name in ("capital", "energy", "annual"):
        settings = PricedSettings.create({"objective": name, "protect_mains": False}, prices="key,value\nenergy,1\n")
        costs[name] = Bill(size(chain(100, settings, length=6), settings).analysis, settings.unit_costs)
    for name, measure in (("capital", "capex"), ("energy", "energy"), ("annual", "annual")):
        others = [getattr(cost, measure) for other, cost in costs.items() if other != name]
        assert getattr(costs[name], measure) < min(others)


def test_reliability_matches_every_state_enumerated():
    settings = PricedSettings.create({"samples": 20_000, "litres_per_day": 1500, "pressure_sizes": "50"})
    sized = size(chain(5, settings, length=150), settings).analysis
    sized.network.bore[1:3] = 0.044
    sized.design.devices.ground[4] -= 42
    analysis = Analysis(sized.design, settings)
    (mains, pumps), sources = analysis.pumped.hydraulic_model, analysis.pumped.sources
    minutes, blocked, work, volume = np.zeros(6), np.zeros(5), np.zeros(5), np.zeros(5)
    for running in map(np.array, product([False, True], repeat=5)):
        chance, on = np.where(running, sources.chance, 1 - sources.chance).prod(), np.flatnonzero(running)
        solution = solve(mains, pumps, 0 * on, on)
        flow = np.bincount(solution.pipe, solution.flow, 11)
        minutes += 1440 * chance * (flow[:6] / analysis.pumped.area >= 0.7)
        blocked += chance * (mains.grade_line(mains.loss(flow))[sources.node] - sources.suction > sources.limit)
        work[on] += chance * solution.pump_flow * solution.pump_head
        volume[on] += chance * solution.pump_flow
    found = analysis.reliability
    assert minutes[1] > 20 and blocked[4] > 0.005
    assert found.clean_minutes[1:] == pytest.approx(minutes[1:], rel=0.1, abs=2)
    assert found.blocked == pytest.approx(blocked, abs=0.003)
    assert found.energy == pytest.approx(2.725e-3 * 4.5 * 365 * work / volume / 0.3, rel=0.03)
    assert (Analysis(sized.design, settings).reliability.blocked == found.blocked).all()


def test_one_house_by_hand(tmp_path):
    result = Site([[(0, 0), (200, 0)]], [(200, 20)], lambda x, y: 100.0).design(
        tmp_path, "pressure", None, ROUND_PRICES, annualising="ways", protect_mains=False
    )
    flow = 0.00095 - 0.00038 * 28 / 42

    def head_at(q):
        return 0.5 + 1.1 * (darcy_loss(q, 0.0352, 200, 0.00025) + darcy_loss(q, 0.028, 20, 0.00025))

    working = brentq(lambda q: 105 * (1 - q / 0.00095) - head_at(q), 1e-4, 1e-3)
    pump, energy = result.rows("devices")[0], 2.725e-3 * 109.5 * head_at(working) / 0.3
    assert pump["head_m"] == pytest.approx(head_at(flow), abs=0.001)
    assert pump["kwh_year"] == pytest.approx(energy, rel=0.005)
    assert result.summary["capex"] == 200 * (40 + 0.35 * 40) + 20 * 35 + 3500
    assert result.summary["annual"] == pytest.approx(
        0.06 * 11_500 + (0.04 + 1 / 15) * 3500 + 80 + 0.25 * energy + 109.5, abs=0.02
    )
    held = np.pi / 4 * (0.0352**2 * 200 + 0.028**2 * 20) + flow * 600 / 4 / 2
    assert result.rows("buildings")[0]["retain_h"] == pytest.approx(24 * held / 0.3, abs=0.06)


def test_a_large_station_has_staged_pumps_and_may_have_twin_mains(tmp_path):
    site = street(400, 100, lambda x, y: 110.3 - 0.03 * x, house_fields={"persons": [1500] * 8})
    result = site.design(tmp_path, "gravity", population_field="persons", twin_from=30, pumped_houses=0)
    assert_sound(result)
    (station,), (well,) = result.rows("stations"), analysis_of(result).wells.values()
    assert station["pumps"] == 3
    assert (
        station["flow_ls"] / 2
        < 1000 * well.outputs[0]
        < 1000 * well.outputs[1]
        == pytest.approx(station["flow_ls"], rel=0.005)
    )
    assert station["power_kw"] == pytest.approx(9.81 * station["flow_ls"] / 1000 * station["head_m"] / 0.5, abs=0.01)
    assert {(row["barrels"], row["flow_ls"]) for row in result.rows("pipes") if row["system"] == "rising"} == {
        (2, station["flow_ls"] / 2)
    }


def test_stations_on_a_shared_main_spend_energy_at_their_true_operating_point():
    settings = PricedSettings.create({"pressure_sizes": "63"})
    design = draft([-1, 0, 1, 1], [0, 300, 20, 20], [100] * 4, [0, 0, 60, 60], System.PRESSURE, settings)
    design.network.kind[2:], design.network.inlet[2:] = NodeKind.PUMP_STATION, 98.4
    analysis = size(design, settings).analysis.in_full()
    duty = analysis.pumped.head[-1]
    alone = brentq(
        lambda q: duty * (4 - (q / 0.0025) ** 2) / 3 - 1.3 - 1.1 * darcy_loss(q, 0.0554, 320, 0.00025), 0.001, 0.005
    )
    assert alone > 1.3 * 0.0025
    assert analysis.energy[-1] == pytest.approx(
        2.725e-3 * 60 * 36.5 * duty * (4 - (alone / 0.0025) ** 2) / 3 / 0.5, rel=0.02
    )
