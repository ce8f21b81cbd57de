"""Every route, with every method, as everyone who could ask. declare.py says how to add a route."""

from collections import Counter
from contextlib import contextmanager

import pytest
from django.apps import apps
from django.db import transaction
from django.test import Client
from django.urls import reverse

from tariffs.models.owned import Owned
from tenants.models import TenantModel
from tenants.scoping import company_scope
from tests.isolation.declare import MEMBERS, PUBLIC, mark
from tests.isolation.walk import declared_routes, mounted_routes
from tests.world import api_client, member, signed_in

METHODS = ["GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE"]
READING = METHODS[:3]
DECLARED = declared_routes()
GUARDED = [route for route in DECLARED if route.roles is not PUBLIC]
# Any request with a key is counted, even a refused one.
BOOKKEEPING = {"last_used_at", "requests_this_minute"}

each_route = pytest.mark.parametrize("route", GUARDED, ids=lambda route: route.name)


def mounted(route):
    return {entry.name: entry for entry in mounted_routes()}[route.name]


def build(route, company):
    with company_scope(company):
        return route.build(company)


def address(route, company, kwargs):
    slug = {} if mounted(route).is_api else {"company_slug": company.slug}
    return reverse(route.name, kwargs=kwargs | slug) + (f"?{route.query}" if route.query else "")


def every_row():
    models = [model for model in apps.get_models() if issubclass(model, TenantModel | Owned)]
    return {
        model: list(
            model._base_manager.order_by("pk").values(
                *(field.attname for field in model._meta.concrete_fields if field.name not in BOOKKEEPING)
            )
        )
        for model in [*models, apps.get_model("tenants.Company"), apps.get_model("tenants.User")]
    }


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def ask(client, method, url):
    sent = (
        ("{}", "application/json") if url.startswith("/api/") else ("", "application/x-www-form-urlencoded")
    )
    response = client.generic(method, url, *sent)
    response.body = response.getvalue()
    return response


def shows(response, company):
    return any(text.encode() in response.body for text in (mark(company), company.name))


def goes_to_sign_in(response):
    return response.status_code == 302 and response.url.startswith(reverse("sign-in"))


def roles_for(route, method):
    return route.roles if method in READING or route.writers is None else route.writers


@pytest.fixture
def sessions(company):
    return {role: signed_in(member(company, role)) for role in sorted(MEMBERS)}


@pytest.fixture
def keys(company, settings):
    settings.API_REQUESTS_PER_MINUTE = 10_000
    return {role: api_client(company, role) for role in sorted(MEMBERS)}


def test_every_route_is_declared_once():
    names = Counter(entry.name or entry.pattern for entry in mounted_routes() if not entry.is_admin)
    declared = Counter(route.name for route in DECLARED)
    assert not names - declared, "Declare these in tests/isolation/routes_<app>.py"
    assert not declared - names, "These are declared but not mounted"
    assert max(names.values()) == 1, "Two routes share a name"


def test_a_route_is_public_only_outside_a_company():
    for route in DECLARED:
        entry = mounted(route)
        in_company = "company_slug" in entry.parameters
        assert not in_company if route.roles is PUBLIC else in_company or entry.is_api, route.name


@pytest.mark.sqlite_only
@each_route
def test_outsiders_and_wrong_roles_are_refused(route, company, other_company, sessions, keys):
    entry = mounted(route)
    ours, theirs = build(route, company), build(route, other_company)
    own_url, their_url = address(route, company, ours), address(route, other_company, theirs)
    smuggled_url = address(route, company, theirs)
    # A session is no key to the API, and a key opens no page.
    insiders, unknown = (keys, sessions) if entry.is_api else (sessions, keys)
    before = every_row()

    for method in METHODS:
        for client in (Client(), *unknown.values()):
            response = ask(client, method, their_url)
            assert response.status_code == 401 if entry.is_api else goes_to_sign_in(response), method

        for role, client in insiders.items():
            permitted = role in roles_for(route, method)
            # A view may turn a method down before it looks for the object.
            hidden, refused = {404, 405}, {route.refusal} | ({405} if route.refusal == 404 else set())
            attempts = {}
            if not permitted:
                attempts[own_url] = refused
            if entry.names_an_object and theirs != ours:
                attempts[smuggled_url] = hidden if permitted else refused
            if not entry.is_api:
                attempts[their_url] = {404}
            for url, statuses in attempts.items():
                response = ask(client, method, url)
                assert response.status_code in statuses, (role, method, url)
                assert not shows(response, other_company), (role, method, url)
                assert mark(company).encode() not in response.body, (role, method, url)

    assert every_row() == before


@each_route
def test_the_right_roles_reach_their_own_objects(route, company, sessions, keys):
    """Without this, a route that answered 404 to everyone would pass for isolated."""
    url = address(route, company, build(route, company))
    clients = keys if mounted(route).is_api else sessions
    for role in sorted(route.roles):
        reached = []
        for method in ("GET", "POST", "PUT", "PATCH", "DELETE"):
            if role not in roles_for(route, method):
                continue
            with undone():
                response = ask(clients[role], method, url)
            assert response.status_code not in (401, 403, 404), (role, method)
            assert not goes_to_sign_in(response), (role, method)
            reached.append(response.status_code != 405)
        assert any(reached) or role not in roles_for(route, "POST"), role


def test_no_page_or_list_shows_another_company(company, other_company, owner, stranger, keys):
    builders = {route.build: route for route in GUARDED}
    ours = {builder: build(route, company) for builder, route in builders.items()}
    for route in builders.values():
        build(route, other_company)
    session, showing_own = signed_in(owner), []

    for route in GUARDED:
        client = keys["owner"] if mounted(route).is_api else session
        with undone():
            response = ask(client, "GET", address(route, company, ours[route.build]))
            assert not shows(response, other_company), route.name
        if mark(company).encode() in response.body:
            showing_own.append(route.name)

    assert {"team", "api-member-list"} <= set(showing_own)


def test_no_member_gets_into_the_admin(company, sessions, keys):
    before, tried = every_row(), 0
    for entry in mounted_routes():
        if not entry.is_admin or entry.name in (None, "login", "logout"):
            continue
        values = ["tenants"] if "app_label" in entry.parameters else [1] * entry.arity
        url = reverse(f"admin:{entry.name}", args=values)
        for client in (Client(), keys["owner"], *sessions.values()):
            for method in ("GET", "POST"):
                response = ask(client, method, url)
                assert response.status_code == 302 and response.url.startswith(reverse("admin:login")), url
        tried += 1
    assert tried > 10
    assert every_row() == before
