"""A model's nodes and links, in SI units, and the layers that they become."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from ....base.arrays import Floats, Objects
from ....base.errors import Problem, refusal
from ....base.text import tr
from ....model.findings import WARNING, Finding
from ...layer import Layer
from .input_file import InputFile

ASIDE, HAIR = 1.0, 0.002
"""Metres at which a node with no place is drawn from its neighbour; and the line of a link with no length."""


@dataclass(eq=False)
class Node:
    name: str
    invert: float
    depth: float | None = None
    is_outfall: bool = False
    is_sealed: bool = False
    water_level: float = math.nan
    """In a well, a tank or an outfall."""
    mean: float = 0.0
    """Sewage of households."""
    steady: float = 0.0
    xy: Floats | None = None


@dataclass(eq=False)
class Link:
    name: str
    start: Node
    end: Node
    invert_up: float | None = None
    invert_dn: float | None = None
    length: float | None = None
    bore: float | None = None
    system: str | None = None
    kind: str | None = None
    barrels: float = 1
    is_round: bool = True
    manning_n: float | None = None
    most_flow: float | None = None
    loss: Callable[[float], float] = lambda flow: 0.0
    """The metres of head that a flow loses in it when it runs full."""
    steady: float = 0.0
    """What it carries besides the pumps' flow."""
    output: float | None = None
    """That of the station at its start."""
    set_aside: str | None = None
    """Why it carries no dry-weather flow."""
    vertices: list[tuple[float, float]] = field(default_factory=list)

    def other_end(self, node: Node) -> Node:
        return self.end if node is self.start else self.start

    def lead_from(self, node: Node) -> None:
        """Turn the link, if need be, so that it starts at `node`."""
        if node is self.end:
            self.start, self.end = self.end, self.start
            self.invert_up, self.invert_dn = self.invert_dn, self.invert_up
            self.vertices.reverse()


class Model:
    def __init__(self, file: InputFile) -> None:
        self.file = file
        self.nodes: dict[str, Node] = {}
        self.links: dict[str, Link] = {}

    def _add(self, known: dict[str, Any], added: Any) -> None:
        if (key := self.file.key(added.name)) in known:
            raise self.file.refusal(
                tr(
                    "Line {line}: {name} has the name of {other}, as its engine sees it.",
                    line=self.file.line,
                    name=added.name,
                    other=known[key].name,
                )
            )
        known[key] = added

    def add_node(self, node: Node) -> None:
        self._add(self.nodes, node)

    def add_link(self, link: Link) -> Link:
        self._add(self.links, link)
        return link

    def node(self, name: str) -> Node:
        if self.file.key(name) not in self.nodes:
            raise self.file.refusal(
                tr("Line {line} names a node that is not there: {name}.", line=self.file.line, name=name)
            )
        return self.nodes[self.file.key(name)]

    def link(self, name: str) -> Link | None:
        return self.links.get(self.file.key(name))

    def remove(self, link: Link) -> None:
        del self.links[self.file.key(link.name)]

    def links_at_nodes(self) -> dict[Node, list[Link]]:
        """Return the links in use at each node."""
        found = defaultdict(list)
        for link in self.links.values():
            for node in () if link.set_aside else (link.start, link.end):
                found[node].append(link)
        return found

    def read_map(self) -> None:
        for name, x, y, *_ in self.file.rows("COORDINATES"):
            if node := self.nodes.get(self.file.key(name)):
                node.xy = np.array([float(x), float(y)])
        for name, x, y, *_ in self.file.rows("VERTICES"):
            if link := self.link(name):
                link.vertices.append((float(x), float(y)))

    def _place_nodes(self) -> None:
        """Draw each node that has no coordinates between its neighbours, or beside the only one that has any."""
        beside = defaultdict(list)
        for link in self.links.values():
            beside[link.start].append(link.end)
            beside[link.end].append(link.start)
        lacking = [node for node in beside if node.xy is None]
        if len(lacking) == len(beside):
            names = sorted(node.name for node in lacking)
            raise refusal(self.file.name, tr("It has no coordinates."), tr("Place it on the model's map."), names)
        while reached := {
            node: known
            for node in lacking
            if node.xy is None and (known := [other.xy for other in beside[node] if other.xy is not None])
        }:
            for node, known in reached.items():
                node.xy = np.mean(known, axis=0) + ASIDE * (len(known) == 1)
        if placed := [node.name for node in lacking if node.xy is not None]:
            message = Problem(self.file.name, tr("It has no coordinates, and is drawn by its neighbours."), "", placed)
            self.file.findings.append(Finding(WARNING, "no_place", message.text(), tr("Place it on the model's map.")))

    def layers(self, crs: str | None) -> tuple[Layer, Layer]:
        """Return the model as a layer of pipes and a layer of nodes."""
        if not self.links:
            raise refusal(self.file.name, tr("It has no pipes."), tr("Give a SWMM or an EPANET input file."))
        self._place_nodes()
        # An outfall takes one link only, so several may stand for one plant.
        outfalls: dict[bytes, Node] = {}
        for link in self.links.values():
            if link.end.is_outfall and link.end.xy is not None:
                link.end = outfalls.setdefault(link.end.xy.tobytes(), link.end)
        links = list(self.links.values())
        nodes = [node for node in self.nodes.values() if node.xy is not None]
        lines, points = np.array([_line(link) for link in links], object), shapely.points([node.xy for node in nodes])
        return self._layer(crs, lines, map(_link_fields, links)), self._layer(crs, points, map(_node_fields, nodes))

    def _layer(self, crs: str | None, shapes: Objects, records: Any) -> Layer:
        rows = list(records)
        fields = {name: [row[name] for row in rows] for name in rows[0]}
        return Layer(self.file.name, crs, shapes, fields, fields["id"], is_model=True)


def _line(link: Link) -> shapely.Geometry | None:
    if link.start.xy is None or link.end.xy is None:
        return None
    hair = HAIR * (link.start.xy == link.end.xy).all()
    return shapely.linestrings(np.vstack([link.start.xy, *link.vertices, link.end.xy + hair]))


def _thousandfold(value: float | None) -> float | None:
    return value and round(1000 * value, 6)


def _link_fields(link: Link) -> dict[str, Any]:
    return {
        "id": link.name,
        "from_node": link.start.name,
        "to_node": link.end.name,
        "invert_up": link.invert_up,
        "invert_dn": link.invert_dn,
        "length": link.length,
        "id_mm": _thousandfold(link.bore),
        "system": link.system,
        "kind": link.kind,
        "barrels": link.barrels,
        "not_round": int(not link.is_round),
        "own_n": link.manning_n,
        "most_ls": _thousandfold(link.most_flow),
        "pump_ls": _thousandfold(link.output),
        "set_aside": link.set_aside,
    }


def _node_fields(node: Node) -> dict[str, Any]:
    return {
        "id": node.name,
        "invert": node.invert,
        "depth": node.depth,
        "kind": "outfall" if node.is_outfall else None,
        "mean_ls": 1000 * max(node.mean, 0),
        "steady_ls": 1000 * max(node.steady, 0),
    }
