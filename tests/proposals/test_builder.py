import re
from copy import deepcopy
from decimal import Decimal

import pytest

from calculations import run_quote
from proposals.drafts.services import create_proposal, update_proposal
from proposals.models import Client, Panel, Proposal, Revision
from proposals.pricing.book import save_rules
from proposals.quoting.calculation import calculate
from proposals.revisions.services import send_proposal
from tariffs.models import TariffVersion
from tenants.routing import company_url
from tenants.scoping import company_scope
from tests.calculations.cases import rio_home
from tests.proposals.building import MONTHS, live_state, typed
from tests.world import signed_in

pytestmark = pytest.mark.usefixtures("catalogue", "in_company")


@pytest.fixture
def browser(rep):
    return signed_in(rep)


@pytest.fixture
def customer(in_company):
    return Client.objects.create(name="Cliente de teste")


@pytest.fixture
def save(browser, company, customer):
    return lambda changes=None: browser.post(
        company_url(company, "proposal-new", customer.pk), typed(company, changes)
    )


def resave(browser, proposal, changes=None):
    """Opens the saved proposal and posts the page back, as a browser would."""
    url = company_url(proposal.company, "proposal-edit", proposal.pk)
    page = browser.get(url).context
    return browser.post(url, page["form"].as_typed() | {"version": page["version"]} | (changes or {}))


def test_four_answers_make_a_sized_and_priced_proposal(save, customer):
    assert save().status_code == 302
    proposal = Proposal.objects.get()
    assert proposal.price == round(Decimal(str(proposal.kwp)) * 2910, 2)
    assert proposal.site == customer.sites.get(place="Rio de Janeiro, RJ")


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        (
            {"consumption-months": ["-5", *MONTHS[1:]]},
            "consumption-months",
            "January: This cannot be negative",
        ),
        ({"consumption-mode": "average", "consumption-average": "-300"}, "consumption-average", "negative"),
        (
            {"consumption-mode": "average", "consumption-average": "0"},
            "consumption-average",
            "no consumption",
        ),
        ({"consumption-mode": "bill", "consumption-bill": "20"}, "consumption-bill", "minimum bill"),
        ({"losses-losses": "1400"}, "losses-losses", "at most 90 %"),
        ({"site-place": "Manaus"}, "site-place", "no Light tariff for Manaus"),
        ({"site-place": "Xyzzy"}, "site-place", "No town"),
        ({"tariff-fio_b": "0.9"}, "tariff-fio_b", "part of TUSD"),
        ({"roofs-0-area": "1"}, "roofs-0-area", "too small"),
        ({"roofs": ["0", "77"], "roofs-0-panels": "4"}, "roofs-77-panels", "every roof"),
        ({"price-per_kwp": "2.91"}, "price-per_kwp", "at least"),
    ],
)
def test_bad_input_is_shown_beside_its_field_and_kept(browser, company, save, changes, field, words):
    assert words in live_state(browser, company, changes)["errors"][field]
    page = save(changes)
    assert words in page.context["form"].field_errors()[field]
    for value in changes.values():
        assert f'value="{value[0] if isinstance(value, list) else value}"' in page.text
    assert not Proposal.objects.exists()


def test_blank_boxes_show_what_they_stand_for(browser, company):
    hints = live_state(browser, company)["hints"]
    assert (hints["tariff-te"], hints["roofs-0-tilt"], hints["losses-losses"]) == ("0.302", "23", "14")


def test_fields_of_another_mode_are_ignored(browser, company):
    assert not live_state(browser, company, {"consumption-average": "nonsense"})["errors"]


def test_typed_panels_override_sizing(save):
    save({"roofs-0-panels": "12", "system-coverage": "50"})
    assert Proposal.objects.get().kwp == pytest.approx(7.02)


def test_saving_an_untouched_page_changes_nothing(browser, save):
    save({"tariff-icms": "20", "tariff-tusd_icms_exempt": "False", "roofs-0-horizon": "0; 10; 5; 0"})
    before = Proposal.objects.get()
    assert resave(browser, before).status_code == 302
    after = Proposal.objects.get()
    assert (after.document, after.version) == (before.document, 1)
    assert after.document["tariff"]["tusd_icms_exempt"] is False


def test_a_document_from_the_api_survives_the_builder(browser, customer):
    proposal = create_proposal(customer, rio_home(site={"latitude": -22.91, "longitude": -43.2}), None)
    assert resave(browser, proposal).status_code == 302
    assert send_proposal(proposal, None).result["offers"] == run_quote(rio_home())["offers"]


def test_a_stale_page_cannot_overwrite_newer_work(browser, save):
    save()
    proposal = Proposal.objects.get()
    resave(browser, proposal, {"roofs-0-panels": "10"})
    assert "Someone else saved" in resave(browser, proposal, {"roofs-0-panels": "11", "version": "1"}).text
    assert Proposal.objects.get().kwp == pytest.approx(5.85)


def test_another_companys_panel_is_refused(browser, company, other_company):
    with company_scope(other_company):
        theirs = Panel.objects.create(model="X", power_w=600, temp_coefficient=0, footprint_m2=3)
    assert "system-panel" in live_state(browser, company, {"system-panel": theirs.pk})["errors"]


def test_a_sent_proposal_does_not_move_when_its_tariff_is_edited(browser, company, save):
    save({"send": "1"})
    sent = Revision.objects.get()
    pages = [company_url(company, "proposal-detail", sent.proposal_id), f"/p/{sent.token}/"]
    TariffVersion.objects.update(te=Decimal("0.9"))
    assert [browser.get(url).context["shown"].result for url in pages] == [sent.result] * 2
    assert run_quote(sent.document)["months"] == sent.result["months"]

    revised = send_proposal(update_proposal(sent.proposal, sent.proposal.document), None)
    assert revised.number == 2
    assert revised.result["months"][0]["bill_before"] > sent.result["months"][0]["bill_before"]
    assert Revision.objects.get(number=1).result == sent.result


def test_sending_twice_makes_one_frozen_revision(save):
    save({"send": "1"})
    revision = send_proposal(Proposal.objects.get(), None)
    assert Revision.objects.count() == 1
    with pytest.raises(ValueError, match="frozen"):
        revision.save()


def test_only_drafts_can_be_deleted(browser, company, save):
    save({"send": "1"})
    save()
    for proposal in Proposal.objects.all():
        browser.post(company_url(company, "proposal-delete", proposal.pk))
    assert [proposal.status for proposal in Proposal.objects.all()] == ["sent"]


def test_new_proposals_start_from_the_owners_defaults(owner, company, save):
    browser, url = signed_in(owner), company_url(company, "proposal-settings")
    page = browser.get(url).context["form"].as_typed()
    changes = {
        "economics-escalation": "4.5",
        "replacements": [],
        "validity_days": "30",
        "workmanship_years": "2",
    }
    assert browser.post(url, page | changes).status_code == 302
    save()
    economics = Proposal.objects.get().document["economics"]
    assert economics["tariff_escalation"] == 0.045
    assert "replacements" not in economics


def test_a_price_left_blank_is_hinted_as_money(company, rep, catalogue, signed_in):
    hints = live_state(signed_in(rep), company, {"roofs-0-panels": "8"})["hints"]
    assert (hints["price-total"], hints["price-per_kwp"]) == ("13,618.80", "2,910")


def test_the_defaults_page_shows_what_a_blank_box_stands_for(company, owner, signed_in):
    page = signed_in(owner).get(company_url(company, "proposal-settings")).text
    assert re.search(r'name="losses-losses"[^>]* placeholder="14"', page)


def test_saving_and_sending_at_once_freezes_what_sending_later_would(save, rep):
    save({"send": "1"})
    revision = Revision.objects.get()
    assert revision.result["risk"]["draws"] == 1000 and revision.proposal.status == "sent"
    assert send_proposal(revision.proposal, rep) == revision


def test_a_calculation_that_another_save_has_overtaken_is_not_sent(save, company, rep):
    save({"roofs-0-panels": "8"})
    stale = Proposal.objects.get()
    figures = calculate(stale.document, company, risk=True)
    document = deepcopy(stale.document)
    document["system"]["roofs"][0]["panels"] = 12
    update_proposal(stale, document)
    assert send_proposal(stale, rep, calculation=figures).result["system"]["panels"] == 12


def test_a_refused_sending_leads_to_the_draft_that_was_saved(save, browser, company):
    save_rules(company, {"discount_limit": Decimal("0.05")})
    answer = save({"send": "1", "price-discount_share": "20"})
    assert answer.url == company_url(company, "proposal-detail", Proposal.objects.get(status="draft").pk)
    assert "approval before it is sent" in browser.get(answer.url).text
