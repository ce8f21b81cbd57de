import json

import numpy as np
import pytest

from calculations import InputError
from calculations.offgrid.study import run_study
from tests.calculations import cases

PLACE = {"name": "A", "latitude": 0, "longitude": -51, "demand_kwh": 1000, "ghi_kwh_m2_day": 5, "wind_m_s": 6}
PLACE |= {"distance_km": 10, "travel_hours": 10}
DIESEL = {"kind": "diesel", "name": "Diesel", "rated_kw": 4, "efficiency": 0.28, "fuel_price": 0.1}
WIND = {
    "kind": "wind",
    "name": "Wind",
    "rated_kw": 2,
    "rotor_area_m2": 10,
    "power_coefficient": 0.4,
    "efficiency": 0.9,
}
WIND |= {"components": [{"cost": 1000}]}
RIVER = {
    "kind": "hydrokinetic",
    "name": "River",
    "rotor_area_m2": 1,
    "power_coefficient": 0.5,
    "efficiency": 1,
}
MERIDIAN = {"lines": [[[-1, -51.1], [1, -51.1]]]}


def study(*technologies, place=None, **changes):
    document = {"currency": "USD", "years": 4, "discount_rate": 0, "communities": [PLACE | (place or {})]}
    result = run_study(document | {"technologies": list(technologies)} | changes)
    return json.loads(json.dumps(result, allow_nan=False))


def option(*technologies, **changes):
    return study(*technologies, **changes)["communities"][0]["options"][0]


@pytest.mark.parametrize("name", cases.names("offgrid"))
def test_reference_case(name):
    case = cases.load(name)
    cases.assert_matches(run_study(case["input"]), case["expect"])


def test_transported_fuel_as_onsset_has_it():
    assert option(DIESEL)["lcoe_delivered"] == pytest.approx(0.0694326, abs=1e-7)


def test_costs_by_hand_with_no_replacement_in_the_last_year():
    solar = {
        "kind": "solar",
        "name": "Sun",
        "area_m2": 2,
        "efficiency": 0.2,
        "om_per_year": 10,
        "freight_per_km": 3,
    }
    found = option(solar | {"components": [{"cost": 100, "life_years": 2}]})
    parts = {"equipment": 200, "freight": 60, "line": 0, "maintenance": 80, "replacements": 200, "energy": 0}
    assert (found["units"], found["breakdown"]) == (2, parts)
    assert (found["lcoe_generated"], found["lcoe_delivered"]) == pytest.approx((540 / (4 * 1460), 540 / 4000))


def test_wind_follows_a_capped_weibull_distribution():
    speed = np.linspace(0, 60, 60_001)
    density = np.pi / 2 * speed / 36 * np.exp(-np.pi / 4 * (speed / 6) ** 2)
    kwh = np.trapezoid(np.minimum(0.5 * 1.225 * 3.6 * speed**3, 2000) * density, speed) * 8.76
    assert option(WIND)["lcoe_generated"] == pytest.approx(1000 / (4 * kwh))


def test_a_rivers_months_are_cubed_one_by_one():
    found = option(RIVER | {"line_cost_per_km": 100}, river=MERIDIAN | {"speed_m_s": [2] + [0] * 11})
    assert found["breakdown"]["line"] == pytest.approx(1113.2, abs=0.1)
    assert found["lcoe_generated"] == pytest.approx(
        found["net_present_cost"] / (4 * 250 * 8 * 8.76 * 31 / 365)
    )


def test_still_air_and_a_still_river_are_not_feasible():
    result = study(WIND, RIVER, place={"wind_m_s": 0}, river=MERIDIAN | {"speed_m_s": 0})
    community = result["communities"][0]
    assert [(item["feasible"], item["lcoe_delivered"]) for item in community["options"]] == [
        (False, None)
    ] * 2
    assert community["best"] is None


def test_at_the_break_even_distance_the_grid_equals_the_best_other():
    grid, diesel = study({"kind": "grid", "name": "Grid", "price_per_kwh": 0.02}, DIESEL, grid=MERIDIAN)[
        "communities"
    ][0]["options"]
    assert grid["break_even_km"] * 9000 / 4000 + 0.02 == pytest.approx(diesel["lcoe_delivered"])


def test_a_tier_and_a_supply_town_fill_in_what_is_not_typed():
    place = {"demand_kwh": None, "people": 50, "tier": 2, "distance_km": None, "travel_hours": None}
    found = study(DIESEL, place=place, supply_town={"latitude": 0, "longitude": -50, "speed_kmh": 20})[
        "communities"
    ][0]
    assert (found["demand_kwh"], found["distance_km"], found["travel_hours"]) == pytest.approx(
        (2190, 111.32, 5.566), abs=0.01
    )


def test_wear_that_leaves_demand_unmet_is_warned_of():
    solar = {"kind": "solar", "name": "Sun", "area_m2": 3, "efficiency": 0.2, "degradation": 0.04}
    result = study(solar)
    assert result["communities"][0]["options"][0]["first_unmet_year"] == 3
    assert result["warnings"][0]["code"] == "unmet_demand"


def test_sensitivity_shows_where_the_winner_changes():
    fuel = next(
        lever
        for lever in study(DIESEL, WIND | {"components": [{"cost": 360}]})["sensitivity"]
        if lever["code"] == "fuel_price"
    )
    assert [step["factor"] for step in fuel["steps"] if step["changed"]] == [1.5, 2]
    assert fuel["steps"][-1]["changes"] == [{"name": "A", "from": "Diesel", "to": "Wind"}]


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"place": {"latitude": -51, "longitude": 0}, "grid": MERIDIAN}, "communities.0.latitude"),
        ({"communities": [PLACE, PLACE | {"name": "a "}]}, "communities.1.name"),
        ({"place": {"travel_hours": None}}, "communities.0.travel_hours"),
        ({"place": {"demand_kwh": None}}, "communities.0"),
    ],
)
def test_bad_communities_are_named_by_their_row(changes, path):
    with pytest.raises(InputError) as refused:
        study(DIESEL, **changes)
    assert refused.value.problems[0].path == path
