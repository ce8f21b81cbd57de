from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from calculations.errors import refusal
from calculations.notes import Note, note
from readers.series import choice, grid, relevance, timing
from readers.series.model import ALL_COLUMNS, Kind, Options, Series
from readers.series.readings import COUNTERS, Readings, settle_unit
from readers.series.sheet import Sheet
from readers.series.sheets import sheets_of, sources_of
from readers.series.zones import Zone, zone_of_offsets
from readers.tables.base import Doubt, Floats, Ints
from readers.tables.dates import DAY
from readers.tables.opening import naming

LATEST = 4_102_444_800
"""The year 2100."""


def read_series(files: Sequence[tuple[str, bytes]], kind: Kind, options: Options | None = None) -> Series:
    """Files are (name, content). Several files or sheets make one series. Raises InputError, or its subclass Doubt."""
    options = options or Options()
    sheets = sheets_of(sources_of(files), options)
    meters = _meters(_relevant(sheets, kind, options), kind, options)
    parts = [part for meter in meters.values() for part in meter]
    warnings = [warning for part in parts for warning in part.warnings]
    steps = [timing.step_of(meter, options) for meter in meters.values()]
    step = max(steps)
    zone = _zone(parts, step, options, warnings)
    tracks = [
        timing.track_of(meter, own, zone, kind, options, warnings)
        for meter, own in zip(meters.values(), steps, strict=True)
    ]
    all_spans = [grid.spans_of(track, zone, kind, warnings) for track in tracks]
    edges = grid.edges_of(all_spans, step, zone)
    kwh = _added(list(meters), all_spans, edges, zone, warnings)
    _review(kwh, edges, step, zone, kind, parts[0], warnings)
    first = parts[0]
    is_sum = len({part.column.name for part in parts if part.sheet is first.sheet}) > 1
    columns = list(dict.fromkeys(column.name for sheet in sheets for column in choice.offered(sheet)))
    understood = Options(
        timezone=zone.name,
        month=first.times.month,
        sheet=options.sheet,
        column=ALL_COLUMNS if is_sum else _shared([part.column.name for part in parts]),
        unit=_shared([part.unit for part in parts]),
        value_kind=_shared([part.value_kind for part in parts]),
        stamps=tracks[0].stamps,
        date_order=_shared([part.times.date_order for part in parts]),
        decimal_mark=_shared([part.decimal_mark for part in parts]),
        step_minutes=step // 60 if len(set(steps)) == 1 else None,
    )
    return Series(
        starts=edges[:-1],
        ends=edges[1:],
        kwh=kwh,
        timezone=zone.name,
        step_minutes=step // 60,
        understood=understood,
        columns=columns + [ALL_COLUMNS] * is_sum,
        warnings=list({warning.message: warning for warning in warnings}.values()),
        sheets=[sheet.source.name for sheet in sheets] if len(sheets) > 1 or options.sheet else [],
    )


def _shared(values: list[str | None]) -> str | None:
    known = set(values) - {None}
    return known.pop() if len(known) == 1 else None


def _relevant(sheets: list[Sheet], kind: Kind, options: Options) -> list[Sheet]:
    """Within each file, the sheets that fit best: a workbook may keep reactive power or exports on others."""
    levels = [choice.best_relevance(sheet, kind, options) for sheet in sheets]
    best: dict[str, int] = defaultdict(int)
    for sheet, level in zip(sheets, levels, strict=True):
        best[sheet.source.file] = max(best[sheet.source.file], level)
    return [
        sheet
        for sheet, level in zip(sheets, levels, strict=True)
        if level >= min(best[sheet.source.file], relevance.NEAR)
        or (sheet.is_grid and level > relevance.WRONG)
    ]


def _meters(sheets: list[Sheet], kind: Kind, options: Options) -> dict[str, list[Readings]]:
    """The readings of each thing to be added up, gathered from all the sheets."""
    meters: dict[str, list[Readings]] = defaultdict(list)
    for sheet in sheets:
        with naming(sheet.source.file):
            chosen = choice.choose(sheet, kind, options)
            for part in chosen:
                _check_years(part)
                settle_unit(part, kind, options)
                key = [
                    sheet.source.name * (options.sheet == ALL_COLUMNS),
                    part.column.name * (len(chosen) > 1),
                ]
                meters[" · ".join(filter(None, key))].append(part)
    if "" in meters and len(meters) > 1:
        _check_apart(meters[""], [part for name, meter in meters.items() if name for part in meter])
    for meter in meters.values():
        _agree_on_kind(meter)
    return meters


def _check_years(part: Readings) -> None:
    outside = (part.times.local < 366 * DAY) | (part.times.local >= LATEST)
    if outside.any():
        line = str(part.times.lines[outside.argmax()])
        raise refusal("", "Line {line}: the date is not between 1971 and 2099.", line=line)


def _check_apart(wholes: list[Readings], parts: list[Readings]) -> None:
    """A plant's total and its inverters for the same time must not be added together."""
    times = np.concatenate([part.times.local for part in parts])
    if any(np.isin(whole.times.local, times).mean() > 0.01 for whole in wholes):
        raise timing.overlap_doubt(wholes + parts)


def _agree_on_kind(meter: list[Readings]) -> None:
    """A day without sun looks like no counter at all, so the files with something to show decide."""
    if len({part.value_kind for part in meter}) == 1:
        return
    moving = [part for part in meter if len(np.unique(part.values[part.values > 0])) > 8] or meter
    kinds = {part.value_kind for part in moving}
    if len(kinds) > 1 and not (kinds <= set(COUNTERS)):
        names = list(dict.fromkeys(part.sheet.source.name for part in moving))
        question = note(
            "doubt", "The sheets or files hold different sorts of value. Read them one at a time."
        )
        raise Doubt(question, "sheet", [(name, "") for name in names])
    for part in meter:
        part.value_kind = "daily_counter" if len(kinds) > 1 else next(iter(kinds))


def _zone(parts: list[Readings], step: int, options: Options, warnings: list[Note]) -> Zone:
    local = np.concatenate([part.times.local for part in parts])
    name = options.timezone or zone_of_offsets(local, np.concatenate([part.times.offsets for part in parts]))
    if not name and step < DAY:
        warnings.append(note("no_timezone", "No time zone was given, so the times were read as UTC."))
    return Zone(name or "UTC", local)


def _added(
    names: list[str], all_spans: list[grid.Spans], edges: Ints, zone: Zone, warnings: list[Note]
) -> Floats:
    if len(all_spans) == 1:
        return grid.on_grid(all_spans[0], edges, zone)
    total, present = np.zeros(len(edges) - 1), np.zeros(len(edges) - 1, int)
    for spans in all_spans:
        kwh = grid.on_grid(spans, edges, zone)
        total += np.nan_to_num(kwh)
        present += ~np.isnan(kwh)
    listed = ", ".join(names[:8]) + ", …" * (len(names) > 8)
    warnings.append(
        note(
            "columns_added",
            "These were added together: {columns}. Choose a column to read only one.",
            columns=listed,
        )
    )
    if partial := int(((present > 0) & (present < len(all_spans))).sum()):
        warnings.append(
            note("partial_sum", "Intervals in which only some of them have a figure: {count}.", count=partial)
        )
    return np.where(present > 0, total, np.nan)


def _review(
    kwh: Floats, edges: Ints, step: int, zone: Zone, kind: Kind, part: Readings, warnings: list[Note]
) -> None:
    missing = int(np.isnan(kwh).sum())
    if missing == len(kwh):
        raise refusal(
            part.sheet.source.file,
            "“{column}” has too few figures to give any energy.",
            column=part.column.name,
        )
    if missing:
        warnings.append(
            note("gaps", "Intervals without a figure: {missing} of {count}.", missing=missing, count=len(kwh))
        )
    if kind == "production" and step <= 3600:
        hours = (edges[:-1] + zone.offset_at(edges[:-1])) % DAY // 3600
        if np.nansum(kwh[(hours < 4) | (hours >= 22)]) > 0.05 * np.nansum(kwh):
            warnings.append(
                note(
                    "night_production",
                    "The file shows production at night. Check the time zone and the column.",
                )
            )
