"""Weather files of any maker, as one year of sun."""

from readers.weather.data import WeatherData
from readers.weather.reading import read_atlas, read_nasa_days, read_weather

__all__ = ["WeatherData", "read_atlas", "read_nasa_days", "read_weather"]
