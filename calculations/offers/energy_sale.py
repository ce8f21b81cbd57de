from typing import Self

import numpy as np
from pydantic import model_validator

from calculations.arrays import Floats
from calculations.document.base import UnitPrice
from calculations.errors import refusal
from calculations.offers.base import Deal, Flows
from calculations.offers.investor_owned import CostRecovering


class EnergySale(CostRecovering):
    """The customer pays for every kWh produced, at a price that is typed or worked out."""

    price_per_kwh: UnitPrice | None = None

    @model_validator(mode="after")
    def _one_price(self) -> Self:
        self.allow_one_of("price_per_kwh", "target_irr")
        return self

    def check(self, deal: Deal) -> None:
        super().check(deal)
        if not deal.production[0, 0]:
            raise refusal("kind", "The system produces nothing, so its energy cannot be priced.")

    def unit_price(self, deal: Deal) -> Floats:
        return self.break_even(deal) if self.price_per_kwh is None else np.full((1, 1), self.price_per_kwh)

    def flows(self, deal: Deal) -> Flows:
        return self.charging(deal, self.unit_price(deal))

    def settled(self, deal: Deal) -> Self:
        return self.model_copy(update={"price_per_kwh": float(self.unit_price(deal)[0, 0])})
