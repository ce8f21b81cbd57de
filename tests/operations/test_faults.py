"""Real processes, harmed. `make test-postgres` runs these on a PostgreSQL of its own."""

from contextlib import ExitStack
from io import BytesIO
from pathlib import Path

import pytest
import requests
from django.db import connection
from django.urls import reverse
from pypdf import PdfReader

from monitoring.models import Plant
from proposals.models import Acceptance, Client, Proposal, Revision
from tenants.api_keys import create_api_key
from tenants.models import Job
from tests.calculations.cases import rio_home
from tests.monitoring.plants import simple_plant
from tests.operations.cluster import Cluster
from tests.servers import private_redis, wait_until

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.skipif(connection.vendor != "postgresql", reason="make test-postgres runs the fault tests"),
]


@pytest.fixture(scope="module")
def cluster(django_db_setup):
    with ExitStack() as stack:
        yield Cluster(stack.enter_context(private_redis()), stack)


@pytest.fixture
def api(cluster, in_company):
    yield cluster.api(create_api_key(in_company, "Test key", "owner")[1])
    # The tables are about to be emptied, which a running job would deadlock with.
    wait_until(lambda: not cluster.waiting_messages() and not Job.objects.filter(state="running"))


@pytest.fixture
def send(api):
    def send():
        client = Client.objects.create(name="Cliente demo")
        proposal = api("POST", "proposals/", client=client.pk, document=rio_home()).json()
        sent = api("POST", f"proposals/{proposal['id']}/send/")
        assert sent.ok, sent.text
        return sent.json()

    return send


def ended(*job_ids):
    jobs = Job.objects.filter(pk__in=job_ids) if job_ids else Job.objects.all()
    wait_until(lambda: not any(job.is_active for job in jobs.all()))
    return [(job.state, job.attempts) for job in jobs.all()]


def has_one_pdf(revision):
    stored = Revision.objects.get(pk=revision["id"]).pdf
    download = requests.get(revision["customer_url"] + "pdf/", timeout=60).content
    return (
        download == stored.read() and "Cliente demo" in PdfReader(BytesIO(download)).pages[0].extract_text()
    )


def accept(cluster, revision):
    token = Revision.objects.get(pk=revision["id"]).token
    address = cluster.site + reverse("customer-accept", args=[token], query={"option": 1, "offer": 0})
    with requests.Session() as customer:
        customer.get(address, timeout=60)
        form = {
            "name": "Cliente demo",
            "agrees": "on",
            "csrfmiddlewaretoken": customer.cookies.get("csrftoken"),
        }
        return customer.post(address, form, timeout=60)


def add_readings(api):
    plant = Plant.objects.first() or simple_plant()
    series = {"start": "2026-03-01T12:00", "step_minutes": 15, "kwh": [1.5, 1, 0.5]}
    return api("POST", f"plants/{plant.pk}/readings/", series=series)


def measured_kwh(api):
    years = api("GET", f"plants/{Plant.objects.get().pk}/yields/?period=year").json()["results"]
    return pytest.approx(sum(year["measured_kwh"] or 0 for year in years))


def test_a_worker_killed_mid_job(cluster, send):
    with cluster.stuck_in_a_pdf(send) as revision:
        cluster.worker.kill()
    cluster.worker.start()
    assert Job.objects.get().state == "running"

    cluster.minutes_later()
    assert ended() == [("done", 2)] and has_one_pdf(revision)


def test_redis_down_when_jobs_are_sent(cluster, api, send):
    cluster.redis.stop()
    try:
        revision = send()
        assert accept(cluster, revision).ok and add_readings(api).ok
        assert {job.state for job in Job.objects.all()} == {"queued"}
    finally:
        cluster.redis.start()

    cluster.minutes_later()
    assert set(ended()) == {("done", 1)} and has_one_pdf(revision)
    assert Acceptance.objects.get().contract and measured_kwh(api) == 3
    # The web process finds the broker again by itself.
    assert ended(send()["pdf_job"]) == [("done", 1)]


def test_redis_restarted_with_a_full_queue(cluster, send):
    with cluster.worker_paused():
        revisions = [send() for _ in range(5)]
        assert cluster.waiting_messages() >= 4
        cluster.redis.stop()
        cluster.redis.start()
        assert cluster.waiting_messages() == 0

    cluster.minutes_later()
    assert ended() == [("done", 1)] * 5 and all(map(has_one_pdf, revisions))


def test_postgres_drops_every_connection(cluster, api, send):
    assert add_readings(api).ok
    with cluster.stuck_in_a_pdf(send) as revision:
        assert cluster.drop_connections() >= 2

    assert ended(revision["pdf_job"]) == [("done", 2)] and has_one_pdf(revision)
    assert accept(cluster, revision).ok and add_readings(api).ok
    ended()
    assert Proposal.objects.get().status == "accepted" and Acceptance.objects.get().contract
    assert measured_kwh(api) == 3


def test_a_task_delivered_twice(cluster, send):
    with cluster.worker_paused():
        revision = send()
        for _ in range(3):
            cluster.publish("tenants.jobs.take_turn", ["quick"], queue="quick")

    assert ended() == [("done", 1)] and has_one_pdf(revision)


def test_a_job_that_always_fails_says_so_and_can_be_retried(cluster, api, send, settings):
    files = Path(settings.MEDIA_ROOT)
    files.mkdir(exist_ok=True)
    away = files.rename(files.with_name("files-away"))
    files.write_text("A file, where the folder should be.")
    try:
        revision = send()
        assert ended() == [("failed", 3)]
        shown = api("GET", f"jobs/{revision['pdf_job']}/").json()
        assert shown["state"] == "failed" and "Try again" in shown["error"]
    finally:
        files.unlink()
        away.rename(files)

    assert api("POST", f"jobs/{revision['pdf_job']}/retry/").ok
    assert ended() == [("done", 1)] and has_one_pdf(revision)
