"""The sun that really shone, for judging a plant's output."""

from datetime import date

from calculations.errors import InputError
from sun import http
from sun.providers import NASA_POWER, WORKER_SECONDS


def fetch_daily_irradiation(latitude: float, longitude: float, first: date, last: date) -> dict[date, float]:
    """NASA POWER's kWh/m² on the horizontal for each local day. It waits on the network: call it in a job.

    Days that NASA does not have, usually the last week, are left out. It is empty when the provider is
    switched off, and raises `SunUnavailable` when the provider fails.
    """
    from readers.weather import read_nasa_days

    if not NASA_POWER.base_url or last < first:
        return {}
    query: http.Query = {
        "parameters": "ALLSKY_SFC_SW_DWN",
        "community": "RE",
        "format": "JSON",
        "time-standard": "LST",
        "latitude": round(latitude, 2),
        "longitude": round(longitude, 2),
        "start": f"{first:%Y%m%d}",
        "end": f"{last:%Y%m%d}",
    }
    body = http.get(NASA_POWER.base_url + "/temporal/daily/point", query, WORKER_SECONDS, attempts=3)
    try:
        days = read_nasa_days("NASA POWER.json", body)
    except InputError as error:
        raise http.SunUnavailable(str(error)) from error
    return {day: value for day, value in days.items() if first <= day <= last}
