"""A plant's yields, from the daily roll-up alone."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from calculations.monitoring.baseline import dates_between
from calculations.monitoring.yields import History, Period
from monitoring.models import Limits, Plant

__all__ = ["History", "Period", "history", "monthly", "yearly"]


def monthly(plant: Plant, today: date | None = None) -> list[Period]:
    """Every operating month that has begun, with or without data."""
    return history(plant, today).months()


def yearly(plant: Plant, today: date | None = None) -> list[Period]:
    return history(plant, today).years()


def history(
    plant: Plant, today: date | None = None, since: date | None = None, limits: Limits | None = None
) -> History:
    """From the plant's start, or `since`, to the end of the current operating year."""
    today, start = today or plant.today, plant.started_on
    first = max(start, since or start)
    rows = {"date__gte": first, "date__lte": today}
    days = plant.days.filter(**rows).values_list("date", "kwh", "coverage", "is_spread")
    sun = plant.irradiations.filter(**rows).values_list("date", "kwh_m2", "on_plane")
    return history_from(plant, first, today, list(days), list(sun), limits or Limits.current())


def history_from(
    plant: Plant, first: date, today: date, days: Sequence[tuple], sun: Sequence[tuple], limits: Limits
) -> History:
    month = plant.started_on.month
    next_year = date(today.year + (today.month >= month), month, 1)
    dates = dates_between(first, next_year - timedelta(days=1))

    def columns(rows: Sequence[tuple], *blanks: float) -> np.ndarray:
        table = np.tile(np.array(blanks, float), (len(dates), 1))
        if inside := [row for row in rows if row[0] >= first]:
            table[[(row[0] - first).days for row in inside]] = [row[1:] for row in inside]
        return table.T

    kwh, coverage, is_spread = columns(days, 0, 0, 0)
    kwh_m2, on_plane = columns(sun, np.nan, 0)
    return History(
        plant.baseline, today, dates, kwh, coverage, is_spread > 0, kwh_m2, on_plane > 0, limits.levels
    )
