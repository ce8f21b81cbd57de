"""A weather file as named columns and the text around them, whatever it was saved as."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calculations.errors import InputError, refusal
from readers.tables import MEGABYTE, Cell, Limits, Table, fold, month_number, parse_numbers, text_of
from readers.tables.base import Cells, Floats, Ints, shown
from readers.tables.numbers import usual_mark

# PVGIS's longest series is some twenty years of hours.
LIMITS = Limits(bytes=50 * MEGABYTE, rows=400_000, unpacked_bytes=50 * MEGABYTE, cells=6_000_000)
HEADER_WITHIN = 100
NUMBER = r"[-+]?\d{1,9}(?:[.,]\d+)?"
_REMARK = re.compile(r"[^\W\d].*:(?!\d\d)|pvgis|year$", re.IGNORECASE)


def key_of(cell: Cell) -> str:
    """`G(h)` is `gh`, and `H(i_opt)_m` is `hioptm`."""
    return fold(cell).replace(" ", "")


@dataclass(eq=False)
class Sheet:
    header: list[str]
    cells: Cells
    lines: Ints
    remarks: dict[int, str] = field(default_factory=dict)
    """The rows that are not data, by line."""
    separator: str = ","

    @property
    def text(self) -> str:
        return "\n".join(self.remarks.values())

    def find(self, *keys: str) -> int | None:
        """The first of these columns that is there, with or without a unit in brackets."""
        exact = [key_of(name) for name in self.header]
        bare = [key_of(re.sub(r"\s[(\[].*", "", name)) for name in self.header]
        return next((names.index(key) for key in keys for names in (exact, bare) if key in names), None)

    def numbers(self, column: int | None) -> Floats:
        """NaN for blanks, and throughout for a column that is not there."""
        if column is None:
            return np.full(len(self.cells), np.nan)
        sample = self.cells[:200].ravel()
        mark = usual_mark(self.separator, sample) or ("," if any("," in text_of(c) for c in sample) else ".")
        return parse_numbers(
            self.cells[:, column], self.lines, column=self.header[column], likely_mark=mark
        ).values

    def whole_numbers(self, column: int, lowest: int, highest: int) -> Ints:
        values = self.numbers(column)
        wrong = ~((values >= lowest) & (values <= highest) & (values == values.round()))
        if wrong.any():
            raise self.out_of_range(int(wrong.argmax()), column, lowest, highest)
        return values.astype(np.int64)

    def months(self, column: int) -> Ints:
        """By name or by number."""
        named = [month_number(text_of(cell)) for cell in self.cells[:, column]]
        return np.array(named) if all(named) else self.whole_numbers(column, 1, 12)

    def out_of_range(self, row: int, column: int, lowest: float, highest: float) -> InputError:
        return refusal(
            "",
            "Line {line}: “{value}” in column “{column}” must be between {lowest} and {highest}.",
            line=str(self.lines[row]),
            value=shown(self.cells[row, column]),
            column=shown(self.header[column]),
            lowest=str(lowest),
            highest=str(highest),
        )

    def only(self, rows: Any) -> "Sheet":
        return Sheet(self.header, self.cells[rows], self.lines[rows], self.remarks, self.separator)

    def stated(self, label: str) -> float | None:
        """The number that follows a label in the text around the table."""
        match = re.search(rf"(?:{label})[^\n\d:+-]{{0,60}}:?[ \t]*({NUMBER})", self.text, re.IGNORECASE)
        return float(match[1].replace(",", ".")) if match else None


def no_rows() -> InputError:
    return refusal("", "The file has no rows of weather data.")


def sheet_under(table: Table, is_header: Callable[[set[str]], bool]) -> Sheet | None:
    """The rows under the first one whose keys pass for a header."""
    head = table.cells[:HEADER_WITHIN]
    at = next((i for i, row in enumerate(head) if is_header(set(map(key_of, row)))), None)
    if at is None:
        return None
    cells = table.cells
    named = np.flatnonzero(cells[at] != "")
    if len(named) <= named[-1] - named[0]:
        cells, named = _closed_up(cells), np.arange(len(named))
    header = cells[at, named].tolist()
    is_data = np.arange(len(cells)) > at
    for row, first in enumerate(cells[:, named[0]]):
        if row > at and isinstance(first, str) and not first[:1].isdigit():
            alone = (cells[row] != "").sum() == 1
            is_data[row] = not (alone or first == header[0] or _REMARK.match(first[:300]))
    if not is_data.any():
        raise no_rows()
    overflowing = is_data & (cells[:, named[-1] + 1 :] != "").any(axis=1)
    if table.separator == "," and overflowing.any():
        line = str(table.lines[overflowing.argmax()])
        raise refusal("", "Line {line} has more values than the header has columns.", line=line)
    remarks = {
        int(table.lines[row]): " ".join(text_of(cell) for cell in cells[row] if cell != "")[:300]
        for row in np.flatnonzero(~is_data)[:1000]
        if row != at
    }
    data = cells[is_data][:, named]
    return Sheet(list(map(text_of, header)), data, table.lines[is_data], remarks, table.separator)


def _closed_up(cells: Cells) -> Cells:
    """PVGIS pads with one tab or two, and not always as many in the header as in the rows."""
    return np.take_along_axis(cells, np.argsort(cells == "", axis=1, kind="stable"), axis=1)


def sheet_of(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> Sheet:
    """For JSON, where the rows' places in their list stand in for lines."""
    listed = [[v if isinstance(v, float) else "" if v is None else str(v)[:80] for v in row] for row in rows]
    if not listed or not header:
        raise no_rows()
    return Sheet(list(header), np.array(listed, object), np.arange(1, len(listed) + 1))


def dig(node: Any, *keys: str | int) -> Any:
    """A value deep in JSON, or None."""
    for key in keys:
        try:
            node = node[key]
        except (LookupError, TypeError):
            return None
    return node


def dig_number(node: Any, *keys: str | int) -> float | None:
    value = dig(node, *keys)
    return value if isinstance(value, float) and np.isfinite(value) else None
