"""A row for each moment, and a column for each measure."""

import re
from dataclasses import replace

import numpy as np

from calculations.errors import refusal
from readers.series import vocabulary
from readers.series.headers import header_above
from readers.series.model import Options
from readers.series.row_times import RowTimes, role_of, time_columns
from readers.series.sheet import HEAD, Column, Sheet, Source, sample
from readers.tables.base import Cell, Cells, Ints, Table, fold, text_of
from readers.tables.numbers import is_missing, is_number

MOST_OWNERS = 500


def first_dated_row(table: Table) -> tuple[int, int] | None:
    """The row where the figures start, and a column that tells their time. Dates among the titles are passed over."""
    rows = table.cells[: HEAD + 12].tolist()
    headers = [""] * table.width
    for at, row in enumerate(rows[:HEAD]):
        for place, cell in enumerate(row):
            if not (role := role_of(cell, headers[place])):
                continue
            below = [bool(role_of(next_row[place], headers[place])) for next_row in rows[at + 1 : at + 5]]
            figures = any(
                is_number(other) or (other and is_missing(other)) for other in row[:place] + row[place + 1 :]
            )
            header_follows = any(map(_is_header, rows[at + 1 : at + 12])) and not all(below[:2])
            if (figures and not header_follows and (role != "month" or any(below))) or sum(below) == 4:
                while at and (
                    role_of(rows[at - 1][place], headers[place]) or _is_like(rows[at - 1], row, place)
                ):
                    at -= 1
                return at, place
        if _is_header(row):
            units_only = not any(vocabulary.TIME.search(vocabulary.words(text_of(cell))) for cell in row)
            headers = [text_of(new) or old * units_only for new, old in zip(row, headers, strict=True)]
    return None


def _is_like(row: list[Cell], model: list[Cell], time_place: int) -> bool:
    """A first row whose date is broken, or a total, must not pass for a header."""
    figures = [place for place, cell in enumerate(model) if place != time_place and is_number(cell)]
    stamp = text_of(row[time_place])
    is_heading = not stamp or stamp.endswith(":") or vocabulary.TIME.search(vocabulary.words(stamp))
    return not is_heading and sum(is_number(row[place]) for place in figures) * 2 > len(figures)


def _is_header(row: list[Cell]) -> bool:
    texts = [cell for cell in row if cell != ""]
    return len(texts) > 1 and not any(
        is_number(cell) or is_missing(cell) or role_of(cell, "") for cell in texts
    )


def long_sheet(source: Source, options: Options) -> Sheet | None:
    table = source.table
    if not (found := first_dated_row(table)):
        return None
    start, time_place = found
    header = header_above(table, start, time_place)
    roles = time_columns(table.cells[start:], header.labels)
    rows = RowTimes(source, start, header.labels, roles, options)
    if (times := rows.read()) is None or not len(times.local):
        return None
    body = table.cells[start:] if rows.dated.all() else table.cells[start:][rows.dated]
    others = [place for place in range(table.width) if place not in roles]
    _check_split_numbers(table, body, header.labels, times.lines)
    names, units = header.names(), unit_column(body, header.labels, others)
    about = " ".join(
        value for key, value in table.context.items() if fold(key) in ("type", "name", "measure")
    )
    columns = [
        Column(
            names[place],
            header.labels[place],
            body[:, place],
            times,
            header.above[place] or about,
            units=units,
        )
        for place in others
        if holds_numbers(body[:, place])
    ]
    if split := split_by_owner(body, times.local - times.offsets, header.labels, others):
        place, groups = split
        columns = [
            of_owner(column, owner, members, header.labels[place])
            for column in columns
            if column.name != names[place]
            for owner, members in groups.items()
        ]
    return Sheet(source, columns, source.titles(header.first_row)) if columns else None


def _check_split_numbers(table: Table, body: Cells, labels: list[str], lines: Ints) -> None:
    named = max((place for place, label in enumerate(labels) if label), default=table.width)
    extra = (body[:, named + 1 :] != "").any(axis=1)
    if table.separator == "," and extra.any():
        row = int(extra.argmax())
        raise refusal(
            "",
            "Line {line} has more cells than the header, from “{value}” on. Put quotes around values that hold a comma.",
            line=str(lines[row]),
            value=next(text_of(cell)[:60] for cell in body[row, named + 1 :] if cell != ""),
        )


def holds_numbers(cells: Cells) -> bool:
    present = [cell for cell in sample(cells) if not is_missing(cell)]
    if not present:
        present = [cell for cell in set(cells) if not is_missing(cell)][:60]
    return bool(present) and sum(map(is_number, present)) * 2 >= len(present)


def unit_column(body: Cells, labels: list[str], places: list[int]) -> Cells | None:
    for place in places:
        if vocabulary.UNIT_HEADER.search(vocabulary.words(labels[place])) and not holds_numbers(
            body[:, place]
        ):
            return body[:, place]
    return None


def split_by_owner(
    body: Cells, moments: Ints, labels: list[str], places: list[int]
) -> tuple[int, dict[str, Ints]] | None:
    """Where moments repeat, the column that tells whose each row is, and the rows of each."""
    rarely_repeats = np.count_nonzero(moments[1:] <= moments[:-1]) * 100 < len(moments)
    if rarely_repeats and not any(_names_owner(labels[place]) for place in places):
        return None
    distinct = _count_distinct(moments)
    best: tuple[int, dict[str, Ints]] | None = None
    for place in sorted(places, key=lambda place: not _names_owner(labels[place])):
        is_named = _names_owner(labels[place])
        if not is_named and holds_numbers(body[:, place]):
            continue
        cells = body[:, place].tolist()
        owners = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
        if not 1 < len(owners) <= min(MOST_OWNERS, len(moments) / 2 + 1):
            continue
        codes = np.fromiter(map(owners.__getitem__, cells), np.int64, len(moments))
        pairs = _count_distinct(moments * MOST_OWNERS + codes)
        # Inverters that report a few seconds apart share no moment, but their rows still alternate or overlap.
        interleaved = is_named and _overlap(moments, codes)
        if pairs > 1.2 * distinct or (interleaved and best is None):
            distinct = max(distinct, pairs)
            best = place, {text_of(cell): np.flatnonzero(codes == code) for cell, code in owners.items()}
    return best


def _count_distinct(values: Ints) -> int:
    return 1 + int(np.count_nonzero(np.diff(np.sort(values))))


def _overlap(moments: Ints, codes: Ints) -> bool:
    first, second = moments[codes == 0], moments[codes == 1]
    return bool(first.min() < second.max() and second.min() < first.max())


def _names_owner(label: str) -> bool:
    words = vocabulary.words(label)
    return (
        bool(vocabulary.OWNER.search(words))
        and not vocabulary.unit_in(label)
        and not re.search("stat[eu]|mode", words)
    )


def of_owner(column: Column, owner: str, rows: Ints | slice, owner_label: str) -> Column:
    """A row's name is either a plant's, which says nothing of what is measured, or the measure's own."""
    words = vocabulary.words(owner)
    is_measure = not _names_owner(owner_label) and not vocabulary.SUMMARY.fullmatch(words)
    return replace(
        column,
        name=f"{owner} · {column.name}" if column.name else owner,
        label=f"{owner} {column.label}" if is_measure else column.label,
        owner=owner,
        cells=column.cells[rows],
        times=column.times[rows],
        units=None if column.units is None else column.units[rows],
    )
