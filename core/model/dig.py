"""What a trench is dug in. Networks keep it as one row of numbers for each pipe, and pass it whole."""

from __future__ import annotations

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Floats

NOT_GIVEN = 999.0
"""In place of a depth. It is a number, so that rows can be compared and depths subtracted."""


class Surface(IntEnum):
    USUAL = 0
    """The street that the prices of pipes are for."""
    ASPHALT = 1
    PAVING = 2
    GRAVEL = 3
    GRASS = 4

    @property
    def code(self) -> str:
        return self.name.lower()


class Dig(NamedTuple):
    """Each part is a number, or an array of them."""

    factor: Any = 1.0
    """On the whole price of a pipe, as in a county road."""
    rock: Any = NOT_GIVEN
    water: Any = NOT_GIVEN
    """The depths of rock and of the groundwater, in metres."""
    surface: Any = Surface.USUAL

    @classmethod
    def of(cls, rows: Floats) -> Dig:
        """Return the parts of an array whose last axis holds them. They are views, so writing to one changes it."""
        return cls(*(rows[..., part] for part in range(len(cls._fields))))

    @property
    def is_surveyed(self) -> Any:
        """Whether anything but a factor is known of it."""
        return (self.rock != NOT_GIVEN) | (self.water != NOT_GIVEN) | (self.surface != Surface.USUAL)


PLAIN_DIG = np.array(Dig(), float)
