"""An overview and tiled plan sheets, on A3."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
import shapely

from ...base.text import tr
from ...result.tables import Tables
from ..request import MAP_SCALES, Request, credit_of
from .drawing import CENTRE, GREY, HAIR, THIN, WHITE, Drawing, Pen
from .label_space import LabelSpace
from .legend import draw_legend
from .lettering import PITCH, SIZE, width_of, wrapped
from .overview import whole_site
from .panels import FIRST_PLAN, GUTTER, ORIGIN, Panel, packed_sheets, whole_sheets
from .paper import BLOCK_TOP, FRAME_LEFT, FRAME_RIGHT, FRAME_TOP, PAPER
from .plan import Theme, draw_themes, legend_of, themes
from .plan_labels import PlanLabels
from .sheet import draw_frame, ratio
from .tiles import MAP_SIZE, Tiles, to_be_shown
from .view import DETAILED, View, draw_north, draw_scale_bar

SIDE = FRAME_LEFT + MAP_SIZE[0] + 4
SIDE_WIDTH = FRAME_RIGHT - 4 - SIDE
MAP_FRAME = (*ORIGIN, FRAME_LEFT + MAP_SIZE[0], FRAME_TOP)
TILE, BLANK = Pen("#8a4b9c", 0.15), Pen(WHITE, 0, fill=WHITE)
NOTE_SIZE, CORNER_GAP = 2.2, 0.2
KEY_SHEETS, KEY_REDUCTION = 3, 24
"""The key to the adjoining sheets is so many of them across, and so many times smaller."""


class MapSheets:
    def __init__(
        self, request: Request, themes_at: Callable[[Tables, int], list[Theme]] = themes, subject: str = ""
    ) -> None:
        self.request, tables = request, request.tables
        self.themes_at, self.subject = themes_at, subject or tr("Layout plan")
        if request.scale is None:
            tiles = Tiles.usual(tables)
            self.plans = packed_sheets(tiles, to_be_shown(tables))
        else:  # A scale that was asked for holds on every sheet.
            tiles = Tiles.of(tables, request.scale_among(MAP_SCALES, 0))
            self.plans = whole_sheets(tiles.boxes, tiles.scale)
        self.scale, self.panels = tiles.scale, [panel for panels in self.plans for panel in panels]

    def __len__(self) -> int:
        return 1 + len(self.plans)

    def __iter__(self) -> Iterator[Drawing]:
        yield self._overview()
        shown = self.themes_at(self.request.tables, self.scale)
        for sheet, panels in enumerate(self.plans, FIRST_PLAN):
            self.request.progress.tick(sheet / len(self))
            yield self._plan(sheet, panels, shown)

    def _sheet(
        self, subject: str, sheet: int, views: list[View], shown: list[Theme], notes: list[str]
    ) -> tuple[Drawing, list[PlanLabels]]:
        """Draw a sheet with its maps, but for their labels."""
        request, drawing = self.request, Drawing(*PAPER)
        spaces = [LabelSpace(drawing, view.frame) for view in views]
        for view, space in zip(views, spaces):
            draw_themes(drawing, view, shown, space)
        # Wide strokes reach past their frames.
        for left, bottom, right, top in (view.frame for view in views):
            half = GUTTER / 2
            drawing.box(left - half, bottom - half, right + half, top + half, Pen(WHITE, GUTTER))
        drawing.mask_around(*MAP_FRAME)
        for view in views:
            drawing.box(*view.frame)
        scales = sorted({view.scale for view in views})
        stated = ", ".join(ratio(scale, request.language) for scale in scales)
        draw_frame(drawing, request, subject, stated, f"{sheet} / {len(self)}")
        self._side(drawing, shown, notes)
        if len(scales) == 1:
            draw_scale_bar(drawing, scales[0], SIDE + 2, BLOCK_TOP + 5, SIDE_WIDTH - 18, request.language)
        return drawing, [PlanLabels(request, view, space) for view, space in zip(views, spaces)]

    def _side(self, drawing: Drawing, shown: list[Theme], notes: list[str]) -> None:
        request, tables = self.request, self.request.tables
        top = draw_legend(drawing, request, legend_of(shown), SIDE, FRAME_TOP - 4, SIDE_WIDTH) - 2
        notes = [*notes, tr("{crs}; north is up.", crs=tables.crs.name), credit_of(tables, request.titles)]
        if not len(tables["map_streets"]):
            notes.append(tr("This result holds no streets. Design again to have them drawn."))
        for note in notes:
            lines = wrapped(request.say(note), SIDE_WIDTH, NOTE_SIZE, most=6)
            drawing.paragraph(SIDE, top - len(lines) * PITCH * NOTE_SIZE / 2, lines, NOTE_SIZE, colour=GREY)
            top -= len(lines) * PITCH * NOTE_SIZE + 1.5
        draw_north(drawing, FRAME_RIGHT - 9, BLOCK_TOP + 16)

    def _overview(self) -> Drawing:
        request, boxes = self.request, np.array([panel.box for panel in self.panels], object)
        view = View.around(np.append(whole_site(request), boxes), ORIGIN, MAP_SIZE)
        note, shown = tr("The numbered frames are the plan sheets."), self.themes_at(request.tables, view.scale)
        drawing, (labels,) = self._sheet(tr("Overview and sheet index"), 1, [view], shown, [note])
        drawing.lines(view.paths(shapely.get_exterior_ring(boxes)), TILE)
        for name, _, box in self.panels:
            (left, bottom), (right, top) = view.on_paper(np.reshape(box.bounds, (2, 2)))
            size = float(np.clip((right - left) / 6, 1.8, 4))
            if width_of(name, size, True) + 1 < right - left and size + 1 < top - bottom:
                _corner_label(labels.space, (left, bottom, right, top), name, size)
        labels.grid()
        labels.villages()
        labels.landmarks()
        labels.contours(shown)
        return drawing

    def _plan(self, sheet: int, panels: list[Panel], shown: list[Theme]) -> Drawing:
        notes: list[str] = []
        if self.scale <= DETAILED:
            notes.append(tr("At a manhole: its label, ground level and invert level, in metres."))
            notes.append(tr("At a station: its label, ground level, the bottom of its well, and its output."))
            notes.append(tr("At a pipe: its outer diameter in millimetres, slope and length."))
        drawing, of_panels = self._sheet(self.subject, sheet, [panel.view for panel in panels], shown, notes)
        for (name, view, box), labels in zip(panels, of_panels):
            if len(panels) > 1:
                _corner_label(labels.space, view.frame, f"{name}  {ratio(view.scale, self.request.language)}", 3.5)
            labels.grid()
            labels.landmarks()
            if view.is_detailed:
                labels.details(box)
            labels.streets()
            labels.villages()
            labels.contours(shown)
        if len(panels) == 1:
            self._neighbours(drawing, *panels)
        return drawing

    def _neighbours(self, drawing: Drawing, this: Panel) -> None:
        width, height = size = KEY_SHEETS * np.array(MAP_SIZE) / KEY_REDUCTION
        scale, middle = KEY_REDUCTION * self.scale, this.view.window.reshape(2, 2).mean(axis=0)
        x, y = middle - size * scale / 2000
        key = View((x, y), scale, (SIDE, BLOCK_TOP + 15), (width, height))
        drawing.text(SIDE, BLOCK_TOP + 18 + height, self.request.say(tr("Adjoining sheets")), bold=True)
        drawing.box(*key.frame, pen=HAIR)
        for name, _, box in self.panels:
            for ring in key.paths(np.array([box])):
                (left, bottom), (right, top) = ring.min(axis=0), ring.max(axis=0)
                drawing.lines([ring], Pen(fill="#dddddd") if name == this.name else THIN)
                if right - left > width_of(name) + 1 and top - bottom > SIZE:
                    drawing.text((left + right) / 2, (bottom + top) / 2, name, CENTRE, bold=name == this.name)


def _corner_label(space: LabelSpace, frame: tuple[float, float, float, float], text: str, size: float) -> None:
    """Write a frame's name in the corner where it hides the fewest symbols; of equals, the upper left."""
    left, bottom, right, top = frame
    width, height = width_of(text, size, True) + 0.9, size + 0.6
    across, up = width / 2 + CORNER_GAP, height / 2 + CORNER_GAP
    corners = [(x, y) for y in (top - up, bottom + up) for x in (left + across, right - across)]
    x, y = min(corners, key=lambda corner: space.taken(corner, width, height))
    space.drawing.box(x - width / 2, y - height / 2, x + width / 2, y + height / 2, BLANK)
    space.drawing.text(x, y, text, CENTRE, size, bold=True, colour=TILE.colour)
    space.keep_clear([(x, y)], width, PITCH * size)
