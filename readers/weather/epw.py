"""EnergyPlus weather files: local standard time, and hour 1 is the one that ends at 01:00."""

import numpy as np
import pandas as pd

from calculations.errors import refusal
from readers.tables import Table, is_number, parse_number, text_of
from readers.weather.data import Origin
from readers.weather.observations import Clock, Observations
from readers.weather.pvgis import USUAL_LAG_HOURS
from readers.weather.sheet import HEADER_WITHIN, Sheet, key_of, no_rows

COLUMNS = {
    "year": 0,
    "month": 1,
    "day": 2,
    "hour": 3,
    "minute": 4,
    "temp_c": 6,
    "ghi": 13,
    "dni": 14,
    "dhi": 15,
}
MISSING_FROM = {"temp_c": 99.9, "ghi": 9999, "dni": 9999, "dhi": 9999}
WIDTH = 16


def read_epw(table: Table) -> Observations | None:
    head = table.cells[:HEADER_WITHIN]
    labels = [key_of(cell) for cell in head[:, 0]]
    if "location" not in labels or "dataperiods" not in labels:
        return None
    first = labels.index("dataperiods") + 1
    if table.width < WIDTH or first == len(table):
        raise no_rows()
    remarks = {i: " ".join(map(text_of, row)) for i, row in enumerate(head[:first])}
    cells = table.cells[first:, list(COLUMNS.values())]
    sheet = Sheet(list(COLUMNS), cells, table.lines[first:], remarks, table.separator)
    origin, zone = _location(table, labels.index("location"))
    return Observations(origin, "intervals", _rows(sheet), _clock(sheet, origin, zone))


def _location(table: Table, at: int) -> tuple[Origin, float]:
    row, line = table.cells[at].tolist(), int(table.lines[at])
    while row[-1] == "":
        row.pop()
    # From the end, since a town's name may hold a comma.
    cells = row[-4:-1]
    if len(row) < 10 or not all(map(is_number, cells)):
        raise refusal(
            "", "Line {line} must end with latitude, longitude, time zone and elevation.", line=str(line)
        )
    latitude, longitude, zone = (parse_number(c, "," if "," in text_of(c) else ".") or 0 for c in cells)
    if not -12 <= zone <= 14:
        raise refusal(
            "", "Line {line} must end with latitude, longitude, time zone and elevation.", line=str(line)
        )
    town, maker = text_of(row[1]), text_of(row[-6])
    is_pvgis = (key_of(town), key_of(maker)) == ("unknown", "ecmwfera")
    return Origin("PVGIS" if is_pvgis else f"EPW {town} ({maker})", latitude, longitude), zone


def _clock(sheet: Sheet, origin: Origin, zone: float) -> Clock:
    if origin.source != "PVGIS":
        return Clock(zone)
    # PVGIS names a time zone but writes UTC, and counts its offset from the hour's end.
    lag = sheet.stated("time offset")
    return Clock(0, USUAL_LAG_HOURS, is_exact=False) if lag is None else Clock(0, lag % 1)


def _rows(sheet: Sheet) -> pd.DataFrame:
    place = list(COLUMNS).index
    minutes = sheet.whole_numbers(place("minute"), 0, 60)
    ends = np.where(minutes == 0, 60, minutes)
    rows = {
        "line": sheet.lines,
        "year": sheet.whole_numbers(place("year"), 0, 9999),
        "month": sheet.whole_numbers(place("month"), 1, 12),
        "day": sheet.whole_numbers(place("day"), 1, 31),
        "second": (sheet.whole_numbers(place("hour"), 1, 24) - 1) * 3600 + (ends - ends.min()) * 60,
    }
    measures = {name: sheet.numbers(place(name)) for name in MISSING_FROM}
    return pd.DataFrame(
        rows | {name: np.where(v >= MISSING_FROM[name], np.nan, v) for name, v in measures.items()}
    )
