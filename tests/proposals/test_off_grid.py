"""An off-grid proposal, through all that any proposal goes through."""

import json
import re
from io import BytesIO

import pytest
from django.test import Client as Visitor
from django.urls import get_resolver, reverse
from pypdf import PdfReader

from calculations import InputError, run_quote
from monitoring.models import Plant
from proposals.drafts.services import create_proposal
from proposals.equipment.services import delete_equipment
from proposals.models import Battery, ChargeController, Client, OffGridInverter, Panel, Proposal
from proposals.plans.terms import usual_offer
from proposals.pricing.discounts import discount_of
from proposals.quoting.calculation import calculate
from proposals.revisions.services import send_proposal
from proposals.standalone.form import OffGridForm, blank_off_grid
from tenants.routing import company_url
from tests.calculations.test_standalone import cabin
from tests.closing.deals import accept_as
from tests.proposals.test_pdf import pages
from tests.world import api_client, signed_in

TYPED = {
    "site-place": "Macapá",
    "load-source": "appliances",
    "appliances": "0",
    "appliances-0-name": "Freezer <b>",
    "appliances-0-watts": "200",
    "appliances-0-hours": "10",
    "diesel-fuel_price": "7",
    "roofs": "0",
    "offers": "0",
    "offers-0-kind": "purchase",
}


def from_the_catalogue(company):
    document = blank_off_grid(company) | {"site": {"place": "Macapá"}, "years": 12}
    document["standalone"] |= {"daily_kwh": 6.111, "peak_kw": 2, "diesel": {"fuel_price": 7}}
    return document | {"offers": [usual_offer(kind, "BR") for kind in ("purchase", "loan")]}


def test_from_the_form_to_the_pdf_and_the_customers_acceptance(company, in_company, rep):
    client, seller = Client.objects.create(name="Cabin", language="en"), signed_in(rep)
    new = company_url(company, "standalone-new", client.pk)
    assert new in seller.get(company_url(company, "client-detail", client.pk)).text
    assert "Add an appliance" in seller.get(new).text
    assert all(battery.is_generic for battery in Battery.objects.all())
    typed = TYPED | {"equipment-panel": Panel.objects.first().pk}
    live = seller.post(company_url(company, "standalone-calculate"), typed).text
    assert "A kWh from diesel" in live and "Freezer &lt;b&gt;" in live
    refused = seller.post(new, typed | {"equipment-voltage": "36"}).text
    assert "suits a bank of 36 V" in refused and not Proposal.objects.exists()

    assert seller.post(new, typed | {"send": ""}).status_code == 302
    revision = Proposal.objects.get().revisions.get()
    assert run_quote(revision.document)["years"] == revision.result["years"]
    page = Visitor().get(reverse("customer-proposal", args=[revision.token])).text
    pdf = seller.get(company_url(company, "proposal-preview-pdf", revision.proposal_id))
    for text in (page, " ".join(pages(PdfReader(BytesIO(pdf.getvalue()))))):
        assert "Charge controller" in text and "A kWh from diesel" in text
        assert not re.search("Bill with|distributor|to the grid", text)

    assert accept_as(Visitor(), revision, option=1, offer=0).status_code == 302
    proposal = Proposal.objects.get()
    assert proposal.status == Proposal.Status.ACCEPTED
    assert "Charge controller: 1 ×" in proposal.acceptance.contract_text
    assert "Make it a plant" not in seller.get(company_url(company, "proposal-detail", proposal.pk)).text
    seller.post(company_url(company, "plant-from-proposal", proposal.pk))
    assert not Plant.objects.exists()


def test_an_untouched_form_keeps_the_figures(company, in_company, owner):
    proposal = create_proposal(Client.objects.create(name="Cabin"), from_the_catalogue(company), owner)
    seller, url = signed_in(owner), company_url(company, "proposal-edit", proposal.pk)
    form = seller.get(url).context["form"]
    assert isinstance(form, OffGridForm)
    assert seller.post(url, form.as_typed() | {"version": proposal.version}).status_code == 302
    saved = Proposal.objects.get()
    assert (saved.price, saved.document["standalone"]) == (proposal.price, proposal.document["standalone"])


def test_the_list_price_includes_the_batteries(company, in_company):
    document = from_the_catalogue(company)
    listed = calculate(document, company)
    battery = listed.result["standalone"]["battery"]
    assert listed.result["price"] > battery["count"] * battery["price"]
    halved = calculate(document | {"price": {"total": listed.result["price"] / 2}}, company)
    assert (discount_of(listed).share, discount_of(halved).share) == pytest.approx((0, 0.5))


def test_the_api_quotes_it_and_keeps_costs_back(company, in_company):
    api = api_client(company, "rep")
    assert api.post("/api/v1/quotes/", cabin()).json()["years"] == run_quote(cabin())["years"]
    document = from_the_catalogue(company)
    Battery.objects.update(cost=1234.56)
    proposal = create_proposal(Client.objects.create(name="Cabin"), document, None)
    assert "1234.56" in json.dumps(send_proposal(proposal, None).document)
    for response in (api.post("/api/v1/quotes/", document), api.get(f"/api/v1/proposals/{proposal.pk}/")):
        assert response.status_code == 200 and "1234.56" not in response.text


def proposal_urls(company, proposal):
    """Every address whose one argument is a proposal."""
    for name, (forms, *_rest) in get_resolver().reverse_dict.items():
        path, arguments = forms[0]
        own = [argument for argument in arguments if argument != "company_slug"]
        if isinstance(name, str) and len(own) == 1 and (own == ["proposal_id"] or "v1/proposals/" in path):
            yield "/" + path % {"company_slug": company.slug, own[0]: proposal.pk}


def test_no_page_or_api_route_fails(company, in_company, owner):
    proposal = create_proposal(Client.objects.create(name="Cabin"), from_the_catalogue(company), owner)
    send_proposal(proposal, owner)
    seller, api = signed_in(owner), api_client(company, sees_confidential=True)
    urls = list(proposal_urls(company, proposal))
    assert len(urls) > 15
    for method in ("get", "post"):
        for url in urls:
            response = getattr(api if url.startswith("/api/") else seller, method)(url)
            assert response.status_code < 500, url
            if method == "get" and re.search(r"proposals/\d+/(edit/|price/)?$|xlsx", url):
                assert response.status_code == 200, url
    bill = {"month": "2027-01", "kwh": 100, "total": 100}
    assert api.post(next(url for url in urls if "api" in url and "bill" in url), bill).status_code == 400


def test_a_key_that_may_not_see_costs_cannot_price_at_cost(company, in_company):
    document, client = from_the_catalogue(company), Client.objects.create(name="Cabin")
    proposal = create_proposal(client, document, None)
    for model in (Battery, ChargeController, OffGridInverter):
        model.objects.update(cost=1000)
    at_cost = document | {"price": {"costing": {"panel": 0.001, "margin": 0}}}
    api, own = api_client(company, "rep"), f"/api/v1/proposals/{proposal.pk}/"
    assert api_client(company).post("/api/v1/quotes/", at_cost).json()["price"] % 1000 < 0.1
    for answer in (
        api.post("/api/v1/quotes/", at_cost),
        api.post("/api/v1/proposals/", {"client": client.pk, "document": at_cost}),
        api.put(own, {"version": proposal.version, "document": at_cost}),
    ):
        assert answer.status_code == 400 and "price.costing" in answer.text
    extra = {"name": "Freight", "unit_price": 900, "unit_cost": 1}
    assert "extras.0.unit_cost" in api.post("/api/v1/quotes/", document | {"price": {"extras": [extra]}}).text


def test_equipment_that_it_names_cannot_be_deleted(company, in_company):
    document = from_the_catalogue(company)
    chosen = calculate(document, company).result["standalone"]
    models = {"battery": Battery, "controller": ChargeController, "inverter": OffGridInverter}
    named = {
        kind: next(item for item in model.objects.all() if str(item) == chosen[kind]["name"])
        for kind, model in models.items()
    }
    document["standalone"] |= {f"{kind}_id": item.pk for kind, item in named.items()}
    create_proposal(Client.objects.create(name="Cabin"), document, None)
    for item in named.values():
        with pytest.raises(InputError, match="cannot be deleted"):
            delete_equipment(item)
