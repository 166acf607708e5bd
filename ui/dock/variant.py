"""The result that the dock shows."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from ...core.base.errors import InputError
from ...core.result.geopackage import read_geopackage
from ...core.result.restore import is_edited, restore
from ...core.result.tables import Tables
from ...core.systems.analysis import Analysis


@dataclass
class Variant:
    path: Path
    tables: Tables
    problem: str = ""
    """How the user's edits broke the network, if they did."""

    @property
    def is_out_of_date(self) -> bool:
        return bool(self.problem) or is_edited(self.tables)

    @cached_property
    def analysis(self) -> Analysis | None:
        """None if the network is broken."""
        try:
            return restore(self.tables).analysis
        except InputError as error:
            self.problem = error.text
            return None

    @classmethod
    def read(cls, path: Path) -> Variant:
        """Read a result, and work out all that a profile needs. It is slow, so it belongs in a background job."""
        variant = cls(path, read_geopackage(path))
        if analysis := variant.analysis:
            _ = (
                analysis.fittings,
                analysis.wells,
                analysis.gravity,
                analysis.vacuum.route_lift,
                analysis.remedies,
                analysis.surge,
            )
        return variant


def pick(analysis: Analysis, x: float, y: float, reach: float) -> tuple[int, int | None] | None:
    """The node nearest to a click, and the pump there if the click was on one."""
    network, sources = analysis.network, analysis.pumped.sources
    pumps = np.vstack([analysis.design.devices.xy[sources.device], network.xy[sources.station]])
    distance = np.hypot(*(np.vstack([pumps, network.xy]) - (x, y)).T)
    if distance.min() > reach:
        return None
    nearest = int(distance.argmin())
    return (int(sources.node[nearest]), nearest) if nearest < len(pumps) else (nearest - len(pumps), None)
