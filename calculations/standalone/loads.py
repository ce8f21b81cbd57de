"""The load of one day, hour by hour. Every day of the year is alike."""

from dataclasses import dataclass
from math import ceil

import numpy as np

from calculations.arrays import Floats
from calculations.standalone.document import Appliance, Standalone

WINDOWS = {
    "all_day": (0, 24),
    "morning": (6, 6),
    "afternoon": (12, 6),
    "daytime": (8, 10),
    "evening": (18, 5),
    "night": (18, 12),
}
"""The first hour and the length."""
HOME_DAY = np.repeat([0.6, 1.0, 0.8, 2.0, 0.8], [6, 3, 9, 5, 1])


@dataclass(frozen=True)
class Load:
    hourly_kwh: Floats
    daily_kwh: float
    peak_kw: float


def daily_load(section: Standalone) -> Load:
    if section.appliances:
        return _of_appliances(section.appliances, section.peak_kw or 0)
    assert section.daily_kwh and section.peak_kw
    mean, hourly = section.daily_kwh / 24, HOME_DAY / HOME_DAY.sum() * section.daily_kwh
    # The shape flattens as far as it must to stay under the peak.
    kept = min(1, (section.peak_kw - mean) / (hourly.max() - mean))
    return Load(mean + (hourly - mean) * kept, section.daily_kwh, section.peak_kw)


def _of_appliances(appliances: list[Appliance], least_peak_kw: float) -> Load:
    """Use is spread over its time of day, and runs on if longer. All that may be on together makes the peak."""
    energy, power = np.zeros((2, 24))
    for item in appliances:
        first, length = WINDOWS[item.time_of_day]
        hours = (first + np.arange(max(length, ceil(item.hours)))) % 24
        energy[hours] += item.kw * item.hours / len(hours)
        power[hours] += item.kw
    daily = sum(item.kw * item.hours for item in appliances)
    return Load(energy, daily, max(float(power.max()), least_peak_kw))
