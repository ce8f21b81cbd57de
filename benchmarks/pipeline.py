"""Whole requests, through every middleware, in a company with 10,000 proposals."""

import json
from datetime import timedelta
from functools import partial
from random import Random

from django.conf import settings
from django.db import connection
from django.test import Client as Browser
from django.urls import reverse
from django.utils import timezone

from benchmarks.harness import Measure, median_seconds
from proposals.models import Client, Proposal
from tenants.api_keys import create_api_key
from tenants.companies import create_company
from tenants.members import add_member
from tenants.models import Company, User
from tenants.routing import company_url
from tenants.scoping import company_scope

FEW, MANY, LIMIT_MS = 100, 10_000, 200


def _add_proposals(reps: list[User], numbers: range) -> None:
    document = json.loads((settings.BASE_DIR / "examples" / "rio-home.json").read_text(encoding="utf-8"))
    random, now = Random(0), timezone.now()
    clients = [Client(name=f"Cliente demo {number}", email=f"{number}@example.com") for number in numbers]
    for client in clients:
        client.index_for_search()
    proposals = []
    for number, client in zip(numbers, Client.objects.bulk_create(clients), strict=True):
        status = random.choice(["draft", "sent", "viewed", "accepted", "lost"])
        sent_at = None if status == "draft" else now - timedelta(random.uniform(0, 360))
        proposals.append(
            Proposal(
                number=number,
                client=client,
                author=random.choice(reps),
                status=status,
                sent_at=sent_at,
                valid_until=sent_at and (sent_at + timedelta(15)).date(),
                decided_at=sent_at if status in ("accepted", "lost") else None,
                lost_reason=f"Reason {number % 20}" if status == "lost" else "",
                document=document,
                kwp=random.uniform(2, 40),
                price=random.randrange(9_000, 120_000),
                currency="BRL",
            )
        )
    Proposal.objects.bulk_create(proposals)


def _urls(company: Company, rep: User) -> dict[str, str]:
    pipeline, clients = company_url(company, "proposal-list"), company_url(company, "client-list")
    return {
        "pipeline": pipeline,
        "pipeline, last page": f"{pipeline}?page=200",
        "pipeline, searched and filtered": f"{pipeline}?q=cliente+demo&stage=expired&rep={rep.pk}",
        "dashboard": company_url(company, "sales-dashboard"),
        "clients": clients,
        "clients, searched": f"{clients}?q=cliente+demo",
        "API pipeline": reverse("api-pipeline-list"),
        "API dashboard": reverse("api-pipeline-dashboard"),
        "API proposals": reverse("api-proposal-list"),
    }


def _fetch(browser: Browser, url: str) -> int:
    """How many queries it took."""
    queries: list[str] = []
    with connection.execute_wrapper(lambda run, sql, *more: (queries.append(sql), run(sql, *more))[1]):  # type: ignore[func-returns-value]
        if (status := browser.get(url).status_code) != 200:
            raise RuntimeError(f"{url} answered {status}")
    return len(queries)


def run() -> list[Measure]:
    company = create_company("Pipeline benchmark")
    reps = [add_member(company, f"rep-{number}@example.com", "rep").user for number in range(10)]
    with company_scope(company):
        _key, secret = create_api_key(company, "Benchmark", "rep")
        _add_proposals(reps, range(1, FEW + 1))
    browser = Browser(headers={"Host": "localhost", "Authorization": f"Bearer {secret}"})
    browser.force_login(reps[0], "django.contrib.auth.backends.ModelBackend")
    urls = _urls(company, reps[0])
    for url in urls.values():
        _fetch(browser, url)
    few = {name: _fetch(browser, url) for name, url in urls.items()}
    with company_scope(company):
        _add_proposals(reps, range(FEW + 1, MANY + 1))
    measures, growth = [], 0
    for name, url in urls.items():
        milliseconds = 1000 * median_seconds(partial(_fetch, browser, url), 5)
        measures.append(Measure(f"{MANY:,} proposals: {name}", milliseconds, "ms", LIMIT_MS))
        growth = max(growth, _fetch(browser, url) - few[name])
    return [*measures, Measure(f"Most queries added from {FEW} to {MANY:,} proposals", growth, "queries", 0)]
