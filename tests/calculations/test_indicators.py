import numpy as np
import numpy_financial as npf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations import run_quote
from calculations.indicators import appraisal, irr, npv
from tests.calculations.cases import rio_home


def of(*flows):
    return appraisal(np.array(flows, dtype=float), 0.1)


@given(st.floats(100, 1e6), st.lists(st.floats(-1e4, 1e5), min_size=1, max_size=40))
def test_npv_at_the_irr_is_zero(outlay, returns):
    flows = np.array([[-outlay, *returns]])
    rate = irr(flows)[0]
    if np.isnan(rate):
        assert all(npv(flows, tried)[0] < 0 for tried in (-0.5, 0, 0.1, 1, 10))
    else:
        assert abs(npv(flows, rate)[0]) <= 1e-9 * npv(np.abs(flows), rate)[0]


@given(st.floats(1000, 1e5), st.lists(st.floats(100, 1e4), min_size=2, max_size=25))
def test_irr_agrees_with_numpy_financial_where_there_is_one_root(outlay, returns):
    assert of(-outlay, *returns)["irr"] == pytest.approx(npf.irr([-outlay, *returns]), abs=1e-7)


def test_of_two_roots_the_higher_is_the_irr():
    assert of(-10_000, *[2500] * 24, -30_000)["irr"] == pytest.approx(0.246, abs=5e-4)


@pytest.mark.parametrize("flows", [(0, 5, 5), (5, -9, 1), (-5, -1, -1), (-5, 0, 0)])
def test_no_outlay_or_no_root_has_no_irr(flows):
    assert of(*flows)["irr"] is None


@pytest.mark.parametrize(
    ("flows", "years"),
    [
        ((-100, 40, 40, 40), 2.5),
        ((-100, 150, -100, 100), 2.5),
        ((-100, 100), 1),
        ((-100, 150, -60), None),
        ((0, 5), None),
    ],
)
def test_payback_is_the_last_turn_to_non_negative(flows, years):
    assert of(*flows)["payback_years"] == years


def test_the_other_indicators_by_hand():
    figures = of(-100, 55, 121)
    assert (figures["npv"], figures["roi"], figures["discounted_payback_years"]) == pytest.approx(
        (50, 0.76, 1.5)
    )
    assert figures["irr_by_year"] == pytest.approx([-0.45, figures["irr"]])


def test_lcoe_and_co2_by_hand():
    indicators = run_quote(rio_home(years=1, production={"monthly_kwh": [500] * 12}))["indicators"]
    assert indicators["lcoe"] == pytest.approx((13_600 * 1.12 + 136) / 6000)
    assert indicators["co2_avoided_kg"] == pytest.approx(6000 * 0.046)


def test_a_replacement_may_be_a_share_of_the_price():
    result = run_quote(rio_home(economics={"replacements": [{"year": 2, "share_of_price": 0.2}]}))
    assert result["years"][1]["costs"] == pytest.approx(13_600 * 0.21 * 1.04)
