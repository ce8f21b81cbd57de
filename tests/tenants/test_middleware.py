import pytest
from django.http import HttpResponse
from django.template import engines
from django.template.response import TemplateResponse
from django.urls import path

from config import urls
from tenants.access import Permission, requires
from tenants.api import CompanyApiView
from tenants.models import Membership
from tenants.scoping import open_company

pytestmark = pytest.mark.urls(__name__)


@requires(Permission.VIEW)
def late(request):
    template = engines["django"].from_string("{{ members.count }} {{ can.SELL }} {{ can.MANAGE }}")
    return TemplateResponse(request, template, {"members": Membership.objects})


@requires(Permission.VIEW)
def broken(request):
    raise RuntimeError


urlpatterns = [
    path("c/<slug:company_slug>/late/", late),
    path("c/<slug:company_slug>/broken/", broken),
    path("c/<slug:company_slug>/undeclared/", lambda request: HttpResponse()),
    path("misplaced/", late),
    path("api/undeclared/", CompanyApiView.as_view()),
    *urls.urlpatterns,
]


def test_the_scope_lasts_while_a_template_renders_and_no_longer(signed_in, rep, stranger):
    assert signed_in(rep).get("/c/aurora/late/").text == "1 True False"
    assert open_company() is None


def test_the_scope_closes_after_a_crash(signed_in, rep):
    client = signed_in(rep)
    client.raise_request_exception = False
    response = client.get("/c/aurora/broken/")
    assert response.status_code == 500 and "Something went wrong" in response.text
    assert open_company() is None


def test_a_view_that_declares_nothing_is_refused(signed_in, api_client, company, owner):
    assert signed_in(owner).get("/c/aurora/undeclared/").status_code == 403
    assert signed_in(owner).get("/misplaced/").status_code == 403
    assert api_client(company).get("/api/undeclared/").status_code == 403


def test_another_company_looks_like_none(signed_in, owner, other_company):
    client = signed_in(owner)
    assert client.get("/c/boreal/").text == client.get("/c/nobody/").text


def test_htmx_leaves_the_page_when_the_session_has_ended(client, company):
    assert client.get("/c/aurora/late/", headers={"HX-Request": "true"})["HX-Redirect"] == "/sign-in/"


def test_each_role_lands_on_a_page_of_its_own(signed_in, tariff_editor, technician):
    assert "<title>Tariffs" in signed_in(tariff_editor).get("/", follow=True).text
    assert "<title>Plants" in signed_in(technician).get("/", follow=True).text


def test_an_id_beyond_any_databases_is_not_found(signed_in, owner):
    assert signed_in(owner).get(f"/c/aurora/proposals/{2**64}/").status_code == 404
