"""A site's monthly sun and temperature: what the document gives, or else the nearest known."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calculations.arrays import DAYS_IN_MONTH, MONTH_OF_DAY, Floats
from calculations.document.site import Site, Weather
from calculations.notes import GIVEN, Note, Remarks, assumption, note, translatable
from calculations.weather.cities import CITIES, City

EARTH_RADIUS_KM = 6371.0
FAR_KM = 100


@dataclass(frozen=True)
class Climate:
    monthly_ghi: Floats
    """kWh/m² a day."""
    monthly_temp_c: Floats


def distance_km(here: tuple[float, float], there: ArrayLike) -> Floats:
    """Along the great circle, to one or many (latitude, longitude)."""
    (lat, lon), (north, east) = np.radians(here), np.radians(there).T
    haversine = np.sin((north - lat) / 2) ** 2 + np.cos(lat) * np.cos(north) * np.sin((east - lon) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def nearest_city(latitude: float, longitude: float) -> tuple[City, float]:
    distances = distance_km((latitude, longitude), [(city.latitude, city.longitude) for city in CITIES])
    return CITIES[int(distances.argmin())], float(distances.min())


def sky_coordinates(site: Site, weather: Weather) -> tuple[float, float]:
    """Measured hours keep the sun's path of the place where they were taken."""
    if (
        weather.latitude is not None
        and weather.longitude is not None
        and (weather.hourly or site.latitude is None)
    ):
        return weather.latitude, weather.longitude
    return site.coordinates


def _monthly_means(values: list[float]) -> Floats:
    return np.bincount(MONTH_OF_DAY, np.array(values).reshape(365, -1).mean(axis=1)) / DAYS_IN_MONTH


def monthly_sun(site: Site, weather: Weather, remarks: Remarks) -> Floats:
    if weather.hourly or weather.monthly_ghi:
        ghi = (
            _monthly_means(weather.hourly.ghi) * 24 / 1000
            if weather.hourly
            else np.array(weather.monthly_ghi)
        )
        source = _named(weather)
        if site.latitude is not None and weather.latitude is not None and weather.longitude is not None:
            km = round(float(distance_km(site.coordinates, (weather.latitude, weather.longitude))))
            if km > FAR_KM:
                remarks.warn(
                    note("sun_far_away", "The sun data is for a place {km} km from the site.", km=km)
                )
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
    label = (
        translatable("Sun on the panels, kWh/m² a day")
        if weather.plane
        else translatable("Sun on the horizontal, kWh/m² a day")
    )
    mean = round(float(np.average(ghi, weights=DAYS_IN_MONTH)), 2)
    remarks.assume(assumption("weather.monthly_ghi", label, mean, "", source))
    return ghi


def _named(weather: Weather) -> Note:
    return note("named_source", "{source}", source=weather.source) if weather.source else GIVEN


def lowland_temperature(latitude: float) -> Floats:
    """A rough climate from latitude alone. Each degree too warm costs only about 0.35% of the yield."""
    mean = max(27 - 0.0065 * latitude**2, -5)
    warmest = 6.3 if latitude > 0 else 0.3
    return mean + 0.15 * abs(latitude) * np.cos((np.arange(12) - warmest) * np.pi / 6)


def climate(site: Site, weather: Weather, remarks: Remarks) -> Climate:
    ghi = monthly_sun(site, weather, remarks)
    given = (
        _monthly_means(weather.hourly.temp_c)
        if weather.hourly and weather.hourly.temp_c
        else weather.monthly_temp_c
    )
    known = given is not None
    temperature = np.array(given) if known else lowland_temperature(sky_coordinates(site, weather)[0])
    source = _named(weather) if known else note("from_latitude", "Estimated from the latitude")
    mean = round(float(temperature.mean()), 1)
    remarks.assume(
        assumption("weather.monthly_temp_c", "Mean air temperature, °C", mean, "", source, confirmed=known)
    )
    return Climate(ghi, temperature)
