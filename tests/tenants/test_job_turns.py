from datetime import timedelta

import pytest
from django.utils import timezone

from tenants import jobs
from tenants.models import Job
from tenants.scoping import company_scope


@pytest.fixture
def served(db, monkeypatch):
    """The jobs that have run, as (company, kind)."""
    served = []
    for queue in (jobs.QUICK, jobs.BULK):
        kind = jobs.Kind(lambda job: served.append((job.company.slug, job.kind)), None, 3, queue)
        monkeypatch.setitem(jobs.KINDS, queue, kind)
    return served


def add(company, kind, count=1, **fields):
    with company_scope(company):
        for _ in range(count):
            Job.objects.create(kind=kind, language="en", **fields)


def test_what_a_customer_waits_for_is_quick():
    quick = {name for name, kind in jobs.KINDS.items() if kind.queue == jobs.QUICK}
    assert {"proposal_pdf", "proposal_contract"} <= quick and "proposal_sizing" not in quick


def test_a_quick_job_does_not_wait_behind_bulk_ones(company, served):
    add(company, "bulk", 20)
    add(company, "quick")
    jobs.take_turn("quick")
    jobs.take_turn("quick")
    assert served == [("aurora", "quick")]


def test_companies_take_turns_whatever_their_backlog(company, other_company, served):
    add(company, "quick", 20)
    add(other_company, "quick", 2)
    for _ in range(6):
        jobs.take_turn("quick")
    assert [slug for slug, _kind in served] == ["aurora", "boreal", "aurora", "boreal", "aurora", "aurora"]


def test_one_company_cannot_hold_every_bulk_worker(company, other_company, served, settings):
    add(company, "bulk", settings.BULK_JOBS_PER_COMPANY, state="running")
    add(company, "bulk", 3)
    add(other_company, "bulk")
    jobs.take_turn("bulk")
    jobs.take_turn("bulk")
    assert served == [("boreal", "bulk")]

    # With a place free, one message is enough: each job that ends offers the next turn.
    Job._base_manager.filter(state="running").update(state="done")
    jobs.take_turn("bulk")
    assert served[1:] == [("aurora", "bulk")] * 3


def test_a_failed_attempt_waits_out_its_pause(company, served):
    add(company, "quick", due_at=timezone.now() + timedelta(minutes=1))
    jobs.take_turn("quick")
    assert served == []


def test_a_silent_quick_job_is_given_up_sooner(company, served):
    for kind in ("quick", "bulk"):
        add(company, kind, state="running", attempts=1, heartbeat_at=timezone.now() - timedelta(minutes=2))
    jobs.sweep()
    assert served == [("aurora", "quick")]
