"""The made-up sample village as project layers."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsBilinearRasterResampler,
    QgsFillSymbol,
    QgsHillshadeRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...api import sample_facts, sample_site
from ...core.base.text import tr
from ...core.model.choices import FACTS
from ..compat import shown
from ..result_layers import file_of, is_same_file
from .drawn_layers import set_style


def style_backdrop(layers: dict[str, Any]) -> None:
    """Give the sample's layers quiet colours, so that a result stands out."""
    layers["streets"].renderer().setSymbol(QgsLineSymbol.createSimple({"color": "#b9b9b9", "width": "0.7"}))
    layers["plant"].renderer().setSymbol(
        QgsMarkerSymbol.createSimple({"name": "square", "color": "#222222", "size": "3.5"})
    )
    if layers["buildings"].renderer().symbol().type() == QgsFillSymbol().type():
        layers["buildings"].renderer().setSymbol(
            QgsFillSymbol.createSimple({"color": "#a59d93", "outline_style": "no"})
        )
    shading = QgsHillshadeRenderer(layers["dem"].dataProvider(), 1, 315, 45)
    shading.setZFactor(3 / 111_000 if layers["dem"].crs().isGeographic() else 3)
    shading.setOpacity(0.25)
    layers["dem"].setRenderer(shading)
    layers["dem"].resampleFilter().setZoomedInResampler(QgsBilinearRasterResampler())


def add_sample(project: QgsProject) -> dict[str, Any]:
    paths = sample_site()
    names = {
        "plant": tr("Plant site"),
        "buildings": tr("Buildings"),
        "streets": tr("Streets"),
        "dem": tr("Terrain model"),
    }
    loaded = {
        role: layer
        for role, path in paths.items()
        for layer in project.mapLayers().values()
        if is_same_file(file_of(layer), path)
    }
    if loaded.keys() == paths.keys():
        return loaded
    layers = {
        role: (QgsRasterLayer if role == "dem" else QgsVectorLayer)(str(paths[role]), shown(name))
        for role, name in names.items()
    }
    style_backdrop(layers)
    if not project.mapLayers():
        project.setCrs(layers["dem"].crs())
    group = project.layerTreeRoot().addGroup(shown(tr("Sample village (made up)")))
    for role, layer in layers.items():
        if role != "dem":
            layer.setReadOnly(True)
        project.addMapLayer(layer, False)
        group.addLayer(layer).setExpanded(False)
    return layers


def add_sample_facts(project: QgsProject) -> dict[str, list[Any]]:
    """Add the sample's facts, as a layer for each type of shape that a file holds, and return those by fact."""
    group, found = None, dict[str, list[Any]]()
    for name, path in sample_facts().items():
        found[name] = [layer for layer in project.mapLayers().values() if is_same_file(file_of(layer), path)]
        for shape in () if found[name] else FACTS[name].shapes:
            layer = QgsVectorLayer(f"{path}|geometrytype={shape}", shown(tr(FACTS[name].label)))
            if next(layer.getFeatures(), None) is not None:
                set_style(layer, name, replace(FACTS[name], shapes=(shape,)))
                layer.setReadOnly(True)
                group = group or project.layerTreeRoot().insertGroup(0, shown(tr("Sample facts (made up)")))
                group.addLayer(project.addMapLayer(layer, False)).setExpanded(False)
                found[name].append(layer)
    return found


def is_sample(buildings: Any) -> bool:
    return buildings is not None and is_same_file(file_of(buildings), sample_site()["buildings"])
