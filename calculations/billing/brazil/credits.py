"""The bank of energy credits."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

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
    drawn_to, gone = _withdrawals(needed, deposited)
    drawn = np.zeros_like(deposited)
    drawn[1:] = np.minimum(drawn_to[1:] - gone[:-1], needed[1:])
    return Credits(compensated=direct + drawn.T, expired=(gone - drawn_to).T, closing=(deposited - gone).T)


def _withdrawals(needed: Floats, deposited: Floats) -> tuple[Floats, Floats]:
    """U by month, after the month's draw and then after its lapse. All are (M, V)."""
    # For one variant, a step on plain floats costs a tenth of one on arrays.
    is_single = deposited.shape[1] == 1
    least: Callable[[Any, Any], Any]
    most: Callable[[Any, Any], Any]
    least, most = (min, max) if is_single else (np.minimum, np.maximum)
    needs, deposits = (rows.ravel().tolist() if is_single else list(rows) for rows in (needed, deposited))
    nothing = deposits[0] * 0
    drawn_to, gone = [nothing], [nothing]
    for month in range(1, len(deposits)):
        drawn_to.append(least(gone[-1] + needs[month], deposits[month - 1]))
        gone.append(
            most(drawn_to[-1], deposits[month - LIFE_MONTHS]) if month >= LIFE_MONTHS else drawn_to[-1]
        )
    return np.reshape(drawn_to, deposited.shape), np.reshape(gone, deposited.shape)
