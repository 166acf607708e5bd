"""One point and one count of persons for each input building."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ..base.arrays import Bools, Floats, Ints
from ..base.errors import refusal
from ..base.text import tr
from ..model.design import HOME, NO_HOME, Houses
from ..model.findings import INFO, WARNING, Finding
from ..model.kinds import System
from ..settings.field_roles import write_roles
from ..settings.parameters import Parameters
from .absent_buildings import why_absent
from .copies import copies, households
from .doubts import doubts_about_homes
from .facts.settlements import address_places
from .fields import Fields, correcting
from .layer import NO_WORDS, YES_WORDS, Layer
from .occupancy import count_persons

MAX_BUILDINGS = 250_000
FEWEST_SUMMED = 3


def with_footprints(layer: Layer) -> Layer:
    """Return the layer with its closed lines, as drawings hold footprints, made polygons.

    A layer of mostly open lines stays as it is, to be refused.
    """
    lines = np.flatnonzero(shapely.get_dimensions(layer.shapes) == 1)
    # A drawing's block may hold a diagonal or a hatch beside the outline.
    parts, owner = shapely.get_parts(layer.shapes[lines], return_index=True)
    is_ring = shapely.is_closed(parts)
    closed, place = np.unique(lines[owner[is_ring]], return_inverse=True)
    if not len(closed) or len(lines) - len(closed) > len(layer.shapes) / 2:
        return layer
    shapes = layer.shapes.copy()
    areas = shapely.build_area(shapely.multilinestrings(parts[is_ring], indices=place))
    shapes[closed] = np.where(shapely.is_empty(areas), shapes[closed], areas)
    return replace(layer, shapes=shapes)


def clean_buildings(
    layer: Layer, parameters: Parameters, findings: list[Finding], beside_sewers: bool = False
) -> Houses:
    if len(layer.shapes) > MAX_BUILDINGS:
        cause = tr("It has {count:,d} features; the limit is {limit:,d}.", count=len(layer.shapes), limit=MAX_BUILDINGS)
        raise refusal(layer.name, cause, tr("Clip it to the area of the plan."))
    shapes = layer.shapes.copy()
    shapes[shapely.get_dimensions(shapes) == 1] = None
    broken = ~shapely.is_valid(shapes) & ~shapely.is_missing(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken])
    points = shapely.centroid(shapes)
    outside = ~shapely.intersects(shapes, points) & (shapely.get_dimensions(shapes) == 2)
    points[outside] = shapely.point_on_surface(shapes[outside])
    xy = np.column_stack([shapely.get_x(points), shapely.get_y(points)]).round(2)
    absent = why_absent(layer, shapes, parameters, findings)
    persons, is_stated, why_empty, load_kind = count_persons(layer, shapes, absent.astype(bool), parameters, findings)
    not_home = why_empty.astype(bool) | absent.astype(bool)

    order = np.lexsort((not_home, persons, xy[:, 1], xy[:, 0]))
    outlines = np.where((shapely.area(shapes) > 0) & ~absent.astype(bool), shapes, np.array(None))
    houses = Houses(xy, persons=persons, source=np.array([str(each) for each in layer.ids], object), outline=outlines)
    houses.is_stated, houses.place = is_stated, address_places(layer)
    houses.use = np.where(load_kind.astype(bool), load_kind, np.where(not_home, NO_HOME, HOME).astype(object))
    if beside_sewers:
        houses.said_connected = _said_connected(layer, parameters, findings)
    houses = houses.take(order)
    houses.id = np.arange(1, len(houses) + 1)
    repeated = copies(houses, households(layer)[order], not_home[order], bool(parameters.population_field))
    houses.leave_out(repeated, System.SKIPPED, tr("It duplicates another building."))
    findings += _about_copies(layer.name, houses, repeated, parameters)
    houses.leave_out(houses.persons == 0, System.SKIPPED, tr("Nobody lives here."))
    for reasons in (why_empty[order], absent[order]):
        houses.leave_out(reasons.astype(bool), System.SKIPPED, reasons[reasons.astype(bool)])
    houses.use[repeated] = houses.use[absent[order].astype(bool)] = None
    houses.persons[houses.system == System.SKIPPED] = 0
    houses.leave_out(np.isnan(houses.xy[:, 0]), System.SKIPPED, tr("Its geometry is missing, unreadable or a line."))
    is_sum = _are_totals(houses)
    houses.leave_out(is_sum, System.SKIPPED, tr("It is the sum of the other rows."))
    houses.persons[is_sum] = 0
    findings += doubts_about_homes(layer, shapes, (houses.system == System.NONE)[np.argsort(order)], parameters)
    findings += _about_shared_points(layer.name, houses)
    findings += _as_other_loads(layer.name, houses)
    return houses


def _are_totals(houses: Houses) -> Bools:
    """Return whether each row is a list's total: it has no place, and at least the persons of all that have one."""
    is_placed = np.isfinite(houses.xy[:, 0])
    return ~is_placed & (houses.persons >= houses.persons[is_placed].sum()) & (is_placed.sum() >= FEWEST_SUMMED)


def _said_connected(layer: Layer, parameters: Parameters, findings: list[Finding]) -> Floats:
    fields = Fields.by_name(layer, "buildings", parameters)
    if not fields.names:
        return np.full(len(layer.shapes), np.nan)
    message = tr("{name} was read with: {roles}.", name=layer.name, roles=write_roles(fields.names))
    findings.append(Finding(INFO, "fields_read", message, correcting()))
    return layer.flags(fields.names["connected"], YES_WORDS, NO_WORDS)


def _about_copies(name: str, houses: Houses, repeated: Ints, parameters: Parameters) -> Iterator[Finding]:
    points = [row for row in np.unique(repeated) if houses.outline[row] is None]
    if parameters.population_field and (persons := houses.persons[points].sum()):
        message = tr(
            "{name}: points with the same place and persons as another were taken as copies, "
            "which leaves out {persons:,.0f|person|persons}.",
            name=name,
            persons=persons,
        )
        yield Finding(WARNING, "copies", message, tr("If they are flats, make them one row with all their persons."))


def _about_shared_points(name: str, houses: Houses) -> Iterator[Finding]:
    served = np.flatnonzero(houses.system == System.NONE)
    _, place, counts = np.unique(houses.xy[served], axis=0, return_inverse=True, return_counts=True)
    if len(sharing := served[counts[place.ravel()] > 1]):
        message = tr(
            "{name}: buildings that share a point with another, and are each priced with their own connection: "
            "{count}. The first is {id}.",
            name=name,
            count=len(sharing),
            id=houses.source[sharing[0]],
        )
        yield Finding(
            WARNING, "same_place", message, tr("If they are flats, make them one row with all their persons.")
        )


def _as_other_loads(name: str, houses: Houses) -> Iterator[Finding]:
    """Make the persons that a field gives a school or a hotel its other load: they do not live there."""
    rows = np.flatnonzero((houses.system == System.NONE) & ~np.isin(houses.use, (HOME, NO_HOME)))
    houses.other_load[rows] = houses.other_pe[rows] = houses.persons[rows]
    houses.beds[rows] = houses.persons[rows] * (houses.use[rows] != "school")
    houses.persons[rows] = 0
    if len(rows):
        message = tr(
            "{name}: the persons in schools, hotels and the like count as load, not as residents: {persons:,.0f}.",
            name=name,
            persons=houses.other_load.sum(),
        )
        yield Finding(INFO, "not_residents", message, tr("Enter schools, hotels and the like as other loads."))
