"""Counters, clock changes and uneven steps."""

from datetime import UTC, datetime, timedelta
from itertools import accumulate
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.errors import InputError
from readers.series import Doubt
from tests.readers.samples import SUNNY_HOURS, codes, counter, moments, read

RISING = list(range(9000, 9012))


@pytest.mark.parametrize(
    ("values", "total"),
    [
        ([0, *RISING], 11),
        (["---", 0, *range(1, 12)], 11),
        ([*RISING, 0, 0, 9012, 9013], 13),
        ([*RISING, 8000, 8000, 9012], 12),
        ([*RISING, 9010.5, 9012], 12),
        ([*RISING, 99999, 9012], 12),
        ([*RISING, 0, 1, 2, 3], 14),
        ([*RISING, 500, 501, 502], 13),
        ([*RISING, 70000, 70001], 12),
        ([*RISING, "NaN", "NaN", 9014], 14),
        ([9000] * 12, 0),
    ],
    ids=["false zero", "true zero", "night", "dip", "wobble", "spike", "new", "used", "leap", "gap", "idle"],
)
def test_lifetime_counters(values, total):
    series = read(counter(values))
    assert (series.understood.value_kind, series.total_kwh) == ("lifetime_counter", pytest.approx(total))


DAY_SO_FAR = list(accumulate(SUNNY_HOURS))


@pytest.mark.parametrize(
    "day",
    [
        DAY_SO_FAR,
        DAY_SO_FAR[:19] + [0] * 5,
        [36] * 6 + DAY_SO_FAR[6:],
        [""] * 7 + DAY_SO_FAR[7:19] + [""] * 5,
        [*DAY_SO_FAR[:12], 0, *DAY_SO_FAR[13:]],
    ],
    ids=["midnight", "dusk", "dawn", "asleep", "false zero"],
)
@pytest.mark.parametrize("header", ["E-Today (kWh)", "Energy (kWh)"])
def test_daily_counters(day, header):
    series = read(counter(day * 3, header, "2025-06-14", 60))
    assert (series.understood.value_kind, series.total_kwh) == ("daily_counter", pytest.approx(108))


def test_a_daily_reading_at_midnight_closes_the_day_before():
    stamped = read(counter([100, 110, 130], "Meter reading (kWh)", "2025-06-14", 1440))
    dated = read("Date,Meter reading (kWh)\n2025-06-13,100\n2025-06-14,110\n2025-06-15,130")
    assert stamped.kwh.tolist() == dated.kwh.tolist() == [10, 20]
    assert stamped.start.day == dated.start.day == 14


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    zone=st.sampled_from(["Europe/Lisbon", "Europe/Madrid", "America/Sao_Paulo", "Pacific/Auckland"]),
    day=st.sampled_from(["2018-03-24", "2018-10-27", "2018-02-17", "2018-11-02", "2018-03-31", "2018-09-29"]),
    step=st.sampled_from([15, 30, 60]),
    side=st.sampled_from(["start", "end", "end in the old time"]),
    order=st.sampled_from(["time", "reversed", "stamp"]),
)
def test_clock_changes_lose_nothing(zone, day, step, side, order):
    info, length = ZoneInfo(zone), timedelta(minutes=step)
    moment, rows = datetime.fromisoformat(day).replace(tzinfo=info).astimezone(UTC), []
    last = (datetime.fromisoformat(day) + timedelta(4)).replace(tzinfo=info).astimezone(UTC)
    while moment < last:
        start, end = (one.astimezone(info).replace(tzinfo=None) for one in (moment, moment + length))
        rows.append(({"start": start, "end": end}.get(side, start + length), len(rows) * 7 % 11 + 1))
        moment += length
    written = {"time": rows, "reversed": rows[::-1], "stamp": sorted(rows, key=lambda row: row[0])}[order]
    series = read(
        "Time,Load (kWh)\n" + "\n".join(f"{stamp},{value}" for stamp, value in written), "load", timezone=zone
    )
    assert series.kwh.tolist() == [value for _stamp, value in rows]
    assert series.start.isoformat().startswith(f"{day}T00:00")


@pytest.mark.parametrize(("month", "day", "hours"), [(3, 30, 23), (10, 26, 25)])
@pytest.mark.parametrize("spelling", ["{}", "{:02}:00"])
def test_numbered_hours_follow_the_length_of_the_day(month, day, hours, spelling):
    days = {day - 1: 24, day: hours, day + 1: 24}
    rows = [
        f"{d}/{month}/2025;{spelling.format(h)};{h % 5}"
        for d, count in days.items()
        for h in range(1, count + 1)
    ]
    series = read("Fecha;Hora;Consumo (kWh)\n" + "\n".join(rows), "load", timezone="Europe/Madrid")
    assert series.kwh.tolist() == [h % 5 for count in days.values() for h in range(1, count + 1)]


def test_a_repeated_hour_in_a_zone_without_one_is_a_doubt():
    stamps = moments("2025-10-25", 72)
    rows = [f"{stamp},{index % 7}" for index, stamp in enumerate([*stamps[:26], *stamps[25:]])]
    with pytest.raises(Doubt, match="timezone"):
        read("Time,Load (kWh)\n" + "\n".join(rows), "load", timezone="America/Bogota")


def test_midnight_dated_the_day_before():
    rows = [f"{day}/06/2025 {hour % 24:02}:00,{hour % 5}" for day in (13, 14) for hour in range(1, 25)]
    series = read("date,Usage_kWh\n" + "\n".join(rows), "load")
    assert series.kwh.tolist() == [hour % 5 for hour in range(1, 25)] * 2
    assert (series.start.day, series.start.hour) == (13, 0)


def test_a_gap_is_not_a_zero():
    series = read(
        "Time,Power (kW)\n2025-06-14 10:00,4\n2025-06-14 10:15,---\n2025-06-14 10:30,8\n2025-06-14 11:00,0"
    )
    assert series.as_document() == {
        "series": {"start": "2025-06-14T10:00:00+01:00", "step_minutes": 15, "kwh": [1, None, 2, None, 0]}
    }
    assert "gaps" in codes(series)


def test_a_drifting_logger_leaves_no_gaps():
    rows = [f"{moment:%Y-%m-%d %H:%M:%S},6" for moment in moments("2025-06-14 08:00:40", 100, 5.1)]
    series = read("Time,Power (kW)\n" + "\n".join(rows))
    assert (series.step_minutes, series.missing_intervals) == (5, 0)
    assert series.total_kwh == pytest.approx(51, abs=0.02)


def test_a_change_of_step_keeps_the_energy():
    stamps = moments("2025-06-14", 24) + moments("2025-06-15", 96, 15)
    series = read("Time,Load (kW)\n" + "\n".join(f"{stamp},4" for stamp in stamps), "load")
    np.testing.assert_allclose(series.kwh, np.ones(192))


def test_days_become_twelve_months_or_are_refused():
    year = read(counter([2] * 365, "Yield (kWh)", "2025-01-01", 1440))
    assert year.as_document()["monthly_kwh"][:3] == pytest.approx([62, 56, 62])
    with pytest.raises(InputError, match="covers 3"):
        read(counter([2] * 90, "Yield (kWh)", "2025-01-01", 1440)).as_document()
