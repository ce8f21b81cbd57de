import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from calculations.errors import InputError, Problem, refusal
from calculations.notes import Note

Cell = str | float
"""Trimmed text, empty for a blank. A workbook's numbers stay floats, and its dates become ISO text."""
Cells = NDArray[np.object_]
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
MEGABYTE = 2**20


@dataclass(frozen=True)
class Limits:
    bytes: int = 10 * MEGABYTE
    rows: int = 100_000
    columns: int = 500
    unpacked_bytes: int = 100 * MEGABYTE
    cells: int = 15_000_000
    """Rows times columns held at once. Streaming ignores it."""

    def check_bytes(self, count: int) -> None:
        if count > self.bytes:
            raise refusal("", "The file is larger than {limit} MB.", limit=_megabytes(self.bytes))

    def check_unpacked(self, count: int) -> None:
        if count > self.unpacked_bytes:
            limit = _megabytes(self.unpacked_bytes)
            raise refusal("", "The file unpacks to more than {limit} MB.", limit=limit)

    def check_rows(self, count: int) -> None:
        if count > self.rows:
            raise refusal("", "The file has more than {limit} rows.", limit=self.rows)

    def check_columns(self, count: int) -> None:
        if count > self.columns:
            raise refusal("", "The file has more than {limit} columns.", limit=self.columns)

    def check_size(self, rows: int, columns: int, cells: int = 0) -> None:
        self.check_rows(rows)
        self.check_columns(columns)
        if max(cells, rows * columns) > self.cells:
            raise refusal("", "The file has more than {limit} cells.", limit=self.cells)

    def without(self, tables: Sequence["Table"]) -> "Limits":
        """What is left for the next sheet or file."""
        rows, cells = sum(map(len, tables)), sum(table.cells.size for table in tables)
        return Limits(self.bytes, self.rows - rows, self.columns, self.unpacked_bytes, self.cells - cells)


def _megabytes(count: int) -> float:
    return count // MEGABYTE if count % MEGABYTE == 0 else round(count / MEGABYTE, 3)


class Doubt(InputError):
    """The file can be read in several ways. Setting `option` to one of `choices` (value, example) settles it."""

    def __init__(self, question: Note, option: str, choices: Sequence[tuple[str, str]] = ()) -> None:
        super().__init__(Problem(option, question))
        self.option = option
        self.choices = list(choices)

    def __str__(self) -> str:
        values = " | ".join(value for value, _example in self.choices[:20])
        return f"{self.problems[0].note.message} Set the option {self.option}" + (
            f": {values}" if values else "."
        )


@dataclass(frozen=True, eq=False)
class Table:
    """A rectangle of cells without its empty rows. Titles and headers are rows like any other."""

    name: str
    """The sheet, or the path to the list in a JSON file; empty for text."""
    cells: Cells
    lines: Ints
    """Each row's line in the file, from 1."""
    separator: str = ""
    context: dict[str, str] = field(default_factory=dict)
    """The plain values that stand beside a JSON list, such as its unit."""

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return self.cells.shape[1]

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        for line, row in zip(self.lines, self.cells, strict=True):
            yield int(line), row.tolist()


def table_of(name: str, rows: Iterable[Sequence[Cell]], limits: Limits) -> Table:
    listed = list(rows)
    width = max(map(len, listed), default=0)
    limits.check_size(len(listed), width)
    cells = rectangle(listed, width)
    filled = (cells != "").any(axis=1)
    return Table(name, cells[filled], np.flatnonzero(filled) + 1)


def rectangle(rows: Sequence[Sequence[Cell]], width: int, *, trim: bool = False) -> Cells:
    padded = (row if len(row) == width else [*row, *[""] * (width - len(row))] for row in rows)
    flat: Iterable[Cell] = chain.from_iterable(padded)
    if trim:
        flat = map(str.strip, flat)  # type: ignore[arg-type]
    return np.fromiter(flat, object, len(rows) * width).reshape(len(rows), width)


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else repr(float(cell))


def shown(cell: Cell) -> str:
    """Short enough to quote in a message."""
    text = " ".join(text_of(cell).split())
    return text if len(text) <= 60 else text[:59] + "…"


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def fold(cell: Cell) -> str:
    """Lower-case words without accents or punctuation, for comparing names."""
    return " ".join(re.findall(r"[^\W_]+|%", unaccented(text_of(cell)).casefold()))
