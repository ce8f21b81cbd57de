"""Figures and messages that must stay as they were sent or saved."""

from decimal import Decimal

import pytest
from django.core import mail

from calculations import InputError
from proposals.closing.answers import ask
from proposals.drafts.services import create_proposal, update_proposal
from proposals.drafts.shown import shown_draft
from proposals.models import Client, Panel
from proposals.options.services import change_option, remove_option
from proposals.pipeline.dashboard import dashboard
from proposals.revisions.services import send_proposal
from tariffs.models import TariffVersion
from tenants import jobs
from tenants.models import Job
from tenants.routing import company_url
from tests.closing.deals import accept_as, fresh, home, pdf_text

LIGHT = {"code": "light", "connection": "three_phase"}


def test_the_dashboard_counts_what_was_sent(company, proposal, large, revision, rep):
    def values():
        board = dashboard(company)
        return {board.total.sent_value, board.waiting_value}

    update_proposal(proposal, home(price=9000))
    assert (values(), fresh(proposal).own_price) == ({13600}, 9000)
    change_option(large, recommend=True)
    remove_option(proposal)
    assert values() == {13600}
    with pytest.raises(InputError, match="keeps its currency"):
        update_proposal(proposal, home(tariff={"rule": "flat", "currency": "COP", "price": 900}))
    send_proposal(proposal, rep)
    assert values() == {17000}


@pytest.mark.parametrize(
    "others",
    [{"tariff_after": LIGHT}, {"units": [{"consumption": {"average_kwh": 200}, "tariff": LIGHT}]}],
    ids=["after", "unit"],
)
def test_any_of_a_drafts_tariffs_can_be_superseded(in_company, catalogue, others):
    document = home(12, years=2, offers=None, site={"place": "Rio de Janeiro, RJ"}) | others
    proposal = create_proposal(Client.objects.create(name="Cliente de teste"), document, None)
    saved = shown_draft(proposal).result["years"]
    TariffVersion.objects.update(te=Decimal("0.9"))
    assert shown_draft(proposal).result["years"] == saved
    with pytest.raises(InputError, match="Recalculate"):
        send_proposal(proposal, None)
    proposal = update_proposal(proposal, document)
    assert proposal.version == 2 and send_proposal(proposal, None).result["years"] != saved


def test_the_preview_stays_on_the_drafts_tariff(in_company, catalogue, rep, signed_in):
    panel = Panel.objects.create(model="P", power_w=585, footprint_m2=2, warranty_years=17)
    document = home(years=2, offers=None, site={"place": "Rio de Janeiro, RJ"}) | {"tariff": LIGHT}
    document["system"] = {"panel_id": panel.pk, "roofs": [{"panels": 8}]}
    proposal = create_proposal(Client.objects.create(name="Cliente de teste", language="en"), document, None)
    saved = shown_draft(proposal).result["years"][0]["bill_before"] / 12
    TariffVersion.objects.update(te=Decimal("0.9"))
    text = pdf_text(signed_in(rep).get(company_url(in_company, "proposal-preview-pdf", proposal.pk)))
    assert f"R${saved:,.0f}" in text and "17 years" in text


def test_a_notice_goes_once_though_its_job_runs_again(settings, revision):
    settings.SENDS_EMAIL = True
    ask(revision, "When?")
    job = Job.objects.get(kind="proposal_notice")
    # A worker that sends, and dies before the job is marked as done.
    Job.objects.filter(pk=job.pk).update(state="running", attempts=1)
    jobs.KINDS[job.kind].handler(fresh(job))
    Job.objects.filter(pk=job.pk).update(state="queued")
    jobs.run(job.pk)
    assert (len(mail.outbox), fresh(job).state) == (1, "done")


def test_the_pipeline_opens_the_accepted_option_and_its_offer_leads(
    client, company, proposal, large, revision, owner, signed_in
):
    accept_as(client, revision, option=2, offer=1)
    staff, address = signed_in(owner), company_url(company, "proposal-detail", large.pk)
    assert f'href="{address}"><b>' in staff.get(company_url(company, "proposal-list")).text
    assert staff.get(address).context["shown"].accepted == 1
    assert staff.get(company_url(company, "proposal-detail", proposal.pk)).context["shown"].accepted is None
