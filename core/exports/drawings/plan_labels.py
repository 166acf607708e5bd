"""The words on a plan: manholes with their levels, pipes, stations, zones and streets."""

from __future__ import annotations

import numpy as np
import shapely

from ...base.arrays import Floats
from ...base.text import localise, number
from ...result.palette import SYSTEM_COLOURS, shade
from ..request import Request
from .drawing import GREY, INK
from .label_space import LabelSpace
from .lettering import SIZE, wrapped
from .plan import BESIDE, DETAILED, LANDMARKS, longest_stretch
from .view import View

SMALL, VILLAGE_SIZE = 2.1, 2.8
STRAIGHT = 1.5
"""Millimetres that a street may stray from the line along which its name is written."""
LONGEST_NAME = 60.0
OFF_PIPE = 0.9


class PlanLabels:
    def __init__(self, request: Request, view: View, space: LabelSpace) -> None:
        self.request, self.tables, self.view, self.space = request, request.tables, view, space
        self.size = SIZE if view.scale < DETAILED else SMALL

    def _number(self, value: float, decimals: int) -> str:
        return number(value, f".{decimals}f", self.request.language)

    def _nodes(self, *kinds: str) -> list[tuple[Floats, dict]]:
        nodes = self.tables["nodes"]
        xy = shapely.get_coordinates(nodes.shapes)
        rows = [(self.view.on_paper(xy[row]), nodes.row(row)) for row in np.flatnonzero(self.view.shows(xy))]
        return [(place, node) for place, node in rows if node["kind"] in kinds]

    def landmarks(self) -> None:
        outputs = dict(zip(self.tables["stations"]["node"], self.tables["stations"]["flow_ls"]))
        for place, node in self._nodes(*LANDMARKS):
            lines = [self.request.label_of[node["id"]]]
            if self.view.scale <= DETAILED:
                lines += self._levels(node)
                lines += [f"{self._number(outputs[node['id']], 1)} l/s"] if node["id"] in outputs else []
            self.space.beside(place, lines, 1.8 if self.view.scale <= DETAILED else 0.6, self.size, bold=True)

    def _levels(self, node: dict) -> list[str]:
        return [self._number(node[name], 2) for name in ("ground_m", "invert_m") if node[name] is not None]

    def details(self) -> None:
        """Label the pipes, manholes and junctions. Pipes come first, since their labels cannot move far."""
        pipes, left_over = self.tables["pipes"], []
        for row in np.flatnonzero(self.view.meets(pipes.shapes)):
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
        for place, node in self._nodes("manhole"):
            self.space.beside(
                place, [self.request.label_of[node["id"]], *self._levels(node)], size=self.size, bold=True
            )
        for place, parts, colour in left_over:
            self.space.beside(place, parts, size=self.size, colour=colour, with_leader=True)
        for place, node in self._nodes("junction"):
            self.space.beside(place, [self.request.label_of[node["id"]]], size=self.size)

    def zones(self) -> None:
        for zone in self.tables["zones"].features():
            if zone["system"] != "onsite" and zone["geometry"] is not None:
                for place in self.view.points(np.array([shapely.point_on_surface(zone["geometry"])])):
                    self.space.beside(
                        place, [str(zone["id"])], size=3.0, bold=True, colour=SYSTEM_COLOURS[zone["system"]]
                    )

    def villages(self) -> None:
        """Name the villages, the largest first, as far as there is room."""
        for village in sorted(self.tables["settlements"].features(), key=lambda row: -row["persons"]):
            if village["geometry"] is not None:
                core = max(shapely.get_parts(village["geometry"]), key=shapely.area)
                name = wrapped(localise(village["name"], self.request.language), LONGEST_NAME, VILLAGE_SIZE, most=1)
                for place in self.view.points(np.array([shapely.point_on_surface(core)])):
                    self.space.beside(place, name, size=VILLAGE_SIZE, bold=True, colour=INK)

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
