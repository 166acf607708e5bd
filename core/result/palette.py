"""Colours that stay apart for colour-blind readers (Okabe and Ito's set, and viridis)."""

from __future__ import annotations

SYSTEM_COLOURS = {
    "gravity": "#0072b2",
    "pressure": "#d55e00",
    "vacuum": "#b5508c",
    "rising": "#333333",
    "onsite": "#009e73",
    "skipped": "#999999",
}
EXISTING_COLOUR, REPLACED_COLOUR = "#707070", "#e69f00"
GROUND_COLOUR, GRADE_COLOUR = "#8a6d3b", "#009e73"
SEVERITY_COLOURS = {"error": "#d7001e", "warning": "#f0e442", "info": "#56b4e9"}
CERTAINTY_COLOURS = ("#d55e00", "#e69f00", "#56b4e9", "#3b528b")
RAMP = ("#e0cd13", "#5ec962", "#21918c", "#3b528b", "#440154")
AGGLOMERATION_COLOUR = "#c00000"
STAGE_COLOURS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333")


def stage_colour(stage: int) -> str:
    return STAGE_COLOURS[(stage - 1) % len(STAGE_COLOURS)]


def rgb(colour: str) -> tuple[int, ...]:
    return tuple(int(colour[start : start + 2], 16) for start in (1, 3, 5))


def shade(colour: str, share: float) -> str:
    """Return a colour lightened or darkened, from a light tint at a `share` of 0 to a dark shade at 1."""
    target, weight = (255, 0.6 * (0.35 - share)) if share < 0.35 else (0, 0.7 * (share - 0.35))
    return "#" + "".join(f"{round(part + (target - part) * weight):02x}" for part in rgb(colour))


def tint(colour: str, strength: float) -> str:
    """Return a colour mixed with white, of which it is the share `strength`."""
    return "#" + "".join(f"{round(255 + (part - 255) * strength):02x}" for part in rgb(colour))
