from io import BytesIO

import pytest
from pypdf import PdfReader

from proposals.drafts.services import create_proposal, delete_draft, update_proposal
from proposals.models import Client, RiskAnalysis
from proposals.revisions.services import send_proposal
from proposals.risk.services import current_result, start_analysis
from tenants import jobs
from tenants.models import Job, Membership
from tenants.routing import company_url
from tests.calculations.cases import rio_home
from tests.proposals.test_offers_shown import PPA, PURCHASE, quote
from tests.proposals.test_pdf import pages
from tests.world import api_client, signed_in


@pytest.fixture
def proposal(in_company):
    return create_proposal(Client.objects.create(name="Cliente"), quote(PURCHASE, PPA), None)


def analyse(proposal):
    start_analysis(proposal, None)
    jobs.run(Job.objects.first().pk)


def test_the_api_starts_one_job_and_reads_what_the_key_may_see(company, proposal):
    rep, url = api_client(company, "rep"), f"/api/v1/proposals/{proposal.pk}/risk/"
    assert rep.get(url).json()["job"] is None
    started = rep.post(url)
    assert (started.status_code, started.json()["risk"]) == (202, None)
    assert rep.post(url).json() == started.json()
    jobs.run(started.json()["job"])
    assert (Job.objects.get().state, Job.objects.get().result) == ("done", None)
    assert rep.get(url).json()["risk"]["draws"] == 1000 and "investor" not in rep.get(url).text
    assert "investor" in api_client(company).get(url).json()["risk"]["offers"][1]


def test_an_analysis_goes_stale_with_the_proposal(company, rep, proposal):
    analyse(proposal)
    browser, url = signed_in(rep), company_url(company, "proposal-risk", proposal.pk)
    assert [browser.get(url, {"offer": given}).context["chosen"].index for given in ("1", "7", "x")] == [
        1,
        0,
        0,
    ]
    assert current_result(proposal)["risk"]

    changed = update_proposal(proposal, quote(PPA))
    assert browser.get(url).context["is_stale"] and "P90" not in browser.get(url).text
    answer = api_client(company).get(f"/api/v1/proposals/{proposal.pk}/risk/").json()
    assert (answer["is_stale"], answer["risk"], current_result(changed)["risk"]) == (True, None, None)


def test_a_sent_proposals_analysis_agrees_with_what_the_customer_has(in_company, catalogue):
    document = rio_home(years=5, tariff={"code": "light", "connection": "two_phase"})
    proposal = create_proposal(Client.objects.create(name="Cliente"), document, None)
    revision = send_proposal(proposal, None)
    analyse(proposal)
    assert RiskAnalysis.objects.get().result["risk"] == revision.result["risk"]


def test_a_job_outlives_its_draft_quietly(proposal):
    start_analysis(proposal, None)
    delete_draft(proposal)
    jobs.run(Job.objects.get().pk)
    assert Job.objects.get().state == "done"


def test_a_rep_sees_the_investors_side_only_once_granted(company, rep, proposal):
    browser, url = signed_in(rep), company_url(company, "proposal-investor", proposal.pk)
    api = f"/api/v1/proposals/{proposal.pk}/investor/"
    assert (browser.get(url).status_code, api_client(company, "rep").get(api).status_code) == (403, 403)
    Membership.objects.update(sees_confidential=True)
    # −1,000, then 180 a year: after year 9 one payment is left, worth 180 / 1.1234.
    assert browser.get(url).context["chosen"].table.rows[9].cells[-1] == "160"
    [offer] = api_client(company, "rep", sees_confidential=True).get(api).json()["offers"]
    assert (offer["index"], offer["investor"]["payback_years"]) == (1, pytest.approx(1000 / 180))


def test_the_investors_report_is_marked_on_every_page(company, proposal):
    analyse(proposal)
    response = api_client(company).get(
        f"/api/v1/proposals/{proposal.pk}/investor/pdf/", headers={"accept-language": "en"}
    )
    flows, risk = pages(PdfReader(BytesIO(response.getvalue())))
    assert "Confidential" in flows and "12.34%" in flows and "Buy-out value" in flows
    assert "Confidential" in risk and "P90" in risk
