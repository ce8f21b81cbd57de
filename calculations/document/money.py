from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculations.arrays import Floats
from calculations.document.base import (
    BANDS,
    Money,
    PositiveMoney,
    Section,
    Share,
    YearlyRate,
    Years,
    check_bands,
)
from calculations.errors import refusal

MOST_EXTRAS = 20
MOST_SHARES = 0.95


class PriceBand(Section):
    up_to_kwp: Annotated[float, Field(gt=0)] | None = None
    price: PositiveMoney


class ExtraLine(Section):
    id: Annotated[str, Field(max_length=40)] | None = None
    """Tells the line from the others when the document is edited."""
    name: Annotated[str, Field(min_length=1, max_length=200)]
    kind: Literal["other", "battery"] = "other"
    quantity: Annotated[float, Field(ge=0.01, le=100_000)] = 1
    unit_price: Annotated[float, Field(ge=0, le=1e11)]
    unit_cost: Money | None = None

    @property
    def total(self) -> float:
        return round(self.quantity * self.unit_price, 2)


class Costing(Section):
    """Confidential. Margin, taxes and commission are shares of the price."""

    panel: PositiveMoney | None = None
    inverters: Annotated[list[PositiveMoney | None], Field(max_length=1000)] = []
    """Of one unit of each of `system.inverters`."""
    kit: PositiveMoney | None = None
    """Takes the place of the panels' and the inverters' costs."""
    per_kwp: Money = 0
    fixed: Money = 0
    tax_share: Share = 0
    commission_share: Share = 0
    margin: Share | None = None

    @model_validator(mode="after")
    def _room_for_cost(self) -> Self:
        if 1 - self.cost_share > MOST_SHARES + 1e-9:
            raise refusal("margin", "Margin, taxes and commission must add up to at most 95% of the price.")
        return self

    @property
    def cost_share(self) -> float:
        return 1 - (self.margin or 0) - self.tax_share - self.commission_share

    def other_costs(self, kwp: Floats) -> Floats:
        return self.per_kwp * kwp + self.fixed


class Price(Section):
    """The system is priced by `total`, by `per_kwp` or else by `costing.margin`. Extras and discount follow."""

    total: PositiveMoney | None = None
    per_kwp: Annotated[list[PriceBand], BANDS] | None = None
    extras: Annotated[list[ExtraLine], Field(max_length=MOST_EXTRAS)] = []
    discount: Money | None = None
    discount_share: Annotated[float, Field(ge=0, le=0.99)] | None = None
    costing: Costing | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if self.total or self.per_kwp or self.costing is None or self.costing.margin is None:
            self.require_one_of("total", "per_kwp")
        self.allow_one_of("discount_share", "discount")
        if self.per_kwp:
            check_bands("per_kwp", [band.up_to_kwp for band in self.per_kwp])
        return self

    @property
    def extras_total(self) -> float:
        return sum(extra.total for extra in self.extras)


class Replacement(Section):
    year: Years
    cost: Money | None = None
    share_of_price: Share | None = None

    @model_validator(mode="after")
    def _one_amount(self) -> Self:
        self.require_one_of("cost", "share_of_price")
        return self


class TaxDeduction(Section):
    share: Share
    years: Years
    tax_rate: Share


class Economics(Section):
    tariff_escalation: YearlyRate
    discount_rate: YearlyRate
    export_escalation: YearlyRate | None = None
    inflation: YearlyRate = 0
    om_per_year: Money = 0
    om_share_of_price: Share = 0
    om_share_of_savings: Share = 0
    insurance_share_of_savings: Share = 0
    replacements: Annotated[list[Replacement], Field(max_length=40)] = []
    tax_deduction: TaxDeduction | None = None
    co2_kg_per_kwh: Annotated[float, Field(ge=0, le=2)] | None = None
