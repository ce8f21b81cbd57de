"""The online sources of a site's sun, best first."""

from dataclasses import dataclass

from django.conf import settings
from django.utils import timezone

from calculations.errors import InputError
from calculations.notes import Json
from sun import http
from sun.models import Outage

WORKER_SECONDS = 60


@dataclass(frozen=True)
class Provider:
    name: str
    setting: str
    path: str
    coordinate_names: tuple[str, str]
    query: http.Query
    inline_seconds: float
    """How long it may take when there is no worker, and so someone's request is waiting."""

    @property
    def base_url(self) -> str:
        return str(getattr(settings, self.setting)).rstrip("/")

    def fetch(self, latitude: float, longitude: float) -> Json:
        """A quote document's `weather` section."""
        from readers.weather import read_weather

        point = dict(zip(self.coordinate_names, (round(latitude, 2), round(longitude, 2)), strict=True))
        seconds, attempts = (
            (self.inline_seconds, 2) if settings.CELERY_TASK_ALWAYS_EAGER else (WORKER_SECONDS, 3)
        )
        body = http.get(self.base_url + self.path, self.query | point, seconds, attempts)
        try:
            return read_weather([(f"{self.name}.json", body)]).as_document()
        except InputError as error:
            raise http.NoDataHere(str(error)) from error


# Without the terrain's horizon: it belongs to one spot, and the answer serves a whole cell.
PVGIS = Provider("PVGIS", "PVGIS_URL", "/tmy", ("lat", "lon"), {"outputformat": "json", "usehorizon": 0}, 6)
NASA_POWER = Provider(
    "NASA POWER",
    "NASA_POWER_URL",
    "/temporal/climatology/point",
    ("latitude", "longitude"),
    {"parameters": "ALLSKY_SFC_SW_DWN,T2M", "community": "RE", "format": "JSON"},
    3,
)


def switched_on() -> list[Provider]:
    return [provider for provider in (PVGIS, NASA_POWER) if provider.base_url]


def reachable() -> list[Provider]:
    down = set(Outage.objects.filter(until__gt=timezone.now()).values_list("provider", flat=True))
    return [provider for provider in switched_on() if provider.name not in down]
