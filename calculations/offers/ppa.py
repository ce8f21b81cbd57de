from typing import Annotated, Literal

import numpy_financial as npf
from pydantic import Field

from calculations.arrays import Floats, compounded
from calculations.document.base import Share, YearlyRate
from calculations.notes import Assumption, assumption
from calculations.offers.base import Deal, Flows
from calculations.offers.energy_sale import EnergySale
from calculations.offers.investor_owned import per_unit


class Ppa(EnergySale):
    """A power purchase agreement. The investor's OPEX and repowering stand in for the quote's own costs."""

    kind: Literal["ppa"]
    escalator: YearlyRate = 0
    opex_share_of_price: Share = 0
    opex_share_of_revenue: Annotated[float, Field(ge=0, le=0.9)] = 0
    repowering_share_of_price: Share = 0

    def unit_price(self, deal: Deal) -> Floats:
        if self.price_per_kwh is not None or self.target_irr is not None:
            return super().unit_price(deal)
        capital_recovery = float(npf.pmt(self.rate_for("investor", deal), self.term_years, -1))
        return per_unit(deal.price * (capital_recovery + self.opex_share_of_price), deal.production[:, :1])

    def charging(self, deal: Deal, amount: Floats) -> Flows:
        payments = amount * compounded(self.escalator, deal.years) * deal.production
        upkeep = payments * self.opex_share_of_revenue + self.repowering_share_of_price * deal.price
        return self.split(
            deal, payments, upkeep=upkeep, price_per_kwh=amount, monthly_fee=payments[:, :1] / 12
        )

    def investor_assumptions(self) -> list[Assumption]:
        return [
            *super().investor_assumptions(),
            assumption(
                "opex_share_of_price", "OPEX priced in, of the price", self.opex_share_of_price, "share"
            ),
            assumption(
                "opex_share_of_revenue",
                "Investor's OPEX, of the revenue",
                self.opex_share_of_revenue,
                "share",
            ),
            assumption(
                "repowering_share_of_price",
                "Repowering a year, of the price",
                self.repowering_share_of_price,
                "share",
            ),
        ]
