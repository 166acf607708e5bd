"""What a long profile shows: the ground, the pipes and the marks along one run, from its lower end up."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.errors import refusal
from ...base.text import joined, tr
from ...layout.labels import branches
from ...model.kinds import NodeKind, System
from ...model.names import name_of
from ..request import Request
from .pipe_lines import diameter_of, is_kept, material_of, pipe_code, pipe_line

SHOWN_FITTINGS = ("air_valve", "flushing_point", "cleanout", "isolation_valve")


class Line(NamedTuple):
    """Levels at rising chainages."""

    chainage: Floats
    level: Floats

    def at(self, chainage: float) -> float:
        return float(np.interp(chainage, *self))

    def between(self, start: float, end: float) -> Line:
        start, end = max(start, self.chainage[0]), min(end, self.chainage[-1])
        inner = (self.chainage > start) & (self.chainage < end)
        return Line(np.r_[start, self.chainage[inner], end], np.r_[self.at(start), self.level[inner], self.at(end)])


@dataclass
class Span:
    """One pipe of a long profile."""

    start: float
    end: float
    invert: Line
    grade: Line | None
    od: float
    code: str
    is_kept: bool
    slope: float
    diameter: str
    material: str
    tees: list[float]


class Note(NamedTuple):
    """What stands above the ground line. The first text of a node is its label."""

    chainage: float
    texts: list[str]
    is_node: bool = False


class Crossed(NamedTuple):
    start: float
    end: float


@dataclass
class Mark:
    """A column of the bands: a node, or the place where a long pipe is cut."""

    chainage: float
    ground: float
    inverts: list[float]
    """The invert of the way out; then that of the way in, where it differs."""
    grade: float = np.nan
    floor: float = np.nan
    """The floor level of a manhole or a well."""
    is_well: bool = False
    inlets: list[float] = field(default_factory=list)
    drop: tuple[float, float] | None = None


@dataclass
class Profile:
    name: str
    ends: tuple[str, str]
    ground: Line
    spans: list[Span]
    marks: list[Mark]
    notes: list[Note]
    crossed: list[Crossed]

    @property
    def length(self) -> float:
        return self.marks[-1].chainage

    @property
    def is_pumped(self) -> bool:
        return any(span.grade for span in self.spans)

    def spans_between(self, start: float, end: float) -> list[Span]:
        return [span for span in self.spans if span.end > start and span.start < end]

    def marks_between(self, start: float, end: float) -> list[Mark]:
        marks = [mark for mark in self.marks if start <= mark.chainage <= end]
        chainages = {mark.chainage for mark in marks}
        cuts = [self._cut(chainage) for chainage in (start, end) if chainage not in chainages]
        return sorted([*marks, *cuts], key=lambda mark: mark.chainage)

    def _cut(self, chainage: float) -> Mark:
        span = next(span for span in self.spans if span.end >= chainage)
        grade = span.grade.at(chainage) if span.grade else np.nan
        return Mark(chainage, self.ground.at(chainage), [span.invert.at(chainage)], grade)


class Profiles:
    def __init__(self, request: Request) -> None:
        self.request, self.analysis, self.labels = request, request.analysis, request.labels
        analysis = self.analysis
        self.network, design = analysis.network, analysis.design
        self.inlets, self.drops = self.network.forest().children, set(analysis.gravity.drops.tolist())
        self.runs_on = self.network.continues(System.PRESSURE)
        self.tees: dict[int, list[float]] = defaultdict(list)
        own = (design.houses.node >= 0) & (design.houses.device < 0) & (design.houses.connection.joins <= 0)
        for owners in (design.houses.take(own), design.devices):
            for node, tee in zip(owners.node.tolist(), owners.connection.tee.tolist()):
                self.tees[node].append(tee)
        self.on_pipes: dict[int, list[tuple[float, str]]] = defaultdict(list)
        """Metres from the upper end, and what stands there."""
        for remedy in analysis.remedies:
            self.on_pipes[remedy.pipe].append(
                (remedy.share * self.network.length[remedy.pipe], name_of(remedy.kind.value))
            )
        for kind in SHOWN_FITTINGS:
            for node in analysis.fittings[kind].tolist():
                self.on_pipes[node].append((0.0, name_of(kind)))
        for pipe, lifts in analysis.vacuum.lifts.items():
            self.on_pipes[pipe] += [(at, tr("lift {height:.2f} m", height=height)) for at, height in lifts]

    def asked(self) -> list[Profile]:
        """Return the profile of the chosen route; or else those of every branch, with the pumped mains last.

        A branch is cut where its system changes.
        """
        if self.request.route:
            return [self._profile("1", self._route(self.request.route))]
        found = []
        for number, branch in enumerate(branches(self.network), 1):
            runs = self._runs([node for node in branch if self.network.down[node] >= 0])
            for count, run in enumerate(runs, 1):
                self.request.progress.tick()
                found.append(self._profile(f"{number}/{count}" if len(runs) > 1 else str(number), run))
        return sorted(found, key=lambda profile: profile.is_pumped)

    def _runs(self, pipes: list[int]) -> list[list[int]]:
        runs: list[list[int]] = []
        for pipe in pipes:
            below = self.network.down[pipe]
            if not runs or self.network.system[pipe] != self.network.system[below] or self.network.is_station[below]:
                runs.append([])
            runs[-1].append(pipe)
        return runs

    def _route(self, route: str) -> list[int]:
        """Return the pipes of a route from one node down to another, or to its outlet, the lowest first."""
        first, *last = map(self._node, route.split(":", 1))
        nodes = self.network.forest().route(first)
        if last and last[0] not in nodes and first in (other := self.network.forest().route(last[0])):
            nodes, last = other, [first]
        if last and last[0] not in nodes:
            raise refusal(
                route, tr("Neither of these nodes drains to the other."), tr("Pick two on one way to the plant.")
            )
        pipes = nodes[: nodes.index(last[0]) if last else -1]
        if not pipes:
            raise refusal(route, tr("No pipe lies on this route."), tr("Pick a node farther upstream."))
        return pipes[::-1]

    def _node(self, name: str) -> int:
        wanted = name.strip().upper()
        for names in (self.labels, self.network.node_id, self.network.node_source):
            if found := [
                node for node, own in enumerate(names.tolist()) if own is not None and str(own).upper() == wanted
            ]:
                return found[0]
        cause = tr("There is no node “{name}”.", name=name)
        raise refusal(tr("Route"), cause, tr("Give a node's label or id, such as {example}.", example=self.labels[-1]))

    def _profile(self, name: str, pipes: list[int]) -> Profile:
        network = self.network
        nodes = [int(network.down[pipes[0]]), *pipes]
        chainage = np.append(0, np.cumsum(network.length[pipes])).tolist()
        spans = [self._span(pipe, start, end) for pipe, start, end in zip(pipes, chainage, chainage[1:])]
        along = np.linspace(chainage[:-1], chainage[1:], network.profile.shape[1], axis=1)
        marks, notes, crossed = [], [], []
        for place, node in enumerate(nodes):
            arriving = pipes[place] if place < len(pipes) else None
            marks.append(self._mark(node, chainage[place], arriving, is_first=not place))
            notes.append(Note(chainage[place], self._node_texts(node, arriving), is_node=True))
        for pipe, span in zip(pipes, spans):
            notes += [Note(span.end - at, [text]) for at, text in self.on_pipes[pipe]]
            for crossing in network.crossings[pipe] or ():
                start, end = (span.end - share * network.length[pipe] for share in (crossing.end, crossing.start))
                crossed.append(Crossed(start, end))
                notes.append(Note((start + end) / 2, [joined([tr("crossing"), name_of(crossing.kind.value)], ": ")]))
        return Profile(
            name,
            (self.labels[nodes[0]], self.labels[nodes[-1]]),
            Line(along.ravel(), network.profile[pipes, ::-1].ravel()),
            spans,
            marks,
            _gathered(notes),
            crossed,
        )

    def _grade_at_end(self, pipe: int) -> float:
        pumped = self.analysis.pumped
        return pumped.grade[self.network.down[pipe]] if self.runs_on[pipe] else pumped.mains.end_level[pipe]

    def _span(self, pipe: int, start: float, end: float) -> Span:
        analysis, network = self.analysis, self.network
        along, inverts = pipe_line(analysis, pipe)
        grade = None
        if analysis.pumped.pumped[pipe]:
            grade = Line(np.array([start, end]), np.array([self._grade_at_end(pipe), analysis.pumped.grade[pipe]]))
        return Span(
            start,
            end,
            Line(end - along[::-1], inverts[::-1]),
            grade,
            network.od[pipe],
            pipe_code(analysis, pipe),
            is_kept(analysis, pipe),
            (network.invert_up[pipe] - network.invert_dn[pipe]) / max(network.length[pipe], 1e-9),
            diameter_of(analysis, pipe),
            material_of(analysis, pipe),
            [end - tee for tee in self.tees[pipe] if tee > 0],
        )

    def _mark(self, node: int, chainage: float, arriving: int | None, is_first: bool) -> Mark:
        network, pumped = self.network, self.analysis.pumped
        is_manhole = network.system[node] == System.GRAVITY
        inverts = [network.invert_up[node]] if is_manhole or not is_first else []
        if arriving is not None and f"{network.invert_dn[arriving]:.2f}" not in [f"{each:.2f}" for each in inverts]:
            inverts.append(network.invert_dn[arriving])
        mark = Mark(chainage, network.ground[node], inverts)
        if pumped.pumped[node] and not is_first:
            mark.grade = pumped.grade[node]
        elif arriving is not None and pumped.pumped[arriving]:
            mark.grade = self._grade_at_end(arriving)
        mark.inlets = [network.invert_dn[pipe] for pipe in self.inlets[node] if pipe != arriving]
        if is_manhole:
            mark.floor = network.invert_up[node]
        elif network.kind[node] != NodeKind.PLAIN:
            stops = self.analysis.wells[node].stops if network.kind[node] == NodeKind.PUMP_STATION else np.empty(0)
            mark.floor, mark.is_well = min(*inverts, *mark.inlets, *stops, mark.ground), True
        if arriving in self.drops:
            mark.drop = (float(network.invert_up[node]), float(network.invert_dn[arriving]))
        return mark

    def _node_texts(self, node: int, arriving: int | None) -> list[str]:
        network, texts = self.network, [self.labels[node]]
        if network.node_source[node]:
            texts.append(f"({network.node_source[node]})")
        if network.kind[node] == NodeKind.PLANT:
            texts.append(name_of("plant"))
        elif network.is_station[node]:
            kind = name_of("pump_station" if network.kind[node] == NodeKind.PUMP_STATION else "vacuum_station")
            texts.append(tr("{kind}, {flow:.1f} l/s", kind=kind, flow=1000 * network.output[node]))
        if arriving in self.drops:
            texts.append(tr("drop {height:.2f} m", height=network.invert_dn[arriving] - network.invert_up[node]))
        for pipe in self.inlets[node]:
            if pipe != arriving:
                diameter = diameter_of(self.analysis, pipe)
                texts.append(
                    tr("inlet {diameter}, invert {level:.2f}", diameter=diameter, level=network.invert_dn[pipe])
                )
        return texts


def _gathered(notes: list[Note]) -> list[Note]:
    """Merge the notes into one for each place, with a node's label first."""
    places: dict[float, list[Note]] = defaultdict(list)
    for note in notes:
        places[round(note.chainage, 2)].append(note)
    gathered = []
    for _, (first, *others) in sorted(places.items()):
        counts = Counter(text for note in others for text in note.texts)
        more = [joined([f"{count} ×" * (count > 1), text]) for text, count in counts.items()]
        gathered.append(first._replace(texts=[*first.texts, *more]))
    return gathered
