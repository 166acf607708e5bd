"""Small widgets that the dock's pages share."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from typing import Any

from qgis.core import QgsApplication, QgsCoordinateTransform, QgsGeometry, QgsProject
from qgis.gui import QgsCheckableComboBox, QgsMapLayerComboBox, QgsScrollArea
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QWidget,
)

from ...core.base.geometry import as_wkb
from ...core.base.text import tr
from ...core.result.palette import SEVERITY_COLOURS
from ..compat import layer_filters, shown

SMALLEST_VIEW = 150.0


def button(label: str, slot: Callable[[], object] | None = None, icon: str = "", tip: str = "") -> QPushButton:
    made = QPushButton(QgsApplication.getThemeIcon(icon), shown(label)) if icon else QPushButton(shown(label))
    made.setToolTip(shown(tip))
    if slot:
        made.clicked.connect(lambda: slot())
    return made


def plain_label(text: str = "") -> QLabel:
    label = QLabel(shown(text))
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label


def link(text: str, followed: Callable[[], object]) -> QLabel:
    label = QLabel(f'<a href="#">{escape(shown(text))}</a>')
    label.setWordWrap(True)
    label.linkActivated.connect(lambda _: followed())
    return label


def tooltip(text: str) -> str:
    return f"<p>{escape(shown(text))}</p>"


def ok_or_cancel(dialog: Any) -> QDialogButtonBox:
    answers = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    # Some builds of QGIS lack Qt's own translations.
    answers.button(QDialogButtonBox.StandardButton.Cancel).setText(shown(tr("Cancel")))
    answers.accepted.connect(dialog.accept)
    answers.rejected.connect(dialog.reject)
    return answers


def row(*widgets: QWidget) -> QHBoxLayout:
    layout = QHBoxLayout()
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def narrow(combo: Any) -> Any:
    """Keep a long name in a combo box from widening the dock, and return the box."""
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    combo.setMinimumContentsLength(6)
    combo.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    return combo


def choice_box(choices: dict[Any, str]) -> QComboBox:
    combo = narrow(QComboBox())
    for code, label in choices.items():
        combo.addItem(shown(label), code)
    return combo


def layer_box(*shapes: str) -> QgsMapLayerComboBox:
    combo = narrow(QgsMapLayerComboBox())
    combo.setFilters(layer_filters(shapes))
    combo.setAllowEmptyLayer(True)
    combo.setCurrentIndex(0)
    # Left alone, the box moves on to a neighbour when its layer is removed, and the next run would use that.
    combo.model().rowsAboutToBeRemoved.connect(
        lambda _, first, last: first <= combo.currentIndex() <= last and combo.setCurrentIndex(0)
    )
    return combo


def choose_layer(combo: QgsMapLayerComboBox, layer: Any) -> None:
    """Pick a layer in a box, or the empty row for None.

    With no row at all the box would pick a layer of its own accord.
    """
    combo.setLayer(layer)
    if combo.currentIndex() < 0:
        combo.setCurrentIndex(0)


def choose_by_id(combo: QgsMapLayerComboBox, layer_id: str | None) -> None:
    choose_layer(combo, QgsProject.instance().mapLayer(layer_id or ""))


class Banner(QLabel):
    """A message that shows only while it has a text."""

    def __init__(self, is_error: bool) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setAlignment(Qt.AlignmentFlag.AlignTop)
        error = f"color: white; background: {SEVERITY_COLOURS['error']}; font-weight: bold"
        self.setStyleSheet(f"QLabel {{ padding: 3px; {error if is_error else 'color: black; background: #fff3c4'} }}")
        self.hide()

    def tell(self, text: str) -> None:
        self.setText(shown(text))
        self.setVisible(bool(text))


class FittedArea(QgsScrollArea):
    """An area as high as its label's text, up to a share of its parent's height. Beyond that it scrolls."""

    def __init__(self, label: QLabel, share: float) -> None:
        super().__init__()
        self.share = share
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        self.setWidget(label)

    def tell(self, text: str) -> None:
        self.widget().setText(shown(text))
        self.widget().show()
        self.setVisible(bool(text))
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        most = int(self.share * self.parentWidget().height())
        # As if it had a scroll bar: once that shows, the text must still come to fit.
        width = self.width() - self.verticalScrollBar().sizeHint().width()
        return QSize(0, min(self.widget().heightForWidth(width), most))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().lineSpacing())

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self.updateGeometry()


def scrolling(page: QWidget) -> QgsScrollArea:
    area = QgsScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(page)
    area.setVerticalOnly(True)
    return area


def qgis_geometry(shape: Any) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(as_wkb(shape))
    return geometry


def transformed(geometry: QgsGeometry, source: Any, target: Any) -> QgsGeometry:
    moved = QgsGeometry(geometry)
    moved.transform(QgsCoordinateTransform(source, target, QgsProject.instance()))
    return moved


def zoom_to(canvas: Any, geometry: QgsGeometry, crs: Any, flash: bool = True) -> None:
    """Zoom the map to a geometry in `crs`, which must be in metres."""
    box = geometry.boundingBox()
    box.grow(max(0.05 * max(box.width(), box.height()), (SMALLEST_VIEW - max(box.width(), box.height())) / 2))
    canvas.setExtent(transformed(QgsGeometry.fromRect(box), crs, canvas.mapSettings().destinationCrs()).boundingBox())
    canvas.refresh()
    if flash:
        canvas.flashGeometries([geometry], crs)


class LayerChecklist(QgsCheckableComboBox):
    """A box in which any number of the project's layers can be checked."""

    def offer(self, layers: list[Any], checked: list[str] | None = None) -> None:
        """List these layers, and check those whose ids are in `checked`; by default, those checked now."""
        checked = self.checkedItemsData() if checked is None else checked
        self.clear()
        for number, layer in enumerate(layers):
            self.addItem(layer.name(), layer.id())
            if layer.id() in checked:
                self.toggleItemCheckState(number)

    def layers(self) -> list[Any]:
        return list(filter(None, map(QgsProject.instance().mapLayer, self.checkedItemsData())))
