import pytest
from django.test import Client

from calculations.notes import Remarks
from tenants.routing import company_url
from tests.uploads.samples import AMBIGUOUS, NOT_A_SERIES, as_file, daily, epw, hourly, uploaded
from uploads import limits
from uploads.models import Original, Upload
from uploads.resolve import inline_uploads


@pytest.fixture
def seller(rep, signed_in):
    return signed_in(rep)


def drop(client, company, content, query="kind=load"):
    url = f"{company_url(company, 'upload-new')}?{query}"
    return client.post(url, {"files": as_file(content)}, follow=True)


def press(client, page, action, **changes):
    form = page.context["form"]
    shown = {field.name: field.value() or "" for field in form} | {"version": page.context["upload"].version}
    url = page.wsgi_request.get_full_path()
    return client.post(url, shown | {"action": action} | changes, follow=True)


def the_upload():
    return Upload._base_manager.get()


def test_drop_review_confirm_and_return(company, seller, rep):
    back = company_url(company, "client-list")
    query = f"kind=load&timezone=America/Manaus&subject=client:7&next={back}%3Fq%3Da%26upload%3D99"
    page = drop(seller, company, hourly(skip={30}), query)
    for text in ("Mar 10, 2025 – Mar 23, 2025", "587.0 kWh", "1 (0.3%)", "data:image/png"):
        assert text in page.text
    page = press(seller, page, "confirm", name="Bakery")
    upload = the_upload()
    assert page.redirect_chain[-1][0] == f"{back}?q=a&upload={upload.pk}"
    assert (upload.state, upload.name, upload.subject, upload.user) == (
        "confirmed",
        "Bakery",
        "client:7",
        rep,
    )
    assert upload.report["summary"]["start"].endswith("-04:00")


@pytest.mark.parametrize(
    "target", ["https://example.com/", "//example.com/", "/%5Cexample.com", "javascript:1"]
)
def test_confirming_never_leaves_the_site(company, seller, target):
    url = company_url(company, "upload-review", uploaded(company, confirmed=True).pk)
    assert seller.get(f"{url}?next={target}").status_code == 200


def test_a_correction_is_shown_before_it_can_be_confirmed(company, seller):
    first = drop(seller, company, hourly())
    corrected = press(seller, first, "confirm", unit="MWh")
    assert "588,000 kWh" in corrected.text and the_upload().state == "ready"
    assert "read again in the meantime" in press(seller, first, "confirm").text
    assert the_upload().state == "ready"
    assert "MWh" in press(seller, corrected, "confirm").text and the_upload().is_confirmed


def test_a_doubt_is_asked(company, seller):
    page = drop(seller, company, AMBIGUOUS)
    assert "One question" in page.text and "Day, then month: February 1, 2025" in page.text
    assert "Feb 1, 2025" in press(seller, page, "read", date_order="dmy").text


def test_a_wrong_file_says_why_and_can_be_replaced(company, seller):
    page = drop(seller, company, NOT_A_SERIES)
    assert "notice-error" in page.text and 'value="confirm"' not in page.text
    assert "March" in press(seller, page, "read", month="March").context["form"].errors["month"][0]
    assert "Drop files here" in press(seller, page, "discard").text
    assert not Upload._base_manager.exists()


def test_daily_data_gets_bars(company, seller):
    assert "Energy by day" in drop(seller, company, daily(), "kind=production").text


def test_a_body_past_the_limit_is_refused_unread(company, rep):
    client = Client(enforce_csrf_checks=True)
    client.force_login(rep)
    url = company_url(company, "upload-new")
    client.get(url)
    response = client.post(url, {"files": as_file(hourly())}, CONTENT_LENGTH=str(limits.MOST_BYTES * 2))
    assert response.status_code == 413 and not response.wsgi_request._read_started
    assert client.post(url, {"files": as_file(hourly())}).status_code == 403


def test_a_download_is_the_original_and_never_a_page(company, seller):
    uploaded(company, name="<b>.html")
    response = seller.get(company_url(company, "upload-download", Original._base_manager.get().pk))
    assert response.getvalue() == hourly()
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"].startswith("attachment")


@pytest.mark.parametrize("kind", ["load", "weather"])
def test_technicians_have_production_only(company, technician, signed_in, kind):
    client, hidden = signed_in(technician), uploaded(company, kind, name="private.csv")
    assert client.get(company_url(company, "upload-review", hidden.pk)).status_code == 404
    assert client.post(company_url(company, "upload-delete", hidden.pk)).status_code == 404
    assert (
        client.get(company_url(company, "upload-download", Original._base_manager.get().pk)).status_code
        == 404
    )
    assert drop(client, company, hourly(), f"kind={kind}").status_code == 403
    assert drop(client, company, daily(), "").context["upload"].kind == "production"
    assert "private.csv" not in (listed := client.get(company_url(company, "upload-list")).text)
    assert "<b>private</b>" not in listed and "<b>curve</b>" in listed


def test_deleting_warns_about_drafts(company, seller):
    upload = uploaded(company, confirmed=True)
    assert "Drafts that use it" in seller.get(company_url(company, "upload-list")).text
    assert "No files yet" in seller.post(company_url(company, "upload-delete", upload.pk), follow=True).text


def test_weather_is_reviewed_and_then_serves_a_document(in_company, seller):
    page = drop(seller, in_company, epw(), "kind=weather&near=-22.91234,-43.2")
    assert "1,825 kWh/m²" in page.text and "Irradiance by day and hour" in page.text
    press(seller, page, "confirm")
    document = {"weather": {"upload": the_upload().pk}}
    inline_uploads(document, Remarks())
    assert sum(document["weather"]["hourly"]["ghi"]) == 365 * 5000
