from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime
from threading import Barrier

import pytest
from django.db import connection

from calculations.errors import InputError
from proposals.closing import answers
from proposals.closing.contracts import contract_text, moment, revision_hash
from proposals.closing.links import revoke_links
from proposals.closing.wording import save_contract_texts
from proposals.drafts.services import update_proposal
from proposals.models import Acceptance, Activity, Proposal, Revision
from proposals.options.services import add_option, remove_option
from proposals.pipeline import events
from proposals.pipeline.services import mark_lost
from proposals.privacy.erasure import erase_client
from proposals.revisions.services import send_proposal
from proposals.risk.services import current_result
from tenants import jobs
from tenants.models import Company, Job, Webhook, WebhookDelivery
from tenants.routing import company_url
from tenants.scoping import company_scope
from tests.closing.deals import MARKUP, accept_as, fresh, home, pdf_text, url


def kinds():
    return list(Activity.objects.order_by("pk").values_list("kind", flat=True))


def test_acceptance_records_the_choice_and_makes_the_contract(client, company, proposal, large):
    save_contract_texts(
        company, {"en": "<h1>Terms</h1> for {client_name}: {system_size} at {price}.\n{payment}"}
    )
    revision = send_proposal(proposal, None)
    save_contract_texts(company, {"en": "A later text"})
    assert "&lt;h1&gt;Terms&lt;/h1&gt;" in client.get(url(revision, "accept", option=2, offer=1)).text
    assert accept_as(client, revision, name=f"Ana {MARKUP}").url == url(revision)

    acceptance, deal = Acceptance.objects.get(), fresh(proposal)
    assert (acceptance.revision.proposal, acceptance.offer_index) == (large, 1)
    assert acceptance.revision_hash == revision_hash(revision.options.get()) != revision_hash(revision)
    assert (deal.status, deal.kwp, deal.price) == ("accepted", 5.85, 17000)
    jobs.run(Job.objects.get(kind="proposal_contract").pk)
    assert fresh(acceptance).contract
    text = pdf_text(client.get(url(revision, "contract")))
    assert f"<h1>Terms</h1> for Cliente {MARKUP}: 5.85 kWp at R$17,000.00." in text
    assert f"Ana {MARKUP}" in text and acceptance.revision_hash in text and "Monthly instalment" in text
    assert "<b>demo" not in client.get(url(revision)).text


def test_an_accepted_proposal_is_closed_to_every_change(client, proposal, large, revision):
    accept_as(client, revision)
    accept_as(client, revision, 1, 0, "Someone else")
    client.post(url(revision, "decline"))
    assert Acceptance.objects.get().name == "Cliente Demo" and kinds() == ["accepted"]
    for change in (
        add_option,
        remove_option,
        lambda own: update_proposal(own, home()),
        lambda own: send_proposal(own, None),
    ):
        for option in (proposal, large):
            with pytest.raises(InputError, match="accepted proposal"):
                change(option)
    Revision.objects.update(valid_until=date(2020, 1, 1))
    assert "Download the contract" in client.get(url(revision)).text


@pytest.mark.django_db(transaction=True)
def test_two_acceptances_at_the_same_moment_give_one(company, proposal):
    revision, start = send_proposal(proposal, None), Barrier(2)

    def attempt(offer):
        with company_scope(company):
            own = fresh(revision)
            start.wait()
            try:
                return answers.accept(own, own, offer, f"Signer {offer}").offer_index
            except InputError as error:
                return str(error)
            finally:
                connection.close()

    with ThreadPoolExecutor(2) as pool:
        outcomes = set(pool.map(attempt, [0, 1]))
    assert outcomes == {Acceptance.objects.get().offer_index, "This proposal was already accepted."}
    assert kinds() == ["accepted"] and Job.objects.filter(kind="proposal_contract").count() == 1


@pytest.mark.parametrize(
    ("close", "words"),
    [
        (lambda own: Revision.objects.update(valid_until=date(2020, 1, 1)), "expired"),
        (revoke_links, "no longer works"),
        (lambda own: send_proposal(update_proposal(own, home(9)), None), "newer one"),
        (lambda own: mark_lost(own, "Price"), "closed"),
    ],
)
def test_only_an_open_link_can_be_answered(client, proposal, revision, close, words):
    close(proposal)
    accept_as(client, revision)
    with pytest.raises(InputError, match=words):
        answers.accept(revision, revision, 0, "Cliente Demo")
    with pytest.raises(InputError, match=words):
        answers.decline(revision)
    assert not Acceptance.objects.exists()


def test_a_bad_choice_or_name_accepts_nothing(client, revision):
    for option, offer in ((3, 0), (0, 0), (1, 3), (1, -1), ("x", "")):
        assert accept_as(client, revision, option, offer).status_code == 302
    assert "Type your full name" in accept_as(client, revision, name="x").text
    unticked = client.post(url(revision, "accept", option=1, offer=0), {"name": "Cliente Demo"})
    assert unticked.status_code == 400 and 'value="Cliente Demo"' in unticked.text
    assert not Acceptance.objects.exists()


def test_links_are_superseded_revoked_and_expire(client, proposal, revision):
    assert client.get(url(revision.options.get())).status_code == 404
    second = send_proposal(update_proposal(proposal, home(9)), None)
    assert client.get(url(revision)).url.startswith(url(second))
    revoke_links(proposal)
    third = send_proposal(proposal, None)
    for old in (revision, second):
        for name in ("proposal", "pdf", "contract"):
            gone = client.get(url(old, name))
            assert gone.status_code == 410 and "Cliente" not in gone.text and third.token not in gone.text
    assert client.get(url(third)).status_code == 200
    Revision.objects.update(valid_until=date(2020, 1, 1))
    expired = client.get(url(third))
    assert expired.status_code == 410 and "R$" not in expired.text and "Ask a question" in expired.text


def test_only_the_customers_visits_count(client, proposal, revision, rep, signed_in):
    signed_in(rep).get(url(revision))
    client.head(url(revision))
    for agent in ("WhatsApp/2.23.20.0 A", "TelegramBot (like TwitterBot)", "facebookexternalhit/1.1"):
        client.get(url(revision), headers={"User-Agent": agent})
    assert kinds() == [] and fresh(proposal).status == "sent"
    for option in (1, 2):
        client.get(url(revision, option=option), headers={"User-Agent": "Mozilla/5.0 (Android; CUBOT X30)"})
    assert kinds() == ["viewed"] and set(Proposal.objects.values_list("status", flat=True)) == {"viewed"}


def test_questions_are_limited_and_reach_the_rep(client, company, proposal, revision, rep, owner, signed_in):
    sent = [client.post(url(revision, "ask"), {"question": f"{MARKUP} {n}"}) for n in range(6)]
    assert [response.status_code for response in sent] == [302] * 5 + [429]
    assert "7|add:7 }} 5" in sent[-1].text
    assert client.post(url(revision, "ask"), {"question": "x" * 2001}).status_code == 400
    detail, inbox = company_url(company, "proposal-detail", proposal.pk), company_url(company, "reply-list")
    signed_in(owner).get(detail)
    assert "Unread" in signed_in(rep).get(inbox).text
    page = signed_in(rep).get(detail).text
    assert 'data-count="question">5' in page and "<b>demo" not in page
    assert "Unread" not in signed_in(rep).get(inbox).text


def test_a_declined_proposal_can_be_revised_and_each_step_is_announced(client, company, proposal):
    # Nothing is delivered, because the test's transaction never commits.
    Webhook.objects.create(url="https://crm.example.com/hook", events=list(events.EVENTS))
    first = send_proposal(proposal, None)
    client.get(url(first))
    client.post(url(first, "decline"), {"reason": "Too dear"})
    assert fresh(proposal).status == "lost" and Activity.objects.first().text == "Too dear"
    assert "You declined" in client.get(url(first)).text
    accept_as(client, send_proposal(proposal, None), 1, 0)
    assert (fresh(proposal).status, fresh(proposal).lost_reason) == ("accepted", "")
    announced = WebhookDelivery.objects.order_by("pk").values_list("event", flat=True)
    assert [event.split(".")[1] for event in announced] == ["sent", "viewed", "declined", "sent", "accepted"]


def test_erasure_takes_the_options_names(proposal, revision):
    erase_client(proposal.client)
    assert set(Revision.objects.values_list("option_name", flat=True)) == {""}


@pytest.mark.parametrize(
    ("text", "words"),
    [("{client.name}", "no placeholder {client.name}"), ("ok\n{price", "Line 2"), ("x" * 30_001, "at most")],
    ids=["unknown", "unclosed", "long"],
)
def test_a_bad_contract_text_is_refused_and_kept(company, owner, signed_in, api_client, text, words):
    page = signed_in(owner).post(company_url(company, "contract-settings"), {"en": text}).text
    assert words in page and text in page
    api = api_client(company)
    assert api.put("/api/v1/contract-texts/", {"texts": {"en": text}}).status_code == 400
    assert api.get("/api/v1/contract-texts/").json() == {"texts": {}}


def test_every_tab_shows_what_was_accepted_though_the_draft_had_moved_on(
    client, proposal, large, revision, company, owner, signed_in
):
    update_proposal(large, home(12, 21000))
    accept_as(client, revision, option=2, offer=2)
    browser, sent = signed_in(owner), revision.options.get().result
    pages = {
        name: browser.get(company_url(company, f"proposal-{name}", large.pk)) for name in ("price", "xlsx")
    }
    assert pages["price"].context["result"]["price"] == 17000 and not pages["price"].context["book_moved"]
    assert "0001-1" in pages["xlsx"]["Content-Disposition"]
    assert current_result(fresh(large))["offers"] == sent["offers"]


def test_webhooks_tell_the_price_that_the_customer_has_and_not_the_drafts(client, proposal, revision):
    Webhook.objects.create(url="https://crm.example.com/hook", events=list(events.EVENTS))
    update_proposal(proposal, home(6, 9000))
    client.get(url(revision))
    client.post(url(revision, "decline"), {"reason": "Too dear"})
    told = [(one.payload["kwp"], one.payload["price"]) for one in WebhookDelivery.objects.all()]
    assert told == [(4.68, 13600)] * 2


def test_an_option_that_was_removed_and_then_accepted_can_be_opened(
    client, proposal, large, revision, company, rep, signed_in
):
    remove_option(update_proposal(large, home(12, 21000)))
    accept_as(client, revision, option=2)
    browser, address = signed_in(rep), company_url(company, "proposal-detail", large.pk)
    assert address in browser.get(company_url(company, "proposal-detail", proposal.pk)).text
    assert browser.get(address).context["shown"].result["price"] == fresh(large).own_price == 17000


def test_a_revisions_hash_survives_the_databases_own_spelling_of_numbers(revision):
    revision.snapshot["numbers"] = [-0.0, 1.5e16, 1e-7, 2.0]
    before = revision_hash(revision)
    Revision.objects.filter(pk=revision.pk).update(snapshot=revision.snapshot)
    assert revision_hash(fresh(revision)) == before
    revision.snapshot["numbers"] = [0.0, 15 * 10**15, 1e-7, 2.0]
    assert revision_hash(revision) == before


@pytest.mark.parametrize(
    ("market", "tax_id", "party"),
    [
        ("BR", "", "Cliente"),
        ("BR", "111.444.777-35", "Cliente, CPF 111.444.777-35"),
        ("BR", "11.222.333/0001-81", "Cliente, CNPJ 11.222.333/0001-81"),
        ("CO", "213.123.432-1", "Cliente, NIT 213.123.432-1"),
        ("CO", "2.131.234.321", "Cliente, Cédula 2.131.234.321"),
    ],
)
def test_the_contract_names_a_tax_id_only_if_there_is_one(revision, market, tax_id, party):
    revision.snapshot["company"]["market"] = market
    revision.snapshot["client"] = {"name": "Cliente", "tax_id": tax_id}
    assert f": {party}.\n" in contract_text(revision, 0)


def test_the_moment_of_acceptance_is_in_the_markets_time():
    signed = Acceptance(company=Company(market="PT"), accepted_at=datetime(2027, 6, 30, 23, 30, tzinfo=UTC))
    assert moment(signed) == "July 1, 2027, 00:30:00 (UTC+01:00)"
