"""What is dug, pumped dry and put back: the quantities that the ground decides. Amounts may be arrays."""

from __future__ import annotations

from typing import NamedTuple

from ..model.dig import NOT_GIVEN, Dig
from ..settings.unit_cost import Amount

BED = 0.1
"""Metres dug below the pipe. Assumed."""
CUT_BACK = 0.2
"""Metres of surface taken up on each side of a sewer's trench. Assumed."""
BESIDE_MAIN = 0.4
"""Metres by which a main's trench is wider than the pipe. Nobody works in it, as the pipe is welded above. Assumed."""
CONNECTION_WIDTH, CONNECTION_DEPTH = 0.6, 1.3


class Pit(NamedTuple):
    area: float
    depth: Amount


TANK_PIT, ONSITE_PIT, WELL_PIT = Pit(2.25, 2.2), Pit(6.0, 2.2), Pit(9.0, 4.0)
"""For a house pump or a valve pit, for an on-site plant or tank, and for a station. Assumed, like the connections'."""


class Earthworks(NamedTuple):
    """For a metre of pipe."""

    rock: Amount
    """m³."""
    wet_depth: Amount
    """Metres below the groundwater."""
    surface: Amount
    """m²."""


def _positive(amount: Amount) -> Amount:
    # The optimiser asks for one number at a time, for which this is far quicker than np.maximum.
    return amount * (amount > 0)


def sewer_trench_width(od: Amount, depth: Amount) -> Amount:
    """Return the width of a shored trench by EN 1610: the greater of what its depth and its pipe ask for.

    >>> [round(sewer_trench_width(od, depth), 2) for od, depth in ((0.2, 1.5), (0.2, 2), (0.2, 4.5), (0.5, 2))]
    [0.8, 0.9, 1.0, 1.0]
    """
    by_depth = 0.8 + 0.1 * (depth > 1.75) + 0.1 * (depth > 4)
    by_pipe = od + 0.4 + 0.1 * (od > 0.225)
    return by_depth + _positive(by_pipe - by_depth)


def earthworks(od: Amount, depth: Amount, dig: Dig, groundwater: float, is_sewer: bool) -> Earthworks:
    """Return the earthworks of a pipe whose invert lies at `depth`. `groundwater` holds where `dig` gives none."""
    width = sewer_trench_width(od, depth) if is_sewer else od + BESIDE_MAIN
    water = dig.water + (groundwater - NOT_GIVEN) * (dig.water == NOT_GIVEN)
    return Earthworks(
        width * _positive(depth + BED - dig.rock), _positive(depth - water), width + 2 * CUT_BACK * is_sewer
    )


def rock_along_connection(rock_depth: Amount) -> Amount:
    """Return the m³ of rock in a metre of connection."""
    return CONNECTION_WIDTH * _positive(CONNECTION_DEPTH - rock_depth)


def rock_in_pit(pit: Pit, rock_depth: Amount) -> Amount:
    return pit.area * _positive(pit.depth - rock_depth)
