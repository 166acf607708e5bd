"""The layers that hold what the planner draws: ordinary GeoPackage layers, saved beside the results."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsFeature, QgsGeometry, QgsProject, QgsVectorFileWriter, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument

from ...core.base.errors import refusal
from ...core.base.text import tr
from ...core.model.choices import CHOICES, FACTS, POINTS, ChoiceField, ChoiceKind
from ...core.result.safe_write import unused_path
from ...core.result.styles import drawn_qml
from ...core.site.sources import role_of
from ..compat import language, python_value, shown
from ..result_layers import CHOICES_GROUP
from .history import History
from .widgets import transformed

PLANT_FIELDS = (ChoiceField("invert"), ChoiceField("new", str), ChoiceField("kind", str), ChoiceField("spare_pe"))
PLANT = ChoiceKind("Plant or outlets", POINTS, PLANT_FIELDS)
DRAWN_KINDS = {
    name if shape == kind.shape else f"{name}.{shape.lower()}": replace(kind, shapes=(shape,))
    for name, kind in CHOICES.items()
    for shape in kind.shapes
}
"""A layer holds one type of shape, so a fact that may be an area or a point has two: "loads" and "loads.point"."""


def create_layer(role: str, crs: Any, folder: Path) -> QgsVectorLayer:
    project, kind = QgsProject.instance(), DRAWN_KINDS.get(role, PLANT)
    fields = "&".join(f"field={each.name}:{'string' if each.type is str else 'double'}" for each in kind.fields)
    # A village that is picked may have several parts.
    shape = "Multi" * (role_of(role) in FACTS and role != "station_sites") + kind.shape
    template = QgsVectorLayer(f"{shape}?{fields}", role, "memory")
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
    set_style(layer, role_of(role), kind)
    root = project.layerTreeRoot()
    group = next((group for group in root.findGroups() if group.customProperty(CHOICES_GROUP)), None)
    if group is None:
        group = root.insertGroup(0, shown(tr("SewerPlan choices")))
        group.setCustomProperty(CHOICES_GROUP, True)
    project.addMapLayer(layer, False)
    group.addLayer(layer).setExpanded(role in ("routes", "zones"))
    return layer


def set_style(layer: QgsVectorLayer, name: str, kind: ChoiceKind) -> None:
    style = QDomDocument()
    style.setContent(drawn_qml(name, kind, language()))
    layer.importNamedStyle(style)


def is_ours(layer: QgsVectorLayer, role: str) -> bool:
    """Whether `create_layer` made it. Any other is the user's."""
    node = QgsProject.instance().layerTreeRoot().findLayer(layer.id())
    return bool(node and node.parent().customProperty(CHOICES_GROUP)) and layer.source().endswith(f"|layername={role}")


def own_layers(role: str) -> list[QgsVectorLayer]:
    return [layer for layer in QgsProject.instance().mapLayers().values() if is_ours(layer, role)]


def show_alone(role: str, chosen: QgsVectorLayer | None) -> None:
    """Show only the chosen one of our layers for a role: marks that do not count must not stay on the map."""
    for layer in own_layers(role):
        QgsProject.instance().layerTreeRoot().findLayer(layer.id()).setItemVisibilityChecked(layer is chosen)


class Mark(NamedTuple):
    """A drawn feature by what it holds, since its id changes when it is saved or put back."""

    wkt: str
    values: dict[str, Any]

    @classmethod
    def of(cls, feature: QgsFeature) -> Mark:
        values = zip(feature.fields().names(), map(python_value, feature.attributes()))
        return cls(
            feature.geometry().asWkt(), {name: value for name, value in values if name != "fid" and value is not None}
        )

    def placed(self, crs: Any, layer: QgsVectorLayer) -> Mark:
        """Return the mark, which is in `crs`, as `layer` would hold it."""
        shape, *_ = transformed(QgsGeometry.fromWkt(self.wkt), crs, layer.crs()).coerceToType(layer.wkbType())
        known = {name: value for name, value in self.values.items() if layer.fields().lookupField(name) >= 0}
        return Mark(shape.asWkt(), {name: value for name, value in known.items() if value is not None})


def marks_of(layer: QgsVectorLayer) -> list[Mark]:
    return [Mark.of(feature) for feature in layer.getFeatures() if feature.hasGeometry()]


def change(history: History, layer: QgsVectorLayer, remove: list[Mark], add: list[Mark]) -> None:
    layer_id = layer.id()
    history.do(lambda: swap(layer_id, remove, add), lambda: swap(layer_id, add, remove))


def swap(layer_id: str, remove: list[Mark], add: list[Mark]) -> None:
    if (layer := QgsProject.instance().mapLayer(layer_id)) is None:
        return
    present = [(feature.id(), Mark.of(feature)) for feature in layer.getFeatures()]
    with editing(layer):
        for mark in remove:
            # A layer of the user's may have filled in fields of its own.
            alike = [(feature_id, found) for feature_id, found in present if _holds(found, mark)]
            for feature_id, found in alike[-1:]:
                layer.deleteFeature(feature_id)
                present.remove((feature_id, found))
        for mark in add:
            feature = QgsFeature(layer.fields())
            feature.setGeometry(QgsGeometry.fromWkt(mark.wkt))
            for name, value in mark.values.items():
                feature[name] = value
            layer.addFeature(feature)


def _holds(found: Mark, wanted: Mark) -> bool:
    return found.wkt == wanted.wkt and wanted.values.items() <= found.values.items()


@contextmanager
def editing(layer: QgsVectorLayer) -> Iterator[None]:
    """Edit a layer: inside the user's edit session if one is open, and else saved at once."""
    own_session = not layer.isEditable()
    if own_session and not layer.startEditing():
        raise refusal(layer.name(), tr("It cannot be edited."), tr("Pick another layer, or none, to have one made."))
    layer.beginEditCommand("SewerPlan")
    yield
    layer.endEditCommand()
    if own_session:
        save_edits(layer)
    layer.triggerRepaint()


def save_edits(layer: QgsVectorLayer) -> None:
    if layer.isEditable() and not layer.commitChanges():
        cause = tr("It could not be written ({why}).", why=" ".join(layer.commitErrors()))
        raise refusal(layer.name(), cause, tr("Save or discard its edits in QGIS."))
