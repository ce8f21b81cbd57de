import json

import numpy as np
import pytest

from calculations import InputError, run_quote
from calculations.confidential import public_result
from calculations.monitoring import ipmvp
from calculations.monitoring.levels import level
from calculations.monitoring.reforecast import Forecast
from tests.calculations.cases import load, merged, rio_home
from tests.calculations.curves import BELL_OF_SUN, MT, factory
from tests.calculations.test_offers import BY_HAND, LOAN, TOY

ESCO = load("offers/published-esco-329kwp")["input"]


@pytest.mark.parametrize(
    ("plant_yield", "colour"),
    [
        (286_245 / 290_529.09, "green"),
        (0.9, "green"),
        (0.1 + 0.7, "yellow"),
        (0.7, "orange"),
        (0.6999, "red"),
    ],
)
def test_levels(plant_yield, colour):
    assert level(plant_yield) == colour


@pytest.mark.parametrize("offer", [{"kind": "purchase"}, LOAN, *(row[0] for row in BY_HAND)])
def test_producing_the_forecast_keeps_the_proposals_npv(offer):
    document = TOY | {"offers": [offer]}
    quoted, revised = (
        run_quote(document)["offers"][0],
        Forecast(document).review([1, 1])["revised"]["contract"],
    )
    for party in quoted.keys() & {"customer", "investor"}:
        assert revised[party]["npv"] == pytest.approx(quoted[party]["npv"])


def test_a_yield_is_the_new_normal_and_never_compounds():
    forecast = Forecast(ESCO)
    review = forecast.review([0.9, None, 0.8])
    promised, revised = (
        [year["production_kwh"] for year in review[side]["contract"]["years"]]
        for side in ("promised", "revised")
    )
    assert np.divide(revised, promised)[[0, 1, 2, 24]] == pytest.approx([0.9, 0.9, 0.8, 0.8])
    assert forecast.review([0.9, None, 0.8]) == review


def test_less_production_changes_the_self_consumed_share():
    review = Forecast(factory()).review([0.5])
    # Half of the production was exported at 0.05; what is left is all used at 0.2.
    assert review["revised"]["savings"][0] / review["promised"]["savings"][0] == pytest.approx(0.8)


def test_a_guarantee_stays_as_signed_and_the_esco_owes_the_shortfall():
    offer = {"kind": "guaranteed_savings", "term_years": 3, "guarantee_share": 0.9}
    owed = Forecast(TOY | {"offers": [offer]}).review([0.8])["revised"]["contract"]["owed"]
    assert owed == {"payer": "investor", "payee": "customer", "amount": pytest.approx(60)}


def test_the_investors_floor_and_books_are_confidential():
    review = Forecast(ESCO).review([0.6])
    investor = review["revised"]["contract"]["investor"]
    first = investor["years"][0]
    assert investor["below_floor"]
    assert first["revenue"] - first["insurance"] - first["om"] == pytest.approx(first["cash_flow"])
    assert first["om"] == pytest.approx(4 * first["insurance"])
    assert "buy_out" not in json.dumps(public_result(review))


def test_a_statement_bills_the_measured_months_and_carries_credits():
    changed = [601, 900, 589, 100, 490, 461, 492, 541, 511, 536, 508, 569]
    months = Forecast(rio_home()).statement([900, None, 100])
    for got, wanted in zip(
        months, run_quote(rio_home(production={"monthly_kwh": changed}))["months"], strict=False
    ):
        assert (got["bill_after"], got["credit_kwh"]) == pytest.approx(
            (wanted["bill_after"], wanted["credit_kwh"])
        )


def test_a_statement_works_on_curves():
    document = factory(sun=BELL_OF_SUN, tariff=MT)
    halved = run_quote(merged(document, {"system": {"roofs": [{"panels": 2}]}}))["months"][1]
    assert Forecast(document).statement([None, halved["production_kwh"]])[1]["savings"] == pytest.approx(
        halved["savings"]
    )


BASELINE = [
    {"kwh": 1000 + 50 * t + noise, "temperature": t}
    for t, noise in zip([10] * 6 + [20] * 6, [30, -30] * 6, strict=True)
]


def test_option_c_by_hand():
    report = ipmvp.option_c(BASELINE, [{"kwh": 1000, "temperature": 15}], ["temperature"], 0.5)
    rmse = (12 * 900 / 10) ** 0.5
    assert (report["savings_kwh"], report["savings"], report["cv_rmse"]) == pytest.approx(
        (750, 375, rmse / 1750)
    )
    assert report["r_squared"] == pytest.approx(1 - 900 / (900 + 250**2))
    assert report["uncertainty_kwh"] == pytest.approx(1.8125 * rmse * (1 + 1 / 12) ** 0.5, rel=1e-4)
    assert (report["accepted"], report["warnings"]) == (True, [])


def test_option_c_warns_of_small_savings_and_refuses_a_short_baseline():
    month = [{"kwh": 1700, "temperature": 15}]
    assert ipmvp.option_c(BASELINE, month, ["temperature"], 1)["warnings"][0]["code"] == "small_savings"
    with pytest.raises(InputError, match="at least 12 months"):
        ipmvp.option_c(BASELINE[:11], month, ["temperature"], 1)


@pytest.mark.parametrize(("swing", "accepted"), [(9, True), (18, False)])
def test_option_d_by_hand(swing, accepted):
    report = ipmvp.option_d([100] * 12, [90 + swing, 90 - swing] * 6)
    assert (report["factor"], report["cv_rmse"], report["nmbe"]) == pytest.approx(
        (0.9, swing * (12 / 11) ** 0.5 / 90, 0)
    )
    assert report["accepted"] is accepted


def test_options_a_and_b():
    assert ipmvp.option_a(4.5, 1400, 0.9)["savings"] == pytest.approx(5670)
    assert ipmvp.option_b(Forecast(TOY).statement([80, 120]))["savings"] == pytest.approx(100)
