"""The charts and the calendar of a plant's page."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate

from django.utils.translation import gettext as _

from calculations.monitoring.baseline import dates_between
from monitoring.plants.savings import Savings
from monitoring.readings.rollup import month_end
from monitoring.yields import History, Period
from ui import formats
from ui.charts import Chart, Series, Unit, plotly_figure
from ui.charts.description import INK, NEUTRAL

CHART_MONTHS = 24
# With their years, no more than these fit on a phone.
MOST_LABELS = 6
Plot = tuple[Chart, str]


@dataclass(frozen=True)
class CalendarMonth:
    name: str
    first_day: date
    days: list[tuple[str, str]]
    """Each day's look and description, after blanks up to the first one's weekday."""


def _plot(chart: Chart) -> Plot:
    figure, count = plotly_figure(chart), len(chart.categories)
    every = math.ceil(count / MOST_LABELS)
    labelled = list(range(every // 3, count - every // 3, every))
    figure["layout"]["xaxis"] |= {"tickvals": labelled, "ticktext": [chart.categories[n] for n in labelled]}
    return chart, json.dumps(figure)


def _labels(months: Sequence[Period]) -> list[str]:
    names = formats.month_names()
    return [f"{names[month.first_day.month - 1]} {month.first_day:%y}" for month in months]


def energy_plot(months: Sequence[Period], colour: str) -> Plot | None:
    """Up to the last month with data."""
    last = max((month.number for month in months if month.days_with_data), default=0)
    shown = months[:last][-CHART_MONTHS:]
    measured, expected = [m.measured_kwh or 0 for m in shown], [m.expected_kwh for m in shown]
    if not sum(expected):
        return None
    series = [Series(_("Expected"), expected, NEUTRAL), Series(_("Measured"), measured, colour)]
    if any(month.corrected_kwh is not None for month in shown):
        due = [m.expected_kwh if m.corrected_kwh is None else m.corrected_kwh for m in shown]
        series.append(Series(_("Expected under the real sun"), due, INK, "line"))
    title = _("In these months the plant made %(share)s of what was expected") % {
        "share": formats.percent(sum(measured) / sum(expected))
    }
    caption = _("kWh a month, over the time that has data")
    return _plot(Chart("energy", title, caption, _labels(shown), series, Unit("kWh")))


def savings_plot(months: Sequence[Period], savings: Savings, currency: str, colour: str) -> Plot | None:
    count = min(max(month.number for month in months if month.days_with_data), len(savings.measured))
    if count < 2:
        return None
    # The difference of the two figures as the page rounds them.
    gap = formats.rounded(savings.measured_total, 0) - formats.rounded(savings.promised_total, 0)
    title = _("Savings are as promised")
    if gap > 0:
        title = _("Savings are %(amount)s ahead of the promise")
    elif gap < 0:
        title = _("Savings are %(amount)s short of the promise")
    series = [
        Series(_("Measured"), list(accumulate(savings.measured[:count])), colour, "area"),
        Series(_("Promised"), list(accumulate(savings.promised[:count])), INK, "line"),
    ]
    title %= {"amount": formats.money(abs(gap), currency, 0)}
    caption = _("Running total on the bill, in the months with readings")
    return _plot(Chart("savings", title, caption, _labels(months[:count]), series, Unit(currency=currency)))


def days_without_output(history: History) -> set[date]:
    return set(history.dates[history.without_output].tolist())


def calendar(history: History, year: int) -> list[CalendarMonth]:
    periods = {day.first_day: day for day in history.days(date(year, 1, 1), date(year, 12, 31))}
    down = days_without_output(history)

    def cell(day: date) -> tuple[str, str]:
        period = periods.get(day)
        if period is None or (period.level is None and day == history.today):
            return "outside", ""
        if period.level is None:
            return "gap", formats.day(day, "short") + ": " + _("No data")
        kwh, share = formats.number(period.measured_kwh or 0, 1), formats.percent(period.judged_yield or 0, 0)
        return "zero" if day in down else period.level, f"{formats.day(day, 'short')}: {kwh} kWh, {share}"

    months = []
    for number, name in enumerate(formats.month_names(), 1):
        first = date(year, number, 1)
        days = [cell(day) for day in dates_between(first, month_end(first)).tolist()]
        months.append(CalendarMonth(name, first, [("blank", "")] * first.weekday() + days))
    return months
