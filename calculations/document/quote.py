from datetime import timedelta, timezone, tzinfo
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import Field, model_validator

from calculations.billing import Tariff
from calculations.billing.brazil.rule import BrazilNetMetering
from calculations.document.base import Month, Name, Section, Share, Years
from calculations.document.consumption import Consumption
from calculations.document.money import Economics, Price
from calculations.document.parsing import parse
from calculations.document.site import Site, Weather
from calculations.document.system import Production, System
from calculations.errors import refusal
from calculations.offers import AnyOffer
from calculations.offers.purchase import Purchase

MOST_OFFERS = 12
MOST_UNITS = 30


class Sizing(Section):
    goal: Literal["coverage", "npv", "match"] = "coverage"
    margin: Annotated[float, Field(ge=0, lt=1)] = 0.1
    coverage: Annotated[float, Field(gt=0, le=10)] = 1
    min_irr: Annotated[float, Field(gt=-1, le=5)] | None = None


class OneOffer(Section):
    offer: AnyOffer


class Risk(Section):
    """Uncertainties are standard deviations."""

    draws: Annotated[int, Field(ge=100, le=10_000)] = 1000
    seed: Annotated[int, Field(ge=0, le=2**32)] = 0
    sun_error: Annotated[float, Field(ge=0, le=0.3)] = 0.05
    weather_variation: Annotated[float, Field(ge=0, le=0.3)] = 0.04
    degradation_error: Annotated[float, Field(ge=0, le=0.02)] = 0.002
    escalation_error: Annotated[float, Field(ge=0, le=0.1)] = 0.02


class Unit(Section):
    """Another consumer unit that takes part of the surplus (Brazil)."""

    name: Name | None = None
    consumption: Consumption
    tariff: BrazilNetMetering
    share: Share | None = None


class Quote(Section):
    start: Month
    years: Years = 25
    site: Site = Site.model_construct()
    weather: Weather = Weather.model_construct()
    system: System
    production: Production | None = None
    consumption: Consumption
    tariff: Tariff
    tariff_after: Tariff | None = None
    """The tariff with solar, where that differs from today's."""
    units: Annotated[list[Unit], Field(max_length=MOST_UNITS)] = []
    allocation: Literal["percent", "priority"] = "percent"
    price: Price
    economics: Economics
    offers: Annotated[list[AnyOffer], Field(min_length=1, max_length=MOST_OFFERS)] = [
        Purchase.model_construct(kind="purchase")
    ]
    sizing: Sizing | None = None
    risk: Risk | None = None

    @model_validator(mode="after")
    def _tariffs_agree(self) -> Self:
        if self.solar_tariff.currency_code != self.tariff.currency_code:
            raise refusal("tariff_after", "Both tariffs must be in one currency.")
        if self.units and not isinstance(self.solar_tariff, BrazilNetMetering):
            raise refusal("units", "Only Brazil's rule shares energy between units.")
        shares = [unit.share for unit in self.units]
        if self.allocation == "percent" and None in shares and any(share is not None for share in shares):
            raise refusal(f"units.{shares.index(None)}.share", "Give a share for every unit, or for none.")
        if sum(share or 0 for share in shares) > 1 + 1e-9:
            raise refusal(f"units.{len(shares) - 1}.share", "The shares add up to more than 100%.")
        return self

    @property
    def solar_tariff(self) -> Tariff:
        return self.tariff_after or self.tariff

    @property
    def latitude(self) -> float | None:
        return self.weather.latitude if self.site.latitude is None else self.site.latitude

    @property
    def zone(self) -> tzinfo:
        """The site's clock. Failing that the market's, a curve's own offset, or the sun's."""
        if name := self.site.timezone or self.tariff.ZONE:
            return ZoneInfo(name)
        series = self.consumption.series or (self.production and self.production.series)
        solar = timezone(timedelta(hours=round((self.site.longitude or self.weather.longitude or 0) / 15)))
        return (series and series.first.tzinfo) or solar


def parse_quote(document: Any) -> Quote:
    return parse(Quote, document)
