"""The graph that routes are chosen on: streets, links and outlets, with buildings snapped and ground sampled."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.arrays import Floats, Ints
from ..base.errors import InputError, refusal
from ..base.geometry import distances, lines_between, sags
from ..base.text import joined, tr
from ..model.design import Houses
from ..model.findings import WARNING, Finding
from ..model.kinds import System
from ..model.network import Network
from ..model.outlet import Outlet
from ..model.site import Lock, Site
from ..model.soil import Soil
from ..settings.parameters import Parameters, setting, typed_setting
from .cliffs import cliff_findings
from .connections import lay_connections
from .joins import Joins, joinable, with_joins
from .lanes import find_lanes, with_lanes
from .links import LINK_TRAITS, barred, with_links
from .noding import SHORTEST_RUN, street_graph
from .segments import OFF_STREET, PRICE, WEIGHT, Segments
from .snapping import with_house_nodes
from .surroundings import Surroundings

SAMPLE_STEP = 5.0
ON_STREET = 2.0
MAX_BULGE = 1.0
"""How far the ground may leave the straight line between two nodes."""
SHORTEST_SPLIT = 10.0
SHORTEST_GROUND = 4.0
"""Metres. A change of ground is placed to this step."""
PLOT_LINK = (1.0, *LINK_TRAITS[1:])
"""The way to a plot of the planner's is as welcome as a street."""
UNDER_BUILDING = 20.0
"""What a street weighs where it passes under one: a last resort."""


@dataclass
class Graph:
    segments: Segments
    ground: Floats
    profiles: Floats
    """Ground along each segment, from its first node to its second."""
    houses: Houses
    outlets: Ints
    """The nodes of the given plants, then those of the sites on offer."""
    outlet_inverts: Floats
    plants: list[Outlet]
    vacuum_sites: Ints
    station_plots: Ints
    needed_plots: Ints
    """Those of the plots that must get a station."""
    unreached: str
    """The reason for a building whose street leads to no outlet, and which is therefore on-site."""
    surroundings: Surroundings

    @property
    def sites(self) -> Ints:
        """The nodes at which the planner offers room for a station."""
        return np.append(self.vacuum_sites, self.station_plots)

    def with_sites(self, nodes: list[int], plants: list[Outlet], inverts: Floats | None = None) -> Graph:
        inverts = np.append(self.outlet_inverts, np.full(len(nodes), np.nan) if inverts is None else inverts)
        return replace(
            self,
            outlets=np.append(self.outlets, nodes).astype(int),
            outlet_inverts=inverts,
            plants=self.plants + plants,
        )


def build_graph(site: Site, parameters: Parameters, today: Network | None = None) -> Graph:
    surroundings = Surroundings.of(site)
    segments = _on_terrain(street_graph(site, surroundings, parameters), site, parameters)
    houses = site.houses.take()
    sites = shapely.get_coordinates(site.choices["vacuum_stations"].shapes)
    segments, outlets = _attach(segments, site.outlets, site, surroundings, parameters, "plant")
    segments, vacuum_sites = _attach(segments, sites, site, surroundings, parameters, "vacuum_stations")
    joins = Joins(np.empty(0, int), np.empty(0), [])
    if today and site.existing:
        wanted = joinable(today, site.existing.is_dead_end, parameters)
        segments, joins = with_joins(segments, today, wanted, site, surroundings, parameters)
    segments = _connect_houses(segments, houses, surroundings, parameters)
    segments = with_links(_spaced(segments, parameters), site, surroundings, parameters.max_link)
    # After the houses, which must not take the way to a plot for a street.
    plots = site.choices["station_sites"]
    segments, station_plots = _attach(
        segments, shapely.get_coordinates(plots.shapes), site, surroundings, parameters, "station_sites", PLOT_LINK
    )
    segments = _cut_at_borders(_with_lock_ends(_spaced(segments, parameters), site), surroundings.soil)
    segments, profiles = _with_profiles(segments, site, parameters)
    segments.traits[surroundings.in_buildings(segments.lines()), WEIGHT] *= UNDER_BUILDING

    segments, profiles, offered = _with_plant_sites(segments, profiles, site, surroundings, parameters)

    ground = np.full(len(segments.xy), np.nan)
    ground[segments.ends[:, 0]], ground[segments.ends[:, 1]] = profiles[:, 0], profiles[:, -1]
    site.findings += cliff_findings(segments, profiles, ground, houses)
    placed = np.flatnonzero(houses.node >= 0)
    houses.crossings[placed] = surroundings.barriers.crossings(
        houses.connection.take(placed).lines(houses.connection.foot[placed])
    )
    houses.to_street[placed] = _to_own_streets(houses.take(placed), site)
    houses.leave_out((houses.node >= 0) & np.isnan(ground[houses.node]), System.ONSITE, _unreached(site, parameters))
    usable = np.isfinite(ground[joins.nodes]) & ~np.isin(joins.nodes, outlets)
    piece, every_outlet = segments.pieces(), np.concatenate([outlets, offered, joins.nodes[usable]])
    reaches = (houses.node >= 0) & (np.isin(piece[houses.node], piece[every_outlet]) | (not len(every_outlet)))
    is_idle = today is not None and (houses.node < 0).all() and len(every_outlet) > 0
    if not (reaches.any() or is_idle) or np.isnan(ground[outlets]).any():
        remedy = tr("Draw a route to it, raise {setting}, or lift a ban on a street.", setting=setting("max_link"))
        raise refusal("plant", tr("No building can reach it."), remedy)
    _check_inverts(site, ground[outlets])
    outlets, first = np.unique(outlets, return_index=True)
    plants = [site.plants[row] for row in first]
    graph = Graph(
        segments,
        ground,
        profiles,
        houses,
        outlets,
        site.outlet_inverts[first],
        plants,
        vacuum_sites,
        station_plots,
        station_plots[plots.values == "yes"],
        _unreached(site, parameters),
        surroundings,
    )
    graph = graph.with_sites(joins.nodes[usable].tolist(), list(compress(joins.outlets, usable)), joins.intakes[usable])
    offered = np.setdiff1d(offered, graph.outlets)
    own_site = Outlet(new=True, offered=True, reason=tr("It is one of your sites."))
    return graph.with_sites(offered.tolist(), [own_site] * len(offered))


def _to_own_streets(houses: Houses, site: Site) -> Floats:
    """Return the length of each house's connection as it is laid, or its way to a forbidden street that is nearer."""
    lines, forbidden = houses.connection, shapely.STRtree(site.choices["routes"].marked("forbid"))
    length = lines.direct_lengths(lines.foot)
    (house, _), distance = forbidden.query_nearest(
        shapely.points(lines.starts()), return_distance=True, all_matches=False
    )
    length[house] = np.minimum(length[house], distance)
    return length.round(2)


def _unreached(site: Site, parameters: Parameters) -> str:
    reason = tr("Its street cannot be joined to an outlet by a link of {reach:g} m.", reach=parameters.max_link)
    if len(site.choices["no_go"].shapes) or len(site.choices["routes"].marked("forbid")):
        reason = joined([reason, tr("A forbidden street or a no-go area may be in the way.")])
    return reason


def with_link(
    graph: Graph, start: int, end: int, line: Floats, site: Site, parameters: Parameters
) -> tuple[Graph, list[int]]:
    """The graph with a line across country between two of its nodes, and the nodes along that line.

    If the line is barred or leaves the terrain there are none, and the graph is as it was.
    """
    count = len(graph.segments.xy)
    added = _added_link(
        graph.segments, [start, *range(count, count + len(line) - 2), end], line[1:-1], site, parameters
    )
    if added is None or barred(lines_between(line[:-1], line[1:]), site).any():
        return graph, []
    segments, levels = added
    _, *along = segments.ends[-len(levels) :, 0].tolist()
    ground = np.pad(graph.ground, (0, len(along)))
    ground[along] = levels[1:, 0]
    return replace(graph, segments=segments, ground=ground, profiles=np.vstack([graph.profiles, levels])), [
        start,
        *along,
        end,
    ]


def with_spur(graph: Graph, node: int, point: Floats, site: Site, parameters: Parameters) -> Graph | None:
    """Return the graph with a link from a node to a new point, which is the first new node; None if impossible."""
    count = len(graph.segments.xy)
    added = _added_link(graph.segments, [node, count], point[None], site, parameters)
    if added is None:
        return None
    segments, levels = added
    ground = np.pad(graph.ground, (0, len(segments.xy) - count))
    ground[segments.ends[-len(levels) :, 1]] = levels[:, -1]
    return replace(graph, segments=segments, ground=ground, profiles=np.vstack([graph.profiles, levels]))


def _added_link(
    segments: Segments, nodes: list[int], new_xy: Floats, site: Site, parameters: Parameters
) -> tuple[Segments, Floats] | None:
    """All segments with a link through `nodes` after them, and the ground along its own. None if that is unknown."""
    ends = np.column_stack([nodes[:-1], nodes[1:]])
    drawn = Segments(np.vstack([segments.xy, new_xy]), ends, np.tile(LINK_TRAITS, (len(ends), 1)))
    link, levels = _with_profiles(_spaced(drawn, parameters), site, parameters)
    if link.lengths().sum() < drawn.lengths().sum() - 0.1:
        return None
    return Segments(link.xy, np.vstack([segments.ends, link.ends]), np.vstack([segments.traits, link.traits])), levels


def _with_plant_sites(
    segments: Segments, profiles: Floats, site: Site, surroundings: Surroundings, parameters: Parameters
) -> tuple[Segments, Floats, Ints]:
    """Add a node for each site for a plant, linked to both ends of the nearest segment.

    Returns the segments, their profiles and those nodes. No segment is split, so an unused site changes no plan.
    """
    nodes, streets = [], segments
    for point in shapely.get_coordinates(site.choices["plant_sites"].shapes).round(3):
        segment, foot = _nearest_in_reach(streets, point, site, surroundings, parameters, "plant_sites")
        ends = streets.ends[segment]
        if (to_ends := distances(streets.xy[ends], point)).min() <= ON_STREET:
            nodes.append(ends[to_ends.argmin()])
            continue
        is_open = ~barred(lines_between(streets.xy[ends], point), site)
        is_clear = is_open & ~surroundings.in_buildings(lines_between(streets.xy[ends], point))
        is_open = is_clear if is_clear.any() else is_open
        node, is_in_street = len(segments.xy), distances(foot, point) <= ON_STREET
        if not is_open.any():
            raise _out_of_reach("plant_sites", parameters)
        added = _added_link(segments, np.insert(ends[is_open], 1, node).tolist(), point[None], site, parameters)
        if added is None:
            remedy = tr("Use a terrain model that covers the site, and check its CRS and its unit.")
            raise refusal(
                "plant_sites", tr("The terrain model does not cover it."), remedy, [f"{point[0]:.0f}, {point[1]:.0f}"]
            )
        segments, levels = added
        links = segments.traits[-len(levels) :]
        links[:, WEIGHT] *= max(streets.traits[segment, WEIGHT] * streets.traits[segment, PRICE], 1)
        links[:, OFF_STREET] = not is_in_street
        profiles = np.vstack([profiles, levels])
        nodes.append(node)
    return segments, profiles, np.array(nodes, int)


def _nearest_in_reach(
    segments: Segments, point: Floats, site: Site, surroundings: Surroundings, parameters: Parameters, role: str
) -> tuple[int, Floats]:
    """Return the nearest segment that a link from the point may reach, and the nearest point on it.

    One behind a building is the last resort.
    """
    every = np.arange(len(segments.ends))
    feet = segments.at(every, segments.share_nearest(every, point))
    distance = distances(feet, point)
    near = np.flatnonzero(distance <= max(parameters.max_link, ON_STREET))
    near = near[~barred(lines_between(feet[near], point), site) | (distance[near] <= ON_STREET)]
    if not len(near):
        raise _out_of_reach(role, parameters)
    in_the_way = surroundings.in_buildings(lines_between(feet[near], point)) & ~surroundings.in_buildings(
        shapely.points([point])
    )
    segment = near[np.lexsort((distance[near], in_the_way))[0]]
    return segment, feet[segment]


def _out_of_reach(role: str, parameters: Parameters) -> InputError:
    cause = tr("No usable street is within {reach:g} m, clear of no-go areas.", reach=parameters.max_link)
    return refusal(
        role,
        cause,
        tr("Draw a route to it, raise {setting}, or lift a ban on a street.", setting=typed_setting("max_link")),
    )


def _check_inverts(site: Site, ground: Floats) -> None:
    for invert, level in zip(site.outlet_inverts, ground):
        if np.isfinite(invert) and not 0.6 <= level - invert <= 12:
            cause = tr(
                "Its invert is at {invert:.2f} m, and the ground at {ground:.2f} m.", invert=invert, ground=level
            )
            raise refusal("plant", cause, tr("Give the invert as a level, 0.6 to 12 m below the terrain model."))


def _piece_counts(segments: Segments, parameters: Parameters) -> Ints:
    # With some slack, since new nodes are rounded to the millimetre.
    return np.maximum(np.ceil((segments.lengths() - 0.003) / parameters.spacing), 1).astype(int)


def _spaced(segments: Segments, parameters: Parameters) -> Segments:
    return segments.divided(_piece_counts(segments, parameters))


def loose_ends(segments: Segments, locks: Iterable[Lock]) -> Floats:
    """Return the ends of locked pipes that lie at no node."""
    ends = np.unique([end for lock in locks for end in (lock.start, lock.end)], axis=0).reshape(-1, 2)
    if not len(ends):
        return ends
    to_node, _ = cKDTree(segments.xy).query(ends)
    return ends[to_node > SHORTEST_RUN / 2]


def _with_lock_ends(segments: Segments, site: Site) -> Segments:
    """Split the segments at the ends of locked pipes that lie at no node.

    Other settings, or another release, may have put their nodes elsewhere along the street.
    """
    if not len(ends := loose_ends(segments, site.locks)):
        return segments
    found, segment = shapely.STRtree(segments.lines()).query_nearest(shapely.points(ends), ON_STREET, all_matches=False)
    return segments.split(segment, segments.share_nearest(segment, ends[found]), ends[found])


def _cut_at_borders(segments: Segments, soil: Soil) -> Segments:
    """Split the segments where the ground changes, but not near their ends, so that each lies in one ground."""
    if not soil.is_given:
        return segments
    segment, points = soil.changes_along(segments.lines())
    lengths = segments.lengths()[segment]
    steps = np.round(segments.share_nearest(segment, points) * lengths / SHORTEST_GROUND)
    segment, share = np.unique([segment, steps * SHORTEST_GROUND / lengths], axis=1)
    segment = segment.astype(int)
    is_inner = (share > 0) & ((1 - share) * segments.lengths()[segment] >= SHORTEST_GROUND)
    return segments.split(segment[is_inner], share[is_inner])


def _on_terrain(segments: Segments, site: Site, parameters: Parameters) -> Segments:
    if not len(segments.ends):
        remedy = tr("Draw a route to it, raise {setting}, or lift a ban on a street.", setting=setting("max_link"))
        raise refusal("plant", tr("The choices leave no street to use."), remedy)
    fine = _spaced(segments, parameters)
    known = np.isfinite(site.ground(fine.xy))[fine.ends].all(axis=1)
    if not known.any():
        remedy = tr("Use a terrain model that covers the site, and check the route choices.")
        raise refusal("streets", tr("No usable street lies on the terrain model."), remedy)
    if known.all():
        return segments
    message = tr(
        "The terrain model misses {km:.2f} km of streets, which were not used.", km=fine.lengths()[~known].sum() / 1e3
    )
    site.findings.append(Finding(WARNING, "dem_partial", message, tr("Add the missing tiles if a route needs them.")))
    pieces = _piece_counts(segments, parameters)
    owner = np.repeat(np.arange(len(pieces)), pieces)
    partial = np.isin(np.arange(len(pieces)), owner[~known])
    rest = fine.only(known & partial[owner])
    whole = segments.only(~partial)
    return Segments(fine.xy, np.vstack([whole.ends, rest.ends]), np.vstack([whole.traits, rest.traits])).tidied()


def _attach(
    segments: Segments,
    points: Floats,
    site: Site,
    surroundings: Surroundings,
    parameters: Parameters,
    role: str,
    traits: tuple[float, ...] = LINK_TRAITS,
) -> tuple[Segments, Ints]:
    """Give each point a node, on the street or at the end of a link from it. Return the segments and the nodes."""
    nodes = []
    for point in points:
        segment, foot = _nearest_in_reach(segments, point, site, surroundings, parameters, role)
        to_ends = distances(segments.xy[segments.ends[segment]], foot)
        if to_ends.min() < 2 * ON_STREET:
            node = segments.ends[segment, to_ends.argmin()]
        else:
            node, segments = (
                len(segments.xy),
                segments.split(np.array([segment]), np.array([to_ends[0] / to_ends.sum()])),
            )
        if np.hypot(*(segments.xy[node] - point)) > ON_STREET:
            segments = segments.with_more(np.array([[node, len(segments.xy)]]), traits, point[None])
            node = len(segments.xy) - 1
        nodes.append(node)
    return segments, np.array(nodes, int)


def _connect_houses(segments: Segments, houses: Houses, surroundings: Surroundings, parameters: Parameters) -> Segments:
    is_open = houses.system == System.NONE
    segment = lay_connections(
        houses, np.flatnonzero(is_open), segments, parameters.max_connection, surroundings, parameters
    )
    reason = tr("It is more than {reach:g} m from a usable street.", reach=parameters.max_connection)
    houses.leave_out(is_open & (segment < 0), System.ONSITE, reason)
    if lanes := list(find_lanes(houses.connection, segment, surroundings)):
        segments, placed = with_lanes(segments, lanes), np.flatnonzero(segment >= 0)
        on_lanes = np.concatenate([lane.houses for lane in lanes])
        lay_connections(houses, on_lanes, segments, parameters.max_connection, surroundings, parameters, is_open=False)
        segment[placed] = shapely.STRtree(segments.lines()).nearest(shapely.points(houses.connection.foot[placed]))
    return with_house_nodes(segments, houses, segment, surroundings)


def _with_profiles(segments: Segments, site: Site, parameters: Parameters) -> tuple[Segments, Floats]:
    """Split the segments that cross a hump or a hollow, and return all segments with the ground along each."""
    shares = np.linspace(0, 1, int(np.ceil(parameters.spacing / SAMPLE_STEP)) + 1)

    def sample(part: Segments) -> Floats:
        start, end = part.xy[part.ends.T]
        points = start[:, None] * (1 - shares[:, None]) + end[:, None] * shares[:, None]
        return site.ground(points.reshape(-1, 2)).reshape(len(start), len(shares))

    profiles = sample(segments)
    for _ in range(3):
        bulge = np.nan_to_num(np.abs(sags(profiles)))
        rough = (bulge.max(axis=1) > MAX_BULGE) & (segments.lengths() > SHORTEST_SPLIT)
        if not rough.any():
            break
        segments = segments.split(np.flatnonzero(rough), np.clip(shares[bulge[rough].argmax(axis=1)], 0.2, 0.8))
        profiles, halves = np.repeat(profiles, rough + 1, axis=0), np.repeat(rough, rough + 1)
        profiles[halves] = sample(segments.only(halves))
    known = np.all(np.isfinite(profiles), axis=1)
    return segments.only(known), profiles[known]
