"""Consumption from the amount of a bill."""

import numpy as np

from calculations.arrays import Floats
from calculations.billing.base import Context
from calculations.errors import refusal
from calculations.meter import Meter
from calculations.notes import Remarks, note

MOST_KWH = 1e9
STEPS = 64
ROUNDS = 9


def kwh_for_bills(meter: Meter, amounts: Floats, remarks: Remarks) -> Floats:
    """The least kWh whose bill without solar reaches each of twelve amounts, January first.

    The meter uses one kWh a month.
    Bands make bills jump, so this narrows a grid of candidates instead of solving a formula.
    """
    timeline = meter.timeline
    context = Context(timeline, np.ones((1, 12)), np.ones((1, 12)), np.zeros((1, 1)))
    wanted, months = amounts[timeline.month_of_year], np.arange(12)

    def billed(kwh: Floats) -> Floats:
        return meter.rule.bill(meter.balance(kwh), context).total

    low, high = np.zeros(12), np.full(12, MOST_KWH)
    lowest, highest = billed(np.array([low, high]))
    if (wanted <= lowest).any():
        raise refusal(
            "consumption.monthly_bill",
            "That is not above the minimum bill of {amount}, so it does not tell the consumption.",
            amount=round(float(lowest.max()), 2),
        )
    if (wanted > highest).any():
        raise refusal("consumption.monthly_bill", "No consumption gives such a bill on this tariff.")
    for _ in range(ROUNDS):
        grid = np.linspace(low, high, STEPS + 1)
        first = (billed(grid) >= wanted).argmax(axis=0)
        low, high = grid[first - 1, months], grid[first, months]

    # Inside a jump between two bands, take the side whose bill is nearer.
    sides = np.round([low - 1e-6, high + 1e-6], 6)
    misses = np.abs(billed(sides) - wanted)
    kwh = np.where(misses.min(axis=0) < 0.005, high, sides[misses.argmin(axis=0), months])
    if misses.min(axis=0).max() > 0.01 * wanted.max():
        remarks.warn(
            note(
                "bill_between_bands",
                "No consumption gives exactly that bill on this tariff; the nearest is used.",
            )
        )
    return kwh[np.argsort(timeline.month_of_year)]
