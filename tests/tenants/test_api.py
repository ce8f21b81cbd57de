from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.utils import timezone
from rest_framework.test import APIClient

from tenants.models import ApiKey
from tests.tenants.test_branding import picture

COMPANY = "/api/v1/company/"


def paths(response):
    assert response.status_code == 400
    return [error["path"] for error in response.json()["errors"]]


def test_a_key_is_shown_once_and_works_until_revoked(owner, in_company, signed_in):
    session, page = signed_in(owner), "/c/aurora/settings/keys/"
    secret = session.post(page, {"name": "CRM", "role": "rep"}).context["secret"]
    assert secret not in session.post(page, {"name": "CRM", "role": "rep"}).text
    assert secret not in str(ApiKey.objects.values())

    client = APIClient(headers={"Authorization": f"Bearer {secret}"})
    assert client.get(COMPANY).json()["currency"] == "BRL"
    assert not ApiKey.objects.get().access.sees_confidential
    session.post(f"{page}{ApiKey.objects.get().pk}/revoke/")
    assert client.get(COMPANY).status_code == 401


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer é", "Basic abc"])
def test_odd_credentials_get_401(db, client, header):
    response = client.get(COMPANY, headers={"Authorization": header})
    assert response.status_code == 401 and response.json()["errors"][0]["message"]


def test_each_key_has_its_own_requests_per_minute(in_company, api_client, settings):
    settings.API_REQUESTS_PER_MINUTE = 3
    client = api_client(in_company)
    # A minute that has not ended, so that the clock cannot turn over during the test.
    ApiKey.objects.update(last_used_at=timezone.now() + timedelta(minutes=1), requests_this_minute=3)
    refused = client.get(COMPANY)
    assert refused.status_code == 429 and 0 < int(refused["Retry-After"]) <= 60
    assert api_client(in_company).get(COMPANY).status_code == 200

    ApiKey.objects.update(last_used_at=timezone.now() - timedelta(minutes=1))
    assert client.get(COMPANY).status_code == 200
    assert ApiKey.objects.first().requests_this_minute == 1
    # Three of any five fall in the same minute.
    settings.API_REQUESTS_PER_MINUTE = 2
    assert 429 in [client.get(COMPANY).status_code for _ in range(5)]


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (lambda: '{"name": NaN}', 400, "finite"),
        (lambda: '{"name": 1e999}', 400, "finite"),
        (lambda: '{"name": ' + "9" * 5000 + "}", 400, "finite"),
        (lambda: '{"\\ud800": 1}', 400, "not valid JSON"),
        (lambda: '{"name":\n}', 400, "line 2"),
        (lambda: "[]", 400, "object"),
        (lambda: '{"a":' * 21 + "1" + "}" * 21, 400, "nested"),
        (lambda: '{"a":' * 20 + "1" + "}" * 20, 400, "Unknown key"),
        (lambda: "[" * 100_000, 400, "nested"),
        (lambda: " " * (4 * 2**20 + 1), 413, "4 MB"),
    ],
)
def test_bad_json_is_refused_with_its_cause(company, api_client, body, status, cause):
    response = api_client(company).patch(COMPANY, body(), content_type="application/json")
    assert response.status_code == status
    assert cause in response.json()["errors"][0]["message"]


def test_the_brand_is_edited(company, api_client):
    client = api_client(company)
    assert paths(client.patch(COMPANY, {"colour": "red", "tax_id": "1"})) == ["tax_id", "colour"]
    assert client.patch(COMPANY, {"colour": "#112233"}).json()["colour"] == "#112233"

    def upload(content):
        return client.put(
            COMPANY + "logo/", {"logo": SimpleUploadedFile("a.png", content)}, format="multipart"
        )

    assert paths(upload(b"text")) == ["logo"]
    assert not client.get(COMPANY).json()["has_logo"]
    assert upload(picture()).status_code == 204
    assert client.get(COMPANY).json()["has_logo"]
    assert client.get(COMPANY + "logo/", HTTP_ACCEPT="image/png").content.startswith(b"\x89PNG")


def test_the_team_is_managed(company, owner, rep, api_client):
    client = api_client(company)
    first, second = (
        f"/api/v1/members/{row['id']}/" for row in client.get("/api/v1/members/").json()["results"]
    )
    assert paths(client.delete(first)) == paths(client.patch(first, {"role": "rep"})) == ["role"]
    changed = client.patch(second, {"sees_confidential": True}).json()
    assert (changed["role"], changed["sees_confidential"]) == ("rep", True)
    assert client.delete(second).status_code == 204

    for _ in range(2):
        invited = client.post("/api/v1/invitations/", {"email": rep.email, "role": "technician"}).json()
    assert APIClient().get(invited["link"]).status_code == 200
    assert client.get("/api/v1/invitations/").json()["results"] == [invited["invitation"]]


def test_the_schema_is_valid_and_its_page_is_self_contained(db, client, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/jobs/{id}/" in client.get("/api/v1/schema/").text
    page = client.get("/api/v1/docs/").text
    assert "<script>" not in page and "https://" not in page
