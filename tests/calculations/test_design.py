"""Yield, sizing and the axis of variants."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations import run_quote
from calculations.arrays import DAYS_IN_MONTH, MONTH_OF_DAY
from calculations.design import design
from calculations.document.quote import parse_quote
from calculations.notes import Remarks
from calculations.pipeline import evaluate
from calculations.variants import as_quoted
from calculations.weather.cities import CITIES
from calculations.weather.climate import Climate
from calculations.weather.synthesis import synthetic_sky
from tests.calculations.cases import merged, rio_home

RIO = {"latitude": -22.91, "longitude": -43.2}
BANDS = {"total": None, "per_kwp": [{"up_to_kwp": 4, "price": 3000}, {"price": 2500}]}


def simulated(roofs, **changes):
    system = {"roofs": roofs, "panel": {"footprint_m2": 2.5}}
    return run_quote(merged(rio_home(site=RIO, production=None, price=BANDS, system=system), changes))


def first_year(*roofs, **changes):
    return simulated(list(roofs), **changes)["years"][0]["production_kwh"]


@given(st.sampled_from(CITIES))
def test_synthetic_days_differ_and_keep_each_months_total(city):
    sky = synthetic_sky(city.latitude, city.longitude, Climate(np.array(city.monthly_ghi), np.full(12, 25.0)))
    daily = sky.ghi.sum(axis=1) / 1000
    assert np.bincount(MONTH_OF_DAY, daily) / DAYS_IN_MONTH == pytest.approx(city.monthly_ghi)
    assert daily[:31].max() > 2 * daily[:31].min()
    assert sky.dni.min() >= 0
    assert sky.dni.max() < 1400


def test_roofs_add_up_and_the_equator_side_wins():
    north, south = ({"panels": 4, "tilt": 25, "azimuth": azimuth} for azimuth in (0, 180))
    assert first_year(north, south) == pytest.approx(first_year(north) + first_year(south))
    assert first_year(north) > 1.15 * first_year(south)


def test_shade_and_a_skyline_cost_energy():
    roof = {"panels": 8, "tilt": 20, "azimuth": 0}
    assert first_year(roof | {"shading": 0.1}) == pytest.approx(0.9 * first_year(roof), rel=0.005)
    assert (
        first_year(roof | {"horizon": [50, 0, 0, 0]})
        < first_year(roof | {"horizon": [0, 0, 50, 0]})
        < first_year(roof)
    )


def test_the_monthly_method_by_hand():
    system = {"method": "monthly_derating", "derating": 0.75}
    result = simulated([{"panels": 8}], system=system, weather={"monthly_ghi": [5] * 12})
    assert result["months"][0]["production_kwh"] == pytest.approx(4.68 * 5 * 28 * 0.75)


def test_far_sun_data_is_named_and_flagged():
    result = simulated([{"panels": 8}], site={"latitude": -21.75, "longitude": -41.32})
    source = next(item["source"] for item in result["assumptions"] if item["key"] == "weather.monthly_ghi")
    assert "NASA POWER" in source["message"]
    assert "sun_far_away" in [warning["code"] for warning in result["warnings"]]


@given(st.floats(0.2, 2))
def test_coverage_takes_the_fewest_panels_that_reach_it(coverage):
    result = simulated([{}], sizing={"coverage": coverage})
    panels, reached = result["system"]["panels"], result["indicators"]["coverage"]
    assert reached * (panels - 1) / panels < coverage <= reached + 1e-9


def test_the_best_roof_fills_first():
    roofs = [{"tilt": 25, "azimuth": 180, "area_m2": 100}, {"tilt": 25, "azimuth": 0, "area_m2": 12.5}]
    south, north = simulated(roofs)["system"]["roofs"]
    assert north["panels"] == 5
    assert south["panels"] > 0


def test_a_small_roof_is_named_as_the_limit():
    result = simulated([{"area_m2": 10}])
    assert (result["system"]["panels"], result["sizing"]["limit"]) == (4, "roof")


def test_the_chosen_inverter_sets_the_ratio():
    inverters = [{"name": f"{kw} kW", "power_kw": kw} for kw in (2, 4, 10)]
    system = simulated([{"panels": 8}], system={"inverters": inverters})["system"]
    assert system["inverter"] == {"name": "4 kW", "power_kw": 4, "count": 1}
    assert system["dc_ac_ratio"] == pytest.approx(4.68 / 4)


def test_variants_in_one_run_equal_quotes_run_one_by_one():
    document = rio_home(production={"kwp": 4.68}, price=BANDS)
    quote, counts = parse_quote(document), [3, 8, 20]
    deal = evaluate(design(quote, Remarks()).project, as_quoted(quote, np.array(counts)[:, None])).deal
    for flows, count in zip(quote.offers[0].flows(deal).customer, counts, strict=True):
        alone = run_quote(merged(document, {"system": {"roofs": [{"panels": count}]}}))
        assert flows == pytest.approx(alone["offers"][0]["customer"]["cash_flows"])
