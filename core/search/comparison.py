"""The chosen design beside each system alone, and beside doing nothing."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..economics.bill import Bill
from ..model.network import SEWERED, System
from ..model.zone import Variant
from ..systems.analysis import Analysis
from .candidates import Candidate

RECOMMENDED = "recommended"
AS_CHOSEN = "chosen"
"""A single system, but for the planner's zones of another."""
CENTRAL = "central"
"""The variant with no local plants."""
DO_NOTHING = "tanks"
NAMED_SYSTEMS = {system.code: system for system in (*SEWERED, System.ONSITE)}


def variant_of(name: str, bill: Bill, errors: int) -> Variant:
    design = bill.analysis.design
    houses = design.houses
    served = (houses.system != System.SKIPPED) & design.counted_houses
    persons = float(houses.persons[served].sum())
    return Variant(
        variant=name,
        buildings=int(served.sum()),
        persons=persons,
        sewered=int((served & (houses.node >= 0)).sum()),
        length_m=design.counted_length,
        stations=design.counted_stations,
        capex=bill.capex,
        annual=bill.annual,
        per_person=bill.annual / persons if persons else np.nan,
        kwh_year=bill.energy,
        errors=errors,
        as_named=int((served & (houses.system == NAMED_SYSTEMS[name])).sum()) if name in NAMED_SYSTEMS else None,
        plants=sum(balance.load > 0 for balance in bill.analysis.balances.values()),
        pers_km=design.persons_per_km(),
    )


@dataclass
class Comparison:
    rows: list[Variant] = field(default_factory=list)
    gravity_wells: np.ndarray | None = None
    """By house: the station that it would drain to if all were gravity, or -1."""

    @classmethod
    def of(cls, variants: dict[str, Candidate]) -> Comparison:
        rows = [_row(name, each) for name, each in variants.items()]
        design = variants[System.GRAVITY.code].design
        network = design.network
        well = network.forest().within(~network.is_station).root[design.houses.node]
        wells = np.where((design.houses.node >= 0) & network.is_station[well], well, -1)
        return cls([*rows, _do_nothing(variants[System.ONSITE.code])], wells)

    def with_central(self, central: Candidate) -> Comparison:
        return replace(self, rows=[*self.rows[:-1], _row(CENTRAL, central), *self.rows[-1:]])

    def with_chosen(self, chosen: Candidate) -> list[Variant]:
        name = chosen.settings.parameters.system
        if name == "auto":
            name = RECOMMENDED
        elif set(chosen.site.choices["zones"].values) & NAMED_SYSTEMS.keys() - {name, System.ONSITE.code}:
            name = AS_CHOSEN
        return [*self.rows, _row(name, chosen)]


def _row(name: str, candidate: Candidate) -> Variant:
    is_rough = candidate.analysis.quick and (candidate.design.houses.node >= 0).any()
    return replace(variant_of(name, candidate.bill, candidate.faults.errors), rough=bool(is_rough))


def _do_nothing(onsite: Candidate) -> Variant:
    """Every building keeps a sealed tank. Nothing is built now, but the annual cost renews the tanks."""
    design = onsite.design.copy()
    design.houses.tank[:] = True
    bill = Bill(Analysis(design, onsite.settings, quick=True), onsite.settings.unit_costs)
    return replace(variant_of(DO_NOTHING, bill, onsite.faults.errors), capex=0.0)
