import pytest

from calculations.errors import InputError
from proposals.clients.services import blank_client
from proposals.clients.tax_ids import formatted_tax_id
from proposals.drafts.services import create_proposal
from proposals.models import Client, Site
from tenants.models import Company
from tenants.routing import company_url
from tenants.scoping import company_scope
from tests.browser import serious_accessibility_faults
from tests.calculations.cases import rio_home

CPF = "123.456.789-09"


@pytest.fixture
def browser_of_rep(in_company, rep, signed_in):
    return signed_in(rep)


def quoted_client():
    client = Client.objects.create(name="Cliente teste")
    create_proposal(client, rio_home(years=1) | {"site": {"place": "Rio de Janeiro, RJ"}}, None)
    return client


@pytest.mark.parametrize(
    ("market", "kind", "typed", "stored"),
    [
        ("BR", "person", " 12345678909 ", CPF),
        ("BR", "company", "11222333000181", "11.222.333/0001-81"),
        ("BR", "company", "12abc34501de35", "12.ABC.345/01DE-35"),
        ("PT", "person", "PT 501 964 843", "501964843"),
        ("CO", "company", "2131234321", "213.123.432-1"),
        ("CO", "person", "1020304050", "1.020.304.050"),
        ("CO", "person", "213123432-1", "213.123.432-1"),
    ],
)
def test_tax_ids_are_stored_formatted(market, kind, typed, stored):
    assert formatted_tax_id(market, kind, typed) == stored
    assert formatted_tax_id(market, kind, stored) == stored


@pytest.mark.parametrize(
    ("market", "kind", "typed", "cause"),
    [
        ("BR", "person", "123.456.789-00", "not a valid CPF"),
        ("BR", "person", "111.111.111-11", "not a valid CPF"),
        ("BR", "person", "11.222.333/0001-81", "a CNPJ, not a CPF"),
        ("BR", "company", "12.ABC.345/01DE-36", "not a valid CNPJ"),
        ("PT", "company", "501964842", "not a valid NIF"),
        ("CO", "company", "2131234325", "not a valid NIT"),
        ("CO", "person", "12a", "not a valid Cédula"),
    ],
)
def test_wrong_tax_ids_are_refused(market, kind, typed, cause):
    with pytest.raises(InputError, match=cause):
        formatted_tax_id(market, kind, typed)


def test_the_language_follows_the_market():
    assert blank_client(Company(market="BR")).language == "pt-br"
    assert blank_client(Company(market="PT")).language.startswith("pt")
    assert not blank_client(Company(market="CO")).language.startswith("pt")


def test_a_name_is_enough_and_leads_to_the_quote(company, browser_of_rep):
    response = browser_of_rep.post(company_url(company, "client-new"), {"name": " Cliente  teste "})
    client = Client.objects.get()
    assert (client.name, client.kind, client.language) == ("Cliente teste", "person", "pt-br")
    assert response.url == company_url(company, "proposal-new", client.pk)


def test_a_tax_id_is_unique_within_a_company_only(company, other_company, browser_of_rep):
    with company_scope(other_company):
        Client.objects.create(name="Theirs", tax_id=CPF)
    url = company_url(company, "client-new")
    assert browser_of_rep.post(url, {"name": "First", "tax_id": CPF}).status_code == 302
    response = browser_of_rep.post(url, {"name": "Second", "tax_id": "12345678909"})
    assert response.context["form"].errors == {"tax_id": ["The client “First” already has this tax id."]}
    assert 'value="12345678909"' in response.text

    first = Client.objects.get()
    browser_of_rep.post(company_url(company, "client-edit", first.pk), {"name": "Renamed", "tax_id": CPF})
    assert Client.objects.get().name == "Renamed"


@pytest.mark.parametrize(
    "query", ["conceicao", "CONCEIÇÃO agua", "12345678909", "456.789", "0000-1234", "teste@"]
)
def test_search_ignores_accents_case_and_punctuation(company, browser_of_rep, query):
    wanted = Client.objects.create(
        name="Água Conceição", tax_id=CPF, phone="(21) 0000-1234", email="teste@example.com"
    )
    Client.objects.create(name="Outro")
    assert list(browser_of_rep.get(company_url(company, "client-list"), {"q": query}).context["page"]) == [
        wanted
    ]


def test_the_list_is_paged_in_alphabetical_order(company, browser_of_rep, django_assert_max_num_queries):
    url = company_url(company, "client-list")
    assert "No clients yet" in browser_of_rep.get(url).text
    for name in ["Zona demo", "água demo", *(f"Demo {number:02}" for number in range(24))]:
        Client.objects.create(name=name)
    with django_assert_max_num_queries(10):
        first = browser_of_rep.get(url, {"q": "demo"})
    assert first.context["page"][0].name == "água demo"
    assert "?q=demo&amp;page=2" in first.text
    assert [client.name for client in browser_of_rep.get(url, {"page": 2}).context["page"]] == ["Zona demo"]
    assert "No client matches “&lt;b&gt;x”" in browser_of_rep.get(url, {"q": "<b>x"}).text


def test_only_a_client_without_proposals_is_deleted(company, browser_of_rep):
    quoted, idle = quoted_client(), Client.objects.create(name="Idle")
    Site.objects.create(client=idle, place="Niterói, RJ")
    browser_of_rep.post(company_url(company, "client-delete", idle.pk))
    response = browser_of_rep.post(company_url(company, "client-delete", quoted.pk), follow=True)
    assert "has proposals, and so cannot be deleted" in response.text
    assert [site.client for site in Site.objects.all()] == list(Client.objects.all()) == [quoted]


def test_sites_are_added_checked_and_removed(company, browser_of_rep):
    url = company_url(company, "site-new", Client.objects.create(name="Cliente teste").pk)
    assert "No town called" in browser_of_rep.post(url, {"place": "Xyzzy"}).context["form"].errors["place"][0]
    browser_of_rep.post(url, {"place": "niteroi"})
    assert "address" in browser_of_rep.post(url, {"place": "Niterói"}).context["form"].errors
    site = Site.objects.get()
    assert site.place == "Niterói, RJ"
    browser_of_rep.post(company_url(company, "site-edit", site.pk), {"place": "petropolis"})
    assert Site.objects.get().place == "Petrópolis, RJ"
    browser_of_rep.post(company_url(company, "site-delete", site.pk))
    assert not Site.objects.exists()


def test_a_quoted_site_keeps_its_town(company, browser_of_rep):
    site = quoted_client().sites.get()
    url = company_url(company, "site-edit", site.pk)
    assert (
        "Proposals use" in browser_of_rep.post(url, {"place": "Niterói"}).context["form"].errors["place"][0]
    )
    browser_of_rep.post(url, {"place": site.place, "address": "Rua Teste, 1"})
    browser_of_rep.post(company_url(company, "site-delete", site.pk))
    assert str(Site.objects.get()) == "Rua Teste, 1, Rio de Janeiro, RJ"


@pytest.mark.browser
def test_a_rep_adds_a_client_and_a_site_on_a_phone(company, rep, open_page, sign_in):
    page = open_page(390)
    sign_in(page, rep)
    page.goto(company_url(company, "client-new"))
    page.fill("[name=name]", "Cliente teste")
    page.get_by_role("button", name="Just save").click()
    page.get_by_role("link", name="Add a site").click()
    page.locator("[name=place]").press_sequentially("niter")
    page.get_by_role("option", name="Niterói, RJ").click()
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Quote here").wait_for()
    assert not serious_accessibility_faults(page)
    page.get_by_role("link", name="Quote here").click()
    assert page.locator("[data-town-search]").input_value() == "Niterói, RJ"
