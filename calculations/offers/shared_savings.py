from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from calculations.arrays import Floats
from calculations.document.base import PositiveMoney, Section, Share
from calculations.errors import refusal
from calculations.offers.base import Deal, Flows
from calculations.offers.investor_owned import InvestorOwned

KEYS_OF_FEE = {
    "variable": {"customer_share"},
    "stepped": {"customer_share", "steps"},
    "fixed": {"customer_share", "fee_per_year"},
    "capped": {"cap"},
}


class Step(Section):
    recovered: Annotated[float, Field(gt=0, le=20)]
    """The multiple of its outlay that the ESCO has got back."""
    customer_share: Share


class SharedSavings(InvestorOwned):
    """The parties share what the bill falls by. Sales of surplus go to the ESCO."""

    kind: Literal["shared_savings"]
    fee: Literal["variable", "stepped", "fixed", "capped"] = "variable"
    customer_share: Share | None = None
    steps: Annotated[list[Step], Field(min_length=1, max_length=10)] | None = None
    fee_per_year: PositiveMoney | None = None
    cap: PositiveMoney | None = None

    @model_validator(mode="after")
    def _keys_fit_the_fee(self) -> Self:
        for key in ("customer_share", "steps", "fee_per_year", "cap"):
            given, needed = getattr(self, key) is not None, key in KEYS_OF_FEE[self.fee]
            if needed and not given:
                raise refusal(key, "This is required.")
            if given and not needed:
                raise refusal(key, "This kind of fee does not use this key.")
        if any(early.recovered >= late.recovered for early, late in pairwise(self.steps or [])):
            raise refusal("steps", "The steps must rise.")
        return self

    def flows(self, deal: Deal) -> Flows:
        avoided, share = deal.savings - deal.export_revenue, self.customer_share or 0
        if self.cap is not None:
            return self._capped(deal, self.cap)
        if self.fee_per_year is not None:
            above = avoided - self.fee_per_year
            kept = np.where(above > 0, share * above, above)
        else:
            kept = avoided * (self._stepped_shares(deal, avoided) if self.steps else share)
        return self.split(deal, deal.savings - kept)

    def _stepped_shares(self, deal: Deal, avoided: Floats) -> Floats:
        """Each year's share follows what the ESCO had recovered, net of its costs, when the year began."""
        limits = [step.recovered for step in self.steps or []]
        options = np.array([self.customer_share, *(step.customer_share for step in self.steps or [])])
        earned = deal.owners_flows[:, 1:]
        shares, recovered = np.empty_like(earned), np.zeros(len(earned))
        for year in range(deal.years):
            shares[:, year] = options[np.searchsorted(limits, recovered / deal.price[:, 0] + 1e-12)]
            recovered += earned[:, year] - shares[:, year] * avoided[:, year]
        return shares

    def _capped(self, deal: Deal, cap: float) -> Flows:
        """The contract ends with the year in which the sum is reached."""
        taken = np.minimum(np.cumsum(np.maximum(deal.savings, 0), axis=1), cap)
        payments = np.diff(taken, prepend=0)
        return self.split(deal, payments, running=self.in_term(deal) * (taken - payments < cap - 1e-6))
