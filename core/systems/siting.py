"""Moving a sized design's stations off the street, as far as it still works then."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..layout.station_sites import Homes, find_sites, move_stations
from ..layout.surroundings import Surroundings
from ..model.design import Design
from ..model.kinds import System
from ..model.network import Network
from .sizing import Sized
from .vacuum.sizing import lay_vacuum

TRIES = 3


def with_sites(sized: Sized, is_movable: Bools, surroundings: Surroundings, resize: Callable[[Design], Sized]) -> Sized:
    """Move these stations to their sites, and size the design again.

    A station stays where it is if its move would call for another, or cost a house its vacuum.
    """
    network, settings, count = sized.analysis.network, sized.analysis.settings, len(sized.draft.network)
    stations = np.flatnonzero(
        is_movable & network.is_station & ~network.sited & ~network.existing & ~_at_locks(network)
    )
    if not len(stations):
        return sized
    sites = find_sites(
        network, stations, Homes(sized.draft.houses, surroundings.outside), surroundings, settings.parameters
    )
    for _ in range(TRIES):
        if not sites:
            break
        moved = sized.draft_with_stations()
        moved.leave_tees(np.array(list(sites)))
        move_stations(moved, sites, surroundings)
        troubled = lay_vacuum(moved, settings)
        if not troubled.any():
            resized = resize(moved)
            troubled = resized.analysis.network.is_station[: len(moved.network)]
            troubled[:count] &= ~network.is_station[:count]
            if not troubled.any():
                return resized
        sites = _without_culprits(sites, moved.network, np.flatnonzero(troubled))
    return sized


def _at_locks(network: Network) -> Bools:
    """Return, by node, whether a lock holds it. A lock holds both ends of its pipe."""
    return network.locked | np.isin(np.arange(len(network)), network.down[network.locked])


def _without_culprits(sites: dict[int, Floats], network: Network, troubled: Ints) -> dict[int, Floats]:
    """Return the sites less that of the next station below each troubled node, and any on the same main."""
    below = network.forest().within(~np.isin(np.arange(len(network)), list(sites))).root
    main = network.runs(System.PRESSURE).root
    culprits = {*below[troubled], *(station for station in sites if main[station] in main[troubled])}
    return {station: site for station, site in sites.items() if station not in culprits}
