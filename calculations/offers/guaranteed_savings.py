from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from calculations.arrays import Floats
from calculations.document.base import Money, Share
from calculations.errors import refusal
from calculations.offers.base import Contract, Deal, Flows, from_year_zero


class GuaranteedSavings(Contract):
    """The customer buys. The ESCO pays any shortfall against the guarantee and takes its part of any excess."""

    kind: Literal["guaranteed_savings"]
    guarantee_share: Annotated[float, Field(gt=0, le=1.5)] | None = None
    """Of each year's forecast savings."""
    guarantee: Annotated[list[Money], Field(min_length=1, max_length=40)] | None = None
    """One amount for every year, or one for each year of the term."""
    excess_share: Share = 1

    @model_validator(mode="after")
    def _one_guarantee(self) -> Self:
        self.require_one_of("guarantee_share", "guarantee")
        if self.guarantee and len(self.guarantee) not in (1, self.term_years):
            raise refusal("guarantee", "Give one amount, or one for each year of the term.")
        return self

    def guaranteed(self, deal: Deal) -> Floats:
        if self.guarantee is None:
            return (self.guarantee_share or 0) * deal.savings
        return np.resize(self.guarantee, (1, deal.years))

    def flows(self, deal: Deal) -> Flows:
        guaranteed = self.guaranteed(deal)
        excess = deal.savings - guaranteed
        payments = np.where(excess > 0, self.excess_share * excess, excess) * self.in_term(deal)
        investor = from_year_zero(0.0, payments)
        figures = {"guaranteed_first_year": guaranteed[:, :1]}
        return Flows(deal.owners_flows - investor, investor, payments=payments, figures=figures)

    def settled(self, deal: Deal) -> Self:
        return self.model_copy(update={"guarantee": self.guaranteed(deal)[0, : self.term_years].tolist()})
