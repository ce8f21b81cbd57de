"""Whose job is next, so that one company's backlog cannot keep the others waiting."""

from datetime import timedelta

from django.db.models import Max, Min, QuerySet
from django.utils import timezone

from tenants.models import Job

REMEMBERED = timedelta(hours=1)


def next_in_turn(jobs: QuerySet[Job], most_at_once: int | None = None) -> int | None:
    """The oldest waiting job of the company that has the fewest running, then that was served longest ago."""
    now = timezone.now()
    jobs = jobs.order_by()
    waiting = jobs.filter(state=Job.State.QUEUED, due_at__lte=now).values_list("company").annotate(Min("pk"))
    oldest = dict(waiting)
    running = list(jobs.filter(state=Job.State.RUNNING).values_list("company", flat=True))
    if most_at_once:
        oldest = {company: pk for company, pk in oldest.items() if running.count(company) < most_at_once}
    if len(oldest) < 2:
        return next(iter(oldest.values()), None)
    long_ago = now - REMEMBERED
    served = dict(jobs.filter(started_at__gt=long_ago).values_list("company").annotate(Max("started_at")))
    return oldest[min(oldest, key=lambda own: (running.count(own), served.get(own, long_ago), oldest[own]))]
