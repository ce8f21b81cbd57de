from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from calculations.arrays import Floats
from calculations.errors import refusal
from calculations.notes import Json, Note

Step = Literal["month", "day", "hour", "half_hour", "quarter_hour"]
STEP_MINUTES = {"month": None, "day": 1440, "hour": 60, "half_hour": 30, "quarter_hour": 15}


@dataclass(frozen=True)
class Origin:
    """What a file says of itself."""

    source: str
    latitude: float | None = None
    longitude: float | None = None
    tilt: float = 0
    azimuth: float | None = None
    """0 north, 90 east."""

    def __post_init__(self) -> None:
        if abs(self.latitude or 0) > 90 or abs(self.longitude or 0) > 180:
            raise refusal("", "Latitude goes from -90 to 90, and longitude from -180 to 180.")
        if not 0 <= self.tilt <= 90:
            raise refusal("", "The plane's tilt must be between 0 and 90 degrees.")


@dataclass(frozen=True, eq=False)
class Year:
    """Means of equal intervals of 365 days, from 1 January 00:00 at the offset."""

    utc_offset_hours: float
    columns: dict[str, Floats]
    """`ghi`, and perhaps `dni`, `dhi` and `temp_c`: each days by intervals, NaN in a month that is absent."""


@dataclass(eq=False)
class WeatherData:
    origin: Origin
    step: Step
    daily_irradiation: Floats
    """Twelve means in kWh/m² a day, NaN for a month that is absent."""
    monthly_temp_c: Floats | None = None
    year: Year | None = None
    thin_months: list[int] = field(default_factory=list)
    """Those, from 1, with too few days to stand for the month."""
    warnings: list[Note] = field(default_factory=list)

    @property
    def lacking_months(self) -> list[int]:
        absent = np.flatnonzero(np.isnan(self.daily_irradiation)) + 1
        return sorted({*absent.tolist(), *self.thin_months})

    def summary(self) -> Json:
        return vars(self.origin) | {
            "step": self.step,
            "step_minutes": STEP_MINUTES[self.step],
            "daily_irradiation": [
                None if np.isnan(v) else round(v, 3) for v in self.daily_irradiation.tolist()
            ],
            "complete": not self.lacking_months,
            "warnings": [warning.as_json() for warning in self.warnings],
        }

    def hourly_grid(self) -> Floats | None:
        """365 by 24 W/m² on the file's own clock, NaN in a month that is absent."""
        return self.year.columns["ghi"].reshape(365, 24, -1).mean(axis=2) if self.year else None

    def as_document(self) -> Json:
        """A quote document's `weather` section."""
        if lacking := self.lacking_months:
            raise refusal(
                "",
                "A quote needs the sun of a whole year. These months are missing or have too few days: {months}.",
                months=", ".join(map(str, lacking)),
            )
        origin = self.origin
        section: Json = {"source": origin.source[:200]}
        if origin.latitude is not None and origin.longitude is not None:
            section |= {"latitude": origin.latitude, "longitude": origin.longitude}
        if origin.tilt:
            section["plane"] = {"tilt": origin.tilt, "azimuth": origin.azimuth}
        if self.year:
            lists = {name: values.round(1).ravel().tolist() for name, values in self.year.columns.items()}
            return section | {"hourly": {"utc_offset_hours": round(self.year.utc_offset_hours, 4)} | lists}
        section["monthly_ghi"] = self.daily_irradiation.round(4).tolist()
        if self.monthly_temp_c is not None and not np.isnan(self.monthly_temp_c).any():
            section["monthly_temp_c"] = self.monthly_temp_c.round(2).tolist()
        return section
