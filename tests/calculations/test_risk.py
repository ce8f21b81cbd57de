import pytest

from calculations import run_quote
from tests.calculations.cases import rio_home

CERTAIN = dict.fromkeys(["sun_error", "weather_variation", "degradation_error", "escalation_error"], 0)
OFFERS = [{"kind": "purchase"}, {"kind": "ppa", "term_years": 10, "wacc": 0.12}]


def risk(**settings):
    return run_quote(rio_home(offers=OFFERS, risk=settings))["risk"]


def test_without_uncertainty_every_draw_is_the_quote():
    result = run_quote(rio_home(risk=CERTAIN))
    drawn, quoted = result["risk"]["offers"][0]["customer"], result["offers"][0]["customer"]
    assert drawn["npv"] == pytest.approx({"p50": quoted["npv"], "p90": quoted["npv"]})
    # 2.23 years from February 2027 end in the 27th month.
    assert drawn["payback_month"]["p90"] == "2029-04"


def test_the_seed_decides_the_draws():
    assert risk(seed=1) == risk(seed=1) != risk(seed=2)


def test_a_lasting_error_stays_while_weather_averages_out():
    lasting, weather = (risk(**CERTAIN | {key: 0.05}) for key in ("sun_error", "weather_variation"))

    def ratio(levels):
        return levels["p90"] / levels["p50"]

    assert ratio(lasting["production_kwh"]) == pytest.approx(1 - 1.2816 * 0.05, abs=0.008)
    assert ratio(weather["first_year_production_kwh"]) == pytest.approx(1 - 1.2816 * 0.05, abs=0.008)
    assert ratio(weather["production_kwh"]) == pytest.approx(1 - 1.2816 * 0.05 / 5, abs=0.003)


def test_a_signed_price_leaves_the_investor_exposed_to_the_sun():
    investor = risk()["offers"][1]["investor"]["npv"]
    assert investor["p90"] < investor["p50"] - 500


def test_a_payback_that_may_never_come_has_no_date():
    result = run_quote(rio_home(price={"total": 900_000}, risk={}))["risk"]["offers"][0]["customer"]
    assert result["payback_month"] == {"p50": None, "p90": None}
    assert result["chance_of_gain"] == 0


def test_scenarios_equal_the_changed_quotes():
    scenarios = {item["code"]: item for item in risk()["scenarios"]}
    cautious = run_quote(rio_home(tariff={"later_charge": {"price": 0.57856}}))
    growing = run_quote(rio_home(consumption={"growth": 0.02}))
    for code, result in (("cautious_rule", cautious), ("consumption_growth", growing)):
        assert scenarios[code]["offers"][0]["customer"]["npv"] == pytest.approx(
            result["offers"][0]["customer"]["npv"]
        )
    assert scenarios["tariff_lower"]["savings"] == pytest.approx(0.9 * scenarios["as_quoted"]["savings"])
    assert scenarios["cautious_rule"]["savings"] < scenarios["as_quoted"]["savings"]


def test_sensitivity_moves_one_input():
    price = next(row for row in risk()["sensitivity"] if row["code"] == "price")
    dearer = run_quote(rio_home(price={"total": 13_600 * 1.1}))
    assert price["offers"][0]["customer"]["up"] == pytest.approx(dearer["offers"][0]["customer"]["npv"])
