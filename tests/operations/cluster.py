"""gunicorn, a Celery worker and Redis as real processes round the test database, with ways to harm each."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from datetime import timedelta

import psycopg
import requests
from celery import Celery
from django.conf import settings
from django.db import connection
from django.db.models import F
from django.utils import timezone

from operations.models import Chore
from operations.periodic import SCHEDULES
from tenants.models import Job
from tests.servers import answers, spare_port, wait_until
from tests.worker import process_environment


class Process:
    """A command with all its children."""

    def __init__(self, arguments, environment):
        self.command, self.environment = [sys.executable, *arguments], environment
        self.start()

    def start(self):
        options = {"env": self.environment, "cwd": settings.BASE_DIR, "start_new_session": True}
        self.process = subprocess.Popen(self.command, **options)

    def signal(self, number):
        os.killpg(self.process.pid, number)

    def kill(self):
        self.signal(signal.SIGKILL)
        self.process.wait()


class Cluster:
    def __init__(self, redis, stack):
        self.redis, port = redis, spare_port()
        self.site = f"http://127.0.0.1:{port}"
        self.environment = process_environment(redis.url) | {
            "JOB_RETRY_SECONDS": "0.2",
            "WEB_CONCURRENCY": "1",
        }
        self.web = Process(["manage.py", "serve", "--no-migrate", "--port", str(port)], self.environment)
        stack.callback(self.web.kill)
        worker = ["-m", "celery", "-A", "config", "worker", "--concurrency=2", "--without-mingle"]
        self.worker = Process(worker, self.environment)
        stack.callback(self.worker.kill)
        wait_until(lambda: answers(self.site))

    def api(self, secret):
        def call(method, path, **body):
            headers = {"Authorization": f"Bearer {secret}", "Accept-Language": "en"}
            return requests.request(
                method, f"{self.site}/api/v1/{path}", json=body or None, headers=headers, timeout=60
            )

        return call

    def publish(self, task, arguments=(), **options):
        with Celery(broker=self.redis.url, set_as_current=False) as app:
            app.send_task(task, arguments, **options)

    def waiting_messages(self):
        with self.redis.client() as client:
            return client.llen("quick") + client.llen("bulk")

    def minutes_later(self):
        """Ages the jobs, then sends the message that beat sends."""
        Job._base_manager.update(heartbeat_at=F("heartbeat_at") - timedelta(minutes=10))
        tomorrow = timezone.now() + timedelta(days=1)
        Chore.objects.bulk_create(Chore(name, tomorrow) for name in SCHEDULES if name != "jobs")
        [entry] = settings.CELERY_BEAT_SCHEDULE.values()
        self.publish(entry["task"], **entry["options"])

    @contextmanager
    def worker_paused(self):
        self.worker.signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.worker.signal(signal.SIGCONT)

    @contextmanager
    def stuck_in_a_pdf(self, send):
        """Holds the worker where it has rendered the PDF and is about to store it."""
        with psycopg.connect(self.environment["DATABASE_URL"], application_name="test") as holder:
            with self.worker_paused():
                revision = send()
                holder.execute("SELECT FROM proposals_revision WHERE id = %s FOR UPDATE", [revision["id"]])
            wait_until(lambda: _on_others("pid", "wait_event_type = 'Lock'"))
            yield revision

    def drop_connections(self):
        """Returns how many the web and the worker lost."""
        return _on_others("pg_terminate_backend(pid, 5000)", "application_name <> 'test'")


def _on_others(action, condition):
    ours = "datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {action} FROM pg_stat_activity WHERE {ours} AND {condition}")
        return cursor.rowcount
