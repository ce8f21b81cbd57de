"""A plant's yields, from the daily roll-up alone."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, timedelta

import numpy as np

from calculations.monitoring.baseline import dates_between
from calculations.monitoring.yields import History, Period
from monitoring.models import Day, Irradiation, Limits, Plant

__all__ = ["History", "Period", "histories", "history", "monthly", "yearly"]

PLANTS_A_QUERY = 50
DAY_COLUMNS = ("date", "kwh", "coverage", "is_spread")
SUN_COLUMNS = ("date", "kwh_m2", "on_plane")


def monthly(plant: Plant, today: date | None = None) -> list[Period]:
    """Every operating month that has begun, with or without data."""
    return history(plant, today).months()


def yearly(plant: Plant, today: date | None = None) -> list[Period]:
    return history(plant, today).years()


def history(plant: Plant, today: date | None = None) -> History:
    """From the plant's start to the end of the current operating year."""
    return next(histories({plant: plant.started_on}, today))[1]


def _history(
    plant: Plant, first: date, today: date, days: Sequence[tuple], sun: Sequence[tuple], limits: Limits
) -> History:
    month = plant.started_on.month
    next_year = date(today.year + (today.month >= month), month, 1)
    dates = dates_between(first, next_year - timedelta(days=1))

    def columns(rows: Sequence[tuple], *blanks: float) -> np.ndarray:
        table = np.tile(np.array(blanks, float), (len(dates), 1))
        if inside := [row for row in rows if first <= row[0] <= today]:
            table[[(row[0] - first).days for row in inside]] = [row[1:] for row in inside]
        return table.T

    kwh, coverage, is_spread = columns(days, 0, 0, 0)
    kwh_m2, on_plane = columns(sun, np.nan, 0)
    return History(
        plant.baseline, today, dates, kwh, coverage, is_spread > 0, kwh_m2, on_plane > 0, limits.levels
    )


def histories(since: Mapping[Plant, date], today: date | None = None) -> Iterator[tuple[Plant, History]]:
    """Many plants, each from its own date, in few queries."""
    limits = Limits.current()
    plants = sorted(since, key=since.__getitem__)
    for offset in range(0, len(plants), PLANTS_A_QUERY):
        some = plants[offset : offset + PLANTS_A_QUERY]
        wanted = {"plant__in": some, "date__gte": since[some[0]]}
        days = _by_plant(Day.objects.filter(**wanted).values_list("plant", *DAY_COLUMNS))
        sun = _by_plant(Irradiation.objects.filter(**wanted).values_list("plant", *SUN_COLUMNS))
        for plant in some:
            first = max(plant.started_on, since[plant])
            yield plant, _history(plant, first, today or plant.today, days[plant.pk], sun[plant.pk], limits)


def _by_plant(rows: Iterable[tuple]) -> defaultdict[int, list[tuple]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row[0]].append(row[1:])
    return grouped
