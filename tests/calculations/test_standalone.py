import json
from pathlib import Path

import numpy as np
import pytest

from calculations import InputError, run_quote
from calculations.confidential import public_result
from calculations.standalone.document import Battery, Generator, parse_standalone
from calculations.standalone.equipment import battery_bank
from calculations.standalone.hours import operate
from calculations.standalone.loads import daily_load
from calculations.standalone.money import fuel_per_kwh
from calculations.timeline import Timeline

EXAMPLE = Path(__file__).parents[2] / "examples" / "off-grid-cabin.json"


def cabin(**changes):
    document = json.loads(EXAMPLE.read_text(encoding="utf-8"))
    section = {key: value for key, value in (document["standalone"] | changes).items() if value is not None}
    return document | {"standalone": section}


def test_the_worked_battery_bank():
    battery = Battery(name="", voltage=12, capacity_ah=162, depth_of_discharge=0.6, life_years=4)
    bank = battery_bank(battery, 6.111, 2, 24)
    assert (bank.storage_kwh, bank.capacity_ah) == pytest.approx((20.37, 848.75))
    assert (bank.series, bank.parallel) == (2, 6)


def test_the_worked_fuel_cost():
    assert fuel_per_kwh(Generator(fuel_price=0.1, travel_hours=10)) == pytest.approx(0.0694326, abs=1e-7)


def test_the_peak_counts_only_what_may_be_on_together():
    load = daily_load(parse_standalone(cabin()).standalone)
    assert (load.daily_kwh, load.hourly_kwh.sum(), load.peak_kw) == pytest.approx((5.92, 5.92, 0.72))


def test_a_typed_day_stays_under_its_peak():
    load = daily_load(parse_standalone(cabin(appliances=None, daily_kwh=12, peak_kw=0.6)).standalone)
    assert (load.hourly_kwh.sum(), load.hourly_kwh.max()) == pytest.approx((12, 0.6))


def test_a_bank_that_lasts_ten_hours_of_a_twelve_hour_night():
    section = parse_standalone(cabin(battery_efficiency=0.8, inverter_efficiency=0.5)).standalone
    sun = np.tile(np.repeat([0.0, 10, 0], [6, 12, 6]), (365, 1))
    year = operate(sun, np.ones(24), 20, section, Timeline("2027-02", 1), np.ones(1))
    assert (year.unmet_hours[0], year.unmet[0], year.unmet.sum()) == pytest.approx((56, 56, 730))
    assert year.spilled.sum() == pytest.approx(365 * (12 * 8 - 20 / 0.8))


def test_the_cabin_is_sized_and_set_against_diesel():
    result = run_quote(cabin())
    found, years, system = result["standalone"], result["years"], result["system"]
    worst = next(month for month in result["months"] if int(month["month"][-2:]) == found["worst_month"])
    reaching = worst["production_kwh"] * 0.85 * 0.93
    assert reaching >= worst["consumption_kwh"] > reaching * (system["panels"] - 1) / system["panels"]
    assert found["inverter"]["needed_kw"] == pytest.approx(1.3 * system["kwp"])
    assert (found["battery"]["count"], found["battery"]["replaced_in"]) == (3, [10])
    assert years[9]["costs"] == pytest.approx((320 + 3 * 6500) * 1.04**9)
    fuel = 7.2 * (1 + 2 * 14 * 4 / 300) / 9.9445485 / 0.2
    assert years[0]["bill_before"] == pytest.approx(5.92 * 365 * fuel + 1200)
    flows = [-32000, *(year["savings"] - year["costs"] for year in years)]
    assert result["offers"][0]["customer"]["cash_flows"] == pytest.approx(flows)
    assert found["lcoe"] < fuel < found["diesel"]["lcoe"]


def test_too_few_panels_leave_load_unmet_which_saves_nothing():
    document = cabin()
    document["system"]["roofs"][0]["panels"] = 1
    result = run_quote(document)
    check, year = result["standalone"]["check"], result["years"][0]
    assert check["unmet_kwh"] > year["consumption_kwh"] - year["production_kwh"] > 0
    assert year["savings"] == pytest.approx(year["bill_before"] * check["served_share"], rel=0.01)
    assert "unmet_load" in [warning["code"] for warning in result["warnings"]]


def test_cost_plus_margin_counts_every_part_and_shows_no_cost():
    document = cabin() | {"price": {"costing": {"panel": 501, "margin": 0.2}}}
    for key, cost in (("batteries", 4003), ("controllers", 907), ("inverters", 3011)):
        document["standalone"][key][0]["unit_cost"] = cost
    result = run_quote(document)
    found = result["standalone"]
    cost = result["system"]["panels"] * 501 + 3 * 4003 + found["controller"]["count"] * 907 + 3011
    assert result["price"] == pytest.approx(cost / 0.8)
    assert not any(key in json.dumps(public_result(result)) for key in ('"unit_cost"', '"margin"'))


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"bank_voltage": 24}, "standalone.bank_voltage"),
        ({"daily_kwh": 5}, "standalone.daily_kwh"),
        ({"appliances": None, "daily_kwh": 30, "peak_kw": 1}, "standalone.peak_kw"),
        ({"appliances": [{"name": "Fan", "watts": 50, "hours": 25}]}, "standalone.appliances.0.hours"),
    ],
)
def test_bad_input_names_its_key(changes, path):
    with pytest.raises(InputError) as caught:
        run_quote(cabin(**changes))
    assert [problem.path for problem in caught.value.problems] == [path]


def test_a_generator_that_costs_nothing_is_pointed_out():
    assert "fuel_only" not in [warning["code"] for warning in run_quote(cabin())["warnings"]]
    result = run_quote(cabin(diesel={"fuel_price": 7}))
    sources = {item["key"]: item["source"]["code"] for item in result["assumptions"]}
    assert sources["standalone.diesel.price"] == "not_counted" != sources["standalone.diesel.efficiency"]
    assert "fuel_only" in [warning["code"] for warning in result["warnings"]]
