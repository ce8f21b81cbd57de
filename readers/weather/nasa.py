"""NASA POWER's climatology, monthly, daily and hourly data. The unit depends on the community asked for."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from calculations.errors import refusal
from calculations.notes import Note, note
from readers.tables import Table, month_number
from readers.weather.data import Origin
from readers.weather.geography import nearest
from readers.weather.observations import Clock, Observations
from readers.weather.sheet import LIMITS, Sheet, dig, dig_number, key_of, sheet_of, sheet_under

SOURCE = "NASA POWER"
ALL_SKY = "ALLSKY_SFC_SW_DWN"
PARAMETERS = {"ghi": ALL_SKY, "dni": "ALLSKY_SFC_SW_DNI", "dhi": "ALLSKY_SFC_SW_DIFF", "temp_c": "T2M"}
FILL_VALUES = (-999.0, -99.0)
# To kWh/m² a day, and to W/m². The units are spelt as keys.
DAILY_UNITS = {"kwhrm2day": 1, "kwhm2day": 1, "mjm2day": 1 / 3.6, "wm2": 0.024, "whm2day": 0.001}
HOURLY_UNITS = {"whm2": 1, "wm2": 1, "mjhr": 1000 / 3.6, "mjm2hr": 1000 / 3.6, "kwhrm2": 1000}


@dataclass(frozen=True)
class _Heading:
    origin: Origin
    unit: str | None
    fill_value: float | None
    is_utc: bool


def _is_header(keys: set[str]) -> bool:
    return {"parameter", "jan", "dec"} <= keys or ("year" in keys and bool(keys & {"doy", "dy"}))


def read_nasa_table(table: Table, near: tuple[float, float] | None) -> Observations | None:
    if (sheet := sheet_under(table, _is_header)) is None:
        return None
    origin = Origin(SOURCE, sheet.stated("latitude"), sheet.stated("longitude"))
    if sheet.find("lat") is not None and sheet.find("lon") is not None:
        points = np.column_stack([sheet.numbers(sheet.find("lat")), sheet.numbers(sheet.find("lon"))])
        point = points[nearest(points, near)[0]]
        origin, sheet = Origin(SOURCE, *point.tolist()), sheet.only((points == point).all(axis=1))
    unit = re.search(rf"^{ALL_SKY}\b.*\((.*)\)", sheet.text, re.IGNORECASE | re.MULTILINE)
    is_utc = bool(re.search(r"\butc\b", sheet.text, re.IGNORECASE))
    heading = _Heading(origin, unit[1] if unit else None, sheet.stated("availability range"), is_utc)
    return _observations(
        _from_columns(sheet) if sheet.find("jan") is None else _from_month_columns(sheet), heading
    )


def _no_all_sky() -> Exception:
    return refusal("", "The file lacks the parameter {name}, the sun on the horizontal.", name=ALL_SKY)


def _from_columns(sheet: Sheet) -> pd.DataFrame:
    columns = {name: sheet.find(key_of(parameter)) for name, parameter in PARAMETERS.items()}
    if columns["ghi"] is None:
        raise _no_all_sky()
    rows = pd.DataFrame({"line": sheet.lines} | {name: sheet.numbers(at) for name, at in columns.items()})
    ranges = {"year": (1900, 2200), "mo": (1, 12), "dy": (1, 31), "doy": (1, 366), "hr": (0, 23)}
    for key, (lowest, highest) in ranges.items():
        if (column := sheet.find(key)) is not None:
            rows[key] = sheet.whole_numbers(column, lowest, highest)
    if "doy" in rows:
        days = pd.to_datetime(rows["year"].astype(str), format="%Y") + pd.to_timedelta(rows["doy"] - 1, "D")
        rows["mo"], rows["dy"] = days.dt.month, days.dt.day
    if "mo" not in rows:
        raise refusal("", "These columns were not found: {columns}.", columns="MO")
    return rows.rename(columns={"mo": "month", "dy": "day"})


def _from_month_columns(sheet: Sheet) -> pd.DataFrame:
    months = {month: i for i, name in enumerate(sheet.header) if (month := month_number(name))}
    names = np.array([key_of(cell) for cell in sheet.cells[:, sheet.find("parameter")]])
    year_column = sheet.find("year")

    def rows_of(measure: str) -> pd.DataFrame:
        own = sheet.only(names == key_of(PARAMETERS[measure]))
        years = 0 if year_column is None else own.whole_numbers(year_column, 1900, 2200)
        return pd.concat(
            pd.DataFrame({"line": own.lines, "year": years, "month": month, measure: own.numbers(column)})
            for month, column in months.items()
        )

    if key_of(ALL_SKY) not in names:
        raise _no_all_sky()
    if "t2m" not in names:
        return rows_of("ghi").reset_index(drop=True)
    temperatures = rows_of("temp_c").drop(columns="line").drop_duplicates(["year", "month"])
    return rows_of("ghi").merge(temperatures, "left", ["year", "month"])


def read_nasa_json(document: Any, near: tuple[float, float] | None) -> Observations | None:
    features = dig(document, "features")
    features = features if isinstance(features, list) else [document]
    if not isinstance(dig(features, 0, "properties", "parameter"), dict):
        return None
    points = [
        [dig_number(feature, "geometry", "coordinates", axis) for axis in (1, 0)] for feature in features
    ]
    at = nearest(np.array(points, float), near)[0] if len(points) > 1 else 0
    series = {name: dig(features[at], "properties", "parameter", name) for name in PARAMETERS.values()}
    if not isinstance(series[ALL_SKY], dict):
        raise _no_all_sky()
    LIMITS.check_rows(len(series[ALL_SKY]))
    stamps = {key: stamp for key in series[ALL_SKY] if (stamp := _stamp(key))}
    parts = list(next(iter(stamps.values()), {}))
    rows = (
        [*map(stamp.get, parts), *(dig(values, key) for values in series.values())]
        for key, stamp in stamps.items()
    )
    unit = dig(document, "parameters", ALL_SKY, "units") or dig(
        document, "parameterInformation", ALL_SKY, "units"
    )
    heading = _Heading(
        Origin(SOURCE, points[at][0], points[at][1]),
        str(unit) if unit else None,
        dig_number(document, "header", "fill_value"),
        str(dig(document, "header", "time_standard")).upper() == "UTC",
    )
    return _observations(_from_columns(sheet_of([*parts, *series], rows)), heading)


def _stamp(key: str) -> dict[str, str] | None:
    """JAN, 202401, 20240131 or 2024013123. The year's mean, ANN or month 13, has none."""
    if match := re.fullmatch(r"(?P<year>\d{4})?(?P<mo>\d\d?)(?P<dy>\d\d)?(?P<hr>\d\d)?", key):
        return (
            None if match["mo"] == "13" else {name: part for name, part in match.groupdict().items() if part}
        )
    return {"mo": str(month)} if (month := month_number(key)) else None


def _observations(rows: pd.DataFrame, heading: _Heading) -> Observations:
    is_hourly = "hr" in rows
    factor, warnings = _factor(heading.unit, is_hourly)
    for name in PARAMETERS.keys() & set(rows):
        values = rows[name].mask(rows[name].isin([*FILL_VALUES, heading.fill_value]))
        rows[name] = values if name == "temp_c" else values * factor
    if not is_hourly:
        rows = rows.drop(columns=["dni", "dhi"], errors="ignore")
        return Observations(heading.origin, "days" if "day" in rows else "months", rows, warnings=warnings)
    # NASA's "local solar time" is the whole hour of the 15° band, and its stamps start the hour.
    longitude = heading.origin.longitude
    offset = 0 if heading.is_utc else None if longitude is None else round(longitude / 15)
    return Observations(
        heading.origin, "intervals", rows.assign(second=rows["hr"] * 3600), Clock(offset), warnings
    )


def _factor(unit: str | None, is_hourly: bool) -> tuple[float, list[Note]]:
    if unit is None:
        taken = "W/m²" if is_hourly else "kWh/m²"
        return 1, [
            note(
                "weather_unit_assumed", "The file does not state its unit. It was read as {unit}.", unit=taken
            )
        ]
    factor = (HOURLY_UNITS if is_hourly else DAILY_UNITS).get(key_of(unit))
    if factor is None:
        raise refusal(
            "",
            "The unit “{unit}” is not known. Export the file for the Renewable Energy community.",
            unit=unit[:40],
        )
    return factor, []
