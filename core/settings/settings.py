"""All that a design rests on besides the site: parameters and catalogues."""

from __future__ import annotations

import re

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.errors import Problems, refusal
from ..base.text import tr
from .catalogue import PipeSeries, VacuumTables, read_carbon, read_pumps, read_unit_loads
from .catalogue_tables import Table
from .parameters import Parameters
from .unit_cost import SizingCosts

DAY = 86_400.0
YEAR = 365 * DAY


class Settings:
    """Made by `PricedSettings.create`, which adds the money."""

    unit_costs: SizingCosts

    def __init__(self, parameters: Parameters, tables: dict[str, Table]) -> None:
        self.parameters, self.tables = parameters, tables
        problems = Problems()
        with problems.gathering():
            self.pumps = read_pumps(tables["pumps"])
            self.first_pump = self.pump_index(parameters.device_model)
        with problems.gathering():
            self.unit_loads = read_unit_loads(tables["unit_loads"])
        with problems.gathering():
            self.carbon = read_carbon(tables["carbon"])
        with problems.gathering():
            self.vacuum = VacuumTables.read(tables["vacuum"])
        with problems.gathering():
            self.pressure_pipes = PipeSeries.named(parameters.pressure_series, tables["pipes"])
            self.mains = self.pressure_pipes.only(self._offered(self.pressure_pipes))
            self.strong_pipes = self.pressure_pipes.next_class(tables["pipes"])
            self.strong_mains = self.strong_pipes.only(self._offered(self.pressure_pipes))
        with problems.gathering():
            self.gravity_pipes = PipeSeries.named(parameters.gravity_series, tables["pipes"])
            self.sewers = self.gravity_pipes.only(self.gravity_pipes.od >= parameters.min_sewer / 1000 - 1e-9)
        problems.raise_any()
        unlisted = np.abs(self.pressure_pipes.od[self.pressure_pipes.nearest(self.vacuum.od)] - self.vacuum.od) > 1e-6
        self.vacuum_bore = np.where(
            unlisted, self.vacuum.od * 15 / 17, self.pressure_pipes.bore[self.pressure_pipes.nearest(self.vacuum.od)]
        )

    def _offered(self, series: PipeSeries) -> Bools:
        keep = series.od >= self.parameters.min_main / 1000 - 1e-9
        words = re.split(r"[\s,;]+", self.parameters.pressure_sizes.strip())
        return keep & np.isin([f"{1000 * od:g}" for od in series.od], words) if any(words) else keep

    def pump_index(self, model: str) -> int:
        models = [pump.model.lower() for pump in self.pumps]
        if model.lower() not in models:
            cause = tr("There is no pump “{name}”.", name=model)
            raise refusal(tr("Pumps"), cause, tr("Allowed: {allowed}.", allowed=", ".join(models)))
        return models.index(model.lower())

    def is_strong(self, od: Floats, bore: Floats) -> Bools:
        """Return whether these mains have the wall of the next higher class."""
        size = self.pressure_pipes.nearest(np.nan_to_num(od))
        is_listed = np.abs(self.strong_pipes.bore[size] - bore) + np.abs(self.strong_pipes.od[size] - od) < 1e-6
        return is_listed & (self.strong_pipes.bore < self.pressure_pipes.bore)[size]

    def strong_class(self, od: Floats) -> Floats:
        return self.strong_pipes.pressure_class[self.pressure_pipes.nearest(np.nan_to_num(od))]

    def pressure_class(self, od: Floats, bore: Floats) -> Floats:
        usual = self.pressure_pipes.pressure_class[self.pressure_pipes.nearest(np.nan_to_num(od))]
        return np.where(self.is_strong(od, bore), self.strong_class(od), usual)

    @property
    def flow_per_person(self) -> float:
        """Mean sewage flow, m³/s."""
        return self.parameters.litres_per_day / 1000 / DAY
