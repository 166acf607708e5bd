"""The finished work: a verified design with its zones, reasons and comparison."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..base.second_core import on_a_thread
from ..base.text import joined, tr
from ..economics.priced_settings import PricedSettings
from ..layout.station_sites import Homes
from ..model.base_map import BaseMap, height_grid
from ..model.choices import Drawn, nothing_drawn
from ..model.existing import SetAside
from ..model.findings import Finding
from ..model.kinds import System
from ..model.site import Crs
from ..model.zone import Variant, Zone
from ..search.evaluate import Candidate
from ..search.problem import Problem
from ..site.terrain import Terrain
from ..systems.analysis import Analysis
from ..systems.zones import assign_zones
from .comparison import own_row
from .obstructions import obstructions
from .outlines import zone_outlines
from .unmet import lock_findings, plot_findings, unmet_choices


@dataclass
class Outcome:
    analysis: Analysis
    settings: PricedSettings
    crs: Crs
    zones: list[Zone] = field(default_factory=list)
    comparison: list[Variant] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)
    """Findings about the input, which a later check cannot see for itself."""
    choices: dict[str, Drawn] = field(default_factory=nothing_drawn)
    sources: dict[str, str] = field(default_factory=dict)
    price_draws: int = 0
    """How many the buildings' certainty rests on."""
    set_aside: list[SetAside] = field(default_factory=list)

    estimate: float = np.nan
    """The annual cost as the search saw it."""
    base_map: BaseMap = field(default_factory=BaseMap)
    terrain_error: float = np.nan
    """The metres by which the terrain model may be off; NaN if that is not known."""
    data_sets: str = ""
    """The names of the public data sets that the layers were recognised as, with commas between."""

    def forget_alternatives(self) -> None:
        """Drop the comparison, the margins and the reasons, of which other settings or prices leave nothing true."""
        reason = tr("It was checked with other settings or prices. Design again to compare systems.")
        self.comparison, self.zones = [], [Zone(zone.system, zone.outline, reason) for zone in self.zones]
        self.analysis.design.houses.certainty[:] = np.nan
        for things in (self.analysis.design.houses, self.analysis.network):
            things.alt_system[:], things.margin[:] = System.NONE, np.nan
        self.price_draws, self.estimate = 0, np.nan

    def mark_edited(self) -> None:
        """Say of each zone's reason that it is from before the planner's edits."""
        before = tr("Before the edits:")
        for zone in self.zones:
            if zone.reason and not zone.reason.startswith(tuple(before.versions.values())):
                zone.reason = joined([before, zone.reason])


def answer_of(problem: Problem, chosen: Candidate) -> Outcome:
    """Return the chosen design numbered and divided into zones, with the findings about its input, but unexplained."""
    site, settings, tree, analysis = problem.site, problem.settings, chosen.plan.tree, chosen.analysis.for_notes()
    design, asked, surroundings = analysis.design, problem.constraints(tree), problem.graph.surroundings
    network = design.network
    network.node_id = network.pipe_id = np.arange(1, len(network) + 1)
    for node, works in chosen.bill.works.items():
        network.outlet[node] = replace(network.outlet[node], kind=works.kind)
    least_zone = 1 if problem.system == System.PRESSURE else settings.parameters.min_zone
    systems = assign_zones(design, asked.house, least_zone)
    with on_a_thread(lambda: zone_outlines(design, systems)) as outlines:
        rows, lines = design.own_lines()
        design.houses.private[rows] = surroundings.plots.private_shares(lines)
        stations = network.is_station & ~network.existing
        network.clearance[stations] = Homes(design.houses, surroundings.outside).distance(network.xy[stations]).round(1)
        notes = [
            *site.findings,
            *chosen.lost_inflows,
            *lock_findings(design, site),
            *unmet_choices(design, tree, site, asked, problem.system),
            *plot_findings(design, tree, problem.graph),
            *obstructions(design, surroundings),
        ]
        zones = list(map(Zone, systems, outlines()))
    base_map, terrain_error = BaseMap.of(site, network.xy), np.nan
    if isinstance(terrain := site.ground, Terrain):
        base_map.heights = height_grid(terrain.as_given, terrain.cell, np.vstack([site.houses.xy, network.xy]))
        terrain_error = terrain.error
    return Outcome(
        analysis,
        settings,
        site.crs,
        zones,
        comparison=[own_row(problem, chosen)],
        notes=notes,
        choices=site.choices,
        sources=site.sources,
        set_aside=site.existing.set_aside if site.existing else [],
        estimate=chosen.plan.annual,
        base_map=base_map,
        terrain_error=terrain_error,
        data_sets=", ".join(site.data_sets),
    )
