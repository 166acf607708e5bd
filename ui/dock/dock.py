"""The workbench: its pages, its runs, and its place in the project."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsGeometry, QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QFileDialog, QLineEdit, QProgressBar, QTabWidget, QToolButton, QVBoxLayout, QWidget

from ...core.base.errors import InputError
from ...core.base.input_names import INPUT_NAMES
from ...core.base.text import joined, tr
from ...core.model.choices import CHOICES
from ...core.site.sources import role_of
from ..compat import shown
from ..result_layers import add_result, is_draft, layer_of, live_group, path_of, protect, result_groups, show_only
from .choices_page import ChoicesPage
from .facts_page import FactsPage
from .handing_over import HandingOver
from .history import History
from .jobs import Jobs
from .live import Live
from .map_tools import Tools
from .recipe import Form, Recipe
from .result_tools import ResultTools
from .results_page import ResultsPage
from .runs import Runs
from .sample import add_sample
from .setup_page import SetupPage
from .variant import Variant
from .variants_page import VariantsPage
from .why_tool import WhyTool
from .widgets import Banner, FittedArea, button, choose_by_id, row, scrolling, zoom_to

ENTRY = ("SewerPlan", "settings")


class Dock(QgsDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__("SewerPlan", iface.mainWindow())
        self.setObjectName("SewerPlan")
        self.iface, self.project = iface, QgsProject.instance()
        self.tools, self.jobs, self.history = Tools(iface, self), Jobs(self), History(iface, self)
        self.setup, self.results, self.variants = SetupPage(), ResultsPage(iface.mapCanvas()), VariantsPage()
        self.choices = ChoicesPage(self.tools, self.setup, self.history, lambda role: layer_of(self.group(), role))
        self.facts = FactsPage(self.setup, self.choices, lambda: layer_of(self.group(), "settlements"))
        self.form = Form(self.setup, self.choices, self.history)
        self.variant: Variant | None = None
        self.shown_pipes = ""
        """The id of the shown variant's layer of pipes. A path would not tell a file from the one that replaced it."""
        self.result_tools, self.handing_over = ResultTools(self), HandingOver(self)
        self.live, self.why_tool = Live(self), WhyTool(self)
        self.restoring = False
        self._lay_out()
        self._connect()
        self._restore()

    def _lay_out(self) -> None:
        self.pages = QTabWidget()
        self.pages.setElideMode(Qt.TextElideMode.ElideRight)
        for page, title in (
            (scrolling(self.setup), tr("Set-up")),
            (scrolling(self.facts), tr("Facts")),
            (scrolling(self.choices), tr("Choices")),
            (self.results, tr("Result")),
            (self.variants, tr("Variants")),
        ):
            self.pages.addTab(page, shown(title))
        self.name, self.progress = QLineEdit(), QProgressBar()
        self.problem, self.notice = Banner(is_error=True), Banner(is_error=False)
        self.name.setPlaceholderText(shown(tr("Variant name")))
        self.problem_area = FittedArea(self.problem, share=0.4)
        self.undo_button = QToolButton()
        self.undo_button.setDefaultAction(self.history.undo)
        self.run_button = button(tr("Run"), self.run, "/mActionStart.svg")
        self.cancel_button = button(tr("Cancel"), self.jobs.cancel, "/mTaskCancel.svg")
        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(2, 2, 2, 2)
        layout.addWidget(self.pages, 1)
        layout.addWidget(self.problem_area)
        layout.addWidget(self.notice)
        layout.addWidget(self.live.line)
        layout.addLayout(
            row(self.undo_button, self.name, self.progress, self.live, self.run_button, self.cancel_button)
        )
        self.setWidget(body)
        self._set_busy(False)
        self.say("")

    def _connect(self) -> None:
        self.jobs.busy_changed.connect(self._set_busy)
        self.jobs.progressed.connect(lambda percent: self.progress.setValue(int(percent)))
        self.jobs.staged.connect(lambda stage: self.progress.setFormat(f"{stage} %p%"))
        for signal in (self.jobs.failed, self.tools.refused):
            signal.connect(self.say)
        # After the step has ended, which clears the messages.
        self.history.refused.connect(self.say, Qt.ConnectionType.QueuedConnection)
        for signal in (self.tools.used, self.history.stack.indexChanged):
            signal.connect(self._clear_messages)
        for signal in (self.setup.changed, self.choices.changed):
            signal.connect(self._touch)
        for signal in (self.history.stack.indexChanged, self.setup.table_changed, self.live.switch.toggled):
            signal.connect(self.live.changed)
        self.setup.sample_button.clicked.connect(self.load_sample)
        self.setup.existing.check_button.clicked.connect(lambda: self._try(self.runs.check_existing))
        self.results.buttons["check"].clicked.connect(lambda: self._try(self.runs.check))
        self.results.buttons["redesign"].clicked.connect(lambda: self.run(redesign=True))
        self.variants.copy_button.clicked.connect(lambda: self._try(self.result_tools.copy_to_edit))
        self.variants.chosen.connect(self.switch_to)
        self.variants.open_button.clicked.connect(self._open)
        # Layers come and go in bursts: look once they have settled.
        self.settled = QTimer(self)
        self.settled.setSingleShot(True)
        self.settled.timeout.connect(self._follow_project)
        root = self.project.layerTreeRoot()
        self.watched = [
            (signal, self._project_changed)
            for signal in (root.addedChildren, root.removedChildren, root.nameChanged, root.visibilityChanged)
        ]
        self.watched += [
            (self.project.readProject, self._restore),
            (self.project.cleared, self._restore),
            (self.project.writeProject, self._remember),
        ]
        for signal, slot in self.watched:
            signal.connect(slot)

    def shut_down(self) -> None:
        self.settled.stop()
        if self.project.isDirty():
            self._remember()
        self.restoring = True
        self.live.forget()
        self.history.stack.indexChanged.disconnect(self.live.changed)
        self.jobs.abandon()
        self.tools.shut_down()
        self.history.shut_down()
        for signal, slot in self.watched:
            signal.disconnect(slot)
        self.result_tools.shut_down()

    def _set_busy(self, busy: bool) -> None:
        for widget, when_busy in (
            (self.progress, True),
            (self.cancel_button, True),
            (self.undo_button, False),
            (self.name, False),
            (self.run_button, False),
        ):
            widget.setVisible(busy == when_busy)
        if busy:
            self._clear_messages()
        self.results.setEnabled(not busy)
        self.variants.setEnabled(not busy)
        self.progress.setValue(0)
        self.progress.setFormat("")

    def say(self, problem: str) -> None:
        self.problem_area.tell(problem)

    def _clear_messages(self, *_: Any) -> None:
        """Clear the problem and the notice, which are about a state that is no more."""
        self.say("")
        self.notice.tell("")

    def _try(self, action: Callable[[], None]) -> None:
        try:
            action()
        except InputError as error:
            self.say(error.text)

    def _touch(self) -> None:
        self._clear_messages()
        if not self.restoring:
            self.project.setDirty(True)

    def _remember(self, *_: Any) -> None:
        """Write the set-up into the project.

        This is done only as the project is saved: while it is cleared or read, the boxes' states mean nothing.
        """
        self.live.spare(path_of(live_group(self.project)))
        self.project.writeEntry(*ENTRY, json.dumps({**self.setup.state(), "layers": self.form.layer_ids()}))

    def _restore(self, *_: Any) -> None:
        self.jobs.abandon()
        self.tools.release()
        self.history.stack.clear()
        self.live.forget()
        self.runs, self.why_tool.asked = Runs(self), None
        state, self.restoring = json.loads(self.project.readEntry(*ENTRY)[0] or "{}"), True
        for role, box in self.form.boxes.items():
            choose_by_id(box, state.get("layers", {}).get(role))
        self.setup.restore(state)
        self.restoring = False
        self.keeps_settings = bool(state)
        """Whether to keep the settings saved with the project, which may be newer than its first variant's."""
        self._project_changed()

    def _project_changed(self, *_: Any) -> None:
        self.settled.start(50)

    def group(self) -> Any:
        """Return the layer group of the shown variant, or None."""
        return next((group for group in result_groups(self.project) if _pipes_id(group) == self.shown_pipes), None)

    def recipe(self) -> Recipe:
        """Return the recipe of the shown variant; with none shown, that of the form."""
        kept = Recipe.kept_with(self.group()) if self.group() else None
        return kept or (Recipe.of_result(self.variant.tables) if self.variant else self.form.recipe())

    def _follow_project(self) -> None:
        """Show whichever result is on the map."""
        self.setup.follow_project()
        groups = result_groups(self.project)
        for group in groups:
            protect(group)
        visible = [group for group in groups if group.isVisible()]
        if self.group() is None:
            self.show_group(None, None)
        if visible and self.group() not in visible:
            self.switch_to(visible[-1], not self.keeps_settings)
        self.keeps_settings = False
        self.variants.refresh(self.group())

    def show_group(self, variant: Variant | None, group: Any) -> None:
        self.variant, self.shown_pipes = variant, _pipes_id(group) if group else ""
        is_stale = variant is not None and (is_draft(group) or variant.is_out_of_date)
        self.results.show_result(variant.tables if variant else None, is_stale)
        self.result_tools.forget_result()
        self.live.follow()
        if group:
            show_only(self.project, group)
        self.variants.refresh(self.group())

    def switch_to(self, group: Any, with_settings: bool = True) -> None:
        path, pipes = path_of(group), _pipes_id(group)
        if self.jobs.task is not None or path is None or not path.exists():
            return

        def show(variant: Variant) -> None:
            # The group may have gone, or given way to a newer one, while its file was read.
            self._project_changed()
            for found in result_groups(self.project):
                if _pipes_id(found) != pipes or not found.itemVisibilityChecked():
                    continue
                self.show_group(variant, found)
                if with_settings:
                    self._try(self._bring_back)

        self.live.stop()
        show_only(self.project, group)
        self.jobs.start(lambda _: Variant.read(path), show)

    def _bring_back(self) -> None:
        recipe, lines = self.recipe(), []
        if self.form.bring_back(recipe, self.group().name()):
            lines.append(tr("The settings and choices are now this variant's. Undo returns to those before."))
        if absent := recipe.absent(list(self.form.boxes)):
            names = joined([INPUT_NAMES.get(role) or tr(CHOICES[role_of(role)].label) for role in absent], ", ")
            lines.append(tr("Not in the project: {names}. Redesign reads them from their files.", names=names))
        self.notice.tell(joined(lines))

    def load_sample(self) -> None:
        layers = add_sample(self.project)
        for role, layer in layers.items():
            self.setup.layers[role].setLayer(layer)
        self.pages.setCurrentIndex(0)
        zoom_to(
            self.iface.mapCanvas(),
            QgsGeometry.fromRect(layers["buildings"].extent()),
            layers["buildings"].crs(),
            flash=False,
        )

    def add(self, variant: Variant, name: str, recipe: Recipe | None, is_draft: bool = False) -> None:
        """Add a variant to the project and show it. With no recipe, the settings are taken from its file."""
        group = add_result(self.project, variant.path, name, is_draft)
        self.show_group(variant, group)
        if recipe:
            recipe.keep_with(group)
        else:
            self._try(self._bring_back)
        self.pages.setCurrentWidget(self.results)

    def run(self, redesign: bool = False) -> None:
        self._try(lambda: self.runs.design(redesign))

    def _open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self, shown(tr("SewerPlan result")), str(self.setup.results_folder()), "GeoPackage (*.gpkg)"
        )
        if name:
            self.open(Path(name))

    def open(self, path: Path) -> None:
        self.jobs.start(lambda _: Variant.read(path), lambda variant: self.add(variant, path.stem, None))


def _pipes_id(group: Any) -> str:
    return layer_of(group, "pipes").id()
