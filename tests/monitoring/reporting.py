"""Plants with readings, for the tests of reports."""

import re
from datetime import date
from io import BytesIO

from pypdf import PdfReader

from calculations import run_quote
from calculations.monitoring.baseline import dates_between
from calculations.monitoring.freezing import baseline_figures
from calculations.monitoring.merging import DAY_MINUTES
from monitoring.models import Import, Plant
from monitoring.readings.services import add_readings, calendar_readings
from monitoring.reports.reviews import new_review, work_out
from proposals.models import Client
from tests.calculations.test_offers import TOY

START = date(2023, 1, 1)
SHARED = TOY | {"offers": [{"kind": "shared_savings", "term_years": 3, "customer_share": 0.1, "wacc": 0.07}]}


def plant_of(company, document=TOY, started_on=START, name="Cliente de teste", language="en", **fields):
    result = run_quote(document)
    return Plant.objects.create(
        company=company,
        name=name,
        client=Client.objects.create(name=name, language=language, email="client@example.com"),
        kwp=result["system"]["kwp"],
        timezone="America/Sao_Paulo",
        started_on=started_on,
        document=document,
        currency=result["currency"],
        figures=baseline_figures(document, result),
        **fields,
    )


def produce(plant, share=1.0, first=START, last=date(2023, 12, 31)):
    dates = dates_between(first, last)
    kwh = (plant.baseline.expected(dates) * share).tolist()
    return add_readings(plant, calendar_readings(plant, dates.tolist(), kwh, DAY_MINUTES), Import.Source.API)


def reviewed(plant, year=1):
    review = new_review(plant, year)
    review.save()
    work_out(review)
    review.refresh_from_db()
    return review


def pdf_text(content):
    content = content if isinstance(content, bytes) else b"".join(content.streaming_content)
    return re.sub(r"\s+", " ", " ".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages))
