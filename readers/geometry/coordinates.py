"""Latitude and longitude in a table's row."""

import re

from calculations.errors import InputError, refusal
from readers.tables import Record
from readers.tables.base import shown

COLUMNS = {
    "latitude": ("Latitude", "lat", "latitud", "y"),
    "longitude": ("Longitude", "lon", "long", "lng", "longitud", "x"),
}
# O is oeste and L is leste.
HEMISPHERES = {"latitude": {"N": 1, "S": -1}, "longitude": {"E": 1, "L": 1, "W": -1, "O": -1}}
_NUMBER = r"(\d+(?:[.,]\d*)?|[.,]\d+)"
_ANGLE = re.compile(
    rf"([A-Z]?) ?([+-]?) ?{_NUMBER}(?: ?[°º](?: ?{_NUMBER} ?['′’](?: ?{_NUMBER} ?(?:[\"″”]|'')?)?)?)? ?([A-Z]?)",
    re.ASCII,
)
_SCIENTIFIC = re.compile(r"[+-]?\d[.,]?\d*E[+-]?\d{1,2}", re.ASCII)


def _degrees(text: str, key: str) -> float | None:
    """A lone mark is always decimal here, and a hemisphere's letter is no unit to drop."""
    if _SCIENTIFIC.fullmatch(text):
        return float(text.replace(",", "."))
    if len(text) > 60 or not (match := _ANGLE.fullmatch(text)):
        return None
    before, sign, *parts, after = match.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    side = HEMISPHERES[key].get(before + after) if before or after else -1 if sign == "-" else 1
    if side is None or (sign == "-" and side > 0) or max(minutes, seconds) >= 60:
        return None
    return side * (degrees + minutes / 60 + seconds / 3600)


def _angle(record: Record, key: str) -> float:
    cell = record.cell(key)
    if not isinstance(cell, str):
        return float(cell)
    value = _degrees(" ".join(cell.upper().replace("−", "-").replace("–", "-").lstrip("'").split()), key)
    if value is None:
        raise refusal(
            "",
            "Line {line}: “{value}” under {column} is not a coordinate in degrees.",
            line=str(record.line),
            value=shown(cell),
            column=record.heading(key),
        )
    return value


def point_of(record: Record) -> list[float]:
    latitude, longitude = _angle(record, "latitude"), _angle(record, "longitude")
    if 90 < abs(latitude) <= 180 and abs(longitude) <= 90:
        raise swapped_at(record.line)
    if abs(latitude) > 90 or abs(longitude) > 180:
        raise refusal(
            "",
            "Line {line}: latitude goes from -90 to 90, and longitude from -180 to 180.",
            line=str(record.line),
        )
    return [latitude, longitude]


def swapped_at(line: int) -> InputError:
    return refusal("", "Line {line}: the latitude and longitude look swapped.", line=str(line))
