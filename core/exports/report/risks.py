"""The chapters on what may go wrong, and on what must be done before anything is built."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ...base.text import capitalised, joined, tr
from ...model.findings import INFO
from ...model.names import name_of
from ...result.digest import grouped_findings
from ...result.schema import LAYERS
from ...result.tables import Row
from .document import Blank, Bullets, Table
from .page import Blocks, Page
from .verdict import Verdict

DOUBTFUL = 0.75
"""A building's system is in doubt if it holds in fewer than this share of the price draws."""
FINDINGS_OF_A_KIND = 3


def risks(page: Page) -> Iterator[str]:
    """Yield a sentence for each risk, the gravest first."""
    tables, parameters, codes = page.tables, page.parameters, Counter(page.tables["findings"]["code"])
    if errors := page.figure("errors"):
        yield tr("The design has {count:.0f|error|errors}, and will not work until that is mended.", count=errors)
    if len(tables["choice_ground"]):
        yield tr("Rock and groundwater are priced only where the planner gave them. Other utilities are not known.")
    else:
        yield tr("The ground has not been surveyed. Rock, groundwater or other utilities may add much to the cost.")
    if codes["prices_assumed"]:
        yield tr(
            "Prices come from a price book, not from quotes, and many are assumed. Get local ones before deciding."
        )
    if codes["dem_coarse"]:
        yield tr("The terrain model is coarse. A survey may change depths, stations and costs.")
    if not _is_counted(page):
        yield tr("The population is assumed or estimated, not counted. The tariff and the threshold depend on it.")
    if page.figure("plants_new"):
        yield tr("A new plant needs land, a receiving water and a permit to discharge. None is confirmed here.")
    if doubtful := sum(each is not None and each < DOUBTFUL for each in tables["buildings"]["certainty"]):
        yield tr(
            "At other likely prices, another system may be cheaper for {count:,d|building|buildings}.", count=doubtful
        )
    if parameters.grant:
        yield tr(
            "A grant of {percent:g}% is counted on. Without it, the commune must find that too.",
            percent=parameters.grant,
        )
    if codes["sulphide"]:
        yield tr("Pumped mains may smell where they discharge. The forecast of that is rough.")


def _is_counted(page: Page) -> bool:
    tables, parameters = page.tables, page.parameters
    has_register = any(tables["choice_settlements"]["persons"]) and "not_registered" not in tables["findings"]["code"]
    return bool(parameters.population_field or parameters.total_persons or has_register or Verdict(page).is_checked)


def chapter(page: Page) -> Blocks:
    yield Bullets(list(risks(page)))
    yield Blank(tr("Local risks: owners' consent, works planned in the streets, floods, monuments"))
    rows = []
    for group in grouped_findings(page.tables):
        is_general = group[0]["feature"] is None
        for worst in group[: FINDINGS_OF_A_KIND if is_general else 1] if group[0]["severity"] != INFO else ():
            count, severity = page.amount(1 if is_general else len(group)), capitalised(name_of(worst["severity"]))
            rows.append((severity, count, worst["message"], _where(page, worst), worst["remedy"]))
    if rows:
        headings = tr("Severity"), tr("Count"), tr("Worst case"), tr("Where"), tr("Remedy")
        yield Table(tr("Findings for the engineer. The workbook has them all."), headings, rows)


def _where(page: Page, finding: Row) -> str:
    """Return a finding's place. Nodes and pipes go by the labels of the drawings: a pipe by its upper node's."""
    layer, feature, pipes = finding["layer"], finding["feature"], page.tables["pipes"]
    if layer == "pipes":
        feature = dict(zip(pipes["id"], pipes["from_node"])).get(feature)
    if layer in ("pipes", "nodes", "stations"):
        named = page.request.label_of.get(feature, "")
    else:
        named = joined([tr(LAYERS[layer].label), str(feature)]) if layer in LAYERS and feature is not None else ""
    return joined([finding["place"] or "", named], ", ")


def surveys_and_permits(page: Page) -> Blocks:
    figure, tables = page.figure, page.tables
    km, sites = figure("length_m") / 1000, figure("stations") + figure("plants_new")
    soakaways, deepest = tables["buildings"]["onsite"].count("onsite_plant"), max(tables["pipes"]["depth_m"], default=0)
    needed = (
        (km, tr("A survey of levels and other utilities along {km:,.1f} km of routes", km=km)),
        (km, tr("Boreholes for soil, rock and groundwater. The pipes lie up to {depth:.1f} m deep", depth=deepest)),
        (not _is_counted(page), tr("A count of the inhabitants and of the water sold")),
        (figure("existing_m"), tr("An inspection of the existing sewers, and a measurement of their flows")),
        (soakaways, tr("Percolation tests for {count:,d|soakaway|soakaways}", count=soakaways)),
        (sites, tr("Land, access and power for stations and plants, at {count:,.0f|site|sites}", count=sites)),
        (figure("plants_new"), tr("A permit to discharge for each new plant")),
        (
            km and not all(tables["plants"]["new"]),
            tr("The operator's consent that the existing plant takes the sewage"),
        ),
        (
            figure("crossings"),
            tr(
                "Consent for {count:,.0f|crossing|crossings} of water, railways or main roads",
                count=figure("crossings"),
            ),
        ),
        (figure("easement_m"), tr("Easements for {metres:,.0f} m of pipe", metres=figure("easement_m"))),
        (km, tr("The road authorities' consent to lay pipes in their roads")),
        (km, tr("The detailed design, with the environmental and building permits that it needs")),
    )
    if rows := [(what, Blank(tr("who, and by when"))) for applies, what in needed if applies]:
        yield Table(tr("Next steps"), (tr("What is needed"), tr("Responsible")), rows)
