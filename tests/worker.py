"""A real Celery worker over a Redis of its own, both stopped when the test ends."""

import os
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from django.conf import settings as django_settings
from django.db import connection

from tests.servers import wait_until as wait_until


@contextmanager
def running(command, **options):
    process = subprocess.Popen(command, **options)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _test_database_url():
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return f"sqlite:///{name}"
    return urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()


def process_environment(redis_url):
    """For processes that share the test's database and files, and send their jobs through Redis."""
    return os.environ | {
        "DJANGO_SETTINGS_MODULE": "config.settings",
        "DATABASE_URL": _test_database_url(),
        "GIRASSOL_DATA_DIR": str(django_settings.DATA_DIR),
        "REDIS_URL": redis_url,
    }


@pytest.fixture
def redis_url(redis_server):
    return redis_server.url


@pytest.fixture
def worker_environment(redis_url, transactional_db):
    return process_environment(redis_url)


@pytest.fixture
def start_worker(worker_environment, settings):
    """A context manager, so that a test can first look at what waits for the worker."""
    command = [sys.executable, "-m", "celery", "-A", "config", "worker", "--concurrency=1"]
    command += ["--without-mingle", "--without-gossip"]
    return lambda: running(command, env=worker_environment, cwd=settings.BASE_DIR)
