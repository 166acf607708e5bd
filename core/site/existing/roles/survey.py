"""Working out how to read an owner's pipes and manholes. A field's name is one clue, and its values are the rest."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import shapely

from ....base.arrays import Floats, Objects
from ....base.errors import InputError
from ....base.geometry import distances
from ....base.text import joined, tr
from ....model.findings import INFO, WARNING, Finding
from ....model.kinds import System
from ....settings.field_roles import ROLES, write_roles
from ....settings.parameters import Parameters
from ...fields import Fields, correcting, given_roles, report_unused
from ...layer import Layer
from ...projection import parse_crs
from .columns import numeric_columns, without_placeholders
from .kinds import find_word_fields, systems, words_in
from .manhole_levels import find_manhole_levels
from .pairs import Meetings
from .pipe_levels import PipeLevels
from .reading import Reading
from .sizes import find_sizes
from .units import Clues

Ground = Callable[[Floats], Floats]
OWN_FIELDS = ("depth_m", "old_mm")
"""The fields of a result's pipes that look like measurements, and add nothing."""


def no_terrain(xy: Floats) -> Floats:
    return np.full(len(xy), np.nan)


def tips_of(shapes: Objects) -> Floats:
    """Return the first and the last point of each shape, by shape, end and axis. NaN stands for none."""
    xy, owner = shapely.get_coordinates(shapes, return_index=True)
    drawn, first, count = np.unique(owner, return_index=True, return_counts=True)
    tips = np.full((len(shapes), 2, 2), np.nan)
    tips[drawn] = np.stack([xy[first], xy[first + count - 1]], axis=1)
    return tips


def _on_terrain(terrain: Ground, xy: Floats) -> Floats:
    levels, is_placed = no_terrain(xy), np.isfinite(xy).all(axis=1)
    levels[is_placed] = terrain(xy[is_placed])
    return levels


def _by_names(layer: Layer, kind: str, parameters: Parameters) -> tuple[Reading, dict[str, Floats]]:
    """Return the reading that the names suggest, less empty fields of levels; and the fields that hold numbers."""
    fields = Fields.by_name(layer, kind, parameters)
    reading = Reading(dict(fields.names), given_roles(layer, kind, parameters))
    if layer.is_model:
        return reading, {}
    columns = {name: without_placeholders(values) for name, values in numeric_columns(layer).items()}
    columns = {name: values for name, values in columns.items() if np.isfinite(values).any()}
    for role, name in fields.names.items():
        if ROLES[role].is_level and name not in columns and role not in reading.given:
            del reading.names[role]
    return reading, columns


def _crs_in_feet(layer: Layer, parameters: Parameters) -> bool:
    try:
        crs = parse_crs(layer.name, layer.crs, parameters.vector_crs, "vector_crs")
    except InputError:
        return False
    *_, last_axis = crs.axis_info  # The height's, if it has one.
    return "foot" in last_axis.unit_name.lower()


def survey_pipes(layer: Layer, terrain: Ground, parameters: Parameters) -> Reading:
    """Return how to read a layer of pipes, which is in metres on the map."""
    reading, columns = _by_names(layer, "pipes", parameters)
    fields = Fields(layer, {})
    if layer.is_model:
        reading.size_units, reading.word_fields = {"bore": "mm"}, [*layer.fields.keys() & {"system", "kind"}]
        return reading
    find_word_fields(reading, fields)
    words = [words_in(fields, name) for name in reading.word_fields]
    is_sewer = systems(*words) == System.GRAVITY if words else np.ones(len(layer.shapes), bool)
    in_feet, tips = _crs_in_feet(layer, parameters), tips_of(layer.shapes)
    find_sizes(reading, fields, is_sewer, in_feet, parameters.diameter_unit)
    ground = _on_terrain(terrain, tips.reshape(-1, 2)).reshape(-1, 2).mean(axis=1)
    lengths = np.maximum(np.fmax(shapely.length(layer.shapes), distances(*tips.swapaxes(0, 1))), 0.01)
    PipeLevels(reading, columns, Meetings(tips), ground, lengths).find(in_feet, parameters.level_unit)
    return reading


def survey_manholes(layer: Layer, terrain: Ground, inverts: Ground, pipes: Reading, parameters: Parameters) -> Reading:
    """Return how to read a layer of manholes. `inverts` gives the pipes' own at a point, where they have any."""
    reading, columns = _by_names(layer, "nodes", parameters)
    reading.level_unit = pipes.level_unit if parameters.level_unit == "auto" else parameters.level_unit
    if columns:
        xy = tips_of(shapely.centroid(layer.shapes)).mean(axis=1)
        clues = Clues([], np.empty(0), _on_terrain(terrain, xy), _crs_in_feet(layer, parameters))
        clues.sizes_in_inches = "in" in pipes.size_units.values()
        find_manhole_levels(reading, columns, xy, clues, _on_terrain(inverts, xy), parameters.level_unit)
    return reading


def report(layer: Layer, reading: Reading, findings: list[Finding]) -> None:
    """Report what was taken and why, what is in doubt, and the unused fields that look as if they mattered."""
    if layer.is_model:
        return
    if reading.names:
        taken = tr("{name} was read with: {roles}.", name=layer.name, roles=write_roles(reading.names))
        findings.append(Finding(INFO, "fields_read", joined([taken, *reading.grounds]), correcting()))
    findings += [
        Finding(WARNING, "two_readings", joined([layer.name, doubt], ": "), correcting()) for doubt in reading.doubts
    ]
    report_unused(layer, [*reading.names.values(), *reading.word_fields, *OWN_FIELDS], correcting(), findings)
