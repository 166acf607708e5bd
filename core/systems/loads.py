"""The sewage that each pipe must pass, whatever its system."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from ..hydraulics.sewage import peak_factor
from ..model.design import Design, Houses
from ..model.kinds import System
from ..model.network import Network
from ..settings.parameters import Parameters
from ..settings.settings import Settings

HECTARE = 10_000.0


@dataclass
class Loads:
    """Totals of all that lies upstream, in m³/s. Capacity is for the peak season at the horizon."""

    persons: Floats
    """The residents who would give as much sewage as all the buildings then do."""
    sewage: Floats
    steady: Floats
    """Extra inflows and infiltration."""
    rain: Floats
    peak_factor: Floats
    first_sewage: Floats
    first_peak_factor: Floats
    """In the low season of the first year, for which pipes must clean themselves and sewage stay fresh."""
    yearly_sewage: Floats
    """Today's mean over the year, for which pumps use energy."""

    @classmethod
    def of(cls, design: Design, settings: Settings) -> Loads:
        network, houses, parameters = design.network, design.houses, settings.parameters
        growth, forest = pipe_growth(houses, parameters), network.forest()
        persons = first = yearly = design.above(houses.load * growth)
        factor = first_factor = peak_factor(persons, parameters)
        if houses.other_load.any() or np.any(growth != 1):
            first = yearly = design.above(houses.yearly_load)
            if parameters.two_loads:
                first = design.above(houses.low_load)
                # A pipe that is dry in the low season is judged in its own.
                first = np.where(first > 0, first, persons)
                first_factor = peak_factor(first, parameters)
        steady, rain = (forest.sum_up(flow) if flow.any() else flow for flow in other_inflows(network, parameters))
        sewage, first_sewage, yearly_sewage = (each * settings.flow_per_person for each in (persons, first, yearly))
        first_factor = first_factor / greatest_day(parameters)
        return cls(persons, sewage, steady, rain, factor, first_sewage, first_factor, yearly_sewage)

    @property
    def mean(self) -> Floats:
        return self.sewage + self.steady

    @property
    def peak(self) -> Floats:
        return self.sewage * self.peak_factor + self.steady + self.rain

    @property
    def first_mean(self) -> Floats:
        return self.first_sewage + self.steady

    @property
    def first_peak(self) -> Floats:
        """Rain counts, since a sewer that takes it is flushed by it."""
        return self.first_sewage * self.first_peak_factor + self.steady + self.rain

    @property
    def yearly_mean(self) -> Floats:
        return self.yearly_sewage + self.steady


def growth_of(houses: Houses, parameters: Parameters) -> Floats:
    """Return the factor by which each building's load grows to the horizon. Zoned land is given as it will be."""
    return np.where(houses.is_zoned_land, 1.0, np.where(np.isnan(houses.growth), parameters.growth, houses.growth))


def pipe_growth(houses: Houses, parameters: Parameters) -> Floats | float:
    """Return the growth that pipes are sized for. Where people leave, today's load is the greatest."""
    return np.maximum(growth_of(houses, parameters), 1) if parameters.two_loads else 1.0


def greatest_day(parameters: Parameters) -> float:
    """Return the part of the peak factor that only a few days of the year bring, and so cleans no pipe."""
    return parameters.peak_day if parameters.two_loads and parameters.peak_formula == "fixed" else 1.0


def other_inflows(network: Network, parameters: Parameters) -> tuple[Floats, Floats]:
    """What enters at each node besides sewage: steady inflows, and rain."""
    leaks = (network.system == System.GRAVITY) & (~network.existing | parameters.old_sewers_leak)
    infiltration = parameters.infiltration * 1e-6 * network.length * leaks
    rain = parameters.rain_intensity / 1000 * network.runoff_area / HECTARE * parameters.rain_delay
    return network.inflow + infiltration, rain
