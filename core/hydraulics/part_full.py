"""Steady uniform flow in part-full circular pipes (Bogdan, Petriczek and Studziński)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Bools, Floats
from .friction import GRAVITY, VISCOSITY, friction_factor

FULLEST = 0.938
"""The fill at which a pipe carries most."""


def section(bore: Any, fill: Any) -> tuple[Floats, Floats]:
    """Wetted area and hydraulic radius, at a depth of `fill` times the bore."""
    angle = 2 * np.arccos(1 - 2 * np.clip(fill, 1e-9, 1))
    wetted = bore**2 / 8 * (angle - np.sin(angle))
    return wetted, wetted / (angle * bore / 2)


def shear_stress(bore: Any, fill: Any, slope: Any) -> Floats:
    """Return the mean tractive stress on a sewer's wall in Pa: τ = ρ g R S.

    >>> round(float(shear_stress(0.15, 0.4207, 0.0033)), 2)  # QEsg's sample has 1.10, with g = 10.
    1.08
    """
    _, radius = section(bore, np.clip(fill, 1e-6, 1))
    return 1000 * GRAVITY * radius * np.maximum(slope, 0)


def _fill_where(reaches: Callable[[Floats], Bools], shape: tuple[int, ...]) -> Floats:
    fill, step = np.full(shape, FULLEST / 2), FULLEST / 4
    for _ in range(24):
        fill = np.where(reaches(fill), fill - step, fill + step)
        step /= 2
    return fill


_FILLS = np.linspace(0, 1, 4001)[1:]
_AREAS = section(1.0, _FILLS)[0]


@dataclass(frozen=True)
class Channel:
    """A friction law: Manning's with `manning_n`, or Colebrook-White's with `roughness` in m where that is NaN.

    `manning_n` may be an array, with a value for each pipe.
    """

    manning_n: Any = 0.013
    roughness: float = np.nan

    def velocity(self, radius: Any, slope: Any) -> Floats:
        """Manning: v = R^(2/3) √J / n. Colebrook-White: v = -2 √(8gRJ) log10(k/14.84R + 2.51ν/(4R √(8gRJ)))."""
        slope = np.maximum(slope, 1e-12)
        by_manning = radius ** (2 / 3) * np.sqrt(slope) / self.manning_n
        if np.isnan(self.roughness):
            return by_manning
        root = np.sqrt(8 * GRAVITY * radius * slope)
        inner = self.roughness / (14.84 * radius) + 2.51 * VISCOSITY / (4 * radius * root)
        return np.where(np.isnan(by_manning), np.maximum(-2 * root * np.log10(inner), 0), by_manning)

    def slope(self, radius: Any, velocity: Any) -> Floats:
        """Return the slope that gives this velocity at this hydraulic radius: the inverse of `velocity`."""
        by_manning = (velocity * self.manning_n / radius ** (2 / 3)) ** 2
        if np.isnan(self.roughness):
            return by_manning
        relative = np.minimum(self.roughness / (4 * radius), 1)
        factor = friction_factor(np.maximum(4 * radius * velocity / VISCOSITY, 2300), relative)
        return np.where(np.isnan(by_manning), factor * velocity**2 / (8 * GRAVITY * radius), by_manning)

    def with_own(self, manning_n: Floats) -> Channel:
        """Return the law for pipes of which some have a Manning's n of their own, and the rest NaN."""
        return Channel(np.where(np.isnan(manning_n), self.manning_n, manning_n), self.roughness)

    def flow(self, bore: Any, slope: Any, fill: Any) -> Floats:
        wetted, radius = section(bore, fill)
        return wetted * self.velocity(radius, slope)

    def normal(self, flow: Any, bore: Any, slope: Any) -> tuple[Floats, Floats]:
        """Fill and velocity for a flow in m³/s. A pipe past its full-bore capacity is surcharged: its fill is 1.

        >>> [round(float(x), 3) for x in Channel().normal(0.00761, 0.2, 0.005)]
        [0.394, 0.661]
        """
        shape = np.broadcast(flow, bore, slope).shape
        fill = _fill_where(lambda fill: self.flow(bore, slope, fill) >= flow, shape)
        fill = np.where(flow > self.flow(bore, slope, 1.0), 1.0, fill)
        return np.where(flow > 0, fill, 0.0), flow / section(bore, fill)[0]

    def slope_for_fill(self, flow: Any, bore: Any, fill: Any) -> Floats:
        wetted, radius = section(bore, fill)
        return self.slope(radius, flow / wetted)

    def slope_for_shear(self, flow: Any, bore: Any, shear: float) -> Floats:
        """The slope at which `flow` drags on the wall with τ = ρ g R J pascals.

        >>> round(float(Channel().slope_for_shear(0.0015, 0.15, 1.0)), 4)  # Mara's formula gives 0.0046.
        0.0045
        """

        def slope(fill: Floats) -> Floats:
            return shear / (1000 * GRAVITY * section(bore, fill)[1])

        return slope(
            _fill_where(lambda fill: self.flow(bore, slope(fill), fill) >= flow, np.broadcast(flow, bore).shape)
        )

    def slope_for_velocity(self, flow: Any, bore: Any, velocity: Any) -> Floats:
        """The slope at which `flow` runs at `velocity`, or at which the full pipe would."""
        fill = np.interp(flow / velocity / bore**2, _AREAS, _FILLS)
        return self.slope(section(bore, fill)[1], velocity)
