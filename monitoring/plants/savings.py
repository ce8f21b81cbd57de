"""What the plant has saved on the bill, against what was promised for the same time."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass

from django.core.cache import cache

from calculations import ENGINE_VERSION
from monitoring.models import Plant
from monitoring.reports.facts import billable_kwh, billed_months, period_facts
from monitoring.yields import Period

KEEP_SECONDS = 24 * 60 * 60


@dataclass(frozen=True)
class Savings:
    """For each operating month that has readings, before any payment under the offer."""

    measured: list[float]
    promised: list[float]

    @property
    def measured_total(self) -> float:
        return sum(self.measured)

    @property
    def promised_total(self) -> float:
        return sum(self.promised)


def savings_to_date(plant: Plant, months: Sequence[Period]) -> Savings | None:
    """`months` are all of the plant's. Finished ones count as in the customer's report."""
    shares = [bool(month.days_with_data) if month.is_finished else month.coverage for month in months]
    if not plant.has_money or not any(shares):
        return None
    kwh = [[_whole_month_kwh(month) for month in months], [month.expected_full_kwh for month in months]]
    inputs = [ENGINE_VERSION, plant.document, plant.start_month, kwh]
    key = "plant-savings-" + hashlib.sha256(json.dumps(inputs).encode()).hexdigest()
    sides = cache.get_or_set(key, lambda: [_saved(plant, side) for side in kwh], KEEP_SECONDS) or []
    return Savings(*([saved * share for saved, share in zip(side, shares, strict=False)] for side in sides))


def _whole_month_kwh(month: Period) -> float:
    """A bill is for a whole month, so the running one is billed at its yield so far, and counted in part."""
    if month.is_finished or month.completed_kwh is None:
        return billable_kwh(period_facts(month))
    return month.completed_kwh


def _saved(plant: Plant, kwh: list[float]) -> list[float]:
    return [month["savings"] for month in billed_months(plant, kwh)]
