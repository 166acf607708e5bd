"""The parts of house connections that pass their own street: they do a public pipe's work, and pay its price."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats
from ..base.forest import smallest
from ..model.design import Design

ALONG_STREET = 4.0
"""Metres that a connection may run beyond its way to its own street, to reach the pipe there."""


def beyond_own_street(length: Floats, to_street: Floats) -> Floats:
    """Return the metres by which connections of these lengths pass the streets of their houses."""
    return np.maximum(np.nan_to_num(length - to_street - ALONG_STREET), 0)


def public_drains(design: Design) -> Floats:
    """Return, by house, the metres of its own drain that are a public sewer."""
    houses, length = design.houses, design.drain_lengths()
    return np.minimum(beyond_own_street(length + houses.connection.onward, houses.to_street), length)


def public_pressure_connections(design: Design) -> Floats:
    """Return, by device, the metres of its connection that are a public main."""
    to_street = smallest(design.houses.device, np.nan_to_num(design.houses.to_street, nan=np.inf), len(design.devices))
    return beyond_own_street(design.connection_lengths(), np.where(np.isinf(to_street), np.nan, to_street))
