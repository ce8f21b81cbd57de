"""Where each month's energy goes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calculations.arrays import Floats


@dataclass(frozen=True)
class Balance:
    """kWh as (V, M)."""

    production: Floats
    consumption: Floats
    self_consumed: Floats

    @cached_property
    def exported(self) -> Floats:
        return self.production - self.self_consumed

    @cached_property
    def imported(self) -> Floats:
        return self.consumption - self.self_consumed


def monthly_balance(production: Floats, consumption: Floats, simultaneity: float) -> Balance:
    return Balance(production, consumption, simultaneity * np.minimum(production, consumption))


def without_solar(consumption: Floats) -> Balance:
    nothing = np.zeros_like(consumption)
    return Balance(nothing, consumption, nothing)
