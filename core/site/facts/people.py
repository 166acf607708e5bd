"""Who is planned for: the buildings of the study area, with their villages, residents and other loads."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np
import shapely

from ...base.arrays import Bools
from ...base.errors import refusal
from ...base.geometry import inside
from ...base.text import joined, tr
from ...model.choices import Drawn
from ...model.design import Houses
from ...model.findings import INFO, WARNING, Finding
from ...model.kinds import System
from ...model.places import houses_in
from ...settings.parameters import Parameters, read_pins, setting, typed_setting
from ...settings.settings import Settings
from ..layer import Layer
from ..occupancy import no_home_reasons
from .loads import apply_loads, buildings_at
from .settlements import assign_places

USUAL_HOUSEHOLD = (1.0, 10.0)
"""Persons a home. A village outside this range is warned of."""
NOTICEABLE = 0.02


def peopled(
    name: str,
    houses: Houses,
    facts: dict[str, Drawn],
    place_names: Layer | None,
    settings: Settings,
    findings: list[Finding],
) -> tuple[Houses, Houses]:
    """Return the buildings in the study area, with the planner's facts applied, and those outside it.

    `name` is that of their layer.
    """
    parameters = settings.parameters
    apply_loads(houses, facts["loads"], settings)
    findings += _keep_plants(houses, facts["kept_onsite"])
    assign_places(houses, facts["settlements"], place_names)
    in_area = _in_area(houses, facts["area"], parameters)
    is_registered = _spread_register(houses, facts["settlements"], in_area, findings)
    if parameters.total_persons:
        findings += _scale_to_total(houses, in_area, is_registered, parameters)
    houses.leave_out((houses.system == System.NONE) & (houses.load == 0), System.SKIPPED, tr("Nobody lives here."))
    within, outside = houses.take(in_area), houses.take(~in_area)
    within.id, outside.id[:] = np.arange(1, len(within) + 1), 0
    if not (within.system == System.NONE).any():
        reason, _ = Counter(within.reason).most_common(1)[0]
        cause = joined([tr("No building has any persons."), tr("The commonest reason is: {reason}", reason=reason)])
        remedy = _how_to_count() if reason in no_home_reasons() else tr("Check the persons field and the filter.")
        raise refusal(name, cause, remedy)
    for village in read_pins(parameters.pinned):  # A slip is better refused before the search than after it.
        houses_in(within, village, typed_setting("pinned"))
    findings += _about_empty(within)
    findings += _about_outside(outside)
    return within, outside


def _keep_plants(houses: Houses, kept: Drawn) -> Iterator[Finding]:
    if not len(kept):
        return
    for shape, rows in zip(kept.shapes, buildings_at(kept.shapes, _with_homes_only(houses))):
        houses.has_plant[rows] = True
        if not len(rows):
            message, where = tr("No home stands at this kept on-site plant."), shapely.point_on_surface(shape)
            yield Finding(WARNING, "kept_unused", message, tr("Move it onto its house."), xy=(where.x, where.y))


def _with_homes_only(houses: Houses) -> Houses:
    """Return the buildings as if only those with a load stood: a plant in a yard is not the shed's."""
    homes = houses.take()
    homes.use[homes.system == System.SKIPPED] = None
    return homes


def _in_area(houses: Houses, area: Drawn, parameters: Parameters) -> Bools:
    """Return whether each building is in the polygons or the villages picked. One with no place is, to be reported."""
    picked = [name.strip() for name in parameters.villages.split(";") if name.strip()]
    if not picked and not len(area):
        return np.ones(len(houses), bool)
    found = np.zeros(len(houses), bool)
    for polygon in area.shapes:
        found |= inside(polygon, houses.xy)
    for name in picked:
        found |= houses_in(houses, name, typed_setting("villages"))
    if not found.any():
        raise refusal(
            "area", tr("No building lies in it."), tr("Check that the layers cover the same place, and their CRS.")
        )
    return found | np.isnan(houses.xy).any(axis=1)


def _spread_register(houses: Houses, villages: Drawn, in_area: Bools, findings: list[Finding]) -> Bools:
    """Spread each village's persons over its homes, in proportion to those that they have. Return those homes."""
    is_registered, names = np.zeros(len(houses), bool), villages.fields["name"]
    for name in sorted(set(names)):
        shapes, persons = villages.shapes[names == name], villages.numbers("persons")[names == name]
        homes = (houses.place == name) & (houses.system == System.NONE) & (houses.persons > 0)
        where = shapely.get_coordinates(shapely.point_on_surface(shapes[0]))
        if np.isfinite(growth := villages.numbers("growth")[names == name]).any():
            houses.growth[houses.place == name] = np.nanmean(growth)
        if np.isnan(persons).all():
            continue
        # A point has no border, so the study area that it stands in is taken for one.
        if not shapely.area(shapes).any() and homes.any():
            nearest = np.flatnonzero(homes)[np.hypot(*(houses.xy[homes] - where).T).argmin()]
            homes &= in_area | ~in_area[nearest]
        total = float(np.nansum(persons))
        if (homes & in_area).any() or not homes.any():
            findings += _about_village(name, total, homes, in_area, tuple(*where))
        findings += _scale(houses, homes, total, name)
        is_registered |= homes
    if (
        is_registered.any()
        and (others := in_area & ~is_registered & (houses.system == System.NONE) & (houses.persons > 0)).any()
    ):
        message = tr("Homes in no village with a number of persons keep their own figure: {count}.", count=others.sum())
        findings.append(Finding(WARNING, "not_registered", message, tr("Add their villages, or draw a study area.")))
    return is_registered


def _about_village(name: str, total: float, homes: Bools, in_area: Bools, xy: tuple) -> Iterator[Finding]:
    fewest, most = USUAL_HOUSEHOLD
    if total and not fewest * homes.sum() <= total <= most * homes.sum():
        message = tr(
            "{name} has {total:,.0f|person|persons} and {count:,d|home|homes}.",
            name=name,
            total=total,
            count=int(homes.sum()),
        )
        message = message if homes.any() else joined([message, tr("They are not planned for.")])
        yield Finding(WARNING, "village_size", message, tr("Check its persons, and its place or its border."), xy=xy)
    if (homes & ~in_area).any():
        message = tr(
            "{name}: homes outside the study area keep their share of its persons: {count}.",
            name=name,
            count=(homes & ~in_area).sum(),
        )
        yield Finding(WARNING, "village_cut", message, tr("Widen the area if they belong to the plan."), xy=xy)


def _scale_to_total(houses: Houses, in_area: Bools, is_registered: Bools, parameters: Parameters) -> Iterator[Finding]:
    """Scale the homes of the study area to the known total. Those of a village with its own figure stay."""
    total, homes = parameters.total_persons, in_area & (houses.system == System.NONE) & (houses.persons > 0)
    rest = total - houses.persons[homes & is_registered].sum()
    if rest > 0 and (homes & ~is_registered).any():
        yield from _scale(houses, homes & ~is_registered, rest, setting("total_persons"))
    elif abs(rest) >= 1 or (homes & ~is_registered).any():
        message = tr("{setting} was not used: the villages' own figures count.", setting=setting("total_persons"))
        yield Finding(WARNING, "total_unused", message, tr("Change one of the two."))
    if total < homes.sum():
        message = tr(
            "The known total of {total:g} persons is less than one for each of {count:,.0f|building|buildings}.",
            total=total,
            count=homes.sum(),
        )
        remedy = tr("Check it, and turn {setting} on if there are any.", setting=setting("homes_only"))
        yield Finding(WARNING, "few_persons", message, remedy)


def _scale(houses: Houses, homes: Bools, total: float, source: str) -> Iterator[Finding]:
    if not homes.any():
        return
    factor = total / houses.persons[homes].sum()
    houses.persons[homes] = (houses.persons[homes] * factor).round(6)
    if houses.is_stated[homes].any() and abs(factor - 1) > NOTICEABLE:
        message = tr(
            "{name}: to meet its figure, the persons in the field were multiplied by {factor:.2f}.",
            name=source,
            factor=factor,
        )
        yield Finding(WARNING, "persons_scaled", message, tr("Enter schools, hotels and the like as other loads."))


def _how_to_count() -> str:
    return tr(
        "To count one, give it persons in a field, or a load. To count all, turn {setting} on.",
        setting=setting("every_building"),
    )


def _about_empty(houses: Houses) -> Iterator[Finding]:
    sheds, halls, others = ((houses.reason == reason).sum() for reason in no_home_reasons())
    if sheds + halls + others:
        message = tr(
            "Buildings taken to hold nobody: outbuildings {sheds}, halls {halls}, of another use {others}.",
            sheds=sheds,
            halls=halls,
            others=others,
        )
        yield Finding(INFO, "no_homes", message, _how_to_count())


def _about_outside(outside: Houses) -> Iterator[Finding]:
    if len(outside):
        message = tr("Buildings outside the study area: {count}.", count=len(outside))
        yield Finding(INFO, "outside_area", message, tr("Pipes and stations keep clear of them."))
    for row in np.flatnonzero((outside.other_load > 0) & ~outside.is_stated):
        message = tr("This load lies outside the study area, and is not planned for.")
        remedy = tr("Widen the area if it belongs to the plan.")
        yield Finding(WARNING, "load_outside", message, remedy, xy=tuple(outside.xy[row]))
