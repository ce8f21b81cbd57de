"""Rows by column name, for importers that know which columns they want."""

import datetime
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, islice
from typing import BinaryIO

from calculations.errors import refusal
from readers.tables.base import Cell, Limits, fold, shown, text_of
from readers.tables.dates import ABSENT, not_a_date, parse_dates
from readers.tables.numbers import is_missing, parse_number, proven_marks, usual_mark
from readers.tables.opening import DEFAULT_LIMITS, Rows, naming, stream_sheets

HEADER_WITHIN = 60
LOOK_AHEAD = 2000


@dataclass
class _Sheet:
    """What the first rows say about each column's marks and date order."""

    header: list[Cell]
    places: dict[str, int]
    sample: list[list[Cell]]
    separator: str
    decimal_mark: str | None
    date_order: str | None
    marks: dict[str, str | None] = field(default_factory=dict)
    orders: dict[str, str | None] = field(default_factory=dict)

    def _column(self, key: str) -> list[Cell]:
        place = self.places[key]
        return [row[place] for row in self.sample if place < len(row)]

    def mark(self, key: str) -> str | None:
        if key not in self.marks:
            own = proven_marks(self._column(key))
            found = (
                own.pop()
                if len(own) == 1
                else usual_mark(self.separator, chain.from_iterable(self.sample[:200]))
            )
            self.marks[key] = self.decimal_mark or found
        return self.marks[key]

    def order(self, key: str) -> str | None:
        if key not in self.orders:
            cells = self._column(key)
            dmy, mdy = (parse_dates(cells, order=order, strict=False).valid.sum() for order in ("dmy", "mdy"))
            self.orders[key] = self.date_order if dmy == mdy else "dmy" if dmy > mdy else "mdy"
        return self.orders[key]


@lru_cache(maxsize=8192)
def _date(cell: Cell, order: str) -> datetime.date | None:
    dates = parse_dates([cell], likely_order=order, strict=False)
    if not dates.valid[0] or dates.days[0] == ABSENT:
        return None
    return datetime.date(1970, 1, 1) + datetime.timedelta(int(dates.days[0]))


@dataclass(slots=True)
class Record:
    """A blank cell, or a column that the file lacks, gives empty text or None."""

    line: int
    cells: list[Cell]
    sheet: _Sheet

    def has(self, key: str) -> bool:
        return key in self.sheet.places

    def heading(self, key: str) -> str:
        return text_of(self.sheet.header[self.sheet.places[key]])

    def cell(self, key: str) -> Cell:
        place = self.sheet.places.get(key)
        return self.cells[place] if place is not None and place < len(self.cells) else ""

    def text(self, key: str) -> str:
        return text_of(self.cell(key))

    def number(self, key: str) -> float | None:
        """A unit, currency sign or `%` beside the number is dropped, not applied."""
        if (cell := self.cell(key)) == "":
            return None
        return parse_number(cell, self.sheet.mark(key), line=self.line, column=self.heading(key))

    def date(self, key: str) -> datetime.date | None:
        if (cell := self.cell(key)) == "":
            return None
        order = self.sheet.order(key)
        day = _date(cell, order or "dmy")
        if day is None and not is_missing(cell):
            raise not_a_date(cell, self.line)
        if not order and day != _date(cell, "mdy"):
            parse_dates([cell], [self.line])  # Raises the doubt, unless dots settle it.
        return day


def _key(cell: Cell) -> str:
    return fold(cell).replace(" ", "")


def _places(row: list[Cell], columns: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """An exact name wins over one that matches once its bracketed unit is dropped, and earlier aliases over later."""
    exact = [_key(cell) for cell in row]
    bare = [_key(text_of(cell).replace("[", "(").replace("（", "(").partition("(")[0]) for cell in row]
    places: dict[str, int] = {}
    for names in (exact, bare):
        for key, aliases in columns.items():
            for alias in map(_key, (*aliases, key)):
                free = [
                    place
                    for place, name in enumerate(names)
                    if name == alias and place not in places.values()
                ]
                if free and key not in places:
                    places[key] = free[0]
    return places


def read_records(
    source: bytes | BinaryIO,
    name: str,
    columns: Mapping[str, Sequence[str]],
    required: Iterable[str] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    *,
    decimal_mark: str | None = None,
    date_order: str | None = None,
) -> Iterator[Record]:
    """The rows under the header of every sheet that has the required columns (by default, all of them).

    `decimal_mark` and `date_order` settle `1.234` and `01/02/2025`; without them an open case raises a Doubt.
    """
    needed = list(columns if required is None else required)
    fewest_missing, found = needed or list(columns), False
    for separator, rows in stream_sheets(source, name, limits):
        head = list(islice(rows, HEADER_WITHIN))
        matches = [_places(row, columns) for _line, row in head]
        if not matches:
            continue
        at = max(range(len(head)), key=lambda i: (sum(key in matches[i] for key in needed), len(matches[i])))
        missing = [key for key in needed if key not in matches[at]]
        if missing or not matches[at]:
            fewest_missing = min(fewest_missing, missing or fewest_missing, key=len)
            continue
        found = True
        ahead = head[at + 1 :] + list(islice(rows, LOOK_AHEAD))
        sheet = _Sheet(
            head[at][1], matches[at], [row for _line, row in ahead], separator, decimal_mark, date_order
        )
        with naming(name):
            yield from _records(chain(ahead, rows), sheet)
    if not found:
        names = ", ".join(next(iter(columns[key]), key) for key in fewest_missing)
        raise refusal(name, "These columns were not found: {columns}.", columns=names)


def _records(rows: Rows, sheet: _Sheet) -> Iterator[Record]:
    width = len(sheet.header)
    for line, cells in rows:
        if sheet.separator == "," and len(cells) > width and any(cells[width:]):
            raise refusal(
                "",
                "Line {line} has more cells than the header, from “{value}” on. Put quotes around values that hold a comma.",
                line=str(line),
                value=shown(cells[width]),
            )
        if cells != sheet.header and cells != ["```"]:
            yield Record(line, cells, sheet)
