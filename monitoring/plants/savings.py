"""What the plant has saved on the bill, against what was promised for the same time."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass

from django.core.cache import cache

from calculations import ENGINE_VERSION
from monitoring.models import Plant
from monitoring.readings.rollup import month_end
from monitoring.yields import Period

KEEP_SECONDS = 24 * 60 * 60


@dataclass(frozen=True)
class Savings:
    """For each operating month, over the time that has data and before any payment under the offer."""

    measured: list[float]
    promised: list[float]

    @property
    def measured_total(self) -> float:
        return sum(self.measured)

    @property
    def promised_total(self) -> float:
        return sum(self.promised)


def savings_to_date(plant: Plant, months: Sequence[Period]) -> Savings | None:
    """`months` are all of the plant's. None without a tariff or without data."""
    shares = [month.days_with_data / month_end(month.first_day).day for month in months]
    if not plant.has_money or not any(shares):
        return None
    # A bill is for a whole month, so a month with gaps is billed at its yield and counted in part.
    kwh = [(m.measured_kwh or 0) / share if share else None for m, share in zip(months, shares, strict=True)]
    inputs = [ENGINE_VERSION, plant.document, plant.start_month, kwh]
    key = "plant-savings-" + hashlib.sha256(json.dumps(inputs).encode()).hexdigest()
    sides = cache.get_or_set(key, lambda: _whole_months(plant, kwh), KEEP_SECONDS) or []
    return Savings(*([saved * share for saved, share in zip(side, shares, strict=False)] for side in sides))


def _whole_months(plant: Plant, kwh: list[float | None]) -> list[list[float]]:
    from calculations.monitoring.reforecast import Forecast

    forecast = Forecast(plant.document, plant.offer_index).starting(plant.start_month)
    sides = [forecast.statement(measured) for measured in (kwh, [None] * len(kwh))]
    return [[month["savings"] for month in side] for side in sides]
