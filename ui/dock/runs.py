"""The dock's runs: a design, a redesign and the two checks. Each makes a new variant."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsProject

from ... import api
from ...core.base.errors import refusal
from ...core.base.progress import Callback
from ...core.base.text import joined, tr
from ...core.economics.priced_settings import PricedSettings
from ...core.model.choices import CHOICES, STEERING
from ...core.model.names import name_of
from ...core.result.changes import Sketch
from ...core.result.rescue import NotSaved
from ...core.result.safe_write import unused_path
from ...core.result.tables import Tables
from ...core.search.memory import Memory
from ...core.settings.catalogue_tables import as_csv
from ...core.settings.parameters import DECLARED, set_by_country
from ...core.site.sources import role_of
from ..compat import shown
from ..result_layers import layers_in, result_groups
from ..sources import from_layer, from_terrain
from .drawn_layers import save_edits
from .host import Host
from .recipe import Recipe
from .variant import Variant

Work = Callable[[Path, Callback], object]


class Runs:
    def __init__(self, dock: Host) -> None:
        self.dock, self.memory = dock, Memory()

    def _produce(self, suggested: str, recipe: Recipe, work: Work, notice: str = "") -> None:
        """Run `work` in the background, and add its result as a variant.

        Each run writes a new file, so that nothing that is open or earlier is ever replaced.
        """
        dock = self.dock
        dock.tools.release()
        dock.live.stop()
        name = dock.name.text().strip() or f"{len(result_groups(QgsProject.instance())) + 1} {shown(suggested)}"
        path = unused_path(dock.setup.results_folder(), name)

        def produce(progress: Callback) -> tuple[Variant, str]:
            try:
                work(path, progress)
            except NotSaved as error:
                return Variant.read(error.kept), error.text
            return Variant.read(path), ""

        def add(produced: tuple[Variant, str]) -> None:
            variant, problem = produced
            dock.live.discard()
            dock.add(variant, name, recipe)
            dock.name.clear()
            dock.say(problem)
            dock.notice.tell(notice)

        dock.jobs.start(produce, add)

    def _saved_edits(self) -> Path | None:
        for layer in layers_in(self.dock.group()):
            save_edits(layer)
        return self.dock.variant.path if self.dock.variant else None

    def _inputs(self, *only: str) -> tuple[dict[str, Callable[[], Any]], dict[str, Any]]:
        """The chosen layers by role, to be read on any thread; and the API's other arguments."""
        setup = self.dock.setup
        selected = setup.selected_only.isChecked()
        pending: dict[str, Callable[[], Any]] = {
            role: from_layer(
                layer, role_of(role), layer.selectedFeatureIds() if role == "buildings" and selected else None
            )
            for role, box in self.dock.form.boxes.items()
            if role != "dem" and role in (only or [role]) and (layer := box.currentLayer())
        }
        if model := setup.existing.model.filePath():
            if "existing" in pending:
                raise refusal("existing", tr("Give the existing sewers as a layer or as a model, not both."), "")
            pending["existing"] = lambda: model
        terrain = [from_terrain(layer) for layer in setup.terrain_layers()]
        pending["dem"] = lambda: [read() for read in terrain] or None
        return pending, {"parameters": setup.values(), "catalogues": dict(setup.catalogues)}

    def _all_inputs(self) -> tuple[Callable[[], dict[str, Any]], dict[str, Any]]:
        """Return what reads every chosen layer on any thread, by its role in the API; and the settings."""
        pending, settings = self._inputs()
        setup = self.dock.setup
        lists = {"barriers": setup.barriers, **setup.facts}
        ticked = {name: [from_layer(each, name) for each in box.layers()] for name, box in lists.items()}

        def read_all() -> dict[str, Any]:
            layers = {role: read() for role, read in pending.items()}
            for name, given in ticked.items():
                drawn = [layers.pop(role) for role in list(layers) if role_of(role) == name]
                layers[name] = [*drawn, *(read() for read in given)]
            return {**dict.fromkeys(STEERING, ()), **layers}

        return read_all, settings

    def design(self, redesign: bool = False) -> None:
        earlier = self._saved_edits() if redesign else None
        read_all, settings = self._all_inputs()
        inherits_barriers = redesign and "barriers" in self.dock.recipe().absent([])

        def work(path: Path, progress: Callback) -> None:
            layers = read_all()
            choices = {name: source for name in CHOICES if (source := layers.pop(name))}
            layers["barriers"] = layers["barriers"] or (None if inherits_barriers else [])
            api.design(
                **layers,
                choices=choices,
                redesign=earlier,
                out=path,
                progress=progress,
                parameters=settings["parameters"],
                catalogues=_in_full(**settings) if redesign else settings["catalogues"],
                _memory=self.memory,
            )

        suggested = tr("redesigned") if redesign else name_of(settings["parameters"]["system"])
        self._produce(suggested, self.dock.form.recipe(), work)

    def revision(self, earlier: Tables, path: Path, glimpse: Callable[[Sketch], None]) -> Callable[[Callback], Tables]:
        """Return the work that revises a result to the form's choices and settings, and saves it."""
        read_all, settings = self._all_inputs()

        def work(progress: Callback) -> Tables:
            layers = read_all()
            choices = {name: layers.pop(name) for name in CHOICES}
            arguments = {"parameters": settings["parameters"], "catalogues": _in_full(**settings), "progress": progress}
            revised = api.design(
                **layers,
                **arguments,
                choices=choices,
                redesign=api.Result(earlier),
                out=path,
                _memory=self.memory,
                _glimpse=glimpse,
            )
            return revised._tables

        return work

    def asking(self, tables: Tables) -> Callable[[], api.Result]:
        """Return the work that gives a result its layers back, so that it can be asked why."""
        read_all, _ = self._all_inputs()

        def work() -> api.Result:
            inputs = {role: source for role, source in read_all().items() if role not in CHOICES and source is not None}
            return api.Result(tables, inputs, self.memory)

        return work

    def check_existing(self) -> None:
        pending, settings = self._inputs("existing", "existing_nodes", "buildings")

        def work(path: Path, progress: Callback) -> None:
            layers = {role: read() for role, read in pending.items()}
            api.check(layers.pop("existing"), **layers, out=path, progress=progress, **settings)

        self._produce(name_of("existing"), self.dock.form.recipe(), work)

    def check(self) -> None:
        """Check the shown variant, with the prices and the parameters that were changed since it was made."""
        source, recipe, setup = self._saved_edits(), self.dock.recipe(), self.dock.setup
        former, catalogues = recipe.setup["parameters"], dict(setup.catalogues)
        # Not the fields' names: they belong to the layers, which a check does not read.
        now = setup.parameters.values()
        changed = {name: value for name, value in now.items() if value != former.get(name, value)}
        applied = {name: value for name, value in changed.items() if DECLARED[name].applies_to_check}
        parameters = {**former, **applied}
        has_other_tables = catalogues != recipe.setup["catalogues"]

        def work(path: Path, progress: Callback) -> None:
            tables = _in_full(parameters, catalogues) if has_other_tables else None
            api.check(source, out=path, progress=progress, parameters=applied, catalogues=tables)

        idle = changed.keys() - applied.keys() - (set_by_country() if "country" in changed else set())
        names = joined([tr(DECLARED[name].help) for name in sorted(idle)], "; ")
        notice = tr("A check cannot apply these, and Redesign does: {names}.", names=names) if idle else ""
        checked = replace(recipe, setup={**recipe.setup, "parameters": parameters, "catalogues": catalogues})
        self._produce(name_of("checked"), checked, work, notice)


def _in_full(parameters: dict[str, Any], catalogues: dict[str, Any]) -> dict[str, str]:
    """Return every table in full, as CSV.

    A table that is left out would be inherited from the result, though the planner has reset it.
    """
    return {kind: as_csv(kind, table) for kind, table in PricedSettings.create(parameters, **catalogues).tables.items()}
