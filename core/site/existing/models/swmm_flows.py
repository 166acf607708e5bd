"""The dry-weather flows of a SWMM model: baselines with their patterns, and time series."""

from __future__ import annotations

import re
from collections import defaultdict
from datetime import datetime

import numpy as np

from ....base.text import tr
from .input_file import InputFile
from .model import Model

FACTORS = {"MONTHLY": 12, "DAILY": 7, "HOURLY": 24, "WEEKEND": 24}
"""How many each type of pattern has. Those that it leaves out are 1."""
WEEKEND_DAYS = np.array([1, 0, 0, 0, 0, 0, 1], bool)
DATE = re.compile(r"(\w+)[/-](\d+)[/-](\d+)")
MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")


def read_flows(model: Model, unit: float) -> None:
    """Give the nodes their mean flows. `unit` is the m³/s in the model's own."""
    file = model.file
    patterns, series = file.tables("PATTERNS"), _series(file)

    def mean_factor(names: list[str]) -> float:
        """Return the mean over a year of the product of some patterns, of which the last of each type counts."""
        own = dict.fromkeys(FACTORS, np.ones(1))
        given = dict(patterns[file.key(name)] for name in names if file.key(name) in patterns)
        own |= {kind: np.append(factors, np.ones(FACTORS[kind]))[: FACTORS[kind]] for kind, factors in given.items()}
        on_weekends = own["WEEKEND" if "WEEKEND" in given else "HOURLY"].mean()
        by_day = own["DAILY"] * np.where(WEEKEND_DAYS, on_weekends, own["HOURLY"].mean())
        return float(own["MONTHLY"].mean() * by_day.mean())

    for name, what, baseline, *names in file.rows("DWF"):
        if what.upper() == "FLOW":
            model.node(name).mean = float(baseline) * unit * mean_factor(names)
    varying, unread = {}, []
    for name, what, *words in file.rows("INFLOWS"):
        if what.upper() == "FLOW":
            source, _, _, scale, baseline, *names = [*words, *["", "FLOW", "1", "1", "0"][len(words) :]]
            flow = float(baseline) * mean_factor(names)
            if file.key(source) in series:
                mean, peak = (float(scale) * each for each in series[file.key(source)])
                varying[name], flow = (flow + peak) * unit, flow + mean
            elif source:
                unread.append(name)
            model.node(name).steady = flow * unit
    for node in model.nodes.values() if file.is_ours else ():
        node.mean, node.steady = 0, node.mean + node.steady
    peak = 1000 * max(varying.values(), default=0)
    cause = tr("Its time series was taken at its mean. The highest peak is {peak:.1f} l/s.", peak=peak)
    file.not_modelled(cause, varying)
    file.not_modelled(tr("Its time series is in another file, and was left out."), unread)
    drawing = [node.name for node in model.nodes.values() if min(node.mean, node.steady) < 0]
    file.not_modelled(tr("Water is drawn off here. That was left out."), drawing)


def _series(file: InputFile) -> dict[str, tuple[float, float]]:
    """Return the mean over time, and the peak, of each time series that is in the file itself."""
    points, day = defaultdict[str, list[tuple[float, float]]](list), dict[str, float]()
    for name, *words in file.rows("TIMESERIES"):
        key, words = file.key(name), [] if "".join(words[:1]).upper() == "FILE" else words
        while words:
            if date := DATE.fullmatch(words[0]):
                day[key], words = _day_number(*date.groups()), words[1:]
            time, value, *words = words
            hours = sum(float(part) / 60**place for place, part in enumerate(time.split(":")))
            points[key].append((24 * day.get(key, 0) + hours, float(value)))
    found = {}
    for key, own in points.items():
        hours, values = np.array(own).T
        volume, span = ((values[1:] + values[:-1]) / 2 * np.diff(hours)).sum(), np.ptp(hours)
        found[key] = float(volume / span if span else values.mean()), float(values.max())
    return found


def _day_number(month: str, day: str, year: str) -> float:
    number = int(month) if month.isdecimal() else MONTHS.index(month[:3].upper()) + 1
    return datetime(int(year), number, int(day)).toordinal()
