import pytest
from django.urls import reverse

pytestmark = pytest.mark.usefixtures("catalogue")


@pytest.fixture
def search(company, technician, signed_in):
    client, url = signed_in(technician), reverse("town-search", args=[company.slug])
    return lambda text: client.get(url, {"q": text}).json()["towns"]


def test_town_search_suggests_distributors(search):
    (town,) = search("niteroi")
    assert (town["label"], town["likely"]) == ("Niterói, RJ", "enel-rj")
    assert town["distributors"][:2] == [
        {"code": "enel-rj", "name": "Enel RJ"},
        {"code": "light", "name": "Light"},
    ]


def test_town_search_takes_coordinates(search):
    (town,) = search("-22,91; -43,2")
    assert (town["label"], town["likely"]) == ("-22.91, -43.2 (Rio de Janeiro, RJ)", "light")


@pytest.mark.parametrize("text", ["", "lisbon", "38.7, -9.1", "99, 99", "\0", "rio " * 500])
def test_town_search_finds_nothing_abroad_or_in_nonsense(search, text):
    assert search(text) == []


def test_the_api_searches_towns(company, api_client):
    client, url = api_client(company, "rep"), reverse("api-town-list")
    town = client.get(url, {"q": "araruama"}).json()["towns"][0]
    assert (town["label"], town["timezone"], town["likely"]) == (
        "Araruama, RJ",
        "America/Sao_Paulo",
        "enel-rj",
    )
    assert client.get(url).status_code == 400


def test_the_api_lists_distributors_and_tariffs(company, api_client):
    client = api_client(company)
    found = client.get(reverse("api-distributor-list"), {"state": "ms"}).json()["results"]
    assert [(item["code"], item["states"]) for item in found] == [
        ("energisa-ms", ["MS"]),
        ("elektro", ["SP", "MS"]),
    ]
    assert client.get(reverse("api-distributor-detail", args=["LIGHT"])).json()["name"] == "Light"
    new, _green, old = client.get(reverse("api-tariff-list", args=["light"])).json()["results"]
    assert (new["te"], new["source"], old["expired"]) == (0.302, "ANEEL 3.571/2026", True)
    assert client.get(reverse("api-tariff-list", args=["nobody"])).status_code == 404
    assert client.post(reverse("api-distributor-list"), {}).status_code == 405


def test_another_market_sees_no_brazilian_distributor(company, api_client):
    company.market = "PT"
    company.save()
    client = api_client(company)
    assert client.get(reverse("api-distributor-list")).json()["results"] == []
    assert client.get(reverse("api-tariff-list", args=["light"])).status_code == 404
