from typing import Annotated, Literal, Self

import numpy as np
import numpy_financial as npf
from pydantic import Field, model_validator

from calculations.arrays import by_year
from calculations.document.base import Money, Share
from calculations.errors import refusal
from calculations.offers.base import Deal, Flows, Offer, from_year_zero


class Loan(Offer):
    """A purchase repaid in equal instalments, from the month after the grace."""

    kind: Literal["loan"]
    down_payment: Money | None = None
    down_payment_share: Share | None = None
    monthly_rate: Annotated[float, Field(ge=0, le=0.2)]
    instalments: Annotated[int, Field(ge=1, le=480)]
    grace_months: Annotated[int, Field(ge=0, le=60)] = 0
    fee_share: Annotated[float, Field(ge=0, le=0.5)] = 0

    SIZED_BY = ("as_purchase", "as_purchase")

    @model_validator(mode="after")
    def _one_down_payment(self) -> Self:
        self.allow_one_of("down_payment", "down_payment_share")
        return self

    def check(self, deal: Deal) -> None:
        if self.grace_months + self.instalments > 12 * deal.years:
            raise refusal(
                "instalments", "The term is longer than the horizon of {years} years.", years=deal.years
            )
        price = round(float(deal.price[0, 0]), 2)
        if (self.down_payment or 0) > price:
            raise refusal("down_payment", "The down payment is above the price of {price}.", price=price)

    @property
    def instalment_per_unit_lent(self) -> float:
        debt = (1 + self.fee_share) * (1 + self.monthly_rate) ** self.grace_months
        return float(npf.pmt(self.monthly_rate, self.instalments, -debt))

    @property
    def effective_yearly_cost(self) -> float:
        """The rate at which the instalments repay what was lent, fees included (Brazil's CET)."""
        months = self.grace_months + 1.0 + np.arange(self.instalments)
        instalment, low, high = self.instalment_per_unit_lent, 0.0, 1.0
        for _ in range(50):
            rate = (low + high) / 2
            low, high = (rate, high) if instalment * ((1 + rate) ** -months).sum() > 1 else (low, rate)
        return (1 + low) ** 12 - 1

    def flows(self, deal: Deal) -> Flows:
        down = np.minimum((self.down_payment or 0) + (self.down_payment_share or 0) * deal.price, deal.price)
        lent = deal.price - down
        instalment = lent * self.instalment_per_unit_lent
        month = np.arange(12 * deal.years) - self.grace_months
        payments = instalment * by_year(((month >= 0) & (month < self.instalments))[None].astype(float))
        lender = from_year_zero(lent, payments)
        figures = {
            "instalment": instalment,
            "amount_financed": lent,
            "effective_yearly_cost": np.full((1, 1), self.effective_yearly_cost),
        }
        return Flows(deal.owners_flows - lender, lender=lender, payments=payments, figures=figures)
