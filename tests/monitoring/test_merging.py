from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.monitoring.baseline import Baseline
from calculations.monitoring.daylight import Daylight, Spot
from calculations.monitoring.merging import MONTH_MINUTES, Readings, merge

# Lisbon's clocks change on 30 March.
SPOT = Spot("Europe/Lisbon", 38.7, -9.1)
BASELINE = Baseline(date(2020, 1, 1), 10, [1200] * 12)
DAYLIGHT = Daylight(SPOT, date(2025, 3, 1), date(2025, 4, 30))
QUARTERS = np.arange(DAYLIGHT.midnights[0], DAYLIGHT.midnights[-1] + 1, 900)
TRUTH = (
    40
    * DAYLIGHT.between(QUARTERS[:-1], QUARTERS[1:])
    * np.random.default_rng(1).uniform(0.2, 1, len(QUARTERS) - 1)
)
GRIDS = [
    (15, QUARTERS),
    (60, QUARTERS[::4]),
    (180, QUARTERS[4::12]),
    (1440, DAYLIGHT.midnights),
    (MONTH_MINUTES, DAYLIGHT.midnights[[0, 31, -1]]),
]


def seen_at(step, edges):
    return Readings(
        edges[:-1], edges[1:], np.diff(np.interp(edges, QUARTERS, np.append(0, TRUTH.cumsum()))), step
    )


@st.composite
def stretches(draw):
    whole = seen_at(*draw(st.sampled_from([grid for grid in GRIDS if grid[0] != 180])))
    first = draw(st.integers(0, len(whole) - 1))
    last, hole = draw(st.integers(first, len(whole) - 1)), draw(st.sampled_from([7, 50, 10_000]))
    rows = np.arange(len(whole)) - first
    return whole.only((rows >= 0) & (rows <= last - first) & ((rows + 1) % hole > 0))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(stretches(), min_size=1, max_size=5))
def test_no_overlap_counts_twice(layers):
    covered = np.zeros(len(TRUTH), bool)
    for layer in layers:
        row = np.searchsorted(layer.starts, QUARTERS[:-1], side="right") - 1
        covered |= (row >= 0) & (QUARTERS[:-1] < layer.ends[row])
    for arrived in (layers, layers[::-1], layers + layers):
        daily = merge(arrived, BASELINE, SPOT)
        assert daily.kwh.sum() == pytest.approx(TRUTH[covered].sum(), abs=1e-3)
        assert (daily.coverage <= 1).all()


def test_steps_that_straddle_each_other_count_once():
    layers = [seen_at(*grid) for grid in GRIDS[2:]]
    assert merge(layers, BASELINE, SPOT).kwh.sum() == pytest.approx(TRUTH.sum())


def test_nights_without_rows_are_not_gaps_and_the_finest_step_wins():
    fine = seen_at(*GRIDS[0])
    daily = merge([seen_at(*GRIDS[3]).times(1.2), fine.only(fine.kwh > 0)], BASELINE, SPOT)
    assert (daily.coverage == 1).all()
    assert daily.kwh.sum() == pytest.approx(TRUTH.sum())


def test_a_missing_afternoon_is_half_a_day():
    fine = seen_at(*GRIDS[0])
    daily = merge([fine.only(fine.starts < QUARTERS[51])], BASELINE, SPOT)
    assert daily.coverage.tolist() == pytest.approx([0.5], abs=0.03)


def test_a_month_smaller_than_its_own_days_leaves_the_gap():
    days = seen_at(*GRIDS[3])
    daily = merge([seen_at(*GRIDS[4]).times(0.1), days.only(np.arange(61) % 31 < 20)], BASELINE, SPOT)
    assert len(daily.dates) == 40
