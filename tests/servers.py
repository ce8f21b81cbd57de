"""PostgreSQL and Redis servers of the tests' own, on spare loopback ports.

`python -m tests.servers COMMAND...` runs a command with DATABASE_URL set to such a PostgreSQL.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

import psycopg
import pytest
import redis
import requests


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"Waited {seconds} s in vain."
        time.sleep(0.1)


def spare_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def answers(url):
    try:
        return requests.get(url, timeout=60).ok
    except requests.ConnectionError:
        return False


def needs(program, found):
    if not found:
        assert not os.environ.get("CI"), f"CI needs {program}."
        pytest.skip(f"{program} is not installed")


def postgres_programs():
    # Debian keeps the server's programs off the PATH.
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"))
    found = shutil.which("pg_ctl") or (debian and debian[-1])
    return Path(found).resolve().parent if found else None


class Postgres:
    def __init__(self, folder, durable):
        self.folder, self.port, self.durable = folder, spare_port(), durable
        # PostgreSQL refuses to run as root.
        self.user = "postgres" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(folder, self.user)
        self._run("initdb", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--no-sync")

    def _run(self, program, *arguments):
        command = [postgres_programs() / program, "--pgdata", self.folder, *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k {self.folder} -c fsync={self.durable}"
        self._run("pg_ctl", "--options", options, "--log", self.folder / "log", "--wait", "start")

    def stop(self):
        self._run("pg_ctl", "--mode=fast", "--wait", "stop")

    def url(self, name="postgres"):
        return f"postgres://postgres@127.0.0.1:{self.port}/{name}"

    def execute(self, sql, values=None):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            return connection.execute(sql, values).rowcount

    def new_database(self):
        name = f"girassol_{uuid4().hex}"
        self.execute(f"CREATE DATABASE {name}")
        return self.url(name)


@contextmanager
def private_postgres(durable=False):
    with tempfile.TemporaryDirectory(prefix="girassol-postgres-") as folder:
        server = Postgres(Path(folder), durable)
        server.start()
        try:
            yield server
        finally:
            server.stop()


class Redis:
    """Keeps nothing on disk, so a restart loses every message."""

    def __init__(self, folder):
        self.folder, self.port, self.process = folder, spare_port(), None
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", "", "--dir", self.folder]
        self.process = subprocess.Popen(["redis-server", *options], stdout=subprocess.DEVNULL)
        wait_until(self._answers, 20)

    def stop(self):
        self.process.kill()
        self.process.wait()

    def client(self):
        return redis.Redis.from_url(self.url)

    def _answers(self):
        try:
            with self.client() as client:
                return client.ping()
        except redis.ConnectionError:
            return False


@contextmanager
def private_redis():
    with tempfile.TemporaryDirectory(prefix="girassol-redis-") as folder:
        server = Redis(folder)
        server.start()
        try:
            yield server
        finally:
            server.stop()


@pytest.fixture(scope="session")
def postgres():
    needs("PostgreSQL", postgres_programs())
    with private_postgres() as server:
        yield server


@pytest.fixture
def redis_server():
    needs("redis-server", shutil.which("redis-server"))
    with private_redis() as server:
        yield server


if __name__ == "__main__":
    with private_postgres() as server:
        sys.exit(subprocess.call(sys.argv[1:], env=os.environ | {"DATABASE_URL": server.new_database()}))
