"""Marks on the map for what the last revision changed. They are no layers, so they leave nothing in the project."""

from __future__ import annotations

from typing import Any

import shapely
from qgis.core import QgsCoordinateReferenceSystem
from qgis.gui import QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QColor

from ...core.base.arrays import Objects
from ..compat import GEOMETRY
from .widgets import qgis_geometry

NEW, GONE = QColor(240, 228, 66, 150), QColor(215, 0, 30, 110)
WIDTH, DOT = 7, 12


class ChangeMarks:
    def __init__(self, canvas: Any) -> None:
        self.canvas = canvas
        self.bands: list[QgsRubberBand] = []

    def show(self, new_pipes: Objects, gone_pipes: Objects, houses: Objects, crs: str) -> None:
        self.clear()
        for shapes, colour, kind, gather in (
            (gone_pipes, GONE, "LineString", shapely.multilinestrings),
            (new_pipes, NEW, "LineString", shapely.multilinestrings),
            (houses[~shapely.is_missing(houses)], NEW, "Point", shapely.multipoints),
        ):
            if len(shapes):
                band = QgsRubberBand(self.canvas, GEOMETRY[kind])
                band.setColor(colour)
                band.setWidth(WIDTH if kind == "LineString" else 1)
                band.setIconSize(DOT)
                band.setToGeometry(qgis_geometry(gather(shapes)), QgsCoordinateReferenceSystem.fromWkt(crs))
                self.bands.append(band)

    def clear(self) -> None:
        while self.bands:
            sip.delete(self.bands.pop())
