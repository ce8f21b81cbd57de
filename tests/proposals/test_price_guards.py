"""What a rep's terms may give away, and what a price may not mix or reveal."""

import pytest
from django.urls import reverse

from calculations import InputError
from calculations.standalone.quote import USUAL_BANK_SHARE
from proposals.builder.form import BuilderForm
from proposals.drafts.services import create_proposal, update_proposal
from proposals.models import Battery, Client, Plan
from proposals.pricing import approvals
from proposals.pricing.discounts import discount_of
from proposals.quoting.calculation import calculate
from proposals.revisions.services import send_proposal
from tenants.access import Access
from tenants.routing import company_url
from tests.proposals.test_off_grid import from_the_catalogue
from tests.proposals.test_pricing import IN_PESOS, LIST_PRICE, book, document, state  # noqa: F401

PPA = {"kind": "ppa", "term_years": 10, "escalator": 0.04, "wacc": 0.1234, "opex_share_of_price": 0.0177}
SHARED = {"kind": "shared_savings", "term_years": 10, "customer_share": 0.1}
pytestmark = pytest.mark.usefixtures("in_company")


@pytest.fixture
def plan(in_company):
    return Plan.objects.create(name="PPA", offer=PPA)


@pytest.fixture
def offering(book):  # noqa: F811
    return lambda *offers, **price: document(book, **price) | {"years": 15, "offers": list(offers)}


@pytest.fixture
def saved(in_company):
    return lambda given: create_proposal(Client.objects.create(name="Cliente de teste"), given, None)


def approve(proposal, rep, owner):
    asked = approvals.request_approval(proposal, rep, "", "")
    return approvals.decide(asked, owner, approve=True, answer="", site_url="")


def test_a_catalogue_extra_with_no_sale_price_needs_approval(offering, saved, rep, owner):
    Battery.objects.update(price=None)
    gift, cash = [{"battery_id": Battery.objects.get().pk, "unit_price": 0}], {"kind": "purchase"}
    assert state(saved(offering(cash, extras=gift)), rep) == "needed"

    approved = saved(offering(cash, discount_share=0.1))
    approve(approved, rep, owner)
    assert state(update_proposal(approved, offering(cash, discount_share=0.1, extras=gift)), rep) == "needed"

    Battery.objects.update(price=100)
    assert state(saved(offering(cash, extras=gift)), rep) == "not_needed"


def test_free_text_extras_and_a_lenders_terms_count_as_typed(offering, saved, rep):
    loan = {"kind": "loan", "monthly_rate": 0.015, "instalments": 60}
    Plan.objects.create(name="Bank", offer=loan)
    given = offering(loan | {"monthly_rate": 0}, extras=[{"name": "Crane", "unit_price": 0}])
    assert state(saved(given), rep) == "not_needed"


def test_a_contract_under_the_companys_plan_is_a_discount(offering, plan, company):
    def share(offer, **price):
        return discount_of(calculate(offering(offer, **price), company)).share

    planned = {"plan_id": plan.pk}
    usual = calculate(offering(planned), company).result["offers"][0]["price_per_kwh"]
    assert share(planned) == share(planned | {"term_years": 12}) == share(planned | {"price_per_kwh": 9}) == 0
    assert share(planned | {"price_per_kwh": usual * 0.8}) == pytest.approx(0.2)
    assert share(planned | {"price_per_kwh": usual * 0.8}, discount_share=0.1) == pytest.approx(0.2, abs=1e-5)
    assert share(planned | {"escalator": 0}) > 0.1
    assert share({"kind": "ppa", "term_years": 11, "price_per_kwh": usual / 2}) > 0.4

    assert share(SHARED | {"customer_share": 0.55}) == 0
    Plan.objects.create(name="Shared", offer=SHARED)
    assert share(SHARED | {"customer_share": 0.55}, total=2 * LIST_PRICE) == pytest.approx(0.5)
    assert share(SHARED | {"term_years": 5}) > 0.3


def test_an_approval_covers_no_cheaper_contract(offering, saved, plan, company, rep, owner):
    usual = calculate(offering({"plan_id": plan.pk}), company).result["offers"][0]["price_per_kwh"]

    def at(share):
        return offering({"kind": "purchase"}, {"plan_id": plan.pk, "price_per_kwh": usual * share})

    assert state(saved(at(0.95)), rep) == "not_needed"
    proposal = saved(at(0.8))
    with pytest.raises(InputError, match="needs an owner's approval"):
        send_proposal(proposal, rep)
    approval = approve(proposal, rep, owner)
    assert (approval.price, approval.discount_share) == (LIST_PRICE, pytest.approx(0.2))
    states = [state(update_proposal(proposal, at(share)), rep) for share in (0.8, 0.9, 0.79)]
    assert states == ["approved", "approved", "needed"]


@pytest.mark.parametrize("term", [{"opex_share_of_price": 0}, {"wacc": None}, {"target_irr": 0.1}])
def test_a_key_cannot_set_terms_that_it_may_not_see(offering, saved, plan, company, api_client, term):
    given, proposal = offering({"plan_id": plan.pk} | term), saved(offering({"plan_id": plan.pk}))
    edited = offering({"kind": "ppa", "term_years": 10} | term)
    rep, detail = api_client(company, "rep"), reverse("api-proposal-detail", args=[proposal.pk])
    for answer in (
        rep.post(reverse("api-quotes"), given, format="json"),
        rep.post(
            reverse("api-proposal-list"), {"client": proposal.client_id, "document": given}, format="json"
        ),
        rep.put(detail, {"version": 1, "document": edited}, format="json"),
    ):
        assert answer.status_code == 400
        assert answer.json()["errors"][0]["path"].endswith(f"offers.0.{next(iter(term))}")
    trusted = api_client(company, "rep", sees_confidential=True)
    assert trusted.post(reverse("api-quotes"), given, format="json").status_code == 200


def test_a_key_cannot_try_floors_on_the_investors_return(offering, plan, company, api_client):
    given = offering({"plan_id": plan.pk}) | {"sizing": {"goal": "npv", "min_irr": 0.15}}
    answer = api_client(company, "rep").post(reverse("api-quotes"), given, format="json")
    assert answer.json()["errors"][0]["path"] == "sizing.min_irr"


def test_the_builder_ignores_terms_that_a_rep_may_not_see(offering, saved, plan, company, rep, signed_in):
    proposal = saved(offering({"plan_id": plan.pk}) | {"site": {"place": "Niterói, RJ"}})
    posted = BuilderForm(Access(company, "rep"), proposal.document).as_typed()
    posted |= {"version": 1, "offers-0-wacc": "1", "offers-0-opex": "0", "offers-0-term": "12"}
    signed_in(rep).post(company_url(company, "proposal-edit", proposal.pk), posted)
    proposal.refresh_from_db()
    assert proposal.document["offers"][0].items() >= (PPA | {"term_years": 12}).items()


def test_the_companys_money_stays_out_of_a_quote_in_another_currency(offering, company):
    def in_pesos(**price):
        return calculate(offering({"kind": "purchase"}, total=15e6, **price) | IN_PESOS, company).result

    battery = {"battery_id": Battery.objects.get().pk}
    assert "costing" not in in_pesos()["pricing"]
    with pytest.raises(InputError, match="prices are in BRL") as refused:
        in_pesos(extras=[battery])
    assert refused.value.problems[0].path == "price.extras.0.unit_price"
    own = in_pesos(extras=[battery | {"unit_price": 4e6}], costing={"kit": 9e6})["pricing"]["costing"]
    assert (own["margin"], own["extras_without_cost"]) == (10e6, ["<b>Cell"])


def test_an_off_grid_quote_in_another_currency_takes_no_price_for_its_batteries(company):
    given = from_the_catalogue(company) | {"price": {"total": 30e6}}
    given["standalone"]["currency"] = "COP"
    result = calculate(given, company).result
    assert result["standalone"]["battery"]["replacement"] == USUAL_BANK_SHARE * 30e6


def test_owners_are_told_of_a_waiting_discount_and_its_cause(offering, plan, saved, rep, owner, signed_in):
    proposal = saved(offering({"plan_id": plan.pk, "price_per_kwh": 0.01}))
    approvals.request_approval(proposal, rep, "", "")
    pipeline = company_url(plan.company, "proposal-list")
    assert "1 discount is waiting" in signed_in(owner).get(pipeline).text
    assert "discount is waiting" not in signed_in(rep).get(pipeline).text
    assert "under its plan" in signed_in(owner).get(company_url(plan.company, "price-approvals")).text
