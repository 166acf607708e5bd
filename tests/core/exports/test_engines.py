"""The exports in real EPANET and SWMM."""

import numpy as np
import pytest
from engines import run_epanet, run_swmm
from made import analysis_of, random_site, street

import sewerplan
from sewerplan.core.exports.models.epanet import design_state
from sewerplan.core.exports.models.swmm import steady_flows
from sewerplan.core.model.kinds import System


def assert_epanet_agrees(result, folder):
    sewerplan.export(result, "epanet", folder / "model.inp")
    flows, heads = run_epanet(folder / "model.inp")
    analysis = analysis_of(result)
    state, network, (mains, _) = design_state(analysis), analysis.network, analysis.pumped.hydraulic_model
    friction, worst = mains.forest.sum_down(mains.loss(state.flow)), np.zeros(2)
    wet = np.flatnonzero(state.flow[: len(network)] > 0)
    assert set(mains.forest.root[wet]) == set(mains.forest.root[: len(network)][analysis.pumped.pumped])
    for row in wet:
        flow, head = flows[str(network.pipe_id[row])] * network.barrels[row] / 1000, heads[str(network.node_id[row])][0]
        worst = np.maximum(
            worst, [abs(flow / state.flow[row] - 1), abs(head - state.head[row]) / (0.1 + 0.03 * friction[row])]
        )
    print(f"EPANET: flows within {worst[0]:.2%}, heads within {worst[1]:.0%} of the allowance")
    assert worst[0] <= 0.02 and worst[1] <= 1


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
@pytest.mark.linux
def test_epanet_on_random_trees(tmp_path, seed):
    preset = ("daily", "daily", "ways", "per-capita")[seed % 4]
    assert_epanet_agrees(
        random_site(seed, 5).design(tmp_path, "pressure", population_field="persons", preset=preset), tmp_path
    )


@pytest.mark.parametrize(
    ("site", "system", "dem"),
    [
        ("village", "pressure", "dem"),
        ("village", "pressure", "dem_flattened"),
        ("village", "gravity", "dem"),
        ("commune", "pressure", "dem"),
        ("commune", "auto", "dem"),
    ],
)
@pytest.mark.linux
def test_epanet_on_real_sites(real, tmp_path, site, system, dem):
    assert_epanet_agrees(real(site, system, dem), tmp_path)


def assert_vacuum_agrees(result, folder):
    sewerplan.export(result, "epanet", folder / "model.inp")
    run_epanet(folder / "model.inp")
    state = analysis_of(result).vacuum
    for name, far_only in (("model_vacuum.inp", False), ("model_vacuum_far.inp", True)):
        heads, friction = run_epanet(folder / name)[1], state.forest.sum_down(state.loss(far_only))[state.is_main]
        gap = np.abs(
            [heads[str(node)][1] for node in state.network.node_id[state.is_main]]
            + state.vacuum(far_only)[state.is_main]
        )
        print(f"EPANET vacuum: within {gap.max():.3f} m, of {friction.max():.2f} m of friction")
        assert (gap <= 0.02 + 0.03 * friction).all()


@pytest.mark.linux
def test_epanet_on_the_sample_vacuum_mains(sample, tmp_path):
    assert_vacuum_agrees(sample("vacuum"), tmp_path)


@pytest.mark.linux
def test_epanet_on_real_vacuum_mains(real, tmp_path):
    assert_vacuum_agrees(real("village", "vacuum", "dem_flattened"), tmp_path)


def assert_swmm_agrees(result, folder):
    sewerplan.export(result, "swmm", folder / "model.inp")
    depths, error, report = run_swmm(folder / "model.inp")
    assert "No nodes were flooded" in report and "ERROR" not in report
    analysis = analysis_of(result)
    network, gravity, forest = analysis.network, analysis.gravity, analysis.network.forest()
    ours = np.zeros(len(network))
    ours[gravity.pipes] = gravity.at(steady_flows(analysis))[0] * gravity.bore
    # Below a station the flow comes in bursts, and a pipe flows freely only if the next stands no higher in it.
    steady = (network.system == System.GRAVITY) & ~forest.max_up(
        network.is_station & forest.max_up(network.system == System.GRAVITY)
    )
    free = steady & (forest.at_next(steady) | (network.system[network.down] != System.GRAVITY))
    free &= (
        np.nan_to_num(network.invert_up + ours)[network.down] * (network.system[network.down] == System.GRAVITY)
        <= network.invert_dn + ours + 0.05 * network.bore
    )
    gaps = [abs(depths[str(network.pipe_id[row])] - ours[row]) / network.bore[row] for row in np.flatnonzero(free)]
    print(
        f"SWMM: continuity {error}%, {len(gaps)} of {len(gravity.pipes)} pipes within {max(gaps):.1%} of the diameter"
    )
    assert abs(error) < 2
    assert len(gaps) > 0.7 * steady.sum() and max(gaps) <= 0.05


@pytest.mark.slow
@pytest.mark.parametrize("system", ["gravity", "auto"])
def test_swmm_on_the_sample(sample, tmp_path, system):
    assert_swmm_agrees(sample(system), tmp_path)


@pytest.mark.parametrize("formula", ["manning", "colebrook"])
def test_swmm_on_well_filled_pipes(tmp_path, formula):
    site = street(900, 30, lambda x, y: 100.3 + 0.004 * x, house_fields={"persons": [300] * 58})
    assert_swmm_agrees(site.design(tmp_path, "gravity", population_field="persons", gravity_formula=formula), tmp_path)


@pytest.mark.parametrize("dem", ["dem", "dem_flattened"])
def test_swmm_on_the_village(real, tmp_path, dem):
    assert_swmm_agrees(real("village", "gravity", dem), tmp_path)


def test_a_model_with_nothing_in_it_is_refused(tmp_path):
    for system, to in (("gravity", "epanet"), ("pressure", "swmm")):
        with pytest.raises(sewerplan.InputError, match="instead"):
            sewerplan.export(street(200).design(tmp_path, system), to, tmp_path / "model.inp")
    assert not (tmp_path / "model.inp").exists()
