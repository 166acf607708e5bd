"""Where the design could not do as the planner asked."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base.geometry import inside, sample_points
from ..base.text import joined, tr
from ..estimates.constraints import Constraints
from ..layout.graph import Graph
from ..model.design import Design
from ..model.findings import ERROR, INFO, WARNING, Finding
from ..model.kinds import NodeKind, System
from ..model.site import Site
from ..model.tree import Tree
from ..systems.overlays import empty_plots, lost_locks


def lock_findings(design: Design, site: Site) -> Iterator[Finding]:
    for lock in lost_locks(design, site):
        message = tr(
            "Locked pipe {id} of the earlier result is not in this design, so its lock was not kept.", id=lock.id
        )
        yield Finding(
            WARNING, "lock_lost", message, tr("Prefer its street and force its system, or unlock it."), xy=lock.start
        )


def unmet_choices(design: Design, tree: Tree, site: Site, asked: Constraints, system: System) -> Iterator[Finding]:
    houses, network = design.houses, design.network
    unmet = asked.must_connect & (houses.system == System.ONSITE)
    unmet |= (asked.house == System.VACUUM) & (houses.system == System.PRESSURE)
    unmet |= asked.is_exact & (tree.houses.node >= 0) & (houses.system != asked.house)
    is_cut_off = (houses.system == System.ONSITE) & (tree.houses.node < 0) & (asked.house != System.ONSITE)
    for row in np.flatnonzero(is_cut_off & ~unmet & (system != System.NONE)):
        message = joined([houses.reason[row], tr("It is priced with on-site treatment.")])
        remedy = tr("Draw a route to it, or choose another system.")
        yield Finding(WARNING, "cut_off", message, remedy, "buildings", int(houses.id[row]), tuple(houses.xy[row]))
    for row in np.flatnonzero(unmet):
        message = tr("This building could not be given the system that was forced here.")
        remedy = tr("Draw a route to it, or choose another system.")
        yield Finding(
            WARNING, "not_as_forced", message, remedy, "buildings", int(houses.id[row]), tuple(houses.xy[row])
        )
    for area in site.choices["zones"].shapes:
        if not inside(area, np.vstack([houses.xy, tree.network.xy])).any():
            message, remedy = tr("This forced zone holds no building and no route."), tr("Draw it again, or delete it.")
            yield Finding(WARNING, "zone_unused", message, remedy, xy=tuple(sample_points(area)[0]))
    stations = network.place[network.kind == NodeKind.VACUUM_STATION]
    for node in np.setdiff1d(np.flatnonzero(tree.vacuum_site), stations):
        message, remedy = (
            tr("This vacuum station site was not used."),
            tr("Force a vacuum zone around it, or move it lower."),
        )
        yield Finding(WARNING, "site_unused", message, remedy, xy=tuple(tree.network.xy[node]))


def plot_findings(design: Design, tree: Tree, graph: Graph) -> Iterator[Finding]:
    for plot in empty_plots(design, tree, graph.station_plots):
        xy = tuple(graph.segments.xy[plot])
        if plot in graph.needed_plots:
            message = tr("This plot must get a station, but no sewer can be led to it.")
            remedy = tr("Move it lower or nearer to the houses, draw a route to it, or only offer it.")
            yield Finding(ERROR, "plot_unused", message, remedy, xy=xy)
        else:
            message, remedy = (
                tr("A station on this plot would not pay."),
                tr("To have one all the same, mark it as must."),
            )
            yield Finding(INFO, "site_unused", message, remedy, xy=xy)
