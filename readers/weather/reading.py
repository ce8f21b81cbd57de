"""Tells the formats apart by their content."""

import json
import re
from collections.abc import Sequence
from datetime import date
from typing import Any

from calculations.errors import InputError, refusal
from readers.tables import decode, naming, open_tables
from readers.tables.text import blocks_of
from readers.weather.data import WeatherData
from readers.weather.epw import read_epw
from readers.weather.inpe import AtlasPoint, atlas_points, nearest_point
from readers.weather.nasa import read_nasa_json, read_nasa_table
from readers.weather.observations import Observations, joined
from readers.weather.pvgis import read_pvgis_json, read_pvgis_table
from readers.weather.sheet import LIMITS
from readers.weather.typical import typical_year

MOST_FILES = 36


def read_weather(
    files: Sequence[tuple[str, bytes]], month: str | None = None, near: tuple[float, float] | None = None
) -> WeatherData:
    """`month` (YYYY-MM) serves a daily profile that names none. `near` chooses among a file's places."""
    if not 0 < len(files) <= MOST_FILES:
        raise refusal("", "Send from 1 to {count} weather files.", count=MOST_FILES)
    LIMITS.check_bytes(sum(len(content) for _name, content in files))
    month_number = _month(month)
    parts: list[tuple[str, Observations]] = []
    for name, content in files:
        with naming(name):
            found = _read_file(name, content, month_number, near)
            if isinstance(found, WeatherData):
                if len(files) > 1:
                    raise refusal("", "Send the atlas by itself, without other files.")
                return found
            parts += [(name, part) for part in found]
            LIMITS.check_rows(sum(len(part.rows) for _name, part in parts))
    observed = joined(parts)
    longitude = observed.origin.longitude
    with naming(files[0][0]):
        return typical_year(observed, near[1] if longitude is None and near else longitude)


def read_atlas(name: str, content: bytes) -> list[AtlasPoint]:
    with naming(name):
        for table in open_tables(content, name, LIMITS):
            if points := atlas_points(table, name):
                return points
        raise refusal("", "This is not INPE's atlas, which has the columns LON, LAT and JAN to DEC.")


def read_nasa_days(name: str, content: bytes) -> dict[date, float]:
    """kWh/m² for each day that has a value."""
    with naming(name):
        observed = read_nasa_json(_json(content), None)
        if observed is None or observed.kind != "days":
            raise _not_weather()
        rows = observed.rows.dropna(subset="ghi")
        try:
            return {date(row.year, row.month, row.day): float(row.ghi) for row in rows.itertuples()}
        except ValueError:
            raise _not_weather() from None


def _month(text: str | None) -> int | None:
    if text and not re.fullmatch(r"\d{4}-(0[1-9]|1[0-2])", text):
        raise refusal("month", "Write the month like 2025-04.")
    return int(text[5:]) if text else None


def _not_weather() -> InputError:
    return refusal(
        "", "No sun data was found. Send an EPW file, or one from PVGIS, NASA POWER or INPE's atlas."
    )


def _read_file(
    name: str, content: bytes, month: int | None, near: tuple[float, float] | None
) -> list[Observations] | WeatherData:
    if (document := _json(content)) is not None:
        found = [read_pvgis_json(document, month) or read_nasa_json(document, near)]
    else:
        found = []
        for table in open_tables(content, name, LIMITS):
            if points := atlas_points(table, name):
                point, km = nearest_point(points, near)
                return point.weather(km)
            found.append(
                read_epw(table) or read_nasa_table(table, near) or read_pvgis_table(table, name, month)
            )
    if parts := [part for part in found if part]:
        return parts
    raise _not_weather()


def _json(content: bytes) -> Any:
    """None unless it is a JSON object. Read whole, since the place and the units lie apart from the lists."""
    # An opening brace, after any byte order mark and in any encoding.
    if not re.match(rb"[\xef\xbb\xbf\xff\xfe\0\s]*\{", next(blocks_of(content, LIMITS))):
        return None
    text = decode(b"".join(blocks_of(content, LIMITS)))
    LIMITS.check_rows(text.count("{") + text.count("["))
    if text.count(",") > LIMITS.cells:
        raise refusal("", "The file has more than {limit} cells.", limit=LIMITS.cells)
    try:
        return json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        raise refusal("", "Line {line} is not valid JSON.", line=str(error.lineno)) from None
    except RecursionError:
        raise _not_weather() from None
