import json

import pytest
from drf_spectacular.generators import SchemaGenerator

from calculations.offgrid.study import run_study
from offgrid.demo import FOLDER
from offgrid.files import inline_files
from tests.proposals.test_api_quotes import faults


@pytest.fixture
def document():
    document = json.loads((FOLDER / "study.json").read_text())
    inline_files(document, FOLDER)
    return document


@pytest.fixture
def send(company, api_client, django_capture_on_commit_callbacks):
    client = api_client(company, "rep")

    def send(method, path, body=None):
        with django_capture_on_commit_callbacks(execute=True):
            return getattr(client, method)(f"/api/v1/{path}/", body, format="json")

    return send


def paths(response):
    assert response.status_code == 400
    return [error["path"] for error in response.json()["errors"]]


def test_a_self_contained_study_is_answered_as_the_schema_says(send, document):
    result = send("post", "offgrid", document).json()
    assert result == run_study(document)
    components = SchemaGenerator().get_schema(public=True)["components"]
    assert faults(components, "OffgridDocumentRequest", document) == []
    assert faults(components, "OffgridResult", result) == []


def test_files_and_oversized_studies_are_refused(send, document):
    assert paths(send("post", "offgrid", document | {"grid": {"file": "line.csv"}})) == ["grid.file"]
    assert paths(send("post", "offgrid", document | {"communities": [{}] * 10_001})) == ["communities"]


def test_a_saved_study_from_creation_to_result(send, document):
    expected = run_study(document)
    ids = [
        send(
            "post", "technologies", {"name": item.pop("name"), "currency": "USD", "specification": item}
        ).json()["id"]
        for item in document.pop("technologies")
    ]
    body = {
        "name": "Matapi",
        "communities": document.pop("communities"),
        "document": document,
        "technologies": ids,
    }
    assert paths(send("post", "studies", body | {"communities": body["communities"] * 2})) == [
        "communities.12.name"
    ]
    assert paths(send("post", "studies", body | {"document": document | {"years": 0}})) == ["document.years"]
    assert send("get", "studies").json()["count"] == 0

    study = send("post", "studies", body).json()
    url = f"studies/{study['id']}"
    assert (study["state"], study["communities"]) == ("draft", body["communities"])
    assert send("post", f"{url}/run").status_code == 202
    assert send("get", f"{url}/result").json() == expected
    assert send("get", f"{url}/geojson")["Content-Type"] == "application/geo+json"

    assert send("delete", f"technologies/{ids[0]}").status_code == 204
    assert (send("get", url).json()["state"], send("get", f"{url}/result").status_code) == ("stale", 400)


def test_another_companys_technology_cannot_be_used(send, other_company, api_client):
    theirs = api_client(other_company).get("/api/v1/technologies/").json()["results"][0]["id"]
    body = {
        "name": "S",
        "document": {"currency": "USD", "years": 5, "discount_rate": 0.1},
        "technologies": [theirs],
    }
    assert paths(send("post", "studies", body)) == ["technologies"]
