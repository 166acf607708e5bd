"""sewerplan:design and sewerplan:check."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import shapely
from qgis.core import (
    QgsProcessingException,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterPoint,
    QgsProject,
    QgsVectorLayer,
)

from ... import api
from ...core.base.text import tr
from ...core.model.choices import CHOICES
from ...core.site.layer import Layer
from ...core.site.projected import SHAPES
from ..compat import SOURCE_TYPE, shown
from ..dock.guess import fitting_layers, guess_layer
from ..sources import crs_text, from_layer
from .base import ResultAlgorithm, Work, is_given, result_file

IN_SEVERAL_LAYERS = ("loads", "ground")
"""The facts that often come as layers of different shapes."""


def _read(pending: Callable[[], Any] | None) -> Any:
    return pending() if pending else None


class DesignAlgorithm(ResultAlgorithm):
    def name(self) -> str:
        return "design"

    def displayName(self) -> str:
        return shown(tr("Design a sewer network"))

    def shortHelpString(self) -> str:
        return shown(
            tr(
                "Routes, sizes, verifies and costs a sewer network from buildings, streets, a terrain model "
                "and a plant. The system auto recommends gravity, pressure, vacuum or on-site treatment "
                "for each part of the area.\n"
                "Give the plant as a layer or as a point. A layer may hold several outlets, and an invert field for "
                "manholes of an existing sewer. With no plant, sites are proposed.\n"
                "A parameter that is not set takes the value in brackets. "
                "Prices are the country's until you give your own."
            )
        )

    def initAlgorithm(self, _: Any = None) -> None:
        self.add_source("BUILDINGS", tr("Buildings"), ("Point", "Polygon"))
        self.add_source("STREETS", tr("Streets"), ("LineString",))
        self.add_terrain()
        self.add_source("PLANT", tr("Plant or outlets"), ("Point", "Polygon"), optional=True)
        self.add(QgsProcessingParameterPoint("PLANT_POINT", shown(tr("Or the plant as a point")), optional=True))
        self.add(
            QgsProcessingParameterMultipleLayers("BARRIERS", shown(tr("Barriers")), SOURCE_TYPE["Any"], optional=True)
        )
        self.add_source("PARCELS", tr("Parcels"), ("Polygon",), optional=True)
        self.add_source("EXISTING", tr("Existing sewers"), ("LineString",), optional=True)
        self.add_manholes_and_model()
        for name, kind in CHOICES.items():
            if name in IN_SEVERAL_LAYERS:
                label = shown(tr(kind.label))
                self.add(
                    QgsProcessingParameterMultipleLayers(name.upper(), label, SOURCE_TYPE["Any"], optional=True), True
                )
            else:
                self.add_source(name.upper(), tr(kind.label), SHAPES[name], optional=True, advanced=True)
        self.add(result_file("REDESIGN", tr("Earlier result whose locks to keep"), True), True)
        self.add_settings(
            ("system", "country", "effort", "population_field", "persons", "homes_only", "new_plant", "local_plants")
        )

    def createCustomParametersWidget(self, parent: Any = None) -> None:
        """Preset the form with the guessed layers.

        QGIS calls this just before it makes the usual form, which would take the first layer of the right shape.
        """
        project = QgsProject.instance()
        guessed = {role: guess_layer(project, role) for role in ("buildings", "streets", "dem", "plant")}
        for role, layer in guessed.items():
            others = [each for each in fitting_layers(project, role) if each not in guessed.values()]
            is_needed = role in ("buildings", "streets")
            if chosen := layer or (others[0] if others and is_needed else None):
                name = "CONTOURS" if role == "dem" and isinstance(chosen, QgsVectorLayer) else role.upper()
                self.parameterDefinition(name).setGuiDefaultValueOverride(chosen.id())

    def read_form(self, parameters: dict[str, Any], context: Any) -> Work:
        earlier = self.parameterAsFile(parameters, "REDESIGN", context) or None
        settings = self.read_settings(parameters, context, earlier is not None)
        buildings, streets, plant, parcels = (
            self.read_source(parameters, name, context) for name in ("BUILDINGS", "STREETS", "PLANT", "PARCELS")
        )
        existing, manholes = self.read_existing(parameters, "EXISTING", context)
        point = self._read_point(parameters, context)
        if plant and point is not None:
            raise QgsProcessingException(shown(tr("Give the plant as a layer or as a point, not both.")))
        single = [name for name in CHOICES if name not in IN_SEVERAL_LAYERS]
        choices = {name: self.read_source(parameters, name.upper(), context) for name in single}
        several = {
            name: self.read_layers(parameters, name.upper(), context, partial(from_layer, role=name))
            for name in IN_SEVERAL_LAYERS
        }
        terrain = self.read_terrain(parameters, context)
        barriers = self.read_layers(parameters, "BARRIERS", context, partial(from_layer, role="barriers"))

        def work(feedback: Any) -> dict[str, Any]:
            result = api.design(
                _read(buildings),
                _read(streets),
                terrain(),
                plant() if plant else point,
                barriers=[read() for read in barriers] or None,
                parcels=_read(parcels),
                existing=_read(existing),
                existing_nodes=_read(manholes),
                choices={name: _read(choice) for name, choice in choices.items()}
                | {name: [read() for read in layers] or None for name, layers in several.items()},
                redesign=earlier,
                progress=self.progress(feedback),
                **settings,
            )
            return self.outputs(result, feedback)

        return work

    def _read_point(self, parameters: dict[str, Any], context: Any) -> Any:
        if not is_given(parameters.get("PLANT_POINT")):
            return None
        point = self.parameterAsPoint(parameters, "PLANT_POINT", context)
        crs = crs_text(self.parameterAsPointCrs(parameters, "PLANT_POINT", context))
        return Layer("plant", crs, shapely.points([(point.x(), point.y())])) if crs else (point.x(), point.y())


class CheckAlgorithm(ResultAlgorithm):
    def name(self) -> str:
        return "check"

    def displayName(self) -> str:
        return shown(tr("Check a network"))

    def shortHelpString(self) -> str:
        return shown(
            tr(
                "Recomputes hydraulics, findings and costs, and resizes nothing.\n"
                "Give a SewerPlan result, edited or not. Or give your own pipes: lines, with or without manholes, "
                "or a SWMM or EPANET model. Their fields are guessed, and the log says how. Their load comes from "
                "buildings, a persons field or the model."
            )
        )

    def initAlgorithm(self, _: Any = None) -> None:
        self.add(result_file("INPUT", tr("SewerPlan result"), True))
        self.add_source("NETWORK", tr("Or your own pipes"), ("LineString",), optional=True)
        self.add_manholes_and_model()
        self.add_source("BUILDINGS", tr("Buildings"), ("Point", "Polygon"), optional=True)
        self.add_terrain()
        self.add_settings(("network_fields",))

    def read_form(self, parameters: dict[str, Any], context: Any) -> Work:
        path = self.parameterAsFile(parameters, "INPUT", context)
        network, manholes = self.read_existing(parameters, "NETWORK", context)
        buildings = self.read_source(parameters, "BUILDINGS", context)
        if bool(path) == (network is not None):
            raise QgsProcessingException(shown(tr("Give either a result or your own pipes.")))
        settings = self.read_settings(parameters, context, bool(path))
        terrain = self.read_terrain(parameters, context)

        def work(feedback: Any) -> dict[str, Any]:
            result = api.check(
                path or _read(network),
                dem=terrain(),
                buildings=_read(buildings),
                existing_nodes=_read(manholes),
                progress=self.progress(feedback),
                **settings,
            )
            return self.outputs(result, feedback)

        return work
