"""A result in the project: one group of styled layers. The groups are the project's variants."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis.core import QgsLayerTreeGroup, QgsMapLayerStyle, QgsProject, QgsVectorLayer

from ..core.base.text import tr
from ..core.result.geopackage import read_styles
from ..core.result.schema import LAYERS
from .compat import shown

RESULT, CHOICES_GROUP = "sewerplan/result", "sewerplan/choices"
DRAFT = "sewerplan/draft"
"""Marks a copy made for editing. Every other result is a record, and read-only."""
TOP_DOWN = (
    "findings",
    "plants",
    "stations",
    "remedies",
    "crossings",
    "nodes",
    "lifts",
    "devices",
    "pipes",
    "easements",
    "set_aside",
    "connections",
    "buildings",
    "zones",
    "settlements",
    "agglomerations",
    "comparison",
    "quantities",
    "finance",
    "stages",
    "cash_flow",
    "plots",
)


def add_result(project: QgsProject, path: Path, name: str, is_draft: bool = False) -> QgsLayerTreeGroup:
    root, styles = project.layerTreeRoot(), read_styles(path)
    # Below the planner's own choices, which must stay in sight.
    group = root.insertGroup(int(bool(root.children() and root.children()[0].customProperty(CHOICES_GROUP))), name)
    group.setCustomProperty(RESULT, True)
    group.setCustomProperty(DRAFT, int(is_draft))
    for role in TOP_DOWN:
        layer = QgsVectorLayer(f"{path}|layername={role}", shown(tr(LAYERS[role].label)), "ogr")
        if not layer.featureCount() and role not in ("pipes", "findings"):
            continue
        if len(styles[role]) > 1:
            _offer_styles(layer, styles[role])
        project.addMapLayer(layer, False)
        group.addLayer(layer).setExpanded(role in ("pipes", "zones"))
    protect(group)
    show_only(project, group)
    return group


def is_draft(group: Any) -> bool:
    return bool(int(group.customProperty(DRAFT, 0)))


def layers_in(group: Any) -> list[Any]:
    return [node.layer() for node in group.findLayers() if node.layer()] if group else []


def protect(group: Any) -> None:
    for layer in [] if is_draft(group) else layers_in(group):
        if isinstance(layer, QgsVectorLayer) and is_same_file(file_of(layer), path_of(group)):
            layer.setReadOnly(True)


def remove_result(project: QgsProject, group: Any) -> None:
    project.removeMapLayers(group.findLayerIds())
    group.parent().removeChildNode(group)


def file_of(layer: Any) -> Path:
    return Path(layer.source().partition("|")[0])


def is_same_file(one: Path, other: Path | None) -> bool:
    """Return whether two paths are one file. Their text cannot tell: on Windows it differs in slashes and case."""
    return other is not None and os.path.exists(one) and os.path.exists(other) and one.samefile(other)


def _offer_styles(layer: QgsVectorLayer, styles: dict[str, str]) -> None:
    """Add these styles to the layer's Styles menu."""
    manager = layer.styleManager()
    for number, (title, qml) in enumerate(styles.items()):
        if number:
            manager.addStyle(title, QgsMapLayerStyle(qml))
        else:
            manager.renameStyle(manager.currentStyle(), title)


def layer_of(group: Any, role: str) -> Any:
    """Find a result's layer by its source, since a change of style clears a layer's custom properties."""
    return next((layer for layer in layers_in(group) if layer.source().split("|")[1:2] == [f"layername={role}"]), None)


def path_of(group: Any) -> Path | None:
    layer = layer_of(group, "pipes")
    return file_of(layer) if layer else None


def result_groups(project: QgsProject) -> list[Any]:
    """Return the project's groups of results, the oldest first."""
    groups = project.layerTreeRoot().findGroups(True)
    return [group for group in reversed(groups) if group.customProperty(RESULT) and path_of(group)]


def show_only(project: QgsProject, chosen: Any) -> None:
    for group in result_groups(project):
        group.setItemVisibilityChecked(group is chosen)
        group.setExpanded(False)
    chosen.setExpanded(True)
