"""What every way to pay takes and gives."""

from abc import abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar, Self

import numpy as np

from calculations.arrays import Floats
from calculations.document.base import Name, Section, YearlyRate, Years
from calculations.errors import refusal
from calculations.notes import Assumption, Note, assumption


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
    discount_rate: float
    tariff_escalation: float

    @property
    def years(self) -> int:
        return self.savings.shape[1]

    @property
    def owners_flows(self) -> Floats:
        """Those of someone who pays for the system and keeps all that it earns."""
        return from_year_zero(self.price, self.savings - self.costs + self.relief)


@dataclass(frozen=True)
class Flows:
    """Each party's cash as (V, Y + 1), from year 0."""

    customer: Floats
    investor: Floats | None = None
    lender: Floats | None = None
    payments: Floats | None = None
    """(V, Y): what the customer pays under the contract, beyond the distributor's bill."""
    upkeep: Floats | None = None
    """(V, Y): what the investor spends on the system."""
    figures: dict[str, Floats] = field(default_factory=dict)
    """The contract's own numbers as (V, 1), such as its instalment."""


def from_year_zero(outlay: Floats | float, yearly: Floats) -> Floats:
    first = np.reshape(0.0 - outlay, (-1, 1))
    variants = max(len(first), len(yearly))
    return np.hstack(
        [np.broadcast_to(first, (variants, 1)), np.broadcast_to(yearly, (variants, yearly.shape[1]))]
    )


class Offer(Section):
    id: Name | None = None
    """Any text that tells this offer from the others while the list is edited."""
    name: Name | None = None

    OWNER: ClassVar[str] = "customer"
    """Who pays for the system, and owns and maintains it during the term."""
    SIZED_BY: ClassVar[tuple[str, str]] = ("customer", "customer")
    """The party whose NPV, and the one whose IRR, judge a system's size."""

    @abstractmethod
    def flows(self, deal: Deal) -> Flows: ...

    def check(self, deal: Deal) -> None:
        """Refuses terms that do not fit the quoted system. Paths start at the offer."""

    def settled(self, deal: Deal) -> Self:
        """The contract as signed for the quoted system: what was derived from the forecast is now fixed."""
        return self

    def rate_for(self, party: str, deal: Deal) -> float:
        return deal.discount_rate

    def warnings(self, deal: Deal, flows: Flows) -> list[Note]:
        return []

    def investor_assumptions(self) -> list[Assumption]:
        return []


class Contract(Offer):
    """An offer with an investor and a term."""

    term_years: Years
    wacc: YearlyRate | None = None

    def in_term(self, deal: Deal) -> Floats:
        """(1, Y) of ones and zeros."""
        return (np.arange(deal.years) < self.term_years)[None].astype(float)

    def check(self, deal: Deal) -> None:
        if self.term_years > deal.years:
            raise refusal(
                "term_years", "The term is longer than the horizon of {years} years.", years=deal.years
            )

    def rate_for(self, party: str, deal: Deal) -> float:
        return self.wacc if party == "investor" and self.wacc is not None else deal.discount_rate

    def investor_assumptions(self) -> list[Assumption]:
        return (
            []
            if self.wacc is None
            else [assumption("wacc", "Investor's cost of capital (WACC)", self.wacc, "share")]
        )
