import html
from io import BytesIO
from urllib.parse import unquote

import pytest
from pypdf import PdfReader

from proposals.closing.delivery import whatsapp_link, whatsapp_number
from proposals.closing.wording import PLACEHOLDER, standard_text
from proposals.drafts.services import update_proposal
from proposals.models import Activity, Client
from proposals.options.family import sent_options
from proposals.revisions.services import send_proposal
from tenants import jobs
from tenants.models import Job
from tenants.routing import company_url
from tests.closing.deals import MARKUP, PPA, accept_as, home, pdf_text, url
from ui import formats


def run_jobs(kind):
    for job in Job.objects.filter(kind=kind):
        jobs.run(job.pk)


def test_without_smtp_the_page_says_so_and_offers_the_link(
    company, proposal, revision, rep, signed_in, api_client
):
    page = signed_in(rep).get(company_url(company, "proposal-detail", proposal.pk)).text
    assert "not set up to send e-mail" in page and url(revision) in page
    assert api_client(company).post(f"/api/v1/proposals/{proposal.pk}/email/", {}).status_code == 400


def test_the_email_is_in_the_customers_language_and_markup_stays_text(
    settings, company, proposal, rep, signed_in, mailoutbox
):
    settings.SENDS_EMAIL, settings.SITE_URL = True, "https://solar.example.com/"
    company.name = 'Aurora "<i>Solar</i>"\nBcc: x@example.com'
    company.save()
    Client.objects.update(language="es-co")
    revision, address = send_proposal(proposal, rep), company_url(company, "proposal-email", proposal.pk)
    assert "kept words" in signed_in(rep).post(address, {"to": "nobody", "message": "kept words"}).text
    signed_in(rep).post(address, {"to": "cliente@example.com", "message": "<script>1</script>"})
    assert not mailoutbox
    run_jobs("proposal_email")
    (email,) = mailoutbox
    rich = email.alternatives[0].content
    assert email.recipients() == ["cliente@example.com"] and email.reply_to == [rep.email]
    assert email.body.startswith(f"Hola, Cliente {MARKUP}") and "Bcc" not in email.message()
    assert f"https://solar.example.com{url(revision)}" in email.body
    assert not any(tag in rich for tag in ("<script>", "<b>", "<i>")) and MARKUP in html.unescape(rich)
    assert Activity.objects.get().kind == "emailed"


def test_emails_are_limited_and_a_revoked_link_is_not_sent(
    settings, company, revision, api_client, mailoutbox
):
    settings.SENDS_EMAIL = True
    api, root = api_client(company, "rep"), f"/api/v1/proposals/{revision.proposal_id}/"
    assert [api.post(root + "email/", {}).status_code for _ in range(11)] == [202] * 10 + [400]
    assert api.post(root + "revoke/").status_code == 204
    run_jobs("proposal_email")
    assert not mailoutbox and [own["kind"] for own in api.get(root + "activities/").json()["results"]] == [
        "revoked"
    ]


def test_the_rep_is_told_of_an_answer(settings, client, company, revision, rep, api_client, mailoutbox):
    settings.SENDS_EMAIL = True
    accept_as(client, revision)
    run_jobs("proposal_notice")
    (email,) = mailoutbox
    assert email.to == [rep.email] and "aceitou a proposta 0001" in email.subject
    assert "5,85 kWp" in email.body and "https://solar.example.com/c/aurora/proposals/" in email.body
    accepted = api_client(company).get(f"/api/v1/proposals/{revision.proposal_id}/acceptance/").json()
    assert (accepted["revision"], accepted["offer_index"]) == (revision.options.get().pk, 1)


@pytest.mark.parametrize(
    ("phone", "market", "number"),
    [
        ("(21) 99999-0001", "BR", "5521999990001"),
        ("(55) 99999-0001", "BR", "5555999990001"),
        ("55 21 99999-0001", "BR", "5521999990001"),
        ("+351 912 000 001", "BR", "351912000001"),
        ("300 000 0001", "CO", "573000000001"),
        ("9999-0001", "BR", ""),
    ],
)
def test_whatsapp_numbers(phone, market, number):
    assert whatsapp_number(phone, market) == number


def test_the_whatsapp_link_carries_the_customers(revision):
    link = whatsapp_link(revision)
    assert link.startswith("https://wa.me/5521999990001?text=Hello")
    assert unquote(link).endswith(f"https://solar.example.com{url(revision)}")


@pytest.mark.parametrize("language", ["pt-br", "pt-pt", "es-co"])
def test_each_standard_contract_is_translated_with_the_same_placeholders(language):
    own, english = standard_text(language), standard_text("en")
    assert own != english and sorted(PLACEHOLDER.findall(own)) == sorted(PLACEHOLDER.findall(english))


def test_nothing_that_a_customer_can_fetch_is_confidential(client, proposal, large):
    price = {"total": 17000, "costing": {"kit": 8765.43, "commission_share": 0.0321}}
    document = home(10, offers=[{"kind": "purchase"}, PPA]) | {"price": price}
    revision = send_proposal(update_proposal(large, document), None, "https://solar.example.com")
    option = sent_options(revision)[1]
    costing, investor = option.result["pricing"]["costing"], option.result["offers"][1]["investor"]
    amounts = [costing["equipment"], costing["margin"], costing["commission"], investor["total"]]
    secrets = ["12.34%", "0.1234", "1.77%", "wacc", "costing", "margin_share"]
    secrets += [formats.money(amount, "BRL", places) for amount in amounts for places in (0, 2)]
    jobs.run(option.pdf_job_id)

    pdf = client.get(url(revision, "pdf", option=2)).getvalue()
    pages = PdfReader(BytesIO(pdf)).pages
    assert pages[0]["/Annots"][0].get_object()["/A"]["/URI"] == f"https://solar.example.com{url(revision)}"
    assert "Large <i>one</i>" in pages[1].extract_text() and "Option 1" in pages[1].extract_text()
    fetched = [page.extract_text() for page in pages]
    fetched += [client.get(url(revision, name, option=2, offer=1)).text for name in ("proposal", "accept")]
    accept_as(client, revision)
    contract = pdf_text(client.get(url(revision, "contract")))
    assert "17,000" not in contract
    fetched += [contract, client.get(url(revision)).text]
    assert [secret for secret in secrets if any(secret in text for text in fetched)] == []
    assert Activity.objects.filter(kind="downloaded").count() == 1
