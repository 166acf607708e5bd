"""The loop: what it counts, what it leaves alone, and the rules that every answer keeps."""

import pickle

import numpy as np
import pytest
from made import Site, first_plan, problem_of, random_site, row_of_houses

from sewerplan.core.model.kinds import System
from sewerplan.core.search.budget import Budget
from sewerplan.core.search.evaluate import evaluate
from sewerplan.core.search.rules import drafts_within_rules
from sewerplan.core.search.solve import solve
from sewerplan.core.search.stages import stages_of
from sewerplan.core.systems.sizing import size
from sewerplan.core.systems.zones import Subnetworks


def test_the_statistics_account_for_all_that_was_saved(tmp_path):
    problem = problem_of(random_site(1), tmp_path)
    stages = stages_of(problem)
    first, solution = solve(problem, [stages[0]._replace(leaps=())]).best, solve(problem, stages)
    tallies = solution.statistics.tallies
    assert tallies["sizing"].saved == pytest.approx(first.bill.annual - solution.best.bill.annual)
    assert tallies["reroute"].tries >= tallies["reroute"].gains > 0 and tallies["reroute"].work > 0
    assert "| reroute |" in str(solution.statistics)


def test_evaluating_and_sizing_change_none_of_their_arguments(tmp_path):
    problem = problem_of(random_site(6, relief=14), tmp_path, system="gravity")
    plan = first_plan(problem)
    draft = next(drafts_within_rules(problem, plan, Budget(0))).design
    draft.network.inlet[draft.network.is_station] += 1  # Too shallow, so that sizing must deepen the wells.

    def snapshot():
        return pickle.dumps([draft, plan.plan, plan.tree.network, plan.tree.houses, problem.site.houses])

    before, sized = snapshot(), size(draft, problem.settings)
    assert np.nanmax(draft.network.inlet - sized.draft.network.inlet) > 0.1
    assert evaluate(problem, plan, Budget(0)).merit == evaluate(problem, plan, Budget(0)).merit
    assert snapshot() == before


@pytest.mark.parametrize("seed", range(4))
def test_no_zone_is_left_too_small(tmp_path, seed):
    problem = problem_of(random_site(seed), tmp_path, min_zone=25, effort="quick")
    design = solve(problem, stages_of(problem)).best.design
    assert not Subnetworks(design, np.full(len(design.houses), System.NONE)).misfits(problem.settings.parameters)


def test_a_hamlet_that_is_too_small_for_a_zone_stays_on_site(tmp_path):
    site = Site([[(0, 0), (200, 0)]], row_of_houses((20, 0), (100, 0), 20), lambda x, y: 100.3 + 0.02 * x)
    sewered = [site.design(tmp_path, "auto", min_zone=least).summary["buildings_gravity"] for least in (8, 9)]
    assert sewered == [8, 0]
