"""From the file's stamps to moments in order: the step, the side that stamps mark, clock changes and repeats."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from statistics import median_low

import numpy as np

from calculations.errors import InputError, refusal
from calculations.notes import Note, note
from readers.series.model import ALL_COLUMNS, MONTH_MINUTES, Kind, Options
from readers.series.periods import first_days, months_of
from readers.series.readings import COUNTERS, Readings
from readers.series.sheet import Times
from readers.series.zones import Zone
from readers.tables.base import Doubt, Flags, Floats, Ints
from readers.tables.dates import ABSENT, DAY

MONTH = MONTH_MINUTES * 60
_STEPS = np.array([1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60, 120, 180, 240, 360, 480, 720, 1440]) * 60


@dataclass(eq=False)
class Track:
    """One meter's readings in time order. Moments are UTC; for days and months they are local midnights."""

    moments: Ints
    values: Floats
    lines: Ints
    value_kind: str
    step: int
    stamps: str


def step_of(parts: list[Readings], options: Options) -> int:
    """In seconds."""
    if options.step_minutes:
        return options.step_minutes * 60
    if all(part.times.precision == "month" for part in parts):
        return MONTH
    gaps = np.concatenate([np.diff(np.sort(part.times.local, kind="stable")) for part in parts])
    if not gaps.any():
        gaps = np.diff(np.sort(np.concatenate([part.times.local for part in parts])))
    gaps = gaps[gaps > 0]
    if not len(gaps):
        if parts[0].times.precision == "day":
            return DAY
        raise Doubt(note("doubt", "A single row does not show how many minutes it covers."), "step_minutes")
    usual = median_low(gaps[:: len(gaps) // 5000 | 1].tolist())
    if 27 * DAY <= usual <= 33 * DAY:
        return MONTH
    if usual > 1.5 * DAY and gaps.min() > 1.5 * DAY and parts[0].value_kind not in COUNTERS:
        raise refusal(
            "", "The rows are {days} days apart. Export by day or by month.", days=round(usual / DAY)
        )
    return int(_STEPS[np.abs(np.log(_STEPS / usual)).argmin()])


def track_of(
    parts: list[Readings], step: int, zone: Zone, kind: Kind, options: Options, warnings: list[Note]
) -> Track:
    if step >= DAY:
        stamps = options.stamps or _side_of_days(parts[0], step)
        moments = [_calendar_moments(part, step, stamps, zone) for part in parts]
        values = [part.values for part in parts]
    else:
        clocks = [_midnight_mended(part.times, step) for part in parts]
        stamps = options.stamps or _side(parts, clocks, step)
        placed = [
            _instants(part, local, step, stamps, zone) for part, local in zip(parts, clocks, strict=True)
        ]
        if any(_ignores_summer(part, real, kind) for part, (_utc, real) in zip(parts, placed, strict=True)):
            warnings.append(
                note(
                    "standard_time",
                    "The file has figures in the hour that the clocks skip, so it was read in standard time all year.",
                )
            )
            placed = [(local - zone.offsets.min(), np.ones(len(local), bool)) for local in clocks]
        moments = [utc for utc, _real in placed]
        values = [
            np.where(real, part.values, np.nan) for part, (_utc, real) in zip(parts, placed, strict=True)
        ]
    lines = np.concatenate([part.times.lines for part in parts])
    track = Track(np.concatenate(moments), np.concatenate(values), lines, parts[0].value_kind, step, stamps)
    _put_in_order(track, parts, warnings)
    return track


def _side_of_days(part: Readings, step: int) -> str:
    """A counter under a bare date was read at that day's end; one stamped at midnight, at its start."""
    if part.value_kind not in COUNTERS:
        return "start"
    days = part.times.local // DAY
    if step == MONTH and part.times.precision != "month":
        return "start" if np.median(days - first_days(months_of(days))) < 15 else "end"
    return (
        "start" if part.times.precision == "clock" and np.median(part.times.local % DAY) < DAY / 2 else "end"
    )


def _calendar_moments(part: Readings, step: int, stamps: str, zone: Zone) -> Ints:
    """The start of each row's day or month; for a counter, the midnight of the reading."""
    local, offsets = part.times.local, part.times.offsets
    if (offsets != ABSENT).all():
        in_zone = local - offsets + zone.offset_at(local - offsets)
        local = in_zone if (in_zone % DAY == 0).all() else local
    is_end = int(stamps == "end")
    is_counter = part.value_kind == "lifetime_counter"
    days = local // DAY if is_counter else (local - is_end) // DAY
    if step == MONTH:
        return zone.midnights(first_days(months_of(days) + is_end * is_counter))
    return zone.midnights(days + is_end * is_counter)


def _midnight_mended(times: Times, step: int) -> Ints:
    """Some files date a day's last stamp, 00:00, with the day that it closes. Others write it as 23:59."""
    local = times.local.copy()
    back = np.flatnonzero(local[1:] < local[:-1] - DAY // 2) + 1
    local[back[(local[back] % DAY == 0) & (local[back - 1] - local[back] < DAY)]] += DAY
    if step >= 300 and len(off := np.flatnonzero(local // step * step != local)):
        nearly = local[off] % step >= step - 60
        if nearly.sum() > 0.95 * len(local) or len(off) < 0.1 * len(local):
            local[off[nearly]] += step - local[off[nearly]] % step
    return local


def _side(parts: list[Readings], clocks: list[Ints], step: int) -> str:
    if stated := next((part.times.stamps for part in parts if part.times.stamps), None):
        return stated
    if parts[0].value_kind in COUNTERS:
        return "end"
    first, last = (
        min(int(local.min()) for local in clocks) % DAY,
        max(int(local.max()) for local in clocks) % DAY,
    )
    mended = any(
        (local[local != part.times.local] % DAY == 0).any() for part, local in zip(parts, clocks, strict=True)
    )
    # Portuguese load diagrams end their quarter hours, wherever the export happens to begin.
    diagram = (
        step == 900
        and parts[0].value_kind == "power"
        and re.search("registad|medid. na ic|\\bativa", parts[0].column.words)
    )
    return "end" if mended or (first and (last == 0 or first == step or diagram)) else "start"


def _instants(part: Readings, local: Ints, step: int, stamps: str, zone: Zone) -> tuple[Ints, Flags]:
    """UTC moments, and which of them exist."""
    written = part.times.offsets != ABSENT
    if written.all():
        return local - part.times.offsets, written
    shift = step if stamps == "end" else 0
    utc, skipped = zone.to_utc(local)
    # The stamp that falls on the change itself may be written in the old time or in the new.
    if shift and len(zone.changes):
        known = ~np.isnan(part.values)
        if faults := _faults(utc[known], skipped[known]):
            begun, never = zone.to_utc(local - shift)
            if _faults(begun[known], never[known]) < faults:
                utc, skipped = begun + shift, never
    if part.times.days is not None:
        _count_through_changes(utc, skipped, local, part.times.days, part.values, step, shift, zone)
    utc[written] = local[written] - part.times.offsets[written]
    return utc, ~skipped | written


def _faults(utc: Ints, skipped: Flags) -> int:
    return int(skipped.sum()) + int((np.diff(np.sort(utc, kind="stable")) == 0).sum())


def _count_through_changes(
    utc: Ints, skipped: Flags, local: Ints, days: Ints, values: Floats, step: int, shift: int, zone: Zone
) -> None:
    """Numbered hours run from 1 to 23 or 25 on the day of a change, whatever the clock says."""
    for day in np.intersect1d((zone.changes + zone.offsets[:-1] - 1) // DAY, days):
        start, end = zone.midnights(np.array([day, day + 1]))
        rows = np.flatnonzero(days == day)
        elapsed = local[rows] - day * DAY
        filled = elapsed[~np.isnan(values[rows])]
        if len(filled) and filled.max() - shift + step == end - start:
            utc[rows] = start + elapsed
            skipped[rows] = elapsed - shift >= end - start


def _ignores_summer(part: Readings, real: Flags, kind: Kind) -> bool:
    skipped = part.values[~real]
    if part.value_kind in COUNTERS or not (skipped > 0).any():
        return False
    return kind == "load" or bool(np.nanmax(skipped) > 0.02 * np.nanmax(part.values))


def _put_in_order(track: Track, parts: list[Readings], warnings: list[Note]) -> None:
    if (np.diff(track.moments) > 0).all():
        return
    origin = np.repeat(np.arange(len(parts)), [len(part.values) for part in parts])
    order = np.lexsort((np.isnan(track.values), track.moments))
    moments, values, lines, origin = (
        track.moments[order],
        track.values[order],
        track.lines[order],
        origin[order],
    )
    again = np.diff(moments, prepend=moments[0] - 1) == 0
    repeats = np.flatnonzero(again & ~np.isnan(values))
    clashes = repeats[~np.isclose(values[repeats], values[repeats - 1])]
    # A logger may write a power or a counter twice in a minute; two energies for one interval cannot both be right.
    tolerated = len(moments) // 100 if track.value_kind != "energy" else 0
    a_whole_hour = (
        len(clashes) * track.step >= 3600 and track.value_kind == "power" and (moments % 60 == 0).all()
    )
    if len(clashes) > tolerated or a_whole_hour:
        at = clashes[0]
        one, other = parts[origin[at - 1]], parts[origin[at]]
        if one is not other:
            raise overlap_doubt(parts)
        raise _clash(other, int(lines[at - 1]), int(lines[at]), int(moments[at]), len(clashes) * track.step)
    if len(repeats):
        warnings.append(
            note(
                "repeated_rows",
                "Rows that repeat a time were counted once: {count}, from line {line}.",
                count=len(repeats),
                line=str(lines[repeats[0]]),
            )
        )
    track.moments, track.values, track.lines = moments[~again], values[~again], lines[~again]


def overlap_doubt(parts: list[Readings]) -> Doubt:
    names = list(dict.fromkeys(part.sheet.source.name for part in parts))
    choices = [(name, "") for name in names] + [(ALL_COLUMNS, " + ".join(names[:4]))]
    return Doubt(
        note("doubt", "Several sheets or files give different figures for the same time."), "sheet", choices
    )


def _clash(part: Readings, first: int, second: int, moment: int, seconds: int) -> InputError:
    lines = {"first": str(min(first, second)), "second": str(max(first, second))}
    in_season = datetime.fromtimestamp(moment, UTC).month in (2, 3, 4, 9, 10, 11) and part.spacing < DAY
    if in_season and seconds % 3600 == 0 and seconds * 20 < len(part.values) * part.spacing:
        question = note(
            "doubt",
            "Lines {first} and {second} repeat an hour, as a clock change in another time zone would.",
            **lines,
        )
        return Doubt(question, "timezone")
    return refusal(
        part.sheet.source.file,
        "Lines {first} and {second} give different figures for the same time.",
        **lines,
    )
