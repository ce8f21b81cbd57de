from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calculations.arrays import Floats
from calculations.balance import Balance, without_solar
from calculations.billing.base import Rule
from calculations.billing.periods import period_plan
from calculations.curves.interval_balance import IntervalBalance
from calculations.curves.measured import Curve
from calculations.timeline import Timeline


@dataclass(frozen=True)
class Demand:
    monthly: Floats
    """kWh in the first year, January first."""
    curve: Curve | None = None


@dataclass(frozen=True)
class Meter:
    """A consumption under a tariff, with no system behind it."""

    rule: Rule
    demand: Demand
    timeline: Timeline

    @cached_property
    def _by_period(self) -> IntervalBalance | None:
        curve = self.demand.curve
        if curve is None:
            return None
        plan = period_plan(self.rule.time_of_use(), curve.calendar, self.timeline)
        return IntervalBalance(curve.calendar, np.zeros((0, len(curve.kwh))), curve.kwh, plan, self.timeline)

    def balance(self, growth: Floats) -> Balance:
        """`growth` is (V, M) multiples of the first year."""
        if self._by_period:
            return self._by_period.without_solar(growth)
        return without_solar(self.demand.monthly[self.timeline.month_of_year] * growth)
