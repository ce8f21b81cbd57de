"""The columns of each market's sheet. Headings are the same in every language, so any export can return."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db import models

from tariffs.importing.plan import column_of
from tariffs.models import ColombiaTariff, PortugalTariff, TariffVersion

STEP_HEADING = re.compile(r"(power|energy)[ _](\d{1,3}(?:[.,]\d\d?)?)[ _]?kva\b", re.IGNORECASE)
STEP_FIELDS = {"power": "price_per_day", "energy": "price_all"}


@dataclass(frozen=True)
class Layout:
    model: Any
    identity: tuple[str, ...]
    """With `valid_from`, these say which version a row is."""
    energy: str
    other_units: dict[str, str]

    @property
    def fields(self) -> list[str]:
        first, last = [*self.identity, "valid_from", "valid_to"], ["source", "confirmed"]
        editable = [item.name for item in self.model._meta.fields if item.editable and not item.primary_key]
        return first + [name for name in editable if name not in first + last] + last

    @property
    def required(self) -> list[str]:
        return [*self.identity, "valid_from", "valid_to"]

    def unit(self, name: str) -> str | None:
        if isinstance(column_of(self.model, name), models.DecimalField):
            return self.other_units.get(name, self.energy)
        return None

    def heading(self, name: str) -> str:
        return f"{name} ({unit})" if (unit := self.unit(name)) else name


EURO_PER_KWH, EURO_PER_DAY = "EUR/kWh", "EUR/day"
STEP_UNITS = {"price_per_day": EURO_PER_DAY, "price_all": EURO_PER_KWH}
LAYOUTS = {
    "BR": Layout(
        TariffVersion,
        ("distributor", "modality", "subgroup", "social"),
        "BRL/kWh",
        dict.fromkeys(("demand_price", "peak_demand_price", "generation_demand_price"), "BRL/kW"),
    ),
    "PT": Layout(
        PortugalTariff,
        ("code",),
        EURO_PER_KWH,
        dict.fromkeys(("peak_power_price", "contracted_power_price"), "EUR/kW/day") | {"vat": "fraction"},
    ),
    "CO": Layout(ColombiaTariff, ("distributor", "voltage_level"), "COP/kWh", {}),
}


def step_heading(kva: Decimal, word: str) -> str:
    return f"{word} {kva:.2f} kVA ({STEP_UNITS[STEP_FIELDS[word]]})"
