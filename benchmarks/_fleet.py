"""The part of the monitoring benchmark that needs Django and an empty database."""

import time
from datetime import date, timedelta

import numpy as np
from django.core.cache import cache
from django.db import transaction
from django.test import Client

from benchmarks.harness import median_seconds
from benchmarks.quote import rio_home
from calculations.monitoring.baseline import dates_between
from calculations.monitoring.daylight import Daylight
from calculations.monitoring.freezing import baseline_figures
from calculations.monitoring.merging import Readings
from calculations.notes import Json
from monitoring.alerts.checking import check_fleet
from monitoring.models import Day, Import, Plant
from monitoring.readings.services import add_readings
from proposals.quoting.calculation import calculate
from tariffs.loading import load_catalogue
from tenants.companies import create_company
from tenants.members import add_member
from tenants.routing import company_url
from tenants.scoping import company_scope


def measure(plants: int) -> tuple[float, int, float]:
    load_catalogue()
    quoted = calculate(rio_home(), None)
    document, result = quoted.document, quoted.result
    forecast = {
        "document": document,
        "figures": baseline_figures(document, result),
        "kwp": result["system"]["kwp"],
        "currency": result["currency"],
        "timezone": "America/Sao_Paulo",
        "latitude": document["site"]["latitude"],
        "longitude": document["site"]["longitude"],
    }
    company = create_company("Benchmark", slug="benchmark")
    browser = Client(SERVER_NAME="localhost")
    browser.force_login(add_member(company, "owner@example.com", "owner", "Owner", None).user)
    with company_scope(company):
        _fleet(plants, forecast)
        began = time.perf_counter()
        alerts = check_fleet()
        check = time.perf_counter() - began
        url = company_url(company, "plant-detail", _ten_years(forecast).pk)

    def page() -> None:
        cache.clear()
        assert b'data-figure="saved"' in browser.get(url).content

    return check, alerts, median_seconds(page)


@transaction.atomic
def _fleet(count: int, forecast: Json) -> None:
    """The check reads only the roll-up, so that is written directly. One plant in ten has an outage."""
    random, last = np.random.default_rng(0), date.today() - timedelta(days=1)
    dates = dates_between(last - timedelta(days=364), last)
    days = dates.tolist()
    for number in range(count):
        plant = Plant.objects.create(
            name=f"Plant {number}", started_on=days[0], last_data_on=last, **forecast
        )
        kwh = plant.baseline.expected(dates) * random.uniform(0.6, 1.35, len(days))
        if number % 10 == 0:
            kwh[-4:] = 0
        Day.objects.bulk_create(
            Day(plant=plant, date=day, kwh=value, coverage=1)
            for day, value in zip(days, kwh.tolist(), strict=True)
        )


def _ten_years(forecast: Json) -> Plant:
    last = date.today() - timedelta(days=2)
    plant = Plant.objects.create(name="Ten years", started_on=last - timedelta(days=3652), **forecast)
    daylight = Daylight(plant.spot, plant.started_on, last)
    edges = np.arange(daylight.midnights[0], daylight.midnights[-1] + 1, 300)
    expected = plant.baseline.expected(daylight.dates)[daylight.day_of(edges[:-1])]
    noise = np.random.default_rng(1).uniform(0.7, 1.2, len(expected))
    kwh = expected * daylight.between(edges[:-1], edges[1:]) * noise
    add_readings(plant, Readings(edges[:-1], edges[1:], kwh, 5), Import.Source.API)
    return plant
