"""The sheets of months and of years. Their columns follow the result's keys, whatever the billing rule."""

import math
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from django.utils.translation import gettext as _

from calculations.notes import Json
from calculations.result import CLOSING_BALANCES
from proposals.workbook.labels import money_format, period_labels
from ui.workbook import MONTH, WHOLE, Book, Cell, Sheet, decimals, letter

FIRST_ROW = 4
LINES_OF = {"bill_before": "lines_before", "bill_after": "lines_after"}


@dataclass(frozen=True)
class Column:
    group: str
    label: str
    number_format: str
    key: str
    line: str | None = None
    """A bill line's code, under `key`."""

    def of(self, period: Json) -> float:
        return period[self.key].get(self.line, 0) if self.line else period[self.key]


@dataclass(frozen=True)
class Periods:
    sheet: Sheet
    columns: list[Column]

    def places(self, key: str) -> list[int]:
        return [place for place, column in enumerate(self.columns, 1) if column.key == key]

    def link(self, key: str, index: int) -> Cell:
        return self.sheet.link(self.places(key)[0], FIRST_ROW + index)


def add_periods(book: Book, result: Json) -> Periods:
    """Gives the years, which the other sheets read."""
    months = _start(book, _("Months"), _("Month"), result, result["months"][0])
    for month in result["months"]:
        cells = [_cell(months, column, month) for column in months.columns]
        months.sheet.add(Cell(date.fromisoformat(f"{month['month']}-01"), MONTH, align="left"), *cells)

    years = _start(book, _("Years"), _("Year"), result, result["years"][0])
    for index, year in enumerate(result["years"]):
        gathered = {column: _gathered(months, column, result, index) for column in months.columns}
        years.sheet.add(
            year["year"], *(_cell(years, column, year, gathered.get(column, "")) for column in years.columns)
        )
    return years


def _start(book: Book, title: str, first_head: str, result: Json, sample: Json) -> Periods:
    columns = _columns(result, sample)
    sheet = book.sheet(title, [10] + [13 if column.key.endswith("_kwh") else 16 for column in columns])
    sheet.paragraph(title, "title")
    groups = groupby(column.group for column in columns)
    sheet.band([("", 1), *((group, len(list(members))) for group, members in groups)])
    sheet.heads(first_head, *(column.label for column in columns))
    sheet.freeze(columns=1)
    return Periods(sheet, columns)


def _columns(result: Json, sample: Json) -> list[Column]:
    # A database may give the keys back in any order.
    labels, money, currency = period_labels(), money_format(result), result["currency"]
    line_labels = {line["code"]: _(line["label"]) for line in result["tariff"]["lines"]}
    keys = [
        key
        for key in dict.fromkeys([*labels, *sorted(sample)])
        if isinstance(sample.get(key), int | float) and key not in ("year", *LINES_OF)
    ]
    energy = [key for key in keys if key.endswith("_kwh")]
    columns = [Column(_("Energy, kWh"), labels.get(key, key), WHOLE, key) for key in energy]
    for total, title in (("bill_before", _("Bill without solar")), ("bill_after", _("Bill with solar"))):
        group, lines = f"{title}, {currency}", LINES_OF[total]
        codes = [code for code in dict.fromkeys([*line_labels, *sample[lines]]) if code in sample[lines]]
        columns += [Column(group, line_labels.get(code, code), money, lines, code) for code in codes]
        columns.append(Column(group, _("Total"), money, total))
    outcome = _("Savings and costs, %(currency)s") % {"currency": currency}
    return columns + [
        Column(outcome, labels[key], money, key) if key in labels else Column("", key, decimals(2), key)
        for key in keys
        if key not in energy
    ]


def _cell(periods: Periods, column: Column, period: Json, formula: str = "") -> Cell:
    row, look = periods.sheet.row, "total"
    if column.key in LINES_OF:
        lines = periods.places(LINES_OF[column.key])
        formula = f"SUM({letter(lines[0])}{row}:{letter(lines[-1])}{row})"
    elif column.key == "savings":
        formula = "-".join(f"{letter(periods.places(bill)[0])}{row}" for bill in LINES_OF)
    else:
        look = "plain"
    return Cell(column.of(period), column.number_format, formula, look)


def _gathered(months: Periods, column: Column, result: Json, year: int) -> str:
    """The formula that takes a year's figure from its months, if it is their sum or the last of them."""
    place, first = months.columns.index(column) + 1, FIRST_ROW + 12 * year
    if column.key in CLOSING_BALANCES:
        return months.sheet.link(place, first + 11).formula
    total = sum(column.of(month) for month in result["months"][12 * year : 12 * year + 12])
    adds_up = math.isclose(total, column.of(result["years"][year]), abs_tol=1e-6)
    return f"SUM({months.sheet.span(place, first, first + 11)})" if adds_up else ""
