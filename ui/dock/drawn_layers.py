"""The layers that hold what the planner draws: ordinary GeoPackage layers, saved beside the results."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsFeature, QgsGeometry, QgsProject, QgsVectorFileWriter, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument

from ...core.model.errors import refusal
from ...core.model.site import CHOICES, ChoiceKind
from ...core.model.text import tr
from ...core.result.safe_write import unused_path
from ...core.result.styles import as_qml, choice_rules
from ..compat import language, shown
from ..result_layers import CHOICES_GROUP
from .widgets import transformed

PLANT = ChoiceKind("Plant or outlets", "Point", "invert")
PLANT_FIELDS = {"invert": "double", "new": "string", "kind": "string", "spare_pe": "double"}


def create_layer(role: str, crs: Any, folder: Path) -> QgsVectorLayer:
    project, kind = QgsProject.instance(), CHOICES.get(role, PLANT)
    field = f"?field={kind.field}:{'string' if kind.words else 'double'}" * bool(kind.field)
    if kind is PLANT:
        field = "?" + "&".join(f"field={name}:{type_}" for name, type_ in PLANT_FIELDS.items())
    template = QgsVectorLayer(kind.shape + field, role, "memory")
    template.setCrs(crs)
    path, options = unused_path(folder, role), QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName = "GPKG", role
    try:
        folder.mkdir(parents=True, exist_ok=True)
        failed = QgsVectorFileWriter.writeAsVectorFormatV3(template, str(path), project.transformContext(), options)[0]
    except OSError:
        failed = True
    if failed:
        raise refusal(str(path), tr("Its folder cannot be written to."), tr("Choose another folder."))
    layer = QgsVectorLayer(f"{path}|layername={role}", shown(tr(kind.label)), "ogr")
    style, styled_as = QDomDocument(), role if role in CHOICES else "vacuum_stations"
    style.setContent(as_qml(f"choice_{styled_as}", (choice_rules(styled_as), None), language()))
    layer.importNamedStyle(style)
    root = project.layerTreeRoot()
    group = next((group for group in root.findGroups() if group.customProperty(CHOICES_GROUP)), None)
    if group is None:
        group = root.insertGroup(0, shown(tr("SewerPlan choices")))
        group.setCustomProperty(CHOICES_GROUP, True)
    project.addMapLayer(layer, False)
    group.addLayer(layer).setExpanded(bool(kind.words))
    return layer


def change(
    layer: QgsVectorLayer,
    remove: list[int],
    add: QgsGeometry | None = None,
    crs: Any = None,
    values: dict[str, Any] | None = None,
) -> None:
    """Inside the user's edit session if one is open, so that they can undo it; else saved at once."""
    own_session = not layer.isEditable()
    if own_session and not layer.startEditing():
        raise refusal(layer.name(), tr("It cannot be edited."), tr("Pick another layer, or none, to have one made."))
    layer.beginEditCommand("SewerPlan")
    layer.deleteFeatures(remove)
    if add is not None:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(transformed(add, crs, layer.crs()).coerceToType(layer.wkbType())[0])
        for name, value in (values or {}).items():
            if layer.fields().lookupField(name) >= 0:
                feature[name] = value
        layer.addFeature(feature)
    layer.endEditCommand()
    if own_session:
        save_edits(layer)
    layer.triggerRepaint()


def save_edits(layer: QgsVectorLayer) -> None:
    if layer.isEditable() and not layer.commitChanges():
        cause = tr("It could not be written ({why}).", why=" ".join(layer.commitErrors()))
        raise refusal(layer.name(), cause, tr("Save or discard its edits in QGIS."))
