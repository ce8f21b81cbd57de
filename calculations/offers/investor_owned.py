"""Contracts in which an investor pays for the system and hands it over at the end of the term."""

from typing import Annotated

import numpy as np
from pydantic import Field

from calculations.arrays import Floats
from calculations.indicators import npv
from calculations.notes import Assumption, assumption
from calculations.offers.base import Contract, Deal, Flows, from_year_zero


class InvestorOwned(Contract):
    OWNER = "investor"
    SIZED_BY = ("investor", "investor")

    def split(
        self,
        deal: Deal,
        payments: Floats,
        *,
        running: Floats | None = None,
        upkeep: Floats | None = None,
        **figures: Floats,
    ) -> Flows:
        """While the contract is `running` the customer pays and the investor bears the upkeep."""
        running = self.in_term(deal) if running is None else running
        paid = payments * running
        upkeep = deal.costs if upkeep is None else upkeep
        return Flows(
            customer=from_year_zero(0.0, deal.savings - paid - deal.costs * (1 - running)),
            investor=from_year_zero(deal.price, paid + (deal.relief - upkeep) * running),
            payments=paid,
            upkeep=upkeep * running,
            figures=figures,
        )


class CostRecovering(InvestorOwned):
    """The investor's price follows its cost, so what a size is worth shows on the customer's side."""

    target_irr: Annotated[float, Field(gt=-0.5, le=2)] | None = None

    SIZED_BY = ("customer", "investor")

    def charging(self, deal: Deal, amount: Floats) -> Flows:
        """The flows at this (V, 1) price or fee. They are linear in it."""
        raise NotImplementedError

    def break_even(self, deal: Deal) -> Floats:
        """The price or fee at which the investor earns the target IRR, or else its cost of capital."""
        rate = self.rate_for("investor", deal) if self.target_irr is None else self.target_irr
        free, at_one = (self.charging(deal, np.full((1, 1), amount)).investor for amount in (0.0, 1.0))
        assert free is not None
        assert at_one is not None
        return np.maximum(per_unit(-npv(free, rate), npv(at_one - free, rate)), 0)[:, None]

    def investor_assumptions(self) -> list[Assumption]:
        target = [assumption("target_irr", "Investor's target IRR", self.target_irr, "share")]
        return super().investor_assumptions() + (target if self.target_irr is not None else [])


def per_unit(amount: Floats, units: Floats) -> Floats:
    """Zero where there are no units."""
    return amount / np.where(units > 0, units, np.inf)
