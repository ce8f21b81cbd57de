"""A site's monthly sun and temperature: what the document gives, or else the nearest known."""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import DAYS_IN_MONTH, Floats
from calculations.document.site import Site, Weather
from calculations.notes import GIVEN, Remarks, assumption, note
from calculations.weather.cities import CITIES, City

EARTH_RADIUS_KM = 6371.0
FAR_KM = 100


@dataclass(frozen=True)
class Climate:
    monthly_ghi: Floats
    """kWh/m² a day."""
    monthly_temp_c: Floats


def nearest_city(latitude: float, longitude: float) -> tuple[City, float]:
    """The city and its great-circle distance in km."""
    north, east = np.radians([(city.latitude, city.longitude) for city in CITIES]).T
    lat, lon = np.radians([latitude, longitude])
    haversine = np.sin((north - lat) / 2) ** 2 + np.cos(lat) * np.cos(north) * np.sin((east - lon) / 2) ** 2
    index = int(haversine.argmin())
    return CITIES[index], float(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(min(haversine[index], 1))))


def monthly_sun(site: Site, weather: Weather, remarks: Remarks) -> Floats:
    if weather.monthly_ghi is not None:
        ghi = np.array(weather.monthly_ghi)
        source = note("named_source", "{source}", source=weather.source) if weather.source else GIVEN
    else:
        city, distance = nearest_city(*site.coordinates)
        ghi, km = np.array(city.monthly_ghi), round(distance)
        source = note(
            "nearest_city", "{source}, for {city}, {km} km away", source=city.source, city=city.name, km=km
        )
        if distance > FAR_KM:
            remarks.warn(
                note(
                    "sun_far_away",
                    "The sun data is from {city}, {km} km away. Local values would be more accurate.",
                    city=city.name,
                    km=km,
                )
            )
    mean = round(float(np.average(ghi, weights=DAYS_IN_MONTH)), 2)
    remarks.assume(assumption("weather.monthly_ghi", "Sun on the horizontal, kWh/m² a day", mean, "", source))
    return ghi


def lowland_temperature(latitude: float) -> Floats:
    """A rough climate from latitude alone. Each degree too warm costs only about 0.35% of the yield."""
    mean = max(27 - 0.0065 * latitude**2, -5)
    warmest = 6.3 if latitude > 0 else 0.3
    return mean + 0.15 * abs(latitude) * np.cos((np.arange(12) - warmest) * np.pi / 6)


def climate(site: Site, weather: Weather, remarks: Remarks) -> Climate:
    ghi = monthly_sun(site, weather, remarks)
    known = weather.monthly_temp_c is not None
    temperature = np.array(weather.monthly_temp_c) if known else lowland_temperature(site.coordinates[0])
    source = GIVEN if known else note("from_latitude", "Estimated from the latitude")
    mean = round(float(temperature.mean()), 1)
    remarks.assume(
        assumption("weather.monthly_temp_c", "Mean air temperature, °C", mean, "", source, confirmed=known)
    )
    return Climate(ghi, temperature)
