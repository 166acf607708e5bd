"""The sewage that each pipe must pass, whatever its system."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.arrays import Floats
from ..hydraulics.sewage import peak_factor
from ..model.design import Design
from ..model.kinds import System
from ..model.network import Network
from ..settings.parameters import Parameters
from ..settings.settings import Settings

HECTARE = 10_000.0


@dataclass
class Loads:
    """Totals of all that lies upstream, in m³/s."""

    persons: Floats
    """The residents who would give as much sewage as all the buildings do on a day of use."""
    sewage: Floats
    steady: Floats
    """Extra inflows and infiltration."""
    rain: Floats
    peak_factor: Floats

    @classmethod
    def of(cls, design: Design, settings: Settings) -> Loads:
        network = design.network
        forest = network.forest()
        persons = forest.sum_up(design.load_at_nodes())
        steady, rain = (
            forest.sum_up(flow) if flow.any() else flow for flow in other_inflows(network, settings.parameters)
        )
        return cls(persons, persons * settings.flow_per_person, steady, rain, peak_factor(persons, settings.parameters))

    @property
    def mean(self) -> Floats:
        return self.sewage + self.steady

    @property
    def peak(self) -> Floats:
        return self.sewage * self.peak_factor + self.steady + self.rain


def other_inflows(network: Network, parameters: Parameters) -> tuple[Floats, Floats]:
    """What enters at each node besides sewage: steady inflows, and rain."""
    infiltration = parameters.infiltration * 1e-6 * network.length * (network.system == System.GRAVITY)
    rain = parameters.rain_intensity / 1000 * network.runoff_area / HECTARE * parameters.rain_delay
    return network.inflow + infiltration, rain
