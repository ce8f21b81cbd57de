"""Readings that the plant's size makes hard to believe."""

import numpy as np
from numpy.typing import NDArray

from calculations.monitoring.baseline import Baseline
from calculations.monitoring.daylight import Daylight, Spot
from calculations.monitoring.merging import DAY_MINUTES, MOST_IN_A_DAY, Readings, most_kwh

BELIEVABLE_YIELDS = (0.1, 3)
# A shorter stretch of almost nothing is far more often an outage than a wrong unit.
FEWEST_DAYS_TO_DOUBT = 2.5
# An inverter on standby draws a little, which some meters log as negative.
STANDBY_SHARE = 0.02


def impossible(readings: Readings, baseline: Baseline, spot: Spot) -> NDArray[np.bool_]:
    most = most_kwh(baseline.kwp, readings.ends - readings.starts)
    wrong = (readings.kwh > most) | (readings.kwh < -STANDBY_SHARE * most)
    if readings.step_minutes < DAY_MINUTES:
        day = Daylight(spot, *readings.span(spot)).day_of(readings.starts)
        wrong |= (np.bincount(day, readings.kwh * ~wrong) > MOST_IN_A_DAY * baseline.kwp)[day]
    return wrong


def unit_factor(readings: Readings, baseline: Baseline, spot: Spot) -> float | None:
    """1,000 or 0.001, where the readings would be believable only if multiplied by it."""
    daylight = Daylight(spot, *readings.span(spot))
    light = daylight.between(readings.starts, readings.ends)
    expected = float(light @ baseline.expected(daylight.dates)[daylight.day_of(readings.starts)])
    if expected <= 0:
        return None
    lowest, highest = BELIEVABLE_YIELDS
    ratio = float(readings.kwh.sum()) / expected
    if lowest <= ratio * 1000 <= highest and light.sum() >= FEWEST_DAYS_TO_DOUBT:
        return 1000
    if lowest <= ratio / 1000 <= highest:
        # One wild value can lift the total as much; a wrong unit lifts most of them.
        too_large = readings.kwh > most_kwh(baseline.kwp, readings.ends - readings.starts)
        if too_large.sum() > (readings.kwh > 0).sum() / 2:
            return 0.001
    return None
