from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from calculations.notes import Json
from offgrid.results.overview import ranks
from tenants.models import Company


@dataclass(frozen=True)
class Report:
    name: str
    company: Company
    day: date
    document: Json
    result: Json

    @property
    def title(self) -> str:
        return self.name or _("Off-grid study")

    def ranked(self) -> list[tuple[int, Json]]:
        places = self.result["communities"]
        return sorted(zip(ranks(places), places, strict=True), key=lambda pair: pair[0])
