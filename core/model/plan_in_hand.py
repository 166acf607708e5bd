"""What a revision starts from: a result's routes, plants and systems, by where they lie."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Ints, Objects
from ..base.geometry import as_complex
from .choices import Drawn
from .design import Houses
from .kinds import System


@dataclass(frozen=True)
class PlanInHand:
    pipes: Objects
    plants: Floats
    """The places of the outlets that it uses."""
    house_xy: Floats
    house_systems: Ints
    choices: dict[str, Drawn]

    def systems_of(self, houses: Houses) -> Ints:
        """Return the system that each of these houses has. One that is new to the plan is expected to drain."""
        known = dict(zip(as_complex(self.house_xy).tolist(), self.house_systems.tolist()))
        return np.array([known.get(place, System.GRAVITY) for place in as_complex(houses.xy).tolist()], int)

    def changes_to(self, choices: dict[str, Drawn]) -> Objects:
        """Return the shapes that are in only one of its own choices and these, or differ in their values."""
        changed = []
        for name, drawn in choices.items():
            before, now = (dict(zip(each.keys(), each.shapes)) for each in (self.choices[name], drawn))
            changed += [{**before, **now}[key] for key in sorted(before.keys() ^ now.keys())]
        return np.array(changed, object)
