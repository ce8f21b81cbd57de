"""The one table layer that every importer uses."""

from readers.tables.base import MEGABYTE, Cell, Doubt, Limits, Table, fold, text_of
from readers.tables.dates import Dates, month_number, parse_dates
from readers.tables.numbers import Numbers, is_missing, is_number, parse_number, parse_numbers
from readers.tables.opening import naming, open_tables, stream_rows
from readers.tables.records import Record, read_records
from readers.tables.text import decode

__all__ = [
    "MEGABYTE",
    "Cell",
    "Dates",
    "Doubt",
    "Limits",
    "Numbers",
    "Record",
    "Table",
    "decode",
    "fold",
    "is_missing",
    "is_number",
    "month_number",
    "naming",
    "open_tables",
    "parse_dates",
    "parse_number",
    "parse_numbers",
    "read_records",
    "stream_rows",
    "text_of",
]
