"""Names for the columns, from a header of one or more rows."""

import re
from collections import Counter
from dataclasses import dataclass

from readers.series import vocabulary
from readers.tables.base import Table, text_of

_UNIT_CELL = re.compile(
    r"|[(\[].*[)\]]|\W*([kmg]?(wh?|varh?|va|wp)|[vahs]|hz|c|eur|kg)?(/\w+)?\W*", re.IGNORECASE
)
_SORT_CELL = re.compile(r"|counter|analog|status", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    labels: list[str]
    above: list[str]
    first_row: int

    def names(self) -> list[str]:
        repeated = Counter(self.labels)
        names = [
            f"{above} · {label}" if above and repeated[label] > 1 else label or f"#{place + 1}"
            for place, (label, above) in enumerate(zip(self.labels, self.above, strict=True))
        ]
        return distinct(names)


def distinct(names: list[str]) -> list[str]:
    repeated = Counter(names)
    return [f"{name} #{place + 1}" if repeated[name] > 1 else name for place, name in enumerate(names)]


def header_above(table: Table, start: int, time_place: int) -> Header:
    """Rows of units join the names above them. Rows of groups or devices leave the time's column blank."""
    rows = [[" ".join(text_of(cell).split())[:200] for cell in row] for row in table.cells[:start]]
    top = start - 1
    while top > 0 and _only_qualifies(rows[top], time_place) and _names_columns(rows[top - 1], rows[top]):
        top -= 1
    if top < 0 or (not any(rows[top][1:]) and time_place == 0):
        return Header([""] * table.width, [""] * table.width, start)
    labels = [" ".join(filter(None, parts)) for parts in zip(*rows[top:], strict=True)]
    groups: list[list[str]] = []
    while (
        top > 0 and table.lines[top] - table.lines[top - 1] == 1 and _is_group_row(rows[top - 1], time_place)
    ):
        top -= 1
        groups.insert(0, _spread(rows[top]))
    above = [" ".join(dict.fromkeys(filter(None, parts))) for parts in zip(*groups, strict=True)]
    return Header(labels, above or [""] * table.width, top)


def _only_qualifies(row: list[str], time_place: int) -> bool:
    cells = [
        cell
        for place, cell in enumerate(row)
        if place != time_place and not re.search("(?i)yy|hh|aaaa", cell)
    ]
    fitting = [bool(_UNIT_CELL.fullmatch(cell) or _SORT_CELL.fullmatch(cell)) for cell in cells if cell]
    return all(fitting) or (fitting.count(False) == 1 and len(fitting) > 2)


def _names_columns(row: list[str], units: list[str]) -> bool:
    return any(row[1:]) and not (row[0].endswith(":") or (row[0] and not any(row[2:]) and any(units[2:])))


def _is_group_row(row: list[str], time_place: int) -> bool:
    if not row[0]:
        return not row[time_place] or sum(map(bool, row)) > 2
    return bool(vocabulary.TIME.fullmatch(vocabulary.words(row[time_place]))) and any(row[2:])


def _spread(row: list[str]) -> list[str]:
    """A merged cell names the columns to its right too."""
    spread: list[str] = []
    for cell in row:
        spread.append(cell or (spread[-1] if spread else ""))
    return spread
