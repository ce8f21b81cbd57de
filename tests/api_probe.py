"""Sends requests to the API's operations, in process, and notes every server error."""

import os
import re
import socket
import traceback
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pytest
from django.conf import settings
from django.db import transaction
from django.urls import resolve, reverse
from drf_spectacular.generators import SchemaGenerator

from tenants.models import Webhook
from tenants.scoping import company_scope
from tests.isolation.walk import declared_routes
from tests.world import api_client

DEPTH = int(os.environ.get("API_FUZZ_DEPTH", "1"))
"""Multiplies the number of examples."""


@cache
def openapi():
    return SchemaGenerator().get_schema(public=True)


def operations():
    """All but the writes to webhooks, which would look up and call generated hosts."""
    return [
        (method.upper(), path, definition)
        for path, methods in openapi()["paths"].items()
        for method, definition in methods.items()
        if method == "get" or "webhook" not in path
    ]


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


class Probe:
    def __init__(self, company):
        self.company = company
        self.client = api_client(company, sees_confidential=True)
        self.client.raise_request_exception = False
        self.routes = {route.name: route for route in declared_routes()}
        self.statuses = set()
        self.errors = {}

    @contextmanager
    def real_address(self, path):
        """The path with the ids of real rows, which last as long as the block."""
        address = re.sub(r"{\w+}", "1", path)
        with undone():
            if "webhook" not in path:
                route = self.routes[resolve(address).url_name]
                with company_scope(self.company):
                    address = reverse(route.name, kwargs=route.build(self.company))
            assert not Webhook._base_manager.exists()
            yield address

    def send(self, method, address, body=b"", content_type="application/json"):
        with undone():
            response = self.client.generic(method, address, body, content_type)
        self.statuses.add(response.status_code)
        if response.status_code >= 500:
            self.errors.setdefault(_cause(response), f"{method} {address[:200]} {body[:3000]!r}")
        return response

    def assert_no_server_error(self):
        assert not self.errors, "\n\n".join(f"{cause}\n{request}" for cause, request in self.errors.items())
        assert not self.statuses & {401, 429}, "Some requests never reached their view."


def _cause(response):
    if not response.exc_info:
        return f"{response.status_code} at {response.resolver_match.url_name}"
    kind, _error, trace = response.exc_info
    frames = traceback.extract_tb(trace)
    ours = [frame for frame in frames if "site-packages" not in frame.filename][-1:]
    places = [
        f"{os.path.relpath(Path(f.filename), settings.BASE_DIR)}:{f.lineno}" for f in ours + frames[-1:]
    ]
    return f"{kind.__name__} at {', '.join(places)}"


@pytest.fixture
def probe(company, owner, catalogue, settings, monkeypatch):
    def refuse(*args, **kwargs):
        pytest.fail("A generated request tried to use the network.")

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setattr(socket.socket, "connect", refuse)
    settings.API_REQUESTS_PER_MINUTE = 10**6
    return Probe(company)
