from datetime import UTC, date
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations import InputError, run_quote
from calculations.curves.calendar import Calendar
from calculations.curves.measured import load_curve
from calculations.design import design
from calculations.document.quote import parse_quote
from calculations.document.series import Series
from calculations.notes import Remarks
from tests.calculations.cases import merged, rio_home
from tests.calculations.curves import BLOCK_OF_SUN, HOURS, MT, factory, series

WEEKDAY = (np.arange(8760) // 24 + 2) % 7
WORKING_WEEK = np.where(WEEKDAY < 5, 10.0 + HOURS, 1.0)
ROOFS = [{"tilt": 30, "azimuth": azimuth, "area_m2": 40} for azimuth in (90, 180, 270)]


def test_the_interval_balance_by_hand():
    january = run_quote(factory())["months"][0]
    assert (january["self_consumed_kwh"], january["exported_kwh"]) == pytest.approx((31 * 4, 31 * 4))
    assert january["savings"] == pytest.approx(124 * 0.2 + 124 * 0.05)


def test_production_is_matched_in_utc_and_a_leap_day_repeats_the_28th():
    sun = BLOCK_OF_SUN * np.where(np.arange(8760) // 24 == 58, 3, 1)
    # From 07:00 to 11:00 at UTC−3 is 10:00 to 14:00 UTC.
    load = series(
        np.tile(np.where((np.arange(24) >= 7) & (np.arange(24) < 11), 9.0, 0), 366), "2024-01-01T00:00-03:00"
    )
    february = run_quote(factory(sun=sun, consumption={"series": load}, site={"timezone": "America/Bahia"}))[
        "months"
    ][1]
    assert february["consumption_kwh"] == pytest.approx(29 * 36)
    assert february["self_consumed_kwh"] == pytest.approx(27 * 8 + 2 * 24)


def test_clock_changes_keep_their_hours():
    calendar = Calendar(date(2025, 1, 1), ZoneInfo("Europe/Lisbon"))
    assert (np.bincount(calendar.month)[[2, 9]] / 4).tolist() == [31 * 24 - 1, 31 * 24 + 1]


@pytest.mark.parametrize("kept", [slice(0, 24 * 14), np.r_[0:1000, 1500:8760]])
def test_gaps_are_filled_from_like_days_and_their_share_is_stated(kept):
    load = np.full(8760, np.nan)
    load[kept] = WORKING_WEEK[kept]
    assert load_curve(Series(**series(load)), UTC).kwh.reshape(-1, 4).sum(axis=1) == pytest.approx(
        WORKING_WEEK
    )
    stated = {item["key"]: item["value"] for item in run_quote(factory(load))["assumptions"]}
    assert stated["consumption.filled_share"] == pytest.approx(np.isnan(load).mean())


def test_a_longer_curve_gives_its_last_year():
    load = np.r_[np.full(8760, 5.0), np.ones(8760)]
    assert run_quote(factory(load))["years"][0]["consumption_kwh"] == pytest.approx(8760)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"load": np.ones(48)}, "at least 7 days"),
        ({"sun": BLOCK_OF_SUN[:3000]}, "must cover a year"),
        ({"consumption": {"series": series([1], "2025-01-01T00:00")}}, "with its offset"),
        (
            {"tariff": MT, "consumption": {"series": None, "average_kwh": 500}},
            "load curve or a typical profile",
        ),
    ],
)
def test_unusable_curves_are_explained(changes, words):
    with pytest.raises(InputError, match=words):
        run_quote(factory(**changes))


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.booleans())
def test_sorted_sums_equal_the_plain_minimum(seed, rising):
    random = np.random.default_rng(seed)
    load = random.gamma(1, 2, 8760) * random.integers(0, 2, 8760)
    system = {"roofs": [roof | {"panels": 1} for roof in ROOFS], "degradation": 0.03}
    quote = parse_quote(
        factory(load, production=None, system=system, tariff=MT, consumption={"growth": 0.05})
    )
    project = design(quote, Remarks()).project
    layouts = (
        np.clip(np.arange(1, 10)[:, None] - [3, 0, 6], 0, 3) if rising else random.integers(0, 4, (6, 3))
    )
    balance = project.balance(project.as_quoted(layouts))
    curve = project.demand.curve
    for layout, got in zip(layouts, balance.self_consumed, strict=True):
        production = layout @ project.panel_yield.intervals
        plain = [
            curve.calendar.monthly(np.minimum(production * 0.97**y, curve.kwh * 1.05**y)) for y in range(3)
        ]
        assert got == pytest.approx(np.concatenate(plain), abs=1e-6)


def test_profiles_keep_monthly_totals_and_follow_working_hours():
    def quoted(profile, **hours):
        consumption = {"simultaneity": None, "profile": profile, "working_hours": hours or None}
        return run_quote(rio_home(site={"latitude": -22.9, "longitude": -43.2}, consumption=consumption))

    results = [quoted("factory", opens=20, closes=5), quoted("home"), quoted("shop")]
    shares = [result["indicators"]["self_consumption"] for result in results]
    assert shares == sorted(shares)
    for month in (result["months"][0] for result in results):
        assert (month["consumption_kwh"], month["production_kwh"]) == pytest.approx((690, 578))
    day = results[2]["typical_days"]["summer"]
    assert (day["month"], int(np.argmax(day["production_kw"]))) in [(1, 11), (1, 12)]


def hourly(**weather):
    hours = {"utc_offset_hours": 0, "ghi": (BLOCK_OF_SUN * 1000).tolist(), "temp_c": [25.0] * 8760}
    return factory(production=None, site={"longitude": 0}, weather={"hourly": hours, **weather})


def test_the_interval_formula_on_a_given_plane_by_hand():
    system = {"method": "interval", "losses": 0.1, "panel": {"efficiency": 0.2, "area_m2": 2}}
    result = run_quote(merged(hourly(plane={"tilt": 35, "azimuth": 180}), {"system": system}))
    assert result["years"][0]["production_kwh"] == pytest.approx(0.5 * 0.2 * 2 * 4 * 0.9 * 4 * 365)
    assert result["system"]["roofs"][0]["tilt"] == 35


def test_monthly_sun_on_a_plane_is_not_transposed_again():
    weather = {"monthly_ghi": [4.0] * 12, "plane": {"tilt": 35, "azimuth": 180}}
    result = run_quote(factory(production=None, weather=weather, system={"method": "interval", "losses": 0}))
    assert result["years"][0]["production_kwh"] == pytest.approx(4 * 4 * 365)


def test_weather_from_the_other_side_of_the_world_is_refused():
    with pytest.raises(InputError, match="sun at night"):
        run_quote(hourly(latitude=41, longitude=170))
