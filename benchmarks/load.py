"""Fifty reps at work on the production set-up, all on loopback: gunicorn, PostgreSQL, Redis and a worker."""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from copy import deepcopy
from dataclasses import dataclass
from typing import Any
from urllib.parse import urljoin

import numpy as np
import psycopg
import requests

from benchmarks.harness import Measure
from calculations.notes import Json
from tests.servers import answers, private_postgres, private_redis, spare_port, wait_until
from tests.worker import running

COMPANIES, REPS_EACH, SECONDS, EVERY_SECONDS = 10, 5, 120, 10
# What the answer to each step must show.
PROOF = {"quote": 'data-figure="npv"', "save": "notice-success", "send": "/p/"}
STEPS = tuple(PROOF)


@dataclass(frozen=True)
class Action:
    step: str
    seconds: float
    seconds_to_page: float
    """With the page that the answer redirects to."""
    is_sound: bool
    shows_another_company: bool


class Rep:
    """Posts what the builder posts, and follows the redirect as a browser does."""

    def __init__(self, site: str, given: Json) -> None:
        self.site, self.given, self.browser = site, given, requests.Session()
        token = secrets.token_hex(16)
        self.browser.cookies.update({"sessionid": given["session"], "csrftoken": token})
        self.browser.headers["X-CSRFToken"] = token
        self.draft: str = given["new"]
        self.version: Json = {}

    def act(self, step: str, due: float) -> Action:
        """Timed from when it was due, so that a slow answer cannot hide the delay of the next."""
        time.sleep(max(due - time.monotonic(), 0))
        address = self.given["calculate"] if step == "quote" else self.draft
        typed = self.given["typed"] | self.version | ({"send": "1"} if step == "send" else {})
        try:
            answer = self.browser.post(urljoin(self.site, address), typed, timeout=30, allow_redirects=False)
            seconds, is_redirected = time.monotonic() - due, answer.is_redirect
            if answer.next:
                answer = self.browser.send(answer.next, timeout=30)
        except requests.RequestException:
            return Action(step, time.monotonic() - due, time.monotonic() - due, False, False)
        seconds_to_page = time.monotonic() - due
        if step != "quote":
            self.draft, self.version = (
                (answer.url, {"version": 1}) if step == "save" else (self.given["new"], {})
            )
        page = answer.text
        is_sound = answer.ok and PROOF[step] in page and is_redirected == (step != "quote")
        others = set(re.findall(r"Load firm \d+", page)) - {self.given["company"]}
        return Action(step, seconds, seconds_to_page, is_sound, bool(others))


def _call(environment: dict[str, str], expression: str) -> Any:
    script = (
        f"import json; from benchmarks._sales_floor import *; print(json.dumps({expression}, default=str))"
    )
    command = [sys.executable, "manage.py", "shell", "-v0", "-c", script]
    return json.loads(subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout)


@contextmanager
def _production() -> Iterator[tuple[str, dict[str, str]]]:
    with ExitStack() as stack:
        port = spare_port()
        environment = os.environ | {
            "PRODUCTION": "true",
            "HTTPS": "false",
            "SECRET_KEY": secrets.token_urlsafe(50),
            "ALLOWED_HOSTS": "127.0.0.1",
            "GIRASSOL_DATA_DIR": stack.enter_context(tempfile.TemporaryDirectory()),
            "DATABASE_URL": stack.enter_context(private_postgres(durable=True)).new_database(),
            "REDIS_URL": stack.enter_context(private_redis()).url,
        }
        web = [sys.executable, "manage.py", "serve", "--port", str(port)]
        stack.enter_context(running(web, env=environment, stdout=subprocess.DEVNULL))
        wait_until(lambda: answers(f"http://127.0.0.1:{port}/readyz"))
        worker = [sys.executable, "-m", "celery", "-A", "config", "worker", "--concurrency=2"]
        # The worker shares the web's cores, so it gives way.
        lowest_priority = ["chrt", "--idle", "0"] if shutil.which("chrt") else ["nice"]
        stack.enter_context(running(lowest_priority + worker, env=environment, stdout=subprocess.DEVNULL))
        yield f"http://127.0.0.1:{port}", environment


def _pace() -> float:
    """Processor seconds for a fixed piece of Python. On a shared host this drifts, and every other time with it."""
    rows = [{"month": month, "lines": {str(line): line / 3 for line in range(10)}} for month in range(300)]
    start = time.thread_time()
    deepcopy(rows)
    return time.thread_time() - start


def _work(reps: list[Rep]) -> tuple[list[Action], list[float]]:
    """The actions, and the machine's pace at each second."""
    start = time.monotonic() + 1
    offsets = np.random.default_rng(1).uniform(0, EVERY_SECONDS, len(reps))

    def shift(number: int) -> list[Action]:
        return [
            reps[number].act(STEPS[(number + turn) % 3], start + offsets[number] + turn * EVERY_SECONDS)
            for turn in range(SECONDS // EVERY_SECONDS)
        ]

    with ThreadPoolExecutor(len(reps)) as pool:
        shifts, paces = pool.map(shift, range(len(reps))), []
        for _second in range(SECONDS):
            time.sleep(1)
            paces.append(_pace())
        return [action for actions in shifts for action in actions], paces


def run() -> list[Measure]:
    with _production() as (site, environment):
        hired = _call(environment, f"hire({COMPANIES}, {REPS_EACH})")
        # Each rep first opens the builder, which also warms the web's processes.
        reps = [Rep(site, given) for given in hired]
        for rep in reps:
            rep.browser.get(site + rep.given["new"], timeout=60).raise_for_status()
        actions, paces = _work(reps)
        with psycopg.connect(environment["DATABASE_URL"], autocommit=True) as database:
            wait_until(
                lambda: not database.execute("SELECT FROM tenants_job WHERE finished_at IS NULL").rowcount,
                600,
            )
        stock = _call(environment, "stock()")

    employer = {given["user"]: given["company"] for given in hired}
    misplaced = stock["crossed_keys"] + sum(employer[user] != company for user, company in stock["proposals"])
    sent = Counter(action.step for action in actions)["send"]

    def p95(*steps: str) -> float:
        return float(np.percentile([action.seconds for action in actions if action.step in steps], 95)) * 1000

    return [
        Measure(f"Load: p95 of {len(actions)} actions", p95(*STEPS), "ms", 500),
        *(Measure(f"Load: p95 of {step}", p95(step), "ms") for step in STEPS),
        Measure(
            "Load: p95 with the page that follows",
            float(np.percentile([a.seconds_to_page for a in actions], 95)) * 1000,
            "ms",
        ),
        Measure("Load: the machine's pace meanwhile, mean", float(np.mean(paces)) * 1000, "ms"),
        Measure("Load: errors", sum(not action.is_sound for action in actions), "", 0),
        Measure(
            "Load: pages that show another company", sum(a.shows_another_company for a in actions), "", 0
        ),
        Measure("Load: rows in the wrong company", misplaced, "", 0),
        Measure(f"Load: PDFs missing, of {sent} sent", abs(sent - stock["pdfs"]), "", 0),
        Measure(
            "Load: p95 from sending to a stored PDF", float(np.percentile(stock["pdf_seconds"], 95)), "s"
        ),
    ]
