from typing import Annotated, Self

import numpy as np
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
    band_index,
    check_bands,
)


class PriceBand(Section):
    up_to_kwp: Annotated[float, Field(gt=0)] | None = None
    price: PositiveMoney


class Price(Section):
    total: PositiveMoney | None = None
    per_kwp: Annotated[list[PriceBand], BANDS] | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        self.require_one_of("total", "per_kwp")
        if self.per_kwp:
            check_bands("per_kwp", [band.up_to_kwp for band in self.per_kwp])
        return self

    def of(self, kwp: Floats) -> Floats:
        """The first band that fits prices the whole system."""
        if self.per_kwp is None:
            return np.full(kwp.shape, self.total)
        index = band_index([band.up_to_kwp for band in self.per_kwp], kwp)
        return kwp * np.array([band.price for band in self.per_kwp])[index]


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
