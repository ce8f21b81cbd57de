"""What every way to pay takes and gives."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from calculations.arrays import Floats
from calculations.document.base import Name, Section


@dataclass(frozen=True)
class Deal:
    """What there is to share. The price is (V, 1); the rest is (V, Y)."""

    price: Floats
    production: Floats
    bill_before: Floats
    savings: Floats
    export_revenue: Floats
    costs: Floats
    relief: Floats


@dataclass(frozen=True)
class Flows:
    """Each party's cash as (V, Y + 1), from year 0."""

    customer: Floats


def from_year_zero(outlay: Floats | float, yearly: Floats) -> Floats:
    first = np.reshape(0.0 - outlay, (-1, 1))
    variants = max(len(first), len(yearly))
    return np.hstack(
        [np.broadcast_to(first, (variants, 1)), np.broadcast_to(yearly, (variants, yearly.shape[1]))]
    )


class Offer(Section):
    name: Name | None = None

    @abstractmethod
    def flows(self, deal: Deal) -> Flows: ...
