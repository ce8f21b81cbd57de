"""Years of a review, promised beside revised, as tables and charts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from django.utils.translation import gettext as _

from calculations.notes import Json
from proposals.presentation.tables import Row
from proposals.presentation.words import unit_price_places
from ui import formats
from ui.charts import Chart, Series, Unit
from ui.charts.description import INK

TOO_WIDE = 1e7
"""Twelve columns of amounts this large would not fit a page."""

Years = Sequence[Json]
Column = tuple[str, str, Callable[[float], str]]


@dataclass(frozen=True)
class PairedTable:
    heads: Sequence[str]
    """Each spans two cells."""
    rows: Sequence[Row]
    unit: str


def _table(sides: Sequence[Years], columns: list[Column], marked: int, unit: str) -> PairedTable:
    def cells(pair: Sequence[Json]) -> list[str]:
        return [
            formats.NO_VALUE if year[key] is None else write(year[key])
            for key, _head, write in columns
            for year in pair
        ]

    rows = [Row(str(n), cells(pair), n == marked) for n, pair in enumerate(zip(*sides, strict=True), 1)]
    return PairedTable([head for _key, head, _write in columns], rows, unit)


def _amounts(sides: Sequence[Years], currency: str) -> tuple[Callable[[float], str], str]:
    largest = max(abs(year["running_total"]) for side in sides for year in side)
    symbol = formats.currency_symbol(currency)
    if largest < TOO_WIDE:
        return formats.number, _("Amounts in %(currency)s.") % {"currency": symbol}
    if largest < 1000 * TOO_WIDE:
        unit = _("Totals in thousands of %(currency)s.") % {"currency": symbol}
        return lambda amount: formats.number(amount / 1e3), unit
    unit = _("Totals in millions of %(currency)s.") % {"currency": symbol}
    return lambda amount: formats.number(amount / 1e6, 1), unit


def customer_table(sides: Sequence[Years], currency: str, marked: int) -> PairedTable:
    amount, unit = _amounts(sides, currency)
    places = unit_price_places(sides[0][0]["grid_tariff"] or 0)

    def price(value: float) -> str:
        return formats.number(value, places)

    columns: list[Column] = [
        ("production_kwh", _("Generation, kWh"), formats.number),
        ("grid_tariff", _("Avoided tariff per kWh"), price),
    ]
    if any(year["payments"] for side in sides for year in side):
        columns += [
            ("contract_price", _("Contract price per kWh"), price),
            ("saving_per_kwh", _("Saving per kWh"), price),
        ]
    return _table(sides, [*columns, ("running_total", _("Running balance"), amount)], marked, unit)


def books_table(sides: Sequence[Years], currency: str, marked: int, revenue: str) -> PairedTable:
    amount, unit = _amounts(sides, currency)
    columns: list[Column] = [
        ("revenue", revenue, amount),
        ("insurance", _("Insurance"), amount),
        ("om", _("O&M"), amount),
        ("cash_flow", _("Cash flow"), amount),
        ("running_total", _("Running balance"), amount),
        ("irr_to_date", _("IRR so far"), lambda irr: formats.number(100 * irr, 1) + "%"),
    ]
    return _table(sides, columns, marked, unit)


def paired_chart(
    key: str, title: str, sides: Sequence[Sequence[float]], unit: Unit, colour: str, first: int = 1
) -> Chart:
    promised, revised = sides
    series = [Series(_("Revised"), revised, colour), Series(_("Promised"), promised, INK, "line")]
    years = [str(first + index) for index in range(len(promised))]
    return Chart(key, title, _("By operating year"), years, series, unit)


def balance_chart(key: str, flows: Sequence[Sequence[float]], currency: str, colour: str) -> Chart:
    totals = [list(accumulate(side)) for side in flows]
    return paired_chart(key, _("Running balance"), totals, Unit(currency=currency), colour, first=0)
