from typing import Annotated, Self

from pydantic import Field, model_validator

from calculations.document.base import ONE_OR_TWELVE, TWELVE, Currency, Name, Section, YearlyRate
from calculations.errors import refusal
from calculations.offgrid.technologies import AnyTechnology

MOST_COMMUNITIES = 100_000
MOST_TECHNOLOGIES = 20
MOST_POINTS = 200_000
TIER_KWH_PER_HOUSEHOLD = {1: 38.7, 2: 219, 3: 803, 4: 2117, 5: 3000}

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
Km = Annotated[float, Field(ge=0, le=20_000)]
Point = Annotated[list[float], Field(min_length=2, max_length=2)]


class Community(Section):
    name: Annotated[Name, Field(min_length=1)]
    latitude: Latitude
    longitude: Longitude
    people: Annotated[float, Field(ge=1, le=1e7)] | None = None
    kwh_per_person: Annotated[float, Field(ge=0.1, le=1e5)] | None = None
    tier: Annotated[int, Field(ge=1, le=5)] | None = None
    demand_kwh: Annotated[float, Field(ge=0.1, le=1e10)] | None = None
    ghi_kwh_m2_day: Annotated[float, Field(ge=0, le=12)] | None = None
    wind_m_s: Annotated[float, Field(ge=0, le=40)] | None = None
    distance_km: Km | None = None
    travel_hours: Annotated[float, Field(ge=0, le=2000)] | None = None

    @model_validator(mode="after")
    def _has_a_demand(self) -> Self:
        if self.demand_kwh is None:
            self.require_one_of("kwh_per_person", "tier")
            if self.people is None:
                raise refusal("people", "This is required.")
        return self

    def demand(self, people_per_household: float) -> float:
        each = TIER_KWH_PER_HOUSEHOLD[self.tier] / people_per_household if self.tier else self.kwh_per_person
        return self.demand_kwh or (self.people or 0) * (each or 0)


class Line(Section):
    lines: Annotated[list[Annotated[list[Point], Field(min_length=1)]], Field(min_length=1)]
    """Polylines of [latitude, longitude]."""

    @model_validator(mode="after")
    def _on_the_globe(self) -> Self:
        if sum(map(len, self.lines)) > MOST_POINTS:
            raise refusal("lines", "This takes at most {max_length} values.", max_length=MOST_POINTS)
        for part, line in enumerate(self.lines):
            for index, (latitude, longitude) in enumerate(line):
                if abs(latitude) > 90 or abs(longitude) > 180:
                    raise refusal(
                        f"lines.{part}.{index}",
                        "Latitude goes from -90 to 90, and longitude from -180 to 180.",
                    )
        return self


class River(Line):
    speed_m_s: Annotated[list[Annotated[float, Field(ge=0, le=10)]], TWELVE, ONE_OR_TWELVE]


class SupplyTown(Section):
    name: Name | None = None
    latitude: Latitude
    longitude: Longitude
    detour: Annotated[float, Field(ge=1, le=10)] = 1
    """The route's length over the straight line's."""
    speed_kmh: Annotated[float, Field(ge=1, le=200)] = 14


def check_line_cost(technology: AnyTechnology, currency: str, path: str) -> None:
    """The grid's default is in US dollars, so no other currency may lean on it."""
    if (
        technology.kind == "grid"
        and currency != "USD"
        and "line_cost_per_km" not in technology.model_fields_set
    ):
        raise refusal(f"{path}.line_cost_per_km", "This is required.")


class Setting(Section):
    """What a study's communities and technologies have in common."""

    currency: Currency
    years: Annotated[int, Field(ge=1, le=50)]
    discount_rate: YearlyRate
    people_per_household: Annotated[float, Field(ge=1, le=30)] = 5
    river: River | None = None
    grid: Line | None = None
    supply_town: SupplyTown | None = None


class Study(Setting):
    communities: Annotated[list[Community], Field(min_length=1, max_length=MOST_COMMUNITIES)]
    technologies: Annotated[list[AnyTechnology], Field(min_length=1, max_length=MOST_TECHNOLOGIES)]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key in ("communities", "technologies"):
            seen: set[str] = set()
            for index, item in enumerate(getattr(self, key)):
                if (name := item.name.strip().casefold()) in seen:
                    raise refusal(f"{key}.{index}.name", "The name “{name}” is repeated.", name=item.name)
                seen.add(name)
        for index, technology in enumerate(self.technologies):
            check_line_cost(technology, self.currency, f"technologies.{index}")
        return self
