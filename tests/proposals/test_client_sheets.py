import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from proposals.models import Client, Site
from tenants.routing import company_url
from tenants.scoping import company_scope

pytestmark = pytest.mark.usefixtures("in_company")
SHEET = """Nome;CPF/CNPJ;E-mail;Celular;Cidade;UF;Endereço
Cliente Um;1234567890;um@example.com;21 00000-0001;Niterói;RJ;Rua Demo, 1
Cliente Um;012.345.678-90;;;Maricá;RJ;Rua Demo, 2
=1+1;11.222.333/0001-81;;;;;
C. Um;;UM@example.com;;;;
Cliente Um;;;21 00000-0002;;;
"""


def file(text=SHEET):
    return SimpleUploadedFile("clientes.csv", text.encode("cp1252"))


def clients():
    return list(
        Client.objects.values_list("name", "kind", "tax_id", "phone", "sites__place").order_by("pk", "sites")
    )


def test_a_preview_saves_nothing_and_confirming_twice_imports_once(company, rep, signed_in):
    browser, url = signed_in(rep), company_url(company, "client-import")
    preview = browser.post(url, {"file": file()})
    assert preview.context["plan"].skipped == [(5, "Cliente Um")]
    assert not Client.objects.exists()
    for _ in range(2):
        browser.post(url, {"rows": preview.context["rows"]})
    assert clients() == [
        ("Cliente Um", "person", "012.345.678-90", "21 00000-0001", "Niterói, RJ"),
        ("Cliente Um", "person", "012.345.678-90", "21 00000-0001", "Maricá, RJ"),
        ("=1+1", "company", "11.222.333/0001-81", "", None),
        ("Cliente Um", "person", "", "21 00000-0002", None),
    ]
    assert "Cliente Um" in browser.get(company_url(company, "client-list"), {"q": "01234567890"}).text
    assert "expired" in browser.post(url, {"rows": "changed"}, follow=True).text


def test_one_bad_line_stops_all_and_each_is_named(company, api_client):
    bad = SHEET + "A;123;;;;;\nB;;not-an-address;;;;\nC;;;;Nowhereville;;\n;;c@example.com;;;;\n"
    api, url = api_client(company, "rep"), reverse("api-client-import")
    errors = api.post(url, {"file": file(bad)}, format="multipart").json()["errors"]
    assert [error["path"] for error in errors] == ["lines.7", "lines.8", "lines.9", "lines.10"]
    assert errors[1]["message"].startswith("E-mail: ")
    assert not Client.objects.exists() and not Site.objects.exists()
    assert "not found" in api.post(url, {"file": file("a;b\n1;2\n")}, format="multipart").text


@pytest.mark.parametrize("language", ["en", "pt-br", "pt-pt", "es-co"])
def test_an_export_reads_back(company, other_company, api_client, language):
    api, url = api_client(company), reverse("api-client-import")
    api.post(url, {"file": file()}, format="multipart")
    exported, before = (
        api.get(reverse("api-client-export"), HTTP_ACCEPT_LANGUAGE=language).getvalue(),
        clients(),
    )
    api_client(other_company).post(url, {"file": SimpleUploadedFile("a.xlsx", exported)}, format="multipart")
    with company_scope(other_company):
        assert set(clients()) == set(before)
