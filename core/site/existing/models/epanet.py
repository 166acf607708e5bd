"""Reading an EPANET model, in which sewage enters at pumps and as negative demands, and leaves at reservoirs."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from heapq import heappop, heappush
from itertools import count

import numpy as np

from ....base.arrays import Floats
from ....base.text import tr
from ....hydraulics.friction import GRAVITY
from .input_file import FOOT, INCH
from .losses import pipe_loss
from .model import Link, Model, Node
from .stations import Pump, as_stations

KILOWATTS_A_HORSEPOWER = 0.7457
STATUSES = ("OPEN", "CLOSED", "CV")


class EpanetReader:
    def __init__(self, model: Model) -> None:
        self.model, self.file = model, model.file
        self.unit, self.metres = self.file.units("UNIT", "GPM")
        self.bore_unit = INCH if self.metres == FOOT else 0.001
        self.patterns, self.curves = self.file.tables("PATTERNS"), self.file.tables("CURVES")
        self.statuses = {name: status.upper() for name, status, *_ in self.file.rows("STATUS")}

    def read(self) -> None:
        self._nodes()
        self._demands()
        self._links()
        pumps = [self._pump(*words) for words in self.file.rows("PUMPS")]
        self.model.read_map()
        self._lead_to_outlets(pumps)
        as_stations(self.model, pumps)
        self._report_the_rest()

    def _nodes(self) -> None:
        for name, level, *_ in self.file.rows("JUNCTIONS"):
            self.model.add_node(Node(name, float(level) * self.metres))
        for name, level, *_ in self.file.rows("RESERVOIRS"):
            head = float(level) * self.metres
            self.model.add_node(Node(name, head, is_outfall=True, water_level=head))
        for name, floor, *depths in self.file.rows("TANKS"):
            head = (float(floor) + float("".join(depths[:1]) or 0)) * self.metres
            self.model.add_node(Node(name, float(floor) * self.metres, is_outfall=True, water_level=head))

    def _demands(self) -> None:
        """Give each junction its mean inflow. Its rows in [DEMANDS] add up, and replace the one in [JUNCTIONS]."""
        file = self.file
        usual, multiplier = file.option("PATT", "1"), float(file.option("DEMAND MULT", "1"))

        def mean(demand: str = "0", pattern: str = "", *_: str) -> float:
            factors = self.patterns.get(pattern or usual, ("", np.ones(1)))[1]
            return float(demand) * (float(factors.mean()) if len(factors) else 1.0)

        demands = {name: mean(*words) for name, _, *words in file.rows("JUNCTIONS")}
        listed = defaultdict[str, float](float)
        for name, *words in file.rows("DEMANDS"):
            if name.upper().startswith("MULT") and name not in demands:
                multiplier = float(words[0])
            else:
                listed[self.model.node(name).name] += mean(*words)
        for name, demand in {**demands, **listed}.items():
            self.model.node(name).steady = -demand * multiplier * self.unit
        drawing = [node.name for node in self.model.nodes.values() if node.steady < 0]
        file.not_modelled(tr("Water is drawn off here. That was left out."), drawing)

    def _add_link(self, name: str, upper: str, lower: str, diameter: str, status: str) -> Link:
        start, end = self.model.node(upper), self.model.node(lower)
        link = Link(
            name, start, end, start.invert, end.invert, bore=float(diameter) * self.bore_unit, system="pressure"
        )
        if self.statuses.get(name, status.upper()) == "CLOSED":
            link.set_aside = tr("It is closed.")
        return self.model.add_link(link)

    def _links(self) -> None:
        law = self.file.option("HEADL", "H-W").upper()
        # Darcy-Weisbach's roughness is in thousandths of the unit of length.
        roughness_unit = self.metres / 1000 if law == "D-W" else 1
        for name, upper, lower, length, diameter, roughness, *words in self.file.rows("PIPES"):
            status = next((word for word in words if word.upper() in STATUSES), "")
            minor = next((float(word) for word in words if word is not status), 0.0)
            link = self._add_link(name, upper, lower, diameter, status)
            link.length = float(length) * self.metres
            link.loss = pipe_loss(law, float(roughness) * roughness_unit, link.bore or 0, link.length, minor=minor)
        for name, upper, lower, diameter, kind, *words in self.file.rows("VALVES"):
            link = self._add_link(name, upper, lower, diameter, "")
            if kind.upper() == "TCV":
                link.loss = pipe_loss("C-M", 0, link.bore or 0, 0, minor=float(words[0]))
            elif kind.upper() == "FCV" and self.statuses.get(name) != "OPEN":
                link.most_flow = float(words[0]) * self.unit

    def _pump(self, name: str, upper: str, lower: str, *words: str) -> Pump:
        given = dict(zip((word.upper()[:4] for word in words[::2]), words[1::2]))
        start, end, status = self.model.node(upper), self.model.node(lower), self.statuses.get(name, "OPEN")
        link = self.model.add_link(Link(name, start, end, invert_dn=end.invert, system="rising"))
        speed = float(given.get("SPEE", 1) if status in STATUSES else status)
        if "HEAD" in given:
            flows, heads = self.curves[given["HEAD"]][1].reshape(-1, 2).T
            at_full_speed = _head_curve(flows * self.unit, heads * self.metres)
        else:
            power = float(given["POWE"]) * (KILOWATTS_A_HORSEPOWER if self.metres == FOOT else 1)
            at_full_speed = _constant_power(power)
        own_speed = speed or 1.0
        return Pump(
            link, lambda head: own_speed * at_full_speed(head / own_speed**2), [], status != "CLOSED" and speed > 0
        )

    def _lead_to_outlets(self, pumps: list[Pump]) -> None:
        """Give each pump its well, and its main: the shortest open way to a reservoir that is no well."""
        at_nodes, lifts = self.model.links_at_nodes(), {pump.link for pump in pumps}
        pipes = {node: [link for link in links if link not in lifts] for node, links in at_nodes.items()}
        for pump in pumps:
            self._draw_from_well(pump, pipes)
        outlets = {node for node in pipes if node.is_outfall} - {pump.link.start for pump in pumps}
        # A booster's inlet ends the main above it.
        outlets |= {pump.link.start for pump in pumps if not pump.link.start.is_outfall}
        way_out = _shortest_ways(sorted(outlets, key=lambda node: node.name), pipes)

        def main_from(node: Node) -> list[Link]:
            main = []
            while node in way_out:
                way_out[node].lead_from(node)
                main.append(way_out[node])
                node = way_out[node].end
            return main

        for node in [node for node in way_out if node.steady > 0]:
            for link in main_from(node):
                link.steady += node.steady
        for pump in pumps:
            pump.main = main_from(pump.link.end)

    def _draw_from_well(self, pump: Pump, pipes: dict[Node, list[Link]]) -> None:
        """Start a pump at the reservoir that its suction pipe comes from. One with none is given its inflow later."""
        suction = pipes[pump.link.start]
        wells = [link for link in suction if link.other_end(pump.link.start).is_outfall]
        if not pump.link.start.is_outfall and len(suction) == len(wells) == 1:
            (pipe,) = suction
            pump.link.start, pump.link.loss = pipe.other_end(pump.link.start), pipe.loss
            pipe.set_aside = tr("It is one pump's own pipe, beside the station's main.")
        if not pump.link.start.is_outfall:
            pump.link.start.water_level, pump.flow_at = pump.link.start.invert, lambda _: 0.0

    def _report_the_rest(self) -> None:
        file = self.file
        rules = [words[1] for words in file.rows("CONTROLS", "RULES") if words[0].upper() in ("LINK", "RULE")]
        file.not_modelled(tr("Control rules are not modelled: each link keeps its first status."), rules)
        file.not_modelled(
            tr("Water is drawn off here. That was left out."), (name for name, *_ in file.rows("EMITTERS"))
        )
        valves = [name for name, _, _, _, kind, *_ in file.rows("VALVES") if kind.upper() != "TCV" and not file.is_ours]
        file.not_modelled(tr("How it throttles the flow is not modelled."), valves)


def _shortest_ways(outlets: list[Node], pipes: dict[Node, list[Link]]) -> dict[Node, Link]:
    """Return the link by which each node's shortest way to any outlet leaves it."""
    order, way_out, reached = count(), dict[Node, Link](), set[Node]()
    queue: list[tuple[float, int, Node, Link | None]] = [(0.0, next(order), node, None) for node in outlets]
    while queue:
        far, _, node, leaving = heappop(queue)
        if node not in reached:
            reached.add(node)
            way_out |= {node: leaving} if leaving else {}
            for link in pipes.get(node, ()):
                heappush(queue, (far + (link.length or 0), next(order), link.other_end(node), link))
    return way_out


def _constant_power(kilowatts: float) -> Callable[[float], float]:
    return lambda head: kilowatts / (GRAVITY * max(head, 0.01))


def _head_curve(flows: Floats, heads: Floats) -> Callable[[float], float]:
    """Return the flow at a head, as EPANET has it: H = A − B Q^C through one point or three from no flow, and else
    straight lines between the points, carried on beyond the last."""
    if len(flows) == 1:
        flows, heads = flows * (0, 1, 2), heads * (4 / 3, 1, 0)
    if len(flows) == 3 and not flows[0]:
        (_, duty, most), (shut_off, at_duty, at_most) = flows, heads
        exponent = math.log((shut_off - at_most) / (shut_off - at_duty)) / math.log(most / duty)
        return lambda head: duty * (max(shut_off - head, 0) / (shut_off - at_duty)) ** (1 / exponent)
    (last_but_one, last), (above, lowest) = flows[-2:], heads[-2:]
    beyond = (last - last_but_one) / max(above - lowest, 1e-9)
    return lambda head: float(np.interp(head, heads[::-1], flows[::-1], right=0) + beyond * max(lowest - head, 0))
