"""The bank of energy credits."""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Floats

LIFE_MONTHS = 60


@dataclass(frozen=True)
class Credits:
    """kWh as (V, M)."""

    compensated: Floats
    expired: Floats
    closing: Floats


def run_credit_bank(exported: Floats, wanted: Floats) -> Credits:
    """Covers `wanted` from the month's own exports, then from the oldest credits.

    First in, first out needs no queue. With D all that was ever deposited and U all that ever left, a month
    draws until U reaches D, and whatever was deposited 60 months ago and has not left by then lapses.
    """
    direct = np.minimum(exported, wanted)
    # Months first, so that each step reads one contiguous row of variants.
    needed = np.ascontiguousarray((wanted - direct).T)
    deposited = np.cumsum(np.ascontiguousarray((exported - direct).T), axis=0)
    drawn_to, gone = np.zeros_like(deposited), np.zeros_like(deposited)
    for month in range(1, len(deposited)):
        np.minimum(gone[month - 1] + needed[month], deposited[month - 1], out=drawn_to[month])
        lapsed = deposited[month - LIFE_MONTHS] if month >= LIFE_MONTHS else 0
        np.maximum(drawn_to[month], lapsed, out=gone[month])
    drawn = np.zeros_like(deposited)
    drawn[1:] = np.minimum(drawn_to[1:] - gone[:-1], needed[1:])
    return Credits(compensated=direct + drawn.T, expired=(gone - drawn_to).T, closing=(deposited - gone).T)
