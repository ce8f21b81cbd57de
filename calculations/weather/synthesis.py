"""Plausible hours from twelve monthly means, with clear and cloudy days that keep each month's total."""

import numpy as np

from calculations.arrays import DAYS_IN_MONTH, MONTH_OF_DAY, Floats
from calculations.errors import refusal
from calculations.weather.climate import Climate
from calculations.weather.sky import Sky, SunPath, sun_path

GOLDEN_RATIO = (5**0.5 - 1) / 2
DAILY_SWING_C = 4.0
CLEAREST_MONTH = 0.9
LOWEST_SUN = np.cos(np.radians(87))


def synthetic_sky(latitude: float, longitude: float, climate: Climate) -> Sky:
    sun = sun_path(latitude, longitude, utc_offset_hours=round(longitude / 15))
    cos_zenith = np.maximum(np.cos(np.radians(sun.zenith)), 0)
    outside = sun.extraterrestrial * cos_zenith
    daily_outside = outside.sum(axis=1)
    daily = _daily_totals(climate.monthly_ghi, daily_outside)

    ghi = daily[:, None] * _shares(outside * _midday_weight(sun))
    clearness = daily / np.maximum(daily_outside, 1e-9)
    daily_diffuse = daily * _diffuse_fraction(clearness, sun.sunset_angle[:, 0])
    # Diffuse light follows the light outside the atmosphere (Liu and Jordan, 1960).
    dhi = np.where(cos_zenith > LOWEST_SUN, np.minimum(daily_diffuse[:, None] * _shares(outside), ghi), ghi)
    dni = (ghi - dhi) / np.maximum(cos_zenith, LOWEST_SUN)
    return Sky(sun, ghi, dni, dhi, daily_temperature(sun, climate.monthly_temp_c))


def daily_temperature(sun: SunPath, monthly_temp_c: Floats) -> Floats:
    """Warmest at three in the afternoon."""
    return monthly_temp_c[sun.month] + DAILY_SWING_C * np.cos(sun.hour_angle - np.pi / 4)


def half_clear_ghi(latitude: float, longitude: float) -> Floats:
    """Monthly means of a sky that passes half of the light outside the atmosphere."""
    sun = sun_path(latitude, longitude, utc_offset_hours=round(longitude / 15))
    daily = (sun.extraterrestrial * np.maximum(np.cos(np.radians(sun.zenith)), 0)).sum(axis=1)
    return 0.5 * np.bincount(MONTH_OF_DAY, daily) / DAYS_IN_MONTH / 1000


def _shares(weights: Floats) -> Floats:
    return weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-9)


def _daily_totals(monthly_ghi: Floats, daily_outside: Floats) -> Floats:
    """Wh/m² on each day of the year."""
    totals = np.zeros(365)
    for month, days in enumerate(DAYS_IN_MONTH):
        outside = daily_outside[month == MONTH_OF_DAY]
        wanted = monthly_ghi[month] * 1000 * days
        if wanted > CLEAREST_MONTH * outside.sum():
            raise refusal(
                f"weather.monthly_ghi.{month}",
                "That is more sun than this latitude can get in month {month}. Check the site and the unit.",
                month=month + 1,
            )
        if wanted:
            shape = _bendt_days(wanted / outside.sum(), days) * outside
            totals[month == MONTH_OF_DAY] = shape * wanted / shape.sum()
    return totals


def _bendt_days(mean_clearness: float, days: int) -> Floats:
    """Daily clearness by Bendt et al. (1981), in a fixed order that spreads clear days through the month."""
    mean = float(np.clip(mean_clearness, 0.25, 0.75))
    lowest, highest = 0.05, 0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8
    spread = (highest - lowest) / (highest - mean)
    gamma = -1.498 + (1.184 * spread - 27.182 * np.exp(-1.5 * spread)) / (highest - lowest)
    rank = np.argsort(np.argsort(np.arange(days) * GOLDEN_RATIO % 1))
    quantile = (rank + 0.5) / days
    return np.log((1 - quantile) * np.exp(gamma * lowest) + quantile * np.exp(gamma * highest)) / gamma


def _midday_weight(sun: SunPath) -> Floats:
    """The air is clearer at noon (Collares-Pereira and Rabl, 1979)."""
    season = np.sin(sun.sunset_angle - np.pi / 3)
    return 0.409 + 0.5016 * season + (0.6609 - 0.4767 * season) * np.cos(sun.hour_angle)


def _diffuse_fraction(clearness: Floats, sunset_angle: Floats) -> Floats:
    """Of a whole day (Erbs, Klein and Duffie, 1982)."""
    short_day = np.where(
        clearness < 0.715, np.polyval([9.3879, -11.9514, 2.4495, -0.2727, 1], clearness), 0.143
    )
    long_day = np.where(clearness < 0.722, np.polyval([0.8448, -2.5557, 0.2832, 1], clearness), 0.175)
    return np.clip(np.where(sunset_angle <= np.radians(81.4), short_day, long_day), 0, 1)
