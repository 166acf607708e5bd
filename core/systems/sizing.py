"""Sizing a whole draft: vacuum mains, pumped mains and gravity sewers, each of which feeds the next."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.forest import smallest
from ..base.lru import LruCache
from ..model.design import Design
from ..model.kinds import NodeKind, System
from ..settings.settings import Settings
from .analysis import Analysis
from .gravity.sizing import needed_depths, size_sewers
from .pressure.sizing import leave_out_sunken, size_mains
from .pressure.splitting import Allowances
from .upgrades import upgrade_sewers, upgrade_stations
from .vacuum.sizing import size_vacuum


class Sized(NamedTuple):
    draft: Design
    """With the stations that its sewers call for, but not those within its mains."""
    analysis: Analysis

    @property
    def stations(self) -> int:
        return int(self.analysis.network.is_station.sum())

    @property
    def is_added(self) -> Bools:
        """By node of the sized design: whether it is a station that the draft lacks."""
        is_station, planned = self.analysis.network.is_station, self.draft.network.is_station
        return is_station & ~np.pad(planned, (0, len(is_station) - len(planned)))

    def draft_with_stations(self) -> Design:
        """Return a copy of the draft that has the stations within its mains too."""
        draft, added = self.draft.copy(), np.flatnonzero(self.is_added[: len(self.draft.network)])
        for name in ("kind", "inlet", "why"):
            getattr(draft.network, name)[added] = getattr(self.analysis.network, name)[added]
        return draft


def prepare(draft: Design, settings: Settings) -> None:
    """Do that part of sizing which can still drop houses, and so renumber the nodes of the draft."""
    leave_out_sunken(draft, settings, System.ONSITE)
    draft.prune()
    size_vacuum(draft, settings)


def size(
    draft: Design, settings: Settings, branches: LruCache | None = None, allowances: Allowances | None = None
) -> Sized:
    """Size a draft for its nominal flows. `branches` holds the gravity sewers that earlier calls have laid.

    Mains need their stations' depths, and sewers need the mains' flows, so this repeats until the two agree.
    """
    allowances = allowances or Allowances.none(len(draft.network))
    while True:
        mains = with_mains(draft, settings, allowances)
        design, network = mains.design, mains.network
        new_stations = size_sewers(design, settings, mains.pumped, mains.loads, branches)
        wells, inlet = _well_inlets(design, settings)
        too_shallow = wells[inlet[wells] < network.inlet[wells] - 0.001]
        if not len(new_stations) and not len(too_shallow):
            network.inlet[wells] = inlet[wells]
            analysis = Analysis(design, settings, quick=True, flows=mains.pumped.flows)
            if upgrade_sewers(analysis):
                analysis = Analysis(design, settings, quick=True, flows=mains.pumped.flows)
            return Sized(draft, analysis)
        draft = draft.copy()
        planned = draft.network
        planned.kind[new_stations] = NodeKind.PUMP_STATION
        planned.system[new_stations] = System.PRESSURE
        draft.leave_tees(new_stations)
        changed = np.append(new_stations, too_shallow)
        planned.inlet[changed] = inlet[changed]


def with_mains(draft: Design, settings: Settings, allowances: Allowances) -> Analysis:
    """Return a copy of the draft with its pumped mains sized, and its sewers not yet."""
    design = draft.copy()
    upgrade_stations(design, settings)
    return Analysis(design, settings, flows=size_mains(design, settings, allowances))


def _well_inlets(design: Design, settings: Settings) -> tuple[Ints, Floats]:
    """Return the stations that gravity feeds, and by node the lowest level at which anything arrives."""
    network, houses = design.network, design.houses
    sewers = np.where(network.system == System.GRAVITY, network.down, -1)
    shallowest = np.maximum(needed_depths(design, settings), settings.parameters.gravity_cover + settings.sewers.od[0])
    arriving = smallest(sewers, np.nan_to_num(network.invert_dn, nan=np.inf), len(network))
    fed = np.isin(np.arange(len(network)), np.append(sewers, houses.node[houses.system == System.GRAVITY]))
    return np.flatnonzero(fed & (network.kind == NodeKind.PUMP_STATION) & ~network.existing), np.fmin(
        arriving, network.ground - shallowest
    ).round(3)
