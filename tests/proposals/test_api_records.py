import pytest
from django.test import Client as Browser

from proposals.models import Client, PriceBand, Proposal
from tenants.scoping import company_scope
from tests.calculations.cases import load, rio_home


@pytest.fixture
def api(company, api_client):
    return api_client(company)


@pytest.fixture
def client_id(api):
    return api.post("/api/v1/clients/", {"name": "Água demo"}).json()["id"]


@pytest.fixture
def draft(api, client_id):
    response = api.post("/api/v1/proposals/", {"client": client_id, "document": rio_home()})
    assert response.status_code == 201, response.json()
    return response.json()


def refused(response, status=400):
    assert response.status_code == status
    return [error["path"] for error in response.json()["errors"]]


def test_clients_follow_the_pages_rules(api, client_id):
    url = f"/api/v1/clients/{client_id}/"
    saved = api.patch(url, {"tax_id": "12345678909"}).json()
    assert (saved["tax_id"], saved["language"]) == ("123.456.789-09", "pt-br")
    assert api.put(url, saved).json() == saved
    assert refused(api.patch(url, {"kind": "company"})) == ["tax_id"]
    assert refused(api.post("/api/v1/clients/", {"name": "Twin", "tax_id": "12345678909"})) == ["tax_id"]
    assert refused(api.post("/api/v1/clients/", {"name": "Typo", "emial": ""})) == ["emial"]
    assert [api.get("/api/v1/clients/", {"q": q}).json()["count"] for q in ("AGUA", "fogo")] == [1, 0]
    assert api.delete(url).status_code == 204


def test_sites_follow_the_pages_rules(api, client_id):
    site = api.post("/api/v1/sites/", {"client": client_id, "place": "niteroi"}).json()
    assert site["place"] == "Niterói, RJ"
    url, other = f"/api/v1/sites/{site['id']}/", api.post("/api/v1/clients/", {"name": "Other"}).json()["id"]
    assert refused(api.patch(url, {"place": "Xyzzy"})) == ["place"]
    assert refused(api.patch(url, {"client": other})) == ["client"]
    assert [api.get("/api/v1/sites/", {"client": pk}).json()["count"] for pk in (client_id, other)] == [1, 0]


def test_nothing_is_attached_to_another_companys_client(api, other_company):
    with company_scope(other_company):
        theirs = Client.objects.create(name="Theirs").pk
    for client in (theirs, 10**30, "x", [1], True):
        assert refused(api.post("/api/v1/sites/", {"client": client, "place": "Niterói"})) == ["client"]
        assert refused(api.post("/api/v1/proposals/", {"client": client, "document": rio_home()})) == [
            "client"
        ]


def test_the_companys_equipment_and_prices_make_the_quote(api):
    values = {"model": "Test", "power_w": 500, "footprint_m2": 2.5, "is_default": True}
    panel = api.post("/api/v1/panels/", values).json()
    assert [item["id"] for item in api.get("/api/v1/panels/").json()["results"] if item["is_default"]] == [
        panel["id"]
    ]
    assert refused(api.post("/api/v1/panels/", values | {"temp_coefficient": -0.35})) == ["temp_coefficient"]
    assert refused(api.post("/api/v1/inverters/", {"model": "Test", "power_kw": 0})) == ["power_kw"]

    prices = api.put(
        "/api/v1/price-bands/", {"bands": [{"up_to_kwp": 5, "price": 3000}, {"price": 2000}]}
    ).json()
    assert prices["bands"] == [{"up_to_kwp": 5, "price": 3000}, {"up_to_kwp": None, "price": 2000}]
    assert api.put("/api/v1/price-bands/", prices).json() == prices
    assert refused(api.put("/api/v1/price-bands/", {"bands": [{"price": 2.9}]})) == ["bands.0.price"]
    assert refused(api.put("/api/v1/price-bands/", {"bands": []})) == ["bands"]

    document = rio_home() | {"system": {"panel_id": panel["id"], "roofs": [{"panels": 10}]}}
    del document["price"]
    assert api.post("/api/v1/quotes/", document).json()["price"] == 15_000


@pytest.mark.parametrize(
    ("document", "path"),
    [
        (rio_home() | {"years": 99}, "document.years"),
        (rio_home() | {"version": 1}, "document.version"),
        (rio_home() | {"weather": {"file": "sun.epw"}}, "document.weather.file"),
        ("text", "document"),
        (None, "document"),
    ],
)
def test_a_bad_document_saves_nothing(api, client_id, document, path):
    assert refused(api.post("/api/v1/proposals/", {"client": client_id, "document": document})) == [path]
    assert api.get("/api/v1/proposals/").json()["count"] == 0


def test_a_stale_version_neither_saves_nor_sends(api, draft):
    url = f"/api/v1/proposals/{draft['id']}/"
    change = {"version": 1, "document": draft["document"] | {"price": {"total": 20_000}}}
    saved = api.put(url, change).json()
    assert (saved["version"], saved["price"], saved["result"]["price"]) == (2, 20_000, 20_000)
    assert refused(api.put(url, change), 409) == ["version"]
    assert refused(api.post(url + "send/", {"version": 1}), 409) == ["version"]
    assert api.get(url).json() == saved
    assert api.delete(url).status_code == 204


def test_a_proposal_that_no_longer_calculates_can_still_be_read(api, company, draft):
    with company_scope(company):
        Proposal.objects.update(document={key: value for key, value in rio_home().items() if key != "price"})
        PriceBand.objects.all().delete()
    proposal = api.get(f"/api/v1/proposals/{draft['id']}/").json()
    assert proposal["result"] is None
    assert proposal["problems"][0]["path"] == "document.price.total"


def test_sending_gives_the_link_and_the_pdf(api, draft, django_capture_on_commit_callbacks):
    url = f"/api/v1/proposals/{draft['id']}/"
    with django_capture_on_commit_callbacks(execute=True):
        sent = api.post(url + "send/").json()
        assert refused(api.get(sent["pdf_url"]), 409) == [""]
    [revision] = api.get(url + "revisions/").json()["results"]
    assert revision["pdf_ready"]
    assert api.get(revision["pdf_url"], HTTP_ACCEPT="application/pdf").getvalue().startswith(b"%PDF")
    assert "Água demo" in Browser().get(revision["customer_url"]).text

    api.put(url, {"version": 1, "document": draft["document"] | {"price": {"total": 20_000}}})
    frozen = api.get(f"/api/v1/revisions/{revision['id']}/").json()["result"]
    assert frozen["risk"]["draws"] == 1000
    assert frozen | {"risk": None} == draft["result"]
    assert api.get("/api/v1/proposals/", {"status": "viewed"}).json()["count"] == 1
    assert refused(api.delete(url)) == refused(api.delete(f"/api/v1/clients/{draft['client']}/")) == [""]


def test_an_investors_figures_reach_only_keys_that_may_see_them(api, api_client, company, client_id):
    document = load("offers/epc-beside-ppa")["input"]
    document["offers"] = [offer | {"wacc": 0.11} for offer in document["offers"] if offer["kind"] == "ppa"]
    created = api.post("/api/v1/proposals/", {"client": client_id, "document": document}).json()
    url = f"/api/v1/proposals/{created['id']}/"
    revision_url = f"/api/v1/revisions/{api.post(url + 'send/').json()['id']}/"
    rep, trusted = api_client(company, "rep"), api_client(company, "rep", sees_confidential=True)
    for key, sees in ((api, True), (trusted, True), (rep, False)):
        saved = [key.get(url).json(), key.get(revision_url).json()]
        results = [key.post("/api/v1/quotes/", document).json(), *(item["result"] for item in saved)]
        assert ["investor" in result["offers"][0] for result in results] == [sees] * 3
        assert ["wacc" in item["document"]["offers"][0] for item in saved] == [sees] * 2
    assert rep.put(url, {"version": 1, "document": rep.get(url).json()["document"]}).status_code == 200
    assert api.get(url).json()["document"] == document
