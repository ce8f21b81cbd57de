"""Imports as compressed bytes, and the days that follow from them."""

import zlib
from calendar import monthrange
from datetime import date, timedelta

import numpy as np
from django.db.models import Max

from calculations.monitoring.merging import MONTH_MINUTES, Readings, merge
from monitoring.models import Day, Import, Plant

ONE_DAY = timedelta(days=1)


def pack(readings: Readings) -> bytes:
    # Steps repeat and stamps do not, so the differences compress to almost nothing.
    columns = [np.diff(readings.starts, prepend=0), readings.ends - readings.starts, readings.kwh]
    return zlib.compress(np.array(columns, "<f8").tobytes(), 3)


def unpack(stored: Import) -> Readings:
    steps, lengths, kwh = np.frombuffer(zlib.decompress(stored.packed), "<f8").reshape(3, -1)
    starts = steps.astype(np.int64).cumsum()
    return Readings(starts, starts + lengths.astype(np.int64), kwh, stored.step_minutes)


def month_end(day: date) -> date:
    return day.replace(day=monthrange(day.year, day.month)[1])


def roll_up(plant: Plant, first: date = date(1970, 1, 1), last: date = date(2200, 1, 1)) -> None:
    """Rewrites the days that a change from `first` to `last` can reach. The caller holds the plant's lock."""
    counted = plant.imports.filter(state=Import.State.COUNTED)
    # A reading may straddle midnight, and so move what is left of a coarser one on the next day.
    first, last = first - ONE_DAY, last + ONE_DAY
    if counted.filter(step_minutes=MONTH_MINUTES, first_day__lte=last, last_day__gte=first).exists():
        first, last = first.replace(day=1), month_end(last)
    since, until = plant.spot.midnight(first - ONE_DAY), plant.spot.midnight(last + 2 * ONE_DAY)
    layers = []
    for stored in counted.filter(first_day__lte=last + ONE_DAY, last_day__gte=first - ONE_DAY):
        readings = unpack(stored)
        if near := readings.only((readings.ends > since) & (readings.starts < until)):
            layers.append(near)

    plant.days.filter(date__range=(first, last)).delete()
    if layers:
        daily = merge(layers, plant.baseline, plant.spot)
        columns = (column.tolist() for column in (daily.dates, daily.kwh, daily.coverage, daily.is_spread))
        Day.objects.bulk_create(
            Day(company_id=plant.company_id, plant=plant, date=day, kwh=kwh, coverage=share, is_spread=spread)
            for day, kwh, share, spread in zip(*columns, strict=True)
            if first <= day <= last
        )
    plant.last_data_on = plant.days.aggregate(last=Max("date"))["last"]
    Plant.objects.filter(pk=plant.pk).update(last_data_on=plant.last_data_on)
