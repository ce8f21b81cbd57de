"""PVGIS's typical year, hourly series, monthly sums and daily profile, and tables with pvlib's names."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from calculations.arrays import DAYS_IN_MONTH
from calculations.errors import refusal
from calculations.notes import note
from readers.tables import Doubt, Table, month_number, parse_dates
from readers.tables.base import Floats, Ints
from readers.tables.dates import ABSENT, DAY, Dates
from readers.weather.data import Origin
from readers.weather.observations import Clock, Observations
from readers.weather.sheet import LIMITS, NUMBER, Sheet, dig, dig_number, key_of, sheet_of, sheet_under

# The satellite sees Europe some ten minutes past the hour.
USUAL_LAG_HOURS = 1 / 6
GLOBAL = ("gh", "ghi", "globalhorizontalirradiance")
BEAM = ("gbn", "dni", "directnormalirradiance")
DIFFUSE = ("gdh", "dhi", "diffusehorizontalirradiance")
TEMPERATURE = ("t2m", "tempair", "tamb", "drybulbtemperature", "td", "t24h")
IN_PLANE = ("gi", "g", "poaglobal")
COMPONENTS = (("gbi", "bi", "poadirect"), ("gdi", "di", "poaskydiffuse"), ("gri", "ri", "poagrounddiffuse"))
# The optimal plane goes before a chosen one, because its slope is the one that the text states first.
MONTHLY = ("hhm", "hh", "hioptm", "hopt", "hid", "him")
HORIZONTAL_MONTHLY = MONTHLY[:2]
# A month's sum in kWh/m² stays under this, and a sunny day's in Wh/m² is well over it.
MOST_KWH_A_MONTH = 400
_SUN = re.compile(rf"(?:{'|'.join((*GLOBAL, *IN_PLANE, *COMPONENTS[0], *MONTHLY))})(?:wm2)?")
_TIME = re.compile(r"time.*|date.*|utc.*|data(hora)?|fecha")


@dataclass(frozen=True)
class _Heading:
    """What the text or JSON around the table says. The azimuth is PVGIS's: 0 south, 90 west."""

    origin: Origin
    slope: float | None
    azimuth: float | None
    lag_hours: float | None
    is_pvgis: bool = True
    time_format: str = ""


def _is_header(keys: set[str]) -> bool:
    return any(map(_SUN.fullmatch, keys)) and ("month" in keys or any(map(_TIME.fullmatch, keys)))


def read_pvgis_table(table: Table, name: str, month: int | None) -> Observations | None:
    if (sheet := sheet_under(table, _is_header)) is None:
        return None
    database = re.search(r"PVGIS-\w+", sheet.text, re.IGNORECASE)
    is_pvgis = bool(
        re.search("pvgis|results for", sheet.text, re.IGNORECASE) or sheet.find("gh", "gi", "gbi", "hhm")
    )
    source = database[0].upper() if database else "PVGIS" if is_pvgis else name
    heading = _Heading(
        Origin(source, _angle(sheet, "latitude"), _angle(sheet, "longitude")),
        sheet.stated("slope|inclination"),
        sheet.stated("azimuth"),
        sheet.stated("time offset"),
        is_pvgis,
    )
    return _observations(sheet, heading, month)


def _angle(sheet: Sheet, label: str) -> float | None:
    """In decimal degrees, or like 41°27'11" North."""
    sides = "north|south" if label == "latitude" else "east|west"
    pattern = rf"({NUMBER})(?:[^\d\n]{{1,4}}?({NUMBER}))?(?:\W{{1,3}}?({NUMBER}))?\W{{0,5}}({sides})\b"
    stating = "\n".join(re.findall(r"(?:latitude|longitude|location).*", sheet.text, re.IGNORECASE))
    if match := re.search(pattern, stating.replace(",", "."), re.IGNORECASE):
        degrees = sum(abs(float(match[place + 1] or 0)) / 60**place for place in range(3))
        return round(-degrees if match[4].lower() in ("south", "west") else degrees, 5)
    return sheet.stated(label)


def read_pvgis_json(document: Any, month: int | None) -> Observations | None:
    lists = [dig(document, "outputs", key) for key in ("tmy_hourly", "hourly", "daily_profile", "monthly")]
    lists.append(dig(document, "outputs", "monthly", "fixed"))
    items = next((items for items in lists if isinstance(dig(items, 0), dict)), None)
    if items is None or not _is_header(set(map(key_of, items[0]))):
        return None
    header = list(items[0])
    LIMITS.check_size(len(items), len(header))
    sheet = sheet_of(header, ([dig(item, key) for key in header] for item in items))
    inputs = dig(document, "inputs")
    is_optimal = sheet.find("hioptm") is not None
    planes = [("mounting_system", "fixed"), ("plane", "fixed")]
    planes.append(("plane", "fixed_inclined_optimal" if is_optimal else "fixed_inclined"))
    plane = next(filter(None, (dig(inputs, *path) for path in planes)), None)
    heading = _Heading(
        Origin(
            str(dig(inputs, "meteo_data", "radiation_db") or "PVGIS"),
            dig_number(inputs, "location", "latitude"),
            dig_number(inputs, "location", "longitude"),
        ),
        dig_number(plane, "slope", "value"),
        dig_number(plane, "azimuth", "value"),
        dig_number(inputs, "location", "irradiance_time_offset"),
        time_format=str(dig(inputs, "time_format") or "UTC"),
    )
    return _observations(sheet, heading, month)


def _on_plane(heading: _Heading) -> Origin:
    if heading.slope is None or (heading.slope and heading.azimuth is None):
        raise refusal(
            "",
            "The sun is on a plane, but the file gives no fixed slope and azimuth. Export it for a fixed plane.",
        )
    azimuth = None if heading.azimuth is None else (heading.azimuth + 180) % 360
    return replace(heading.origin, tilt=heading.slope, azimuth=azimuth)


def _observations(sheet: Sheet, heading: _Heading, month: int | None) -> Observations:
    times = [i for i, name in enumerate(sheet.header) if _TIME.fullmatch(key_of(name))]
    if not times:
        return _monthly(sheet, heading)
    rows = pd.DataFrame({"line": sheet.lines, "temp_c": sheet.numbers(sheet.find(*TEMPERATURE))})
    if (column := sheet.find(*GLOBAL)) is not None:
        origin, rows["ghi"] = heading.origin, sheet.numbers(column)
        rows["dni"], rows["dhi"] = sheet.numbers(sheet.find(*BEAM)), sheet.numbers(sheet.find(*DIFFUSE))
    else:
        origin, rows["ghi"] = _on_plane(heading), _in_plane(sheet)
    stamps = parse_dates(sheet.cells[:, times[0]], sheet.lines)
    if len(times) > 1 and (stamps.seconds == ABSENT).all():
        stamps.seconds = parse_dates(sheet.cells[:, times[1]], sheet.lines).seconds
    label = sheet.header[times[0]] + " " + heading.time_format
    if (stamps.days == ABSENT).all():
        rows["month"], rows["second"] = _profile_months(sheet, month), stamps.seconds % DAY
        return Observations(origin, "mean_day", rows, _profile_clock(sheet, heading, label))
    if (stamps.days == ABSENT).any():
        raise refusal("", "Line {line} has a time but no date.", line=str(sheet.lines[stamps.days.argmin()]))
    moments, clock = _moments(stamps, heading, label)
    rows = rows.assign(year=moments.year, month=moments.month, day=moments.day)
    rows["second"] = moments.hour * 3600 + moments.minute * 60
    return Observations(origin, "intervals", rows, clock)


def _in_plane(sheet: Sheet) -> Floats:
    if (column := sheet.find(*IN_PLANE)) is not None:
        return sheet.numbers(column)
    beam, sky, ground = (sheet.find(*keys) for keys in COMPONENTS)
    if beam is None or sky is None:
        raise refusal("", "The file has no global irradiance. Export it again with that column.")
    return sheet.numbers(beam) + sheet.numbers(sky) + np.nan_to_num(sheet.numbers(ground))


def _named_offset(label: str) -> float | None:
    match = re.search(r"utc ?([-+]\d\d?(?:\.\d+)?)?", label, re.IGNORECASE)
    return float(match[1] or 0) if match else None


def _moments(stamps: Dates, heading: _Heading, label: str) -> tuple[pd.DatetimeIndex, Clock]:
    local, offset = stamps.local, _named_offset(label)
    if (stamps.offsets != ABSENT).all():
        # Into standard time, where the stamps follow clock changes.
        local, offset = local - stamps.offsets + stamps.offsets.min(), float(stamps.offsets.min() / 3600)
    elif offset is None and heading.is_pvgis:
        offset = 0
    moments = pd.DatetimeIndex(local.astype("datetime64[s]"))
    if heading.lag_hours is not None and abs(heading.lag_hours) <= 1:
        return moments, Clock(offset, heading.lag_hours)
    if np.all(local % 3600):
        # An hourly series is stamped with the very minute of each reading.
        return moments, Clock(offset, 0)
    keeps_pvgis_name = "time(utc)" in label.lower()
    return moments, Clock(
        offset, USUAL_LAG_HOURS if heading.is_pvgis or keeps_pvgis_name else None, is_exact=False
    )


def _profile_clock(sheet: Sheet, heading: _Heading, label: str) -> Clock:
    if sheet.find("g") is not None and heading.origin.longitude is not None and _named_offset(label) is None:
        # The older text is in solar time, and 05:07 stands for 05:07:30.
        return Clock(heading.origin.longitude / 15, 30 / 3600)
    return Clock(_named_offset(label), USUAL_LAG_HOURS)


def _profile_months(sheet: Sheet, month: int | None) -> Ints:
    if (column := sheet.find("month")) is not None:
        return sheet.months(column)
    months = np.full(len(sheet.lines), month or 0)
    for line, text in sheet.remarks.items():
        if (match := re.match(r"results for\W+(\w+)", text, re.IGNORECASE)) and (
            named := month_number(match[1])
        ):
            months[sheet.lines > line] = named
    if not months.all():
        raise Doubt(note("doubt", "The file does not say which month its day stands for."), "month")
    return months


def _monthly(sheet: Sheet, heading: _Heading) -> Observations:
    column, month_column, year_column = sheet.find(*MONTHLY), sheet.find("month"), sheet.find("year")
    if column is None or month_column is None:
        raise refusal("", "The file has no global irradiance. Export it again with that column.")
    key, months, values = key_of(sheet.header[column]), sheet.months(month_column), sheet.numbers(column)
    years = np.ones_like(months) if year_column is None else sheet.whole_numbers(year_column, 1900, 2200)
    if not key.endswith("m") and (values > MOST_KWH_A_MONTH).any():
        values = values / 1000
    elif key != "hid":
        values = values / (DAYS_IN_MONTH[months - 1] + ((months == 2) & (years % 4 == 0)))
    origin = heading.origin
    if key not in HORIZONTAL_MONTHLY:
        # The monthly tool's planes face the equator.
        towards_equator = 0 if (origin.latitude or 0) >= 0 else 180
        origin = _on_plane(
            heading if heading.azimuth is not None else replace(heading, azimuth=towards_equator)
        )
    rows = {"line": sheet.lines, "year": years, "month": months, "ghi": values}
    return Observations(
        origin, "months", pd.DataFrame(rows | {"temp_c": sheet.numbers(sheet.find(*TEMPERATURE))})
    )
