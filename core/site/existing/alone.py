"""A network that is checked by itself, with or without buildings and a terrain model."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ...base.errors import Problems
from ...base.text import tr
from ...model.design import Houses
from ...model.existing import Existing
from ...model.findings import WARNING, Finding
from ...model.kinds import System
from ...model.site import Crs
from ...settings.settings import Settings
from ..buildings import clean_buildings
from ..projected import project
from ..projection import described
from ..sources import Sources
from ..terrain import Terrain
from .reading import read_existing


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
        placed = houses.system == System.NONE
        houses.ground[placed] = terrain(houses.xy[placed]) if terrain else np.nan
    elif not len(existing.loads) and not existing.network.inflow.any():
        message = tr("Nothing flows in this network, so only its levels were checked.")
        findings.append(Finding(WARNING, "no_load", message, tr("Give buildings, or a persons or inflow_ls field.")))
    return Alone(described(projected.crs), existing, houses, findings)
