"""What one run leaves for the next, so that a changed choice does not start from nothing."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..base.arrays import Objects
from ..base.errors import Problems
from ..base.lru import LruCache
from ..economics.priced_settings import PricedSettings
from ..model.choices import STEERING
from ..model.site import Crs, Site
from ..model.tree import Tree
from ..site.fingerprint import fingerprint
from ..site.kept_terrain import KeptTerrain
from ..site.load import load_site, with_choices_read
from ..site.sources import Sources
from .problem import Problem


class Memory:
    """The terrain is kept while its files and its window stay. The layers and the routes are kept while only choices,
    locks, prices or the effort change; and the graph while those leave the streets alone."""

    def __init__(self) -> None:
        self._terrain = KeptTerrain()
        self._inputs: Any = None
        self._tables: Any = None
        self.branches = LruCache()
        """The gravity sewers that sizing has laid."""
        self._site: Site | None = None
        self._problem: Problem | None = None
        self.routes: Objects | None = None

    def site(self, sources: Sources, settings: PricedSettings, problems: Problems, crs: Crs | None) -> Site:
        """Return the site, reading only what has changed since the last run."""
        if problems.found:
            return load_site(sources, settings, problems, crs, self._terrain)
        layers = {role: fingerprint(source) for role, source in sources.layers.items() if role not in STEERING}
        inputs = (
            layers,
            list(map(fingerprint, sources.dem)),
            replace(settings.parameters, effort="", explain=True),
            {kind: table for kind, table in settings.tables.items() if kind not in ("prices", "carbon")},
        )
        if settings.tables != self._tables:
            self._tables, self.branches = settings.tables, LruCache()
        if inputs != self._inputs or (crs and self._site and crs != self._site.crs):
            self._inputs, self._site, self._problem, self.routes = inputs, None, None, None
            self.branches = LruCache()
        if self._site and (site := with_choices_read(self._site, sources, settings)):
            return site
        self._site = self._problem = None
        site = load_site(sources, settings, problems, crs, self._terrain)
        # A site with findings about its choices is not kept, or they would outlive them.
        self._site = with_choices_read(site, sources, settings)
        return site

    def problem(self, site: Site, settings: PricedSettings) -> Problem | None:
        """Return the last problem with the site's choices, if its graph still serves."""
        return self._problem and self._problem.with_choices(site, settings)

    def keep(self, problem: Problem) -> None:
        self._problem = problem

    def keep_routes(self, tree: Tree) -> None:
        """Keep the routes of a run that came to its end."""
        self.routes = tree.network.lines()[tree.network.down >= 0]
