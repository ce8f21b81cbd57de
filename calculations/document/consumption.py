from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculations.document.base import ONE_OR_TWELVE, TWELVE, Kwh, PositiveMoney, Section, Share, YearlyRate
from calculations.document.series import Series
from calculations.errors import refusal

Hour = Annotated[float, Field(ge=0, le=24)]


class WorkingHours(Section):
    opens: Hour | None = None
    closes: Hour | None = None
    days_a_week: Annotated[int, Field(ge=1, le=7)] | None = None
    """Counted from Monday."""


class Consumption(Section):
    monthly_kwh: Annotated[list[Kwh], TWELVE] | None = None
    average_kwh: Kwh | None = None
    monthly_bill: Annotated[list[PositiveMoney], TWELVE, ONE_OR_TWELVE] | None = None
    series: Series | None = None
    simultaneity: Share = 0.3
    profile: Literal["home", "shop", "office", "factory", "round_the_clock"] | None = None
    working_hours: WorkingHours | None = None
    peak_share: Share | None = None
    """With a profile, the share of each month that the bills show in peak hours."""
    growth: YearlyRate = 0

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.require_one_of("monthly_kwh", "average_kwh", "monthly_bill", "series")
        self.allow_one_of("series", "profile")
        if self.peak_share is not None and self.profile is None:
            raise refusal("profile", "This is required.")
        if self.working_hours and self.profile not in ("shop", "office", "factory"):
            raise refusal(
                "working_hours", "Working hours go with the profile of a shop, an office or a factory."
            )
        return self
