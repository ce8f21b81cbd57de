from datetime import date
from io import BytesIO

import pytest
from django.urls import reverse
from playwright.sync_api import expect
from pypdf import PdfReader

from proposals.drafts.services import create_proposal
from proposals.models import Client, Proposal, Revision
from proposals.pdf.services import store_pdf
from proposals.revisions.services import send_proposal
from tenants import jobs
from tenants.models import Job
from tenants.routing import company_url
from tests.browser import serious_accessibility_faults
from tests.calculations.cases import rio_home
from tests.proposals.test_presentation import figures_in, panel


@pytest.fixture
def proposal(in_company):
    return create_proposal(Client.objects.create(name="Cliente <b>demo</b>", language="en"), rio_home(), None)


@pytest.fixture
def revision(proposal):
    """Its job still waits, because the test's transaction never commits."""
    return send_proposal(proposal, None)


def link(revision, name="customer-proposal"):
    return reverse(name, args=[revision.token])


def cover_text(response):
    return PdfReader(BytesIO(response.getvalue())).pages[0].extract_text()


def test_the_page_needs_no_account_and_shows_the_builders_figures(client, revision):
    response = client.get(link(revision))
    shown = figures_in(response.text)
    assert len(shown) == 8 and shown.items() <= figures_in(panel(rio_home())).items()
    assert "Cliente &lt;b&gt;demo&lt;/b&gt;" in response.text
    assert response["Referrer-Policy"] == "no-referrer"
    assert "noindex" in response["X-Robots-Tag"] and "private" in response["Cache-Control"]
    assert not response.cookies


def test_the_page_is_frozen(client, revision, company):
    before = client.get(link(revision)).text
    company.name, company.colour = "Another name", "#aa0000"
    company.save()
    Client.objects.update(name="Someone else", language="pt-br")
    assert client.get(link(revision), headers={"Accept-Language": "pt-br"}).text == before


def test_page_and_pdf_are_in_the_revisions_language(client, proposal):
    Client.objects.update(language="pt-br")
    revision = send_proposal(proposal, None)
    jobs.run(revision.pdf_job_id)
    assert '<html lang="pt-br">' in client.get(link(revision)).text
    pdf = PdfReader(BytesIO(client.get(link(revision, "customer-pdf")).getvalue()))
    assert pdf.root_object["/Lang"] == "pt-br"


@pytest.mark.parametrize("name", ["customer-proposal", "customer-pdf"])
def test_a_wrong_token_finds_nothing(client, revision, name):
    assert client.get(reverse(name, args=[revision.token[:-1]])).status_code == 404
    assert client.post(link(revision, name)).status_code == 405


def test_the_download_appears_when_the_job_is_done(client, revision):
    assert "being prepared" in client.get(link(revision)).text
    assert client.get(link(revision, "customer-pdf")).url == link(revision)
    jobs.run(revision.pdf_job_id)
    assert link(revision, "customer-pdf") in client.get(link(revision)).text
    download = client.get(link(revision, "customer-pdf"))
    assert download["Content-Disposition"] == 'attachment; filename="proposal-0001-1-aurora-solar.pdf"'
    assert "private" in download["Cache-Control"] and "Cliente <b>demo</b>" in cover_text(download)


def test_the_pdf_is_stored_once_even_by_a_run_that_began_too_early(revision):
    stale = Revision.objects.get()
    first = store_pdf(revision).pdf
    written = first.storage.get_modified_time(first.name)
    assert store_pdf(stale).pdf.name == store_pdf(Revision.objects.get()).pdf.name == first.name
    assert first.storage.get_modified_time(first.name) == written


def test_a_failed_job_is_admitted_and_the_seller_mends_it(client, revision, company, rep, signed_in):
    Job.objects.update(state=Job.State.FAILED)
    assert "could not be prepared" in client.get(link(revision)).text
    assert "0001-1" in cover_text(signed_in(rep).get(company_url(company, "revision-pdf", revision.pk)))
    assert "Download the PDF" in client.get(link(revision)).text


def test_an_expired_proposal_says_so(client, revision):
    assert "This proposal expired" not in client.get(link(revision)).text
    Revision.objects.update(valid_until=date(2020, 1, 1))
    assert "This proposal expired" in client.get(link(revision)).text


def test_a_preview_is_a_draft_and_stores_nothing(proposal, company, rep, signed_in):
    response = signed_in(rep).get(company_url(company, "proposal-preview-pdf", proposal.pk))
    assert response["Content-Type"] == "application/pdf" and "Draft" in cover_text(response)
    assert not Revision.objects.exists() and not Job.objects.exists()


def test_a_draft_that_no_longer_calculates_says_why(proposal, company, rep, signed_in):
    Proposal.objects.update(document=rio_home(years=99))
    response = signed_in(rep).get(company_url(company, "proposal-preview-pdf", proposal.pk))
    assert response.status_code == 409 and "at most 40" in response.text


@pytest.mark.browser
def test_on_a_phone_the_button_appears_by_itself(open_page, revision):
    ready = revision.pdf.name
    Revision.objects.update(pdf="")
    Job._base_manager.update(state=Job.State.RUNNING)
    page = open_page(390)
    page.goto(link(revision))
    expect(page.get_by_text("being prepared")).to_be_visible()
    Revision.objects.update(pdf=ready)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    for summary in page.locator("summary").all():
        summary.click()
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert serious_accessibility_faults(page) == []
