"""Synthetic daily shapes for customers who have only monthly bills. They are our own, not measured ones."""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Floats
from calculations.curves.calendar import STEP_HOURS, Calendar
from calculations.document.consumption import WorkingHours
from calculations.notes import translatable

NAMES = {
    "home": translatable("Household"),
    "shop": translatable("Shop"),
    "office": translatable("Office"),
    "factory": translatable("Factory"),
    "round_the_clock": translatable("Round the clock"),
}
# Relative power at these hours: a breakfast bump, an emptier house by day, an evening peak.
HOME_HOURS = (0, 4, 6, 7.5, 10, 13, 16, 18, 20, 22, 24)
HOME_WEEKDAY = (0.55, 0.4, 0.5, 0.85, 0.5, 0.6, 0.55, 1.05, 1.5, 1.15, 0.55)
HOME_WEEKEND = (0.6, 0.42, 0.42, 0.6, 0.85, 1.0, 0.8, 1.05, 1.4, 1.1, 0.6)


@dataclass(frozen=True)
class Workplace:
    opens: float
    closes: float
    days_a_week: int
    idle: float
    """Power when closed, as a share of that when open."""


WORKPLACES = {
    "shop": Workplace(9, 19, 6, 0.25),
    "office": Workplace(8, 18, 5, 0.2),
    "factory": Workplace(7, 17, 5, 0.15),
}


def workplace(profile: str, hours: WorkingHours | None) -> Workplace:
    return Workplace(**vars(WORKPLACES[profile]) | (hours.model_dump(exclude_none=True) if hours else {}))


def shape(profile: str, hours: WorkingHours | None, calendar: Calendar) -> Floats:
    """Each interval's share of its month."""
    hour = (calendar.slot + 0.5) * STEP_HOURS
    if profile == "home":
        power = np.where(
            calendar.weekday < 5,
            np.interp(hour, HOME_HOURS, HOME_WEEKDAY),
            np.interp(hour, HOME_HOURS, HOME_WEEKEND),
        )
    elif profile in WORKPLACES:
        place = workplace(profile, hours)
        since_opening = (hour - place.opens) % 24
        # A night shift belongs to the day on which it starts.
        shift_day = (calendar.weekday - (hour < place.opens)) % 7
        is_open = (since_opening < ((place.closes - place.opens) % 24 or 24)) & (
            shift_day < place.days_a_week
        )
        power = np.where(is_open, 1, place.idle)
    else:
        power = np.ones(len(hour))
    return power / calendar.monthly(power)[calendar.month]
