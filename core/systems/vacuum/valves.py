"""Division valves, which let a leak in a vacuum main be found and mended while the rest works."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Bools
from ...model.kinds import System
from ...model.network import Network

VALVE_SPACING, LONGEST_OPEN_BRANCH = 610.0, 91.0
"""Metres, after Virginia's sewage regulations (9VAC25-790-340)."""


def division_valves(network: Network) -> Bools:
    """Return, by node, whether its pipe has one: at the foot of each longer branch, and along every route."""
    is_main = network.system == System.VACUUM
    if not is_main.any():
        return is_main
    mains = network.runs(System.VACUUM)
    length = network.length * is_main
    longest = mains.max_up(np.zeros(len(network)), length) + length
    is_long_branch = (mains.at_next(mains.inlets, 2) > 1) & (longest > LONGEST_OPEN_BRANCH)
    to_station = mains.sum_down(length)
    return is_main & (is_long_branch | (to_station // VALVE_SPACING > (to_station - length + 1e-6) // VALVE_SPACING))
