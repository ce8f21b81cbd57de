"""A toy deal that can be worked by hand: price 1,000; 1,200 kWh a year; savings 600 of a bill of 1,200; upkeep 50."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations import InputError, run_quote
from calculations.confidential import public_document, public_result
from calculations.design import design
from calculations.document.quote import parse_quote
from calculations.notes import Remarks
from calculations.pipeline import evaluate
from tests.calculations.cases import merged, rio_home

TOY = {
    "start": "2027-01",
    "years": 4,
    "system": {"panel": {"power_w": 500}, "roofs": [{"panels": 2}], "degradation": 0},
    "production": {"monthly_kwh": [100] * 12},
    "consumption": {"average_kwh": 200, "simultaneity": 1},
    "tariff": {"rule": "flat", "currency": "EUR", "price": 0.5},
    "price": {"total": 1000},
    "economics": {"tariff_escalation": 0, "discount_rate": 0.1, "om_per_year": 50},
}
SHARED = {"kind": "shared_savings", "term_years": 3}
STEPS = [{"recovered": 0.4, "customer_share": 0.3}, {"recovered": 0.8, "customer_share": 0.5}]
GUARANTEED = {"kind": "guaranteed_savings", "term_years": 2}
BY_HAND = [
    (SHARED | {"customer_share": 0.1}, [0, 60, 60, 60, 550], [-1000, 490, 490, 490, 0]),
    (
        SHARED | {"fee": "stepped", "customer_share": 0.1, "steps": STEPS},
        [0, 60, 180, 300, 550],
        [-1000, 490, 370, 250, 0],
    ),
    (
        SHARED | {"fee": "fixed", "fee_per_year": 400, "customer_share": 0.75},
        [0, 150, 150, 150, 550],
        [-1000, 400, 400, 400, 0],
    ),
    (
        SHARED | {"fee": "fixed", "fee_per_year": 700, "customer_share": 0.75},
        [0, -100, -100, -100, 550],
        [-1000, 650, 650, 650, 0],
    ),
    (SHARED | {"fee": "capped", "cap": 1100}, [0, 0, 100, 550, 550], [-1000, 550, 450, 0, 0]),
    (
        GUARANTEED | {"guarantee": [700, 500], "excess_share": 0.4},
        [-1000, 650, 510, 550, 550],
        [0, -100, 40, 0, 0],
    ),
    (GUARANTEED | {"guarantee_share": 0.9}, [-1000, 490, 490, 550, 550], [0, 60, 60, 0, 0]),
    (
        {"kind": "chauffage", "term_years": 3, "discount": 0.1},
        [0, 120, 120, 120, 550],
        [-1000, 430, 430, 430, 0],
    ),
    (
        {"kind": "chauffage", "term_years": 2, "monthly_fee": 90, "escalator": 0.1},
        [0, 120, 12, 550, 550],
        [-1000, 430, 538, 0, 0],
    ),
    (
        {"kind": "boot", "term_years": 2, "price_per_kwh": 0.4, "transfer_price": 300},
        [0, 120, -180, 550, 550],
        [-1000, 430, 730, 0, 0],
    ),
    (
        {
            "kind": "ppa",
            "term_years": 2,
            "price_per_kwh": 0.4,
            "escalator": 0.1,
            "opex_share_of_revenue": 0.25,
        },
        [0, 120, 72, 550, 550],
        [-1000, 360, 396, 0, 0],
    ),
]
LOAN = {
    "kind": "loan",
    "down_payment": 100,
    "monthly_rate": 0.01,
    "instalments": 24,
    "grace_months": 3,
    "fee_share": 0.03,
}


def offer_in(document, offer):
    return run_quote(document | {"offers": [offer]})["offers"][0]


@pytest.mark.parametrize(("offer", "customer", "investor"), BY_HAND)
def test_contracts_by_hand(offer, customer, investor):
    result = offer_in(TOY, offer)
    assert result["customer"]["cash_flows"] == pytest.approx(customer)
    assert result["investor"]["cash_flows"] == pytest.approx(investor)
    assert [year["running_total"] for year in result["years"]] == pytest.approx(np.cumsum(customer)[1:])


@given(
    st.sampled_from([LOAN, *(row[0] for row in BY_HAND)]),
    st.floats(0, 900),
    st.floats(0, 1),
    st.floats(200, 9000),
)
def test_payments_between_the_parties_cancel(offer, kwh, simultaneity, price):
    changes = {
        "production": {"monthly_kwh": [kwh] * 12},
        "consumption": {"simultaneity": simultaneity},
        "tariff": {"export_price": 0.1},
        "price": {"total": price},
        "economics": {
            "tariff_escalation": 0.05,
            "tax_deduction": {"share": 0.5, "years": 1, "tax_rate": 0.35},
        },
        "offers": [offer],
    }
    quote = parse_quote(merged(TOY, changes))
    chosen = design(quote, Remarks())
    deal = evaluate(chosen.project, chosen.variants).deal
    flows = quote.offers[0].flows(deal)
    together = sum(party for party in (flows.customer, flows.investor, flows.lender) if party is not None)
    if offer["kind"] == "ppa":
        # Its own OPEX replaces the quote's costs during the term.
        together[:, 1:3] += (0.25 * flows.payments - deal.costs)[:, :2]
    assert together == pytest.approx(deal.owners_flows, abs=1e-6)


@pytest.mark.parametrize("kind", ["ppa", "boot", "chauffage"])
def test_a_price_is_solved_for_the_target_irr(kind):
    offer = offer_in(rio_home(), {"kind": kind, "term_years": 12, "target_irr": 0.17})
    assert offer["investor"]["irr"] == pytest.approx(0.17)


def test_the_buy_out_is_the_present_value_of_what_remains():
    offer = offer_in(TOY, SHARED | {"customer_share": 0.1, "term_years": 2, "wacc": 0.4})
    assert offer["investor"]["buy_out"] == pytest.approx([350 + 250, 350, 0])


def test_a_loan_shows_its_true_cost_and_the_purchases_return():
    free = offer_in(TOY, {"kind": "loan", "monthly_rate": 0, "instalments": 20})
    assert (free["instalment"], free["effective_yearly_cost"], free["monthly_outlay"]) == pytest.approx(
        (50, 0, 100), abs=1e-9
    )
    assert free["customer"]["irr"] is None
    assert free["as_purchase"] == offer_in(TOY, {"kind": "purchase"})["customer"]
    once = offer_in(
        TOY, {"kind": "loan", "monthly_rate": 0.01, "instalments": 1, "grace_months": 11, "fee_share": 0.03}
    )
    assert once["effective_yearly_cost"] == pytest.approx(1.03 * 1.01**12 - 1)


@pytest.mark.parametrize(
    ("offer", "key"),
    [
        (LOAN | {"down_payment": 1001}, "down_payment"),
        (LOAN | {"instalments": 46}, "instalments"),
        ({"kind": "ppa", "term_years": 5}, "term_years"),
        ({"kind": "ppa", "term_years": 2, "price_per_kwh": 1, "target_irr": 0.1}, "target_irr"),
        (SHARED | {"fee": "capped"}, "cap"),
        (SHARED | {"customer_share": 0.1, "cap": 5}, "cap"),
    ],
)
def test_impossible_terms_are_refused_by_name(offer, key):
    with pytest.raises(InputError, match=rf"offers\.0\.{key}:"):
        offer_in(TOY, offer)


def test_nothing_of_the_investors_survives_stripping():
    document = rio_home(
        offers=[{"kind": "ppa", "term_years": 10, "wacc": 0.1234, "target_irr": 0.1777}], risk={}
    )
    public = json.dumps([public_result(run_quote(document)), public_document(document)])
    assert [
        secret for secret in ("0.1234", "0.1777", "buy_out", "wacc", '"investor":') if secret in public
    ] == []
