"""SWMM and EPANET models mean what their engines take them to mean."""

import numpy as np
import pytest
from engines import run_epanet, swmm_flows
from made import codes

import sewerplan
from sewerplan import InputError


def checked(tmp_path, text):
    (tmp_path / "model.inp").write_text(text)
    return sewerplan.check(tmp_path / "model.inp", parameters={"samples": 0})


def of_pipes(result, field):
    return {row["src_id"]: row[field] for row in result.rows("pipes")}


def said(result):
    return " ".join(row["message"] for row in result.rows("findings") if row["code"] == "not_modelled")


def swmm(routing="KINWAVE", end="01/01/2030 06:00", step=5, **sections):
    """Manholes A, B and C on a slope of 5‰ to the outfall, unless the sections say otherwise."""
    date, time = end.split()
    usual = {
        "OPTIONS": f"FLOW_UNITS LPS\nFLOW_ROUTING {routing}\nSTART_DATE 01/01/2030\nEND_DATE {date}\n"
        f"END_TIME {time}\nROUTING_STEP {step}\nMIN_SURFAREA 0.1",
        "JUNCTIONS": "A 101.5 9\nB 101 9\nC 100.5 9",
        "OUTFALLS": "OUT 100 FREE",
        "CONDUITS": "AB A B 100 0.013 0 0\nBC B C 100 0.013 0 0\nCO C OUT 100 0.013 0 0",
        "XSECTIONS": "AB CIRCULAR 1 0 0 0\nBC CIRCULAR 1 0 0 0\nCO CIRCULAR 1 0 0 0",
        "COORDINATES": "A 300 0\nB 200 0\nC 100 0\nOUT 0 0",
    }
    return "".join(f"[{name}]\n{rows}\n" for name, rows in {**usual, **sections}.items())


SECTIONS = [
    *(f"{shape} 0.6 0 0 0" for shape in ("CIRCULAR", "EGG", "HORSESHOE", "GOTHIC", "CATENARY", "SEMIELLIPTICAL")),
    *("BASKETHANDLE 0.6 0 0 0", "SEMICIRCULAR 0.5 0 0 0", "HORIZ_ELLIPSE 0.5 0.8 0 0", "VERT_ELLIPSE 0.8 0.5 0 0"),
    *("ARCH 0.5 0.8 0 0", "RECT_CLOSED 0.4 0.7 0 0", "RECT_OPEN 0.4 0.7 0 0", "TRAPEZOIDAL 0.4 0.3 1 2"),
    *("TRIANGULAR 0.5 0.9 0 0", "PARABOLIC 0.5 0.9 0 0", "POWER 0.5 0.9 3 0", "RECT_TRIANGULAR 0.6 0.5 0.2 0"),
    *("RECT_ROUND 0.6 0.5 0.3 0", "MODBASKETHANDLE 0.6 0.5 0.3 0", "FILLED_CIRCULAR 0.6 0.1 0 0", "CUSTOM 0.6 S 0 0"),
]


@pytest.mark.parametrize("section", SECTIONS)
def test_a_section_with_its_own_n_carries_what_swmm_says(tmp_path, section):
    text = swmm(CURVES="S SHAPE 0 0.3\nS 0.5 0.9\nS 1 0.4", REPORT="INPUT YES", end="01/01/2030 00:10")
    result = checked(
        tmp_path, text.replace("BC CIRCULAR 1 0 0 0", f"BC {section}").replace("C 100 0.013", "C 100 0.02")
    )
    swmm_flows(tmp_path / "model.inp")
    _, _, summary = (tmp_path / "model.rpt").read_text().partition("Cross Section Summary")
    (full,) = (float(line.split()[-1]) for line in summary.splitlines()[:12] if line.split()[:1] == ["BC"])
    assert of_pipes(result, "spare_ls")["BC"] == pytest.approx(full, rel=0.04 if "FILLED" in section else 0.02)
    assert of_pipes(sewerplan.check(result), "spare_ls") == of_pipes(result, "spare_ls")


@pytest.mark.parametrize("seed", range(3))
def test_patterns_and_time_series_give_swmms_mean_flow(tmp_path, seed):
    random = np.random.default_rng(seed)
    hourly, weekend, daily = (" ".join(map(str, random.uniform(0.1, 3, count).round(2))) for count in (24, 20, 7))
    text = swmm(
        end="01/08/2030 00:00",
        step=300,
        DWF='A FLOW 4 "" "days" "HOURS" "Rest"\nb FLOW 1.5',
        PATTERNS=f"Hours HOURLY {hourly}\nRest WEEKEND {weekend}\nDays DAILY {daily}",
        INFLOWS='B FLOW Dairy FLOW 1 0.5 2 Hours\nC FLOW "" FLOW 1 1 1',
        TIMESERIES="Dairy 01/01/2030 0:00 2\nDairy 12:00 9 48:00 3\nDairy 01/08/2030 0:00 6",
    )
    result = checked(tmp_path, text)
    assert of_pipes(result, "mean_ls")["CO"] == pytest.approx(swmm_flows(tmp_path / "model.inp")["CO"].mean(), rel=0.01)
    assert "feature B: Its time series" in said(result)


def station(random, shape, pumps):
    """A well whose pumps reach a manifold by their own legs, and lift through three conduits."""
    rise, bore, legs = random.uniform(2, 4), random.choice([0.1, 0.125, 0.15]), range(pumps)
    size = f"{shape} {bore} {130 * (shape == 'FORCE_MAIN')} 0 0"
    return swmm(
        "DYNWAVE",
        "01/01/2030 00:30",
        0.5,
        JUNCTIONS="\n".join([f"M 97 1 0 99\nA {97 + rise} 1 0 99\nB {97 + 2 * rise} 1 0 99\nC {97 + 3 * rise} 3"])
        + "".join(f"\nD{leg} 96.9 1 0 99" for leg in legs),
        STORAGE="W 95 4 1 FUNCTIONAL 0 0 90000",
        OUTFALLS=f"OUT {96 + 3 * rise} FREE",
        CONDUITS="MA M A 200 0.011 0 0\nAB A B 200 0.011 0 0\nBC B C 200 0.011 0 0\nCO C OUT 50 0.013 0 0"
        + "".join(f"\nL{leg} D{leg} M 20 0.011 0 0" for leg in legs),
        PUMPS="\n".join(f"P{leg} W D{leg} K ON 1.2 0.8" for leg in legs),
        XSECTIONS="\n".join([*(f"{name} {size}" for name in ("MA", "AB", "BC", *(f"L{leg}" for leg in legs)))])
        + "\nCO CIRCULAR 0.4 0 0 0",
        CURVES="K PUMP3 4 30\nK 10 24\nK 16 15\nK 22 0",
        INFLOWS='W FLOW "" FLOW 1 1 2',
        COORDINATES="W 670 0\nM 650 0\nA 450 0\nB 250 0\nC 50 0\nOUT 0 0"
        + "".join(f"\nD{leg} 665 {leg + 1}" for leg in legs),
    )


@pytest.mark.parametrize("pumps", [1, 2])
@pytest.mark.parametrize("shape", ["FORCE_MAIN", "CIRCULAR"])
def test_a_station_works_where_swmm_has_it(tmp_path, shape, pumps):
    result = checked(tmp_path, station(np.random.default_rng(pumps), shape, pumps))
    (row,) = result.rows("stations")
    assert row["flow_ls"] == pytest.approx(swmm_flows(tmp_path / "model.inp")["AB"][-50:].mean(), rel=0.05)
    assert {name: system for name, system in of_pipes(result, "system").items() if name[0] != "L"} == {
        **dict.fromkeys(("MA", "AB", "BC"), "rising"),
        "CO": "gravity",
    }
    assert "backfall" not in codes(result)


@pytest.mark.parametrize(("cutoff", "wet"), [(30, "BC"), (0, "SPILL")])
def test_a_divider_sends_the_flow_where_swmm_does(tmp_path, cutoff, wet):
    text = swmm(JUNCTIONS="A 101.5 9\nC 100.5 9", DIVIDERS=f"B 101 SPILL CUTOFF {cutoff} 9", DWF="A FLOW 9")
    for section, row in (("OUTFALLS", "RIVER 99 FREE"), ("CONDUITS", "SPILL B RIVER 90 0.013 0 0")):
        text = text.replace(f"[{section}]", f"[{section}]\n{row}")
    text += "[XSECTIONS]\nSPILL CIRCULAR 1.2 0 0 0\n[COORDINATES]\nRIVER 200 90\n"
    result = checked(tmp_path, text)
    assert swmm_flows(tmp_path / "model.inp")[wet][-1] == pytest.approx(9, rel=0.01)
    assert of_pipes(result, "mean_ls").keys() & {"BC", "SPILL"} == {wet} and "divider" in said(result)


def test_a_throttle_limits_a_conduit(tmp_path):
    result = checked(tmp_path, swmm(INFLOWS='A FLOW "" FLOW 1 1 20').replace("C 100 0.013 0 0", "C 100 0.013 0 0 0 12"))
    assert of_pipes(result, "spare_ls")["BC"] == pytest.approx(12 - 20) and "surcharge" in codes(result, "error")


def test_swmm_refuses_names_that_differ_only_in_case(tmp_path):
    with pytest.raises(InputError, match="a has the name of A"):
        checked(tmp_path, swmm(JUNCTIONS="A 101.5 9\na 101.4 9\nB 101 9\nC 100.5 9"))


def test_a_node_with_no_coordinates_is_drawn_between_its_neighbours(tmp_path):
    result = checked(tmp_path, swmm(COORDINATES="A 300 0\nC 100 0\nOUT 0 0", DWF="A FLOW 1"))
    assert [row["geometry"].x for row in result.rows("nodes") if row["src_id"] == "B"] == [200]
    assert len(result.rows("pipes")) == 3 and "no_place" in codes(result)


def epanet(random):
    """Two stations and two steady inflows on a branched main, with a closed short cut."""
    law, roughness = [("H-W", 120), ("D-W", 0.4), ("C-M", 0.011)][random.integers(3)]
    curves = ["K 8 22", "K 0 30\nK 8 22\nK 14 8", "K 0 30\nK 5 27\nK 9 21\nK 15 6"]
    sizes = [
        f"{random.integers(50, 200)} {random.choice([90, 110])} {roughness} {random.integers(5)}" for _ in range(5)
    ]
    ends = ("P1 j J", "P2 J3 J", "P3 J J4", "P4 OUT J4", "OLD J OUT")
    return f"""[JUNCTIONS]
j 97 0\nJ 99 -1 Day\nJ3 98 0\nJ4 101 -9
[RESERVOIRS]\nW1 95\nW2 96\nOUT {random.uniform(100, 104):.2f}
[PIPES]\n{chr(10).join(f"{link} {size}" for link, size in zip(ends, sizes))}
[PUMPS]\nS1 W1 j HEAD K\nS2 W2 J3 {random.choice(["HEAD K SPEED 1.1", "HEAD K"])}\nSPARE W1 j HEAD K
[STATUS]\nOLD Closed\nSPARE Closed
[DEMANDS]\nJ4 -0.5\nJ4 -0.25 Day
[PATTERNS]\nDay 1.5 1 2
[CURVES]\n{random.choice(curves)}
[OPTIONS]\nUnits LPS\nHeadloss {law}\nDemand Multiplier 2
[TIMES]\nDuration 0
[COORDINATES]\nW1 0 0\nj 5 0\nW2 200 205\nJ3 200 200\nJ 200 0\nJ4 300 100\nOUT 400 0
"""


@pytest.mark.linux
@pytest.mark.parametrize("seed", range(12))
def test_pumps_demands_and_closed_links_give_epanets_flows(tmp_path, seed):
    result = checked(tmp_path, epanet(np.random.default_rng(seed)))
    flows, _ = run_epanet(tmp_path / "model.inp")
    assert of_pipes(result, "flow_ls") == pytest.approx(
        {name: abs(flows[name]) for name in ("P1", "P2", "P3", "P4")},
        rel=0.02,
        abs=0.04,  # A pump near its shut-off head is that sensitive.
    )
    assert [row["src_id"] for row in result.rows("set_aside")] == ["OLD"]


def test_a_pump_of_constant_power_gives_that_to_the_sewage(tmp_path):
    text = "[JUNCTIONS]\nJ 97\n[RESERVOIRS]\nW 95\nOUT 105\n[PIPES]\nP J OUT 1 500 150\n[PUMPS]\nS W J POWER 0.981\n"
    result = checked(tmp_path, text + "[OPTIONS]\nUnits LPS\n[COORDINATES]\nW 0 0\nJ 1 0\nOUT 2 0\n")
    assert result.rows("stations")[0]["flow_ls"] == pytest.approx(10, rel=1e-3)


def test_what_is_not_modelled_is_said(tmp_path):
    text = epanet(np.random.default_rng(0)).replace("J3 98 0", "J3 98 0.2")
    result = checked(tmp_path, text + "[CONTROLS]\nLINK OLD OPEN AT TIME 5\n")
    assert "feature J3: Water is drawn off" in said(result) and "feature OLD: Control rules" in said(result)


def network_of(result, systems=("gravity", "rising", "pressure")):
    return sorted(
        (
            *np.ravel(row["geometry"].coords).round(2),
            row["system"] == "gravity",
            row["id_mm"],
            row["invert_up"],
            row["invert_dn"],
        )
        for row in result.rows("pipes")
        if row["system"] in systems
    )


def test_our_swmm_export_reads_back(sample, tmp_path):
    sewerplan.export(sample("gravity"), "swmm", tmp_path / "model.inp")
    again = sewerplan.check(tmp_path / "model.inp")
    np.testing.assert_allclose(network_of(again), network_of(sample("gravity"), ("gravity", "rising")), atol=2e-3)
    assert again.summary["stations"] == sample("gravity").summary["stations"] > 0
    assert again.summary["errors"] == 0 and not again.rows("set_aside") and "crs_assumed" not in codes(again)


@pytest.mark.slow
def test_our_epanet_export_reads_back(sample, tmp_path):
    sewerplan.export(sample("pressure"), "epanet", tmp_path / "model.inp")
    read = {
        row["src_id"]: (row["id_mm"], row["length_m"]) for row in sewerplan.check(tmp_path / "model.inp").rows("pipes")
    }
    for pipe in sample("pressure").rows("pipes"):
        assert read[str(pipe["id"])] == pytest.approx((pipe["id_mm"], pipe["length_m"]), abs=2e-3)


AMERICAN = """[OPTIONS]
FLOW_UNITS CFS
[JUNCTIONS]
top 110 8
[OUTFALLS]
out 100 FREE
[CONDUITS]
main TOP out 400 0.013 1 0
[XSECTIONS]
main CIRCULAR 1 0 0 0
[DWF]
top FLOW 0.1
[COORDINATES]
top 0 0
out 122 0
"""


def test_a_model_in_feet(tmp_path):
    (tmp_path / "model.inp").write_text(AMERICAN)
    (pipe,) = sewerplan.check(tmp_path / "model.inp").rows("pipes")
    assert (pipe["id_mm"], pipe["length_m"], pipe["invert_up"], pipe["mean_ls"]) == (304.8, 121.92, 33.8328, 2.8317)


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("TOP out", "gone out", "Line 8 names a node"),
        ("400", "far", "Line 8 cannot be read"),
        ("CFS", "PINTS", "PINTS"),
        ("[COORDINATES]", "[TAGS]", "no coordinates"),
    ],
)
def test_a_broken_model_is_refused_by_its_line(tmp_path, old, new, told):
    (tmp_path / "model.inp").write_text(AMERICAN.replace(old, new))
    with pytest.raises(InputError, match=told):
        sewerplan.check(tmp_path / "model.inp")
