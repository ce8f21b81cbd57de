"""The quarter hours of one year, as the site's clock and as UTC show them."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from functools import cached_property

import numpy as np

from calculations.arrays import DAYS_IN_MONTH, Flags, Floats, Ints

STEP = 900
DAY = 86_400
PER_DAY = DAY // STEP
STEP_HOURS = STEP / 3600
EPOCH = date(1970, 1, 1)
FIRST_DAY_OF_MONTH = np.cumsum(DAYS_IN_MONTH) - DAYS_IN_MONTH


def month_and_day(days: Ints) -> tuple[Ints, Ints]:
    """Both from 0, for rising counts of days since 1970."""
    dates = np.arange(days[0], days[-1] + 1).astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    return (months.astype(np.int64) % 12)[days - days[0]], (dates - months).astype(np.int64)[days - days[0]]


def years_later(day: date, years: int) -> date:
    return day.replace(year=day.year + years, day=28 if (day.month, day.day) == (2, 29) else day.day)


@dataclass(frozen=True)
class Calendar:
    """Twelve months from a local midnight. A year that starts in mid-month has that month in two parts."""

    first_day: date
    zone: tzinfo

    @cached_property
    def utc(self) -> Ints:
        """The start of each interval in seconds since 1970."""
        first, end = (
            datetime.combine(day, time(), self.zone)
            for day in (self.first_day, years_later(self.first_day, 1))
        )
        return np.arange(int(first.timestamp()), int(end.timestamp()), STEP)

    @cached_property
    def offset(self) -> Ints:
        """The clock's seconds ahead of UTC. It is looked up once a day, and closely only where it changes."""

        def at(moments: Ints) -> Ints:
            shown = (datetime.fromtimestamp(moment, self.zone).utcoffset() for moment in moments.tolist())
            return np.array([int((ahead or timedelta()).total_seconds()) for ahead in shown])

        daily = at(np.append(self.utc[::PER_DAY], self.utc[-1]))
        offsets = np.repeat(daily[:-1], PER_DAY)[: len(self.utc)]
        for day in np.flatnonzero(np.diff(daily)):
            part = slice(day * PER_DAY, (day + 1) * PER_DAY)
            offsets[part] = at(self.utc[part])
        return offsets

    @cached_property
    def day(self) -> Ints:
        """The local date, in days since 1970."""
        return (self.utc + self.offset) // DAY

    @cached_property
    def slot(self) -> Ints:
        """The quarter hour of the local day."""
        return (self.utc + self.offset) % DAY // STEP

    @cached_property
    def weekday(self) -> Ints:
        """0 for Monday."""
        return (self.day + EPOCH.weekday()) % 7

    @cached_property
    def month(self) -> Ints:
        return month_and_day(self.day)[0]

    @cached_property
    def is_summer_time(self) -> Flags:
        return self.offset > self.offset.min()

    @cached_property
    def days_in_month(self) -> Ints:
        return np.bincount(month_and_day(np.arange(self.day[0], self.day[-1] + 1))[0], minlength=12)

    @cached_property
    def place_in_utc_year(self) -> Ints:
        """Each interval's place among those of a 365-day year in UTC. 29 February repeats the 28th."""
        month, day = month_and_day(self.utc // DAY)
        day_of_year = FIRST_DAY_OF_MONTH[month] + np.minimum(day, DAYS_IN_MONTH[month] - 1)
        return day_of_year * PER_DAY + self.utc % DAY // STEP

    def monthly(self, kwh: Floats) -> Floats:
        return np.bincount(self.month, kwh, minlength=12).astype(float)


def usual_calendar(zone: tzinfo) -> Calendar:
    """For what has no dates of its own. Any year of 365 days would serve."""
    return Calendar(date(2025, 1, 1), zone)
