"""The long profile from a node down to its station or plant, and a pump's curve."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
import shapely

from ...base.arrays import Floats, Ints
from ...base.text import localise, number, tr
from ...hydraulics.solver import solve
from ...hydraulics.surge import VAPOUR_PRESSURE
from ...layout.labels import node_labels
from ...model.kinds import NodeKind, System
from ...model.names import name_of, pipe_name
from ...result.network_tables import node_kinds
from ...result.palette import EXISTING_COLOUR, GRADE_COLOUR, GROUND_COLOUR, SYSTEM_COLOURS
from ...settings.unit_cost import RemedyKind
from ...systems.analysis import Analysis
from .pipe_lines import pipe_line

SURGE_COLOUR = "#d55e00"


@dataclass
class Route:
    pipes: Ints
    chainage: Floats
    """The chainage of each node, the last one included."""
    line: shapely.LineString

    @classmethod
    def below(cls, analysis: Analysis, node: int) -> Route:
        """Return the route from `node`, which must have an outgoing pipe, down to the next station or plant."""
        network, pipes = analysis.network, [node]
        below = network.down[node]
        while not (network.is_station[below] or network.kind[below] == NodeKind.PLANT):
            pipes.append(below)
            below = network.down[below]
        rows = np.array(pipes)
        line = shapely.LineString(shapely.get_coordinates(network.lines()[rows]))
        return cls(rows, np.append(0, np.cumsum(network.length[rows])), line)

    def nodes(self, analysis: Analysis) -> Ints:
        return np.append(self.pipes, analysis.network.down[self.pipes[-1]])

    def air_valves(self, analysis: Analysis) -> Floats:
        """Return the chainages of the air valves on the route."""
        start, length = dict(zip(self.pipes.tolist(), self.chainage)), analysis.network.length
        added = [each for each in analysis.remedies if each.kind == RemedyKind.SURGE_VALVE and each.pipe in start]
        at_nodes = self.chainage[:-1][np.isin(self.pipes, analysis.fittings["air_valve"])]
        return np.append(at_nodes, [start[each.pipe] + each.share * length[each.pipe] for each in added])

    def surge(self, analysis: Analysis) -> tuple[Floats, Floats, Floats]:
        """Chainages with the highest and the lowest heads, which are NaN where no pumped main runs."""
        envelope, is_main = analysis.surge.envelope, analysis.pumped.pumped[self.pipes, None]
        low = np.maximum(envelope.low, envelope.level + VAPOUR_PRESSURE)
        highest, lowest = (np.where(is_main, heads[self.pipes], np.nan).ravel() for heads in (envelope.high, low))
        return np.column_stack([self.chainage[:-1], self.chainage[1:]]).ravel(), highest, lowest


def _plain(text: str, language: str) -> str:
    return str(localise(text, language)).replace("$", r"\$")


def _tidy(axes: Any, language: str, x_label: str, y_label: str, **place: Any) -> None:
    axes.set_xlabel(_plain(x_label, language), fontsize=8)
    axes.set_ylabel(_plain(y_label, language), fontsize=8)
    axes.tick_params(labelsize=8)
    axes.grid(color="#e5e5e5", linewidth=0.5)
    axes.set_axisbelow(True)
    for side in ("top", "right"):
        axes.spines[side].set_visible(False)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda value, _: number(value, "g", language))
    handles, labels = axes.get_legend_handles_labels()
    unique = dict(zip(labels, handles))
    legend = axes.legend(
        unique.values(), unique.keys(), fontsize=7, frameon=False, columnspacing=1, handlelength=1.4, **place
    )
    # In the layout, a wide legend would squeeze the plot.
    legend.set_in_layout(False)


def draw_profile(axes: Any, analysis: Analysis, route: Route, language: str) -> None:
    network, pumped, gravity, pipes = analysis.network, analysis.pumped, analysis.gravity, route.pipes
    along = np.linspace(route.chainage[:-1], route.chainage[1:], network.profile.shape[1], axis=1).ravel()
    axes.plot(
        along, network.profile[pipes].ravel(), color=GROUND_COLOUR, linewidth=1, label=_plain(tr("ground"), language)
    )
    water = np.zeros(len(network))
    water[gravity.pipes] = gravity.fill * gravity.bore
    starts = dict(zip(pipes.tolist(), route.chainage))
    for (system, is_old), group in groupby(
        pipes.tolist(), key=lambda pipe: (System(network.system.item(pipe)), network.existing.item(pipe))
    ):
        run = list(group)
        pieces = [pipe_line(analysis, pipe) for pipe in run]
        x = np.concatenate([starts[pipe] + distance for pipe, (distance, _) in zip(run, pieces)])
        invert, counts = np.concatenate([levels for _, levels in pieces]), [len(levels) for _, levels in pieces]
        code = "rising" if pumped.rising[run].all() else system.code
        axes.fill_between(
            x,
            invert,
            invert + np.repeat(network.od[run], counts),
            color=EXISTING_COLOUR if is_old else SYSTEM_COLOURS[code],
            linewidth=1.1,
            label=_plain(pipe_name("existing" if is_old else code), language),
        )
        ends = np.array([(starts[pipe], starts[pipe] + network.length[pipe]) for pipe in run])
        if system == System.GRAVITY:
            axes.vlines(ends[:, 0], network.invert_up[run], network.ground[run], color="#777777", linewidth=0.5)
            axes.plot(
                x,
                invert + np.repeat(water[run], counts),
                color="#9ad7ff",
                linewidth=0.6,
                label=_plain(tr("water level"), language),
            )
        else:
            grade = np.append(pumped.grade[run], pumped.mains.end_level[run[-1]])
            if system == System.VACUUM:
                vacuum = np.append(analysis.vacuum.vacuum()[run], analysis.vacuum.at_vessel)
                grade = (
                    np.append(network.invert_up[run], network.invert_dn[run[-1]]) + network.od[[*run, run[-1]]] - vacuum
                )
            axes.plot(
                np.append(ends[:, 0], ends[-1, 1]),
                grade,
                "--",
                color=GRADE_COLOUR,
                linewidth=1.1,
                label=_plain(tr("grade line"), language),
            )
    _draw_surge(axes, analysis, route, language)
    _mark_ends(axes, analysis, route, language)
    _band_of_diameters(axes, analysis, route)
    _tidy(
        axes,
        language,
        tr("Distance [m]"),
        tr("Level [m]"),
        ncol=7,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        borderaxespad=0,
    )
    axes.set_title(" ", fontsize=8)


def _draw_surge(axes: Any, analysis: Analysis, route: Route, language: str) -> None:
    if analysis.pumped.pumped[route.pipes].any():
        along, *bounds = route.surge(analysis)
        for heads in bounds:
            axes.plot(along, heads, ":", color=SURGE_COLOUR, linewidth=1, label=_plain(tr("surge"), language))


def _mark_ends(axes: Any, analysis: Analysis, route: Route, language: str) -> None:
    network, kinds, labels = analysis.network, node_kinds(analysis.network), node_labels(analysis.network)
    for node, x, side in ((route.pipes[0], 0, "left"), (network.down[route.pipes[-1]], route.chainage[-1], "right")):
        if network.is_station[node]:
            floor = (
                network.inlet[node] if network.kind[node] == NodeKind.VACUUM_STATION else analysis.wells[node].stops[0]
            )
            axes.vlines(x, floor, network.ground[node], color="#222222", linewidth=5)
        label = f"{_plain(name_of(kinds[node]), language)} {labels[node]}"
        box = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1}
        axes.annotate(
            label, (x, network.ground[node]), (0, 7), textcoords="offset points", ha=side, fontsize=8, bbox=box
        )
    valves = route.air_valves(analysis)
    if len(valves):
        axes.plot(
            valves,
            np.interp(valves, route.chainage, network.ground[route.nodes(analysis)]),
            "^",
            color="#56b4e9",
            markersize=5,
            label=_plain(name_of("air_valve"), language),
        )


def _band_of_diameters(axes: Any, analysis: Analysis, route: Route) -> None:
    low, high = axes.get_ylim()
    axes.set_ylim(low - 0.12 * (high - low), high + 0.08 * (high - low))
    od = analysis.network.od[route.pipes]
    changes = np.concatenate([[0], np.flatnonzero(np.diff(od)) + 1, [len(od)]])
    for count, (first, last) in enumerate(zip(changes[:-1], changes[1:])):
        left, right = route.chainage[[first, last]]
        axes.axvspan(left, right, 0, 0.08, color="#dcdcdc" if count % 2 else "#eeeeee", linewidth=0)
        if right - left > 0.045 * route.chainage[-1]:
            axes.text(
                (left + right) / 2,
                0.035,
                f"Ø{1000 * od[first]:g}",
                transform=axes.get_xaxis_transform(),
                ha="center",
                va="center",
                fontsize=7.5,
            )


def draw_pump(axes: Any, analysis: Analysis, source: int, language: str) -> None:
    """Draw a pump's curve, with its operating points alone on the main and in its worst state."""
    pumped, (mains, pumps) = analysis.pumped, analysis.pumped.hydraulic_model
    heads, flows = pumps.curves[pumps.curve[source]]
    heads, flows, limit = (
        heads * pumps.head_scale[source],
        1000 * flows * pumps.flow_scale[source],
        pumped.sources.limit[source],
    )
    axes.plot(flows, heads, color=SYSTEM_COLOURS["gravity"], label=_plain(tr("pump"), language))
    route, trial = np.array(mains.forest.route(pumps.node[source])), np.linspace(0, flows.max(), 40)
    friction = np.cumsum(mains.loss(trial[:, None] / 1000, route), axis=1)
    needed = np.maximum(
        (mains.level[route] + np.pad(friction[:, :-1], ((0, 0), (1, 0)))).max(axis=1),
        mains.end_level[route[-1]] + friction[:, -1],
    )
    axes.plot(trial, needed - pumps.suction[source], color="#777777", linewidth=1, label=_plain(tr("main"), language))
    axes.axhline(limit, color=SYSTEM_COLOURS["pressure"], linestyle=":", label=_plain(tr("limit"), language))
    alone, worst = solve(mains, pumps, np.zeros(1, int), np.array([source])), analysis.verified.head[source]
    axes.plot(1000 * alone.pump_flow, alone.pump_head, "o", color=GRADE_COLOUR, label=_plain(tr("alone"), language))
    axes.plot(np.interp(worst, heads, flows), worst, "x", color="#222222", label=_plain(tr("worst state"), language))
    axes.set_xlim(0, 1.05 * flows.max())
    axes.set_ylim(0, 1.15 * max(limit, worst))
    _tidy(axes, language, tr("Flow [l/s]"), tr("Head [m]"), loc="best")
