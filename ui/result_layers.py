"""A result in the project: one group of styled layers. The groups are the project's variants."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis.core import QgsLayerTreeGroup, QgsMapLayerStyle, QgsProject, QgsVectorLayer

from ..core.base.text import tr
from ..core.result.geopackage import filled_layers, read_styles
from ..core.result.schema import LAYERS
from .compat import shown

RESULT, CHOICES_GROUP = "sewerplan/result", "sewerplan/choices"
DRAFT = "sewerplan/draft"
"""Marks a copy made for editing. Every other result is a record, and read-only."""
LIVE = "sewerplan/live"
"""Marks the one result that the next change replaces."""
IN_SIGHT = ("findings", "plants", "stations", "pipes", "buildings", "zones")
"""The others are folded into a group of their own."""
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
    "buildings",
    "zones",
    "easements",
    "set_aside",
    "connections",
    "settlements",
    "agglomerations",
    "comparison",
    "quantities",
    "finance",
    "stages",
    "cash_flow",
    "plots",
)


def add_result(
    project: QgsProject, path: Path, name: str, is_draft: bool = False, like: Any = None
) -> QgsLayerTreeGroup:
    """Add a result as a group, with the same layers ticked as in the group that it is to be `like`."""
    root, styles = project.layerTreeRoot(), read_styles(path)
    # Below the planner's own choices, which must stay in sight.
    group = root.insertGroup(int(bool(root.children() and root.children()[0].customProperty(CHOICES_GROUP))), name)
    group.setCustomProperty(RESULT, True)
    group.setCustomProperty(DRAFT, int(is_draft))
    unticked = (
        {role_in(node.layer()) for node in like.findLayers() if node.layer() and not node.itemVisibilityChecked()}
        if like
        else set()
    )
    folds: dict[str, Any] = {}
    for role in filter({*filled_layers(path), "pipes", "findings"}.__contains__, TOP_DOWN):
        layer = _styled_layer(path, role, styles[role])
        project.addMapLayer(layer, False)
        # What is drawn over the pipes must stay over them, so there are two folded groups.
        fold = tr("Details") if TOP_DOWN.index(role) < TOP_DOWN.index("pipes") else tr("More")
        if role not in IN_SIGHT and fold not in folds:
            folds[fold] = group.addGroup(shown(fold))
            folds[fold].setExpanded(False)
        node = (group if role in IN_SIGHT else folds[fold]).addLayer(layer)
        node.setExpanded(role in ("pipes", "zones"))
        node.setItemVisibilityChecked(role not in unticked)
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


def _styled_layer(path: Path, role: str, styles: dict[str, str]) -> QgsVectorLayer:
    """Open a layer with the first of these styles, and with all of them in its Styles menu."""
    # To load the default style itself, QGIS would open the file again, which doubles the time.
    options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
    layer = QgsVectorLayer(f"{path}|layername={role}", shown(tr(LAYERS[role].label)), "ogr", options)
    manager = layer.styleManager()
    for number, (title, qml) in enumerate(styles.items()):
        if number:
            manager.addStyle(title, QgsMapLayerStyle(qml))
        else:
            QgsMapLayerStyle(qml).writeToLayer(layer)
            manager.renameStyle(manager.currentStyle(), title)
    return layer


def layer_of(group: Any, role: str) -> Any:
    """Find a result's layer by its source, since a change of style clears a layer's custom properties."""
    return next((layer for layer in layers_in(group) if role_in(layer) == role), None)


def role_in(layer: Any) -> str:
    _, _, options = layer.source().partition("|layername=")
    role, _, _ = options.partition("|")
    return role


def live_group(project: QgsProject) -> Any:
    return next((group for group in result_groups(project) if group.customProperty(LIVE)), None)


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
