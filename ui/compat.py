"""What differs between QGIS 3.22 and 4, and the language that QGIS speaks."""

from __future__ import annotations

from functools import cache
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsLegendStyle,
    QgsMapLayerProxyModel,
    QgsProcessing,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterNumber,
    QgsWkbTypes,
)
from qgis.PyQt import QtCore, QtGui, QtWidgets

from ..core.base.languages import LANGUAGES, RESOURCES
from ..core.base.text import localise

ICON = str(RESOURCES / "icons" / "sewerplan.svg")
QAction = getattr(QtGui, "QAction", None) or QtWidgets.QAction
QUndoStack = getattr(QtGui, "QUndoStack", None) or QtWidgets.QUndoStack
QUndoCommand: Any = getattr(QtGui, "QUndoCommand", None) or QtWidgets.QUndoCommand


def _member(new_enum: str, new_name: str, old_class: Any, old_name: str) -> Any:
    """A member of an enum that later versions moved into `Qgis`."""
    moved = getattr(getattr(Qgis, new_enum, None), new_name, None)
    return getattr(old_class, old_name) if moved is None else moved


SHAPES = {"Point": "Point", "LineString": "Line", "Polygon": "Polygon"}
GEOMETRY = {shape: _member("GeometryType", name, QgsWkbTypes, f"{name}Geometry") for shape, name in SHAPES.items()}
LAYER_FILTER = {
    shape: _member("LayerFilter", f"{name}Layer", QgsMapLayerProxyModel, f"{name}Layer")
    for shape, name in {**SHAPES, "Raster": "Raster"}.items()
}
SOURCE_TYPE = {
    **{
        shape: _member("ProcessingSourceType", f"Vector{name}", QgsProcessing, f"TypeVector{name}")
        for shape, name in SHAPES.items()
    },
    "Any": _member("ProcessingSourceType", "VectorAnyGeometry", QgsProcessing, "TypeVectorAnyGeometry"),
    "File": _member("ProcessingSourceType", "File", QgsProcessing, "TypeFile"),
    "Raster": _member("ProcessingSourceType", "Raster", QgsProcessing, "TypeRaster"),
}
ADVANCED = _member("ProcessingParameterFlag", "Advanced", QgsProcessingParameterDefinition, "FlagAdvanced")
NUMBER_TYPE = {
    kind: _member("ProcessingNumberParameterType", name, QgsProcessingParameterNumber, name)
    for kind, name in ((int, "Integer"), (float, "Double"))
}
LEGEND_STYLES = {
    name: _member("LegendComponent", name, QgsLegendStyle, name) for name in ("Title", "Subgroup", "SymbolLabel")
}


def skip_geometry_checks() -> Any:
    from qgis.core import QgsProcessingFeatureSource

    return _member(
        "ProcessingFeatureSourceFlag",
        "SkipGeometryValidityChecks",
        QgsProcessingFeatureSource,
        "FlagSkipGeometryValidityChecks",
    )


def python_value(value: Any) -> Any:
    """An attribute as plain Python. Under Qt 5 a null is a QVariant."""
    if value is None or isinstance(value, (str, int, float, list)):
        return value
    return None if isinstance(value, QtCore.QVariant) and value.isNull() else str(value)


@cache
def language() -> str:
    """Return the language that QGIS speaks. It changes only when QGIS is started again."""
    code = QgsApplication.locale()[:2]
    return code if code in LANGUAGES else "en"


def shown(text: str) -> str:
    return str(localise(text, language()))
