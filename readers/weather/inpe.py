"""INPE's Brazilian Solar Energy Atlas, by town or on its grid. Some of its states are wrong, so only coordinates count."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calculations.errors import refusal
from calculations.notes import note
from readers.tables import Table, fold, month_number, text_of
from readers.tables.base import Floats
from readers.weather.data import Origin, WeatherData
from readers.weather.geography import nearest
from readers.weather.observations import MOST_KWH_M2_A_DAY
from readers.weather.sheet import Sheet, key_of, sheet_under

FAR_KM = 100
LEAST_KWH_M2_A_DAY = 0.5
# The atlas's other tables have the very same columns, so only the file's name tells them apart.
_OTHER_TABLES = re.compile(r"\b(direct normal|diffuse|tilted|par means|direta|difusa|inclinado)\b")


class AtlasPoint(NamedTuple):
    latitude: float
    longitude: float
    name: str
    daily_irradiation: list[float]

    def weather(self, km: float) -> WeatherData:
        where = ", ".join(filter(None, [self.name, f"{km:.0f} km" if km >= 1 else ""]))
        source = "INPE/LABREN" + (f" ({where})" if where else "")
        data = WeatherData(
            Origin(source, self.latitude, self.longitude), "month", np.array(self.daily_irradiation)
        )
        if km > FAR_KM:
            data.warnings.append(
                note("weather_far", "The file's nearest place is {km} km from the site.", km=round(km))
            )
        return data


def nearest_point(points: Sequence[AtlasPoint], near: tuple[float, float] | None) -> tuple[AtlasPoint, float]:
    index, km = nearest(np.array([point[:2] for point in points]), near)
    return points[index], km


def _is_header(keys: set[str]) -> bool:
    months = {month_number(key) for key in keys} - {None}
    located = keys & {"lat", "latitude"} and keys & {"lon", "longitude"}
    return bool(located) and len(months) == 12 and "parameter" not in keys


def atlas_points(table: Table, name: str) -> list[AtlasPoint] | None:
    if (sheet := sheet_under(table, _is_header)) is None:
        return None
    if _OTHER_TABLES.search(fold(name)):
        raise refusal(
            "", "By its name, this is another of the atlas's tables. Send the global horizontal one."
        )
    latitudes, longitudes = _angles(sheet, 90, "lat", "latitude"), _angles(sheet, 180, "lon", "longitude")
    named = sheet.find("name", "nome", "municipio")
    names = [""] * len(latitudes) if named is None else [text_of(cell)[:80] for cell in sheet.cells[:, named]]
    return list(map(AtlasPoint, latitudes, longitudes, names, _means(sheet).tolist()))


def _angles(sheet: Sheet, most: int, *keys: str) -> list[float]:
    column = sheet.find(*keys) or 0
    angles = sheet.numbers(column)
    if (wrong := ~(np.abs(angles) <= most)).any():
        raise sheet.out_of_range(int(wrong.argmax()), column, -most, most)
    return angles.tolist()


def _means(sheet: Sheet) -> Floats:
    """In kWh/m² a day. INPE writes Wh, and installers often keep a copy in kWh."""
    places = {month_number(key_of(name)): i for i, name in enumerate(sheet.header)}
    columns = [places[month] for month in range(1, 13)]
    values = np.column_stack([sheet.numbers(column) for column in columns])
    scale = 1000 if (values > 100).mean() > 0.5 else 1
    lowest, highest = LEAST_KWH_M2_A_DAY * scale, MOST_KWH_M2_A_DAY * scale
    if len(wrong := np.argwhere(~((values >= lowest) & (values <= highest)))):
        raise sheet.out_of_range(wrong[0, 0], columns[wrong[0, 1]], lowest, highest)
    return values / scale
