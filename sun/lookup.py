"""The best sun known for a place, and asking for more."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

from django.db import transaction
from django.utils import timezone

from calculations.notes import Json
from sun import providers
from sun.atlas import atlas_sun
from sun.cache import REST, cell_of, is_settled
from sun.models import FetchedSun
from tariffs.places import find_place
from tenants.jobs import enqueue
from tenants.models import Company, Job, User
from tenants.scoping import company_scope

JOB_KIND = "fetch_sun"
# Past this, the worker is taken to be down and pages stop waiting for it.
PATIENCE = timedelta(minutes=3)


@dataclass(frozen=True)
class SunStatus:
    state: Literal["known", "fetching", "offline"]
    source: str | None = None
    job: int | None = None


def known_sun(company: Company | None, latitude: float, longitude: float) -> Json | None:
    """A `weather` section from the company's atlas, or else the cache. It never uses the network."""
    if company and (weather := atlas_sun(company, latitude, longitude)):
        return weather
    return (
        FetchedSun.objects.filter(cell=cell_of(latitude, longitude)).values_list("weather", flat=True).first()
    )


def request_sun(company: Company, latitude: float, longitude: float, user: User | None) -> Job | None:
    """The job that fetches this place. None if it is known, no provider is on, or a try failed lately."""
    cell = cell_of(latitude, longitude)
    if not providers.switched_on() or is_settled(cell) or atlas_sun(company, latitude, longitude):
        return None
    with company_scope(company), transaction.atomic():
        # The lock makes two requests at once share one job.
        Company.objects.select_for_update().get(pk=company.pk)
        recent = Job.objects.filter(kind=JOB_KIND, payload__cell=cell, created_at__gt=timezone.now() - REST)
        if job := recent.first():
            return job if job.is_active else None
        if not providers.reachable():
            return None
        return enqueue(company, JOB_KIND, {"cell": cell, "latitude": latitude, "longitude": longitude}, user)


def sun_status(company: Company, place: str, user: User | None) -> SunStatus:
    """Starts a fetch for a town or coordinates if one is needed, and says how things stand."""
    found = find_place(place, company.market)
    job = request_sun(company, found.latitude, found.longitude, user)
    if job and job.is_active and job.created_at > timezone.now() - PATIENCE:
        return SunStatus("fetching", job=job.pk)
    if weather := known_sun(company, found.latitude, found.longitude):
        return SunStatus("known", weather["source"])
    return SunStatus("offline")
