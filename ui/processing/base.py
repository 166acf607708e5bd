"""What the algorithms share: forms made from the declarations, progress, refusals, and loading the result."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)
from qgis.PyQt.QtGui import QIcon

from ... import api
from ...core.base.progress import Callback
from ...core.base.text import tr
from ...core.model.names import unit_name
from ...core.result.digest import grouped_findings, headline
from ...core.settings.catalogue_tables import LAYOUTS
from ...core.settings.countries import countries
from ...core.settings.parameters import DECLARED, FIELD_OF, PRESETS, Declaration, set_by_country
from ..compat import ADVANCED, ICON, NUMBER_TYPE, SOURCE_TYPE, language, python_value, shown, skip_geometry_checks
from ..main_thread import on_main_thread
from ..sources import Pending, downloads_in, from_layer, from_terrain
from .loading import Loading

FIGURES = {"CAPEX": "capex", "ANNUAL": "annual", "ERRORS": "errors"}
Work = Callable[[Any], dict[str, Any]]
"""Takes the feedback and gives the outputs."""


class Algorithm(QgsProcessingAlgorithm):
    def createInstance(self) -> Algorithm:
        return type(self)()

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def add(self, definition: Any, advanced: bool = False) -> None:
        if advanced:
            definition.setFlags(definition.flags() | ADVANCED)
        self.addParameter(definition)

    def add_overwrite(self) -> None:
        self.add(QgsProcessingParameterBoolean("OVERWRITE", shown(tr("Replace an existing output")), False))

    def read_form(self, parameters: dict[str, Any], context: Any) -> Work:
        """Read the form on the main thread, and return the work. That runs on any, so it must not use `context`."""
        raise NotImplementedError

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        self.refusal = ""
        try:
            with _refusals():
                self.work = self.read_form(parameters, context)
        except QgsProcessingException as refusal:
            # Raised here, it would reach a script as "There were errors executing the algorithm".
            self.refusal = str(refusal)
        return True

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        if self.refusal:
            raise QgsProcessingException(self.refusal)
        try:
            with _refusals():
                return self.work(feedback)
        finally:
            del self.work  # It keeps the input files open.


class ResultAlgorithm(Algorithm):
    """An algorithm that writes a result."""

    loading: Loading | None = None
    is_saving = False

    def add_source(
        self, name: str, label: str, shapes: tuple[str, ...], optional: bool = False, advanced: bool = False
    ) -> None:
        types = [SOURCE_TYPE[shape] for shape in shapes]
        self.add(QgsProcessingParameterFeatureSource(name, shown(label), types, optional=optional), advanced)

    def add_terrain(self) -> None:
        self.add(QgsProcessingParameterRasterLayer("DEM", shown(tr("Terrain model")), optional=True))
        self.add_source("CONTOURS", tr("Or contours or spot heights"), ("LineString", "Point"), True, advanced=True)
        self.add(
            QgsProcessingParameterMultipleLayers(
                "DEM_TILES", shown(tr("More terrain tiles")), SOURCE_TYPE["Raster"], optional=True
            ),
            True,
        )

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        """Check the values as QGIS does, but accept a download that only the core can open."""
        for definition in self.parameterDefinitions():
            value = parameters.get(definition.name())
            is_layer = definition.type() in ("source", "raster", "multilayer")
            if is_layer and downloads_in(value, context):
                continue
            if not definition.checkValueIsAcceptable(value, context):
                return False, shown(tr("{name}: this value cannot be used.", name=definition.description()))
        return True, ""

    def add_manholes_and_model(self) -> None:
        self.add_source("EXISTING_NODES", tr("Their manholes"), ("Point", "Polygon"), optional=True)
        label = shown(tr("Or their SWMM or EPANET model"))
        self.add(QgsProcessingParameterFile("EXISTING_MODEL", label, extension="inp", optional=True))

    def add_settings(self, plain: tuple[str, ...]) -> None:
        self.by_country = set_by_country()
        for declared in DECLARED.values():
            self.add(self._definition(declared), declared.name not in plain)
        for kind, layout in LAYOUTS.items():
            self.add(
                QgsProcessingParameterFile(f"{kind.upper()}_TABLE", f"{shown(tr(layout.label))} (CSV)", optional=True),
                True,
            )
        self.add_overwrite()
        self.add(QgsProcessingParameterBoolean("LOAD", shown(tr("Add the result to the project")), True))
        self.add(QgsProcessingParameterFileDestination("OUTPUT", shown(tr("Result")), "GeoPackage (*.gpkg)"))
        for name, label in zip(FIGURES, (tr("Capital cost"), tr("Annual cost"), tr("Errors"))):
            self.addOutput(QgsProcessingOutputNumber(name, shown(label)))

    def _definition(self, declared: Declaration) -> Any:
        """Return the Processing parameter for one of ours.

        Each is optional and unset, so that a preset or an earlier result can supply it.
        """
        name, by_preset = declared.name.upper(), any(declared.name in preset for preset in PRESETS.values())
        default = shown(tr("by preset")) if by_preset else str(declared.default).lower() * (declared.default != "")
        if declared.name in self.by_country:
            default = shown(tr("by country"))
        unit = shown(unit_name(declared.unit))
        label = shown(tr(declared.help)) + f" [{unit}]" * bool(unit) + f" ({default})" * bool(default)
        if declared.name in FIELD_OF and self.parameterDefinition(FIELD_OF[declared.name].upper()):
            return QgsProcessingParameterField(
                name, label, parentLayerParameterName=FIELD_OF[declared.name].upper(), optional=True
            )
        choices = tuple(countries()) if declared.name == "country" else declared.choices
        if choices or isinstance(declared.default, bool):
            return QgsProcessingParameterEnum(
                name, label, list(choices or ("true", "false")), optional=True, usesStaticStrings=True
            )
        if isinstance(declared.default, str):
            return QgsProcessingParameterString(name, label, optional=True)
        return QgsProcessingParameterNumber(
            name, label, NUMBER_TYPE[type(declared.default)], None, True, *declared.span
        )

    def read_source(self, parameters: dict[str, Any], name: str, context: Any, role: str = "") -> Pending | None:
        value: Any = parameters.get(name)
        if not is_given(value):
            return None
        if downloads_in(value, context):
            return lambda: value
        is_part = isinstance(value, QgsProcessingFeatureSourceDefinition)
        layer = self.parameterAsVectorLayer({name: value.source if is_part else value}, name, context)
        if layer is None:
            raise QgsProcessingException(self.invalidSourceError(parameters, name))
        only = None
        if is_part:  # Processing knows best what a selection, a limit and a filter leave.
            source = self.parameterAsSource(parameters, name, context)
            only = [feature.id() for feature in source.getFeatures(QgsFeatureRequest(), skip_geometry_checks())]
        return from_layer(layer, role or name.lower(), only)

    def read_existing(
        self, parameters: dict[str, Any], name: str, context: Any
    ) -> tuple[Callable[[], Any] | None, Pending | None]:
        """Return readers of the existing pipes, from the layer `name` or a model, and of their manholes."""
        pipes, manholes = (self.read_source(parameters, each, context) for each in (name, "EXISTING_NODES"))
        model = self.parameterAsFile(parameters, "EXISTING_MODEL", context)
        if pipes and model:
            raise QgsProcessingException(shown(tr("Give the existing sewers as a layer or as a model, not both.")))
        return (lambda: model) if model else pipes, manholes

    def read_layers(
        self, parameters: dict[str, Any], name: str, context: Any, prepare: Callable[[Any], Pending]
    ) -> list[Pending]:
        """Return a reader for each layer of a list, and refuse any that QGIS cannot open: it drops them in silence."""
        if paths := downloads_in(parameters.get(name), context):
            return [partial(str, path) for path in paths]
        given, layers = parameters.get(name), self.parameterAsLayerList(parameters, name, context)
        if len(layers) < (len(given) if isinstance(given, list) else is_given(given)):
            raise QgsProcessingException(self.invalidSourceError(parameters, name))
        return list(map(prepare, layers))

    def read_terrain(self, parameters: dict[str, Any], context: Any) -> Callable[[], list[Any] | None]:
        pending: list[Pending] = [partial(str, path) for path in downloads_in(parameters.get("DEM"), context)]
        if not pending and is_given(parameters.get("DEM")):
            if (first := self.parameterAsRasterLayer(parameters, "DEM", context)) is None:
                raise QgsProcessingException(self.invalidRasterError(parameters, "DEM"))
            pending = [from_terrain(first)]
        pending += self.read_layers(parameters, "DEM_TILES", context, from_terrain)
        pending += filter(None, [self.read_source(parameters, "CONTOURS", context, "dem")])
        return lambda: [read() for read in pending] or None

    def read_settings(self, parameters: dict[str, Any], context: Any, inherits: bool) -> dict[str, Any]:
        """Keyword arguments for the API. A run that `inherits` from a result keeps that result's language."""
        given: dict[str, Any] = {} if inherits else {"language": language()}
        for name in DECLARED:
            if is_given(parameters.get(name.upper())):
                value = parameters[name.upper()]
                given[name] = (
                    value
                    if isinstance(value, (str, int, float))
                    else self.parameterAsString(parameters, name.upper(), context)
                )
        self.out = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        self.load = self.parameterAsBoolean(parameters, "LOAD", context)
        self.loading = Loading(context.project(), self.out) if context.project() else None
        if self.loading:
            self.loading.refuse_if_edited()
        return {
            "parameters": given,
            "catalogues": {
                kind: self.parameterAsFile(parameters, f"{kind.upper()}_TABLE", context) or None for kind in LAYOUTS
            },
            "out": self.out,
            "overwrite": self.parameterAsBoolean(parameters, "OVERWRITE", context),
        }

    def outputs(self, result: api.Result, feedback: Any) -> dict[str, Any]:
        for label, figure in headline(result._tables.pairs("summary"), language()):
            feedback.pushInfo(f"{label}: {figure}")
        for group in grouped_findings(result._tables):
            push = feedback.pushInfo if group[0]["severity"] == "info" else feedback.pushWarning
            push(f"{group[0]['code']} ×{len(group)}: {shown(group[0]['message'])}")
        self.results = {"OUTPUT": str(self.out), **{name: result.summary[key] for name, key in FIGURES.items()}}
        return self.results

    def progress(self, feedback: Any) -> Callback:
        report = reporting_to(feedback)
        if (loading := self.loading) is None:
            return report

        def report_and_make_room(share: float, stage: str) -> None:
            report(share, stage)
            if stage == tr("Saving"):
                self.is_saving = True
                on_main_thread(loading.take_out)

        return report_and_make_room

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        try:
            return super().processAlgorithm(parameters, context, feedback)
        except QgsProcessingException:
            if self.loading and self.is_saving:
                on_main_thread(partial(self.loading.put_in, False))
            raise

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        if self.loading and getattr(self, "results", None):
            # Inside a model, QGIS 3.22 calls this on the worker.
            on_main_thread(partial(self.loading.put_in, self.load))
        return getattr(self, "results", {})


def is_given(value: Any) -> bool:
    return python_value(value) not in (None, "")


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except api.InputError as error:
        raise QgsProcessingException(shown(error.text)) from None
    except api.Cancelled:
        raise QgsProcessingException(shown(tr("Cancelled. Nothing was written."))) from None


def reporting_to(feedback: Any) -> Callback:
    stages = [""]

    def report(share: float, stage: str) -> None:
        if feedback.isCanceled():
            raise api.Cancelled
        feedback.setProgress(100 * share)
        if stage != stages[-1]:
            stages.append(stage)
            feedback.setProgressText(shown(stage))

    return report


def result_file(name: str, label: str, optional: bool) -> QgsProcessingParameterFile:
    return QgsProcessingParameterFile(name, shown(label), extension="gpkg", optional=optional)
