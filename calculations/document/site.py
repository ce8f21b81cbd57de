from typing import Annotated, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field, model_validator

from calculations.document.base import TWELVE, Name, Section
from calculations.errors import refusal


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise refusal("", "{name} is not a time zone. Write it like America/Sao_Paulo.", name=name) from None
    return name


Zone = Annotated[Name, AfterValidator(_known_zone)]


class Site(Section):
    latitude: Annotated[float, Field(ge=-90, le=90)] | None = None
    longitude: Annotated[float, Field(ge=-180, le=180)] | None = None
    timezone: Zone | None = None
    place: Name | None = None

    @model_validator(mode="after")
    def _both_coordinates(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise refusal("latitude" if self.latitude is None else "longitude", "This is required.")
        return self

    @property
    def coordinates(self) -> tuple[float, float]:
        if self.latitude is None or self.longitude is None:
            raise refusal("site", "The yield needs the site's latitude and longitude.")
        return self.latitude, self.longitude


class Plane(Section):
    tilt: Annotated[float, Field(ge=0, le=90)]
    azimuth: Annotated[float, Field(ge=0, le=360)]


Irradiances = Annotated[list[Annotated[float, Field(ge=0, le=1600)]], Field(max_length=35_040)]


class HourlyWeather(Section):
    """Means of equal intervals of a 365-day year, from 1 January 00:00 at the offset."""

    utc_offset_hours: Annotated[float, Field(ge=-15, le=15)]
    ghi: Irradiances
    dni: Irradiances | None = None
    dhi: Irradiances | None = None
    temp_c: Annotated[list[Annotated[float, Field(ge=-70, le=60)]], Field(max_length=35_040)] | None = None

    @model_validator(mode="after")
    def _whole_year(self) -> Self:
        for key in ("ghi", "dni", "dhi", "temp_c"):
            values = getattr(self, key)
            if values is not None and (
                len(values) != len(self.ghi) or len(values) not in (8760, 17_520, 35_040)
            ):
                raise refusal(key, "Every list needs the same 8,760, 17,520 or 35,040 values.")
        return self


class Weather(Section):
    monthly_ghi: Annotated[list[Annotated[float, Field(ge=0, le=12)]], TWELVE] | None = None
    monthly_temp_c: Annotated[list[Annotated[float, Field(ge=-50, le=50)]], TWELVE] | None = None
    hourly: HourlyWeather | None = None
    plane: Plane | None = None
    """Present if the irradiance is already on this plane."""
    latitude: Annotated[float, Field(ge=-90, le=90)] | None = None
    longitude: Annotated[float, Field(ge=-180, le=180)] | None = None
    source: Name | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        self.allow_one_of("monthly_ghi", "hourly")
        if self.plane:
            self.require_one_of("monthly_ghi", "hourly")
        return self
