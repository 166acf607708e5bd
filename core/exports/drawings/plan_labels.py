"""The words on a plan: manholes with their levels, pipes, stations, zones and streets."""

from __future__ import annotations

from itertools import compress, product

import numpy as np
import shapely

from ...base.arrays import Floats
from ...base.text import localise, number
from ...result.palette import SYSTEM_COLOURS, shade
from ..request import Request
from .contours import level_of
from .drawing import GREY, HAIR, INK
from .label_space import LabelSpace
from .lettering import SIZE, width_of, wrapped
from .plan import BESIDE, CONTOUR, LANDMARKS, Theme, longest_stretch
from .view import DETAILED, View

SMALL, VILLAGE_SIZE = 2.1, 2.8
STRAIGHT = 1.5
"""Millimetres that a street may stray from the line along which its name is written."""
LONGEST_NAME = 60.0
OFF_PIPE = 0.9
GRID_APART, CROSS, GRID_SIZE = 60.0, 1.5, 1.8
"""Millimetres: the least step of the grid, the arm of its crosses, and the size of its figures."""


class PlanLabels:
    def __init__(self, request: Request, view: View, space: LabelSpace) -> None:
        self.request, self.tables, self.view, self.space = request, request.tables, view, space
        self.size = SIZE if view.scale < DETAILED else SMALL

    def _number(self, value: float, decimals: int) -> str:
        return number(value, f".{decimals}f", self.request.language)

    def _nodes(self, box: shapely.Geometry, *kinds: str) -> list[tuple[Floats, dict]]:
        nodes = self.tables["nodes"]
        xy = shapely.get_coordinates(nodes.shapes)
        rows = [
            (self.view.on_paper(xy[row]), nodes.row(row))
            for row in np.flatnonzero(shapely.intersects(nodes.shapes, box))
        ]
        return [(place, node) for place, node in rows if node["kind"] in kinds]

    def landmarks(self) -> None:
        outputs = dict(zip(self.tables["stations"]["node"], self.tables["stations"]["flow_ls"]))
        for place, node in self._nodes(shapely.box(*self.view.window), *LANDMARKS):
            lines = [self.request.label_of[node["id"]]]
            if self.view.is_detailed:
                lines += self._levels(node)
                lines += [f"{self._number(outputs[node['id']], 1)} l/s"] if node["id"] in outputs else []
            self.space.beside(place, lines, 1.8 if self.view.is_detailed else 0.6, self.size, bold=True)

    def _levels(self, node: dict) -> list[str]:
        return [self._number(level, 2) for level in self.request.levels_at(node)]

    def details(self, box: shapely.Geometry) -> None:
        """Label the pipes, manholes and junctions in a box. Pipes come first, since their labels cannot move far."""
        pipes, left_over = self.tables["pipes"], []
        for row in np.flatnonzero(shapely.intersects(pipes.shapes, box)):
            pipe = pipes.row(row)
            for stretch in map(longest_stretch, self.view.paths(pipes.shapes[[row]])[:1]):
                diameter = f"{pipe['barrels']}×" * (pipe["barrels"] > 1) + f"Ø{pipe['od_mm']:.0f}"
                slope = [f"{self._number(1000 * pipe['slope'], 1)}‰"] if pipe["system"] == "gravity" else []
                parts, colour = (
                    [diameter, *slope, f"{self._number(pipe['length_m'], 1)} m"],
                    shade(SYSTEM_COLOURS.get(pipe["system"], INK), 0.85),
                )
                wordings = ([" ".join(parts)], [" ".join(parts[:-1]), parts[-1]], parts)
                aside = OFF_PIPE + BESIDE * (pipe["system"] == "rising")
                is_placed = any(self.space.along(stretch, lines, aside, self.size, colour) for lines in wordings)
                middle = shapely.get_coordinates(
                    shapely.line_interpolate_point(pipes.shapes[row], 0.5, normalized=True)
                )
                if not is_placed and self.view.shows(middle).all():
                    left_over.append((self.view.on_paper(middle[0]), parts, colour))
        for place, node in self._nodes(box, "manhole"):
            self.space.beside(
                place, [self.request.label_of[node["id"]], *self._levels(node)], size=self.size, bold=True
            )
        for place, parts, colour in left_over:
            self.space.beside(place, parts, size=self.size, colour=colour, with_leader=True)
        for place, node in self._nodes(box, "junction"):
            self.space.beside(place, [self.request.label_of[node["id"]]], size=self.size)

    def villages(self, most: int | None = None, size: float = VILLAGE_SIZE) -> None:
        """Name the villages, the largest first, as far as there is room."""
        for village in sorted(self.tables["settlements"].features(), key=lambda row: -row["persons"])[:most]:
            if village["geometry"] is None:
                continue
            in_sight = shapely.get_parts(shapely.clip_by_rect(village["geometry"], *self.view.window))
            if len(in_sight):
                core = shapely.point_on_surface(max(in_sight, key=shapely.area))
                name = wrapped(localise(village["name"], self.request.language), LONGEST_NAME, size, most=1)
                for place in self.view.points(np.array([core])):
                    self.space.beside(place, name, size=size, bold=True, colour=INK)

    def grid(self) -> None:
        """Mark the coordinate grid with crosses, and write its figures along the lower and the left edge."""
        view, space = self.view, self.space
        apart = min(GRID_APART, min(view.size) / 3) * view.scale / 1000
        step = next(each for power in range(8) for times in (1, 2, 5) if (each := times * 10**power) >= apart)
        east, north = (np.arange(low // step + 1, high / step) * step for low, high in view.window.reshape(2, 2).T)
        crosses = view.on_paper(np.array(list(product(east, north))).reshape(-1, 2))
        space.drawing.lines([cross + np.outer((-1, 1), arm) for cross in crosses for arm in CROSS * np.eye(2)], HAIR)
        for axis, values in enumerate((east, north)):
            inward = np.eye(2)[1 - axis]
            for value in values:
                text = number(value, ",.0f", self.request.language)
                edge = view.on_paper(np.where(inward, view.corner, value))
                space.drawing.line(edge, edge + CROSS * inward)
                reach = (width_of(text, GRID_SIZE) / 2 + 0.1) * inward[::-1]
                space.along(np.array([edge - reach, edge + reach]), [text], CROSS, GRID_SIZE, GREY)

    def contours(self, shown: list[Theme]) -> None:
        """Write each contour's level once, where there is room."""
        lines = [line for theme in shown if theme.role == "contour" for line in theme.shapes]
        for line in compress(lines, self.view.meets(np.array(lines, object))):
            straightened = shapely.simplify(np.array([line]), STRAIGHT / 3 * self.view.scale / 1000)
            if paths := self.view.paths(shapely.force_2d(straightened)):
                text = [number(level_of(line), "g", self.request.language)]
                stretch = longest_stretch(max(paths, key=len))
                self.space.along(stretch, text, 0, GRID_SIZE, shade(CONTOUR.colour, 0.7))

    def streets(self) -> None:
        streets, named = self.tables["map_streets"], set()
        rows = [row for row in np.flatnonzero(self.view.meets(streets.shapes)) if streets["name"][row]]
        for row in sorted(rows, key=lambda row: -shapely.length(streets.shapes[row])):
            name = streets["name"][row]
            straightened = shapely.simplify(streets.shapes[[row]], STRAIGHT * self.view.scale / 1000)
            stretches = [
                path[first : first + 2] for path in self.view.paths(straightened) for first in range(len(path) - 1)
            ]
            text = wrapped(name, LONGEST_NAME, self.size, most=1)
            if (
                text
                and name not in named
                and any(self.space.along(each, text, 1.5, self.size, GREY) for each in stretches)
            ):
                named.add(name)
