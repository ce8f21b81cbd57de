"""The sun that a plant really had. A day's own measurement beats a month's total, and both beat a satellite."""

from collections.abc import Mapping
from datetime import date, timedelta

from django.db import transaction

from calculations.errors import refusal
from calculations.monitoring.baseline import dates_between
from monitoring.models import Irradiation, Plant
from monitoring.readings.rollup import month_end
from monitoring.readings.services import lock
from sun.daily import fetch_daily_irradiation
from tenants import audit

MOST_A_DAY = 14
PRECEDENCE: list[str] = [Irradiation.Source.SATELLITE, Irradiation.Source.MONTH, Irradiation.Source.GIVEN]


@transaction.atomic
def add_days(
    plant: Plant, days: Mapping[date, float], on_plane: bool, source: str = Irradiation.Source.GIVEN
) -> int:
    """Returns how many days were stored."""
    if not plant.figures.get("plane_sun" if on_plane else "horizontal_sun"):
        raise refusal("on_plane", "This plant's forecast has no sun of that kind to compare with.")
    today = plant.today
    for day, value in days.items():
        if not 0 <= value <= MOST_A_DAY:
            raise refusal(
                "",
                "{value} kWh/m² on {day} is not possible. Check the unit.",
                value=round(value, 2),
                day=day.isoformat(),
            )
        if day >= today:
            raise refusal("", "{day} has not ended yet.", day=day.isoformat())
    lock(plant)
    better = plant.irradiations.filter(source__in=PRECEDENCE[PRECEDENCE.index(source) + 1 :])
    kept = set(better.values_list("date", flat=True))
    rows = [
        Irradiation(plant=plant, date=day, kwh_m2=value, on_plane=on_plane, source=source)
        for day, value in days.items()
        if day not in kept
    ]
    Irradiation.objects.bulk_create(
        rows,
        update_conflicts=True,
        unique_fields=["plant", "date"],
        update_fields=["kwh_m2", "on_plane", "source"],
    )
    if source != Irradiation.Source.SATELLITE:
        audit.record(audit.Action.IMPORTED, plant, fields=["irradiations"], count=len(rows))
    return len(rows)


def add_month(plant: Plant, month: date, kwh_m2: float, on_plane: bool) -> int:
    """The days without a measurement of their own share what is left of the total."""
    first, last = month.replace(day=1), month_end(month)
    if last >= plant.today:
        raise refusal("month", "Choose a month that has ended.")
    days = dates_between(first, last).tolist()
    own = plant.irradiations.filter(date__in=days, source=Irradiation.Source.GIVEN, on_plane=on_plane)
    measured = dict(own.values_list("date", "kwh_m2"))
    if not (others := [day for day in days if day not in measured]):
        return 0
    each = (kwh_m2 - sum(measured.values())) / len(others)
    if not 0 < each <= MOST_A_DAY:
        raise refusal(
            "kwh_m2", "That leaves {value} kWh/m² a day, which is not possible.", value=round(each, 2)
        )
    return add_days(plant, dict.fromkeys(others, each), on_plane, Irradiation.Source.MONTH)


def remove_given(plant: Plant) -> None:
    if count := plant.irradiations.exclude(source=Irradiation.Source.SATELLITE).delete()[0]:
        audit.record(audit.Action.UNDONE, plant, fields=["irradiations"], count=count)


def can_fetch(plant: Plant) -> bool:
    return plant.latitude is not None and bool(plant.figures.get("horizontal_sun")) and not plant.is_demo


def fetch(plant: Plant) -> int:
    """For the days that have readings and no irradiation. It waits on the network."""
    if plant.latitude is None or plant.longitude is None or not can_fetch(plant):
        return 0
    ended = plant.days.filter(date__lte=plant.today - timedelta(days=1))
    wanted = set(ended.exclude(date__in=plant.irradiations.values("date")).values_list("date", flat=True))
    if not wanted:
        return 0
    days = fetch_daily_irradiation(plant.latitude, plant.longitude, min(wanted), max(wanted))
    found = {day: value for day, value in days.items() if day in wanted}
    return add_days(plant, found, False, Irradiation.Source.SATELLITE)
