"""The workbook for an estimator: a bill of quantities that recalculates, and the result's tables in plain words."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ...base.text import capitalised, joined, tr
from ...economics.bill import Bill
from ...economics.prices import MEANINGS
from ...model.names import name_of, unit_name
from ...result.quantities import quantities_table
from ...result.schema import LAYERS, MONEY, Field, real, whole
from ...result.wording import (
    IDENTIFIERS,
    NODE_FIELDS,
    NUMBER_LISTS,
    SUMMARY,
    in_words,
    parameter_value,
    price_source,
    summary_value,
)
from ...settings.parameters import DECLARED
from ..request import Request
from .cash_flow_sheet import cash_flow_sheets
from .spreadsheets import SHEETS, has_decimal_comma, hourly_table, with_decimal_commas
from .xlsx import INPUT_FILL, Column, Formula, Sheet, Style, Styled, with_decimals, write_xlsx

MAX_SHEET_ROWS = 1_048_575
OWN_SHEETS = ("summary", "quantities", "cash_flow", "parameters")
FOR_PROGRAMS = ("code", "of_input", "from_share", "to_share", "enters")
"""Fields that mean nothing to a reader."""
PROSE = ("reason", "message", "remedy", "tip_price")
DECIMALS = {
    "length_m": 1,
    "od_mm": 0,
    "id_mm": 1,
    "persons": 1,
    "slope": 4,
    "manning_n": 3,
    "kwh_year": 0,
    "blocked": 4,
}
"""The decimals shown of fields for which two would not do. The cell keeps them all."""
AMOUNT, TEXT, WORD = Style(with_decimals(2)), Style(wraps=True, indented=True), Style(indented=True)
HOURS = (
    whole("pipe", "Pipe"),
    whole("hour", "Hour"),
    real("flow_ls", "Flow", "l/s"),
    real("fill", "Fill"),
    real("depth_m", "Depth", "m"),
    real("vel_ms", "Velocity", "m/s"),
)


def style_of(field: Field) -> Style:
    if field.type is str:
        return TEXT if field.name in PROSE else WORD
    if field.name in IDENTIFIERS:
        return Style()
    usual = 2 if field.digits is None else min(field.digits, 2)
    return Style(with_decimals(0 if field.type is int else DECIMALS.get(field.name, usual)))


def _column(field: Field, currency: str) -> Column:
    width = 70 if field.name in PROSE else 22 if field.type is str else 16 if field.unit == MONEY else 14
    return Column(field.alias(currency), width, style_of(field))


def write_workbook(request: Request, path: Path) -> None:
    tables, analysis = request.tables, request.analysis
    sheets = [_summary(request), _bill(request), *cash_flow_sheets(request)]
    sheets += [_layer(request, name) for name in SHEETS if name not in OWN_SHEETS and len(tables[name])]
    sheets += [_parameters(request), _prices(request)]
    if 0 < 24 * len(analysis.gravity.pipes) <= MAX_SHEET_ROWS:
        hours = hourly_table(analysis)
        rows = list(zip(*(hours[field.name] for field in HOURS)))
        sheets.append(Sheet(tr("Hours"), [_column(field, "") for field in HOURS], rows, filters=True))
    write_xlsx(sheets, path, request.language, request.progress)


def _summary(request: Request) -> Sheet:
    summary, titles = request.tables.pairs("summary"), request.titles
    rows: list[tuple[Any, ...]] = [(tr("Project"), titles.title), *titles.credits()]
    for key, field in SUMMARY.items():
        if (value := summary_value(summary, key)) is not None:
            rows.append((tr(field.label), Styled(value, style_of(field)), field.unit_in(summary["currency"]) or None))
    return Sheet(tr("Summary"), [Column(tr("Item"), 40), Column(tr("Value"), 30), Column(tr("Unit"), 13, WORD)], rows)


def _bill(request: Request) -> Sheet:
    """Return the sheet of the bill of quantities, with its formulas.

    A unit price is the line's mean, with all its decimals, so that the total is the capital cost to the cent.
    """
    settings, currency = request.outcome.settings, request.tables.currency
    lines = quantities_table(Bill(request.analysis, settings.unit_costs)).rows()
    rows: list[tuple[Any, ...]] = []
    for line, each in enumerate(lines, 2):
        quantity = each["quantity"] or 0.01
        price = Styled(each["cost"] / quantity, AMOUNT._replace(fill=INPUT_FILL))
        cost = Formula(f"ROUND(C{line}*E{line},2)", each["cost"])
        rows.append((line - 1, capitalised(each["item"]), quantity, each["unit"], price, cost))

    def total(name: str, formula: str, value: float) -> None:
        cells = (name, None, None, None, Formula(formula, value))
        rows.append((None, *(Styled("" if cell is None else cell, AMOUNT._replace(bold=True)) for cell in cells)))

    def on_top(name: str, percent: float, base: int, amount: float) -> float:
        added = round(amount * percent / 100, 2)
        rate, formula = Styled(percent, Style("0.0", fill=INPUT_FILL)), f"ROUND(F{base}*C{len(rows) + 2}/100,2)"
        rows.append((None, capitalised(name_of(name)), rate, "%", None, Formula(formula, added)))
        return added

    parameters, first, works = settings.parameters, len(rows) + 2, sum(each["cost"] for each in lines)
    total(tr("Capital cost of the works"), f"SUM(F1:F{first - 1})", works)
    net = (
        works
        + on_top("design", parameters.design_share, first, works)
        + on_top("contingency", parameters.contingency, first, works)
    )
    total(tr("Investment, net"), f"SUM(F{first}:F{first + 2})", net)
    gross = net + on_top("vat", parameters.vat, first + 3, net)
    total(capitalised(name_of("investment")), f"F{first + 3}+F{first + 4}", gross)
    note = tr("Change the yellow cells. A unit price is the mean for its line, and has more decimals than it shows.")
    columns = [
        Column(tr("No."), 6),
        Column(tr("Item"), 62, TEXT),
        Column(tr("Quantity"), 13, AMOUNT),
        Column(tr("Unit"), 11, WORD),
        Column(joined([tr("Unit price"), f"[{currency}]"]), 15),
        Column(joined([tr("Cost"), f"[{currency}]"]), 18, AMOUNT),
    ]
    return Sheet(tr("Bill of quantities"), columns, [*rows, (), (None, note)])


def _layer(request: Request, name: str) -> Sheet:
    """Return a layer as a sheet, less the fields that are empty throughout. Nodes go by the labels of the drawings."""
    table = request.tables[name]
    fields = [
        field
        for field in LAYERS[name].fields
        if field.name not in FOR_PROGRAMS and any(cell is not None for cell in table[field.name])
    ]

    def shown(field: str, cell: Any) -> Any:
        if field in NUMBER_LISTS and cell and has_decimal_comma(request.language):
            return with_decimal_commas(cell)
        return request.label_of.get(cell) if field in NODE_FIELDS else in_words(field, cell)

    columns = [[shown(field.name, cell) for cell in table[field.name]] for field in fields]
    headings = [_column(field, request.tables.currency) for field in fields]
    return Sheet(tr(LAYERS[name].label), headings, list(zip(*columns)), filters=True)


def _parameters(request: Request) -> Sheet:
    parameters = request.analysis.parameters
    rows = [
        (tr(each.group), tr(each.help), parameter_value(each, getattr(parameters, each.name)), unit_name(each.unit))
        for each in DECLARED.values()
    ]
    columns = [
        Column(tr("Group"), 18),
        Column(tr("Parameter"), 70, TEXT),
        Column(tr("Value"), 30),
        Column(tr("Unit"), 13, WORD),
    ]
    return Sheet(tr("Parameters"), columns, rows, filters=True)


def _prices(request: Request) -> Sheet:
    settings, rows = request.outcome.settings, []
    for row in settings.tables["prices"]:
        low, high = (float(row[name]) if row[name] else None for name in ("low", "high"))
        year = float(row["year"]) if row["year"].isdecimal() else row["year"] or None
        value = getattr(settings.prices, row["key"])
        rows.append((tr(MEANINGS[row["key"]]), value, low, high, year, price_source(row["source"])))
    figures = [Column(heading, 14, AMOUNT) for heading in (tr("Value"), tr("Low"), tr("High"))]
    columns = [Column(tr("Item"), 60, TEXT), *figures, Column(tr("Year"), 8), Column(tr("Source"), 70, TEXT)]
    return Sheet(tr("Prices"), columns, rows, filters=True)
