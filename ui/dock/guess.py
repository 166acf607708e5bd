"""Which of a project's layers are the buildings, streets, terrain and plant."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer

from ...core.settings.field_roles import bare
from ...core.site.files import osm
from ...core.site.files.archives import for_role
from ...core.site.occupancy import persons_fields
from ...core.site.projected import SHAPES
from ..compat import GEOMETRY
from ..result_layers import CHOICES_GROUP, layers_in, result_groups
from .drawn_layers import is_ours

NAMES = {
    "buildings": r"build|house|address|bud|bubd|adres",
    "streets": r"street|road|highway|drog|dróg|ulic|skjz|skdr",
    "dem": r"dem|dtm|terrain|elev|srtm|nmt|teren",
    "plant": r"plant|wwtp|outlet|oczyszcz",
}
OPTIONAL_NAMES = {
    "barriers": "barriers?|przeszkody|bariery",
    "parcels": "parcels|dzialki|flurstuecke|parcelles",
    "existing": "existing(sewers?|pipes)?|(kanalizacja|siec)istniejaca|istniejaca(kanalizacja|siec)",
    "existing_nodes": "existing(nodes|manholes)|manholes|studnie",
    "area": "(study)?area|obszar(opracowania)?",
    "settlements": "settlements|villages|miejscowosci|solectwa",
    "loads": "(other)?loads",
    "kept_onsite": "kept(onsite)?(plants)?",
    "ground": "ground|soils?|grunty?",
    "station_sites": "station(sites|plots)",
}
"""An optional layer changes the costs, so its whole name must say what it is."""
CONTOURS = r"contour|warstwic|pikiet|spot.?height|rtlw|hoehenlinie|höhenlinie"


def _fits(layer: Any, role: str) -> bool:
    if role == "dem":
        return isinstance(layer, QgsRasterLayer) and layer.providerType() == "gdal" and layer.bandCount() == 1
    shapes = ("Point", "LineString") if role == "contours" else SHAPES[role]
    return isinstance(layer, QgsVectorLayer) and layer.geometryType() in [GEOMETRY[shape] for shape in shapes]


def _is_osm_layer(layer: Any, role: str) -> bool:
    """Return whether this is the role's layer of a raw download, which QGIS opens as GDAL's five layers."""
    is_raw = role in osm.LAYERS and "other_tags" in layer.fields().names()
    return is_raw and any(f"|layername={name}" in layer.source() for name in osm.LAYERS[role][:1])


def results_layers(project: QgsProject) -> list[Any]:
    return [layer for group in result_groups(project) for layer in layers_in(group)]


def fitting_layers(project: QgsProject, role: str) -> list[Any]:
    """Return the project's layers of the right kind for a role, but for our own."""
    drawn = [
        node.layer()
        for group in project.layerTreeRoot().findGroups()
        if group.customProperty(CHOICES_GROUP)
        for node in group.findLayers()
    ]
    ours = results_layers(project) + [layer for layer in drawn if not (role == "plant" and is_ours(layer, role))]
    return [layer for layer in project.mapLayers().values() if layer not in ours and _fits(layer, role)]


def named_layers(project: QgsProject, role: str) -> list[Any]:
    """Return the layers that are named for an optional role. QGIS may have put their file's name first."""
    return [
        layer
        for layer in fitting_layers(project, role)
        if re.fullmatch(OPTIONAL_NAMES[role], bare(layer.name().rpartition("—")[-1]))
    ]


def guess_layer(project: QgsProject, role: str) -> Any:
    """Guess a role's layer by its name; failing that, take the only one of the right kind."""
    if role in OPTIONAL_NAMES:
        return next(iter(named_layers(project, role)), None)
    optional = [layer for each in OPTIONAL_NAMES for layer in named_layers(project, each)]
    fitting = [layer for layer in fitting_layers(project, role) if layer not in optional]
    names = [layer.name() for layer in fitting]
    named = [fitting[place] for place in for_role(names, role)]
    named += [layer for layer in fitting if re.search(NAMES[role], layer.name(), re.IGNORECASE)]
    named += [layer for layer in fitting if _is_osm_layer(layer, role)]
    if role == "dem" and not fitting:
        named = [
            layer for layer in fitting_layers(project, "contours") if re.search(CONTOURS, layer.name(), re.IGNORECASE)
        ]
    if role in ("buildings", "plant"):
        fitting = [layer for layer in fitting if (layer.featureCount() == 1) == (role == "plant")]
    return named[0] if named else fitting[0] if len(fitting) == 1 else None


def guess_persons_field(layer: Any) -> str:
    return next(iter(persons_fields(layer.fields().names() if layer else ())), "")
