from datetime import date, timedelta

import pytest

from calculations.errors import InputError
from monitoring import yields
from monitoring.models import Limits
from monitoring.plants.services import Existing, readings_before_start, save_plant
from monitoring.readings import irradiation
from monitoring.readings.irradiation_file import read_irradiation
from monitoring.readings.services import add_month, add_series, add_upload, decide
from tests.monitoring.plants import DAYS, START, add_days, as_forecast, simple_plant
from uploads.services import confirm, create_upload

pytestmark = pytest.mark.usefixtures("in_company")
DAY = [0] * 8 + [5] * 8 + [0] * 8


@pytest.fixture
def plant(in_company):
    return simple_plant()


def january(plant):
    return yields.monthly(plant)[0]


def uploaded(plant, text, zone=None):
    options = {"timezone": zone or plant.timezone}
    upload = create_upload(
        plant.company, "production", [("a.csv", text.encode())], options, subject=plant.subject
    )
    return add_upload(plant, confirm(upload))


def test_a_year_is_measured_against_its_forecast():
    plant = simple_plant(kwp=200, figures={"monthly_kwh": [290_529.09 * days / 365 for days in DAYS]})
    add_days(plant, START, [286_245 / 365] * 365)
    year = yields.yearly(plant)[0]
    assert (round(year.plant_yield, 4), year.level, year.coverage) == (0.9853, "green", 1)


@pytest.mark.parametrize(
    ("share", "level"), [(0.699, "red"), (0.7, "orange"), (0.8, "yellow"), (0.9, "green")]
)
def test_a_limit_is_in_the_higher_level(plant, share, level):
    as_forecast(plant, 31, share)
    assert january(plant).level == level


def test_limits_are_the_companys(plant):
    as_forecast(plant, 31, 0.92)
    Limits.objects.create(green=0.95)
    assert january(plant).level == "yellow"


def test_panels_age_by_operating_year_and_a_leap_month_keeps_its_forecast():
    plant = simple_plant(started_on=date(2023, 2, 15), figures={"degradation": 0.01})
    months = yields.monthly(plant)
    assert [months[n].expected_full_kwh for n in (0, 11, 12)] == pytest.approx([14 * 40, 1240, 1120 * 0.99])


def test_a_gap_is_not_a_zero(plant):
    add_days(plant, START, [40] * 10 + [None] * 11 + [40] * 10)
    month = january(plant)
    assert (month.plant_yield, month.expected_kwh, month.coverage) == pytest.approx((1, 800, 20 / 31))
    assert yields.monthly(plant)[1].measured_kwh is None


def test_finer_readings_hide_coarser_ones_until_undone(plant):
    add_month(plant, START, 1240)
    (days,) = add_days(plant, START, [30] * 31)
    (hours,) = add_series(plant, "2023-01-05T00:00", 60, DAY)
    assert january(plant).measured_kwh == pytest.approx(940)
    decide(days, "undo")
    assert january(plant).measured_kwh == pytest.approx(1240)
    assert plant.days.filter(is_spread=False).count() == 1
    decide(hours, "undo")
    assert plant.days.filter(is_spread=True).count() == 31


def test_the_newest_of_one_step_wins(plant):
    add_days(plant, START, [30, 30])
    (again,) = add_days(plant, START + timedelta(days=1), [35, 35])
    assert january(plant).measured_kwh == pytest.approx(100)
    decide(again, "undo")
    assert january(plant).measured_kwh == pytest.approx(60)


def test_only_the_impossible_part_is_held(plant):
    counted, held = add_days(plant, START, [40, 40, 90_000, 40])
    assert (counted.count, held.state, held.suggested_factor) == (3, "held", None)
    assert january(plant).measured_kwh == pytest.approx(120)
    decide(held, "accept")
    assert january(plant).measured_kwh == pytest.approx(90_120)
    with pytest.raises(InputError, match="no longer held"):
        decide(held, "fix")


@pytest.mark.parametrize(("unit", "factor"), [("Wh", 1000), ("MWh", 0.001)])
def test_a_unit_wrong_by_a_thousand_is_questioned_and_fixed(plant, unit, factor):
    (held,) = uploaded(
        plant, f"Month;Yield ({unit})\nJanuary 2023;1200\nFebruary 2023;1100\nMarch 2023;1250\n"
    )
    assert (held.state, held.suggested_factor, plant.days.count()) == ("held", factor, 0)
    decide(held, "fix")
    assert yields.yearly(plant)[0].measured_kwh == pytest.approx(3550)


def test_one_dead_day_is_not_a_wrong_unit(plant):
    assert add_days(plant, START, [0.03])[0].state == "counted"


def test_a_files_dates_are_the_plants_dates_and_it_is_added_once(plant):
    (first,) = uploaded(
        plant, "Date,Energy (kWh)\n2023-01-01,41\n2023-01-02,42\n2023-01-03,43\n", "Asia/Tokyo"
    )
    assert [day.kwh for day in plant.days.order_by("date")] == pytest.approx([41, 42, 43])
    assert add_upload(plant, first.upload) == [first]
    with pytest.raises(InputError, match="another plant"):
        add_upload(simple_plant(), first.upload)


def test_the_future_is_refused_unless_it_is_padding(plant):
    yesterday = plant.today - timedelta(days=1)
    with pytest.raises(InputError, match="still to come"):
        add_days(plant, yesterday, [40, 0, 0, 40])
    with pytest.raises(InputError, match="has ended"):
        add_month(plant, plant.today, 100)
    assert add_days(plant, yesterday, [40, 0, 0, 0])[0].last_day <= plant.today


def test_readings_before_the_start_count_once_it_is_moved():
    plant = simple_plant(started_on=date(2023, 1, 11))
    add_days(plant, START, [40] * 20)
    assert (plant.days.count(), readings_before_start(plant)) == (10, START)
    plant.started_on = START
    assert save_plant(plant).days.count() == 20


def test_irradiation_corrects_the_yield(plant):
    as_forecast(plant, 31, 0.6)
    irradiation.add_month(plant, START, 3 * 31, on_plane=False)
    month = january(plant)
    assert (month.plant_yield, month.corrected_yield) == pytest.approx((0.6, 1))
    assert (month.performance_ratio, month.level) == (pytest.approx(24 / 33), "green")
    irradiation.add_days(plant, {START: 9}, False, "satellite")
    assert january(plant).corrected_yield == pytest.approx(1)


def test_an_irradiation_file_may_be_in_watt_hours():
    text = "Data;Temperatura;Irradiação (Wh/m²)\n01/02/2023;25;5100\n02/02/2023;26;\n03/02/2023;24;4200\n"
    assert read_irradiation("a.csv", text.encode()) == {date(2023, 2, 1): 5.1, date(2023, 2, 3): 4.2}


def test_an_existing_plant_is_forecast_from_its_size_and_site(plant):
    save_plant(plant, Existing(3.4, "Rio de Janeiro, RJ", 20, 0))
    assert 1300 < sum(plant.baseline.monthly_kwh) / 3.4 < 1700
    assert not plant.has_money
    save_plant(plant, Existing(3.4, "Rio de Janeiro, RJ", yearly_kwh=5000))
    assert sum(plant.baseline.monthly_kwh) == pytest.approx(5000)


def test_a_site_far_from_any_known_sun_gets_a_guess_that_says_so(plant):
    save_plant(plant, Existing(3.4, "39.74, -105.18", 45, 158))
    assert [warning["code"] for warning in plant.warnings] == ["sun_guessed"]
    assert plant.timezone == "America/Denver"
