"""Where each month's energy goes."""

from dataclasses import dataclass, field
from functools import cached_property, reduce

import numpy as np

from calculations.arrays import Floats, Ints


@dataclass(frozen=True)
class Balance:
    """kWh as (V, M)."""

    production: Floats
    consumption: Floats
    self_consumed: Floats
    periods: dict[str, "Balance"] = field(default_factory=dict)
    """The same by time-of-use period, where there are curves."""
    hours: Floats | None = None
    """(M,): how long a period lasts in each month."""
    days: Ints | None = None
    """(M,): the curve's own days in each month."""

    @cached_property
    def exported(self) -> Floats:
        return self.production - self.self_consumed

    @cached_property
    def imported(self) -> Floats:
        return self.consumption - self.self_consumed


def summed(periods: dict[str, Balance], days: Ints) -> Balance:
    production, consumption, own = (
        reduce(np.add, (getattr(part, name) for part in periods.values()))
        for name in ("production", "consumption", "self_consumed")
    )
    return Balance(production, consumption, own, periods, days=days)


def monthly_balance(production: Floats, consumption: Floats, simultaneity: float) -> Balance:
    return Balance(production, consumption, simultaneity * np.minimum(production, consumption))


def without_solar(consumption: Floats) -> Balance:
    nothing = np.zeros_like(consumption)
    return Balance(nothing, consumption, nothing)
