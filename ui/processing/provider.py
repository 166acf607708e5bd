"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..compat import ICON
from .algorithms import CheckAlgorithm, DesignAlgorithm
from .documents import CompareAlgorithm, ExportAlgorithm


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "sewerplan"

    def name(self) -> str:
        return "SewerPlan"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def loadAlgorithms(self) -> None:
        for algorithm in (DesignAlgorithm, CheckAlgorithm, ExportAlgorithm, CompareAlgorithm):
            self.addAlgorithm(algorithm())
