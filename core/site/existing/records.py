"""An owner's lines and manholes, as arrays."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...base.arrays import Bools, Floats, Ints, Objects
from ...base.rows import Rows
from ...base.text import tr
from ...model.existing import SetAside
from ...model.findings import WARNING, Finding
from ...model.kinds import System
from ...settings.parameters import Parameters
from ..fields import Fields
from ..layer import Layer
from .values import (
    ABANDONED,
    FOUL,
    GRAVITY,
    OUTLET,
    OVERFLOW,
    PLANNED,
    PUMPED,
    RISING,
    STORM,
    VACUUM,
    WELL,
    depths,
    diameters,
    levels,
    matching,
    systems,
)

OWN_FIELDS = ("depth_m", "old_mm")
"""The fields of a result's pipes that look like measurements, and add nothing."""
WORDS_NAMED = 6


@dataclass
class Links(Rows):
    """An owner's lines, one to a row. Arrays of two columns are for the start and the end of the line."""

    line: Objects
    source: Objects
    system: Ints
    is_rising: Bools
    """Whether it was called a rising main, and so starts at a station."""
    is_overflow: Bools
    is_built: Bools
    od: Floats
    bore: Floats
    barrels: Ints
    length: Floats
    """The stated length; NaN where it is that of the line."""
    invert: Floats
    ground: Floats
    depth: Floats
    names: Objects
    """The names of the nodes at its ends."""
    persons: Floats
    inflow: Floats
    output: Floats
    inferred: Objects
    """Sets of the names of what was not given."""

    def __len__(self) -> int:
        return len(self.line)

    def tips(self) -> Floats:
        """Return the coordinates of the links' ends, by link, end and axis."""
        return np.stack([shapely.get_coordinates(shapely.get_point(self.line, end)) for end in (0, -1)], axis=1)

    def turn(self, rows: Bools) -> None:
        """Reverse these links, and swap the values of their two ends."""
        self.line[rows] = shapely.reverse(self.line[rows])
        for pairs in (self.invert, self.ground, self.depth, self.names):
            pairs[rows] = pairs[rows][:, ::-1]

    def mark(self, rows: Bools | Ints, what: str) -> None:
        self.inferred[rows] = self.inferred[rows] | np.array(frozenset([what]))

    def without(self, rows: Bools, reason: str, set_aside: list[SetAside]) -> Links:
        set_aside += [SetAside(line, source, reason) for line, source in zip(self.line[rows], self.source[rows])]
        return self.at(np.delete(np.arange(len(self)), rows))


@dataclass
class Manholes(Rows):
    xy: Floats
    name: Objects
    invert: Floats
    cover: Floats
    depth: Floats
    is_well: Bools
    is_outlet: Bools
    output: Floats
    mean: Floats
    """A model's dry-weather flow."""
    inflow: Floats


def read_links(layer: Layer, parameters: Parameters, set_aside: list[SetAside], findings: list[Finding]) -> Links:
    """Read a layer's lines as links. Those that carry no sewage go to `set_aside`."""
    fields = Fields(layer, "pipes", parameters)
    if not layer.is_model:
        fields.report(findings, OWN_FIELDS)
    words, status = (fields.texts("system"), fields.texts("kind")), fields.texts("status")
    system, count = systems(*words), len(layer.shapes)
    _report_unknown(layer, words, findings)
    _report_unread_storm(fields, findings)

    def pair(read: Callable[[str], Floats], name: str) -> Floats:
        return np.column_stack([read(f"{name}_up"), read(f"{name}_dn")])

    def amount(role: str) -> Floats:
        return np.maximum(np.nan_to_num(fields.numbers(role, findings)), 0)

    def of_model(name: str) -> Floats:
        return layer.numbers(name) if layer.is_model else np.full(count, np.nan)

    od, bore = (diameters(fields, role, system == System.GRAVITY, findings) for role in ("diameter", "bore"))
    links = Links(
        line=layer.shapes,
        source=np.array([own or str(number) for own, number in zip(fields.texts("id"), layer.ids)], object),
        system=system,
        is_rising=(system == System.PRESSURE) & ~matching(PUMPED, *words),
        is_overflow=matching(OVERFLOW, *words),
        is_built=~matching(PLANNED, status) & (np.array(layer.words("existing")) != "0"),
        od=od,
        bore=bore,
        barrels=np.maximum(np.nan_to_num(layer.numbers("barrels")), 1).astype(int),
        length=of_model("length"),
        invert=pair(lambda role: levels(fields, role, findings), "invert"),
        ground=pair(lambda role: levels(fields, role, findings), "ground"),
        depth=pair(lambda role: depths(fields, role, findings), "depth"),
        names=np.column_stack([fields.texts("from_node"), fields.texts("to_node")]),
        persons=amount("persons"),
        inflow=amount("inflow_ls") / 1000,
        output=amount("pump_ls") / 1000,
        inferred=np.full(count, frozenset()),
    )
    links.mark(of_model("not_round") > 0, "diameter")
    reasons = np.select(
        [matching(ABANDONED, status, *words), matching(STORM, *words) & ~matching(FOUL, *words)], [0, 1], -1
    )
    links, rows = _single_lines(layer, links, set_aside)
    for number, reason in enumerate((tr("It is out of use."), tr("It is a storm sewer."))):
        links, rows = links.without(reasons[rows] == number, reason, set_aside), rows[reasons[rows] != number]
    return links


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


def _report_unknown(layer: Layer, columns: Sequence[Objects], findings: list[Finding]) -> None:
    is_known = matching("|".join((PUMPED, RISING, VACUUM, GRAVITY, STORM, FOUL, ABANDONED, OVERFLOW)), *columns)
    if words := Counter(word for texts in columns for word in texts[~is_known] if word):
        message = tr(
            "{name}: pipes of an unknown kind were taken as foul gravity sewers: {words}.",
            name=layer.name,
            words=", ".join(f"{word} ×{count}" for word, count in words.most_common(WORDS_NAMED)),
        )
        remedy = tr("If some are not, write storm, abandoned, rising, pressure or vacuum.")
        findings.append(Finding(WARNING, "kind_unknown", message, remedy))


def _report_unread_storm(fields: Fields, findings: list[Finding]) -> None:
    layer = fields.layer
    for name in () if "kind" in fields.names or layer.is_model else layer.fields:
        words = np.array(layer.words(name), object)
        if name not in fields.names.values() and matching(STORM, words).any() and matching(FOUL, words).any():
            message = tr(
                "{name}: the field {field} seems to tell storm sewers from foul ones, and was not used.",
                name=layer.name,
                field=name,
            )
            remedy = tr("To correct that, give a field its role: with --field ROLE=NAME, or under Fields in the dock.")
            findings.append(Finding(WARNING, "field_unused", message, remedy))


def read_manholes(layer: Layer | None, parameters: Parameters, findings: list[Finding]) -> Manholes:
    layer = layer or Layer("", None, np.empty(0, object))
    fields = Fields(layer, "nodes", parameters)
    if not layer.is_model:
        fields.report(findings)
    centres, kinds = shapely.centroid(layer.shapes), fields.texts("node_kind")
    mean, inflow = (np.nan_to_num(layer.numbers(name)) / 1000 for name in ("mean_ls", "steady_ls"))
    manholes = Manholes(
        np.column_stack([shapely.get_x(centres), shapely.get_y(centres)]),
        fields.texts("node_id"),
        levels(fields, "invert", findings),
        levels(fields, "cover", findings),
        depths(fields, "depth", findings),
        matching(WELL, kinds),
        matching(OUTLET, kinds),
        np.nan_to_num(fields.numbers("node_pump_ls", findings)) / 1000,
        mean,
        inflow,
    )
    return manholes.at(~shapely.is_missing(centres))
