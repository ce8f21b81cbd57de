"""Offers in the builder, plans, and the confidential terms inside both."""

import pytest

from proposals.builder.parts.offers import OFFER_PARTS
from proposals.models import Client, Plan, Proposal
from tenants.routing import company_url
from tests.calculations.cases import rio_home
from tests.proposals.building import live_state, typed
from tests.proposals.test_builder import resave
from tests.world import api_client, signed_in

pytestmark = pytest.mark.usefixtures("catalogue", "in_company")
SECRET = {"kind": "ppa", "term_years": 10, "wacc": 0.1234, "target_irr": 0.1777}


@pytest.fixture
def plan(in_company):
    return Plan.objects.create(name="PPA do banco", offer=SECRET)


def added_row(browser, company, query):
    page = browser.get(company_url(company, "proposal-offer-row") + query)
    row = page.context["row"]
    values = {field.html_name: field.value() for field in row if field.value() is not None}
    return page, {
        "offers": ["0", row.row_key],
        **values,
        **{row.add_prefix(k): v for k, v in row.carried.items()},
    }


def saved(browser, company, changes):
    url = company_url(company, "proposal-new", Client.objects.create(name="Cliente").pk)
    assert browser.post(url, typed(company, changes)).status_code == 302
    return Proposal.objects.get()


@pytest.mark.parametrize("kind", OFFER_PARTS)
def test_every_kind_quotes_on_its_usual_terms(rep, company, kind):
    browser = signed_in(rep)
    proposal = saved(browser, company, added_row(browser, company, f"?kind={kind}")[1])
    assert [offer["kind"] for offer in proposal.document["offers"]] == ["purchase", kind]


def test_a_rep_uses_a_plan_without_seeing_or_losing_its_confidential_terms(rep, owner, company, plan):
    browser = signed_in(rep)
    row, values = added_row(browser, company, f"?plan={plan.pk}")
    proposal = saved(browser, company, values)
    plan.delete()
    resave(browser, proposal, {"roofs-0-panels": "10"})
    proposal.refresh_from_db()
    assert SECRET.items() <= proposal.document["offers"][1].items()

    edit = company_url(company, "proposal-edit", proposal.pk)
    live = browser.post(company_url(company, "proposal-calculate"), typed(company, values))
    for page in (
        row,
        live,
        browser.get(edit),
        browser.get(company_url(company, "proposal-detail", proposal.pk)),
    ):
        assert [word for word in ('"12.34"', '"17.77"', "17.8%", "wacc") if word in page.text] == []
    assert '"17.77"' in signed_in(owner).get(edit).text


def test_a_typed_price_replaces_the_plans_target(rep, company, plan):
    browser = signed_in(rep)
    values = added_row(browser, company, f"?plan={plan.pk}")[1]
    offer = saved(browser, company, values | {f"offers-{values['offers'][1]}-price": "0.5"}).document[
        "offers"
    ][1]
    assert (offer["price_per_kwh"], offer["wacc"], "target_irr" in offer) == (0.5, 0.1234, False)


@pytest.mark.parametrize(
    ("kind", "field", "value", "words"),
    [("loan", "down_payment", "900000", "above the price"), ("ppa", "term", "30", "longer than the horizon")],
)
def test_impossible_terms_show_beside_their_field(rep, company, kind, field, value, words):
    browser = signed_in(rep)
    values = added_row(browser, company, f"?kind={kind}")[1]
    name = f"offers-{values['offers'][1]}-{field}"
    assert words in live_state(browser, company, values | {name: value})["errors"][name]


def test_an_owner_keeps_a_stepped_plan_for_every_new_quote(owner, company):
    browser = signed_in(owner)
    terms = {"term": "12", "fee": "stepped", "share": "10", "recovered": "50; 100", "shares": "25"}
    posted = {"name": "Escalonado", "in_new_quotes": "on"} | {
        f"offer-{key}": value for key, value in terms.items()
    }
    url = company_url(company, "plan-new", "shared_savings")
    assert "one share for each step" in browser.post(url, posted).text
    assert "must rise" in browser.post(url, posted | {"offer-recovered": "90 50", "offer-shares": "1 2"}).text
    browser.post(url, posted | {"offer-shares": "25; 50"})
    offer = saved(browser, company, {}).document["offers"][1]
    assert (offer["name"], offer["steps"][1]) == ("Escalonado", {"recovered": 1, "customer_share": 0.5})


def test_the_api_names_plans_and_hides_their_terms(company, plan):
    rep, owner = api_client(company, "rep"), api_client(company)
    assert rep.get(f"/api/v1/plans/{plan.pk}/").json()["offer"] == {"kind": "ppa", "term_years": 10}
    document = rio_home(offers=[{"plan_id": plan.pk, "term_years": 12}])
    assert "investor" not in rep.post("/api/v1/quotes/", document, format="json").json()["offers"][0]
    offer = owner.post("/api/v1/quotes/", document, format="json").json()["offers"][0]
    assert (offer["investor"]["irr"], offer["terms"]["term_years"]) == (pytest.approx(0.1777), 12)
    refused = owner.post("/api/v1/plans/", {"name": "X", "offer": {"kind": "loan"}}, format="json")
    assert refused.json()["errors"][0]["path"] == "offer.monthly_rate"
