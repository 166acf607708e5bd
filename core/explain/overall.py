"""Findings about the plan as a whole: its prices, its plants and the legal threshold."""

from __future__ import annotations

from collections.abc import Iterator

from ..base.text import joined, tr
from ..economics.bill import Bill
from ..economics.price_findings import price_findings
from ..economics.priced_settings import PricedSettings
from ..model.findings import ERROR, INFO, WARNING, Finding
from ..model.names import name_of
from ..settings.parameters import setting
from ..systems.analysis import Analysis


def overall_findings(bill: Bill, settings: PricedSettings) -> list[Finding]:
    return [*price_findings(settings), *_plants(bill), *_threshold(bill.analysis)]


def _plants(bill: Bill) -> Iterator[Finding]:
    network = bill.analysis.network
    for node, works in bill.works.items():
        if works.kind is None:
            continue
        outlet, where = network.outlet[node], ("nodes", int(network.node_id[node]), tuple(network.xy[node]))
        if outlet.new:
            message = tr(
                "A new plant for {size:,.0f} PE ({kind}) needs a site of {land:,.0f} m², and a permit to discharge.",
                size=works.size,
                kind=name_of(works.kind.value),
                land=bill.unit_costs.plant_land(works.kind, works.size),
            )
            yield Finding(
                WARNING if outlet.offered else INFO,
                "permit",
                joined([message, outlet.reason or ""]),
                tr("Ask the water authority before you rely on it."),
                *where,
            )
        else:
            message = tr(
                "The plant has room for {spare:,.0f} PE more. Enlarging it by {size:,.0f} PE is in the costs.",
                spare=outlet.spare,
                size=works.size,
            )
            yield Finding(
                WARNING, "plant_capacity", message, tr("Check that it can be enlarged, or allow local plants."), *where
            )


def _threshold(analysis: Analysis) -> Iterator[Finding]:
    parameters, density = analysis.parameters, analysis.design.persons_per_km()
    if density >= parameters.threshold:
        return
    message = tr(
        "The network has {density:.0f} persons per km; the threshold is {threshold:g}.",
        density=density,
        threshold=parameters.threshold,
    )
    if density >= parameters.threshold_low:
        exceptions = tr(
            "It meets the {low:g} that Polish law allows for gravity sewers on a fall of 1%, and in protected areas.",
            low=parameters.threshold_low,
        )
        message = joined([message, exceptions])
    binds, network = parameters.threshold_binds and parameters.system == "auto", analysis.design.network
    if binds and (network.inflow.any() or network.runoff_area.any()):
        remedy = tr("The extra inflows and the rain catchments need sewers, and count as no persons.")
        yield Finding(WARNING, "threshold", message, remedy)
    elif binds:
        yield Finding(ERROR, "threshold", message, tr("Force fewer sewers."))
    else:
        yield Finding(
            INFO,
            "threshold",
            message,
            tr("To cut it back, design the best mix with {setting} on.", setting=setting("threshold_binds")),
        )
