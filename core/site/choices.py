"""The planner's own layers, checked and put in an order that does not depend on the input's."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ..base.arrays import Floats, Ints, Objects
from ..base.errors import refusal
from ..base.geometry import as_wkb
from ..base.text import tr
from ..model.choices import CHOICES, FACTS, POINTS, ChoiceField, ChoiceKind, Drawn
from ..model.findings import Finding
from ..settings.settings import Settings
from .facts.reading import fact_columns
from .layer import DIMENSIONS, Layer


def clean_choices(layers: list[Layer], name: str, settings: Settings, findings: list[Finding]) -> Drawn:
    """Return all the layers that were given for one kind of choice or fact as one."""
    kind, shapes = CHOICES[name], []
    columns: dict[str, list] = {each.name: [] for each in kind.fields}
    for layer in layers:
        own = fact_columns(layer, name, settings, findings) if name in FACTS else _choice_columns(layer, kind)
        parts, rows = _shapes(layer, kind)
        shapes += parts.tolist()
        for field, values in own.items():
            columns[field] += values[rows].tolist()
    order = sorted(
        range(len(shapes)), key=lambda row: (as_wkb(shapes[row]), [str(each[row]) for each in columns.values()])
    )
    ordered = {field: [values[row] for row in order] for field, values in columns.items()}
    return Drawn.of(kind, np.array(shapes, object)[order], ordered)


def _choice_columns(layer: Layer, kind: ChoiceKind) -> dict[str, Floats | Objects]:
    return {each.name: _words(layer, each) if each.words else _numbers(layer, each.name) for each in kind.fields}


def _words(layer: Layer, field: ChoiceField) -> Objects:
    layer.require(field.name)
    values = np.array(layer.words(field.name), object)
    if (wrong := ~np.isin(values, field.words)).any():
        cause = tr("{name} cannot be “{value}”.", name=field.name, value=values[wrong][0])
        raise refusal(layer.name, cause, tr("Allowed: {allowed}.", allowed=", ".join(field.words)), layer.named(wrong))
    return values


def _numbers(layer: Layer, name: str) -> Floats:
    is_share = name == "runoff"
    values = layer.numbers(name, None if is_share else layer.require(name))
    if (wrong := values > 1 if is_share else np.isnan(values)).any():
        cause = tr("{name} cannot be “{value}”.", name=name, value=values[wrong][0])
        remedy = tr("Give a share from 0 to 1.") if is_share else tr("Fill it in.")
        raise refusal(layer.name, cause, remedy, layer.named(wrong))
    return values


def _shapes(layer: Layer, kind: ChoiceKind) -> tuple[Objects, Ints]:
    """Return a layer's shapes, and the feature of each. Where types may mix, a feature stays whole."""
    shapes = shapely.make_valid(layer.shapes)
    if kind.shapes == POINTS:  # A site may be given as its plot.
        shapes = np.where(shapely.get_dimensions(shapes) == 2, shapely.point_on_surface(shapes), shapes)
    if len(kind.shapes) == 1:
        shapes, rows = replace(layer, shapes=shapes).parts(kind.shape)
    else:
        dimensions = shapely.get_dimensions(layer.shapes)
        is_sound = np.isin(dimensions, [DIMENSIONS[shape] for shape in kind.shapes])
        rows = np.flatnonzero(is_sound & (shapely.get_dimensions(shapes) == dimensions))
        shapes = np.array([_without_scraps(shape) for shape in shapes[rows]], object)
    if len(lost := np.setdiff1d(np.arange(len(layer.shapes)), rows)):
        cause = tr("Its geometry is missing, unreadable or of the wrong type.")
        raise refusal(layer.name, cause, tr("Draw it again, or delete it."), layer.named(lost))
    return shapes, rows


def _without_scraps(shape: shapely.Geometry) -> shapely.Geometry:
    """Return a shape less any parts of fewer dimensions, which mending a polygon may leave."""
    if shape.geom_type != "GeometryCollection":
        return shape
    parts = shapely.get_parts(shape)
    return shapely.union_all(parts[shapely.get_dimensions(parts) == shapely.get_dimensions(shape)])
