"""Time-of-use schedules: which period each quarter hour belongs to."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from calculations.arrays import Ints
from calculations.billing.holidays import holidays
from calculations.curves.calendar import EPOCH, PER_DAY, Calendar
from calculations.document.base import Clock, Month, Name, Section
from calculations.errors import refusal
from calculations.timeline import Timeline, month_number

SEASONS = ("winter", "summer")
DAY_TYPES = ("weekday", "saturday", "sunday")
DAY_TYPE_OF_WEEKDAY = np.array([0, 0, 0, 0, 0, 1, 2])
WHOLE_DAY = "all"


def slot_of(clock: str) -> int:
    return int(clock[:2]) * 4 + int(clock[3:]) // 15


def clock_of(slot: int) -> str:
    return f"{slot // 4:02d}:{slot % 4 * 15:02d}"


class Span(Section):
    season: Literal["winter", "summer", "all"] = "all"
    """Summer is while daylight saving is on."""
    days: Literal["weekday", "saturday", "sunday", "all"] = "all"
    start: Clock
    end: Clock
    period: Name


class Schedule(Section):
    name: Name | None = None
    from_month: Month | None = None
    holidays: Literal["PT", "BR"] | None = None
    """The country whose national holidays count as Sundays."""
    spans: Annotated[list[Span], Field(min_length=1, max_length=300)]

    @model_validator(mode="after")
    def _covers_each_day_once(self) -> Self:
        times = np.zeros((len(SEASONS), len(DAY_TYPES), PER_DAY), dtype=int)
        for span in self.spans:
            times[_cells(span)] += 1
        for season, days, slot in np.argwhere(times != 1)[:1].tolist():
            where = {"time": clock_of(slot), "season": SEASONS[season], "days": DAY_TYPES[days]}
            if times[season, days, slot]:
                raise refusal("spans", "Two periods overlap at {time} ({season}, {days}).", **where)
            raise refusal("spans", "No period covers {time} ({season}, {days}).", **where)
        return self

    def labels(self, names: Sequence[str], calendar: Calendar) -> Ints:
        """Each interval's period, as its index among the names."""
        table = np.zeros((len(SEASONS), len(DAY_TYPES), PER_DAY), dtype=np.int64)
        for span in self.spans:
            table[_cells(span)] = names.index(span.period)
        day_type = DAY_TYPE_OF_WEEKDAY[calendar.weekday]
        if self.holidays:
            years = (calendar.first_day.year, calendar.first_day.year + 1)
            days = [(day - EPOCH).days for year in years for day in holidays(self.holidays, year)]
            day_type[np.isin(calendar.day, days)] = DAY_TYPES.index("sunday")
        return table[calendar.is_summer_time.astype(int), day_type, calendar.slot]


def _cells(span: Span) -> tuple[int | slice, int | slice, slice]:
    season = slice(None) if span.season == "all" else SEASONS.index(span.season)
    days = slice(None) if span.days == "all" else DAY_TYPES.index(span.days)
    return season, days, slice(slot_of(span.start), slot_of(span.end))


@dataclass(frozen=True)
class PeriodPlan:
    names: tuple[str, ...]
    labels: Ints
    """(schedules, N)."""
    schedule_of_month: Ints
    """(M,)."""


def period_plan(schedules: Sequence[Schedule], calendar: Calendar, timeline: Timeline) -> PeriodPlan:
    """The curve keeps its own days; only the choice of schedule follows the projected date."""
    if not schedules:
        return PeriodPlan(
            (WHOLE_DAY,), np.zeros((1, len(calendar.utc)), dtype=np.int64), np.zeros_like(timeline.numbers)
        )
    ordered = sorted(schedules, key=lambda schedule: schedule.from_month or "")
    names = tuple(sorted({span.period for schedule in ordered for span in schedule.spans}))
    starts = [month_number(schedule.from_month) if schedule.from_month else 0 for schedule in ordered[1:]]
    labels = np.array([schedule.labels(names, calendar) for schedule in ordered])
    return PeriodPlan(names, labels, np.searchsorted(starts, timeline.numbers, side="right"))
