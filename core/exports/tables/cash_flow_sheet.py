"""The workbook's cash flow, which recalculates when a rate, a tariff or an amount is changed."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...base.text import joined, tr
from ...result.schema import LAYERS
from ..request import Request
from .xlsx import INPUT_FILL, Column, Formula, Sheet, Style, Styled, with_decimals

GIVEN = ("invested", "net", "renewed", "residual", "running", "structures", "volume_m3")
"""The fields in columns B to H. Columns I to N are worked out from them."""
FIRST_ROW = 2
WHOLE, FINE = Style(with_decimals(0)), Style(with_decimals(4))


def cash_flow_sheets(request: Request) -> list[Sheet]:
    tables, settings = request.tables, request.outcome.settings
    if not (years := tables["cash_flow"].rows()):
        return []
    last = FIRST_ROW + len(years) - 1
    rate_row, tax_row, first_tariff = last + 2, last + 3, last + 4
    rate, tax = settings.prices.discount_percent / 100, settings.parameters.structure_tax / 100
    rows: list[tuple[Any, ...]] = []
    costs, volumes, factors = [], [], []
    for row, year in enumerate(years, FIRST_ROW):
        levied, income = year["structures"] * tax, year["volume_m3"] * year["tariff"]
        costs.append(year["net"] + year["renewed"] - year["residual"] + year["running"] + levied)
        volumes.append(year["volume_m3"])
        factors.append((1 + rate) ** (FIRST_ROW - row))
        rows.append(
            (
                year["year"],
                *(year[name] for name in GIVEN),
                Formula(f"G{row}*$B${tax_row}/100", levied),
                Formula(f"$B${first_tariff + year['stage'] - 1}", year["tariff"]) if year["stage"] else 0,
                Formula(f"H{row}*J{row}", income),
                Formula(
                    f"K{row}-B{row}-D{row}-F{row}-I{row}",
                    income - year["invested"] - year["renewed"] - year["running"] - levied,
                ),
                Formula(f"C{row}+D{row}-E{row}+F{row}+I{row}", costs[-1]),
                Formula(f"(1+$B${rate_row}/100)^($A${FIRST_ROW}-A{row})", factors[-1]),
            )
        )
    given = FINE._replace(fill=INPUT_FILL)
    rows += [
        (),
        (tr("Discount rate in per cent"), Styled(100 * rate, given)),
        (tr("Tax on structures in per cent"), Styled(100 * tax, given)),
    ]
    for stage in tables["stages"].rows():
        rows.append((tr("Tariff after stage {stage}", stage=stage["stage"]), Styled(stage["tariff"] or 0, given)))
    present, sold = float(np.dot(costs, factors)), float(np.dot(volumes, factors))
    discounted = f"SUMPRODUCT({{0}}{FIRST_ROW}:{{0}}{last},N{FIRST_ROW}:N{last})"
    rows.append(
        (
            tr("Present value of the commune's costs"),
            Styled(Formula(discounted.format("M"), present), WHOLE._replace(bold=True)),
        )
    )
    if sold:
        dgc = Formula(f"{discounted.format('M')}/{discounted.format('H')}", present / sold)
        rows.append((tr("The commune's DGC, as staged"), Styled(dgc, FINE._replace(bold=True))))
    return [Sheet(tr("Cash flow"), _columns(tables.currency), rows)]


def _columns(currency: str) -> list[Column]:
    def of(name: str, style: Style = WHOLE) -> Column:
        return Column(LAYERS["cash_flow"].field(name).alias(currency), 15, style)

    return [
        Column(tr("Year"), 38),
        *map(of, (*GIVEN, "tax")),
        of("tariff", FINE),
        of("income"),
        Column(joined([tr("Balance"), f"[{currency}]"]), 15, WHOLE),
        Column(joined([tr("Costs, net"), f"[{currency}]"]), 15, WHOLE),
        Column(tr("Discount factor"), 12, FINE),
    ]
