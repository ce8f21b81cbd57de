import json

import pytest
from django.core.management import call_command
from jsonschema import Draft4Validator

from calculations import run_quote
from calculations.document.quote import Quote
from proposals.api.document_schema import EXAMPLE
from proposals.models import Panel
from tenants.scoping import company_scope
from tests.calculations.cases import load, rio_home

URL = "/api/v1/quotes/"


@pytest.fixture
def api(company, api_client):
    return api_client(company, "rep")


@pytest.fixture(scope="module")
def components(tmp_path_factory):
    path = tmp_path_factory.mktemp("schema") / "schema.json"
    call_command("spectacular", "--validate", "--fail-on-warn", format="openapi-json", file=str(path))
    return json.loads(path.read_text())["components"]


def strict(node):
    """OpenAPI's schema as plain JSON Schema, in which a key that is not described is a fault."""
    if isinstance(node, list):
        return [strict(item) for item in node]
    if not isinstance(node, dict):
        return node
    node = {key: strict(value) for key, value in node.items()}
    if "properties" in node:
        node["additionalProperties"] = False
    return {"anyOf": [node, {"type": "null"}]} if node.get("nullable") else node


def faults(components, name, value):
    schema = {"$ref": f"#/components/schemas/{name}", "components": strict(components)}
    return [(error.json_path, error.message[:200]) for error in Draft4Validator(schema).iter_errors(value)]


def test_the_answer_is_the_engines(api):
    assert api.post(URL, rio_home()).json() == run_quote(rio_home())


def test_the_schema_describes_real_documents_and_results(company, api_client, catalogue, components):
    api = api_client(company)
    offers = [
        load(f"offers/{name}")["input"] for name in ("epc-beside-ppa", "esco-handover", "loan-with-grace")
    ]
    assert set(components["schemas"]["QuoteDocumentRequest"]["properties"]) == {
        *Quote.model_fields,
        "standalone",
    }
    for document in (EXAMPLE | {"years": 2}, rio_home(years=2), *offers):
        response = api.post(URL, document)
        assert response.status_code == 200, response.json()
        assert faults(components, "QuoteDocumentRequest", document) == []
        assert faults(components, "QuoteResult", response.json()) == []
    assert faults(components, "QuoteDocumentRequest", EXAMPLE | {"years": 41})


@pytest.mark.parametrize(
    ("change", "path", "cause"),
    [
        ({"weather": {"file": "sun.epw"}}, "weather.file", "does not read files"),
        ({"consumption": {"average_kwh": -1}}, "consumption.average_kwh", "at least 0"),
        ({"yeers": 20}, "yeers", "not known"),
        ({"tariff": {"code": "nowhere"}}, "tariff.code", "no tariff"),
    ],
)
def test_a_refusal_names_the_key(api, catalogue, change, path, cause):
    response = api.post(URL, rio_home() | change)
    [error] = response.json()["errors"]
    assert (response.status_code, error["path"]) == (400, path)
    assert cause in error["message"]


def test_another_companys_panel_is_unknown(api, other_company):
    with company_scope(other_company):
        panel = Panel.objects.create(model="Theirs", power_w=600, footprint_m2=3)
    response = api.post(URL, rio_home() | {"system": {"panel_id": panel.pk}})
    assert response.json()["errors"][0]["path"] == "system.panel_id"
