"""A real Celery worker over a Redis of its own, both stopped when the test ends."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
import redis
from django.db import connection


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"Waited {seconds} s in vain."
        time.sleep(0.1)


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


def _spare_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _answers(url):
    try:
        with redis.Redis.from_url(url) as client:
            return client.ping()
    except redis.ConnectionError:
        return False


def _test_database_url():
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return f"sqlite:///{name}"
    return urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()


@pytest.fixture
def redis_url(tmp_path):
    if not shutil.which("redis-server"):
        assert not os.environ.get("CI"), "CI needs redis-server."
        pytest.skip("redis-server is not installed")
    port = _spare_port()
    url = f"redis://127.0.0.1:{port}/0"
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", tmp_path]
    with running(command, stdout=subprocess.DEVNULL):
        wait_until(lambda: _answers(url), 20)
        yield url


@pytest.fixture
def worker_environment(redis_url, transactional_db, settings):
    """For processes that share the test's database and files, and send their jobs through Redis."""
    return os.environ | {
        "DJANGO_SETTINGS_MODULE": "config.settings",
        "DATABASE_URL": _test_database_url(),
        "GIRASSOL_DATA_DIR": str(settings.DATA_DIR),
        "REDIS_URL": redis_url,
    }


@pytest.fixture
def start_worker(worker_environment, settings):
    """A context manager, so that a test can first look at what waits for the worker."""
    command = [sys.executable, "-m", "celery", "-A", "config", "worker", "--concurrency=1"]
    command += ["--without-mingle", "--without-gossip"]
    return lambda: running(command, env=worker_environment, cwd=settings.BASE_DIR)
