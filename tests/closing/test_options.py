import pytest

from calculations import run_quote
from calculations.errors import InputError
from proposals.drafts.services import update_proposal
from proposals.models import Client, Proposal
from proposals.options.family import options_of, sent_options
from proposals.options.services import add_option, change_option, duplicate_proposal, remove_option
from proposals.pipeline.stages import deals
from proposals.revisions.services import has_unsent_changes, send_proposal
from tenants.routing import company_url
from tests.closing.deals import PPA, fresh, home, url


def names(proposal):
    return list(options_of(proposal).values_list("option_name", "is_recommended"))


def test_three_options_at_most_each_with_its_own_name(proposal, large):
    for name in ("option 1", "x" * 61, "a\x00b"):
        with pytest.raises(InputError, match="name"):
            add_option(proposal, name)
    third = add_option(large)
    assert third.main == proposal and third.document == large.document
    assert names(proposal) == [("Option 1", True), (large.option_name, False), ("Option 3", False)]
    with pytest.raises(InputError, match="at most 3"):
        add_option(proposal)


def test_the_pipeline_follows_the_recommended_option(proposal, large):
    def listed():
        return deals().values_list("kwp", "price").get()

    assert listed() == (4.68, 13600)
    change_option(large, recommend=True)
    update_proposal(proposal, home(6, 9000))
    assert listed() == (5.85, 17000)
    update_proposal(large, home(10, 16000))
    send_proposal(large, None)
    assert listed() == (5.85, 16000)
    remove_option(large)
    assert listed() == (5.85, 16000)
    send_proposal(proposal, None)
    assert listed() == (3.51, 9000)


def test_removing_the_first_option_keeps_the_number_and_what_was_sent(client, proposal, large, revision):
    remove_option(proposal)
    assert names(proposal) == [(large.option_name, True)]
    assert (fresh(proposal).own_price, fresh(proposal).price) == (17000, 13600)
    assert "Option 1" in client.get(url(revision)).text
    with pytest.raises(InputError, match="was removed"):
        update_proposal(large, home())
    with pytest.raises(InputError, match="at least one"):
        remove_option(proposal)
    assert [own.result["price"] for own in sent_options(send_proposal(proposal, None))] == [17000]


def test_a_change_to_any_option_makes_a_revision_and_none_makes_none(proposal, large, revision):
    assert send_proposal(large, None) == revision and not has_unsent_changes(proposal, revision)
    change_option(large, "Bigger")
    assert has_unsent_changes(proposal, revision)
    assert [own.number for own in sent_options(send_proposal(proposal, None))] == [2, 2]


def test_an_option_that_cannot_be_sent_is_named_and_nothing_is_sent(proposal, large):
    Proposal.objects.filter(pk=large.pk).update(document=home(years=99))
    with pytest.raises(InputError, match="Option “Large"):
        send_proposal(proposal, None)
    assert not proposal.revisions.exists()


def test_a_copy_is_a_new_draft_and_another_client_gets_no_address(proposal, large, revision, owner):
    change_option(large, recommend=True)
    copy = duplicate_proposal(large, owner)
    assert (copy.number, copy.status, copy.author, copy.price) == (2, "draft", owner, 17000)
    assert names(copy) == names(proposal) and copy.site.address == "Rua Demo, 1"
    other = duplicate_proposal(proposal, owner, Client.objects.create(name="Cliente 2"))
    assert [(own.client.name, own.site.address) for own in options_of(other)] == [("Cliente 2", "")] * 2


def test_each_stop_of_the_slider_is_a_quote_at_that_rate_on_the_signed_prices(revision):
    steps = {step["rate"]: step for step in revision.tariff_steps}
    assert list(steps) == [points / 100 for points in range(13)]
    signed = PPA | {"price_per_kwh": revision.result["offers"][2]["price_per_kwh"]}
    for rate in (0, 0.06, 0.11):
        offers = [*revision.document["offers"][:2], signed]
        requoted = run_quote(home(site=None, economics={"tariff_escalation": rate}, offers=offers))
        for stop, offer in zip(steps[rate]["offers"], requoted["offers"], strict=True):
            assert stop["cash_flows"] == pytest.approx(offer["customer"]["cash_flows"])


def test_changes_are_in_words_and_confidential_ones_are_for_owners(proposal, revision, company, api_client):
    offers = [{"kind": "purchase"}, PPA | {"wacc": 0.1456}]
    update_proposal(proposal, home(9, 15000, economics={"tariff_escalation": 0.08}, offers=offers))
    add_option(proposal, "Third")
    address = f"/api/v1/revisions/{send_proposal(proposal, None).pk}/changes/"
    answer = api_client(company, "rep").get(address)
    first, second, third = answer.json()
    assert {"label": "Yearly tariff increase", "before": "6%", "after": "8%"} in first["inputs"]
    assert {"label": "System size", "before": "4.68 kWp", "after": "5.27 kWp"} in first["figures"]
    assert (second["figures"], second["inputs"], third["state"]) == ([], [], "added")
    assert "14.56" not in answer.text and "14.56" in api_client(company).get(address).text


def test_options_through_the_api(proposal, company, api_client):
    api, root = api_client(company, "rep"), f"/api/v1/proposals/{proposal.pk}/"
    option = api.post(root + "options/", {"name": "Second"}).json()
    assert api.patch(f"/api/v1/options/{option['id']}/", {"recommend": True}).json()["is_recommended"]
    assert [own["is_recommended"] for own in api.get(root + "options/").json()] == [False, True]
    assert api.get("/api/v1/proposals/").json()["count"] == 1
    assert api.post(root + "duplicate/", {}).json()["number"] == 2
    assert api.delete(f"/api/v1/options/{option['id']}/").status_code == 204
    assert api.delete(f"/api/v1/options/{proposal.pk}/").status_code == 400


def test_another_companys_client_gets_no_copy(proposal, company, other_company, rep, signed_in):
    theirs = Client._base_manager.bulk_create([Client(company=other_company, name="Theirs")])[0]
    address = company_url(company, "proposal-duplicate", proposal.pk)
    assert signed_in(rep).post(address, {"client": theirs.pk}).status_code == 404
