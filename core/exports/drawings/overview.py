"""The whole site on one picture, for reports."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...base.arrays import Objects
from ...base.text import joined, tr
from ..request import Request, credit_of
from .drawing import GREY, RIGHT, Drawing
from .label_space import LabelSpace
from .legend import draw_entry
from .lettering import wrapped
from .plan import Theme, draw_themes, legend_of, themes
from .plan_labels import SMALL, PlanLabels
from .view import View, draw_scale_bar

LEGEND_COLUMNS, LEGEND_HEIGHT = 3, 30.0
BELOW_FRAME = 9.0
"""Millimetres for the scale bar and the credit, which so cover nothing."""


def overview_picture(
    request: Request, size: tuple[float, float], shown: Callable[[int], list[Theme]] | None = None
) -> Drawing:
    """Draw the whole site for a report, with its legend below.

    `shown` gives the themes for a scale; by default, the design's.
    """
    width, height = size
    columns, legend_height = LEGEND_COLUMNS, LEGEND_HEIGHT
    below = legend_height + BELOW_FRAME
    view = View.around(whole_site(request), (0.3, below), (width - 0.6, height - below - 0.3), is_round=False)
    drawing, layers = Drawing(width, height), shown(view.scale) if shown else themes(request.tables, view.scale)
    space = LabelSpace(drawing, view.frame)
    draw_themes(drawing, view, layers, space)
    drawing.mask_around(*view.frame)
    drawing.box(*view.frame)
    draw_scale_bar(drawing, view.scale, 2, legend_height + 1.5, 36, request.language)
    credit = joined([credit_of(request.tables, request.titles), tr("{crs}; north is up.", crs=request.tables.crs.name)])
    lines = wrapped(request.say(credit), width - 52, SMALL, most=2)
    drawing.paragraph(width, legend_height + BELOW_FRAME / 2, lines, SMALL, align=RIGHT, colour=GREY)
    labels = PlanLabels(request, view, space)
    labels.grid()
    labels.villages()
    if not shown:
        labels.landmarks()
    labels.contours(layers)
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
