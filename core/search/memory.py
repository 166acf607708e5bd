"""What one run leaves for the next, so that a changed choice does not start from nothing."""

from __future__ import annotations

from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from ..economics.priced_settings import PricedSettings
from ..model.site import CHOICES, Crs, Lock
from ..model.tree import Tree
from ..site.fingerprint import fingerprint
from ..site.kept_terrain import KeptTerrain
from ..site.load import load_zones
from ..site.sources import Sources
from .search import Search


class Memory:
    """The terrain is kept while its files and its window stay. The routes are kept while only choices or the effort
    change; and the layers, the graph and the comparison while only the zones or the effort do."""

    def __init__(self) -> None:
        self.terrain = KeptTerrain()
        self._search: Search | None = None
        self._routes: np.ndarray | None = None
        self._kept: tuple[Any, Any] = (None, None)
        self._asked: tuple[Any, Any] = (None, None)

    def ask(self, sources: Sources, settings: PricedSettings, locks: list[Lock], crs: Crs | None) -> None:
        """Before each run."""
        layers = {role: fingerprint(source) for role, source in sources.layers.items() if role != "zones"}
        choices = {role: layers.pop(role) for role in CHOICES if role in layers}
        given = replace(settings.parameters, effort=""), settings.tables
        self._asked = (layers, list(map(fingerprint, sources.dem)), given), (choices, locks, crs)

    def search(self, sources: Sources, settings: PricedSettings) -> Search | None:
        """The last one with the new zones, if nothing else has changed."""
        if self._search is None or self._asked != self._kept:
            return None
        search = copy(self._search)
        search.settings, search.site = settings, copy(search.site)
        search.site.choices = {**search.site.choices, "zones": load_zones(sources, settings, search.site.crs)}
        search.site.sources = sources.paths()
        return search

    def routes(self) -> np.ndarray | None:
        (asked, _), (kept, _) = self._asked, self._kept
        return self._routes if asked == kept else None

    def keep(self, search: Search, tree: Tree) -> None:
        """After a run that came to its end."""
        network = tree.network
        self._kept, self._search = self._asked, search
        self._routes = np.column_stack([network.xy, network.xy[network.down]])[network.down >= 0]
