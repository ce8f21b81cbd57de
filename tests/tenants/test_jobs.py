import os
import socket
import subprocess
import sys

import pytest
from django.utils import timezone, translation

from calculations.errors import refusal
from tenants import jobs
from tenants.access import Permission
from tenants.models import Job
from tenants.scoping import open_company

HTMX = {"HX-Request": "true"}


@pytest.fixture
def handle():
    """Registers the test's handler, and returns the attempts on which it ran."""

    def handle(handler):
        attempts = []

        @jobs.job_handler("test", permission=Permission.SELL)
        def recording(job):
            attempts.append(job.attempts)
            return handler(job)

        return attempts

    yield handle
    del jobs.KINDS["test"]


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    def committed(action, *args, **kwargs):
        with django_capture_on_commit_callbacks(execute=True):
            return action(*args, **kwargs)

    return committed


def test_a_job_runs_once_after_commit_in_its_company_and_language(company, handle):
    attempts = handle(
        lambda job: {"in": open_company().slug, "language": translation.get_language()} | job.payload
    )
    with translation.override("pt-br"):
        job = jobs.enqueue(company, "test", {"n": 1})
    assert attempts == []
    jobs.run(job.pk)
    jobs.run(job.pk)
    job.refresh_from_db()
    assert attempts == [1]
    assert (job.state, job.progress, job.result) == ("done", 1, {"in": "aurora", "language": "pt-br", "n": 1})


def test_a_crash_is_tried_three_times_and_not_disclosed(company, handle, committed):
    attempts = handle(lambda job: {}["/secret/path"])
    job = committed(jobs.enqueue, company, "test", {})
    assert attempts == [1, 2, 3]
    assert job.state == "failed" and "secret" not in job.error


def test_bad_input_fails_at_once_and_the_page_offers_a_retry(company, rep, signed_in, handle, committed):
    def refuse(job):
        raise refusal("file", "Line {line} is <odd>.", line=3)

    attempts = handle(refuse)
    job = committed(jobs.enqueue, company, "test", {})
    client, url = signed_in(rep), f"/c/aurora/jobs/{job.pk}/"
    page = client.get(url, headers=HTMX).text
    assert attempts == [1] and "Line 3 is &lt;odd&gt;." in page and "hx-trigger" not in page

    handle(lambda job: None)
    committed(client.post, url + "retry/", headers=HTMX)
    assert client.get(url, headers=HTMX)["HX-Refresh"] == "true"


def test_cancelling_stops_a_handler_at_its_next_report(company, api_client, handle, committed):
    client, seen = api_client(company, "rep"), []

    def work(job):
        url = f"/api/v1/jobs/{job.pk}/"
        job.report(0.25)
        seen.append(client.get(url).json()["progress"])
        client.post(url + "cancel/")
        job.report(0.5)
        seen.append("went on")

    handle(work)
    job = committed(jobs.enqueue, company, "test", {})
    assert (job.state, seen) == ("cancelled", [0.25])
    assert client.post(f"/api/v1/jobs/{job.pk}/cancel/").status_code == 400


def test_a_worker_given_up_for_dead_cannot_overwrite_its_successor(company, handle, committed):
    def work(job):
        if job.attempts == 1:
            Job.objects.update(heartbeat_at=timezone.now() - 2 * jobs.DEAD_AFTER)
            jobs.sweep()
        return {"attempt": job.attempts}

    handle(work)
    assert committed(jobs.enqueue, company, "test", {}).result == {"attempt": 2}


def test_the_sweep_takes_only_what_was_lost(in_company, handle):
    handle(lambda job: None)
    long_ago = timezone.now() - 2 * jobs.DEAD_AFTER
    cases = [
        ({"state": "queued", "heartbeat_at": long_ago}, "done"),
        ({"state": "running", "heartbeat_at": long_ago, "attempts": 1}, "done"),
        ({"state": "running", "heartbeat_at": long_ago, "attempts": 3}, "failed"),
        ({"state": "cancelled", "heartbeat_at": long_ago}, "cancelled"),
        ({"state": "queued"}, "queued"),
        ({"state": "running"}, "running"),
    ]
    for fields, _state in cases:
        Job.objects.create(kind="test", language="en", **fields)
    assert jobs.sweep() == 2
    assert [job.state for job in Job.objects.order_by("pk")] == [state for _fields, state in cases]


def test_a_platform_job_belongs_to_no_company(in_company, api_client, handle, committed):
    handle(lambda job: {"open": open_company()})
    job = committed(jobs.enqueue, None, "test", {})
    assert (job.company, job.result) == (None, {"open": None})
    assert api_client(in_company).get(f"/api/v1/jobs/{job.pk}/").status_code == 404


def test_a_broker_that_is_down_leaves_the_job_waiting(tmp_path, settings):
    script = """
from django.core.management import call_command
from tenants import jobs
call_command("migrate", "tenants", verbosity=0)
jobs.job_handler("test")(print)
job = jobs.enqueue(None, "test", {})
job.refresh_from_db()
print(job.state)
"""
    # A port that is ours, and on which nothing listens.
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        environment = os.environ | {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "GIRASSOL_DATA_DIR": str(tmp_path),
            "DATABASE_URL": f"sqlite:///{tmp_path / 'db.sqlite3'}",
            "REDIS_URL": f"redis://127.0.0.1:{reserved.getsockname()[1]}/0",
        }
        command = [sys.executable, "manage.py", "shell", "--no-imports", "-c", script]
        ran = subprocess.run(
            command, cwd=settings.BASE_DIR, env=environment, capture_output=True, text=True, timeout=120
        )
    assert ran.stdout == "queued\n" and "waits for the sweep" in ran.stderr, ran.stderr
