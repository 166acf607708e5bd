"""The Polish price book on the quantities of public contracts. The validation page holds their facts."""

import math
import re

import numpy as np
import pytest
from messages import ROOT

from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.economics.prices import Trade
from sewerplan.core.economics.uncertainty import drawn

INFLATION = {2014: 0, 2015: -0.9, 2016: -0.6, 2017: 2, 2018: 1.6, 2019: 2.3, 2020: 3.4, 2021: 5.1, 2022: 14.4}
INFLATION |= {2023: 11.4, 2024: 3.6, 2025: 3.6}
PAGE = ROOT / "docs" / "method" / "validation.md"


def contracts():
    rows = re.findall(r"^\| [^|]+ \| (20\d\d \|.*) \|$", PAGE.read_text(encoding="utf-8"), re.M)
    return [[float(cell.replace(",", "").strip() or 0) for cell in row.split("|")] for row in rows]


def ours_over_paid(unit, year, paid, gravity, pumped, unsplit, connections, stations, *_):
    gravity, pumped = gravity + 0.75 * unsplit, pumped + 0.25 * unsplit
    works = (
        gravity * (unit.sewer(0.2, 2.5).capital + unit.manhole(2.5).capital / 40)
        + pumped * unit.pumped_main(0.09).capital
    )
    works += connections * unit.gravity_connection().capital + stations * unit.pump_station(0.005).capital
    return works / (paid / 1.23 * math.prod(1 + rise / 100 for later, rise in INFLATION.items() if later > year))


def test_the_validation_page_gives_the_true_spread():
    settings, rows = PricedSettings.create({"country": "pl"}), contracts()
    usual, low, high = (
        np.array([ours_over_paid(drawn(settings, np.full(len(Trade), end)), *row) for row in rows])
        for end in (0, -1, 1)
    )
    assert len(rows) >= 8 and usual.tolist() == pytest.approx([row[-1] for row in rows], abs=0.005)
    inside = ((low <= 1) & (high >= 1)).sum()
    told = f"The median is {np.median(usual):.2f}, and the spread {usual.min():.2f} to {usual.max():.2f}."
    told += f" Of the {len(rows)}, {inside} lie"
    assert told in " ".join(PAGE.read_text(encoding="utf-8").split())
