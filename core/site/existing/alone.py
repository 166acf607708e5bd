"""A network that is checked by itself, with or without buildings and a terrain model."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ...base.errors import Problems
from ...base.text import tr
from ...model.choices import nothing_drawn
from ...model.design import Houses
from ...model.existing import Existing
from ...model.findings import WARNING, Finding
from ...model.kinds import System
from ...model.site import Crs
from ...settings.parameters import Parameters
from ...settings.settings import Settings
from ..buildings import clean_buildings
from ..facts.people import peopled
from ..fields import Fields
from ..layer import Layer
from ..projected import project
from ..projection import described
from ..sources import Sources
from ..terrain import Terrain
from .layers import read_links
from .reading import read_existing
from .roles.survey import no_terrain, survey_manholes, survey_pipes


class Alone(NamedTuple):
    crs: Crs
    existing: Existing
    buildings: Houses | None
    findings: list[Finding]


def load_alone(sources: Sources, settings: Settings) -> Alone:
    problems, findings, parameters = Problems(), list[Finding](), settings.parameters
    projected = project(sources, parameters, problems, findings)
    problems.raise_any()
    layers, terrain, houses = projected.layers, None, None
    if projected.tiles:
        bounds = shapely.total_bounds(layers["network"].shapes) + parameters.max_connection * np.array([-1, -1, 1, 1])
        terrain = Terrain(projected.tiles, projected.crs, bounds, findings)
    existing = read_existing(
        layers["network"], layers.get("existing_nodes"), terrain, np.empty((0, 2)), settings, findings
    )
    if "buildings" in layers:
        houses = clean_buildings(layers["buildings"], parameters, findings, beside_sewers=True)
        houses, _ = peopled(
            layers["buildings"].name, houses, nothing_drawn(), layers.get("place_names"), settings, findings
        )
        placed = houses.system == System.NONE
        houses.ground[placed] = terrain(houses.xy[placed]) if terrain else np.nan
    elif not len(existing.loads) and not existing.network.inflow.any():
        message = tr("Nothing flows in this network, so only its levels were checked.")
        findings.append(Finding(WARNING, "no_load", message, tr("Give buildings, or a persons or inflow_ls field.")))
    return Alone(described(projected.crs), existing, houses, findings)


def guessed_fields(layers: dict[str, Layer], parameters: Parameters) -> dict[str, str]:
    """Return the field that a run with no terrain model would take for each role, in these layers by their roles."""
    names = Fields.by_name(layers["buildings"], "buildings", parameters).names if "buildings" in layers else {}
    problems, sewers = Problems(), {role: layer for role, layer in layers.items() if role != "buildings"}
    projected = project(Sources(sewers), parameters, problems, []).layers
    problems.raise_any()
    pipes = survey_pipes(projected["existing"], no_terrain, parameters)
    if "existing_nodes" in projected:
        inverts = read_links(projected["existing"], pipes, [], []).inverts_at
        names |= survey_manholes(projected["existing_nodes"], no_terrain, inverts, pipes, parameters).names
    return {**names, **pipes.names}
