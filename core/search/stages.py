"""The stages of a search at each effort: the moves of each, and the work that it may take."""

from __future__ import annotations

from typing import NamedTuple

from ..base.text import tr
from ..model.kinds import System
from .moves.handicap import handicap
from .moves.joins import other_joins
from .moves.kick import kick
from .moves.links import link
from .moves.nudge import nudge
from .moves.one_system import one_system, one_system_anew
from .moves.plants import change_plants, move_only_plant, other_plants
from .moves.plots import use_plots
from .moves.reconnect import reconnect
from .moves.regrow import FIRST_TREES_WORK, regrow, trim
from .moves.reroute import reroute
from .problem import Problem
from .state import Move

UNLIMITED = float("inf")
PASSES_A_SITE = 5


class Stage(NamedTuple):
    steps: tuple[Move, ...]
    """Each is taken for as long as it lowers the estimate, in this order."""
    leaps: tuple[Move, ...]
    """They take turns to give the steps a new start, which may be dearer than the best plan."""
    work: float
    passes: float = 0
    """It may take this many passes over the site, on top of `work`."""
    title: str = ""


FIRST_TREES = Stage((trim,), (regrow,), FIRST_TREES_WORK)
JOINS_AND_LINKS = Stage((trim, link), (other_joins, one_system), 40_000, 40)
EACH_SYSTEM_ANEW = Stage((), (one_system_anew,), UNLIMITED)
EACH_SYSTEM = Stage((), (one_system,), UNLIMITED, title=tr("Improving the routes"))
ROUTES = Stage(
    (trim, reroute, reconnect), (handicap, one_system, regrow, nudge, kick), 80_000, 11, tr("Improving the routes")
)
OFFERED_PLOTS = Stage((), (use_plots,), UNLIMITED)
LONG_ROUTES = ROUTES._replace(work=1_000_000, passes=600)
ROUTES_BY_EFFORT = {"quick": (), "normal": (ROUTES,), "thorough": (ROUTES, LONG_ROUTES)}
"""Each effort begins with all that the one before it does, and so never costs more."""


def stages_of(problem: Problem) -> list[Stage]:
    """Return the stages that a problem has a use for, in order."""
    parameters, for_sites = problem.settings.parameters, PASSES_A_SITE * len(problem.offered)
    is_mix, stages = problem.system == System.NONE, []
    if not problem.given:
        stages.append(Stage((move_only_plant, trim), (), UNLIMITED))
    stages.append(FIRST_TREES)
    if problem.today or parameters.cross_country:
        stages.append(JOINS_AND_LINKS)
    if problem.offered:
        stages.append(Stage((change_plants, trim, link), (other_plants, regrow), 100_000, for_sites))
    stages += [EACH_SYSTEM_ANEW] * is_mix
    for stage in ROUTES_BY_EFFORT[parameters.effort]:
        stages += [stage, EACH_SYSTEM] if is_mix else [stage]
    return stages + [OFFERED_PLOTS] * (len(problem.graph.station_plots) > 0)
