"""The existing network as it is today, and what it leaves to plan."""

from __future__ import annotations

from itertools import compress

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..base.text import tr
from ..model.design import Design
from ..model.kinds import System
from ..model.site import Site
from ..settings.settings import Settings
from ..site.existing.reading import AT_PLANT, NEAR_MISS
from .adopt import adopt_for_extending, served_within
from .analysis import Analysis
from .obligation import collecting_pipes
from .upgrades import spare_flows


def network_today(site: Site, settings: Settings) -> Design | None:
    """Return the existing network with its houses and spare capacity. Leave the site with what remains to plan."""
    if site.existing is None:
        return None
    today = adopt_for_extending(site.existing, site.houses, settings)
    network, houses = today.network, today.houses
    network.spare_before, network.pumps_spare_before = (
        each.round(7) for each in spare_flows(Analysis(today, settings, quick=True))
    )

    # A plant that the network ends at is that network's own outlet.
    roots = np.flatnonzero(network.down < 0)
    distance, nearest = cKDTree(network.xy[roots]).query(site.outlets)
    is_own = distance <= AT_PLANT + NEAR_MISS
    for plant in np.flatnonzero(is_own):
        network.outlet[roots[nearest[plant]]] = site.plants[plant]
        network.inlet[roots[nearest[plant]]] = site.outlet_inverts[plant]
    site.outlets, site.outlet_inverts = site.outlets[~is_own], site.outlet_inverts[~is_own]
    site.plants = list(compress(site.plants, ~is_own))

    site.houses = houses.take()
    site.houses.leave_out(houses.existing, System.SKIPPED, "")
    # Those that need only a connection get it once the rest is planned.
    waiting = np.flatnonzero((houses.system == System.NONE) & (houses.said_connected == 0))
    sewers = shapely.STRtree(network.lines()[collecting_pipes(today)])
    beside, _ = sewers.query_nearest(
        shapely.points(houses.xy[waiting]), served_within(settings.parameters), all_matches=False
    )
    site.houses.leave_out(
        waiting[beside], System.ONSITE, tr("It could not be connected to the existing sewer beside it.")
    )
    return today
