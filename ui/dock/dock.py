"""The workbench: its pages, its runs, and its place in the project."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsGeometry, QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QFileDialog, QLineEdit, QProgressBar, QTabWidget, QVBoxLayout, QWidget

from ... import api
from ...core.model.errors import refusal
from ...core.model.names import name_of
from ...core.model.progress import Callback
from ...core.model.site import CHOICES
from ...core.model.text import tr
from ...core.result.safe_write import unused_path
from ...core.search.memory import Memory
from ..compat import shown
from ..result_layers import add_result, path_of, result_groups, show_only
from ..sources import from_layer, from_terrain
from .choices_page import ChoicesPage
from .drawn_layers import save_edits
from .handing_over import HandingOver
from .jobs import Jobs
from .map_tools import Tools
from .result_tools import ResultTools
from .results_page import ResultsPage
from .sample import add_sample
from .setup_page import SetupPage
from .variant import Variant
from .variants_page import VariantsPage
from .widgets import button, choose_layer, plain_label, row, scrolling, zoom_to

ENTRY = ("SewerPlan", "settings")


class Dock(QgsDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__("SewerPlan", iface.mainWindow())
        self.setObjectName("SewerPlan")
        self.iface, self.project, self.tools, self.jobs = iface, QgsProject.instance(), Tools(iface), Jobs(self)
        self.setup, self.results, self.variants = SetupPage(), ResultsPage(iface.mapCanvas()), VariantsPage()
        self.choices = ChoicesPage(self.tools, self.setup)
        self.variant: Variant | None = None
        self.result_tools, self.handing_over = ResultTools(self), HandingOver(self)
        self.restoring = False
        self._lay_out()
        self._connect()
        self._restore()

    def _lay_out(self) -> None:
        self.pages = QTabWidget()
        for page, title in (
            (scrolling(self.setup), tr("Set-up")),
            (scrolling(self.choices), tr("Choices")),
            (self.results, tr("Result")),
            (self.variants, tr("Variants")),
        ):
            self.pages.addTab(page, shown(title))
        self.name, self.progress, self.problem = QLineEdit(), QProgressBar(), plain_label()
        self.name.setPlaceholderText(shown(tr("Variant name")))
        self.problem.setStyleSheet("color: #b03a00")
        self.problem_area = scrolling(self.problem)
        self.problem_area.setFixedHeight(6 * self.fontMetrics().lineSpacing())
        self.run_button = button(tr("Run"), self.run, "/mActionStart.svg")
        self.cancel_button = button(tr("Cancel"), self.jobs.cancel, "/mTaskCancel.svg")
        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(2, 2, 2, 2)
        layout.addWidget(self.pages, 1)
        layout.addWidget(self.problem_area)
        layout.addLayout(row(self.name, self.progress, self.run_button, self.cancel_button))
        self.setWidget(body)
        self._set_busy(False)
        self.say("")

    def _connect(self) -> None:
        self.jobs.busy_changed.connect(self._set_busy)
        self.jobs.progressed.connect(lambda percent: self.progress.setValue(int(percent)))
        self.jobs.staged.connect(lambda stage: self.progress.setFormat(f"{stage} %p%"))
        for signal in (self.jobs.failed, self.choices.refused):
            signal.connect(self.say)
        for signal in (self.setup.changed, self.choices.changed):
            signal.connect(self._touch)
        self.setup.sample_button.clicked.connect(self.load_sample)
        self.setup.existing.check_button.clicked.connect(self.check_existing)
        buttons = self.results.buttons
        buttons["check"].clicked.connect(self.check)
        buttons["redesign"].clicked.connect(lambda: self.run(redesign=True))
        self.variants.chosen.connect(self._switch_to)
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
        self.jobs.abandon()
        self.tools.release()
        for signal, slot in self.watched:
            signal.disconnect(slot)
        self.result_tools.shut_down()

    def _set_busy(self, busy: bool) -> None:
        for widget, when_busy in (
            (self.progress, True),
            (self.cancel_button, True),
            (self.name, False),
            (self.run_button, False),
        ):
            widget.setVisible(busy == when_busy)
        if busy:
            self.say("")
        self.results.setEnabled(not busy)
        self.variants.setEnabled(not busy)
        self.progress.setValue(0)
        self.progress.setFormat("")

    def say(self, problem: str) -> None:
        self.problem.setText(shown(problem))
        self.problem_area.setVisible(bool(problem))

    def _boxes(self) -> dict[str, Any]:
        return {**self.setup.layers, **self.choices.layers}

    def _touch(self) -> None:
        if not self.restoring:
            self.project.setDirty(True)

    def _remember(self, *_: Any) -> None:
        """Only as the project is saved: while it is cleared or read, the boxes' states mean nothing."""
        layers = {role: box.currentLayer().id() for role, box in self._boxes().items() if box.currentLayer()}
        self.project.writeEntry(*ENTRY, json.dumps({**self.setup.state(), "layers": layers}))

    def _restore(self, *_: Any) -> None:
        self.jobs.abandon()
        self.memory = Memory()
        state, self.restoring = json.loads(self.project.readEntry(*ENTRY)[0] or "{}"), True
        for role, box in self._boxes().items():
            choose_layer(box, self.project.mapLayer(state.get("layers", {}).get(role, "")))
        self.setup.restore(state)
        self.restoring = False
        self._project_changed()

    def _project_changed(self, *_: Any) -> None:
        self.settled.start(50)

    def group(self) -> Any:
        """That of the shown variant."""
        return next(
            (group for group in result_groups(self.project) if self.variant and path_of(group) == self.variant.path),
            None,
        )

    def _follow_project(self) -> None:
        """Show whichever result is on the map."""
        self.setup.follow_project()
        visible = [group for group in result_groups(self.project) if group.isVisible()]
        if self.group() is None:
            self._show(None)
        if visible and self.group() not in visible:
            self._switch_to(visible[-1])
        self.variants.refresh(self.group())

    def _show(self, variant: Variant | None) -> None:
        self.variant = variant
        self.results.show_result(variant.tables if variant else None)
        self.result_tools.forget_result()
        self.variants.refresh(self.group())

    def _switch_to(self, group: Any) -> None:
        if self.jobs.task is None and (path := path_of(group)) and path.exists():
            show_only(self.project, group)
            self.jobs.start(lambda _: Variant.read(path), self._show)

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

    def _produce(self, suggested: str, work: Callable[[Path, Callback], object]) -> None:
        """Each run writes a new file, so that nothing that is open or earlier is ever replaced."""
        name = self.name.text().strip() or f"{len(result_groups(self.project)) + 1} {shown(suggested)}"
        path = unused_path(self.setup.results_folder(), name)

        def produce(progress: Callback) -> Variant:
            work(path, progress)
            return Variant.read(path)

        self.jobs.start(produce, lambda variant: self._add(variant, name))

    def _add(self, variant: Variant, name: str) -> None:
        add_result(self.project, variant.path, name)
        self._show(variant)
        self.name.clear()
        self.pages.setCurrentWidget(self.results)

    def _saved_edits(self) -> Path | None:
        for node in self.group().findLayers() if self.group() else ():
            save_edits(node.layer())
        return self.variant.path if self.variant else None

    def _inputs(self, *only: str) -> tuple[dict[str, Callable[[], Any]], dict[str, Any]]:
        """The chosen layers by role, to be read on any thread; and the API's other arguments."""
        setup, selected = self.setup, self.setup.selected_only.isChecked()
        pending: dict[str, Callable[[], Any]] = {
            role: from_layer(layer, role, layer.selectedFeatureIds() if role == "buildings" and selected else None)
            for role, box in self._boxes().items()
            if role != "dem" and role in (only or [role]) and (layer := box.currentLayer())
        }
        if model := setup.existing.model.filePath():
            if "existing" in pending:
                raise refusal("existing", tr("Give the existing sewers as a layer or as a model, not both."), "")
            pending["existing"] = lambda: model
        terrain = [from_terrain(layer) for layer in setup.terrain_layers()]
        pending["dem"] = lambda: [read() for read in terrain] or None
        return pending, {"parameters": setup.values(), "catalogues": dict(setup.catalogues)}

    def run(self, redesign: bool = False) -> None:
        try:
            earlier = self._saved_edits() if redesign else None
            pending, settings = self._inputs()
            barriers = [from_layer(layer, "barriers") for layer in self.setup.barriers.layers()]
        except api.InputError as error:
            return self.say(error.text)

        def work(path: Path, progress: Callback) -> None:
            layers = {role: read() for role, read in pending.items()}
            choices = {name: layers.pop(name) for name in CHOICES if name in layers}
            api.design(
                **layers,
                barriers=[read() for read in barriers],
                choices=choices,
                redesign=earlier,
                out=path,
                progress=progress,
                _memory=self.memory,
                **settings,
            )

        return self._produce(tr("redesigned") if redesign else name_of(settings["parameters"]["system"]), work)

    def check_existing(self) -> None:
        try:
            pending, settings = self._inputs("existing", "existing_nodes", "buildings")
        except api.InputError as error:
            return self.say(error.text)

        def work(path: Path, progress: Callback) -> None:
            layers = {role: read() for role, read in pending.items()}
            api.check(layers.pop("existing"), **layers, out=path, progress=progress, **settings)

        return self._produce(name_of("existing"), work)

    def check(self) -> None:
        try:
            source = self._saved_edits()
        except api.InputError as error:
            return self.say(error.text)
        return self._produce(name_of("checked"), lambda path, progress: api.check(source, out=path, progress=progress))

    def _open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self, shown(tr("SewerPlan result")), str(self.setup.results_folder()), "GeoPackage (*.gpkg)"
        )
        if name:
            self.jobs.start(lambda _: Variant.read(Path(name)), lambda variant: self._add(variant, Path(name).stem))
