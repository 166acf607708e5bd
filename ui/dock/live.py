"""The live plan: a change of the planner's redraws the shown result, with no Run."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QVBoxLayout, QWidget

from ...api import InputError
from ...core.base.text import tr
from ...core.result.changes import Changes, Sketch
from ...core.result.safe_write import unused_path
from ...core.result.schema import INPUT_KEY
from ...core.result.stored_settings import stored
from ...core.result.tables import Tables
from ..compat import language, shown
from ..result_layers import LIVE, add_result, is_draft, live_group, path_of, remove_result, result_groups
from .change_marks import ChangeMarks
from .host import Host
from .jobs import Jobs
from .recipe import Recipe
from .variant import Variant
from .widgets import button, plain_label, row

KEPT_FOR_UNDO = 8


class _State(NamedTuple):
    recipe: Recipe
    variant: Variant


class Live(QWidget):
    """The switch beside Run, and the work behind it. The live plan is a result file of its own until it is kept."""

    sketched = pyqtSignal(object)

    def __init__(self, dock: Host) -> None:
        super().__init__()
        self.dock, self.jobs, self.marks = dock, Jobs(self), ChangeMarks(dock.iface.mapCanvas())
        self.states: list[_State] = []
        self.own_files: set[Path] = set()
        """Those that may be deleted: no variant and no saved project has them."""
        self.switch, self.line = QCheckBox(shown(tr("Live"))), plain_label()
        self.switch.setToolTip(shown(tr("Redraw the plan after each change. Run makes a full search.")))
        self.switch.setChecked(True)
        self.keep_button = button(tr("Keep"), self.keep, "/mActionFileSave.svg", tr("Make this plan a variant."))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(row(self.switch, self.keep_button))
        # Several changes that come as one step start one revision.
        self.soon = QTimer(self)
        self.soon.setSingleShot(True)
        self.soon.timeout.connect(self._start)
        self.jobs.busy_changed.connect(self._after_cancelling)
        self.jobs.failed.connect(self._failed)
        self.sketched.connect(self._glimpse)
        self.is_outdated = False
        self.follow()

    @property
    def is_busy(self) -> bool:
        return self.jobs.task is not None or self.soon.isActive()

    def follow(self) -> None:
        """Follow the result that the dock shows."""
        is_live = self.dock.variant is not None and self.dock.group() is live_group(QgsProject.instance()) is not None
        self.setVisible(self.dock.variant is not None)
        self.keep_button.setEnabled(is_live)
        self._tell("")
        self.marks.clear()

    def _tell(self, text: str) -> None:
        self.line.setText(shown(text))
        self.line.setVisible(bool(text))

    def changed(self, *_: Any) -> None:
        """Start a revision soon. One that is under way is cancelled, and the next waits for its thread to end."""
        if self.jobs.task is None:
            return self.soon.start(0)
        self.is_outdated = True
        return self.jobs.cancel()

    def _after_cancelling(self, is_busy: bool) -> None:
        if self.is_outdated and not is_busy:
            self.soon.start(0)

    def _failed(self, problem: str) -> None:
        self._tell("")
        self.marks.clear()
        if not self.is_outdated:
            self.dock.say(problem)

    def stop(self) -> None:
        self.is_outdated = False
        self.soon.stop()
        self.jobs.abandon()

    def _start(self) -> None:
        dock, self.is_outdated = self.dock, False
        variant, group = dock.variant, dock.group()
        if not self.switch.isChecked() or dock.jobs.task or not variant or not group or is_draft(group):
            return
        recipe = dock.form.recipe()
        if recipe.is_like(dock.recipe()) or "network" in stored(variant.tables, INPUT_KEY):
            return
        if not self.states or self.states[-1].variant.path != variant.path:
            self.states = [_State(dock.recipe(), variant)]
        if known := [state for state in self.states if state.recipe.is_like(recipe) and state.variant.path.exists()]:
            self._show(*known[-1])
            return
        path = unused_path(dock.setup.results_folder(), shown(tr("Live plan")))
        try:
            revise = dock.runs.revision(variant.tables, path, self.sketched.emit)
        except InputError as error:
            dock.say(error.text)
            return
        self.own_files.add(path)
        self._tell(tr("Revising…"))
        self.jobs.start(lambda progress: Variant(path, revise(progress)), partial(self._revised, recipe, variant))

    def _revised(self, recipe: Recipe, before: Variant, variant: Variant) -> None:
        if self.is_outdated or not self.dock.variant or self.dock.variant.path != before.path:
            return self._tidy()
        return self._show(recipe, variant)

    def _show(self, recipe: Recipe, variant: Variant) -> None:
        dock, project = self.dock, QgsProject.instance()
        before = self.states[-1].variant.tables
        self.states = [state for state in self.states if state.variant is not variant] + [_State(recipe, variant)]
        del self.states[1:-KEPT_FOR_UNDO]
        former = live_group(project)
        group = next((each for each in result_groups(project) if path_of(each) == variant.path), None)
        if group is None:
            group = add_result(project, variant.path, shown(tr("Live plan")), like=dock.group())
            group.setCustomProperty(LIVE, 1)
            recipe.keep_with(group)
        if former is not None and former is not group:
            remove_result(project, former)
        dock.show_group(variant, group)
        self._mark(before, Sketch.of_result(variant.tables))
        self._tidy()

    def _glimpse(self, sketch: Sketch) -> None:
        """Show what a change did while its layers are still being made."""
        if self.jobs.task and not self.is_outdated:
            self._mark(self.states[-1].variant.tables, sketch)

    def _mark(self, before: Tables, after: Sketch) -> None:
        changes = Changes(Sketch.of_result(before), after)
        self._tell(changes.line(before.currency, language()))
        self.marks.show(*changes.shapes(), before.crs.wkt)

    def keep(self) -> None:
        project, dock = QgsProject.instance(), self.dock
        if group := live_group(project):
            group.setName(dock.name.text().strip() or f"{len(result_groups(project))} {shown(tr('revised'))}")
            group.removeCustomProperty(LIVE)
            dock.name.clear()
            self.spare(path_of(group))
            dock.show_group(dock.variant, group)

    def spare(self, path: Path | None) -> None:
        self.own_files -= {path}

    def discard(self) -> None:
        """Drop the live plan, whose choices a full run has taken over."""
        if group := live_group(QgsProject.instance()):
            remove_result(QgsProject.instance(), group)
        self.states = []
        self._tidy()

    def _tidy(self) -> None:
        in_use = {state.variant.path for state in self.states} | set(map(path_of, result_groups(QgsProject.instance())))
        for path in self.own_files - in_use if self.jobs.task is None else ():
            with suppress(OSError):  # Windows holds a file for a while after its layers are gone.
                path.unlink(missing_ok=True)
                self.own_files.discard(path)

    def forget(self) -> None:
        """End with this project. The plan that is shown keeps its file, so that nothing is lost."""
        self.stop()
        if self.states:
            self.spare(self.states[-1].variant.path)
        self.states = []
        self._tidy()
        self.marks.clear()
