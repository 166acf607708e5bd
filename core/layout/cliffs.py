"""Finding cliffs where a pipe would run, which is how wrong values in a terrain model tend to show."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats
from ..base.text import tr
from ..model.design import Houses
from ..model.findings import WARNING, Finding
from .segments import Segments

CLIFF = 20.0
"""The least fall that counts, if it is also steeper than 1 in 1."""


def cliff_findings(segments: Segments, profiles: Floats, ground: Floats, houses: Houses) -> list[Finding]:
    """Return a warning of the worst cliff along the streets or between a building and its node, if any."""
    rows = np.flatnonzero(houses.node >= 0)
    to_street = np.nan_to_num(np.abs(houses.ground[rows] - ground[houses.node[rows]]))
    reach = np.hypot(*(houses.xy[rows] - segments.xy[houses.node[rows]]).T)
    steps = np.abs(np.diff(profiles, axis=1))
    steep = np.append(steps.max(axis=1) * steps.shape[1] > segments.lengths(), to_street > reach)
    fall = np.append(np.ptp(profiles, axis=1), to_street) * steep
    if fall.max(initial=0) <= CLIFF:
        return []
    worst = fall.argmax()
    message = tr(
        "The ground changes by {fall:.0f} m within {length:.0f} m, on a street or a connection. Such places: {count}.",
        fall=fall[worst],
        length=np.append(segments.lengths(), reach)[worst],
        count=(fall > CLIFF).sum(),
    )
    remedy = tr("Unless that is a bridge or a tunnel, check the terrain model's no-data value and unit.")
    places = np.vstack([segments.xy[segments.ends].mean(axis=1), houses.xy[rows]])
    return [Finding(WARNING, "dem_cliff", message, remedy, xy=tuple(places[worst]))]
