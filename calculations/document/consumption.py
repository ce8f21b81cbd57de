from typing import Annotated, Self

from pydantic import model_validator

from calculations.document.base import ONE_OR_TWELVE, TWELVE, Kwh, PositiveMoney, Section, Share, YearlyRate


class Consumption(Section):
    monthly_kwh: Annotated[list[Kwh], TWELVE] | None = None
    average_kwh: Kwh | None = None
    monthly_bill: Annotated[list[PositiveMoney], TWELVE, ONE_OR_TWELVE] | None = None
    simultaneity: Share = 0.3
    growth: YearlyRate = 0

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.require_one_of("monthly_kwh", "average_kwh", "monthly_bill")
        return self
