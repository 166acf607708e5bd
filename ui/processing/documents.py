"""sewerplan:export and sewerplan:compare."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ... import api
from ...core.base.languages import LANGUAGES
from ...core.base.text import joined, tr
from ...core.exports.export import EXPORTS
from ...core.exports.request import TITLE_LABELS
from ..compat import NUMBER_TYPE, SOURCE_TYPE, python_value, shown
from .base import Algorithm, Work, is_given, reporting_to, result_file


def _titles() -> dict[str, str]:
    return {name: tr(label) for name, label in TITLE_LABELS.items()}


class DocumentAlgorithm(Algorithm):
    def add_titles(self) -> None:
        self.add(
            QgsProcessingParameterEnum(
                "LANGUAGE", shown(tr("Language")), list(LANGUAGES), optional=True, usesStaticStrings=True
            )
        )
        for name, label in _titles().items():
            self.add(QgsProcessingParameterString(name.upper(), shown(label), optional=True))
        self.add_overwrite()

    def read_titles(self, parameters: dict[str, Any], context: Any) -> dict[str, Any]:
        return {
            **{name: self.parameterAsString(parameters, name.upper(), context) for name in _titles()},
            "language": python_value(parameters.get("LANGUAGE")),
            "overwrite": self.parameterAsBoolean(parameters, "OVERWRITE", context),
        }


class ExportAlgorithm(DocumentAlgorithm):
    def name(self) -> str:
        return "export"

    def displayName(self) -> str:
        return shown(tr("Export a result"))

    def shortHelpString(self) -> str:
        formats = [joined([name, tr(export.label)], ": ") for name, export in EXPORTS.items()]
        return shown(joined([*formats, tr("For shp and csv the output is a folder.")], "\n"))

    def initAlgorithm(self, _: Any = None) -> None:
        self.add(result_file("INPUT", tr("SewerPlan result"), False))
        self.add(
            QgsProcessingParameterEnum(
                "FORMAT", shown(tr("Format")), list(EXPORTS), defaultValue="report", usesStaticStrings=True
            )
        )
        self.add_titles()
        self.add(
            QgsProcessingParameterNumber(
                "SCALE", shown(tr("Scale of profiles or maps, 1 to")), NUMBER_TYPE[int], None, True
            ),
            True,
        )
        self.add(
            QgsProcessingParameterString(
                "ROUTE", shown(tr("One profile, between nodes such as S3.12:S1.4")), optional=True
            ),
            True,
        )
        self.add(QgsProcessingParameterBoolean("APPENDIX", shown(tr("With the appendix")), True), True)
        self.add(QgsProcessingParameterFileDestination("OUTPUT", shown(tr("File or folder"))))
        self.addOutput(QgsProcessingOutputString("FILES", shown(tr("Files written"))))

    def read_form(self, parameters: dict[str, Any], context: Any) -> Work:
        to = self.parameterAsEnumString(parameters, "FORMAT", context)
        out = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        if out.suffix == ".file":  # What Processing adds to a name with no suffix.
            out = out.with_suffix(EXPORTS[to].suffix)
        source = self.parameterAsFile(parameters, "INPUT", context)
        options = {
            **self.read_titles(parameters, context),
            "scale": self.parameterAsInt(parameters, "SCALE", context) if is_given(parameters.get("SCALE")) else None,
            "route": self.parameterAsString(parameters, "ROUTE", context),
            "appendix": self.parameterAsBoolean(parameters, "APPENDIX", context),
        }

        def work(feedback: Any) -> dict[str, Any]:
            files = api.export(source, to, out, progress=reporting_to(feedback), **options)
            return {"OUTPUT": str(out), "FILES": "\n".join(map(str, files))}

        return work


class CompareAlgorithm(DocumentAlgorithm):
    def name(self) -> str:
        return "compare"

    def displayName(self) -> str:
        return shown(tr("Compare results"))

    def shortHelpString(self) -> str:
        return shown(
            tr(
                "Sets results side by side: their figures, the settings that differ, and the buildings "
                "that change system."
            )
        )

    def initAlgorithm(self, _: Any = None) -> None:
        self.add(QgsProcessingParameterMultipleLayers("INPUTS", shown(tr("SewerPlan results")), SOURCE_TYPE["File"]))
        self.add_titles()
        self.add(
            QgsProcessingParameterFileDestination(
                "OUTPUT", shown(tr("Comparison")), "HTML (*.html);;Word (*.docx);;Excel (*.xlsx)"
            )
        )

    def read_form(self, parameters: dict[str, Any], context: Any) -> Work:
        sources, titles = self.parameterAsFileList(parameters, "INPUTS", context), self.read_titles(parameters, context)
        out = self.parameterAsFileOutput(parameters, "OUTPUT", context)
        return lambda feedback: {"OUTPUT": str(api.compare(sources, out, progress=reporting_to(feedback), **titles))}
