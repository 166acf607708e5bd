"""Keeping a station from shutting out the house pumps on its main.

A station that is throttled, or starts against a full main, gives its shut-off head. Sizing keeps that low enough where
it can. Where it cannot, the station gets a cut-out, which stops its pumps by a sensor at the weakest one.
"""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ...base.forest import Forest, smallest
from ...model.remedy import Remedy
from ...settings.unit_cost import Amount, RemedyKind
from ..stations.duty import HEAD_MARGIN, SHUT_OFF
from .sources import Sources
from .state import PumpedState

LEAST_STATION_HEAD = 25.0
"""Metres. Rather than be held to less, a station gets a cut-out."""


def shut_out_at(sources: Sources, count: int) -> Floats:
    """Return the lowest grade line that shuts out a house pump at each node. It is infinite with none."""
    at = np.where(sources.in_main & ~sources.is_station, sources.node, -1)
    return smallest(at, sources.suction + sources.limit, count)


def weakest_house_pumps(mains: Forest, sources: Sources) -> Floats:
    """Return, by node, the lowest grade line that shuts out a house pump anywhere on its main."""
    return smallest(mains.root, shut_out_at(sources, len(mains)), len(mains))[mains.root]


def station_heads(limit: Amount, to_shut_out: Amount) -> Amount:
    """Return the most head of a station: under its limit by a margin, and too little to shut out a house pump."""
    return np.minimum((1 - HEAD_MARGIN) * limit, np.maximum(to_shut_out / SHUT_OFF, LEAST_STATION_HEAD))


def cut_outs(state: PumpedState) -> list[Remedy]:
    """Return a cut-out for each station that could shut out a house pump, unless all on its main is there already."""
    design, sources, mains = state.design, state.sources, state.mains.forest
    can_shut_out = sources.suction + SHUT_OFF * state.head > weakest_house_pumps(mains, sources)[sources.node]
    is_new = np.append(design.counted_devices[sources.device], design.counted_nodes[sources.station])
    main = mains.root[sources.node]
    is_needed = sources.is_station & can_shut_out & np.isin(main, main[is_new & sources.in_main])
    stations = sources.node[is_needed & state.settings.parameters.protect_mains]
    return [Remedy(RemedyKind.CUT_OUT, station, 0.0) for station in stations.tolist()]
