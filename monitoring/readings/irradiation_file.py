"""Daily irradiation from a table: dates in the first column, and kWh/m² or Wh/m² beside them."""

import re
from datetime import date

import numpy as np

from calculations.errors import refusal
from readers.tables import MEGABYTE, Limits, Table, fold, open_tables, parse_dates, parse_numbers

LIMITS = Limits(bytes=5 * MEGABYTE, rows=20_000, columns=100, unpacked_bytes=30 * MEGABYTE)
SUN_HEADER = re.compile(r"irrad|radia|insol|ghi|poa|hsp|wh m")
# No day has this many kWh/m², and hardly any so few Wh/m².
CLEARLY_WH = 100


def read_irradiation(name: str, content: bytes) -> dict[date, float]:
    tables = open_tables(content, name, LIMITS)
    if not tables or tables[0].width < 2:
        raise refusal("", "The file needs a column of dates and one of irradiation.")
    table = tables[0]
    dates = parse_dates(table.cells[:, 0], table.lines, likely_order="dmy", strict=False)
    rows = np.flatnonzero(dates.valid)
    if not len(rows):
        raise refusal("", "The file needs a column of dates and one of irradiation.")
    days = dates.days[rows]
    if dates.months_only or len(set(days.tolist())) < len(days):
        raise refusal("", "The file needs one row for each day.")
    column = _sun_column(table, rows[0])
    values = parse_numbers(table.cells[rows, column], table.lines[rows], likely_mark=".").values
    known = ~np.isnan(values)
    if not known.any():
        raise refusal("", "The file needs a column of dates and one of irradiation.")
    kwh_m2 = values[known] / (1000 if np.median(values[known]) > CLEARLY_WH else 1)
    return dict(zip(days[known].astype("datetime64[D]").tolist(), kwh_m2.tolist(), strict=True))


def _sun_column(table: Table, first_row: int) -> int:
    headers = [" ".join(map(fold, table.cells[:first_row, column])) for column in range(table.width)]
    named = [column for column in range(1, table.width) if SUN_HEADER.search(headers[column])]
    if len(named) != 1 and table.width > 2:
        raise refusal("", "Leave only one column of irradiation beside the dates.")
    return named[0] if named else 1
