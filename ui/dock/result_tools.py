"""Looking into the shown result, and editing it."""

from __future__ import annotations

from typing import Any, Protocol

from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsPointXY
from qgis.PyQt.QtCore import Qt

from ... import api
from ...core.model.text import tr
from ...core.result.stored_settings import stored_settings
from ..compat import shown
from ..result_layers import layer_of
from .jobs import Jobs
from .map_tools import PICK_PIXELS, Tools
from .pipe_dialog import PipeDialog
from .results_page import ResultsPage
from .setup_page import SetupPage
from .variant import Variant, pick
from .variants_page import VariantsPage
from .widgets import transformed


class ResultHost(Protocol):
    """What these tools need of the dock."""

    iface: Any
    tools: Tools
    jobs: Jobs
    setup: SetupPage
    results: ResultsPage
    variants: VariantsPage
    variant: Variant | None

    def group(self) -> Any: ...
    def say(self, problem: str) -> None: ...


class ResultTools:
    def __init__(self, dock: ResultHost) -> None:
        self.dock = dock
        self.profile: Any = None
        dock.tools.clicking(dock.results.buttons["profile"], self._show_profile)
        dock.tools.clicking(dock.results.buttons["edit"], self._edit_pipe)

    def forget_result(self) -> None:
        if self.profile:
            self.profile.clear()

    def shut_down(self) -> None:
        if self.profile:
            self.profile.shut_down()
            self.dock.iface.removeDockWidget(self.profile)
            self.profile.deleteLater()

    def _show_profile(self, point: QgsPointXY, _: bool) -> None:
        if self.dock.variant is None or self.dock.variant.analysis is None:
            return self.dock.say(self.dock.variant.problem if self.dock.variant else "")
        crs = QgsCoordinateReferenceSystem.fromWkt(self.dock.variant.tables.crs.wkt)
        edge = QgsPointXY(point.x() + 2 * PICK_PIXELS * self.dock.iface.mapCanvas().mapUnitsPerPixel(), point.y())
        click, aside = transformed(QgsGeometry.fromPolylineXY([point, edge]), self.dock.tools.crs, crs).asPolyline()
        if picked := pick(self.dock.variant.analysis, click.x(), click.y(), max(click.distance(aside), 30)):
            if self.profile is None:
                from .profile_dock import ProfileDock  # matplotlib is slow to import

                self.profile = ProfileDock(self.dock.iface.mapCanvas(), self.dock.iface.mainWindow())
                self.dock.iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.profile)
            self.profile.show_node(self.dock.variant.analysis, *picked, crs)
        return None

    def _edit_pipe(self, point: QgsPointXY, _: bool) -> None:
        layer = layer_of(self.dock.group(), "pipes")
        if (pipe := self.dock.tools.nearest(layer, point)) is None or self.dock.variant is None:
            return
        dialog = PipeDialog(layer, pipe, stored_settings(self.dock.variant.tables), self.dock)
        try:
            if dialog.exec():
                # A map that is drawn from the file while QGIS opens it for writing loses layers.
                self.dock.iface.mapCanvas().waitWhileRendering()
                dialog.apply()
                self.dock.results.detail.setText(shown(tr("The figures are out of date. Press Check or Redesign.")))
        except api.InputError as error:
            self.dock.say(error.text)
