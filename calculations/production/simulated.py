"""The yield interval by interval, from measured or synthetic weather."""

from collections.abc import Callable

import numpy as np

from calculations.arrays import DAYS_IN_MONTH, MONTH_OF_DAY, Floats
from calculations.curves.calendar import PER_DAY
from calculations.document.quote import Quote
from calculations.document.system import Roof
from calculations.notes import Remarks
from calculations.production.hourly import ac_kw, dc_kw, plane_irradiance
from calculations.weather.climate import Climate, climate, sky_coordinates
from calculations.weather.measured import measured_sky
from calculations.weather.sky import Sky, SunPath
from calculations.weather.synthesis import half_clear_ghi, synthetic_sky

# Irradiance given on the plane hides its beam, so the glass takes the mean share that it does in the full model.
THROUGH_THE_GLASS = 0.98


def _sky(quote: Quote, remarks: Remarks) -> tuple[Sky, Floats | None]:
    """The sky, and the irradiance on the panels' plane if the weather gives that."""
    weather, known = quote.weather, climate(quote.site, quote.weather, remarks)
    latitude, longitude = sky_coordinates(quote.site, weather)
    if weather.hourly:
        sky = measured_sky(weather.hourly, latitude, longitude, known.monthly_temp_c)
        return sky, sky.ghi if weather.plane else None
    if weather.plane is None:
        return synthetic_sky(latitude, longitude, known), None
    # The days take their shape from a usual sky, and their totals from the given means.
    sky = synthetic_sky(
        latitude, longitude, Climate(half_clear_ghi(latitude, longitude), known.monthly_temp_c)
    )
    shape = plane_irradiance(sky, Roof(tilt=weather.plane.tilt, azimuth=weather.plane.azimuth))[0]
    scale = (
        known.monthly_ghi
        * DAYS_IN_MONTH
        * 1000
        / np.maximum(np.bincount(MONTH_OF_DAY, shape.sum(axis=1)), 1e-9)
    )
    return sky, shape * scale[sky.sun.month]


def simulate(quote: Quote, roofs: list[Roof], remarks: Remarks) -> tuple[SunPath, Callable[[float], Floats]]:
    """The sun's path, and for a DC/AC ratio one panel's kWh on it as (R, days, intervals a day)."""
    system, (sky, on_plane) = quote.system, _sky(quote, remarks)
    light = [
        plane_irradiance(sky, roof) if on_plane is None else (on_plane, on_plane * THROUGH_THE_GLASS)
        for roof in roofs
    ]
    kept = np.array([(1 - system.losses) * (1 - roof.shading) for roof in roofs])[:, None, None]
    if system.method == "interval":
        panel = system.panel
        kw = panel.efficiency * panel.area_m2 if panel.efficiency and panel.area_m2 else system.panel_kw
        kwh = np.array([incident for incident, _absorbed in light]) / 1000 * kw * kept * sky.sun.step_hours
        return sky.sun, lambda _ratio: kwh
    dc = np.array([dc_kw(*pair, sky.temp_c, system.panel.temp_coefficient) for pair in light]) * kept
    return sky.sun, lambda ratio: ac_kw(dc, ratio) * system.panel_kw * sky.sun.step_hours


def in_utc_quarter_hours(kwh: Floats, sun: SunPath) -> Floats:
    """(R, days, intervals a day) on the weather's clock as (R, 35,040) from 1 January 00:00 UTC."""
    edges = np.arange(3 * kwh[0].size + 1) * sun.step_hours - sun.utc_offset_hours - 365 * 24
    wanted = np.arange(365 * PER_DAY + 1) * 24 / PER_DAY
    totals = [np.interp(wanted, edges, np.append(0, np.cumsum(np.tile(roof.ravel(), 3)))) for roof in kwh]
    return np.maximum(np.diff(totals), 0)
