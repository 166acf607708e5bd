"""The whole site on one picture, for reports."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...base.arrays import Objects
from ..request import Request
from .drawing import Drawing
from .label_space import LabelSpace
from .legend import draw_entry
from .plan import Theme, draw_themes, legend_of, themes
from .plan_labels import PlanLabels
from .view import View, draw_north, draw_scale_bar

LEGEND_COLUMNS, LEGEND_HEIGHT = 3, 26.0


def overview_picture(
    request: Request, size: tuple[float, float], shown: Callable[[int], list[Theme]] | None = None
) -> Drawing:
    """Draw the whole site for a report, with its legend below.

    `shown` gives the themes for a scale; by default, the design's.
    """
    width, height = size
    columns, legend_height = LEGEND_COLUMNS, LEGEND_HEIGHT
    view = View.around(
        whole_site(request), (0.3, legend_height), (width - 0.6, height - legend_height - 0.3), is_round=False
    )
    drawing, layers = Drawing(width, height), shown(view.scale) if shown else themes(request.tables, view.scale)
    space = LabelSpace(drawing, view.frame)
    draw_themes(drawing, view, layers, space)
    drawing.mask_around(*view.frame)
    drawing.box(*view.frame)
    left, bottom, right, top = view.frame
    draw_scale_bar(drawing, view.scale, left + 5, bottom + 3, 40, request.language)
    draw_north(drawing, right - 6, top - 17)
    space.keep_clear([(left + 27, bottom + 5)], 54, 10)
    space.keep_clear([(right - 6, top - 10)], 8, 16)
    labels = PlanLabels(request, view, space)
    labels.villages()
    if not shown:
        labels.zones()
    entries = legend_of(layers)
    rows = math.ceil(len(entries) / columns)
    for column in range(columns):
        y = legend_height - 1
        for entry in entries[column * rows : (column + 1) * rows]:
            y = draw_entry(drawing, entry, column * width / columns, y, width / columns - 1, request.language)
    return drawing


def whole_site(request: Request) -> Objects:
    buildings = request.tables["buildings"]
    is_served = np.array(buildings["system"], object) != "skipped"
    return np.append(request.tables["nodes"].shapes, buildings.shapes[is_served])
