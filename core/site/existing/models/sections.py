"""SWMM's cross-sections, each as the round pipe that carries as much when full."""

from __future__ import annotations

import math

import numpy as np

from ....base.arrays import Floats

ROUND = ("CIRCULAR", "FORCE_MAIN")
STANDARD = {
    "EGG": (0.5105, 0.1931),
    "HORSESHOE": (0.8293, 0.2538),
    "GOTHIC": (0.6554, 0.2269),
    "CATENARY": (0.70277, 0.23172),
    "SEMIELLIPTICAL": (0.785, 0.242),
    "BASKETHANDLE": (0.7862, 0.2464),
    "SEMICIRCULAR": (1.2697, 0.2946),
    "HORIZ_ELLIPSE": (1.2692, 0.3061),
}
"""The full area over the height squared, and the hydraulic radius over the height, as SWMM has them."""
ARCH = (0.7879, 0.2991)
SHARES = np.linspace(0, 1, 201)
Full = tuple[float, float]
"""The area and the hydraulic radius of a full section."""


def equivalent_bore(area: float, radius: float) -> float:
    """Return the bore with the same A R^(2/3), and so the same capacity by Manning.

    >>> round(equivalent_bore(math.pi / 4, 0.25), 6)
    1.0
    """
    return (area * radius ** (2 / 3) / (math.pi / 4 * 0.25 ** (2 / 3))) ** (3 / 8)


def of_widths(heights: Floats, widths: Floats, is_closed: bool) -> Full:
    """Return the full section of a symmetrical shape with these widths at these heights."""
    area = float(((widths[1:] + widths[:-1]) / 2 * np.diff(heights)).sum())
    walls = 2 * np.hypot(np.diff(heights), np.diff(widths) / 2).sum()
    return area, area / (widths[0] + walls + widths[-1] * is_closed)


def _segment(width: float, radius: float) -> tuple[float, float, float]:
    """Return the area, the height and the arc of the circular segment with this chord."""
    radius = max(radius, width / 2)
    angle = 2 * math.asin(width / 2 / radius)
    return radius**2 / 2 * (angle - math.sin(angle)), radius * (1 - math.cos(angle / 2)), radius * angle


def full_section(shape: str, height: float, width: float, third: float, fourth: float) -> Full | None:
    """Return a section's full area and radius from SWMM's four figures; None if it is one that we cannot work out."""
    is_listed_size = shape.endswith(("ELLIPSE", "ARCH")) and (third > 0 or width == 0)
    if is_listed_size:
        return None
    if shape in STANDARD or shape == "VERT_ELLIPSE":
        area, radius = STANDARD[shape.replace("VERT", "HORIZ")]
        size = width if shape == "VERT_ELLIPSE" else height
        return area * size**2, radius * size
    if shape == "ARCH":
        area, radius = ARCH
        return area * height * width, radius * height
    if shape in ("RECT_ROUND", "MODBASKETHANDLE"):
        cap, rise, arc = _segment(width, third)
        area = width * (height - rise) + cap
        return area, area / (arc + 2 * (height - rise) + width)
    if shape == "RECT_OPEN":
        return height * width, height * width / (width + (2 - third) * height)
    if shape == "TRAPEZOIDAL":
        area = (width + (third + fourth) / 2 * height) * height
        return area, area / (width + height * (math.hypot(1, third) + math.hypot(1, fourth)))
    if shape == "FILLED_CIRCULAR":
        heights = width + SHARES * (height - width)
        return of_widths(heights, 2 * np.sqrt(np.maximum(heights * (height - heights), 0)), True)
    if shape == "RECT_TRIANGULAR":
        return of_widths(np.array([0, third, height]), np.array([0, width, width]), True)
    exponents = {"RECT_CLOSED": 0.0, "TRIANGULAR": 1.0, "PARABOLIC": 0.5, "POWER": 1 / third if third else 0.0}
    if shape in exponents:
        return of_widths(height * SHARES, width * SHARES ** exponents[shape], shape == "RECT_CLOSED")
    return None
