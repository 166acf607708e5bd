"""The dock's map tools: QGIS's own for capturing, which snap and trace, and for identifying."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsGeometry, QgsPointXY, QgsVectorLayer
from qgis.gui import QgsMapToolCapture, QgsMapToolDigitizeFeature, QgsMapToolEmitPoint, QgsMapToolIdentify
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal

from ...core.base.errors import InputError
from .widgets import transformed

CAPTURE_MODES = {
    "Point": QgsMapToolCapture.CaptureMode.CapturePoint,
    "LineString": QgsMapToolCapture.CaptureMode.CaptureLine,
    "Polygon": QgsMapToolCapture.CaptureMode.CapturePolygon,
}
Picked = Callable[[Any, Any, QgsGeometry], None]
"""Takes the layer, its feature, and the click in the layer's CRS."""


class PickTool(QgsMapToolIdentify):
    """A tool that picks the feature nearest to a click, in the first of the layers that has one there."""

    def __init__(self, canvas: Any, layers: Callable[[], list[Any]], picked: Picked) -> None:
        super().__init__(canvas)
        self.layers, self.picked = layers, picked

    def canvasReleaseEvent(self, event: Any) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        pixel, mode = event.pixelPoint(), QgsMapToolIdentify.IdentifyMode.TopDownAll
        for layer in filter(None, self.layers()):
            if found := [each.mFeature for each in self.identify(pixel.x(), pixel.y(), [layer], mode)]:
                click = QgsGeometry.fromPointXY(self.toLayerCoordinates(layer, event.mapPoint()))
                self.picked(layer, min(found, key=lambda feature: feature.geometry().distance(click)), click)
                return


class DragTool(QgsMapToolIdentify):
    """A tool that takes up the feature under the mouse, and says where it is let go."""

    def __init__(self, canvas: Any, layers: Callable[[], list[Any]], dropped: Picked) -> None:
        super().__init__(canvas)
        self.layers, self.dropped = layers, dropped
        self.held: tuple[Any, Any] | None = None

    def canvasPressEvent(self, event: Any) -> None:
        pixel, mode = event.pixelPoint(), QgsMapToolIdentify.IdentifyMode.TopDownAll
        layers = list(filter(None, self.layers()))
        found = self.identify(pixel.x(), pixel.y(), layers, mode) if layers else []
        self.held = (found[0].mLayer, found[0].mFeature) if found else None

    def canvasReleaseEvent(self, event: Any) -> None:
        held, self.held = self.held, None
        if held and event.button() == Qt.MouseButton.LeftButton:
            self.dropped(*held, QgsGeometry.fromPointXY(event.mapPoint()))


class Tools(QObject):
    """The dock's map tools. Each is tied to a button, which stays down while it is in use."""

    used = pyqtSignal()
    refused = pyqtSignal(str)

    def __init__(self, iface: Any, parent: QObject) -> None:
        super().__init__(parent)
        self.iface, self.canvas = iface, iface.mapCanvas()
        self.tools: list[Any] = []
        self.scratch: dict[Any, QgsVectorLayer] = {}
        """An empty layer for each capture tool, which draws only for an editable current layer of the canvas."""
        self.is_drawing = False
        iface.currentLayerChanged.connect(self._set_current_layer)
        self.canvas.mapToolSet.connect(self._set_current_layer)

    def shut_down(self) -> None:
        self.release()
        self.iface.currentLayerChanged.disconnect(self._set_current_layer)
        self.canvas.mapToolSet.disconnect(self._set_current_layer)
        # Left to the canvas, a capture tool would end after the layers, and crash QGIS as it looks at the current one.
        self.canvas.setCurrentLayer(self.iface.activeLayer())
        while self.tools:
            sip.delete(self.tools.pop())

    def _attach(self, button: Any, tool: Any) -> Any:
        button.setCheckable(True)
        tool.setButton(button)
        button.clicked.connect(lambda down: self._use(tool, down, button.toolTip()))
        self.tools.append(tool)
        return button

    def _guarded(self, action: Callable[..., None]) -> Callable[..., None]:
        def guarded(*arguments: Any) -> None:
            self.used.emit()
            try:
                action(*arguments)
            except InputError as error:
                self.refused.emit(error.text)

        return guarded

    def clicking(self, button: Any, clicked: Callable[[QgsPointXY], None]) -> Any:
        tool, act = QgsMapToolEmitPoint(self.canvas), self._guarded(clicked)
        tool.canvasClicked.connect(lambda point, mouse: act(point) if mouse == Qt.MouseButton.LeftButton else None)
        return self._attach(button, tool)

    def picking(self, button: Any, layers: Callable[[], list[Any]], picked: Picked) -> Any:
        return self._attach(button, PickTool(self.canvas, layers, self._guarded(picked)))

    def dragging(self, button: Any, layers: Callable[[], list[Any]], dropped: Picked) -> Any:
        """Tie a button to a tool that drags a feature. `dropped` gets the new place in the map's CRS."""
        return self._attach(button, DragTool(self.canvas, layers, self._guarded(dropped)))

    def drawing(self, button: Any, shape: str, drawn: Callable[[QgsGeometry], None]) -> Any:
        """Tie a button to a tool that draws a shape. `drawn` gets the shape in the map's CRS."""
        tool = QgsMapToolDigitizeFeature(self.canvas, self.iface.cadDockWidget(), CAPTURE_MODES[shape])
        layer = self.scratch[tool] = QgsVectorLayer(shape, "SewerPlan", "memory")
        layer.startEditing()
        tool.setLayer(layer)
        act = self._guarded(drawn)
        tool.digitizingCompleted.connect(lambda feature: act(transformed(feature.geometry(), layer.crs(), self.crs)))
        return self._attach(button, tool)

    def _use(self, tool: Any, down: bool, hint: str) -> None:
        if down and tool in self.scratch:
            self.scratch[tool].setCrs(self.crs)
            # The tool would note the user's layer, and return to it even after it was removed.
            self.canvas.unsetMapTool(self.canvas.mapTool())
            self.canvas.setCurrentLayer(self.scratch[tool])
        (self.canvas.setMapTool if down else self.canvas.unsetMapTool)(tool)
        self._set_current_layer()
        self.iface.statusBarIface().showMessage(hint * down, 8000)

    def _set_current_layer(self, *_: Any) -> None:
        if (scratch := self.scratch.get(self.canvas.mapTool())) is not None:
            self.canvas.setCurrentLayer(scratch)
        elif self.is_drawing:
            self.canvas.setCurrentLayer(self.iface.activeLayer())
        self.is_drawing = scratch is not None

    def release(self) -> None:
        if (tool := self.canvas.mapTool()) in self.tools:
            self._use(tool, False, "")
            self.iface.actionPan().trigger()

    @property
    def crs(self) -> Any:
        return self.canvas.mapSettings().destinationCrs()
