"""One quote in the engine, and one keystroke in the builder."""

import json

from django.conf import settings
from django.test import Client as Browser

from benchmarks.harness import Measure, median_seconds
from benchmarks.sam import sam_seconds
from calculations import run_quote
from proposals.builder.form import BuilderForm
from proposals.drafts.defaults import blank_document
from proposals.quoting.calculation import calculate
from tenants.access import Access
from tenants.companies import create_company
from tenants.members import add_member
from tenants.models import Company
from tenants.routing import company_url
from tenants.scoping import company_scope


def rio_home() -> dict:
    return json.loads((settings.BASE_DIR / "examples" / "rio-home.json").read_text(encoding="utf-8"))


def typed_quote(company: Company) -> dict:
    """What the builder posts for the Rio home."""
    with company_scope(company):
        given = {key: rio_home()[key] for key in ("site", "consumption", "tariff")}
        return BuilderForm(Access(company, "rep"), blank_document(company) | given).as_typed()


def recalculation_seconds() -> float:
    company = create_company("Benchmark")
    browser = Browser(SERVER_NAME="localhost")
    browser.force_login(add_member(company, "rep@example.com", "rep", "Benchmark rep", None).user)
    typed = typed_quote(company)

    def keystroke() -> None:
        response = browser.post(company_url(company, "proposal-calculate"), typed)
        assert b'data-figure="npv"' in response.content

    return median_seconds(keystroke, 21)


def run() -> list[Measure]:
    document = calculate(rio_home()).document
    # The engine keeps no cache, so every run builds the sky, sizes and bills from nothing.
    seconds = median_seconds(lambda: run_quote(document), 21)
    return [
        Measure("SAM, one design", sam_seconds() * 1000, "ms"),
        Measure("One 25-year quote with yield and sizing", seconds * 1000, "ms"),
        Measure("One 25-year quote with yield and sizing", seconds / sam_seconds(), "× SAM", 0.25),
        Measure("Live recalculation, request to response", recalculation_seconds() * 1000, "ms", 150),
    ]
