"""An overview and tiled plan sheets, on A3."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
import shapely

from ...base.text import number, tr
from ...result.tables import Tables
from ..request import MAP_SCALES, Request
from .drawing import CENTRE, GREY, HAIR, THIN, WHITE, Drawing, Pen
from .label_space import LabelSpace
from .legend import draw_legend
from .lettering import PITCH, SIZE, width_of, wrapped
from .overview import whole_site
from .paper import BLOCK_TOP, FRAME_LEFT, FRAME_RIGHT, FRAME_TOP, PAPER
from .plan import DETAILED, Theme, draw_themes, legend_of, themes
from .plan_labels import PlanLabels
from .sheet import draw_frame, ratio
from .tiles import MAP_SIZE, Tiles
from .view import View, draw_north, draw_scale_bar

ORIGIN = (FRAME_LEFT, BLOCK_TOP)
SIDE = FRAME_LEFT + MAP_SIZE[0] + 4
SIDE_WIDTH = FRAME_RIGHT - 4 - SIDE
TILE = Pen("#8a4b9c", 0.15)
KEY_SHEETS, KEY_REDUCTION = 3, 24
"""The key to the adjoining sheets is so many of them across, and so many times smaller."""
FIRST_PLAN = 2
"""The number of the first plan sheet. The overview is sheet 1."""


class MapSheets:
    def __init__(
        self, request: Request, themes_at: Callable[[Tables, int], list[Theme]] = themes, subject: str = ""
    ) -> None:
        self.request, tables = request, request.tables
        self.themes_at, self.subject = themes_at, subject or tr("Layout plan")
        self.tiles = (
            Tiles.of(tables, request.scale_among(MAP_SCALES, 0)) if request.scale is not None else Tiles.usual(tables)
        )

    def __len__(self) -> int:
        return 1 + len(self.tiles.boxes)

    def __iter__(self) -> Iterator[Drawing]:
        yield self._overview()
        shown = self.themes_at(self.request.tables, self.tiles.scale)
        for sheet, box in enumerate(self.tiles.boxes, FIRST_PLAN):
            self.request.progress.tick(sheet / len(self))
            yield self._plan(sheet, View(box.bounds[:2], self.tiles.scale, ORIGIN, MAP_SIZE), shown)

    def _sheet(
        self, subject: str, sheet: int, view: View, shown: list[Theme], notes: list[str]
    ) -> tuple[Drawing, LabelSpace]:
        request = self.request
        drawing = Drawing(*PAPER)
        space = LabelSpace(drawing, view.frame)
        draw_themes(drawing, view, shown, space)
        # Wide strokes reach past the frame.
        drawing.mask_around(*view.frame)
        draw_frame(drawing, request, subject, ratio(view.scale, request.language), f"{sheet} / {len(self)}")
        drawing.box(*view.frame)
        top = draw_legend(drawing, request, legend_of(shown), SIDE, FRAME_TOP - 4, SIDE_WIDTH) - 2
        x, y = (number(each, ",.0f", request.language) for each in view.corner)
        notes = [
            *notes,
            tr("{crs}. The lower left corner is at E\u00a0{x}, N\u00a0{y}.", crs=request.tables.crs.name, x=x, y=y),
        ]
        if not len(request.tables["map_streets"]):
            notes.append(tr("This result holds no streets. Design again to have them drawn."))
        for note in notes:
            lines = wrapped(request.say(note), SIDE_WIDTH, 2.2, most=6)
            drawing.paragraph(SIDE, top - len(lines) * PITCH * 2.2 / 2, lines, 2.2, colour=GREY)
            top -= len(lines) * PITCH * 2.2 + 1.5
        draw_scale_bar(drawing, view.scale, SIDE + 2, BLOCK_TOP + 5, SIDE_WIDTH - 18, request.language)
        draw_north(drawing, FRAME_RIGHT - 9, BLOCK_TOP + 16)
        return drawing, space

    def _overview(self) -> Drawing:
        request = self.request
        view = View.around(np.append(whole_site(request), self.tiles.boxes), ORIGIN, MAP_SIZE)
        note = tr(
            "The numbered frames are the plan sheets, at {scale}.", scale=ratio(self.tiles.scale, request.language)
        )
        drawing, space = self._sheet(
            tr("Overview and sheet index"), 1, view, self.themes_at(request.tables, view.scale), [note]
        )
        drawing.lines(view.paths(shapely.get_exterior_ring(self.tiles.boxes)), TILE)
        for sheet, box in enumerate(self.tiles.boxes, FIRST_PLAN):
            (left, bottom), (right, top) = view.on_paper(np.reshape(box.bounds, (2, 2)))
            size = float(np.clip((right - left) / 6, 1.8, 4))
            width = width_of(str(sheet), size, True)
            if width + 1 < right - left and size + 1 < top - bottom:
                place = (left + 0.6 + width / 2, top - 0.4 - size / 2)
                drawing.box(left + 0.2, top - size - 0.8, left + width + 1.1, top - 0.2, Pen(WHITE, 0, fill=WHITE))
                drawing.text(*place, str(sheet), CENTRE, size, bold=True, colour=TILE.colour)
                space.keep_clear([place], width, PITCH * size)
        labels = PlanLabels(request, view, space)
        labels.landmarks()
        labels.villages()
        return drawing

    def _plan(self, sheet: int, view: View, shown: list[Theme]) -> Drawing:
        notes: list[str] = []
        if view.scale <= DETAILED:
            notes.append(tr("At a manhole: its label, ground level and invert level, in metres."))
            notes.append(tr("At a pipe: its outer diameter in millimetres, slope and length."))
        drawing, space = self._sheet(self.subject, sheet, view, shown, notes)
        labels = PlanLabels(self.request, view, space)
        labels.landmarks()
        if view.scale <= DETAILED:
            labels.details()
        labels.streets()
        labels.villages()
        self._neighbours(drawing, view, sheet)
        return drawing

    def _neighbours(self, drawing: Drawing, view: View, this: int) -> None:
        west, south, east, north = view.window
        width, height = (KEY_SHEETS * each / KEY_REDUCTION for each in MAP_SIZE)
        key = View(
            (2 * west - east, 2 * south - north), KEY_REDUCTION * view.scale, (SIDE, BLOCK_TOP + 15), (width, height)
        )
        drawing.text(SIDE, BLOCK_TOP + 18 + height, self.request.say(tr("Adjoining sheets")), bold=True)
        drawing.box(*key.frame, pen=HAIR)
        for sheet, box in enumerate(self.tiles.boxes, FIRST_PLAN):
            for ring in key.paths(np.array([box])):
                (left, bottom), (right, top) = ring.min(axis=0), ring.max(axis=0)
                drawing.lines([ring], Pen(fill="#dddddd") if sheet == this else THIN)
                if right - left > width_of(str(sheet)) + 1 and top - bottom > SIZE:
                    drawing.text((left + right) / 2, (bottom + top) / 2, str(sheet), CENTRE, bold=sheet == this)
