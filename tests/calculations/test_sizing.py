import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations import InputError, run_quote
from calculations.confidential import public_result
from tests.calculations.cases import load, merged, rio_home
from tests.calculations.curves import BELL_OF_SUN, MT, factory

TARIFFS = [MT, rio_home()["tariff"], load("markets/colombia-under-100kw")["input"]["tariff"]]
OFFERS = [
    ({"kind": "purchase"}, "customer", "customer"),
    ({"kind": "loan", "monthly_rate": 0.02, "instalments": 24}, "as_purchase", "as_purchase"),
    ({"kind": "shared_savings", "term_years": 3, "customer_share": 0.1}, "investor", "investor"),
    ({"kind": "ppa", "term_years": 2, "wacc": 0.1}, "customer", "investor"),
]


def sized(goal="npv", area=50, load=None, **changes):
    document = factory(load, years=12, system={"roofs": [{"area_m2": area}]}, sizing={"goal": goal})
    return run_quote(merged(document, changes))


@settings(max_examples=10)
@given(st.integers(0, 10**6), st.sampled_from(TARIFFS), st.sampled_from(OFFERS))
def test_the_fast_search_equals_a_plain_loop_over_counts(seed, tariff, offer):
    terms, npv_of, irr_of = offer
    system = {"degradation": 0.02, "roofs": [{"area_m2": 40}]}
    document = factory(
        np.random.default_rng(seed).gamma(2, 0.6, 8760),
        BELL_OF_SUN,
        tariff=tariff,
        system=system,
        offers=[terms],
    )
    loop = [
        run_quote(merged(document, {"system": {"roofs": [{"panels": n}]}}))["offers"][0] for n in range(1, 9)
    ]
    found = run_quote(document | {"sizing": {"goal": "npv"}})
    curve = found["sizing"]["curve"]
    for key, party in (("npv", npv_of), ("irr", irr_of)):
        assert (curve["investor"] if party == "investor" else curve)[key] == pytest.approx(
            [o[party][key] for o in loop]
        )
    assert found["offers"][0][npv_of]["npv"] == pytest.approx(max(offer[npv_of]["npv"] for offer in loop))


def test_each_goal_by_hand():
    # A steady 1 kW, and each panel gives 0.5 kW for four hours: two panels just meet the load.
    choices = sized(area=100, tariff={"export_price": 0}, sizing={"coverage": 0.5})["sizing"]["choices"]
    assert {goal: (choice["panels"], choice["limit"]) for goal, choice in choices.items()} == {
        "coverage": (6, "coverage"),
        "npv": (2, "npv"),
        "match": (1, "match"),
    }


def test_a_cheaper_band_beyond_a_dip_is_found():
    price = {"per_kwp": [{"up_to_kwp": 6, "price": 400}, {"up_to_kwp": 7, "price": 200}, {"price": 400}]}
    assert sized(price=price)["system"]["panels"] == 7


def test_the_roof_and_the_floor_are_named_as_limits():
    rich = {"export_price": 0.1}
    assert sized(tariff=rich)["sizing"]["limit"] == "roof"
    floored = sized(tariff=rich, sizing={"min_irr": 0.3})
    assert floored["sizing"]["limit"] == "min_irr"
    assert floored["offers"][0]["customer"]["irr"] >= 0.3


def test_the_investors_curve_is_confidential():
    result = sized(offers=[OFFERS[2][0]])
    assert set(result["sizing"]["curve"]) - set(public_result(result)["sizing"]["curve"]) == {"investor"}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"sizing": {"min_irr": 2}}, "The best is"),
        ({"area": 4}, "too small for one panel"),
        ({"load": np.zeros(8760)}, "no consumption"),
        ({"goal": "match", "load": np.full(8760, 0.1)}, "Even one panel"),
        ({"goal": "match", "consumption": {"series": None, "average_kwh": 500}}, "needs a load curve"),
        ({"price": {"per_kwp": None, "total": 5000}}, "price per kWp"),
    ],
)
def test_no_size_gets_an_explanation(changes, words):
    with pytest.raises(InputError, match=words):
        sized(**changes)
