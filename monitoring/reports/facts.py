"""What reports take from a plant, as plain JSON."""

import hashlib
import json
from typing import TYPE_CHECKING, Any

from calculations.notes import Json
from monitoring.models import Plant
from monitoring.yields import Period

if TYPE_CHECKING:
    from calculations.monitoring.reforecast import Forecast

LEAST_COVERAGE = 0.9
WHOLE = 0.9995
"""The coverage that is written as 100%."""


def is_covered(coverage: float) -> bool:
    return round(coverage, 9) >= LEAST_COVERAGE


def period_facts(period: Period) -> Json:
    return {
        "month": f"{period.first_day:%Y-%m}",
        "first_day": period.first_day.isoformat(),
        "last_day": period.last_day.isoformat(),
        "measured_kwh": period.measured_kwh,
        "expected_kwh": period.expected_kwh,
        "expected_full_kwh": period.expected_full_kwh,
        "coverage": period.coverage,
        "yield": period.plant_yield,
        "corrected_yield": period.corrected_yield,
        "level": period.level,
    }


def billable_kwh(month: Json) -> float:
    """What was measured, and the forecast for the gaps."""
    return (month["measured_kwh"] or 0) + month["expected_full_kwh"] - month["expected_kwh"]


def digest(facts: Any) -> str:
    """Rounded, so that the same readings sent again at another step do not count as a change."""
    plain = json.loads(json.dumps(facts, default=str), parse_float=lambda text: f"{float(text):.7g}")
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()


def forecast(plant: Plant) -> "Forecast":
    # The engine takes a second to import, and most requests do without it.
    from calculations.monitoring.reforecast import Forecast

    return Forecast(plant.document, plant.offer_index)


def billed_months(plant: Plant, kwh: list[float]) -> list[Json]:
    """The plant's first months with these productions, under the rules of their real dates."""
    if not plant.has_money or not kwh:
        return []
    return forecast(plant).starting(plant.start_month).statement(kwh)
