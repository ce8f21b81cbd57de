"""Local days, and how a day's light is spread over its hours. Night weighs nothing, so it is never a gap."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from calculations.arrays import Floats, Ints
from calculations.monitoring.baseline import dates_between

DAY_SECONDS = 86_400
POINTS_A_DAY = 96
# The sine of about 6° of elevation. Inverters wake and sleep anywhere below it.
LOW_SUN = 0.1


@dataclass(frozen=True)
class Spot:
    timezone: str
    latitude: float | None = None
    longitude: float | None = None

    def midnight(self, day: date) -> int:
        return int(datetime.combine(day, time(), ZoneInfo(self.timezone)).timestamp())

    def day_at(self, second: float) -> date:
        return datetime.fromtimestamp(int(second), ZoneInfo(self.timezone)).date()


class Daylight:
    def __init__(self, spot: Spot, first: date, last: date) -> None:
        self.dates = dates_between(first, last)
        days = [*self.dates.tolist(), last + timedelta(days=1)]
        self.midnights: Ints = np.array([spot.midnight(day) for day in days])
        shares = np.arange(POINTS_A_DAY) / POINTS_A_DAY
        seconds = self.midnights[:-1, None] + np.diff(self.midnights)[:, None] * shares
        light = np.maximum(_sun_height(spot, seconds + DAY_SECONDS / POINTS_A_DAY / 2) - LOW_SUN, 0)
        light[light.sum(axis=1) == 0] = 1
        self._seconds = np.append(seconds, self.midnights[-1])
        self._passed = np.append(0, np.cumsum(light / light.sum(axis=1, keepdims=True)))

    def between(self, starts: Ints, ends: Ints) -> Floats:
        """In days of light: 1 from any midnight to the next."""
        before, after = (np.interp(edge, self._seconds, self._passed) for edge in (starts, ends))
        return after - before

    def day_of(self, seconds: Ints) -> Ints:
        return np.searchsorted(self.midnights, seconds, side="right") - 1


def _sun_height(spot: Spot, seconds: Floats) -> Floats:
    """The sine of the elevation, within about a degree. Without a site, noon is the middle of the day."""
    if spot.latitude is None or spot.longitude is None:
        return np.cos(2 * np.pi * ((seconds - seconds[:, :1]) / DAY_SECONDS - 0.5))
    days = seconds / DAY_SECONDS
    season = 2 * np.pi * (days[:, :1] - 79.5) / 365.2422
    declination, north = np.radians(23.45) * np.sin(season), np.radians(spot.latitude)
    minutes_fast = 9.87 * np.sin(2 * season) - 7.53 * np.cos(season) - 1.5 * np.sin(season)
    hour_angle = 2 * np.pi * (days % 1 - 0.5 + minutes_fast / 1440) + np.radians(spot.longitude)
    return np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(hour_angle)
