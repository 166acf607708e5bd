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
from .legend import Entry, draw_entry
from .lettering import wrapped
from .plan import Theme, draw_themes, legend_of, themes
from .plan_labels import SMALL, PlanLabels
from .view import View, draw_scale_bar

LEGEND_COLUMNS = 3
MOST_VILLAGES, VILLAGE_SIZE = 14, 2.3
BELOW_FRAME = 9.0
"""Millimetres for the scale bar and the credit, which so cover nothing."""


def overview_picture(
    request: Request, size: tuple[float, float], shown: Callable[[int], list[Theme]] | None = None
) -> Drawing:
    """Draw the whole site for a report, with its legend below.

    `shown` gives the themes for a scale; by default, the design's.
    """
    width, height = size
    scale = View.around(whole_site(request), (0, 0), size, is_round=False).scale
    layers = shown(scale) if shown else themes(request.tables, scale)
    legend = _legend(legend_of(layers), width, request.language)
    below = legend.height + BELOW_FRAME
    view = View.around(whole_site(request), (0.3, below), (width - 0.6, height - below - 0.3), is_round=False)
    drawing = Drawing(width, height)
    space = LabelSpace(drawing, view.frame)
    draw_themes(drawing, view, layers, space)
    drawing.mask_around(*view.frame)
    drawing.box(*view.frame)
    draw_scale_bar(drawing, view.scale, 2, legend.height + 1.5, 36, request.language)
    credit = joined([credit_of(request.tables, request.titles), tr("{crs}; north is up.", crs=request.tables.crs.name)])
    lines = wrapped(request.say(credit), width - 52, SMALL, most=2)
    drawing.paragraph(width, legend.height + BELOW_FRAME / 2, lines, SMALL, align=RIGHT, colour=GREY)
    labels = PlanLabels(request, view, space)
    labels.grid()
    labels.villages(MOST_VILLAGES, VILLAGE_SIZE)
    if not shown:
        labels.landmarks()
    labels.contours(layers)
    drawing.strokes += legend.strokes
    drawing.words += legend.words
    return drawing


def _legend(entries: list[Entry], width: float, language: str) -> Drawing:
    """Return the legend in columns, as high as the longest."""
    rows, across = math.ceil(len(entries) / LEGEND_COLUMNS), width / LEGEND_COLUMNS

    def lowest_edge(drawing: Drawing) -> float:
        edges = []
        for column in range(LEGEND_COLUMNS):
            y = drawing.height
            for entry in entries[column * rows : (column + 1) * rows]:
                y = draw_entry(drawing, entry, column * across, y, across - 1, language)
            edges.append(y)
        return min(edges)

    legend = Drawing(width, -lowest_edge(Drawing(width, 0)))
    lowest_edge(legend)
    return legend


def whole_site(request: Request) -> Objects:
    buildings = request.tables["buildings"]
    is_served = np.array(buildings["system"], object) != "skipped"
    return np.append(request.tables["nodes"].shapes, buildings.shapes[is_served])
