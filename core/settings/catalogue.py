"""Pipes, pumps and vacuum tables, in SI units."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.errors import Problems, refusal
from ..base.text import tr
from .catalogue_tables import Table, default_table

DEVICE_KINDS = ("grinder", "pump", "pneumatic", "balancing")
DEFAULT_EFFICIENCY = 0.3
DEFAULT_CLASS = 100.0


def _column(rows: Table, name: str, default: float = np.nan) -> Floats:
    return np.array([float(row[name]) if row[name] else default for row in rows])


@dataclass(frozen=True)
class PipeSeries:
    """A series of pipes, from the smallest size up. `price` is NaN where the price list's formula applies."""

    name: str
    od: Floats
    bore: Floats
    pressure_class: Floats
    price: Floats

    @classmethod
    def named(cls, name: str, table: Table) -> PipeSeries:
        rows = sorted((row for row in table if row["series"].lower() == name.lower()), key=lambda r: float(r["od_mm"]))
        if not rows:
            offered = ", ".join(sorted({row["series"] for row in table}))
            cause = tr("There is no pipe series “{name}”.", name=name)
            raise refusal(tr("Pipes"), cause, tr("Allowed: {allowed}.", allowed=offered))
        od, wall = _column(rows, "od_mm"), _column(rows, "wall_mm")
        bore = np.round(od - 2 * wall, 3)
        if (bore <= 0).any() or (np.diff(bore) <= 0).any():
            cause = tr("In {name} the bores are not positive, or do not grow with the diameter.", name=name)
            raise refusal(tr("Pipes"), cause, tr("Give od_mm and wall_mm in millimetres."))
        return cls(name, od / 1000, bore / 1000, _column(rows, "class_m", DEFAULT_CLASS), _column(rows, "price"))

    def only(self, keep: Bools) -> PipeSeries:
        if not keep.any():
            cause = tr("The series {name} has none of the sizes asked for.", name=self.name)
            raise refusal(tr("Pipes"), cause, tr("Add them to the pipe table, or ask for others."))
        return PipeSeries(self.name, self.od[keep], self.bore[keep], self.pressure_class[keep], self.price[keep])

    def next_class(self, table: Table) -> PipeSeries:
        """For each size, the table's pipe of the same outer diameter and the next higher class; failing one, itself."""
        od, classes = _column(table, "od_mm") / 1000, _column(table, "class_m", 0)
        bores = np.round(1000 * od - 2 * _column(table, "wall_mm"), 3) / 1000
        fits = (np.abs(self.od[:, None] - od) < 1e-6) & (classes > self.pressure_class[:, None]) & (bores > 0)
        fits &= bores < self.bore[:, None]
        row, found = np.where(fits, classes, np.inf).argmin(axis=1), fits.any(axis=1)
        return replace(
            self,
            bore=np.where(found, bores[row], self.bore),
            pressure_class=np.where(found, classes[row], self.pressure_class),
        )

    def nearest(self, od: Floats | float) -> Ints:
        return np.searchsorted((self.od[1:] + self.od[:-1]) / 2, od)

    def first_with_bore(self, bore: float) -> int:
        return min(int(np.searchsorted(self.bore, bore - 1e-9)), len(self.od) - 1)


@dataclass(frozen=True)
class Pump:
    """A device's curve: points by rising head, joined by straight lines that run on past both ends."""

    model: str
    kind: str
    head: Floats
    flow: Floats
    efficiency: Floats
    limit: float
    price: float = np.nan
    upkeep: float = np.nan
    price_factor: float = 1.0
    upkeep_factor: float = 1.0
    """Where it has no price or upkeep of its own, these multiply the price list's. So no currency is shipped here."""

    @cached_property
    def curve(self) -> tuple[Floats, Floats]:
        """Heads and flows from no head to no flow."""
        head, flow = list(self.head), list(self.flow)
        if flow[-1] > 0:
            head.append(head[-1] + flow[-1] * (head[-1] - head[-2]) / (flow[-2] - flow[-1]))
            flow.append(0.0)
        if head[0] > 0:
            flow.insert(0, flow[0] + head[0] * (flow[0] - flow[1]) / (head[1] - head[0]))
            head.insert(0, 0.0)
        return np.array(head), np.array(flow)

    def output(self, head: Floats | float) -> Floats:
        return cast(Floats, np.interp(head, *self.curve))

    @cached_property
    def nominal(self) -> float:
        """The output at half the limit head."""
        return float(self.output(self.limit / 2))


def read_pumps(table: Table) -> list[Pump]:
    models: dict[str, Table] = {}
    for row in table:
        models.setdefault(row["model"].lower(), []).append(row)
    problems, pumps = Problems(), []
    for _, rows in sorted(models.items()):
        stated = {column: next((row[column] for row in rows if row[column]), "") for column in rows[0]}
        rows = sorted(rows, key=lambda row: float(row["head_m"]))
        head, flow = _column(rows, "head_m"), _column(rows, "flow_ls") / 1000
        efficiency = _column(rows, "efficiency", float(stated["efficiency"] or DEFAULT_EFFICIENCY))
        limit, price, upkeep = (float(stated[column] or "nan") for column in ("head_max", "price", "upkeep"))
        limit = 0.9 * head[-1] if np.isnan(limit) else limit
        factors = (float(stated[column] or 1) for column in ("price_factor", "upkeep_factor"))
        pump = Pump(stated["model"], stated["kind"], head, flow, efficiency, limit, price, upkeep, *factors)
        place, model = tr("Pumps"), [pump.model]
        if pump.kind not in DEVICE_KINDS:
            remedy = tr("Allowed: {allowed}.", allowed=", ".join(DEVICE_KINDS))
            problems.add(place, tr("{name} cannot be “{value}”.", name="kind", value=pump.kind), remedy, model)
        elif len(rows) < 2 or (np.diff(head) <= 0).any() or (np.diff(flow) >= 0).any():
            remedy = tr("Give two or more points, with less flow at each higher head.")
            problems.add(place, tr("The curve does not fall."), remedy, model)
        elif not ((efficiency > 0) & (efficiency <= 1)).all():
            problems.add(place, tr("An efficiency is not between 0 and 1."), tr("Write 30% as 0.3."), model)
        elif limit <= 0 or pump.output(limit) <= 0:
            problems.add(place, tr("The pump delivers nothing at head_max."), tr("Lower head_max."), model)
        pumps.append(pump)
    problems.raise_any()
    return pumps


@dataclass(frozen=True)
class VacuumTables:
    lengths: Floats
    densities: Floats
    ratios: Floats
    """Air to sewage, by length, density and (low, high)."""
    od: Floats
    capacity: Floats

    @classmethod
    def read(cls, table: Table) -> VacuumTables:
        rows = [row for row in table if row["table"] == "ratio"]
        sizes = [row for row in table if row["table"] == "size"]
        lengths, row_of = np.unique(_column(rows, "length_m"), return_inverse=True)
        densities, column_of = np.unique(_column(rows, "persons_per_m"), return_inverse=True)
        ratios = np.full((len(lengths), len(densities), 2), np.nan)
        ratios[row_of, column_of] = np.column_stack([_column(rows, "ratio_low"), _column(rows, "ratio_high")])
        order = np.argsort(_column(sizes, "od_mm"))
        od, capacity = _column(sizes, "od_mm")[order] / 1000, _column(sizes, "capacity_ls")[order] / 1000
        complete = np.isfinite(np.concatenate([lengths, densities, ratios.ravel(), od, capacity])).all()
        if not complete or len(rows) + len(sizes) < len(table) or (np.diff(capacity, prepend=0) <= 0).any():
            remedy = tr("Give a ratio row for every length and density, and size rows of growing capacity.")
            raise refusal(tr("Vacuum tables"), tr("The table is incomplete."), remedy)
        return cls(lengths, densities, ratios, od, capacity)


class UnitLoad(NamedTuple):
    """What a pupil, a bed or the like brings. NaN litres or PE are those of a home."""

    litres: float
    pe: float
    beds: float
    months: float


def read_unit_loads(table: Table) -> dict[str, UnitLoad]:
    loads, problems = {}, Problems()
    for row in table:
        litres, pe = (float(row[column] or "nan") for column in ("litres", "pe"))
        loads[row["kind"]] = load = UnitLoad(litres, pe, float(row["beds"] or 0), float(row["months"] or 12))
        if not row["kind"] or row["kind"] in ("home", "other"):
            cause = tr("{name} cannot be “{value}”.", name="kind", value=row["kind"])
            problems.add(tr("Unit loads"), cause, tr("Give it another name."))
        if not 1 <= load.months <= 12:
            cause = tr("{name} cannot be “{value}”.", name="months", value=row["months"])
            problems.add(tr("Unit loads"), cause, tr("Allowed: {allowed}.", allowed="1–12"), [row["kind"]])
    problems.raise_any()
    return loads


def read_carbon(table: Table) -> dict[str, float]:
    known = [row["key"] for row in default_table("carbon")]
    if unknown := [row["key"] for row in table if row["key"] not in known]:
        cause = tr("{name} cannot be “{value}”.", name="key", value=unknown[0])
        raise refusal(tr("Carbon"), cause, tr("Allowed: {allowed}.", allowed=", ".join(known)))
    return {row["key"]: float(row["value"]) for row in table}
