"""What an export is asked for: a result, the words of its title block, and a few options."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PureWindowsPath

from ..base.arrays import Objects
from ..base.errors import refusal
from ..base.progress import SILENT, Progress
from ..base.text import joined, localise, tr
from ..explain.outcome import Outcome
from ..layout.labels import node_labels
from ..result.restore import restore
from ..result.schema import INPUT_KEY
from ..result.stored_settings import stored
from ..result.tables import Row, Tables
from ..systems.analysis import Analysis

PROFILE_SCALES, MAP_SCALES = (500, 1000), (500, 1000, 2000, 5000, 10_000)
TITLE_LABELS = {
    "title": "Title",
    "investor": "Investor",
    "author": "Author",
    "date": "Date",
    "credit": "Credit of the data",
}


@dataclass(frozen=True)
class Titles:
    title: str = ""
    investor: str = ""
    author: str = ""
    date: str = ""
    credit: str = ""
    """Whose the base data are. If it is empty, `credit_of` says what is known."""

    def credits(self) -> list[tuple[str, str]]:
        return [(tr("Investor"), self.investor), (tr("Author"), self.author), (tr("Date"), self.date)]


def credit_of(tables: Tables, titles: Titles) -> str:
    """Return the credit of the base data: the planner's words, or else its data sets and the names of its files."""
    if titles.credit:
        return titles.credit
    recognised = tables.pairs("summary").get("data_sets", "")
    # Overture's buildings and streets hold OpenStreetMap's.
    names = [name for name in recognised.split(", ") if not name.startswith("OpenStreetMap")]
    names += [tr("© OpenStreetMap contributors (ODbL)")] * ("OpenStreetMap" in recognised or "Overture" in recognised)
    paths = stored(tables, INPUT_KEY)

    def files(*roles: str) -> str:
        first_lines = [paths[role].splitlines()[0].partition("|")[0] for role in roles if paths.get(role)]
        return ", ".join(dict.fromkeys(PureWindowsPath(path).name for path in first_lines))

    return tr(
        "Base data: {data}. Terrain model: {terrain}.",
        data=joined(names, ", ") or files("buildings", "streets") or tr("the planner's own"),
        terrain=files("dem") or tr("the planner's own"),
    )


@dataclass
class Request:
    tables: Tables
    titles: Titles = field(default_factory=Titles)
    scale: int | None = None
    """The N of the scale 1:N, along the pipes."""
    route: str = ""
    """The route of a single long profile: a node, or two with a colon between them."""
    appendix: bool = True
    progress: Progress = SILENT

    @cached_property
    def outcome(self) -> Outcome:
        return restore(self.tables)

    @property
    def analysis(self) -> Analysis:
        return self.outcome.analysis

    @cached_property
    def labels(self) -> Objects:
        """The label of each node. They are worked out, since format 1 stored none."""
        return node_labels(self.analysis.network)

    @cached_property
    def label_of(self) -> dict[int, str]:
        """The label of each node, by its id."""
        return dict(zip(self.analysis.network.node_id.tolist(), self.labels))

    @cached_property
    def language(self) -> str:
        return self.tables.language

    @cached_property
    def _well_bottoms(self) -> dict[int, float | None]:
        return dict(zip(self.tables["stations"]["node"], self.tables["stations"]["bottom_m"]))

    def levels_at(self, node: Row) -> list[float]:
        """Return the levels in a node's label: the ground, and its invert or the bottom of its well."""
        lower = self._well_bottoms.get(node["id"], node["invert_m"])
        return [level for level in (node["ground_m"], lower) if level is not None]

    def say(self, text: str) -> str:
        return str(localise(text, self.language))

    def scale_among(self, allowed: tuple[int, ...], usual: int) -> int:
        if self.scale is None:
            return usual
        if self.scale not in allowed:
            cause = tr("{name} cannot be “{value}”.", name=tr("Scale"), value=self.scale)
            raise refusal(tr("Export"), cause, tr("Allowed: {allowed}.", allowed=", ".join(map(str, allowed))))
        return self.scale
