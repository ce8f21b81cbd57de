"""Scales and labels, worked out once so that both renderers show the same."""

import math
from dataclasses import dataclass

from babel import numbers

from ui import formats
from ui.charts.description import Chart, Marker

MOST_STEPS = 5
COMPACT_FROM = 100_000


@dataclass(frozen=True)
class ValueAxis:
    ticks: list[float]
    labels: list[str]


def _extremes(chart: Chart) -> list[float]:
    values = [0.0, chart.reach, *(value for series in chart.series for value in series.values)]
    if chart.stacked:
        for column in zip(*(series.values for series in chart.bars), strict=True):
            values += [sum(v for v in column if v > 0), sum(v for v in column if v < 0)]
    return values


def value_axis(chart: Chart) -> ValueAxis:
    return round_axis(_extremes(chart))


def round_axis(values: list[float]) -> ValueAxis:
    """Round ticks that take in every value, among which is zero. The last is the top of the plot."""
    low, high = min(values), max(values)
    if high - low < 0.01:
        high = low + 1
    rough = (high - low) / MOST_STEPS
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor >= rough)
    # A shallow dip under zero gets the room that it needs, not a whole step.
    first = 0 if low > -step / 2 else math.floor(low / step)
    ticks = [index * step for index in range(first, math.ceil(high / step) + 1)]
    compact = max(-low, high) >= COMPACT_FROM
    return ValueAxis(ticks, [_tick_label(tick, compact) for tick in ticks])


def value_range(chart: Chart, axis: ValueAxis) -> tuple[float, float]:
    return min(axis.ticks[0], *_extremes(chart)), axis.ticks[-1]


def _tick_label(value: float, compact: bool) -> str:
    if not compact:
        return formats.short_number(value, 4)
    return numbers.format_compact_decimal(value, locale=formats.active_locale(), fraction_digits=2)


def labelled_categories(chart: Chart, room: int) -> range:
    """The positions to label where `room` labels fit."""
    count = len(chart.categories)
    step = next((step for step in (1, 2, 3, 5, 10) if count / step <= room), math.ceil(count / max(room, 1)))
    return range(0, count, 5 if step == 3 and count > 12 else step)


def label_goes_left(chart: Chart, marker: Marker) -> bool:
    return marker.position > (len(chart.categories) - 1) / 2
