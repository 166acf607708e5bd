"""What differs between QGIS 3.22 and 4, and the language that QGIS speaks."""

from __future__ import annotations

from functools import cache, reduce
from operator import or_
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsLegendStyle,
    QgsMapLayerProxyModel,
    QgsProcessing,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterNumber,
    QgsTextFormat,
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


def layer_filters(shapes: tuple[str, ...]) -> Any:
    """Return the filter for layers of any of these shapes. QGIS takes a bare number for the older kind."""
    flags = getattr(Qgis, "LayerFilters", None) or getattr(QgsMapLayerProxyModel, "Filters")  # noqa: B009
    return reduce(or_, (flags(LAYER_FILTER[shape]) for shape in shapes))


def set_lettering(item: Any, points: float, is_bold: bool = False) -> None:
    """Set the font of a layout's label, or of one style of its legend. QGIS 3.22 has no text formats there."""
    font = QtGui.QFont()
    font.setPointSizeF(points)
    font.setBold(is_bold)
    if hasattr(item, "setTextFormat"):
        item.setTextFormat(QgsTextFormat.fromQFont(font))
    else:
        item.setFont(font)
