import numpy as np

from calculations.arrays import Floats
from calculations.curves.calendar import STEP_HOURS, Calendar
from calculations.notes import Json

JANUARY, JULY = 0, 6


def typical_days(calendar: Calendar, production: Floats, consumption: Floats, northern: bool) -> Json:
    """The mean working day of a summer and a winter month in the first year, as kW in each local hour."""
    own = np.minimum(production, consumption)
    curves = {"production_kw": production, "consumption_kw": consumption, "self_consumed_kw": own}

    def mean_day(month: int) -> Json:
        chosen = (calendar.month == month) & (calendar.weekday < 5)
        hour = calendar.slot[chosen] // 4
        hours = np.bincount(hour, minlength=24) * STEP_HOURS
        means = {
            key: (np.bincount(hour, kwh[chosen], minlength=24) / hours).tolist()
            for key, kwh in curves.items()
        }
        return {"month": month + 1, **means}

    return {
        "summer": mean_day(JULY if northern else JANUARY),
        "winter": mean_day(JANUARY if northern else JULY),
    }
