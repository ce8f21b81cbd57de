import pytest

from tests.uploads.samples import AMBIGUOUS, NOT_A_SERIES, as_file, hourly, uploaded
from uploads import limits
from uploads.models import Upload

URL = "/api/v1/uploads/"


@pytest.fixture
def api(company, api_client):
    return api_client(company, "rep")


def send(api, content, **keys):
    return api.post(URL, {"kind": "load", "files": [as_file(content)]} | keys, format="multipart")


def test_upload_correct_confirm_delete(api):
    created = send(api, hourly(), unit="MWh", step_minutes=60, subject="client:3")
    assert created.status_code == 201 and created.json()["summary"]["total_kwh"] == 588_000
    url = f"{URL}{created.json()['id']}/"
    corrected = api.patch(url, {"options": {"unit": None}, "name": "Shop"}).json()
    assert (corrected["summary"]["total_kwh"], corrected["name"]) == (588, "Shop")
    assert api.post(f"{url}confirm/").json()["state"] == "confirmed"
    assert api.patch(url, {"options": {"unit": "Wh"}}).status_code == 400
    assert [api.get(URL, {"subject": s}).json()["count"] for s in ("client:3", "client:4")] == [1, 0]
    assert api.delete(url).status_code == 204 and api.get(url).status_code == 404


def test_a_doubt_names_the_option_that_settles_it(api):
    upload = send(api, AMBIGUOUS).json()
    doubt, url = upload["doubt"], f"{URL}{upload['id']}/"
    assert doubt["option"] == "date_order" and {c["value"] for c in doubt["choices"]} == {"dmy", "mdy"}
    assert api.post(f"{url}confirm/").json()["errors"][0]["path"] == "date_order"
    assert (
        api.patch(url, {"options": {"date_order": "mdy"}}).json()["summary"]["start"].startswith("2025-01-02")
    )


def test_bad_input_is_refused_and_not_kept(api):
    assert send(api, NOT_A_SERIES).status_code == 400
    for path, value in {"unit": "BTU", "units": "kWh", "files": [as_file(b"1") for _ in range(101)]}.items():
        assert send(api, hourly(), **{path: value}).json()["errors"][0]["path"] == path
    large = api.post(URL, {"kind": "load"}, format="multipart", CONTENT_LENGTH=str(limits.MOST_BYTES * 2))
    assert large.status_code == 413
    assert not Upload._base_manager.exists()


def test_a_technicians_key_has_production_only(company, api_client):
    api, url = api_client(company, "technician"), f"{URL}{uploaded(company).pk}/"
    assert send(api, hourly()).status_code == 403
    answers = [api.get(url), api.patch(url, {}), api.post(f"{url}confirm/"), api.delete(url)]
    assert {answer.status_code for answer in answers} == {404}
    assert send(api, hourly(), kind="production").status_code == 201
    assert [row["kind"] for row in api.get(URL).json()["results"]] == ["production"]
