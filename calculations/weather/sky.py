"""A year of weather by interval, with the sun's place in each."""

from dataclasses import dataclass

import numpy as np
from pvlib import irradiance, solarposition

from calculations.arrays import MONTH_OF_DAY, Floats, Ints


@dataclass(frozen=True)
class SunPath:
    """The sun at the middle of each interval of a 365-day year, as (days, intervals a day)."""

    utc_offset_hours: float
    hour_angle: Floats
    """Radians."""
    sunset_angle: Floats
    """Radians, (days, 1)."""
    zenith: Floats
    azimuth: Floats
    extraterrestrial: Floats
    """W/m² facing the sun, (days, 1)."""

    @property
    def step_hours(self) -> float:
        return 24 / self.zenith.shape[1]

    @property
    def month(self) -> Ints:
        return np.broadcast_to(MONTH_OF_DAY[:, None], self.zenith.shape)


@dataclass(frozen=True)
class Sky:
    """Mean W/m² and °C in each interval of the sun's path."""

    sun: SunPath
    ghi: Floats
    dni: Floats
    dhi: Floats
    temp_c: Floats


def sun_path(latitude: float, longitude: float, utc_offset_hours: float, per_day: int = 24) -> SunPath:
    """By Spencer's series (1971): within half a degree, and far quicker than a full ephemeris."""
    day = np.arange(1, 366)[:, None]
    utc_hour = (np.arange(per_day) + 0.5) * 24 / per_day - utc_offset_hours
    degrees = 15 * (utc_hour - 12) + longitude + solarposition.equation_of_time_spencer71(day) / 4
    hour_angle = np.radians((degrees + 180) % 360 - 180)
    north = np.radians(np.clip(latitude, -89.9, 89.9))
    declination = solarposition.declination_spencer71(day)
    zenith = solarposition.solar_zenith_analytical(north, hour_angle, declination)
    from_south = np.arctan2(
        np.sin(hour_angle), np.cos(hour_angle) * np.sin(north) - np.tan(declination) * np.cos(north)
    )
    return SunPath(
        utc_offset_hours=utc_offset_hours,
        hour_angle=hour_angle,
        sunset_angle=np.arccos(np.clip(-np.tan(north) * np.tan(declination), -1, 1)),
        zenith=np.degrees(zenith),
        azimuth=np.degrees(from_south) + 180,
        extraterrestrial=irradiance.get_extra_radiation(day),
    )
