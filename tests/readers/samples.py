"""Small files of our own, in the layouts that portals and utilities export."""

import io
from datetime import datetime, timedelta

import xlsxwriter

from readers.series import Options, read_series

SUNNY_HOURS = [0] * 7 + [1, 2, 3, 4, 5, 6, 5, 4, 3, 2, 1] + [0] * 6
"""36 kWh."""


def read(content, kind="production", name="export.csv", **options):
    content = content.encode() if isinstance(content, str) else content
    return read_series([(name, content)], kind, Options(**{"timezone": "Europe/Lisbon", **options}))


def moments(first, count, minutes=60):
    return [datetime.fromisoformat(first) + timedelta(minutes=minutes * index) for index in range(count)]


def hourly(header, row, days=2, first="2025-06-14"):
    """`row` is a template of the time `t`, the hour's energy `e`, the day's so far `d` and the lifetime's `c`."""
    lines, lifetime, today = [header], 5000, 0
    for moment in moments(first, 24 * days):
        energy = SUNNY_HOURS[moment.hour]
        today, lifetime = (today if moment.hour else 0) + energy, lifetime + energy
        lines.append(
            row.format(
                t=moment, e=energy, w=energy * 1000, d=today, c=lifetime, n=moment.hour + 1, x=2 * energy
            )
        )
    return "\n".join(lines)


def counter(values, header="Total yield (kWh)", first="2025-06-14 10:00", minutes=5):
    rows = zip(moments(first, len(values), minutes), values, strict=True)
    return "\n".join([f"Time,{header}", *(f"{moment},{value}" for moment, value in rows)])


def workbook(sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return content.getvalue()


def codes(series):
    return {warning.code for warning in series.warnings}
