"""The planner's locks, extra inflows and catchments, laid on a draft network."""

from __future__ import annotations

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Bools, Floats, Ints
from ..base.forest import totals
from ..base.geometry import sample_points
from ..base.text import tr
from ..model.design import Design
from ..model.findings import ERROR, Finding
from ..model.kinds import Edit, NodeKind, System
from ..model.network import Network
from ..model.site import Lock, Site
from ..model.tree import Tree
from ..settings.settings import Settings


def _pipes_of(lock: Lock, network: Network) -> Ints:
    same = np.flatnonzero(lock.starts_at(network.xy) & (network.system == lock.system))
    return same[lock.ends_at(network.xy[network.down[same]])]


def apply_locks(design: Design, site: Site) -> None:
    network = design.network
    persons = network.forest().sum_up(design.load_at_nodes()) if site.locks else np.empty(0)
    for lock in site.locks:
        if len(pipes := _pipes_of(lock, network)):
            pipe = pipes[np.abs(persons[pipes] - lock.persons).argmin()]
            network.locked[pipe], network.od[pipe], network.bore[pipe] = True, lock.od, lock.bore
            network.edited[pipe] = Edit.RELAID if lock.inverts else Edit.RESIZED
            network.invert_up[pipe], network.invert_dn[pipe] = lock.inverts or (np.nan, np.nan)


def lost_locks(design: Design, site: Site) -> list[Lock]:
    return [lock for lock in site.locks if not design.network.locked[_pipes_of(lock, design.network)].any()]


def empty_plots(design: Design, tree: Tree, plots: Ints) -> Ints:
    """Return those of these nodes of the graph that have no station."""
    network = design.network
    return np.setdiff1d(plots, tree.graph_node[network.place[network.is_station & network.on_plot]])


def _nearest(network: Network, open_: Bools, points: Floats) -> tuple[Floats, Ints]:
    """The distance from each point to the nearest of the `open_` nodes, and that node."""
    if not open_.any() or not len(points):
        return np.full(len(points), np.inf), np.full(len(points), -1)
    distance, nearest = cKDTree(network.xy[open_]).query(points)
    return distance, np.flatnonzero(open_)[nearest]


def apply_inflows(network: Network, site: Site, settings: Settings) -> list[Finding]:
    """Set the extra inflows and runoff areas, and return an error for each that reaches no sewer.

    So no design wins by dropping a load.
    """
    inflows, catchments, reach = site.choices["inflows"], site.choices["catchments"], settings.parameters.max_connection
    remedy, lost = tr("Force a gravity zone here, or enter the load as a building with persons."), []
    points, flows, sewer = (
        shapely.get_coordinates(inflows.shapes),
        inflows.values.astype(float),
        network.system == System.GRAVITY,
    )
    distance, node = _nearest(network, sewer | (network.kind == NodeKind.PUMP_STATION), points)
    network.inflow += totals(np.where(distance <= reach, node, -1), flows / 1000, len(network))
    for xy, flow in zip(points[distance > reach], flows[distance > reach]):
        message = tr(
            "An extra inflow of {flow:g} l/s is not carried: no gravity sewer is within {reach:g} m.",
            flow=flow,
            reach=reach,
        )
        lost.append(Finding(ERROR, "inflow_lost", message, remedy, xy=tuple(xy)))
    network.runoff_area = np.zeros(len(network))
    for area, runoff in zip(
        catchments.shapes, np.nan_to_num(catchments.values.astype(float), nan=settings.parameters.runoff)
    ):
        points = sample_points(area)
        distance, node = _nearest(network, sewer, points)
        if distance.min() <= reach:
            network.runoff_area += totals(node, runoff * area.area / len(points), len(network))
        else:
            message = tr(
                "Rain from this catchment is not carried: no gravity sewer is within {reach:g} m.", reach=reach
            )
            lost.append(Finding(ERROR, "inflow_lost", message, remedy, xy=tuple(points[len(points) // 2])))
    return lost
