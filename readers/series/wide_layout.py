"""Time across the page: a row a day with a column a quarter hour, or dates as columns."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from readers.series import periods, vocabulary
from readers.series.headers import distinct
from readers.series.long_layout import holds_numbers, of_owner, split_by_owner, unit_column
from readers.series.model import Options
from readers.series.row_times import RowTimes, time_columns
from readers.series.sheet import HEAD, Column, Sheet, Source, Times
from readers.tables.base import Cells, Ints, text_of
from readers.tables.dates import ABSENT, DAY, month_number, not_a_date, parse_dates, stamp_kind
from readers.tables.numbers import is_number

_ORDINAL = re.compile(
    r"(?:(?:values?[ _])?(?:h|he|hr|hora|hour|p|q|qh|dia|day)[ _]?)?([0-9]{1,3})(?:\.0)?", re.IGNORECASE
)
_UNIT_SUFFIX = re.compile(r"\s*[(\[]?[kM]?Wh?[)\]]?$", re.IGNORECASE)
_STEPS_A_DAY = {24: 3600, 25: 3600, 48: 1800, 50: 1800, 96: 900, 100: 900, 144: 600, 288: 300}


def wide_sheet(source: Source, options: Options) -> Sheet | None:
    cells = source.table.cells
    rows_of_figures = 0
    for at in range(min(HEAD, len(cells) - 1)):
        row = [_UNIT_SUFFIX.sub("", text_of(cell)[:80]) for cell in cells[at]]
        kind, places = _time_across(row)
        if not kind:
            rows_of_figures += any(map(stamp_kind, row)) and any(map(is_number, row))
            if rows_of_figures > 8:
                break
            continue
        below = cells[at + 1 : at + 40][:, places].ravel()
        if not any(map(is_number, below)) or any(map(stamp_kind, below[: len(places)])):
            continue
        if kind in ("clock", "step"):
            if (
                kind == "clock"
                and np.median(np.diff(parse_dates([row[place] for place in places], strict=False).seconds))
                < 0
            ):
                places.reverse()
            return _day_grid(source, at, row, places, options)
        return _dates_across(source, at, row, places, kind, options)
    return None


def _time_across(row: list[str]) -> tuple[str, list[int]]:
    kinds = [stamp_kind(cell) or ("name" if month_number(cell) else "") for cell in row]
    for kind, least in (("clock", 8), ("date", 2), ("month", 3), ("name", 6)):
        places = [place for place, found in enumerate(kinds) if found == kind]
        # A row of figures that has a start and an end is no header.
        if len({row[place] for place in places}) >= least and (
            len(places) > 4 or not any(map(is_number, row))
        ):
            labelled_pair = len(places) == 2 and places[1] - places[0] > 1
            return ("", []) if labelled_pair else (kind, places)
    numbered = {place: int(match[1]) for place, cell in enumerate(row) if (match := _ORDINAL.fullmatch(cell))}
    numbers = list(numbered.values())
    if numbers[:1] in ([0], [1]) and numbers == list(range(numbers[0], numbers[0] + len(numbers))):
        if len(numbers) in _STEPS_A_DAY:
            return "step", list(numbered)
        if 28 <= len(numbers) <= 31:
            return "day", list(numbered)
    return "", []


def _clocks(labels: list[str]) -> tuple[Ints, str, bool]:
    """Seconds into the day, the side of the interval that they mark, and whether they were only numbered."""
    if match := _ORDINAL.fullmatch(labels[0]):
        first = int(match[1])
        return (np.arange(len(labels)) + first) * _STEPS_A_DAY[len(labels)], "end" if first else "start", True
    clocks = parse_dates(labels)
    seconds = clocks.seconds
    if clocks.ranges:
        return seconds, "start", False
    seconds[1:][seconds[1:] == 0] = DAY
    return seconds, "end" if seconds.max() >= DAY and seconds[0] else "start", False


def _measure(source: Source, headers: list[str]) -> str:
    """What a sheet without a named column holds, as far as its name and its headers tell."""
    words = vocabulary.words(source.table.name)
    telling = (vocabulary.PRODUCTION, vocabulary.CONSUMPTION, vocabulary.EXPORT, vocabulary.IMPORT)
    name = (
        source.table.name if any(p.search(words) for p in telling) or re.search("rea[ct]|var", words) else ""
    )
    return f"{name} {next(filter(None, map(vocabulary.unit_in, headers)), '')}".strip()


def _day_grid(source: Source, at: int, row: list[str], places: list[int], options: Options) -> Sheet | None:
    body = source.table.cells[at + 1 :]
    headers = [text_of(cell) for cell in source.table.cells[at]]
    others = [place for place in range(len(row)) if place not in places]
    labels = [headers[place] if place in others else "" for place in range(len(row))]
    roles = {place: role for place, role in time_columns(body, labels).items() if place in others}
    roles = {place: role for place, role in roles.items() if role not in ("clock", "hour", "minute")}
    if not {"date", "day"} & set(roles.values()):
        labels[: min(places)] = [label or "day" for label in labels[: min(places)]]
        roles |= {p: role for p, role in time_columns(body, ["day"] * min(places)).items() if role == "day"}
    rows = RowTimes(source, at + 1, labels, roles, options)
    if (days := rows.read()) is None or not len(days.local):
        return None
    body = body[rows.dated]
    seconds, stamps, counted = _clocks([row[place] for place in places])
    local = (days.local[:, None] // DAY * DAY + seconds).ravel()
    lines = np.repeat(days.lines, len(places))
    times = Times(
        local,
        np.full(len(local), ABSENT),
        lines,
        "clock",
        stamps,
        days.date_order,
        days.month,
        days.undated_line,
    )
    if counted:
        times = replace(times, days=np.repeat(days.local // DAY, len(places)))
    others = [place for place in others if place not in roles]
    units, titles = unit_column(body, labels, others), source.titles(at)
    label = _measure(source, headers)
    column = Column(
        "",
        label,
        body[:, places].ravel(),
        times,
        units=None if units is None else np.repeat(units, len(places)),
    )
    columns = [replace(column, name=f"{row[places[0]]} – {row[places[-1]]}")]
    if split := split_by_owner(body, days.local, labels, others):
        across = np.arange(len(places))
        columns = [
            of_owner(column, owner, (members[:, None] * len(places) + across).ravel(), labels[split[0]])
            for owner, members in split[1].items()
        ]
    return Sheet(source, columns, titles, is_grid=True)


def _dates_across(
    source: Source, at: int, row: list[str], places: list[int], kind: str, options: Options
) -> Sheet | None:
    table, titles = source.table, source.titles(at)
    body, lines = table.cells[at + 1 :], table.lines[at + 1 :]
    filled = np.array([any(map(is_number, cells)) for cells in body[:, places]])
    body, lines = body[filled], lines[filled]
    lead = next((p for p in range(len(row)) if p not in places and (body[:, p] != "").any()), None)
    leads = [text_of(cell) for cell in body[:, lead]] if lead is not None else [""] * len(body)
    totals = [place for place, name in enumerate(row) if vocabulary.TOTAL.fullmatch(vocabulary.words(name))]
    label = _measure(source, [text_of(table.cells[at, place]) for place in places + totals])
    stacked = _stacked_times(source, at, row, places, kind, leads, options)
    if stacked:
        kept, times = stacked
        cells = body[kept][:, places].transpose().ravel()
        order = np.argsort(times.local, kind="stable")
        times = replace(times, lines=np.tile(lines[kept], len(places)))
        times, cells = times[order], cells[order]
        exists = times.local != ABSENT
        column = Column(label or row[places[0]], label, cells[exists], times[exists])
        return Sheet(source, [column], titles, is_grid=times.precision == "clock")
    times = _header_times(source, at, [row[place] for place in places], kind, options)
    others = [place for place in range(len(row)) if place not in places]
    units = unit_column(body, row, others)
    if lead is not None and holds_numbers(body[:, lead]):
        lead = next((place for place in others if not holds_numbers(body[:, place]) and body[0, place]), lead)
        leads = [text_of(cell) for cell in body[:, lead]]
    columns = []
    runs = _runs(times.local)
    for run in runs:
        group = next((text_of(cell) for cell in table.cells[:at, places[run.start]][::-1] if cell != ""), "")
        group = group if len(runs) > 1 or vocabulary.unit_in(group) else ""
        for index, owner in enumerate(distinct(leads)):
            cells = body[index, places[run]]
            own = replace(times[run], lines=np.full(len(cells), lines[index]))
            unit = None if units is None else np.full(len(cells), units[index], object)
            keep = own.local != ABSENT
            column = Column(group, f"{label} {group}".strip(), cells, own, units=unit)
            columns.append(
                of_owner(column, owner or "#1", np.flatnonzero(keep), "" if lead is None else row[lead])
            )
    names = distinct([column.name for column in columns])
    return Sheet(
        source, [replace(column, name=name) for column, name in zip(columns, names, strict=True)], titles
    )


def _runs(local: Ints) -> list[slice]:
    """The same dates may come again for another measure."""
    edges = [0, *(np.flatnonzero(local[1:] == local[0]) + 1).tolist(), len(local)]
    return [slice(start, end) for start, end in pairwise(edges)]


def _header_times(source: Source, at: int, labels: list[str], kind: str, options: Options) -> Times:
    titles, absent = source.titles(at), np.full(len(labels), ABSENT)
    lines = np.full(len(labels), source.table.lines[at])
    if kind == "day":
        month = periods.month_of(source, titles, options)
        local = _days_of(np.array([month]), len(labels)).ravel()
        return Times(local, absent, lines, "day", month=periods.month_text(month))
    if kind == "name":
        months = periods.named_months(
            np.array([month_number(label) for label in labels]), source, titles, options
        )
        return Times(
            periods.first_days(months) * DAY, absent, lines, "month", month=periods.month_text(months[0])
        )
    cells: Cells = np.array(labels, object)
    dates = periods.read_dates(cells, lines, source, titles, options)
    if not dates.valid.all():
        raise not_a_date(labels[int(dates.valid.argmin())], int(lines[0]))
    precision = "month" if dates.months_only else "clock" if (dates.seconds > 0).any() else "day"
    return Times(dates.local, dates.offsets, lines, precision, date_order=dates.order)


def _days_of(months: Ints, count: int) -> Ints:
    """A row for each day number and a column for each month; ABSENT past the month's end."""
    days = periods.first_days(months) + np.arange(count)[:, None]
    return np.where(days < periods.first_days(months + 1), days * DAY, ABSENT)


def _stacked_times(
    source: Source, at: int, row: list[str], places: list[int], kind: str, leads: list[str], options: Options
) -> tuple[list[int], Times] | None:
    """Where the rows are time too: hours under dates, years or days under months, months under day numbers."""

    def rows_where(test: Callable[[str], object]) -> list[int]:
        kept = [index for index, lead in enumerate(leads) if test(lead)]
        return kept if len(kept) * 2 >= len(leads) else []

    labels = [row[place] for place in places]
    numbered = rows_where(_ORDINAL.fullmatch)
    if kind in ("date", "day") and (
        kept := rows_where(lambda lead: stamp_kind(lead) == "clock")
        or numbered * (len(numbered) in _STEPS_A_DAY)
    ):
        days = _header_times(source, at, labels, kind, options)
        seconds, stamps, counted = _clocks([leads[index] for index in kept])
        local = np.where(days.local[:, None] == ABSENT, ABSENT, days.local[:, None] + seconds)
        times = replace(days, precision="clock", stamps=stamps)
        if counted:
            times = replace(times, days=np.repeat(days.local // DAY, len(seconds)))
    elif kind == "name" and (kept := rows_where(lambda lead: re.fullmatch(r"(19|20)\d\d", lead))):
        years = np.array([int(leads[index]) - 1970 for index in kept])
        months = np.array([month_number(label) for label in labels])[:, None] - 1 + years * 12
        local = periods.first_days(months) * DAY
        times = Times(local, local, local, "month")
    elif kind in ("name", "month") and 28 <= len(kept := numbered) <= 31:
        header = _header_times(source, at, labels, kind, options)
        local = _days_of(periods.months_of(header.local // DAY), len(kept)).T
        times = replace(header, precision="day")
    elif kind == "day" and (
        kept := rows_where(lambda lead: stamp_kind(lead) == "month" or month_number(lead))
    ):
        names = [leads[index] for index in kept]
        header = _header_times(source, at, names, "name" if month_number(names[0]) else "month", options)
        local = _days_of(periods.months_of(header.local // DAY), len(labels))
        times = replace(header, precision="day")
    else:
        return None
    return kept, replace(times, local=local.ravel(), offsets=np.full(local.size, ABSENT))
