"""An import's life: screened, counted or held, undone. Each change holds the plant's lock."""

from collections.abc import Sequence
from copy import copy
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import numpy as np
from django.db import transaction
from django.utils import timezone

from calculations.errors import refusal
from calculations.monitoring.daylight import Spot
from calculations.monitoring.merging import DAY_MINUTES, MONTH_MINUTES, Readings
from calculations.monitoring.screening import impossible, unit_factor
from monitoring.models import Import, Plant
from monitoring.readings.rollup import month_end, pack, roll_up, unpack
from tenants import audit
from tenants.models import User
from uploads.models import Kind, Upload
from uploads.services import series_of

EARLIEST_READING = date(1990, 1, 1)
DECISIONS = ("fix", "accept", "undo")


def lock(plant: Plant) -> None:
    """Also reloads what the roll-up depends on, which may have changed while waiting."""
    fields = ["started_on", "kwp", "figures", "timezone", "latitude", "longitude", "last_data_on"]
    plant.refresh_from_db(fields=fields, from_queryset=Plant.objects.select_for_update())


def calendar_readings(plant: Plant, firsts: Sequence[date], kwh: Sequence[float], step: int) -> Readings:
    """Totals of the days, or the months, that begin on these dates, on the plant's clock."""
    lasts = [month_end(day) for day in firsts] if step == MONTH_MINUTES else firsts
    starts = np.array([plant.spot.midnight(day) for day in firsts], np.int64)
    ends = np.array([plant.spot.midnight(day + timedelta(days=1)) for day in lasts], np.int64)
    return Readings(starts, ends, np.array(kwh, float), step)


def add_month(
    plant: Plant, month: date, kwh: float, user: User | None = None, source: str = Import.Source.TYPED
) -> list[Import]:
    if month_end(month) >= plant.today:
        raise refusal("month", "Choose a month that has ended.")
    if month_end(month) < plant.started_on:
        raise refusal("month", "The plant started on {day}.", day=plant.started_on.isoformat())
    readings = calendar_readings(plant, [month.replace(day=1)], [kwh], MONTH_MINUTES)
    return add_readings(plant, readings, source, user)


def add_series(plant: Plant, start: str, step_minutes: int, kwh: Sequence[float | None]) -> list[Import]:
    """Equal steps from `start`. A step of a day follows the plant's calendar through clock changes."""
    try:
        first = datetime.fromisoformat(start)
    except ValueError:
        raise refusal("start", "Write the time like 2026-03-01T00:00-03:00.") from None
    if DAY_MINUTES % step_minutes:
        raise refusal("step_minutes", "The step must divide a day.")
    if not EARLIEST_READING <= first.date() <= plant.today + timedelta(days=1):
        raise refusal("start", "Give a time from 1990 to now.")
    values = np.array(kwh, float)
    if step_minutes == DAY_MINUTES:
        if first.time() != time():
            raise refusal("start", "Daily readings start at midnight.")
        days = [first.date() + timedelta(days=offset) for offset in range(len(values))]
        return add_readings(
            plant, calendar_readings(plant, days, values.tolist(), DAY_MINUTES), Import.Source.API
        )
    first = first if first.tzinfo else first.replace(tzinfo=ZoneInfo(plant.timezone))
    edges = int(first.timestamp()) + 60 * step_minutes * np.arange(len(values) + 1)
    return add_readings(plant, Readings(edges[:-1], edges[1:], values, step_minutes), Import.Source.API)


@transaction.atomic
def add_upload(plant: Plant, upload: Upload, user: User | None = None) -> list[Import]:
    """An upload that the plant already has, and has not undone, is not added again."""
    if upload.kind != Kind.PRODUCTION or not upload.is_confirmed:
        raise refusal("upload", "Give a confirmed upload of production.")
    if upload.subject.startswith("plant:") and upload.subject != plant.subject:
        raise refusal("upload", "This upload belongs to another plant.")
    lock(plant)
    if earlier := list(plant.imports.filter(upload=upload).exclude(state=Import.State.UNDONE)):
        return earlier
    series = series_of(upload)
    readings = Readings(series.starts, series.ends, series.kwh, series.step_minutes)
    if series.step_minutes >= DAY_MINUTES:
        # A date means that date at the plant, whatever zone the file was read in.
        firsts = [Spot(series.timezone).day_at(start) for start in series.starts]
        readings = calendar_readings(plant, firsts, series.kwh.tolist(), series.step_minutes)
    return add_readings(plant, readings, Import.Source.UPLOAD, user, upload)


@transaction.atomic
def add_readings(
    plant: Plant, readings: Readings, source: str, user: User | None = None, upload: Upload | None = None
) -> list[Import]:
    """One import, or two where only some of the readings are impossible."""
    lock(plant)
    readings = _until_now(readings.only(~np.isnan(readings.kwh)), plant)
    new = Import(plant=plant, source=source, user=user, upload=upload, name=upload.name if upload else "")
    if factor := unit_factor(readings, plant.baseline, plant.spot):
        new.suggested_factor = factor
        return [_store(new, readings, Import.State.HELD)]
    return _screen(new, readings)


def _until_now(readings: Readings, plant: Plant) -> Readings:
    """Exports pad the rest of the month with zeros, and give today's total so far as a whole day's."""
    now = int(timezone.now().timestamp())
    ahead = readings.starts >= now
    if (early := ahead & (readings.kwh > 0)).any():
        day = plant.spot.day_at(readings.starts[early][0]).isoformat()
        raise refusal("", "There is energy on {day}, at a time still to come. Check the dates.", day=day)
    if not (past := readings.only(~ahead)):
        raise refusal("", "There is no reading to add.")
    if past.starts[0] < plant.spot.midnight(EARLIEST_READING):
        raise refusal("", "There are readings from before 1990. Check the dates.")
    return Readings(past.starts, np.minimum(past.ends, now), past.kwh, past.step_minutes)


def _screen(stored: Import, readings: Readings) -> list[Import]:
    plant = stored.plant
    wrong = impossible(readings, plant.baseline, plant.spot)
    if wrong.all():
        return [_store(stored, readings, Import.State.HELD)]
    parts = [_store(stored, readings.only(~wrong), Import.State.COUNTED)]
    if wrong.any():
        rest = copy(stored)
        rest.pk, rest._state.adding = None, True
        parts.append(_store(rest, readings.only(wrong), Import.State.HELD))
    return parts


def _store(stored: Import, readings: Readings, state: str) -> Import:
    stored.state, stored.packed, stored.step_minutes = state, pack(readings), readings.step_minutes
    stored.first_day, stored.last_day = readings.span(stored.plant.spot)
    stored.count, stored.total_kwh = len(readings), float(readings.kwh.sum())
    stored.save()
    _record(audit.Action.IMPORTED, stored)
    if state == Import.State.COUNTED:
        roll_up(stored.plant, stored.first_day, stored.last_day)
    return stored


def _record(action: str, stored: Import) -> None:
    audit.record(action, stored.plant, import_id=stored.pk, count=stored.count, state=stored.state)


@transaction.atomic
def decide(stored: Import, decision: str) -> Import:
    """`fix` applies the suggested unit, `accept` counts what was held as it is, and `undo` takes it out."""
    plant = stored.plant
    lock(plant)
    stored = plant.imports.get(pk=stored.pk)
    factor, stored.suggested_factor = stored.suggested_factor, None
    if decision == "undo":
        stored.state = Import.State.UNDONE
        stored.save(update_fields=["state", "suggested_factor"])
        _record(audit.Action.UNDONE, stored)
        roll_up(plant, stored.first_day, stored.last_day)
        return stored
    if stored.state != Import.State.HELD:
        raise refusal("", "These readings are no longer held for review.")
    if decision == "accept":
        return _store(stored, unpack(stored), Import.State.COUNTED)
    if factor is None:
        raise refusal("", "No other unit makes these readings believable.")
    stored.applied_factor = factor
    return _screen(stored, unpack(stored).times(factor))[0]
