"""The five kinds of supply: what one unit makes in a year, and what it costs besides its components."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from calculations.arrays import DAYS_IN_MONTH, Floats
from calculations.document.base import Money, Name, Section, UnitPrice

WATER_KG_M3 = 1000
KWH_A_YEAR_PER_W = 8.76
Positive = Annotated[float, Field(ge=0.001, le=1e6)]
Efficiency = Annotated[float, Field(ge=0.001, le=1)]


@dataclass(frozen=True)
class Places:
    """One value for each community. NaN is unknown, and makes what needs it not feasible."""

    demand_kwh: Floats
    ghi: Floats
    wind_m_s: Floats
    distance_km: Floats
    travel_hours: Floats
    river_km: Floats
    grid_km: Floats
    river_m_s: Floats
    """Twelve months, the same for every community."""


class Component(Section):
    name: Name = ""
    cost: Money
    life_years: Annotated[int, Field(ge=1, le=100)] | None = None


class Technology(Section):
    name: Annotated[Name, Field(min_length=1)]
    components: Annotated[list[Component], Field(max_length=50)] = []
    om_per_year: Money = 0
    freight_per_km: Money = 0
    degradation: Annotated[float, Field(ge=0, le=0.2)] = 0

    ON_DEMAND: ClassVar[bool] = False
    """It generates only what is used."""

    @abstractmethod
    def unit_kwh(self, places: Places) -> Floats: ...

    def line_cost(self, places: Places) -> Floats | float:
        return 0

    def cost_per_kwh(self, places: Places, fuel_factor: float) -> Floats | float:
        return 0


class Solar(Technology):
    kind: Literal["solar"]
    area_m2: Positive
    efficiency: Efficiency
    losses: Annotated[float, Field(ge=0, le=0.9)] = 0

    def unit_kwh(self, places: Places) -> Floats:
        return places.ghi * 365 * self.efficiency * self.area_m2 * (1 - self.losses)


class Turbine(Technology):
    rotor_area_m2: Positive
    power_coefficient: Efficiency
    efficiency: Efficiency

    def watts_at_one_m_s(self, density: float) -> float:
        return 0.5 * density * self.rotor_area_m2 * self.power_coefficient * self.efficiency


class Hydrokinetic(Turbine):
    kind: Literal["hydrokinetic"]
    line_cost_per_km: Money = 0

    def unit_kwh(self, places: Places) -> Floats:
        watts = self.watts_at_one_m_s(WATER_KG_M3) * np.average(places.river_m_s**3, weights=DAYS_IN_MONTH)
        return np.where(np.isnan(places.river_km), np.nan, watts * KWH_A_YEAR_PER_W)

    def line_cost(self, places: Places) -> Floats:
        return self.line_cost_per_km * places.river_km


class Wind(Turbine):
    kind: Literal["wind"]
    rated_kw: Positive
    air_density: Annotated[float, Field(ge=0.5, le=1.5)] = 1.225
    weibull_k: Annotated[float, Field(ge=1, le=10)] | None = 2
    """Null cubes the mean speed."""

    def unit_kwh(self, places: Places) -> Floats:
        from scipy.special import gamma, gammainc

        per_cube, rated, k = self.watts_at_one_m_s(self.air_density), 1000 * self.rated_kw, self.weibull_k
        if k is None:
            return np.minimum(per_cube * places.wind_m_s**3, rated) * KWH_A_YEAR_PER_W
        # The mean of min(per_cube × v³, rated) over a Weibull distribution, in closed form.
        scale = np.maximum(places.wind_m_s, 1e-6) / gamma(1 + 1 / k)
        at_rated = ((rated / per_cube) ** (1 / 3) / scale) ** k
        below = per_cube * scale**3 * gamma(1 + 3 / k) * gammainc(1 + 3 / k, at_rated)
        return (below + rated * np.exp(-at_rated)) * KWH_A_YEAR_PER_W


def fuel_cost_per_kwh(
    price: float, litres_one_way: Floats | float, truck_litres: float, kwh_per_l: float, efficiency: float
) -> Floats:
    """Fuel, with what the round trip burns to bring it (OnSSET's formula)."""
    return price * (1 + 2 * np.asarray(litres_one_way) / truck_litres) / kwh_per_l / efficiency


class Diesel(Technology):
    kind: Literal["diesel"]
    rated_kw: Positive
    hours_per_day: Annotated[float, Field(ge=0.1, le=24)] = 24
    efficiency: Efficiency
    fuel_price: UnitPrice
    fuel_kwh_per_l: Annotated[float, Field(ge=1, le=20)] = 9.9445485
    truck_l_per_h: Annotated[float, Field(ge=0, le=1000)] = 14
    truck_litres: Positive = 300

    ON_DEMAND = True

    def unit_kwh(self, places: Places) -> Floats:
        return np.full(len(places.demand_kwh), self.rated_kw * self.hours_per_day * 365)

    def cost_per_kwh(self, places: Places, fuel_factor: float) -> Floats:
        price, burnt = self.fuel_price * fuel_factor, self.truck_l_per_h * places.travel_hours
        return fuel_cost_per_kwh(price, burnt, self.truck_litres, self.fuel_kwh_per_l, self.efficiency)


class Grid(Technology):
    kind: Literal["grid"]
    price_per_kwh: UnitPrice
    line_cost_per_km: Money = 9000
    """The default is in US dollars, for medium voltage."""

    ON_DEMAND = True

    def unit_kwh(self, places: Places) -> Floats:
        # Any demand: one connection with room to spare.
        return np.where(np.isnan(places.grid_km), np.nan, places.demand_kwh * 1e6)

    def line_cost(self, places: Places) -> Floats:
        return self.line_cost_per_km * places.grid_km

    def cost_per_kwh(self, places: Places, fuel_factor: float) -> float:
        return self.price_per_kwh


AnyTechnology = Annotated[Solar | Hydrokinetic | Wind | Diesel | Grid, Field(discriminator="kind")]
