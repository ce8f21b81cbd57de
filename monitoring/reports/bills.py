"""The site's monthly bills for option C, from a spreadsheet or from lines of text."""

import re
from collections.abc import Iterable
from typing import BinaryIO

from django.core.exceptions import ValidationError

from calculations.errors import InputError, Problem, refusal
from calculations.notes import Json
from readers.tables import MEGABYTE, Record, read_records
from ui import formats
from ui.fields import MonthField

MOST_BILLS = 480
MOST_BYTES = 2 * MEGABYTE
COLUMNS = {
    "month": ("month", "mês", "mes", "date", "data", "fecha", "referência", "período"),
    "kwh": ("kWh", "consumption", "consumo", "energia", "energía"),
    "days": ("days", "dias", "días"),
    "temperature": ("temperature", "temperatura", "temp"),
    "output": ("output", "produção", "producción"),
}
RANGES = {"kwh": (-1e9, 1e9), "days": (1, 92), "temperature": (-60, 1500), "output": (0, 1e12)}
"""In the order of a typed line. Consumption is net of exports; temperature may be in degree-days."""


def checked_bills(bills: Iterable[Json]) -> list[Json]:
    """In order of month, each with every key."""
    found: dict[str, Json] = {}
    for bill in bills:
        month = bill["month"]
        if month in found:
            raise refusal("bills", "{month} is given twice.", month=month)
        if bill.get("kwh") is None:
            raise refusal("bills", "{month} has no consumption.", month=month)
        if not all(bill.get(key) is None or low <= bill[key] <= high for key, (low, high) in RANGES.items()):
            raise refusal(
                "bills", "A value for {month} is out of range. Check the columns' order.", month=month
            )
        found[month] = {"month": month} | {key: bill.get(key) for key in RANGES}
        if len(found) > MOST_BILLS:
            raise refusal("bills", "Give at most {most} bills.", most=MOST_BILLS)
    return [found[month] for month in sorted(found)]


def bills_from_text(text: str) -> list[Json]:
    """A bill a line. Only tabs and semicolons can keep the place of an empty cell."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    if lines and not any(map(str.isdigit, lines[0][1][:3])):
        return bills_from_file(text.encode(), "bills.csv")
    return checked_bills(_typed(number, line) for number, line in lines)


def _typed(number: int, line: str) -> Json:
    month, *cells = re.split(r"[\t;]", line.rstrip("\t; ")) if re.search(r"[\t;]", line) else line.split()
    try:
        values = [float(formats.parse_number(cell)) if cell.strip() else None for cell in cells]
        values += [None] * (len(RANGES) - len(values))
        return {"month": MonthField().clean(month)} | dict(zip(RANGES, values, strict=True))
    except (ValueError, ValidationError):
        raise refusal("bills", "Line {line} should look like 2025-03; 1250; 31; 24.", line=number) from None


def bills_as_text(bills: list[Json]) -> str:
    def line(bill: Json) -> str:
        cells = (
            "" if bill[key] is None else formats.short_number(bill[key], grouped=False) for key in RANGES
        )
        return "; ".join([bill["month"], *cells]).rstrip("; ")

    return "\n".join(map(line, bills))


def bills_from_file(source: bytes | BinaryIO, name: str) -> list[Json]:
    try:
        records = read_records(source, name, COLUMNS, ["month", "kwh"])
        return checked_bills(_read(record) for record in records if _is_bill(record))
    except InputError as error:
        raise InputError(*(Problem("bills", problem.note) for problem in error.problems)) from None


def _is_bill(record: Record) -> bool:
    return bool(record.text("month")) and not record.text("month").casefold().startswith("total")


def _read(record: Record) -> Json:
    if (day := record.date("month")) is None:
        raise refusal("bills", "Line {line} has no month.", line=record.line)
    return {"month": f"{day:%Y-%m}"} | {key: record.number(key) for key in RANGES}
