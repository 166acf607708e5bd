"""Reading an owner's layers of pipes and manholes, once it is known what their fields mean."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np
import shapely

from ...base.arrays import Bools, Floats, Ints, Objects
from ...base.errors import Problem
from ...base.text import tr
from ...model.existing import SetAside
from ...model.findings import WARNING, Finding
from ...model.kinds import System
from ..fields import Fields
from ..layer import Layer
from .records import Links, Manholes
from .roles import kinds
from .roles.columns import far_from_neighbours, middle, without_placeholders
from .roles.kinds import matching, systems, words_in
from .roles.reading import LEVEL_UNITS, Reading
from .roles.sizes import Written
from .roles.survey import tips_of

WORDS_NAMED = 6
MOST_METRES_DEEP = 30.0
"""Depths whose middle one is more than this are centimetres."""


class _Values:
    """A layer's values by role, in SI units. What cannot be meant is missing, with a finding."""

    def __init__(self, layer: Layer, reading: Reading, findings: list[Finding]) -> None:
        self.layer, self.reading, self.findings = layer, reading, findings
        self.fields = Fields(layer, reading.names)
        self.xy = tips_of(layer.shapes).mean(axis=1)

    def levels(self, *roles: str) -> Floats:
        """Return the levels of some roles, by feature and role."""
        written = np.column_stack([self.fields.numbers(role, self.findings) for role in roles])
        if self.layer.is_model:
            return written
        levels = LEVEL_UNITS[self.reading.level_unit] * without_placeholders(written.ravel())
        levels[far_from_neighbours(levels, np.repeat(self.xy, len(roles), axis=0))] = np.nan
        levels = levels.reshape(written.shape)
        if (is_lost := np.isnan(levels) & (np.nan_to_num(written) != 0)).any():
            cause = tr("Its level of {level:g} is far from its neighbours'.", level=written[is_lost][0])
            self._warn("level_missing", cause, is_lost.any(axis=1), tr("Survey it before relying on its capacity."))
        return levels

    def depths(self, *roles: str) -> Floats:
        """Return the depths of some roles, which may come in centimetres, or below zero."""
        written = np.column_stack([self.fields.numbers(role, self.findings) for role in roles])
        depths = np.abs(
            written if self.layer.is_model else without_placeholders(written.ravel()).reshape(written.shape)
        )
        depths[(depths == 0) | ((written < 0) & (middle(written) > 0))] = np.nan
        metres = LEVEL_UNITS[self.reading.level_unit]
        return depths * (LEVEL_UNITS["cm"] if middle(depths) * metres > MOST_METRES_DEEP else metres)

    def diameters(self, role: str) -> Floats:
        texts = self.fields.texts(role)
        metres = Written.of(texts).metres(self.reading.size_units.get(role, "mm"))
        self.fields.unread(role, texts.astype(bool) & (texts != "0") & np.isnan(metres), self.findings)
        return metres

    def amounts(self, role: str, usual_mark: str = ".") -> Floats:
        return np.maximum(np.nan_to_num(self.fields.numbers(role, self.findings, usual_mark)), 0)

    def of_model(self, name: str) -> Floats:
        return self.layer.numbers(name) if self.layer.is_model else np.full(len(self.layer.shapes), np.nan)

    def _warn(self, code: str, cause: str, rows: Bools, remedy: str) -> None:
        problem = Problem(self.layer.name, cause, tr("It was taken as missing."), self.layer.named(rows))
        self.findings.append(Finding(WARNING, code, problem.text(), remedy))


def read_links(layer: Layer, reading: Reading, set_aside: list[SetAside], findings: list[Finding]) -> Links:
    """Read a layer's lines as links. Those that carry no sewage go to `set_aside`."""
    values, count = _Values(layer, reading, findings), len(layer.shapes)
    fields = values.fields
    words = [words_in(fields, name) for name in reading.word_fields] or [np.full(count, None)]
    _report_unknown(layer, words, findings)
    system, (barrels, _) = systems(*words), layer.readable_numbers(layer.find("barrels") or [])
    links = Links(
        line=layer.shapes,
        source=np.array([own or str(number) for own, number in zip(fields.texts("id"), layer.ids)], object),
        system=system,
        is_rising=(system == System.PRESSURE) & ~matching(kinds.PUMPED, *words),
        is_overflow=matching(kinds.OVERFLOW, *words),
        is_built=~matching(kinds.PLANNED, *words) & (np.array(layer.words("existing")) != "0"),
        od=values.diameters("diameter"),
        bore=values.diameters("bore"),
        barrels=np.maximum(np.nan_to_num(barrels), 1).astype(int),
        length=values.of_model("length"),
        invert=values.levels("invert_up", "invert_dn"),
        ground=values.levels("ground_up", "ground_dn"),
        depth=values.depths("depth_up", "depth_dn"),
        names=np.column_stack([fields.texts("from_node"), fields.texts("to_node")]),
        persons=values.amounts("persons", usual_mark=""),
        inflow=values.amounts("inflow_ls") / 1000,
        output=values.amounts("pump_ls") / 1000,
        own_n=values.of_model("own_n"),
        most_flow=values.of_model("most_ls") / 1000,
        inferred=np.full(count, frozenset()),
    )
    links.mark(values.of_model("not_round") > 0, "diameter")
    reasons = np.full(count, None)
    reasons[:] = layer.fields.get("set_aside", reasons) if layer.is_model else reasons
    reasons[matching(kinds.STORM, *words) & ~_is_foul_too(words)] = np.array([tr("It is a storm sewer.")], object)
    reasons[matching(kinds.ABANDONED, *words)] = np.array([tr("It is out of use.")], object)
    links, rows = _single_lines(layer, links, set_aside)
    is_idle = reasons[rows].astype(bool)
    set_aside += map(SetAside, links.line[is_idle], links.source[is_idle], reasons[rows][is_idle])
    return links.at(~is_idle)


def _is_foul_too(words: list[Objects]) -> Bools:
    """Return whether a field that tells storm sewers from others calls each pipe foul or combined.

    A field that calls every pipe sewage, such as the name of its network, tells nothing.
    """
    telling = [texts for texts in words if matching(kinds.STORM, texts).any()]
    return matching(kinds.FOUL, *telling or words)


def _single_lines(layer: Layer, links: Links, set_aside: list[SetAside]) -> tuple[Links, Ints]:
    """Return a link for each single line of the features, and the feature of each.

    The values at the ends of a feature in several parts fit none of them, and are dropped.
    """
    is_several = shapely.get_num_geometries(layer.shapes) > 1
    shapes = layer.shapes.copy()
    shapes[is_several] = shapely.line_merge(shapes[is_several])
    lines, rows = replace(layer, shapes=shapes).parts("LineString")
    lines, rows = lines[shapely.length(lines) > 0], rows[shapely.length(lines) > 0]
    reason = tr("Its geometry is missing, unreadable or of the wrong type.")
    set_aside += [SetAside(None, source, reason) for source in np.delete(links.source, rows)]
    links = links.at(rows)
    links.line, is_parted = lines, np.bincount(rows, minlength=1)[rows] > 1
    links.invert[is_parted] = links.ground[is_parted] = links.depth[is_parted] = np.nan
    links.names[is_parted] = None
    is_later = np.diff(rows, prepend=-1) == 0
    links.persons[is_later] = links.inflow[is_later] = 0
    return links, rows


def _report_unknown(layer: Layer, columns: list[Objects], findings: list[Finding]) -> None:
    if words := Counter(word for texts in columns for word in texts[~matching(kinds.KNOWN, texts)] if word):
        message = tr(
            "{name}: these words are not known, and their pipes were taken as foul sewers in use: {words}.",
            name=layer.name,
            words=", ".join(f"{word} ×{count}" for word, count in words.most_common(WORDS_NAMED)),
        )
        remedy = tr("If some are not, write storm, abandoned, rising, pressure or vacuum.")
        findings.append(Finding(WARNING, "kind_unknown", message, remedy))


def read_manholes(layer: Layer, reading: Reading, links: Links, findings: list[Finding]) -> Manholes:
    """Read a layer's manholes. One with no geometry stands where a pipe names it, or is left out with a finding."""
    values = _Values(layer, reading, findings)
    fields, xy = values.fields, tips_of(shapely.centroid(layer.shapes)).mean(axis=1)
    names, words = fields.texts("node_id"), fields.texts("node_kind")
    named_ends = dict(zip(links.names.ravel(), links.tips().reshape(-1, 2)))
    for row in np.flatnonzero(np.isnan(xy).any(axis=1) & names.astype(bool)):
        xy[row] = named_ends.get(names[row], np.nan)
    if (is_lost := np.isnan(xy).any(axis=1)).any():
        features = [name or number for name, number in zip(names[is_lost], layer.named(is_lost))]
        problem = Problem(layer.name, tr("It has no coordinates, and no pipe names it."), "", features)
        findings.append(Finding(WARNING, "set_aside", problem.text(), tr("Draw it again, or delete it.")))
    floors, covers = (values.levels(role).ravel() for role in ("invert", "cover"))
    manholes = Manholes(
        xy,
        names,
        floors,
        covers,
        values.depths("depth").ravel(),
        matching(kinds.WELL, words),
        matching(kinds.OUTLET, words),
        values.amounts("node_pump_ls") / 1000,
        *(np.nan_to_num(layer.readable_numbers(layer.find(name) or [])[0]) / 1000 for name in ("mean_ls", "steady_ls")),
    )
    return manholes.at(~is_lost)
