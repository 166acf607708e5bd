"""Where each village's sewage goes, on one page: villages at the left, then stations, and plants at the right."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from operator import itemgetter

import numpy as np

from ...base.text import number, tr
from ...model.kinds import NodeKind, System
from ...result.palette import SYSTEM_COLOURS, tint
from ..request import Request
from .drawing import CENTRE, GREY, RIGHT, Drawing, Pen
from .lettering import shortened, width_of

VILLAGE_WIDTH, BOX_WIDTH, LEAST_GAP = 46.0, 13.0, 4.0
PITCH, LEAST_PITCH, SIZE, ARROW = 9.0, 6.0, 2.3, 1.4
"""Millimetres: from row to row at most and at least, the letters, and an arrow's head."""
VILLAGE, STATION, PLANT = (Pen(fill=fill) for fill in ("#f2f2f2", "#fbf7c0", "#cfe9f8"))
FLOW = Pen(SYSTEM_COLOURS["gravity"], 0.35)


@dataclass(eq=False)
class Stop:
    """A station or a plant, with the persons of each village who reach it first, and the stations that feed it."""

    label: str
    remark: str
    villages: Counter[str] = field(default_factory=Counter)
    feeders: list[Stop] = field(default_factory=list)

    def rows(self) -> int:
        return max(len(self.villages) + sum(each.rows() for each in self.feeders), 1)

    def depth(self) -> int:
        return 1 + max((each.depth() for each in self.feeders), default=0)

    def persons(self) -> float:
        return sum(self.villages.values()) + sum(each.persons() for each in self.feeders)

    def all(self) -> list[Stop]:
        return [self, *(stop for each in self.feeders for stop in each.all())]


def flow_diagram(request: Request, size: tuple[float, float]) -> Drawing:
    (width, most_height), plants = size, _plants(request)
    left_out = _simplify(
        plants, int(most_height / LEAST_PITCH) - 2, int((width - VILLAGE_WIDTH) / (BOX_WIDTH + LEAST_GAP))
    )
    rows, houses = sum(plant.rows() for plant in plants), request.analysis.design.houses
    pitch = min(PITCH, most_height / (rows + 2))
    drawing = Drawing(width, (rows + 2) * pitch)
    step = (width - 0.3 - VILLAGE_WIDTH) / max(plant.depth() for plant in plants)
    painter = _Painter(request, drawing, pitch, step)
    for plant in plants:
        painter.stop(plant, width - 0.3, PLANT)
    if on_site := houses.persons[houses.system == System.ONSITE].sum():
        painter.village(tr("Served on-site"), on_site, Pen(fill=tint(SYSTEM_COLOURS["onsite"], 0.3)))
    if left_out:
        note = tr("Smaller stations that are not shown: {count}.", count=left_out)
        drawing.text(0.2, pitch / 2, request.say(note), size=SIZE, colour=GREY)
    return drawing


def _plants(request: Request) -> list[Stop]:
    network, houses = request.analysis.network, request.analysis.design.houses
    outputs = dict(zip(request.tables["stations"]["node"], request.tables["stations"]["flow_ls"]))
    is_stop = network.is_station | (network.kind == NodeKind.PLANT)
    first_stop, stops = network.forest().within(~is_stop).root, {}
    for node in np.flatnonzero(is_stop).tolist():
        output = outputs.get(network.node_id[node])
        remark = tr("plant") if output is None else f"{number(output, '.1f', request.language)} l/s"
        stops[node] = Stop(request.labels[node], remark)
    for node in np.flatnonzero(network.is_station).tolist():
        stops[first_stop[network.down[node]]].feeders.append(stops[node])
    for house in np.flatnonzero(houses.node >= 0).tolist():
        stops[first_stop[houses.node[house]]].villages[houses.place[house] or tr("No village")] += houses.persons[house]
    return [stop for node, stop in stops.items() if network.down[node] < 0]


def _simplify(plants: list[Stop], most_rows: int, most_depth: int) -> int:
    """Merge the smallest villages and stations into their neighbours until all fits. Return the stations merged."""
    merged, others = 0, tr("Other villages")
    while (is_deep := max(each.depth() for each in plants) > most_depth) or sum(map(Stop.rows, plants)) > most_rows:
        stops = [stop for plant in plants for stop in plant.all()]
        stations = [(feeder.persons(), stop, feeder) for stop in stops for feeder in stop.feeders]
        villages = [
            (persons, stop, name)
            for stop in stops
            for name, persons in stop.villages.most_common()[1:]
            if name != others
        ]
        if is_deep:
            villages, stations = (
                [],
                [each for each in stations if each[-1] in _longest_chain(max(plants, key=Stop.depth))],
            )
        if not (stations or villages):
            break
        _, stop, smallest = min([*villages, *stations], key=itemgetter(0))
        if isinstance(smallest, Stop):
            stop.feeders = [each for each in stop.feeders if each is not smallest] + smallest.feeders
            stop.villages.update(smallest.villages)
            merged += 1
        else:
            stop.villages[others] += stop.villages.pop(str(smallest))
    return merged


def _longest_chain(stop: Stop) -> list[Stop]:
    return [stop, *(_longest_chain(max(stop.feeders, key=Stop.depth)) if stop.feeders else ())]


class _Painter:
    """Draws the rows from the top down."""

    def __init__(self, request: Request, drawing: Drawing, pitch: float, step: float) -> None:
        self.request, self.drawing, self.pitch, self.step = request, drawing, pitch, step
        self.y, self.half, self.size = drawing.height + pitch / 2, 0.42 * pitch, min(SIZE, 0.33 * pitch)

    def village(self, name: str, persons: float, pen: Pen = VILLAGE) -> float:
        self.y -= self.pitch
        count = number(persons, ",.0f", self.request.language)
        self.drawing.box(0.2, self.y - self.half, VILLAGE_WIDTH, self.y + self.half, pen)
        room = VILLAGE_WIDTH - 4 - width_of(count, self.size)
        self.drawing.text(
            1.5, self.y, shortened(" ".join(self.request.say(name).split()), room, self.size), size=self.size
        )
        self.drawing.text(VILLAGE_WIDTH - 1, self.y, count, RIGHT, self.size, colour=GREY)
        return self.y

    def stop(self, stop: Stop, right: float, pen: Pen) -> float:
        """Draw a stop with all that feeds it, and return its height."""
        drawing, left = self.drawing, right - BOX_WIDTH
        feeds = [(VILLAGE_WIDTH, self.village(*each)) for each in stop.villages.most_common()]
        for feeder in sorted(stop.feeders, key=Stop.rows):
            feeds.append((right - self.step, self.stop(feeder, right - self.step, STATION)))
        if not feeds:
            self.y -= self.pitch
        heights = [height for _, height in feeds] or [self.y]
        y, bus = (min(heights) + max(heights)) / 2, left - LEAST_GAP + 1.2
        drawing.lines([[(start, height), (bus, height)] for start, height in feeds], FLOW)
        drawing.lines([[(bus, min(heights)), (bus, max(heights))], [(bus, y), (left, y)]], FLOW)
        tip = [(left, y), (left - ARROW, y + ARROW / 2), (left - ARROW, y - ARROW / 2), (left, y)]
        drawing.line(*tip, pen=FLOW._replace(fill=FLOW.colour))
        drawing.box(left, y - self.half, right, y + self.half, pen)
        for text, shift in ((stop.label, 0.55), (self.request.say(stop.remark), -0.55)):
            size = min(self.size, (BOX_WIDTH - 1) / width_of(text, 1, True))
            drawing.text(right - BOX_WIDTH / 2, y + shift * self.size, text, CENTRE, size, bold=shift > 0)
        return y
