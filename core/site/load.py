"""From the user's sources to a site, with every problem reported at once."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ..base.arrays import Floats, Objects
from ..base.errors import Problems
from ..base.geometry import inside
from ..base.text import tr
from ..model.barriers import Barriers
from ..model.choices import CHOICES, FACTS, STEERING, Drawn, nothing_drawn
from ..model.design import Houses
from ..model.findings import WARNING, Finding
from ..model.kinds import System
from ..model.site import Crs, Site, Streets
from ..model.soil import Soil
from ..settings.parameters import Parameters, typed_setting
from ..settings.settings import Settings
from .barriers import clean_barriers, with_bridges
from .buildings import clean_buildings
from .choices import clean_choices
from .datasets.known import credited_for
from .existing.reading import read_existing
from .facts.loads import move_to_edges
from .facts.people import peopled
from .kept_terrain import KeptTerrain
from .layer import Layer
from .outlets import NO_OUTLETS, check_apart, clean_outlets
from .parcels import clean_parcels
from .projected import Projected, project
from .projection import described
from .room import room_of
from .sources import Sources, role_of
from .streets import clean_streets
from .terrain import Terrain

NEAR_STREETS = 200.0
BUILDINGS_AT_ONCE = 500


def with_choices_read(site: Site, sources: Sources, settings: Settings) -> Site | None:
    """Return the site with only the planner's choices read anew.

    Returns None if only a full reading would give the right site, or the right report.
    """
    given = {
        name: layer
        for name, layer in sources.layers.items()
        if name in STEERING and not (isinstance(layer, Layer) and not len(layer.shapes))
    }
    problems, findings, layers = Problems(), list[Finding](), dict[str, Layer]()
    if given:
        with problems.gathering():
            layers = project(Sources(given), settings.parameters, problems, findings, site.crs).layers
    choices = {**_choices(layers, settings, problems, findings), **{name: site.choices[name] for name in FACTS}}
    if not set(site.choices["routes"].marked("route")) <= set(choices["routes"].marked("route")):
        return None  # A deleted one may have been the way to the plant.
    street_lines = _street_lines(site.streets, choices)
    if not np.array_equal(
        shapely.total_bounds(street_lines), shapely.total_bounds(_street_lines(site.streets, site.choices))
    ):
        return None  # They set how much of the terrain is read.
    _check_reach(layers, street_lines, settings.parameters, problems)
    for layer in layers.values():  # Its axes may be swapped, which only the terrain shows.
        findings += _far_off(layer.name, layer.shapes, street_lines)
    return None if problems.found or findings else replace(site, choices=choices, sources=sources.paths())


def for_a_run(site: Site) -> Site:
    """A copy that a run may change, with the areas that bar on-site plants applied."""
    findings, houses = list(site.findings), site.houses.take()
    for area in site.choices["no_onsite"].shapes:
        houses.plant_barred |= inside(area, houses.xy)
    ground = site.ground.reporting_to(findings) if isinstance(site.ground, Terrain) else site.ground
    return replace(site, findings=findings, houses=houses, ground=ground)


def load_site(
    sources: Sources,
    settings: Settings,
    problems: Problems | None = None,
    keep: Crs | None = None,
    kept: KeptTerrain | None = None,
) -> Site:
    """Read and clean all the sources into a site. `keep` is the CRS of an earlier result whose locks must still fit."""
    problems, findings, parameters = problems or Problems(), list[Finding](), settings.parameters
    if not sources.dem:
        problems.add("dem", tr("No terrain model was given."), tr("Pick one."))
    if "existing_nodes" in sources.layers and "existing" not in sources.layers:
        problems.add("existing", tr("It was not given."), tr("Manholes need their pipes."))
    projected = project(sources, parameters, problems, findings, keep)
    layers = projected.layers
    houses = streets = terrain = None
    outlets = NO_OUTLETS
    outside, choices = Houses(np.empty((0, 2))), _choices(layers, settings, problems, findings)
    if "buildings" in layers:
        with problems.gathering():
            every = clean_buildings(layers["buildings"], parameters, findings, "existing" in layers)
            name, place_names = layers["buildings"].name, layers.get("place_names")
            houses, outside = peopled(name, every, choices, place_names, settings, findings)
    if "plant" in layers:
        with problems.gathering():
            outlets = clean_outlets(layers["plant"], parameters, findings)
            if houses is not None:
                check_apart(layers["plant"].name, outlets.xy, houses.xy)
    barriers = [Barriers.none()]
    for role in [role for role in layers if role_of(role) == "barriers"]:
        with problems.gathering():
            barriers.append(clean_barriers(layers[role], findings))
    anchors = [layers[role].shapes for role in ("buildings", "plant") if role in layers]
    if houses is not None and (len(outside) or len(choices["loads"])):
        anchors[0] = shapely.points(houses.xy[np.isfinite(houses.xy).all(axis=1)])
    if anchors:
        bounds = shapely.total_bounds(np.concatenate(anchors)) + parameters.max_detour * np.array([-1, -1, 1, 1])
        if "streets" in layers:
            with problems.gathering():
                streets = clean_streets(layers["streets"], bounds, parameters, findings)
        is_astray = False
        if streets is not None:
            street_lines = _street_lines(streets, choices)
            known = len(problems.found)
            _check_reach(layers, street_lines, parameters, problems)
            is_astray = len(problems.found) > known
            if len(street_lines):
                # One stray building far away must not stretch the terrain window.
                reach = max(parameters.max_connection, parameters.max_link) * np.array([-1, -1, 1, 1])
                around = shapely.total_bounds(street_lines) + reach
                bounds = np.append(np.maximum(bounds[:2], around[:2]), np.minimum(bounds[2:], around[2:]))
        if projected.tiles:
            with problems.gathering():
                terrain = (kept or KeptTerrain()).terrain(sources, projected, bounds, parameters, findings)
                if houses is not None and streets is not None:
                    move_to_edges(houses, choices["loads"], _street_lines(streets, choices), terrain)
                # A plant that is far from everything is the plant's fault, not the terrain's.
                _check_ground(terrain, projected, houses, streets, outlets.xy[: 0 if is_astray else None], problems)
    problems.raise_any()
    if houses is None or streets is None or terrain is None:
        raise ValueError("buildings, streets, dem and plant are all needed")
    crs, street_lines = described(projected.crs), _street_lines(streets, choices)
    if len(barriers) > 1:
        findings += _far_off(tr("Barriers"), Barriers.stacked(barriers).shapes, street_lines)
    if len(choices["ground"]):
        findings += _far_off(tr("Ground"), choices["ground"].shapes, street_lines)
        Soil(choices["ground"]).apply_to(houses)
    existing = None
    if "existing" in layers:
        findings += _far_off(tr("Existing sewers"), layers["existing"].shapes, street_lines)
        existing = read_existing(
            layers["existing"], layers.get("existing_nodes"), terrain, outlets.xy, settings, findings
        )
    parcels = None
    if "parcels" in layers:
        findings += _far_off(tr("Parcels"), layers["parcels"].shapes, street_lines)
        parcels = clean_parcels(layers["parcels"], streets, houses, findings)
    of_map = [
        layer for role, layer in layers.items() if role_of(role) in ("buildings", "streets", "barriers", "parcels")
    ]
    site = Site(
        crs,
        houses,
        streets,
        terrain,
        outlets.xy,
        outlets.inverts,
        outlets.plants,
        choices,
        findings=findings,
        sources=sources.paths(),
        barriers=with_bridges(Barriers.stacked(barriers), streets),
        parcels=parcels,
        existing=existing,
        outside=outside,
        data_sets=sorted({name for layer in of_map for name in credited_for(layer)}),
    )
    houses.room = room_of(site, parameters)
    return site


def _choices(
    layers: dict[str, Layer], settings: Settings, problems: Problems, findings: list[Finding]
) -> dict[str, Drawn]:
    choices = nothing_drawn()
    for name in CHOICES:
        if own := [layer for role, layer in layers.items() if role_of(role) == name]:
            with problems.gathering():
                choices[name] = clean_choices(own, name, settings, findings)
    return choices


def _street_lines(streets: Streets, choices: dict[str, Drawn]) -> Objects:
    return np.concatenate([streets.lines, choices["routes"].marked("route")])


def _far_off(name: str, shapes: Objects, street_lines: Objects) -> Iterator[Finding]:
    if not shapely.intersects(shapely.box(*shapely.total_bounds(street_lines)).buffer(NEAR_STREETS), shapes).any():
        message = tr("{name}: nothing in it lies near the streets, so it changed nothing.", name=name)
        yield Finding(WARNING, "far_off", message, tr("Check that the layers cover the same place, and their CRS."))


def _check_reach(layers: dict[str, Layer], street_lines: Objects, parameters: Parameters, problems: Problems) -> None:
    index = shapely.STRtree(street_lines)
    if "buildings" in layers:
        layer = layers["buildings"]
        parts = np.array_split(layer.shapes, len(layer.shapes) // BUILDINGS_AT_ONCE + 1)
        if not any(index.query_nearest(part, parameters.max_connection, all_matches=False).size for part in parts):
            cause = tr("No building is within {reach:g} m of a street.", reach=parameters.max_connection)
            problems.add(layer.name, cause, tr("Check that the layers cover the same place, and their CRS."))
    sites = ("plant", "vacuum_stations", "plant_sites", "station_sites")
    for layer in [layer for role, layer in layers.items() if role_of(role) in sites]:
        near = index.query_nearest(layer.shapes, max(parameters.max_link, 2), all_matches=False)[0]
        far = np.setdiff1d(np.flatnonzero(~shapely.is_missing(layer.shapes)), near)
        if len(far):
            cause = tr("It is more than {reach:g} m from every street.", reach=parameters.max_link)
            remedy = tr(
                "Check its place and CRS, draw a route to it, or raise {setting}.", setting=typed_setting("max_link")
            )
            problems.add(layer.name, cause, remedy, layer.named(far))


def _check_ground(
    terrain: Terrain,
    projected: Projected,
    houses: Houses | None,
    streets: Streets | None,
    outlets: Floats,
    problems: Problems,
) -> None:
    name = projected.tiles[0].rasters[0].name
    remedy = tr("Use a terrain model that covers the site, and check its CRS and its unit.")
    if houses is not None:
        placed = np.isfinite(houses.xy[:, 0])
        houses.ground[placed] = terrain(houses.xy[placed])
        reason = tr("The terrain model does not cover it.")
        houses.leave_out((houses.system == System.NONE) & np.isnan(houses.ground), System.SKIPPED, reason)
        if not (houses.system == System.NONE).any():
            problems.add(name, tr("It has no heights at any building."), remedy)
            return
    if streets is not None and len(outlets) and np.isnan(terrain(outlets)).any():
        problems.add(name, tr("It has no height at the plant."), remedy)
