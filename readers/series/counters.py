"""The energy between one reading of a counter and the next."""

import numpy as np

from calculations.notes import Note, note
from readers.series.timing import Track
from readers.tables.base import Flags, Floats, Ints
from readers.tables.dates import DAY

IMPOSSIBLE = 100
"""Times the usual highest rate: a rise beyond it is another meter's figure, not energy."""
SUNRISE = 6 * 3600


def lifetime_gains(track: Track, warnings: list[Note]) -> tuple[Ints, Floats]:
    """The moments of the readings that can be trusted, and the energy between them (NaN where unknown)."""
    known = np.flatnonzero(track.values >= 0)
    rows = known[track.values[known] > 0]
    if len(rows) < 2:
        return track.moments[known], np.diff(track.values[known]) * (np.nan if len(rows) else 1)
    usual = _usual_rate(track.moments[rows], track.values[rows])
    zeros = known[known < rows[0]]
    # A new plant's counter starts at a true zero; a logger that has just woken writes a false one.
    if len(zeros) and track.values[rows[0]] <= 10 * usual * (
        track.moments[rows[0]] - track.moments[zeros[-1]]
    ):
        rows = np.concatenate([zeros, rows])
    rows = rows[_steady(track.values[rows], usual * track.step)]
    moments, values = track.moments[rows], track.values[rows]
    gains = np.diff(values)
    restarted = gains < 0
    # A counter that froze catches up at once, so a rise is judged over the time since the last one.
    moved = np.maximum.accumulate(np.where(np.diff(values, prepend=-1) != 0, moments, moments[0]))
    gains[restarted] = np.where(values[1:] <= 2 * usual * np.diff(moments), values[1:], np.nan)[restarted]
    leapt = gains > IMPOSSIBLE * usual * (moments[1:] - moved[:-1])
    gains[leapt] = np.nan
    if (restarted | leapt).any():
        line = str(track.lines[rows[1:][restarted | leapt][0]])
        warnings.append(
            note(
                "counter_restarted",
                "The counter restarts or leaps on line {line}, as after a change of meter. The leap is not counted.",
                line=line,
            )
        )
    if dropped := int((known > rows[0]).sum() + 1 - len(rows) + (known[0] < rows[0])):
        warnings.append(
            note("counter_dips", "False zeros and dips of the counter were ignored: {count}.", count=dropped)
        )
    return moments, gains


def _usual_rate(moments: Ints, values: Floats) -> float:
    rates = np.diff(values) / np.diff(moments)
    rates = rates[rates > 0]
    if not len(rates):
        return 0.0
    sane = rates[rates <= 1000 * np.percentile(rates, 50, method="lower")]
    return float(np.percentile(sane, 90, method="lower"))


def _steady(values: Floats, usual_gain: float) -> Flags:
    """Drops the spikes, and the dips from which the counter comes back. A fall that lasts is a restart."""
    keep = np.ones(len(values), bool)
    resume = 0
    for at in (np.flatnonzero(np.diff(values) < 0) + 1).tolist():
        if at <= resume:
            continue
        level, fall = values[at - 1], values[at - 1] - values[at]
        if at > 1 and values[at] >= values[at - 2] and fall > 5 * usual_gain:
            keep[at - 1] = False
            continue
        back = _first_at_least(values, at, level)
        if (fall <= 3 * usual_gain and fall < level / 2) or (
            back < len(values) and values[back] - values[back - 1] > fall / 2
        ):
            keep[at:back], resume = False, back
    return keep


def _first_at_least(values: Floats, start: int, level: float) -> int:
    """Looks in growing windows, since most dips are short, and gives up on one that outlasts any night or outage."""
    for size in (16, 512, 20_000):
        reached = values[start : start + size] >= level
        if reached.any():
            return start + int(reached.argmax())
    return len(values)


def daily_gains(track: Track, local: Ints, is_production: bool) -> tuple[Ints, Floats]:
    known = track.values >= 0
    moments, values, local = track.moments[known], track.values[known], local[known]
    positive = np.flatnonzero(values > 0)
    if not len(positive):
        return moments, np.zeros(max(len(moments) - 1, 0))
    firsts = _fresh_starts(values[positive], local[positive])
    gains = np.zeros(len(values))
    for rows in np.split(positive, firsts[1:]):
        gains[rows] = np.diff(np.maximum.accumulate(values[rows]), prepend=0)
    starts = positive[firsts]
    # Until it is reset in the morning, the counter still shows the day before.
    if len(starts) > 1 and local[starts[1]] // DAY == local[starts[0]] // DAY:
        gains[starts[0]] = 0
    # What a day's first reading shows was made since that morning; the time before it is unknown unless it was night.
    extra = []
    for row in starts[gains[starts] > 0].tolist():
        into_day = (local[row] - 1) % DAY + 1
        began = moments[row] - max(track.step, into_day - SUNRISE * is_production)
        if not row or began > moments[row - 1]:
            extra.append((row, began, 0.0 if row and began - moments[row - 1] < DAY * 0.6 else np.nan))
    if extra:
        rows_at, times, amounts = map(list, zip(*extra, strict=True))
        moments, gains = np.insert(moments, rows_at, times), np.insert(gains, rows_at, amounts)
    gains = gains[1:]
    gains[(np.diff(moments) > DAY) & (gains == 0)] = np.nan
    return moments, gains


def _fresh_starts(values: Floats, local: Ints) -> Ints:
    """Where, among readings above zero, the counter has begun again."""
    new_day = np.diff((local - 1) // DAY) != 0
    before, now = values[:-1], values[1:]
    following = np.append(values[2:], 0)[: len(now)]
    same_day_next = np.append(~new_day[1:], False)[: len(now)]
    halved = (now < before / 2) & ~((following >= before) & same_day_next & ~new_day)
    stale = (now >= before) & same_day_next & (following < now / 2)
    overnight = new_day & ~stale & ((now < before) | ((np.diff(local) > 3 * 3600) & (now != before)))
    return np.concatenate([[0], np.flatnonzero(halved | overnight) + 1])
