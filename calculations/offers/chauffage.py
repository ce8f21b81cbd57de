from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from calculations.arrays import Floats, compounded
from calculations.document.base import Money, Share, YearlyRate
from calculations.notes import Note, note
from calculations.offers.base import Deal, Flows
from calculations.offers.investor_owned import CostRecovering


class Chauffage(CostRecovering):
    """The ESCO takes over the whole bill for one fee: typed, a discount on today's bill, or worked out."""

    kind: Literal["chauffage"]
    monthly_fee: Money | None = None
    discount: Share | None = None
    escalator: YearlyRate | None = None
    """Absent, the tariff increase that the quote expects."""

    @model_validator(mode="after")
    def _one_fee(self) -> Self:
        self.allow_one_of("monthly_fee", "discount", "target_irr")
        return self

    def fee(self, deal: Deal) -> Floats:
        if self.monthly_fee is not None:
            return np.full((1, 1), self.monthly_fee)
        return (
            self.break_even(deal)
            if self.discount is None
            else (1 - self.discount) * deal.bill_before[:, :1] / 12
        )

    def charging(self, deal: Deal, amount: Floats) -> Flows:
        rise = deal.tariff_escalation if self.escalator is None else self.escalator
        bill_after = deal.bill_before - deal.savings
        return self.split(deal, 12 * amount * compounded(rise, deal.years) - bill_after, monthly_fee=amount)

    def flows(self, deal: Deal) -> Flows:
        return self.charging(deal, self.fee(deal))

    def settled(self, deal: Deal) -> Self:
        rise = deal.tariff_escalation if self.escalator is None else self.escalator
        return self.model_copy(update={"monthly_fee": float(self.fee(deal)[0, 0]), "escalator": rise})

    def warnings(self, deal: Deal, flows: Flows) -> list[Note]:
        if 12 * flows.figures["monthly_fee"][0, 0] < deal.bill_before[0, 0]:
            return []
        return [note("fee_not_lower", "The chauffage fee is not below today's bill.")]
