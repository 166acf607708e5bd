"""Looking into the shown result, and editing it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsPointXY, QgsProject
from qgis.PyQt.QtCore import Qt

from ...core.base.errors import refusal
from ...core.base.text import tr
from ...core.result.geopackage import copy_result
from ...core.result.safe_write import unused_path
from ...core.result.stored_settings import stored_settings
from ..compat import shown
from ..result_layers import is_draft, layer_of, layers_in, result_groups
from .drawn_layers import editing
from .host import Host
from .pipe_dialog import PipeDialog
from .variant import pick
from .widgets import transformed

PICK_PIXELS = 24


class ResultTools:
    def __init__(self, dock: Host) -> None:
        self.dock = dock
        self.profile: Any = None
        dock.tools.clicking(dock.results.buttons["profile"], self._show_profile)
        dock.tools.picking(dock.results.buttons["edit"], lambda: [layer_of(dock.group(), "pipes")], self._edit_pipe)

    def forget_result(self) -> None:
        if self.profile:
            self.profile.clear()

    def shut_down(self) -> None:
        if self.profile:
            self.profile.shut_down()
            self.dock.iface.removeDockWidget(self.profile)
            self.profile.deleteLater()

    def _show_profile(self, point: QgsPointXY) -> None:
        if self.dock.variant is None or self.dock.variant.analysis is None:
            return self.dock.say(self.dock.variant.problem if self.dock.variant else "")
        crs = QgsCoordinateReferenceSystem.fromWkt(self.dock.variant.tables.crs.wkt)
        edge = QgsPointXY(point.x() + PICK_PIXELS * self.dock.iface.mapCanvas().mapUnitsPerPixel(), point.y())
        click, aside = transformed(QgsGeometry.fromPolylineXY([point, edge]), self.dock.tools.crs, crs).asPolyline()
        if picked := pick(self.dock.variant.analysis, click.x(), click.y(), max(click.distance(aside), 30)):
            if self.profile is None:
                from .profile_dock import ProfileDock  # matplotlib is slow to import

                self.profile = ProfileDock(self.dock.iface.mapCanvas(), self.dock.iface.mainWindow())
                self.dock.iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.profile)
            self.profile.show_node(self.dock.variant.analysis, *picked, crs)
        return None

    def copy_to_edit(self) -> None:
        """Copy the shown variant as a draft, and show that. A variant never changes, so edits go into a copy."""
        if (variant := self.dock.variant) is None:
            return
        name = shown(tr("{name}, edited", name=self.dock.group().name()))
        path = unused_path(self.dock.setup.results_folder(), name)
        copy_result(variant.path, path)
        self.dock.add(replace(variant, path=path), name, self.dock.recipe(), is_draft=True)

    def _edit_pipe(self, layer: Any, pipe: Any, _: QgsGeometry) -> None:
        if self.dock.variant is None:
            return
        dialog = PipeDialog(pipe, stored_settings(self.dock.variant.tables), self.dock)
        if not dialog.exec():
            return
        if not is_draft(self.dock.group()):
            self.copy_to_edit()
            layer = layer_of(self.dock.group(), "pipes")
        if not layer.getFeature(pipe.id()).geometry().equals(pipe.geometry()):
            cause = tr("Its file was replaced after it was loaded.")
            raise refusal(layer.name(), cause, tr("The map now shows what the file holds. Click the pipe again."))
        values = dialog.values()
        write = partial(self._write, layer.id(), pipe.id())
        self.dock.history.do(partial(write, values), partial(write, {name: pipe[name] for name in values}))

    def _write(self, layer_id: str, pipe_id: int, values: dict[str, Any]) -> None:
        if (layer := QgsProject.instance().mapLayer(layer_id)) is None:
            return
        # A map that is drawn from the file while QGIS opens it for writing loses layers.
        self.dock.iface.mapCanvas().waitWhileRendering()
        with editing(layer):
            layer.changeAttributeValues(
                pipe_id, {layer.fields().indexOf(name): value for name, value in values.items()}
            )
        # An undo after a check changes the draft behind the checked variant, and must be seen to.
        for group in result_groups(QgsProject.instance()):
            if layer in layers_in(group) and group is not self.dock.group():
                self.dock.switch_to(group, with_settings=False)
