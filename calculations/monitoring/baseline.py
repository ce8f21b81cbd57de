"""What a plant is measured against: the few figures of its forecast that checks need, worked out once."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from calculations.arrays import DAYS_IN_MONTH, Floats, Ints

Dates = NDArray[np.datetime64]


def dates_between(first: date, last: date) -> Dates:
    return np.arange(np.datetime64(first), np.datetime64(last) + 1)


def _months(dates: Dates) -> Ints:
    return dates.astype("datetime64[M]").astype(np.int64)


@dataclass(frozen=True)
class Baseline:
    """Lists of twelve start in January. Operating years are twelve calendar months from that of `started_on`."""

    started_on: date
    kwp: float
    monthly_kwh: list[float]
    """In the first year."""
    degradation: float = 0
    horizontal_sun: list[float] | None = None
    """The kWh/m² a day that the forecast assumed."""
    plane_sun: list[float] | None = None
    kwh_values: list[float] | None = None
    """The mean saving for a kWh in each operating year."""

    def years(self, dates: Dates) -> Ints:
        """0 for the first operating year, and for any day before it."""
        first = np.datetime64(self.started_on, "M").astype(np.int64)
        return np.maximum((_months(dates) - first) // 12, 0)

    def _month_kwh(self, dates: Dates) -> Floats:
        return np.array(self.monthly_kwh)[_months(dates) % 12] * (1 - self.degradation) ** self.years(dates)

    def expected(self, dates: Dates) -> Floats:
        months = dates.astype("datetime64[M]")
        lengths = (months + 1).astype("datetime64[D]") - months.astype("datetime64[D]")
        return self._month_kwh(dates) / lengths.astype(np.int64)

    def under_sun(self, dates: Dates, sun: Floats, on_plane: NDArray[np.bool_]) -> tuple[Floats, Floats]:
        """The kWh expected under the measured kWh/m², and that sun on the panels. NaN where it is unknown."""
        months = _months(dates) % 12
        horizontal, plane = (
            np.array([value or np.nan for value in usual or [0] * 12])[months]
            for usual in (self.horizontal_sun, self.plane_sun)
        )
        share = sun / np.where(on_plane, plane, horizontal)
        return self._month_kwh(dates) / DAYS_IN_MONTH[months] * share, np.where(on_plane, sun, plane * share)

    def value(self, dates: Dates, kwh: Floats) -> float | None:
        if not self.kwh_values:
            return None
        years = np.minimum(self.years(dates), len(self.kwh_values) - 1)
        return float(np.array(self.kwh_values)[years] @ kwh)
