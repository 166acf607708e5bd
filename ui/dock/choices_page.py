"""The planner's say: routes, no-go areas, zones and sites, drawn on the map into ordinary layers."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, Optional

from qgis.core import QgsGeometry
from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtCore import Qt, QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import QApplication, QFormLayout, QGridLayout, QGroupBox, QInputDialog, QVBoxLayout, QWidget

from ...core.base.text import tr
from ...core.model.choices import STEERING, ZONE_SYSTEM
from ...core.model.names import name_of
from ..compat import SHAPES, shown
from ..result_layers import role_in
from .drawn_layers import DRAWN_KINDS, Mark, change, create_layer, is_ours, marks_of, own_layers, show_alone
from .history import History
from .map_tools import Tools
from .setup_page import SetupPage
from .widgets import button, choice_box, choose_by_id, layer_box, plain_label, transformed

Ask = Callable[[], Optional[dict[str, Any]]]
SAME_SITE = 10.0
"""Metres from a station or a plant to the point of the planner's that put it there."""
SAME_LINE = 1e-4
"""A mark that is nearer to a street than this share of its length is on it."""


class ChoicesPage(QWidget):
    changed = pyqtSignal()

    def __init__(self, tools: Tools, setup: SetupPage, history: History, result_layer: Callable[[str], Any]) -> None:
        """`result_layer` gives a layer of the result that is shown, by its name."""
        super().__init__()
        self.tools, self.setup, self.history = tools, setup, history
        self.layers = {name: layer_box(kind.shape) for name, kind in DRAWN_KINDS.items()}
        self.system = choice_box({word: name_of(word) for word in ZONE_SYSTEM.words if word != "onsite"})
        self.buttons = {
            "forbid": self._marking(tr("Forbid a street"), "/mTaskCancel.svg", "forbid"),
            "prefer": self._marking(tr("Prefer a street"), "/mIconSuccess.svg", "prefer"),
            "route": self.drawing(tr("Draw a route"), "routes", lambda: {"action": "route"}),
            "no_go": self.drawing(tr("No-go area"), "no_go"),
            "zone": self.drawing(tr("Draw a zone"), "zones", lambda: {"system": self.system.currentData()}),
            "site": self.drawing(tr("Vacuum site"), "vacuum_stations"),
            "plant_site": self.drawing(tr("Site for a plant"), "plant_sites"),
            "no_onsite": self.drawing(tr("No on-site plants"), "no_onsite"),
            "inflow": self.drawing(tr("Extra inflow"), "inflows", self._ask_for_flow),
            "catchment": self.drawing(tr("Rain catchment"), "catchments"),
            "drag": tools.dragging(
                button(
                    tr("Drag a station or plant"),
                    icon="/mActionMoveFeaturePoint.svg",
                    tip=tr("Drag it to its new place."),
                ),
                lambda: [result_layer("stations"), result_layer("plants"), self.setup.layers["plant"].currentLayer()],
                self._drop,
            ),
            "erase": self.erasing(tr("Erase a choice")),
        }
        tools.drawing(setup.plant_button, "Point", self._place_plant)
        self._lay_out()
        for box in self.layers.values():
            box.layerChanged.connect(self.changed)

    def erasing(self, label: str) -> Any:
        return self.tools.picking(
            button(label, icon="/mActionDeleteSelected.svg", tip=tr("Click the map.")),
            self._from_the_top,
            lambda layer, feature, _: change(self.history, layer, [Mark.of(feature)], []),
        )

    def _marking(self, label: str, icon: str, action: str) -> Any:
        return self.tools.picking(
            button(label, icon=icon, tip=tr("Click a street. Click it again to undo.")),
            lambda: [self.setup.layers["streets"].currentLayer()],
            partial(self._mark_street, action),
        )

    def drawing(self, label: str, role: str, ask: Ask = dict) -> Any:
        """Return a button that draws into a role's layer. `ask` gives a shape's values, or None to drop it."""
        shape = DRAWN_KINDS[role].shape
        tip = tr("Click the map.") if shape == "Point" else tr("Click the corners, then right-click to finish.")
        made = button(label, icon=f"/mActionCapture{SHAPES[shape]}.svg", tip=tip)
        return self.tools.drawing(made, shape, partial(self.add, role, ask))

    def _lay_out(self) -> None:
        layout, b = QVBoxLayout(self), self.buttons
        layout.addWidget(plain_label(tr("Pick a tool and mark the map. The plan follows.")))
        for title, widgets in (
            (tr("Routes"), (b["forbid"], b["prefer"], b["route"], b["no_go"])),
            (tr("Zones"), (self.system, b["zone"])),
            (tr("Plants"), (b["plant_site"], b["no_onsite"], b["drag"])),
            (tr("More"), (b["site"], b["inflow"], b["catchment"], b["erase"])),
        ):
            box = QGroupBox(shown(title))
            grid = QGridLayout(box)
            for number, widget in enumerate(widgets):
                grid.addWidget(widget, *divmod(number, 2))
                grid.setColumnStretch(number % 2, 1)
            layout.addWidget(box)
        folded = QgsCollapsibleGroupBoxBasic(shown(tr("Layers that hold the choices")))
        form = QFormLayout(folded)
        for name, kind in STEERING.items():
            form.addRow(plain_label(tr(kind.label)), self.layers[name])
        folded.setCollapsed(True)
        layout.addWidget(folded)
        layout.addStretch()

    def _layer(self, role: str) -> Any:
        if self.layers[role].currentLayer() is None:
            self.layers[role].setLayer(self._own_layer(role))
        return self.layers[role].currentLayer()

    def _own_layer(self, role: str) -> Any:
        """Return an empty layer of ours for this role, made if need be."""
        spare = [layer for layer in own_layers(role) if not marks_of(layer)]
        layer = spare[0] if spare else create_layer(role, self.tools.crs, self.setup.results_folder())
        show_alone(role, layer)
        return layer

    def add(self, role: str, ask: Ask, shape: QgsGeometry) -> None:
        if (values := ask()) is not None:
            layer = self._layer(role)
            change(self.history, layer, [], [Mark(shape.asWkt(), values).placed(self.tools.crs, layer)])

    def _ask_for_flow(self) -> dict[str, Any] | None:
        flow, accepted = QInputDialog.getDouble(self, "SewerPlan", shown(tr("Flow [l/s]")), 1, 0, 10_000, 2)
        return {"flow_ls": flow} if accepted else None

    def _mark_street(self, action: str, streets: Any, street: Any, click: QgsGeometry) -> None:
        line, layer = min(street.geometry().asGeometryCollection(), key=click.distance), self._layer("routes")
        mark = Mark(line.asWkt(), {"action": action}).placed(streets.crs(), layer)
        here = QgsGeometry.fromWkt(mark.wkt)
        former = [
            Mark.of(feature)
            for feature in layer.getFeatures(here.boundingBox())
            if feature.geometry().hausdorffDistance(here) < SAME_LINE * here.length()
        ]
        is_undone = any(each.values.get("action") == action for each in former)
        change(self.history, layer, former, [] if is_undone else [mark])

    def _from_the_top(self) -> list[Any]:
        """Return the layers of choices as points, then lines, then areas: the smaller lies on top."""
        names = sorted(DRAWN_KINDS, key=lambda name: list(SHAPES).index(DRAWN_KINDS[name].shape))
        return [self.layers[name].currentLayer() for name in names]

    def _place_plant(self, point: QgsGeometry) -> None:
        """Put the plant at a click, and release the tool, so that a stray click cannot move it.

        With Shift it adds an outlet, and waits for more.
        """
        is_adding = bool(QApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier)
        former, crs = self.setup.layers["plant"].currentLayer(), self.tools.crs
        outlets = [Mark(point.asWkt(), {})]
        for outlet in former.getFeatures() if former and is_adding else ():
            centre = transformed(outlet.geometry().centroid(), former.crs(), crs)
            outlets.append(Mark(centre.asWkt(), Mark.of(outlet).values))
        with self.history.as_one():
            self._set_outlets(outlets)
        if not is_adding:
            QTimer.singleShot(0, self.tools.release)  # The tool is still handling the click.

    def _drop(self, layer: Any, feature: Any, place: QgsGeometry) -> None:
        """Move a plant of the planner's, or make a station's new place a plot that must be used."""
        crs, is_station = self.tools.crs, role_in(layer) == "stations"
        source = self._layer("station_sites") if is_station else self.setup.layers["plant"].currentLayer()
        stays: list[tuple[Mark, Mark]] = []
        moves: list[tuple[Mark, Mark]] = []
        for each in source.getFeatures() if source else ():
            where = transformed(each.geometry().centroid(), source.crs(), layer.crs())
            mark = Mark(transformed(where, layer.crs(), crs).asWkt(), Mark.of(each).values)
            (moves if where.distance(feature.geometry()) < SAME_SITE else stays).append((Mark.of(each), mark))
        if is_station:
            moved = Mark(place.asWkt(), {"must": "yes"}).placed(crs, source)
            change(self.history, source, [own for own, _ in moves], [moved])
            return
        values = next((mark.values for _, mark in moves), {"new": "yes"})
        with self.history.as_one():
            self._set_outlets([*(mark for _, mark in stays), Mark(place.asWkt(), values)])

    def _set_outlets(self, outlets: list[Mark]) -> None:
        """Make these the plant's outlets. They go into a layer of ours: one of the user's own is never changed."""
        box = self.setup.layers["plant"]
        layer = former = box.currentLayer()
        if not (layer and is_ours(layer, "plant")):
            layer = self._own_layer("plant")
            self.history.do(partial(choose_by_id, box, layer.id()), partial(choose_by_id, box, former and former.id()))
        change(self.history, layer, marks_of(layer), [outlet.placed(self.tools.crs, layer) for outlet in outlets])
