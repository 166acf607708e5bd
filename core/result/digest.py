"""A result in a few lines, for the command line, the dock and the report."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import cycle, islice

from ..base.text import joined, localise, number, tr
from ..model.kinds import HOUSE_SYSTEMS
from ..model.names import name_of
from .tables import Row, Tables

WORTH_A_HEADLINE = 0.02
"""The share of the annual cost from which a saving by local plants is."""


def rounding_step(low: float, high: float) -> float:
    """The power of ten that a range of this width supports: it spans 5 to 50 of them.

    >>> rounding_step(1_900_000, 3_000_000), rounding_step(150_000, 190_000)
    (100000, 1000)
    """
    return 10 ** max(math.floor(math.log10(max(high - low, 1) / 5)), 0)


def rounded_like(amount: float, summary: Mapping[str, str], ranged: str) -> float:
    """Round an amount no finer than the range of `ranged`, "capex" or "annual", supports.

    A small amount still keeps one digit.
    """
    step = _step_for(amount, summary, ranged)
    return round(amount / step) * step


def _step_for(amount: float, summary: Mapping[str, str], ranged: str) -> float:
    step = rounding_step(*(float(summary.get(f"{ranged}_{end}") or 0) for end in ("low", "high")))
    return min(step, 10 ** math.floor(math.log10(max(abs(amount), 1))))


def apportioned(parts: Sequence[float], step: float, total: float | None = None) -> list[float]:
    """Round amounts to a step so that they add up to `total`, which is by default their own rounded sum.

    Those that lose most by rounding down are rounded up.

    >>> apportioned([1_400, 1_300, 1_300], 1_000)
    [2000, 1000, 1000]
    """
    exact = [part / step for part in parts]
    steps = [math.floor(each + 1e-9) for each in exact]
    missing = round((sum(parts) if total is None else total) / step) - sum(steps)
    by_loss = sorted((place for place, part in enumerate(parts) if part), key=lambda place: steps[place] - exact[place])
    for place in islice(cycle(by_loss if missing > 0 else by_loss[::-1]), abs(missing)):
        steps[place] += 1 if missing > 0 else -1
    return [each * step for each in steps]


def headline(summary: Mapping[str, str], language: str) -> list[tuple[str, str]]:
    """Return the headline figures, each with its label. A result of format 1 lacks some, and shows a dash."""
    currency = summary["currency"]

    def figure(key: str, unit: str = "", spec: str = ",.0f", scale: float = 1) -> str:
        return f"{number(float(summary[key]) * scale, spec, language)} {unit}".strip() if summary.get(key) else "–"

    def money(key: str, ranged: str) -> str:
        return number(rounded_like(float(summary[key]), summary, ranged), ",.0f", language) if summary.get(key) else "–"

    def with_range(key: str) -> str:
        ends = f" ({money(f'{key}_low', key)} – {money(f'{key}_high', key)})" if summary.get(f"{key}_low") else ""
        return f"{money(key, key)} {currency}{ends}"

    def by_payer() -> str:
        if not summary.get("capex_public"):
            return "– / –"
        parts, total = [float(summary[f"capex_{payer}"]) for payer in ("public", "private")], float(summary["capex"])
        step = min(_step_for(part, summary, "capex") for part in parts if part or not total)
        rounded = apportioned(parts, step, rounded_like(total, summary, "capex"))
        return " / ".join(number(part, ",.0f", language) for part in rounded)

    lines = [
        (tr("Capital cost"), with_range("capex")),
        (tr("Annual cost"), with_range("annual")),
        (tr("Commune / owners"), f"{by_payer()} {currency}"),
        (tr("DGC / tariff"), f"{figure('dgc', spec='.2f')} / {figure('tariff', spec='.2f')} {currency}/m³"),
        (tr("Persons per km"), joined([figure("pers_km"), _against_threshold(summary)])),
        (tr("Network"), figure("length_m", "km", ",.2f", 0.001)),
        (tr("Stations / new plants"), f"{figure('stations')} / {figure('plants_new')}"),
        (tr("Energy a year"), figure("kwh_year", "kWh")),
        (tr("Buildings"), buildings_by_system(summary)),
    ]
    if (saving := float(summary.get("local_saving") or 0)) > WORTH_A_HEADLINE:
        lines.append((tr("Local plants"), tr("would save about {percent:.0f}% a year", percent=100 * saving)))
    return [(localise(label, language), localise(value, language)) for label, value in lines]


def buildings_by_system(summary: Mapping[str, str]) -> str:
    count = {code: int(summary[f"buildings_{code}"]) for code in HOUSE_SYSTEMS}
    phrases = {
        "gravity": tr("{gravity:,d} by gravity", **count),
        "pressure": tr("{pressure:,d} pumped", **count),
        "vacuum": tr("{vacuum:,d} by vacuum", **count),
        "onsite": tr("{onsite:,d} on-site", **count),
        "skipped": tr("{skipped:,d} left out", **count),
    }
    return joined([phrase for code, phrase in phrases.items() if count[code]], ", ")


def _against_threshold(summary: Mapping[str, str]) -> str:
    if not (summary["pers_km"] and summary.get("threshold")):
        return ""
    density, usual, low = (float(summary[key]) for key in ("pers_km", "threshold", "threshold_low"))
    if density >= usual:
        return tr("(meets {usual:g}, and {low:g} for exceptions)", usual=usual, low=low)
    if density >= low:
        return tr("(under {usual:g}; meets {low:g} for exceptions)", usual=usual, low=low)
    return tr("(under {usual:g}, and {low:g} for exceptions)", usual=usual, low=low)


def alternatives(tables: Tables) -> list[Row]:
    """Return the comparison, with the plan itself last. A row whose own system serves nobody is no alternative."""
    rows = tables["comparison"].rows()
    return [row for row in rows[:-1] if row["as_named"] != 0] + rows[-1:]


def variant_name(row: Row) -> str:
    """Return a variant's name. A system that could not serve every building says what share it does."""
    name = tr("{name} (rough)", name=name_of(row["variant"])) if row["rough"] else name_of(row["variant"])
    if row["as_named"] is not None and row["as_named"] < row["buildings"]:
        return tr("{name} for {share:.0f}%", name=name, share=math.floor(100 * row["as_named"] / row["buildings"]))
    return name


def grouped_findings(tables: Tables) -> list[list[Row]]:
    """Return the findings of each kind together: the gravest kind first, and in each its worst case.

    Each row also has its position in the layer.
    """
    groups: dict[tuple[str, str], list[Row]] = {}
    for position, row in enumerate(tables["findings"].rows()):
        groups.setdefault((row["severity"], row["code"]), []).append({**row, "position": position})
    return list(groups.values())
