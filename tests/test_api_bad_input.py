"""The usual causes of a server error, tried on purpose: generated data seldom gets past validation."""

import copy
import json
import random
import re

import pytest
from django.conf import settings

from offgrid.demo import FOLDER
from offgrid.files import inline_files
from tests.api_probe import DEPTH, openapi, operations

HUGE_ID = 2**63 + 1
DATES = ["0001-01-01", "9999-12-31", "0001-01", "9999-12"]
ODD_VALUES = [None, [], [[]], {}, {"a": 1}, "", "x", True, 0, -1, HUGE_ID, 1e308, 1e6, 1e-11, 5e-324]
ODD_TEXTS = [str(HUGE_ID), "9" * 5000, "0", "-1", "9999", "%C2%B2", "%00", "1e400", "nan", *DATES[:2]]
BODIES = [
    (b"", "application/json"),
    (b"[]", "application/json"),
    (b"a=1", "application/x-www-form-urlencoded"),
    (b"\xff", "multipart/form-data; boundary=x"),
]


def some(items, count):
    """The same few on every run, and more as the depth grows."""
    items = list(items)
    return random.Random(0).sample(items, min(len(items), count * DEPTH))


def keys_of(node, path=()):
    children = (
        node.items() if isinstance(node, dict) else enumerate(node[:1]) if isinstance(node, list) else []
    )
    for key, child in children:
        yield (*path, key), child
        yield from keys_of(child, (*path, key))


def spoilt(document):
    """Copies of the document, each with one odd value."""
    for (*parents, last), old in keys_of(document):
        for value in ODD_VALUES + (DATES if isinstance(old, str) and old[:2] == "20" else []):
            node = changed = copy.deepcopy(document)
            for key in parents:
                node = node[key]
            node[last] = value
            yield json.dumps(changed)


def plausible(schema, with_optional=True):
    """A value that has a fair chance of being accepted."""
    if "$ref" in schema:
        schema = openapi()["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    if choices := schema.get("allOf") or schema.get("oneOf") or schema.get("anyOf"):
        return plausible(choices[0], with_optional)
    if "enum" in schema:
        return schema["enum"][0]
    if "properties" in schema:
        keys = schema["properties"] if with_optional else schema.get("required", [])
        return {key: plausible(schema["properties"][key], False) for key in keys}
    if schema.get("type") == "array":
        return [plausible(schema.get("items", {}), False)]
    by_format = {"date": "2026-06-01", "email": "demo@example.com", "decimal": "1"}
    by_type = {"integer": 1, "number": 1, "boolean": True, "string": "Demo"}
    return by_format.get(schema.get("format")) or by_type.get(schema.get("type"), {})


def requests_for(method, path, definition, address):
    for name in re.finditer(r"{\w+}", path):
        parts, position = address.split("/"), path[: name.start()].count("/")
        for text in ODD_TEXTS[:6]:
            yield method, "/".join([*parts[:position], text, *parts[position + 1 :]]), "{}"
    for parameter in definition.get("parameters", []):
        if parameter["in"] == "query":
            yield from ((method, f"{address}?{parameter['name']}={text}") for text in ODD_TEXTS)
    if method != "GET":
        yield from ((method, address, *body) for body in BODIES)
    if content := definition.get("requestBody", {}).get("content", {}).get("application/json"):
        required = plausible(content["schema"], with_optional=False)
        for key, value in plausible(content["schema"]).items():
            for body in spoilt({key: value}):
                yield method, address, json.dumps(required | json.loads(body))


def test_odd_ids_filters_and_bodies_are_no_server_error(probe):
    for method, path, definition in operations():
        with probe.real_address(path) as address:
            for request in some(requests_for(method, path, definition, address), 2):
                probe.send(*request)
    probe.assert_no_server_error()


@pytest.mark.parametrize("name", sorted(path.name for path in settings.BASE_DIR.glob("examples/*.json")))
def test_an_odd_value_in_a_quote_is_no_server_error(probe, name):
    probe.company.market = {"cali": "CO", "porto": "PT"}.get(name.partition("-")[0], "BR")
    probe.company.save()
    document = json.loads((settings.BASE_DIR / "examples" / name).read_text())
    response = probe.send("POST", "/api/v1/quotes/", json.dumps(document))
    assert response.status_code == 200, response.content
    for body in some(spoilt(document), 5):
        probe.send("POST", "/api/v1/quotes/", body)
    probe.assert_no_server_error()


def test_an_odd_value_in_a_study_is_no_server_error(probe):
    document = json.loads((FOLDER / "study.json").read_text())
    inline_files(document, FOLDER)
    assert probe.send("POST", "/api/v1/offgrid/", json.dumps(document)).status_code == 200
    for body in some(spoilt(document), 20):
        probe.send("POST", "/api/v1/offgrid/", body)
    probe.assert_no_server_error()


def test_an_id_too_large_for_the_database_is_not_found(company, api_client):
    client = api_client(company)
    assert client.get(f"/api/v1/plants/{HUGE_ID}/reviews/1/").status_code == 404
    assert client.post(f"/api/v1/proposals/{HUGE_ID}/end-retention/").status_code == 404


def test_a_vanishing_number_counts_as_zero(probe):
    document = json.loads((settings.BASE_DIR / "examples/off-grid-cabin.json").read_text())
    response = probe.send("POST", "/api/v1/quotes/", json.dumps(document | {"price": {"total": 5e-324}}))
    assert response.json() == {"errors": [{"path": "price.total", "message": "This must be more than 0."}]}
