"""The whole job: read the site, pose the problem, solve it, explain the answer, and make the tables."""

from __future__ import annotations

import gc
import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from .base.errors import Problems, refusal
from .base.progress import Progress
from .base.text import tr
from .economics.priced_settings import PricedSettings
from .explain.explaining import explained, with_reasons
from .explain.outcome import Outcome, answer_of
from .model.base_map import footprints_of
from .model.choices import CHOICES
from .model.findings import INFO, Finding
from .result.changes import Sketch
from .result.restore import is_edited, locks_of, moved_stations, plan_in_hand, restore
from .result.stored_settings import stored_settings
from .result.tables import Tables
from .result.tabulate import tabulate
from .search.memory import Memory
from .search.problem import Problem
from .search.revision import revised
from .search.solve import Solution, solve
from .search.stages import stages_of
from .settings.parameters import DECLARED, set_by_country
from .site.existing.alone import load_alone
from .site.layer import Layer
from .site.sources import Sources, files_of, with_files
from .systems.adopt import adopt
from .systems.analysis import Analysis

Value = TypeVar("Value")
LOG = logging.getLogger("sewerplan")
BESIDE_THE_CHOICE = {
    *("language", "samples", "seed", "threshold_low"),
    *("owners_connections", "owners_devices", "owners_onsite", "design_share", "contingency", "vat", "grant"),
    *("budgets", "stages", "pinned", "first_year", "stage_years", "horizon", "structure_tax", "household_income"),
    *("agglomeration_rule", "least_density"),
}
"""Parameters that a check may change and still leave the comparison and the reasons true."""
RARE_COLLECTION = 1_000_000


@contextmanager
def _few_collections() -> Iterator[None]:
    """Collect garbage seldom. The optimisers make millions of small tuples, and no cycles."""
    before = gc.get_threshold()
    gc.set_threshold(RARE_COLLECTION, *before[1:])
    try:
        yield
    finally:
        if before[0] != RARE_COLLECTION:  # Else a run in another thread set it, and will put it back.
            gc.set_threshold(*before)


@_few_collections()
def run_design(
    sources: Sources,
    settings: PricedSettings,
    earlier: Tables | None,
    problems: Problems,
    progress: Progress,
    memory: Memory | None = None,
) -> Tables:
    """Design a network. `earlier` lends its locks, and those of its choices that `sources` does not replace."""
    memory = memory or Memory()
    problem, routes = posed(sources, settings, earlier, problems, progress, memory), memory.routes
    problem = problem if routes is None else replace(problem, router=problem.router.after(routes))
    solution = solve(problem, stages_of(problem), progress.part(0.12, 0.6, tr("Sizing")), branches=memory.branches)
    outcome = _outcome(problem, solution, settings.parameters.explain, progress)
    if routes is not None:
        message = tr("The search started from the last run's routes.")
        outcome.notes.append(
            Finding(INFO, "last_routes", message, tr("A run in a new QGIS session may differ a little."))
        )
    memory.keep_routes(solution.best.plan.tree)
    return tabulate(outcome)


@_few_collections()
def run_revision(
    sources: Sources,
    settings: PricedSettings,
    earlier: Tables,
    problems: Problems,
    progress: Progress,
    memory: Memory,
    explain: bool,
    glimpse: Callable[[Sketch], None] | None = None,
) -> Tables:
    """Design a network that differs from an `earlier` one only as far as the changed choices and settings ask.

    `glimpse` is shown the plan as soon as it is sized.
    """
    problem = posed(sources, settings, earlier, problems, progress, memory)
    problem, solution = revised(problem, plan_in_hand(earlier), memory.branches, progress.part(0.12, 0.6, tr("Sizing")))
    if glimpse:
        glimpse(Sketch.of_design(solution.best))
    outcome = _outcome(problem, solution, explain, progress)
    return tabulate(outcome if explain else with_reasons(outcome, problem, solution))


def posed(
    sources: Sources,
    settings: PricedSettings,
    earlier: Tables | None,
    problems: Problems,
    progress: Progress,
    memory: Memory,
) -> Problem:
    """Read the site and build its graph, as far as the memory does not hold them."""
    progress.part(0, 0.05, tr("Reading the layers"))
    for name in CHOICES:
        if earlier and len(kept := earlier[f"choice_{name}"]):
            sources.layers.setdefault(name, Layer(name, earlier.crs.wkt, kept.shapes, kept.columns))
    if earlier and len(moved := moved_stations(earlier)):
        must = {"must": ["yes"] * len(moved)}
        sources.layers["station_sites.moved"] = Layer("stations", earlier.crs.wkt, moved, must)
    site = memory.site(sources, settings, problems, earlier.crs if earlier else None)
    site.locks = locks_of(earlier) if earlier else []
    if (problem := memory.problem(site, settings)) is None:
        progress.part(0.05, 0.12, tr("Routing"))
        problem = Problem.of(site, settings)
    memory.keep(problem)
    return problem


def _outcome(problem: Problem, solution: Solution, explain: bool, progress: Progress) -> Outcome:
    LOG.debug("The search's moves:\n%s", solution.statistics)
    progress.part(0.6, 0.62, tr("Drawing the zones"))
    outcome = answer_of(problem, solution.best)
    if explain:
        outcome = explained(outcome, problem, solution, progress.part(0.62, 0.9))
    progress.part(0.9, 1, tr("Checking"))
    return outcome


def run_check(result: Tables, parameters: dict[str, Any], catalogues: dict[str, Any]) -> Tables:
    before, settings = stored_settings(result), stored_settings(result, parameters, **catalogues)
    changed = [name for name in DECLARED if getattr(before.parameters, name) != getattr(settings.parameters, name)]
    with_the_country = set_by_country() - {name.strip().lower() for name in parameters}
    if idle := [name for name in changed if not DECLARED[name].applies_to_check and name not in with_the_country]:
        cause = tr("A check cannot apply {names}.", names=", ".join(idle))
        raise refusal(tr("Parameters"), cause, tr("Redesign, or edit a copy of the result."))
    if before.tables["unit_loads"] != settings.tables["unit_loads"]:
        cause = tr("A check cannot apply {names}.", names=tr("Unit loads"))
        raise refusal(tr("Unit loads"), cause, tr("Redesign, or edit a copy of the result."))
    outcome = restore(result, settings)
    outcome.sources = with_files(outcome.sources, files_of(catalogues.values()))
    if set(changed) - BESIDE_THE_CHOICE or before.tables != settings.tables:
        outcome.forget_alternatives()
    elif is_edited(result):
        outcome.mark_edited()
    return tabulate(outcome)


def run_owned_check(sources: Sources, settings: PricedSettings) -> Tables:
    crs, existing, buildings, findings = load_alone(sources, settings)
    analysis = Analysis(adopt(existing, buildings, settings), settings)
    outcome = Outcome(analysis, settings, crs, notes=findings, sources=sources.paths(), set_aside=existing.set_aside)
    outcome.base_map.footprints = footprints_of(analysis.design.houses.outline, analysis.design.houses.id)
    return tabulate(outcome)


def on_fresh_thread(work: Callable[[], Value]) -> Value:
    """Do the work on a new thread. pyproj 3.7 crashes on one that Qt has used before, as its pool threads are."""
    if threading.current_thread() is threading.main_thread():
        return work()
    future: Future[Value] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    thread = threading.Thread(target=run, name="SewerPlan")
    thread.start()
    thread.join()
    return future.result()
