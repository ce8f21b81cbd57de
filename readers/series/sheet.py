"""Every layout is reduced to columns of cells, each with the time of each cell."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from readers.series import vocabulary
from readers.tables.base import Cell, Cells, Flags, Ints, Table, text_of

HEAD = 80
"""The rows in which a header is looked for."""


@dataclass(frozen=True, eq=False)
class Times:
    local: Ints
    """Seconds since 1970 on the file's clock."""
    offsets: Ints
    """ABSENT unless the file gives them."""
    lines: Ints
    precision: str
    """`clock`, `day` or `month`."""
    stamps: str | None = None
    """`start` or `end`, where the layout tells."""
    date_order: str | None = None
    month: str | None = None
    """Set where the rows do not name it."""
    undated_line: int | None = None
    """A last row that has figures, but neither a date nor a word such as Total."""
    days: Ints | None = None
    """Each row's own day, where hours are numbered through it and may then be 23 or 25."""

    def __getitem__(self, rows: Ints | Flags | slice) -> Self:
        days = None if self.days is None else self.days[rows]
        return replace(
            self, local=self.local[rows], offsets=self.offsets[rows], lines=self.lines[rows], days=days
        )


@dataclass(eq=False)
class Column:
    name: str
    """Unique in its sheet; the value of the option `column`."""
    label: str
    """The text that says what is measured."""
    cells: Cells
    times: Times
    above: str = ""
    """Group headers, for a label that says too little."""
    owner: str = ""
    """The plant, inverter or meter, where the sheet has several."""
    units: Cells | None = None
    """A neighbouring column that gives each row's unit."""

    @cached_property
    def words(self) -> str:
        return vocabulary.words(self.label)


@dataclass(eq=False)
class Sheet:
    source: "Source"
    columns: list[Column]
    titles: list[str] = field(default_factory=list)
    """The rows above the header."""
    is_grid: bool = False


@dataclass(frozen=True, eq=False)
class Source:
    table: Table
    file: str
    name: str
    """The value of the option `sheet`."""
    position: int = 0
    """Among the sheets read so far."""
    likely_order: str | None = None

    def titles(self, end: int) -> list[str]:
        rows = [" ".join(text_of(cell) for cell in row if cell != "") for row in self.table.cells[:end]]
        return [
            text[:500] for text in (*rows, *(f"{key} {value}" for key, value in self.table.context.items()))
        ]


def sample(cells: Cells, count: int = 60) -> list[Cell]:
    """Filled cells from all along a column."""
    for stride in (max(1, len(cells) // (count * 7)) | 1, 1):
        filled = cells[::stride][cells[::stride] != ""]
        if len(filled) >= count:
            break
    return filled[np.linspace(0, len(filled) - 1, min(count, len(filled))).astype(int)].tolist()
