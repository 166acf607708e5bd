"""The style that shows how near each building and pipe is to having another system."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..base.text import joined, number, tr
from ..model.kinds import HOUSE_SYSTEMS
from ..model.names import system_name
from .palette import SYSTEM_COLOURS, tint
from .qml import Label, Part, Rule, Style, line, marker
from .tables import Tables

PERCENTILES = (15, 50)
"""Of the margins. The classes part at round sums near these, so that they suit any currency."""
STRENGTHS = (1.0, 0.6, 0.3)
"""Of each class's colour and size. The closest calls stand out."""
LABEL_SCALE = 1500


def by_margin(layer: str, tables: Tables) -> Style:
    """Return a style in the colour of each feature's next best system, the stronger the smaller its margin."""
    table, language = tables[layer], tables.language
    margins = table.numbers("margin")
    breaks = sorted({max(float(f"{value:.1g}"), 1) for value in np.nanpercentile(margins, PERCENTILES)})
    symbol: Callable[[str, float], Part] = _pipe if layer == "pipes" else _building
    rules = []
    for code, system in HOUSE_SYSTEMS.items():
        own = margins[np.array(table["alt_system"]) == code]
        for low, high, strength in zip([0, *breaks], [*breaks, np.inf], STRENGTHS):
            if ((own >= low) & (own < high)).any():
                span = f"≥ {number(low, ',.0f', language)}" if np.isinf(high) else f"< {number(high, ',.0f', language)}"
                label = joined([system_name(system), tr("{sum} a year more", sum=f"{span} {tables.currency}")], ": ")
                where = f""""alt_system" = '{code}' AND "margin" >= {low}""" + f' AND "margin" < {high}' * (
                    high < np.inf
                )
                rules.append(Rule(label, where, [symbol(tint(SYSTEM_COLOURS[code], strength), strength)]))
    text = f"""format_number("margin", 0, '{language}')"""
    return [*rules, Rule(tr("other"), "ELSE", [symbol("#aaaaaa", 0)])], Label(text, LABEL_SCALE, 7, layer == "pipes")


def _pipe(colour: str, strength: float) -> Part:
    return line(colour, 0.3 + strength)


def _building(colour: str, strength: float) -> Part:
    return marker("circle", colour, 1 + 1.4 * strength, colour)
