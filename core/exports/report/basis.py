"""The chapters on what the study starts from: its purpose, the existing state, and the sewage balance."""

from __future__ import annotations

import numpy as np

from ...base.forest import totals
from ...base.text import tr
from ...model.kinds import System
from ...model.places import Places
from ...settings.countries import country_law
from ...systems.loads import growth_of
from ..request import credit_of
from .document import Blank, Bullets, Paragraph, Table
from .page import Blocks, Page, largest, prose, with_total

MOST_VILLAGES, MOST_LOADS = 20, 15
OTHER_LOADS = {"place": 0, "use": 0, "beds": 0, "pe": 0, "other_ld": 0, "months": 0, "year": 0}
AT_PLANTS = {"node": 0, "persons": 0, "load_pe": 0, "mean_m3d": 1, "max_m3d": 1, "max_m3h": 1, "bod_kgd": 1}
BALANCE = {"persons": 0, "now": 1, "future": 0, "then": 1}


def purpose(page: Page) -> Blocks:
    yield prose(
        tr(
            "This study shows how the sewage of the area can be collected and treated at the least cost over the "
            "life of the works. It compares gravity, pressure and vacuum sewers with on-site treatment."
        ),
        tr(
            "It is a basis for the council's decision, for a grant and for ordering the design. "
            "Nothing can be built from it."
        ),
    )
    yield Blank(tr("The order, its scope, and the commune's plans and resolutions that this study must follow"))
    yield prose(tr("It takes these acts into account:"))
    yield Bullets(list(map(tr, country_law(page.parameters.country))))
    yield Blank(tr("Check that these acts are in force, and add the national and local ones that apply"))


def existing_state(page: Page) -> Blocks:
    houses, figure = page.request.analysis.design.houses, page.figure
    ground = np.append(houses.ground[houses.system != System.SKIPPED], page.request.analysis.network.ground)
    sentences = [
        tr(
            "The area has {persons:,.0f|inhabitant|inhabitants} in {count:,.0f|building|buildings}.",
            persons=figure("persons"),
            count=((houses.system != System.SKIPPED) & ~houses.is_zoned_land).sum(),
        ),
        tr("The ground lies at {low:,.0f} to {high:,.0f} m.", low=np.nanmin(ground), high=np.nanmax(ground)),
    ]
    if skipped := figure("buildings_skipped"):
        sentences.append(
            tr(
                "Left out, as holding nobody or for another stated reason: {count:,.0f|building|buildings}.",
                count=skipped,
            )
        )
    if metres := figure("existing_m"):
        served = {"km": metres / 1000, "count": figure("buildings_existing")}
        sentences.append(tr("There are {km:,.1f} km of sewers, which serve {count:,.0f|building|buildings}.", **served))
    else:
        sentences.append(tr("No existing sewer was given for this study."))
    if kept := page.tables["buildings"]["onsite"].count("kept"):
        sentences.append(tr("An on-site plant is kept at {count:,d|building|buildings}.", count=kept))
    yield prose(*sentences)
    yield Blank(tr("The water supply, how sewage is disposed of today, and the state of any plant"))
    yield Blank(tr("The receiving waters, protected areas, and what is known of soil and groundwater"))
    yield Paragraph(credit_of(page.tables, page.request.titles), "note")


def balance(page: Page) -> Blocks:
    parameters, houses = page.parameters, page.request.analysis.design.houses
    if not houses.load.any():
        return
    yield prose(
        tr("Each person is taken to give {litres:g} l of sewage a day.", litres=parameters.litres_per_day),
        tr("The horizon is {year}.", year=str(parameters.last_year)),
    )
    yield _by_village(page)
    buildings = page.tables["buildings"].rows()
    if others := sorted((row for row in buildings if row["other_ld"]), key=lambda row: -row["other_ld"]):
        yield prose(tr("These loads come on top of the residents. The balance has their mean over the year."))
        yield page.layer(
            tr("The largest other loads"),
            "buildings",
            OTHER_LOADS,
            [{**row, "reason": ""} for row in others[:MOST_LOADS]],
        )
    if plants := [{**row, "reason": ""} for row in page.tables["plants"].rows()]:
        yield prose(
            tr(
                "What reaches each plant or outlet has a growth factor of {growth:g} and a "
                "peak-day factor of {day:g}, and includes infiltration and other inflows.",
                growth=parameters.growth,
                day=parameters.peak_day,
            )
        )
        yield page.layer(tr("What reaches the plants at the horizon"), "plants", AT_PLANTS, plants)


def _by_village(page: Page) -> Table:
    houses, parameters = page.request.analysis.design.houses, page.parameters
    places, growth = Places(houses), growth_of(houses, parameters)
    zoned, a_day = houses.other_load * houses.is_zoned_land, parameters.litres_per_day / 1000
    columns = {
        "persons": houses.persons,
        "now": houses.yearly_load * a_day,
        "future": houses.persons * growth + zoned,
        "then": (houses.yearly_load * growth + zoned) * a_day,
    }
    names = [*places.names, tr("No village")]
    village = np.where(houses.system == System.SKIPPED, -1, places.of_house % len(names))
    sums = np.array([totals(village, values, len(names)) for values in columns.values()]).T
    rows = [{"name": name, **dict(zip(columns, own.tolist()))} for name, own in zip(names, sums) if own.any()]
    rows = with_total(largest(rows, MOST_VILLAGES, "name", BALANCE), "name", BALANCE)
    year = str(parameters.last_year)
    headings = (
        *(tr("Village"), tr("Persons now"), tr("Sewage now [m³/d]")),
        *(tr("Persons in {year}", year=year), tr("Sewage in {year} [m³/d]", year=year)),
    )
    cells = [(row["name"], *(page.amount(row[name], digits) for name, digits in BALANCE.items())) for row in rows]
    return Table(tr("The mean day, now and at the horizon"), headings, cells, has_total=True)
