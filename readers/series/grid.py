"""Energy on the regular grid of the result."""

from dataclasses import dataclass

import numpy as np

from calculations.errors import refusal
from calculations.notes import Note, note
from readers.series.counters import daily_gains, lifetime_gains
from readers.series.model import MOST_INTERVALS, Kind
from readers.series.periods import first_days, months_of
from readers.series.timing import MONTH, Track
from readers.series.zones import Zone
from readers.tables.base import Floats, Ints
from readers.tables.dates import DAY

STEADY_RUN = 6


@dataclass(eq=False)
class Spans:
    """Stretches of time in order, none overlapping, with the energy of each."""

    starts: Ints
    ends: Ints
    kwh: Floats
    first: int
    last: int
    """The time that the file covers, with or without figures."""
    follows_sun: bool = False


def spans_of(track: Track, zone: Zone, kind: Kind, warnings: list[Note]) -> Spans:
    if track.value_kind == "lifetime_counter" or (track.value_kind == "daily_counter" and track.step < DAY):
        return _between_readings(track, zone, kind, warnings)
    if track.step >= DAY:
        starts = track.moments
        days = (starts + zone.offset_at(starts)) // DAY
        ends = zone.midnights(first_days(months_of(days) + 1) if track.step == MONTH else days + 1)
    elif track.stamps == "end":
        ends = track.moments
        starts = ends - _lengths(-ends[::-1], track.step)[::-1]
    else:
        starts = track.moments
        ends = starts + _lengths(starts, track.step)
    values = _without_negatives(track, warnings)
    kwh = values * ((ends - starts) / 3600) if track.value_kind == "power" else values
    return Spans(starts, ends, kwh, int(starts[0]), int(ends[-1]))


def _lengths(moments: Ints, step: int) -> Ints:
    """A row lasts until the next, unless a gap follows. A steady run at a longer step is a change of step."""
    gaps = np.diff(moments, append=moments[-1] + step)
    if (gaps == step).all():
        return gaps
    firsts = np.flatnonzero(np.diff(gaps, prepend=-1))
    counts = np.diff(firsts, append=len(gaps))
    steady = (np.repeat(counts, counts) >= STEADY_RUN) & (gaps <= 3600)
    drifting = (gaps % step != 0) & (gaps < 2.5 * step) & ((gaps % step != 0).mean() > 0.05)
    lengths = np.where(steady | drifting, gaps, np.minimum(gaps, step))
    if len(gaps) > 1 and steady[-2]:
        lengths[-1] = lengths[-2]
    return lengths


def _without_negatives(track: Track, warnings: list[Note]) -> Floats:
    values = track.values
    below, above = -values[values < 0].sum(), values[values > 0].sum()
    if below > 20 * above:
        warnings.append(
            note("sign_reversed", "The figures are negative, and were read with their sign reversed.")
        )
        values, below = -values, above
    if below:
        line = str(track.lines[(values < 0).argmax()])
        count = int((values < 0).sum())
        warnings.append(
            note(
                "negative_values",
                "Negative figures were counted as zero: {count}, from line {line}.",
                count=count,
                line=line,
            )
        )
    values = np.maximum(values, 0)
    positive = values[values > 0]
    if len(positive) >= 10 and np.count_nonzero(positive > positive.max() / 30) <= max(
        1, len(positive) // 100
    ):
        line = str(track.lines[np.nanargmax(values)])
        warnings.append(
            note("spike", "The figure on line {line} is far above all the others. Check it.", line=line)
        )
    return values


def _between_readings(track: Track, zone: Zone, kind: Kind, warnings: list[Note]) -> Spans:
    if track.value_kind == "lifetime_counter":
        moments, gains = lifetime_gains(track, warnings)
    else:
        moments, gains = daily_gains(
            track, track.moments + zone.offset_at(track.moments), kind == "production"
        )
    lengths = np.diff(moments)
    is_night = (
        (kind == "production")
        & (track.step < DAY)
        & (lengths < 18 * 3600)
        & (gains <= 3 * np.nanmax(gains, initial=0, where=lengths <= 1.5 * track.step))
    )
    if bridged := int(
        ((lengths > 1.5 * track.step + 3600 * (track.step >= DAY)) & (gains > 0) & ~is_night).sum()
    ):
        warnings.append(
            note(
                "counter_bridged",
                "Gaps between readings of the counter: {count}. Their energy is known, and was spread over them.",
                count=bridged,
            )
        )
    first = int(min(track.moments[0], moments.min(initial=track.moments[0])))
    return Spans(
        moments[:-1],
        moments[1:],
        gains,
        first,
        int(track.moments[-1]),
        kind == "production" and track.step < DAY,
    )


def edges_of(all_spans: list[Spans], step: int, zone: Zone) -> Ints:
    bounds = np.array([min(spans.first for spans in all_spans), max(spans.last for spans in all_spans) - 1])
    local = bounds + zone.offset_at(bounds)
    if step == MONTH:
        first, last = months_of(local // DAY)
        return zone.midnights(first_days(np.arange(first, last + 2)))
    if step == DAY:
        return zone.midnights(np.arange(local[0] // DAY, local[1] // DAY + 2))
    if (bounds[1] - bounds[0]) // step > MOST_INTERVALS:
        raise refusal(
            "", "The dates span more than {limit} intervals. Look for a wrong year.", limit=MOST_INTERVALS
        )
    starts = all_spans[0].starts
    keeps_own_phase = len(starts) and starts[0] % 60 == 0 and ((starts[:5000] - starts[0]) % step == 0).all()
    start = bounds[0] - ((bounds[0] - starts[0]) if keeps_own_phase else local[0]) % step
    return np.arange(start, bounds[1] + step + 1, step)[: (bounds[1] - start) // step + 2]


def on_grid(spans: Spans, edges: Ints, zone: Zone) -> Floats:
    kwh = np.full(len(edges) - 1, np.nan)
    known = ~np.isnan(spans.kwh)
    starts, ends, energy = spans.starts[known], spans.ends[known], spans.kwh[known]
    if not len(starts):
        return kwh
    if (
        len(spans.starts) == len(kwh)
        and (spans.starts == edges[:-1]).all()
        and (spans.ends == edges[1:]).all()
    ):
        return spans.kwh
    slots = np.searchsorted(edges, starts, "right") - 1
    if (edges[slots] == starts).all() and (edges[slots + 1] == ends).all():
        kwh[slots] = energy
        return kwh
    # Each span's energy is shared out in proportion to time, or to daylight for a plant's counter.
    clock = np.concatenate([[0], np.cumsum(_weights(edges, zone, spans.follows_sun))])
    knots = np.interp(np.column_stack([starts, ends]).ravel(), edges, clock)

    def shared(amounts: Floats) -> Floats:
        after = np.cumsum(amounts)
        return np.diff(np.interp(clock, knots, np.column_stack([np.append(0, after[:-1]), after]).ravel()))

    covered = shared(knots[1::2] - knots[::2]) > 1e-9
    kwh[covered] = np.maximum(shared(energy), 0)[covered]
    return kwh


def _weights(edges: Ints, zone: Zone, follows_sun: bool) -> Floats:
    if not follows_sun:
        return np.diff(edges) / 3600
    middles = (edges[:-1] + edges[1:]) // 2
    hours = (middles + zone.offset_at(middles)) % DAY / 3600
    return np.maximum(np.cos((hours - 12.5) * np.pi / 13), 1e-3)
