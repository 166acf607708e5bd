"""Reading a SWMM model."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ....base.text import tr
from .losses import pipe_loss
from .model import Link, Model, Node
from .sections import ROUND, equivalent_bore, full_section, of_widths
from .stations import Pump, as_stations
from .swmm_flows import read_flows

OFFSET_COLUMNS = {"WEIRS": 4, "ORIFICES": 4, "OUTLETS": 3}
BY_HEAD = ("PUMP3", "PUMP5")
"""The types of pump whose curve gives a flow for each head. The others' give one for each level in the well."""
NO_SIZE = ("DUMMY", "IRREGULAR", "STREET")


def _padded(words: list[str], count: int) -> list[float]:
    """Return the first words as numbers, with 0 for those that are left out."""
    return [*map(float, words[:count]), *[0.0] * (count - len(words))]


class SwmmReader:
    def __init__(self, model: Model) -> None:
        self.model, self.file = model, model.file
        self.unit, self.metres = self.file.units("FLOW_UNITS", "CFS")
        self.offsets_are_levels = self.file.option("LINK_OFFSETS").upper() == "ELEVATION"
        self.curves = self.file.tables("CURVES")

    def read(self) -> None:
        self._nodes()
        read_flows(self.model, self.unit)
        self._links()
        self._sections()
        self._dividers()
        pumps = self._pumps()
        self.model.read_map()
        as_stations(self.model, pumps)
        self._report_the_rest()

    def _nodes(self) -> None:
        model, metres = self.model, self.metres
        for name, *words in self.file.rows("JUNCTIONS"):
            floor, height, _, surcharge = _padded(words, 4)
            model.add_node(Node(name, floor * metres, height * metres, is_sealed=surcharge > 0))
        for name, invert, depth, *_ in self.file.rows("STORAGE"):
            model.add_node(Node(name, float(invert) * metres, float(depth) * metres))
        for name, invert, *_ in self.file.rows("DIVIDERS"):
            model.add_node(Node(name, float(invert) * metres))
        for name, invert, *words in self.file.rows("OUTFALLS"):
            stage = words[1] if "".join(words[:1]).upper() == "FIXED" else invert
            model.add_node(Node(name, float(invert) * metres, is_outfall=True, water_level=float(stage) * metres))

    def _level(self, node: Node, offset: str) -> float:
        if offset == "*":
            return node.invert
        return max(float(offset) * self.metres + (0 if self.offsets_are_levels else node.invert), node.invert)

    def _links(self) -> None:
        model = self.model
        for name, upper, lower, length, roughness, inlet, outlet, *words in self.file.rows("CONDUITS"):
            start, end, (_, most) = model.node(upper), model.node(lower), _padded(words, 2)
            link = Link(
                name, start, end, self._level(start, inlet), self._level(end, outlet), float(length) * self.metres
            )
            link.manning_n, link.most_flow = float(roughness) or None, most * self.unit or None
            model.add_link(link)
        for section, column in OFFSET_COLUMNS.items():
            for words in self.file.rows(section):
                name, upper, lower, *_ = words
                start, end = model.node(upper), model.node(lower)
                crest = self._level(start, words[column])
                model.add_link(Link(name, start, end, crest, min(end.invert, crest), kind=section.lower()))

    def _sections(self) -> None:
        minor = {self.file.key(name): sum(_padded(words, 3)) for name, *words in self.file.rows("LOSSES")}
        full: tuple[float, float] | None = None
        law, by_height = self.file.option("FORCE_MAIN_EQUATION", "H-W").upper(), []
        for name, written, *words in self.file.rows("XSECTIONS"):
            link, shape = self.model.link(name), written.upper()
            if link is None or link.kind == "weirs" or shape in NO_SIZE:
                continue
            if shape == "CUSTOM":
                _, points = self.curves[self.file.key(words.pop(1))]
                heights, widths = float(words[0]) * points.reshape(-1, 2).T
                full, words = of_widths(heights, widths, True), [words[0], "0", *words[1:]]
            height, second, third, fourth, barrels = _padded(words, 5)
            if shape not in ("CUSTOM", *ROUND):
                full = full_section(shape, height, second, third, fourth)
                by_height += [name] * (full is None)
            link.is_round, link.barrels = shape in ROUND, barrels or 1
            link.bore = self.metres * (height if link.is_round or full is None else equivalent_bore(*full))
            sizes = link.bore, link.length or 0, link.barrels, minor.get(self.file.key(name), 0)
            link.loss = pipe_loss("C-M", link.manning_n or 0, *sizes)
            if shape == "FORCE_MAIN":
                millimetres = 1 / 1000 if self.metres == 1 else self.metres / 12
                link.system, link.loss = "rising", pipe_loss(law, second * (millimetres if law == "D-W" else 1), *sizes)
        cause = tr("Its section is a listed size, which was taken as a circle of the height given.")
        self.file.not_modelled(cause, by_height)

    def _dividers(self) -> None:
        """Set aside the way that each divider leaves dry. Under the dynamic wave it is a plain junction."""
        divides = self.file.option("FLOW_ROUTING", "DYNWAVE").upper() not in ("DYNWAVE", "DW")
        at_nodes, names = self.model.links_at_nodes(), []
        for name, _, diverted, kind, *words in self.file.rows("DIVIDERS") if divides else ():
            node, spill = self.model.node(name), self.model.link(diverted)
            takes_all = kind.upper() == "CUTOFF" and not float(words[0])
            for link in at_nodes[node]:
                if link.start is node and (link is spill) != takes_all:
                    link.set_aside = tr("A divider sends the dry-weather flow the other way.")
            names.append(name)
        cause = tr("This divider was taken to send all the dry-weather flow one way, however great it is.")
        self.file.not_modelled(cause, names)

    def _pumps(self) -> list[Pump]:
        model, pumps, at_nodes = self.model, [], self.model.links_at_nodes()
        for name, upper, lower, *words in self.file.rows("PUMPS"):
            curve, status, *levels = [*words, *["*", "ON"][len(words) :]]
            well, delivery, depths = model.node(upper), model.node(lower), _padded(levels, 2)
            if np.isnan(well.water_level):
                well.water_level = well.invert + self.metres * float(np.mean(depths))
            link = model.add_link(Link(name, well, delivery, invert_dn=delivery.invert, system="rising"))
            runs = status.upper() != "OFF" or any(depths) or "CONTROLS" in self.file.sections
            pumps.append(Pump(link, self._flow_at(curve), _main_from(delivery, at_nodes), runs))
        return pumps

    def _flow_at(self, curve: str) -> Callable[[float], float]:
        """Return a pump's flow as a function of its head. An ideal pump has none, and is later given its inflow."""
        kind, numbers = self.curves.get(self.file.key(curve), ("", np.zeros(2)))
        heads, flows = numbers.reshape(-1, 2).T
        if kind in BY_HEAD:
            return lambda head: self.unit * float(np.interp(head / self.metres, heads, flows))
        return lambda _: self.unit * float(flows.max())

    def _report_the_rest(self) -> None:
        file, links = self.file, self.model.links.values()
        throttles = [link.name for link in links if link.kind in ("orifices", "outlets")]
        file.not_modelled(tr("How it throttles the flow is not modelled."), throttles)
        rules = [words[-1] for words in file.rows("CONTROLS") if words[0].upper() == "RULE"]
        file.not_modelled(tr("Control rules are not modelled: every pump is taken to run."), rules)
        aquifers = [node for _, _, node, *_ in file.rows("GROUNDWATER")]
        file.not_modelled(tr("The groundwater that enters here was left out."), aquifers)
        others = [
            words[-1] for words in file.rows("FILES") if [word.upper() for word in words[:2]] == ["USE", "INFLOWS"]
        ]
        file.not_modelled(tr("The inflows in this file were left out."), others)
        seeping = [name for name, *words in file.rows("LOSSES") if float([*words, *["0"] * 5][4])]
        file.not_modelled(tr("Water is drawn off here. That was left out."), seeping)


def _main_from(delivery: Node, at_nodes: dict[Node, list[Link]]) -> list[Link]:
    """Return the conduits through which a pump drives its sewage, and mark them as a rising main.

    A conduit is one if it is a force main, or rises, or lies between two sealed nodes.
    """
    main, node = list[Link](), delivery
    while not node.is_outfall:
        conduits = [link for link in at_nodes[node] if link.length and link not in main]
        leaving = [link for link in conduits if link.start is node]
        # A main may be drawn from its discharge, where nothing else meets it.
        if not leaving and len(conduits) == 1 and (node.is_sealed or conduits[0].system):
            leaving = conduits
        onward = [link for link in leaving if _is_under_pressure(link, node)]
        if not onward:
            break
        link = max(onward, key=lambda each: each.bore or 0)
        link.lead_from(node)
        link.system, link.manning_n, node = "rising", None, link.end
        main.append(link)
    return main


def _is_under_pressure(link: Link, node: Node) -> bool:
    rise = ((link.invert_dn or 0) - (link.invert_up or 0)) * (1 if link.start is node else -1)
    return bool(link.system or rise > 0 or (node.is_sealed and link.other_end(node).is_sealed))
