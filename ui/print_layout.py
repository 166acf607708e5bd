"""An editable print layout: an atlas of plan sheets over whatever the project shows."""

from __future__ import annotations

from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContextUtils,
    QgsFillSymbol,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemMapOverview,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutSize,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF, Qt

from ..core.base.text import tr
from ..core.exports.drawings.paper import (
    BLOCK_TOP,
    FRAME_BOTTOM,
    FRAME_LEFT,
    FRAME_RIGHT,
    FRAME_TOP,
    PAPER,
    title_cells,
)
from ..core.exports.drawings.tiles import MAP_SIZE, Tiles
from ..core.exports.ogr_writer import OutLayer, write_layers
from ..core.exports.request import Titles, credit_of
from ..core.result.safe_write import new_file
from ..core.result.tables import Tables
from .compat import LEGEND_STYLES, set_lettering, shown
from .result_layers import layer_of

NORTH_ARROW = ":/images/north_arrows/layout_default_north_arrow.svg"
TOP = PAPER[1] - FRAME_TOP
SIDE, SIDE_WIDTH = FRAME_LEFT + MAP_SIZE[0], FRAME_RIGHT - FRAME_LEFT - MAP_SIZE[0]
KEY_TOP, KEY_HEIGHT = 192.0, 56.0
"""The top of the key map, in millimetres from the top of the page, and its height."""


def add_layout(project: QgsProject, group: Any, tables: Tables, sheets_file: Path, titles: Titles) -> QgsPrintLayout:
    tiles, layout = Tiles.usual(tables), QgsPrintLayout(project)
    sheets = _sheets_layer(tables, tiles, sheets_file)
    project.addMapLayer(sheets, False)
    group.addLayer(sheets).setItemVisibilityChecked(False)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(*PAPER))
    names = (group.name() + f" ({number})" * (number > 1) for number in count(1))
    layout.setName(next(name for name in names if project.layoutManager().layoutByName(name) is None))
    atlas = layout.atlas()
    atlas.setCoverageLayer(sheets)
    atlas.setPageNameExpression('"sheet"')
    atlas.setEnabled(True)

    crs = QgsCoordinateReferenceSystem.fromWkt(tables.crs.wkt)
    plan = _map(layout, crs, QRectF(FRAME_LEFT, TOP, *MAP_SIZE), QgsRectangle(*tiles.boxes[0].bounds))
    plan.setId("plan")
    plan.setScale(tiles.scale)
    plan.setAtlasDriven(True)
    plan.setAtlasScalingMode(QgsLayoutItemMap.AtlasScalingMode.Fixed)
    layout.setReferenceMap(plan)
    key = _map(
        layout, crs, QRectF(SIDE + 2, KEY_TOP, SIDE_WIDTH - 2, KEY_HEIGHT), sheets.extent().buffered(tiles.scale / 50)
    )
    key.setLayers([sheets, layer_of(group, "pipes")])
    key.setKeepLayerSet(True)
    overview = QgsLayoutItemMapOverview(shown(tr("Sheet")), key)
    overview.setLinkedMap(plan)
    key.overviews().addOverview(overview)
    _legend(layout, plan, group)
    _grid(plan)
    _scale_and_north(layout, plan)
    _title_block(layout, replace(titles, credit=shown(credit_of(tables, titles))))
    project.layoutManager().addLayout(layout)
    return layout


def _sheets_layer(tables: Tables, tiles: Tiles, file: Path) -> QgsVectorLayer:
    numbers = list(range(1, len(tiles.boxes) + 1))
    with new_file(file, overwrite=False) as path:
        write_layers(
            path,
            "GPKG",
            [OutLayer("sheets", {"sheet": int}, {"sheet": numbers}, "Polygon", tiles.boxes, tables.crs.wkt)],
        )
    layer = QgsVectorLayer(f"{file}|layername=sheets", shown(tr("Map sheets")), "ogr")
    layer.renderer().setSymbol(
        QgsFillSymbol.createSimple({"style": "no", "outline_color": "#8a4b9c", "outline_width": "0.15"})
    )
    return layer


def _placed(item: Any, layout: QgsPrintLayout, box: QRectF) -> Any:
    layout.addLayoutItem(item)
    item.attemptSetSceneRect(box)
    return item


def _map(layout: QgsPrintLayout, crs: Any, box: QRectF, extent: QgsRectangle) -> QgsLayoutItemMap:
    item = _placed(QgsLayoutItemMap(layout), layout, box)
    item.setCrs(crs)
    item.zoomToExtent(extent)
    item.setFrameEnabled(True)
    return item


def _legend(layout: QgsPrintLayout, plan: QgsLayoutItemMap, group: Any) -> None:
    """Add a legend of the result's layers, with only what the sheet shows."""
    legend = QgsLayoutItemLegend(layout)
    legend.setTitle(shown(tr("Legend")))
    legend.setLinkedMap(plan)
    legend.setAutoUpdateModel(False)
    root = legend.model().rootGroup()
    root.removeAllChildren()
    for node in group.findLayers():
        if node.itemVisibilityChecked() and node.layer().isSpatial():
            root.addLayer(node.layer())
    legend.setLegendFilterByMapEnabled(True)
    for name, style in LEGEND_STYLES.items():
        set_lettering(legend.rstyle(style), 10 if name == "Title" else 7, name != "SymbolLabel")
    legend.setSymbolHeight(2.5)
    _placed(legend, layout, QRectF(SIDE + 1, TOP, SIDE_WIDTH - 1, KEY_TOP - TOP - 2))


def _grid(plan: QgsLayoutItemMap) -> None:
    grid, step = plan.grid(), round(plan.scale() / 10)
    grid.setEnabled(True)
    grid.setIntervalX(step)
    grid.setIntervalY(step)
    grid.setStyle(QgsLayoutItemMapGrid.GridStyle.Cross)
    grid.setCrossLength(1.5)
    grid.setAnnotationEnabled(True)
    grid.setAnnotationPrecision(0)
    lettering = grid.annotationTextFormat()
    lettering.setSize(6)
    grid.setAnnotationTextFormat(lettering)
    for side in (QgsLayoutItemMapGrid.BorderSide.Right, QgsLayoutItemMapGrid.BorderSide.Bottom):
        grid.setAnnotationDisplay(QgsLayoutItemMapGrid.DisplayMode.HideAll, side)


def _scale_and_north(layout: QgsPrintLayout, plan: QgsLayoutItemMap) -> None:
    bar, top = QgsLayoutItemScaleBar(layout), KEY_TOP + KEY_HEIGHT + 4
    bar.setLinkedMap(plan)
    bar.applyDefaultSettings()
    bar.setUnitsPerSegment(round(plan.scale() / 50))
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setHeight(1.5)
    bar.setUnitLabel("m")
    lettering = bar.textFormat()
    lettering.setSize(7)
    bar.setTextFormat(lettering)
    _placed(bar, layout, QRectF(SIDE + 2, top + 4, 50, 10))
    arrow = _placed(QgsLayoutItemPicture(layout), layout, QRectF(FRAME_RIGHT - 13, top, 12, 15))
    arrow.setPicturePath(NORTH_ARROW)
    arrow.setLinkedMap(plan)


def _title_block(layout: QgsPrintLayout, titles: Titles) -> None:
    """Add the title block. The user's words are variables, since a label would run [% %] in its own text."""
    for name, text in vars(titles).items():
        QgsExpressionContextUtils.setLayoutVariable(layout, f"sewerplan_{name}", text)
    variables = Titles(*(f"[% @sewerplan_{name} %]" for name in vars(titles)))
    scale, sheet = (
        "1:[% round(map_get(item_variables('plan'), 'map_scale')) %]",
        "[% @atlas_featurenumber %] / [% @atlas_totalfeatures %]",
    )
    left, top, height = FRAME_LEFT, PAPER[1] - BLOCK_TOP, BLOCK_TOP - FRAME_BOTTOM
    for caption, entry, width in title_cells(variables, tr("Layout plan"), scale, sheet):
        for text, points, alignment in (
            (caption, 6, Qt.AlignmentFlag.AlignTop),
            (entry, 9, Qt.AlignmentFlag.AlignVCenter),
        ):
            label = _placed(QgsLayoutItemLabel(layout), layout, QRectF(left, top, width, height))
            label.setText(shown(text))
            set_lettering(label, points)
            label.setMargin(1.2)
            label.setVAlign(alignment)
            label.setFrameEnabled(text is caption)
        left += width
    credit = _placed(QgsLayoutItemLabel(layout), layout, QRectF(FRAME_LEFT, top + height + 1, MAP_SIZE[0], 5))
    credit.setText(variables.credit)
    set_lettering(credit, 6)
