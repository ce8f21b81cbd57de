"""A measured series as one whole year of quarter hours."""

from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo

import numpy as np

from calculations.arrays import Floats
from calculations.curves.calendar import PER_DAY, STEP, Calendar, years_later
from calculations.document.series import Series
from calculations.errors import refusal

LEAST_DAYS = 7
NEARBY = 3


@dataclass(frozen=True)
class Curve:
    calendar: Calendar
    kwh: Floats
    filled_share: float = 0
    """Of the year's intervals."""


def _on_calendar(series: Series, zone: tzinfo) -> tuple[Calendar, Floats]:
    """The series' last twelve months, or the twelve from its start if it is shorter. NaN marks what is missing."""
    values = np.array(series.kwh, dtype=float)
    edges = series.first.timestamp() + 60.0 * series.step_minutes * np.arange(len(values) + 1)
    known = ~np.isnan(values)
    last = datetime.fromtimestamp(edges[len(values) - known[::-1].argmax()], zone) + timedelta(hours=1)
    first = series.first.astimezone(zone).date()
    calendar = Calendar(max(first, years_later(last.date(), -1)), zone)

    def spread(amounts: Floats) -> Floats:
        total = np.append(0, np.cumsum(amounts))
        return np.diff(np.interp(np.append(calendar.utc, calendar.utc[-1] + STEP), edges, total))

    covered = spread(known * (60.0 * series.step_minutes)) / STEP
    kwh = np.maximum(spread(np.where(known, values, 0)), 0)
    return calendar, kwh / np.where(covered > 0.499, covered, np.nan)


def _from_nearby_rows(days: Floats) -> Floats:
    filled = days.copy()
    for distance in range(1, NEARBY + 1):
        for shift in (distance, -distance):
            filled = np.where(np.isnan(filled), np.roll(days, shift, axis=0), filled)
    return filled


def _from_rows_in_turn(days: Floats) -> Floats:
    """Takes every known row in turn. Their mean would be smoother than any real day, and flatter solar."""
    known = ~np.isnan(days)
    order = np.argsort(~known, axis=0, kind="stable")
    turn = np.cumsum(~known, axis=0) % np.maximum(known.sum(axis=0), 1)
    return np.take_along_axis(days, np.take_along_axis(order, turn, axis=0), axis=0)


def _as_days(calendar: Calendar, kwh: Floats) -> Floats:
    days = np.full((calendar.day[-1] - calendar.day[0] + 1, PER_DAY), np.nan)
    days[calendar.day - calendar.day[0], calendar.slot] = kwh
    return days


def _completed(calendar: Calendar, kwh: Floats, days: Floats) -> Curve:
    missing = np.isnan(kwh)
    return Curve(
        calendar,
        np.where(missing, days[calendar.day - calendar.day[0], calendar.slot], kwh),
        float(missing.mean()),
    )


def load_curve(series: Series, zone: tzinfo) -> Curve:
    """Gaps take the same time of a like day: the same weekday nearby, then any, then any day of that kind."""
    calendar, kwh = _on_calendar(series, zone)
    known = np.count_nonzero(~np.isnan(kwh))
    if known == len(kwh):
        return Curve(calendar, kwh)
    if known < LEAST_DAYS * PER_DAY - 4:
        raise refusal(
            "consumption.series", "A load curve needs at least {days} days of values.", days=LEAST_DAYS
        )
    measured = _as_days(calendar, kwh)
    days, weekday = measured.copy(), (calendar.weekday[0] + np.arange(len(measured))) % 7
    for like in (weekday == day for day in range(7)):
        days[like] = _from_nearby_rows(measured[like])
    for like in (*(weekday == day for day in range(7)), weekday < 5, weekday >= 5, weekday >= 0):
        days[like] = np.where(np.isnan(days[like]), _from_rows_in_turn(measured[like]), days[like])
    return _completed(calendar, kwh, np.nan_to_num(days, nan=float(np.nanmean(kwh))))


def production_curve(series: Series, zone: tzinfo) -> Curve:
    """Gaps take the same time of a day nearby. Inverters sleep at night, so what no such day has is zero."""
    calendar, kwh = _on_calendar(series, zone)
    if not np.isnan(kwh).any():
        return Curve(calendar, kwh)
    days = _as_days(calendar, kwh)
    for _ in range(5):
        days = _from_nearby_rows(days)
    if np.isnan(days).all(axis=1).any():
        raise refusal(
            "production.series", "A production curve must cover a year, with no gap longer than a month."
        )
    curve = _completed(calendar, kwh, np.nan_to_num(days))
    return Curve(calendar, curve.kwh, float((np.isnan(kwh) & (curve.kwh > 0)).mean()))
