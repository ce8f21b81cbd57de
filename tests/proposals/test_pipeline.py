from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from calculations.errors import InputError
from proposals.drafts.services import create_proposal
from proposals.models import Activity, Client, Proposal
from proposals.pipeline import services
from proposals.pipeline.dashboard import dashboard
from proposals.pipeline.stages import start_of
from proposals.revisions.services import send_proposal
from tenants.routing import company_url
from tests.calculations.cases import rio_home

pytestmark = pytest.mark.usefixtures("in_company")


def deal(status="draft", name="Test client", **values):
    usual = {"number": Proposal.objects.count() + 1, "kwp": 5, "price": 1000, "currency": "BRL"}
    return Proposal.objects.create(
        client=Client.objects.create(name=name), status=status, document={}, **(usual | values)
    )


def test_stages_expire_by_the_calendar_and_leave_options_out(company, rep, signed_in, api_client):
    today = timezone.localdate()
    main = deal("sent", valid_until=today)
    deal("sent", main=main, valid_until=today)
    lapsed = deal("viewed", valid_until=today - timedelta(1))
    deal("accepted", valid_until=today - timedelta(1))
    api = api_client(company, "rep")
    counts = {row["stage"]: row["count"] for row in api.get(reverse("api-pipeline-stages")).json()}
    assert counts == {"draft": 0, "sent": 1, "viewed": 0, "accepted": 1, "lost": 0, "expired": 1}
    page = signed_in(rep).get(company_url(company, "proposal-list"), {"stage": "expired"})
    assert list(page.context["proposals"]) == [lapsed]
    assert 'badge-warning">Expired' in page.text


def test_search_and_filters(company, rep, signed_in, api_client):
    deal(name="João <b>Conceição</b>", author=rep)
    deal(name="Other")
    api, today = api_client(company), timezone.localdate()

    def found(**query):
        return [row["number"] for row in api.get(reverse("api-pipeline-list"), query).json()["results"]]

    assert found(q="conceicao JOAO") == found(rep=rep.pk) == found(q="0001") == [1]
    assert found(since=today, until=today) == [2, 1]
    assert found(until=today - timedelta(1)) == []
    assert api.get(reverse("api-pipeline-list"), {"since": "0001-01-01"}).status_code == 400
    page = signed_in(rep).get(company_url(company, "proposal-list"), {"since": "x", "rep": "9" * 30})
    assert set(page.context["form"].errors) == {"since", "rep"}
    assert "&lt;b&gt;Conceição" in page.text


def test_losing_and_reopening(company, api_client):
    proposal = create_proposal(Client.objects.create(name="Test client"), rio_home(years=1), None)
    option, api = deal(main=proposal), api_client(company, "rep")
    lose, reopen = (reverse(f"api-pipeline-{name}", args=[proposal.pk]) for name in ("lose", "reopen"))
    assert api.post(lose, {"reason": " "}).status_code == api.post(reopen).status_code == 400
    assert api.post(lose, {"reason": "Price"}).json()["lost_reason"] == "Price"
    assert Proposal.objects.get(pk=option.pk).status == "lost"
    assert api.post(reopen).json()["stage"] == "draft"
    option.delete()
    send_proposal(proposal, None)
    Activity.objects.create(proposal=proposal, kind="viewed")
    reopened = services.reopen(services.mark_lost(proposal, "Price"))
    assert (reopened.status, reopened.lost_reason, reopened.decided_at) == ("viewed", "", None)
    with pytest.raises(InputError):
        services.mark_lost(deal("accepted"), "Price")


def test_the_dashboard_by_month_and_rep(company, rep, owner, api_client):
    first = start_of(timezone.localdate().replace(day=1))
    # Already this month in UTC, but not on the portal's clock.
    before = first - timedelta(minutes=1)
    won = deal("accepted", author=rep, sent_at=before, decided_at=first, price="20000.10", kwp=7.5)
    deal("accepted", main=won, author=rep, sent_at=before, decided_at=first)
    deal("lost", author=rep, sent_at=before, decided_at=before, lost_reason="Price")
    deal("sent", author=owner, sent_at=first, price=3000)
    deal("sent", author=owner, sent_at=first, currency="EUR")
    deal("accepted", sent_at=first - timedelta(400), decided_at=first - timedelta(400))
    deal()
    board = api_client(company).get(reverse("api-pipeline-dashboard"), {"months": 2}).json()
    keys = ("sent", "sent_value", "conversion", "won", "won_value", "won_kwp", "lost")
    assert [[row[key] for key in keys] for row in (*board["months"], *board["reps"], board["total"])] == [
        [2, 21000.10, 0.5, 0, 0, 0, 1],
        [2, 3000, 0, 1, 20000.10, 7.5, 0],
        [2, 21000.10, 0.5, 1, 20000.10, 7.5, 1],
        [2, 3000, 0, 0, 0, 0, 0],
        [4, 24000.10, 0.25, 1, 20000.10, 7.5, 1],
    ]
    assert (board["waiting"], board["waiting_value"], board["in_other_currencies"]) == (2, 3000, 1)
    assert board["lost_reasons"] == [{"reason": "Price", "count": 1}]
    assert dashboard(company, rep=owner.pk).total.sent == 2


def test_queries_do_not_grow_with_proposals(company, rep, owner, signed_in, api_client):
    browser, api, now = signed_in(rep), api_client(company), timezone.now()

    def queries():
        with CaptureQueriesContext(connection) as captured:
            for name in ("proposal-list", "sales-dashboard", "client-list"):
                assert browser.get(company_url(company, name)).status_code == 200
            for name in ("list", "stages", "dashboard"):
                assert api.get(reverse(f"api-pipeline-{name}")).status_code == 200
        return len(captured)

    deal("sent", author=rep, sent_at=now)
    few = queries()
    for days, status in enumerate(Proposal.Status.values * 10):
        deal(status, author=[rep, owner][days % 2], sent_at=now - timedelta(days), decided_at=now)
    assert queries() <= few
