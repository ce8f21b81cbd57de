"""Offers and their risk, as the panel, the customer's page and the PDF word them."""

import re

import pytest
from django.urls import reverse

from calculations import run_quote
from proposals.drafts.services import create_proposal
from proposals.investor.presentation import investments
from proposals.models import Client
from proposals.plans.terms import USUAL_TERMS, usual_offer
from proposals.presentation import Presentation
from proposals.revisions.services import send_proposal
from tests.proposals.test_pdf import pages, rendered
from tests.proposals.test_presentation import GREEN, figures_in, flat_quote, panel
from ui.charts.tornado import Swing, tornado

# `flat_quote` makes 3,000 kWh a year and takes a bill of €40 a month to €20.
PURCHASE = {"kind": "purchase"}
LOAN = {"kind": "loan", "monthly_rate": 0, "instalments": 50, "down_payment": 100}
PPA = {"kind": "ppa", "term_years": 10, "price_per_kwh": 0.06, "wacc": 0.1234}
CERTAIN = {
    "sun_error": 0,
    "weather_variation": 0,
    "degradation_error": 0,
    "escalation_error": 0,
    "draws": 100,
}


def quote(*offers, total=1000, **changes):
    document = flat_quote(total=total, offers=list(offers), **changes)
    document["system"]["degradation"] = 0
    return document


def shown(*offers, **changes):
    return Presentation(run_quote(quote(*offers, **changes)), GREEN)


def test_the_comparison_can_be_checked_by_hand():
    compared = shown(PPA, LOAN, PURCHASE)
    assert [
        [*(offer.figures[key].text for key in ("up_front", "outlay", "total")), offer.against_today]
        for offer in compared.offers
    ] == [
        ["€0.00", "€35.00", "€4,200", "€5.00 less than today"],
        ["€100.00", "€38.00", "€5,000", "€2.00 less than today"],
        ["€1,000.00", "€20.00", "€5,000", "€20.00 less than today"],
    ]
    assert compared.lead.kind == "purchase"
    assert [series.values[-1] for series in compared.charts["offers"].series] == pytest.approx(
        [4200, 5000, 5000]
    )
    assert compared.offers[0].table.rows[0].cells == ["3,000", "0.0800", "0.0600", "0.0200", "60"]


def test_a_loan_headlines_the_purchases_return():
    loan, purchase = figures_in(panel(quote(LOAN))), figures_in(panel(quote(PURCHASE)))
    assert (loan["payback"], loan["irr"], loan["outlay"]) == (purchase["payback"], purchase["irr"], "€38.00")
    assert shown(LOAN | {"monthly_rate": 0.01}).lead.figures["effective_cost"].text == "12.68%"
    dearer = shown(LOAN | {"instalments": 10}).glance["saving"]
    assert (dearer.label, dearer.text) == ("Extra cost a month", "€70.00")


def test_an_investors_price_is_not_the_customers_investment():
    page = panel(quote(PPA))
    assert (figures_in(page)["up-front"], figures_in(page)["saving"]) == ("€0.00", "€5.00")
    assert [words for words in ("€1,000", "pay for itself", "Not reached") if words in page] == []


def test_alike_offers_are_told_apart():
    names = [offer.name for offer in shown(PPA, PPA | {"term_years": 15}, PURCHASE, PURCHASE).offers]
    assert names[:2] == ["Energy contract (PPA), 10 years", "Energy contract (PPA), 15 years"]
    assert names[2:] == ["Purchase (3)", "Purchase (4)"]


def test_risk_is_said_plainly():
    purchase, ppa = shown(PURCHASE, PPA, risk=CERTAIN).offers
    assert purchase.risk_words[0] == "In 9 of 10 simulated futures you are paid back by February 2031."
    assert ppa.risk_words == ["In 9 of 10 simulated futures you gain at least €4,200 in 25 years."]
    losing = shown(PURCHASE, total=9000, risk=CERTAIN).lead
    assert "does not pay for itself" in losing.risk_words[0] and "lose €3,000" in losing.risk_words[1]
    assert losing.risk.levels.rows[-1].cells == ["Not reached"] * 2


def test_an_investor_with_no_outlay_has_words_for_figures():
    result = run_quote(quote(usual_offer("guaranteed_savings", "PT"), risk=CERTAIN))
    [esco] = investments(result, GREEN)
    assert [figure.text for figure in esco.figures[1:3]] == ["No outlay", "Nothing to repay"]
    assert esco.risk.levels.rows[-1].cells == ["Nothing to repay"] * 2


def test_the_tornado_puts_the_widest_swing_first():
    rows = tornado([Swing("small", "", -1, 1), Swing("large", "", 10, -5)], str)
    assert [(bar.left, bar.width) for bar in rows[0][1]] == [("50.00%", "50.00%"), ("25.00%", "25.00%")]


@pytest.mark.parametrize("kind", USUAL_TERMS)
def test_the_customers_page_has_any_offer_and_nothing_of_the_investors(client, in_company, kind):
    document = quote(usual_offer(kind, "PT"), years=15, risk=CERTAIN)
    proposal = create_proposal(Client.objects.create(name="Cliente", language="en"), document, None)
    response = client.get(reverse("customer-proposal", args=[send_proposal(proposal, None).token]))
    assert "simulated futures" in response.text and "Tariff 10% lower" in response.text
    assert not re.search(r"\b(nan|None|WACC|OPEX)\b", response.text)
    assert "'investor':" not in repr(response.context["shown"].result)


def test_the_pdf_has_a_page_for_each_offer_and_nothing_of_the_investors():
    document = quote(PURCHASE, LOAN, PPA | {"name": "<b>Sem entrada</b>"}, risk=CERTAIN)
    texts = pages(rendered(document))
    comparison, _purchase, loan, ppa, risk, terms = texts[6:12]
    assert "Choose how to pay" in comparison and "<b>Sem entrada</b>" in comparison
    assert "Effective yearly cost" in loan and "1 3,000 0.0800 0.0600 0.0200 60" in ppa
    assert "paid back by February 2031" in risk and "Tariff 10% lower" in risk
    assert "ticked" in terms and "Financing, 50 instalments" in terms
    assert [word for word in ("12.34", "WACC", "Buy-out") if word in " ".join(texts)] == []


def test_seven_offers_keep_each_section_to_its_page():
    offers = [usual_offer(kind, "BR") for kind in USUAL_TERMS]
    texts = pages(rendered(quote(*offers, risk=CERTAIN)))
    for first, last in (
        ("Choose how to pay", "Running balance in"),
        ("Your gain in 25 years if", "How much the simulation varies things"),
        ("What you get for", "Place and date"),
    ):
        assert any(first in text and last in text for text in texts), first


def test_a_customer_who_pays_nothing_up_front_is_shown_no_payback():
    def labels(offer):
        return [row.label for row in shown(offer, risk=CERTAIN).lead.risk.levels.rows]

    assert "Payback" in labels(PURCHASE) and "Payback" not in labels(PPA)
