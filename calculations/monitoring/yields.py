"""Measured against expected, for days, months and operating years. Only time that has data is compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from calculations.arrays import Floats, Ints
from calculations.monitoring.baseline import Baseline, Dates
from calculations.monitoring.levels import USUAL_LIMITS, level

WHOLE_DAY = 0.9
NO_OUTPUT = 0.01
# Under this share of its usual sun, a day can pass without the inverter waking.
DARK_DAY = 0.05


@dataclass(frozen=True)
class Period:
    number: int
    """Of the operating day, month or year, from 1."""
    first_day: date
    last_day: date
    is_finished: bool
    measured_kwh: float | None
    """None without data."""
    expected_kwh: float
    """Over the time that has data."""
    expected_full_kwh: float
    """From the first day to the last."""
    coverage: float
    """The share of the period that has data. Days still to come count as without."""
    coverage_to_date: float
    days_with_data: float
    plant_yield: float | None
    corrected_kwh: float | None
    """`expected_kwh` under the measured sun, on the days that have it. None if no day has."""
    corrected_yield: float | None
    sun_coverage: float
    """The share of the time with data that also has irradiation."""
    performance_ratio: float | None
    level: str | None
    """Of `judged_yield`."""

    @property
    def judged_yield(self) -> float | None:
        return self.plant_yield if self.corrected_yield is None else self.corrected_yield

    @property
    def completed_kwh(self) -> float | None:
        """The whole period at the yield of the time that has data."""
        return None if self.plant_yield is None else self.plant_yield * self.expected_full_kwh


@dataclass(frozen=True, eq=False)
class History:
    """Arrays over consecutive days. Days without data have zero energy and zero coverage."""

    baseline: Baseline
    today: date
    dates: Dates
    kwh: Floats
    coverage: Floats
    is_spread: NDArray[np.bool_]
    sun: Floats
    """kWh/m², or NaN."""
    sun_on_plane: NDArray[np.bool_]
    limits: Sequence[float] = USUAL_LIMITS

    @cached_property
    def expected(self) -> Floats:
        return self.baseline.expected(self.dates)

    @cached_property
    def _under_sun(self) -> tuple[Floats, Floats]:
        return self.baseline.under_sun(self.dates, self.sun, self.sun_on_plane)

    @cached_property
    def due(self) -> Floats:
        """A day's expectation under the measured sun, or else the forecast's."""
        corrected = self._under_sun[0]
        return np.where(np.isnan(corrected), self.expected, corrected)

    @cached_property
    def is_past(self) -> NDArray[np.bool_]:
        return self.dates < np.datetime64(self.today)

    @cached_property
    def without_output(self) -> NDArray[np.bool_]:
        seen = (self.coverage >= WHOLE_DAY) & ~self.is_spread & self.is_past
        return seen & (self.kwh < NO_OUTPUT * self.due) & (self.due > DARK_DAY * self.expected)

    def between(self, first: date, last: date) -> NDArray[np.bool_]:
        return (self.dates >= np.datetime64(first)) & (self.dates <= np.datetime64(last))

    def days(self, first: date, last: date) -> list[Period]:
        numbers = (self.dates - np.datetime64(self.baseline.started_on)).astype(np.int64)
        chosen = np.flatnonzero(self.between(first, min(last, self.today)))
        return [self._period(int(numbers[day]) + 1, slice(day, day + 1)) for day in chosen]

    def months(self) -> list[Period]:
        numbers = self.dates.astype("datetime64[M]") - np.datetime64(self.baseline.started_on, "M")
        return self._periods(numbers.astype(np.int64))

    def years(self) -> list[Period]:
        return self._periods(self.baseline.years(self.dates))

    def over(self, first: date, last: date) -> Period | None:
        chosen = np.flatnonzero(self.between(first, last))
        return self._period(1, slice(chosen[0], chosen[-1] + 1)) if len(chosen) else None

    def _periods(self, numbers: Ints) -> list[Period]:
        """Those that have begun."""
        firsts = np.unique(numbers, return_index=True)[1].tolist()
        return [
            self._period(int(numbers[first]) + 1, slice(first, end))
            for first, end in pairwise([*firsts, len(numbers)])
            if self.dates[first].item() <= self.today
        ]

    @cached_property
    def _columns(self) -> Floats:
        corrected, on_plane = self._under_sun
        has_plane, covered = ~np.isnan(on_plane), self.coverage
        return np.array(
            [
                self.kwh,
                self.expected * covered,
                self.expected,
                self.due * covered,
                covered,
                np.where(self.is_past, 1, covered),
                covered * ~np.isnan(corrected),
                self.kwh * has_plane,
                np.nan_to_num(on_plane) * covered * self.baseline.kwp,
            ]
        )

    def _period(self, number: int, days: slice) -> Period:
        sums = self._columns[:, days].sum(axis=1).tolist()
        kwh, expected, in_full, due, covered, passed, with_sun, kwh_in_sun, reference = sums
        plain, corrected = _ratio(kwh, expected), _ratio(kwh, due) if with_sun else None
        judged = plain if corrected is None else corrected
        dates = self.dates[days]
        return Period(
            number=number,
            first_day=dates[0].item(),
            last_day=dates[-1].item(),
            is_finished=dates[-1].item() < self.today,
            measured_kwh=kwh if covered else None,
            expected_kwh=expected,
            expected_full_kwh=in_full,
            coverage=covered / len(dates),
            coverage_to_date=_ratio(covered, passed) or 0,
            days_with_data=covered,
            plant_yield=plain,
            corrected_kwh=due if with_sun else None,
            corrected_yield=corrected,
            sun_coverage=_ratio(with_sun, covered) or 0,
            performance_ratio=_ratio(kwh_in_sun, reference),
            level=None if judged is None else level(judged, self.limits),
        )


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole > 0 else None
