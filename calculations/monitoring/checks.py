"""What in a plant's history deserves an alert. Consecutive days or months of one trouble are one event."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

import numpy as np

from calculations.monitoring.baseline import dates_between
from calculations.monitoring.yields import NO_OUTPUT, History, Period

# A cloudy week is not a fault, so a month needs this many days of data: fewer where the sun was measured.
DAYS_TO_JUDGE, DAYS_TO_JUDGE_WITH_SUN = 14, 7
# A month's total cannot arrive before the month has ended.
WAIT_FOR_A_MONTH = 31


@dataclass(frozen=True)
class Event:
    kind: str
    first_day: date
    last_day: date
    lost_kwh: float
    lost_money: float | None
    level: str = ""
    plant_yield: float | None = None
    is_weather_corrected: bool = False


def events(history: History, silence_days: int) -> list[Event]:
    return [*level_changes(history), *outages(history), *silence(history, silence_days)]


def _loss(history: History, first: date, last: date) -> tuple[float, float | None]:
    days = history.between(first, last)
    lost = (history.due * history.coverage - history.kwh)[days]
    return max(float(lost.sum()), 0), history.baseline.value(history.dates[days], lost * (lost.sum() > 0))


def _can_be_judged(month: Period) -> bool:
    fewest = DAYS_TO_JUDGE_WITH_SUN if month.sun_coverage > 0.9 else DAYS_TO_JUDGE
    return month.level is not None and round(month.days_with_data, 1) >= fewest


def level_changes(history: History) -> list[Event]:
    found: list[Event] = []
    for level, group in groupby(filter(_can_be_judged, history.months()), lambda month: month.level or ""):
        months = list(group)
        if level == "green" and not (found and months[0].is_finished):
            continue
        kind, months = ("recovered", months[:1]) if level == "green" else ("low_yield", months)
        first, last = months[0].first_day, min(months[-1].last_day, history.today)
        whole = history.over(first, last)
        assert whole is not None
        lost = (0.0, None) if level == "green" else _loss(history, first, last)
        found.append(
            Event(kind, first, last, *lost, level, whole.judged_yield, whole.corrected_yield is not None)
        )
    return found


def outages(history: History) -> list[Event]:
    """Only a day with output ends an outage; a day without data does not."""
    produced = np.cumsum((history.coverage > 0) & (history.kwh >= NO_OUTPUT * history.due * history.coverage))
    found = []
    for _run, group in groupby(np.flatnonzero(history.without_output), lambda day: produced[day]):
        days = history.dates[list(group)].tolist()
        found.append(Event("zero_output", days[0], days[-1], *_loss(history, days[0], days[-1])))
    return found


def silence(history: History, days: int) -> list[Event]:
    """A plant that never sent anything is not silent: it may not have been built yet."""
    heard = np.flatnonzero(history.coverage)
    if not len(heard):
        return []
    first, last = history.dates[heard[-1]].item() + timedelta(days=1), history.today - timedelta(days=1)
    if (history.today - first).days < days + WAIT_FOR_A_MONTH * history.is_spread[heard[-1]]:
        return []
    dates = dates_between(first, last)
    unaccounted = history.baseline.expected(dates)
    return [
        Event("silence", first, last, float(unaccounted.sum()), history.baseline.value(dates, unaccounted))
    ]
