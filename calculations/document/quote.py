from datetime import timedelta, timezone, tzinfo
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

from pydantic import Field

from calculations.billing import Tariff
from calculations.document.base import Month, Section, Years
from calculations.document.consumption import Consumption
from calculations.document.money import Economics, Price
from calculations.document.parsing import parse
from calculations.document.site import Site, Weather
from calculations.document.system import Production, System
from calculations.offers import AnyOffer
from calculations.offers.purchase import Purchase

MOST_OFFERS = 12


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


class Quote(Section):
    start: Month
    years: Years = 25
    site: Site = Site.model_construct()
    weather: Weather = Weather.model_construct()
    system: System
    production: Production | None = None
    consumption: Consumption
    tariff: Tariff
    price: Price
    economics: Economics
    offers: Annotated[list[AnyOffer], Field(min_length=1, max_length=MOST_OFFERS)] = [
        Purchase.model_construct(kind="purchase")
    ]
    sizing: Sizing | None = None
    risk: Risk | None = None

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
