"""The plan and the long profiles as a DXF drawing, in metres."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ...base.arrays import Floats
from ...base.geometry import chainage
from ...base.text import number
from ...result.palette import EXISTING_COLOUR, SYSTEM_COLOURS
from ..ogr_writer import OutLayer, write_layers
from ..request import Request
from .cad_labels import CadLabels
from .contours import contours
from .drawing import CENTRE, GREY, INK, LEFT, Drawing
from .lettering import CAPITALS
from .plan import CONTOUR
from .profile_sheets import ProfileSheets

TEXT_HEIGHT = 1.25
"""Metres: 2.5 mm at 1:500."""
BOTTOM_LEFT = 1
"""Where GDAL anchors a label."""
SCALE_OF_CONTOURS, BESIDE_PIPE = 1000, 0.3
SHEETS_IN_A_ROW, APART = 10, 1.1
METRES, METRIC = 6, 1
"""The values of $INSUNITS and $MEASUREMENT."""
SCREEN = 1.3
"""The width over the height of the narrowest window that the opening view must fit."""
ESCAPED = {'"': '"', "\\": "\\\\", "{": "\\{", "}": "\\}", "^": "^ ", "%": "\\U+0025"}
"""The signs that would end a label or act as codes in it, as DXF writes them plainly."""
SPECIAL, PRIVATE = re.compile(r'["\\{}^]|(?<=%)%|[\x00-\x1f]'), 0xE000
"""GDAL cannot write them so. It gets private characters in their place, which are replaced in the file."""
UNUSED_FIELDS = (
    *("PaperSpace", "SubClasses", "Linetype", "EntityHandle", "Text", "BlockName", "BlockScale", "BlockAngle"),
    *("BlockOCSNormal", "BlockOCSCoords", "BlockAttributes", "Block", "AttributeTag"),
)
"""GDAL's driver has these after `Layer`. pyogrio before 0.13 fills fields by their place, and would lose the styles."""


def _for_gdal(text: str) -> str:
    return SPECIAL.sub(lambda found: chr(PRIVATE + ord(found[0])) if found[0] in ESCAPED else " ", text)


class _Entities:
    def __init__(self) -> None:
        self.shapes: list[Any] = []
        self.layers: list[str] = []
        self.styles: list[str | None] = []
        self.labels = CadLabels(TEXT_HEIGHT)

    def add(self, shapes: Any, layer: str, colour: str | None = None, style: str | None = None) -> None:
        """Add shapes on a CAD layer. Black is left to the layer, so that it shows on a dark screen too."""
        pen = f"PEN(c:{colour})" if colour and colour != INK else None
        kept = [shape for shape in np.ravel(shapes) if shape is not None]
        self.shapes += kept
        self.layers += [layer] * len(kept)
        self.styles += [style or pen] * len(kept)

    def outlines(self, areas: Any, layer: str, colour: str | None = None) -> None:
        """Add the rings of areas as lines, since a polygon would become a hatch."""
        rings = shapely.get_rings(shapely.get_parts(areas))
        self.add([shapely.linestrings(shapely.get_coordinates(ring)) for ring in rings], layer, colour)

    def text(self, xy: Floats, layer: str, text: str, angle: float, height: float = TEXT_HEIGHT) -> None:
        style = f'LABEL(f:"Arial",t:"{_for_gdal(text)}",s:{height:.3g}g,a:{angle:.1f},p:{BOTTOM_LEFT})'
        self.add(shapely.points(xy.round(3)), layer, style=style)

    def label_along(self, line: Any, layer: str, text: str) -> None:
        before, middle, beyond = shapely.get_coordinates(
            shapely.line_interpolate_point(line, [0.45, 0.5, 0.55], normalized=True)
        )
        dx, dy = beyond - before
        angle = (np.degrees(np.arctan2(dy, dx)) + 90) % 180 - 90
        self.text(self.labels.place(middle, text, angle, CENTRE, BESIDE_PIPE), layer, text, angle)

    def write(self, path: Path) -> None:
        shapes = np.full(len(self.shapes), None)
        shapes[:] = self.shapes
        unused: dict[str, list[Any]] = dict.fromkeys(UNUSED_FIELDS, [None] * len(shapes))
        columns = {"Layer": self.layers, **unused, "OGR_STYLE": self.styles}
        write_layers(path, "DXF", [OutLayer("entities", dict.fromkeys(columns, str), columns, "Unknown", shapes)])


def write_dxf(request: Request, path: Path) -> None:
    """Write the plan and the long profiles as DXF.

    Pipes are 3D lines at their inverts, on a CAD layer for each system and diameter.
    """
    entities, tables = _Entities(), request.tables
    # The first labels get the best places.
    _nodes(entities, request)
    _pipes(entities, request)
    _base_map(entities, request)
    for name in ("connections", "buildings", "devices", "crossings", "remedies"):
        entities.add(tables[name].shapes, name.upper())
    entities.outlines(tables["zones"].shapes, "ZONES", GREY)
    if len(tables["pipes"]):
        _profiles(entities, request)
    entities.write(path)
    _set_units_and_view(path, shapely.total_bounds(np.append(tables["nodes"].shapes, tables["connections"].shapes)))


def _base_map(entities: _Entities, request: Request) -> None:
    tables = request.tables
    entities.add(tables["map_streets"].shapes, "STREETS", GREY)
    entities.outlines(tables["map_buildings"].shapes, "FOOTPRINTS", GREY)
    entities.add(tables["map_barriers"].shapes, "BARRIERS", "#56b4e9")
    _, lines = contours(tables, SCALE_OF_CONTOURS)
    entities.add(lines, "CONTOURS", CONTOUR.colour)
    by_length = sorted(tables["map_streets"].features(), key=lambda street: street["geometry"].length)
    for name, line in {street["name"]: street["geometry"] for street in by_length if street["name"]}.items():
        entities.label_along(line, "STREET_NAMES", name)


def _pipes(entities: _Entities, request: Request) -> None:
    for pipe in request.tables["pipes"].features():
        xy = shapely.get_coordinates(pipe["geometry"])
        along = chainage(xy)
        levels = np.interp(along, along[[0, -1]], [pipe["invert_up"], pipe["invert_dn"]])
        colour = SYSTEM_COLOURS.get(pipe["system"])
        layer = f"PIPE_{pipe['system'].upper() if colour else 'OTHER'}_{pipe['od_mm']:.0f}"
        if pipe["existing"]:
            layer, colour = f"EXISTING_{layer}", EXISTING_COLOUR
        entities.add(
            shapely.linestrings(np.column_stack([xy, levels])), layer, INK if pipe["system"] == "rising" else colour
        )
        slope = f" i={number(1000 * pipe['slope'], '.1f', request.language)}‰" * (pipe["system"] == "gravity")
        text = f"D{pipe['od_mm']:.0f}{slope} L={number(pipe['length_m'], '.1f', request.language)}"
        entities.label_along(pipe["geometry"], "PIPE_LABELS", text)


def _nodes(entities: _Entities, request: Request) -> None:
    for node in request.tables["nodes"].features():
        if node["kind"] != "junction":
            point, radius = node["geometry"], 0.6 if node["kind"] == "manhole" else 2.5
            entities.outlines(point.buffer(radius, quad_segs=4), node["kind"].upper())
            levels = [number(level, ".2f", request.language) for level in request.levels_at(node)]
            text, beside = f"{request.label_of[node['id']]} {'/'.join(levels)}", np.array([point.x + radius, point.y])
            entities.text(entities.labels.place(beside, text, 0, LEFT, radius), "NODE_LABELS", text, 0)


def _profiles(entities: _Entities, request: Request) -> None:
    """Add the profile sheets east of the plan, at the size that makes their lengths true."""
    sheets = ProfileSheets(request)
    _, _, right, top = shapely.total_bounds(entities.shapes)
    for count, sheet in enumerate(sheets):
        row, column = divmod(count, SHEETS_IN_A_ROW)
        metres = sheets.scale / 1000
        corner = np.array([right, top]) + APART * metres * np.array(
            [sheet.width * (column + 0.5), -sheet.height * (row + 1)]
        )
        _place(entities, sheet, corner.round(), metres)


def _place(entities: _Entities, sheet: Drawing, corner: Floats, metres: float) -> None:
    for pen, paths in sheet.strokes:
        lines = [shapely.linestrings((corner + metres * path).round(3)) for path in paths]
        entities.add(lines, f"PROFILE_{pen.layer}", pen.colour)
    for words in sheet.words:
        start = corner + metres * np.array([words.x, words.y])
        entities.text(start, "PROFILE_TEXT", words.text, words.angle, metres * CAPITALS * words.size)


def _set_units_and_view(path: Path, bounds: Floats) -> None:
    """Set the units and the opening view of a written DXF file.

    GDAL copies both from a template, which is in inches and looks at the origin.
    """
    (left, bottom, right, top), text = bounds, path.read_bytes().decode("latin-1")
    for name, value in (("INSUNITS", METRES), ("MEASUREMENT", METRIC)):
        text = re.sub(rf"(\${name}\s+70\r?\n)[^\r\n]*", rf"\g<1>{value}", text, count=1)
    height = APART * max(top - bottom, (right - left) / SCREEN, 50)
    wanted = {"12": (left + right) / 2, "22": (bottom + top) / 2, "40": height}

    def in_viewport(found: re.Match[str]) -> str:
        lines, ending = found[0].splitlines(), "\r\n" if "\r" in found[0] else "\n"
        pairs = [(code, wanted.get(code.strip(), value)) for code, value in zip(lines[::2], lines[1::2])]
        return "".join(f"{code}{ending}{value}{ending}" for code, value in pairs)

    text = re.sub(r"(?im)^ *2\r?\n\*active\r?\n(?:(?! *0\r?\n).*\n.*\n)*", in_viewport, text, count=1)
    for sign, escaped in ESCAPED.items():
        text = text.replace(f"\\U+{PRIVATE + ord(sign):04x}", escaped).replace(
            f"\\U+{PRIVATE + ord(sign):04X}", escaped
        )
    # Some viewers show GDAL's codes for a space and for ‰ as they stand. The file's code page has both.
    path.write_bytes(text.encode("latin-1").replace(rb"\~", b" ").replace(rb"\U+2030", "‰".encode("cp1252")))
