"""Two companies, a member for each role in the first, and ways to act as them."""

import pytest
from django.test import Client
from django.urls import reverse
from rest_framework.test import APIClient

from tariffs.loading import load_catalogue
from tenants.api_keys import create_api_key
from tenants.companies import create_company
from tenants.members import add_member
from tenants.scoping import company_scope

PASSWORD = "sunflowers face east"


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def api_client(company, role="owner", sees_confidential=False):
    with company_scope(company):
        _key, secret = create_api_key(company, "Test key", role, sees_confidential=sees_confidential)
    client = APIClient()
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {secret}")
    return client


def sign_in(page, user):
    page.goto(reverse("sign-in"))
    page.fill("[name=username]", user.email)
    page.fill("[name=password]", PASSWORD)
    page.press("[name=password]", "Enter")
    page.wait_for_url(lambda url: reverse("sign-in") not in url)


def member(company, role):
    name = "Test " + role.replace("_", " ")
    return add_member(company, f"{role}@{company.slug}.example.com", role, name, PASSWORD).user


# The helpers above can be imported, or asked for as fixtures of the same names.
@pytest.fixture(name="signed_in")
def signed_in_fixture(db):
    return signed_in


@pytest.fixture(name="api_client")
def api_client_fixture(db):
    return api_client


@pytest.fixture(name="sign_in")
def sign_in_fixture():
    return sign_in


@pytest.fixture
def company(db):
    return create_company("Aurora Solar", slug="aurora")


@pytest.fixture
def other_company(db):
    return create_company("Boreal Energia", slug="boreal", colour="#b4451f")


@pytest.fixture
def in_company(company):
    with company_scope(company):
        yield company


@pytest.fixture
def owner(company):
    return member(company, "owner")


@pytest.fixture
def rep(company):
    return member(company, "rep")


@pytest.fixture
def tariff_editor(company):
    return member(company, "tariff_editor")


@pytest.fixture
def technician(company):
    return member(company, "technician")


@pytest.fixture
def stranger(other_company):
    return member(other_company, "owner")


@pytest.fixture
def catalogue(db):
    load_catalogue()
