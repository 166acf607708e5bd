"""The friction laws by which a model's full pipes lose head, in SI units."""

from __future__ import annotations

from collections.abc import Callable

from ....hydraulics.friction import GRAVITY, area, head_loss

Loss = Callable[[float], float]
MODEL_VISCOSITY = 1.02e-6
"""m²/s: both engines take water at 20 °C."""


def pipe_loss(law: str, roughness: float, bore: float, length: float, barrels: float = 1, minor: float = 0) -> Loss:
    """Return the head lost as a function of the flow, by H-W (Hazen-Williams), D-W (Darcy-Weisbach) or Manning.

    >>> round(pipe_loss("H-W", 130, 0.1, 600)(0.0064), 2)
    5.0
    """

    def loss(total: float) -> float:
        flow = max(total, 0) / barrels
        local = minor * (flow / area(bore)) ** 2 / (2 * GRAVITY)
        if law == "H-W":
            return local + 10.67 * length * (flow / roughness) ** 1.852 / bore**4.871
        if law == "D-W":
            return local + float(head_loss(flow, bore, length, roughness, MODEL_VISCOSITY))
        return local + length * (roughness * flow / area(bore)) ** 2 / (bore / 4) ** (4 / 3)

    return loss
