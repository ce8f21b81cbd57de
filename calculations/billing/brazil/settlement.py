"""One unit's months: each period is netted first, and what is left moves between periods by the ratio of their TE."""

from functools import reduce

import numpy as np

from calculations.arrays import Floats
from calculations.balance import Balance
from calculations.billing.base import Bill, Context
from calculations.billing.brazil.charges import bill_lines, compensable_kwh
from calculations.billing.brazil.credits import run_credit_bank
from calculations.billing.brazil.tariff import OFF_PEAK, BrazilTariff


class Settlement:
    """Surplus, shortfall and credits are counted in off-peak kWh."""

    def __init__(self, tariff: BrazilTariff, balance: Balance, context: Context) -> None:
        self.tariff, self.context, timeline = tariff, context, context.timeline
        parts = (
            {period: balance.periods[period] for period in tariff.prices}
            if tariff.peak
            else {OFF_PEAK: balance}
        )
        self.imported = {period: part.imported for period, part in parts.items()}
        limits = tariff.dated(timeline, lambda version: compensable_kwh(version, self.imported, context))
        self.worth = tariff.dated(
            timeline, lambda v: {period: np.array(p.te / v.te) for period, p in v.prices.items()}
        )
        self.netted = {period: np.minimum(part.exported, limits[period]) for period, part in parts.items()}
        self.open = {period: limits[period] - self.netted[period] for period in parts}
        self.offered = reduce(
            np.add, ((part.exported - self.netted[p]) * self.worth[p] for p, part in parts.items())
        )
        self.wanted = reduce(np.add, (self.open[period] * self.worth[period] for period in parts))
        self.exported = balance.exported

    @property
    def surplus(self) -> Floats:
        """What the unit cannot use in the month."""
        return np.maximum(self.offered - self.wanted, 0)

    def bill(self, received: Floats | float = 0) -> Bill:
        """`received` comes from other units; it is negative for what this one gives away."""
        credits = run_credit_bank(np.maximum(self.offered + received, 0), self.wanted)
        compensated, left = {}, credits.compensated
        for period, kwh in self.open.items():
            covered = np.clip(left / self.worth[period], 0, kwh)
            compensated[period], left = self.netted[period] + covered, left - covered * self.worth[period]
        total = reduce(np.add, compensated.values())
        energy = {"compensated_kwh": total, "credit_kwh": credits.closing, "expired_kwh": credits.expired}
        if self.tariff.peak:
            energy["converted_kwh"] = self.exported - self.offered + credits.compensated - total
        lines = self.tariff.dated(
            self.context.timeline,
            lambda version: bill_lines(version, self.imported, compensated, self.context),
        )
        return Bill(lines, energy, self.context.tariff_index)
