from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from calculations.document.base import Currency, Money, Month, Name, PositiveMoney, Section, Years
from calculations.document.money import Economics, Price
from calculations.document.parsing import parse
from calculations.document.quote import MOST_OFFERS
from calculations.document.site import Site, Weather
from calculations.document.system import System
from calculations.errors import refusal
from calculations.offers import AnyOffer
from calculations.offers.purchase import Purchase

MOST_APPLIANCES = 60
OFFER_KINDS = ("purchase", "loan")
"""The other contracts are written against a distributor's bill."""

TimeOfDay = Literal["all_day", "morning", "afternoon", "daytime", "evening", "night"]
Volts = Annotated[float, Field(ge=1, le=1500)]
Kilowatts = Annotated[float, Field(ge=0.001, le=10_000)]
Life = Annotated[int, Field(ge=1, le=50)]
Efficiency = Annotated[float, Field(ge=0.5, le=1)]
MODELS = Field(min_length=1, max_length=1000)


class Appliance(Section):
    name: Annotated[str, Field(min_length=1, max_length=80)]
    watts: Annotated[float, Field(ge=0.1, le=100_000)]
    count: Annotated[int, Field(ge=1, le=1000)] = 1
    hours: Annotated[float, Field(ge=0.01, le=24)]
    time_of_day: TimeOfDay = "all_day"

    @property
    def kw(self) -> float:
        return self.watts * self.count / 1000


class Item(Section):
    name: Name
    voltage: Volts
    unit_cost: PositiveMoney | None = None
    """Confidential."""


class Battery(Item):
    capacity_ah: Annotated[float, Field(ge=1, le=100_000)]
    depth_of_discharge: Annotated[float, Field(ge=0.1, le=1)]
    life_years: Life
    price: PositiveMoney | None = None
    """What the customer pays for one."""


class Controller(Item):
    """Its voltage is that of the highest bank that it charges."""

    current_a: Annotated[float, Field(ge=1, le=2000)]


class BatteryInverter(Item):
    power_kw: Annotated[float, Field(ge=0.1, le=10_000)]


class Generator(Section):
    """The diesel generator that would serve the same load."""

    fuel_price: Annotated[float, Field(gt=0, le=1e6)]
    """Of a litre, at the pump."""
    travel_hours: Annotated[float, Field(ge=0, le=500)] = 0
    efficiency: Annotated[float, Field(ge=0.02, le=0.6)] = 0.28
    fuel_kwh_per_l: Annotated[float, Field(ge=1, le=20)] = 9.9445485
    truck_l_per_h: Annotated[float, Field(ge=0, le=1000)] = 14
    truck_litres: Annotated[float, Field(ge=1, le=1e6)] = 300
    price: Money = 0
    life_years: Life = 10
    om_per_year: Money = 0


class Standalone(Section):
    currency: Currency
    appliances: Annotated[list[Appliance], Field(min_length=1, max_length=MOST_APPLIANCES)] | None = None
    daily_kwh: Annotated[float, Field(ge=0.01, le=10_000)] | None = None
    peak_kw: Kilowatts | None = None
    autonomy_days: Annotated[float, Field(ge=0.25, le=10)] = 2
    bank_voltage: Volts | None = None
    battery_efficiency: Efficiency = 0.85
    """Round trip."""
    inverter_efficiency: Efficiency = 0.93
    bank_replacement: Money | None = None
    """A new bank at today's prices, in place of the batteries' own price."""
    batteries: Annotated[list[Battery], MODELS]
    controllers: Annotated[list[Controller], MODELS]
    inverters: Annotated[list[BatteryInverter], MODELS]
    diesel: Generator

    @model_validator(mode="after")
    def _one_load(self) -> Self:
        if (self.appliances is None) == (self.daily_kwh is None):
            raise refusal("daily_kwh", "List the appliances or give the kWh a day, but not both.")
        if self.daily_kwh and self.peak_kw is None:
            raise refusal("peak_kw", "This is required.")
        if self.daily_kwh and self.peak_kw and self.peak_kw * 24 < self.daily_kwh - 1e-9:
            raise refusal("peak_kw", "Even all day long, this peak load would not use that many kWh.")
        return self


class StandaloneQuote(Section):
    """`economics.tariff_escalation` is the yearly rise in the price of fuel."""

    start: Month
    years: Years = 25
    site: Site = Site.model_construct()
    weather: Weather = Weather.model_construct()
    system: System
    standalone: Standalone
    price: Price
    economics: Economics
    offers: Annotated[list[AnyOffer], Field(min_length=1, max_length=MOST_OFFERS)] = [
        Purchase.model_construct(kind="purchase")
    ]

    @model_validator(mode="after")
    def _fits_off_grid(self) -> Self:
        if len(self.system.roofs) > 1:
            raise refusal("system.roofs", "This takes at most {max_length} values.", max_length=1)
        if self.system.method == "monthly_derating":
            raise refusal("system.method", "This must be one of: {expected}.", expected="pvlib, interval")
        if self.system.inverters:
            raise refusal("system.inverters", "This key is not known.")
        if self.system.roofs[0].panels == 0:
            raise refusal("system.roofs.0.panels", "This must be at least {ge}.", ge=1)
        for index, offer in enumerate(self.offers):
            if offer.kind not in OFFER_KINDS:
                raise refusal(f"offers.{index}.kind", "An off-grid system is sold by purchase or financing.")
        return self


def parse_standalone(document: Any) -> StandaloneQuote:
    return parse(StandaloneQuote, document)
