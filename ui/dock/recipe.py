"""What a variant was made from: kept with it in the project, and brought back to the dock when it is chosen."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsProject

from ...core.result.schema import INPUT_KEY
from ...core.result.stored_settings import own_catalogues, stored, stored_settings
from ...core.result.tables import Tables
from ...core.site.sources import role_of
from ..result_layers import file_of, is_same_file
from .choices_page import ChoicesPage
from .drawn_layers import DRAWN_KINDS, Mark, create_layer, is_ours, marks_of, own_layers, show_alone, swap
from .history import History
from .setup_page import SetupPage
from .widgets import choose_by_id, qgis_geometry

PROPERTY = "sewerplan/recipe"
DRAWN = ("plant", *DRAWN_KINDS)
"""The roles whose layers change from run to run, so that their features are kept too."""
MOST_MARKS = 2000
"""The most features of a layer that are kept. A larger one was not drawn by hand, and would swell the project."""
ABSENT = "absent"
"""Stands for the id of a layer that the project does not have."""


@dataclass(frozen=True)
class Recipe:
    setup: dict[str, Any]
    """The state of the set-up page, as `SetupPage.state` gives it."""
    layers: dict[str, str]
    """Ids by role."""
    marks: dict[str, list[Mark]] = field(default_factory=dict)
    crs: dict[str, str] = field(default_factory=dict)
    """The CRS of each role's marks, as WKT."""
    selected: list[int] = field(default_factory=list)

    @classmethod
    def kept_with(cls, group: Any) -> Recipe | None:
        if not (text := group.customProperty(PROPERTY)):
            return None
        recipe = cls(**json.loads(text))
        return replace(recipe, marks={role: [Mark(*mark) for mark in marks] for role, marks in recipe.marks.items()})

    def keep_with(self, group: Any) -> None:
        group.setCustomProperty(PROPERTY, json.dumps(asdict(self)))

    @classmethod
    def of_result(cls, tables: Tables) -> Recipe:
        """Return the recipe of a result that the dock did not make, from what its file records."""
        settings, sources = stored_settings(tables), stored(tables, INPUT_KEY)
        if "network" in sources:  # So a check calls the existing sewers.
            sources["existing"] = sources.pop("network")
        model = sources.pop("existing") if sources.get("existing", "").lower().endswith(".inp") else ""
        terrain = [_layer_id(source) for source in sources.pop("dem", "").splitlines()]
        setup = {
            "parameters": asdict(settings.parameters),
            "catalogues": own_catalogues(settings),
            "tiles": terrain[1:],
            "barriers": [_layer_id(source) for name, source in sources.items() if role_of(name) == "barriers"],
            "selected_only": False,
            "model": model,
        }
        layers = {role: _layer_id(source) for role, source in sources.items()} | dict(zip(["dem"], terrain))
        marks = {name: _stored_marks(tables, name) for name in DRAWN_KINDS}
        plant = QgsProject.instance().mapLayer(layers.get("plant", ""))
        if "plant" in layers and (plant is None or is_ours(plant, "plant")):
            marks["plant"] = _outlets(tables)
        return cls(setup, layers, marks, dict.fromkeys(marks, tables.crs.wkt))

    def is_like(self, other: Recipe) -> bool:
        """Return whether both give the same plan. Which layer holds the marks, and in what order, does not matter."""

        def essence(recipe: Recipe) -> tuple[Any, ...]:
            layers = {role: layer for role, layer in recipe.layers.items() if role not in recipe.marks}
            marks = {role: sorted(map(repr, own)) for role, own in recipe.marks.items() if own}
            return {**recipe.setup, "folder": ""}, layers, marks, recipe.selected

        return essence(self) == essence(other)

    def absent(self, roles: list[str]) -> list[str]:
        """Return those of the roles whose layers the project no longer has."""
        ids = {role: [self.layers[role]] for role in roles if role in self.layers and role not in self.marks}
        ids["dem"] = ids.get("dem", []) + self.setup["tiles"]
        ids["barriers"] = self.setup["barriers"]
        ids |= self.setup.get("facts", {})
        return [role for role, own in ids.items() if not all(map(QgsProject.instance().mapLayer, own))]


def _layer_id(source: str) -> str:
    path, _, options = source.partition("|")
    for layer in QgsProject.instance().mapLayers().values():
        if is_same_file(file_of(layer), Path(path)) and options in ("", layer.source().partition("|")[2]):
            return layer.id()
    return ABSENT


def _stored_marks(tables: Tables, name: str) -> list[Mark]:
    kind = DRAWN_KINDS[name]
    return [
        Mark(qgis_geometry(row["geometry"]).asWkt(), {each.name: row[each.stored] for each in kind.fields})
        for row in tables[f"choice_{role_of(name)}"].features()
        if row["geometry"].geom_type.endswith(kind.shape)
    ]


def _outlets(tables: Tables) -> list[Mark]:
    """Return as marks the outlets that the planner gave. Format 1 has no table of plants."""
    plants = {row["node"]: row for row in tables["plants"].rows()}
    nodes, marks = tables["nodes"], []
    for place in np.flatnonzero(np.array(nodes["kind"]) == "plant"):
        plant = plants.get(nodes["id"][place], {})
        if not plant.get("offered"):
            values = {"new": "yes" if plant.get("new") else "no", "spare_pe": plant.get("spare_pe")}
            marks.append(Mark(qgis_geometry(nodes.shapes[place]).asWkt(), values))
    return marks


class Form:
    """Reads the dock's set-up and choices as a recipe, and sets them from one."""

    def __init__(self, setup: SetupPage, choices: ChoicesPage, history: History) -> None:
        self.setup, self.history = setup, history
        self.boxes: dict[str, Any] = {**setup.layers, **choices.layers}

    def layer_ids(self) -> dict[str, str]:
        return {role: box.currentLayer().id() for role, box in self.boxes.items() if box.currentLayer()}

    def recipe(self) -> Recipe:
        drawn = {role: self.boxes[role].currentLayer() for role in DRAWN}
        drawn = {role: layer for role, layer in drawn.items() if layer and layer.featureCount() <= MOST_MARKS}
        marks = {role: marks_of(layer) for role, layer in drawn.items()}
        crs = {role: layer.crs().toWkt() for role, layer in drawn.items()}
        return Recipe(self.setup.state(), self.layer_ids(), marks, crs, self._selected())

    def _selected(self) -> list[int]:
        buildings = self.boxes["buildings"].currentLayer()
        return sorted(buildings.selectedFeatureIds()) if buildings and self.setup.selected_only.isChecked() else []

    def bring_back(self, recipe: Recipe, name: str) -> bool:
        """Restore a recipe as one step that can be undone, so that what was set since the last run is not lost.

        Returns whether anything changed. `name` is the variant's.
        """
        before = self.recipe()
        layers = {**recipe.layers, **{role: self._layer_holding(role, recipe, name) for role in recipe.marks}}
        # Where results go is no part of a variant.
        wanted = replace(recipe, layers=layers, setup={**recipe.setup, "folder": before.setup["folder"]})
        self._set(wanted)
        if has_changed := self.recipe() != before:
            self.history.do(lambda: self._set(wanted), lambda: self._set(before))
        return has_changed

    def _layer_holding(self, role: str, recipe: Recipe, name: str) -> str:
        """Return the id of a layer with just the recipe's marks for a role, made if need be.

        What was drawn since stays in its own layer.
        """
        project, crs = QgsProject.instance(), QgsCoordinateReferenceSystem.fromWkt(recipe.crs[role])
        marks, former = recipe.marks[role], project.mapLayer(recipe.layers.get(role, ""))
        if former and marks_of(former) == marks:
            return former.id()
        if not marks:
            return ABSENT
        for layer in own_layers(role):
            if marks_of(layer) == [mark.placed(crs, layer) for mark in marks]:
                return layer.id()
        layer = create_layer(role, crs, self.setup.results_folder())
        layer.setName(f"{layer.name()} ({name})")
        swap(layer.id(), [], [mark.placed(crs, layer) for mark in marks])
        return layer.id()

    def _set(self, recipe: Recipe) -> None:
        for role, box in self.boxes.items():
            choose_by_id(box, recipe.layers.get(role))
        self.setup.restore(recipe.setup)
        for role in DRAWN:
            show_alone(role, self.boxes[role].currentLayer())
        if recipe.selected and (buildings := self.boxes["buildings"].currentLayer()):
            buildings.selectByIds(recipe.selected)
