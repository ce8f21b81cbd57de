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


class Weather(Section):
    monthly_ghi: Annotated[list[Annotated[float, Field(ge=0, le=12)]], TWELVE] | None = None
    monthly_temp_c: Annotated[list[Annotated[float, Field(ge=-50, le=50)]], TWELVE] | None = None
    source: Name | None = None
