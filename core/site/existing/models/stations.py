"""A model's pumps as stations: each well with its main, and the output at which its pumps meet that main's curve."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from scipy.optimize import brentq

from ....base.text import tr
from .model import Link, Model, Node

MOST_ROUNDS, SETTLED = 200, 1e-4
MOST_FLOW = 50.0
"""m³/s."""


@dataclass(eq=False)
class Pump:
    link: Link
    flow_at: Callable[[float], float]
    """Its flow against a head."""
    main: list[Link]
    """The links from it to where its sewage runs free, each leading on from the last."""
    runs: bool = True
    flow: float = 0.0


def as_stations(model: Model, pumps: list[Pump]) -> None:
    """Work out the pumps' flows, and put one station with its main in the place of each well's pumps."""
    stations = defaultdict(list)
    for pump in pumps:
        stations[pump.link.start, (pump.main or [pump.link])[-1].end].append(pump)
    running = [pump for pump in pumps if pump.runs]
    _settle(running, model.file.is_swmm)
    idle = [first for first, *others in stations.values() if not any(pump.runs for pump in (first, *others))]
    for pump in idle:
        pump.runs = True
        _settle([pump], model.file.is_swmm)
    if not model.file.is_ours:
        names = [pump.link.name for pump in idle]
        model.file.not_modelled(tr("It is switched off, as are any beside it. It was taken to run alone."), names)
    at_nodes = model.links_at_nodes()
    for own in stations.values():
        _merge(model, own, at_nodes)


def _settle(pumps: list[Pump], has_crests: bool) -> None:
    """Set the flows at which all these pumps meet their mains' curves together, by solving for each in turn."""
    carried = defaultdict[Link, float](float)
    for link in {link for pump in pumps for link in pump.main}:
        carried[link] = link.steady
    for _ in range(MOST_ROUNDS):
        moved = 0.0
        for pump in pumps:
            flow = _operating_point(pump, carried, has_crests)
            for link in pump.main:
                carried[link] += flow - pump.flow
            moved, pump.flow = max(moved, abs(flow - pump.flow) / max(flow, 1e-6)), flow
        if moved < SETTLED:
            return


def _operating_point(pump: Pump, carried: dict[Link, float], has_crests: bool) -> float:
    """Return a pump's flow while the others keep theirs. With `has_crests`, a main runs empty past a high point."""

    def surplus(flow: float) -> float:
        last = (pump.main or [pump.link])[-1]
        grade = max(last.end.water_level if last.end.is_outfall else last.end.invert, last.end.invert)
        for link in reversed(pump.main):
            grade = max(grade, (link.invert_dn or 0) + (link.bore or 0) / 2) if has_crests else grade
            grade += link.loss(carried[link] - pump.flow + flow)
        return pump.flow_at(grade - pump.link.start.water_level + pump.link.loss(flow)) - flow

    most = min(surplus(0), MOST_FLOW)
    if most <= 0 or surplus(most) >= 0:
        return max(most, 0)
    return brentq(surplus, 0, most, xtol=1e-9)


def _merge(model: Model, pumps: list[Pump], at_nodes: dict[Node, list[Link]]) -> None:
    """Lead the first link that a station's pumps share from their well, and take the pumps out.

    Their own pipes to a manifold are set aside. With no main, the first pump stays as the link.
    """
    first, *others = pumps
    output, well = sum(pump.flow for pump in pumps if pump.runs), first.link.start
    shared = [link for link in first.main if all(link in pump.main for pump in others)] or first.main
    own = {link for pump in pumps for link in (pump.link, *pump.main)}
    passed = [first.link.end, *(link.end for link in first.main[: first.main.index(shared[0])])] if shared else []
    is_plain = bool(shared) and all(set(at_nodes[node]) <= own for node in passed)
    kept = shared[0] if is_plain else first.link
    for link in own - set(shared if is_plain else (first.link, *first.main)):
        if any(link is pump.link for pump in pumps):
            model.remove(link)
        elif set(at_nodes[link.start]) <= own:
            link.set_aside = tr("It is one pump's own pipe, beside the station's main.")
    if is_plain:
        for node in passed:
            well.mean, well.steady, node.mean, node.steady = well.mean + node.mean, well.steady + node.steady, 0, 0
        if model.file.is_ours:  # We draw a well a little aside.
            well.xy = kept.start.xy
        kept.start = well
    kept.system, kept.output, well.is_outfall = "rising", output, False
