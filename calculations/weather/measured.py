"""A sky from the document's own hours."""

import numpy as np
from pvlib import irradiance

from calculations.arrays import Floats
from calculations.document.site import HourlyWeather
from calculations.errors import refusal
from calculations.weather.sky import Sky, sun_path
from calculations.weather.synthesis import daily_temperature

MOST_SUN_AT_NIGHT = 0.03


def measured_sky(hourly: HourlyWeather, latitude: float, longitude: float, monthly_temp_c: Floats) -> Sky:
    def grid(values: list[float]) -> Floats:
        return np.array(values).reshape(365, -1)

    ghi = grid(hourly.ghi)
    sun = sun_path(latitude, longitude, hourly.utc_offset_hours, ghi.shape[1])
    if ghi[sun.zenith > 98].sum() > MOST_SUN_AT_NIGHT * ghi.sum():
        raise refusal("weather.hourly", "This weather has sun at night. Check its place and its time zone.")
    if hourly.dni and hourly.dhi:
        dni, dhi = grid(hourly.dni), grid(hourly.dhi)
    elif hourly.dhi:
        dhi = np.where(sun.zenith < 87, np.minimum(grid(hourly.dhi), ghi), ghi)
        dni = (ghi - dhi) / np.cos(np.radians(np.minimum(sun.zenith, 87)))
    else:
        parts = irradiance.erbs(ghi, sun.zenith, np.arange(1, 366)[:, None])
        dni, dhi = parts["dni"], parts["dhi"]
    return Sky(
        sun, ghi, dni, dhi, grid(hourly.temp_c) if hourly.temp_c else daily_temperature(sun, monthly_temp_c)
    )
