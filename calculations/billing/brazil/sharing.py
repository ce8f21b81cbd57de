"""Remote self-consumption: the generating unit's monthly surplus goes to other units."""

from collections.abc import Sequence

import numpy as np

from calculations.arrays import Floats
from calculations.billing.base import Bill
from calculations.billing.brazil.settlement import Settlement


def shared_bills(host: Settlement, others: Sequence[Settlement], shares: Floats | None) -> list[Bill]:
    """The host's bill first. By (V, units) shares, or without them by priority. The host keeps what is left."""
    surplus = left = host.surplus
    given = []
    for index, unit in enumerate(others):
        given.append(np.minimum(left, unit.wanted) if shares is None else surplus * shares[:, index, None])
        left = left - given[-1]
    return [host.bill(left - surplus), *(unit.bill(kwh) for unit, kwh in zip(others, given, strict=True))]


def candidate_splits(host: Settlement, others: Sequence[Settlement]) -> Floats:
    """Two splits in whole per cent: to the units where a kWh saves most, and in proportion to what each can use."""
    units = [host, *others]
    need = np.array([np.maximum(unit.wanted - unit.offered, 0)[0, :12].sum() for unit in units])
    saving = np.array([(unit.bill().total - unit.bill(unit.wanted).total)[0, :12].sum() for unit in units])
    order = np.argsort(-saving / np.maximum(need, 1e-9), kind="stable")
    before = np.empty_like(need)
    before[order] = np.cumsum(need[order]) - need[order]
    dearest_first = np.clip(host.surplus[0, :12].sum() - before, 0, need)
    return np.array([_whole_percent(kwh)[1:] for kwh in (dearest_first, need)])


def _whole_percent(amounts: Floats) -> Floats:
    """Rounding the running total keeps the sum at 100."""
    running = np.round(100 * np.cumsum(amounts) / max(amounts.sum(), 1e-9))
    return np.diff(running, prepend=0) / 100
