from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db.models import F
from django.urls import reverse

from operations import periodic
from operations.models import Chore
from tenants.models import Job, User
from tests.world import signed_in


def cron(minutes_later=0):
    Chore.objects.update(due_at=F("due_at") - timedelta(minutes=minutes_later))
    call_command("periodic", verbosity=2, stdout=(out := StringIO()))
    return [line.removeprefix("Done: ") for line in out.getvalue().splitlines()]


def test_one_command_does_each_task_when_it_is_due(db):
    assert cron() == list(periodic.SCHEDULES)
    assert cron() == []
    assert cron(1) == ["jobs", "webhooks"]
    assert cron(60) == ["jobs", "webhooks", "uploads", "fleet"]
    assert cron(24 * 60) == list(periodic.SCHEDULES)


def test_a_task_that_fails_stops_no_other_and_comes_back_within_the_hour(db, monkeypatch):
    monkeypatch.setitem(periodic.SCHEDULES, "irradiation", periodic.Schedule("builtins.len", periodic.DAY))
    with pytest.raises(CommandError, match="Failed: irradiation"):
        cron()
    assert [chore.name for chore in Chore.objects.filter(succeeded_at=None)] == ["irradiation"]
    monkeypatch.undo()
    assert "irradiation" not in cron(30) and "irradiation" in cron(30)


def test_platform_staff_see_failed_jobs_and_start_them_again(in_company):
    job = Job.objects.create(kind="proposal_pdf", language="en", state="failed", payload={"to": "a-secret"})
    staff = signed_in(User.objects.create_superuser("staff@example.com", "a long test password"))
    jobs_page = reverse("admin:tenants_job_changelist")
    page = staff.get(jobs_page, {"state__exact": "failed"}).text
    assert "proposal_pdf" in page and in_company.name in page
    assert "a-secret" not in page + staff.get(reverse("admin:tenants_job_change", args=[job.pk])).text

    staff.post(jobs_page, {"action": "retry", "_selected_action": job.pk})
    assert Job.objects.get().state == "queued"
    assert "No periodic work has run" in staff.get(reverse("admin:operations_chore_changelist")).text
