"""From a quote to the figures of a `Baseline`."""

import numpy as np

from calculations.arrays import DAYS_IN_MONTH, MONTH_OF_DAY
from calculations.document.quote import parse_quote
from calculations.errors import InputError
from calculations.notes import Json, Remarks
from calculations.production import oriented_roofs
from calculations.production.hourly import plane_irradiance
from calculations.weather.climate import climate, sky_coordinates
from calculations.weather.measured import measured_sky
from calculations.weather.synthesis import synthetic_sky


def baseline_figures(document: Json, result: Json) -> Json:
    """Energy and money come from the stored result, so they are those that the customer saw."""
    first_year = sorted(result["months"][:12], key=lambda month: month["month"][5:])
    values = [max(year["savings"], 0) / max(year["production_kwh"], 1e-9) for year in result["years"]]
    try:
        sun = _usual_sun(document, [roof["panels"] for roof in result["system"]["roofs"]])
    except InputError:
        # A quote with given production may name no site, and so has no sun to correct by.
        sun = {}
    return sun | {
        "monthly_kwh": [month["production_kwh"] for month in first_year],
        "degradation": parse_quote(document).system.degradation,
        "kwh_values": values,
    }


def _usual_sun(document: Json, panels: list[int]) -> Json:
    quote = parse_quote(document)
    weather, known = quote.weather, climate(quote.site, quote.weather, Remarks())
    if weather.plane:
        return {"plane_sun": known.monthly_ghi.tolist()}
    spot = sky_coordinates(quote.site, weather)
    hourly = weather.hourly
    sky = measured_sky(hourly, *spot, known.monthly_temp_c) if hourly else synthetic_sky(*spot, known)
    simulated = quote.system.model_copy(update={"method": "pvlib"})
    roofs = oriented_roofs(quote.model_copy(update={"production": None, "system": simulated}))
    watts = np.average([plane_irradiance(sky, roof)[0].mean(axis=1) for roof in roofs], 0, panels)
    plane = np.bincount(MONTH_OF_DAY, watts) * 24 / 1000 / DAYS_IN_MONTH
    return {"horizontal_sun": known.monthly_ghi.tolist(), "plane_sun": plane.tolist()}
