"""A search that starts from the plan in hand, and changes routes only round what the planner has changed."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Objects
from ..base.geometry import inside
from ..base.lru import LruCache
from ..base.progress import Progress
from ..model.kinds import System, is_sewered
from ..model.plan_in_hand import PlanInHand
from .moves.links import link
from .moves.reconnect import rejoin
from .moves.regrow import first_tree
from .moves.reroute import reroute
from .problem import Premises, Problem, Proposal
from .solve import Solution, solve_from
from .stages import OFFERED_PLOTS, Stage

NEAR_CHANGE, AT_PLANT = 150.0, 5.0
"""Metres."""
ROUND_THE_CHANGE = Stage((reroute, rejoin), (), 12_000, 3)


def resumed(problem: Problem, in_hand: PlanInHand) -> tuple[Problem, Proposal]:
    """Return the problem with a router that keeps to the plan's streets, and the best plan along those."""
    problem, graph = replace(problem, router=problem.router.after(in_hand.pipes)), problem.graph
    distance, _ = cKDTree(in_hand.plants).query(graph.segments.xy[graph.outlets])
    outlets = problem.given | {outlet for outlet in problem.offered if distance[outlet] <= AT_PLANT}
    systems = in_hand.systems_of(graph.houses)
    premises = Premises(problem.system, outlets or frozenset([min(problem.offered)]))
    tree = first_tree(problem, premises, is_sewered(systems))
    if problem.system == System.NONE:
        asked = problem.constraints(tree)
        is_to_join = asked.must_connect & ~is_sewered(systems)
        expected = np.select([asked.house != System.NONE, is_to_join], [asked.house, System.GRAVITY], systems)
        premises = premises._replace(expected=expected)
    return problem, problem.propose(tree, premises)


def revised(problem: Problem, in_hand: PlanInHand, branches: LruCache, progress: Progress) -> tuple[Problem, Solution]:
    """Return the best design that lies near the plan in hand. `branches` spares laying unchanged sewers again."""
    problem, first = resumed(problem, in_hand)
    problem = replace(problem, focus=_near(problem, in_hand.changes_to(problem.site.choices)))
    stage = ROUND_THE_CHANGE
    if problem.settings.parameters.cross_country:
        stage = stage._replace(steps=(link, *stage.steps), passes=40)
    stages = [stage] + [OFFERED_PLOTS] * (len(problem.graph.station_plots) > 0)
    return problem, solve_from(problem, stages, first, branches, progress)


def _near(problem: Problem, shapes: Objects) -> Bools:
    xy, is_near = problem.graph.segments.xy, np.zeros(len(problem.graph.segments.xy), bool)
    for area in shapely.buffer(shapes, NEAR_CHANGE, quad_segs=2):
        is_near |= inside(area, xy)
    return is_near
