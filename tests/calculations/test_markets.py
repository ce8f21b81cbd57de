from datetime import date
from hashlib import sha256
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from calculations import InputError, run_quote
from calculations.billing.holidays import holidays
from calculations.billing.portugal.hours import PERIODS, official_schedules
from calculations.curves.calendar import Calendar
from tests.calculations.cases import load, merged
from tests.calculations.curves import MT, factory

BTN = {"rule": "pt_self_consumption", "level": "BTN"}
LISBON = Calendar(date(2025, 1, 1), ZoneInfo("Europe/Lisbon"))


def period_at(level, cycle, schedule, moment):
    names = list(PERIODS.values())
    labels = official_schedules(level, cycle)[schedule].labels(names, LISBON)
    return names[labels[LISBON.utc.searchsorted(np.datetime64(moment, "s").astype(int))]]


@pytest.mark.parametrize(
    ("level", "schedule", "utc", "period"),
    [
        ("MT", 0, "2025-01-15T09:30", "ponta"),
        ("MT", 0, "2025-07-15T08:15", "ponta"),
        ("MT", 0, "2025-07-15T08:00", "cheias"),
        ("MT", 0, "2025-06-19T10:00", "vazio_normal"),
        ("BTE", 0, "2025-06-19T10:00", "ponta"),
        ("MT", 1, "2025-07-15T10:00", "cheias"),
    ],
)
def test_periods_follow_legal_time_holidays_and_the_2027_hours(level, schedule, utc, period):
    assert period_at(level, "weekly", schedule, utc) == period


@pytest.mark.parametrize(
    ("cycle", "digest"), [("daily", "a3f3189de33f2805037e6750"), ("weekly", "4795a3fa67647de5ee711c96")]
)
def test_every_quarter_hour_of_2025_agrees_with_an_independent_labelling(cycle, digest):
    """The digests are of the 35,040 labels in Tiago Felícia's dados-energia (CC BY 4.0), columns TD and TS."""
    labels = official_schedules("BTE", cycle)[0].labels(list(PERIODS.values()), LISBON)
    assert sha256("".join("PCVV"[label] for label in labels).encode()).hexdigest().startswith(digest)


def test_portugal_has_thirteen_holidays():
    assert len(set(holidays("PT", 2025))) == 13


def test_power_in_peak_hours_by_hand():
    # A steady 1 kW. In January the sun covers 10:00 to 12:00 of each working day's five hours of ponta.
    january = run_quote(factory(tariff=MT))["months"][0]
    assert january["lines_before"]["peak_power"] == pytest.approx(0.2291 * 31)
    assert january["lines_after"]["peak_power"] == pytest.approx(0.2291 * 31 * 3 / 5)


@pytest.mark.parametrize(("level", "first_changed"), [("MT", "2027-04"), ("BTN", "2027-07")])
def test_the_new_hours_start_by_level(level, first_changed):
    months = run_quote(factory(tariff=MT | {"level": level, "peak_power_price": 0}))["months"]
    changed = [
        late["month"]
        for early, late in zip(months, months[12:], strict=False)
        if late["savings"] != early["savings"]
    ]
    assert changed[0] == first_changed


def test_two_periods_by_hand():
    january = run_quote(factory(tariff=BTN | {"prices": {"fora_vazio": 0.2, "vazio": 0.1}}))["months"][0]
    assert january["bill_before"] == pytest.approx(31 * (14 * 0.2 + 10 * 0.1))


@pytest.mark.parametrize(("kva", "reduced_kwh"), [(6.9, 200), (10.35, 0)])
def test_vat_is_reduced_on_the_first_200_kwh_of_small_homes(kva, reduced_kwh):
    tariff = BTN | {
        "prices": {"all": 0.16},
        "vat": 0.23,
        "contracted_power": kva,
        "power_price_per_day": 0.3,
        "excise": 0.001,
    }
    april = run_quote(factory(tariff=tariff, consumption={"series": None, "average_kwh": 300}))["months"][3]
    assert april["bill_before"] == pytest.approx(
        reduced_kwh * 0.16 * 1.06 + ((300 - reduced_kwh) * 0.16 + 9 + 0.3) * 1.23
    )


def test_surplus_may_be_a_share_of_the_pool():
    january = run_quote(factory(tariff=BTN | {"prices": {"all": 0.16}, "export_pool_share": 0.9}))["months"][
        0
    ]
    assert january["export_revenue"] == pytest.approx(124 * 0.9 * 0.033)


def test_a_bill_is_inverted_through_a_profile():
    consumption = {"series": None, "monthly_bill": 900, "profile": "factory"}
    assert run_quote(factory(tariff=MT, consumption=consumption))["months"][5][
        "bill_before"
    ] == pytest.approx(900)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"prices": {"ponta": 0.2}}, "one of these sets"),
        (
            {"schedules": [{"spans": [{"start": "00:00", "end": "23:00", "period": "ponta"}]}]},
            "No period covers 23:00",
        ),
    ],
)
def test_incomplete_tariffs_are_refused(changes, words):
    with pytest.raises(InputError, match=words):
        run_quote(factory(tariff=MT | changes))


def colombia(**tariff):
    changes = {
        "production": {"monthly_kwh": [200] * 12},
        "consumption": {"monthly_kwh": [300] * 12, "simultaneity": 0.25},
        "tariff": {
            "g": 500,
            "t": 50,
            "d": 200,
            "cv": 100,
            "pr": 100,
            "r": 50,
            "cot": 0,
            "contribution": 0,
            **tariff,
        },
    }
    return run_quote(merged(load("markets/colombia-under-100kw")["input"], changes))


@pytest.mark.parametrize(("on_net", "subsidised"), [(True, 100), (False, 173)])
def test_colombias_subsidy_by_hand(on_net, subsidised):
    month = colombia(subsidy=0.5, on_net_imports=on_net)["months"][0]
    assert month["bill_before"] == pytest.approx(1000 * (300 - 0.5 * 173))
    assert month["bill_after"] == pytest.approx(1000 * (100 - 0.5 * subsidised) + 150 * 100)


def test_the_quick_method_stands_beside_the_rule():
    by_hand = 12 * 1200 * (50 + 0.9 * 150)
    assert colombia(contribution=0.2, method="quick")["years"][0]["savings"] == pytest.approx(by_hand)
    assert colombia(contribution=0.2)["tariff"]["other_methods"][0]["first_year_savings"] == pytest.approx(
        by_hand
    )
