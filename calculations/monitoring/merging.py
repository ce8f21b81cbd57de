"""Readings of any steps as one energy for each day, with no stretch of time counted twice."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from calculations.arrays import Floats, Ints
from calculations.monitoring.baseline import Baseline, Dates
from calculations.monitoring.daylight import DAY_SECONDS, Daylight, Spot

DAY_MINUTES = 1440
MONTH_MINUTES = 43_200
# Beyond any real array, per kWp: kW under the edge of a cloud, and kWh in the best day and month's day.
MOST_KW, MOST_IN_A_DAY, MOST_DAILY_IN_A_MONTH = 1.5, 12, 9
LONGEST_DAY_SECONDS = 25 * 3600
NO_LIGHT = 1e-6


@dataclass(frozen=True, eq=False)
class Readings:
    """Intervals with a value, in order and without overlap, in UTC epoch seconds."""

    starts: Ints
    ends: Ints
    kwh: Floats
    step_minutes: int

    def __len__(self) -> int:
        return len(self.kwh)

    def only(self, kept: NDArray[np.bool_]) -> "Readings":
        return Readings(self.starts[kept], self.ends[kept], self.kwh[kept], self.step_minutes)

    def times(self, factor: float) -> "Readings":
        return Readings(self.starts, self.ends, self.kwh * factor, self.step_minutes)

    def span(self, spot: Spot) -> tuple[date, date]:
        return spot.day_at(self.starts[0]), spot.day_at(self.ends[-1] - 1)


@dataclass(frozen=True, eq=False)
class DailyEnergy:
    dates: Dates
    kwh: Floats
    coverage: Floats
    """The share of the day's light that has data."""
    is_spread: NDArray[np.bool_]
    """Some of the day is only its share of a month's total."""


def most_kwh(kwp: float, seconds: Ints | Floats) -> Floats:
    """Counters tick in lumps, so no interval is taken as shorter than a quarter of an hour."""
    daily = MOST_IN_A_DAY * np.clip(np.ceil(seconds / LONGEST_DAY_SECONDS), 1, 7)
    longer = np.maximum(daily, MOST_DAILY_IN_A_MONTH * seconds / DAY_SECONDS)
    return kwp * np.minimum(MOST_KW * np.maximum(seconds / 3600, 0.25), longer)


def merge(newest_first: Sequence[Readings], baseline: Baseline, spot: Spot) -> DailyEnergy:
    """The finest step wins, and within a step the newest. Time before the plant's start is left out."""
    layers = sorted(newest_first, key=lambda layer: layer.step_minutes)
    spans = [layer.span(spot) for layer in layers]
    daylight = Daylight(spot, min(span[0] for span in spans), max(span[1] for span in spans))
    bounds = [edge for layer in layers for edge in (layer.starts, layer.ends)]
    edges = np.unique(np.concatenate([daylight.midnights, *bounds]))
    pieces = _Pieces(edges, daylight.between(edges[:-1], edges[1:]), spot.midnight(baseline.started_on))
    for layer in layers:
        pieces.fill(layer, baseline.kwp)

    day, count = daylight.day_of(edges[:-1]), len(daylight.dates)
    coverage = np.bincount(day, pieces.light * (pieces.step > 0), count).astype(float).round(6)
    kwh = np.bincount(day, pieces.kwh, count).astype(float)
    spread = np.bincount(day, pieces.light * (pieces.step > DAY_MINUTES), count) > NO_LIGHT
    known = (coverage > 0) | (kwh > 0)
    return DailyEnergy(daylight.dates[known], kwh[known], coverage[known], spread[known])


class _Pieces:
    """Time cut at every edge of every reading. Each piece is filled once."""

    def __init__(self, edges: Ints, light: Floats, start: int) -> None:
        self.edges, self.light = edges, light
        self.seconds = np.diff(edges) * (edges[:-1] >= start)
        self.kwh = np.zeros(len(light))
        self.step = np.zeros(len(light), int)

    def fill(self, layer: Readings, kwp: float) -> None:
        """A reading gives its empty pieces what is left of it after the energy already inside it."""
        firsts, ends = np.searchsorted(self.edges, layer.starts), np.searchsorted(self.edges, layer.ends)
        counts = ends - firsts
        owner = np.repeat(np.arange(len(layer)), counts)
        piece = np.arange(len(owner)) + np.repeat(firsts - (np.cumsum(counts) - counts), counts)

        def total(values: NDArray) -> Floats:
            return np.bincount(owner, values, len(layer)).astype(float)

        taken = self.step[piece] > 0
        seconds = self.seconds[piece] * ~taken
        light = self.light[piece] * (seconds > 0)
        left = np.maximum(layer.kwh, 0) - total(self.kwh[piece])
        has_light = total(light) > NO_LIGHT
        # A rest that is negative or impossible means that the sources disagree. The gap then stays a gap.
        agrees = has_light & (left > -1e-6 * kwp) & (left <= most_kwh(kwp, total(seconds)))
        filled = (agrees | (total(taken) == 0))[owner] & (seconds > 0)
        weight = np.where(has_light[owner], light, seconds)
        shares = weight / np.maximum(total(weight), 1e-300)[owner]
        self.kwh[piece[filled]] = (np.maximum(left, 0)[owner] * shares)[filled]
        self.step[piece[filled]] = layer.step_minutes
